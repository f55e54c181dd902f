"""When the chips' RESET pin is pulsed, and when it is not."""

import asyncio
from itertools import pairwise
import threading

import pytest

from homeassistant.const import EVENT_HOMEASSISTANT_STOP
from homeassistant.exceptions import HomeAssistantError

from ..common import ADDRESSES, chip, i2c_entry, out
from ..host.i2c import KINDS, Adapter, Stranger
from ..host.spi import RESET, ResetWire
from custom_components.tlc59xxx.diagnostics import async_get_config_entry_diagnostics
from custom_components.tlc59xxx.simulation import SIMULATIONS

THREE = (chip(), chip(0x61), chip(0x62))
FIRSTS = [out(0, address) for address in (0x60, 0x61, 0x62)]
WIRED = {"reset_gpio": "pinctrl-bcm2711:4"}


@pytest.fixture
def wire(rig):
    return ResetWire(rig.host, rig.bus)


async def start(rig, polling=True, **options):
    rig.wire(*THREE)
    entry = i2c_entry(*THREE, options=WIRED | options, pref_disable_polling=not polling)
    await rig.add(entry)
    await rig.on(FIRSTS, brightness=99)
    return rig.outputs


async def hang(rig):
    """Hold SDA low, and let a call find that out."""
    rig.bus.chips[0x61].holds_sda = True
    with pytest.raises(HomeAssistantError):
        await rig.on([out(1, address) for address in rig.bus.chips])


async def diagnostics(rig):
    return await async_get_config_entry_diagnostics(rig.hass, rig.entry)


async def pulse_times(rig, wire, seconds):
    times = []
    for second in range(1, seconds + 1):
        await rig.clock.advance(1)
        times += [second] * (wire.pulses - len(times))
    return times


@pytest.mark.parametrize("kind", KINDS)
async def test_a_bus_hung_for_15_s_is_reset_and_restored(rig, wire):
    lit = await start(rig)
    await hang(rig)
    await rig.clock.advance(14.9)
    assert (wire.pulses, rig.state(out(0))) == (0, "unavailable")
    await rig.clock.advance(0.2)
    assert (wire.pulses, wire.level, rig.outputs) == (1, 1, lit)
    assert [rig.state(light) for light in FIRSTS] == ["on"] * 3

    await rig.clock.advance(100)
    found = await diagnostics(rig)
    assert (wire.pulses, found["bus"]["reset_pulses"]) == (1, 1)
    assert [chip["resets"] for chip in found["chips"].values()] == [0, 0, 0]


@pytest.mark.parametrize("polling", [True, False])
async def test_a_poll_finds_the_hang(rig, wire, polling):
    lit = await start(rig, polling)
    await rig.clock.advance(20)
    rig.chip.holds_sda = True
    (time,) = await pulse_times(rig, wire, 30)
    assert 15 < time <= 21
    assert rig.outputs == lit


@pytest.mark.parametrize("options", [{"polling": False}, {"scan_interval": 3600}])
async def test_the_pulse_does_not_wait_for_routine_polls(rig, wire, options):
    lit = await start(rig, **options)
    rig.bus.chips[0x61].holds_sda = True
    with pytest.raises(HomeAssistantError):
        await rig.on(out(1))
    await rig.clock.advance(21)
    assert (wire.pulses, rig.outputs) == (1, lit)


@pytest.mark.parametrize("polling", [True, False])
async def test_a_bus_that_is_hung_at_set_up(rig, wire, polling):
    lit = await start(rig, polling)
    await rig.unload()
    rig.chip.holds_sda = True
    await rig.load()
    assert await pulse_times(rig, wire, 20) == [15]
    assert (rig.outputs, rig.state(out(0)), rig.issues) == (lit, "on", [])


async def test_the_pulse_is_no_power_cut(rig, wire):
    await rig.start(chip(power_on="on"), options=WIRED)
    await rig.off("all")
    await rig.unload()
    rig.chip.holds_sda = True
    await rig.load()
    await rig.clock.advance(20)
    assert (wire.pulses, rig.state(out(0)), any(rig.outputs)) == (1, "off", False)


async def test_a_transfer_that_never_returns(rig, wire):
    lit = await start(rig)
    rig.adapter.free.clear()
    call = asyncio.create_task(rig.on(out(1)))
    await rig.clock.advance(17)
    assert (call.exception().translation_key, wire.pulses) == ("bus_hung", 0)
    await rig.clock.advance(2)
    assert wire.pulses == 1
    rig.adapter.free.set()
    await rig.poll()
    assert (rig.outputs, rig.state(out(0))) == (lit, "on")


@pytest.mark.parametrize("chips", [3, 14])
async def test_a_controller_whose_timeouts_take_a_second(rig, wire, chips):
    def time_out():
        if rig.chip.holds_sda:
            loop, over = rig.hass.loop, threading.Event()
            loop.call_soon_threadsafe(loop.call_later, 1, over.set)
            over.wait()

    await rig.start(*map(chip, ADDRESSES[:chips]), options=WIRED)
    await rig.on(out(0))
    rig.adapter.observers.append(time_out)
    rig.chip.holds_sda = True
    await rig.clock.advance(20)
    early = wire.pulses
    await rig.clock.advance(12)
    found = (early, wire.pulses, rig.outputs[0], rig.state(out(0)))
    rig.chip.holds_sda = False
    await rig.poll()
    assert found == (0, 1, 1, "on")


@pytest.mark.parametrize("kind", ["cp2112", "ft260"])
async def test_a_bridge_that_cannot_tell_absent_from_hung_pulses_once(rig, wire):
    lit = await start(rig)
    for hardware in rig.bus.chips.values():
        hardware.plugged = False
    await rig.clock.advance(200)
    assert wire.pulses == 1

    for hardware in rig.bus.chips.values():
        hardware.plugged = True
    await rig.poll()
    await hang(rig)
    await rig.clock.advance(16)
    assert (wire.pulses, rig.outputs) == (2, lit)


@pytest.mark.parametrize("kind", ["cp2112", "bcm2835"])
async def test_a_pulse_does_not_hide_that_a_chip_had_no_power(rig, wire, kind):
    await rig.start(chip(power_on="off"), options=WIRED)
    await rig.on(out(0))
    await rig.unload()
    rig.chip.power_cycle()
    rig.chip.plugged = False
    await rig.load()
    if kind == "bcm2835":
        await rig.call("tlc59xxx.reset_bus")
    await rig.clock.advance(30)
    rig.chip.plugged = True
    await rig.poll()
    assert (wire.pulses, rig.outputs[0], rig.state(out(0))) == (1, 0, "off")


@pytest.mark.parametrize("reason", ["line_missing", "line_busy", "permission_denied"])
async def test_a_line_that_cannot_be_had_is_known_at_set_up(rig, wire, reason):
    if reason == "line_missing":
        wire.gpio.label = "pinctrl-rp1"  # a backup from another board
    elif reason == "line_busy":
        wire.gpio.claimed.add(RESET)
    else:
        rig.host.forbidden.add("/dev/gpiochip0")
    await start(rig)
    assert (await diagnostics(rig))["bus"]["reset_line_error"].endswith(reason)
    assert rig.issues == ["reset_line_unusable"]

    wire.gpio.label = "pinctrl-bcm2711"
    wire.gpio.claimed.clear()
    rig.host.forbidden.clear()
    await rig.poll()
    assert (await diagnostics(rig))["bus"]["reset_line_error"] is None
    assert (wire.pulses, rig.issues) == (0, [])


async def test_pulses_that_do_not_help_get_rarer(rig, wire):
    lit = await start(rig)
    rig.adapter.busy = 10**9  # some other device holds the bus
    times = await pulse_times(rig, wire, 500)
    assert [after - before for before, after in pairwise(times)] == [30, 60, 120, 240]

    rig.adapter.busy = 0
    await rig.poll()
    assert (rig.outputs, rig.issues) == (lit, [])
    wire.pulses = 0
    await hang(rig)
    assert await pulse_times(rig, wire, 20) == [15]


async def test_a_chip_that_hangs_again_once_lit_is_not_pulsed_every_15_s(rig, wire):
    await start(rig)
    for _ in range(300):
        rig.chip.holds_sda = True
        await rig.clock.advance(1)
    assert wire.pulses == 4


async def test_a_chip_that_a_kernel_driver_owns_hides_no_hang(rig, wire):
    rig.adapter.kernel_owned.add(0x62)
    await rig.start(*THREE, options=WIRED)
    rig.chip.holds_sda = True
    await rig.clock.advance(22)
    assert (wire.pulses, rig.state(out(0))) == (1, "off")


async def test_short_hangs_do_not_add_up(rig, wire):
    await start(rig)
    for _ in range(4):
        await hang(rig)
        await rig.clock.advance(9)
        rig.bus.chips[0x61].holds_sda = False
        await rig.poll()
    assert not wire.pulses


@pytest.mark.slow
@pytest.mark.parametrize("kind", KINDS)
async def test_nothing_else_pulls_it_low(rig, wire):
    await rig.start(*THREE)
    await rig.set_options(reset_gpio="GPIO4")
    await rig.reload()
    rig.bus.chips[0x61].plugged = False
    await rig.clock.advance(70)
    await rig.reload()
    await rig.clock.advance(30)
    rig.host.unplug_i2c(1)
    await rig.clock.advance(30)
    rig.host.plug_i2c(1, rig.adapter)
    await rig.poll()
    rig.hass.bus.async_fire(EVENT_HOMEASSISTANT_STOP)
    await rig.clock.settle()
    await rig.reload()
    await rig.hass.config_entries.async_remove(rig.entry.entry_id)
    assert (wire.pulses, wire.level) == (0, 1)


async def test_no_pulse_follows_an_unload(rig, wire):
    await start(rig)
    await hang(rig)
    await rig.unload()
    await rig.clock.advance(60)
    assert not wire.pulses


async def test_without_the_option_the_bus_stays_hung(rig, wire):
    await rig.start(*THREE)
    await hang(rig)
    await rig.clock.advance(70)
    assert (wire.pulses, rig.issues) == (0, ["chip_silent"] * 3)


@pytest.mark.parametrize("hung", [False, True])
async def test_reset_bus_uses_the_line(rig, wire, hung):
    lit = await start(rig)
    rig.bus.strangers.append(stranger := Stranger(0x6B))
    if hung:
        await hang(rig)
    await rig.call("tlc59xxx.reset_bus")
    assert (wire.pulses, rig.outputs, rig.state(out(0))) == (1, lit, "on")
    await rig.clock.advance(30)
    assert (wire.pulses, stranger.written) == (1, [])
    assert (await diagnostics(rig))["bus"]["reset_pulses"] == 1


@pytest.mark.parametrize("cause", ["action", "hang"])
async def test_a_pulse_restores_every_bus_on_the_line(rig, wire, cause):
    lit = await start(rig)
    first = rig.entry
    other = rig.host.plug_mux_channel(2, Adapter("bcm2835", rig.clock.chip_time), 1)
    wire.buses.append(other.bus)
    hardware = other.bus.add_chip("tlc59108", 0x40)
    await rig.set_up_in_the_ui("2", "tlc59108", ["0x40"])
    await rig.set_options(reset_gpio="4", scan_interval=600)
    await rig.on(out(0, 0x40, "tlc59108"))
    if cause == "action":
        await rig.call("tlc59xxx.reset_bus", config_entry_id=first.entry_id)
    else:
        await hang(rig)
    await rig.clock.advance(15.1)
    assert (wire.pulses, rig.outputs, hardware.outputs[0]) == (1, lit, 1)
    found = await diagnostics(rig)
    assert found["bus"]["reset_pulses"] == 1
    assert [chip["resets"] for chip in found["chips"].values()] == [0]


async def test_a_line_that_cannot_be_had(rig, wire, caplog):
    lit = await start(rig)
    wire.gpio.claimed.add(RESET)
    with pytest.raises(HomeAssistantError, match="uses the pin pinctrl-bcm2711:4"):
        await rig.call("tlc59xxx.reset_bus")
    await hang(rig)
    await rig.clock.advance(20)
    assert "uses the pin pinctrl-bcm2711:4" in caplog.text
    assert (await diagnostics(rig))["bus"]["reset_pulses"] == 0

    wire.gpio.claimed.clear()
    await rig.clock.advance(30)
    assert (wire.pulses, rig.outputs) == (1, lit)


async def test_a_simulated_bus_has_its_own_line(rig, wire):
    await rig.configure("simulated", {})
    await rig.set_options(reset_gpio="4")
    await rig.on(out(0))
    bus = rig.hass.data[SIMULATIONS][rig.entry.entry_id]
    bus.chips[0x60].holds_sda = True
    await rig.clock.advance(21)
    assert (bus.reset_pulses, bus.chips[0x60].outputs[0]) == (1, 1)
    await rig.call("tlc59xxx.reset_bus")
    assert (bus.reset_pulses, bus.chips[0x60].outputs[0], wire.pulses) == (2, 1, 0)
