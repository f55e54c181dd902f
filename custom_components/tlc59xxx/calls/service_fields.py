"""Reads the brightness, colour and effect fields that several services share."""

from collections.abc import Mapping
from typing import Any

import probatio

from homeassistant.components.light import (
    ATTR_BRIGHTNESS,
    ATTR_BRIGHTNESS_PCT,
    ATTR_COLOR_TEMP_KELVIN,
    ATTR_HS_COLOR,
    ATTR_PROFILE,
    ATTR_RGB_COLOR,
    ATTR_RGBW_COLOR,
    ATTR_RGBWW_COLOR,
    ATTR_WHITE,
    ATTR_XY_COLOR,
    COLOR_GROUP,
    LIGHT_TURN_ON_SCHEMA,
    preprocess_turn_on_alternatives,
)
from homeassistant.core import HomeAssistant
from homeassistant.helpers.typing import VolDictType
from homeassistant.util import color as color_util

from ..lighting.color import Color, Space
from ..lighting.curve import FULL
from ..lighting.effects.running import EFFECT_OFF
from ..validation import at_most_one, within

type Data = Mapping[str, Any]

_HIGHEST_KELVIN = 40000
"""Home Assistant's conversions end here, and no lamp's range goes as far."""
_SPACES = {
    ATTR_RGB_COLOR: Space.RGB,
    ATTR_RGBW_COLOR: Space.RGBW,
    ATTR_RGBWW_COLOR: Space.RGBWW,
}
_COLOR_ATTRIBUTES = {*_SPACES, ATTR_COLOR_TEMP_KELVIN, ATTR_HS_COLOR, ATTR_XY_COLOR}
_COLORS = {
    str(marker): validator
    for marker, validator in LIGHT_TURN_ON_SCHEMA.items()
    if getattr(marker, "group_of_exclusion", None) == COLOR_GROUP
    and marker not in (ATTR_PROFILE, ATTR_WHITE)
}

# The schemas check neither ranges nor fields that exclude each other, because a
# schema's errors cannot be translated. The `read_` functions below check both.
COLOR_FIELDS: VolDictType = {
    probatio.Optional(name): validator for name, validator in _COLORS.items()
}
BRIGHTNESS_FIELDS: VolDictType = {
    probatio.Optional(ATTR_BRIGHTNESS): probatio.Coerce(float),
    probatio.Optional(ATTR_BRIGHTNESS_PCT): probatio.Coerce(float),
}


def read_brightness(data: Data) -> int | None:
    """Return the brightness from either of its fields."""
    at_most_one(data, (ATTR_BRIGHTNESS, ATTR_BRIGHTNESS_PCT))
    if ATTR_BRIGHTNESS in data:
        return int(within(data, ATTR_BRIGHTNESS, 1, FULL))
    if ATTR_BRIGHTNESS_PCT in data:
        return round(FULL * within(data, ATTR_BRIGHTNESS_PCT, 0.2, 100) / 100)
    return None


def read_color(hass: HomeAssistant, data: Data) -> Color | None:
    """Return the colour from any of its fields, a colour's name included."""
    at_most_one(data, _COLORS)
    fields = {name: data[name] for name in _COLORS if name in data}
    preprocess_turn_on_alternatives(hass, fields)
    return requested_color(fields)


def requested_color(data: Data) -> Color | None:
    """Return the colour in data that Home Assistant has prepared for a light."""
    if _COLOR_ATTRIBUTES.isdisjoint(data):
        return None
    if ATTR_COLOR_TEMP_KELVIN in data:
        kelvin = min(max(1, data[ATTR_COLOR_TEMP_KELVIN]), _HIGHEST_KELVIN)
        return Color(Space.KELVIN, (kelvin,))
    for attribute, space in _SPACES.items():
        if attribute in data:
            return Color(space, tuple(data[attribute]))
    if ATTR_HS_COLOR in data:
        return Color(Space.RGB, color_util.color_hs_to_RGB(*data[ATTR_HS_COLOR]))
    return Color(Space.RGB, color_util.color_xy_to_RGB(*data[ATTR_XY_COLOR]))


def effect_name(typed: str) -> str:
    """Return an effect's name, however it was capitalised. `none` means `off`."""
    name = typed.strip().lower()
    return EFFECT_OFF if name == "none" else name
