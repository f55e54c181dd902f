"""What frames draw from an LED supply, and how they are kept within its limit."""

from collections.abc import Iterable, Mapping, Sequence
from math import inf, sumprod
from typing import NamedTuple

from .curve import FULL
from .state import States, effects_on
from .wiring import Bank, Frame, Generator, Lamp, Wiring

# The first factor that is tried aims a little low, to leave room for rounding.
_FIRST_TRY = 0.996
_GOOD_ENOUGH = 0.985
_BISECTIONS = 12


class Supply(NamedTuple):
    """A supply's limit, and by bank what each output draws when fully on, in mA."""

    key: str
    loads: Mapping[str, Sequence[float]]
    limit: float = inf


class Overload(NamedTuple):
    """A supply, the current that is asked of it, and the lamps that ask."""

    supply: Supply
    current: float
    lamps: Sequence[str]


def draw(frame: Frame, loads: Sequence[float]) -> float:
    """Return a frame's current, while the chip's blinker is lit."""
    total = sumprod(frame.levels, loads)
    if frame.shared and frame.dim < 1:
        return total - (1 - frame.dim) * _shared_draw(frame, loads)
    return total


def mean_draw(frame: Frame, loads: Sequence[float]) -> float:
    """Return a frame's current over a whole period of the chip's blinker."""
    if frame.blink:
        return draw(frame, loads) - (1 - frame.blink[1]) * _shared_draw(frame, loads)
    return draw(frame, loads)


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
    loads, banks = supply.loads, wiring.banks
    peaks = {key: lit.get(key) or frames[key] for key in loads if key in frames}
    asked = sum([draw(frame, loads[key]) for key, frame in peaks.items()])
    room = max(room, 0)
    if asked <= room + 1e-9:
        return {}
    if not (chain := banks[next(iter(peaks))]).dims:
        return {chain.key: _fit_chain(chain, frames[chain.key], supply, room, asked)}

    def attempt(factor: float, keep_lit: bool) -> tuple[float, dict[str, Frame]]:
        scaled = {k: _scaled(banks[k], f, factor, keep_lit) for k, f in peaks.items()}
        return sum([draw(frame, loads[key]) for key, frame in scaled.items()]), scaled

    factor, keep_lit = room / asked * _FIRST_TRY, True
    total, scaled = attempt(factor, keep_lit)
    if not room * _GOOD_ENOUGH <= total <= room:
        keep_lit = attempt(0, True)[0] <= room
        factor, too_much = 0.0, min(1.0, room / asked * 4)
        for _ in range(_BISECTIONS):
            middle = (factor + too_much) / 2
            if attempt(middle, keep_lit)[0] <= room:
                factor = middle
            else:
                too_much = middle
        scaled = attempt(factor, keep_lit)[1]
    for key in lit.keys() & scaled.keys():
        scaled[key] = _scaled(banks[key], frames[key], factor, keep_lit)
    return scaled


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
            if (total := sum(draws.values())) > supply.limit + 1e-9:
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


def _shared_draw(frame: Frame, loads: Sequence[float]) -> float:
    levels = frame.levels
    return sum([levels[number] * loads[number] for number in frame.shared])


def _scaled(bank: Bank, frame: Frame, factor: float, keep_lit: bool) -> Frame:
    """Return a frame times a factor, on its outputs' steps."""
    if bank.generator is Generator.DIM_OR_BLINK:  # one grid, so there is a short way
        steps = bank.grids[0].steps
        factor *= steps
        levels = [
            (int(level * factor + 0.5) or keep_lit) / steps if level else 0.0
            for level in frame.levels
        ]
    else:
        levels = [
            grid.nearest(level * factor) or (keep_lit and level > 0) / grid.fine_steps
            for grid, level in zip(bank.grids, frame.levels, strict=True)
        ]
    return Frame(levels, frame.shared, frame.dim, frame.blink)


def _fit_chain(
    chain: Bank, frame: Frame, supply: Supply, room: float, asked: float
) -> Frame:
    """Dim a whole chain, or where it cannot dim leave out what does not fit."""
    if chain.master and (level := chain.master.level):
        dim = level.optics.grids[0].at_most(frame.dim * room / asked)
        return frame._replace(dim=dim)
    levels = []
    for on, load in zip(frame.levels, supply.loads[chain.key], strict=True):
        levels.append(on if load <= room + 1e-9 else 0.0)
        room -= levels[-1] * load
    return frame._replace(levels=levels)
