"""Setting up says what is wrong, and what to do next."""

import pytest

from ...common import chip, out
from ...host.i2c import KINDS, Adapter, Ina219, Stranger, is_read
from ...project import texts_of_flow
from ..forms import error_of, options_of, unchanged, value_of

PI_4 = {20: "fef04500.i2c", 21: "fef09500.i2c"}
PI_5 = {10: "Synopsys DesignWare I2C adapter", 13: "107d508200.i2c"}
HOSTS = [
    ({}, False, "no_i2c_devices", "twice"),
    (PI_4, False, "no_i2c_devices", "twice"),
    (PI_4 | {1: "bcm2835 (i2c@7e804000)"}, False, "i2c_dev_missing", "twice"),
    (PI_4, True, "header_bus_off", "once"),
    (PI_5, True, "header_bus_off", "once"),
    ({2: "bcm2835 (i2c@7e805000)"}, True, "header_bus_off", "once"),
    ({0: "i915 gmbus dpb"}, True, "header_bus_off", "USB adapter"),
]


def pca(address=0x40):
    return chip(address, "pca9685")


def words_of(flow):
    text = texts_of_flow(flow)["error"][error_of(flow)]
    return text.format(**flow["description_placeholders"])


def links_to_its_help(flow):
    text = texts_of_flow(flow)["step"][flow["step_id"]]["description"]
    return "troubleshooting.md#" in text.format(**flow["description_placeholders"])


async def scan(rig):
    return await rig.submit(await rig.begin("i2c"), {"bus": "1"})


@pytest.mark.parametrize("where", ["add bus", "reconfigure", "add chip"])
@pytest.mark.parametrize(("buses", "has_i2c_dev", "error", "advice"), HOSTS)
async def test_a_host_without_the_bus(rig, where, buses, has_i2c_dev, error, advice):
    rig.host.unplug_i2c(1)
    for number, name in buses.items():
        rig.host.register_i2c(number, name, f"platform/{number}.i2c")
        if has_i2c_dev:
            rig.host.plug(f"/dev/i2c-{number}", Adapter())
    if where == "add bus":
        flow = await rig.begin("i2c")
    else:
        await rig.start()
        is_bus = where == "reconfigure"
        flow = await (rig.reconfigure() if is_bus else rig.begin_subentry("chip"))
    assert (error_of(flow), links_to_its_help(flow)) == (error, True)
    assert advice in words_of(flow)

    model = {"model": "pca9685"} if where == "add chip" else {}
    assert error_of(await rig.submit(flow, model)) == error
    rig.host.plug_i2c(1, rig.adapter)
    rig.wire(pca())
    assert not (await rig.submit(flow, model))["errors"]


async def test_a_usb_adapter_serves_while_the_header_is_off(rig):
    rig.host.unplug_i2c(1)
    rig.host.plug_i2c(20, Adapter(), "platform/hdmi", PI_4[20])
    rig.host.plug_i2c(22, Adapter("tiny-usb"), "usb1/1-3")
    assert not (await rig.begin("i2c"))["errors"]


@pytest.mark.parametrize("kind", KINDS)
async def test_nothing_answers_until_the_chip_is_wired(rig):
    flow = await scan(rig)
    assert (error_of(flow), links_to_its_help(flow)) == ("nothing_answers", True)
    assert "SDA to pin 3, SCL to pin 5" in words_of(flow)
    empty = {"model": "tlc59108", "addresses": []}
    assert error_of(await rig.submit(flow, empty)) == "nothing_answers"

    rig.wire(pca())
    flow = await rig.submit(flow, empty)
    assert (flow["errors"], value_of(flow, "model")) == (None, "pca9685")
    assert list(options_of(flow, "addresses")) == ["0x40"]
    assert all(is_read(message) for t in rig.adapter.transfers for message in t)
    await rig.submit(flow, unchanged(flow) | {"addresses": ["0x40"]})
    await rig.on(out(0, 0x40, "pca9685"))
    assert rig.outputs[0] == 1


@pytest.mark.parametrize("line", ["SDA", "SCL"])
@pytest.mark.parametrize("kind", ["bcm2835", "designware", "i801"])
async def test_a_line_is_held_low(rig, line):
    rig.wire(pca())
    rig.bus.held_low = line
    flow = await scan(rig)
    assert (error_of(flow), links_to_its_help(flow)) == ("line_held_low", True)
    assert not options_of(flow, "addresses")
    for addresses in ([], ["0x40"]):
        flow = await rig.submit(flow, {"model": "pca9685", "addresses": addresses})
        assert error_of(flow) == "line_held_low"
    rig.bus.held_low = None
    flow = await rig.submit(flow, {"model": "pca9685", "addresses": []})
    assert (flow["errors"], list(options_of(flow, "addresses"))) == (None, ["0x40"])


async def test_the_adapter_is_unplugged_before_the_next_scan(rig):
    flow = await scan(rig)
    rig.host.unplug_i2c(1)
    flow = await rig.submit(flow, {"model": "pca9685", "addresses": []})
    assert error_of(flow) == "bus_missing"


async def test_adding_a_chip_scans_again(rig):
    await rig.start(chip(0x41, "tlc59108"))
    flow = await rig.begin_subentry("chip")
    assert (error_of(flow), links_to_its_help(flow)) == ("nothing_answers", True)
    rig.bus.held_low = "SCL"
    flow = await rig.submit(flow, {"model": "tlc59108"})
    assert error_of(flow) == "line_held_low"
    rig.bus.held_low = None
    rig.wire(pca())
    flow = await rig.submit(flow, {"model": "tlc59108"})
    assert (flow["errors"], value_of(flow, "model")) == (None, "pca9685")
    await rig.submit(flow, unchanged(flow) | {"address": "0x40"})
    assert rig.state(out(0, 0x40, "pca9685")) == "off"


@pytest.mark.parametrize(
    ("model", "address", "neighbour"),
    [
        ("pca9685", 0x40, None),
        ("pca9685", 0x40, 0x48),
        ("pca9685", 0x60, 0x68),
        ("tlc59108", 0x40, None),
        ("tlc59116", 0x60, None),
    ],
)
async def test_a_fresh_chip_is_offered_as_what_it_is(rig, model, address, neighbour):
    rig.wire(chip(address, model))
    rig.bus.strangers.append(Stranger(neighbour))
    assert value_of(await scan(rig), "model") == model
    assert all(is_read(message) for t in rig.adapter.transfers for message in t)


@pytest.mark.parametrize(
    ("wired", "picked", "address", "named"),
    [
        ("pca9685", "tlc59108", 0x40, "0x40 (PCA9685)"),
        ("pca9685", "tlc59116f", 0x60, "0x60 (PCA9685)"),
        ("tlc59108f", "pca9685", 0x40, "0x40 (TLC59108 / TLC59108F)"),
        ("tlc59116", "pca9685", 0x60, "0x60 (TLC59116 / TLC59116F)"),
    ],
)
async def test_another_of_our_models_is_named(rig, wired, picked, address, named):
    rig.wire(chip(address, wired))
    data = {"model": picked, "addresses": [hex(address)]}
    assert named in words_of(await rig.submit(await scan(rig), data))
    assert not rig.adapter.writes


async def test_a_foreign_device_is_logged_with_what_was_read(rig, caplog):
    rig.bus.strangers.append(Ina219(0x40))
    data = {"model": "pca9685", "addresses": ["0x40"]}
    assert "at 0x40 is not" in words_of(await rig.submit(await scan(rig), data))
    assert "no_mode1_echo passed (39), all_led_reads_zero passed (00)" in caplog.text
    assert "pre_scale_range failed (00)" in caplog.text
    assert not rig.adapter.writes


async def test_a_noisy_wire_refuses_no_chip(rig):
    addresses = range(0x50, 0x60)
    rig.wire(*map(pca, addresses))
    rig.bus.flip_rate = 1 / 25
    await rig.set_up_in_the_ui("1", "pca9685", [hex(a) for a in addresses])
    assert len(rig.entry.subentries) == len(addresses)


async def test_a_board_above_the_scanned_addresses_can_be_typed(rig):
    rig.wire(pca(0x7F))
    await rig.set_up_in_the_ui("1", "pca9685", ["0x7F"])
    await rig.on(out(0, 0x7F, "pca9685"))
    assert rig.outputs[0] == 1


async def test_a_full_bus_is_no_broken_adapter(rig):
    addresses = [address for address in range(0x40, 0x78) if address != 0x70]
    rig.wire(*map(pca, addresses))
    flow = await scan(rig)
    assert (flow["errors"], value_of(flow, "model")) == (None, "pca9685")
    # A scan takes 0x48 and 0x68 for the All Calls of other chips, so they are typed.
    picked = [*options_of(flow, "addresses"), "0x48", "0x68"]
    await rig.submit(flow, unchanged(flow) | {"addresses": picked})
    assert len(rig.entry.subentries) == 55
