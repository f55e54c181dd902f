"""Keeps a restore from taking a limit's dimming for a change of state."""

from collections.abc import Iterable, Mapping
from math import inf

from .limit import Supply, room_beside
from .render import BankPlan
from .restore import Found, SavedLights
from .state import effects_on
from .wiring import Frame, Lamp, Output, Wiring

_UNUSED_WHILE_LIMITING = 0.1
_ROUNDING = 1 / 256


def allow_for_limits(
    wiring: Wiring,
    supplies: Iterable[Supply],
    saved: SavedLights,
    found: Mapping[str, Found],
) -> SavedLights:
    """Return the saved lights, with what a limit has done to steady lamps since.

    Under a limit, a fade or an effect moves all other outputs too, and no save follows.
    """
    frames = dict(saved.frames)
    for supply in () if saved.stopped else supplies:
        shown = {
            key: frame
            for key in supply.loads.keys() & found.keys() & frames.keys()
            if (frame := found[key].frame)
        }
        if supply.limit == inf or not _is_at_limit(supply, saved.frames, shown):
            continue
        lamps = {lamp for key in supply.loads for lamp in wiring.banks[key].lamps}
        steady = [lamp for lamp in lamps if _is_steady(lamp, saved)]
        outputs = [o for lamp in steady for o in lamp.outputs if o.bank in shown]
        if len(steady) < len(lamps) and _share_a_factor(wiring, saved, shown, outputs):
            for bank, number, _ in outputs:
                levels = list(frames[bank].levels)
                levels[number] = shown[bank].levels[number]
                frames[bank] = frames[bank]._replace(levels=levels)
    return saved._replace(frames=frames)


def _is_at_limit(
    supply: Supply, saved: Mapping[str, Frame], shown: Mapping[str, Frame]
) -> bool:
    room = room_beside(supply, {**saved, **shown})
    return room < supply.limit * _UNUSED_WHILE_LIMITING


def _is_steady(lamp: Lamp, saved: SavedLights) -> bool:
    keys = (lamp.key, *(key for key, _ in lamp.groups))
    fades = any(saved.states[key].rests_at > saved.time for key in keys)
    return not (fades or effects_on(lamp, saved.states))


def _share_a_factor(
    wiring: Wiring,
    saved: SavedLights,
    shown: Mapping[str, Frame],
    outputs: Iterable[Output],
) -> bool:
    """Tell whether outputs show their saved states, all dimmed by one factor."""
    time = saved.time
    asked = {
        key: BankPlan(wiring, wiring.banks[key], saved.states, time).frame(time)
        for key in shown
    }
    least, most = 0.0, 1.0
    for bank, number, _ in outputs:
        full, level = asked[bank].levels[number], shown[bank].levels[number]
        if bool(full) != bool(level):
            return False
        if full:
            least = max(least, (level - _ROUNDING) / full)
            most = min(most, (level + _ROUNDING) / full)
    return least <= most
