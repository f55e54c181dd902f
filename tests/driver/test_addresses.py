"""Addresses as people write them."""

import pytest

from custom_components.tlc59xxx.driver.addresses import parse_address
from custom_components.tlc59xxx.driver.errors import DriverError
from custom_components.tlc59xxx.driver.models import EIGHT, SIXTEEN


def spellings(address):
    forms = ("0x{:02x}", "0X{:02X}", "{:02x}", "{:02X}h", "{:d}", " 0x {:x} ")
    return [form.format(address) for form in forms] + [hex(address << 1)]


@pytest.mark.parametrize("family", [EIGHT, SIXTEEN])
def test_every_spelling_of_every_address(family):
    assert len(family.chip_addresses) == 14
    for address in family.chip_addresses:
        assert {parse_address(text, family) for text in spellings(address)} == {address}
    for address in (family.all_call, family.reset):
        for text in spellings(address):
            with pytest.raises(DriverError, match="address_reserved"):
                parse_address(text, family)


@pytest.mark.parametrize(
    "text", ["", "0x", "-60", "6.0", "٦٠", "0x5f", "0xC1", "300", "9" * 5000]
)
def test_what_is_no_address(text):
    with pytest.raises(DriverError, match=r"address_(invalid|out_of_range)"):
        parse_address(text, SIXTEEN)
