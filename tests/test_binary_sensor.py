"""Fault sensors, and the LED test."""

import logging

import pytest

from homeassistant.core import Context
from homeassistant.exceptions import (
    HomeAssistantError,
    ServiceValidationError,
    Unauthorized,
)

from .common import MASTER, chip, fault, group, lamp, out, wires

FAULT = "binary_sensor.tlc59116_0x60_led_fault"
OVERHEATED = "binary_sensor.tlc59116_0x60_overheated"
TEST_BUTTON = "button.tlc59116_0x60_test_leds"


async def run_test(rig, **data):
    data = data or {"device_id": rig.device("chip60").id}
    return (await rig.call("tlc59xxx.test_outputs", response=True, **data))["chips"]


@pytest.mark.parametrize(
    ("model", "address", "number"), [("tlc59108", 0x40, 7), ("tlc59116", 0x60, 12)]
)
async def test_one_refresh_gives_a_verdict(rig, caplog, model, address, number):
    await rig.start(chip(address, model))
    prefix = f"binary_sensor.{model}_{address:#x}"
    sensor = f"{prefix}_out{number}_fault"
    assert rig.state(sensor) == rig.state(f"{prefix}_led_fault") == "unknown"

    rig.chip.open_leds = {number}
    await rig.on([out(0, address, model), out(number, address, model)])
    await rig.call("homeassistant.update_entity", sensor)
    assert (rig.state(sensor), rig.state(f"{prefix}_out0_fault")) == ("on", "off")
    assert rig.attribute(f"{prefix}_led_fault", "failed_outputs") == [number]
    assert rig.attribute(f"{prefix}_led_fault", "likely_cause") == "open_led"
    assert rig.state(f"{prefix}_overheated") == "off"

    rig.chip.open_leds = set()
    await rig.poll()
    assert rig.state(sensor) == rig.state(f"{prefix}_led_fault") == "off"
    assert not [
        r for r in caplog.records if r.levelno > logging.INFO and "tlc59xxx." in r.name
    ]


async def test_no_verdict_on_what_is_off_or_dimmed(rig):
    await rig.start()
    rig.chip.open_leds = {1}
    await rig.on([out(0), out(1)])
    await rig.on(out(2), brightness=254)
    await rig.poll()
    for change in (rig.on(MASTER, brightness=200), rig.off(MASTER), rig.reload()):
        await change
        await rig.clock.advance(60)
        assert [rig.state(fault(n)) for n in range(4)] == [
            "off",
            "on",
            "unknown",
            "unknown",
        ]


async def test_f_models_have_no_sensors(rig):
    await rig.start(chip(model="tlc59116f"), chip(0x40, "tlc59108f"))
    await rig.on("all")
    await rig.poll()
    assert rig.hass.states.async_entity_ids("binary_sensor") == []
    with pytest.raises(ServiceValidationError, match="no chip that can test"):
        await run_test(rig)


async def test_overheating_is_told_from_an_open_led(rig):
    await rig.start()
    rig.chip.open_leds = {1}
    await rig.on([out(0), out(1)])
    rig.chip.overheat()
    await rig.poll()
    assert [rig.state(e) for e in (OVERHEATED, fault(0), fault(1))] == [
        "on",
        "off",
        "on",
    ]
    await rig.clock.advance(45)
    assert rig.state(OVERHEATED) == "on"
    await rig.clock.advance(25)
    assert rig.state(OVERHEATED) == "off"


async def test_all_failing_points_to_the_supply(rig):
    await rig.start()
    rig.chip.open_leds = set(range(16))
    await rig.call("button.press", TEST_BUTTON)
    assert rig.attribute(FAULT, "likely_cause") == "supply_or_r_ext"
    rig.chip.open_leds = {3}
    await rig.call("button.press", TEST_BUTTON)
    assert rig.attribute(FAULT, "likely_cause") == "open_led"


async def test_a_reset_while_flags_are_read_gives_no_verdict(rig):
    await rig.start()
    rig.chip.open_leds = {0}
    await rig.on(out(0))
    await rig.poll()
    last_sent = lambda: rig.adapter.transfers[-1][0][1]  # noqa: E731
    rig.adapter.observers.append(
        lambda: last_sent() == b"\x1d" and rig.chip.power_cycle()
    )
    await rig.poll()
    assert rig.state(fault(0)) == "on"


async def test_led_test_restores_everything_during_a_fade(rig):
    await rig.start(
        chip(connected_outputs=[0, 1, 2, 3, 4]),
        lamp("Weak", "dimmer", white=wires(3), highest_level=50),
        lamp("Inverse", "dimmer", white=wires(4), inverted=True),
    )
    rig.chip.open_leds = {2}
    await rig.on(out(0), transition=4)
    await rig.on(MASTER, brightness=200)
    await rig.clock.advance(2)
    registers, seen, began = (
        bytes(rig.chip.registers),
        rig.record(),
        rig.clock.chip_time(),
    )

    assert await run_test(rig) == [
        {
            "name": "TLC59116 0x60",
            "passed": [0, 1],
            "failed": [2],
            "skipped": [
                {"output": 3, "reason": "highest_level"},
                {"output": 4, "reason": "inverted"},
            ],
            "overheated": False,
            "likely_cause": "open_led",
        }
    ]
    assert seen == [seen[0], [1, 1, 1, 0, 1] + [0] * 11, seen[0]]
    assert rig.chip.registers == registers
    assert rig.clock.chip_time() - began < 0.005
    assert [rig.state(fault(n)) for n in range(4)] == ["off", "off", "on", "unknown"]

    (report,) = await run_test(rig, entity_id="light.weak", include_limited=True)
    assert report["passed"] == [0, 1, 3]
    await rig.clock.advance(3)
    assert rig.outputs[0] > seen[0][0]


async def test_led_test_targets(rig):
    await rig.start(chip(), chip(0x61), group("Row", wires(0, address=0x61)))
    assert len(await run_test(rig, device_id=rig.device("bus").id)) == 2
    (report,) = await run_test(rig, entity_id="light.row")
    assert report["name"] == "TLC59116 0x61"


async def test_led_test_after_an_unnoticed_reset(rig):
    await rig.start()
    await rig.on(out(0), brightness=100)
    before = rig.outputs
    rig.chip.power_cycle()
    (report,) = await run_test(rig)
    assert (len(report["passed"]), rig.outputs) == (16, before)


@pytest.mark.parametrize("transfers_that_work", range(9))
async def test_led_test_that_is_cut_short_leaves_nothing_lit(rig, transfers_that_work):
    await rig.start()
    rig.adapter.losses = [None] * transfers_that_work + [0] * 3
    with pytest.raises(HomeAssistantError, match="Nothing answers at 0x60"):
        await run_test(rig)
    assert not any(rig.outputs)
    await rig.poll()
    assert (sum(rig.outputs), rig.state(out(0))) == (0, "off")


async def test_the_led_test_needs_the_right_to_control(rig, hass_read_only_user):
    await rig.start()
    seen, context = rig.record(0), Context(hass_read_only_user.id)
    with pytest.raises(Unauthorized):
        await run_test(rig, entity_id=out(0), context=context)
    assert not any(seen)
    hass_read_only_user.mock_policy({"entities": True})
    assert await run_test(rig, entity_id=out(0), context=context)


async def test_all_leds_can_be_tested_at_once(rig):
    await rig.start(chip(), chip(0x61))
    rig.chip.open_leds = {3}
    response = await rig.call("tlc59xxx.test_outputs", "all", True)
    assert [found["failed"] for found in response["chips"]] == [[3], []]
