"""A schedule's lamps: their states, and the way to give them commands."""

import asyncio
from collections.abc import Iterable, Mapping

from homeassistant.core import Context

from ..bus.lights import Lights
from ..calls.queue import CallQueue
from ..lighting.control.commands import Command
from .channels import Channel
from .program import Percents

type Shares = tuple[float, ...]
"""A level for each LED of one lamp, from 0 to 1."""


class ScheduleLamps:
    """Converts the channels' levels into each lamp's, and gives the lamps commands."""

    def __init__(
        self, channels: Iterable[Channel], lights: Lights, calls: CallQueue
    ) -> None:
        """Leave out the lamps that lack an output, which no command can reach."""
        self.lights, self._calls = lights, calls
        self._columns: dict[str, list[int]] = {}
        for column, channel in enumerate(channels):
            if (lamp := lights.wiring.lamps.get(channel.lamp)) and lamp.outputs:
                self._columns.setdefault(lamp.key, []).append(column)
        self.keys = list(self._columns)

    def is_absent(self, key: str) -> bool:
        """Tell whether a chip of this lamp does not answer."""
        return key in self.lights.conditions.absent

    def shares(self, key: str, levels: Percents) -> Shares:
        """Return the levels of one lamp's LEDs, out of the levels of all channels."""
        return tuple(levels[column] / 100 for column in self._columns[key])

    def submit(
        self, commands: Mapping[str, Command], context: Context | None = None
    ) -> dict[str, asyncio.Future[None]]:
        """Give each lamp its command, in one frame. Return a future for each lamp."""
        context = context or Context()
        return {
            key: self._calls.async_submit(key, command, context)
            for key, command in commands.items()
        }
