"""Chips that another program has used, or that read wrong, as a user meets them."""

import pytest

from ..common import chip, out
from custom_components.tlc59xxx.driver.models import I2C_FAMILIES

CURRENT = "number.tlc59108_0x40_output_current"


@pytest.mark.parametrize("model", I2C_FAMILIES)
async def test_a_chip_whose_group_addresses_were_zeroed_is_taken(rig, model):
    address = I2C_FAMILIES[model].addresses[1]
    hardware = rig.bus.add_chip(model, address)
    rig.bus.write([(address, b"\x00\x01")])
    rig.bus.pause(0.001)
    rig.bus.write([(address, bytes([0x80 | hardware.subadr, 0, 0, 0, 0]))])

    await rig.set_up_in_the_ui("1", model, [f"{address:#x}"])
    assert not any(rig.outputs)
    await rig.on(out(0, address, model))
    await rig.reload()
    assert (rig.outputs[0], rig.state(out(0, address, model))) == (1, "on")


@pytest.mark.parametrize("real", [False, True])
async def test_a_zeroed_all_call_address_is_not_taken_for_a_chip(rig, real):
    for address in (0x40, 0x41) if real else (0x41,):
        hardware = rig.bus.add_chip("tlc59108", address)
        hardware.registers[0], hardware.registers[hardware.allcalladr] = 0x01, 0x80
    flow = await rig.submit(await rig.begin("i2c"), {"bus": "1"})
    assert flow["description_placeholders"]["found"] == "0x40, 0x41"
    flow = await rig.submit(flow, {"model": "tlc59108", "addresses": ["0x40", "0x41"]})
    assert flow.get("errors") == (None if real else {"addresses": "no_answer"})


@pytest.mark.parametrize("milliamps", [None, 20, 5])
async def test_an_iref_that_reads_wrong_changes_no_current(rig, milliamps):
    hardware = rig.bus.add_chip("tlc59108", 0x40)
    hardware.misreads[hardware.iref] = (0xE0, 0x80)
    await rig.start(chip(0x40, "tlc59108", r_ext=720))
    if milliamps:
        await rig.call("number.set_value", CURRENT, value=milliamps)
    await rig.on(out(0, 0x40, "tlc59108"))
    shown = rig.state(CURRENT)
    seen = rig.adapter.record(lambda: hardware.milliamps(720))

    await rig.reload()
    await rig.poll()
    rig.adapter.transfers.clear()
    await rig.clock.advance(20)
    assert seen == [pytest.approx(milliamps or 26, abs=1)]
    assert (rig.state(CURRENT), rig.adapter.writes) == (shown, [])


async def test_a_new_ceiling_holds_though_iref_seems_to_be_at_it(rig):
    hardware = rig.bus.add_chip("tlc59108", 0x40)
    hardware.misreads[hardware.iref] = (0xE0, 0x80)
    await rig.start(chip(0x40, "tlc59108", r_ext=720))
    await rig.call("number.set_value", CURRENT, value=13.2)
    assert hardware.registers[hardware.iref] == 0xC0
    await rig.change("chip40", max_current=6.6)
    assert hardware.registers[hardware.iref] == 0x80
