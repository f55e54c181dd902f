"""Adds up, frame by frame, what the supplies of a bus deliver."""

from collections.abc import Collection, Iterable, Mapping
from typing import NamedTuple

from ..lighting.output.supply_load import Draws, Supply, draws
from ..lighting.wiring import Frame


class Reading(NamedTuple):
    """A supply's current since a given time, and its charge up to that time."""

    since: float = 0.0
    milliamps: float = 0.0
    charge: float = 0.0
    """In mA·s."""
    limiting: bool = False

    def charge_at(self, now: float) -> float:
        """Return the charge, if nothing has changed since."""
        return self.charge + self.milliamps * (now - self.since)


class Readings:
    """The latest reading of each supply.

    The bus's thread writes the readings, and any thread may read them.
    """

    def __init__(self) -> None:
        """Start with no readings."""
        self._latest: dict[str, Reading] = {}
        self._draws: dict[str, tuple[Supply, Mapping[str, Frame], Draws]] = {}

    def __getitem__(self, key: str) -> Reading:
        """Return a supply's reading."""
        return self._latest.get(key) or Reading()

    def draws(self, supply: Supply, frames: Mapping[str, Frame]) -> Draws:
        """Return what frames draw from a supply.

        Each frame needs this three times, so the last result is cached. Supplies and
        frames are replaced and never changed, so the same objects give the same result.
        """
        last = self._draws.get(supply.key)
        if not (last and last[0] is supply and last[1] is frames):
            last = self._draws[supply.key] = supply, frames, draws(supply, frames)
        return last[2]

    def take(
        self,
        supplies: Iterable[Supply],
        frames: Mapping[str, Frame],
        limiting: Collection[str],
        now: float,
    ) -> bool:
        """Record new frames, and tell whether a supply began or ceased to limit."""
        changed = False
        for supply in supplies:
            key, milliamps = supply.key, self.draws(supply, frames).mean
            last = self[key]
            reading = Reading(now, milliamps, last.charge_at(now), key in limiting)
            self._latest[key] = reading
            changed |= reading.limiting != last.limiting
        return changed
