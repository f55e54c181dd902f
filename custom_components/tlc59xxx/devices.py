"""The devices: a hub for the bus, and under it one for each subentry."""

from typing import NamedTuple

from homeassistant.config_entries import ConfigEntry
from homeassistant.core import HomeAssistant, callback
from homeassistant.helpers import device_registry as dr
from homeassistant.helpers.device_registry import DeviceInfo

from .bus.layout import ChipLayout, GroupLayout, LampLayout
from .const import CONF_SIMULATED, CONF_TRANSPORT, DOMAIN, Transport


class Home(NamedTuple):
    """Where an entity belongs."""

    device: DeviceInfo
    subentry_id: str | None


@callback
def async_register_bus(hass: HomeAssistant, entry: ConfigEntry) -> None:
    """Create the hub, which the other devices refer to."""
    model = "I²C bus" if entry.data[CONF_TRANSPORT] == Transport.I2C else "SPI chain"
    dr.async_get(hass).async_get_or_create(
        config_entry_id=entry.entry_id,
        identifiers={(DOMAIN, entry.entry_id)},
        name=entry.title,
        model=f"Simulated {model}" if entry.data[CONF_SIMULATED] else model,
    )


class Homes:
    """Hands out the home of each part of a bus."""

    def __init__(self, hass: HomeAssistant, entry: ConfigEntry) -> None:
        """Look up the hub."""
        identifier = (DOMAIN, entry.entry_id)
        self.bus = Home(DeviceInfo(identifiers={identifier}), None)
        self._hub_id = dr.async_get_device_id_by_identifier(
            hass, identifier, config_entry_id=entry.entry_id
        )
        self._chips: dict[str, Home] = {}

    def chip(self, chip: ChipLayout | None) -> Home:
        """Return a chip's home, or without one the bus's."""
        if chip is None:
            return self.bus
        if chip.key not in self._chips:
            device = DeviceInfo(
                identifiers={(DOMAIN, chip.key)},
                name=chip.name,
                manufacturer="Texas Instruments",
                model=chip.model.name,
                via_device_id=self._hub_id,
            )
            self._chips[chip.key] = Home(device, chip.subentry_id)
        return self._chips[chip.key]

    def named(self, named: LampLayout | GroupLayout) -> Home:
        """Return the home of a named light or a group."""
        device = DeviceInfo(
            identifiers={(DOMAIN, named.key)},
            name=named.name,
            model="Light group" if isinstance(named, GroupLayout) else "Light",
            via_device_id=self._hub_id,
        )
        return Home(device, named.key)


def device_key(device: dr.AnyDeviceEntry) -> str | None:
    """Return the key of the bus, chip, light or group that a device stands for."""
    return next((key for domain, key in device.identifiers if domain == DOMAIN), None)
