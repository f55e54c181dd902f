"""Measures a running I²C bus by reading its chips. No register is written."""

from collections import Counter
from collections.abc import Iterator, Mapping
from math import ceil
import time
from typing import Protocol

from . import identity, pca9685_identity
from .adapter import ATTEMPTS
from .base_chip import BaseChip
from .chip import Chip
from .current import as_misread
from .errors import BusError, ChipError, Reason
from .findings import ChipFindings, Mismatch, ReadTimes
from .interface import BusDriver
from .models import MODE1, MODE2
from .pca9685 import Pca9685
from .pca9685_registers import IMAGE_SIZE, LED0, MODE1_EXTCLK, PRE_SCALE, pre_scale
from .registers import AUTO_INCREMENT, MODE1_SLEEP

READS = 600
"""How many reads measure the error rates. They are shared out among the chips."""

_READS_PER_SAMPLE = 3
_LONG_READ = 16  # every model has this many registers in a row
_PAUSE_AFTER_FAILURE = 0.005
_TRIES_FOR_ANSWER = 8  # with their pauses, they outlast the click of a relay

# The inspection takes a third of the bus's time, so each turn lasts half as long as the
# wait before it.
_TURN_PER_WAIT = 0.5
_SHORTEST_TURN = 0.004
_LONGEST_TURN = 0.5


class InspectableDriver(BusDriver, Protocol):
    """A driver that gives an inspection access to its chips."""

    @property
    def chips(self) -> Mapping[str, BaseChip]:
        """Return the chips that can be read, by their keys."""


class Inspection:
    """Reads the chips in short turns, so that frames can be sent in between."""

    def __init__(self, driver: InspectableDriver) -> None:
        """Take a bus, without touching it."""
        self._driver = driver
        self._chips = driver.chips
        self.findings = {key: ChipFindings() for key in self._chips}
        self.times = ReadTimes()
        self._steps = self._inspect()
        self._last_wait = 0.0
        self._last_turn_ended = time.monotonic()

    def take_turn(self) -> bool:
        """Inspect for a moment, on the bus's thread. Return whether all is done.

        On a busy bus one frame can take a third of a second. Turns grow with the waits
        between them, or the inspection would take minutes. The shorter of the last two
        waits counts, since a single long one is more often a stall of the caller.
        """
        now = time.monotonic()
        wait = now - self._last_turn_ended
        length = min(wait, self._last_wait) * _TURN_PER_WAIT
        end = now + min(max(length, _SHORTEST_TURN), _LONGEST_TURN)
        self._driver.open()
        for _ in self._steps:
            if (now := time.monotonic()) >= end:
                self._last_wait, self._last_turn_ended = wait, now
                return False
        return True

    def _inspect(self) -> Iterator[None]:
        """Do the inspection, and yield wherever a frame may come in between."""
        identified = []
        for key, chip in self._chips.items():
            found = self.findings[key]
            try:
                yield from _wait_for_answer(chip, found)
                _identify(chip, found)
                yield
                _read_back(chip, found)
            except ChipError as error:
                _note_error(chip, found, error.reason)
            else:
                identified.append((chip, found))
            yield

        # Only identified chips are read further: to another device, a read can be a
        # command.
        samples = [
            (chip, length, found)
            for chip, found in identified
            for length in ((2,) if chip.adapter.words_only else (1, _LONG_READ))
        ]
        rounds = ceil(READS / _READS_PER_SAMPLE / len(samples)) if samples else 0
        for chip, length, found in samples * rounds:
            self._sample(chip, length, found)
            yield

    def _sample(self, chip: BaseChip, length: int, found: ChipFindings) -> None:
        """Read the same registers a few times, with no retries, and count the faults.

        No frame comes in between, so a reply that differs from the others is wrong.
        """
        port = chip.adapter.port
        control = AUTO_INCREMENT if isinstance(chip, Chip) else MODE1
        replies = []
        for _ in range(_READS_PER_SAMPLE):
            found.reads += 1
            started = time.monotonic()
            try:
                replies.append(port.read(chip.address, control, length))
            except OSError as error:
                if not port.is_present():
                    raise BusError(Reason.BUS_MISSING, port.name) from error
                found.failed_reads += 1
                # Without a pause, one click of a relay would spoil hundreds of reads.
                port.pause(_PAUSE_AFTER_FAILURE)
                break
            self.times.add(length, time.monotonic() - started)
        usual = bytes(
            Counter(values).most_common(1)[0][0]
            for values in zip(*replies, strict=True)
        )
        found.wrong_reads += sum(reply != usual for reply in replies)


def _wait_for_answer(chip: BaseChip, found: ChipFindings) -> Iterator[None]:
    """Raise unless the address answers."""
    for _ in range(_TRIES_FOR_ANSWER):
        if chip.adapter.answers(chip.address):
            found.error, found.looks_held = None, False
            return
        # Note the error at each try. On a hung bus a try can take a second, so the
        # check's time may run out before the last one.
        _note_error(chip, found, Reason.NO_ANSWER)
        chip.adapter.port.pause(_PAUSE_AFTER_FAILURE)
        yield
    raise ChipError(Reason.NO_ANSWER, chip.address)


def _note_error(chip: BaseChip, found: ChipFindings, reason: Reason) -> None:
    found.error, found.looks_held = reason, chip.adapter.is_hung({chip.address})


def _identify(chip: BaseChip, found: ChipFindings) -> None:
    """Run the identity tests, and raise if the device is not the chip."""
    if isinstance(chip, Chip):
        result = identity.examine(chip.adapter, chip.family, chip.address)
    else:
        result = pca9685_identity.examine(chip.adapter, chip.address)
    found.identity = result.tests
    if not result.passed:
        # A CH341 reports no missing acknowledge, and reads the idle wire.
        is_idle = {value for test in result.tests for value in test.read} == {0xFF}
        reason = Reason.NO_ANSWER if is_idle else Reason.WRONG_DEVICE
        raise ChipError(reason, chip.address)


def _read_back(chip: BaseChip, found: ChipFindings) -> None:
    """Compare the registers with the last frame. A fault has to show in every read."""
    written = _written_registers(chip)
    readings = [_read_registers(chip)]
    while len(readings) < ATTEMPTS and _is_surprising(chip, readings[0], written):
        readings.append(_read_registers(chip))
    modes = [reading[MODE1] for reading in readings]
    found.asleep = all(mode & MODE1_SLEEP for mode in modes)
    found.external_clock = all(_has_external_clock(chip, mode) for mode in modes)
    if written:
        found.mismatches = [
            Mismatch(register, value, readings[-1][register])
            for register, value in written.items()
            if all(reading[register] != value for reading in readings)
        ]


def _is_surprising(
    chip: BaseChip, reading: dict[int, int], written: dict[int, int]
) -> bool:
    return (
        bool(reading[MODE1] & MODE1_SLEEP)
        or _has_external_clock(chip, reading[MODE1])
        or not written.items() <= reading.items()
    )


def _has_external_clock(chip: BaseChip, mode1: int) -> bool:
    return isinstance(chip, Pca9685) and bool(mode1 & MODE1_EXTCLK)


def _written_registers(chip: BaseChip) -> dict[int, int]:
    """Return each register's written value, or nothing if no frame is known."""
    if not (chip.known and chip.wanted):
        return {}
    if isinstance(chip, Chip):
        written = {r: chip.wanted[r] for r in range(MODE2, chip.family.subadr)}
        if chip.setup.model.has_iref:
            written[chip.family.iref] = chip.iref
        return written
    assert isinstance(chip, Pca9685)
    written = {r: chip.wanted[r] for r in (MODE2, *range(LED0, IMAGE_SIZE))}
    return written | {PRE_SCALE: pre_scale(chip.setup.pwm_frequency)}


def _read_registers(chip: BaseChip) -> dict[int, int]:
    adapter, address = chip.adapter, chip.address
    if not isinstance(chip, Chip):
        registers = dict(enumerate(adapter.read(address, MODE1, IMAGE_SIZE)))
        return registers | {PRE_SCALE: adapter.read(address, PRE_SCALE)[0]}
    model, family = chip.setup.model, chip.family
    registers = dict(enumerate(adapter.read(address, AUTO_INCREMENT, family.subadr)))
    if model.has_iref:
        iref = adapter.read(address, family.iref)[0]
        is_known_flaw = model.misreads_iref and iref == as_misread(chip.iref)
        registers[family.iref] = chip.iref if is_known_flaw else iref
    return registers
