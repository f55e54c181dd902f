"""The LED test that the button and the action share."""

from homeassistant.util.json import JsonObjectType

from ..coordinator import Tlc59xxxCoordinator
from .layout import ChipLayout


def likely_cause(any_failed: bool, all_failed: bool) -> str | None:
    """Return what to look at first."""
    if all_failed:
        return "supply_or_r_ext"
    return "open_led" if any_failed else None


async def async_test_outputs(
    coordinator: Tlc59xxxCoordinator, chip: ChipLayout, include_limited: bool = False
) -> JsonObjectType:
    """Test the outputs that may be driven fully on, and report on all."""
    skipped = {}
    for number, lamp in coordinator.layout.lamps_on(chip).items():
        if lamp.options.inverted:
            skipped[number] = "inverted"
        elif lamp.options.curve.highest < 1 and not include_limited:
            skipped[number] = "highest_level"
    tested = set(chip.connected) - skipped.keys()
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
