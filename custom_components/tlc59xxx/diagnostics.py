"""Diagnostics. People publish these, so a realtime sender's address is redacted."""

from typing import Any

from homeassistant.components.diagnostics import async_redact_data
from homeassistant.config_entries import ConfigEntryState
from homeassistant.core import HomeAssistant
from homeassistant.helpers.device_registry import AnyDeviceEntry

from .const import CONF_REALTIME_SENDER
from .coordinator import Tlc59xxxConfigEntry
from .devices import device_key
from .simulation import find_simulation
from .simulator.i2c_bus import SimulatedI2cBus


async def async_get_config_entry_diagnostics(
    hass: HomeAssistant, entry: Tlc59xxxConfigEntry
) -> dict[str, Any]:
    """Return the settings, the adapter and the state of every chip."""
    settings = {
        "data": dict(entry.data),
        "options": dict(entry.options),
        "subentries": [
            async_redact_data(subentry.as_dict(), {CONF_REALTIME_SENDER})
            for subentry in entry.subentries.values()
        ],
    }
    if entry.state is not ConfigEntryState.LOADED:
        return {"settings": settings}

    coordinator = entry.runtime_data
    bus = coordinator.driver.describe()
    registers = bus.pop("chips", {})
    rates = coordinator.bus.error_rates
    bus["recent_rates"] = {"failed": rates.failed, "wrong": rates.wrong}
    if coordinator.driver.has_reset_line:
        bus["reset_pulses"] = coordinator.bus.reset_pin.pulses
        error = coordinator.driver.reset_line_error
        bus["reset_line_error"] = error and str(error)
    simulation = find_simulation(hass, entry.entry_id)
    chips = {}
    for key, chip in coordinator.layout.chips.items():
        health = coordinator.health[chip.bank]
        chips[key] = {
            "name": chip.name,
            "online": chip.bank in coordinator.bus.lights.online,
            "last_error": health.error and str(health.error),
            "outages": health.outages,
            "resets": health.resets,
            "failed_outputs": sorted(
                n for n, failed in health.faults.items() if failed
            ),
            **registers.get(key, {}),
        }
        if isinstance(simulation, SimulatedI2cBus):
            chips[key]["simulated_outputs"] = simulation.chips[chip.address].outputs
        elif simulation:
            outputs = simulation.outputs[chip.first_output :]
            chips[key]["simulated_outputs"] = outputs[: chip.model.outputs]
    diagnostics = {"settings": settings, "bus": bus, "chips": chips}
    if realtime := coordinator.bus.realtime.describe():
        diagnostics["realtime"] = realtime
    if schedules := coordinator.bus.schedules.describe():
        diagnostics["schedules"] = schedules
    return diagnostics


async def async_get_device_diagnostics(
    hass: HomeAssistant, entry: Tlc59xxxConfigEntry, device: AnyDeviceEntry
) -> dict[str, Any]:
    """Return the bus's diagnostics, with only the chips that the device uses."""
    diagnostics = await async_get_config_entry_diagnostics(hass, entry)
    if chips := diagnostics.get("chips"):
        own = entry.runtime_data.layout.chips_of(device_key(device))
        diagnostics["chips"] = {chip.key: chips[chip.key] for chip in own}
    return diagnostics
