"""The levels of dimmers, and how much of a master's level the chip's generator takes.

The generator is a chip's own dimmer, which acts on several outputs at once.
"""

from functools import lru_cache
from math import ceil, floor, inf, log2
from typing import NamedTuple

from ..fade import Fade, Purpose
from ..optics import Mix, Optics
from ..state import LightState, States
from ..wiring import Bank, Generator, Lamp

# While a master fades, the generator stands still, unless the dimmest output would
# then need a level below this one.
_TOO_FAINT = 0.4 / 256
# If the generator has to move, it leaves the dimmest output at least this level.
_SMOOTH_ENOUGH = 4 / 256


class MasterLevel(NamedTuple):
    """A master's level, and its split between the chip and the renderer."""

    level: float = 1.0
    generator: float = 1.0
    """The level of the chip's generator, which is never below the master's."""

    @property
    def beyond_generator(self) -> float:
        """Return the factor that the renderer adds on outputs under the generator."""
        return self.level / self.generator if self.generator else 1.0


def level_of(dimmer: Lamp, state: LightState, now: float) -> float:
    """Return a dimmer's level, which is the factor on its members' light."""
    optics, fade = dimmer.optics, state.fade_at(now)
    mix = state.mix or optics.mixer.trims
    brightness = fade.brightness(now) if fade else state.brightness_at(now)
    if not (fade and brightness) or fade.purpose is Purpose.HELD:
        return _rounded_level(optics, brightness, mix)
    # A transition is not rounded to the dimmer's steps, but stays within its ends.
    low, high = _range_of(fade, optics, mix)
    return min(max(optics.curve.level(brightness), low), high)


def master_level(bank: Bank, states: States, dimmest: float, now: float) -> MasterLevel:
    """Return the level of a bank's master, and that of its generator.

    `dimmest` is the bank's `dimmest_level`. It matters only while the master fades.
    """
    if (master := bank.dimmer) is None:
        return MasterLevel()
    state = states[master.key]
    level, fade = level_of(master, state, now), state.fade_at(now)
    if bank.generator is Generator.NONE:
        return MasterLevel(level)
    if bank.generator is Generator.DIM_ALL or not fade:
        level = master.optics.grids[0].nearest_lit(level)
        return MasterLevel(level, level)
    # Changing the generator can flash the outputs. So it stays at the fade's brighter
    # end, and the renderer does the fade. If that would leave the dimmest output too
    # few steps, the generator follows the fade by halving or doubling.
    low, high = _range_of(fade, master.optics, (1.0,))
    level = min(max(level, low), high)
    if fade.purpose is Purpose.HELD or dimmest * low / high < _TOO_FAINT:
        smooth = floor(log2(dimmest * level / _SMOOTH_ENOUGH))
        return MasterLevel(level, min(high, 2.0 ** max(ceil(log2(level)), smooth)))
    return MasterLevel(level, high)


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
    """Return the level for a generator that dims no output at the moment.

    That is the level at which the master's fade will end. Changing a generator can
    flash its outputs, so it is set now, while it has none.
    """
    if (master := bank.dimmer) is None or bank.generator is not Generator.DIM_OR_BLINK:
        return 1.0
    return level_of(master, states[master.key], now=inf)


@lru_cache(maxsize=256)
def _rounded_level(optics: Optics, brightness: float, mix: Mix) -> float:
    """Return a dimmer's level at a brightness, rounded to the dimmer's steps."""
    return optics.levels(brightness, mix)[0]


@lru_cache(maxsize=256)
def _range_of(fade: Fade, optics: Optics, mix: Mix) -> tuple[float, float]:
    """Return the lower and the higher of the levels at which a dimmer's fade ends."""
    low, high = sorted(_rounded_level(optics, end, mix) for end in fade.lit_ends)
    return low, high
