"""Builds the driver for a config entry, on real wires or simulated ones."""

from collections.abc import AsyncIterator, Mapping
from contextlib import asynccontextmanager, suppress

from homeassistant.config_entries import ConfigEntry
from homeassistant.core import HomeAssistant

from ..const import (
    CONF_BLANK_GPIO,
    CONF_BLANK_PWM,
    CONF_BUS,
    CONF_CLOCK_SPEED,
    CONF_GROUP_ADDRESSES,
    CONF_IDENTITY,
    CONF_LAT_GPIO,
    CONF_SIMULATED,
)
from ..driver.chain import ChainDriver
from ..driver.chip import ChipSetup
from ..driver.errors import BusError
from ..driver.i2c import I2cDriver
from ..driver.interface import Driver, Shown
from ..driver.linux_i2c import LinuxI2cPort
from ..driver.linux_spi import ChainWires, LinuxChainPort
from ..driver.models import I2C_FAMILIES
from ..driver.registers import Wiring
from ..simulation import simulated_bus, simulated_chain
from .layout import ChipLayout, Layout
from .worker import Worker


def create_driver(
    hass: HomeAssistant,
    entry: ConfigEntry,
    layout: Layout,
    irefs: Mapping[str, int],
    last_boot_id: str | None,
) -> I2cDriver | ChainDriver:
    """Return a driver that has not touched its bus yet."""
    data = entry.data
    if layout.chain_length and data[CONF_SIMULATED]:
        return ChainDriver(simulated_chain(hass, layout), last_boot_id)
    if layout.chain_length:
        wires = ChainWires(
            data[CONF_BUS],
            int(data[CONF_CLOCK_SPEED] * 1000),
            data.get(CONF_LAT_GPIO),
            data.get(CONF_BLANK_GPIO),
            data.get(CONF_BLANK_PWM),
        )
        return ChainDriver(LinuxChainPort(wires), last_boot_id)
    return I2cDriver(
        simulated_bus(hass, layout)
        if data[CONF_SIMULATED]
        else LinuxI2cPort(data[CONF_BUS], data[CONF_IDENTITY]),
        {key: _chip_setup(layout, chip) for key, chip in layout.chips.items()},
        irefs,
        _teams(layout) if entry.options.get(CONF_GROUP_ADDRESSES) else None,
    )


@asynccontextmanager
async def async_visit(
    hass: HomeAssistant, driver: Driver, bus_name: str
) -> AsyncIterator[Worker]:
    """Lend a worker for a bus that no loaded entry owns."""
    worker = Worker(hass, bus_name)
    try:
        yield worker
    finally:
        await worker.async_stop(driver.close)


async def async_darken(hass: HomeAssistant, entry: ConfigEntry) -> None:
    """Leave every lamp of an unloaded entry dark, as far as they can be reached."""
    layout = Layout(entry)
    driver = create_driver(hass, entry, layout, {}, None)
    dim = 0.0 if layout.chain_length else 1.0
    dark = {
        key: Shown([0.0] * size, dim=dim) for key, size in layout.bank_sizes.items()
    }
    async with async_visit(hass, driver, entry.title) as worker:
        with suppress(BusError):
            await worker.async_run(driver.show, dark)


def _chip_setup(layout: Layout, chip: ChipLayout) -> ChipSetup:
    lamps = layout.lamps_on(chip)
    inverted = frozenset(n for n, lamp in lamps.items() if lamp.options.inverted)
    wiring = Wiring(I2C_FAMILIES[chip.model_key], inverted, chip.fine_dimming)
    return ChipSetup(chip.model, chip.address, wiring, chip.irefs)


def _teams(layout: Layout) -> list[list[str]]:
    """Return the chips of each group that consists of whole chips."""
    teams = []
    for group in layout.groups.values():
        wires = [wire for lamp in group.members for wire in lamp.outputs]
        chips = {wire.chip.key: len(wire.chip.connected) for wire in wires}
        if len(wires) == sum(chips.values()):
            teams.append(list(chips))
    return teams
