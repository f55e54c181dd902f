"""Counts of a bus's transfers, from which its error rates follow."""

from collections.abc import Iterable
from dataclasses import astuple, dataclass


@dataclass(slots=True)
class Counts:
    """What has happened on the wire since the driver was made."""

    transfers: int = 0
    """Every try counts. Asking whether anything is at an address does not."""
    failed_transfers: int = 0
    unanswered_transfers: int = 0
    """The failed ones that no later try made up for, as when a chip has no power."""
    readings: int = 0
    """The transfers that brought a reply which could be checked."""
    wrong_readings: int = 0
    """The replies that were not borne out when they were read again."""


def total(counts: Iterable[Counts]) -> Counts:
    """Return the sum of several counts, such as those of a bus's addresses."""
    return Counts(*map(sum, zip(*map(astuple, counts), strict=True)))
