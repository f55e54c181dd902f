"""What a bank can do. A bank is what one frame sets: an I²C chip, or a whole chain."""

from dataclasses import dataclass
from typing import Literal

from .models import Model
from .registers import BLINKER_STALL, FINE_STEPS, PWM_STEPS


@dataclass(frozen=True, slots=True)
class Abilities:
    """All that the code above the driver may know about a bank's hardware."""

    steps: int
    """The levels above dark that an output can take. With 1 it only switches."""
    fine_steps: int
    """The finer resolution that fine dimming gives to the darkest levels.

    It applies to the lowest `steps` of these levels, on outputs that are not inverted.
    Without fine dimming it equals `steps`.
    """
    master_steps: tuple[int, int] | None
    """The master's `steps` and `fine_steps`, or None if the bank cannot dim."""
    generator: Literal["dim_or_blink", "dim_all"] | None = None
    """What the hardware can do to several outputs at once.

    "dim_or_blink" dims or blinks chosen outputs. "dim_all" dims every output, by PWM on
    a chain's BLANK. None means that there is no generator, or that fine dimming uses
    it.
    """
    blinker_delay: float = 0.0
    """Seconds until a new blink pattern is sure to run."""
    readable: bool = True
    """Whether a poll can read back what the outputs show."""


def chip_abilities(model: Model, *, fine_dimming: bool = False) -> Abilities:
    """Describe an I²C chip. Fine dimming takes the group generator for itself."""
    steps = model.steps
    if not model.has_generator:
        return Abilities(steps, steps, (steps, steps))
    if fine_dimming:
        return Abilities(steps, FINE_STEPS, (steps, FINE_STEPS))
    return Abilities(steps, steps, (steps, steps), "dim_or_blink", BLINKER_STALL)


def chain_abilities(*, blank_dims: bool) -> Abilities:
    """Describe a chain, which dims only as a whole, and only with PWM on BLANK."""
    if blank_dims:
        return Abilities(1, 1, (PWM_STEPS, FINE_STEPS), "dim_all", readable=False)
    return Abilities(1, 1, None, readable=False)
