"""The fields of a chip's form, and the checks of what was typed into them."""

from collections.abc import Callable, Mapping
from typing import Any

from homeassistant.const import CONF_ADDRESS, CONF_MODEL
from homeassistant.helpers import selector

from ...config.parts import chip_title
from ...const import (
    CONF_CONNECTED_OUTPUTS,
    CONF_FINE_DIMMING,
    CONF_INVERTED,
    CONF_LED_CURRENT,
    CONF_MAX_CURRENT,
    CONF_OPEN_DRAIN,
    CONF_POSITION,
    CONF_PWM_FREQUENCY,
    CONF_R_EXT,
    DEFAULT_PWM_FREQUENCY,
    LAMP_DEFAULTS,
)
from ...driver.addresses import format_address
from ...driver.current import MAX_MILLIAMPS, SAFE_IREFS, current, irefs_up_to
from ...driver.models import CHAIN_MODEL, MODELS
from ...driver.pca9685_registers import (
    HIGHEST_FREQUENCY,
    LOWEST_FREQUENCY,
    real_frequency,
)
from ..hardware.i2c import MODEL_CHOICE, address_labels
from ..lights.lamp_options import (
    DIMMING_FIELDS,
    LED_CURRENT,
    POWER_ON_FIELD,
    check_levels,
    inverted_field,
)
from ..toolkit.errors import FormError
from ..toolkit.form import Fields, FlowForm, YesOrNo, choice, without_new_defaults
from ..toolkit.quantity import HERTZ, MILLIAMPS, OHMS, Quantity

CONF_ADDRESSES = "addresses"

_DEFAULTS = {
    **LAMP_DEFAULTS,
    CONF_FINE_DIMMING: False,
    CONF_PWM_FREQUENCY: DEFAULT_PWM_FREQUENCY,
    CONF_OPEN_DRAIN: False,
}
_PWM_FIELDS: Fields = {
    CONF_PWM_FREQUENCY: Quantity(HERTZ, LOWEST_FREQUENCY, HIGHEST_FREQUENCY),
    CONF_OPEN_DRAIN: selector.BooleanSelector(),
}


def default_settings(model: str) -> dict[str, Any]:
    """Return the settings that a chip has unless its data says otherwise."""
    return _DEFAULTS | {CONF_CONNECTED_OUTPUTS: list(range(MODELS[model].outputs))}


def unserved_fields(model_key: str) -> set[str]:
    """Return the fields that a model has no hardware for."""
    model = MODELS[model_key]
    served = {
        CONF_FINE_DIMMING: model.has_generator,
        CONF_R_EXT: model.has_iref,
        CONF_MAX_CURRENT: model.has_iref,
        CONF_PWM_FREQUENCY: model.has_pre_scale,
        CONF_OPEN_DRAIN: model.has_totem_pole,
    }
    return {field for field, is_served in served.items() if not is_served}


def describe_frequency(data: Mapping[str, Any]) -> str:
    """Return the PWM frequency that a chip with this data really runs at, in Hz."""
    asked = data.get(CONF_PWM_FREQUENCY, DEFAULT_PWM_FREQUENCY)
    return f"{real_frequency(asked):.0f}"


def first_chips_form(addresses: list[int]) -> FlowForm:
    """Return the form for the chips of a new I²C bus."""
    return FlowForm(
        {
            CONF_MODEL: MODEL_CHOICE,
            CONF_ADDRESSES: choice(
                address_labels(addresses), multiple=True, typed=True
            ),
        },
        {"pwm": {CONF_INVERTED: YesOrNo(CONF_INVERTED), **_PWM_FIELDS}},
        _DEFAULTS,
    )


def first_chips_data(values: Mapping[str, Any]) -> dict[str, Any]:
    """Return the model and the settings that all chips of a new bus get."""
    data = without_new_defaults(values, {}, _DEFAULTS)
    del data[CONF_ADDRESSES]
    if data.get(CONF_INVERTED) and not MODELS[data[CONF_MODEL]].has_totem_pole:
        raise FormError("no_pwm_settings", CONF_INVERTED)
    check_settings(data)
    return data


def i2c_form(addresses: list[int], count: int, model: str | None) -> FlowForm:
    """Return the form for an I²C chip with `count` outputs.

    With a `model`, the fields that it has no hardware for are hidden.
    """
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
                **inverted_field([MODELS[model]] if model else ()),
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
            "pwm": _PWM_FIELDS,
        },
        _DEFAULTS | {CONF_CONNECTED_OUTPUTS: list(outputs)},
        hidden=unserved_fields(model) if model else (),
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
    given = without_new_defaults(data, {}, _DEFAULTS)
    unserved = unserved_fields(data[CONF_MODEL]).intersection(given)
    if CONF_FINE_DIMMING in unserved:
        raise FormError("no_fine_dimming", CONF_FINE_DIMMING)
    if pwm_fields := [field for field in _PWM_FIELDS if field in unserved]:
        raise FormError("no_pwm_settings", pwm_fields[0], other_field=pwm_fields[-1])
    if unserved:
        raise FormError("no_current_control", CONF_R_EXT)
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
