"""I²C addresses as people write them."""

from collections.abc import Mapping
import re

from .errors import ChipError, DriverError, Reason
from .models import RESERVED_ADDRESSES, I2cFamily

_HEXADECIMAL = re.compile(r"(?:0x)?([0-9a-f]{1,4})h?")
_DECIMAL = re.compile(r"[0-9]{1,3}")


def format_address(address: int) -> str:
    """Return the usual spelling of a 7-bit address."""
    return f"0x{address:02X}"


def parse_address(text: str, family: I2cFamily) -> int:
    """Return the 7-bit address that the text means for chips of this family.

    Bare digits may be hexadecimal as i2cdetect prints them, decimal, or a datasheet's
    8-bit address. The text is refused if more than one of these readings fits the
    family. A reading that I²C reserves counts only if no other fits.
    """
    typed = "".join(text.split()).lower()
    if not (match := _HEXADECIMAL.fullmatch(typed)):
        raise DriverError(Reason.ADDRESS_INVALID, text)
    number = int(match[1], 16)
    decimal = [int(typed)] if _DECIMAL.fullmatch(typed) else []
    eight_bit = [number >> 1] if number % 2 == 0 else []
    readings = [a for a in (number, *decimal, *eight_bit) if a in family.addresses]
    readings = [a for a in readings if a not in RESERVED_ADDRESSES] or readings
    if not readings:
        raise DriverError(Reason.ADDRESS_OUT_OF_RANGE, typed)
    if readings[0] in family.shared_addresses:
        raise ChipError(Reason.ADDRESS_RESERVED, readings[0])
    if len(readings) > 1:
        spelled = " / ".join(map(format_address, readings))
        raise DriverError(Reason.ADDRESS_AMBIGUOUS, spelled)
    return readings[0]


def check_addresses(chips: Mapping[int, I2cFamily]) -> None:
    """Raise if a chip is at the All Call or reset address of any of these chips."""
    for family in chips.values():
        for address in family.shared_addresses:
            if address in chips:
                raise ChipError(Reason.ADDRESS_RESERVED, address)
