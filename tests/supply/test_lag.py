"""What the hardware has done before Home Assistant hears of it, or still does."""

import pytest

from ..common import chip, fault, lamp, out
from .bench import Ammeter, Plug, start_chain, supply

LED_FAULT = "binary_sensor.tlc59116_0x60_led_fault"


@pytest.mark.parametrize(("lag", "verdict"), [(0, "off"), (2, "off"), (20, "on")])
async def test_a_switch_that_reports_its_off_late(rig, lag, verdict):
    plug = Plug(rig, state="on")
    await rig.start(chip(led_current=20), supply(switch=plug.entity_id, on_delay=0))
    rig.chip.open_leds = {2}
    await rig.on([out(0), out(1), out(2)])
    await rig.poll()

    rig.chip.open_leds = set(range(16))
    await rig.call("homeassistant.update_entity", out(0))
    await rig.clock.advance(lag)
    assert rig.state(fault(0)) == "on"
    plug.set("off")
    await rig.poll()
    assert [rig.state(fault(n)) for n in range(3)] == [verdict, verdict, "on"]
    cause = "open_led" if verdict == "off" else "supply_or_r_ext"
    assert rig.attribute(LED_FAULT, "likely_cause") == cause


async def test_blank_falls_before_a_rewired_lamp_gets_more_outputs(rig):
    board = await start_chain(rig, supply(max_current=100), dims=True)
    outputs = [f"{rig.entry.entry_id}_1_out{number}" for number in range(10)]
    await rig.add_subentry(lamp("Strip", "dimmer", white=outputs[:5]))
    await rig.on("light.strip")
    ammeter = Ammeter(rig, lambda: 20 * sum(board.chain.outputs), board)
    await rig.change("strip", white=outputs)
    assert all(board.chain.outputs[:10])
    assert ammeter.peak <= 100
