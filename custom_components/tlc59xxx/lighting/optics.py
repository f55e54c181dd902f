"""How one kind of lamp turns brightness and colour into its LEDs' levels."""

from dataclasses import dataclass
from functools import cached_property, lru_cache

from .color import Color, Mixer
from .curve import FULL, ON_OFF, Curve, Grid

type Levels = tuple[float, ...]
type Mix = tuple[float, ...]
type Table = list[float] | _ComputedTable
"""A lit lamp's levels, by its brightness times `Optics.resolution`."""

_STORED_STEPS = 256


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
    def faintest(self) -> float:
        """Return the level to which `levels` lifts a lit lamp's brightest LED."""
        return 1 / min(grid.fine_steps for grid in self.grids)

    @cached_property
    def resolution(self) -> int:
        """Return the table's entries per brightness. Fewer would skip output steps."""
        return 16 if self.grids[0].steps <= _STORED_STEPS else 64

    @cached_property
    def table(self) -> Table:
        """Return the levels of a lamp with one LED, stored unless they are many."""
        computed = _ComputedTable(self)
        if self.grids[0].steps > _STORED_STEPS:
            return computed
        levels = [computed[index] for index in range(FULL * self.resolution + 1)]
        one_object = {level: level for level in levels}
        return [one_object[level] for level in levels]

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
        level = max(level, self.faintest / peak)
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


@dataclass(frozen=True, slots=True)
class _ComputedTable:
    optics: Optics

    def __getitem__(self, index: int) -> float:
        brightness = max(index, 1) / self.optics.resolution
        return self.optics.levels(brightness, self.optics.mixer.trims)[0]
