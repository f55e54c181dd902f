"""The animation that shows the pixels of a group's feed."""

from bisect import bisect_left
from collections.abc import Sequence
from math import inf
from operator import getitem
from typing import override

from .animation import Animation, Needs, Painter, Position
from .color import Color, Space
from .curve import FULL, Curve
from .feed import Feed, Pixel
from .led_tables import led_tables
from .optics import Mix, Optics

REALTIME = "realtime"

_SPACES = {3: Space.RGB, 4: Space.RGBW}
# An LED that cannot dim is lit from this value on.
_HALF = 128


class Realtime(Animation):
    """Each member's pixel, under its own brightness. With no pixels, its own colour."""

    needs = Needs.FEED
    makes_colors = goes_dark = True

    @override
    def light(
        self, position: Position, optics: Optics, brightness: float, mix: Mix
    ) -> tuple[float, Mix]:
        feed = position.feed
        if not (feed and (pixels := feed.pixels)):
            return brightness, mix
        pixel = pixels[position.place]
        if not optics.dims:
            pixel = [FULL if value >= _HALF else 0 for value in pixel]
        gain, shares = _gain_and_mix(feed, pixel, optics)
        if not (gain and brightness):
            return 0.0, mix
        curve = optics.curve
        return FULL * curve.unshape(curve.shape(brightness / FULL) * gain), shares

    @override
    def painter(
        self, position: Position, optics: Optics, brightness: float, mix: Mix
    ) -> Painter:
        feed, place, leds = position.feed, position.place, len(optics.grids)

        def compute() -> Sequence[float]:
            return optics.levels(*self.light(position, optics, brightness, mix))

        # With a lowest level, each LED depends on the pixel's highest value too.
        if not feed or optics.curve.lowest or not optics.dims:
            return compute
        if not (
            tables := led_tables(optics, brightness, _curve_of_values(feed, optics))
        ):
            return compute
        # Below this value, `Optics.levels` may lift a pixel to keep it lit.
        faint = max(
            bisect_left(table, 2 / grid.fine_steps)
            for table, grid in zip(tables, optics.grids, strict=True)
        )

        def look_up() -> Sequence[float]:
            if pixels := feed.pixels:
                highest = max(pixel := pixels[place])
                if not 0 < highest < faint:
                    if len(pixel) == leds:
                        return [*map(getitem, tables, pixel, strict=True)]
                    if leds == 1:
                        return (tables[0][highest],)
            return compute()

        return look_up

    @override
    def until_change(self, time: float) -> float:
        return inf


def _curve_of_values(feed: Feed, optics: Optics) -> Curve:
    """Return the curve that turns a pixel's values into light."""
    return Curve(1.0, highest=optics.curve.highest) if feed.linear else optics.curve


def _gain_and_mix(feed: Feed, pixel: Pixel, optics: Optics) -> tuple[float, Mix]:
    """Split a pixel into the light of its highest value, and a mix at full light."""
    mixer, curve = optics.mixer, _curve_of_values(feed, optics)
    gain = curve.shape(max(pixel) / FULL)
    if not gain or len(mixer.leds) == 1:
        return gain, mixer.trims
    if feed.per_led:
        pairs = zip(pixel, mixer.trims, strict=True)
        shares = tuple([curve.shape(value / FULL) * trim for value, trim in pairs])
    else:
        color = mixer.palette.fit(Color(_SPACES[len(pixel)], tuple(pixel)))
        shares = mixer.mix(color, curve)
        if not mixer.palette.has_hues:  # a colour temperature has no brightness
            return gain, shares
    return gain, tuple([share / gain for share in shares])
