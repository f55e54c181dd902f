"""What the entities of all platforms have in common."""

from typing import override

from homeassistant.core import callback
from homeassistant.helpers.entity import EntityDescription
from homeassistant.helpers.update_coordinator import CoordinatorEntity

from .bus.health import Status
from .bus.layout import ChipLayout
from .coordinator import Tlc59xxxCoordinator
from .devices import Home
from .lighting.light import Light
from .lighting.master import Master


class Tlc59xxxEntity(CoordinatorEntity[Tlc59xxxCoordinator]):
    """An entity of a bus."""

    _attr_has_entity_name = True

    def __init__(
        self,
        coordinator: Tlc59xxxCoordinator,
        description: EntityDescription,
        home: Home,
        unique_id: str,
    ) -> None:
        """Place the entity."""
        super().__init__(coordinator)
        self.entity_description = description
        self._attr_unique_id = unique_id
        self._attr_device_info, self.subentry_id = home


class ChipEntity(Tlc59xxxEntity):
    """An entity that tells of a chip, or acts on one."""

    def __init__(
        self,
        coordinator: Tlc59xxxCoordinator,
        description: EntityDescription,
        home: Home,
        chip: ChipLayout,
    ) -> None:
        """Place the entity."""
        super().__init__(
            coordinator, description, home, f"{chip.key}_{description.key}"
        )
        self.chip = chip

    @property
    def status(self) -> Status:
        """Return the chip's latest news."""
        return self.coordinator.data[self.chip.bank]

    @property
    @override
    def available(self) -> bool:
        return super().available and self.status.online


class LightBackedEntity[L: Light](Tlc59xxxEntity):
    """An entity that shows one of the lighting model's lights."""

    _reported: object = None

    def __init__(
        self,
        coordinator: Tlc59xxxCoordinator,
        description: EntityDescription,
        home: Home,
        unique_id: str,
        light: L,
    ) -> None:
        """Place the entity."""
        super().__init__(coordinator, description, home, unique_id)
        self.light = light

    @override
    async def async_added_to_hass(self) -> None:
        await super().async_added_to_hass()
        self.async_on_remove(
            self.coordinator.async_watch(self.light, self._handle_coordinator_update)
        )

    @callback
    @override
    def _handle_coordinator_update(self) -> None:
        # A master hears of every change to its members, and reports few of them.
        if isinstance(light := self.light, Master):
            report = (self.available, light.is_on, light.brightness, light.state.effect)
            if report == self._reported:
                return
            self._reported = report
        self.async_write_ha_state()

    @property
    @override
    def available(self) -> bool:
        return super().available and self.light.available
