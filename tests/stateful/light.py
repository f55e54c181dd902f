"""What the model knows of one light.

Where the promises leave a choice, as after a crash, it holds every allowed value
until a state tells which was taken.
"""

from math import inf
from typing import NamedTuple

ON, OFF, EITHER = frozenset([True]), frozenset([False]), frozenset([True, False])
STEADY = frozenset(["off"])
WHITE = frozenset([(255, 255, 255)])
LONG_FADE = 60


class Span(NamedTuple):
    """The numbers from `low` to `high`."""

    low: float
    high: float

    def __or__(self, other):
        return Span(min(self.low, other.low), max(self.high, other.high))

    def holds(self, value, slack=0):
        return self.low - slack <= value <= self.high + slack


DARK, ANY, FULL = Span(0, 0), Span(1, 255), Span(255, 255)


class Fade(NamedTuple):
    origin: Span
    begins: float
    ends: float
    even: bool = True
    """It runs in a straight line. Otherwise only its ends are known."""

    @property
    def is_long(self):
        """Tell whether it is sure to be a long fade."""
        return self.even and self.ends - self.begins > LONG_FADE


class Light(NamedTuple):
    """A lamp. A group is always on, with the brightness and fade of its own level."""

    on: frozenset = OFF
    brightness: Span = FULL
    effect: frozenset = STEADY
    fade: Fade | None = None
    flash_ends: float = -inf
    last_on: frozenset | None = frozenset()
    """The members that were on last, or None if that is not known."""
    color: frozenset | None = WHITE
    """None for any colour."""
    color_fade_ends: float = -inf
    """Until then its outputs may be between colours."""

    @property
    def target(self):
        if self.on == OFF:
            return DARK
        return self.brightness if self.on == ON else self.brightness | DARK

    def fade_at(self, now):
        return self.fade if self.fade and now < self.fade.ends else None

    def showing(self, now):
        """Return its brightness without effects, in which 0 is dark."""
        target = self.target
        if not (fade := self.fade_at(now)):
            return target
        if not fade.even:
            return fade.origin | target
        if now < fade.begins:
            return fade.origin
        done = (now - fade.begins) / (fade.ends - fade.begins)
        low, high = (
            a + (b - a) * done for a, b in zip(fade.origin, target, strict=True)
        )
        return Span(max(low - 1, 0), min(high + 1, 255))

    def may_light(self, now):
        """Tell whether it may be lit at any time from now on."""
        fade = self.fade_at(now)
        return bool(
            True in self.on or now < self.flash_ends or (fade and fade.origin.high)
        )

    def either(self, other, now):
        """Return a light that may be this one or the other."""
        fade = self.fade
        if (self.fade, self.target) != (other.fade, other.target):
            fades = [f for f in (self.fade_at(now), other.fade_at(now)) if f]
            fade = None
            if fades:
                origin = fades[0].origin | fades[-1].origin
                begins, ends = min(f.begins for f in fades), max(f.ends for f in fades)
                fade = Fade(origin, begins, ends, even=False)
        return Light(
            self.on | other.on,
            self.brightness | other.brightness,
            self.effect | other.effect,
            fade,
            max(self.flash_ends, other.flash_ends),
            self.last_on if self.last_on == other.last_on else None,
            self.color and other.color and self.color | other.color,
            max(self.color_fade_ends, other.color_fade_ends),
        )

    def switched_off(self):
        return self._replace(
            on=OFF, effect=STEADY, fade=None, flash_ends=-inf, color_fade_ends=-inf
        )


def are_at_rest(lights, now):
    """Tell whether no light has an effect, and the last frame of any fade is out."""
    since = now - 0.05
    return not any(
        light.fade_at(since)
        or max(light.flash_ends, light.color_fade_ends) > since
        or light.effect != STEADY
        for light in lights.values()
    )
