"""Finds out whether a supply's switch also cuts the chips' own power."""

from collections.abc import Set
from math import inf

_WINDOW = 30.0
"""Seconds for which a change in the chips' answers is put down to the switch."""


class VccCheck:
    """Watches for chips that fall silent with the switch, and come back with it."""

    def __init__(self) -> None:
        """Start with no suspicion."""
        self.cuts_vcc = False
        self.silenced: Set[str] = frozenset()
        """The banks that fell silent when it went off, until they are judged."""
        self._online: Set[str] = frozenset()
        self._is_on = True
        self._watch_until = -inf

    def is_watching(self, now: float) -> bool:
        """Tell whether polls are needed for a verdict."""
        return now < self._watch_until or (self._is_on and bool(self.silenced))

    def note_off(self, online: Set[str], now: float) -> None:
        """Take the banks that answered until the switch went off."""
        self._is_on, self._online, self._watch_until = False, online, now + _WINDOW

    def note_on(self, ready_at: float) -> None:
        """Take the time at which the supply will have come up."""
        self._is_on = True
        self._watch_until = ready_at + _WINDOW if self.silenced else -inf

    def note_poll(self, online: Set[str], now: float) -> None:
        """Take the banks that answer."""
        if not self._is_on:
            suspects = self._online if now < self._watch_until else self.silenced
            self.silenced = suspects - online
        elif self.silenced:
            self.cuts_vcc |= not self.silenced.isdisjoint(online)
            if self.cuts_vcc or now >= self._watch_until:
                self.silenced, self._watch_until = frozenset(), -inf
