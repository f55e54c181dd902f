"""Builds the driver for a config entry, on real wires or simulated ones."""

from collections.abc import AsyncIterator
from contextlib import asynccontextmanager, suppress

from homeassistant.config_entries import ConfigEntry
from homeassistant.core import HomeAssistant

from ..config.layout import Layout
from ..config.parts import ChipLayout
from ..const import (
    CONF_BLANK_GPIO,
    CONF_BLANK_PWM,
    CONF_BUS,
    CONF_CLOCK_SPEED,
    CONF_IDENTITY,
    CONF_LAT_GPIO,
    CONF_RESET_GPIO,
    CONF_SIMULATED,
)
from ..driver.chain import ChainDriver
from ..driver.errors import BusError
from ..driver.i2c import I2cDriver, Setup, chip_setup
from ..driver.inspection import InspectableDriver
from ..driver.interface import Driver, ResetLine
from ..driver.linux_i2c import LinuxI2cPort
from ..driver.linux_pins import LinuxResetLine
from ..driver.linux_spi import ChainWires, LinuxChainPort
from ..driver.models import CHAIN_MODEL, MODELS
from ..lighting.wiring import Frame
from ..simulation import simulated_bus, simulated_chain
from .saved_bus import SavedBus
from .thread import BusThread


def create_driver(
    hass: HomeAssistant, entry: ConfigEntry, layout: Layout, saved: SavedBus
) -> InspectableDriver:
    """Return a driver that has not touched its bus yet."""
    data = entry.data
    if layout.chain_length and data[CONF_SIMULATED]:
        return ChainDriver(simulated_chain(hass, layout), saved.boot_id)
    if layout.chain_length:
        wires = ChainWires(
            data[CONF_BUS],
            int(data[CONF_CLOCK_SPEED] * 1000),
            data.get(CONF_LAT_GPIO),
            data.get(CONF_BLANK_GPIO),
            data.get(CONF_BLANK_PWM),
        )
        last_frame = saved.lights.frames.get(layout.key)
        return ChainDriver(
            LinuxChainPort(wires),
            saved.boot_id,
            min_outputs=saved.longest_chain * MODELS[CHAIN_MODEL].outputs,
            last_share=last_frame.dim if last_frame else 0.0,
        )

    simulation = simulated_bus(hass, layout) if data[CONF_SIMULATED] else None
    reset_line: ResetLine | None = None
    if line := entry.options.get(CONF_RESET_GPIO):
        reset_line = simulation or LinuxResetLine(line)
    return I2cDriver(
        simulation or LinuxI2cPort(data[CONF_BUS], data[CONF_IDENTITY]),
        {key: _chip_setup(chip, saved) for key, chip in layout.chips.items()},
        {key: chip.iref for key, chip in saved.health.items() if chip.iref is not None},
        _teams(layout) if layout.group_addresses else None,
        reset_line=reset_line,
        moved=saved.moved,
    )


@asynccontextmanager
async def async_visit(
    hass: HomeAssistant, driver: Driver, bus_name: str
) -> AsyncIterator[BusThread]:
    """Provide a thread for a bus that no loaded entry owns.

    When the block ends, the driver is closed and the thread stops.
    """
    thread = BusThread(hass, bus_name)
    try:
        yield thread
    finally:
        await thread.async_stop(driver.close)


async def async_darken(
    hass: HomeAssistant, entry: ConfigEntry, layout: Layout, saved: SavedBus
) -> None:
    """Turn off every lamp of an unloaded entry, on the chips that can be reached."""
    driver = create_driver(hass, entry, layout, saved)
    # A chain, whose outputs only switch, is also blanked with `dim=0`. Noise that is
    # clocked in later then cannot light it.
    dark = {
        key: Frame([0.0] * size, dim=float(layout.abilities(key).steps > 1))
        for key, size in layout.bank_sizes.items()
    }
    async with async_visit(hass, driver, entry.title) as thread:
        with suppress(BusError):
            await thread.async_run(driver.show, dark)


def _chip_setup(chip: ChipLayout, saved: SavedBus) -> Setup:
    return chip_setup(
        chip.model,
        chip.address,
        inverted=saved.inverted[chip.key],
        fine_dimming=chip.fine_dimming,
        irefs=chip.irefs,
        pwm_frequency=chip.pwm_frequency,
        open_drain=chip.open_drain,
    )


def _teams(layout: Layout) -> list[list[str]]:
    """Return the chips of each group that consists of whole chips.

    The driver may give each such set of chips a group address, to write them at once.
    """
    teams = []
    for group in layout.groups.values():
        outputs = [output for lamp in group.members for output in lamp.outputs]
        chips = {output.chip.key: len(output.chip.connected) for output in outputs}
        if len(outputs) == sum(chips.values()):
            teams.append(list(chips))
    return teams
