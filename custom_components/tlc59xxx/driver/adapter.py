"""An I²C adapter, which retries lost transfers and learns what one may hold."""

from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence, Set
from contextlib import contextmanager, suppress
import errno
from functools import partial
from typing import Protocol

from .counts import Counts
from .errors import BusError, ChipError, Reason
from .planner import Form, Message
from .registers import AUTO_INCREMENT

ATTEMPTS = 3
PAUSES = (0.01, 0.04)
"""Seconds before the second and the third try, so that they outlast a disturbance."""
LONGEST_BLOCK = 32
"""The most registers that an SMBus call carries."""

_MOST_READS = 6
"""How often a register is read in the hope of getting the same reply twice."""

_GONE = frozenset({errno.ENODEV, errno.ESHUTDOWN, errno.EBADF})
_REFUSED = frozenset({errno.EINVAL, errno.EOPNOTSUPP})
_NO_ACKNOWLEDGE = frozenset({errno.ENXIO, errno.EREMOTEIO, errno.ENODEV})

# Only these controllers are ever sent several addresses in one transfer. A DesignWare
# (Raspberry Pi 5) refuses such a transfer, and is left holding the clock low.
_TAKE_SEVERAL_ADDRESSES = ("bcm2835", "i2c-tiny-usb", "simulated")
_SAME_ERROR_FOR_SILENT_AND_HUNG = ("CP2112", "FT260")


class I2cPort(Protocol):
    """Raw access to an I²C bus. Transfers fail with the OSError that Linux gives.

    Once open, a port may have two more attributes. `controller` is the name of the
    hardware that does its transfers, behind any multiplexer. `words_only` is true if a
    message can carry no more than two registers.
    """

    @property
    def name(self) -> str:
        """Return what users call this bus."""

    def open(self) -> None:
        """Open the bus, or raise BusError."""

    def close(self) -> None:
        """Close the bus."""

    def is_present(self) -> bool:
        """Tell whether the adapter that was opened is still plugged in."""

    def write(self, messages: Sequence[Message]) -> None:
        """Send messages, joined by repeated STARTs."""

    def read(self, address: int, control: int, count: int) -> bytes:
        """Send a control byte and read what it points to."""

    def knock(self, address: int) -> int | None:
        """Read one byte without writing any, to see whether the address answers.

        A port need not return the byte. Fails with EBUSY if a kernel driver owns the
        address, and with EAGAIN if the bus is busy.
        """

    def pause(self, seconds: float) -> None:
        """Wait, so that a chip can settle or a disturbance can pass."""


class Adapter:
    """Wraps a port: retries and counts transfers, and raises the driver's errors."""

    def __init__(self, port: I2cPort) -> None:
        """Wrap a closed port."""
        self.port = port
        self.is_open = False
        self.form = Form.ONE_MESSAGE
        self.controller: str | None = None
        self.words_only = False
        self.counts: defaultdict[int, Counts] = defaultdict(Counts)
        """By address. A transfer to several chips counts for the first."""
        self.was_reset = False
        """Whether RESET was pulsed. Writes fail until the chips are read again."""
        self.pulsed_in_vain = False
        """Whether RESET was pulsed, and the bus has shown no sign of life since."""
        self._blocked: set[int] = set()
        """The addresses that failed other than by a missing acknowledge.

        The set is emptied as soon as any transfer gets onto the wire.
        """
        self._reading_zero: set[int] = set()
        """The addresses that read as zeros where a chip would not, as with SDA low."""
        self._kernel_owned: set[int] = set()
        self._refused = self._confirming = False
        self._waited_in_vain = False
        """Whether the last pauses between tries did not help.

        Retries then go without pauses, until a transfer succeeds.
        """

    def open(self) -> None:
        """Open the port, unless it is open."""
        if not self.is_open:
            try:
                self.port.open()
            except BusError:
                self._blocked, self._reading_zero = set(), set()
                raise
            self.is_open = True
            self.controller = getattr(self.port, "controller", None)
            self.words_only = getattr(self.port, "words_only", False)
            self.form, self._refused = Form.ONE_MESSAGE, self.words_only

    def close(self) -> None:
        """Close the port, if it is open."""
        if self.is_open:
            self.is_open = False
            self.port.close()

    def learn(self, answering: list[int]) -> None:
        """Find out whether one transfer may hold several messages or addresses.

        The trials go to the `answering` chips. Each message only names a register, and
        so changes nothing.
        """
        trials = {Form.ONE_ADDRESS: answering[:1] * 2}
        if self._takes_several_addresses:
            trials[Form.ANY] = answering[:2]
        for form, addresses in trials.items():
            if self._refused or form <= self.form or len(addresses) < 2:
                continue
            try:
                self.port.write([(address, b"\0") for address in addresses])
            except OSError as error:
                self._raise_if_gone(error)
                self._refused = error.errno in _REFUSED
                return
            self.form = form

    def is_hung(self, addresses: Set[int]) -> bool:
        """Tell whether all these addresses fail as they do while SDA or SCL is low.

        On a hung bus, most controllers give an error other than a missing acknowledge,
        and the rest read only zeros. The CP2112 and FT260 give the same error for a
        chip that is merely absent. On these two, the bus no longer counts as hung once
        a RESET pulse has not helped.
        """
        if self.pulsed_in_vain and self._is_one_of(_SAME_ERROR_FOR_SILENT_AND_HUNG):
            return False
        tried = addresses - self._kernel_owned
        return bool(tried) and (tried <= self._blocked or tried <= self._reading_zero)

    def presume_hung(self, addresses: Set[int]) -> None:
        """Count these addresses as blocked, until a transfer gets through."""
        self._blocked |= addresses

    def describe(self) -> dict[str, str | None]:
        """Return, for the diagnostics, what one transfer may hold and why."""
        if self.words_only:
            why = "The adapter has only byte and word calls"
        elif self._refused:
            what = "messages" if self.form is Form.ONE_MESSAGE else "addresses"
            why = f"The adapter refuses several {what} in a transfer"
        elif self.controller is None:
            why = "The controller could not be identified"
        elif not self._takes_several_addresses:
            why = "The controller is not known to take several addresses in a transfer"
        elif self.form is Form.ANY:
            why = "The controller is known to take several addresses in a transfer"
        else:
            why = "Fewer than two chips have answered"
        return {
            "adapter": self.port.name,
            "controller": self.controller,
            "transfer_form": "words" if self.words_only else self.form.name.lower(),
            "transfer_form_reason": why,
        }

    def answers(self, address: int) -> bool | None:
        """Tell whether any device answers at an address.

        Returns None if the bus was busy at every try. Raises ChipError if a kernel
        driver owns the address.
        """
        self._kernel_owned.discard(address)
        for _ in range(ATTEMPTS):
            try:
                self.port.knock(address)
            except OSError as error:
                self._raise_if_gone(error)
                if error.errno == errno.EBUSY:
                    self._kernel_owned.add(address)
                    raise ChipError(Reason.ADDRESS_BUSY, address) from error
                self._note_failure(address, error)
                if error.errno != errno.EAGAIN:
                    return False
            else:
                self._note_success()
                return True
        return None

    def is_vacant(self, address: int, *, patient: bool = True) -> bool | None:
        """Tell whether an address belongs to nobody, or None if that is unsure.

        Without `patient` there are no pauses, so a disturbance can hide a device.
        """
        with suppress(ChipError):
            for attempt in range(ATTEMPTS):
                if attempt and patient:
                    self.port.pause(PAUSES[attempt - 1])
                if (answer := self.answers(address)) is not False:
                    return None if answer is None else False
            return True
        return False

    def insist[T](self, look: Callable[[], T], attempts: int = ATTEMPTS) -> T:
        """Call `look`, and again after a pause if the chip seems absent or foreign."""
        for attempt in range(attempts):
            self._pause_before(attempt)
            try:
                return look()
            except ChipError as error:
                failure = error
                is_final = error.reason not in (Reason.NO_ANSWER, Reason.WRONG_DEVICE)
                # An error with a cause comes from a transfer that was already retried.
                if is_final or error.__cause__:
                    raise
        self._waited_in_vain |= attempts > 1
        raise failure

    @contextmanager
    def confirming(self) -> Iterator[None]:
        """Have `read` repeat each transfer until it has had the same reply twice."""
        before, self._confirming = self._confirming, True
        try:
            yield
        finally:
            self._confirming = before

    def read(self, address: int, control: int, count: int = 1) -> bytes:
        """Read registers."""
        step = 2 if self.words_only else LONGEST_BLOCK
        read = self._read_confirmed if self._confirming else self._read_once
        reply = b"".join(
            read(address, control + at, min(step, count - at))
            for at in range(0, count, step)
        )
        self._note_reply(address, control, reply)
        return reply

    def read_status(self, address: int, register: int) -> bytes:
        """Read a register that changes by itself, so that no reply counts as wrong."""
        return self._retry(address, partial(self.port.read, address, register, 1))

    def try_read(self, address: int, control: int) -> int | None:
        """Read a register once, or return None if the device refuses it.

        A refusal is expected, so it is not counted as a failed transfer.
        """
        try:
            reply = self.port.read(address, control, 1)
        except OSError as error:
            self._raise_if_gone(error)
            return None
        self._note_reply(address, control, reply)
        return reply[0]

    def peek(self, address: int) -> int | None:
        """Read a byte without naming a register."""
        return self._retry(address, partial(self.port.knock, address))

    def write(self, messages: Sequence[Message], rounds: int = 1) -> None:
        """Send one transfer, with `rounds` times the usual number of tries.

        An error names the first message's address, whichever chip was at fault.
        """
        address = messages[0][0]

        def transfer() -> None:
            if self.was_reset:
                raise ChipError(Reason.NO_ANSWER, address)
            self.port.write(messages)

        self._retry(address, transfer, rounds * ATTEMPTS)

    def write_registers(self, address: int, first: int, values: bytes) -> None:
        """Write neighbouring registers, in as many transfers as that takes."""
        step = 2 if self.words_only else len(values)
        for offset in range(0, len(values), step):
            control = bytes((AUTO_INCREMENT | first + offset,))
            self.write([(address, control + values[offset : offset + step])])

    @property
    def _takes_several_addresses(self) -> bool:
        return self._is_one_of(_TAKE_SEVERAL_ADDRESSES)

    def _is_one_of(self, names: tuple[str, ...]) -> bool:
        return (self.controller or "").startswith(names)

    def _read_once(self, address: int, control: int, count: int) -> bytes:
        reply = self._retry(address, partial(self.port.read, address, control, count))
        self.counts[address].readings += 1
        return reply

    def _read_confirmed(self, address: int, control: int, count: int) -> bytes:
        replies: list[bytes] = []
        for _ in range(_MOST_READS):
            if (reply := self._read_once(address, control, count)) in replies:
                break
            replies.append(reply)
        self.counts[address].wrong_readings += len(replies) - 1
        return reply

    def _retry[T](
        self, address: int, transfer: Callable[[], T], attempts: int = ATTEMPTS
    ) -> T:
        for failures in range(attempts):
            if failures:
                self._pause_before(failures)
            try:
                result = transfer()
            except OSError as error:
                self._raise_if_gone(error)
                self._note_failure(address, error)
                cause = error
            else:
                self._note_success()
                counts = self.counts[address]
                counts.transfers += failures + 1
                counts.failed_transfers += failures
                return result
        self._waited_in_vain = True
        counts = self.counts[address]
        counts.transfers += attempts
        counts.failed_transfers += attempts
        counts.unanswered_transfers += attempts
        raise ChipError(Reason.NO_ANSWER, address) from cause

    def _pause_before(self, attempt: int) -> None:
        """Wait before a repeated try. Chips that fail together share one wait."""
        if 0 < attempt <= len(PAUSES) and not self._waited_in_vain:
            self.port.pause(PAUSES[attempt - 1])

    def _note_reply(self, address: int, control: int, reply: bytes) -> None:
        if any(reply):
            self._reading_zero.clear()
        # Zeros mean that SDA is low: a TLC59xxx would echo this control byte in MODE1,
        # and a PCA9685 would refuse it.
        elif control == AUTO_INCREMENT:
            self._reading_zero.add(address)

    def _note_failure(self, address: int, error: OSError) -> None:
        self._reading_zero.clear()
        if error.errno in _NO_ACKNOWLEDGE:
            self._note_passage()
        else:
            self._blocked.add(address)

    def _note_success(self) -> None:
        self._waited_in_vain = False
        self._note_passage()

    def _note_passage(self) -> None:
        """Note that a transfer got onto the wire, so the bus is not hung."""
        self._blocked.clear()
        self.pulsed_in_vain = False

    def _raise_if_gone(self, error: OSError) -> None:
        # Some adapters give ENODEV for an address that does not answer.
        if error.errno in _GONE and not self.port.is_present():
            # The kernel cannot finish removing an adapter while it is open.
            self.close()
            raise BusError(Reason.BUS_MISSING, self.port.name) from error
