"""The effect `custom`: a user's own steps, which repeat."""

from bisect import bisect_right
from dataclasses import dataclass
from functools import cached_property
from itertools import accumulate
from typing import NamedTuple, override

from ..color import Color, Palette
from .animation import Animation, Brightnesses, Colors, Pattern, Positions

MOST_STEPS = 100
LONGEST_STEP = 86400


class EffectStep(NamedTuple):
    """One step of an effect: a share of the light's brightness, for some seconds."""

    gain: float
    seconds: float
    fade: bool = False
    """Whether it fades from the step before during its seconds, or shows at once."""
    color: Color | None = None
    """The step's colour, or None to show the lamp's own colour."""


@dataclass(frozen=True)
class Steps(Animation):
    """Shows a user's steps one after another, and then begins again."""

    steps: tuple[EffectStep, ...]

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
    def customised(self, pattern: Pattern, steps: Animation) -> Animation:
        return steps

    @override
    def brightnesses(
        self, time: float, positions: Positions, own: Brightnesses
    ) -> Brightnesses:
        before, step, done = self._at(time)
        gain = before.gain + (step.gain - before.gain) * done
        return [brightness * gain for brightness in own]

    @override
    def colors(
        self, time: float, positions: Positions, own: Colors, palette: Palette
    ) -> Colors:
        before, step, done = self._at(time)
        # Weigh each colour by its brightness, so that a dark step's colour never shows.
        old, new = before.gain * (1 - done), step.gain * done
        share = new / (old + new) if old else 1.0
        if not step.color and (share == 1 or not before.color):
            return own
        if before.color and step.color:
            blended = palette.blend(before.color, step.color, share)
            return palette.fit_all([blended]) * len(own)
        return [
            palette.blend(before.color or color, step.color or color, share)
            for color in own
        ]

    @override
    def until_change(self, time: float) -> float:
        _, step, _ = self._at(time)
        phase = time % self._ends[-1]
        return 0.0 if step.fade else self._ends[bisect_right(self._ends, phase)] - phase

    @cached_property
    def _ends(self) -> list[float]:
        return list(accumulate(step.seconds for step in self.steps))

    def _at(self, time: float) -> tuple[EffectStep, EffectStep, float]:
        """Return the previous and the current step, and the progress between them."""
        phase = time % self._ends[-1]
        index = bisect_right(self._ends, phase)
        step = self.steps[index]
        if not step.fade:
            return step, step, 1.0
        left = (self._ends[index] - phase) / step.seconds
        return self.steps[index - 1], step, max(1 - left, 0.0)
