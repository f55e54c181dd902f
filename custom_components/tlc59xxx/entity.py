"""What the entities of all platforms have in common."""

from math import inf
from operator import attrgetter
from typing import override

from propcache.api import cached_property

from homeassistant.core import Context, callback
from homeassistant.helpers.entity import EntityDescription
from homeassistant.helpers.update_coordinator import CoordinatorEntity

from .bus.health import Status
from .config.parts import ChipLayout
from .coordinator import Tlc59xxxCoordinator
from .devices import Devices, Placement
from .lighting.report import Report
from .schedule.schedule import Schedule
from .supply.meter import Meter

# The fields of a report that an entity shows. Those in `_CACHED` are copied to
# attributes that Home Assistant caches. Those in `_UNCACHED` can change with time
# alone, so they are read from the report each time.
_CACHED = attrgetter("available", "color", "effect")
_UNCACHED = attrgetter("on", "brightness", "long_fade", "members")


class Tlc59xxxEntity(CoordinatorEntity[Tlc59xxxCoordinator]):
    """An entity of a bus."""

    _attr_has_entity_name = True

    def __init__(
        self,
        coordinator: Tlc59xxxCoordinator,
        description: EntityDescription,
        device: Placement,
        unique_id: str,
    ) -> None:
        """Set the unique id and the device."""
        super().__init__(coordinator)
        self.entity_description = description
        self._attr_unique_id = unique_id
        self._attr_device_info, self.subentry_id = device


class ChipEntity(Tlc59xxxEntity):
    """An entity that shows something of a chip, or acts on one."""

    def __init__(
        self,
        coordinator: Tlc59xxxCoordinator,
        description: EntityDescription,
        device: Placement,
        chip: ChipLayout,
    ) -> None:
        """Set the unique id and the device."""
        super().__init__(
            coordinator, description, device, f"{chip.key}_{description.key}"
        )
        self.chip = chip

    @property
    def status(self) -> Status:
        """Return the chip's status from the last poll."""
        return self.coordinator.data[self.chip.bank]

    @property
    @override
    def available(self) -> bool:
        return super().available and self.status.online


class SupplyEntity(Tlc59xxxEntity):
    """An entity that shows a value of a supply's meter."""

    def __init__(
        self,
        coordinator: Tlc59xxxCoordinator,
        description: EntityDescription,
        device: Placement,
        meter: Meter,
    ) -> None:
        """Set the unique id and the device."""
        unique_id = f"{meter.supply.key}_{description.key}"
        super().__init__(coordinator, description, device, unique_id)
        self.meter = meter
        self._written: object = None

    @override
    async def async_added_to_hass(self) -> None:
        await super().async_added_to_hass()
        self._written = (self.available, self.state)
        self.async_on_remove(
            self.meter.async_add_listener(self._handle_coordinator_update)
        )

    @callback
    @override
    def _handle_coordinator_update(self) -> None:
        if (shown := (self.available, self.state)) != self._written:
            self._written = shown
            self.async_write_ha_state()


class ScheduleEntity(Tlc59xxxEntity):
    """An entity of a schedule. It can be set even while the bus does not answer."""

    def __init__(
        self,
        coordinator: Tlc59xxxCoordinator,
        description: EntityDescription,
        devices: Devices,
        schedule: Schedule,
    ) -> None:
        """Set the unique id and the device."""
        device = devices.schedule(schedule.layout)
        unique_id = f"{schedule.key}_{description.key}"
        super().__init__(coordinator, description, device, unique_id)
        self.schedule = schedule

    @property
    @override
    def available(self) -> bool:
        return True

    @override
    async def async_added_to_hass(self) -> None:
        await super().async_added_to_hass()
        self.async_on_remove(
            self.schedule.async_add_listener(self.async_write_ha_state)
        )

    @callback
    @override
    def _handle_coordinator_update(self) -> None:
        """Do nothing, since no poll changes a schedule."""


class LightBackedEntity(Tlc59xxxEntity):
    """An entity that shows the report of a lamp or a group."""

    def __init__(
        self,
        coordinator: Tlc59xxxCoordinator,
        description: EntityDescription,
        device: Placement,
        unique_id: str,
        key: str,
    ) -> None:
        """Set the unique id and the device, and take the light's first report."""
        super().__init__(coordinator, description, device, unique_id)
        self.key = key
        self._reports = coordinator.bus.lights.reports
        self._report = self._reports.report(key)

    @property
    def report(self) -> Report:
        """Return the last report, or during a long fade a fresh one.

        A report whose `expires` is `inf` depends on no long fade, and so stays true.
        """
        if self._report.expires == inf:
            return self._report
        return self._reports.report(self.key)

    @cached_property
    @override
    def available(self) -> bool:
        return self._attr_available

    @override
    async def async_added_to_hass(self) -> None:
        await super().async_added_to_hass()
        self._report = self._reports.report(self.key)
        self._update_attributes()
        self._reports.async_watch(self.key, self._handle_report)

    @override
    async def async_will_remove_from_hass(self) -> None:
        await super().async_will_remove_from_hass()
        self._reports.async_unwatch(self.key, self._handle_report)

    @callback
    def _handle_report(self, report: Report, context: Context | None) -> None:
        before, self._report = self._report, report
        if _CACHED(report) != _CACHED(before):
            self._update_attributes()
        elif _UNCACHED(report) == _UNCACHED(before):
            return
        # A change that no call caused gets a new context. Otherwise the logbook would
        # credit it to the last caller.
        self.async_set_context(context or Context())
        self.async_write_ha_state()

    def _update_attributes(self) -> None:
        """Copy the report to the attributes that Home Assistant caches."""
        self._attr_available = self._report.available

    @callback
    @override
    def _handle_coordinator_update(self) -> None:
        """Do nothing, since a report already says whether the light is available."""
