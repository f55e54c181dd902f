"""Binary sensors: failed LEDs, overheating, a supply at its limit, and receiving."""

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
from .config.parts import ChipOutput, LampLayout
from .coordinator import Tlc59xxxConfigEntry, Tlc59xxxCoordinator
from .devices import Devices, Placement
from .entity import ChipEntity, SupplyEntity, Tlc59xxxEntity
from .led_test import failed_lamps, likely_cause
from .realtime.receiver import Receiver
from .registry import async_replace_entities

PARALLEL_UPDATES = 0

ATTR_LAST_REFUSED_SENDER = "last_refused_sender"


@dataclass(frozen=True, kw_only=True)
class Tlc59xxxBinarySensorDescription(BinarySensorEntityDescription):
    """How a sensor reads a chip's status."""

    is_on_fn: Callable[[Status], bool | None]
    attributes_fn: Callable[[ChipSensor], dict[str, Any] | None] = lambda _: None
    entity_category: EntityCategory | None = EntityCategory.DIAGNOSTIC


def _output_fault(output: int) -> Tlc59xxxBinarySensorDescription:
    return Tlc59xxxBinarySensorDescription(
        key=f"out{output}_fault",
        translation_key="output_fault",
        translation_placeholders={"number": str(output)},
        device_class=BinarySensorDeviceClass.PROBLEM,
        is_on_fn=lambda status: status.faults.get(output),
    )


def _fault_attributes(sensor: ChipSensor) -> dict[str, Any]:
    status = sensor.status
    failed = sorted(number for number, fault in status.faults.items() if fault)
    return {
        "failed_outputs": failed,
        "failed_lamps": failed_lamps(sensor.coordinator, sensor.chip, failed),
        "likely_cause": likely_cause(bool(failed), status.common_cause),
    }


OUTPUT_SENSORS = tuple(map(_output_fault, range(16)))
CHIP_SENSORS = (
    Tlc59xxxBinarySensorDescription(
        key="fault",
        translation_key="fault",
        device_class=BinarySensorDeviceClass.PROBLEM,
        is_on_fn=lambda status: any(status.faults.values()) if status.faults else None,
        attributes_fn=_fault_attributes,
    ),
    Tlc59xxxBinarySensorDescription(
        key="overheated",
        translation_key="overheated",
        device_class=BinarySensorDeviceClass.HEAT,
        is_on_fn=lambda status: status.overheated,
    ),
)


LAMP_FAULT = BinarySensorEntityDescription(
    key="lamp_fault",
    translation_key="lamp_fault",
    device_class=BinarySensorDeviceClass.PROBLEM,
    entity_category=EntityCategory.DIAGNOSTIC,
)
LIMITING = BinarySensorEntityDescription(key="limiting", translation_key="limiting")
RECEIVING = BinarySensorEntityDescription(key="receiving", translation_key="receiving")


async def async_setup_entry(
    hass: HomeAssistant,
    entry: Tlc59xxxConfigEntry,
    async_add_entities: AddConfigEntryEntitiesCallback,
) -> None:
    """Set up the binary sensors."""
    coordinator = entry.runtime_data
    entities = _entities(coordinator, Devices(hass, entry))
    async_replace_entities(
        coordinator, Platform.BINARY_SENSOR, async_add_entities, entities
    )


def _entities(
    coordinator: Tlc59xxxCoordinator, devices: Devices
) -> Iterator[Tlc59xxxEntity]:
    for chip in coordinator.layout.chips.values():
        if chip.model.has_eflag:
            outputs = (OUTPUT_SENSORS[number] for number in chip.connected)
            for description in (*CHIP_SENSORS, *outputs):
                yield ChipSensor(coordinator, description, devices.chip(chip), chip)
    for lamp in coordinator.layout.lamps.values():
        flags = [output.chip.model.has_eflag for output in lamp.outputs]
        # An incomplete lamp keeps its sensor, for when its chip is added again.
        if lamp.name and (any(flags) or not lamp.complete):
            yield LampFault(coordinator, devices.lamp(lamp), lamp)
    for meter in coordinator.bus.supplies.meters.values():
        if meter.supply.max_current:
            yield Limiting(coordinator, LIMITING, devices.supply(meter.supply), meter)
    for key, receiver in coordinator.bus.realtime.receivers.items():
        device = devices.group(coordinator.layout.groups[key])
        yield Receiving(coordinator, device, key, receiver)


class ChipSensor(ChipEntity, BinarySensorEntity):
    """A chip's LED faults or overheating. Unknown until the flags were judged."""

    entity_description: Tlc59xxxBinarySensorDescription

    @property
    @override
    def is_on(self) -> bool | None:
        return self.entity_description.is_on_fn(self.status)

    @property
    @override
    def extra_state_attributes(self) -> dict[str, Any] | None:
        return self.entity_description.attributes_fn(self)


class LampFault(Tlc59xxxEntity, BinarySensorEntity):
    """On if an LED of a named light has failed. Its attributes tell which."""

    def __init__(
        self, coordinator: Tlc59xxxCoordinator, device: Placement, lamp: LampLayout
    ) -> None:
        """Set the unique id and the device."""
        super().__init__(
            coordinator, LAMP_FAULT, device, f"{lamp.key}_{LAMP_FAULT.key}"
        )
        self._lamp = lamp

    @property
    @override
    def available(self) -> bool:
        statuses = (self.coordinator.data[o.chip.bank] for o in self._lamp.outputs)
        online = all(status.online for status in statuses)
        return super().available and self._lamp.complete and online

    @property
    @override
    def is_on(self) -> bool | None:
        verdicts = {self._verdict(output) for output in self._lamp.outputs} - {None}
        return any(verdicts) if verdicts else None

    @property
    @override
    def extra_state_attributes(self) -> dict[str, Any]:
        failed = [output for output in self._lamp.outputs if self._verdict(output)]
        leds = self._lamp.options.mixer.leds
        return {
            "failed_colors": [*dict.fromkeys(leds[output.led] for output in failed)],
            "failed_outputs": [chip.output_name(number) for chip, number, _ in failed],
        }

    def _verdict(self, output: ChipOutput) -> bool | None:
        """Tell whether an output's LED has failed, or None if it was not judged."""
        return self.coordinator.data[output.chip.bank].faults.get(output.number)


class Limiting(SupplyEntity, BinarySensorEntity):
    """On while a supply's lights are dimmed to keep within its limit."""

    @property
    @override
    def is_on(self) -> bool:
        return self.meter.limiting


class Receiving(Tlc59xxxEntity, BinarySensorEntity):
    """On while a group shows frames from the network."""

    _unrecorded_attributes = frozenset({ATTR_LAST_REFUSED_SENDER})

    def __init__(
        self,
        coordinator: Tlc59xxxCoordinator,
        device: Placement,
        key: str,
        receiver: Receiver,
    ) -> None:
        """Set the unique id and the device."""
        super().__init__(coordinator, RECEIVING, device, f"{key}_{RECEIVING.key}")
        self._receiver = receiver

    @property
    @override
    def is_on(self) -> bool:
        return self._receiver.receiving

    @property
    @override
    def extra_state_attributes(self) -> dict[str, str] | None:
        refused = self._receiver.last_refused
        return {ATTR_LAST_REFUSED_SENDER: refused} if refused else None

    @override
    async def async_added_to_hass(self) -> None:
        await super().async_added_to_hass()
        self.async_on_remove(self._receiver.add_listener(self.async_write_ha_state))
