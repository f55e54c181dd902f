"""Numbers: the master level, the output current, effect speed and intensity."""

from math import ceil
from typing import override

from homeassistant.components.number import (
    ATTR_VALUE,
    NumberDeviceClass,
    NumberEntity,
    NumberEntityDescription,
    NumberMode,
)
from homeassistant.const import (
    PERCENTAGE,
    EntityCategory,
    Platform,
    UnitOfElectricCurrent,
)
from homeassistant.core import Context, HomeAssistant, callback
from homeassistant.helpers.entity_platform import AddConfigEntryEntitiesCallback

from .coordinator import Tlc59xxxConfigEntry
from .devices import Devices
from .driver.current import SAFE_IREFS, current
from .entity import ChipEntity, LightBackedEntity, ScheduleEntity, Tlc59xxxEntity
from .lighting.control.commands import SetLevel, SetSpeed
from .lighting.curve import FULL
from .lighting.effects.running import FASTEST_SPEED, SLOWEST_SPEED
from .lighting.report import Report
from .registry import async_replace_entities
from .validation import finite

PARALLEL_UPDATES = 0

MASTER_LEVEL = NumberEntityDescription(
    key="master_level",
    translation_key="master_level",
    entity_category=EntityCategory.CONFIG,
    native_min_value=1,
    native_max_value=FULL,
    native_step=1,
    mode=NumberMode.SLIDER,
)
EFFECT_SPEED = NumberEntityDescription(
    key="effect_speed",
    translation_key="effect_speed",
    entity_category=EntityCategory.CONFIG,
    native_min_value=SLOWEST_SPEED,
    native_max_value=FASTEST_SPEED,
    native_step=1,
    native_unit_of_measurement=PERCENTAGE,
    # A slider shows no number on a phone, and 100 is hard to hit on so long a range.
    mode=NumberMode.BOX,
)
INTENSITY = NumberEntityDescription(
    key="intensity",
    translation_key="intensity",
    native_min_value=0,
    native_max_value=100,
    native_step=1,
    native_unit_of_measurement=PERCENTAGE,
    mode=NumberMode.SLIDER,
)
CURRENT_IN_MILLIAMPS = NumberEntityDescription(
    key="current",
    translation_key="current",
    entity_category=EntityCategory.CONFIG,
    device_class=NumberDeviceClass.CURRENT,
    native_unit_of_measurement=UnitOfElectricCurrent.MILLIAMPERE,
    native_step=0.01,
    mode=NumberMode.BOX,
)
CURRENT_IN_PERCENT = NumberEntityDescription(
    key="current",
    translation_key="current",
    entity_category=EntityCategory.CONFIG,
    native_unit_of_measurement=PERCENTAGE,
    native_step=0.01,
    mode=NumberMode.BOX,
)


async def async_setup_entry(
    hass: HomeAssistant,
    entry: Tlc59xxxConfigEntry,
    async_add_entities: AddConfigEntryEntitiesCallback,
) -> None:
    """Set up the numbers."""
    coordinator, devices = entry.runtime_data, Devices(hass, entry)
    chips = coordinator.layout.chips
    entities: list[Tlc59xxxEntity] = [
        MasterLevel(
            coordinator,
            MASTER_LEVEL,
            devices.chip(chips.get(key)),
            f"{key}_{MASTER_LEVEL.key}",
            bank.master.key,
        )
        for key, bank in coordinator.wiring.banks.items()
        if bank.master
    ]
    entities += (
        OutputCurrent(
            coordinator,
            CURRENT_IN_MILLIAMPS if chip.r_ext else CURRENT_IN_PERCENT,
            devices.chip(chip),
            chip,
        )
        for chip in chips.values()
        if chip.model.has_iref
    )
    layout = coordinator.layout
    named = {k: devices.lamp(lamp) for k, lamp in layout.lamps.items() if lamp.name}
    named |= {key: devices.group(group) for key, group in layout.groups.items()}
    entities += (
        EffectSpeed(coordinator, EFFECT_SPEED, device, f"{key}_{EFFECT_SPEED.key}", key)
        for key, device in named.items()
    )
    entities += (
        Intensity(coordinator, INTENSITY, devices, schedule)
        for schedule in coordinator.bus.schedules.values()
    )
    async_replace_entities(coordinator, Platform.NUMBER, async_add_entities, entities)


class MasterLevel(LightBackedEntity, NumberEntity):
    """A master's brightness, which can be set while everything is off."""

    @property
    @override
    def native_value(self) -> int | None:
        return self.report.brightness

    @override
    async def async_set_native_value(self, value: float) -> None:
        command = SetLevel(round(finite(ATTR_VALUE, value)))
        await self.coordinator.bus.calls.async_submit(self.key, command, self._context)


class EffectSpeed(LightBackedEntity, NumberEntity):
    """The speed of a light's effects, which can be set while it is off."""

    _written: tuple[bool, float] | None = None
    """The availability and speed at the last report. None before the first."""

    @property
    @override
    def native_value(self) -> float:
        return round(self.coordinator.bus.lights.states[self.key].speed)

    @override
    async def async_set_native_value(self, value: float) -> None:
        command = SetSpeed(finite(ATTR_VALUE, value))
        await self.coordinator.bus.calls.async_submit(self.key, command, self._context)

    @callback
    @override
    def _handle_report(self, report: Report, context: Context | None) -> None:
        self._report = report
        self._update_attributes()
        before, self._written = self._written, (self.available, self.native_value)
        if before and before != self._written:
            self.async_set_context(context or Context())
            self.async_write_ha_state()


class OutputCurrent(ChipEntity, NumberEntity):
    """The current of a chip's outputs."""

    @property
    @override
    def native_min_value(self) -> float:
        return self._shown(self.chip.irefs[0])

    @property
    @override
    def native_max_value(self) -> float:
        # Allow the chip's maximum current as a value, although no IREF may give exactly
        # that.
        ceiling = min(self.chip.max_current or 0, self._shown(SAFE_IREFS[-1]))
        return max(ceiling, self._shown(self.chip.irefs[-1]))

    @property
    @override
    def native_value(self) -> float | None:
        return None if self.status.iref is None else self._shown(self.status.iref)

    @override
    async def async_set_native_value(self, value: float) -> None:
        chip, value = self.chip, finite(ATTR_VALUE, value)
        within = [
            iref for iref in chip.irefs if current(iref, chip.r_ext) <= value + 1e-9
        ]
        await self.coordinator.async_set_iref(chip, (within or chip.irefs[:1])[-1])

    def _shown(self, iref: int) -> float:
        """Return an IREF's current, rounded up so that setting it picks that IREF."""
        return ceil(current(iref, self.chip.r_ext) * 100 - 1e-9) / 100


class Intensity(ScheduleEntity, NumberEntity):
    """Multiplies the light of all of a schedule's channels."""

    @property
    @override
    def native_value(self) -> float:
        return self.schedule.intensity

    @override
    async def async_set_native_value(self, value: float) -> None:
        await self.schedule.async_set_intensity(finite(ATTR_VALUE, value))
