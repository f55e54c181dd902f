"""The switches and meters of a bus's supplies."""

from collections.abc import Callable, Collection, Mapping

from homeassistant.config_entries import ConfigEntry
from homeassistant.core import Context, HomeAssistant, callback

from ..bus.build_wiring import build_supplies
from ..bus.connection import Connection
from ..config.layout import Layout
from .meter import Meter, unsaved_energy
from .shared_switch import async_get_switch
from .switch import SupplySwitch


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
        irefs = {bank: health.iref for bank, health in connection.health.items()}
        supplies = build_supplies(layout, irefs)
        # Until a chip answers, it counts at what it last showed.
        sender.readings.take(supplies, sender.frames, (), hass.loop.time())
        self.meters: dict[str, Meter] = {}
        for loads in supplies:
            supply, kwh = layout.supplies[loads.key], 0.0
            if supply.key in energy:
                kwh = energy[supply.key] + unsaved_energy(
                    loads, supply.voltage, lights.saved, hass.loop.time()
                )
            self.meters[supply.key] = Meter(
                hass, supply, lights, sender.readings, kwh, save
            )
        self.switches = [
            SupplySwitch(
                hass,
                entry,
                async_get_switch(hass, supply.switch),
                connection,
                self.meters[key],
                turn_off=turn_off,
                poll_soon=poll_soon,
            )
            for key, supply in layout.supplies.items()
            if supply.switch
        ]
        sender.on_limiting = self._update_meters

    def switches_of(self, banks: Collection[str]) -> list[SupplySwitch]:
        """Return the switches of the supplies that feed these banks."""
        return [switch for switch in self.switches if switch.banks.intersection(banks)]

    @callback
    def async_note_poll(self) -> None:
        """Update the switches and meters after a poll, even one that failed."""
        for switch in self.switches:
            switch.async_note_poll()
        self._update_meters()

    @callback
    def async_stop(self) -> None:
        """Stop the meters, and leave every switch as it is."""
        for switch in self.switches:
            switch.async_stop()
        for meter in self.meters.values():
            meter.async_stop()

    def _update_meters(self) -> None:
        for meter in self.meters.values():
            meter.async_update()
