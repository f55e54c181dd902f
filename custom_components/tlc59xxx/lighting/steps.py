"""The effect `custom`: a user's own steps, which repeat."""

from bisect import bisect_right
from dataclasses import dataclass
from functools import cached_property
from itertools import accumulate
from typing import NamedTuple, override

from .animation import Animation, Position
from .color import Color, Palette

MOST_STEPS = 100
LONGEST_STEP = 86400


class Step(NamedTuple):
    """A share of the light's brightness, and the seconds for which it shows."""

    gain: float
    seconds: float
    fade: bool = False
    """It spends its seconds on the way from the step before."""
    color: Color | None = None
    """None for the lamp's own."""


@dataclass(frozen=True)
class Steps(Animation):
    """Steps that follow one another. The first follows the last."""

    steps: tuple[Step, ...]

    @cached_property
    @override
    def goes_dark(self) -> bool:
        return any(not step.gain for step in self.steps)

    @cached_property
    @override
    def makes_colors(self) -> bool:
        return any(step.color for step in self.steps)

    @cached_property
    @override
    def shortest_step(self) -> float:
        return min(step.seconds for step in self.steps)

    @override
    def brightness(self, time: float, position: Position, own: float) -> float:
        before, step, done = self._at(time)
        return own * (before.gain + (step.gain - before.gain) * done)

    @override
    def color(
        self, time: float, position: Position, own: Color, palette: Palette
    ) -> Color:
        before, step, done = self._at(time)
        # Each colour counts by its light, so that a dark step tints nothing.
        old, new = before.gain * (1 - done), step.gain * done
        share = new / (old + new) if old else 1.0
        return palette.blend(before.color or own, step.color or own, share)

    @override
    def until_change(self, time: float) -> float:
        _, step, _ = self._at(time)
        phase = time % self._ends[-1]
        return 0.0 if step.fade else self._ends[bisect_right(self._ends, phase)] - phase

    @cached_property
    def _ends(self) -> list[float]:
        return list(accumulate(step.seconds for step in self.steps))

    def _at(self, time: float) -> tuple[Step, Step, float]:
        """Return the step before, this step, and how much of the way to it is done."""
        phase = time % self._ends[-1]
        index = bisect_right(self._ends, phase)
        step = self.steps[index]
        if not step.fade:
            return step, step, 1.0
        left = (self._ends[index] - phase) / step.seconds
        return self.steps[index - 1], step, max(1 - left, 0.0)
