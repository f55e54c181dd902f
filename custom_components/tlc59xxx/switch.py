"""Switches: one runs a schedule, and one unplugs a simulated chip."""

from typing import Any, override

from homeassistant.components.switch import SwitchEntity, SwitchEntityDescription
from homeassistant.const import EntityCategory, Platform
from homeassistant.core import HomeAssistant
from homeassistant.helpers.entity_platform import AddConfigEntryEntitiesCallback

from .coordinator import Tlc59xxxConfigEntry
from .devices import Devices
from .entity import ScheduleEntity, Tlc59xxxEntity
from .registry import async_replace_entities
from .simulation_entity import SimulationControl, simulated_chips
from .simulator.i2c_bus import SimulatedI2cChip

PARALLEL_UPDATES = 0

# Service calls to an area, and voice assistants, skip configuration entities. So
# turning off a room does not stop its schedule.
SCHEDULE = SwitchEntityDescription(
    key="schedule", translation_key="schedule", entity_category=EntityCategory.CONFIG
)
SIMULATE_UNPLUGGED = SwitchEntityDescription(
    key="simulate_unplugged",
    translation_key="simulate_unplugged",
    entity_category=EntityCategory.CONFIG,
)


async def async_setup_entry(
    hass: HomeAssistant,
    entry: Tlc59xxxConfigEntry,
    async_add_entities: AddConfigEntryEntitiesCallback,
) -> None:
    """Set up the switches."""
    coordinator, devices = entry.runtime_data, Devices(hass, entry)
    entities: list[Tlc59xxxEntity] = [
        UnpluggedSwitch(coordinator, SIMULATE_UNPLUGGED, device, key, hardware)
        for device, key, hardware in simulated_chips(coordinator, devices)
    ]
    entities += (
        ScheduleSwitch(coordinator, SCHEDULE, devices, schedule)
        for schedule in coordinator.bus.schedules.values()
    )
    async_replace_entities(coordinator, Platform.SWITCH, async_add_entities, entities)


class UnpluggedSwitch(SimulationControl[SimulatedI2cChip], SwitchEntity):
    """While on, the chip keeps its power but is off the bus."""

    @property
    @override
    def is_on(self) -> bool:
        return not self.hardware.plugged

    @override
    async def async_turn_on(self, **kwargs: Any) -> None:
        self.hardware.plugged = False
        self.async_write_ha_state()

    @override
    async def async_turn_off(self, **kwargs: Any) -> None:
        self.hardware.plugged = True
        self.async_write_ha_state()


class ScheduleSwitch(ScheduleEntity, SwitchEntity):
    """While on, the schedule runs its lamps. While off, they stay as they are."""

    @property
    @override
    def is_on(self) -> bool:
        return self.schedule.enabled

    @override
    async def async_turn_on(self, **kwargs: Any) -> None:
        await self.schedule.async_set_enabled(True)

    @override
    async def async_turn_off(self, **kwargs: Any) -> None:
        await self.schedule.async_set_enabled(False)
