"""Converts between frames and the registers of a TLC59108 or TLC59116."""

from dataclasses import dataclass
from functools import cache, lru_cache
from operator import getitem

from .interface import Frame, Shown
from .models import MODE1, MODE2, PWM0, Family

AUTO_INCREMENT = 0x80

MODE1_WRITABLE = 0x1F
MODE1_SLEEP = 0x10
MODE1_CALLS = (0x08, 0x04, 0x02, 0x01)
"""The bits that enable SUBADR1 to SUBADR3 and ALLCALLADR, in that order."""
MODE2_EFCLR = 0x80
MODE2_BLINK = 0x20

LDR_OFF, LDR_FULL, LDR_PWM, LDR_GROUP = range(4)

PWM_STEPS = 256
FINE_GRPPWM = 32
FINE_STEPS = PWM_STEPS * PWM_STEPS // FINE_GRPPWM
BLINK_TICKS_PER_SECOND = 24
BLINKER_STALL = 11.0
"""Seconds after which a newly programmed blinker is sure to run."""

_FINE_BELOW = FINE_GRPPWM / PWM_STEPS
_FIXED_ADDRESS_BITS = 0xE1
# Tables for `bytes.translate`, which is much faster than a loop over the outputs.
_ONES_WHERE_ZERO = b"\xff".ljust(256, b"\0")
_DIGITS = b"0123".ljust(256)


@dataclass(frozen=True, slots=True)
class OutputSetup:
    """A chip's family, its inverted outputs, and whether it uses fine dimming."""

    family: Family
    inverted: frozenset[int] = frozenset()
    fine_dimming: bool = False


Wiring = OutputSetup
"""The released name of `OutputSetup`, which has to keep working."""


def encode(frame: Frame, wiring: OutputSetup, known: bytes | bytearray) -> bytearray:
    """Return the registers that show a frame.

    The PWM value of an output that is off or fully on does not matter, so it
    keeps what is known to be there and costs no write.
    """
    family, fine = wiring.family, wiring.fine_dimming
    tables = _tables(family.outputs, wiring.inverted, frozenset(frame.shared), fine)
    codes = b"".join(map(getitem, tables, frame.levels, strict=False))
    if 0 in (pwms := codes[1::2]):
        kept = int.from_bytes(known[PWM0 : PWM0 + len(pwms)])
        kept &= int.from_bytes(pwms.translate(_ONES_WHERE_ZERO))
        pwms = (int.from_bytes(pwms) | kept).to_bytes(len(pwms))
    image = bytearray(known)
    image[PWM0 : PWM0 + len(pwms)] = pwms
    mode2, generator = _generator(_FINE_BELOW if fine else frame.dim, frame.blink)
    image[MODE2] = mode2
    image[family.grppwm : family.subadr] = generator + _ledout(codes[::2], len(tables))
    return image


def decode(image: bytes, wiring: OutputSetup) -> Shown:
    """Return the frame that a running chip's registers show."""
    family = wiring.family
    group_duty = image[family.grppwm] / PWM_STEPS
    blink = None
    if image[MODE2] & MODE2_BLINK:
        period = (image[family.grpfreq] + 1) / BLINK_TICKS_PER_SECOND
        blink = (period, max(group_duty, 1 / PWM_STEPS))
    # Both ends count as undimmed: 0 leaves outputs on, and 0xFF is the idle value.
    dim = 1.0 if blink or image[family.grppwm] in (0, 0xFF) else group_duty

    levels, shared = [], set()
    for output, mode in enumerate(output_modes(image, family)):
        duty = float(mode) if mode < LDR_PWM else image[PWM0 + output] / PWM_STEPS
        if mode == LDR_GROUP and (wiring.fine_dimming or output in wiring.inverted):
            duty *= dim
        elif mode == LDR_GROUP:
            shared.add(output)
        levels.append(1 - duty if output in wiring.inverted else duty)
    return Shown(levels, shared, 1.0 if wiring.fine_dimming else dim, blink)


def without_generator(image: bytes, family: Family) -> bytearray:
    """Return an image that dims by each output's PWM, in place of the generator.

    The levels are rounded down. Blinking outputs are steadily lit.
    """
    plain = bytearray(image)
    dim = 1 if image[MODE2] & MODE2_BLINK else image[family.grppwm] / PWM_STEPS
    modes = 0
    for output, mode in enumerate(output_modes(image, family)):
        if mode == LDR_GROUP:
            plain[PWM0 + output] = int(image[PWM0 + output] * dim)
        modes |= min(mode, LDR_PWM) << 2 * output
    set_modes(plain, family, modes)
    plain[family.grpfreq] = 0
    return plain


def output_modes(image: bytes | bytearray, family: Family) -> list[int]:
    """Return each output's LDR field."""
    modes = int.from_bytes(image[family.ledout : family.subadr], "little")
    return [modes >> 2 * output & 3 for output in range(family.outputs)]


def set_modes(image: bytearray, family: Family, modes: int) -> None:
    """Put the packed LDR fields of all outputs into an image."""
    image[family.ledout : family.subadr] = modes.to_bytes(family.outputs // 4, "little")


def enabled_calls(image: bytes, family: Family) -> set[int]:
    """Return the group addresses that a chip with these registers answers."""
    calls = zip(MODE1_CALLS, image[family.subadr : family.iref], strict=True)
    return {value >> 1 for bit, value in calls if image[MODE1] & bit}


def has_fingerprint(image: bytes, family: Family) -> bool:
    """Tell whether registers look like those of this family.

    The chips have no id register. But their four group addresses lie in the family's
    range and differ from each other, both at power-up and as we set them. Three such
    addresses are enough, so that one may be corrupt.
    """
    fixed = family.addresses.start << 1
    addresses = set(image[family.subadr : family.iref])
    return sum(value & _FIXED_ADDRESS_BITS == fixed for value in addresses) >= 3


class _Codes(dict[float, bytes]):
    """A cache of two bytes for each level: the LDR field and the PWM value.

    The PWM value is 0 for an output that is off or fully on, and so does not use it.
    """

    def __init__(self, inverted: bool, shared: bool, fine: bool) -> None:
        self._inverted, self._shared, self._fine = inverted, shared, fine

    def __missing__(self, level: float) -> bytes:
        duty = 1 - level if self._inverted else level
        if not duty:
            code = LDR_OFF, 0
        elif self._fine and duty < _FINE_BELOW and not self._inverted:
            code = LDR_GROUP, _duty_register(duty / _FINE_BELOW)
        elif self._shared:
            code = LDR_GROUP, _duty_register(duty)
        else:
            code = (LDR_PWM, _duty_register(duty)) if duty < 1 else (LDR_FULL, 0)
        if len(self) > FINE_STEPS:
            self.clear()
        return self.setdefault(level, bytes(code))


_codes = cache(_Codes)


@lru_cache(maxsize=256)
def _tables(
    outputs: int, inverted: frozenset[int], shared: frozenset[int], fine: bool
) -> list[_Codes]:
    return [_codes(n in inverted, n in shared, fine) for n in range(outputs)]


def _ledout(modes: bytes, outputs: int) -> bytes:
    """Pack the outputs' LDR fields. Each is one digit of a number in base 4."""
    packed = int(modes[::-1].translate(_DIGITS), 4)
    return packed.to_bytes(outputs // 4, "little")


@lru_cache(maxsize=256)
def _generator(dim: float, blink: tuple[float, float] | None) -> tuple[int, bytes]:
    """Return MODE2, and GRPPWM with GRPFREQ."""
    if blink is None:
        return 0, bytes((_duty_register(dim), 0))
    period, duty = blink
    ticks = round(period * BLINK_TICKS_PER_SECOND)
    return MODE2_BLINK, bytes((_duty_register(duty), ticks - 1))


def _duty_register(duty: float) -> int:
    # Never 0: what is meant to be lit stays lit, and a GRPPWM of 0 means fully on.
    return min(max(round(duty * PWM_STEPS), 1), PWM_STEPS - 1)
