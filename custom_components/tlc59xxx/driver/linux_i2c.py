"""I²C through Linux's i2c-dev."""

from collections.abc import Sequence
from contextlib import ExitStack
from ctypes import c_ulong, create_string_buffer
import errno
import fcntl
import os
import time

from smbus2 import I2cFunc, SMBus, i2c_msg
from smbus2.smbus2 import I2C_FUNCS, I2C_RDWR, I2C_SLAVE, i2c_rdwr_ioctl_data

from .errors import BusError, Reason, open_failure
from .i2c_discovery import controller_name, locate
from .planner import MAX_MESSAGES, Message

_SMBUS_BLOCKS = I2cFunc.SMBUS_READ_I2C_BLOCK | I2cFunc.SMBUS_WRITE_I2C_BLOCK
_SMBUS_WORDS = (
    I2cFunc.SMBUS_READ_BYTE | I2cFunc.SMBUS_BYTE_DATA | I2cFunc.SMBUS_WORD_DATA
)
_I2C_DEV_MAJOR = 89
_LONGEST_MESSAGE = 65  # a control byte, and all outputs of a PCA9685


class _WriteRequest:
    """The C structures of a raw write, kept because building them anew is slow."""

    def __init__(self) -> None:
        headers = (i2c_msg * MAX_MESSAGES)()
        self._request = i2c_rdwr_ioctl_data(msgs=headers)
        self._slots = [(h, create_string_buffer(_LONGEST_MESSAGE)) for h in headers]
        for header, buffer in self._slots:
            header.buf = buffer

    def send(self, descriptor: int, messages: Sequence[Message]) -> None:
        """Copy the messages into the structures, and pass those to the kernel."""
        if len(messages) > MAX_MESSAGES:
            raise OSError(errno.EINVAL, "Too many messages for one transfer")
        for index, (address, data) in enumerate(messages):
            header, buffer = self._slots[index]
            header.addr, header.len, buffer.raw = address, len(data), data
        self._request.nmsgs = len(messages)
        fcntl.ioctl(descriptor, I2C_RDWR, self._request)


class LinuxI2cPort:
    """An adapter's device file. Uses raw I²C transfers, or else SMBus calls."""

    def __init__(self, path: str, identity: str | None) -> None:
        """Take the adapter's stored path, and its identity in case that changes."""
        self.name = self._path = path
        self._identity = identity
        self._bus = SMBus()
        self._write_request = _WriteRequest()
        self._raw = self._raw_reads = self.words_only = False
        self.controller: str | None = None

    def open(self) -> None:
        """Find the adapter and open it."""
        self.name = locate(self._path, self._identity)
        with ExitStack() as on_failure:
            self._bus = on_failure.enter_context(SMBus())
            try:
                self._bus.open(self.name)
            except OSError as error:
                raise open_failure(error, self.name, Reason.NOT_I2C) from error
            funcs = self._bus.funcs
            self._raw = self._raw_reads = bool(funcs & I2cFunc.I2C)
            self.words_only = not self._raw and funcs & _SMBUS_BLOCKS != _SMBUS_BLOCKS
            if self.words_only and funcs & _SMBUS_WORDS != _SMBUS_WORDS:
                raise BusError(Reason.NOT_I2C, self.name)
            self.controller = controller_name(self._sysfs_node())
            on_failure.pop_all()

    def close(self) -> None:
        """Close the device file."""
        self._bus.close()

    def is_present(self) -> bool:
        """Tell whether the device file still exists, and our descriptor works."""
        try:
            fcntl.ioctl(self._descriptor, I2C_FUNCS, c_ulong())
        except OSError:
            return False
        return os.path.exists(self.name)

    def write(self, messages: Sequence[Message]) -> None:
        """Send messages, joined by repeated STARTs."""
        if self._raw:
            self._write_request.send(self._descriptor, messages)
            return
        if len(messages) > 1:
            raise OSError(errno.EOPNOTSUPP, "An SMBus call is one message")
        address, (control, *values) = messages[0]
        if not self.words_only:
            self._bus.write_i2c_block_data(address, control, values)
        elif len(values) == 1:
            self._bus.write_byte_data(address, control, values[0])
        else:
            low, high = values
            self._bus.write_word_data(address, control, low | high << 8)

    def read(self, address: int, control: int, count: int) -> bytes:
        """Send a control byte and read what it points to."""
        if self._raw_reads:
            reply = i2c_msg.read(address, count)
            try:
                self._bus.i2c_rdwr(i2c_msg.write(address, [control]), reply)
            except OSError as error:
                if error.errno != errno.EOPNOTSUPP:
                    raise
                # Revision 1 of the CP2112 takes this only as an SMBus call.
                self._raw_reads = False
            else:
                return bytes(reply)
        if not self.words_only:
            return bytes(self._bus.read_i2c_block_data(address, control, count))
        if count == 1:
            return bytes((self._bus.read_byte_data(address, control),))
        return self._bus.read_word_data(address, control).to_bytes(2, "little")

    def knock(self, address: int) -> int:
        """Read a byte from an address, or fail with EBUSY if the kernel owns it."""
        fcntl.ioctl(self._descriptor, I2C_SLAVE, address)
        try:
            return self._bus.read_byte(address)
        except OSError as error:
            # From a transfer, EBUSY means a busy bus and not an owned address.
            if error.errno == errno.EBUSY:
                raise OSError(errno.EAGAIN, "The bus is busy") from error
            raise

    def pause(self, seconds: float) -> None:
        """Wait, so that a chip can settle or a disturbance can pass."""
        time.sleep(seconds)

    @property
    def _descriptor(self) -> int:
        assert self._bus.fd is not None
        return self._bus.fd

    def _sysfs_node(self) -> str:
        # A container may show the device file under another adapter's name.
        device = os.fstat(self._descriptor).st_rdev
        if os.major(device) == _I2C_DEV_MAJOR:
            return f"i2c-{os.minor(device)}"
        return os.path.basename(self.name)
