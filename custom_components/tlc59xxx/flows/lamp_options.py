"""The options of a named light, which are the same for one and for several."""

from collections.abc import Mapping
from typing import Any

from ..bus.layout import Layout
from ..const import (
    CONF_COLD_KELVIN,
    CONF_COLOR_CURRENT,
    CONF_LED_CURRENT,
    CONF_TRIM,
    CONF_WARM_KELVIN,
    LAMP_DEFAULTS,
)
from .errors import FormError
from .form import Fields, FlowForm, number
from .subentry import (
    DIMMING_FIELDS,
    INVERTED_FIELD,
    LED_CURRENT,
    POWER_ON_FIELD,
    check_levels,
)

_KELVIN_FIELDS: Fields = {
    CONF_COLD_KELVIN: number(1000, 20000, "K", whole=True),
    CONF_WARM_KELVIN: number(1000, 20000, "K", whole=True),
}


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
        sections = {
            "dimming": DIMMING_FIELDS,
            "balance": {**kelvin, **trims},
            "power": {**POWER_ON_FIELD, **INVERTED_FIELD},
        }
    currents = [CONF_COLOR_CURRENT.format(led) for led in colors] or [CONF_LED_CURRENT]
    sections["current"] = dict.fromkeys(currents, LED_CURRENT)
    return FlowForm(
        required,
        {name: fields for name, fields in sections.items() if fields},
        {**LAMP_DEFAULTS, **dict.fromkeys(trims, 100), **defaults},
        optional,
    )


def check_options(data: Mapping[str, Any]) -> None:
    """Raise unless the options agree with each other."""
    check_levels(data)
    kelvin: dict[str, Any] = {**LAMP_DEFAULTS, **data}
    if int(kelvin[CONF_WARM_KELVIN]) >= int(kelvin[CONF_COLD_KELVIN]):
        raise FormError("kelvin_reversed")
