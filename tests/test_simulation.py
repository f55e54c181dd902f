"""The controls of a simulated bus, and identify."""

from .common import chip, fault, out, rgb
from custom_components.tlc59xxx.diagnostics import async_get_config_entry_diagnostics

PREFIX = "tlc59116_0x60"


async def outputs(rig):
    chips = (await async_get_config_entry_diagnostics(rig.hass, rig.entry))["chips"]
    return [level for found in chips.values() for level in found["simulated_outputs"]]


async def test_controls_make_alerts_fire(rig):
    await rig.configure("simulated", {})
    await rig.on([out(0), out(3)])

    await rig.call(
        "select.select_option", f"select.{PREFIX}_simulate_open_led", option="out3"
    )
    await rig.call("button.press", f"button.{PREFIX}_simulate_overheating")
    await rig.poll()
    assert (rig.state(fault(0)), rig.state(fault(3))) == ("off", "on")
    assert rig.state(f"binary_sensor.{PREFIX}_overheated") == "on"

    await rig.reload()
    assert rig.state(f"select.{PREFIX}_simulate_open_led") == "out3"

    for action, state in (("switch.turn_on", "unavailable"), ("switch.turn_off", "on")):
        await rig.call(action, f"switch.{PREFIX}_simulate_loose_wire")
        await rig.poll()
        assert rig.state(out(0)) == state

    await rig.call("button.press", f"button.{PREFIX}_simulate_power_cut")
    assert sum(await outputs(rig)) == 0
    await rig.poll()
    assert sum(await outputs(rig)) == 2


async def test_simulated_chain(rig):
    await rig.configure("simulated", {"model": "tlc59281", "count": 3})
    await rig.on("light.tlc59281_3_out1")
    await rig.call("button.press", "button.simulated_spi_chain_simulate_power_cut")
    assert sum(await outputs(rig)) > 1
    await rig.poll()
    assert await outputs(rig) == [0] * 33 + [1] + [0] * 14


async def test_a_real_bus_has_no_controls(rig):
    await rig.start()
    assert not [entity_id for entity_id in rig.unique_ids() if "simulate" in entity_id]


async def test_identify_flashes_one_chip(rig):
    await rig.start(chip(), chip(0x61), rgb(highest_level=50))
    await rig.on(out(5), brightness=128)
    seen = rig.record(0, 5, 6, 16)
    await rig.call("button.press", f"button.{PREFIX}_identify")
    await rig.clock.advance(4)
    assert seen == [seen[0], [0.5, 0, 1, 0]] * 6 + [seen[0]]
