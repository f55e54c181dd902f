"""Adding and reconfiguring a bus."""

import pytest

from homeassistant.config_entries import ConfigEntryState

from ...common import chip, i2c_entry, out
from ...host.i2c import Adapter, Stranger, is_read
from ...host.spi import LAT, Board
from ..forms import error_of, options_of, value_of


@pytest.mark.parametrize("kind", ["bcm2835", "i801", "i2c-stub"])
@pytest.mark.parametrize(
    ("model", "address", "size"),
    [
        ("tlc59108", 0x40, 8),
        ("tlc59108f", 0x4F, 8),
        ("tlc59116", 0x60, 16),
        ("tlc59116f", 0x6A, 16),
    ],
)
async def test_from_the_flow_to_the_outputs(rig, model, address, size):
    rig.bus.add_chip(model, address)
    rig.bus.strangers.append(stranger := Stranger(0x44))
    rig.adapter.kernel_owned.add(0x45)
    flow = await rig.begin("i2c")
    assert options_of(flow, "bus") == {"/dev/i2c-1": "/dev/i2c-1 (bcm2835)"}

    flow = await rig.submit(flow, {"bus": "/dev/i2c-1"})
    assert set(options_of(flow, "addresses")) == {"0x44", f"0x{address:02X}"}
    assert all(is_read(message) for t in rig.adapter.transfers for message in t)

    flow = await rig.submit(flow, {"model": model, "addresses": [f"0x{address:02X}"]})
    assert flow["title"] == "I²C bus 1"
    await rig.on(out(size - 1, address, model))
    assert rig.outputs == [0] * (size - 1) + [1]
    assert len(rig.hass.states.async_all("light")) == size + 1
    assert not stranger.written


async def test_a_model_is_suggested_but_never_an_address(rig):
    rig.wire(chip(), chip(0x61))
    flow = await rig.submit(await rig.begin("i2c"), {"bus": "1"})
    assert (value_of(flow, "model"), value_of(flow, "addresses")) == ("tlc59116", [])

    await rig.submit(flow, {"model": "tlc59116", "addresses": ["0x60"]})
    flow = await rig.begin_subentry("chip")
    assert (value_of(flow, "model"), value_of(flow, "address")) == ("tlc59116", "")


@pytest.mark.parametrize("typed", ["1", " 1 ", "i2c-1", "/dev/i2c-1", "/dev/leds"])
async def test_spellings_of_a_bus(rig, typed):
    rig.host.link("/dev/leds", "/dev/i2c-1")
    rig.wire(chip())
    await rig.set_up_in_the_ui(typed, "tlc59116", ["0x60", "96"])
    assert rig.entry.data["bus"] == "/dev/i2c-1"
    assert len(rig.entry.subentries) == 1


@pytest.mark.parametrize(
    ("typed", "error"),
    [
        ("5", "bus_missing"),
        ("", "not_i2c"),
        ("/dev/i2c\0", "bus_missing"),
        ("/dev/leds", "not_i2c"),
        ("/dev/i2c-2", "not_i2c"),
        ("/dev/i2c-3", "permission_denied"),
        ("/dev/i2c-4", "not_i2c"),
    ],
)
async def test_mistaken_bus(rig, typed, error):
    rig.host.plug("/dev/leds", None)
    rig.host.plug("/dev/i2c-2", None)
    rig.host.plug("/dev/i2c-3", Adapter())
    rig.host.forbidden.add("/dev/i2c-3")
    rig.host.plug("/dev/i2c-4", Adapter()).funcs = 0x00020000
    flow = await rig.submit(await rig.begin("i2c"), {"bus": typed})
    assert error_of(flow) == error
    assert "/dev/leds" not in rig.host.opened
    assert (await rig.submit(flow, {"bus": "1"}))["step_id"] == "chips"


async def test_no_i2c_at_all(rig):
    rig.host.unplug_i2c(1)
    flow = await rig.begin("i2c")
    assert error_of(flow) == "no_i2c_devices"
    assert error_of(await rig.submit(flow, {"bus": "1"})) == "no_i2c_devices"


@pytest.mark.parametrize(
    ("addresses", "error"),
    [
        ([], "no_addresses"),
        (["sixty"], "address_invalid"),
        (["0x40"], "address_out_of_range"),
        (["0x68"], "address_reserved"),
        (["0x60", "0x61"], "no_answer"),
        (["0x62"], "address_busy"),
        (["0x63"], "wrong_device"),
    ],
)
async def test_mistaken_chips(rig, addresses, error):
    rig.wire(chip())
    rig.adapter.kernel_owned.add(0x62)
    rig.bus.strangers.append(Stranger(0x63, 0xC0))
    flow = await rig.submit(await rig.begin("i2c"), {"bus": "1"})
    flow = await rig.submit(flow, {"model": "tlc59116", "addresses": addresses})
    assert error_of(flow) == error
    assert not rig.adapter.writes
    flow = await rig.submit(flow, {"model": "tlc59116", "addresses": ["60"]})
    assert flow["type"] == "create_entry"


@pytest.mark.parametrize("stored", [{}, {"identity": None}, {"bus": "/dev/i2c-9"}])
async def test_a_bus_is_set_up_once(rig, stored):
    rig.wire(chip())
    await rig.add(i2c_entry(chip(), **stored))
    flow = await rig.submit(await rig.begin("i2c"), {"bus": "1"})
    assert flow["reason"] == "already_configured"


@pytest.mark.parametrize("loaded", [True, False])
async def test_moving_to_another_adapter_keeps_every_id(rig, loaded):
    await rig.start()
    await rig.on(out(0))
    ids = rig.unique_ids()
    rig.host.unplug_i2c(1)
    rig.host.plug_i2c(4, rig.adapter, parent="usb1/1-3")
    if not loaded:
        await rig.reload()
        assert rig.entry.state is ConfigEntryState.SETUP_RETRY

    flow = await rig.submit(await rig.reconfigure(), {"bus": "4"})
    assert flow["reason"] == "reconfigure_successful"
    assert (rig.entry.title, rig.unique_ids(), rig.state(out(0))) == (
        "I²C bus 4",
        ids,
        "on",
    )


async def test_options(rig):
    await rig.start()
    options = rig.hass.config_entries.options
    flow = await options.async_init("bus")
    await options.async_configure(flow["flow_id"], {"scan_interval": 60})
    await rig.clock.settle()
    assert rig.entry.options == {"scan_interval": 60, "group_addresses": False}
    rig.adapter.transfers.clear()
    await rig.clock.advance(55)
    assert not rig.adapter.transfers
    await rig.clock.advance(6)
    assert rig.adapter.transfers


@pytest.mark.parametrize(
    ("typed", "wiring", "error"),
    [
        ("0.1", {}, "bus_missing"),
        ("/dev/i2c-1", {}, "not_spi"),
        ("1.0", {}, "not_spi"),
        ("2.0", {}, "permission_denied"),
        ("0.0", {"lat_gpio": str(LAT)}, "line_busy"),
        ("0.0", {"lat_gpio": "99"}, "line_missing"),
        ("0.0", {"lat_gpio": "nonsense:x"}, "line_missing"),
        ("0.0", {"lat_gpio": "5", "blank_gpio": "pinctrl-bcm2711:5"}, "line_twice"),
        ("0.0", {"blank_gpio": "5", "blank_pwm": "0"}, "blank_twice"),
        ("0.0", {"blank_pwm": "1:0"}, "pwm_missing"),
        ("0.0", {"blank_pwm": "0:7"}, "pwm_missing"),
        ("0.0", {"blank_pwm": "first"}, "pwm_missing"),
    ],
)
async def test_mistaken_chain(rig, typed, wiring, error):
    board = Board(rig.host, 1)
    board.gpio.claimed.add(LAT)
    rig.host.plug("/dev/spidev1.0", None)
    rig.host.plug("/dev/spidev2.0", None)
    rig.host.forbidden.add("/dev/spidev2.0")
    flow = await rig.begin("spi")
    assert "/dev/spidev0.0" in options_of(flow, "bus")
    flow = await rig.submit(flow, {"bus": typed, "wiring": wiring})
    assert error_of(flow) == error
    assert not board.frames
    flow = await rig.submit(flow, {"bus": "0.0", "wiring": {"lat_gpio": " "}})
    assert flow["title"] == "SPI chain 0.0"


async def test_gpio_without_permission(rig):
    Board(rig.host, 1)
    rig.host.forbidden.add("/dev/gpiochip0")
    flow = await rig.submit(
        await rig.begin("spi"), {"bus": "0.0", "wiring": {"lat_gpio": "4"}}
    )
    assert error_of(flow) == "permission_denied"


async def test_no_spi_at_all(rig):
    flow = await rig.begin("spi")
    assert error_of(flow) == "no_spi_devices"
    assert error_of(await rig.submit(flow, {"bus": "0.0"})) == "no_spi_devices"


async def test_reconfiguring_a_chain_keeps_its_own_lines(rig):
    board = Board(rig.host, 1, lat_on_gpio=True)
    await rig.configure("spi", {"bus": "0.0", "wiring": {"lat_gpio": "17"}})
    rig.hass.config_entries.async_update_entry(rig.entry, title="Panel")
    await rig.clock.settle()
    wiring = {"lat_gpio": "17", "clock_speed": 500}
    await rig.submit(await rig.reconfigure(), {"bus": "0.0", "wiring": wiring})
    assert (rig.entry.title, rig.entry.data["lat_gpio"]) == (
        "Panel",
        "pinctrl-bcm2711:17",
    )
    assert 500_000 in board.settings.values()
    flow = await rig.submit(await rig.begin("spi"), {"bus": "0.0"})
    assert flow["reason"] == "already_configured"


async def test_simulated_bus(rig):
    flow = await rig.submit(await rig.begin("simulated"), {"count": 15})
    assert error_of(flow) == "too_many_chips"
    await rig.submit(flow, {"model": "tlc59108", "count": 14})
    assert len(rig.hass.states.async_all("light")) == 14 * 9
    assert (await rig.reconfigure())["reason"] == "nothing_to_reconfigure"
    assert not rig.host.opened


async def test_simulated_chain(rig):
    await rig.configure("simulated", {"model": "tlc59281", "count": 64})
    assert len(rig.hass.states.async_all("light")) == 64 * 16 + 1
    await rig.submit(await rig.reconfigure(), {"chain_length": 2})
    assert len(rig.hass.states.async_all("light")) == 2 * 16 + 1
    await rig.submit(await rig.reconfigure(), {"chain_length": 3})
    assert rig.state("light.tlc59281_3_out15") == "off"


async def test_addresses_of_both_families_suggest_no_model(rig):
    rig.wire(chip())
    rig.bus.strangers.append(Stranger(0x40))
    flow = await rig.submit(await rig.begin("i2c"), {"bus": "1"})
    assert value_of(flow, "model") is None


async def test_reconfiguring_offers_the_adapter_under_its_new_number(rig):
    await rig.start()
    await rig.unload()
    rig.host.unplug_i2c(1)
    rig.host.plug_i2c(3, rig.adapter)
    stranger = Adapter("bcm2835", rig.clock.chip_time)
    rig.host.plug_i2c(1, stranger, parent="platform/other.i2c")
    await rig.load()
    flow = await rig.reconfigure()
    await rig.submit(flow, {"bus": value_of(flow, "bus")})
    await rig.on(out(0))
    assert rig.outputs[0] == 1


async def test_simulated_buses_get_different_titles(rig):
    for suffix in ("", " 2", " 3"):
        await rig.configure("simulated", {})
        assert rig.entry.title == f"Simulated I²C bus{suffix}"


@pytest.mark.parametrize("kind", ["ch341"])
async def test_an_adapter_that_cannot_be_scanned_takes_typed_addresses(rig):
    rig.wire(chip())
    flow = await rig.submit(await rig.begin("i2c"), {"bus": "1"})
    assert error_of(flow) == "every_address_answers"
    assert not options_of(flow, "addresses")
    await rig.submit(flow, {"model": "tlc59116", "addresses": ["0x60"]})
    assert rig.state(out(0)) == "off"
    assert error_of(await rig.begin_subentry("chip")) == "every_address_answers"


async def test_a_pwm_channel_that_cannot_be_written(rig):
    Board(rig.host, 1)
    chain = {"bus": "0.0", "wiring": {"blank_pwm": "0:0"}}
    await rig.configure("spi", chain)
    await rig.unload()
    rig.host.read_only = True
    await rig.load()
    assert rig.issues == ["pwm_read_only"]
    flow = await rig.submit(await rig.reconfigure(), chain)
    assert error_of(flow) == "pwm_read_only"
