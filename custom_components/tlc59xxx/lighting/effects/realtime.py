"""The animation that shows the pixels of a group's feed."""

from math import inf
from operator import mul
from typing import override

from ..curve import FULL, Curve
from ..optics import Optics
from .animation import Animation, Needs, PixelLight, Positions

_LINEAR = Curve(gamma=1.0)
# An LED that cannot dim is lit from this value on.
_HALF = 128


class Realtime(Animation):
    """Shows each member's pixel, dimmed by the member's own brightness.

    While no pixels are received, the members show their own colours, or are dark.
    """

    needs = Needs.FEED
    makes_colors = goes_dark = True

    @override
    def pixels(self, positions: Positions, optics: Optics) -> PixelLight | None:
        feed = positions[0].feed
        if not (feed and (received := feed.pixels)):
            dark = PixelLight(
                [0.0] * len(positions), optics.mixer.trims * len(positions)
            )
            return dark if feed and feed.waits_dark else None
        pixels = [received[position.place] for position in positions]
        if not optics.dims:
            pixels = [[FULL * (value >= _HALF) for value in pixel] for pixel in pixels]
        mixer, curve = optics.mixer, _LINEAR if feed.linear else optics.curve

        # A pixel's highest value dims the lamp.
        gains = [*map(curve.light_of_value, map(max, pixels))]
        if len(mixer.leds) == 1:
            return PixelLight(gains, mixer.trims * len(pixels))
        if feed.per_led:
            mixes = mixer.mixes_of_values(pixels, curve)
        else:
            mixes = mixer.mixes_of_pixels(pixels, curve)
            if not mixer.palette.has_hues:  # a colour temperature has no brightness
                return PixelLight(gains, mixes)
        # The mixes hold the pixels' brightness too, which must not count twice.
        undo = optics.for_each_led([gain and 1 / gain for gain in gains])
        return PixelLight(gains, [*map(mul, mixes, undo, strict=True)])

    @override
    def until_change(self, time: float) -> float:
        return inf
