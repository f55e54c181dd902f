"""How one kind of lamp turns brightness and colour into its LEDs' levels."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property, lru_cache
from itertools import batched, repeat
from operator import mul

from .color import Color, Mixer
from .curve import FULL, ON_OFF, Curve, Grid

type Levels = tuple[float, ...]
"""The level of each LED of one lamp."""
type Mix = tuple[float, ...]
"""Each LED's share of its lamp's level."""
type Mixes = Sequence[float]
"""The mixes of several lamps in one list: the first lamp's, the second's, and so on."""


@dataclass(frozen=True, eq=False)
class Optics:
    """A lamp's curve, its LEDs, and the grid of each LED.

    Lamps with the same settings share one instance, so it is compared by identity.
    """

    curve: Curve
    mixer: Mixer
    grids: tuple[Grid, ...]

    @cached_property
    def dims(self) -> bool:
        """Tell whether the lamp has levels between on and off."""
        return ON_OFF not in self.grids

    @cached_property
    def faintest(self) -> float:
        """Return the lowest level for a lit lamp's brightest LED, which is one step."""
        return 1 / min(grid.fine_steps for grid in self.grids)

    @lru_cache(maxsize=512)  # noqa: B019 - bounded, and an Optics is small
    def mix(self, color: Color | None) -> Mix:
        """Return the mix of a colour."""
        return self.mixer.mix(color, self.curve)

    @lru_cache(maxsize=512)  # noqa: B019
    def steady(self, brightness: int, color: Color | None) -> Levels:
        """Return `levels` for a lamp at rest, from a cache."""
        return self.levels(brightness, self.mix(color))

    def levels(self, brightness: float, mix: Mix, factor: float = 1.0) -> Levels:
        """Return the level of each LED of one lamp. See `led_levels`."""
        return tuple(self.led_levels(self.curve.levels([brightness]), mix, factor))

    def led_levels(
        self, levels: Sequence[float], mixes: Mixes, factor: float
    ) -> list[float]:
        """Dim lamps by a factor, and share each lamp's level out among its LEDs.

        The result lists the first lamp's LEDs, then the second's, and so on, each
        rounded to its grid. A lit lamp stays lit and keeps its colour, and the factor
        takes no lamp below its lowest level.
        """
        lowest, faintest = self.curve.lowest, self.faintest
        if factor != 1:
            dimmed = [level * factor for level in levels]
            if lowest:
                pairs = zip(levels, dimmed, strict=True)
                dimmed = [level and max(lower, lowest) for level, lower in pairs]
            levels = dimmed
        leds = self.for_each_led(levels)
        if mixes.count(1.0) < len(mixes):  # else every LED takes its lamp's level
            leds = [*map(mul, leds, mixes, strict=True)]

        # If a lit lamp's brightest LED is below the first step, raise all of its LEDs
        # by one factor. The lamp then stays lit, and keeps its colour.
        peaks = self._peaks(leds)
        if min(filter(None, peaks), default=faintest) < faintest:
            lifts = [faintest / peak if 0 < peak < faintest else 1.0 for peak in peaks]
            leds = [*map(mul, self.for_each_led(lifts), leds, strict=True)]
        if max(peaks) > (highest := max(self.curve.highest, faintest)):
            leds = [*map(min, leds, repeat(highest))]
        return self._on_grids(Grid.all_nearest, leds)

    def dimmed(self, leds: Sequence[float], factor: float) -> list[float]:
        """Multiply the result of `led_levels` by a factor, rounding up to the grids."""
        return self._on_grids(Grid.all_at_least, [led * factor for led in leds])

    def for_each_led[T](self, items: Sequence[T]) -> Sequence[T]:
        """Repeat each lamp's item for each of the lamp's LEDs."""
        count = len(self.grids)
        if count == 1:
            return items
        repeated = [*items] * count
        for led in range(count):
            repeated[led::count] = items
        return repeated

    def recognise(self, levels: Levels) -> tuple[int, Color | None, Mix]:
        """Return the brightness, colour and mix of a lamp that shows these levels.

        The brightness and the colour are rounded. The mix makes up for the rounding, so
        that it gives exactly these levels at that brightness.
        """
        level = self.mixer.level(levels)
        brightness = round(self.curve.brightness(level)) if self.dims else FULL
        color = self.mixer.color([led / level for led in levels], self.curve)
        nominal = self.curve.level(brightness)
        return brightness, color, tuple(led / nominal for led in levels)

    @cached_property
    def _has_one_grid(self) -> bool:
        return len(set(self.grids)) == 1

    def _peaks(self, leds: Sequence[float]) -> Sequence[float]:
        """Return the level of each lamp's brightest LED."""
        count = len(self.grids)
        return leds if count == 1 else [*map(max, batched(leds, count, strict=True))]

    def _on_grids(
        self,
        rounding: Callable[[Grid, Sequence[float]], list[float]],
        leds: Sequence[float],
    ) -> list[float]:
        """Round the LEDs of several lamps. A lamp may span different kinds of chip."""
        if self._has_one_grid:
            return rounding(self.grids[0], leds)
        rounded, count = [*leds], len(self.grids)
        for led, grid in enumerate(self.grids):
            rounded[led::count] = rounding(grid, leds[led::count])
        return rounded
