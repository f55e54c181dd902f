"""Works out what frames draw from an LED supply, and finds overloads."""

from collections.abc import Iterable, Iterator, Mapping, Sequence, Set
from math import inf, sumprod
from typing import NamedTuple

from ..curve import FULL
from ..state import States, effects_on
from ..wiring import Frame, Lamp, Wiring

TOLERANCE = 1e-9
"""The mA by which a sum may pass a limit, to allow for floating-point error."""


class Supply(NamedTuple):
    """An LED supply's loads and its limit, in mA."""

    key: str
    loads: Mapping[str, Sequence[float]]
    """By bank, what each output draws from this supply when it is fully on."""
    limit: float
    """`inf` for a supply that has no limit."""


class Overload(NamedTuple):
    """A supply, the current that is asked of it, and each lamp's part of that."""

    supply: Supply
    current: float
    lamps: Mapping[str, float]


class Draws(NamedTuple):
    """What frames draw from a supply."""

    peaks: Mapping[str, float]
    """By bank, the mA while the chip's blinker is in its lit phase."""
    mean: float
    """The mA of all banks together, averaged over the blinkers' periods."""


def draws(supply: Supply, frames: Mapping[str, Frame]) -> Draws:
    """Return what these frames draw from a supply."""
    peaks, dark = {}, 0.0
    for key, loads in supply.loads.items():
        if frame := frames.get(key):
            peaks[key] = sumprod(frame.levels, loads)
            if frame.shared and (frame.blink or frame.dim < 1):
                shared = sum([frame.levels[n] * loads[n] for n in frame.shared])
                peaks[key] -= (1 - frame.dim) * shared
                dark += (1 - frame.blink[1]) * shared if frame.blink else 0
    return Draws(peaks, sum(peaks.values()) - dark)


def peak_draw(supply: Supply, frames: Mapping[str, Frame], banks: Set[str]) -> float:
    """Return the most that the frames of these banks draw from a supply."""
    chosen = {key: frames[key] for key in frames.keys() & banks}
    return sum(draws(supply, chosen).peaks.values())


def falling_first(
    frames: Mapping[str, Frame], changes: Iterable[tuple[Draws, Draws]]
) -> dict[str, Frame]:
    """Order frames so that the current, sent bank by bank, falls before it rises.

    `changes` holds each supply's draw before and after the frames. The greatest fall
    goes first, which ends an overload soonest.
    """
    rises = dict.fromkeys(frames, 0.0)
    for (before, _), (after, _) in changes:
        for key in rises.keys() & before:
            rises[key] += after[key] - before[key]
    return {key: frames[key] for key in sorted(rises, key=rises.__getitem__)}


def sets_that_fit(loads: Mapping[int, float], room: float) -> Iterator[set[int]]:
    """Split outputs into sets that each draw at most `room` mA.

    An output that draws more than that by itself is left out.
    """
    outputs: set[int] = set()
    for number, load in sorted(loads.items()):
        if load > room + TOLERANCE:
            continue
        if load + sum(loads[other] for other in outputs) > room + TOLERANCE:
            yield outputs
            outputs = set()
        outputs.add(number)
    if outputs:
        yield outputs


def find_overload(
    wiring: Wiring, supplies: Iterable[Supply], states: States, now: float
) -> Overload | None:
    """Return a supply that these states may overload, or None if there is none.

    Only banks that cannot dim and have no master are checked. The limiter dims all
    other banks to fit.
    """
    for supply in supplies:
        for key, loads in supply.loads.items():
            if (bank := wiring.banks[key]).dims or bank.master:
                continue
            draws = {
                lamp.key: _highest_draw(lamp, loads, states, now)
                for lamp in bank.lamps
                if states[lamp.key].dark_at > now
            }
            if (total := sum(draws.values())) > supply.limit + TOLERANCE:
                return Overload(supply, total, {k: d for k, d in draws.items() if d})
    return None


def without_overloads(
    wiring: Wiring, supplies: Iterable[Supply], states: States, now: float
) -> States:
    """Turn off the last lamps of a bank that cannot dim, until the rest fit."""
    while overload := find_overload(wiring, supplies, states, now):
        states, current = dict(states), overload.current
        for key, draw in reversed([*overload.lamps.items()]):
            states[key] = states[key].darkened()
            if (current := current - draw) <= overload.supply.limit + TOLERANCE:
                break
    return states


def _highest_draw(
    lamp: Lamp, loads: Sequence[float], states: States, now: float
) -> float:
    """Return the most that a lamp which cannot dim may draw from now on."""
    state, optics = states[lamp.key], lamp.optics
    is_lit = state.on or state.fade_at(now)
    mixes = [state.mix_at(optics, time) for time in (now, inf) if is_lit]
    effects = [*effects_on(lamp, states)]
    if alert := state.alert_at(now):
        mixes.append(optics.mix(alert.color))
        effects.append(alert.effect)
    colors = [optics.levels(FULL, mix) for mix in mixes]
    any_color = any(effect.animation.makes_colors for effect in effects)
    return sum(
        loads[number]
        for _, number, led in lamp.outputs
        if any_color or any(levels[led] for levels in colors)
    )
