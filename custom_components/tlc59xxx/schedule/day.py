"""A program laid out over one date: its levels at any moment of that day."""

from bisect import bisect_right
from collections.abc import Callable, Iterable
from datetime import date, timedelta
from operator import attrgetter
from typing import NamedTuple

from .program import DAY, Anchor, Percents, Point, PointTime
from .sky import SunTimes, clock_timestamp, moon_at


class Acclimation(NamedTuple):
    """Less light for new corals or plants, which rises to full day by day."""

    first_day: date
    start_pct: float
    days: int

    def days_left(self, day: date) -> int:
        """Return the days until the light is full."""
        return min(max(self.days - (day - self.first_day).days, 0), self.days)

    def factor(self, day: date) -> float:
        """Return the share of the light that a day gets."""
        return 1 - (1 - self.start_pct / 100) * self.days_left(day) / self.days


class Moment(NamedTuple):
    """The channels' levels at a timestamp."""

    timestamp: float
    levels: Percents


def timestamp_of(time: PointTime, day: date, sun: SunTimes) -> float:
    """Return the moment that a point's time stands for on a day."""
    if time.anchor is Anchor.CLOCK:
        return clock_timestamp(day, time.seconds)
    return (sun.sunrise if time.anchor is Anchor.SUNRISE else sun.sunset) + time.seconds


class Day:
    """The levels of one date, with intensity, acclimation and the moon worked in."""

    def __init__(
        self,
        points: Iterable[Point],
        day: date,
        sun_on: Callable[[date], SunTimes],
        intensity: float = 1.0,
        acclimation: float = 1.0,
    ) -> None:
        """Place the points on this date, and on the days around it.

        The levels before the first point and after the last depend on those days.
        """
        self.date = day
        self.begins, self.ends = clock_timestamp(day, 0), clock_timestamp(day, DAY)
        self._moments: list[Moment] = []
        in_order = sorted(points, key=lambda point: point.time.seconds)
        # Two days each way, since an offset can carry a point over midnight.
        for other in (day + timedelta(days) for days in range(-2, 3)):
            sun = sun_on(other)
            for time, levels, is_moon in in_order:
                timestamp = timestamp_of(time, other, sun)
                share = moon_at(timestamp).light if is_moon else acclimation
                scaled = tuple(level * intensity * share for level in levels)
                self._moments.append(Moment(timestamp, scaled))
        self._moments.sort(key=attrgetter("timestamp"))

    def next_point(self, timestamp: float) -> Moment:
        """Return the first point after a moment of this day."""
        return self._moments[self._index_after(timestamp)]

    def levels_at(self, timestamp: float) -> Percents:
        """Return the levels at a moment of this day. At a jump, the new ones count."""
        index = self._index_after(timestamp)
        (begins, first), (ends, last) = self._moments[index - 1 : index + 1]
        done = (timestamp - begins) / (ends - begins)
        return tuple(a + (b - a) * done for a, b in zip(first, last, strict=True))

    def outline(self) -> list[Moment]:
        """Return the day's points, with one added at its start and one at its end."""
        return [
            Moment(self.begins, self.levels_at(self.begins)),
            *(m for m in self._moments if self.begins < m.timestamp <= self.ends),
            Moment(self.ends, self.levels_at(self.ends)),
        ]

    def _index_after(self, timestamp: float) -> int:
        return bisect_right(self._moments, timestamp, key=attrgetter("timestamp"))
