"""A wire that loses transfers and flips bits, and chips with faults of their own."""

from contextlib import suppress
from itertools import pairwise

import pytest

from homeassistant.core import Context
from homeassistant.exceptions import HomeAssistantError, Unauthorized
from homeassistant.helpers import issue_registry as ir

from ..common import MASTER, chip, group, i2c_entry, out, wires
from ..host.i2c import KINDS, Stranger, wire_bytes
from custom_components.tlc59xxx.diagnostics import async_get_config_entry_diagnostics
from custom_components.tlc59xxx.driver.models import ALL_I2C_FAMILIES, PCA9685

PRE_SCALE = 0xFE
every_model = pytest.mark.parametrize("model", ALL_I2C_FAMILIES)


async def start_lit(rig, model):
    """Set up a chip with OUT0 fully on and OUT1 dimmed; return OUT0's light."""
    address = ALL_I2C_FAMILIES[model].addresses[0]
    await rig.start(chip(address, model))
    await rig.scene({out(0, address, model): 255, out(1, address, model): 99})
    return out(0, address, model)


def record_states(rig, entity_id):
    """Return a list that gets each state that an entity changes to."""
    states = []

    def note(event):
        if event.data["entity_id"] == entity_id:
            states.append(event.data["new_state"].state)

    rig.hass.bus.async_listen("state_changed", note)
    return states


async def diagnose(rig):
    """Return the diagnostics of the bus, and of its first chip."""
    found = await async_get_config_entry_diagnostics(rig.hass, rig.entry)
    return found["bus"], next(iter(found["chips"].values()))


def placeholders(rig):
    (issue,) = ir.async_get(rig.hass).issues.values()
    return issue.translation_placeholders


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("model", ["tlc59116", "pca9685"])
async def test_a_short_disturbance_goes_unseen(rig, model):
    lights = [out(0, address, model) for address in (0x60, 0x61)]
    await rig.start(chip(0x60, model), chip(0x61, model))
    states = record_states(rig, lights[0])
    for seconds in (0.005, 0.03):
        await rig.on(lights, effect="candle")
        rig.bus.disturb(seconds)
        await rig.clock.advance(0.2)
        rig.bus.disturb(seconds)
        await rig.call("homeassistant.update_entity", lights[0])
        rig.bus.disturb(seconds)
        await rig.off(lights)
        assert not any(rig.outputs)
    await rig.poll()
    assert not any(rig.outputs)
    assert "unavailable" not in states


@every_model
async def test_a_disturbance_at_set_up_goes_unseen(rig, model):
    rig.bus.disturb(0.03)
    assert rig.state(await start_lit(rig, model)) == "on"


@every_model
@pytest.mark.parametrize("line", ["SDA", "SCL"])
async def test_a_line_that_is_low_for_a_moment_goes_unseen(rig, model, line):
    light = await start_lit(rig, model)
    states, seen = record_states(rig, light), rig.record()
    released = rig.bus.now() + 0.03
    rig.bus.held_low = line
    transfer = rig.bus.transfer

    def transfer_after_release(messages):
        if rig.bus.now() > released:
            rig.bus.held_low = None
        return transfer(messages)

    rig.bus.transfer = transfer_after_release
    await rig.call("homeassistant.update_entity", light)
    assert (rig.bus.held_low, states, len(seen)) == (None, [], 1)


@every_model
@pytest.mark.parametrize(("seconds", "back_after"), [(0.1, 0.11), (0.7, 0.71)])
async def test_a_long_disturbance_costs_little_more(rig, model, seconds, back_after):
    light = await start_lit(rig, model)
    rig.bus.disturb(seconds)
    with pytest.raises(HomeAssistantError):
        await rig.off(light)
    assert rig.state(light) == "unavailable"
    await rig.clock.advance(back_after)
    assert (rig.state(light), rig.outputs[0]) == ("off", 0)


async def test_a_lost_chip_is_polled_ever_later_and_without_pauses(rig):
    await rig.start(chip(), options={"scan_interval": 60})
    rig.chip.plugged = False
    with pytest.raises(HomeAssistantError):
        await rig.on(out(0))
    await rig.clock.advance(0.1)
    times, paused = [rig.clock.now], rig.bus.now() - rig.clock.now
    rig.adapter.observers.append(lambda: times.append(rig.clock.now))
    await rig.clock.advance(20)
    delays = [later - earlier for earlier, later in pairwise(times)]
    assert delays == pytest.approx([0.2, 0.4, 0.8, 1.6, 3.2, 5, 5])
    assert rig.bus.now() - rig.clock.now == pytest.approx(paused)


@pytest.mark.parametrize("kind", ["bcm2835", "designware", "piix4"])
async def test_chips_that_fail_together_share_one_wait(rig):
    await rig.start(*(chip(address, "pca9685") for address in range(0x40, 0x48)))
    rig.bus.disturb(10)
    before = rig.bus.now()
    with pytest.raises(HomeAssistantError):
        await rig.on("all")
    assert rig.bus.now() - before == pytest.approx(0.05)


async def test_a_disturbance_hides_no_device_at_the_reset_address(rig):
    await rig.start()
    rig.bus.strangers.append(stranger := Stranger(0x6B))
    rig.bus.disturb(0.03)
    with pytest.raises(HomeAssistantError):
        await rig.call("tlc59xxx.reset_bus", config_entry_id="bus")
    assert not stranger.written


@pytest.mark.parametrize("kind", ["bcm2835", "piix4"])
@every_model
async def test_flipped_bits_move_no_output_and_are_told(rig, model, caplog):
    light = await start_lit(rig, model)
    states = record_states(rig, light)
    rig.adapter.transfers.clear()
    rig.bus.flip_rate = 1 / 25
    await rig.clock.advance(300 * 5)
    assert (states, rig.adapter.writes) == ([], [])
    assert "unavailable" not in caplog.text
    bus, own = await diagnose(rig)
    assert bus["wrong_readings"] / bus["readings"] == pytest.approx(0.04, abs=0.025)
    assert (own["resets"], own["unreliable_bits"]) == (0, {})
    assert rig.issues == ["wire_unreliable"]


@every_model
async def test_flipped_bits_change_no_light_over_a_restart(rig, model):
    light = await start_lit(rig, model)
    seen = rig.record()
    rig.bus.flip_rate = 0.2
    for _ in range(5):
        await rig.unload()
        await rig.load()
        assert rig.state(light) == "on"
    assert len(seen) == 1


@pytest.mark.parametrize("polling_off", [False, True])
async def test_a_bad_rate_is_an_issue_that_clears(rig, polling_off):
    rig.wire(chip())
    await rig.add(i2c_entry(chip(), pref_disable_polling=polling_off))
    rig.bus.failure_rate = 0.08
    for step in range(600):
        with suppress(HomeAssistantError):  # now and then, all three tries fail
            await rig.on(out(0), brightness=100 + step % 2 * 50)
        await rig.clock.advance(1)
    assert rig.issues == ["wire_unreliable"]
    rates = placeholders(rig)
    assert (int(rates["failed"]), rates["wrong"]) == (pytest.approx(8, abs=2), "0")
    bus, own = await diagnose(rig)
    assert bus["failed_transfers"] / bus["transfers"] == pytest.approx(0.08, abs=0.02)
    assert own["transfers"] == bus["transfers"]

    rig.bus.failure_rate = 0
    await rig.clock.advance(17 * 60)
    assert rig.issues == []


async def test_outages_and_a_few_errors_are_no_bad_rate(rig):
    await rig.start()
    for _ in range(4):
        rig.chip.plugged = False
        await rig.clock.advance(30)
        rig.chip.plugged = True
        await rig.poll()
        rig.bus.disturb(0.005)
        await rig.call("light.toggle", out(0))
    await rig.clock.advance(70)
    assert rig.issues == []


async def test_a_pre_scale_that_reads_wrong_is_mended_once(rig):
    rig.bus.add_chip("pca9685", 0x40).misreads[PRE_SCALE] = (0xFF, 0x1E)
    light = await start_lit(rig, "pca9685")
    seen = rig.record(0)
    await rig.clock.advance(30)
    rig.chip.registers[0x45] ^= 0x01
    await rig.poll()
    rig.chip.plugged = False
    await rig.poll()
    rig.chip.plugged = True
    await rig.poll()
    assert (seen, rig.state(light)) == ([1], "on")
    assert (await diagnose(rig))[1]["unreliable_bits"] == {"0xFE": "0x18"}

    rig.chip.power_cycle()
    await rig.clock.advance(30)
    assert (seen, rig.chip.frequency) == ([1, 0, 1], pytest.approx(870, abs=5))


@pytest.mark.parametrize(
    ("model", "register", "bit"),
    [
        *((model, 0x00, 0x10) for model in ALL_I2C_FAMILIES),
        *((model, 0x01, 0x08) for model in ALL_I2C_FAMILIES),
        ("pca9685", 0x00, 0x80),
        ("pca9685", 0x06, 0x01),
        ("pca9685", PRE_SCALE, 0x10),
        ("tlc59116", 0x13, 0x01),
    ],
)
async def test_no_bit_that_reads_wrong_is_mended_twice(rig, model, register, bit):
    light = await start_lit(rig, model)
    right = rig.outputs
    rig.chip.misreads[register] = (bit, bit)
    await rig.poll()
    rig.adapter.transfers.clear()
    await rig.clock.advance(30)
    assert (rig.adapter.writes, rig.outputs, rig.state(light)) == ([], right, "on")
    noted = (await diagnose(rig))[1]["unreliable_bits"]
    assert noted == {f"0x{register:02X}": f"0x{bit:02X}"}


async def test_a_pre_scale_that_takes_no_write_is_left(rig):
    rig.bus.add_chip("pca9685", 0x40).stuck_registers.add(PRE_SCALE)
    await start_lit(rig, "pca9685")
    seen = rig.record(0)
    await rig.clock.advance(30)
    assert seen == [1]


@every_model
async def test_a_chip_that_is_reset_by_its_mending_is_mended_again(rig, model):
    await start_lit(rig, model)
    right = rig.outputs
    rig.chip.power_cycle()
    rig.adapter.observers.append(lambda: rig.outputs[0] and rig.chip.power_cycle())
    await rig.poll()
    rig.adapter.observers.clear()
    await rig.poll()
    assert (rig.outputs, (await diagnose(rig))[1]["unreliable_bits"]) == (right, {})


@pytest.mark.parametrize("at_set_up", [False, True])
async def test_an_external_clock_is_told_until_the_power_is_cut(rig, at_set_up, caplog):
    light = await start_lit(rig, "pca9685")
    rig.chip.set_extclk()
    await (rig.reload() if at_set_up else rig.poll())
    assert (rig.state(light), rig.issues) == ("unavailable", ["chip_external_clock"])
    await rig.clock.advance(70)
    assert rig.issues == ["chip_external_clock"]
    assert caplog.text.count("Cut the chip's power") == 1

    rig.chip.power_cycle()
    await rig.poll()
    await rig.on(light)
    assert (rig.state(light), rig.outputs[0], rig.issues) == ("on", 1, [])


async def test_frames_do_not_starve_the_polls_of_a_large_slow_bus(rig):
    addresses = PCA9685.chip_addresses[:32]
    members = [key for a in addresses for key in wires(0, 15, address=a)]
    chips = (chip(a, "pca9685", connected_outputs=[0, 15]) for a in addresses)
    await rig.start(*chips, group("All", members))
    await rig.on("light.all", effect="fire")
    last, reads = rig.bus.chips[addresses[-1]], []

    def take_wire_time():
        transfer = rig.adapter.transfers[-1]
        if transfer == [(last.address, b"\xfe"), (last.address, 1)]:
            reads.append(rig.clock.now)
        # At 100 kHz. A frame takes as long as if all 16 outputs of each chip moved.
        is_frame = len(transfer) > 2
        count = 64 * len(addresses) if is_frame else wire_bytes(transfer)
        rig.clock.hold_thread(count * 9 / 100_000)

    rig.adapter.observers.append(take_wire_time)
    await rig.clock.advance(22)
    periods = [later - earlier for earlier, later in pairwise(reads)]
    last.power_cycle()
    await rig.clock.advance(5.5)
    rig.adapter.observers.clear()
    await rig.clock.advance(0.2)
    assert len(periods) >= 3
    assert max(periods) < 5.4
    assert last.outputs[0]


async def test_a_board_at_an_address_that_i2c_reserves(rig):
    rig.bus.add_chip("pca9685", 0x7F)
    await rig.set_up_in_the_ui("1", "pca9685", ["0x7F"])
    await rig.on(out(0, 0x7F, "pca9685"))
    assert rig.outputs[0] == 1


@pytest.mark.parametrize("target", [out(0), "light.row", MASTER, "all"])
async def test_an_off_during_an_outage_is_kept(rig, target):
    await rig.start(chip(), group("Row", wires(0, 1)))
    await rig.on(out(0), effect="fire")
    rig.bus.disturb(0.3)
    await rig.clock.advance(0.1)
    assert rig.state(out(0)) == "unavailable"
    await rig.off(target)
    await rig.clock.advance(2)
    assert (rig.state(out(0)), rig.outputs[0]) == ("off", 0)


async def test_such_an_off_needs_the_right_to_control(rig, hass_read_only_user):
    await rig.start()
    await rig.on(out(0))
    rig.chip.plugged = False
    await rig.poll()
    with suppress(Unauthorized):
        await rig.off(out(0), context=Context(user_id=hass_read_only_user.id))
    rig.chip.plugged = True
    await rig.poll()
    assert (rig.state(out(0)), rig.outputs[0]) == ("on", 1)
