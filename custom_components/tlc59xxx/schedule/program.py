"""A program: a named list of points, each a time and a level for every channel."""

from collections.abc import Iterable
from enum import StrEnum
from typing import NamedTuple, override
from zlib import crc32

from ..validation import invalid

MOST_POINTS = 300
MOST_PROGRAMS = 50
LONGEST_NAME = 60
HOUR = 3600
DAY = 24 * HOUR
LONGEST_OFFSET = 12 * HOUR

type Percents = tuple[float, ...]
"""A level for each channel, in percent of its light."""


class Anchor(StrEnum):
    """What a point's time is counted from."""

    CLOCK = "clock"
    SUNRISE = "sunrise"
    SUNSET = "sunset"


class PointTime(NamedTuple):
    """A time on the clock, or an offset from sunrise or sunset."""

    seconds: int
    anchor: Anchor = Anchor.CLOCK

    @property
    def is_valid(self) -> bool:
        """Tell whether it is from 00:00 to 24:00, or within 12 hours of the sun."""
        if self.anchor is Anchor.CLOCK:
            return 0 <= self.seconds <= DAY
        return abs(self.seconds) <= LONGEST_OFFSET

    @override
    def __str__(self) -> str:
        """Return it as a table has it, such as `08:30` or `sunrise-0:30`."""
        hours, rest = divmod(abs(self.seconds), HOUR)
        minutes, seconds = divmod(rest, 60)
        tail = f":{minutes:02}:{seconds:02}" if seconds else f":{minutes:02}"
        if self.anchor is Anchor.CLOCK:
            return f"{hours:02}{tail}"
        if not self.seconds:
            return self.anchor.value
        return f"{self.anchor}{'-' if self.seconds < 0 else '+'}{hours}{tail}"


class Point(NamedTuple):
    """The channels' levels at one time of day."""

    time: PointTime
    levels: Percents
    moon: bool = False
    """The levels are for full moon, and are scaled by the moon's phase."""


class Program(NamedTuple):
    """A named list of a day's points.

    Two points at one time make a jump, from the first one's levels to the second's.
    """

    name: str
    points: tuple[Point, ...]

    @property
    def revision(self) -> str:
        """Return a text that changes whenever the points do."""
        return f"{crc32(repr(self.points).encode()):08x}"


def checked_name(typed: str) -> str:
    """Return a program's name without stray spaces, or raise if it cannot be one."""
    name = " ".join(typed.split())
    # Home Assistant would take these two for the select having no value.
    is_reserved = name in ("unknown", "unavailable")
    if not 0 < len(name) <= LONGEST_NAME or is_reserved:
        raise invalid("program_name", longest=LONGEST_NAME)
    return name


def checked_points(points: Iterable[Point], channels: int) -> tuple[Point, ...]:
    """Return points with their levels as floats, or raise at the first wrong one."""
    points = tuple(points)
    if not points:
        raise invalid("table_empty")
    if len(points) > MOST_POINTS:
        raise invalid("too_many_points", most=MOST_POINTS)
    for row, (time, levels, _) in enumerate(points, 1):
        if not time.is_valid:
            raise invalid("table_time", row=row, text=time)
        if len(levels) != channels:
            raise invalid("table_count", row=row, found=len(levels), channels=channels)
        for level in levels:
            if not 0 <= level <= 100:
                raise invalid("table_level", row=row, text=level)
    return tuple(
        point._replace(levels=tuple(round(float(level), 4) for level in point.levels))
        for point in points
    )


def first_points(channels: int) -> tuple[Point, ...]:
    """Return the day that a new schedule comes with: ten hours of moderate light."""
    levels_by_hour = {9: 0.0, 11: 40.0, 14: 50.0, 17: 40.0, 19: 0.0}
    return tuple(
        Point(PointTime(hour * HOUR), (level,) * channels)
        for hour, level in levels_by_hour.items()
    )
