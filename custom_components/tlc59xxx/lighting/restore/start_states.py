"""Makes the states at a start, from what was saved and what the chips show."""

from collections.abc import Collection, Mapping, Sequence
from typing import NamedTuple

from ..control import lamp_commands
from ..control.apply import follow_members
from ..control.dimmers import has_lost_its_dimmer
from ..fade import Purpose
from ..level_fades import stop_level_fade
from ..output.supply_load import Supply
from ..state import LightState, States
from ..wiring import Frame, PowerOn, Wiring
from .readback import Readback
from .saved_lights import SavedLights


class Found(NamedTuple):
    """What a bank held when it answered.

    `frame` is None if the chip is asleep or cannot be read. `powered_up` is true if it
    has lost power or been reset.
    """

    frame: Frame | None
    powered_up: bool


def with_running_effects(
    wiring: Wiring, saved: SavedLights, before: States
) -> SavedLights:
    """Carry the running effects and alerts over a reload, without restarting them.

    `before` has the states from before the reload. An alert is dropped if its lamp was
    rewired or absent, or has left the group that the alert runs along.
    """
    states = dict(saved.states)
    for key in states.keys() & before.keys():
        if states[key].effect:
            states[key] = states[key]._replace(effect=before[key].effect)
        alert, lamp = before[key].alert, wiring.lamps.get(key)
        targets = (key, *dict(lamp.groups)) if lamp else ()
        if alert and alert.target in targets and key not in saved.unverifiable:
            states[key] = states[key]._replace(alert=alert)
    return saved._replace(states=states)


def restore(
    wiring: Wiring,
    supplies: Sequence[Supply],
    saved: SavedLights,
    states: States,
    found: Mapping[str, Found],
    new: Collection[str],
    now: float,
) -> States:
    """Return the states, with the lamps restored whose banks have now all answered.

    `found` has every bank's first answer so far, and `new` the banks that have just
    given theirs. A lamp that a call has changed since the set-up is left alone. Its
    state is then no longer the very object that was loaded.
    """
    lamps = [
        lamp
        for key, lamp in wiring.lamps.items()
        if any(bank in new for bank in lamp.banks)
        and all(bank in found for bank in lamp.banks)
        and states[key] is saved.states[key]
    ]
    frames = {key: answer.frame for key, answer in found.items() if answer.frame}
    readback = Readback(wiring, supplies, saved, states, frames, lamps)
    result = readback.states(now)

    groups = {wiring.groups[key] for lamp in lamps for key, _ in lamp.groups}
    for light in [*(group.dimmer for group in groups if group.dimmer), *lamps]:
        state, banks = result[light.key], wiring.banks_of(light.key) & found.keys()
        # A fade of levels is not resumed, but stopped where it stood. The schedule that
        # gave it will give a new one.
        state = stop_level_fade(state, readback.paused_at or saved.time)
        if all(found[bank].powered_up for bank in banks):
            option = (
                light.power_on if saved.returned.isdisjoint(banks) else PowerOn.PREVIOUS
            )
            if light.key in saved.off_after_power_loss:
                option = PowerOn.OFF
            state = _after_power_loss(state, option, saved.time)
        elif light.outputs or banks.issubset(new):
            state = _resumed(state, readback.paused_at, saved.time, now)
        # If a lamp's outputs were not checked, it may have gone dark since the save.
        # Resuming its fade-out would then light it again.
        unchanged = saved.stopped and banks <= frames.keys()
        may_be_dark = light.key in saved.unverifiable and not (state.on or unchanged)
        if may_be_dark or has_lost_its_dimmer(light, state, result, now):
            state = state._replace(fade=None)
        # The last frame before a reload leaves alerts out. So keep an alert even if the
        # lamp's outputs were found dark.
        result[light.key] = state._replace(alert=states[light.key].alert)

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
    state: LightState, paused_at: float | None, saved_at: float, now: float
) -> LightState:
    """Return a state whose fades go on from where they paused.

    If `paused_at` is None, they go on from where the clock says that they should be.
    """
    if state.fade and now >= state.fade.ends:
        held_until = saved_at if paused_at is None else paused_at
        state = lamp_commands.stop_dimming(state, held_until)
    if paused_at is None:
        paused_at = now
    color_fade = state.color_fade
    if color_fade:
        pace = color_fade.pace.resumed(paused_at, now)
        color_fade = color_fade._replace(pace=pace) if pace else None
    fade = state.fade and state.fade.resumed(paused_at, now)
    return state._replace(fade=fade, color_fade=color_fade)


def _after_power_loss(
    state: LightState, option: PowerOn, saved_at: float
) -> LightState:
    """Return a lamp's state after a power cut, according to its power-on option.

    A fade-out counts as finished, since a clock that is behind must not light the lamp.
    """
    state = lamp_commands.stop_dimming(state, saved_at)
    if option is not PowerOn.PREVIOUS:
        on = option is PowerOn.ON
        return state._replace(on=on, effect=None, fade=None, color_fade=None, mix=None)
    if state.fade and (state.fade.purpose is Purpose.HELD or not state.on):
        return state._replace(fade=None, color_fade=None)
    return state
