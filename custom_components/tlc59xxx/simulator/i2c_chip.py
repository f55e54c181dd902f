"""A simulated TLC59108, TLC59108F, TLC59116 or TLC59116F."""

from collections import deque
from collections.abc import Callable
from random import Random

# Outputs, base address, and whether it regulates current and detects errors.
_PARTS = {
    "tlc59108": (8, 0x40, True),
    "tlc59108f": (8, 0x40, False),
    "tlc59116": (16, 0x60, True),
    "tlc59116f": (16, 0x60, False),
}
_WAKE_TIME = 500e-6
_FLAG_SETTLING = 1e-3
_WORST_STALL = 256 / 24


class SimulatedChip:
    """Registers, outputs and errata, with a record of the rules that were broken."""

    def __init__(self, part: str, address: int, clock: Callable[[], float]) -> None:
        """Wire up a chip and apply power."""
        self.part = part
        self.address = address
        self.size, self._base, self.regulates = _PARTS[part]
        self._clock = clock
        self._random = Random(address)

        self.grppwm = 2 + self.size
        self.grpfreq = self.grppwm + 1
        self.ledout = self.grpfreq + 1
        self.subadr = self.ledout + self.size // 4
        self.allcalladr = self.subadr + 3
        self.iref = self.allcalladr + 1
        self._last = self.iref + self.size // 8 if self.regulates else self.allcalladr

        self.plugged = True
        self.open_leds: set[int] = set()
        self.hot = False
        self.misreads: dict[int, tuple[int, int]] = {}
        """By register: a mask of the bits that are stuck, and their value."""
        self.stuck_registers: set[int] = set()
        """The registers that ignore what is written to them."""
        self.breaches: deque[str] = deque(maxlen=100)
        self.dimmer_glitches = 0
        """Times that GRPPWM fell under a lit output, which can flash it once."""
        self.power_cycle()

    def power_cycle(self) -> None:
        """Return to the power-up state, as both kinds of reset do too."""
        self.holds_sda = False
        """Whether the chip holds SDA low, which hangs the bus until a reset."""
        registers = bytearray(self.iref + 1)
        registers[0] = 0x11
        registers[self.grppwm] = registers[self.iref] = 0xFF
        for place, offset in enumerate((0x9, 0xA, 0xC, 0x8)):
            registers[self.subadr + place] = (self._base + offset) * 2
        self.registers = registers
        self._pending: dict[int, int] = {}
        self._pointer = self._increment = 0
        self._resetting = self._flags_armed = self._overheat_latched = False
        self._running_from = self._blinker_from = 0.0
        self._full_since = [0.0] * self.size

    def overheat(self) -> None:
        """Overheat for a moment. Set `hot` to stay that way."""
        self._overheat_latched = True

    @property
    def asleep(self) -> bool:
        """Tell whether the oscillator is off."""
        return bool(self.registers[0] & 0x10)

    @property
    def blinking(self) -> bool:
        """Tell whether the group generator blinks rather than dims."""
        return bool(self.registers[1] & 0x20)

    @property
    def outputs(self) -> list[float]:
        """Return the share of time for which each output sinks current just now."""
        if self.hot or (self.asleep and self.part != "tlc59108"):
            return [0.0] * self.size
        if self.asleep:  # a TLC59108 needs its oscillator only to dim and to blink
            return [float(self.ldr(output) == 1) for output in range(self.size)]
        group = self._group_signal()
        return [
            (0.0, 1.0, pwm / 256, pwm / 256 * group)[self.ldr(output)]
            for output, pwm in enumerate(self.registers[2 : self.grppwm])
        ]

    def ldr(self, output: int) -> int:
        """Return an output's two bits of LEDOUT."""
        return self.registers[self.ledout + output // 4] >> output % 4 * 2 & 0b11

    def milliamps(self, r_ext: float) -> float:
        """Return the output current, for whichever order of the CC bits gives more."""
        bits = f"{self.registers[self.iref]:08b}"
        steps = max(self.registers[self.iref] & 0x3F, int(bits[:1:-1], 2))
        volts = 1.26 * (1 + int(bits[1])) * (1 + steps / 64) / 4
        return volts / r_ext * 1000 * (15 if bits[0] == "1" else 5)

    def acknowledges(self, address: int, reading: bool) -> bool:
        """Tell whether the chip answers an address byte."""
        if not self.plugged:
            return False
        if address == self._base + 0xB:
            return not reading
        enabled = self.registers[0] & 0x0F
        return address == self.address or (
            enabled != 0
            and any(
                enabled & 8 >> place
                and self.registers[self.subadr + place] == address * 2
                for place in range(4)
            )
        )

    def write(self, address: int, data: bytes) -> None:
        """Take the bytes of one message."""
        if address == self._base + 0xB:
            self._resetting = data == b"\xa5\x5a"
            if not self._resetting:
                self._breach("a malformed software reset")
        elif data:
            self._increment, self._pointer = data[0] >> 5, data[0] & 0x1F
            if self._increment in (1, 2, 3):
                self._breach("a reserved auto-increment option")
            for value in data[1:]:
                self._store(self._next_register(), value)

    def read(self, count: int) -> bytes:
        """Give the bytes of one message."""
        reply = bytearray()
        for _ in range(count):
            register = self._next_register()
            bits, value = self.misreads.get(register, (0, 0))
            reply.append(self._load(register) & ~bits | value)
        return bytes(reply)

    def stop(self) -> None:
        """Handle the STOP that ends a transfer, at which the outputs change."""
        if self._resetting:
            self.power_cycle()
        elif self._pending:
            pending, self._pending = self._pending, {}
            self._apply(pending)

    def _next_register(self) -> int:
        register = self._pointer
        if register > self._last:
            self._breach(f"access to the reserved register {register:#x}")
        elif register > self.allcalladr and self._increment:
            self._breach("auto-increment on IREF or EFLAG")
        elif self._increment >= 4:
            first, last = (
                (0, self.allcalladr),
                (2, self.grppwm - 1),
                (self.grppwm, self.grpfreq),
                (2, self.grpfreq),
            )[self._increment - 4]
            self._pointer = (
                first if register in (last, self.allcalladr) else register + 1
            )
        return register

    def _store(self, register: int, value: int) -> None:
        if register in self.stuck_registers:
            return
        if register == 0:
            if self.asleep and not value & 0x10:
                self._running_from = self._clock() + _WAKE_TIME
            self._apply({0: value & 0x1F})
        elif self.asleep and self.part == "tlc59108f":
            return
        elif register == 1:
            self._store_mode2(value & (0xA8 if self.regulates else 0x28))
        elif register < self.subadr:
            if register == self.grppwm and not value:
                self._breach("GRPPWM set to 0")
            if self.registers[1] & 0x08:
                self._apply({register: value})
            else:
                self._pending[register] = value
        elif register <= self.allcalladr:
            writable = 0xFE if self.part == "tlc59116" else 0x1E
            self.registers[register] = self._base * 2 & ~writable | value & writable
            if self.registers[register] >> 1 == self._base + 0xB:
                self._breach("the reset address as a group address")
        elif register == self.iref and self.regulates:
            self.registers[register] = value
            if f"{value:08b}"[2:] != f"{value:08b}"[:1:-1]:
                self._breach("an IREF whose gain depends on the order of its bits")

    def _store_mode2(self, value: int) -> None:
        if self.registers[1] & 0x80 and not value & 0x80:
            self._flags_armed, self._overheat_latched = True, self.hot
        self._apply({1: value})

    def _apply(self, values: dict[int, int]) -> None:
        now = self._clock()
        registers = self.registers
        before = bytes(registers)
        for register, value in values.items():
            registers[register] = value
        if (
            not self.asleep
            and now < self._running_from
            # Switching outputs off needs no oscillator.
            and any(r >= 2 and (r < self.ledout or v) for r, v in values.items())
        ):
            self._breach("LED control within 500 µs of waking")
        grouped = False
        if (
            before[:2] != registers[:2]
            or before[self.grppwm :] != registers[self.grppwm :]
        ):
            grouped = self._follow_modes(before, now)
        if self.blinking:
            if not before[1] & 0x20 or registers[self.grpfreq] < before[self.grpfreq]:
                self._blinker_from = now + _WORST_STALL
        elif grouped and registers[self.grpfreq]:
            self._breach("dimming with GRPFREQ above 0")
        elif grouped and registers[self.grppwm] < before[self.grppwm]:
            self.dimmer_glitches += 1

    def _follow_modes(self, before: bytes, now: float) -> bool:
        """Note when outputs came fully on; tell whether any uses the generator."""
        for output in range(self.size):
            if before[self.ledout + output // 4] >> output % 4 * 2 & 0b11 != 1:
                self._full_since[output] = now
        return not self.asleep and 3 in map(self.ldr, range(self.size))

    def _load(self, register: int) -> int:
        if register == 0:
            return self._increment << 5 | self.registers[0]
        if register > self._last:
            return 0xFF
        if register <= self.iref:
            return self._pending.get(register, self.registers[register])
        if not self._flags_armed:
            return 0xFF
        first = (register - self.iref - 1) * 8
        return sum(self._flag(first + bit) << bit for bit in range(8))

    def _flag(self, output: int) -> bool:
        self._overheat_latched |= self.hot
        mode = self.ldr(output)
        if (
            self.asleep
            or self._overheat_latched
            or self.registers[1] & 0x80
            or not mode
        ):
            return False
        if mode != 1 or self._clock() < self._full_since[output] + _FLAG_SETTLING:
            return self._random.random() < 0.5
        return output not in self.open_leds

    def _group_signal(self) -> float:
        duty = self.registers[self.grppwm] / 256
        if not duty:
            # An erratum: a GRPPWM of 0 leaves the outputs fully on.
            return 1.0
        if not self.blinking:
            return duty
        running_for = self._clock() - self._blinker_from
        if running_for < 0:
            return float(self.address % 2)  # stalled, lit or dark
        period = (self.registers[self.grpfreq] + 1) / 24
        return float(running_for % period < duty * period)

    def _breach(self, rule: str) -> None:
        self.breaches.append(f"{self.part} at {self.address:#x}: {rule}")
