"""Linux's i2c-dev, with the limits of real adapters."""

import ctypes
import errno
import threading

from .linux import fail
from custom_components.tlc59xxx.simulator.i2c_bus import SimulatedI2cBus

I2C_SLAVE, I2C_FUNCS, I2C_RDWR, I2C_SMBUS = 0x0703, 0x0705, 0x0707, 0x0720
FUNC_I2C, FUNC_SMBUS = 0x00000001, 0x0EFF0008
FUNC_PIIX4, FUNC_I2C_BLOCK = 0x037F0000, 0x0C000000
SMBUS_BYTE, SMBUS_BYTE_DATA, SMBUS_WORD_DATA, SMBUS_I2C_BLOCK = 1, 2, 3, 8

NO_ANSWER = {
    "bcm2835": errno.EREMOTEIO,
    "designware": errno.EREMOTEIO,
    "i801": errno.ENXIO,
    "piix4": errno.ENXIO,
    "i2c-stub": errno.ENODEV,
    "cp2112": errno.ETIMEDOUT,
    "cp2112-rev1": errno.ETIMEDOUT,
    "mcp2221": errno.ENXIO,
    "ft260": errno.EIO,
    "tiny-usb": errno.ENXIO,
}
NAMES = {
    "bcm2835": "bcm2835",
    "designware": "Synopsys DesignWare I2C adapter",
    "piix4": "SMBus PIIX4 adapter port 0 at 0b00",
    "cp2112": "CP2112 SMBus Bridge on hidraw0",
    "cp2112-rev1": "CP2112 SMBus Bridge on hidraw0",
    "mcp2221": "MCP2221 usb-i2c bridge",
    "ft260": "FT260 usb-i2c bridge",
    "ch341": "CH341 I2C USB bus 001 device 005",
    "tiny-usb": "i2c-tiny-usb at bus 001 device 004",
}
KINDS = list(NO_ANSWER)
SMBUS_ONLY = ("i801", "piix4", "i2c-stub")
USB_BRIDGES = ("cp2112", "cp2112-rev1", "mcp2221", "ft260")
REST = 1.0
"""Seconds without a transfer after which a DesignWare lets go of a held clock."""


def is_read(message):
    return isinstance(message[1], int)


def wire_bytes(transfer):
    return sum(
        1 + (data if isinstance(data, int) else len(data)) for _, data in transfer
    )


class Adapter:
    """Logs every transfer that reaches the wire, and can lose or hold them."""

    def __init__(self, kind="bcm2835", clock=None):
        self.kind = kind
        self.name = NAMES.get(kind, "bcm2835")
        self.funcs = FUNC_SMBUS if kind in SMBUS_ONLY else FUNC_SMBUS | FUNC_I2C
        if kind == "piix4":
            self.funcs = FUNC_PIIX4
        self.bus = SimulatedI2cBus(clock)
        if kind == "ch341":
            self.bus.strangers.append(MissedSilence())
        self.kernel_owned = set()
        self.transfers = []
        self.observers = []
        """Called after every transfer, failed ones too."""
        self.busy = 0
        """Coming transfers that find the bus taken, as by a PC's firmware."""
        self.held_until = float("-inf")
        self.losses = []
        """For each coming transfer: None, or the messages that land before it fails."""
        self.free = threading.Event()
        self.free.set()
        self.stuck = threading.Event()

    @property
    def writes(self):
        """The transfers that carry a value for a register."""
        return [
            t for t in self.transfers if any(not is_read(m) and m[1][1:] for m in t)
        ]

    @property
    def cost(self):
        return len(self.transfers), sum(map(wire_bytes, self.transfers))

    def record(self, look):
        """Return a list that gets what `look` sees, whenever a transfer changes it."""
        seen = [look()]

        def observe():
            if (value := look()) != seen[-1]:
                seen.append(value)

        self.observers.append(observe)
        return seen

    def ioctl(self, handle, request, argument):
        if request == I2C_FUNCS:
            argument.value = self.funcs
        elif request == I2C_SLAVE:
            if argument in self.kernel_owned:
                fail(errno.EBUSY)
            handle.address = argument
        elif request == I2C_RDWR:
            self._rdwr(argument.msgs[: argument.nmsgs])
        elif request == I2C_SMBUS:
            self._smbus(handle.address, argument)
        else:
            fail(errno.ENOTTY)

    def run(self, messages):
        if not self.free.is_set():
            self.stuck.set()
            self.free.wait()
        if self.busy:
            self.busy -= 1
            fail(errno.EBUSY)
        if self.bus.now() < self.held_until:
            self.held_until = self.bus.now() + REST
            fail(errno.ETIMEDOUT)
        self.transfers.append(messages)
        landing = self.losses.pop(0) if self.losses else None
        try:
            replies = self.bus.transfer(messages[:landing])
        except OSError as error:
            fail(
                NO_ANSWER.get(self.kind, errno.EIO)
                if error.errno == errno.ENXIO
                else error.errno
            )
        finally:
            for observe in self.observers:
                observe()
        if landing is not None:
            fail(errno.EAGAIN)
        return replies

    def combine(self, messages):
        """Run a transfer as `I2C_RDWR` does, within this adapter's limits."""
        self._check_limits(messages)
        return self.run(messages)

    def _rdwr(self, raw):
        messages = [
            (m.addr, m.len if m.flags & 1 else ctypes.string_at(m.buf, m.len))
            for m in raw
        ]
        reads = [m for m in raw if m.flags & 1]
        for message, reply in zip(reads, self.combine(messages), strict=True):
            ctypes.memmove(message.buf, reply, len(reply))

    def _check_limits(self, messages):
        addresses = [address for address, _ in messages]
        if self.kind in SMBUS_ONLY:
            fail(errno.EOPNOTSUPP)
        if len(messages) > 42:
            fail(errno.EINVAL)
        if self.kind == "bcm2835" and any(map(is_read, messages[:-1])):
            fail(errno.EOPNOTSUPP)
        if self.kind == "designware" and len(set(addresses)) > 1:
            change = next(i for i, a in enumerate(addresses) if a != addresses[0])
            self.run(messages[:change])
            self.held_until = self.bus.now() + REST
            for chip in self.bus.chips.values():
                chip.breaches.append("two addresses in a transfer hold the bus")
            fail(errno.EINVAL)
        write_then_read = [*map(is_read, messages)] == [False, True] and len(
            set(addresses)
        ) == 1
        combines = write_then_read and self.kind != "cp2112-rev1"
        if self.kind in USB_BRIDGES and len(messages) > 1 and not combines:
            fail(errno.EOPNOTSUPP)

    def _smbus(self, address, call):
        data, command = call.data.contents, bytes([call.command])
        if (call.size, call.read_write) == (SMBUS_BYTE, 1):
            data.byte = self.run([(address, 1)])[0][0]
        elif (call.size, call.read_write) == (SMBUS_BYTE_DATA, 1):
            data.byte = self.run([(address, command), (address, 1)])[0][0]
        elif call.size == SMBUS_BYTE_DATA:
            self.run([(address, command + bytes([data.byte]))])
        elif (call.size, call.read_write) == (SMBUS_WORD_DATA, 1):
            reply = self.run([(address, command), (address, 2)])[0]
            data.word = int.from_bytes(reply, "little")
        elif call.size == SMBUS_WORD_DATA:
            self.run([(address, command + data.word.to_bytes(2, "little"))])
        elif not self.funcs & FUNC_I2C_BLOCK:
            fail(errno.EOPNOTSUPP)
        elif (call.size, call.read_write) == (SMBUS_I2C_BLOCK, 1):
            count = data.block[0]
            data.block[1 : count + 1] = self.run(
                [(address, command), (address, count)]
            )[0]
        elif call.size == SMBUS_I2C_BLOCK:
            self.run([(address, command + bytes(data.block[1 : data.block[0] + 1]))])
        else:
            fail(errno.EOPNOTSUPP)


class Stranger:
    """Some other device, which notes everything that is written to it."""

    def __init__(self, address, filler=0x00):
        self.address = address
        self.filler = filler
        self.written = []

    def acknowledges(self, address, reading):
        return address == self.address

    def write(self, address, data):
        self.written.append(data)

    def read(self, count):
        return bytes([self.filler]) * count

    def stop(self):
        pass


class MissedSilence(Stranger):
    """What a CH341 makes of no answer: an acknowledge, and bytes of all ones."""

    def __init__(self):
        super().__init__(None, 0xFF)

    def acknowledges(self, address, reading):
        return True


class Latch(Stranger):
    """A port expander, which reads back the last byte that it was sent."""

    def write(self, address, data):
        super().write(address, data)
        self.filler = data[-1]


class Pca9685(Stranger):
    """A PWM driver, whose register pointer has eight bits."""

    def __init__(self, address, mode1=0x11):
        super().__init__(address)
        self.registers = bytearray(256)
        self.registers[:70] = bytes([mode1, 4, 0xE2, 0xE4, 0xE8, 0xE0]) + bytes(
            [0, 0, 0, 0x10] * 16
        )
        self.pointer = 0

    def write(self, address, data):
        super().write(address, data)
        self.pointer = data[0]

    def read(self, count):
        step = bool(self.registers[0] & 0x20)
        reply = [self.registers[(self.pointer + n * step) % 256] for n in range(count)]
        self.pointer = (self.pointer + count * step) % 256
        return bytes(reply)


class Ina219(Stranger):
    """A current sensor, whose six registers have 16 bits, the high byte first."""

    def __init__(self, address, config=0x399F):
        super().__init__(address)
        self.registers = [config, 0, 0x0002, 0, 0, 0]
        self.pointer = 0

    def write(self, address, data):
        super().write(address, data)
        self.pointer = data[0] % len(self.registers)

    def read(self, count):
        return (self.registers[self.pointer].to_bytes(2) * count)[:count]
