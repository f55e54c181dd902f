"""The switch of a supply."""

import asyncio

import pytest

from homeassistant.const import EVENT_HOMEASSISTANT_STOP
from homeassistant.core import Context
from homeassistant.exceptions import HomeAssistantError
from homeassistant.setup import async_setup_component

from ..common import (
    MASTER,
    MASTER_LEVEL,
    chip,
    cie,
    duty,
    fault,
    group,
    i2c_entry,
    out,
    wires,
)
from ..host.i2c import Adapter
from ..storage.test_restart import light_states
from .bench import (
    FIRST,
    POWER,
    SECOND,
    STEP,
    Plug,
    finished,
    link,
    start_chain,
    supply,
    two_chips,
)

DELAYS = {"on_delay": 2, "off_delay": 10}
OTHER_BUS = out(0, 0x62)


async def start(rig, *more, state="off", **data):
    plug = Plug(rig, state=state)
    await rig.start(*two_chips(), supply(switch=plug.entity_id, **DELAYS | data), *more)
    return plug


async def add_second_bus(rig, plug):
    adapter = rig.host.plug_i2c(2, Adapter(clock=rig.clock.chip_time), "usb")
    adapter.bus.add_chip("tlc59116", 0x62)
    rail = supply("Rail", switch=plug.entity_id, **DELAYS)
    entry = i2c_entry(chip(0x62, led_current=20), rail, bus="/dev/i2c-2", identity=None)
    entry.add_to_hass(rig.hass)
    await rig.hass.config_entries.async_setup(entry.entry_id)
    await rig.clock.settle()
    return entry


async def goes_off_after(rig, plug, seconds):
    await rig.clock.advance(seconds - 0.01)
    before = plug.state
    await rig.clock.advance(0.02)
    return (before, plug.state) == ("on", "off")


def feed_leds(rig, plug):
    """Let the LEDs carry no current while the plug is off."""

    def follow(state):
        rig.chip.open_leds = set() if state == "on" else set(range(16))

    plug.wired.append(follow)
    follow(plug.state)


def feed_vcc(rig, plug):
    """Wire the first chip's own power to the plug."""

    def follow(state):
        rig.chip.plugged = state == "on"
        if state == "off":
            rig.chip.power_cycle()

    plug.wired.append(follow)


async def test_a_fade_starts_from_dark_once_the_supply_is_up(rig):
    plug = await start(rig)
    plug.lag = 1
    call = asyncio.ensure_future(rig.on(out(0), transition=2))
    await rig.clock.advance(2.99)
    assert (plug.state, rig.state(out(0)), rig.outputs[0]) == ("on", "off", 0)
    assert not call.done()
    await rig.clock.advance(0.011)
    assert call.done()
    assert (rig.state(out(0)), rig.outputs[0]) == ("on", STEP)
    await rig.clock.advance(1)
    assert rig.outputs[0] == pytest.approx(cie(128), abs=0.01)

    await rig.on(out(1))
    assert (rig.outputs[1], plug.calls) == (1, ["on"])


async def test_a_sequence_loses_no_step_and_holds_the_supply_to_its_end(rig):
    plug = await start(rig, group("Stairs", wires(0, 1, 2)))
    await finished(
        rig, rig.call("tlc59xxx.sequence", "light.stairs", step_delay=1), 2.1
    )
    assert rig.outputs[:3] == [1, 0, 0]
    await rig.clock.advance(3)
    await rig.call(
        "tlc59xxx.sequence", "light.stairs", state=False, step_delay=20, transition=1
    )
    assert await goes_off_after(rig, plug, 41 + 10)


@pytest.mark.parametrize(
    ("action", "target", "data"),
    [
        ("light.turn_on", MASTER, {}),
        ("light.turn_on", "light.stairs", {"effect": "wave"}),
        ("light.turn_on", out(0), {"flash": "short"}),
        ("light.toggle", out(0), {}),
        ("tlc59xxx.blink", out(0), {}),
        ("tlc59xxx.effect", out(0), {"effect": "breathe"}),
        ("tlc59xxx.effect", "light.stairs", {"effect": "wave", "duration": 5}),
        ("tlc59xxx.bar", "light.stairs", {"value": 50}),
        ("tlc59xxx.start_dimming", out(0), {"direction": "up"}),
        ("button.press", "button.tlc59116_0x60_identify", {}),
        ("scene.apply", None, {"entities": {out(0): "on", SECOND[0]: "on"}}),
    ],
)
async def test_whatever_lights_turns_it_on(rig, action, target, data):
    plug = await start(rig, group("Stairs", wires(0, 1, 2)))
    seen = rig.record(0)
    call = asyncio.ensure_future(rig.call(action, target, **data))
    await rig.clock.advance(1.9)
    assert (plug.calls, seen) == (["on"], [0])
    await finished(rig, call, 0.2)
    assert rig.outputs[0]


async def test_what_lights_nothing_on_it_leaves_it_off(rig):
    plug = await start(rig, chips=["chip60"])
    await rig.off([out(0), MASTER], transition=1)
    await rig.call("number.set_value", MASTER_LEVEL, value=100)
    await rig.call("tlc59xxx.stop_fade", out(0))
    await rig.on(SECOND[0])
    await rig.clock.advance(30)
    assert (plug.calls, rig.outputs[16]) == ([], 1)


async def test_calls_during_the_delay_keep_their_order(rig):
    plug = await start(rig)
    calls = []
    for call in (rig.on(out(0)), rig.on(out(1)), rig.off(out(0))):
        calls.append(asyncio.ensure_future(call))
        await rig.clock.advance(0.5)
    await finished(rig, asyncio.gather(*calls), 0.6)
    assert (rig.outputs[:2], rig.state(out(0)), plug.calls) == ([0, 1], "off", ["on"])


@pytest.mark.parametrize("target", [out(0), MASTER])
@pytest.mark.parametrize("transition", [0, 30])
async def test_it_goes_off_after_the_last_light_is_dark(rig, target, transition):
    plug = await start(rig, state="on")
    await rig.on([out(0), SECOND[0]])
    await rig.off(SECOND[0])
    await rig.clock.advance(20)
    await rig.off(target, transition=transition)
    assert await goes_off_after(rig, plug, transition + 10)


async def test_an_alert_holds_it_on_to_its_end(rig):
    plug = await start(rig, state="on")
    await rig.call("tlc59xxx.effect", out(0), effect="blink_slow", duration=30)
    assert await goes_off_after(rig, plug, 30 + 10)


async def test_a_light_within_the_delay_needs_no_wait(rig):
    plug = await start(rig, state="on")
    await rig.clock.advance(9)
    await rig.on(out(0))
    await rig.clock.advance(30)
    assert (plug.calls, rig.outputs[0]) == ([], 1)


@pytest.mark.parametrize("lag", [1, 9])
async def test_a_light_while_it_goes_off_turns_it_on_again(rig, lag):
    plug = await start(rig, state="on")
    plug.lag = lag
    await rig.clock.advance(10.5)
    await finished(rig, rig.on(out(0)), 2 * lag + 1.6)
    assert (plug.calls, plug.state, rig.outputs[0]) == (["off", "on"], "on", 1)


async def test_it_does_not_chatter(rig):
    plug = await start(rig, off_delay=0)
    await finished(rig, rig.call("tlc59xxx.blink", out(0), period=10, duty=1), 40)
    await rig.off(out(0))
    await rig.on(out(0), flash="long")
    await rig.clock.advance(15)
    assert plug.calls == ["on", "off"]


async def test_one_call_waits_for_the_slower_of_two_supplies(rig):
    slow = Plug(rig, "contactor.slow")
    rail = supply("Rail", chips=["chip61"], switch=slow.entity_id, on_delay=5)
    plug = await start(rig, rail, chips=["chip60"], off_delay=0)
    seen = rig.record(0, 16)
    await finished(rig, rig.on([out(0), SECOND[0]]), 6)
    assert (seen, plug.calls, slow.calls) == ([[0, 0], [1, 1]], ["on"], ["on"])


@pytest.mark.parametrize(
    "trouble", ["unavailable", "missing", "deaf", "error", "drops"]
)
async def test_a_switch_that_fails_leaves_no_trace(rig, trouble):
    plug = await start(rig, group("Stairs", wires(0, 1, 2)))
    match trouble:
        case "unavailable":
            plug.set("unavailable")
        case "missing":
            rig.hass.states.async_remove(plug.entity_id)
        case "deaf":
            plug.deaf = True
        case "error":
            plug.error = TimeoutError()
        case "drops":
            rig.hass.loop.call_later(1, plug.set, "off")
    states, seen = light_states(rig), rig.record()
    for target in (out(0), "light.stairs", MASTER)[: 1 if trouble == "drops" else 3]:
        with pytest.raises(
            HomeAssistantError, match=r"relay\.plug, the switch of Brick"
        ):
            await finished(rig, rig.on(target, brightness=9, effect="blink"), 10.1)
    plug.set("on")
    await rig.poll()
    assert (light_states(rig), len(seen)) == (states, 1)
    await rig.on(out(0))
    assert rig.outputs[0] == 1


async def test_a_switch_that_comes_on_too_late_goes_off_again(rig):
    plug = await start(rig)
    plug.lag = 11
    with pytest.raises(HomeAssistantError):
        await finished(rig, rig.on(out(0)), 11)
    plug.lag = 0
    assert await goes_off_after(rig, plug, 10)


async def test_a_switch_that_stays_on_is_asked_again(rig):
    plug = await start(rig, state="on")
    plug.error = HomeAssistantError()
    await rig.clock.advance(10)
    plug.error = None
    assert await goes_off_after(rig, plug, 60)


async def test_lights_outlast_an_unavailable_switch_and_can_go_off(rig):
    plug = await start(rig, state="on")
    await rig.on([out(0), out(1)])
    plug.set("unavailable")
    await rig.off(out(0))
    await rig.clock.advance(30)
    assert rig.outputs[:2] == [0, 1]
    await rig.off(out(1))
    await rig.clock.advance(30)
    plug.set("on")
    assert await goes_off_after(rig, plug, 10)


async def test_a_lit_lamp_is_dimmed_while_its_switch_is_unavailable(rig):
    plug = await start(rig, state="on")
    await rig.on(out(0))
    plug.set("unavailable")
    await rig.clock.settle()
    await finished(rig, rig.on([out(0), out(1)], brightness=128), 0)
    assert (rig.duties[:2], plug.calls) == ([duty(128)] * 2, [])

    await rig.off([out(0), out(1)])
    with pytest.raises(HomeAssistantError) as raised:
        await rig.on(out(0))
    assert raised.value.translation_key == "switch_unavailable"


async def test_the_led_test_needs_a_switch_that_is_known_to_be_on(rig):
    plug = await start(rig, state="on")
    await rig.on(out(0))
    plug.set("unavailable")
    await rig.clock.settle()
    seen = rig.record()
    with pytest.raises(HomeAssistantError) as raised:
        await rig.call("tlc59xxx.test_outputs", out(0))
    assert (raised.value.translation_key, len(seen)) == ("switch_unavailable", 1)


async def test_two_buses_share_one_attempt(rig):
    plug = await start(rig)
    await add_second_bus(rig, plug)
    plug.deaf = True
    first = asyncio.ensure_future(rig.on(out(0)))
    await rig.clock.advance(4)
    both = asyncio.gather(first, rig.on(OTHER_BUS), return_exceptions=True)
    errors = await finished(rig, both, 6)
    assert [error.translation_key for error in errors] == ["switch_failed"] * 2
    assert plug.calls == ["on"]


async def test_an_attempt_outlives_the_bus_that_began_it(rig):
    plug = await start(rig)
    await add_second_bus(rig, plug)
    plug.lag = 3
    first = asyncio.ensure_future(rig.on(out(0)))
    await rig.clock.advance(1)
    second = asyncio.ensure_future(rig.on(OTHER_BUS))
    await rig.unload()
    with pytest.raises(HomeAssistantError):
        await finished(rig, first, 0)
    await finished(rig, second, 4)
    assert (rig.state(OTHER_BUS), plug.calls) == ("on", ["on"])


async def test_a_switch_that_has_no_state_yet_is_tried(rig):
    plug = await start(rig, state="unknown")
    await finished(rig, rig.on(out(0)), 2)
    assert (plug.state, rig.outputs[0]) == ("on", 1)


@pytest.mark.parametrize("power_cut", [False, True])
async def test_a_switch_that_has_no_state_after_a_restart(rig, power_cut):
    plug = await start(rig, state="on")
    await rig.on(out(0))
    await rig.unload()
    plug.set("unknown")
    if power_cut:
        rig.chip.power_cycle()
    await rig.load()
    await rig.clock.advance(30)
    assert (plug.calls, rig.state(out(0))) == (["on"] * power_cut, "on")
    await rig.off(out(0))
    await rig.clock.advance(10)
    assert plug.state == "off"


async def power_cut_with_a_deaf_switch(rig):
    """Restore a lit lamp under a switch that has no state, and does not listen yet."""
    plug = await start(rig, state="on")
    await rig.on(out(0))
    await rig.unload()
    plug.set("unknown")
    plug.deaf = True
    rig.chip.power_cycle()
    await rig.load()
    return plug


async def test_a_switch_that_does_not_listen_yet_after_a_power_cut(rig):
    plug = await power_cut_with_a_deaf_switch(rig)
    await rig.clock.advance(3)
    plug.deaf = False
    plug.set("off")
    await rig.clock.advance(30)
    assert (plug.state, rig.state(out(0))) == ("on", "on")


async def test_a_switch_that_never_gets_a_state_is_tried_once(rig):
    plug = await power_cut_with_a_deaf_switch(rig)
    await rig.clock.advance(300)
    assert plug.calls == ["on"]
    plug.deaf = False
    plug.set("off")
    await rig.clock.settle()
    assert (plug.state, rig.state(out(0))) == ("on", "on")


async def test_an_input_boolean_serves_a_chain(rig):
    config = {"input_boolean": {"mains": None}}
    await async_setup_component(rig.hass, "input_boolean", config)
    board = await start_chain(rig, supply(switch="input_boolean.mains"), dims=False)
    await finished(rig, rig.on(link(1, 0)), 0.5)
    assert (rig.state("input_boolean.mains"), board.chain.outputs[0]) == ("on", 1)
    await rig.call("input_boolean.turn_off", "input_boolean.mains")
    await rig.clock.settle()
    assert (rig.state(link(1, 0)), board.chain.outputs[0]) == ("off", 0)


async def test_a_new_entity_id_is_followed(rig, entity_registry):
    config = {"input_boolean": {"mains": None}}
    await async_setup_component(rig.hass, "input_boolean", config)
    await rig.start(chip(), supply(switch="input_boolean.mains"))
    renamed = "input_boolean.led_power"
    entity_registry.async_update_entity("input_boolean.mains", new_entity_id=renamed)
    await rig.clock.settle()
    await finished(rig, rig.on(out(0)), 0.5)
    assert (rig.state(renamed), rig.outputs[0]) == ("on", 1)


async def test_a_preview_holds_it_on(rig):
    plug = await start(rig)
    stop = rig.entry.runtime_data.async_preview({"chip60_out0": 1})
    await rig.clock.advance(30)
    assert (plug.state, rig.outputs[0]) == ("on", 1)
    stop()
    assert await goes_off_after(rig, plug, 10)


async def test_someone_else_turns_it_off(rig):
    stairs = group("Stairs", wires(4, 5))
    plug = await start(rig, stairs, state="on", chips=["chip60"])
    await rig.on([*FIRST[:2], SECOND[0]])
    await rig.off(out(1), transition=60)
    await rig.on(out(2), flash="long")
    await rig.on(out(3), effect="blink")
    await rig.call("tlc59xxx.sequence", "light.stairs", step_delay=5)
    plug.set("off", context := Context())
    await rig.clock.settle()
    assert {rig.state(e) for e in (*FIRST, MASTER, "light.stairs")} == {"off"}
    assert rig.hass.states.get(out(0)).context is context
    assert rig.outputs[:17] == [0] * 16 + [1]

    seen = rig.record()
    plug.set("on")
    assert await goes_off_after(rig, plug, 10)
    assert (len(seen), plug.calls) == (1, ["off"])


async def test_someone_else_turns_it_off_while_a_call_waits(rig):
    plug = await start(rig, state="on", on_delay=20)
    await rig.on(out(0))
    for state in ("unavailable", "on"):
        plug.set(state)
        await rig.clock.settle()
    rig.hass.loop.call_later(1, plug.set, "off")
    with pytest.raises(HomeAssistantError, match=r"relay\.plug"):
        await finished(rig, rig.on(out(1)), 1)
    assert (rig.state(out(0)), any(rig.outputs)) == ("off", False)


async def test_someone_else_turns_it_off_with_a_chip_away(rig):
    plug = await start(rig, state="on")
    await rig.on(out(0))
    rig.chip.plugged = False
    await rig.clock.advance(30)
    assert (plug.state, float(rig.state(POWER))) == ("on", 0.24)
    plug.set("off")
    await rig.clock.advance(11)
    assert float(rig.state(POWER)) == 0
    rig.chip.plugged = True
    await rig.poll()
    assert (rig.state(out(0)), rig.outputs[0], rig.issues) == ("off", 0, [])


async def test_reload_reconfigure_and_restart_do_not_drop_it(rig):
    plug = await start(rig, state="on", off_delay=0.2)
    await rig.on(out(0))
    seen = rig.record()
    await rig.reload()
    await rig.change("brick", off_delay=0)
    rig.hass.bus.async_fire(EVENT_HOMEASSISTANT_STOP)
    await rig.clock.advance(30)
    await rig.unload()
    rig.hass.states.async_remove(plug.entity_id)
    await rig.load()
    await rig.clock.advance(30)
    plug.set("on")
    await rig.clock.advance(30)
    assert (plug.calls, len(seen), rig.state(out(0))) == ([], 1, "on")


@pytest.mark.parametrize("late", [False, True])
@pytest.mark.parametrize("power_cut", [False, True])
async def test_it_is_found_off_at_the_start(rig, late, power_cut):
    plug = await start(rig, state="on")
    await rig.on(out(0))
    await rig.unload()
    plug.set("unavailable" if late else "off")
    if power_cut:
        rig.chip.power_cycle()
    await rig.load()
    if late:
        plug.set("off")
    await rig.clock.advance(30)
    expected = "on" if power_cut else "off"
    assert (plug.state, rig.state(out(0))) == (expected, expected)
    assert rig.outputs[0] == power_cut


async def test_a_reload_during_the_delay_fails_the_call(rig):
    plug = await start(rig)
    call = asyncio.ensure_future(rig.on(out(0)))
    await rig.clock.advance(1)
    await rig.reload()
    with pytest.raises(HomeAssistantError):
        await finished(rig, call, 0)
    assert await goes_off_after(rig, plug, 10)
    assert not any(rig.outputs)


async def test_an_led_test_from_before_a_reload_does_not_drop_it(rig):
    plug = await start(rig, on_delay=20)
    test = asyncio.ensure_future(rig.call("tlc59xxx.test_outputs", out(0)))
    await rig.clock.advance(1)
    await rig.change("brick", on_delay=1)
    await finished(rig, rig.on(out(0)), 1)
    with pytest.raises(HomeAssistantError):
        await finished(rig, test, 60)
    assert (plug.calls, rig.state(out(0))) == (["on"], "on")


async def test_two_buses_share_it(rig):
    plug = await start(rig)
    other = await add_second_bus(rig, plug)
    await finished(rig, rig.on([out(0), OTHER_BUS]), 2)
    await rig.off(out(0))
    await rig.clock.advance(30)
    await rig.hass.config_entries.async_unload(other.entry_id)
    await rig.clock.advance(30)
    await rig.hass.config_entries.async_setup(other.entry_id)
    await rig.clock.advance(30)
    assert plug.calls == ["on"]
    await rig.off(OTHER_BUS)
    assert await goes_off_after(rig, plug, 10)

    await finished(rig, rig.on([out(0), OTHER_BUS]), 2)
    plug.set("off")
    await rig.clock.settle()
    assert rig.state(out(0)) == rig.state(OTHER_BUS) == "off"


async def test_a_dark_bus_that_cannot_be_set_up_does_not_keep_it_on(rig):
    plug = await start(rig, state="on", off_delay=900)
    await add_second_bus(rig, plug)
    await rig.unload()
    rig.host.unplug_i2c(1)
    await rig.load()
    await rig.clock.advance(901)
    assert plug.calls == ["off"]


@pytest.mark.parametrize("what", ["bus", "supply"])
async def test_it_goes_off_when_the_last_to_need_it_is_deleted(rig, what):
    plug = await start(rig, state="on")
    other = await add_second_bus(rig, plug)
    await rig.on(OTHER_BUS)
    await rig.clock.advance(30)
    if what == "bus":
        await rig.hass.config_entries.async_remove(other.entry_id)
    else:
        rig.hass.config_entries.async_remove_subentry(other, "rail")
    await rig.clock.advance(11)
    assert plug.calls == ["off"]


async def test_no_led_is_judged_while_the_supply_is_off_or_coming_up(rig):
    plug = await start(rig, state="on", on_delay=20)
    await rig.on(out(0))
    await rig.poll()
    assert rig.state(fault(0)) == "off"
    rig.chip.open_leds = {0}
    for state in ("unavailable", "on"):
        plug.set(state)
        await rig.clock.advance(19)
        assert rig.state(fault(0)) == "off"
    await rig.clock.advance(7)
    assert rig.state(fault(0)) == "on"


async def test_the_led_test_turns_it_on_for_as_long_as_it_needs(rig):
    plug = await start(rig, off_delay=0)
    feed_leds(rig, plug)
    test = asyncio.ensure_future(
        rig.call("tlc59xxx.test_outputs", out(0), response=True)
    )
    await rig.clock.advance(1.9)
    rig.adapter.free.clear()
    await rig.clock.advance(1)
    rig.adapter.free.set()
    (report,) = (await finished(rig, test, 1))["chips"]
    assert (report["passed"], plug.calls) == ([*range(16)], ["on", "off"])

    plug.set("unavailable")
    with pytest.raises(HomeAssistantError, match=r"relay\.plug"):
        await rig.call("tlc59xxx.test_outputs", out(0))
    assert rig.state(fault(0)) == "off"


@pytest.mark.parametrize("polling", [True, False])
async def test_a_switch_that_cuts_vcc_is_left_on(rig, polling):
    plug = await start(rig, state="on")
    rig.hass.config_entries.async_update_entry(
        rig.entry, pref_disable_polling=not polling
    )
    feed_vcc(rig, plug)
    await rig.clock.advance(300)
    assert (plug.calls, rig.issues) == (["off", "on"], ["supply_cuts_vcc"])
    await rig.on(out(0))
    assert rig.outputs[0] == 1


@pytest.mark.parametrize("lag", [3, 30])
async def test_a_switch_that_cuts_vcc_before_it_says_so(rig, lag):
    plug = await start(rig, state="on", off_delay=9)
    feed_vcc(rig, plug)
    plug.lag = lag
    await rig.clock.advance(9)
    plug.lag, rig.chip.plugged = 0, False
    await rig.clock.advance(100)
    assert (plug.calls, rig.issues) == (["off", "on"], ["supply_cuts_vcc"])


async def test_chips_that_are_back_before_the_switch_says_so(rig):
    plug = await start(rig, state="on")
    feed_vcc(rig, plug)
    await rig.clock.advance(10.5)
    plug.lag = 8
    await rig.clock.advance(1)
    rig.chip.plugged = True
    await rig.clock.advance(100)
    assert (plug.calls, rig.issues) == (["off", "on"], ["supply_cuts_vcc"])


async def test_a_switch_that_cuts_vcc_and_is_then_away(rig):
    plug = await start(rig, state="on", off_delay=8)
    feed_vcc(rig, plug)
    await rig.clock.advance(8.1)
    plug.set("unavailable")
    await rig.clock.advance(100)
    plug.set("off")
    await rig.clock.advance(20)
    assert (plug.calls, rig.issues) == (["off", "on"], ["supply_cuts_vcc"])


async def test_chips_that_fall_silent_each_time_but_keep_their_registers(rig):
    plug = await start(rig, state="on")
    plug.wired.append(lambda state: setattr(rig.chip, "plugged", state == "on"))
    await rig.clock.advance(300)
    assert (plug.calls, rig.issues) == (["off", "on"] * 2, ["supply_cuts_vcc"])


async def test_a_bus_that_is_disturbed_now_and_then_as_it_goes_off(rig):
    plug = await start(rig, off_delay=8)
    for _ in range(2):
        await finished(rig, rig.on(out(0)), 2)
        await rig.off(out(0))
        await rig.clock.advance(8)
        rig.chip.plugged = False
        await rig.clock.advance(1)
        rig.chip.plugged = True
        assert plug.state == "on"
        await rig.clock.advance(100)
        assert (plug.state, rig.issues) == ("off", [])


async def test_someone_who_cuts_vcc_is_not_overruled(rig):
    plug = await start(rig, state="on")
    feed_vcc(rig, plug)
    await rig.on(out(0))
    plug.set("off")
    await rig.clock.advance(100)
    assert (plug.calls, rig.state(out(0))) == ([], "unavailable")
    plug.set("on")
    await rig.clock.advance(100)
    assert (plug.calls, rig.issues) == ([], ["supply_cuts_vcc"])
    assert (rig.state(out(0)), rig.outputs[0]) == ("off", 0)


async def test_a_chip_that_is_silent_for_another_reason(rig):
    plug = await start(rig, state="on")
    await rig.clock.advance(10.5)
    rig.chip.plugged = False
    await rig.clock.advance(300)
    assert (plug.calls, rig.issues) == (["off", "on", "off"], ["chip_silent"])
