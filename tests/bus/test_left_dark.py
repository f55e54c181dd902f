"""Whatever loses its entity is left dark, as it is wired."""

import pytest

from ..common import IDENTITY, MASTER, chip, i2c_entry, out
from ..host.i2c import Adapter
from ..host.spi import Board

INVERTED = chip(model="tlc59116f", inverted=True)
PI_5 = "platform/axi/1000120000.pcie/1f00074000.i2c"


def dimmer(number):
    return out(number, model="tlc59116f")


async def move_to(rig, bus):
    flow = await rig.submit(await rig.reconfigure(), {"bus": bus})
    assert flow["reason"] == "reconfigure_successful"


@pytest.mark.parametrize("kind", ["bcm2835", "piix4"])
@pytest.mark.parametrize("was", [{}, {"brightness": 99}, {"effect": "blink"}])
async def test_an_unticked_inverted_output_stays_dark(rig, was):
    await rig.start(INVERTED)
    if was:
        await rig.on(dimmer(0), **was)
        await rig.clock.advance(12)
    await rig.change("chip60", connected_outputs=[1, 2])
    assert rig.hass.states.get(dimmer(0)) is None
    assert rig.outputs == [1] * 16

    seen = rig.record(0)
    await rig.on("all", brightness=99, effect="blink")
    await rig.clock.advance(12)
    for _ in range(2):
        await rig.reload()
    await rig.change("chip60", inverted=False)
    assert seen == [1]

    await rig.unload()
    rig.chip.power_cycle()
    await rig.load()
    assert rig.outputs[0] == 1
    await rig.hass.config_entries.async_remove(rig.entry.entry_id)
    assert rig.outputs == [1, 0, 0] + [1] * 13


@pytest.mark.parametrize("absent", ["chip", "adapter", "entry"])
@pytest.mark.parametrize("inverted", [False, True])
async def test_an_output_that_is_unticked_while_out_of_reach(rig, absent, inverted):
    await rig.start(chip(model="tlc59116f", inverted=inverted))
    await rig.on(dimmer(0))
    if absent == "entry":
        await rig.unload()
    elif absent == "adapter":
        rig.host.unplug_i2c(1)
    rig.chip.plugged = False
    await rig.poll()
    await rig.change("chip60", connected_outputs=[1])
    await rig.reload()

    rig.chip.plugged = True
    if absent == "adapter":
        rig.host.plug_i2c(1, rig.adapter)
    await rig.clock.advance(30)
    assert rig.outputs == [inverted] * 16


async def test_an_inverted_output_that_is_ticked_again_starts_off(rig):
    await rig.start(INVERTED)
    await rig.change("chip60", connected_outputs=[1])
    seen = rig.record(0)
    await rig.change("chip60", connected_outputs=[0, 1])
    assert (seen, rig.state(dimmer(0))) == ([1], "off")


async def test_an_unticked_inverted_output_of_a_chip_that_is_added_again(rig):
    await rig.start(INVERTED)
    await rig.change("chip60", connected_outputs=[1])
    seen = rig.record()
    await rig.remove("chip60")
    flow = await rig.begin_subentry("chip")
    await rig.submit(flow, {"model": "tlc59116f", "address": "0x60"})
    await rig.reload()
    assert (seen, rig.state(dimmer(1))) == ([[1] * 16], "off")


@pytest.mark.parametrize("inverted", [False, True])
@pytest.mark.parametrize("change", ["delete", "address"])
async def test_a_chip_that_is_left_behind(rig, inverted, change):
    await rig.start(chip(model="tlc59116f", inverted=inverted))
    rig.bus.add_chip("tlc59116f", 0x61)
    await rig.on("all", brightness=99)
    if change == "delete":
        await rig.remove("chip60")
    else:
        await rig.change("chip60", address=0x61)
    assert rig.chip.outputs == [inverted] * 16


@pytest.mark.parametrize(
    "doing", [{}, {"transition": 60}, {"effect": "blink"}, {"effect": "breathe"}]
)
async def test_the_old_adapters_lamps_go_dark(rig, doing):
    await rig.start(chip(), chip(0x61, "tlc59116f", inverted=True))
    other = rig.host.plug_i2c(3, Adapter("designware", rig.clock.chip_time), PI_5)
    new = other.bus.add_chip("tlc59116", 0x60)
    other.bus.add_chip("tlc59116f", 0x61)
    await rig.on("all", **doing)
    await rig.clock.advance(12)
    ids = rig.unique_ids()

    await move_to(rig, "3")
    assert await rig.sample(2, 0.5) == [[0] * 16 + [1] * 16] * 4
    assert (rig.unique_ids(), rig.state(out(0))) == (ids, "on")
    await rig.on([out(0), MASTER], brightness=255, effect="off")
    assert new.outputs[0] == 1


async def test_the_same_adapter_under_another_number_stays_lit(rig):
    await rig.start()
    await rig.on(out(0))
    rig.host.unplug_i2c(1)
    rig.host.plug_i2c(3, rig.adapter)
    await rig.poll()
    seen = rig.record(0)
    await move_to(rig, "3")
    assert (seen, rig.state(out(0))) == ([1], "on")


async def test_the_same_adapter_stays_lit_as_it_gains_an_identity(rig):
    rig.wire(chip())
    await rig.add(i2c_entry(chip(), identity=None))
    await rig.on(out(0))
    seen = rig.record(0)
    await move_to(rig, "1")
    assert rig.entry.data["identity"] == IDENTITY
    assert (seen, rig.state(out(0))) == ([1], "on")


@pytest.mark.parametrize(
    "change", [{"bus": "/dev/spidev0.1", "chain_length": 2}, {"chain_length": 1}]
)
async def test_the_part_of_a_chain_that_is_left_behind(rig, change):
    board = Board(rig.host, 2)
    fields = {"bus": "/dev/spidev0.0", "chain_length": 2}
    await rig.configure("spi", fields)
    await rig.on("light.tlc59281_2_out3")
    assert any(board.chain.outputs)
    board.add_chain("/dev/spidev0.1", 2)
    flow = await rig.submit(await rig.reconfigure(), fields | change)
    assert flow["reason"] == "reconfigure_successful"
    for _ in range(2):
        await rig.on("light.tlc59281_1_out3")
        await rig.poll()
        assert not any(board.chain.outputs[16:])
        await rig.reload()
