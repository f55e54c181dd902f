"""Counts of a bus's transfers, from which its error rates follow."""

from collections.abc import Iterable
from dataclasses import astuple, dataclass


@dataclass(slots=True)
class Counts:
    """What has happened on the wire since the driver was made."""

    transfers: int = 0
    """Each try counts as one. Probing whether an address answers is not counted."""
    failed_transfers: int = 0
    unanswered_transfers: int = 0
    """The failed transfers whose retries all failed too, as when a chip is off."""
    readings: int = 0
    """The transfers that brought a reply which could be checked."""
    wrong_readings: int = 0
    """The replies that a second read showed to be wrong."""


def total(counts: Iterable[Counts]) -> Counts:
    """Return the sum of several counts, such as those of a bus's addresses."""
    return Counts(*map(sum, zip(*map(astuple, counts), strict=True)))
