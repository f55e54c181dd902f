"""The levels of dimmers, and the generator's part in a master's level."""

from math import ceil, floor, inf, log2

from .fade import Purpose
from .state import LightState, States
from .wiring import Bank, Generator, Lamp

# A master's fade keeps the generator still unless an output would need less than this.
_TOO_FAINT = 0.4 / 256
_SMOOTH_ENOUGH = 4 / 256


def level_of(dimmer: Lamp, state: LightState, now: float) -> float:
    """Return a dimmer's level, which is the factor on its members' light."""
    optics, mix = dimmer.optics, state.mix_at(dimmer.optics, now)
    brightness, fade = state.brightness_at(now), state.fade_at(now)
    if not (fade and brightness) or fade.purpose is Purpose.HELD:
        return optics.levels(brightness, mix)[0]
    # Between its ends, a transition may be finer than the generator's steps.
    low, high = sorted(optics.levels(end, mix)[0] for end in fade.lit_ends)
    return min(max(optics.curve.level(brightness), low), high)


def master_and_generator(
    bank: Bank, states: States, dimmest: float, now: float
) -> tuple[float, float]:
    """Return the master's level, and the generator's, which is never lower.

    `dimmest` is the bank's `dimmest_level`. It matters only while the master fades.
    """
    if (master := bank.dimmer) is None:
        return 1.0, 1.0
    state = states[master.key]
    level, fade = level_of(master, state, now), state.fade_at(now)
    if bank.generator is Generator.NONE:
        return level, 1.0
    if bank.generator is Generator.DIM_ALL or not fade:
        level = master.optics.grids[0].nearest_lit(level)
        return level, level
    # A step of the generator can flash, so a fade runs in the outputs' own
    # levels, under its brighter end. Where those are too coarse, the generator
    # follows in octaves.
    low, high = sorted(master.optics.levels(b, (1.0,))[0] for b in fade.lit_ends)
    level = min(max(level, low), high)
    if fade.purpose is Purpose.HELD or dimmest * low / high < _TOO_FAINT:
        smooth = floor(log2(dimmest * level / _SMOOTH_ENOUGH))
        return level, min(high, 2.0 ** max(ceil(log2(level)), smooth))
    return level, high


def dimmest_level(bank: Bank, states: States, now: float) -> float:
    """Return the lowest level at which an LED on a bank is lit."""
    return min(
        (
            level
            for lamp in bank.lamps
            if (state := states[lamp.key]).dark_at > now
            for level in lamp.optics.steady(state.brightness, state.color)
            if level
        ),
        default=1.0,
    )


def idle_generator(bank: Bank, states: States) -> float:
    """Return the GRPPWM level to preload. Setting it early avoids a flash."""
    if (master := bank.dimmer) is None or bank.generator is not Generator.DIM_OR_BLINK:
        return 1.0
    return level_of(master, states[master.key], inf)
