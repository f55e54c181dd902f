"""Colours, and their mix of a lamp's LEDs in linear light."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from enum import StrEnum
from functools import cached_property, lru_cache
from itertools import chain, cycle
from math import isclose, sqrt
from operator import mul
from typing import NamedTuple

from homeassistant.util import color as color_util

from .conversions import kelvin_of_rgb, rgb_of_hue, rgbw_of_rgb
from .curve import FULL, Curve

# An amber LED looks like full red with this much green.
_GREEN_IN_AMBER = 0.5


class Space(StrEnum):
    """The ways to state a colour, named as Home Assistant's colour modes."""

    KELVIN = "color_temp"
    RGB = "rgb"
    RGBW = "rgbw"
    RGBWW = "rgbww"


class Color(NamedTuple):
    """A colour, exactly as it was asked for."""

    space: Space
    values: tuple[int, ...]

    @property
    def value(self) -> int:
        """Return the colour's highest component, which is below 255 if it is dark."""
        return FULL if self.space is Space.KELVIN else max(self.values)

    @property
    def is_black(self) -> bool:
        """Tell whether the colour gives no light."""
        return self.space is not Space.KELVIN and not any(self.values)


class LampType(NamedTuple):
    """A kind of lamp: its LEDs, and the colour spaces that it offers.

    The first space is the native one, into which colours of other spaces are converted.
    """

    leds: tuple[str, ...]
    spaces: tuple[Space, ...]


LAMP_TYPES = {
    "dimmer": LampType(("white",), ()),
    "color_temp": LampType(("cold", "warm"), (Space.KELVIN,)),
    "rgb": LampType(("red", "green", "blue"), (Space.RGB,)),
    "rgba": LampType(("red", "green", "blue", "amber"), (Space.RGB,)),
    "rgbw": LampType(("red", "green", "blue", "white"), (Space.RGBW,)),
    "rgbww": LampType(
        ("red", "green", "blue", "cold", "warm"), (Space.RGBWW, Space.KELVIN)
    ),
}
WHITE = Color(Space.RGB, (FULL, FULL, FULL))


def from_hue(degrees: float, saturation: float = 1.0, value: int = FULL) -> Color:
    """Return the colour at a point of the colour wheel."""
    return Color(Space.RGB, rgb_of_hue(degrees, saturation, value))


@dataclass(frozen=True)
class Palette:
    """The colours that a light offers."""

    spaces: tuple[Space, ...] = ()
    warm_kelvin: int = 2700
    cold_kelvin: int = 6500

    @cached_property
    def has_hues(self) -> bool:
        """Tell whether the light offers colours other than shades of white."""
        return any(space is not Space.KELVIN for space in self.spaces)

    @property
    def white(self) -> Color | None:
        """Return the colour of a light that was never given one."""
        if Space.KELVIN in self.spaces:
            return self.fit(Color(Space.KELVIN, (4000,)))
        return self.fit(WHITE)

    def fit(self, color: Color) -> Color | None:
        """Return the closest colour on offer, or None if the light has no colours."""
        return self._closest(color) if self.spaces else None

    def fit_all(self, colors: Iterable[Color]) -> list[Color]:
        """Return the closest colour on offer for each of these colours.

        Call this only on a palette that has colours.
        """
        native = self.spaces[0] if self.has_hues else None
        return [c if c.space is native else self._closest(c) for c in colors]

    def to_rgb(self, color: Color) -> tuple[int, int, int]:
        """Return a colour as red, green and blue."""
        match color:
            case (Space.KELVIN, (kelvin,)):
                hue, saturation = color_util.color_temperature_to_hs(kelvin)
                return color_util.color_hs_to_RGB(hue, saturation)
            case (Space.RGBW, (red, green, blue, white)):
                return color_util.color_rgbw_to_rgb(red, green, blue, white)
            case (Space.RGBWW, (red, green, blue, cold, warm)):
                return color_util.color_rgbww_to_rgb(
                    red, green, blue, cold, warm, self.warm_kelvin, self.cold_kelvin
                )
        red, green, blue = color.values
        return red, green, blue

    def turn_hues(self, colors: Sequence[Color], degrees: float) -> Sequence[Color]:
        """Return colours further round the wheel, if this palette has hues."""
        if not self.has_hues:
            return colors
        return [
            Color(Space.RGB, rgb_of_hue(hue + degrees, saturation, value))
            for hue, saturation, value in map(self._on_wheel, colors)
        ]

    def blend(self, first: Color, second: Color, share: float) -> Color:
        """Return the colour that is this share of the way from one to another."""
        if share == 1 or first == second:
            return second
        if first.space is not second.space:
            first, second = (self._from_rgb(self.to_rgb(c)) for c in (first, second))
        # Light goes roughly with the square of a value. Blending the squares keeps the
        # lamp from dimming halfway.
        pairs = zip(first.values, second.values, strict=True)
        values = [round(sqrt(a * a + (b * b - a * a) * share)) for a, b in pairs]
        return Color(first.space, tuple(values))

    @cached_property
    def _on_wheel(self) -> Callable[[Color], tuple[float, float, int]]:
        return lru_cache(maxsize=256)(self._find_on_wheel)

    def _find_on_wheel(self, color: Color) -> tuple[float, float, int]:
        """Return a colour's hue, saturation and value.

        A colour near white counts as fully saturated, so that turning its hue shows.
        """
        hue, saturation = color_util.color_RGB_to_hs(*self.to_rgb(color))
        near_white = color.space is Space.KELVIN or saturation < 30
        return hue, 1.0 if near_white else saturation / 100, color.value

    def _closest(self, color: Color) -> Color:
        if color.space not in self.spaces:
            color = self._from_rgb(self.to_rgb(color))
        if color.space is Space.KELVIN:
            kelvin = min(max(color.values[0], self.warm_kelvin), self.cold_kelvin)
            return Color(Space.KELVIN, (kelvin,))
        return color

    def _from_rgb(self, rgb: tuple[int, int, int]) -> Color:
        space = self.spaces[0]
        values: tuple[int, ...] = rgb
        if space is Space.KELVIN:
            xy = color_util.color_RGB_to_xy(*rgb)
            values = (color_util.color_xy_to_temperature(*xy),)
        elif space is Space.RGBW:
            values = color_util.color_rgb_to_rgbw(*rgb)
        elif space is Space.RGBWW:
            values = color_util.color_rgb_to_rgbww(
                *rgb, self.warm_kelvin, self.cold_kelvin
            )
        return Color(space, values)


@dataclass(frozen=True, slots=True)
class Mixer:
    """Converts between a lamp's colour and its mix, which is each LED's share."""

    leds: tuple[str, ...] = ("white",)
    palette: Palette = Palette()
    trims: tuple[float, ...] = (1.0,)
    """For each LED, a factor on its light that balances it against the others."""

    def mix(self, color: Color | None, curve: Curve) -> tuple[float, ...]:
        """Return each LED's share of the lamp's level."""
        if color is None:
            return self.trims
        if color.space is Space.KELVIN:
            # The shares of the cold and the warm LED add up to one, so every colour
            # temperature is equally bright.
            cold, warm = 1 / self.palette.cold_kelvin, 1 / self.palette.warm_kelvin
            warmth = (1 / color.values[0] - cold) / (warm - cold)
            shares = [0.0] * (len(self.leds) - 2) + [1 - warmth, warmth]
        else:
            shares = [*map(curve.light_of_value, color.values)]
        if "amber" in self.leds:
            red, green, blue = shares
            white = min(shares)
            amber = min(red - white, (green - white) / _GREEN_IN_AMBER)
            shares = [red - amber, green - amber * _GREEN_IN_AMBER, blue, amber]
        return tuple(
            share * trim for share, trim in zip(shares, self.trims, strict=True)
        )

    def mixes(self, colors: Sequence[Color], curve: Curve) -> list[float]:
        """Return the `mix` of the closest to each colour, all in a single list."""
        is_rgbw = self.palette.spaces == (Space.RGBW,)
        if is_rgbw and {color.space for color in colors} == {Space.RGB}:
            rgbws = [rgbw_of_rgb(color.values) for color in colors]
            return self.mixes_of_values(rgbws, curve)
        colors = self.palette.fit_all(colors)
        if Space.KELVIN in self.palette.spaces or "amber" in self.leds:
            return [share for color in colors for share in self.mix(color, curve)]
        return self.mixes_of_values([color.values for color in colors], curve)

    def mixes_of_pixels(
        self, pixels: Sequence[Sequence[int]], curve: Curve
    ) -> list[float]:
        """Return the `mixes` of the closest colours to RGB or RGBW pixels."""
        space = Space.RGB if len(pixels[0]) == 3 else Space.RGBW
        native = self.palette.spaces[0]
        if native is space and len(self.leds) == len(pixels[0]):
            return self.mixes_of_values(pixels, curve)
        if (space, native) == (Space.RGB, Space.RGBW):
            return self.mixes_of_values(map(rgbw_of_rgb, pixels), curve)
        if (space, native) == (Space.RGB, Space.KELVIN):
            return self._mixes_of_kelvins(map(kelvin_of_rgb, pixels))
        return self.mixes([Color(space, tuple(pixel)) for pixel in pixels], curve)

    def mixes_of_values(
        self, rows: Iterable[Sequence[int]], curve: Curve
    ) -> list[float]:
        """Return `mixes` for rows that have a value from 0 to 255 for each LED."""
        light = map(curve.light_of_value, chain.from_iterable(rows))
        if set(self.trims) == {1.0}:
            return [*light]
        return [*map(mul, light, cycle(self.trims))]

    def color(self, mix: Sequence[float], curve: Curve) -> Color | None:
        """Return the colour that gives this mix."""
        if not (spaces := self.palette.spaces):
            return None
        shares = self._untrimmed(mix)
        only_white = not any(shares[:-2]) and isclose(sum(shares), 1)
        if spaces[0] is Space.KELVIN or (Space.KELVIN in spaces and only_white):
            cold, warm = 1 / self.palette.cold_kelvin, 1 / self.palette.warm_kelvin
            warmth = shares[-1] / (sum(shares) or 1)
            return Color(Space.KELVIN, (round(1 / (cold + (warm - cold) * warmth)),))
        values = tuple(round(FULL * curve.unshape(share)) for share in shares)
        return Color(spaces[0], values) if any(values) else self.palette.white

    def level(self, levels: Sequence[float]) -> float:
        """Return the level of a lamp whose LEDs are at these levels."""
        shares = self._untrimmed(levels)
        return sum(shares) if self.palette.spaces == (Space.KELVIN,) else max(shares)

    def _mixes_of_kelvins(self, kelvins: Iterable[float]) -> list[float]:
        """Return the `mixes` of a tunable white lamp, within its range of whites."""
        warm, cold = self.palette.warm_kelvin, self.palette.cold_kelvin
        (cold_trim, warm_trim), span = self.trims, 1 / warm - 1 / cold
        mixes: list[float] = []
        for kelvin in kelvins:
            if kelvin < warm:
                mixes += 0.0, warm_trim
            elif kelvin > cold:
                mixes += cold_trim, 0.0
            else:
                warmth = (1 / kelvin - 1 / cold) / span
                mixes += (1 - warmth) * cold_trim, warmth * warm_trim
        return mixes

    def _untrimmed(self, mix: Sequence[float]) -> list[float]:
        """Undo the trims, and turn amber back into red and green."""
        shares = [share / trim for share, trim in zip(mix, self.trims, strict=True)]
        if "amber" not in self.leds:
            return shares
        red, green, blue, amber = shares
        return [red + amber, green + amber * _GREEN_IN_AMBER, blue]
