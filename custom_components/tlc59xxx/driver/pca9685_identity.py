"""Tells a PCA9685 from other devices, by what no program can change."""

from .adapter import Adapter
from .errors import ChipError, Reason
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
_RESERVED_BITS = 0xE0
_MULTIPLEXERS = range(0x70, 0x78)


def identify(adapter: Adapter, address: int, attempts: int) -> bytes:
    """Return the image at an address, once sure that it is a PCA9685's."""
    if not any(adapter.answers(address) for _ in range(attempts)):
        raise ChipError(Reason.NO_ANSWER, address)
    # In this order, a multiplexer or a TLC59xxx is found before it is asked much.
    if _has_sub_call(adapter, address):
        mode1 = adapter.read(address, MODE1)[0]
        if (
            not _is_tlc59xxx(adapter, address, mode1)
            and adapter.read(address, ALL_LED_ON_L)[0] == 0
            and adapter.read(address, PRE_SCALE)[0] in PRE_SCALES
        ):
            image = _read_image(adapter, address, mode1)
            if _has_fixed_bits(image) and _wraps(adapter, address, image):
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


def _has_sub_call(adapter: Adapter, address: int) -> bool:
    """Tell whether bit 0 of SUBADR2 is clear, as it always is.

    A multiplexer takes the register's number for its channels, and gives it back.
    It then gets the channels again that it had.
    """
    channels = adapter.peek(address) if address in _MULTIPLEXERS else None
    reply = adapter.read(address, _SUBADR2)[0]
    if reply == _SUBADR2 and channels is not None:
        adapter.write([(address, bytes((channels,)))])
    return not reply & 1


def _is_tlc59xxx(adapter: Adapter, address: int, mode1: int) -> bool:
    """Tell whether MODE1 echoes a control byte that a PCA9685 refuses."""
    return (
        mode1 <= MODE1_WRITABLE
        and adapter.try_read(address, AUTO_INCREMENT) == AUTO_INCREMENT | mode1
    )


def _read_image(adapter: Adapter, address: int, mode1: int) -> bytes:
    if mode1 & MODE1_AUTO_INCREMENT:
        return adapter.read(address, MODE1, IMAGE_SIZE)
    return b"".join(adapter.read(address, register) for register in range(IMAGE_SIZE))


def _has_fixed_bits(image: bytes) -> bool:
    return not (
        any(value & 1 for value in image[GROUP_ADDRESSES])
        or any(high & _RESERVED_BITS for high in (image[MODE2], *image[LED0 + 1 :: 2]))
    )


def _wraps(adapter: Adapter, address: int, image: bytes) -> bool:
    """Tell whether a read wraps to MODE1, or without auto-increment stays put."""
    following = image[MODE1 if image[MODE1] & MODE1_AUTO_INCREMENT else -1]
    return adapter.read(address, IMAGE_SIZE - 1, 2) == bytes((image[-1], following))
