"""Sensors: the power and energy of a supply, and the end of a schedule's pause."""

from collections.abc import Callable
from dataclasses import dataclass
from datetime import datetime
from typing import override

from homeassistant.components.sensor import (
    SensorDeviceClass,
    SensorEntity,
    SensorEntityDescription,
    SensorStateClass,
)
from homeassistant.const import Platform, UnitOfEnergy, UnitOfPower
from homeassistant.core import HomeAssistant
from homeassistant.helpers.entity_platform import AddConfigEntryEntitiesCallback

from .coordinator import Tlc59xxxConfigEntry
from .devices import Devices
from .entity import ScheduleEntity, SupplyEntity, Tlc59xxxEntity
from .registry import async_replace_entities
from .supply.meter import Meter

PARALLEL_UPDATES = 0


@dataclass(frozen=True, kw_only=True)
class Tlc59xxxSensorDescription(SensorEntityDescription):
    """How a sensor reads a meter."""

    value_fn: Callable[[Meter], float]


RESUMES_AT = SensorEntityDescription(
    key="resumes_at",
    translation_key="resumes_at",
    device_class=SensorDeviceClass.TIMESTAMP,
)
SENSORS = (
    Tlc59xxxSensorDescription(
        key="power",
        translation_key="power",
        device_class=SensorDeviceClass.POWER,
        state_class=SensorStateClass.MEASUREMENT,
        native_unit_of_measurement=UnitOfPower.WATT,
        suggested_display_precision=1,
        value_fn=lambda meter: meter.power,
    ),
    Tlc59xxxSensorDescription(
        key="energy",
        translation_key="energy",
        device_class=SensorDeviceClass.ENERGY,
        state_class=SensorStateClass.TOTAL_INCREASING,
        native_unit_of_measurement=UnitOfEnergy.KILO_WATT_HOUR,
        suggested_display_precision=3,
        value_fn=lambda meter: meter.energy,
    ),
)


async def async_setup_entry(
    hass: HomeAssistant,
    entry: Tlc59xxxConfigEntry,
    async_add_entities: AddConfigEntryEntitiesCallback,
) -> None:
    """Set up the sensors."""
    coordinator, devices = entry.runtime_data, Devices(hass, entry)
    entities: list[Tlc59xxxEntity] = [
        SupplySensor(coordinator, description, devices.supply(meter.supply), meter)
        for meter in coordinator.bus.supplies.meters.values()
        for description in SENSORS
    ]
    entities += (
        ResumesAtSensor(coordinator, RESUMES_AT, devices, schedule)
        for schedule in coordinator.bus.schedules.values()
    )
    async_replace_entities(coordinator, Platform.SENSOR, async_add_entities, entities)


class SupplySensor(SupplyEntity, SensorEntity):
    """An estimate of what a supply's LEDs take."""

    entity_description: Tlc59xxxSensorDescription

    @property
    @override
    def native_value(self) -> float:
        return self.entity_description.value_fn(self.meter)


class ResumesAtSensor(ScheduleEntity, SensorEntity):
    """When a schedule takes its paused lamps back."""

    @property
    @override
    def native_value(self) -> datetime | None:
        return self.schedule.resumes_at
