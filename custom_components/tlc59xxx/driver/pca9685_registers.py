"""Converts between frames and the registers of a PCA9685.

An image is the 70 registers from MODE1 to the last output's. An output has two counts
of two bytes each: when in the cycle its pin goes high, and when it goes low again.
"""

from collections.abc import Iterator, Sequence, Set
from functools import lru_cache
from itertools import compress, groupby
from operator import ne
import struct

from .adapter import LONGEST_BLOCK
from .models import MODE2, PCA9685_STEPS

GROUP_ADDRESSES = slice(0x02, 0x06)
LED0 = 0x06
IMAGE_SIZE = 0x46
ALL_LED_ON_L = 0xFA
ALL_LED_OFF_L = 0xFC
PRE_SCALE = 0xFE

MODE1_RESTART = 0x80
MODE1_EXTCLK = 0x40
MODE1_AUTO_INCREMENT = 0x20
MODE1_SLEEP = 0x10
MODE2_INVERT = 0x10
MODE2_TOTEM_POLE = 0x04

PRE_SCALES = range(3, 256)
LOWEST_FREQUENCY = 24
HIGHEST_FREQUENCY = 1526
FULLY_OFF = b"\x00\x10"
"""The second count of an output that stays low."""

_CYCLES_PER_SECOND = 25_000_000 / PCA9685_STEPS
_COUNTS = struct.Struct("<HH")
_ALL_COUNTS = struct.Struct("<32H")
_TWO_EQUAL_COUNTS = bytes(2)
_FULL = 0x1000
_LAST_COUNT = PCA9685_STEPS - 1
_OUTPUTS = range(16)


def pre_scale(hertz: float) -> int:
    """Return the value of PRE_SCALE that comes nearest to a PWM frequency."""
    nearest = round(_CYCLES_PER_SECOND / hertz) - 1
    return min(max(nearest, PRE_SCALES[0]), PRE_SCALES[-1])


def frequency(value: int) -> float:
    """Return the Hz for a value of PRE_SCALE, at the oscillator's nominal 25 MHz."""
    return _CYCLES_PER_SECOND / (value + 1)


def real_frequency(hertz: float) -> float:
    """Return the frequency in Hz that a chip really runs at when set to this one."""
    return frequency(pre_scale(hertz))


def encode(levels: Sequence[float], inverted: Set[int], known: bytearray) -> bytearray:
    """Return the image that shows these levels. Other registers stay as `known`."""
    if flipped := _flipped(known, inverted):
        levels = [1 - lv if n in flipped else lv for n, lv in enumerate(levels)]
    return known[:LED0] + b"".join(map(_counts, levels))


def decode(image: bytes | bytearray, inverted: Set[int]) -> list[float]:
    """Return the levels that a running chip's image shows."""
    flipped = _flipped(image, inverted)
    duties = (_duty(image[_registers_of(n)]) for n in _OUTPUTS)
    return [1 - duty if n in flipped else duty for n, duty in enumerate(duties)]


def changed_registers(known: bytearray, image: bytearray) -> list[int]:
    """Return both registers of each count that differs."""
    lows = compress(range(LED0, IMAGE_SIZE, 2), _differing_counts(known, image))
    return [register for low in lows for register in (low, low + 1)]


def registers_to_send(known: bytearray, image: bytearray, whole: bool) -> Sequence[int]:
    """Return the registers to write: those that differ, and short gaps between them.

    A fade changes only each output's second count, and sending the unchanged first
    count costs no more than starting a new message. If a longer gap occurs, only the
    changed registers are returned, unless `whole` asks for one unbroken span.
    """
    differing = _differing_counts(known, image).rstrip(b"\0")
    span = differing.lstrip(b"\0")
    if not whole and _TWO_EQUAL_COUNTS in span:
        return changed_registers(known, image)
    end = LED0 + 2 * len(differing)
    return range(end - 2 * len(span), end)


def darker_first(
    known: bytearray, image: bytearray, inverted: Set[int], registers: Sequence[int]
) -> list[Sequence[int]]:
    """Split registers into those of lamps that get no brighter, and the rest."""
    old, new = decode(known, inverted), decode(image, inverted)
    brighter = [r for r in registers if new[_output_of(r)] > old[_output_of(r)]]
    return [[r for r in registers if r not in brighter], brighter]


def word_writes(
    known: bytearray, image: bytearray, inverted: Set[int], registers: Sequence[int]
) -> Iterator[bytes]:
    """Yield a message for each count, in an order in which no lamp flashes.

    Another program's pulse need not begin at 0. With only one of its two counts
    replaced, it could be of any length. So the lamp is held dark until both counts are
    written.
    """
    flipped = _flipped(known, inverted)
    for output, lows in groupby(registers[::2], _output_of):
        own = _registers_of(output)
        on, off, order = own.start, own.start + 2, list(lows)
        if on in order and known[own] != _counts(_duty(known[own])):
            # Fully on or fully off overrides the other count, so it goes last.
            order = [off, on] if output in flipped else [on, off]
            yield bytes(order[-1:]) + _FULL.to_bytes(2, "little")
        for low in order:
            yield bytes((low,)) + image[low : low + 2]


def block_writes(
    known: bytearray, image: bytearray, stages: Sequence[Sequence[int]]
) -> Iterator[bytes]:
    """Yield SMBus blocks that write each stage's registers, and split no output."""
    now = bytearray(known)
    for pending in stages:
        for register in pending:
            now[register] = image[register]
        while pending:
            end = _registers_of(_output_of(pending[0])).start + LONGEST_BLOCK
            block = [register for register in pending if register < end]
            yield bytes(block[:1]) + now[block[0] : block[-1] + 1]
            pending = pending[len(block) :]  # noqa: PLW2901


def _differing_counts(known: bytearray, image: bytearray) -> bytes:
    """Return a byte for each count of each output: 1 if it differs, or else 0."""
    old, new = (
        _ALL_COUNTS.unpack_from(known, LED0),
        _ALL_COUNTS.unpack_from(image, LED0),
    )
    return bytes(map(ne, old, new, strict=True))


def _flipped(image: bytes | bytearray, inverted: Set[int]) -> Set[int]:
    """Return the outputs whose lamps are dark during the pulse."""
    return set(_OUTPUTS) - inverted if image[MODE2] & MODE2_INVERT else inverted


@lru_cache(maxsize=2 * PCA9685_STEPS)
def _counts(duty: float) -> bytes:
    """Return an output's four registers for a duty.

    Every pulse begins at count 0, because one that wraps round the end of the cycle
    flickers in fades.
    """
    if duty <= 0:
        return _COUNTS.pack(0, _FULL)
    if duty >= 1:
        # Fully on ignores the second count. It is set to the longest pulse, so that the
        # lamp does not dip if a later change writes the first count on its own.
        return _COUNTS.pack(_FULL, _LAST_COUNT)
    return _COUNTS.pack(0, min(max(round(duty * PCA9685_STEPS), 1), _LAST_COUNT))


def _duty(counts: bytes | bytearray) -> float:
    on: int
    off: int
    on, off = _COUNTS.unpack(counts)
    if off & _FULL:
        return 0.0
    return 1.0 if on & _FULL else (off - on) % PCA9685_STEPS / PCA9685_STEPS


def _registers_of(output: int) -> slice[int, int, None]:
    return slice(LED0 + 4 * output, LED0 + 4 * output + 4)


def _output_of(register: int) -> int:
    return (register - LED0) // 4
