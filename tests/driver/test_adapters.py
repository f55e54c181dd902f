"""What each kind of I²C adapter is asked to do, and what it is spared."""

import errno
import os

import pytest

from ..common import ADDRESSES, chip, i2c_entry, out
from ..host.i2c import Adapter
from custom_components.tlc59xxx.diagnostics import async_get_config_entry_diagnostics

THREE = [chip(address) for address in ADDRESSES[:3]]
FIRSTS = [out(0, address) for address in ADDRESSES[:3]]


async def light_three(rig, bus="/dev/i2c-1"):
    """Return the transfers that one call takes, and the bus's diagnostics."""
    rig.wire(*THREE)
    await rig.add(i2c_entry(*THREE, bus=bus, identity=None))
    await rig.poll()
    rig.adapter.transfers.clear()
    await rig.on(FIRSTS)
    assert rig.outputs[::16] == [1, 1, 1]
    diagnostics = await async_get_config_entry_diagnostics(rig.hass, rig.entry)
    return len(rig.adapter.transfers), diagnostics["bus"]


def test_a_designware_holds_the_bus_after_two_addresses():
    adapter = Adapter("designware", lambda: 0.0)
    hardware = adapter.bus.add_chip("tlc59116", 0x60)
    with pytest.raises(OSError, match=os.strerror(errno.EINVAL)):
        adapter.combine([(0x60, b"\0"), (0x61, b"\0")])
    for _ in range(3):
        adapter.bus.pause(0.9)
        with pytest.raises(TimeoutError):
            adapter.combine([(0x60, 1)])
    adapter.bus.pause(1.1)
    assert adapter.combine([(0x60, 1)]) == [b"\x11"]
    assert hardware.breaches


@pytest.mark.parametrize("muxes", [0, 1, 2])
@pytest.mark.parametrize(
    ("kind", "transfers", "form", "why"),
    [
        ("bcm2835", 1, "any", "known to take several addresses"),
        ("tiny-usb", 1, "any", "known to take several addresses"),
        ("designware", 3, "one_address", "not known to take several addresses"),
        ("cp2112", 3, "one_message", "refuses several messages"),
        ("piix4", 3, "words", "only byte and word calls"),
    ],
)
async def test_the_controller_decides_the_form(rig, muxes, transfers, form, why):
    for number in range(1, muxes + 1):
        rig.host.plug_mux_channel(number + 1, rig.adapter, number)
    cost, bus = await light_three(rig, f"/dev/i2c-{muxes + 1}")
    assert (cost, bus["transfer_form"]) == (transfers, form)
    assert bus["controller"] == rig.adapter.name
    assert why in bus["transfer_form_reason"]


@pytest.mark.parametrize("kind", ["designware", "bcm2835"])
@pytest.mark.parametrize("name", [None, "rk3x-i2c", "i2c-1-mux (chan_id 0)"])
async def test_an_unknown_controller_gets_one_address_a_transfer(rig, name):
    rig.host.unplug_i2c(1)
    rig.host.plug_i2c(1, rig.adapter, name and "platform/other.i2c", name)
    cost, bus = await light_three(rig)
    assert (cost, bus["transfer_form"]) == (3, "one_address")
    assert ("not be identified" in bus["transfer_form_reason"]) == (name != "rk3x-i2c")


@pytest.mark.parametrize("kind", ["designware"])
async def test_a_container_that_renames_the_device_file(rig):
    rig.host.unplug_i2c(1)
    rig.host.plug_i2c(1, rig.adapter, name="bcm2835")
    rig.host.plug_i2c(3, rig.adapter, "platform/other.i2c")
    rig.host.device_numbers[rig.adapter] = os.makedev(89, 3)
    cost, bus = await light_three(rig)
    assert (cost, bus["controller"]) == (3, rig.adapter.name)


async def test_another_controller_behind_the_same_path_is_asked_afresh(rig):
    await light_three(rig)
    rig.host.unplug_i2c(1)
    other = rig.host.plug_i2c(1, Adapter("designware", rig.clock.chip_time))
    other.bus = rig.bus
    await rig.clock.advance(12)
    await rig.off(FIRSTS)
    assert not any(rig.outputs)


@pytest.mark.parametrize("kind", ["i801"])
@pytest.mark.parametrize(("busy", "error"), [(2, None), (99, "bus_failed")])
async def test_a_busy_bus_is_not_a_kernel_driver_in_a_form(rig, busy, error):
    rig.wire(chip())
    flow = await rig.submit(await rig.begin("i2c"), {"bus": "1"})
    rig.adapter.busy = busy
    flow = await rig.submit(flow, {"model": "tlc59116", "addresses": ["0x60"]})
    assert list((flow.get("errors") or {}).values()) == ([error] if error else [])


@pytest.mark.parametrize("kind", ["i801"])
async def test_a_busy_bus_is_not_a_kernel_driver_in_the_log(rig, caplog):
    rig.adapter.busy = 99
    await rig.start()
    assert "Nothing answers at 0x60" in caplog.text
    assert "kernel" not in caplog.text
    rig.adapter.busy = 0
    await rig.poll()
    assert rig.state(out(0)) == "off"
