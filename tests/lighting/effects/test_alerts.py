"""Effects with a duration, which change no state."""

import pytest
from pytest_homeassistant_custom_component.common import async_capture_events

from homeassistant.exceptions import ServiceValidationError

from ...common import MASTER, chip, cie, group, lamp, out, rgb, wires
from ...supply.bench import FIRST, Ammeter, Plug, finished, start_chain, supply

QUIET = {"scan_interval": 3600}
STEADY = [{"brightness_pct": 100, "seconds": 1}]


async def alert(rig, target, duration=2, **data):
    if "effect" not in data:
        data["steps"] = STEADY
    await rig.call("tlc59xxx.effect", target, duration=duration, **data)


@pytest.mark.parametrize("lit", [False, True])
async def test_an_alert_changes_no_state(rig, lit):
    await rig.start(chip(), rgb(), group("Row", ["lamp", *wires(3)]), options=QUIET)
    if lit:
        await rig.on("light.row", brightness=50, rgb_color=(0, 255, 0))
    before, events = rig.outputs, async_capture_events(rig.hass, "state_changed")
    data = {"effect": "chase", "speed": 50, "brightness": 255, "color_name": "red"}
    await alert(rig, "light.row", **data)
    assert [o[:4] for o in await rig.sample(2, 0.5)] == [[1, 0, 0, 0], [0, 0, 0, 1]] * 2
    await rig.clock.advance(0.02)
    assert rig.outputs == before
    assert not events


async def test_fades_calls_and_effects_go_on_beneath(rig):
    await rig.start(options=QUIET)
    alerted, twins = [out(0), out(1), out(2)], [out(3), out(4), out(5)]
    await rig.on([out(0), out(3)], transition=4)
    await rig.on([out(1), out(4)], effect="breathe")
    await alert(rig, alerted, brightness=255)
    await rig.clock.advance(1)
    await rig.on([alerted[2], twins[2]], brightness=80, transition=2)
    assert {tuple(o[:3]) for o in await rig.sample(0.9, 0.3)} == {(1, 1, 1)}
    await rig.clock.advance(0.1)
    for outputs in await rig.sample(3, 0.5):
        assert outputs[:3] == outputs[3:6]


async def test_a_new_alert_replaces_the_last(rig):
    await rig.start()
    await alert(rig, out(0), duration=60)
    await alert(rig, out(0), duration=1, effect="blink")
    assert [o[0] for o in await rig.sample(2, 0.5)] == [1, 0, 0, 0]


@pytest.mark.parametrize("target", [out(0), "light.row", MASTER])
@pytest.mark.parametrize(
    ("action", "data"),
    [
        ("light.turn_off", {}),
        ("tlc59xxx.effect", {"effect": "off"}),
        ("tlc59xxx.effect", {"effect": False, "duration": 5}),
    ],
    ids=str,
)
async def test_what_ends_an_alert_and_lights_nothing(rig, target, action, data):
    await rig.start(chip(), group("Row", wires(0, 1)))
    await alert(rig, out(0))
    await rig.call(action, target, **data)
    assert (any(rig.outputs), rig.state(target)) == (False, "off")


async def test_a_turn_on_with_effect_off_ends_it(rig):
    await rig.start()
    await rig.on(out(1), brightness=1)
    await alert(rig, [out(0), out(1)], brightness=255)
    await rig.on(MASTER, effect="off")
    assert rig.duties[:2] == [0, 1]


async def test_its_steps_and_speed_are_not_kept(rig):
    await rig.start(chip(), rgb())
    await alert(rig, "light.lamp", duration=1, speed=500)
    await rig.clock.advance(1)
    await rig.on("light.lamp", effect="custom")
    assert [o[0] for o in await rig.sample(0.6, 0.15)] == [1, 0, 1, 0]


@pytest.mark.parametrize("reloads", [False, True])
@pytest.mark.parametrize("crash", [False, True])
async def test_it_is_over_after_a_restart(rig, hass_storage, crash, reloads):
    await rig.start()
    await rig.on(out(1), brightness=1)
    await alert(rig, [out(0), out(1)], duration=600, brightness=255)
    if reloads:
        await rig.reload()
    await rig.clock.advance(30)
    await (rig.crash(hass_storage) if crash else rig.unload())
    await rig.load()
    assert (rig.duties[:2], rig.state(out(0))) == ([0, 1], "off")


async def test_it_goes_on_over_a_reload_and_ends_on_time(rig):
    await rig.start(chip(), group("Row", wires(0, 1)), options=QUIET)
    await rig.on(out(1), brightness=1)
    await alert(rig, "light.row", effect="alternate", brightness=255)
    await rig.clock.advance(0.5)
    await rig.reload()
    assert (rig.state(out(0)), rig.attribute(out(1), "brightness")) == ("off", 1)
    shown = [o[:2] for o in await rig.sample(2, 0.5)]
    assert shown == [[0, 1], [1, 0], [0, 1], [0, 1 / 256]]


async def test_it_ends_on_lamps_that_are_rewired_or_leave_its_group(rig):
    await rig.start(chip(), rgb(), group("Row", ["lamp", *wires(3, 4, 5)]))
    await alert(rig, "light.row", duration=60, effect="alternate")
    await rig.change("row", members=["lamp", *wires(5, 4)])
    assert rig.outputs[:6] == [1, 1, 1, 0, 1, 0]
    await rig.change("row", members=["lamp", *wires(4, 5)])
    assert rig.outputs[:6] == [1, 1, 1, 0, 0, 1]
    await rig.change("lamp", red=wires(6))
    assert rig.outputs[:7] == [0, 0, 0, 0, 0, 1, 0]


async def test_it_keeps_to_dimmers_and_highest_levels(rig):
    mix = group("Mix", wires(0), keep_mix=True)
    await rig.start(chip(highest_level=50), mix)
    await rig.on("light.mix", brightness=200)
    await rig.on(MASTER, brightness=200)
    await rig.off(MASTER)
    await alert(rig, out(0))
    assert rig.outputs[0] == pytest.approx(0.5 * cie(200) ** 2, abs=0.005)


async def test_it_holds_its_supply_on_and_keeps_to_the_limit(rig):
    plug = Plug(rig, state="off")
    brick = supply(switch=plug.entity_id, on_delay=1, off_delay=5, max_current=100)
    await rig.start(chip(led_current=20), brick)
    ammeter = Ammeter(rig)
    await finished(rig, alert(rig, FIRST, duration=20, effect="blink_slow"), 1.1)
    await rig.clock.advance(9)
    await rig.reload()
    await rig.clock.advance(9)
    assert (plug.state, ammeter.is_near(100)) == ("on", True)
    await rig.clock.advance(8)
    assert (plug.state, any(rig.outputs)) == ("off", False)


async def test_a_chain_that_cannot_dim_counts_every_colour_of_an_alert(rig):
    board = await start_chain(rig, supply(max_current=30), dims=False)
    key = rig.entry.entry_id
    leds = {led: [f"{key}_1_out{n}"] for n, led in enumerate(("red", "green", "blue"))}
    await rig.add_subentry(lamp("Lamp", "rgb", **leds))
    with pytest.raises(ServiceValidationError) as raised:
        await alert(rig, "light.lamp", effect="colorloop", color_name="red")
    assert (raised.value.translation_key, any(board.chain.outputs)) == ("over_limit", 0)


async def test_effect_off_ends_it_on_a_member_that_is_away(rig):
    await rig.start(chip(), chip(0x61), group("Row", wires(0) + wires(0, address=0x61)))
    await alert(rig, "light.row", duration=600)
    rig.bus.chips[0x61].plugged = False
    await rig.clock.advance(12)
    await rig.call("tlc59xxx.effect", "light.row", effect="off")
    rig.bus.chips[0x61].plugged = True
    await rig.clock.advance(12)
    assert (rig.state(out(0, 0x61)), any(rig.outputs)) == ("off", False)


async def test_a_black_alert_is_dark(rig):
    await rig.start(chip(), rgb(), group("Row", ["lamp", *wires(3)]))
    await rig.on(out(3))
    await alert(rig, "light.row", duration=1, rgb_color=(0, 0, 0))
    assert [o[:4] for o in await rig.sample(2, 1)] == [[0] * 4, [0, 0, 0, 1]]


async def test_a_group_alerts_without_a_chip_that_is_away(rig):
    await rig.start(chip(), chip(0x61), group("Row", wires(0) + wires(0, address=0x61)))
    rig.bus.chips[0x61].plugged = False
    await rig.clock.advance(12)
    await alert(rig, "light.row", duration=60)
    rig.bus.chips[0x61].plugged = True
    await rig.clock.advance(12)
    assert (rig.outputs[0], rig.outputs[16]) == (1, 0)


async def test_an_alert_with_no_effect_is_a_steady_colour(rig):
    await rig.start(chip(), rgb())
    data = {"effect": "off", "rgb_color": (255, 0, 0), "duration": 3}
    await rig.call("tlc59xxx.effect", "light.lamp", **data)
    shown = [outputs[:3] for outputs in await rig.sample(4, 0.25)]
    assert shown == [[1, 0, 0]] * 12 + [[0, 0, 0]] * 4
    assert rig.state("light.lamp") == "off"
