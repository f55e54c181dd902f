"""Scans an I²C bus, and tells why if nothing answers. No device is sent data."""

from contextlib import suppress
from dataclasses import dataclass
import errno

from . import identity, pca9685_identity
from .adapter import Adapter
from .errors import ChipError, DriverError, Reason
from .i2c import I2cDriver
from .models import ALL_I2C_FAMILIES, PCA9685, Family, I2cFamily

_FAMILIES = tuple(dict.fromkeys(ALL_I2C_FAMILIES.values()))
# Only two, since a transfer on a held line may take a second to time out.
_SAMPLE_ADDRESSES = PCA9685.addresses[:2]
_HELD_LINE_ERRORS = frozenset({errno.ETIMEDOUT, errno.EAGAIN})
_TIMES_OUT_WHEN_SILENT = "CP2112"


@dataclass(frozen=True, slots=True)
class Survey:
    """The result of a scan."""

    addresses: tuple[int, ...] = ()
    """The addresses at which a chip could be, and some device answers."""
    fresh_families: frozenset[I2cFamily] = frozenset()
    """The families whose All Call address answers, as it does from power-up."""
    is_held_low: bool = False
    """Whether SDA or SCL is held low, so that no device can be heard."""


def survey(driver: I2cDriver) -> Survey:
    """Scan a bus by bare reads. Raise if the adapter cannot tell what answers."""
    driver.open()
    adapter = driver.adapter
    if all(_is_blocked(adapter, address) for address in _SAMPLE_ADDRESSES):
        return Survey(is_held_low=True)
    try:
        addresses = driver.scan()
    except DriverError as error:
        # A low SDA acknowledges everything and reads as zeros. A CH341 reads as ones.
        if error.reason is Reason.EVERY_ADDRESS_ANSWERS and _reads_zeros(adapter):
            return Survey(is_held_low=True)
        raise
    fresh = (family for family in _FAMILIES if _answers(adapter, family.all_call))
    return Survey(tuple(addresses), frozenset(fresh))


def examine_address(
    driver: I2cDriver, address: int
) -> dict[I2cFamily, identity.Identity]:
    """Run the identity tests of every family whose chips can have this address.

    The tests send register numbers, which some devices take as commands. So this is
    only for an address that the user picked.
    """
    driver.open()
    return {
        family: identity.examine(driver.adapter, family, address)
        if isinstance(family, Family)
        else pca9685_identity.examine(driver.adapter, address)
        for family in _FAMILIES
        if address in family.addresses and address not in family.shared_addresses
    }


def _is_blocked(adapter: Adapter, address: int) -> bool:
    """Tell whether a read fails because it cannot get onto the wire."""
    if (adapter.controller or "").startswith(_TIMES_OUT_WHEN_SILENT):
        return False
    try:
        adapter.port.knock(address)
    except OSError as error:
        return error.errno in _HELD_LINE_ERRORS
    return False


def _reads_zeros(adapter: Adapter) -> bool:
    with suppress(ChipError):
        return all(adapter.peek(address) == 0 for address in _SAMPLE_ADDRESSES)
    return False


def _answers(adapter: Adapter, address: int) -> bool:
    with suppress(ChipError):  # the kernel owns the address
        return bool(adapter.answers(address))
    return False
