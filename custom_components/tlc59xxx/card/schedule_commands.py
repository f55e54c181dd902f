"""The websocket commands of the schedule card.

Whoever may read a schedule's switch sees the schedule, and whoever may control the
switch can preview it on the lamps. All else is for administrators.
"""

from collections.abc import Awaitable, Callable, Iterable
from typing import Any

import probatio

from homeassistant.auth.permissions.const import POLICY_CONTROL, POLICY_READ
from homeassistant.components import websocket_api
from homeassistant.const import ATTR_ENTITY_ID
from homeassistant.core import Context, HomeAssistant, callback
from homeassistant.exceptions import HomeAssistantError
from homeassistant.helpers import config_validation as cv

from ..const import DOMAIN
from ..schedule.preview import LONGEST_PREVIEW
from ..schedule.program import DAY, Point, PointTime
from ..schedule.schedule import Schedule
from .schedule_access import find_schedule
from .schedule_messages import POINTS_SCHEMA, Json, describe_points, read_points
from .schedule_subscription import ScheduleSubscription
from .viewer import Refusal

type _Handler = Callable[[Schedule, Json, Context], Awaitable[Json | None]]

_PREVIEW_FIELDS = {
    probatio.Required("time"): probatio.All(int, probatio.Range(0, DAY)),
    probatio.Required("duration"): probatio.All(
        int, probatio.Range(1, LONGEST_PREVIEW)
    ),
    probatio.Optional("play", default=False): bool,
}


@callback
def async_register_schedule_commands(hass: HomeAssistant) -> None:
    """Register the commands."""
    for command in (_subscribe, _preview, _end_preview):
        websocket_api.async_register_command(hass, command)
    for command in (_preview_draft, _save, _rename, _color, _read_table, _write_table):
        websocket_api.async_register_command(hass, websocket_api.require_admin(command))


def _schema(name: str, fields: dict[Any, Any]) -> dict[Any, Any]:
    return {
        probatio.Required("type"): f"{DOMAIN}/schedule/{name}",
        probatio.Required(ATTR_ENTITY_ID): cv.entity_id,
        **fields,
    }


def _command(
    name: str, fields: dict[Any, Any]
) -> Callable[[_Handler], websocket_api.WebSocketCommandHandler]:
    """Make a websocket command of a function that acts on a schedule.

    The user has to have the right to control the schedule's switch. Errors are sent to
    the client from here, because Home Assistant would also log them, and a mistyped
    table does not belong in the log.
    """

    def decorate(handler: _Handler) -> websocket_api.WebSocketCommandHandler:
        @websocket_api.websocket_command(_schema(name, fields))
        @websocket_api.async_response
        async def command(
            hass: HomeAssistant, connection: websocket_api.ActiveConnection, msg: Json
        ) -> None:
            try:
                schedule = find_schedule(
                    hass,
                    msg[ATTR_ENTITY_ID],
                    connection.user.permissions,
                    POLICY_CONTROL,
                )
                result = await handler(schedule, msg, connection.context(msg))
            except Refusal as refusal:
                connection.send_error(msg["id"], refusal.code, str(refusal))
            except HomeAssistantError as error:
                connection.send_error(
                    msg["id"],
                    websocket_api.ERR_HOME_ASSISTANT_ERROR,
                    str(error),
                    translation_domain=error.translation_domain,
                    translation_key=error.translation_key,
                    translation_placeholders=error.translation_placeholders,
                )
            else:
                connection.send_result(msg["id"], result)

        return command

    return decorate


@websocket_api.websocket_command(_schema("subscribe", {}))
@callback
def _subscribe(
    hass: HomeAssistant, connection: websocket_api.ActiveConnection, msg: Json
) -> None:
    """Send a schedule, and then its changes."""
    entity_id, permissions = msg[ATTR_ENTITY_ID], connection.user.permissions
    try:
        schedule = find_schedule(hass, entity_id, permissions, POLICY_READ)
    except Refusal as refusal:
        connection.send_error(msg["id"], refusal.code, str(refusal))
        return
    subscription = ScheduleSubscription(
        hass, connection, msg["id"], entity_id, schedule
    )
    connection.subscriptions[msg["id"]] = subscription.async_close
    connection.send_result(msg["id"])
    subscription.async_send_changes()


@_command("preview", _PREVIEW_FIELDS)
async def _preview(schedule: Schedule, msg: Json, context: Context) -> None:
    """Show the selected program on the lamps."""
    await _show(schedule, schedule.program().points, msg, context)


@_command(
    "preview_draft", {**_PREVIEW_FIELDS, probatio.Required("points"): POINTS_SCHEMA}
)
async def _preview_draft(schedule: Schedule, msg: Json, context: Context) -> None:
    """Show unsaved points on the lamps."""
    await _show(schedule, read_points(schedule, msg["points"]), msg, context)


async def _show(
    schedule: Schedule, points: Iterable[Point], msg: Json, context: Context
) -> None:
    """Show the points at one time of day, or with `play` run on from that time.

    `duration` is how long the moment is held, or how long a whole day takes to play.
    """
    time, duration = PointTime(msg["time"]), msg["duration"]
    if msg["play"]:
        await schedule.async_play(points, duration, time, context)
    else:
        await schedule.async_hold(points, time, duration, context)


@_command("end_preview", {})
async def _end_preview(schedule: Schedule, msg: Json, context: Context) -> None:
    """Have the lamps show their own states again."""
    await schedule.async_end_preview()


@_command(
    "save",
    {
        probatio.Required("program"): str,
        probatio.Required("points"): POINTS_SCHEMA,
        probatio.Required("revision"): probatio.Any(None, str),
    },
)
async def _save(schedule: Schedule, msg: Json, context: Context) -> None:
    """Save a program's points. Without a revision, add it as a new program.

    With a revision, the save is refused if the program has changed since that revision.
    """
    points = read_points(schedule, msg["points"])
    if msg["revision"]:
        await schedule.async_save_program(msg["program"], points, msg["revision"])
    else:
        await schedule.async_add_program(msg["program"], points)


@_command("rename", {probatio.Required("program"): str, probatio.Required("name"): str})
async def _rename(schedule: Schedule, msg: Json, context: Context) -> None:
    """Give a program another name."""
    await schedule.async_rename_program(msg["program"], msg["name"])


@_command(
    "color",
    {
        probatio.Required("channel"): str,
        probatio.Required("color"): probatio.Any(None, str),
    },
)
async def _color(schedule: Schedule, msg: Json, context: Context) -> None:
    """Set the colour of a channel's line."""
    await schedule.async_set_colors({msg["channel"]: msg["color"]})


@_command("read_table", {probatio.Required("table"): str})
async def _read_table(schedule: Schedule, msg: Json, context: Context) -> Json:
    """Parse a table and return its points, without saving them."""
    return {"points": describe_points(schedule, schedule.parse_table(msg["table"]))}


@_command("write_table", {probatio.Required("points"): POINTS_SCHEMA})
async def _write_table(schedule: Schedule, msg: Json, context: Context) -> Json:
    """Return points as a table."""
    return {"table": schedule.format_table(read_points(schedule, msg["points"]))}
