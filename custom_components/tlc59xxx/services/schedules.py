"""The services on a schedule's switch."""

from collections.abc import Awaitable, Callable
from functools import partial
from typing import NamedTuple

import probatio

from homeassistant.const import ATTR_TIME, Platform
from homeassistant.core import (
    HomeAssistant,
    ServiceCall,
    ServiceResponse,
    SupportsResponse,
    callback,
)
from homeassistant.helpers import config_validation as cv, service
from homeassistant.helpers.entity import Entity
from homeassistant.helpers.typing import VolSchemaType

from ..const import DOMAIN
from ..entity import ScheduleEntity
from ..schedule.preview import LONGEST_PREVIEW, PLAY_SECONDS
from ..schedule.schedule import Schedule
from ..schedule.tables.cells import parse_time
from ..validation import at_most_one, invalid, naming_fields, within

ATTR_DAYS = "days"
ATTR_DURATION = "duration"
ATTR_PROGRAM = "program"
ATTR_START_PCT = "start_pct"
ATTR_TABLE = "table"

_LONGEST_ACCLIMATION = 365


async def _async_set_program(schedule: Schedule, call: ServiceCall) -> None:
    points = schedule.parse_table(call.data[ATTR_TABLE])
    await schedule.async_save_program(call.data[ATTR_PROGRAM], points)


async def _async_get_program(schedule: Schedule, call: ServiceCall) -> ServiceResponse:
    name, points = schedule.program(call.data.get(ATTR_PROGRAM))
    return {ATTR_PROGRAM: name, ATTR_TABLE: schedule.format_table(points)}


async def _async_delete_program(schedule: Schedule, call: ServiceCall) -> None:
    program = schedule.program(call.data.get(ATTR_PROGRAM))
    await schedule.async_delete_program(program.name)


async def _async_preview_program(schedule: Schedule, call: ServiceCall) -> None:
    data = call.data
    at_most_one(data, (ATTR_DURATION, ATTR_TIME))
    points = schedule.program(data.get(ATTR_PROGRAM)).points
    if ATTR_TIME in data:
        if (time := parse_time(data[ATTR_TIME])) is None:
            raise invalid("not_a_time", text=data[ATTR_TIME])
        await schedule.async_hold(points, time, context=call.context)
        return
    seconds = PLAY_SECONDS
    if ATTR_DURATION in data:
        seconds = within(data, ATTR_DURATION, 1, LONGEST_PREVIEW)
    await schedule.async_play(points, seconds, context=call.context)


async def _async_acclimate(schedule: Schedule, call: ServiceCall) -> None:
    await schedule.async_acclimate(
        within(call.data, ATTR_START_PCT, 0, 100),
        round(within(call.data, ATTR_DAYS, 0, _LONGEST_ACCLIMATION)),
    )


class _Service(NamedTuple):
    run: Callable[[Schedule, ServiceCall], Awaitable[ServiceResponse]]
    schema: VolSchemaType
    admin_only: bool = False
    response: SupportsResponse = SupportsResponse.NONE


_schema = cv.make_entity_service_schema
_ANY_PROGRAM = probatio.Optional(ATTR_PROGRAM)
_NUMBER = probatio.Coerce(float)
# Building schemas is slow, so do it at import, which runs outside the event loop.
_SERVICES = {
    "set_program": _Service(
        _async_set_program,
        _schema(
            {
                probatio.Required(ATTR_PROGRAM): cv.string,
                probatio.Required(ATTR_TABLE): cv.string,
            }
        ),
        admin_only=True,
    ),
    "get_program": _Service(
        _async_get_program,
        _schema({_ANY_PROGRAM: cv.string}),
        response=SupportsResponse.ONLY,
    ),
    "delete_program": _Service(
        _async_delete_program,
        _schema({_ANY_PROGRAM: cv.string}),
        admin_only=True,
    ),
    "preview_program": _Service(
        _async_preview_program,
        _schema(
            {
                _ANY_PROGRAM: cv.string,
                probatio.Optional(ATTR_DURATION): _NUMBER,
                probatio.Optional(ATTR_TIME): cv.string,
            }
        ),
    ),
    "acclimate": _Service(
        _async_acclimate,
        _schema(
            {
                probatio.Optional(ATTR_START_PCT, default=50): _NUMBER,
                probatio.Optional(ATTR_DAYS, default=21): _NUMBER,
            }
        ),
    ),
}


@callback
def async_setup_schedule_services(hass: HomeAssistant) -> None:
    """Register the services."""
    for name, definition in _SERVICES.items():
        service.async_register_platform_entity_service(
            hass,
            DOMAIN,
            name,
            admin_only=definition.admin_only,
            entity_domain=Platform.SWITCH,
            func=partial(_async_run, definition),
            schema=definition.schema,
            supports_response=definition.response,
        )


async def _async_run(
    definition: _Service, entity: Entity, call: ServiceCall
) -> ServiceResponse:
    if not isinstance(entity, ScheduleEntity):
        raise invalid("not_a_schedule", entity_id=entity.entity_id)
    with naming_fields(call):
        return await definition.run(entity.schedule, call)
