"""TLC59xxx and PCA9685 LED drivers on the host's I²C or SPI bus.

This file sets up, unloads and removes a config entry, which is one bus. runtime.py puts
a running bus together, and docs/dev/architecture.md is a guide to the rest.
"""

from homeassistant.const import EVENT_HOMEASSISTANT_STOP, Platform
from homeassistant.core import Event, HomeAssistant, callback
from homeassistant.helpers import config_validation as cv, device_registry as dr
from homeassistant.helpers.typing import ConfigType

from .bus.build_wiring import build_wiring
from .bus.hardware import async_darken
from .bus.issues import async_report
from .calls.batch import async_get_batcher
from .card import async_setup_card
from .card.files import async_update_resource
from .config.deleted_chips import async_forget_chips, async_record_chips
from .config.layout import Layout
from .config.migration import async_migrate
from .config.names import async_given_names
from .const import DOMAIN
from .coordinator import Tlc59xxxConfigEntry, Tlc59xxxCoordinator
from .devices import async_register_bus, device_key
from .runtime import async_create_bus
from .schedule.store import schedule_store
from .services import async_setup_services
from .simulation import drop_simulation
from .storage.state_file import StateFile

CONFIG_SCHEMA = cv.config_entry_only_config_schema(DOMAIN)
PLATFORMS = [
    Platform.BINARY_SENSOR,
    Platform.BUTTON,
    Platform.LIGHT,
    Platform.NUMBER,
    Platform.SELECT,
    Platform.SENSOR,
    Platform.SWITCH,
]


async def async_setup(hass: HomeAssistant, config: ConfigType) -> bool:
    """Register the services and the cards."""
    async_setup_services(hass)
    async_setup_card(hass)
    return True


async def async_setup_entry(hass: HomeAssistant, entry: Tlc59xxxConfigEntry) -> bool:
    """Start a bus, and add its entities."""
    # Listen for changes before the layout is read, so that none is missed.
    _reload_on_change(entry)
    await async_record_chips(hass, entry)
    coordinator = Tlc59xxxCoordinator(hass, entry, await async_create_bus(hass, entry))
    _follow_names(hass, entry, coordinator.layout)
    await coordinator.async_config_entry_first_refresh()
    entry.runtime_data = coordinator

    async def async_stop(_: Event) -> None:
        await coordinator.async_shutdown()

    entry.async_on_unload(hass.bus.async_listen(EVENT_HOMEASSISTANT_STOP, async_stop))
    async_register_bus(hass, entry)
    await hass.config_entries.async_forward_entry_setups(entry, PLATFORMS)
    coordinator.bus.schedules.async_start()
    await async_update_resource(hass)
    return True


async def async_migrate_entry(hass: HomeAssistant, entry: Tlc59xxxConfigEntry) -> bool:
    """Bring an entry of an earlier release up to date."""
    async_migrate(hass, entry)
    return True


async def async_unload_entry(hass: HomeAssistant, entry: Tlc59xxxConfigEntry) -> bool:
    """Stop a bus. Its lights stay as they are."""
    if unloaded := await hass.config_entries.async_unload_platforms(entry, PLATFORMS):
        entry.runtime_data.bus.may_reload = True
        await entry.runtime_data.async_shutdown()
        async_report(hass, entry.entry_id, ())
    return unloaded


async def async_remove_entry(hass: HomeAssistant, entry: Tlc59xxxConfigEntry) -> None:
    """Darken a deleted bus's lamps, and delete its files and repair issues."""
    layout = Layout(entry)
    state_file = StateFile(hass, layout, build_wiring(layout))
    await async_darken(hass, entry, layout, await state_file.async_load())
    await state_file.store.async_remove()
    await schedule_store(hass, entry.entry_id).async_remove()
    await async_forget_chips(hass, entry)
    drop_simulation(hass, entry.entry_id)
    await async_update_resource(hass)
    if not hass.config_entries.async_has_entries(DOMAIN):
        async_get_batcher(hass).async_stop_listening()
    async_report(hass, entry.entry_id, ())


def _follow_names(
    hass: HomeAssistant, entry: Tlc59xxxConfigEntry, layout: Layout
) -> None:
    """Update the layout and the chips file whenever the user renames a device."""
    layout.given_names = async_given_names(hass, entry.entry_id)

    @callback
    def async_update(event: Event[dr.EventDeviceRegistryUpdatedData]) -> None:
        device = dr.async_get(hass).async_get(event.data["device_id"])
        if device is None or device.config_entry_id != entry.entry_id:
            return
        if device.name_by_user != layout.given_names.get(device_key(device) or ""):
            layout.given_names = async_given_names(hass, entry.entry_id)
            entry.async_create_task(hass, async_record_chips(hass, entry))

    entry.async_on_unload(
        hass.bus.async_listen(dr.EVENT_DEVICE_REGISTRY_UPDATED, async_update)
    )


def _reload_on_change(entry: Tlc59xxxConfigEntry) -> None:
    """Reload the entry when it changes. Several changes in a row reload it once."""
    scheduled = False

    async def async_reload(hass: HomeAssistant, entry: Tlc59xxxConfigEntry) -> None:
        nonlocal scheduled
        if not scheduled:
            scheduled = True
            hass.config_entries.async_schedule_reload(entry.entry_id)

    entry.async_on_unload(entry.add_update_listener(async_reload))
