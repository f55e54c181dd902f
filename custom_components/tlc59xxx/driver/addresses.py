"""I²C addresses as people write them."""

import re

from .errors import ChipError, DriverError, Reason
from .models import Family

_HEXADECIMAL = re.compile(r"(?:0x)?([0-9a-f]{1,4})h?")
_DECIMAL = re.compile(r"[0-9]{1,3}")


def format_address(address: int) -> str:
    """Return the usual spelling of a 7-bit address."""
    return f"0x{address:02X}"


def parse_address(text: str, family: Family) -> int:
    """Return the 7-bit address that the text means for chips of this family.

    Bare digits are tried as i2cdetect prints them, then as decimal, and last
    as a datasheet's 8-bit address.
    """
    typed = "".join(text.split()).lower()
    if not (match := _HEXADECIMAL.fullmatch(typed)):
        raise DriverError(Reason.ADDRESS_INVALID, text)
    number = int(match[1], 16)
    decimal = [int(typed)] if _DECIMAL.fullmatch(typed) else []
    eight_bit = [number >> 1] if number % 2 == 0 else []
    for address in (number, *decimal, *eight_bit):
        if address in family.chip_addresses:
            return address
        if address in family.addresses:
            raise ChipError(Reason.ADDRESS_RESERVED, address)
    raise DriverError(Reason.ADDRESS_OUT_OF_RANGE, typed)
