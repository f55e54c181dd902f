"""A switch that unplugs a simulated chip."""

from typing import Any, override

from homeassistant.components.switch import SwitchEntity, SwitchEntityDescription
from homeassistant.const import EntityCategory, Platform
from homeassistant.core import HomeAssistant
from homeassistant.helpers.entity_platform import AddConfigEntryEntitiesCallback

from .coordinator import Tlc59xxxConfigEntry
from .devices import Devices
from .registry import async_replace_entities
from .simulation_entity import SimulationControl, simulated_chips
from .simulator.i2c_bus import SimulatedI2cChip

PARALLEL_UPDATES = 0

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
    """Set up the switches of a simulated bus."""
    coordinator = entry.runtime_data
    entities = (
        UnpluggedSwitch(coordinator, SIMULATE_UNPLUGGED, device, key, hardware)
        for device, key, hardware in simulated_chips(coordinator, Devices(hass, entry))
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
