"""From what was saved, and what the chips show at the start, to states."""

from collections.abc import Collection, Mapping, Sequence
from typing import NamedTuple

from . import lamp_commands
from .apply import follow_members
from .evidence import Evidence
from .fade import Purpose
from .level_fades import fade_out_of
from .limit import Supply
from .render import mix_dimmers
from .saved import SavedLights
from .state import LightState, States
from .wiring import Frame, Lamp, PowerOn, Wiring

__all__ = ["Found", "SavedLights", "restore"]


class Found(NamedTuple):
    """A bank's first answer. One that is asleep or cannot be read has no frame."""

    frame: Frame | None
    powered_up: bool


def restore(
    wiring: Wiring,
    supplies: Sequence[Supply],
    saved: SavedLights,
    states: States,
    found: Mapping[str, Found],
    new: Collection[str],
    now: float,
) -> States:
    """Restore the lights that the `new` banks complete, unless commanded meanwhile."""
    result = dict(states)
    lamps = [
        lamp
        for key, lamp in wiring.lamps.items()
        if any(bank in new for bank in lamp.banks)
        and all(bank in found for bank in lamp.banks)
        and states[key] is saved.states[key]
    ]
    frames = {key: answer.frame for key, answer in found.items()}
    evidence = Evidence(wiring, supplies, saved, result, frames, lamps, now)
    evidence.read_levels(new)

    levels = {level for lamp in lamps for level in mix_dimmers(wiring, lamp)}
    masters = (wiring.banks[key].master for key in new)
    levels.update(master.dimmer for master in masters if master and master.dimmer)
    for lamp in lamps:
        if not all(found[bank].powered_up for bank in lamp.banks):
            result[lamp.key] = _resumed(
                evidence.read(lamp), evidence.paused_at, saved, now
            )
        elif saved.returned.isdisjoint(lamp.banks):
            result[lamp.key] = _after_power_loss(lamp, result[lamp.key], saved.time)
    for level in levels:
        state, banks = result[level.key], wiring.banks_of(level.key) & found.keys()
        if all(found[bank].powered_up for bank in banks):
            result[level.key] = _after_power_loss(level, state, saved.time)
        elif banks.issubset(new):
            result[level.key] = _resumed(state, evidence.paused_at, saved, now)
    for lamp in lamps:
        if _has_lost_its_level(lamp, result, now):
            result[lamp.key] = result[lamp.key]._replace(fade=None)

    absent = wiring.absent_lamps(found.keys())
    for group in wiring.groups.values():
        if group.members and all(
            lamp in lamps
            and lamp.power_on is not PowerOn.PREVIOUS
            and found[lamp.banks[0]].powered_up
            for lamp in group.members
        ):
            result[group.key] = result[group.key]._replace(effect=None)
        follow_members(group, result, absent, now)
    return result


def _resumed(
    state: LightState, paused_at: float | None, saved: SavedLights, now: float
) -> LightState:
    """Let a light's fades go on from where they paused, or else by the clock."""
    if state.fade and now >= state.fade.ends:
        held_until = saved.time if paused_at is None else paused_at
        state = lamp_commands.stop_dimming(state, held_until)
    if paused_at is None:
        paused_at = now
    color_fade = state.color_fade
    if color_fade:
        pace = color_fade.pace.resumed(paused_at, now)
        color_fade = color_fade._replace(pace=pace) if pace else None
    fade = state.fade and state.fade.resumed(paused_at, now)
    return state._replace(fade=fade, color_fade=color_fade)


def _after_power_loss(lamp: Lamp, state: LightState, saved_at: float) -> LightState:
    """Follow a lamp's power-on option. A fade-out is over, whatever the clock says."""
    state = lamp_commands.stop_dimming(state, saved_at)
    if lamp.power_on is not PowerOn.PREVIOUS:
        on = lamp.power_on is PowerOn.ON
        return state._replace(on=on, effect=None, fade=None, color_fade=None, mix=None)
    if state.fade and (state.fade.purpose is Purpose.HELD or not state.on):
        return state._replace(fade=None, color_fade=None)
    return state


def _has_lost_its_level(lamp: Lamp, states: States, now: float) -> bool:
    """Tell whether a lamp is kept lit for a group's fade-out that it is not under."""
    fade = fade_out_of(states[lamp.key], now)
    if not (fade and fade.begins == fade.ends and fade.purpose is Purpose.TRANSITION):
        return False
    return not any(fade_out_of(states[key], now) for key, _ in lamp.groups)
