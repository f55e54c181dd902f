"""How one kind of lamp turns brightness and colour into its LEDs' levels."""

from dataclasses import dataclass
from functools import cached_property, lru_cache

from .color import Color, Mixer
from .curve import FULL, ON_OFF, Curve, Grid

type Levels = tuple[float, ...]
type Mix = tuple[float, ...]

TABLE_RESOLUTION = 16
"""Entries of `Optics.table` for each step of brightness."""


@dataclass(frozen=True, eq=False)
class Optics:
    """A lamp's curve, its LEDs, and the grid of each. Like lamps share one."""

    curve: Curve
    mixer: Mixer
    grids: tuple[Grid, ...]

    @cached_property
    def dims(self) -> bool:
        """Tell whether there is anything between on and off."""
        return ON_OFF not in self.grids

    @cached_property
    def table(self) -> list[float]:
        """Return the level of a lit lamp with one LED, by brightness."""
        levels: dict[float, float] = {}
        return [
            levels.setdefault(level, level)  # one object for equal levels
            for index in range(FULL * TABLE_RESOLUTION + 1)
            for level in self.levels(max(index, 1) / TABLE_RESOLUTION, self.mixer.trims)
        ]

    @lru_cache(maxsize=512)  # noqa: B019 - bounded, and an Optics is small
    def mix(self, color: Color | None) -> Mix:
        """Return the mix of a colour."""
        return self.mixer.mix(color, self.curve)

    @lru_cache(maxsize=512)  # noqa: B019
    def steady(self, brightness: int, color: Color | None) -> Levels:
        """Return `levels` for a lamp at rest, from a cache."""
        return self.levels(brightness, self.mix(color))

    def levels(self, brightness: float, mix: Mix, factor: float = 1.0) -> Levels:
        """Return each LED's level, on its grid. A lit lamp stays lit, in its colour.

        The factor takes the lamp no lower than its lowest level.
        """
        level = max(self.curve.level(brightness) * factor, self.curve.lowest)
        if not (brightness and (peak := max(mix))):
            return (0.0,) * len(mix)
        if len(mix) == 1:
            return (self.grids[0].nearest_lit(min(level * peak, self.curve.highest)),)
        level = max(level, 1 / (self.grids[mix.index(peak)].fine_steps * peak))
        highest = self.curve.highest
        pairs = zip(self.grids, mix, strict=True)
        return tuple([grid.nearest(min(level * part, highest)) for grid, part in pairs])

    def recognise(self, levels: Levels) -> tuple[int, Color | None, Mix]:
        """Return a lit lamp's brightness and colour, and the mix that is exact."""
        level = self.mixer.level(levels)
        brightness = round(self.curve.brightness(level)) if self.dims else FULL
        color = self.mixer.color([led / level for led in levels], self.curve)
        nominal = self.curve.level(brightness)
        return brightness, color, tuple(led / nominal for led in levels)
