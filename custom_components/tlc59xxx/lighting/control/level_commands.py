"""Works out one lamp's new state for the command `FadeLevels`."""

from collections.abc import Iterable, Sequence
from math import inf, isclose

from ..curve import FULL
from ..effects.built_in import Steady
from ..effects.running import EFFECT_OFF, Effect
from ..fade import LONG_FADE, Fade, LevelLine
from ..level_fades import at_rest_dark, at_rest_lit, shown_levels
from ..optics import Levels, Optics
from ..state import Alert, LightState
from ..wiring import Lamp
from .commands import FadeLevels

# A share of the light that is far below any output's first step, and still lit.
_FAINTEST = 1e-6


def fade_levels(
    lamp: Lamp, state: LightState, command: FadeLevels, now: float
) -> LightState:
    """Return a lamp's state as it fades to the command's levels.

    Its alert goes on, and so does its effect unless the lamp goes dark at once.
    """
    optics = lamp.optics
    if command.start is None:
        origin = shown_levels(optics, state, now) if optics.dims else None
    else:
        origin = _levels(optics, command.start)
    line = _line(optics, origin if command.seconds else None, command.levels)
    if not any(line.target):
        # Like any lamp that is off, it keeps a brightness for its next turn_on.
        before = state.fade.origin if state.fade and state.level_line else 0
        brightness = round(before) or state.brightness
        new = at_rest_dark(state)._replace(brightness=brightness)
    elif line.origin == line.target and not line.ends_dark:
        new = at_rest_lit(optics, state, line.target)
    else:
        new = at_rest_lit(optics, state, line.target)
        if optics.dims:
            new = new._replace(fade=_fade(line, now, command.seconds))
    return state if new == state else new


def show_levels(
    lamp: Lamp, state: LightState, commands: Iterable[FadeLevels], now: float
) -> LightState:
    """Start an alert that shows these fades one after another."""
    optics, fades = lamp.optics, []
    for levels, seconds, start in commands:
        line = _line(optics, _levels(optics, start or levels), levels)
        fades.append(_fade(line, now, seconds))
        now += seconds
    no_effect = Effect(EFFECT_OFF, Steady(), now)
    alert = Alert(no_effect, lamp.key, now, FULL, None, tuple(fades))
    return state._replace(alert=alert)


def follows(lamp: Lamp, state: LightState, command: FadeLevels) -> bool:
    """Tell whether a lamp is still as this command left it.

    A schedule finds out in this way that somebody else has changed the lamp.
    """
    line = state.level_line
    if command.start is None and not any(command.levels):
        return not state.on or bool(line and line.ends_dark)
    given = fade_levels(lamp, LightState(), command, 0.0)
    if not (state.on and given.on):
        return state.on == given.on
    if command.moves and line != given.level_line:
        return False
    if command.moves or not lamp.optics.dims:
        return (state.brightness, state.color) == (given.brightness, given.color)
    # One colour can stand for different levels, as on a tunable white. An LED that
    # was faded to dark rests at its faintest until the next command.
    optics = lamp.optics
    wanted = _levels(optics, command.levels)
    faintest = _levels(optics, [_FAINTEST] * len(wanted))
    return all(
        isclose(shown, level) or (not level and isclose(min(shown, least), shown))
        for shown, level, least in zip(
            shown_levels(optics, state, inf), wanted, faintest, strict=True
        )
    )


def _line(optics: Optics, origin: Levels | None, shares: Sequence[float]) -> LevelLine:
    """Return the line from the levels `origin` to the light that `shares` ask for.

    If `origin` is None, the line stands still at its target.

    An LED that comes on starts at its faintest, which is the lamp's lowest level, and
    an LED that goes dark ends there. An LED that cannot dim is lit for the whole line.
    """
    target = _levels(optics, shares)
    if origin is None:
        return LevelLine(target, target, optics)
    ends_dark = any(origin) and not any(target)
    faintest = _levels(optics, [_FAINTEST] * len(target))
    ends = [
        (first or least, last or min(first, least)) if first or last else (0.0, 0.0)
        for first, last, least in zip(origin, target, faintest, strict=True)
    ]
    origin, target = zip(*ends, strict=True)
    return LevelLine(origin, target, optics, ends_dark)


def _levels(optics: Optics, shares: Sequence[float]) -> Levels:
    """Return the LEDs' levels, for shares of the range from lowest to highest level."""
    if not optics.dims:
        return tuple(float(share > 0) for share in shares)
    lowest, highest = optics.curve.lowest, optics.curve.highest
    return tuple(
        (lowest + (highest - lowest) * share) * trim if share else 0.0
        for share, trim in zip(shares, optics.mixer.trims, strict=True)
    )


def _fade(line: LevelLine, now: float, seconds: float) -> Fade:
    origin, target = line.at(0)[0], line.at(1)[0]
    return Fade(
        origin, target, now, now + seconds, long=seconds > LONG_FADE, levels=line
    )
