"""I²C through Linux's i2c-dev."""

from collections.abc import Sequence
from contextlib import ExitStack
from ctypes import c_ulong
import errno
import fcntl
import os
import time

from smbus2 import I2cFunc, SMBus, i2c_msg
from smbus2.smbus2 import I2C_FUNCS

from .errors import BusError, Reason, open_failure
from .i2c_discovery import locate
from .planner import Message

_SMBUS_BLOCKS = I2cFunc.SMBUS_READ_I2C_BLOCK | I2cFunc.SMBUS_WRITE_I2C_BLOCK


class LinuxI2cPort:
    """An adapter's device file, used with raw transfers if it takes them."""

    def __init__(self, path: str, identity: str | None) -> None:
        """Take the path that the adapter had, and what identifies it if that moves."""
        self.name = self._path = path
        self._identity = identity
        self._bus = SMBus()
        self._raw = False

    def open(self) -> None:
        """Find the adapter and open it."""
        self.name = locate(self._path, self._identity)
        with ExitStack() as on_failure:
            self._bus = on_failure.enter_context(SMBus())
            try:
                self._bus.open(self.name)
            except OSError as error:
                raise open_failure(error, self.name, Reason.NOT_I2C) from error
            self._raw = bool(self._bus.funcs & I2cFunc.I2C)
            if not self._raw and self._bus.funcs & _SMBUS_BLOCKS != _SMBUS_BLOCKS:
                raise BusError(Reason.NOT_I2C, self.name)
            on_failure.pop_all()

    def close(self) -> None:
        """Close the device file."""
        self._bus.close()

    def is_present(self) -> bool:
        """Tell whether the device file still exists, and ours still answers."""
        assert self._bus.fd is not None
        try:
            fcntl.ioctl(self._bus.fd, I2C_FUNCS, c_ulong())
        except OSError:
            return False
        return os.path.exists(self.name)

    def write(self, messages: Sequence[Message]) -> None:
        """Send messages, joined by repeated STARTs."""
        if self._raw:
            self._bus.i2c_rdwr(*[i2c_msg.write(*message) for message in messages])
        elif len(messages) == 1:
            address, data = messages[0]
            self._bus.write_i2c_block_data(address, data[0], data[1:])
        else:
            raise OSError(errno.EOPNOTSUPP, "An SMBus call is one message")

    def read(self, address: int, control: int, count: int) -> bytes:
        """Send a control byte and read what it points to."""
        if not self._raw:
            return bytes(self._bus.read_i2c_block_data(address, control, count))
        reply = i2c_msg.read(address, count)
        self._bus.i2c_rdwr(i2c_msg.write(address, [control]), reply)
        return bytes(reply)

    def knock(self, address: int) -> None:
        """Read a byte with an SMBus call, which checks the address's owner."""
        self._bus.read_byte(address)

    def pause(self, seconds: float) -> None:
        """Give the chips time."""
        time.sleep(seconds)
