"""Translated errors for bad input to actions."""

from math import isfinite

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
