"""A schedule and its points as the card reads and writes them.

The card draws on the home's clock, whatever the browser's time zone is. So every time
here is in seconds after the home's midnight.
"""

from collections.abc import Iterable
from datetime import datetime
from typing import Any

import probatio

from homeassistant.core import HomeAssistant
from homeassistant.util import dt as dt_util

from ..schedule.channels import entity_id_of
from ..schedule.program import HOUR, Anchor, Point, PointTime
from ..schedule.schedule import Schedule

type Json = dict[str, Any]

# Only the shape is checked here. The schedule checks the values, in translated words.
POINTS_SCHEMA = [
    {
        probatio.Required("anchor"): probatio.Coerce(Anchor),
        probatio.Required("seconds"): int,
        probatio.Required("levels"): {str: probatio.Any(int, float)},
        probatio.Required("moon"): bool,
    }
]


def read_points(schedule: Schedule, points: Iterable[Json]) -> list[Point]:
    """Return the points in a message. A channel that a point leaves out is dark."""
    return [
        Point(
            PointTime(point["seconds"], point["anchor"]),
            tuple(point["levels"].get(channel.key, 0) for channel in schedule.channels),
            point["moon"],
        )
        for point in points
    ]


def describe_points(schedule: Schedule, points: Iterable[Point]) -> list[Json]:
    """Return points with levels by channel key, so a change of lamps shifts none."""
    keys = [channel.key for channel in schedule.channels]
    return [
        {
            "anchor": point.time.anchor,
            "seconds": point.time.seconds,
            "levels": dict(zip(keys, point.levels, strict=True)),
            "moon": point.moon,
        }
        for point in points
    ]


def describe_schedule(hass: HomeAssistant, schedule: Schedule) -> Json:
    """Return all that the card shows of a schedule."""
    return {
        "name": schedule.name,
        "channels": [
            {
                "key": channel.key,
                "entity_id": entity_id_of(hass, channel.lamp),
                "lamp": schedule.lamp_name(channel.lamp),
                "led": None if channel.is_whole_lamp else channel.led,
                "color": schedule.colors.get(channel.key),
            }
            for channel in schedule.channels
        ],
        "programs": [
            {
                "name": program.name,
                "revision": program.revision,
                "points": describe_points(schedule, program.points),
            }
            for program in map(schedule.program, schedule.program_names)
        ],
        "status": _describe_status(hass, schedule),
    }


def _describe_status(hass: HomeAssistant, schedule: Schedule) -> Json:
    now = dt_util.now()
    sun, moon, acclimation = schedule.sun, schedule.moon, schedule.acclimation
    return {
        "running": schedule.enabled,
        "program": schedule.program().name,
        "time": _time_of_day(now),
        "sun": {
            "sunrise": _time_of_day(dt_util.utc_from_timestamp(sun.sunrise)),
            "sunset": _time_of_day(dt_util.utc_from_timestamp(sun.sunset)),
            "is_polar": sun.is_polar,
        },
        "moon": {"phase": moon.phase, "factor": moon.light},
        "intensity": schedule.intensity,
        "acclimation": acclimation
        and {
            "factor": acclimation.factor(now.date()),
            "days_left": acclimation.days_left(now.date()),
        },
        "paused": [entity_id_of(hass, lamp) for lamp in schedule.paused],
        "resumes_at": schedule.resumes_at and _time_of_day(schedule.resumes_at),
    }


def _time_of_day(moment: datetime) -> int:
    """Return the seconds after midnight that the home's clock shows, to the minute."""
    local = dt_util.as_local(moment)
    return local.hour * HOUR + local.minute * 60
