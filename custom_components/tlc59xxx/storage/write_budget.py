"""Limits how often a file is written, to spare SD cards."""

from dataclasses import dataclass
from math import inf


@dataclass(slots=True)
class WriteBudget:
    """Allows some writes in a row, and earns one back at a fixed interval."""

    writes: int
    seconds_per_write: float
    full_at: float = -inf
    """When the budget will be full again, or `-inf` if nothing has been written."""

    @property
    def next_write_at(self) -> float:
        """Return the earliest time at which the budget allows a write."""
        return self.full_at - (self.writes - 1) * self.seconds_per_write

    def spend(self, now: float) -> None:
        """Take one write from the budget."""
        self.full_at = max(self.full_at, now) + self.seconds_per_write
