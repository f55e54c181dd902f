"""How often a bus's wire has lost transfers and flipped bits lately."""

from collections import deque

from ..driver.counts import Counts

_SAMPLE_INTERVAL = 60.0
"""Seconds between updates of the rates. Each may rewrite the repair issue on disk."""
_WINDOW = 900.0
"""The rates cover this many seconds."""
_BAD_RATE = 0.01
_FEWEST_ERRORS = 5
"""Fewer errors than this never make a wire bad.

An idle bus has so few transfers that a single error would give a high rate.
"""


class ErrorRates:
    """The shares of failed transfers and of wrong readings in the last 15 minutes.

    A chip that stops answering altogether does not count, since it gets a repair issue
    of its own.
    """

    def __init__(self, now: float) -> None:
        """Start with a good wire."""
        self.failed = self.wrong = 0.0
        self.is_bad = False
        self._samples = deque([(now, Counts())])

    def update(self, counts: Counts, now: float) -> None:
        """Update the rates from the driver's totals, at most once a minute."""
        samples = self._samples
        if now - samples[-1][0] < _SAMPLE_INTERVAL:
            return
        samples.append((now, counts))
        while now - samples[1][0] >= _WINDOW:
            samples.popleft()
        before = samples[0][1]

        unanswered = counts.unanswered_transfers - before.unanswered_transfers
        failed = counts.failed_transfers - before.failed_transfers - unanswered
        wrong = counts.wrong_readings - before.wrong_readings
        self.failed = failed / max(counts.transfers - before.transfers - unanswered, 1)
        self.wrong = wrong / max(counts.readings - before.readings, 1)
        self.is_bad = self._is_bad(failed, self.failed) or self._is_bad(
            wrong, self.wrong
        )

    def _is_bad(self, errors: int, rate: float) -> bool:
        # A bad wire counts as good again only at half the threshold. Otherwise its
        # repair issue would come and go.
        margin = 2 if self.is_bad else 1
        return errors * margin >= _FEWEST_ERRORS and rate * margin >= _BAD_RATE
