"""The options of a named light, most of which a chip's plain lights have too."""

from collections.abc import Collection, Mapping
from typing import Any

from homeassistant.helpers import selector

from ..bus.layout import Layout
from ..const import (
    CONF_COLD_KELVIN,
    CONF_COLOR_CURRENT,
    CONF_CURVE,
    CONF_DEFAULT_TRANSITION,
    CONF_GAMMA,
    CONF_HIGHEST_LEVEL,
    CONF_INVERTED,
    CONF_LED_CURRENT,
    CONF_LOWEST_LEVEL,
    CONF_POWER_ON,
    CONF_TRIM,
    CONF_WARM_KELVIN,
    LAMP_DEFAULTS,
    MAX_TRANSITION,
)
from ..driver.models import Model
from ..lighting.wiring import PowerOn
from .errors import FormError
from .form import Fields, FlowForm, YesOrNo, number, translated_choice
from .quantity import MILLIAMPS, Quantity

DIMMING_FIELDS: Fields = {
    CONF_CURVE: translated_choice(CONF_CURVE, ("cie", "gamma", "linear")),
    CONF_GAMMA: number(0.2, 5),
    CONF_LOWEST_LEVEL: number(0, 99, "%"),
    CONF_HIGHEST_LEVEL: number(1, 100, "%"),
    CONF_DEFAULT_TRANSITION: number(0, MAX_TRANSITION, "s"),
}
POWER_ON_FIELD: Fields = {
    CONF_POWER_ON: translated_choice(CONF_POWER_ON, map(str, PowerOn))
}
LED_CURRENT = Quantity(MILLIAMPS, 0.01, 100_000)
_KELVIN_FIELDS: Fields = {
    CONF_COLD_KELVIN: number(1000, 20000, "K", whole=True),
    CONF_WARM_KELVIN: number(1000, 20000, "K", whole=True),
}


def inverted_field(models: Collection[Model]) -> Fields:
    """Return the field for inverted outputs, as a question if all are totem poles."""
    if models and all(model.has_totem_pole for model in models):
        return {CONF_INVERTED: YesOrNo(CONF_INVERTED)}
    return {CONF_INVERTED: selector.BooleanSelector()}


def option_defaults(leds: tuple[str, ...]) -> dict[str, Any]:
    """Return the default options of a lamp with these LEDs."""
    return {**LAMP_DEFAULTS, **{CONF_TRIM.format(led): 100 for led in leds}}


def lamp_form(
    layout: Layout,
    leds: tuple[str, ...],
    required: Fields,
    optional: Fields,
    defaults: Mapping[str, Any],
) -> FlowForm:
    """Return a form with these fields, and under them the options of such a lamp."""
    kelvin = _KELVIN_FIELDS if "warm" in leds else {}
    colors = leds if len(leds) > 1 else ()
    trims = {CONF_TRIM.format(led): number(1, 100, "%") for led in colors}
    sections: dict[str, Fields]
    if layout.chain_length:
        sections = {"balance": kelvin, "power": POWER_ON_FIELD}
    else:
        models = [chip.model for chip in layout.chips.values()]
        sections = {
            "dimming": DIMMING_FIELDS,
            "balance": {**kelvin, **trims},
            "power": {**POWER_ON_FIELD, **inverted_field(models)},
        }
    currents = [CONF_COLOR_CURRENT.format(led) for led in colors] or [CONF_LED_CURRENT]
    sections["current"] = dict.fromkeys(currents, LED_CURRENT)
    return FlowForm(
        required,
        {name: fields for name, fields in sections.items() if fields},
        {**option_defaults(leds), **defaults},
        optional,
    )


def check_levels(data: Mapping[str, Any]) -> None:
    """Raise unless there is a range to dim in."""
    levels: dict[str, Any] = {**LAMP_DEFAULTS, **data}
    if levels[CONF_LOWEST_LEVEL] >= levels[CONF_HIGHEST_LEVEL]:
        raise FormError("levels_reversed", CONF_LOWEST_LEVEL)


def check_options(data: Mapping[str, Any]) -> None:
    """Raise unless the options agree with each other."""
    check_levels(data)
    kelvin: dict[str, Any] = {**LAMP_DEFAULTS, **data}
    if int(kelvin[CONF_WARM_KELVIN]) >= int(kelvin[CONF_COLD_KELVIN]):
        raise FormError("kelvin_reversed", CONF_WARM_KELVIN)
