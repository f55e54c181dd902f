"""An I²C adapter with its limits learned and its lost transfers retried."""

from collections import Counter
from collections.abc import Callable, Sequence
import errno
from typing import Protocol

from .errors import BusError, ChipError, Reason
from .planner import Form, Message

ATTEMPTS = 3

_GONE = frozenset({errno.ENODEV, errno.ESHUTDOWN, errno.EBADF})
_REFUSED = frozenset({errno.EINVAL, errno.EOPNOTSUPP})


class I2cPort(Protocol):
    """The wire. Transfers fail with the OSError that Linux would give."""

    @property
    def name(self) -> str:
        """Return what users call this bus."""

    def open(self) -> None:
        """Reach the wire, or raise BusError."""

    def close(self) -> None:
        """Let go of the wire."""

    def is_present(self) -> bool:
        """Tell whether the wire that was opened is still there."""

    def write(self, messages: Sequence[Message]) -> None:
        """Send messages, joined by repeated STARTs."""

    def read(self, address: int, control: int, count: int) -> bytes:
        """Send a control byte and read what it points to."""

    def knock(self, address: int) -> None:
        """Read a byte and write none. Fails with EBUSY if the kernel owns it."""

    def pause(self, seconds: float) -> None:
        """Give the chips time."""


class Adapter:
    """Turns a port's errors into the driver's, and knows what the port takes."""

    def __init__(self, port: I2cPort) -> None:
        """Wrap a closed port."""
        self.port = port
        self.is_open = False
        self.form = Form.ONE_MESSAGE
        self.errors: Counter[int] = Counter()
        """Failed transfers by address."""
        self._learned = False

    def open(self) -> None:
        """Open the port, unless it is open."""
        if not self.is_open:
            self.port.open()
            self.is_open = True
            self.form, self._learned = Form.ONE_MESSAGE, False

    def close(self) -> None:
        """Close the port, if it is open."""
        if self.is_open:
            self.is_open = False
            self.port.close()

    def learn(self, answering: list[int]) -> None:
        """Try the better forms with messages that only move a register pointer."""
        trials = {Form.ONE_ADDRESS: answering[:1] * 2, Form.ANY: answering[:2]}
        for form, addresses in trials.items():
            if self._learned or form <= self.form or len(addresses) < 2:
                continue
            try:
                self.port.write([(address, b"\0") for address in addresses])
            except OSError as error:
                self._raise_if_gone(error)
                self._learned = error.errno in _REFUSED
                return
            self.form = form

    def answers(self, address: int) -> bool:
        """Tell whether anything is at an address; raise if the kernel owns it."""
        try:
            self.port.knock(address)
        except OSError as error:
            self._raise_if_gone(error)
            if error.errno == errno.EBUSY:
                raise ChipError(Reason.ADDRESS_BUSY, address) from error
            return False
        return True

    def is_vacant(self, address: int) -> bool:
        """Tell whether an address is sure to belong to nobody."""
        try:
            return not any(self.answers(address) for _ in range(ATTEMPTS))
        except ChipError:
            return False

    def read(self, address: int, control: int, count: int = 1) -> bytes:
        """Read registers."""
        return self._retry(address, lambda: self.port.read(address, control, count))

    def write(self, messages: Sequence[Message]) -> None:
        """Send one transfer. A failure names its first address."""
        self._retry(messages[0][0], lambda: self.port.write(messages))

    def _retry[T](self, address: int, transfer: Callable[[], T]) -> T:
        for _ in range(ATTEMPTS):
            try:
                return transfer()
            except OSError as error:
                self._raise_if_gone(error)
                self.errors[address] += 1
                cause = error
        raise ChipError(Reason.NO_ANSWER, address) from cause

    def _raise_if_gone(self, error: OSError) -> None:
        # Some adapters give ENODEV for an address that does not answer.
        if error.errno in _GONE and not self.port.is_present():
            # The kernel cannot finish removing an adapter while it is open.
            self.close()
            raise BusError(Reason.BUS_MISSING, self.port.name) from error
