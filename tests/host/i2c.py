"""Linux's i2c-dev, with the limits of real adapters."""

import ctypes
import errno
import threading

from .linux import fail
from custom_components.tlc59xxx.simulator.i2c_bus import SimulatedI2cBus

I2C_SLAVE, I2C_FUNCS, I2C_RDWR, I2C_SMBUS = 0x0703, 0x0705, 0x0707, 0x0720
FUNC_I2C, FUNC_SMBUS = 0x00000001, 0x0EFF0008
SMBUS_BYTE, SMBUS_BYTE_DATA, SMBUS_I2C_BLOCK = 1, 2, 8

NO_ANSWER = {
    "bcm2835": errno.EREMOTEIO,
    "designware": errno.EREMOTEIO,
    "i801": errno.ENXIO,
    "i2c-stub": errno.ENODEV,
    "cp2112": errno.ETIMEDOUT,
    "mcp2221": errno.ENXIO,
    "ft260": errno.EIO,
    "tiny-usb": errno.ENXIO,
}
KINDS = list(NO_ANSWER)
SMBUS_ONLY = ("i801", "i2c-stub")
USB_BRIDGES = ("cp2112", "mcp2221", "ft260")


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
        self.funcs = FUNC_SMBUS if kind in SMBUS_ONLY else FUNC_SMBUS | FUNC_I2C
        self.bus = SimulatedI2cBus(clock)
        self.kernel_owned = set()
        self.transfers = []
        self.observers = []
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
        self.transfers.append(messages)
        landing = self.losses.pop(0) if self.losses else None
        try:
            replies = self.bus.transfer(messages[:landing])
        except OSError:
            fail(NO_ANSWER[self.kind])
        finally:
            for observe in self.observers:
                observe()
        if landing is not None:
            fail(errno.EAGAIN)
        return replies

    def _rdwr(self, raw):
        messages = [
            (m.addr, m.len if m.flags & 1 else ctypes.string_at(m.buf, m.len))
            for m in raw
        ]
        self._check_limits(messages)
        reads = [m for m in raw if m.flags & 1]
        for message, reply in zip(reads, self.run(messages), strict=True):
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
            fail(errno.EINVAL)
        write_then_read = [*map(is_read, messages)] == [False, True] and len(
            set(addresses)
        ) == 1
        if self.kind in USB_BRIDGES and len(messages) > 1 and not write_then_read:
            fail(errno.EOPNOTSUPP)

    def _smbus(self, address, call):
        data, command = call.data.contents, bytes([call.command])
        if (call.size, call.read_write) == (SMBUS_BYTE, 1):
            data.byte = self.run([(address, 1)])[0][0]
        elif (call.size, call.read_write) == (SMBUS_BYTE_DATA, 1):
            data.byte = self.run([(address, command), (address, 1)])[0][0]
        elif call.size == SMBUS_BYTE_DATA:
            self.run([(address, command + bytes([data.byte]))])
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
