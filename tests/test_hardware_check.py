"""The action and the button `check_hardware`."""

import asyncio
import re
import time

import pytest

from homeassistant.components.persistent_notification import (
    _async_get_or_create_notifications,
)
from homeassistant.core import Context
from homeassistant.exceptions import (
    HomeAssistantError,
    ServiceValidationError,
    Unauthorized,
)

from .common import IDENTITY, chip, i2c_entry, out, rgb
from .host.i2c import KINDS, Adapter, Ina219, Stranger, wire_bytes
from .project import TEXTS
from .supply.bench import link, start_chain
from custom_components.tlc59xxx.hardware_check.verdict import Problem, Step

BUTTON = "button.i2c_bus_1_check_hardware"
PCA = chip(0x41, "pca9685")
MIXED = (
    chip(0x40, "tlc59108"),
    PCA,
    chip(0x42, "tlc59108f"),
    chip(0x60),
    chip(0x61, "tlc59116f"),
)


async def check(rig, **data):
    return await rig.call("tlc59xxx.check_hardware", response=True, **data)


def problems(result):
    return {c["address"]: c["problem"] for c in result["chips"] if not c["passed"]}


def steps(result):
    return re.findall(r"^- \*\*(.*?)\.\*\*", result["report"], re.MULTILINE)


def notifications(rig):
    return list(_async_get_or_create_notifications(rig.hass).values())


def slow_down(rig, hertz, overhead=0.0):
    """Make each transfer take its time, for the event loop's clock too."""

    def take_time():
        rig.clock.now += overhead + 9 * wire_bytes(rig.adapter.transfers[-1]) / hertz
        # As during a real transfer. Else, on a busy machine, the clock runs on by whole
        # frames while the event loop waits for the processor.
        rig.clock.let_loop_run()

    rig.adapter.observers.append(take_time)
    return take_time


def after_transfers(rig, count, happen):
    """Have something happen once, in the middle of the check."""
    due = len(rig.adapter.transfers) + count
    rig.adapter.observers.append(lambda: len(rig.adapter.transfers) == due and happen())


@pytest.mark.parametrize("kind", [*KINDS, "ch341"])
async def test_every_model_passes_on_every_adapter_by_reads_alone(rig):
    rig.bus.strangers.append(stranger := Stranger(0x50))
    await rig.start(*MIXED)
    for lamp in (out(1), out(2, 0x41, "pca9685"), out(3, 0x40, "tlc59108")):
        await rig.on(lamp, brightness=128)
    seen = rig.record()
    rig.adapter.transfers.clear()

    result = await check(rig)

    assert result["passed"], result["report"]
    assert len(seen) == 1
    assert not rig.adapter.writes
    assert not stranger.written
    assert {a for t in rig.adapter.transfers for a, _ in t} == set(rig.bus.chips)
    assert sum(c["reads"] for c in result["chips"]) >= 600
    assert all(c["reads_back"] and c["identity"] for c in result["chips"])
    assert f"Adapter: {rig.adapter.name}" in result["report"]
    assert "✓ group_addresses `E2 E4 E8 E0`" in result["report"]
    assert not notifications(rig)


@pytest.mark.parametrize(
    ("kind", "frames"),
    [
        ("bcm2835", "all chips in one transfer"),
        ("designware", "one transfer for each chip"),
        ("i801", "one message in each transfer"),
        ("piix4", "two registers in each transfer"),
    ],
)
async def test_how_frames_are_sent(rig, frames):
    await rig.start(chip(), PCA)
    assert f"Frames: {frames}" in (await check(rig))["report"]


@pytest.mark.parametrize(
    ("kind", "hertz", "overhead", "speed"),
    [
        ("bcm2835", 100_000, 0.0001, "about 100 kHz"),
        ("mcp2221", 400_000, 0.002, "about 400 kHz"),
        ("piix4", 100_000, 0.00005, "at least 90 kHz"),
    ],
)
async def test_the_real_speed(rig, hertz, overhead, speed):
    await rig.start()
    rig.adapter.observers.append(
        lambda: time.sleep(overhead + 9 * wire_bytes(rig.adapter.transfers[-1]) / hertz)
    )
    assert speed in (await check(rig))["report"]


@pytest.mark.parametrize("kind", ["bcm2835", "cp2112", "i2c-stub", "ch341"])
@pytest.mark.parametrize("address", [0x41, 0x60])
async def test_a_silent_chip(rig, address):
    await rig.start(chip(), PCA)
    rig.bus.chips[address].plugged = False
    result = await check(rig)
    assert not result["passed"]
    assert problems(result) == {address: "no_answer"}
    assert f"0x{address:X}**: no answer. Check the chip's power" in result["report"]


async def test_a_chip_that_is_back_but_not_yet_driven(rig):
    await rig.start()
    rig.chip.plugged = False
    await rig.poll()
    rig.chip.plugged = True
    assert problems(await check(rig)) == {0x60: "not_driven"}
    await rig.poll()
    assert (await check(rig))["passed"]


async def test_another_device_is_only_identified(rig):
    await rig.start(chip(), PCA)
    rig.bus.chips[0x41].plugged = False
    rig.bus.strangers.append(sensor := Ina219(0x41))
    result = await check(rig)
    assert problems(result) == {0x41: "wrong_device"}
    assert not result["chips"][0]["identity"][-1]["passed"]
    assert result["chips"][0]["reads"] == 0
    assert all(len(message) == 1 for message in sensor.written)
    assert "✗" in result["report"]


async def test_an_address_of_the_kernel(rig):
    await rig.start()
    rig.adapter.kernel_owned.add(0x60)
    rig.adapter.transfers.clear()
    assert problems(await check(rig)) == {0x60: "address_busy"}
    assert not rig.adapter.transfers


@pytest.mark.parametrize("line", ["SDA", "SCL"])
@pytest.mark.parametrize("only", [chip(), PCA])
async def test_a_line_that_is_held_low(rig, line, only):
    await rig.start(only)
    rig.bus.held_low = line
    result = await check(rig)
    assert [*problems(result).values()] == ["line_held"]
    assert "Frames:" not in result["report"]
    assert not steps(result)


@pytest.mark.parametrize(
    ("fault", "count", "other"),
    [
        ("failure_rate", "failed_reads", "wrong_reads"),
        ("flip_rate", "wrong_reads", "failed_reads"),
    ],
)
async def test_a_noisy_wire_shows_its_raw_rate(rig, fault, count, other):
    await rig.start(chip(), PCA)
    setattr(rig.bus, fault, 0.08)
    result = await check(rig)
    assert problems(result) == {0x41: "noisy", 0x60: "noisy"}
    chips = result["chips"]
    rate = sum(c[count] for c in chips) / sum(c["reads"] for c in chips)
    assert rate == pytest.approx(0.08, abs=0.03)
    assert f"{100 * rate:.1f} %" in result["report"]
    assert all(c["reads_back"] and not c[other] for c in chips)


async def test_a_flipped_bit_is_not_taken_for_a_fault_of_the_chip(rig):
    await rig.start(chip(), PCA)
    rig.bus.flip_rate = 0.04
    for _ in range(10):
        assert problems(await check(rig)) == {0x41: "noisy", 0x60: "noisy"}


async def test_one_click_of_a_relay_passes(rig):
    await rig.start()
    after_transfers(rig, 100, lambda: rig.bus.disturb(0.012))
    result = await check(rig)
    assert result["passed"]
    assert "test reads went wrong, which is few enough" in result["report"]


async def test_an_external_clock(rig):
    await rig.start(PCA)
    rig.chip.set_extclk()
    await rig.poll()
    result = await check(rig)
    assert problems(result) == {0x41: "external_clock"}
    assert "cut the chip's power" in result["report"]


@pytest.mark.parametrize("only", [chip(), PCA])
async def test_a_chip_that_has_just_lost_power(rig, only):
    await rig.start(only)
    rig.chip.power_cycle()
    assert [*problems(await check(rig)).values()] == ["asleep"]


@pytest.mark.parametrize(
    ("only", "register", "words"),
    [(chip(), 0x12, "0x12 reads 1E, not FF"), (PCA, 0xFE, "0xFE reads 1E, not 06")],
)
async def test_a_register_that_reads_wrong(rig, only, register, words):
    await rig.start(only)
    rig.chip.misreads = {register: (0xFF, 0x1E)}
    await rig.clock.advance(20)
    result = await check(rig)
    assert [*problems(result).values()] == ["registers_differ"]
    assert result["chips"][0]["reads_back"] is False
    assert words in result["report"]


async def test_the_known_flaw_of_a_tlc59108_passes(rig):
    await rig.start(chip(0x40, "tlc59108"))
    rig.chip.misreads = {0x12: (0xE0, 0x80)}
    assert (await check(rig))["passed"]


async def test_the_button_shows_the_verdict_and_the_report(rig):
    await rig.start()
    await rig.call("button.press", BUTTON)
    (shown,) = notifications(rig)
    assert shown["title"] == "Hardware check passed: I²C bus 1"
    assert shown["message"].startswith("Every chip answers")
    assert "/issues/new?template=hardware_report.yml)" in shown["message"]
    assert shown["message"].endswith(f"```\n{(await check(rig))['report']}\n```")

    rig.host.unplug_i2c(1)
    await rig.poll()
    await rig.call("button.press", BUTTON)
    (shown,) = notifications(rig)
    assert shown["title"] == "Hardware check failed: I²C bus 1"
    assert "is not there. Check that the adapter is plugged in" in shown["message"]


async def test_a_language_that_we_lack_gets_english(rig):
    await rig.start()
    rig.hass.config.language = "cy"
    assert "Every chip answers" in (await check(rig))["report"]


async def test_an_adapter_that_is_pulled_out_meanwhile(rig):
    await rig.start()
    after_transfers(rig, 100, lambda: rig.host.unplug_i2c(1))
    result = await check(rig)
    assert not result["passed"]
    assert "is not there" in result["report"]


async def test_a_bus_whose_set_up_failed(rig):
    rig.host.forbidden.add("/dev/i2c-1")
    await rig.start()
    for data in ({}, {"config_entry_id": "bus"}):
        result = await check(rig, **data)
        assert not result["passed"]
        assert "Home Assistant may not open" in result["report"]
        assert "could not be set up" in result["report"]
        assert result["chips"][0]["passed"] is None


async def test_a_bus_without_chips(rig):
    await rig.add(i2c_entry())
    result = await check(rig)
    assert not result["passed"]
    assert "no chips yet" in result["report"]


async def test_the_report_holds_nothing_private(rig):
    await rig.start(chip() | {"title": "Secret chip"}, rgb("Secret"))
    rig.hass.config_entries.async_update_entry(rig.entry, title="Secret {bus}")
    await rig.clock.settle()
    results = [await check(rig)]

    # The error of a hung bus names it by its title.
    rig.adapter.free.clear()
    task = asyncio.ensure_future(check(rig))
    await rig.clock.advance(4)
    results.append(await task)

    assert "does not respond" in results[1]["report"]
    for private in ("Secret", "chip60", "/dev/i2c-1", IDENTITY):
        assert private not in str(results)


async def test_only_for_administrators(rig, hass_read_only_user, hass_admin_user):
    await rig.start()
    hass_read_only_user.mock_policy({"entities": True})
    rig.adapter.transfers.clear()
    context = Context(user_id=hass_read_only_user.id)
    with pytest.raises(Unauthorized):
        await check(rig, context=context)
    with pytest.raises(Unauthorized):
        await rig.call("button.press", BUTTON, context=context)
    assert not rig.adapter.transfers
    assert not notifications(rig)

    await rig.call("button.press", BUTTON, context=Context(user_id=hass_admin_user.id))
    assert notifications(rig)


async def test_which_bus(rig):
    await rig.start()
    rig.host.plug_i2c(2, Adapter(), parent="usb")
    await rig.add(i2c_entry(bus="/dev/i2c-2", identity=None))
    for data in ({}, {"config_entry_id": "nothing"}):
        with pytest.raises(ServiceValidationError):
            await check(rig, **data)
    assert (await check(rig, config_entry_id="bus"))["passed"]


async def test_two_checks_at_once_share_their_reads(rig):
    await rig.start()
    rig.adapter.transfers.clear()
    first, second = await asyncio.gather(check(rig), check(rig))
    assert first == second
    assert 600 < len(rig.adapter.transfers) < 700


async def test_a_reload_ends_the_check(rig):
    await rig.start()
    await rig.on(out(0))
    slow_down(rig, 100_000)
    task = asyncio.ensure_future(rig.call("button.press", BUTTON))
    await asyncio.sleep(0)
    await rig.reload()
    with pytest.raises(HomeAssistantError, match="being unloaded"):
        await task
    assert not notifications(rig)
    assert rig.outputs[0] == 1
    assert (await check(rig))["passed"]


async def test_a_fade_goes_on_meanwhile(rig):
    await rig.start(PCA)
    await rig.on(out(0, 0x41, "pca9685"), transition=10)
    await rig.clock.advance(5)
    slow_down(rig, 100_000)
    moments = rig.adapter.record(lambda: len(rig.adapter.writes))
    started = rig.clock.now
    assert (await check(rig))["passed"]
    assert len(moments) / (rig.clock.now - started) > 50


async def test_a_full_slow_bus_under_an_effect_takes_under_ten_seconds(rig):
    addresses = [a for a in range(0x40, 0x77) if a != 0x70]
    await rig.start(*(chip(a, "pca9685") for a in addresses))
    await rig.on([f"light.pca9685_0x{a:x}_master" for a in addresses], effect="fire")
    take_time = slow_down(rig, 100_000)
    started, frames = rig.clock.now, len(rig.adapter.writes)
    result = await check(rig)
    rig.adapter.observers.remove(take_time)
    assert rig.clock.now - started < 10
    assert result["passed"]
    assert len(rig.adapter.writes) > frames + 5
    assert len(result["report"]) < 60_000  # what an issue can hold


async def test_a_check_that_runs_out_of_time_does_not_pass(rig):
    await rig.start(*(chip(a, "pca9685") for a in range(0x40, 0x50)))
    take_time = slow_down(rig, 1000)
    started = rig.clock.now
    result = await check(rig)
    rig.adapter.observers.remove(take_time)
    assert rig.clock.now - started < 11
    assert not result["passed"]
    assert "the time ran out" in result["report"]


@pytest.mark.parametrize(
    ("only", "extra"),
    [
        (PCA, []),
        (chip(0x60, "tlc59116f"), ["Master", "Blinking"]),
        (chip(), ["Master", "Blinking", "Current", "LED faults"]),
    ],
)
async def test_the_steps_are_those_of_the_model(rig, only, extra):
    await rig.start(only)
    assert steps(await check(rig)) == ["Outputs", "Dimming", *extra, "Power cut"]


async def test_a_reset_line_that_is_missing(rig):
    await rig.start(options={"reset_gpio": "secret:4"})
    result = await check(rig)
    assert not result["passed"]
    assert "line for RESET cannot be used" in result["report"]
    assert "RESET line" in steps(result)
    assert "secret" not in result["report"]


async def test_a_chain_says_what_cannot_be_checked(rig):
    board = await start_chain(rig, dims=False)
    await rig.on(link(1, 3))
    seen = list(board.seen)
    result = await check(rig)
    assert board.seen == seen
    assert result["passed"]
    assert [c["passed"] for c in result["chips"]] == [None, None]
    assert "cannot tell whether the chips are there" in result["report"]
    assert "1000 kHz. Each frame is one transfer. LAT: CS. BLANK: GPIO" in str(result)
    assert steps(result) == ["Outputs", "Restart", "Power cut"]

    board.failures = 100
    result = await check(rig)
    board.failures = 0
    assert not result["passed"]
    assert "A transfer on `/dev/spidev*` failed" in result["report"]


@pytest.mark.parametrize("model", ["tlc59108", "pca9685", "tlc59281"])
async def test_a_simulated_bus_says_so(rig, model):
    await rig.configure("simulated", {"model": model, "count": 2})
    result = await check(rig)
    assert result["passed"]
    assert "This bus is simulated" in result["report"]
    assert "kHz" not in result["report"]
    assert not steps(result)


def test_every_problem_and_step_has_its_words():
    keys = {
        *(f"check_problem_{p}" for p in Problem),
        *(f"check_step_{s}" for s in Step),
    }
    assert keys <= TEXTS["common"].keys()
