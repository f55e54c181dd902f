"""The sun's times and the moon's phase."""

from datetime import UTC, date, datetime, time, timedelta
from math import cos, radians, sin
from typing import NamedTuple

from homeassistant.const import SUN_EVENT_SUNRISE, SUN_EVENT_SUNSET
from homeassistant.core import HomeAssistant
from homeassistant.helpers.sun import get_astral_event_date
from homeassistant.util import dt as dt_util

from .program import DAY, HOUR

_EPOCH = datetime(2000, 1, 1, 12, tzinfo=UTC).timestamp()
# The largest share of the moon's face that is lit within a day of new moon. Up to this
# share, the moon counts as dark.
_NEW_MOON = 0.016


class SunTimes(NamedTuple):
    """A day's sunrise and sunset, as timestamps."""

    sunrise: float
    sunset: float
    is_polar: bool = False
    """The sun does not rise and set, so the times are 06:00 and 18:00."""


class Moon(NamedTuple):
    """The moon of one night."""

    phase: float
    """From 0 at new moon, through 0.5 at full moon, to 1."""

    @property
    def light(self) -> float:
        """Return the share of the moon's face that is lit, or 0 around new moon."""
        lit = (1 - cos(radians(360 * self.phase))) / 2
        return lit if lit > _NEW_MOON else 0.0


def clock_timestamp(day: date, seconds: float) -> float:
    """Return when the local clock shows this many seconds after a day's midnight.

    A time that the clock shows twice counts the first time. One that the clock skips
    counts at the moment of the skip, so that points keep their order.
    """
    shown = datetime.combine(day, time()) + timedelta(seconds=seconds)
    shown = shown.replace(tzinfo=dt_util.get_default_time_zone())
    while shown.timestamp() > shown.replace(fold=1).timestamp():
        shown = shown.replace(second=0, microsecond=0) + timedelta(minutes=1)
    return shown.timestamp()


def local_date(timestamp: float) -> date:
    """Return the local date at a moment."""
    return dt_util.as_local(dt_util.utc_from_timestamp(timestamp)).date()


def sun_times(hass: HomeAssistant, day: date) -> SunTimes:
    """Return a day's sunrise and sunset at the home's location."""
    sunrise = get_astral_event_date(hass, SUN_EVENT_SUNRISE, day)
    sunset = get_astral_event_date(hass, SUN_EVENT_SUNSET, day)
    if sunrise and sunset:
        return SunTimes(sunrise.timestamp(), sunset.timestamp())
    return SunTimes(
        clock_timestamp(day, 6 * HOUR), clock_timestamp(day, 18 * HOUR), is_polar=True
    )


def moon_at(timestamp: float) -> Moon:
    """Return the moon of the nearest night, which is the same from noon to noon."""
    midnight = clock_timestamp(local_date(timestamp + 12 * HOUR), 0)
    days = (midnight - _EPOCH) / DAY
    elongation = radians(297.85 + 12.19074912 * days)
    sun_anomaly = radians(357.53 + 0.98560028 * days)
    moon_anomaly = radians(134.96 + 13.06499295 * days)
    # The moon's mean motion alone gives a phase that is up to 14 hours off. These are
    # the largest terms that correct it.
    degrees = (
        6.289 * sin(moon_anomaly)
        - 2.1 * sin(sun_anomaly)
        + 1.274 * sin(2 * elongation - moon_anomaly)
        + 0.658 * sin(2 * elongation)
    )
    return Moon((elongation + radians(degrees)) / radians(360) % 1)
