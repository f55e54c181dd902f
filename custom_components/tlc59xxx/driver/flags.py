"""Finds open LEDs and overheating, from a TLC59xxx's error flags."""

from collections.abc import Set
from contextlib import suppress

from .chip import Chip
from .errors import ChipError
from .interface import Verdict
from .registers import LDR_FULL, LDR_OFF, output_modes, set_modes

__all__ = ["Verdict", "exercise", "judge"]

# Seconds to wait before the flags are read. The datasheets give no settling time.
_SETTLE = 0.002


def judge(chip: Chip) -> Verdict:
    """Judge the outputs that are fully on; for others the flags mean nothing."""
    chip.prepare()
    modes = output_modes(bytes(chip.known), chip.family)
    driven = {output for output, mode in enumerate(modes) if mode == LDR_FULL}
    return _judge(chip, driven - chip.setup.wiring.inverted)


def exercise(chip: Chip, outputs: Set[int], *, others_dark: bool = False) -> Verdict:
    """Drive outputs fully on for a moment, judge them, and put them back."""
    chip.prepare()
    if chip.overdrives_after_reset:
        chip.prepare_if_reset()
    family = chip.family
    before, image = bytes(chip.known), bytearray(chip.known)
    modes = output_modes(before, family)
    for output in range(family.outputs):
        if output in outputs:
            modes[output] = LDR_FULL
        elif others_dark:
            inverted = output in chip.setup.wiring.inverted
            modes[output] = LDR_FULL if inverted else LDR_OFF
    set_modes(image, family, sum(mode << 2 * n for n, mode in enumerate(modes)))
    try:
        chip.write_modes(image)
        return _judge(chip, outputs)
    finally:
        try:
            _put_back(chip, image, before)
        except ChipError:
            with suppress(ChipError):
                _put_back(chip, image, before)
            raise


def _put_back(chip: Chip, image: bytearray, before: bytes) -> None:
    """Restore the output modes that `exercise` changed, unless the chip was reset."""
    if not chip.known or (chip.overdrives_after_reset and chip.prepare_if_reset()):
        return
    # Assume that the test's modes are on the chip, even if their write failed. It may
    # still have landed, and only what differs from `known` is written.
    ledout = slice(chip.family.ledout, chip.family.subadr)
    chip.known[ledout] = image[ledout]
    chip.write_modes(before)


def _judge(chip: Chip, outputs: Set[int]) -> Verdict:
    if not outputs:
        return Verdict()
    if chip.flags_in_doubt:
        chip.clear_flags()
    passed, failed = _read_twice(chip, outputs)
    overheated = False
    if failed:
        # An open LED and overheating share a flag, but only overheating latches. So a
        # fault that goes away when the flags are cleared was overheating.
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
    flags = (
        chip.adapter.read_status(chip.address, flag) for flag in chip.family.eflags
    )
    return int.from_bytes(b"".join(flags), "little")
