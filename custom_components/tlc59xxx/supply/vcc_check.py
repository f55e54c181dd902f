"""Finds out whether a supply's switch also cuts the chips' own power."""

from collections.abc import Mapping, Set
from math import inf

from ..bus.health import Health
from .shared_switch import Phase

_WINDOW = 30.0
"""Seconds for which a change in the chips' answers is put down to the switch."""


class VccCheck:
    """Watches for chips that fall silent when the switch goes off, and return with it.

    If they come back reset, that proves that the switch cuts their power. Otherwise it
    has to happen twice in a row, since a relay can disturb a bus for a moment.
    """

    def __init__(self, health: Mapping[str, Health], on_delay: float) -> None:
        """Take the records of the supply's banks."""
        self._suspected = False
        self.by_us = False
        """The switch went off because we told it to."""
        self.silent: Set[str] = frozenset()
        """The watched banks that have stopped answering."""
        self.watched: Mapping[str, int] = {}
        """The banks that answered when the switch went off, with their reset counts."""
        self._health, self._window, self._until = health, on_delay + _WINDOW, -inf

    def note_phase(self, phase: Phase, online: Set[str], now: float) -> None:
        """Begin to watch the banks that answer, when the switch goes off."""
        self._until = now + self._window
        if phase in (Phase.TURNING_OFF, Phase.OFF):
            resets = {b: chip.resets for b, chip in self._health.items() if b in online}
            self.watched = {**resets, **self.watched}
            self.by_us |= phase is Phase.TURNING_OFF

    def note_poll(self, phase: Phase, online: Set[str], now: float) -> bool:
        """Note which watched banks have fallen silent or come back.

        Return True if this poll proves that the switch cuts the chips' power.
        """
        is_recent, proof = now < self._until, False
        if phase not in (Phase.TURNING_ON, Phase.ON):
            self.silent = (self.watched.keys() if is_recent else self.silent) - online
            if is_recent or self.silent:
                return False
            self._suspected = False
        elif back := self.silent & online:
            reset = any(self._health[b].resets > self.watched[b] for b in back)
            proof, self._suspected = reset or self._suspected, True
        elif is_recent and self.silent:
            return False
        self.watched, self.silent, self.by_us = {}, frozenset(), False
        return proof
