"""The effects by name, and an effect that runs."""

from dataclasses import dataclass, replace
from functools import lru_cache
from typing import Self

from . import built_in_effects as built_in
from .animation import FRAME_TIME, Animation, Needs, Pattern
from .realtime import REALTIME, Realtime
from .steps import Step, Steps

EFFECT_OFF = "off"
BLINK_CUSTOM = "blink_custom"
CUSTOM = "custom"

# In percent.
SLOWEST_SPEED = 10
NORMAL_SPEED = 100
FASTEST_SPEED = 1000

DEFAULT_PATTERN = Pattern(1.0, 0.5)
DEFAULT_STEPS = Steps((Step(1, 0.15), Step(0, 0.15), Step(1, 0.15), Step(0, 1.05)))

# Keeps rounding from landing a wake-up just before its edge.
_PAST_EDGE = 1e-4

_ANIMATIONS: dict[str, Animation] = {
    "blink": built_in.Blink(DEFAULT_PATTERN),
    "blink_slow": built_in.Blink(Pattern(3.0, 0.5)),
    "blink_fast": built_in.Blink(Pattern(0.25, 0.5)),
    BLINK_CUSTOM: built_in.Blink(DEFAULT_PATTERN),
    "breathe": built_in.Breathe(),
    "candle": built_in.Candle(),
    "strobe": built_in.Blink(Pattern(0.125, 0.25)),
    "colorloop": built_in.ColorLoop(),
    "random": built_in.RandomColors(),
    "chase": built_in.Chase(),
    "chase_reverse": built_in.Chase(reverse=True),
    "wave": built_in.Wave(),
    "wave_reverse": built_in.Wave(reverse=True),
    "twinkle": built_in.Twinkle(),
    "rainbow": built_in.Rainbow(),
    "rainbow_reverse": built_in.Rainbow(reverse=True),
    "scan": built_in.Scan(),
    "alternate": built_in.Alternate(),
    "fire": built_in.Fire(),
    "lightning": built_in.Lightning(),
    CUSTOM: DEFAULT_STEPS,
    REALTIME: Realtime(),
}


@lru_cache
def effect_names(abilities: Needs) -> list[str]:
    """Return the effects on offer for a light with these abilities."""
    offered = (name for name, a in _ANIMATIONS.items() if a.needs in abilities)
    return [EFFECT_OFF, *offered]


@dataclass(frozen=True, slots=True)
class Effect:
    """An animation that runs, with the clock that it runs by."""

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
        """Start the effect of this name, with a light's pattern, steps and speed."""
        if name == EFFECT_OFF:
            return None
        own = {BLINK_CUSTOM: built_in.Blink(pattern), CUSTOM: steps}
        return cls(name, own.get(name, _ANIMATIONS[name]), now).at_speed(speed, now)

    @property
    def pattern(self) -> Pattern | None:
        """Return its pattern at this speed, if it is a plain blink."""
        blink = self.animation.as_blink
        return blink and Pattern(blink.period / self.rate, blink.duty)

    def time(self, now: float) -> float:
        """Return how far the animation has come."""
        return (now - self.began) * self.rate + self.offset

    def at_speed(self, speed: float, now: float) -> Self:
        """Go on from this point at a speed, but not so fast that frames miss steps."""
        fastest = max(1.0, self.animation.shortest_step / FRAME_TIME)
        rate = min(speed / NORMAL_SPEED, fastest)
        if rate == self.rate:
            return self
        offset = self.time(now) - (now - self.began) * rate
        return replace(self, rate=rate, offset=offset)

    def next_change(self, now: float) -> float:
        """Return when it next looks different."""
        wait = self.animation.until_change(self.time(now))
        return now + wait / self.rate + _PAST_EDGE if wait else now
