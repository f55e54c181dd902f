"""Colour conversions that effects need for every lamp in every frame.

Home Assistant's own functions give the same results, but are too slow for that.
"""

from collections.abc import Sequence
from math import floor
from operator import itemgetter

from .curve import FULL

# For each sixth of the colour wheel, a function that sorts a colour's lowest, middle
# and highest component into red, green and blue.
_SECTORS = [
    itemgetter(*ranks)
    for ranks in ((2, 1, 0), (1, 2, 0), (0, 2, 1), (0, 1, 2), (1, 0, 2), (2, 0, 1))
]
# The linear light for each value of an sRGB component, from 0 to 255.
_SRGB_LIGHT = [
    ((value / FULL + 0.055) / 1.055) ** 2.4 if value > 10 else value / FULL / 12.92
    for value in range(FULL + 1)
]


def rgb_of_hue(degrees: float, saturation: float, value: int) -> tuple[int, ...]:
    """Return the RGB of a hue and saturation, with `value` as its highest component."""
    sector = floor(sixths := degrees / 60)
    span, part = value * saturation, sixths - sector
    low = floor(value + 0.5 - span)
    middle = floor(value + 0.5 - span * (part if sector % 2 else 1 - part))
    rgb: tuple[int, ...] = _SECTORS[sector % 6]((low, middle, value))
    return rgb


def rgbw_of_rgb(rgb: Sequence[int]) -> tuple[int, ...]:
    """Move the white in a colour to the white LED, keeping its highest value."""
    red, green, blue = rgb
    white, _, highest = sorted(rgb)
    if not white:
        return red, green, blue, 0
    scale = highest / (white if 2 * white > highest else highest - white)
    return (
        round((red - white) * scale),
        round((green - white) * scale),
        round((blue - white) * scale),
        round(white * scale),
    )


def kelvin_of_rgb(rgb: Sequence[int]) -> float:
    """Return the colour temperature nearest to a colour, by McCamy's approximation."""
    red, green, blue = _SRGB_LIGHT[rgb[0]], _SRGB_LIGHT[rgb[1]], _SRGB_LIGHT[rgb[2]]
    # McCamy's n is (x - 0.3320) / (0.1858 - y). Here CIE x and y are multiplied out,
    # for the wide gamut that Home Assistant assumes.
    above = 0.349616 * red - 0.142838 * green - 0.234962 * blue
    below = 0.174486 * blue - 0.107653 * red - 0.502130 * green
    n = above / (below or 1.0)
    return ((437.0 * n + 3601.0) * n + 6861.0) * n + 5517.0
