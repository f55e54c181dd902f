"""Records each chip's faults, resets and outages."""

from collections import deque
from collections.abc import Mapping
from dataclasses import dataclass
from math import inf

from ..driver.errors import DriverError
from ..driver.flags import Verdict

_OVERHEATED_HOLD = 60.0
"""Seconds for which a chip is still shown as overheated after it last said so."""
_RESETS_TOO_MANY = 3
_RESETS_WINDOW = 600.0
_SWITCH_LAG = 5.0
"""Seconds by which a switch may report late that it has cut the supply."""


@dataclass(frozen=True, slots=True)
class Status:
    """What a chip's entities show."""

    online: bool
    faults: Mapping[int, bool]
    """For each output that has ever been judged, whether it failed the last time."""
    common_cause: bool
    """Several outputs failed and none passed, so the cause is hardly the LEDs."""
    overheated: bool | None
    """None until the chip's LEDs have been judged for the first time."""
    iref: int | None
    resets: int = 0


class Health:
    """The record of one chip, or of one chain."""

    def __init__(self, faults: Mapping[int, bool], iref: int | None) -> None:
        """Start from what was saved."""
        self.faults = dict(faults)
        self.iref = iref
        self.error: DriverError | None = None
        """Why the bank was last out of reach. It stays set after the bank is back."""
        self.silent_since: float | None = None
        """When the bank stopped answering, or None while it answers."""
        self.outages = 0
        self.resets = 0
        self._recent_resets: deque[float] = deque(maxlen=_RESETS_TOO_MANY)
        self._common_cause = False
        self._overheated_until: float | None = None
        """When the warning ends. None before the first verdict, `-inf` if never hot."""
        self._before_failure: tuple[float, dict[int, bool], bool] | None = None
        """What `note_supply_off` needs to undo a poll in which all LEDs failed.

        That is the poll's time, and the faults and the common cause from before it. It
        is None if there is no such poll.
        """

    def note_reset(self, now: float) -> None:
        """Count a reset that nobody asked for."""
        self.resets += 1
        self._recent_resets.append(now)

    def note_verdict(
        self, verdict: Verdict, now: float, *, polled: bool = False
    ) -> None:
        """Record a verdict. An output that it does not cover keeps its last result."""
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
        """Undo a recent poll in which all LEDs failed, since the supply is off.

        A switch may report late, so that the poll came when the power was already cut.
        """
        if self._before_failure:
            failed_at, faults, common_cause = self._before_failure
            if now - failed_at <= _SWITCH_LAG:
                self.faults, self._common_cause = faults, common_cause
            self._before_failure = None

    def keeps_resetting(self, now: float) -> bool:
        """Tell whether the chip was reset three times in the last ten minutes."""
        recent = self._recent_resets
        return len(recent) == _RESETS_TOO_MANY and now - recent[0] < _RESETS_WINDOW

    def has_warning(self, now: float) -> bool:
        """Tell whether the chip has a warning that will pass with time."""
        return self.keeps_resetting(now) or now < (self._overheated_until or -inf)

    def status(self, online: bool, now: float) -> Status:
        """Return what the chip's entities show at this time."""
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
