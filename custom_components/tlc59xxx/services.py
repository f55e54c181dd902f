"""The integration's actions."""

import asyncio
from collections import defaultdict
from collections.abc import Awaitable, Callable, Iterable
from functools import partial

import probatio

from homeassistant.components.light import (
    ATTR_BRIGHTNESS,
    ATTR_TRANSITION,
    DOMAIN as LIGHT_DOMAIN,
)
from homeassistant.const import ATTR_CONFIG_ENTRY_ID, ATTR_STATE
from homeassistant.core import (
    HomeAssistant,
    ServiceCall,
    ServiceResponse,
    SupportsResponse,
    callback,
)
from homeassistant.exceptions import ServiceValidationError
from homeassistant.helpers import (
    config_validation as cv,
    device_registry as dr,
    entity_registry as er,
    service,
)
from homeassistant.helpers.target import (
    TargetSelection,
    async_extract_referenced_entity_ids,
)
from homeassistant.helpers.typing import VolDictType

from .bus.led_test import async_test_outputs
from .const import DOMAIN, MAX_TRANSITION
from .coordinator import Tlc59xxxConfigEntry, Tlc59xxxCoordinator
from .devices import device_key
from .driver.i2c import I2cDriver
from .light import Tlc59xxxLight
from .lighting.commands import (
    Command,
    Order,
    Sequence,
    StartDimming,
    StopDimming,
    TurnOn,
)
from .lighting.effects import BLINK_CUSTOM, LONGEST_PERIOD, SHORTEST_PERIOD, Pattern
from .lighting.group import Group
from .lighting.light import Light

ATTR_DIRECTION = "direction"
ATTR_DURATION = "duration"
ATTR_DUTY = "duty"
ATTR_INCLUDE_LIMITED = "include_limited"
ATTR_PERIOD = "period"
ATTR_STEP_DELAY = "step_delay"

# Checked here and not by the schemas, whose errors cannot be translated.
_RANGES = {
    ATTR_BRIGHTNESS: (1, 255),
    ATTR_DURATION: (0.1, 600),
    ATTR_DUTY: (1, 99),
    ATTR_PERIOD: (round(SHORTEST_PERIOD, 2), round(LONGEST_PERIOD, 2)),
    ATTR_STEP_DELAY: (0, 600),
    ATTR_TRANSITION: (0, MAX_TRANSITION),
}


def _blink(call: ServiceCall) -> Command:
    pattern = Pattern.nearest(call.data[ATTR_PERIOD], call.data[ATTR_DUTY] / 100)
    return TurnOn(effect=BLINK_CUSTOM, pattern=pattern)


def _sequence(call: ServiceCall) -> Command:
    return Sequence(
        on=call.data[ATTR_STATE],
        order=call.data[ATTR_DIRECTION],
        step_delay=call.data[ATTR_STEP_DELAY],
        transition=call.data.get(ATTR_TRANSITION),
        brightness=call.data.get(ATTR_BRIGHTNESS),
    )


def _start_dimming(call: ServiceCall) -> Command:
    direction = call.data.get(ATTR_DIRECTION)
    return StartDimming(direction and direction == "up", call.data[ATTR_DURATION])


_LIGHT_ACTIONS: dict[str, tuple[Callable[[ServiceCall], Command], VolDictType]] = {
    "blink": (
        _blink,
        {
            probatio.Optional(ATTR_PERIOD, default=1): probatio.Coerce(float),
            probatio.Optional(ATTR_DUTY, default=50): probatio.Coerce(float),
        },
    ),
    "sequence": (
        _sequence,
        {
            # YAML reads a bare on or off as a boolean.
            probatio.Optional(ATTR_STATE, default=True): cv.boolean,
            probatio.Optional(ATTR_DIRECTION, default=Order.FORWARD): probatio.Coerce(
                Order
            ),
            probatio.Optional(ATTR_STEP_DELAY, default=0.2): probatio.Coerce(float),
            probatio.Optional(ATTR_TRANSITION): probatio.Coerce(float),
            probatio.Optional(ATTR_BRIGHTNESS): probatio.Coerce(int),
        },
    ),
    "start_dimming": (
        _start_dimming,
        {
            probatio.Optional(ATTR_DIRECTION): probatio.In(("up", "down")),
            probatio.Optional(ATTR_DURATION, default=5): probatio.Coerce(float),
        },
    ),
    "stop_dimming": (lambda _: StopDimming(), {}),
}


@callback
def async_setup_services(hass: HomeAssistant) -> None:
    """Register the actions."""
    for name, (build, schema) in _LIGHT_ACTIONS.items():
        service.async_register_batched_platform_entity_service(
            hass,
            DOMAIN,
            name,
            entity_domain=LIGHT_DOMAIN,
            func=partial(_async_command_lights, build),
            schema=schema,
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
        "reset_bus",
        _async_reset_bus,
        probatio.Schema({probatio.Optional(ATTR_CONFIG_ENTRY_ID): cv.string}),
    )


async def _async_command_lights(
    build: Callable[[ServiceCall], Command],
    entities: list[Tlc59xxxLight],
    call: ServiceCall,
) -> None:
    for field, (lowest, highest) in _RANGES.items():
        if not lowest <= call.data.get(field, lowest) <= highest:
            raise _invalid("out_of_range", field=field, lowest=lowest, highest=highest)
    command = build(call)
    if isinstance(command, Sequence):
        # An area holds a group's members too; only the group takes the call.
        entities = [entity for entity in entities if isinstance(entity.light, Group)]
        if not entities:
            raise _invalid("not_a_group")

    by_bus: defaultdict[Tlc59xxxCoordinator, list[Light]] = defaultdict(list)
    for entity in entities:
        entity.async_set_context(call.context)
        by_bus[entity.coordinator].append(entity.light)
    await _async_all(
        bus.async_command(lights, command) for bus, lights in by_bus.items()
    )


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
        raise _invalid("nothing_to_test")
    reports = await _async_all(
        async_test_outputs(coordinator, chip, call.data[ATTR_INCLUDE_LIMITED])
        for coordinator, chip in sorted(
            chips.values(), key=lambda pair: pair[1].address
        )
    )
    return {"chips": [*reports]}


async def _async_reset_bus(call: ServiceCall) -> None:
    entry: Tlc59xxxConfigEntry = service.async_get_config_entry(
        call.hass, DOMAIN, call.data.get(ATTR_CONFIG_ENTRY_ID)
    )
    if not isinstance(driver := entry.runtime_data.driver, I2cDriver):
        raise _invalid("no_reset")
    await entry.runtime_data.async_reset(driver)


def _targeted_keys(call: ServiceCall) -> set[str | None]:
    """Return the keys of the devices that a call names, itself or by an entity."""
    hass = call.hass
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


async def _async_all[T](jobs: Iterable[Awaitable[T]]) -> list[T]:
    """Let every job finish before the first failure is raised."""
    results = []
    for result in await asyncio.gather(*jobs, return_exceptions=True):
        if isinstance(result, BaseException):
            raise result
        results.append(result)
    return results


def _invalid(key: str, **placeholders: object) -> ServiceValidationError:
    return ServiceValidationError(
        translation_domain=DOMAIN,
        translation_key=key,
        translation_placeholders={
            name: str(value) for name, value in placeholders.items()
        },
    )
