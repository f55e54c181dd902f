"""How one kind of lamp turns brightness and colour into its outputs' levels."""

from dataclasses import dataclass
from functools import cached_property, lru_cache
from typing import NamedTuple

from .color import Color, Mixer
from .curve import FULL, ON_OFF, Curve, Grid


class Glow(NamedTuple):
    """What a lamp gives off: its LEDs' levels, and the brightness that is."""

    brightness: float
    levels: tuple[float, ...]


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
    def dark(self) -> Glow:
        """Return the glow of a lamp that is off."""
        return Glow(0, (0.0,) * len(self.grids))

    def glow(self, brightness: float, color: Color | None) -> Glow:
        """Return the ideal glow, which the outputs may only come close to."""
        level = self.curve.level(brightness)
        shares = self.mixer.mix(color, self.curve)
        return Glow(brightness, tuple([level * share for share in shares]))

    @lru_cache(maxsize=512)  # noqa: B019 - bounded, and an Optics is small
    def steady(self, brightness: int, color: Color | None) -> Glow:
        """Return the glow that the outputs show."""
        return Glow(brightness, self.snap(self.glow(brightness, color).levels))

    def snap(self, levels: tuple[float, ...]) -> tuple[float, ...]:
        """Return the closest levels there are. A lit lamp stays lit, in its colour."""
        if not (peak := max(levels)):
            return levels
        boost = max(1, 1 / (self.grids[levels.index(peak)].fine_steps * peak))
        pairs = zip(self.grids, levels, strict=True)
        return tuple([grid.nearest(level * boost) for grid, level in pairs])

    def rescale(self, glow: Glow, brightness: float) -> Glow:
        """Return the same colour at another brightness."""
        factor = self.curve.level(brightness) / self.curve.level(glow.brightness)
        return Glow(brightness, tuple([level * factor for level in glow.levels]))

    def recognise(self, levels: tuple[float, ...]) -> tuple[Glow, Color | None]:
        """Return the glow and colour of a lamp that is found at these levels."""
        if not any(levels):
            return self.dark, None
        level, color = self.mixer.unmix(levels, self.curve)
        brightness = self.curve.brightness(level) if self.dims else FULL
        return Glow(brightness, levels), color
