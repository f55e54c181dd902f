"""Addresses as people write them."""

import pytest

from custom_components.tlc59xxx.driver.addresses import check_addresses, parse_address
from custom_components.tlc59xxx.driver.errors import DriverError
from custom_components.tlc59xxx.driver.models import EIGHT, PCA9685, SIXTEEN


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


def test_the_wider_range_of_a_pca9685():
    assert len(PCA9685.chip_addresses) == 55
    for address in PCA9685.chip_addresses:
        for text in (hex(address), f"{address:X}h", hex(address << 1)):
            assert parse_address(text, PCA9685) == address
    typed = ("40", "63", "4f", "78", "100", "119")
    meant = [0x40, 0x63, 0x4F, 0x4E, 0x64, 0x77]
    assert [parse_address(text, PCA9685) for text in typed] == meant


def test_an_address_that_i2c_reserves_is_taken_when_typed():
    typed = ("0x78", "7f", "0x7F", "127", "0xFE")
    assert [parse_address(text, PCA9685) for text in typed] == [0x78, *[0x7F] * 4]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("65", "0x65 / 0x41: address_ambiguous"),
        ("80", "0x50 / 0x40: address_ambiguous"),
        ("70", "0x70: address_reserved"),
        ("112", "0x70: address_reserved"),
        ("0x3f", "0x3f: address_out_of_range"),
    ],
)
def test_what_a_pca9685_refuses(text, message):
    with pytest.raises(DriverError, match=message):
        parse_address(text, PCA9685)


@pytest.mark.parametrize("address", [0x68, 0x6B])
def test_an_address_that_the_other_chips_listen_to(address):
    check_addresses({0x40: EIGHT, address: PCA9685})
    with pytest.raises(DriverError, match="address_reserved"):
        check_addresses({0x60: SIXTEEN, address: PCA9685})
