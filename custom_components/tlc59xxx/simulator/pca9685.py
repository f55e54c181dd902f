"""A simulated PCA9685, with OE and EXTCLK tied low as on the usual boards."""

from collections import deque
from collections.abc import Callable
import errno

_WAKE_TIME = 500e-6
_GENERAL_CALL = 0x00
_FIRST_LED, _LAST_LED = 0x06, 0x45
_ALL_LED, _PRE_SCALE, _TEST_MODE = 0xFA, 0xFE, 0xFF


class SimulatedPca9685:
    """Registers and outputs, with a record of the rules that were broken."""

    part = "pca9685"
    size = 16
    regulates = False

    def __init__(self, address: int, clock: Callable[[], float]) -> None:
        """Wire up a chip and apply power."""
        self.address = address
        self._clock = clock
        self.plugged = True
        self.misreads: dict[int, tuple[int, int]] = {}
        """By register: a mask of the bits that are stuck, and their value."""
        self.stuck_registers: set[int] = set()
        """The registers that ignore what is written to them."""
        self.breaches: deque[str] = deque(maxlen=100)
        self.power_cycle()

    def power_cycle(self) -> None:
        """Return to the power-up state, as the software reset does too."""
        self.holds_sda = False
        """Whether the chip holds SDA low, which hangs the bus until a power cut."""
        self.registers = bytearray.fromhex("11 04 e2 e4 e8 e0" + " 00 00 00 10" * 16)
        self.pre_scale = 0x1E
        self._pending: dict[int, int] = {}
        self._pointer = 0
        self._resetting = False
        self._running_from = 0.0

    def set_extclk(self) -> None:
        """Select the absent external clock, as other programs do by accident."""
        self.registers[0] |= 0x40

    @property
    def asleep(self) -> bool:
        """Tell whether the oscillator is off."""
        return bool(self.registers[0] & 0x10)

    @property
    def frequency(self) -> float:
        """Return the PWM frequency in Hz."""
        return 25e6 / 4096 / (self.pre_scale + 1)

    @property
    def open_drain(self) -> bool:
        """Tell whether a pin that is not low floats."""
        return not self.registers[1] & 0x04

    @property
    def outputs(self) -> list[float]:
        """Return the share of time for which each pin is not low."""
        halted = self.registers[0] & 0xD0  # RESTART, EXTCLK or SLEEP
        pulses = [0.0 if halted else self._pulse(n) for n in range(self.size)]
        return [1 - pulse for pulse in pulses] if self.registers[1] & 0x10 else pulses

    def counts(self, output: int) -> tuple[int, int]:
        """Return LEDn_ON and LEDn_OFF, with the bits for fully on and fully off."""
        on_l, on_h, off_l, off_h = self.registers[_FIRST_LED + 4 * output :][:4]
        return on_h * 256 + on_l, off_h * 256 + off_l

    def acknowledges(self, address: int, reading: bool) -> bool:
        """Tell whether the chip answers an address byte."""
        if not self.plugged:
            return False
        if address == _GENERAL_CALL:
            return not reading
        return address == self.address or any(
            self.registers[0] & 8 >> place and self.registers[2 + place] == address * 2
            for place in range(4)
        )

    def write(self, address: int, data: bytes) -> None:
        """Take the bytes of one message."""
        if address == _GENERAL_CALL:
            self._resetting = data == b"\x06"
        elif data:
            if _LAST_LED < data[0] < _ALL_LED:
                raise OSError(errno.ENXIO, "A reserved register is not acknowledged")
            self._pointer = data[0]
            for value in data[1:]:
                self._store(self._pointer, value)
                # After the store, which may have enabled auto-increment.
                self._advance()

    def read(self, count: int) -> bytes:
        """Give the bytes of one message."""
        reply = bytearray()
        for _ in range(count):
            if (register := self._pointer) <= _LAST_LED:
                held = self._pending.get(register, self.registers[register])
            else:
                held = self.pre_scale if register == _PRE_SCALE else 0
            bits, value = self.misreads.get(register, (0, 0))
            reply.append(held & ~bits | value)
            self._advance()
        return bytes(reply)

    def stop(self) -> None:
        """Handle the STOP that ends a transfer, at which the outputs change."""
        if self._resetting:
            self.power_cycle()
        elif self._pending and not self.registers[1] & 0x08:
            self._apply(list(self._pending))

    def _pulse(self, output: int) -> float:
        on, off = self.counts(output)
        if off >= 4096:
            return 0.0
        return 1.0 if on >= 4096 else (off - on) % 4096 / 4096

    def _advance(self) -> None:
        if self.registers[0] & 0x20:
            wraps = self._pointer in (_LAST_LED, _PRE_SCALE, _TEST_MODE)
            self._pointer = 0 if wraps else self._pointer + 1

    def _store(self, register: int, value: int) -> None:
        if register in self.stuck_registers:
            return
        if register == 0:
            self._store_mode1(value)
        elif register < _FIRST_LED:
            self.registers[register] = value & (0x1F if register == 1 else 0xFE)
        elif register == _TEST_MODE:
            self._breach("a write to the test mode register")
        elif register == _PRE_SCALE:
            if self.asleep:
                self.pre_scale = max(value, 3)
        elif register >= _ALL_LED:
            # The datasheet makes only the outputs' own registers wait for the STOP.
            targets = range(_FIRST_LED + register - _ALL_LED, _LAST_LED + 1, 4)
            self._pending |= dict.fromkeys(targets, _writable(register, value))
            self._apply(list(targets))
        else:
            self._pending[register] = _writable(register, value)
            first = register - (register - _FIRST_LED) % 4
            channel = list(range(first, first + 4))
            if self.registers[1] & 0x08 and self._pending.keys() >= set(channel):
                self._apply(channel)

    def _store_mode1(self, value: int) -> None:
        was_asleep, sleeps = self.asleep, value & 0x10
        restart, extclk = self.registers[0] & 0x80, self.registers[0] & 0x40
        if was_asleep and sleeps:
            extclk |= value & 0x40
        elif was_asleep:
            self._running_from = self._clock() + _WAKE_TIME
        elif sleeps and any(self.counts(n)[1] < 4096 for n in range(self.size)):
            restart = 0x80
        if restart and value & 0x80 and not sleeps:
            if self._clock() < self._running_from:
                self._breach("RESTART within 500 µs of waking")
            restart = 0
        self.registers[0] = restart | extclk | value & 0x3F

    def _apply(self, registers: list[int]) -> None:
        for register in registers:
            self.registers[register] = self._pending.pop(register)
        self.registers[0] &= 0x7F
        if not self.asleep and self._clock() < self._running_from:
            self._breach("LED control within 500 µs of waking")
        for output in {(register - _FIRST_LED) // 4 for register in registers}:
            on, off = self.counts(output)
            if on == off < 4096 and not self.asleep:
                self._breach("an output with equal counts")

    def _breach(self, rule: str) -> None:
        self.breaches.append(f"{self.part} at {self.address:#x}: {rule}")


def _writable(register: int, value: int) -> int:
    """Drop the three reserved bits of a count's high byte."""
    return value & 0x1F if register % 2 else value
