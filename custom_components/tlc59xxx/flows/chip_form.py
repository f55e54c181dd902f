"""The fields of a chip's form, and the checks of what was typed into them."""

from collections.abc import Callable, Collection, Mapping
from typing import Any

from homeassistant.const import CONF_ADDRESS, CONF_MODEL
from homeassistant.helpers import selector

from ..bus.layout import chip_title
from ..const import (
    CONF_CONNECTED_OUTPUTS,
    CONF_FINE_DIMMING,
    CONF_LED_CURRENT,
    CONF_MAX_CURRENT,
    CONF_POSITION,
    CONF_R_EXT,
    LAMP_DEFAULTS,
)
from ..driver.addresses import format_address
from ..driver.current import MAX_MILLIAMPS, SAFE_IREFS, current, irefs_up_to
from ..driver.models import CHAIN_MODEL, MODELS
from .errors import FormError
from .form import Fields, FlowForm, choice
from .i2c import MODEL_CHOICE, address_labels
from .lamp_options import (
    DIMMING_FIELDS,
    INVERTED_FIELD,
    LED_CURRENT,
    POWER_ON_FIELD,
    check_levels,
)
from .quantity import MILLIAMPS, OHMS, Quantity

_DEFAULTS = {**LAMP_DEFAULTS, CONF_FINE_DIMMING: False}


def default_settings(model: str) -> dict[str, Any]:
    """Return the settings that a chip has unless its data says otherwise."""
    return _DEFAULTS | {CONF_CONNECTED_OUTPUTS: list(range(MODELS[model].outputs))}


def unserved_fields(model: str) -> dict[str, str]:
    """Return the fields that a model cannot serve, each with the error for using it."""
    fields = {}
    if not MODELS[model].has_iref:
        fields |= dict.fromkeys((CONF_R_EXT, CONF_MAX_CURRENT), "no_current_control")
    return fields


def i2c_form(addresses: list[int], count: int, hidden: Collection[str]) -> FlowForm:
    """Return the form for a chip on I²C that has this many outputs."""
    outputs = _output_labels(count)
    return FlowForm(
        {
            CONF_MODEL: MODEL_CHOICE,
            CONF_ADDRESS: choice(address_labels(addresses), typed=True),
        },
        {
            "outputs": {
                CONF_CONNECTED_OUTPUTS: choice(outputs, multiple=True),
                **POWER_ON_FIELD,
                **INVERTED_FIELD,
                CONF_LED_CURRENT: LED_CURRENT,
            },
            "dimming": {
                **DIMMING_FIELDS,
                CONF_FINE_DIMMING: selector.BooleanSelector(),
            },
            "current": {
                CONF_R_EXT: Quantity(OHMS, 50, 10000),
                CONF_MAX_CURRENT: Quantity(MILLIAMPS, 0.1, 1000),
            },
        },
        _DEFAULTS | {CONF_CONNECTED_OUTPUTS: list(outputs)},
        hidden=hidden,
    )


def position_form(positions: list[int]) -> FlowForm:
    """Return the form for a chip at one of these positions in a chain."""
    outputs = _output_labels(MODELS[CHAIN_MODEL].outputs)
    section: Fields = {
        CONF_CONNECTED_OUTPUTS: choice(outputs, multiple=True),
        **POWER_ON_FIELD,
        CONF_LED_CURRENT: LED_CURRENT,
    }
    labels = {str(n): chip_title(CHAIN_MODEL, n) for n in positions}
    return FlowForm(
        {CONF_POSITION: choice(labels)},
        {"outputs": section},
        _DEFAULTS
        | {CONF_CONNECTED_OUTPUTS: list(outputs), CONF_POSITION: str(positions[0])},
    )


def as_typed(stored: Mapping[str, Any]) -> dict[str, Any]:
    """Return a chip's data as its form shows it."""
    spellings: dict[str, Callable[[Any], Any]] = {
        CONF_ADDRESS: format_address,
        CONF_POSITION: str,
        CONF_CONNECTED_OUTPUTS: lambda outputs: [str(output) for output in outputs],
    }
    return {k: spellings[k](v) if k in spellings else v for k, v in stored.items()}


def check_settings(data: Mapping[str, Any]) -> None:
    """Raise unless a chip's settings suit its model and agree with each other."""
    for field, error in unserved_fields(data[CONF_MODEL]).items():
        if field in data and data[field] != _DEFAULTS.get(field):
            raise FormError(error, field)
    check_levels(data)
    r_ext, ceiling = data.get(CONF_R_EXT), data.get(CONF_MAX_CURRENT)
    if r_ext is None:
        if ceiling:
            raise FormError("r_ext_needed", CONF_R_EXT)
    elif (highest := ceiling or current(SAFE_IREFS[-1], r_ext)) > MAX_MILLIAMPS:
        raise FormError("current_too_high", CONF_MAX_CURRENT, f"{highest:.1f}")
    elif not irefs_up_to(highest, r_ext):
        lowest = current(SAFE_IREFS[0], r_ext)
        raise FormError("ceiling_too_low", CONF_MAX_CURRENT, f"{lowest:.2f}")


def _output_labels(count: int) -> dict[str, str]:
    return {str(output): f"OUT{output}" for output in range(count)}
