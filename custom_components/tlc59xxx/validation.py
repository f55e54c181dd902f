"""Translated errors for bad input to actions."""

from collections.abc import Iterable, Mapping
from math import isfinite
from typing import Any

from homeassistant.exceptions import ServiceValidationError

from .const import DOMAIN


def invalid(key: str, **placeholders: object) -> ServiceValidationError:
    """Return the error with this translation key."""
    return ServiceValidationError(
        translation_domain=DOMAIN,
        translation_key=key,
        translation_placeholders={
            name: str(value) for name, value in placeholders.items()
        },
    )


def finite(field: str, value: float) -> float:
    """Return a number, unless it is infinite or not a number."""
    if not isfinite(value):
        raise invalid("not_finite", field=field)
    return value


def within(data: Mapping[str, Any], field: str, lowest: float, highest: float) -> float:
    """Return the number in a field, unless it is out of this range."""
    value: float = data[field]
    if not lowest <= value <= highest:
        raise invalid("out_of_range", field=field, lowest=lowest, highest=highest)
    return value


def at_most_one(data: Mapping[str, Any], fields: Iterable[str]) -> None:
    """Refuse data that holds more than one of these fields."""
    if len(given := [field for field in fields if field in data]) > 1:
        raise invalid("exclusive_fields", first=given[0], second=given[1])
