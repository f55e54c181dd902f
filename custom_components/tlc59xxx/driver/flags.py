"""Verdicts on LEDs, from a chip's error flags."""

from collections.abc import Set
from dataclasses import dataclass

from .chip import Chip
from .registers import LDR_FULL, output_modes, set_modes

# No settling time is published.
_SETTLE = 0.002


@dataclass(frozen=True, slots=True)
class Verdict:
    """What the flags said. Outputs in neither set could not be judged."""

    passed: frozenset[int] = frozenset()
    failed: frozenset[int] = frozenset()
    overheated: bool = False

    @property
    def all_failed(self) -> bool:
        """Tell whether several failed and none passed, which is seldom the LEDs."""
        return len(self.failed) > 1 and not self.passed


def judge(chip: Chip) -> Verdict:
    """Judge the outputs that are fully on; for others the flags mean nothing."""
    chip.prepare()
    modes = output_modes(bytes(chip.known), chip.family)
    driven = {output for output, mode in enumerate(modes) if mode == LDR_FULL}
    return _judge(chip, driven - chip.setup.wiring.inverted)


def exercise(chip: Chip, outputs: Set[int]) -> Verdict:
    """Drive outputs fully on for a moment, judge them, and put them back."""
    chip.prepare()
    family = chip.family
    ledout = slice(family.ledout, family.subadr)
    before, image = bytes(chip.known), bytearray(chip.known)
    modes = (
        (LDR_FULL if output in outputs else mode) << 2 * output
        for output, mode in enumerate(output_modes(before, family))
    )
    set_modes(image, family, sum(modes))
    chip.write(family.ledout, bytes(image[ledout]))
    try:
        return _judge(chip, outputs)
    finally:
        chip.write(family.ledout, before[ledout])


def _judge(chip: Chip, outputs: Set[int]) -> Verdict:
    if not outputs:
        return Verdict()
    passed, failed = _read_twice(chip, outputs)
    overheated = False
    if failed:
        # Only overheating latches, so only overheating goes away with the pulse.
        chip.clear_flags()
        suspects = failed
        passed, failed = _read_twice(chip, outputs)
        overheated = bool(suspects & passed)
    if not chip.is_awake():
        return Verdict()
    return Verdict(passed, failed, overheated)


def _read_twice(chip: Chip, outputs: Set[int]) -> tuple[frozenset[int], frozenset[int]]:
    """Return the outputs that carry current both times, and those that never do."""
    chip.adapter.port.pause(_SETTLE)
    first, second = _read(chip), _read(chip)
    return (
        frozenset(output for output in outputs if (first & second) >> output & 1),
        frozenset(output for output in outputs if not (first | second) >> output & 1),
    )


def _read(chip: Chip) -> int:
    flags = (chip.adapter.read(chip.address, flag) for flag in chip.family.eflags)
    return int.from_bytes(b"".join(flags), "little")
