"""The state of a light, and what it gives at a given time."""

from collections.abc import Mapping
from math import inf
from typing import NamedTuple

from .color import Color
from .curve import FULL
from .effects import DEFAULT_PATTERN, Effect, Pattern, Position
from .fade import ColorFade, Fade
from .optics import Mix, Optics
from .wiring import Lamp, Wiring

FLASH_PATTERN = Pattern(0.5, 0.5)
_ALONE = Position(0, 1)


class Flashing(NamedTuple):
    """A flash that runs."""

    begins: float
    ends: float
    brightness: int
    color: Color | None
    starts_lit: bool

    def is_lit(self, now: float) -> bool:
        """Tell whether the lamp is lit at this time."""
        return FLASH_PATTERN.is_lit(now - self.begins) == self.starts_lit


class LightState(NamedTuple):
    """All that a command can change about a light.

    A group's is always on. Its brightness and fade are those of its own level.
    """

    on: bool = False
    brightness: int = FULL
    color: Color | None = None
    effect: Effect | None = None
    pattern: Pattern = DEFAULT_PATTERN
    """The last custom blink."""
    fade: Fade | None = None
    color_fade: ColorFade | None = None
    mix: Mix | None = None
    """A mix that no colour gives exactly, such as one that was read from a chip."""
    flash: Flashing | None = None
    dimmed_up: bool = False
    """The direction of the last held button."""
    last_on: frozenset[str] = frozenset()
    """The members that a master brings back."""

    @property
    def rests_at(self) -> float:
        """Return when its fades and its flash are over."""
        return max(
            self.fade.ends if self.fade else -inf,
            self.color_fade.pace.ends if self.color_fade else -inf,
            self.flash.ends if self.flash else -inf,
        )

    @property
    def dark_at(self) -> float:
        """Return when a lamp is dark for good."""
        return inf if self.on else self.rests_at

    def fade_at(self, now: float) -> Fade | None:
        """Return the fade of brightness, unless it is over."""
        fade = self.fade
        return fade if fade and now < fade.ends else None

    def color_fade_at(self, now: float) -> ColorFade | None:
        """Return the fade of colour, unless it is over."""
        fade = self.color_fade
        return fade if fade and now < fade.pace.ends else None

    def flash_at(self, now: float) -> Flashing | None:
        """Return the flash, unless it is over."""
        flash = self.flash
        return flash if flash and now < flash.ends else None

    def brightness_at(self, now: float) -> float:
        """Return the brightness without effects, which is 0 when dark."""
        if fade := self.fade_at(now):
            return fade.brightness(now)
        return self.brightness if self.on else 0

    def mix_at(self, optics: Optics, now: float) -> Mix:
        """Return the mix without effects."""
        target = self.mix or optics.mix(self.color)
        fade = self.color_fade_at(now)
        return fade.mix(target, optics.curve, now) if fade else target

    def color_at(self, optics: Optics, now: float) -> Color | None:
        """Return the colour that is showing, without effects."""
        if self.color_fade_at(now) or (self.mix and self.mix != optics.mix(self.color)):
            return optics.mixer.color(self.mix_at(optics, now), optics.curve)
        return self.color


type States = Mapping[str, LightState]
type Effects = Mapping[Effect, Position]


def initial_states(wiring: Wiring) -> dict[str, LightState]:
    """Return the states of lights that were never used."""
    return {
        key: LightState(color=lamp.palette.white) for key, lamp in wiring.lamps.items()
    } | dict.fromkeys(wiring.groups, LightState(on=True))


def without_effects(states: States) -> States:
    """Return the states with no effect and no flash."""
    return {k: state._replace(effect=None, flash=None) for k, state in states.items()}


def effects_on(lamp: Lamp, states: States) -> Effects:
    """Return a lamp's own effect and its groups'. What began as one counts once."""
    effects: dict[Effect, Position] = {}
    if (state := states[lamp.key]).on:
        if state.effect:
            effects[state.effect] = _ALONE
        for key, position in lamp.groups:
            if effect := states[key].effect:
                effects.setdefault(effect, position)
    return effects


def showing(
    lamp: Lamp, state: LightState, effects: Effects, now: float
) -> tuple[float, Mix]:
    """Return a lamp's brightness and mix, with its fades and these effects."""
    brightness, mix = state.brightness_at(now), state.mix_at(lamp.optics, now)
    color = state.color
    for effect, position in effects.items():
        brightness *= effect.gain(now, position)
        if color and (hue := effect.hue(now)) is not None and lamp.palette.has_hues:
            color = lamp.palette.turn_hue(color, hue)
            mix = lamp.optics.mix(color)
    return brightness, mix
