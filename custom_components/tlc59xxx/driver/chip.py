"""One I²C chip, and what it is known to hold."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Any

from .adapter import ATTEMPTS, Adapter
from .current import SAFE_IREFS, nearest_allowed
from .errors import ChipError, DriverError, Reason
from .interface import Check, Frame
from .models import MODE1, MODE2, Family, Model
from .registers import (
    AUTO_INCREMENT,
    MODE1_CALLS,
    MODE1_SLEEP,
    MODE1_WRITABLE,
    MODE2_BLINK,
    MODE2_EFCLR,
    Wiring,
    decode,
    encode,
    has_fingerprint,
)

_OSCILLATOR_START = 0.0006


@dataclass(frozen=True, slots=True)
class ChipSetup:
    """What the user said about a chip."""

    model: Model
    address: int
    wiring: Wiring
    irefs: tuple[int, ...] = SAFE_IREFS
    """The values that IREF may take, lowest current first."""


def identify(adapter: Adapter, family: Family, address: int, attempts: int) -> bytes:
    """Return the registers at an address, once sure that they are this family's."""
    if not any(adapter.answers(address) for _ in range(attempts)):
        raise ChipError(Reason.NO_ANSWER, address)
    return _read_registers(adapter, family, address)


def _read_registers(adapter: Adapter, family: Family, address: int) -> bytes:
    for _ in range(ATTEMPTS):
        image = adapter.read(address, AUTO_INCREMENT, family.iref)
        if has_fingerprint(image, family):
            return bytes((image[MODE1] & MODE1_WRITABLE,)) + image[1:]
    raise ChipError(Reason.WRONG_DEVICE, address)


class Chip:
    """Keeps the registers around the frame right: mode, current and addresses."""

    def __init__(self, adapter: Adapter, setup: ChipSetup, iref: int | None) -> None:
        """Start with nothing known. The IREF given is for a chip that lost its own."""
        self.adapter = adapter
        self.setup = setup
        self.address = setup.address
        self.family = setup.wiring.family
        self.known = bytearray()
        """MODE1 to ALLCALLADR; empty while that is in doubt."""
        self.wanted = bytearray()
        self.calls: dict[int, int] = {}
        """The group addresses to answer, by their place among the four."""
        self.iref = nearest_allowed(0xFF if iref is None else iref, setup.irefs)
        self._known_iref: int | None = None
        self._last_read = b""
        self._flags_armed = True
        self._prepared = False
        self._silent = False

    def check(self) -> Check:
        """Read the chip, and tell how that compares with what was known."""
        before = (self.known, self._known_iref)
        try:
            self._read()
        except ChipError:
            self.forget()
            self._silent = True
            raise
        asleep = bool(self.known[MODE1] & MODE1_SLEEP)
        drifted = before != (self.known, self._known_iref)
        if drifted:
            self._prepared = False
            self._flags_armed &= self.known[MODE1] == self._mode1
        if not (self._last_read or asleep or self._known_iref is None):
            self.iref = nearest_allowed(self._known_iref, self.setup.irefs)
        self._last_read, self._silent = bytes(self.known), False
        frame = slice(MODE2, self.family.subadr)
        return Check(
            powered_up=asleep,
            drifted=drifted or self.known[frame] != self.wanted[frame],
            shown=None if asleep else decode(self._last_read, self.setup.wiring),
            iref=self.iref if self.setup.model.has_iref else None,
        )

    def forget(self) -> None:
        """Doubt everything, so that the chip is read before it is written to."""
        self.known = bytearray()

    @contextmanager
    def forgetting_on_error(self) -> Iterator[None]:
        """Doubt everything if a transfer fails, since part of it may have landed."""
        try:
            yield
        except ChipError:
            self.forget()
            raise

    def prepare(self) -> None:
        """Make the chip ready for a frame: awake, and at the right current."""
        if not self.known:
            self.check()
        if self._prepared:
            return
        family = self.family
        asleep = self.known[MODE1] & MODE1_SLEEP
        if asleep and any(self.known[family.ledout : family.subadr]):
            # Frames sent since an unnoticed reset would light at full current.
            self.write(family.ledout, bytes(family.subadr - family.ledout))
        if asleep:
            self.write(MODE1, b"\0")
            self.adapter.port.pause(_OSCILLATOR_START)
        self._write_calls()
        self._write_iref()
        if self.setup.model.has_eflag and not self._flags_armed:
            self.clear_flags()
        self._prepared = True

    def prepare_frame(self, frame: Frame) -> bytearray:
        """Make the chip ready, and return the registers that show a frame."""
        self.prepare()
        self.wanted = encode(frame, self.setup.wiring, bytes(self.known))
        return self.wanted

    def takes_at_once(self, frame: Frame) -> bool:
        """Tell whether a frame needs no write but that of its outputs."""
        mode2 = MODE2_BLINK if frame.blink else 0
        return self.is_prepared and self.known[MODE2] == mode2

    @property
    def is_prepared(self) -> bool:
        """Tell whether its mode, current and addresses are known to be right."""
        return self._prepared and bool(self.known)

    def set_iref(self, iref: int) -> None:
        """Change the output current."""
        before, self.iref = self.iref, nearest_allowed(iref, self.setup.irefs)
        try:
            self._write_iref()
        except DriverError:
            self.iref = before
            raise

    def set_calls(self, calls: dict[int, int]) -> None:
        """Answer these group addresses and no others."""
        if calls != self.calls:
            self.calls = calls
            # Writing MODE1 would wake a chip that was just reset, out of order.
            if self.is_awake():
                self._write_calls()
            else:
                self.forget()

    def is_awake(self) -> bool:
        """Ask the chip whether it still runs."""
        return not self.adapter.read(self.address, MODE1)[0] & MODE1_SLEEP

    def clear_flags(self) -> None:
        """Pulse EFCLR, which arms the error flags and unlatches overheating."""
        mode2 = self.known[MODE2] & ~MODE2_EFCLR
        self.write(MODE2, bytes((mode2 | MODE2_EFCLR,)))
        self.write(MODE2, bytes((mode2,)))
        self._flags_armed = True

    def write(self, register: int, values: bytes) -> None:
        """Write neighbouring registers, unless they hold these values."""
        span = slice(register, register + len(values))
        if self.known[span] != values:
            self.adapter.write_registers(self.address, register, values)
            self.known[span] = values

    def describe(self) -> dict[str, Any]:
        """Return facts for a bug report."""
        return {
            "wanted": self.wanted.hex(" "),
            "read": self._last_read.hex(" "),
            "iref_wanted": self.iref if self.setup.model.has_iref else None,
            "iref_read": self._known_iref,
            "failed_transfers": self.adapter.errors[self.address],
        }

    @property
    def _mode1(self) -> int:
        return sum(MODE1_CALLS[place] for place in self.calls)

    def _read(self) -> None:
        if self.known:
            image = _read_registers(self.adapter, self.family, self.address)
        else:
            # A chip known to be silent gets one try, to spare its neighbours.
            attempts = 1 if self._silent else ATTEMPTS
            image = identify(self.adapter, self.family, self.address, attempts)
        if self.setup.model.has_iref:
            self._known_iref = self.adapter.read(self.address, self.family.iref)[0]
        self.known = bytearray(image)

    def _write_calls(self) -> None:
        family = self.family
        defaults = enumerate((*family.sub_calls, family.all_call))
        addresses = bytes(
            self.calls.get(place, usual) << 1 for place, usual in defaults
        )
        if self.known[family.subadr :] != addresses:
            self.write(MODE1, b"\0")
            self.write(family.subadr, addresses)
        self.write(MODE1, bytes((self._mode1,)))

    def _write_iref(self) -> None:
        if self.setup.model.has_iref and self._known_iref != self.iref:
            self.adapter.write([(self.address, bytes((self.family.iref, self.iref)))])
            self._known_iref = self.iref
