"""The state of a light, and what it gives at a given time."""

from collections.abc import Mapping
from math import inf
from typing import NamedTuple

from .color import Color
from .curve import FULL
from .effects.animation import Animation, Pattern, Position
from .effects.built_in import DEFAULT_PATTERN, DEFAULT_STEPS
from .effects.running import NORMAL_SPEED, Effect, apply_effects
from .effects.steps import Steps
from .fade import ColorFade, Fade, LevelLine
from .optics import Mix, Optics
from .wiring import Lamp, Wiring


class Alert(NamedTuple):
    """An effect that a lamp shows for a while, in place of its state."""

    effect: Effect
    target: str
    """The key of the lamp, or of the group that the effect runs along."""
    ends: float
    brightness: int
    color: Color | None
    fades: tuple[Fade, ...] = ()
    """Fades of levels to show one after another, for a schedule's preview.

    If there are any, the alert's effect, brightness and colour are not used.
    """


class LightState(NamedTuple):
    """All that a command can change about a light.

    A group's state always has `on=True`, since its members decide whether it reports
    on. If the group is a dimmer, `brightness` and `fade` are the dimmer's own.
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
    """A mix that no colour gives exactly, such as one that was read from a chip.

    If it is None, the mix follows from `color`.
    """
    alert: Alert | None = None
    dimmed_up: bool = False
    """Whether the last held button made the light brighter."""
    last_on: frozenset[str] = frozenset()
    """For a dimmer, the members that were on last. Its turn_on brings them back."""
    steps: Steps = DEFAULT_STEPS
    """The steps that the effect `custom` was last given."""
    speed: float = NORMAL_SPEED
    """The speed of the light's effects, in percent."""

    @property
    def is_steady(self) -> bool:
        """Tell whether the light is on, with no effect, alert, fade or exact mix."""
        return self.on and not (
            self.effect or self.fade or self.color_fade or self.mix or self.alert
        )

    @property
    def rests_at(self) -> float:
        """Return when the fades and the alert are over, or `-inf` if there are none."""
        return max(
            self.fade.ends if self.fade else -inf,
            self.color_fade.pace.ends if self.color_fade else -inf,
            self.alert.ends if self.alert else -inf,
        )

    @property
    def dark_at(self) -> float:
        """Return the time from which a lamp stays dark until its next command.

        That is `inf` for a lamp that is on, and `-inf` for one that is off and has no
        fade or alert.
        """
        return inf if self.on else self.rests_at

    @property
    def level_line(self) -> LevelLine | None:
        """Return the line of the light's fade of levels, or None if it has none."""
        return self.fade.levels if self.fade else None

    def fade_at(self, now: float) -> Fade | None:
        """Return the fade of brightness, unless it is over."""
        fade = self.fade
        return fade if fade and now < fade.ends else None

    def color_fade_at(self, now: float) -> ColorFade | None:
        """Return the fade of colour, unless it is over."""
        fade = self.color_fade
        return fade if fade and now < fade.pace.ends else None

    def fades_at(self, now: float) -> list[Fade]:
        """Return the brightness's fade and the colour's pace, unless they are over."""
        fades = self.fade, self.color_fade and self.color_fade.pace
        return [fade for fade in fades if fade and now < fade.ends]

    def alert_at(self, now: float) -> Alert | None:
        """Return the alert, unless it is over."""
        alert = self.alert
        return alert if alert and now < alert.ends else None

    def darkened(self) -> LightState:
        """Return the state of a lamp that goes dark at once."""
        return self._replace(
            on=False, effect=None, fade=None, color_fade=None, alert=None
        )

    def begin_effect(self, name: str, now: float) -> Effect | None:
        """Start an effect with this light's pattern, steps and speed."""
        return Effect.begin(name, now, self.pattern, self.steps, self.speed)

    def brightness_at(self, now: float) -> float:
        """Return the brightness without effects, which is 0 when dark."""
        if fade := self.fade_at(now):
            return fade.brightness(now)
        return self.brightness if self.on else 0

    def mix_at(self, optics: Optics, now: float) -> Mix:
        """Return the mix without effects."""
        if (own := self.fade) and own.levels and now < own.ends:
            return own.levels.at(own.progress(now))[1]
        target = self.mix or optics.mix(self.color)
        fade = self.color_fade_at(now)
        return fade.mix(target, optics.curve, now) if fade else target

    def color_at(self, optics: Optics, now: float) -> Color | None:
        """Return the colour that is showing, without effects."""
        if self.color_fade_at(now) or (self.mix and self.mix != optics.mix(self.color)):
            return optics.mixer.color(self.mix_at(optics, now), optics.curve)
        return self.color


type States = Mapping[str, LightState]
"""Each light's state, by its key.

A state is replaced and never changed. So `is` tells whether a light has been touched.
"""
type Effects = Mapping[Effect, Position]


def initial_states(wiring: Wiring) -> dict[str, LightState]:
    """Return the states of lights that were never used."""
    return {
        key: LightState(color=lamp.palette.white) for key, lamp in wiring.lamps.items()
    } | dict.fromkeys(wiring.groups, LightState(on=True))


def without_effects(states: States) -> States:
    """Return the states with no effect and no alert."""
    return {k: state._replace(effect=None, alert=None) for k, state in states.items()}


def effects_on(lamp: Lamp, states: States) -> Effects:
    """Return the effects on a lamp, each with the lamp's position in it.

    Those are the effects of the lamp's master, of its groups and of the lamp itself, in
    that order. An effect that runs on several of these lights counts once, in the
    rhythm of the first. A later one replaces it only if its speed differs and is not
    the normal one.
    """
    if not states[lamp.key].on:
        return {}
    found: dict[Animation, tuple[Effect, str]] = {}
    for key in (*[key for key, _ in lamp.groups], lamp.key):
        if effect := states[key].effect:
            first, _ = found.setdefault(effect.animation, (effect, key))
            if effect.rate not in (1, first.rate):
                found[effect.animation] = effect, key
    return {effect: lamp.position_in(key) for effect, key in found.values()}


def visible(lamp: Lamp, states: States, now: float) -> tuple[LightState, Effects]:
    """Return the state and the effects that a lamp shows: its alert's, or its own."""
    state = states[lamp.key]
    if alert := state.alert_at(now):
        lit = LightState(True, alert.brightness, alert.color)
        if fade := next((fade for fade in alert.fades if now < fade.ends), None):
            return lit._replace(fade=fade), {}
        return lit, {alert.effect: lamp.position_in(alert.target)}
    return state, effects_on(lamp, states)


def showing(
    lamp: Lamp, state: LightState, effects: Effects, now: float
) -> tuple[float, Mix]:
    """Return a lamp's brightness and mix, with its fades and these effects."""
    optics = lamp.optics
    own = state.mix_at(optics, now)
    (brightness,), mix, gains = apply_effects(
        [(effect, [position]) for effect, position in effects.items()],
        optics,
        now,
        [state.brightness_at(now)],
        [state.color] if state.color else [],
        own,
    )
    if gains:
        light = optics.curve.shape(brightness / FULL) * gains[0]
        if not light:
            return 0.0, own
        brightness = FULL * optics.curve.unshape(light)
    return brightness, tuple(mix)
