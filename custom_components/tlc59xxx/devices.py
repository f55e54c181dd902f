"""The devices: a hub for the bus, and under it one for each subentry."""

from collections.abc import Mapping
from typing import Any, NamedTuple

from homeassistant.config_entries import ConfigEntry
from homeassistant.core import HomeAssistant, callback
from homeassistant.helpers import device_registry as dr
from homeassistant.helpers.device_registry import DeviceInfo

from .config.parts import ChipLayout, GroupLayout, LampLayout, SupplyLayout, chip_title
from .const import CONF_SIMULATED, CONF_TRANSPORT, DOMAIN
from .realtime.settings import RealtimeSettings
from .realtime.summary import summarize
from .schedule.channels import ScheduleLayout
from .translated import text


class Placement(NamedTuple):
    """The device and the subentry that an entity belongs to."""

    info: DeviceInfo
    subentry_id: str | None


@callback
def async_register_bus(hass: HomeAssistant, entry: ConfigEntry) -> None:
    """Create the hub, which the other devices refer to."""
    dr.async_get(hass).async_get_or_create(
        config_entry_id=entry.entry_id,
        identifiers={(DOMAIN, entry.entry_id)},
        name=entry.title,
        model=model_of_bus(hass, entry.data),
    )


class Devices:
    """Hands out the device of each part of a bus."""

    def __init__(self, hass: HomeAssistant, entry: ConfigEntry) -> None:
        """Look up the hub."""
        self._hass, identifier = hass, (DOMAIN, entry.entry_id)
        self.bus = Placement(DeviceInfo(identifiers={identifier}), None)
        self._hub_id = dr.async_get_device_id_by_identifier(
            hass, identifier, config_entry_id=entry.entry_id
        )
        self._chips: dict[str, Placement] = {}

    def chip(self, chip: ChipLayout | None) -> Placement:
        """Return a chip's device. None, as for a chain's master, gives the hub."""
        if chip is None:
            return self.bus
        if chip.key not in self._chips:
            info = DeviceInfo(
                identifiers={(DOMAIN, chip.key)},
                name=chip.name,
                manufacturer=chip.model.manufacturer,
                model=chip.model.name,
                via_device_id=self._hub_id,
            )
            self._chips[chip.key] = Placement(info, chip.subentry_id)
        return self._chips[chip.key]

    def lamp(self, lamp: LampLayout) -> Placement:
        """Return a named light's device, whose model lists its outputs."""
        numbers: dict[str, list[str]] = {}
        for chip, number, _ in lamp.outputs:
            title = chip_title(chip.model_key, chip.address)
            numbers.setdefault(title, []).append(f"OUT{number}")
        outputs = "; ".join(
            f"{chip} {', '.join(names)}" for chip, names in numbers.items()
        )
        return self._named(
            lamp.key, lamp.name, text(self._hass, "model_light"), outputs or None
        )

    def group(self, group: GroupLayout) -> Placement:
        """Return a group's device, whose model tells what a realtime sender needs."""
        realtime = RealtimeSettings.read(group)
        if realtime is None:
            return self._named(group.key, group.name, text(self._hass, "model_group"))
        address = realtime.address_to_enter
        model = text(self._hass, "model_realtime_group", address=address)
        return self._named(
            group.key, group.name, model, summarize(self._hass, realtime)
        )

    def supply(self, supply: SupplyLayout) -> Placement:
        """Return a supply's device."""
        return self._named(supply.key, supply.name, text(self._hass, "model_supply"))

    def schedule(self, schedule: ScheduleLayout) -> Placement:
        """Return a schedule's device."""
        return self._named(
            schedule.key, schedule.name, text(self._hass, "model_schedule")
        )

    def _named(
        self, key: str, name: str | None, model: str, model_id: str | None = None
    ) -> Placement:
        info = DeviceInfo(
            identifiers={(DOMAIN, key)},
            name=name,
            model=model,
            model_id=model_id,
            via_device_id=self._hub_id,
        )
        return Placement(info, key)


def model_of_bus(hass: HomeAssistant, data: Mapping[str, Any]) -> str:
    """Return the kind of bus that an entry's data describes, in the home's language."""
    simulated = "simulated_" if data[CONF_SIMULATED] else ""
    return text(hass, f"model_{simulated}{data[CONF_TRANSPORT]}")


def device_key(device: dr.AnyDeviceEntry) -> str | None:
    """Return the key of a device's bus, chip or other subentry; None if not ours."""
    return next((key for domain, key in device.identifiers if domain == DOMAIN), None)
