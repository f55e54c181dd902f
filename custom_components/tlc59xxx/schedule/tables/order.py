"""Refuses a table whose times go backwards in a way that suggests a mistake.

Rows may come in any order. But `12:00` followed by `4:00` may mean the afternoon, and a
day that begins again under a new heading is a second program. Either would light the
lamps at night if it were taken as it stands.
"""

import re

from ...validation import invalid
from ..program import HOUR, Anchor, PointTime


class DayOrder:
    """Follows the clock times of a table's rows."""

    def __init__(self) -> None:
        """Start above the first row."""
        self.has_points = False
        self._last_seconds = 0
        self._after_heading = self._has_24_hours = False
        self._doubtful: tuple[int, str] | None = None
        """The first row that may lack a `pm`, and its time as it was typed."""

    def note_heading(self) -> None:
        """Note a row that is no point."""
        self._after_heading = self.has_points

    def note_point(self, row: int, typed: str, time: PointTime) -> None:
        """Note a point, and raise if it begins a second day."""
        self.has_points = True
        if time.anchor is not Anchor.CLOCK:
            return
        is_bare = not re.search(r"[ap]\.? ?m|noon|midnight", typed, re.IGNORECASE)
        self._has_24_hours |= typed[0] == "0" or (is_bare and time.seconds >= 13 * HOUR)
        if time.seconds < self._last_seconds:
            # A night's rows may follow under a heading, and go on past midnight.
            if self._after_heading and time.seconds >= 5 * HOUR:
                raise invalid("table_order", row=row, text=typed)
            if is_bare:
                self._doubtful = self._doubtful or (row, typed)
        self._last_seconds, self._after_heading = time.seconds, False

    def check(self) -> None:
        """Raise if a time went backwards, and no row shows a 24-hour clock."""
        if self._doubtful and not self._has_24_hours:
            row, typed = self._doubtful
            raise invalid("table_order", row=row, text=typed)
