"""The switches and meters of a bus's supplies."""

from collections.abc import Callable, Collection, Iterable, Mapping

from homeassistant.config_entries import ConfigEntry
from homeassistant.core import Context, HomeAssistant, callback

from .connection import Connection
from .layout import Layout
from .meter import Meter
from .supply_switch import SupplySwitch
from .switch_entity import async_get_switch


class Supplies:
    """Holds a meter for each supply, and a switch for each that has one."""

    def __init__(
        self,
        hass: HomeAssistant,
        entry: ConfigEntry,
        layout: Layout,
        connection: Connection,
        energy: Mapping[str, float],
        *,
        turn_off: Callable[[Collection[str], Context | None], None],
        poll_soon: Callable[[], None],
        save: Callable[[], None],
    ) -> None:
        """Take the energy that was saved, and what the parts need of the bus."""
        lights, sender = connection.lights, connection.sender
        self.meters = {
            key: Meter(
                hass, supply, lights, sender.readings, energy.get(key, 0.0), save
            )
            for key, supply in layout.supplies.items()
        }
        self.switches = [
            SupplySwitch(
                hass,
                entry,
                supply,
                async_get_switch(hass, supply.switch),
                lights,
                connection.health,
                turn_off=turn_off,
                poll_soon=poll_soon,
                set_powered=self.meters[key].async_set_powered,
            )
            for key, supply in layout.supplies.items()
            if supply.switch
        ]
        sender.on_limiting = self._update_meters

    def switches_of(self, banks: Iterable[str]) -> list[SupplySwitch]:
        """Return the switches of the supplies that feed these banks."""
        return [
            switch for switch in self.switches if not switch.banks.isdisjoint(banks)
        ]

    @callback
    def async_stop(self) -> None:
        """Leave every switch as it is."""
        for switch in self.switches:
            switch.async_stop()
        for meter in self.meters.values():
            meter.async_stop()

    def _update_meters(self) -> None:
        for meter in self.meters.values():
            meter.async_update()
