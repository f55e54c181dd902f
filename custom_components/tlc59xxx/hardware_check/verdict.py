"""Decides whether a bus has passed, and what the user still has to check by eye."""

from collections.abc import Iterator
from enum import StrEnum

from ..config.layout import Layout
from ..driver.errors import Reason
from ..driver.findings import ChipFindings
from .measurement import Measurement

BAD_RATE = 0.01
"""A bus fails the check if at least this share of its reads fail or are wrong."""


class Problem(StrEnum):
    """What can be wrong with a chip. Each has a text `check_problem_<value>`."""

    ADDRESS_BUSY = "address_busy"
    ASLEEP = "asleep"
    EXTERNAL_CLOCK = "external_clock"
    LINE_HELD = "line_held"
    NO_ANSWER = "no_answer"
    NOISY = "noisy"
    NOT_CHECKED = "not_checked"
    NOT_DRIVEN = "not_driven"
    REGISTERS_DIFFER = "registers_differ"
    WRONG_DEVICE = "wrong_device"


class Step(StrEnum):
    """A check that only a person can make. Each has a text `check_step_<value>`."""

    OUTPUTS = "outputs"
    DIMMING = "dimming"
    MASTER = "master"
    BLINKING = "blinking"
    CURRENT = "current"
    LED_FAULTS = "led_faults"
    RESTART = "restart"
    POWER_CUT = "power_cut"
    RESET_LINE = "reset_line"


_PROBLEM_OF_ERROR = {
    Reason.ADDRESS_BUSY: Problem.ADDRESS_BUSY,
    Reason.WRONG_DEVICE: Problem.WRONG_DEVICE,
}


def chip_problems(measurement: Measurement) -> dict[str, Problem]:
    """Return the first thing to mend for each chip that has failed, by its key."""
    chips = measurement.chips.values()
    # SDA or SCL held low would silence every chip, so any successful read rules it out.
    if not measurement.reads and any(chip.looks_held for chip in chips):
        return dict.fromkeys(measurement.chips, Problem.LINE_HELD)
    bad_reads = measurement.failed_reads + measurement.wrong_reads
    # Take the rate of the whole bus: all chips share the wire, and one chip of many
    # gets too few reads for a rate of its own.
    is_noisy = bad_reads >= BAD_RATE * measurement.reads
    return {
        key: problem
        for key, chip in measurement.chips.items()
        if (problem := _problem(chip, is_noisy))
    }


def has_passed(measurement: Measurement) -> bool:
    """Tell whether the bus has chips, and nothing was found wrong."""
    return (
        measurement.is_set_up
        and bool(measurement.layout.chips)
        and not (measurement.error or measurement.reset_line_error)
        and not chip_problems(measurement)
    )


def steps_for(layout: Layout, *, has_reset_line: bool) -> Iterator[Step]:
    """Yield the checks by eye that apply to the chips of a bus."""
    models = [chip.model for chip in layout.chips.values()]
    banks = [layout.abilities(bank) for bank in layout.bank_sizes]
    applies = {
        Step.OUTPUTS: True,
        Step.DIMMING: any(bank.steps > 1 for bank in banks),
        Step.MASTER: any(bank.generator for bank in banks),
        Step.BLINKING: any(bank.generator == "dim_or_blink" for bank in banks),
        Step.CURRENT: any(model.has_iref for model in models),
        Step.LED_FAULTS: any(model.has_eflag for model in models),
        Step.RESTART: not all(bank.readable for bank in banks),
        Step.POWER_CUT: True,
        Step.RESET_LINE: has_reset_line,
    }
    return (step for step in Step if applies[step])


def _problem(chip: ChipFindings, is_noisy: bool) -> Problem | None:
    if chip.error:
        return _PROBLEM_OF_ERROR.get(chip.error, Problem.NO_ANSWER)
    found = {
        Problem.EXTERNAL_CLOCK: chip.external_clock,
        Problem.NOISY: is_noisy and chip.failed_reads + chip.wrong_reads > 0,
        Problem.NOT_CHECKED: not chip.reads,
        Problem.NOT_DRIVEN: chip.mismatches is None,
        Problem.ASLEEP: chip.asleep,
        Problem.REGISTERS_DIFFER: bool(chip.mismatches),
    }
    return next((problem for problem, is_found in found.items() if is_found), None)
