"""The integration's services, which Home Assistant's frontend calls actions.

This file registers them all, and has those for a bus or its chips. `lights` has the
services on lights, and `schedules` those on a schedule's switch.
"""

import asyncio
from collections.abc import Awaitable, Iterable
from functools import partial

import probatio

from homeassistant.components.light import DOMAIN as LIGHT_DOMAIN
from homeassistant.config_entries import (
    SIGNAL_CONFIG_ENTRY_CHANGED,
    ConfigEntry,
    ConfigEntryState,
)
from homeassistant.const import ATTR_CONFIG_ENTRY_ID, ATTR_ENTITY_ID, ENTITY_MATCH_ALL
from homeassistant.core import (
    HomeAssistant,
    ServiceCall,
    ServiceResponse,
    SupportsResponse,
    callback,
)
from homeassistant.helpers import (
    config_validation as cv,
    device_registry as dr,
    entity_registry as er,
    service,
)
from homeassistant.helpers.dispatcher import async_dispatcher_connect
from homeassistant.helpers.target import (
    TargetSelection,
    async_extract_referenced_entity_ids,
)

from ..const import CONF_TRANSPORT, DOMAIN, Transport
from ..coordinator import Tlc59xxxConfigEntry
from ..devices import device_key
from ..hardware_check.run import async_check_hardware, async_notify
from ..led_test import async_test_outputs
from ..light import Tlc59xxxLight
from ..validation import invalid, naming_fields
from .lights import LIGHT_SERVICES, LightService
from .schedules import async_setup_schedule_services

ATTR_INCLUDE_LIMITED = "include_limited"

_BUS_SCHEMA = probatio.Schema({probatio.Optional(ATTR_CONFIG_ENTRY_ID): cv.string})
_SET_UP_FAILED = (ConfigEntryState.SETUP_RETRY, ConfigEntryState.SETUP_ERROR)

# Building schemas is slow, so do it at import, which runs outside the event loop.
_SCHEMAS = {
    name: cv.make_entity_service_schema(definition.schema)
    for name, definition in LIGHT_SERVICES.items()
}


@callback
def async_setup_services(hass: HomeAssistant) -> None:
    """Register the services."""
    async_setup_schedule_services(hass)
    for name, definition in LIGHT_SERVICES.items():
        service.async_register_batched_platform_entity_service(
            hass,
            DOMAIN,
            name,
            entity_domain=LIGHT_DOMAIN,
            func=partial(_async_command_lights, definition),
            schema=_SCHEMAS[name],
        )
    hass.services.async_register(
        DOMAIN,
        "test_outputs",
        _async_test_outputs,
        cv.make_entity_service_schema(
            {probatio.Optional(ATTR_INCLUDE_LIMITED, default=False): cv.boolean}
        ),
        SupportsResponse.OPTIONAL,
    )
    service.async_register_admin_service(
        hass,
        DOMAIN,
        "check_hardware",
        _async_check_hardware,
        _BUS_SCHEMA,
        SupportsResponse.OPTIONAL,
    )
    _async_setup_reset(hass)


@callback
def _async_setup_reset(hass: HomeAssistant) -> None:
    """Register `reset_bus`, and keep its form's list of buses up to date.

    The form lists the I²C buses itself. Home Assistant's selector for config entries
    cannot filter, and would also offer chains, which have no reset.
    """
    listed: list[dict[str, str]] | None = None

    @callback
    def register(*_: object) -> None:
        nonlocal listed
        options = [{"value": e.entry_id, "label": e.title} for e in _i2c_buses(hass)]
        if options == listed:
            return
        listed = options
        # Registering again makes open browsers fetch the new form.
        service.async_register_admin_service(
            hass,
            DOMAIN,
            "reset_bus",
            _async_reset_bus,
            _BUS_SCHEMA,
        )
        field = {"selector": {"select": {"options": options, "mode": "dropdown"}}}
        service.async_set_service_schema(
            hass, DOMAIN, "reset_bus", {"fields": {ATTR_CONFIG_ENTRY_ID: field}}
        )

    register()
    async_dispatcher_connect(hass, SIGNAL_CONFIG_ENTRY_CHANGED, register)


def _i2c_buses(hass: HomeAssistant) -> list[ConfigEntry]:
    entries = hass.config_entries.async_entries(
        DOMAIN, include_ignore=False, include_disabled=False
    )
    return [e for e in entries if e.data.get(CONF_TRANSPORT) == Transport.I2C]


async def _async_command_lights(
    definition: LightService, lights: list[Tlc59xxxLight], call: ServiceCall
) -> None:
    with naming_fields(call):
        command, targets = definition.command(call), definition.targets(lights, call)
    await async_all([light.async_submit(command, call.context) for light in targets])


@service.verify_domain_control(DOMAIN)
async def _async_test_outputs(call: ServiceCall) -> ServiceResponse:
    keys = _targeted_keys(call)
    entries: list[Tlc59xxxConfigEntry] = call.hass.config_entries.async_loaded_entries(
        DOMAIN
    )
    chips = {
        chip.key: (entry.runtime_data, chip)
        for entry in entries
        for key in keys
        for chip in entry.runtime_data.layout.chips_of(key)
        if chip.model.has_eflag
    }
    if not chips:
        raise invalid("nothing_to_test")
    reports = await async_all(
        async_test_outputs(coordinator, chip, call.data[ATTR_INCLUDE_LIMITED])
        for coordinator, chip in sorted(
            chips.values(), key=lambda pair: pair[1].address
        )
    )
    return {"chips": [*reports]}


async def _async_reset_bus(call: ServiceCall) -> None:
    hass, entry_id = call.hass, call.data.get(ATTR_CONFIG_ENTRY_ID)
    if entry_id is None and len(buses := _i2c_buses(hass)) == 1:
        entry_id = buses[0].entry_id
    entry: Tlc59xxxConfigEntry = service.async_get_config_entry(hass, DOMAIN, entry_id)
    if not entry.runtime_data.driver.can_reset:
        raise invalid("no_reset")
    await entry.runtime_data.async_reset()


async def _async_check_hardware(call: ServiceCall) -> ServiceResponse:
    """Check a bus. A caller that takes no response gets a notification."""
    hass, entry_id = call.hass, call.data.get(ATTR_CONFIG_ENTRY_ID)
    entries = hass.config_entries.async_entries(
        DOMAIN, include_ignore=False, include_disabled=False
    )
    named = [entry for entry in entries if entry_id in (None, entry.entry_id)]
    if len(named) == 1 and named[0].state in _SET_UP_FAILED:
        entry, bus = named[0], None
    else:
        entry = service.async_get_config_entry(hass, DOMAIN, entry_id)
        bus = entry.runtime_data.bus
    report = await async_check_hardware(hass, entry, bus)
    if not call.return_response:
        await async_notify(hass, entry, report)
        return None
    return {
        "passed": report.passed,
        "report": report.markdown,
        "chips": [*report.chips()],
    }


def _targeted_keys(call: ServiceCall) -> set[str | None]:
    """Return the keys of the devices that a call targets, directly or by an entity."""
    hass = call.hass
    if call.data.get(ATTR_ENTITY_ID) == ENTITY_MATCH_ALL:
        return {entry.entry_id for entry in hass.config_entries.async_entries(DOMAIN)}
    selected = async_extract_referenced_entity_ids(hass, TargetSelection(call.data))
    entities = map(
        er.async_get(hass).async_get,
        selected.referenced | selected.indirectly_referenced,
    )
    device_ids = selected.referenced_devices | {
        entity.device_id for entity in entities if entity and entity.device_id
    }
    devices = map(dr.async_get(hass).async_get, device_ids)
    return {device_key(device) for device in devices if device}


async def async_all[T](jobs: Iterable[Awaitable[T]]) -> list[T]:
    """Run jobs together, and raise the first failure only once all have ended."""
    results = []
    for result in await asyncio.gather(*jobs, return_exceptions=True):
        if isinstance(result, BaseException):
            raise result
        results.append(result)
    return results
