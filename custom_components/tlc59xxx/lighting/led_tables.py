"""Tables that spare a lamp the arithmetic of a new colour in every frame."""

from functools import lru_cache

from .curve import FULL, Curve, Grid
from .optics import Optics


def led_tables(optics: Optics, brightness: float) -> list[list[float]] | None:
    """Return, for each LED, its level by its value in a colour that has one at 255.

    There are none if an LED depends on other values too: in a lamp with amber, or
    in one so dim that `Optics.levels` lifts it.
    """
    mixer, level = optics.mixer, optics.curve.level(brightness)
    leds = [
        (g, level * trim) for g, trim in zip(optics.grids, mixer.trims, strict=True)
    ]
    lifted = not brightness or any(top * grid.fine_steps < 1 for grid, top in leds)
    if lifted or "amber" in mixer.leds:
        return None
    return [_table(optics.curve, grid, top) for grid, top in leds]


@lru_cache(maxsize=256)
def _table(curve: Curve, grid: Grid, top: float) -> list[float]:
    levels = (top * curve.shape(value / FULL) for value in range(FULL + 1))
    return [grid.nearest(min(level, curve.highest)) for level in levels]
