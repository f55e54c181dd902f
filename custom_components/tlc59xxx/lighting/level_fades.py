"""Groups that switch by fading their own level, while their members stand still.

A chain's master does, as its members cannot fade. So does a group that keeps its mix.
"""

from collections.abc import Iterable

from .fade import Fade
from .lamp_commands import new_fade, stop_dimming
from .state import LightState
from .wiring import Group, Lamp


def fades_for_members(group: Group) -> bool:
    """Tell whether this is such a group."""
    if group.is_master:
        return not group.members[0].optics.dims
    return group.dimmer is not None


def fade_out_of(state: LightState, now: float) -> Fade | None:
    """Return the fade to dark that is under way, if any."""
    fade = state.fade_at(now)
    return fade if fade and not fade.target else None


def fade_in(
    group: Group,
    states: dict[str, LightState],
    origin: float,
    now: float,
    seconds: float,
) -> None:
    """Fade the level up to the brightness that it is set to."""
    state = states[group.key]
    fade = new_fade(origin, state.brightness, now, seconds)
    states[group.key] = state._replace(fade=fade)


def fade_out(
    group: Group,
    lit: Iterable[Lamp],
    states: dict[str, LightState],
    now: float,
    seconds: float,
) -> None:
    """Fade the level to dark, and keep members that were turned off lit until then."""
    state = states[group.key]
    fade = new_fade(state.brightness_at(now), 0, now, seconds)
    states[group.key] = stop_dimming(state, now)._replace(fade=fade)
    for lamp in lit:
        state = states[lamp.key]
        origin = state.fade.origin if state.fade else state.brightness
        held = fade._replace(origin=origin, begins=fade.ends)
        states[lamp.key] = state._replace(fade=held)


def hand_over(group: Group, states: dict[str, LightState], now: float) -> list[str]:
    """End the level's fade-out; return the members that now finish it by themselves.

    Those that cannot dim go dark at once.
    """
    state = states[group.key]
    if not (group.dimmer and (fade := fade_out_of(state, now))):
        return []
    states[group.key] = state._replace(fade=None)
    level = group.dimmer.optics.curve.level
    factor = level(fade.brightness(now)) / level(state.brightness)
    fading = [m for m in group.members if fade_out_of(states[m.key], now)]
    for lamp in fading:
        state, curve = states[lamp.key], lamp.optics.curve
        origin = curve.brightness(curve.level(state.brightness_at(now)) * factor)
        own = fade._replace(origin=origin, begins=now) if lamp.optics.dims else None
        states[lamp.key] = state._replace(fade=own)
    return [lamp.key for lamp in fading]
