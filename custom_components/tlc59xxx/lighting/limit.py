"""What frames draw from an LED supply, and how they are kept within its limit."""

from bisect import bisect_left
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from functools import cache, lru_cache
from math import ceil, floor, inf, log, sumprod
from operator import itemgetter
from typing import NamedTuple

from .curve import FULL
from .state import States, effects_on
from .wiring import Bank, Frame, Generator, Lamp, Wiring

# The factor is the greatest power of this that fits. So while other lamps get
# brighter, a steady one only ever gets darker, and does not jitter with their rounding.
_NOTCH = 255 / 256
_LAST_NOTCH = 10_000
_TOLERANCE = 1e-9

type _Scaler = Callable[[int, bool], Sequence[float]]


class Supply(NamedTuple):
    """A supply's limit, and by bank what each output draws when fully on, in mA."""

    key: str
    loads: Mapping[str, Sequence[float]]
    limit: float
    full_load: float
    """The sum of the loads."""


class Overload(NamedTuple):
    """A supply, the current that is asked of it, and the lamps that ask."""

    supply: Supply
    current: float
    lamps: Sequence[str]


class Draws(NamedTuple):
    """What frames draw from a supply."""

    peaks: Mapping[str, float]
    """By bank, while the chip's blinker is lit."""
    mean: float
    """In all, over a whole period of the blinkers."""


def draws(supply: Supply, frames: Mapping[str, Frame]) -> Draws:
    """Return what those of these frames draw that the supply feeds."""
    peaks, dark = {}, 0.0
    for key, loads in supply.loads.items():
        if frame := frames.get(key):
            peaks[key] = sumprod(frame.levels, loads)
            if frame.shared and (frame.blink or frame.dim < 1):
                shared = sum([frame.levels[n] * loads[n] for n in frame.shared])
                peaks[key] -= (1 - frame.dim) * shared
                dark += (1 - frame.blink[1]) * shared if frame.blink else 0
    return Draws(peaks, sum(peaks.values()) - dark)


def room_beside(supply: Supply, frames: Mapping[str, Frame]) -> float:
    """Return the current that these frames leave of a supply's limit."""
    return supply.limit - sum(draws(supply, frames).peaks.values())


def limited(
    wiring: Wiring,
    supply: Supply,
    frames: Mapping[str, Frame],
    lit: Mapping[str, Frame],
    room: float,
) -> dict[str, Frame]:
    """Return a supply's frames dimmed to fit into `room`, or none if they fit.

    Banks that blink are counted with their `lit` frames, so that the rest is steady.
    """
    room = max(room, 0)
    banks: list[Bank] = []
    levels: list[float] = []
    loads: list[float] = []
    for key, full in supply.loads.items():
        if key in frames:
            peak = lit[key] if key in lit else frames[key]
            banks.append(wiring.banks[key])
            levels += peak.levels
            loads += _dimmed_loads(peak, full) if peak.shared else full
    if (asked := sumprod(levels, loads)) <= room + _TOLERANCE:
        return {}
    if not (first := banks[0]).dims:
        return {first.key: _fit_chain(first, frames[first.key], supply, room, asked)}

    scale = _scaler(banks, levels)
    # What is lit stays lit, unless even the outputs' first steps are too much.
    keep_lit = (
        supply.full_load <= room * first.grids[0].steps
        or sumprod(scale(_LAST_NOTCH, True), loads) <= room
    )
    tried: dict[int, Sequence[float]] = {}

    def fits(notch: int) -> bool:
        tried[notch] = scale(notch, keep_lit)
        return sumprod(tried[notch], loads) <= room + _TOLERANCE

    notch = _first(fits, guess=ceil(log(max(room / asked, _TOLERANCE), _NOTCH)))
    dimmed, lowered, end = {}, list(tried[notch]), 0
    for bank in banks:
        asked_levels, shared, dim, blink = frames[key := bank.key]
        start, end = end, end + len(asked_levels)
        own = lowered[start:end]
        if key in lit:
            own = list(_scaler([bank], asked_levels)(notch, keep_lit))
        dimmed[key] = Frame(own, shared, dim, blink)
    return dimmed


def falling_first(
    frames: Mapping[str, Frame], changes: Iterable[tuple[Draws, Draws]]
) -> dict[str, Frame]:
    """Order frames so that the current, sent bank by bank, falls before it rises.

    The changes are what each supply gives before and after them.
    """
    rises = dict.fromkeys(frames, 0.0)
    for (before, _), (after, _) in changes:
        for key in rises.keys() & before:
            rises[key] += after[key] - before[key]
    return {key: frames[key] for key in sorted(rises, key=rises.__getitem__)}


def batches(loads: Mapping[int, float], room: float) -> Iterator[set[int]]:
    """Yield sets of outputs that fit into the room, leaving out those that never do."""
    batch: set[int] = set()
    for number, load in sorted(loads.items()):
        if load > room + _TOLERANCE:
            continue
        if load + sum(loads[other] for other in batch) > room + _TOLERANCE:
            yield batch
            batch = set()
        batch.add(number)
    if batch:
        yield batch


def overloaded_chain(
    wiring: Wiring, supplies: Iterable[Supply], states: States, now: float
) -> Overload | None:
    """Return a supply whose limit these states may pass, on a chain that cannot dim."""
    for supply in supplies:
        for key, loads in supply.loads.items():
            if (bank := wiring.banks[key]).dims or bank.master:
                continue
            draws = {
                lamp.key: _highest_draw(lamp, loads, states, now)
                for lamp in bank.lamps
                if states[lamp.key].dark_at > now
            }
            if (total := sum(draws.values())) > supply.limit + _TOLERANCE:
                return Overload(supply, total, [k for k in draws if draws[k]])
    return None


def within_chain_limits(
    wiring: Wiring, supplies: Iterable[Supply], states: States, now: float
) -> States:
    """Turn off the last lamps of a chain that cannot dim, until the rest fit."""
    while overload := overloaded_chain(wiring, supplies, states, now):
        key = overload.lamps[-1]
        dark = states[key]._replace(
            on=False, effect=None, fade=None, color_fade=None, flash=None
        )
        states = {**states, key: dark}
    return states


def _highest_draw(
    lamp: Lamp, loads: Sequence[float], states: States, now: float
) -> float:
    """Return the most that a lamp which cannot dim may draw from now on."""
    state, optics = states[lamp.key], lamp.optics
    mixes = [state.mix_at(optics, time) for time in (now, inf)]
    if flash := state.flash_at(now):
        mixes.append(optics.mix(flash.color))
    colors = [optics.levels(FULL, mix) for mix in mixes]
    any_color = any(effect.makes_colors for effect in effects_on(lamp, states))
    return sum(
        loads[number]
        for _, number, led in lamp.outputs
        if any_color or any(levels[led] for levels in colors)
    )


def _dimmed_loads(frame: Frame, loads: Sequence[float]) -> Sequence[float]:
    """Return what each output draws at full level, after the generator's dimming."""
    shared, dim = frame.shared, frame.dim
    return [load * dim if n in shared else load for n, load in enumerate(loads)]


def _scaler(banks: Sequence[Bank], levels: Sequence[float]) -> _Scaler:
    """Return a function that gives these banks' levels, some notches lower."""
    if Generator.NONE in [bank.generator for bank in banks]:  # fine dimming
        pairs = list(zip((g for b in banks for g in b.grids), levels, strict=True))
        return lambda notch, keep_lit: [
            (grid.nearest_lit if keep_lit else grid.nearest)(level * _NOTCH**notch)
            for grid, level in pairs
        ]
    # Looking up is several times faster than working out each level.
    steps = banks[0].grids[0].steps
    try:
        pick = itemgetter(*itemgetter(*levels)(_step_numbers(steps)))
    except KeyError:  # a level between two steps counts as the upper
        pick = itemgetter(*[ceil(level * steps) for level in levels])
    return lambda notch, keep_lit: pick(_lowered(steps, notch, keep_lit))


@cache
def _step_numbers(steps: int) -> dict[float, int]:
    """Return the number of each step, by its level."""
    return {step / steps: step for step in range(steps + 1)}


@lru_cache(maxsize=512)
def _lowered(steps: int, notch: int, keep_lit: bool) -> list[float]:
    """Return the level of each step, some notches lower."""
    levels, factor = list(_step_numbers(steps)), _NOTCH**notch
    lit = range(1, steps + 1)
    return [0.0, *[levels[floor(step * factor + 0.5) or keep_lit] for step in lit]]


def _first(holds: Callable[[int], bool], guess: int) -> int:
    """Return the number from which on something holds, searching near a guess."""
    low, high, stride = guess - 1, guess, 1
    while not holds(high):
        low, high, stride = high, high + stride, stride * 2
    while high <= guess and low > 0 and holds(low):
        low, high, stride = max(low - stride, 0), low, stride * 2
    return bisect_left(range(high), True, low + 1, key=holds)


def _fit_chain(
    chain: Bank, frame: Frame, supply: Supply, room: float, asked: float
) -> Frame:
    """Dim a whole chain, or where it cannot dim leave out what does not fit."""
    if chain.master and (level := chain.master.level):
        steps = level.optics.grids[0].fine_steps
        return frame._replace(dim=floor(frame.dim * room / asked * steps) / steps)
    levels = []
    for on, load in zip(frame.levels, supply.loads[chain.key], strict=True):
        levels.append(on if load <= room + _TOLERANCE else 0.0)
        room -= levels[-1] * load
    return frame._replace(levels=levels)
