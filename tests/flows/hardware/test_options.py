"""A bus's options, and the pins that forms offer."""

import pytest

from homeassistant.config_entries import ConfigEntryState

from ...host.spi import Board
from ..forms import error_of, fields_of, options_of, set_options, value_of

LINE = "pinctrl-bcm2711:4"


async def test_live_states_are_on_for_a_new_bus(rig):
    await rig.configure("simulated", {"model": "tlc59281"})
    form, _ = await set_options(rig, {"scan_interval": 9})
    assert fields_of(form).keys() == {"scan_interval", "live_states"}
    assert value_of(form, "live_states") is rig.entry.options["live_states"] is True
    await set_options(rig, {"live_states": False})
    assert rig.entry.options["live_states"] is False


async def test_live_states_stay_off_for_an_entry_without_them(rig):
    await rig.start()
    form, _ = await set_options(rig, {})
    assert value_of(form, "live_states") is False
    assert "live_states" not in rig.entry.options


async def test_a_reset_line_is_set_kept_and_cleared(rig):
    board = Board(rig.host, 1)
    await rig.start()
    form, _ = await set_options(rig, {"reset_gpio": "GPIO4"})
    assert options_of(form, "reset_gpio")[LINE].startswith("GPIO4 ")
    assert rig.entry.options["reset_gpio"] == LINE

    board.gpio.claimed.add(4)
    form, _ = await set_options(rig, {"reset_gpio": LINE, "scan_interval": 9})
    assert (value_of(form, "reset_gpio"), rig.entry.options["scan_interval"]) == (
        LINE,
        9,
    )
    await set_options(rig, {"reset_gpio": " "})
    assert "reset_gpio" not in rig.entry.options


@pytest.mark.parametrize(
    ("typed", "error"), [("99", "line_missing"), ("5", "line_busy")]
)
async def test_mistaken_reset_line(rig, typed, error):
    Board(rig.host, 1).gpio.claimed.add(5)
    await rig.start()
    _, flow = await set_options(rig, {"reset_gpio": typed})
    assert (error_of(flow), value_of(flow, "reset_gpio")) == (error, typed)


async def test_a_chain_cannot_take_a_reset_line(rig):
    Board(rig.host, 1)
    await rig.start(options={"reset_gpio": LINE})
    flow = await rig.begin("spi")
    assert LINE in options_of(flow, "lat_gpio")
    assert options_of(flow, "blank_pwm")
    flow = await rig.submit(flow, {"bus": "0.0", "wiring": {"lat_gpio": "4"}})
    assert error_of(flow) == "line_busy"


async def test_a_simulated_bus_opens_no_line(rig):
    Board(rig.host, 1)
    await rig.configure("simulated", {})
    await set_options(rig, {"reset_gpio": "4"})
    assert rig.entry.options["reset_gpio"] == "4"
    assert not rig.host.opened


async def test_options_reload_a_bus_that_failed(rig):
    rig.host.unplug_i2c(1)
    await rig.start()
    rig.host.plug_i2c(1, rig.adapter)
    await set_options(rig, {})
    assert rig.entry.state is ConfigEntryState.LOADED
