"""Tells a PCA9685 from other devices, whatever other programs have written to it."""

from functools import partial

from .adapter import ATTEMPTS, Adapter
from .errors import ChipError, Reason
from .identity import Identity, run_tests
from .models import MODE1, MODE2
from .pca9685_registers import (
    ALL_LED_ON_L,
    GROUP_ADDRESSES,
    IMAGE_SIZE,
    LED0,
    MODE1_AUTO_INCREMENT,
    MODE1_SLEEP,
    PRE_SCALE,
    PRE_SCALES,
)
from .registers import AUTO_INCREMENT, MODE1_CALLS, MODE1_WRITABLE

_SUBADR2 = 0x03
_POWER_UP_ADDRESSES = bytes.fromhex("E2 E4 E8 E0")
_MULTIPLEXERS = range(0x70, 0x78)
_RESERVED_BITS = {
    **dict.fromkeys(range(IMAGE_SIZE)[GROUP_ADDRESSES], 0x01),
    **dict.fromkeys((MODE2, *range(LED0 + 1, IMAGE_SIZE, 2)), 0xE0),
}
"""By register, the bits that always read 0."""


def examine(adapter: Adapter, address: int) -> Identity:
    """Run a PCA9685's tests on the device at an address, until one rules it out."""
    return run_tests(partial(_tested_image, adapter, address))


def identify(adapter: Adapter, address: int, attempts: int) -> bytes:
    """Return the image at an address, once sure that it is a PCA9685's."""
    if not any(adapter.answers(address) for _ in range(attempts)):
        raise ChipError(Reason.NO_ANSWER, address)
    for _ in range(ATTEMPTS):  # a failure may be a flipped bit
        if image := _tested_image(adapter, address, Identity()):
            return image
    raise ChipError(Reason.WRONG_DEVICE, address)


def enabled_calls(image: bytes) -> set[int]:
    """Return the group addresses that a chip with this image answers."""
    calls = zip(MODE1_CALLS, image[GROUP_ADDRESSES], strict=True)
    return {value >> 1 for bit, value in calls if image[MODE1] & bit}


def leave_group_addresses(adapter: Adapter, address: int, image: bytes) -> bytes:
    """Make an identified chip answer only its own address, and identify it again."""
    mode1 = image[MODE1] & (MODE1_AUTO_INCREMENT | MODE1_SLEEP)
    adapter.write([(address, bytes((MODE1, mode1)))])
    return identify(adapter, address, 1)


def _tested_image(adapter: Adapter, address: int, identity: Identity) -> bytes | None:
    """Return the device's image, or None if the tests show that it is no PCA9685."""
    # The tests that rule out a multiplexer and a TLC59xxx come first, so that such a
    # device is sent as little as possible.
    sub_call = _read_sub_call(adapter, address)
    if not identity.record("sub_call_bit_0", not sub_call[0] & 1, sub_call):
        return None
    mode1 = adapter.read(address, MODE1)[0]
    if not _lacks_echo(adapter, address, mode1, identity):
        return None
    all_led = adapter.read(address, ALL_LED_ON_L)
    if not identity.record("all_led_reads_zero", all_led[0] == 0, all_led):
        return None
    pre_scale = adapter.read(address, PRE_SCALE)
    if not identity.record("pre_scale_range", pre_scale[0] in PRE_SCALES, pre_scale):
        return None
    image = _read_image(adapter, address, mode1)
    if not identity.record("reserved_bits", not _with_reserved_bits(image), image):
        return None
    # One of the last two tests is enough, as neither is sure: a program can change the
    # group addresses, and the wrap-around is known only from the datasheet.
    addresses = image[GROUP_ADDRESSES]
    known = identity.record(
        "group_addresses", addresses == _POWER_UP_ADDRESSES, addresses
    )
    return image if _wraps(adapter, address, image, identity) or known else None


def _read_sub_call(adapter: Adapter, address: int) -> bytes:
    """Read SUBADR2, whose bit 0 is always clear on a PCA9685.

    An I²C multiplexer at this address would take the register's number as its choice of
    channels, and read it back. If that happens, its former choice is restored.
    """
    channels = adapter.peek(address) if address in _MULTIPLEXERS else None
    reply = adapter.read(address, _SUBADR2)
    if reply[0] == _SUBADR2 and channels is not None:
        adapter.write([(address, bytes((channels,)))])
    return reply


def _lacks_echo(adapter: Adapter, address: int, mode1: int, identity: Identity) -> bool:
    """Tell whether the device is no TLC59xxx, whose MODE1 echoes the control byte."""
    echo = None if mode1 > MODE1_WRITABLE else adapter.try_read(address, AUTO_INCREMENT)
    read = bytes((mode1,) if echo is None else (mode1, echo))
    return identity.record("no_mode1_echo", echo != AUTO_INCREMENT | mode1, read)


def _read_image(adapter: Adapter, address: int, mode1: int) -> bytes:
    """Read all registers, and once more each that has a reserved bit set.

    Without auto-increment this takes 70 transfers. On a noisy wire, reading them all
    again would often flip another bit.
    """
    if mode1 & MODE1_AUTO_INCREMENT:
        image = bytearray(adapter.read(address, MODE1, IMAGE_SIZE))
    else:
        image = bytearray(adapter.read(address, r)[0] for r in range(IMAGE_SIZE))
    for register in _with_reserved_bits(bytes(image)):
        image[register] = adapter.read(address, register)[0]
    return bytes(image)


def _with_reserved_bits(image: bytes) -> list[int]:
    """Return the registers in which a bit is set that a PCA9685 reads as 0."""
    return [
        register for register, bits in _RESERVED_BITS.items() if image[register] & bits
    ]


def _wraps(adapter: Adapter, address: int, image: bytes, identity: Identity) -> bool:
    """Tell whether a read wraps to MODE1, or without auto-increment stays put."""
    following = image[MODE1 if image[MODE1] & MODE1_AUTO_INCREMENT else -1]
    ends = adapter.read(address, IMAGE_SIZE - 1, 2)
    return identity.record("wrap_around", ends == bytes((image[-1], following)), ends)
