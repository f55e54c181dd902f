"""Finds out whether a supply's switch also cuts the chips' own power."""

from collections.abc import Mapping, Set
from math import inf

from ..bus.health import Health

_WINDOW = 30.0
"""Seconds for which a change in the chips' answers is put down to the switch."""


class VccCheck:
    """Watches for chips that fall silent with the switch, and come back with it.

    That is proof if they come back reset. Otherwise it has to happen twice in a row,
    since a relay can disturb a bus for a moment.
    """

    def __init__(self, health: Mapping[str, Health]) -> None:
        """Take the records of the supply's banks."""
        self.cuts_vcc = False
        self.silenced: Set[str] = frozenset()
        """The banks that fell silent when it went off, until they are judged."""
        self._health = health
        self._resets: Mapping[str, int] = {}
        """The banks that answered before it went off, and their resets until then."""
        self._is_on = True
        self._happened_before = False
        self._watch_until = -inf

    def is_watching(self, now: float) -> bool:
        """Tell whether polls are needed for a verdict."""
        return now < self._watch_until or (self._is_on and bool(self.silenced))

    def note_off(self, online: Set[str], now: float) -> None:
        """Take the banks that answer as the switch reports that it is off."""
        if self._is_on:
            self._is_on, self._watch_until = False, now + _WINDOW
            self._resets = {**self._count_resets(online), **self._resets}

    def note_on(self, ready_at: float) -> None:
        """Take the time at which the supply will have come up."""
        self._is_on = True
        self._watch_until = ready_at + _WINDOW if self.silenced else -inf

    def note_poll(self, online: Set[str], asked_off: bool, now: float) -> None:
        """Take the banks that answer, and whether the switch may be off unreported."""
        watching = now < self._watch_until
        if not self._is_on:
            suspects = self._resets.keys() if watching else self.silenced
            self.silenced = suspects - online
            self._happened_before &= watching or bool(self.silenced)
            return
        if back := self.silenced & online:
            reset = any(self._health[b].resets > self._resets[b] for b in back)
            self.cuts_vcc |= reset or self._happened_before
            self._happened_before = True
        if back or not watching:
            self.silenced, self._watch_until = frozenset(), -inf
        if not (self.silenced or asked_off):
            self._resets = self._count_resets(online)

    def _count_resets(self, online: Set[str]) -> dict[str, int]:
        return {b: chip.resets for b, chip in self._health.items() if b in online}
