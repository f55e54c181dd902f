"""The options of a named light, most of which a chip's plain lights have too."""

from collections.abc import Collection, Iterable, Mapping
from typing import Any

from homeassistant.helpers import selector

from ...config.layout import Layout
from ...const import (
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
from ...driver.models import Model
from ...lighting.wiring import PowerOn
from ..toolkit.errors import FormError
from ..toolkit.form import Fields, FlowForm, YesOrNo, number, translated_choice
from ..toolkit.quantity import MILLIAMPS, Quantity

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
    """Return the field for inverted outputs.

    It is a question in words if all these models have totem-pole outputs, on which an
    LED can be wired either way. Otherwise it is a switch.
    """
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
    *,
    is_new: bool,
) -> FlowForm:
    """Return a form with these fields, followed by the options for these LEDs.

    For a new lamp, `inverted` defaults to the setting of the bus's chips.
    """
    kelvin = _KELVIN_FIELDS if "warm" in leds else {}
    colors = leds if len(leds) > 1 else ()
    trims = {CONF_TRIM.format(led): number(1, 100, "%") for led in colors}
    initial = option_defaults(leds)
    sections: dict[str, Fields]
    if layout.chain_length:
        sections = {"balance": kelvin, "power": POWER_ON_FIELD}
    else:
        models = [chip.model for chip in layout.chips.values()]
        wirings = {output.chip.options.inverted for output in layout.outputs.values()}
        inverted = inverted_field(models)
        if is_new and len(wirings) > 1:
            # The chips differ, so there is no default. Unlike a switch, this field can
            # be left empty, and the lamp then follows the chip of its outputs.
            inverted = {CONF_INVERTED: YesOrNo("yes_or_no")}
            del initial[CONF_INVERTED]
        elif is_new:
            initial[CONF_INVERTED] = any(wirings)
        sections = {
            "dimming": DIMMING_FIELDS,
            "balance": {**kelvin, **trims},
            "power": {**POWER_ON_FIELD, **inverted},
        }
    currents = [CONF_COLOR_CURRENT.format(led) for led in colors] or [CONF_LED_CURRENT]
    sections["current"] = dict.fromkeys(currents, LED_CURRENT)
    return FlowForm(
        required,
        {name: fields for name, fields in sections.items() if fields},
        {**initial, **defaults},
        optional,
    )


def is_inverted(
    layout: Layout, data: Mapping[str, Any], outputs: Iterable[str]
) -> bool:
    """Tell whether a new lamp is inverted: as its form says, or else as its chip is."""
    if CONF_INVERTED in data:
        return bool(data[CONF_INVERTED])
    wirings = {layout.outputs[key].chip.options.inverted for key in outputs}
    if len(wirings) > 1:
        raise FormError("wiring_differs", CONF_INVERTED)
    return any(wirings)


def check_levels(data: Mapping[str, Any]) -> None:
    """Raise unless the lowest level is below the highest."""
    levels: dict[str, Any] = {**LAMP_DEFAULTS, **data}
    if levels[CONF_LOWEST_LEVEL] >= levels[CONF_HIGHEST_LEVEL]:
        raise FormError(
            "levels_reversed", CONF_LOWEST_LEVEL, other_field=CONF_HIGHEST_LEVEL
        )


def check_options(data: Mapping[str, Any]) -> None:
    """Raise unless the options agree with each other."""
    check_levels(data)
    kelvin: dict[str, Any] = {**LAMP_DEFAULTS, **data}
    if int(kelvin[CONF_WARM_KELVIN]) >= int(kelvin[CONF_COLD_KELVIN]):
        raise FormError(
            "kelvin_reversed", CONF_WARM_KELVIN, other_field=CONF_COLD_KELVIN
        )
