"""Buttons: hardware check, LED test, identify, resume, and simulated faults."""

from collections.abc import Iterator
from typing import override

from homeassistant.components.button import (
    ButtonDeviceClass,
    ButtonEntity,
    ButtonEntityDescription,
)
from homeassistant.const import ATTR_CONFIG_ENTRY_ID, EntityCategory, Platform
from homeassistant.core import Context, HomeAssistant
from homeassistant.helpers.entity_platform import AddConfigEntryEntitiesCallback

from .const import DOMAIN
from .coordinator import Tlc59xxxConfigEntry, Tlc59xxxCoordinator
from .devices import Devices
from .entity import ChipEntity, ScheduleEntity, Tlc59xxxEntity
from .led_test import async_test_outputs
from .lighting.control.commands import StartAlert
from .registry import async_replace_entities
from .services import async_all
from .simulation import find_simulation
from .simulation_entity import SimulationControl, simulated_chips
from .simulator.chain import SimulatedChain
from .simulator.i2c_bus import SimulatedI2cChip
from .simulator.i2c_chip import SimulatedChip

PARALLEL_UPDATES = 0

IDENTIFY_SECONDS = 3.0

CHECK_HARDWARE = ButtonEntityDescription(
    key="check_hardware",
    translation_key="check_hardware",
    entity_category=EntityCategory.DIAGNOSTIC,
)
IDENTIFY = ButtonEntityDescription(
    key="identify",
    translation_key="identify",
    device_class=ButtonDeviceClass.IDENTIFY,
    entity_category=EntityCategory.DIAGNOSTIC,
)
TEST_OUTPUTS = ButtonEntityDescription(
    key="test_outputs",
    translation_key="test_outputs",
    entity_category=EntityCategory.DIAGNOSTIC,
)
RESUME = ButtonEntityDescription(key="resume", translation_key="resume")
SIMULATE_OVERHEATING = ButtonEntityDescription(
    key="simulate_overheating",
    translation_key="simulate_overheating",
    entity_category=EntityCategory.CONFIG,
)
SIMULATE_POWER_CUT = ButtonEntityDescription(
    key="simulate_power_cut",
    translation_key="simulate_power_cut",
    entity_category=EntityCategory.CONFIG,
)


async def async_setup_entry(
    hass: HomeAssistant,
    entry: Tlc59xxxConfigEntry,
    async_add_entities: AddConfigEntryEntitiesCallback,
) -> None:
    """Set up the buttons."""
    coordinator = entry.runtime_data
    entities = _entities(coordinator, Devices(hass, entry))
    async_replace_entities(coordinator, Platform.BUTTON, async_add_entities, entities)


def _entities(
    coordinator: Tlc59xxxCoordinator, devices: Devices
) -> Iterator[Tlc59xxxEntity]:
    layout = coordinator.layout
    yield HardwareCheckButton(
        coordinator, CHECK_HARDWARE, devices.bus, f"{layout.key}_{CHECK_HARDWARE.key}"
    )
    for chip in layout.chips.values():
        yield IdentifyButton(coordinator, IDENTIFY, devices.chip(chip), chip)
        if chip.model.has_eflag:
            yield LedTestButton(coordinator, TEST_OUTPUTS, devices.chip(chip), chip)
    for schedule in coordinator.bus.schedules.values():
        yield ResumeButton(coordinator, RESUME, devices, schedule)
    for device, key, hardware in simulated_chips(coordinator, devices):
        yield PowerCutButton(coordinator, SIMULATE_POWER_CUT, device, key, hardware)
        if isinstance(hardware, SimulatedChip) and hardware.regulates:
            yield OverheatButton(
                coordinator, SIMULATE_OVERHEATING, device, key, hardware
            )
    if isinstance(
        chain := find_simulation(coordinator.hass, layout.key), SimulatedChain
    ):
        yield PowerCutButton(
            coordinator, SIMULATE_POWER_CUT, devices.bus, layout.key, chain
        )


class HardwareCheckButton(Tlc59xxxEntity, ButtonEntity):
    """Runs the hardware check, which shows its result in a notification."""

    @property
    @override
    def available(self) -> bool:
        """Stay available while the bus is lost, since the check then tells why."""
        return True

    @override
    async def async_press(self) -> None:
        # Call the service, which refuses users who are not administrators.
        await self.hass.services.async_call(
            DOMAIN,
            "check_hardware",
            {ATTR_CONFIG_ENTRY_ID: self.coordinator.layout.key},
            blocking=True,
            context=self._context,
        )


class IdentifyButton(ChipEntity, ButtonEntity):
    """Flashes every lamp on a chip."""

    @override
    async def async_press(self) -> None:
        coordinator = self.coordinator
        keys = {lamp.key for lamp in coordinator.layout.lamps_on(self.chip).values()}
        keys -= coordinator.bus.lights.conditions.absent
        command, context = StartAlert(IDENTIFY_SECONDS), self._context or Context()
        await async_all(
            coordinator.bus.calls.async_submit(k, command, context) for k in keys
        )


class LedTestButton(ChipEntity, ButtonEntity):
    """Runs the LED test."""

    @override
    async def async_press(self) -> None:
        await async_test_outputs(self.coordinator, self.chip)


class PowerCutButton(
    SimulationControl[SimulatedI2cChip | SimulatedChain], ButtonEntity
):
    """Cuts a simulated chip's power for a moment."""

    @override
    async def async_press(self) -> None:
        self.hardware.power_cycle()


class OverheatButton(SimulationControl[SimulatedChip], ButtonEntity):
    """Overheats a simulated chip for a moment."""

    @override
    async def async_press(self) -> None:
        self.hardware.overheat()


class ResumeButton(ScheduleEntity, ButtonEntity):
    """Returns to a schedule the lamps that somebody else has changed."""

    @override
    async def async_press(self) -> None:
        self.schedule.async_resume()
