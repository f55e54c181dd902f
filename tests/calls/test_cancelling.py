"""Actions that are cancelled, as a script in mode `restart` cancels them."""

import asyncio
from itertools import count

import pytest

from homeassistant.setup import async_setup_component

from ..common import MASTER, MASTER_LEVEL, chip, group, out, subentry, wires
from ..host.spi import ResetWire
from custom_components.tlc59xxx.diagnostics import async_get_config_entry_diagnostics

CURRENT = "number.tlc59116_0x60_output_current"
RELAY = "input_boolean.relay"
ROW = "light.row"
CHIP = chip(r_ext=720, connected_outputs=[0, 1, 2])
SUPPLY = {"voltage": 5, "max_current": 40, "switch": RELAY}
TURN = 0.02
ACTIONS = {
    "on": ("light.turn_on", out(0), {"transition": 1}),
    "group": ("light.turn_on", ROW, {"brightness": 99}),
    "off": ("light.turn_off", MASTER, {}),
    "blink": ("tlc59xxx.blink", out(0), {}),
    "sequence": ("tlc59xxx.sequence", ROW, {}),
    "start_dimming": ("tlc59xxx.start_dimming", out(0), {"duration": 1}),
    "stop_dimming": ("tlc59xxx.stop_dimming", out(1), {}),
    "stop_fade": ("tlc59xxx.stop_fade", out(1), {}),
    "test_outputs": ("tlc59xxx.test_outputs", out(0), {}),
    "reset_bus": ("tlc59xxx.reset_bus", None, {}),
    "identify": ("button.press", "button.tlc59116_0x60_identify", {}),
    "test_leds": ("button.press", "button.tlc59116_0x60_test_leds", {}),
    "current": ("number.set_value", CURRENT, {"value": 26}),
    "master_level": ("number.set_value", MASTER_LEVEL, {"value": 99}),
    "update": ("homeassistant.update_entity", out(0), {}),
}


async def turn_on(rig, entity_id, **data):
    """Turn a light on, and let the supply's delay pass."""
    await asyncio.gather(rig.on(entity_id, **data), rig.clock.advance(0.2))


async def prepare(rig, name):
    """Put everything back to where the action finds it."""
    await turn_on(rig, ROW, brightness=255, effect="off")
    await rig.call("number.set_value", MASTER_LEVEL, value=255)
    await rig.call("number.set_value", CURRENT, value=15)
    await rig.off(ROW)
    await rig.clock.advance(2)
    if name.startswith("stop"):
        await turn_on(rig, out(1), brightness=50)
        await rig.call("tlc59xxx.start_dimming", out(1), direction="up", duration=2)
    elif name in ("off", "reset_bus", "current", "master_level"):
        await turn_on(rig, ROW)


async def run(rig, name, cancel_at):
    """Cancel at a turn of the event loop; tell whether the action was still running."""
    action, entity_id, data = ACTIONS[name]
    task = asyncio.create_task(rig.call(action, entity_id, **data))
    cancelled = False
    for turn in count():
        if task.done() and turn > 30:
            break
        if turn == cancel_at:
            cancelled = task.cancel()
        await asyncio.sleep(0)
        rig.clock.block_loop(TURN)
    if not task.cancelled():
        task.result()
    return cancelled


async def outcome(rig):
    """Return all that a user can see, once things have come to rest."""
    await rig.clock.advance(4)
    samples = await rig.sample(1, 0.25)
    states = [rig.hass.states.get(e) for e in (out(0), out(1), ROW, MASTER, CURRENT)]
    return (
        [sorted(set(levels)) for levels in zip(*samples, strict=True)][:3],
        [(s.state, *map(s.attributes.get, ("brightness", "effect"))) for s in states],
        (rig.chip.milliamps(720), rig.state(RELAY), rig.issues),
    )


async def resets(rig):
    found = await async_get_config_entry_diagnostics(rig.hass, rig.entry)
    return found["chips"]["chip60"]["resets"]


@pytest.mark.slow
@pytest.mark.parametrize(
    "extras",
    [False, True],
    ids=["plain", "supply_and_reset"],
)
@pytest.mark.parametrize("name", ACTIONS)
async def test_an_action_is_done_wholly_or_not_at_all(rig, name, extras):
    helpers = {"input_boolean": {"relay": {}}}
    assert await async_setup_component(rig.hass, "input_boolean", helpers)
    subentries, options = [CHIP, group("Row", wires(0, 1, 2))], {}
    if extras:
        ResetWire(rig.host, rig.bus)
        options["reset_gpio"] = "pinctrl-bcm2711:4"
        delays = {"on_delay": 0.1, "off_delay": 0.5}
        subentries.append(subentry("supply", "psu", "PSU", SUPPLY | delays))
    await rig.start(*subentries, options=options)

    outcomes = []
    for cancel_at in (0, None):
        await prepare(rig, name)
        await run(rig, name, cancel_at)
        outcomes.append(await outcome(rig))
    for turn in count(1):
        await prepare(rig, name)
        if not await run(rig, name, turn):
            break
        assert await outcome(rig) in outcomes, turn
    assert turn > 1
    assert await resets(rig) == 0


@pytest.mark.parametrize("turn", range(1, 16))
async def test_a_cancelled_reset_does_not_hide_the_next_real_one(rig, turn):
    await rig.start(CHIP)
    await rig.on(out(0))
    await run(rig, "reset_bus", turn)
    await rig.clock.settle()
    assert rig.outputs[0] == 1
    rig.chip.power_cycle()
    await rig.poll()
    assert (rig.outputs[0], await resets(rig)) == (1, 1)


async def test_a_script_that_restarts_itself(rig):
    steps = [
        {"action": action, "data": data | ({"entity_id": target} if target else {})}
        for action, target, data in map(ACTIONS.get, ("reset_bus", "test_outputs"))
    ]
    script = {"script": {"check": {"mode": "restart", "sequence": steps}}}
    assert await async_setup_component(rig.hass, "script", script)
    await rig.start(CHIP)
    await rig.on(out(1), brightness=99)
    lit = rig.outputs
    for turns in range(30):
        await rig.call("script.turn_on", "script.check")
        for _ in range(turns):
            await asyncio.sleep(0)
            rig.clock.block_loop(0)
    await rig.clock.settle()
    assert (rig.outputs, rig.state("script.check")) == (lit, "off")
    assert (await resets(rig), rig.issues) == (0, [])
