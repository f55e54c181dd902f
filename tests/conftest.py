"""Fixtures."""

import gc
import logging

import pytest
from pytest_homeassistant_custom_component.syrupy import HomeAssistantSnapshotExtension

from homeassistant.setup import async_setup_component

from .calls.ways import way  # noqa: F401
from .clock import Clock
from .common import Rig
from .host.linux import Host
from custom_components.tlc59xxx.simulation import SIMULATIONS

# Each test sets up a whole Home Assistant, whose garbage and log lines take long.
gc.set_threshold(50_000)
logging.getLogger("homeassistant").setLevel(logging.WARNING)


def pytest_collection_finish():
    """Save time by hiding the modules and the tests from the garbage collector."""
    gc.collect()
    gc.freeze()


@pytest.fixture(autouse=True)
def enable_event_loop_debug():
    """Leave asyncio's debug mode off. Its stack traces take half of a test's time."""


@pytest.fixture
def snapshot(snapshot):
    return snapshot.use_extension(HomeAssistantSnapshotExtension)


@pytest.fixture
def kind():
    """Return the kind of adapter, which tests parametrize."""
    return "bcm2835"


@pytest.fixture
def host(tmp_path):
    with Host(tmp_path / "host").installed() as host:
        yield host


@pytest.fixture
async def rig(hass, enable_custom_integrations, host, kind):
    """Return a rig. Breaking a datasheet's rule or leaking a file fails the test."""
    with Clock(hass).installed() as clock:
        for domain in ("homeassistant", "scene"):
            await async_setup_component(hass, domain, {})
        rig = Rig(hass, host, clock, kind)
        yield rig
        rig.adapter.free.set()
        for entry in hass.config_entries.async_entries():
            await hass.config_entries.async_unload(entry.entry_id)
        await clock.settle()

    parts = [rig.adapter, *host.devices.values()]
    wires = [getattr(p, "bus", None) or getattr(p, "chain", None) for p in parts]
    for wire in filter(None, [*wires, *hass.data.get(SIMULATIONS, {}).values()]):
        for hardware in wire.chips.values() if hasattr(wire, "chips") else [wire]:
            assert not hardware.breaches
    assert not host.descriptors
