"""Selects: a schedule's program, and a broken LED on a simulated chip."""

from typing import override

from homeassistant.components.select import SelectEntity, SelectEntityDescription
from homeassistant.const import EntityCategory, Platform
from homeassistant.core import HomeAssistant
from homeassistant.helpers.entity_platform import AddConfigEntryEntitiesCallback

from .coordinator import Tlc59xxxConfigEntry
from .devices import Devices
from .entity import ScheduleEntity, Tlc59xxxEntity
from .registry import async_replace_entities
from .simulation_entity import SimulationControl, simulated_chips
from .simulator.i2c_chip import SimulatedChip

PARALLEL_UPDATES = 0

PROGRAM = SelectEntityDescription(key="program", translation_key="program")
SIMULATE_OPEN_LED = SelectEntityDescription(
    key="simulate_open_led",
    translation_key="simulate_open_led",
    entity_category=EntityCategory.CONFIG,
)


async def async_setup_entry(
    hass: HomeAssistant,
    entry: Tlc59xxxConfigEntry,
    async_add_entities: AddConfigEntryEntitiesCallback,
) -> None:
    """Set up the selects."""
    coordinator, devices = entry.runtime_data, Devices(hass, entry)
    entities: list[Tlc59xxxEntity] = [
        OpenLedSelect(coordinator, SIMULATE_OPEN_LED, device, key, hardware)
        for device, key, hardware in simulated_chips(coordinator, devices)
        if isinstance(hardware, SimulatedChip) and hardware.regulates
    ]
    entities += (
        ProgramSelect(coordinator, PROGRAM, devices, schedule)
        for schedule in coordinator.bus.schedules.values()
    )
    async_replace_entities(coordinator, Platform.SELECT, async_add_entities, entities)


class OpenLedSelect(SimulationControl[SimulatedChip], SelectEntity):
    """Chooses a simulated LED that carries no current. `all` is a lost supply."""

    @property
    @override
    def options(self) -> list[str]:
        return list(self._choices())

    @property
    @override
    def current_option(self) -> str | None:
        choices = self._choices().items()
        return next(
            (name for name, leds in choices if leds == self.hardware.open_leds), None
        )

    @override
    async def async_select_option(self, option: str) -> None:
        self.hardware.open_leds = self._choices()[option]
        self.async_write_ha_state()

    def _choices(self) -> dict[str, set[int]]:
        outputs = range(self.hardware.size)
        return {"none": set(), **{f"out{n}": {n} for n in outputs}, "all": set(outputs)}


class ProgramSelect(ScheduleEntity, SelectEntity):
    """Chooses the program that a schedule runs."""

    @property
    @override
    def options(self) -> list[str]:
        return self.schedule.program_names

    @property
    @override
    def current_option(self) -> str:
        return self.schedule.settings.selected

    @override
    async def async_select_option(self, option: str) -> None:
        await self.schedule.async_select(option)
