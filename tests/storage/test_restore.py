"""What a start believes of the state file, the chips and the clock."""

from copy import deepcopy
from itertools import pairwise

import pytest

from homeassistant.config_entries import ConfigEntryState
from homeassistant.exceptions import HomeAssistantError

from ..common import (
    MASTER,
    MASTER_LEVEL,
    chip,
    duty,
    group,
    lamp,
    out,
    rgb,
    subentry,
    wires,
)
from ..host.spi import Board

FILE = "tlc59xxx.bus"
CURRENT = "number.tlc59116_0x60_output_current"
STOPS = ["reload", "crash"]


async def restart(rig, storage, how, board=None):
    if how == "reload":
        await rig.reload()
    else:
        await rig.crash(storage, board)
        await rig.load()


def brightness(rig, entity_id):
    return rig.attribute(entity_id, "brightness")


@pytest.mark.parametrize("fine", [False, True])
@pytest.mark.parametrize(
    "new",
    [
        {"white": wires(0) + wires(0, address=0x61)},
        {"white": wires(0), "curve": "linear"},
        {"white": wires(0), "inverted": True},
        {"white": wires(0, 1), "lowest_level": 50},
    ],
)
async def test_a_rewired_output_is_no_evidence(rig, fine, new):
    await rig.start(chip(fine_dimming=fine), chip(0x61))
    await rig.scene({out(0): 200, out(5): 200, MASTER: 60})
    other = rig.record(5)
    await rig.add_subentry(lamp("New", "dimmer", **new))
    assert (rig.state(MASTER_LEVEL), brightness(rig, out(5))) == ("60", 200)
    assert rig.state("light.new") == "off"
    assert rig.outputs[0] == new.get("inverted", 0)
    await rig.on(out(6))
    assert rig.duties[6] == duty(60)

    await rig.remove("new")
    assert (rig.state(MASTER_LEVEL), brightness(rig, out(5))) == ("60", 200)
    assert len(other) == 1


async def test_lights_that_lose_their_outputs_keep_their_levels(rig):
    await rig.start(chip(connected_outputs=[0, 1, 2]), rgb())
    await rig.on("light.lamp", rgb_color=(255, 0, 0), brightness=200)
    await rig.on(MASTER, brightness=60)
    await rig.change("chip60", connected_outputs=[0, 1])
    await rig.reload()
    await rig.change("chip60", connected_outputs=[0, 1, 2])
    assert (rig.state("light.lamp"), any(rig.outputs)) == ("off", False)
    await rig.on("light.lamp")
    assert rig.duties[:3] == [duty(200, 60), 0, 0]


@pytest.mark.parametrize(
    "change",
    [
        {"inverted": True},
        {"curve": "linear"},
        {"lowest_level": 20},
        {"highest_level": 50},
        {"fine_dimming": True},
    ],
    ids=str,
)
async def test_states_outlast_a_change_of_options(rig, change):
    await rig.start()
    await rig.scene({out(0): 200, out(1): 255, MASTER: 120})
    await rig.change("chip60", **change)
    assert [brightness(rig, e) for e in (out(0), out(1), out(2), MASTER)] == [
        200,
        255,
        None,
        120,
    ]
    assert rig.outputs[2] == change.get("inverted", 0)


@pytest.mark.parametrize("how", STOPS)
async def test_matching_registers_confirm_the_states_exactly(rig, hass_storage, how):
    """Brightnesses 1 to 13 are all one step of the chip."""
    await rig.start(chip(), rgb(first=13))
    await rig.scene({out(n): n + 1 for n in range(13)} | {MASTER: 5})
    await rig.on("light.lamp", rgb_color=(255, 17, 3), brightness=9)
    await rig.clock.advance(35)
    await restart(rig, hass_storage, how)
    assert [brightness(rig, out(n)) for n in range(13)] == [*range(1, 14)]
    assert rig.attribute("light.lamp", "rgb_color") == (255, 17, 3)
    assert rig.state(MASTER_LEVEL) == "5"


async def test_a_master_one_step_below_full_is_confirmed(rig):
    """Its register then holds the same as that of an idle generator."""
    await rig.start(chip(curve="linear"))
    await rig.scene({out(0): 100, MASTER: 254})
    await rig.reload()
    assert (rig.state(MASTER_LEVEL), brightness(rig, out(0))) == ("254", 100)


@pytest.mark.parametrize("late", [False, True])
@pytest.mark.parametrize("awake", [True, False])
async def test_settings_and_states_follow_the_subentry(rig, awake, late):
    await rig.start(chip(power_on="off"))
    await rig.call("number.set_value", CURRENT, value=20)
    await rig.scene({out(0): 255, MASTER: 100})
    setting, milliamps = rig.state(CURRENT), rig.chip.milliamps(1000)
    other = rig.bus.add_chip("tlc59116", 0x61)
    if awake:
        rig.bus.write([(0x61, b"\x00\x01")])
        rig.bus.pause(0.001)
        rig.bus.write([(0x61, b"\x14\x04")])
    other.plugged = not late
    await rig.change("chip60", address=0x61)
    if late:
        other.plugged = True
        await rig.reload()
    assert (rig.state(CURRENT), other.milliamps(1000)) == (setting, milliamps)
    assert (rig.state(MASTER_LEVEL), rig.state(out(0))) == ("100", "on")
    assert rig.duties == [0] * 16 + [duty(100)] + [0] * 15


@pytest.mark.parametrize("error", [-1200, -3, 3, 1200, -(10**9)])
@pytest.mark.parametrize("waited", [3, 60])
@pytest.mark.parametrize("target", [out(0), MASTER])
async def test_a_fade_out_stays_over_whatever_the_clock(
    rig, hass_storage, error, waited, target
):
    await rig.start()
    await rig.on(out(0))
    await rig.clock.advance(100)
    await rig.off(target, transition=6)
    await rig.clock.advance(waited)
    await rig.crash(hass_storage)
    rig.chip.power_cycle()
    rig.clock.set_wall_clock(error)
    seen = rig.record(0)
    await rig.load()
    await rig.clock.advance(30)
    assert (seen, rig.state(out(0))) == ([0], "off")


@pytest.mark.parametrize("error", [-1200, 1200])
@pytest.mark.parametrize("how", STOPS)
async def test_a_wrong_clock_never_turns_a_fade_back(rig, hass_storage, how, error):
    await rig.start()
    await rig.on(out(0))
    await rig.off(out(0), transition=100)
    await rig.on(out(1), transition=100)
    await rig.clock.advance(50)
    down, up = rig.record(0), rig.record(1)
    await (rig.unload() if how == "reload" else rig.crash(hass_storage))
    rig.clock.set_wall_clock(error)
    await rig.load()
    await rig.clock.advance(100)
    assert (down, up) == (sorted(down, reverse=True), sorted(up))
    assert rig.outputs[:2] == [0, 1]


async def test_a_wrong_clock_takes_a_long_fade_back_by_minutes_at_most(
    rig, hass_storage
):
    await rig.start(options={"scan_interval": 60})
    await rig.on(out(0))
    await rig.on(out(0), brightness=1, transition=3600)
    await rig.clock.advance(3500)
    await rig.crash(hass_storage)
    rig.chip.power_cycle()
    rig.clock.set_wall_clock(-3600)
    await rig.load()
    assert 0 < rig.duties[0] <= duty(30)


async def test_a_fade_out_stays_over_on_a_chip_that_has_just_moved(rig, hass_storage):
    await rig.start()
    await rig.on(out(0))
    await rig.off(out(0), transition=60)
    rig.bus.add_chip("tlc59116", 0x61)
    seen = rig.record(16)
    await rig.change("chip60", address=0x61)
    await rig.crash(hass_storage)
    rig.bus.chips[0x61].power_cycle()
    rig.clock.set_wall_clock(-1200)
    await rig.load()
    await rig.clock.advance(5)
    assert (seen, rig.state(out(0))) == ([0], "off")


async def test_a_fade_out_outlasts_a_change_of_options(rig):
    await rig.start()
    await rig.on(out(0))
    await rig.off(out(0), transition=60)
    await rig.change("chip60", fine_dimming=True)
    await rig.clock.advance(30)
    assert rig.duties[0] == pytest.approx(duty(128), abs=1)


def paths(value, path=()):
    """Yield the path to every value in a file."""
    yield path
    if isinstance(value, dict | list):
        keys = value if isinstance(value, dict) else range(min(len(value), 1))
        for key in keys:
            yield from paths(value[key], (*path, key))


@pytest.mark.slow
@pytest.mark.parametrize("wrong", [0, -1, 1e300, 1e-300, None, "", [], {}], ids=repr)
@pytest.mark.parametrize("power_cut", [False, True])
async def test_no_content_of_the_file_stops_set_up(rig, hass_storage, wrong, power_cut):
    await rig.start(chip(connected_outputs=[0, 1, 2]), rgb())
    await rig.on("light.lamp", rgb_color=(255, 0, 0), effect="breathe")
    await rig.on("light.lamp", rgb_color=(0, 9, 255), brightness=40, transition=100)
    await rig.on(MASTER, brightness=50, transition=100)
    await rig.unload()
    good = deepcopy(hass_storage[FILE])
    numeric = isinstance(wrong, int | float)

    for *parents, last in filter(None, paths(good["data"])):
        hass_storage[FILE] = deepcopy(good)
        record = hass_storage[FILE]["data"]
        for key in parents:
            record = record[key]
        if numeric != (type(record[last]) in (int, float)):
            continue
        record[last] = wrong
        if power_cut:
            rig.chip.power_cycle()
        await rig.load()
        await rig.clock.advance(0.1)
        assert rig.entry.state is ConfigEntryState.LOADED, (parents, last)
        assert rig.state("light.lamp") in ("on", "off"), (parents, last)
        await rig.unload()


def saved_fade(origin, begins, ends):
    times = {"begins": begins, "ends": ends}
    return {"origin": origin, "target": 9, "purpose": "held", "long": False} | times


@pytest.mark.parametrize("key", ["chip60_out0", "chip60_group"])
@pytest.mark.parametrize(
    "fields",
    [
        {"fade": saved_fade(1e-300, 0, 5)},
        {
            "fade": saved_fade(255, 3, 3),
            "color_fade": {"origin": [0], "pace": saved_fade(255, 0, 5)},
        },
    ],
    ids=["faint", "colour on one LED"],
)
async def test_fades_that_no_call_makes_do_no_harm(rig, hass_storage, key, fields):
    await rig.start(chip(curve="gamma"))
    await rig.scene({out(0): 200, MASTER: 100})
    await rig.unload()
    hass_storage[FILE]["data"]["lights"][key] |= fields
    await rig.load()
    await rig.on(out(1))
    assert (rig.state(out(0)), rig.state(out(1))) == ("on", "on")


@pytest.mark.slow
@pytest.mark.parametrize("how", STOPS)
@pytest.mark.parametrize("fine", [False, True])
@pytest.mark.parametrize("target", [out(0), MASTER, "light.mix", "light.row"])
@pytest.mark.parametrize("rising", [True, False])
async def test_a_fade_goes_on(rig, hass_storage, how, fine, target, rising):
    row, mix = group("Row", wires(0, 1)), group("Mix", wires(0, 2), keep_mix=True)
    await rig.start(chip(fine_dimming=fine), row, mix)
    await rig.on(out(0))
    if rising:
        await rig.on(target, brightness=30)
        await rig.on(target, brightness=255, transition=40)
    else:
        await rig.off(target, transition=40)
    await rig.clock.advance(20)
    seen = rig.record(0)
    await restart(rig, hass_storage, how)
    assert rig.state(out(0)) == ("on" if rising else "off")
    await rig.clock.advance(18)
    assert 0 < rig.outputs[0] < 1
    await rig.clock.advance(2.5)
    assert rig.outputs[0] == rising
    assert seen == sorted(seen, reverse=not rising)
    assert max(abs(a - b) for a, b in pairwise(seen)) <= 2 / 256


async def test_a_late_step_of_a_sequence_outlasts_a_crash(rig, hass_storage):
    await rig.start(chip(), group("Row", wires(0, 1)))
    await rig.call("tlc59xxx.sequence", "light.row", step_delay=20, transition=2)
    await rig.clock.advance(21)
    await restart(rig, hass_storage, "crash")
    await rig.clock.advance(1.1)
    assert rig.outputs[:2] == [1, 1]


@pytest.mark.parametrize("beside", [None, "blink", "breathe"])
@pytest.mark.parametrize("rising", [True, False])
async def test_fades_under_a_limit_outlast_a_crash(rig, hass_storage, rising, beside):
    supply = subentry("supply", "psu", "PSU", {"voltage": 5, "max_current": 20})
    await rig.start(chip(led_current=20), supply)
    await rig.scene({out(0): 255, out(1): 150, out(2): 200})
    if beside:
        await rig.on(out(3), effect=beside)
    if rising:
        await rig.on(out(1), brightness=255, transition=40)
    else:
        await rig.off(out(1), transition=40)
    await rig.on(out(2), brightness=30, transition=60)
    await rig.clock.advance(15.75)
    await restart(rig, hass_storage, "crash")
    targets = [brightness(rig, out(n)) for n in range(3)]
    assert targets == [255, 255 if rising else None, 30]


async def test_an_unsaved_on_under_a_limit_changes_no_output(rig, hass_storage):
    supply = subentry("supply", "psu", "PSU", {"voltage": 5, "max_current": 20})
    await rig.start(chip(led_current=20), supply)
    await rig.scene({out(0): 255, out(1): 150})
    await rig.clock.advance(35)
    await rig.on(out(2))
    before = rig.duties
    await restart(rig, hass_storage, "crash")
    assert rig.duties == before
    assert [duty(brightness(rig, out(n))) for n in range(3)] == pytest.approx(
        before[:3], abs=1
    )


@pytest.mark.parametrize(
    ("action", "data"),
    [("light.turn_on", {"transition": 600}), ("tlc59xxx.sequence", {"step_delay": 20})],
)
async def test_an_unsaved_off_ends_what_was_coming_on(rig, hass_storage, action, data):
    await rig.start(chip(), group("Row", wires(0, 1, 2)))
    await rig.call(action, "light.row", **data)
    await rig.clock.advance(3)
    await rig.off("light.row")
    seen = rig.record(0, 1, 2)
    await restart(rig, hass_storage, "crash")
    await rig.clock.advance(60)
    assert (seen, rig.state("light.row")) == ([[0, 0, 0]], "off")


async def test_an_unsaved_level_of_a_mix_changes_no_output(rig, hass_storage):
    await rig.start(chip(), group("Mix", wires(0, 1), keep_mix=True))
    await rig.scene({out(0): 255, out(1): 150, "light.mix": 20})
    await rig.clock.advance(35)
    await rig.on("light.mix", brightness=255)
    seen = rig.record()
    await restart(rig, hass_storage, "crash")
    assert (len(seen), brightness(rig, "light.mix")) == (1, 255)


@pytest.mark.parametrize("change", [None, {"keep_mix": False}, {"members": wires(1)}])
async def test_a_lamp_that_leaves_a_fading_mix_does_not_light_up(rig, change):
    await rig.start(chip(), group("Mix", wires(0, 1), keep_mix=True))
    await rig.on("light.mix")
    await rig.off("light.mix", transition=60)
    await rig.clock.advance(45)
    seen = rig.record(0)
    await (rig.change("mix", **change) if change else rig.remove("mix"))
    await rig.clock.advance(16)
    assert (max(seen), seen[-1]) == (seen[0], 0)


@pytest.mark.parametrize("how", STOPS)
async def test_a_colour_fade_goes_on(rig, hass_storage, how):
    await rig.start(chip(), rgb())
    await rig.on("light.lamp", rgb_color=(255, 0, 0))
    await rig.on("light.lamp", rgb_color=(0, 0, 255), transition=40)
    await rig.clock.advance(20)
    red, blue = rig.record(0), rig.record(2)
    await restart(rig, hass_storage, how)
    await rig.clock.advance(10)
    assert rig.duties[:3] == pytest.approx([64, 0, 192], abs=2)
    await rig.clock.advance(10.5)
    assert rig.outputs[:3] == [0, 0, 1]
    assert (red, blue) == (sorted(red, reverse=True), sorted(blue))


@pytest.mark.parametrize("how", STOPS)
async def test_a_sequence_goes_on(rig, hass_storage, how):
    await rig.start(chip(), group("Row", wires(0, 1, 2, 3)))
    await rig.call("tlc59xxx.sequence", "light.row", step_delay=10)
    await rig.clock.advance(15)
    await restart(rig, hass_storage, how)
    assert rig.outputs[:4] == [1, 1, 0, 0]
    await rig.clock.advance(30)
    assert rig.outputs[:4] == [1, 1, 1, 1]


@pytest.mark.parametrize("how", STOPS)
async def test_a_held_button_can_still_be_let_go(rig, hass_storage, how):
    await rig.start()
    await rig.on(out(0), brightness=1)
    await rig.call("tlc59xxx.start_dimming", out(0), direction="up", duration=50)
    await rig.clock.advance(20)
    await restart(rig, hass_storage, how)
    await rig.call("tlc59xxx.stop_dimming", out(0))
    assert brightness(rig, out(0)) == pytest.approx(103, abs=2)


async def test_a_button_that_was_held_at_the_stop_does_not_run_to_its_end(rig):
    await rig.start()
    await rig.on(out(0), brightness=1)
    await rig.call("tlc59xxx.start_dimming", out(0), direction="up", duration=50)
    await rig.clock.advance(20)
    await rig.unload()
    await rig.clock.advance(100)
    await rig.load()
    assert brightness(rig, out(0)) == 103


async def test_a_held_button_stays_stopped_while_its_chip_is_away(rig):
    await rig.start(chip(), chip(0x61))
    await rig.on(out(0), brightness=1)
    await rig.call("tlc59xxx.start_dimming", out(0), direction="up", duration=10)
    await rig.clock.advance(4)
    await rig.unload()
    rig.chip.plugged = False
    await rig.load()
    await rig.clock.advance(10)
    await rig.reload()
    rig.chip.plugged = True
    await rig.poll()
    assert brightness(rig, out(0)) == 103


async def test_a_button_that_was_held_at_a_chains_crash_stops(rig, hass_storage):
    board = Board(rig.host, 1, blank_wired=True)
    wiring = {"blank_pwm": "0:0"}
    await rig.configure("spi", {"bus": "0.0", "chain_length": 1, "wiring": wiring})
    master = "light.spi_chain_0_0_master"
    await rig.on(master, brightness=1)
    await rig.call("tlc59xxx.start_dimming", master, direction="up", duration=50)
    await rig.clock.advance(5)
    await rig.crash(hass_storage, board)
    await rig.clock.advance(100)
    await rig.load()
    assert brightness(rig, master) <= 27


@pytest.mark.slow
@pytest.mark.parametrize("how", STOPS)
@pytest.mark.parametrize("seconds", [5.25, 5.75, 15.75])
@pytest.mark.parametrize(
    ("target", "effect"),
    [
        (out(0), "blink"),
        (out(0), "breathe"),
        ("light.lamp", "colorloop"),
        ("light.row", "chase"),
        (MASTER, "wave"),
    ],
)
async def test_an_effect_goes_on(rig, hass_storage, how, seconds, target, effect):
    await rig.start(chip(), rgb(first=4), group("Row", wires(0, 1)))
    await rig.on(target, effect=effect, brightness=200)
    await rig.clock.advance(seconds)
    before = {s.entity_id: s.attributes for s in rig.hass.states.async_all("light")}
    await restart(rig, hass_storage, how)
    assert {e: rig.hass.states.get(e).attributes for e in before} == before
    assert len({tuple(outputs) for outputs in await rig.sample(4, 0.25)}) > 1


@pytest.mark.parametrize("how", STOPS)
@pytest.mark.parametrize("rising", [True, False])
async def test_a_chain_goes_on_fading_and_blinking(rig, hass_storage, how, rising):
    board = Board(rig.host, 1, blank_wired=True)
    wiring = {"blank_pwm": "0:0"}
    await rig.configure("spi", {"bus": "0.0", "chain_length": 1, "wiring": wiring})
    master, first = "light.spi_chain_0_0_master", "light.tlc59281_1_out0"
    await rig.on(first)
    if rising:
        await rig.on("light.tlc59281_1_out1", effect="blink")
        await rig.on(master, brightness=1)
        await rig.on(master, brightness=255, transition=40)
    else:
        await rig.off(master, transition=40)
    await rig.clock.advance(20)
    begins = len(board.seen) - 1
    await restart(rig, hass_storage, how, board)
    await rig.clock.advance(18)
    assert 0 < board.chain.outputs[0] < 1
    await rig.clock.advance(2.5)
    assert board.chain.outputs[0] == rising
    seen = [outputs[0] for outputs in board.seen[begins:]]
    assert seen == sorted(seen, reverse=not rising)
    blinks = {bool(outputs[1]) for outputs in board.seen[-100:]}
    assert blinks == {False, rising}


@pytest.mark.parametrize("reset", [True, False])
@pytest.mark.parametrize("again", [False, True])
@pytest.mark.parametrize(
    ("action", "data"),
    [
        ("light.turn_off", {}),
        ("light.turn_off", {"transition": 100}),
        ("tlc59xxx.sequence", {"state": False, "step_delay": 100}),
    ],
)
@pytest.mark.parametrize("keep_mix", [False, True])
async def test_a_group_turns_absent_members_off(
    rig, reset, again, action, data, keep_mix
):
    members = wires(0) + wires(0, address=0x61)
    await rig.start(chip(), chip(0x61), group("Row", members, keep_mix=keep_mix))
    await rig.on("light.row")
    away = rig.bus.chips[0x61]
    away.plugged = False
    await rig.reload()
    await rig.call(action, "light.row", **data)
    if again:
        await rig.reload()
    if reset:
        away.power_cycle()
    seen = rig.record(16)
    away.plugged = True
    await rig.poll()
    assert seen == ([0] if reset else [1, 0])
    assert rig.state(out(0, 0x61)) == "off"


async def test_an_absent_member_takes_no_on(rig):
    await rig.start(chip(), chip(0x61), group("Row", wires(0) + wires(0, address=0x61)))
    rig.bus.chips[0x61].plugged = False
    await rig.reload()
    await rig.on("light.row")
    rig.bus.chips[0x61].plugged = True
    await rig.poll()
    assert (rig.outputs[0], rig.outputs[16]) == (1, 0)


async def test_an_off_that_failed_outlasts_a_reload(rig):
    await rig.start()
    await rig.on(out(0))
    rig.chip.plugged = False
    with pytest.raises(HomeAssistantError):
        await rig.off(out(0))
    await rig.reload()
    rig.chip.plugged = True
    await rig.poll()
    assert (rig.outputs[0], rig.state(out(0))) == (0, "off")


async def test_a_colour_fade_from_a_found_mix_survives_a_reload(rig, hass_storage):
    await rig.start(chip(), rgb())
    await rig.clock.advance(1)
    await rig.on("light.lamp", brightness=26, rgb_color=(0, 0, 255))
    await rig.crash(hass_storage)
    await rig.load()
    await rig.on("light.lamp", rgb_color=(0, 255, 0), transition=50)
    await rig.on("light.lamp", brightness=200)
    assert rig.duties[2] == duty(200)
    await rig.on("light.lamp", brightness=255)
    await rig.on("light.lamp", rgb_color=(255, 0, 0), transition=50)
    await rig.reload()
    await rig.clock.advance(50)
    assert rig.duties[:3] == [256, 0, 0]
