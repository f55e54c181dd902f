"""One PCA9685, and what it is known to hold."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import chain
from typing import Any, override

from .adapter import LONGEST_BLOCK, Adapter
from .base_chip import OSCILLATOR_START, POWER_UP_MODE1, BaseChip
from .errors import ChipError, Reason
from .interface import Check, Frame, Shown
from .models import MODE1, MODE2
from .pca9685_identity import enabled_calls, identify, leave_group_addresses
from .pca9685_registers import (
    ALL_LED_OFF_L,
    FULLY_OFF,
    IMAGE_SIZE,
    LED0,
    MODE1_AUTO_INCREMENT,
    MODE1_EXTCLK,
    MODE1_RESTART,
    MODE1_SLEEP,
    MODE2_INVERT,
    MODE2_TOTEM_POLE,
    PRE_SCALE,
    block_writes,
    changed_registers,
    darker_first,
    decode,
    encode,
    frequency,
    pre_scale,
    registers_to_send,
    word_writes,
)
from .planner import Change, Form

_OUTPUT_REGISTERS = range(LED0, IMAGE_SIZE)


@dataclass(frozen=True, slots=True)
class Pca9685Setup:
    """A PCA9685's configuration: its address, frequency and wiring."""

    address: int
    pwm_frequency: float
    inverted: frozenset[int] = frozenset()
    open_drain: bool = False


class Pca9685(BaseChip):
    """Turns frames into registers, and keeps the modes and the frequency right."""

    def __init__(self, adapter: Adapter, setup: Pca9685Setup) -> None:
        """Start with nothing known."""
        super().__init__(adapter, setup.address)
        self.setup = setup
        self._pre_scale = pre_scale(setup.pwm_frequency)
        self._known_pre_scale = 0
        self._rewrite = False
        """Whether the next frame writes its registers even if they seem right."""

    @property
    @override
    def is_prepared(self) -> bool:
        return (
            bool(self.known)
            and not self._rewrite
            and self._known_pre_scale == self._pre_scale
            and self.known.startswith(self._modes)
        )

    @property
    @override
    def takes_one_transfer(self) -> bool:
        # Adapters that take only one message also have a limit on its length.
        return self.adapter.form > Form.ONE_MESSAGE

    @override
    def check(self) -> Check:
        changed = self._refresh()
        if self.known[MODE1] & MODE1_EXTCLK:
            # No write clears this bit, and boards have no clock on that pin.
            return Check(fault=ChipError(Reason.EXTERNAL_CLOCK, self.address))
        if self._is_halted:
            return Check(powered_up=True, drifted=True)
        return Check(
            drifted=changed or not self.is_prepared or self.known != self.wanted,
            shown=Shown(decode(self.known, self.setup.inverted)),
        )

    def rewrite(self) -> None:
        """Have the next frame write the modes and every output, in place of a reset."""
        self._rewrite = True

    @override
    def prepare_frame(self, frame: Frame) -> bytearray:
        if not self.known:
            self._refresh()
        if not self.is_prepared:
            self._prepare()
        self.wanted = encode(frame.levels, self.setup.inverted, self.known)
        return self.wanted

    @override
    def takes_at_once(self, frame: Frame) -> bool:
        return self.is_prepared

    @override
    def change(self, image: bytearray, whole: bool) -> Change:
        if self._rewrite:
            return Change(self.address, _OUTPUT_REGISTERS, image, 0)
        registers = registers_to_send(self.known, image, whole)
        return Change(self.address, registers, image, 0)

    @override
    def split_change(self, image: bytearray, in_order: bool) -> list[bytes]:
        known, inverted = self.known, self.setup.inverted
        words_only = self.adapter.words_only
        registers: Sequence[int] = _OUTPUT_REGISTERS
        if not (self._rewrite or (registers := changed_registers(known, image))):
            return []
        stages = [registers]
        if words_only or (
            in_order and registers[-1] - registers[0] >= LONGEST_BLOCK - 2
        ):
            stages = darker_first(known, image, inverted, registers)
        if words_only:
            return list(word_writes(known, image, inverted, [*chain(*stages)]))
        return list(block_writes(known, image, stages))

    @override
    def note_written(self, image: bytearray) -> None:
        super().note_written(image)
        self._rewrite = False

    @override
    def describe(self) -> dict[str, Any]:
        return {
            "wanted": self.wanted.hex(" "),
            "read": self._last_read[:IMAGE_SIZE].hex(" "),
            "pre_scale_wanted": self._pre_scale,
            "pre_scale_read": next(iter(self._last_read[IMAGE_SIZE:]), None),
            "pwm_frequency": round(frequency(self._pre_scale), 1),
            **self._describe_wire([*range(IMAGE_SIZE), PRE_SCALE]),
        }

    @property
    def _is_halted(self) -> bool:
        return bool(self.known[MODE1] & (MODE1_SLEEP | MODE1_RESTART))

    @property
    def _modes(self) -> bytes:
        """Return MODE1 and MODE2 as they should read.

        Two bits stay as another program left them. EXTCLK can be cleared only by a
        reset. Clearing INVRT would flash every lamp, so `encode` inverts the levels
        instead.
        """
        driver = 0 if self.setup.open_drain else MODE2_TOTEM_POLE
        mode1 = self.known[MODE1] & MODE1_EXTCLK | MODE1_AUTO_INCREMENT
        return bytes((mode1, self.known[MODE2] & MODE2_INVERT | driver))

    def _refresh(self) -> bool:
        """Read what the chip holds, and tell whether it differs from what was known."""
        expected, read_back = self._expected(), self._read_back
        self._last_read = reading = self._take_reading(expected)
        if reading[MODE1] == POWER_UP_MODE1:
            read_back.unreliable = {}  # it may be another chip by now
        held = read_back.interpret(reading, expected)
        self.known = bytearray(held[:IMAGE_SIZE])
        # PRE_SCALE follows the image in a reading. Rewriting it blinks every lamp, so
        # once it is known to read wrong, what it reads is ignored.
        if IMAGE_SIZE not in read_back.unreliable:
            self._known_pre_scale = held[IMAGE_SIZE]
        return held != expected

    @override
    def _expected(self) -> bytes:
        return bytes((*self.known, self._known_pre_scale)) if self.known else b""

    @override
    def _read_known(self) -> bytes:
        # This relies on auto-increment, which is off again after a reset.
        image = self.adapter.read(self.address, MODE1, IMAGE_SIZE)
        return image + self.adapter.read(self.address, PRE_SCALE)

    @override
    def _read_afresh(self) -> bytes:
        image = identify(self.adapter, self.address, 1)
        if self._forget_neighbours_at(enabled_calls(image)):
            image = leave_group_addresses(self.adapter, self.address, image)
        return image + self.adapter.read(self.address, PRE_SCALE)

    def _prepare(self) -> None:
        """Set the modes and the frequency. The first write disables All Call."""
        modes, halted = self._modes, self._is_halted
        sleeps = halted or self._known_pre_scale != self._pre_scale
        # After a sleep, outputs run again only once they are written.
        self._rewrite |= sleeps
        self._write(MODE1, MODE1_AUTO_INCREMENT | (MODE1_SLEEP if sleeps else 0))
        self._write(MODE2, modes[MODE2])
        if halted:
            # Waking would otherwise light what another program has left.
            self._write(ALL_LED_OFF_L, *FULLY_OFF)
            self.known[LED0:] = (bytes(2) + FULLY_OFF) * 16
        elif sleeps:
            # The outputs halt only at the end of their cycle.
            self.adapter.port.pause(1 / frequency(self._known_pre_scale))
        if sleeps:
            self._write(PRE_SCALE, self._pre_scale)
            self._write(MODE1, MODE1_AUTO_INCREMENT)
            self.adapter.port.pause(OSCILLATOR_START)
            self._known_pre_scale = self._pre_scale
        self.known[: len(modes)] = modes

    def _write(self, register: int, *values: int) -> None:
        self.adapter.write([(self.address, bytes((register, *values)))])
