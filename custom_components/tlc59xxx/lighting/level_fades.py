"""Works out where a fade of levels stands, and stops it there.

A fade of levels moves each of a lamp's LEDs in a straight line of light.
"""

from .optics import Levels, Optics
from .state import LightState


def stop_level_fade(state: LightState, now: float) -> LightState:
    """Return a lamp's state, stopped at the levels that its fade has reached.

    A state that has no fade of levels is returned unchanged.
    """
    if (fade := state.fade) is None or fade.levels is None:
        return state
    if now >= fade.ends:
        return (
            at_rest_dark(state) if fade.levels.ends_dark else state._replace(fade=None)
        )
    optics = fade.levels.optics
    levels = shown_levels(optics, state, now)
    return at_rest_lit(optics, state, levels) if any(levels) else at_rest_dark(state)


def shown_levels(optics: Optics, state: LightState, now: float) -> Levels:
    """Return the LEDs' levels without effects and dimmers, before any rounding."""
    brightness = state.brightness_at(now)
    level = optics.curve.level(brightness) if brightness else 0.0
    highest = optics.curve.highest
    return tuple(min(level * share, highest) for share in state.mix_at(optics, now))


def at_rest_lit(optics: Optics, state: LightState, levels: Levels) -> LightState:
    """Return the state of a lamp that is on, and stays at exactly these levels."""
    brightness, color, mix = optics.recognise(levels)
    return state._replace(
        on=True, brightness=brightness, color=color, mix=mix, fade=None, color_fade=None
    )


def at_rest_dark(state: LightState) -> LightState:
    """Return the state of a lamp that is off. Unlike `darkened`, keep its alert."""
    return state._replace(on=False, effect=None, fade=None, color_fade=None, mix=None)
