"""One TLC59108 or TLC59116, with or without an F, and what it is known to hold."""

from dataclasses import dataclass
from typing import Any, override

from .adapter import Adapter
from .base_chip import OSCILLATOR_START, POWER_UP_MODE1, BaseChip
from .current import (
    MISREAD_BITS,
    POWER_UP_IREF,
    SAFE_IREFS,
    as_misread,
    nearest_allowed,
)
from .errors import DriverError
from .identity import identify, leave_group_addresses, read_registers
from .interface import Check, Frame
from .models import MODE1, MODE2, Model
from .ordering import ordered_writes
from .planner import Change, Form, changed_registers
from .read_back import ReadBack
from .registers import (
    AUTO_INCREMENT,
    LDR_FULL,
    MODE1_CALLS,
    MODE1_SLEEP,
    MODE2_BLINK,
    MODE2_EFCLR,
    OutputSetup,
    decode,
    enabled_calls,
    encode,
    output_modes,
)

__all__ = ["Chip", "ChipSetup", "identify"]


@dataclass(frozen=True, slots=True)
class ChipSetup:
    """A TLC59xxx's configuration: its model, address, wiring and current limit."""

    model: Model
    address: int
    wiring: OutputSetup
    irefs: tuple[int, ...] = SAFE_IREFS
    """The values that IREF may take, lowest current first."""


class Chip(BaseChip):
    """Turns frames into registers, and keeps the mode, current and addresses right."""

    def __init__(
        self,
        adapter: Adapter,
        setup: ChipSetup,
        iref: int | None,
        *,
        moved: bool = False,
    ) -> None:
        """Start with the registers unknown. The image is MODE1 to ALLCALLADR.

        `iref` is the saved IREF, or None if none was saved. A chip that is found
        running usually keeps its own IREF. The saved one is written if the chip was
        reset, or was `moved` to this address or adapter.
        """
        super().__init__(adapter, setup.address)
        self.setup = setup
        self.family = setup.wiring.family
        self.calls: dict[int, int] = {}
        """The group addresses that the chip should answer, by register.

        The keys 0 to 2 stand for SUBADR1 to SUBADR3, and 3 for ALLCALLADR.
        """
        self.iref = nearest_allowed(
            POWER_UP_IREF if iref is None else iref, setup.irefs
        )
        self.flags_in_doubt = moved or iref is None
        """Whether another program may have woken the chip without arming EFLAG."""
        self._saved_iref = iref
        self._moved = moved
        self._known_iref: int | None = None
        """What IREF holds. None before the first read, or if the model has none."""
        self._iref_in_doubt = False
        """Whether `_known_iref` was read from a chip that may misread it."""
        self._flags_armed = True
        self._prepared = self._unreported_reset = False

    @property
    @override
    def is_prepared(self) -> bool:
        return self._prepared and bool(self.known)

    @property
    def overdrives_after_reset(self) -> bool:
        """Tell whether a reset lets a fully-on output exceed the chosen current."""
        return self.setup.model.lights_asleep and self.iref != POWER_UP_IREF

    @property
    @override
    def takes_one_transfer(self) -> bool:
        return not self.adapter.words_only

    @override
    def check(self) -> Check:
        drifted = self._refresh()
        was_reset, self._unreported_reset = self._unreported_reset, False
        asleep = bool(self.known[MODE1] & MODE1_SLEEP)
        frame = slice(MODE2, self.family.subadr)
        return Check(
            powered_up=asleep or was_reset,
            drifted=drifted or was_reset or self.known[frame] != self.wanted[frame],
            shown=None if asleep else decode(bytes(self.known), self.setup.wiring),
            iref=self.iref if self.setup.model.has_iref else None,
        )

    @override
    def forget(self) -> None:
        super().forget()
        self._read_back = ReadBack()

    def prepare(self) -> None:
        """Make the chip ready for a frame: awake, and at the right current."""
        if not self.known:
            self._refresh()
        if self._prepared:
            return
        if self.known[MODE1] & MODE1_SLEEP:
            self._wake()
        self._write_calls()
        self._write_iref()
        if self.setup.model.has_eflag and not self._flags_armed:
            self.clear_flags()
        self._prepared = True

    @override
    def prepare_frame(self, frame: Frame) -> bytearray:
        self.prepare()
        image = encode(frame, self.setup.wiring, self.known)
        if (
            self.overdrives_after_reset
            and self._writes_fully_on(image)
            and self.prepare_if_reset()
        ):
            image = encode(frame, self.setup.wiring, self.known)
        self.wanted = image
        return image

    def prepare_if_reset(self) -> bool:
        """Set the chip up again if it was reset unnoticed; tell whether it was."""
        if self.is_awake():
            return False
        self._unreported_reset = True
        self.forget()
        self.prepare()
        return True

    @override
    def takes_at_once(self, frame: Frame) -> bool:
        mode2 = MODE2_BLINK if frame.blink else 0
        return self.is_prepared and self.known[MODE2] == mode2

    @override
    def change(self, image: bytearray, whole: bool) -> Change:
        registers = changed_registers(self.known, image, self.family.subadr, whole)
        return Change(self.address, registers, image)

    @override
    def split_change(self, image: bytearray, in_order: bool) -> list[bytes]:
        return ordered_writes(self.known, image, self.setup.wiring)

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
        """Read MODE1, and tell whether the oscillator still runs."""
        sleep = MODE1_SLEEP & ~self._read_back.unreliable.get(MODE1, 0)
        if (mode1 := self.adapter.read(self.address, MODE1)[0]) & MODE1_SLEEP:
            with self.adapter.confirming():
                mode1 = self.adapter.read(self.address, MODE1)[0]
        return not (mode1 & sleep or mode1 == POWER_UP_MODE1)

    def clear_flags(self) -> None:
        """Pulse EFCLR, which arms the error flags and unlatches overheating."""
        mode2 = self.known[MODE2] & ~MODE2_EFCLR
        self.write(MODE2, bytes((mode2 | MODE2_EFCLR,)))
        self.write(MODE2, bytes((mode2,)))
        self._flags_armed, self.flags_in_doubt = True, False

    def write(self, register: int, values: bytes) -> None:
        """Write neighbouring registers, unless they already hold these values."""
        span = slice(register, register + len(values))
        if self.known[span] != values:
            self.adapter.write_registers(self.address, register, values)
            self.known[span] = values

    def write_modes(self, image: bytes | bytearray) -> None:
        """Write an image's LEDOUT registers. The rest of it must equal `known`."""
        ledout = slice(self.family.ledout, self.family.subadr)
        if self.adapter.words_only:
            for message in ordered_writes(self.known, image, self.setup.wiring):
                self.adapter.write([(self.address, message)])
            self.known[ledout] = image[ledout]
        else:
            self.write(ledout.start, bytes(image[ledout]))

    @override
    def describe(self) -> dict[str, Any]:
        iref = self.family.iref
        return {
            "wanted": self.wanted.hex(" "),
            "read": self._last_read[:iref].hex(" "),
            "iref_wanted": self.iref if self.setup.model.has_iref else None,
            "iref_read": next(iter(self._last_read[iref:]), None),
            **self._describe_wire(range(iref + 1)),
        }

    @property
    def _mode1(self) -> int:
        return sum(MODE1_CALLS[place] for place in self.calls)

    @override
    def _expected(self) -> bytes:
        if self.known and self._known_iref is not None:
            return bytes((*self.known, self._known_iref))
        return bytes(self.known)

    def _refresh(self) -> bool:
        """Read what the chip holds, and tell whether it differs from what was known."""
        expected = self._expected()
        reading = self._take_reading(expected)
        held = self._read_back.interpret(reading, expected)
        self.known = bytearray(held[: self.family.iref])
        if self.setup.model.has_iref:
            self._known_iref = held[-1]
            if not (self._last_read or held[MODE1] & MODE1_SLEEP):
                self._adopt_iref(held[-1])
            if held != expected:
                self._iref_in_doubt = self._may_be_misread(held[-1])
        if held != expected:
            self._prepared = False
            self._flags_armed &= held[MODE1] == self._mode1
        self._last_read = reading
        return held != expected

    @override
    def _read_known(self) -> bytes:
        return self._with_iref(read_registers(self.adapter, self.family, self.address))

    @override
    def _read_afresh(self) -> bytes:
        if self.known:
            return self._read_known()
        image = identify(self.adapter, self.family, self.address, 1)
        return self._with_iref(self._leave_neighbours_addresses(image))

    def _with_iref(self, image: bytes) -> bytes:
        if self.setup.model.has_iref:
            return image + self.adapter.read(self.address, self.family.iref)
        return image

    def _leave_neighbours_addresses(self, image: bytes) -> bytes:
        """Disable the group addresses if one is a chip's own; return the image.

        Other programs set ALLCALLADR to 0. Three models keep its top bits, so it then
        equals the family's first address, and this chip answers for the one there.
        """
        if not self._forget_neighbours_at(enabled_calls(image, self.family)):
            return image
        return leave_group_addresses(self.adapter, self.family, self.address, image)

    def _adopt_iref(self, reading: int) -> None:
        """Keep the current of a chip found running, unless IREF may be misread."""
        if self._saved_iref is None:
            believed = reading != as_misread(POWER_UP_IREF)
        else:
            believed = not (self._moved or self._may_be_misread(reading))
        if believed:
            self.iref = nearest_allowed(reading, self.setup.irefs)

    def _may_be_misread(self, iref: int) -> bool:
        return self.setup.model.misreads_iref and iref == as_misread(iref)

    def _writes_fully_on(self, image: bytearray) -> bool:
        """Tell whether an image changes modes, and has an output fully on."""
        ledout = slice(self.family.ledout, self.family.subadr)
        return (
            image[ledout] != self.known[ledout] or image[MODE2] != self.known[MODE2]
        ) and LDR_FULL in output_modes(image, self.family)

    def _wake(self) -> None:
        """Start the oscillator with all outputs off, as IREF may be at its highest."""
        ledout = slice(self.family.ledout, self.family.subadr)
        off = bytes(ledout.stop - ledout.start)
        if self.setup.model.deaf_asleep and self.known[ledout] != off:
            messages = [
                (self.address, bytes((MODE1, 0))),
                (self.address, bytes((AUTO_INCREMENT | ledout.start,)) + off),
            ]
            joined = self.adapter.form > Form.ONE_MESSAGE
            for transfer in [messages] if joined else [messages[:1], messages[1:]]:
                self.adapter.write(transfer)
            self.known[MODE1], self.known[ledout] = 0, off
        self.write(ledout.start, off)
        self.write(MODE1, b"\0")
        self.adapter.port.pause(OSCILLATOR_START)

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
        model, register, iref = self.setup.model, self.family.iref, self.iref
        if not model.has_iref or (self._known_iref == iref and not self._iref_in_doubt):
            return
        self.adapter.write([(self.address, bytes((register, iref)))])
        self._known_iref, self._iref_in_doubt = iref, False
        if model.misreads_iref:
            echo = self.adapter.read(self.address, register)[0]
            if echo == as_misread(iref) != iref:
                self._read_back.distrust(register, MISREAD_BITS)
