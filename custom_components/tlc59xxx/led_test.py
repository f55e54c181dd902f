"""The LED test, which lights outputs for a moment to find open LEDs.

The button and the service `test_outputs` both run it.
"""

from collections.abc import Iterable
from math import inf

from homeassistant.core import HomeAssistant
from homeassistant.helpers import device_registry as dr, entity_registry as er
from homeassistant.util.json import JsonObjectType

from .config.parts import ChipLayout, LampLayout
from .const import DOMAIN
from .coordinator import Tlc59xxxCoordinator
from .supply.switch import holding


def likely_cause(any_failed: bool, all_failed: bool) -> str | None:
    """Return the most likely cause of failed outputs, or None if none failed."""
    if all_failed:
        return "supply_or_r_ext"
    return "open_led" if any_failed else None


def failed_lamps(
    coordinator: Tlc59xxxCoordinator, chip: ChipLayout, numbers: Iterable[int]
) -> list[JsonObjectType]:
    """Return the lamp and the colour on each of these outputs."""
    lamps: list[JsonObjectType] = []
    for number in sorted(numbers):
        lamp = coordinator.layout.lamps_on(chip)[number]
        label = chip.output_name(number)
        leds = lamp.options.mixer.leds
        led = next(o.led for o in lamp.outputs if o.chip is chip and o.number == number)
        color = leds[led] if len(leds) > 1 else None
        name = _given_name(coordinator.hass, lamp) or label
        lamps.append({"name": name, "color": color, "output": label})
    return lamps


async def async_test_outputs(
    coordinator: Tlc59xxxCoordinator, chip: ChipLayout, include_limited: bool = False
) -> JsonObjectType:
    """Test a chip's outputs, and report which passed, failed or were skipped.

    The test drives an output fully on, so it skips those for which that is not safe.
    """
    layout, iref = coordinator.layout, coordinator.health[chip.bank].iref
    limits = (s.max_current for s in layout.supplies.values() if chip in s.chips)
    limit = next(limits, None) or inf
    skipped = {}
    for number, lamp in layout.lamps_on(chip).items():
        if lamp.options.inverted:
            skipped[number] = "inverted"
        elif lamp.options.curve.highest < 1 and not include_limited:
            skipped[number] = "highest_level"
        elif (layout.current_of(chip, number, iref) or 0) > limit:
            skipped[number] = "current_limit"
    tested = set(chip.connected) - skipped.keys()
    with holding(coordinator.bus.supplies.switches_of([chip.bank])):
        verdict = await coordinator.async_exercise(chip, tested)
    skipped |= dict.fromkeys(
        tested - verdict.passed - verdict.failed, "no_clear_reading"
    )
    return {
        "name": chip.name,
        "passed": [*sorted(verdict.passed)],
        "failed": [*sorted(verdict.failed)],
        "skipped": [{"output": n, "reason": skipped[n]} for n in sorted(skipped)],
        "overheated": verdict.overheated,
        "likely_cause": likely_cause(bool(verdict.failed), verdict.all_failed),
    }


def _given_name(hass: HomeAssistant, lamp: LampLayout) -> str | None:
    """Return the name that the user last gave a lamp, if any."""
    entities = er.async_get(hass)
    entity_id = entities.async_get_entity_id("light", DOMAIN, lamp.key)
    if not (entity := entities.async_get(entity_id or "")):
        return lamp.name
    device = dr.async_get(hass).async_get(entity.device_id or "") if lamp.name else None
    return entity.name or (device and device.name_by_user) or lamp.name
