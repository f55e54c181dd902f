"""Translated errors for bad input to service calls."""

from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from contextvars import ContextVar
from math import isfinite
from typing import Any

from homeassistant.core import ServiceCall
from homeassistant.exceptions import ServiceValidationError

from .const import DOMAIN
from .translated import find_text

_CALL: ContextVar[ServiceCall | None] = ContextVar(f"{DOMAIN}_call", default=None)


@contextmanager
def naming_fields(call: ServiceCall) -> Iterator[None]:
    """Make errors raised in this block name fields by their labels in the form."""
    token = _CALL.set(call)
    try:
        yield
    finally:
        _CALL.reset(token)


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
    """Return the number, or raise if it is infinite or NaN."""
    if not isfinite(value):
        raise invalid("not_finite", field=field, label=_label(field))
    return value


def within(data: Mapping[str, Any], field: str, lowest: float, highest: float) -> float:
    """Return the number in a field, or raise if it is out of this range."""
    value: float = data[field]
    if not lowest <= value <= highest:
        raise invalid(
            "out_of_range",
            field=field,
            label=_label(field),
            lowest=lowest,
            highest=highest,
        )
    return value


def at_most_one(data: Mapping[str, Any], fields: Iterable[str]) -> None:
    """Refuse data that holds more than one of these fields."""
    if len(given := [field for field in fields if field in data]) > 1:
        first, second, *_ = given
        raise invalid(
            "exclusive_fields",
            first=first,
            second=second,
            first_label=_label(first),
            second_label=_label(second),
        )


def _label(field: str) -> str:
    """Return a field's label in the service's form, followed by its key in YAML."""
    call = _CALL.get()
    name = call and find_text(call.hass, f"services.{call.service}.fields.{field}.name")
    return f"{name} ({field})" if name else field
