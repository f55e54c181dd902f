"""Binary sensors: failed LEDs and overheating."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import Any, override

from homeassistant.components.binary_sensor import (
    BinarySensorDeviceClass,
    BinarySensorEntity,
    BinarySensorEntityDescription,
)
from homeassistant.const import EntityCategory, Platform
from homeassistant.core import HomeAssistant
from homeassistant.helpers.entity_platform import AddConfigEntryEntitiesCallback

from .bus.health import Status
from .bus.led_test import likely_cause
from .coordinator import Tlc59xxxConfigEntry
from .devices import Homes
from .entity import ChipEntity
from .registry import async_replace_entities

PARALLEL_UPDATES = 0


@dataclass(frozen=True, kw_only=True)
class Tlc59xxxBinarySensorDescription(BinarySensorEntityDescription):
    """How a sensor reads a chip's status."""

    is_on_fn: Callable[[Status], bool | None]
    attributes_fn: Callable[[Status], dict[str, Any] | None] = lambda _: None
    entity_category: EntityCategory | None = EntityCategory.DIAGNOSTIC


def _output_fault(output: int) -> Tlc59xxxBinarySensorDescription:
    return Tlc59xxxBinarySensorDescription(
        key=f"out{output}_fault",
        translation_key="output_fault",
        translation_placeholders={"number": str(output)},
        device_class=BinarySensorDeviceClass.PROBLEM,
        is_on_fn=lambda status: status.faults.get(output),
    )


OUTPUT_SENSORS = tuple(map(_output_fault, range(16)))
CHIP_SENSORS = (
    Tlc59xxxBinarySensorDescription(
        key="fault",
        translation_key="fault",
        device_class=BinarySensorDeviceClass.PROBLEM,
        is_on_fn=lambda status: any(status.faults.values()) if status.faults else None,
        attributes_fn=lambda status: {
            "failed_outputs": sorted(
                n for n, failed in status.faults.items() if failed
            ),
            "likely_cause": likely_cause(
                any(status.faults.values()), status.common_cause
            ),
        },
    ),
    Tlc59xxxBinarySensorDescription(
        key="overheated",
        translation_key="overheated",
        device_class=BinarySensorDeviceClass.HEAT,
        is_on_fn=lambda status: status.overheated,
    ),
)


async def async_setup_entry(
    hass: HomeAssistant,
    entry: Tlc59xxxConfigEntry,
    async_add_entities: AddConfigEntryEntitiesCallback,
) -> None:
    """Set up the sensors of chips that have error flags."""
    coordinator, homes = entry.runtime_data, Homes(hass, entry)

    def entities() -> Iterator[Tlc59xxxBinarySensor]:
        for chip in coordinator.layout.chips.values():
            if chip.model.has_eflag:
                outputs = (OUTPUT_SENSORS[number] for number in chip.connected)
                for description in (*CHIP_SENSORS, *outputs):
                    yield Tlc59xxxBinarySensor(
                        coordinator, description, homes.chip(chip), chip
                    )

    async_replace_entities(
        coordinator, Platform.BINARY_SENSOR, async_add_entities, entities()
    )


class Tlc59xxxBinarySensor(ChipEntity, BinarySensorEntity):
    """A verdict, which is unknown until there has been a real one."""

    entity_description: Tlc59xxxBinarySensorDescription

    @property
    @override
    def is_on(self) -> bool | None:
        return self.entity_description.is_on_fn(self.status)

    @property
    @override
    def extra_state_attributes(self) -> dict[str, Any] | None:
        return self.entity_description.attributes_fn(self.status)
