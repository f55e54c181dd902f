"""The animation that shows the pixels of a group's feed."""

from math import inf
from operator import mul
from typing import override

from ..curve import FULL, Curve
from ..optics import Optics
from .animation import Animation, Needs, PixelLight, Positions
from .feed import Pixels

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

        if len(mixer.leds) == 1:
            return PixelLight(_gains(pixels, curve), mixer.trims * len(pixels))
        if feed.per_led:
            mixes = mixer.mixes_of_values(pixels, curve)
        else:
            mixes = mixer.mixes_of_pixels(pixels, curve)
            if not mixer.palette.has_hues:  # a colour temperature has no brightness
                return PixelLight(_gains(pixels, curve), mixes)
        if not optics.curve.lowest:
            return PixelLight(None, mixes)
        # A dim pixel must not take a lamp below its lowest level. Gains keep to that
        # level and mixes do not, so move the pixels' brightness into gains.
        gains = _gains(pixels, curve)
        undo = optics.for_each_led([gain and 1 / gain for gain in gains])
        return PixelLight(gains, [*map(mul, mixes, undo, strict=True)])

    @override
    def until_change(self, time: float) -> float:
        return inf


def _gains(pixels: Pixels, curve: Curve) -> list[float]:
    """Return the light of each pixel's highest value."""
    return [*map(curve.light_of_value, map(max, pixels))]
