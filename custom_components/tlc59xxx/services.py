"""The integration's actions."""

from collections.abc import Callable
from functools import partial

import probatio

from homeassistant.components.light import (
    ATTR_BRIGHTNESS,
    ATTR_BRIGHTNESS_PCT,
    ATTR_PROFILE,
    ATTR_TRANSITION,
    ATTR_WHITE,
    COLOR_GROUP,
    DOMAIN as LIGHT_DOMAIN,
    LIGHT_TURN_ON_SCHEMA,
    preprocess_turn_on_alternatives,
)
from homeassistant.const import ATTR_CONFIG_ENTRY_ID, ATTR_STATE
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
from homeassistant.helpers.target import (
    TargetSelection,
    async_extract_referenced_entity_ids,
)
from homeassistant.helpers.typing import VolDictType

from .calls.queue import async_all
from .const import DOMAIN, MAX_TRANSITION
from .coordinator import Tlc59xxxConfigEntry
from .devices import device_key
from .led_test import async_test_outputs
from .light import Tlc59xxxLight, requested_color
from .lighting.commands import (
    Command,
    Order,
    Sequence,
    StartDimming,
    StopDimming,
    StopFade,
    TurnOff,
    TurnOn,
)
from .lighting.effects import BLINK_CUSTOM, LONGEST_PERIOD, SHORTEST_PERIOD, Pattern
from .validation import invalid

ATTR_DIRECTION = "direction"
ATTR_DURATION = "duration"
ATTR_DUTY = "duty"
ATTR_INCLUDE_LIMITED = "include_limited"
ATTR_PERIOD = "period"
ATTR_STEP_DELAY = "step_delay"

# Checked here and not by the schemas, whose errors cannot be translated.
_RANGES = {
    ATTR_BRIGHTNESS: (1, 255),
    ATTR_BRIGHTNESS_PCT: (0.2, 100),
    ATTR_DURATION: (0.1, 600),
    ATTR_DUTY: (1, 99),
    ATTR_PERIOD: (round(SHORTEST_PERIOD, 2), round(LONGEST_PERIOD, 2)),
    ATTR_STEP_DELAY: (0, 600),
    ATTR_TRANSITION: (0, MAX_TRANSITION),
}


_COLOR_FIELDS: VolDictType = {
    marker: validator
    for marker, validator in LIGHT_TURN_ON_SCHEMA.items()
    if getattr(marker, "group_of_exclusion", None) == COLOR_GROUP
    and marker not in (ATTR_PROFILE, ATTR_WHITE)
}


def _blink(call: ServiceCall) -> Command:
    pattern = Pattern.nearest(call.data[ATTR_PERIOD], call.data[ATTR_DUTY] / 100)
    return TurnOn(effect=BLINK_CUSTOM, pattern=pattern)


def _sequence(call: ServiceCall) -> Command:
    data = dict(call.data)
    preprocess_turn_on_alternatives(call.hass, data)
    transition, brightness = data.get(ATTR_TRANSITION), data.get(ATTR_BRIGHTNESS)
    step: TurnOn | TurnOff = TurnOff(transition)
    if data[ATTR_STATE]:
        color = requested_color(data)
        if not (color and color.is_black):
            step = TurnOn(brightness and int(brightness), color, transition=transition)
    return Sequence(step, data[ATTR_DIRECTION], data[ATTR_STEP_DELAY])


def _start_dimming(call: ServiceCall) -> Command:
    direction = call.data.get(ATTR_DIRECTION)
    return StartDimming(direction and direction == "up", call.data[ATTR_DURATION])


type _Builder = Callable[[ServiceCall], Command]

_LIGHT_ACTIONS: dict[str, tuple[_Builder, VolDictType]] = {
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
            probatio.Exclusive(ATTR_BRIGHTNESS, ATTR_BRIGHTNESS): probatio.Coerce(
                float
            ),
            probatio.Exclusive(ATTR_BRIGHTNESS_PCT, ATTR_BRIGHTNESS): probatio.Coerce(
                float
            ),
            **_COLOR_FIELDS,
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
    "stop_fade": (lambda _: StopFade(), {}),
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
    build: _Builder,
    entities: list[Tlc59xxxLight],
    call: ServiceCall,
) -> None:
    for field, (lowest, highest) in _RANGES.items():
        if not lowest <= call.data.get(field, lowest) <= highest:
            raise invalid("out_of_range", field=field, lowest=lowest, highest=highest)
    command = build(call)
    if isinstance(command, Sequence):
        # An area holds a group's members too; only the group takes the call.
        entities = [e for e in entities if e.key in e.coordinator.wiring.groups]
        if not entities:
            raise invalid("not_a_group")
    await async_all([entity.async_submit(command, call.context) for entity in entities])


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
    entry: Tlc59xxxConfigEntry = service.async_get_config_entry(
        call.hass, DOMAIN, call.data.get(ATTR_CONFIG_ENTRY_ID)
    )
    if not entry.runtime_data.driver.can_reset:
        raise invalid("no_reset")
    await entry.runtime_data.async_reset()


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
