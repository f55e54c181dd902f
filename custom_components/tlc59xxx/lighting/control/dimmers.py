"""What commands do to a dimmer: a master, or a `keep_mix` group.

A dimmer has its own way to fade out. If each member faded by itself, the dim ones would
go dark first and the balance between them would shift. So the dimmer's own level fades
to dark, while the members stand still under it:

- The dimmer gets a fade to 0. Its `brightness` stays, for the next turn_on.
- Each member is `on=False` at once, so that it reports off. It gets a fade that begins
  and ends when the dimmer's fade ends. A fade holds its origin until it begins, so the
  member stays lit until then.

If a call reaches a member meanwhile, the dimmer has to return to its level, or that
member would go dark with the others. `move_fade_to_members` then gives each of the
other members a real fade, from what it shows at that moment.
"""

from collections.abc import Iterable, Set
from typing import NamedTuple

from ..fade import Fade, Purpose
from ..state import LightState, States, effects_on, showing
from ..wiring import Group, Lamp
from .commands import StartDimming, TurnOff, TurnOn
from .lamp_commands import new_fade, start_dimming, stop_dimming, turn_on


class FadeIn(NamedTuple):
    """Fade a dimmer up to its level, while its members stand still."""

    origin: float
    seconds: float


class FadeOut(NamedTuple):
    """Fade a dimmer to dark, and keep its members lit until then."""

    seconds: float


type DimmerCommand = TurnOn | TurnOff | FadeIn | FadeOut | StartDimming


def fades_for_members(group: Group) -> bool:
    """Tell whether a group goes on and off by fading its level, and not its members.

    That is true of `keep_mix` groups, and of masters whose lamps cannot dim.
    """
    if group.is_master:
        return not group.members[0].optics.dims
    return group.dimmer is not None


def fade_out_of(state: LightState, now: float) -> Fade | None:
    """Return the fade to dark that is under way, if any."""
    fade = state.fade_at(now)
    return fade if fade and not fade.target else None


def has_lost_its_dimmer(
    lamp: Lamp, state: LightState, states: States, now: float
) -> bool:
    """Tell whether a lamp is held lit for a dimmer's fade-out that has ended."""
    fade = fade_out_of(state, now)
    if not (fade and fade.begins == fade.ends and fade.purpose is Purpose.TRANSITION):
        return False
    return not any(fade_out_of(states[key], now) for key, _ in lamp.groups)


def missed_members(group: Group, states: States) -> Set[str]:
    """Return the members that should have come on with their dimmer, but are off.

    They were absent at that time. The set is empty while no member is on.
    """
    lit = {lamp.key for lamp in group.members if states[lamp.key].on}
    return states[group.key].last_on - lit if lit else lit


def command_dimmer(
    group: Group,
    present: Iterable[Lamp],
    command: DimmerCommand,
    before: States,
    states: dict[str, LightState],
    now: float,
) -> None:
    """Apply a command to a dimmer, after its members have had their commands.

    `before` has the states from before the action. `states` is updated in place.
    """
    assert group.dimmer
    state = states[group.key]
    lit = [m for m in present if before[m.key].on or before[m.key].brightness_at(now)]
    match command:
        case TurnOn(int() as brightness) if fade_out_of(state, now):
            state = state._replace(brightness=brightness)
        case TurnOn():
            # With no member lit, there is nothing to fade from.
            command = command if lit else command._replace(transition=0)
            state = turn_on(group.dimmer, states, command, now)
            _keep_from_flashing(group, state, states, now)
        case TurnOff() if not any(states[lamp.key].fade for lamp in lit):
            state = stop_dimming(state, now)._replace(fade=None)
        case FadeIn(origin, seconds):
            state = state._replace(
                fade=new_fade(origin, state.brightness, now, seconds)
            )
        case FadeOut(seconds):
            fade = new_fade(before[group.key].brightness_at(now), 0, now, seconds)
            state = stop_dimming(state, now)._replace(fade=fade)
            for lamp in lit:
                # A member that is in the dark phase of a blink stays dark.
                if showing(lamp, before[lamp.key], effects_on(lamp, before), now)[0]:
                    states[lamp.key] = _held_until_end(states[lamp.key], fade)
        case StartDimming(up, duration):
            state = start_dimming(group.dimmer, states, bool(up), duration, now)
    states[group.key] = state


def move_fade_to_members(
    group: Group, states: dict[str, LightState], now: float
) -> None:
    """Move a dimmer's fade-out to its members. Those that cannot dim go dark."""
    state = states[group.key]
    if not (group.dimmer and (fade := fade_out_of(state, now))):
        return
    states[group.key] = state._replace(fade=None)
    level = group.dimmer.optics.curve.level
    factor = level(fade.brightness(now)) / level(state.brightness)
    for lamp in group.members:
        state = states[lamp.key]
        if fade_out_of(state, now):
            origin = _dimmed(lamp, state.brightness_at(now), factor)
            own = fade._replace(origin=origin, begins=now) if lamp.optics.dims else None
            states[lamp.key] = state._replace(fade=own)


def _keep_from_flashing(
    group: Group, new: LightState, states: dict[str, LightState], now: float
) -> None:
    """Keep members that are fading out from flashing when their dimmer jumps up.

    Each member in a short fade-out is dimmed by the factor by which the dimmer rises.
    """
    assert group.dimmer
    level = group.dimmer.optics.curve.level
    before, after = (level(s.brightness_at(now)) for s in (states[group.key], new))
    for lamp in group.members if after > before else ():
        state = states[lamp.key]
        if lamp.optics.dims and (fade := fade_out_of(state, now)) and not fade.long:
            origin = _dimmed(lamp, state.brightness_at(now), before / after)
            fade = fade._replace(origin=origin, begins=max(now, fade.begins))
            states[lamp.key] = state._replace(fade=fade)


def _dimmed(lamp: Lamp, brightness: float, factor: float) -> float:
    """Return the brightness at which a lamp gives this share of its light."""
    curve = lamp.optics.curve
    return curve.brightness(curve.level(brightness) * factor)


def _held_until_end(state: LightState, fade: Fade) -> LightState:
    """Keep a member at its brightness until its dimmer's fade ends."""
    origin = state.fade.origin if state.fade else state.brightness
    return state._replace(fade=fade._replace(origin=origin, begins=fade.ends))
