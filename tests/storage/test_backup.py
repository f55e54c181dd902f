"""A backup that is restored on a board whose /dev/i2c-1 is another controller."""

from homeassistant.components.repairs import repairs_flow_manager
from homeassistant.config_entries import ConfigEntryState
from homeassistant.helpers import issue_registry as ir
from homeassistant.setup import async_setup_component

from ..common import DOMAIN, MASTER, chip, out
from ..host.i2c import Adapter
from ..host.spi import Board

PI_5 = "platform/axi/1000120000.pcie/1f00074000.i2c"


async def restore_on_another_board(rig):
    """Return what the outputs showed on the first board."""
    await rig.start(chip(r_ext=360), chip(0x61))
    await rig.call("number.set_value", "number.tlc59116_0x60_output_current", value=20)
    await rig.scene({out(0): 255, out(1, 0x61): 99, MASTER: 200})
    lit = rig.outputs
    await rig.unload()
    rig.host.unplug_i2c(1)
    rig.adapter = rig.host.plug_i2c(1, Adapter("designware", rig.clock.chip_time), PI_5)
    rig.bus = rig.adapter.bus
    rig.wire(chip(), chip(0x61))
    await rig.load()
    return lit


async def test_a_backup_restored_on_another_board(rig):
    assert await async_setup_component(rig.hass, "repairs", {})
    lit = await restore_on_another_board(rig)
    await rig.clock.advance(100)
    assert rig.entry.state is ConfigEntryState.SETUP_RETRY
    assert "/dev/i2c-1 is there, but is now another adapter" in rig.entry.reason
    assert (rig.issues, rig.adapter.transfers) == (["adapter_changed"], [])
    ids = rig.unique_ids()

    manager = repairs_flow_manager(rig.hass)
    ((_, issue_id),) = ir.async_get(rig.hass).issues
    flow = await manager.async_init(DOMAIN, data={"issue_id": issue_id})
    rig.bus.chips[0x61].plugged = False
    flow = await manager.async_configure(flow["flow_id"], {})
    assert (flow["errors"], rig.adapter.writes) == ({"base": "no_answer"}, [])

    rig.bus.chips[0x61].plugged = True
    flow = await manager.async_configure(flow["flow_id"], {})
    await rig.clock.settle()
    assert (flow["type"], rig.issues) == ("create_entry", [])
    assert (rig.outputs, rig.unique_ids()) == (lit, ids)
    assert rig.chip.milliamps(360) <= 20


async def test_an_adapter_that_is_replaced_while_the_bus_runs(rig):
    assert await async_setup_component(rig.hass, "repairs", {})
    await rig.start()
    await rig.on(out(0))
    rig.host.unplug_i2c(1)
    rig.chip.power_cycle()
    rig.host.plug_i2c(1, rig.adapter, "usb1/1-2")
    await rig.clock.advance(70)
    assert rig.issues == ["bus_gone"]  # its own adapter may yet come back
    await rig.unload()
    await rig.load()
    assert (rig.issues, any(rig.outputs)) == (["adapter_changed"], False)

    manager = repairs_flow_manager(rig.hass)
    ((_, issue_id),) = ir.async_get(rig.hass).issues
    flow = await manager.async_init(DOMAIN, data={"issue_id": issue_id})
    await manager.async_configure(flow["flow_id"], {})
    await rig.clock.settle()
    assert (rig.issues, rig.outputs[0], rig.state(out(0))) == ([], 1, "on")


async def test_a_chain_whose_line_belongs_to_the_old_board(rig):
    board = Board(rig.host, 1, blank_wired=True)
    fields = {"bus": "0.0", "chain_length": 1, "wiring": {"blank_gpio": "18"}}
    await rig.configure("spi", fields)
    await rig.on("light.tlc59281_1_out0")
    await rig.unload()
    board.gpio.label = "pinctrl-rp1"
    await rig.load()
    assert rig.issues == ["pin_unusable"]
    await rig.submit(await rig.reconfigure(), fields)
    assert (rig.issues, rig.state("light.tlc59281_1_out0")) == ([], "on")


async def test_a_backup_that_is_deleted_writes_nothing_to_the_other_board(rig):
    await restore_on_another_board(rig)
    await rig.hass.config_entries.async_remove(rig.entry.entry_id)
    assert (rig.issues, rig.adapter.transfers) == ([], [])
