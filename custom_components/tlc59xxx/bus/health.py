"""How a chip has been doing."""

from collections import deque
from collections.abc import Mapping
from dataclasses import dataclass
from math import inf

from ..driver.errors import DriverError
from ..driver.flags import Verdict

_OVERHEATED_HOLD = 60.0
_RESETS_TOO_MANY = 3
_RESETS_WINDOW = 600.0
_SWITCH_LAG = 5.0
"""Seconds by which a switch may report late that it has cut the supply."""


@dataclass(frozen=True, slots=True)
class Status:
    """What a chip's entities show."""

    online: bool
    faults: Mapping[int, bool]
    """The last real verdict on each output that has had one."""
    common_cause: bool
    overheated: bool | None
    iref: int | None
    resets: int = 0


class Health:
    """The record of one chip, or of one chain."""

    def __init__(self, faults: Mapping[int, bool], iref: int | None) -> None:
        """Start from what was saved."""
        self.faults = dict(faults)
        self.iref = iref
        self.error: DriverError | None = None
        """Why it was last out of reach."""
        self.silent_since: float | None = None
        self.outages = 0
        self.resets = 0
        self._recent_resets: deque[float] = deque(maxlen=_RESETS_TOO_MANY)
        self._common_cause = False
        self._overheated_until: float | None = None
        self._before_failure: tuple[float, dict[int, bool], bool] | None = None

    def note_reset(self, now: float) -> None:
        """Count a reset that nobody asked for."""
        self.resets += 1
        self._recent_resets.append(now)

    def note_verdict(
        self, verdict: Verdict, now: float, *, polled: bool = False
    ) -> None:
        """Record a verdict. Outputs that it does not cover keep their old one."""
        if not (verdict.passed or verdict.failed):
            return
        if verdict.passed or not polled:
            self._before_failure = None
        elif not all(map(self.faults.get, verdict.failed)):
            self._before_failure = now, dict(self.faults), self._common_cause
        self.faults |= dict.fromkeys(verdict.passed, False)
        self.faults |= dict.fromkeys(verdict.failed, True)
        self._common_cause = verdict.all_failed or (
            self._common_cause and not verdict.passed
        )
        if verdict.overheated:
            self._overheated_until = now + _OVERHEATED_HOLD
        elif self._overheated_until is None:
            self._overheated_until = -inf

    def note_supply_off(self, now: float) -> None:
        """Undo a poll in which all LEDs failed, if the supply was off by then."""
        if self._before_failure:
            failed_at, faults, common_cause = self._before_failure
            if now - failed_at <= _SWITCH_LAG:
                self.faults, self._common_cause = faults, common_cause
            self._before_failure = None

    def keeps_resetting(self, now: float) -> bool:
        """Tell whether it was reset three times in the last ten minutes."""
        recent = self._recent_resets
        return len(recent) == _RESETS_TOO_MANY and now - recent[0] < _RESETS_WINDOW

    def has_warning(self, now: float) -> bool:
        """Tell whether it has a warning that will pass with time."""
        return self.keeps_resetting(now) or now < (self._overheated_until or -inf)

    def status(self, online: bool, now: float) -> Status:
        """Return a snapshot."""
        until = self._overheated_until
        overheated = None if until is None else now < until
        return Status(
            online,
            dict(self.faults),
            self._common_cause,
            overheated,
            self.iref,
            self.resets,
        )
