"""Gathers commands into frames, and sends frames as the clock moves."""

import asyncio
from collections.abc import Awaitable, Callable, Collection, Iterable
from math import inf

from homeassistant.config_entries import ConfigEntry
from homeassistant.core import HomeAssistant, callback

from ..lighting.commands import Command
from ..lighting.fade import FRAME_TIME
from ..lighting.lamp import Lamp
from ..lighting.light import Light, State
from ..lighting.panel import Picture
from ..lighting.stage import Stage
from .layout import Output

# The calls of a scene or of nested groups arrive over a few turns of the event
# loop. Waiting for them takes turns, not time; a flood is cut off.
_QUIET_TURNS = 4
_MOST_TURNS = 32


class Player:
    """Keeps at most one frame on its way, so that a slow bus drops frames."""

    def __init__(
        self,
        hass: HomeAssistant,
        entry: ConfigEntry,
        stage: Stage,
        send: Callable[[dict[str, Picture]], Awaitable[None]],
        announce: Callable[[Collection[Light]], None],
    ) -> None:
        """Take a way to send, which puts failed panels offline, and one to report."""
        self._hass = hass
        self._entry = entry
        self._stage = stage
        self._send = send
        self._announce = announce
        self._orders: list[tuple[Light, Command]] = []
        self._gathering: list[asyncio.Future[None]] = []
        self._waiting: list[asyncio.Future[None]] = []
        self._undo: dict[Light, State] = {}
        self._timer: asyncio.TimerHandle | None = None
        self._playing = False
        self.stopped = False

    @callback
    def async_submit(
        self, lights: Iterable[Light] = (), command: Command | None = None
    ) -> Awaitable[None]:
        """Queue any command; the result is ready once the next frame has been tried."""
        future: asyncio.Future[None] = self._hass.loop.create_future()
        if self.stopped:
            future.set_result(None)
            return future
        if not self._gathering:
            self._hass.loop.call_soon(self._gather, 0, 0, 0)
        if command:
            self._orders += [(light, command) for light in lights]
        self._gathering.append(future)
        return future

    async def async_stop(self, abandoned: Iterable[Output]) -> None:
        """Send a last frame that can stand, in which some outputs are dark."""
        await self.async_submit()
        self.stopped = True
        self._cancel_timer()
        now = self._hass.loop.time()
        self._stage.hold(now)
        pictures = self._stage.render(now)
        for chip, number, _ in abandoned:
            if picture := pictures.get(chip.bank):
                levels = list(picture.levels)
                levels[chip.first_output + number] = 0.0
                pictures[chip.bank] = picture._replace(levels=levels)
        if pictures:
            await self._send(pictures)

    @callback
    def _gather(self, turn: int, quiet: int, count: int) -> None:
        quiet = quiet + 1 if count == len(self._gathering) else 0
        if quiet < _QUIET_TURNS and turn < _MOST_TURNS:
            self._hass.loop.call_soon(
                self._gather, turn + 1, quiet, len(self._gathering)
            )
            return
        orders, self._orders = self._orders, []
        self._waiting += self._gathering
        self._gathering = []
        try:
            if not self.stopped:
                self._undo = (
                    self._stage.apply(orders, self._hass.loop.time()) | self._undo
                )
        finally:
            self._play(self._hass.loop.time())

    @callback
    def _play(self, due: float) -> None:
        if not self._playing:
            self._playing = True
            self._cancel_timer()
            self._entry.async_create_background_task(
                self._hass, self._async_play(due), "tlc59xxx frame"
            )

    async def _async_play(self, due: float) -> None:
        loop = self._hass.loop
        now = max(loop.time(), due)
        waiting, self._waiting = self._waiting, []
        undo, self._undo = self._undo, {}
        try:
            pictures = {} if self.stopped else self._stage.render(now)
            # Counting from the due time keeps the timers' lateness from adding up.
            earliest = (due if now - due < FRAME_TIME / 2 else now) + FRAME_TIME
            due = self._stage.next_change(now, earliest)
            if pictures:
                await self._send(pictures)
            if undo:
                if self._take_back(undo):
                    due = now
                self._announce(undo)
        finally:
            self._playing = False
            for future in waiting:
                if not future.done():
                    future.set_result(None)
            if self._waiting:
                loop.call_soon(self._play, now)
        if due < inf and not (self._waiting or self.stopped):
            self._timer = loop.call_at(due, self._play, due)

    def _take_back(self, undo: dict[Light, State]) -> bool:
        """Undo what did not reach its chip, or it would light up on recovery.

        An off stands, since dark is what its caller wanted.
        """
        if all(panel.online for panel in self._stage.panels.values()):
            return False
        undone = []
        for light, state in undo.items():
            online = [panel.online for panel in self._stage.panels_of(light)]
            if isinstance(light, Lamp) and (all(online) or not light.is_on):
                continue
            if not isinstance(light, Lamp) and any(online):
                continue
            if light in self._undo:
                self._undo[light] = state  # a later command is about to fail too
            else:
                light.state = state
                undone.append(light)
        self._stage.refresh(undone, self._hass.loop.time())
        return bool(undone)

    def _cancel_timer(self) -> None:
        if self._timer:
            self._timer.cancel()
            self._timer = None
