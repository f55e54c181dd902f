"""Scans and probes on a full bus, and on a faulty one."""

import time
from unittest.mock import patch

import pytest

from ..host.i2c import KINDS
from .bench import Bench
from custom_components.tlc59xxx.driver.errors import BusError
from custom_components.tlc59xxx.driver.models import ALL_I2C_FAMILIES, PCA9685


@pytest.mark.parametrize("kind", KINDS)
def test_a_bus_full_of_fresh_chips_is_no_broken_adapter(kind):
    bench = Bench(kind, "pca9685", PCA9685.chip_addresses)
    # These two are also the All Call addresses of the other families.
    assert set(bench.driver.scan()) >= set(PCA9685.chip_addresses) - {0x48, 0x68}


def test_a_scan_leaves_the_reserved_addresses_alone_and_never_pauses():
    bench = Bench("bcm2835", "pca9685", [0x40, 0x7F])
    assert bench.driver.scan() == [0x40]
    assert max(address for t in bench.adapter.transfers for address, _ in t) == 0x77
    assert bench.bus.now() == 0


def test_a_scan_of_a_held_line_ends_after_a_few_timeouts():
    bench = Bench("bcm2835", "pca9685", [0x40])
    bench.bus.held_low = "SCL"
    bench.adapter.observers.append(lambda: bench.bus.pause(1))
    with (
        patch.object(time, "monotonic", bench.bus.now),
        pytest.raises(BusError, match="bus_hung"),
    ):
        bench.driver.scan()
    assert bench.bus.now() < 3


@pytest.mark.parametrize("family", ALL_I2C_FAMILIES.items())
def test_a_probe_outlasts_a_disturbance(family):
    model, family = family
    bench = Bench("bcm2835", model, family.addresses[:1])
    bench.bus.disturb(0.03)
    bench.driver.probe(family, family.addresses[0])
    assert bench.bus.now() == pytest.approx(0.05)
