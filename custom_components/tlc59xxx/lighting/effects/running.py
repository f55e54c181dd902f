"""Gives an effect its clock and its speed, and applies running effects to lamps."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from functools import lru_cache
from typing import NamedTuple, Self

from ..curve import FULL
from ..optics import Mixes, Optics
from .animation import (
    FRAME_TIME,
    Animation,
    Brightnesses,
    Colors,
    Needs,
    Pattern,
    Positions,
)
from .built_in import DEFAULT_PATTERN, DEFAULT_STEPS
from .catalog import ANIMATIONS
from .steps import Steps

EFFECT_OFF = "off"

# In percent.
SLOWEST_SPEED = 10
NORMAL_SPEED = 100
FASTEST_SPEED = 1000

# A frame is due this many seconds after an effect changes. Without the margin, a
# rounding error could render the frame just before the change.
_PAST_EDGE = 1e-4


@lru_cache
def effect_names(abilities: Needs) -> list[str]:
    """Return the effects on offer for a light with these abilities."""
    offered = (name for name, a in ANIMATIONS.items() if a.needs in abilities)
    return [EFFECT_OFF, *offered]


def takes_steps(name: str) -> bool:
    """Tell whether the effect of this name runs a user's own steps."""
    return isinstance(ANIMATIONS.get(name), Steps)


def shows_feed(name: str | None) -> bool:
    """Tell whether the effect of this name shows frames from the network."""
    animation = ANIMATIONS.get(name or EFFECT_OFF)
    return animation is not None and Needs.FEED in animation.needs


@dataclass(frozen=True, slots=True)
class Effect:
    """An animation that has been started, with its start time and its speed."""

    name: str
    animation: Animation
    began: float
    rate: float = 1.0
    """Seconds of the animation for each real second."""
    offset: float = 0.0
    """Seconds added to the animation's time, so that a new speed makes no jump."""

    @classmethod
    def begin(
        cls,
        name: str,
        now: float,
        pattern: Pattern = DEFAULT_PATTERN,
        steps: Steps = DEFAULT_STEPS,
        speed: float = NORMAL_SPEED,
    ) -> Self | None:
        """Start the effect of this name, with a light's pattern, steps and speed.

        Return None for the name `off`.
        """
        if name == EFFECT_OFF:
            return None
        animation = ANIMATIONS[name].customised(pattern, steps)
        return cls(name, animation, now).at_speed(speed, now)

    @property
    def pattern(self) -> Pattern | None:
        """Return the pattern at the effect's speed, if the effect is a plain blink."""
        blink = self.animation.as_blink
        return blink and Pattern(blink.period / self.rate, blink.duty)

    def time(self, now: float) -> float:
        """Return the seconds for which the animation would have run at normal speed."""
        return (now - self.began) * self.rate + self.offset

    def at_speed(self, speed: float, now: float) -> Self:
        """Return the effect at another speed, going on from where it is now.

        The speed is limited, so that every step of the animation lasts a frame.
        """
        fastest = max(1.0, self.animation.shortest_step / FRAME_TIME)
        rate = min(speed / NORMAL_SPEED, fastest)
        if rate == self.rate:
            return self
        offset = self.time(now) - (now - self.began) * rate
        return replace(self, rate=rate, offset=offset)

    def next_change(self, now: float) -> float:
        """Return when the effect next looks different.

        That is `now` if it moves all the time, and `inf` if time does not change it.
        """
        wait = self.animation.until_change(self.time(now))
        return now + wait / self.rate + _PAST_EDGE if wait else now


class Shown(NamedTuple):
    """What several lamps show under their effects, with an item for each lamp."""

    brightnesses: Brightnesses
    mixes: Mixes
    gains: Sequence[float] | None
    """Factors on the lamps' light after the curve, or None if no effect gives any."""


def apply_effects(
    effects: Iterable[tuple[Effect, Positions]],
    optics: Optics,
    now: float,
    brightnesses: Brightnesses,
    colors: Colors,
    mixes: Mixes,
) -> Shown:
    """Run effects over lamps, each effect on the result of the one before.

    `colors` is empty for lamps that have no colour. An effect that leaves brightness or
    colour alone returns the very list that it was given, which `is` detects. If no
    effect changes the colours, the lamps keep their `mixes`, which may be fading.
    """
    palette, painted, pixels = optics.mixer.palette, colors, None
    for effect, positions in effects:
        animation, time = effect.animation, effect.time(now)
        animated = animation.brightnesses(time, positions, brightnesses)
        if animated is not brightnesses:
            brightnesses = _clamped(animated)
        if colors and animation.makes_colors:
            own = colors if painted is colors else palette.fit_all(painted)
            painted = animation.colors(time, positions, own, palette)
        pixels = animation.pixels(positions, optics) or pixels
    if pixels:
        return Shown(brightnesses, pixels.mixes, pixels.gains)
    if painted is not colors:
        mixes = optics.mixer.mixes(painted, optics.curve)
    return Shown(brightnesses, mixes, None)


def _clamped(brightnesses: Brightnesses) -> Brightnesses:
    """Bring an effect's brightnesses into the range from 0 to 255."""
    full = float(FULL)
    return [b if 0.0 <= b <= full else full * (b > 0) for b in brightnesses]
