"""Tells a TLC59xxx from other devices, to which it writes no data."""

from .adapter import ATTEMPTS, Adapter
from .errors import ChipError, Reason
from .models import MODE1, Family
from .registers import AUTO_INCREMENT, MODE1_SLEEP, MODE1_WRITABLE, has_fingerprint


def identify(adapter: Adapter, family: Family, address: int, attempts: int) -> bytes:
    """Return the registers at an address, once sure that they are this family's."""
    if not any(adapter.answers(address) for _ in range(attempts)):
        raise ChipError(Reason.NO_ANSWER, address)
    return read_registers(adapter, family, address)


def read_registers(adapter: Adapter, family: Family, address: int) -> bytes:
    """Return MODE1 to ALLCALLADR, or raise if they are another device's."""
    for _ in range(ATTEMPTS):
        image = adapter.read(address, AUTO_INCREMENT, family.iref)
        if has_fingerprint(image, family) or _behaves(adapter, address, image):
            return bytes((image[MODE1] & MODE1_WRITABLE,)) + image[1:]
    raise ChipError(Reason.WRONG_DEVICE, address)


def leave_group_addresses(
    adapter: Adapter, family: Family, address: int, image: bytes
) -> bytes:
    """Make an identified chip answer only its own address, and read it again."""
    adapter.write_registers(address, MODE1, bytes((image[MODE1] & MODE1_SLEEP,)))
    return read_registers(adapter, family, address)


def _behaves(adapter: Adapter, address: int, image: bytes) -> bool:
    """Test what no program can change.

    MODE1's top bits echo the control byte, and auto-increment wraps to MODE1 after
    ALLCALLADR.
    """
    mode1 = image[MODE1] & MODE1_WRITABLE
    wrapped = bytes((image[-1], AUTO_INCREMENT | mode1))
    return (
        image[MODE1] == AUTO_INCREMENT | mode1
        and adapter.read(address, MODE1)[0] == mode1
        and adapter.read(address, AUTO_INCREMENT | len(image) - 1, 2) == wrapped
    )
