"""What a maintainer can follow in the debug log."""

import logging

import pytest

from homeassistant.setup import async_setup_component

from .common import chip, group, out, wires

LOGGER = "custom_components.tlc59xxx"


@pytest.fixture
def log(caplog):
    """Return a function that takes the lines which were logged since its last call."""
    caplog.set_level(logging.DEBUG, LOGGER)

    def take():
        lines = [r.getMessage() for r in caplog.records if r.name == LOGGER]
        caplog.clear()
        return [line for line in lines if not line.startswith("Finished fetching")]

    return take


async def test_a_call_can_be_followed(rig, log):
    await rig.start(chip(), group("Row", wires(0, 1)))
    step = {
        "action": "light.turn_on",
        "data": {"entity_id": "light.row", "brightness": 99, "transition": 2},
    }
    await async_setup_component(
        rig.hass, "script", {"script": {"go": {"sequence": step}}}
    )
    log()
    await rig.call("script.go")
    await rig.clock.advance(3)

    ids, texts = zip(*(line.split(" ", 1) for line in log()), strict=True)
    command, members = "TurnOn(brightness=99, transition=2.0)", f"{out(0)}, {out(1)}"
    assert len(set(ids)) == 1
    assert texts == (
        f"Call by script.go: {command} to light.row",
        f"Passing on to {members}: {{'transition': 2.0, 'brightness': 99}}",
        f"Routed: {command} to {members}",
        "Frame shown by: TLC59116 0x60; absent: none",
    )


async def test_a_dimmers_members_come_back_as_they_were(rig, log):
    await rig.start(chip(), group("Mix", wires(0, 1), keep_mix=True))
    await rig.scene({out(0): 255, out(1): 60})
    shown = rig.outputs
    await rig.off("light.mix")
    log()
    await rig.on("light.mix")
    assert any(
        f"TurnOn(as_it_was=True) to {out(0)}, {out(1)}" in line for line in log()
    )
    assert rig.outputs == shown


async def test_a_start_can_be_followed(rig, log, hass_storage):
    await rig.start(chip(connected_outputs=[0]))
    await rig.clock.advance(1)
    await rig.on(out(0))
    await rig.crash(hass_storage)
    log()
    await rig.load()
    lines = log()
    assert lines[0].startswith("First answer of TLC59116 0x60: it has not lost power")
    assert "it shows [100 0 " in lines[0]
    assert (
        f"Start of {out(0)}: saved off, brightness 255; now on, brightness 255" in lines
    )


async def test_only_a_poll_that_mends_is_logged(rig, log):
    await rig.start()
    await rig.on(out(0), effect="breathe")
    log()
    await rig.poll()
    assert not log()
    rig.chip.power_cycle()
    await rig.poll()
    (line,) = log()
    assert line.startswith("Sending the frame again after a poll of TLC59116 0x60")
    assert "it has lost power" in line
