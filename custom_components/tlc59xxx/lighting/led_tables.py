"""Tables of LED levels, for lamps that get a new colour in every frame."""

from functools import lru_cache

from .curve import FULL, Curve, Grid
from .optics import Optics


def led_tables(
    optics: Optics, brightness: float, curve: Curve | None = None
) -> list[list[float]] | None:
    """Return, for each LED, its level by its value in a colour that has one at 255.

    There are none if an LED depends on other values too: in a lamp with amber, or
    in one so dim that `Optics.levels` lifts it. `curve` replaces the lamp's own
    for the values.
    """
    mixer, level = optics.mixer, optics.curve.level(brightness)
    tops = [level * trim for trim in mixer.trims]
    if not brightness or min(tops) < optics.faintest or "amber" in mixer.leds:
        return None
    leds = zip(optics.grids, tops, strict=True)
    return [_table(curve or optics.curve, grid, top) for grid, top in leds]


@lru_cache(maxsize=256)
def _table(curve: Curve, grid: Grid, top: float) -> list[float]:
    levels = (top * curve.shape(value / FULL) for value in range(FULL + 1))
    return [grid.nearest(min(level, curve.highest)) for level in levels]
