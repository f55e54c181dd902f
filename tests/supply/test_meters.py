"""The power and energy sensors."""

from itertools import pairwise

import pytest
from pytest_homeassistant_custom_component.common import async_capture_events

from homeassistant.const import EVENT_STATE_CHANGED

from ..common import MASTER, chip, group, lamp, out, wires
from ..storage.test_restart import FILE
from .bench import (
    ENERGY,
    FIRST,
    LIMITING,
    POWER,
    SECOND,
    Ammeter,
    Plug,
    supply,
    two_chips,
)

STAIRS = group("Stairs", wires(*range(16)))
FEW_POLLS = {"scan_interval": 300}


def kwh(charge):
    return charge / 1000 * 12 / 3.6e6


def value(rig, entity_id):
    return float(rig.state(entity_id))


def times_of(events, entity_id):
    return [e.time_fired_timestamp for e in events if e.data["entity_id"] == entity_id]


async def test_a_supply_is_a_device_with_its_sensors(rig, entity_registry):
    await rig.start(
        *two_chips(), supply(max_current=500), supply("Spare", chips=["gone"])
    )
    entries = [entity_registry.async_get(e) for e in (POWER, ENERGY, LIMITING)]
    assert {entry.device_id for entry in entries} == {rig.device("brick").id}
    assert rig.hass.states.get("binary_sensor.spare_limiting") is None
    await rig.remove("brick")
    assert (rig.device("brick"), rig.hass.states.get(POWER)) == (None, None)


@pytest.mark.parametrize("fine", [False, True])
async def test_power_follows_the_outputs(rig, fine):
    await rig.start(*two_chips(fine_dimming=fine), supply(max_current=400))
    ammeter = Ammeter(rig)
    for target, brightness in (
        (out(0), 255),
        (FIRST, 40),
        (FIRST, 255),
        (MASTER, 90),
        (SECOND, 255),
        (MASTER, 255),
    ):
        await rig.on(target, brightness=brightness)
        await rig.clock.advance(10)
        assert value(rig, POWER) == pytest.approx(ammeter.read() * 0.012, rel=0.005)
    assert value(rig, POWER) == 4.8


async def test_power_changes_at_once_after_a_quiet_time_and_not_by_a_reload(rig):
    plug = Plug(rig, state="on")
    await rig.start(*two_chips(), supply(switch=plug.entity_id))
    await rig.on(FIRST)
    await rig.reload()
    assert value(rig, POWER) == 3.84
    await rig.clock.advance(13)
    await rig.off(FIRST[8:])
    assert value(rig, POWER) == 1.92
    await rig.off(FIRST)
    await rig.clock.advance(9.9)
    assert value(rig, POWER) == 1.92
    await rig.clock.advance(0.2)
    assert value(rig, POWER) == 0


async def test_power_follows_the_current_setting_and_inverted_lamps(rig):
    strip = lamp("Strip", "dimmer", white=wires(1), inverted=True, led_current=1000)
    await rig.start(chip(r_ext=720), strip, supply())
    await rig.on([out(0), "light.strip"])
    await rig.call("number.set_value", "number.tlc59116_0x60_output_current", value=10)
    await rig.clock.advance(10)
    milliamps = rig.chip.milliamps(720) + 1000
    assert value(rig, POWER) == pytest.approx(milliamps * 0.012, abs=1e-3)


async def test_a_blink_counts_at_its_mean_whoever_runs_it(rig):
    await rig.start(*two_chips(), supply())
    await rig.call("tlc59xxx.blink", FIRST, period=1, duty=25)
    for by_the_chip in (False, True, True):
        await rig.clock.advance(10.1)
        assert rig.chip.blinking
        assert (rig.chip.ldr(0) == 3) == by_the_chip
        assert value(rig, POWER) == pytest.approx(3.84 / 4, rel=0.01)
    await rig.clock.advance(600)
    assert value(rig, ENERGY) == pytest.approx(kwh(80 * 630), rel=0.01)


async def test_a_flash_counts_at_its_mean(rig):
    await rig.start(*two_chips(), supply())
    await rig.on(FIRST, flash="long")
    await rig.clock.advance(8)
    await rig.on(FIRST, flash="long")
    await rig.clock.advance(2.1)
    assert value(rig, POWER) == pytest.approx(3.84 / 2, rel=0.05)


async def test_writes_are_few_and_a_dark_bus_makes_none(rig, hass_storage):
    await rig.start(*two_chips(), STAIRS, supply(max_current=200), options=FEW_POLLS)
    events = async_capture_events(rig.hass, EVENT_STATE_CHANGED)
    for brightness in range(100, 250, 10):
        await rig.on(FIRST, brightness=brightness)
        await rig.clock.advance(2)
    await rig.on("light.stairs", effect="breathe")
    await rig.clock.advance(30)
    await rig.on("light.stairs", effect="off")
    await rig.clock.advance(10)
    for sensor in (POWER, ENERGY):
        gaps = [b - a for a, b in pairwise(times_of(events, sensor))]
        assert min(gaps) >= 10 - 1e-3
    assert len(times_of(events, LIMITING)) == 1

    reported = rig.hass.states.get(POWER).last_reported_timestamp
    await rig.clock.advance(60)
    assert rig.hass.states.get(POWER).last_reported_timestamp == reported

    await rig.off(FIRST, transition=15)
    await rig.clock.advance(60)
    assert (value(rig, POWER), rig.state(LIMITING)) == (0, "off")
    events.clear()
    del hass_storage[FILE]
    await rig.clock.advance(700)
    assert not events
    assert FILE not in hass_storage


async def test_a_light_between_two_samples_is_counted(rig):
    await rig.start(*two_chips(), supply())
    ammeter = Ammeter(rig)
    for _ in range(3):
        await rig.on(FIRST)
        await rig.clock.advance(1)
        await rig.off(FIRST)
        await rig.on(SECOND, flash="short")
        await rig.clock.advance(6)
    await rig.clock.advance(10)
    assert value(rig, ENERGY) == pytest.approx(kwh(ammeter.charge), rel=0.001)


@pytest.mark.parametrize("effect", ["breathe", "twinkle", "chase", "strobe"])
async def test_energy_follows_an_effect_under_the_limit(rig, effect):
    await rig.start(*two_chips(), STAIRS, supply(max_current=200))
    ammeter = Ammeter(rig)
    await rig.on("light.stairs", effect=effect)
    await rig.clock.advance(4)
    await rig.off("light.stairs")
    await rig.clock.advance(6)
    assert value(rig, ENERGY) == pytest.approx(kwh(ammeter.charge), rel=0.005)


async def test_energy_is_kept(rig, hass_storage):
    await rig.start(*two_chips(), supply(), options=FEW_POLLS)
    await rig.on(FIRST)
    await rig.clock.advance(105)
    await rig.reload()
    assert value(rig, ENERGY) == pytest.approx(kwh(320 * 105), rel=1e-4)
    await rig.change("brick", voltage=24)
    await rig.clock.advance(1000)
    assert value(rig, ENERGY) == pytest.approx(kwh(320 * 2105), rel=1e-4)
    await rig.crash(hass_storage)
    await rig.load()
    assert kwh(320 * 1505) <= value(rig, ENERGY) <= kwh(320 * 2105)
    assert value(rig, POWER) == 7.68


@pytest.mark.parametrize("outage", [0, 86400])
async def test_energy_does_not_fall_after_a_crash(rig, hass_storage, outage):
    await rig.start(*two_chips(), supply(), options=FEW_POLLS)
    await rig.on(FIRST)
    await rig.clock.advance(295)
    before = value(rig, ENERGY)
    await rig.crash(hass_storage)
    await rig.clock.advance(outage)
    await rig.load()
    assert before <= value(rig, ENERGY) <= kwh(320 * min(296 + outage, 370))


async def test_a_silent_chip_counts_at_what_it_last_showed(rig):
    await rig.start(*two_chips(), supply())
    await rig.on(FIRST)
    rig.chip.plugged = False
    await rig.clock.advance(100)
    assert value(rig, ENERGY) == pytest.approx(kwh(320 * 100), rel=1e-4)


async def test_silent_chips_still_count_after_a_reload(rig):
    await rig.start(chip(led_current=20), supply())
    await rig.on(FIRST)
    rig.chip.plugged = False
    await rig.reload()
    await rig.clock.advance(100)
    assert value(rig, POWER) == 3.84
    assert value(rig, ENERGY) == pytest.approx(kwh(320 * 100), rel=1e-4)


@pytest.mark.slow
async def test_energy_over_a_day(rig, record_property):
    chips = two_chips(connected_outputs=[*range(16)])
    await rig.start(*chips, STAIRS, supply(max_current=400), options=FEW_POLLS)
    ammeter = Ammeter(rig)
    events = async_capture_events(rig.hass, EVENT_STATE_CHANGED)
    began = rig.clock.now

    async def hours(count):
        await rig.clock.advance(count * 3600)

    await rig.on(out(0), brightness=10)
    await hours(6)
    await rig.on(FIRST + SECOND, transition=1800)
    await hours(2)
    await rig.off(SECOND, transition=600)
    await rig.on(MASTER, brightness=120, transition=600)
    await hours(3)
    await rig.reload()
    for effect in ("breathe", "wave", "twinkle", "candle", "chase", "strobe"):
        await rig.on("light.stairs", effect=effect)
        await rig.clock.advance(5)
    await rig.on("light.stairs", effect="off")
    await rig.on(MASTER, brightness=255, transition=900)
    await hours(1)
    await rig.call("tlc59xxx.blink", [out(0), *SECOND], period=10, duty=30)
    await hours(1)
    await rig.call(
        "tlc59xxx.sequence", "light.stairs", state=False, step_delay=60, transition=30
    )
    await rig.off(SECOND, transition=3)
    await rig.clock.advance(began + 86400 - rig.clock.now)

    error = value(rig, ENERGY) / kwh(ammeter.charge) - 1
    record_property("error", error)
    assert abs(error) < 0.01
    states = [
        e.data["new_state"].state for e in events if e.data["entity_id"] == ENERGY
    ]
    totals = [float(state) for state in states if state != "unavailable"]
    assert totals == sorted(totals)
