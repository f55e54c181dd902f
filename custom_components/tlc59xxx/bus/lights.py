"""The states of a bus's lights, which change only once their frame has been tried."""

import asyncio
from collections import defaultdict
from collections.abc import Callable, Collection, Mapping, Set
from typing import NamedTuple

from homeassistant.core import CALLBACK_TYPE, Context, HomeAssistant, callback

from ..debug_log import log_start
from ..driver.errors import BusError
from ..lighting.control.actions import Action, Call, Conditions
from ..lighting.control.apply import apply
from ..lighting.control.commands import StopDimming
from ..lighting.fade import Purpose
from ..lighting.output.supply_load import Supply, without_overloads
from ..lighting.restore.saved_lights import SavedLights
from ..lighting.restore.start_states import Found, restore
from ..lighting.state import States, without_effects
from ..lighting.wiring import Output, Wiring
from .entity_updates import EntityUpdater
from .sender import Overrides, RenderInput, Sender
from .thread import BusThread


class NewStates(NamedTuple):
    """New states, and by key the context of the action that changed a light."""

    states: States
    contexts: Mapping[str, Context]


type StateUpdate = Callable[[Conditions, States, float], NewStates]
"""Works out new states from the conditions, the old states and the time."""


class Lights:
    """Holds the states, and tells the bus thread what to show."""

    def __init__(
        self,
        hass: HomeAssistant,
        wiring: Wiring,
        saved: SavedLights,
        thread: BusThread,
        sender: Sender,
        *,
        live: bool,
        on_hang: Callable[[BusError], None],
    ) -> None:
        """Start from the saved states, with every bank absent."""
        self.wiring = wiring
        self.saved = saved
        self.states = saved.states
        self.online: frozenset[str] = frozenset()
        """The banks that answer.

        The set is replaced only when it changes, so `is` tells whether it has.
        """
        self.found: dict[str, Found] = {}
        """The first answer of each bank that has given one."""
        self.supplies: tuple[Supply, ...] = ()
        self.previews: list[Mapping[Output, float]] = []
        """The levels that override the states on some outputs. A later preview wins."""
        self.stopped = False
        self.reports = EntityUpdater(hass, wiring, self.states, live)
        self._hass, self._thread, self._sender = hass, thread, sender
        self._live, self._on_hang = live, on_hang
        self._absent = wiring.absent_lamps(self.online)
        self._shown = self.states
        """The states that the thread renders.

        They are `states`, except while the first frame of new states is being tried.
        """
        self._other_blinks: Set[float] = frozenset()
        self._listeners: list[CALLBACK_TYPE] = []
        self._lock = asyncio.Lock()

    @property
    def conditions(self) -> Conditions:
        """Return all that an action's outcome depends on, besides the states."""
        return Conditions(self.wiring, self._absent, self.reports.disabled, self._live)

    @callback
    def async_add_listener(self, listener: CALLBACK_TYPE) -> None:
        """Call back after every change."""
        self._listeners.append(listener)

    async def async_change(self, change: StateUpdate) -> bool:
        """Work out new states, show them and keep them; return False once stopped.

        Whether a chip takes a frame is known only once the frame has been sent. So the
        new states are first only shown. If a chip fails meanwhile, `online` is replaced
        by a smaller set, and the loop runs again from the old states. The failed chip's
        lamps now count as absent, and an absent lamp takes no command but an off. A
        call that fails thereby leaves no trace, while the other chips keep their part.
        """
        async with self._lock:
            if self.stopped:
                return False
            now, online = self._hass.loop.time(), None
            try:
                while online is not self.online:
                    online = self.online
                    result = change(self.conditions, self.states, now)
                    self._shown = result.states
                    await self._async_send()
                self.states = result.states
            finally:
                self._shown = self.states
                self._publish()
            self._announce(result.contexts)
            return True

    async def async_resume(self, answers: Mapping[str, Found]) -> None:
        """Put banks that have answered online. A first answer restores their lamps."""
        async with self._lock:
            if self.stopped:
                return
            if new := {k: found for k, found in answers.items() if k not in self.found}:
                self.found |= new
                wiring, now = self.wiring, self._hass.loop.time()
                states = restore(
                    wiring, self.supplies, self.saved, self.states, self.found, new, now
                )
                states = without_overloads(wiring, self.supplies, states, now)
                self._shown = self.states = states
                log_start(self._hass, wiring, self.saved, new, states)
            self._set_online(self.online | answers.keys())
            await self._async_send()
            self._announce({})

    async def async_show(self) -> None:
        """Send the frame again, after the supplies or the previews have changed."""
        async with self._lock:
            if not self.stopped:
                await self._async_send()
                self._announce({})

    async def async_stop(self, abandoned: Collection[Output]) -> None:
        """Send a last frame, with no effect and with the abandoned outputs dark."""
        async with self._lock:
            self.stopped = True
            self.reports.async_stop()
            self.previews = [dict.fromkeys(abandoned, 0.0)]
            self._shown = without_effects(self.states)
            await self._async_send()
            self.previews = []
            self._sender.snapshot = RenderInput(self._shown)

    @callback
    def async_lose(self, banks: Collection[str]) -> None:
        """Make banks absent."""
        if not self.online.isdisjoint(banks):
            before = self.conditions
            self._set_online(self.online.difference(banks))
            self._end_held_buttons(before)
            self._publish()
            self.reports.async_update(self.states, self._absent, {})

    @callback
    def async_set_other_blinks(self, periods: Set[float]) -> None:
        """Take the periods of the blinks on other buses."""
        if periods != self._other_blinks:
            self._other_blinks = periods
            self._publish()

    def is_waiting(self, key: str) -> bool:
        """Tell whether a light still waits to be restored by a bank's first answer.

        A light that a call has changed does not wait. Its state is then no longer the
        very object that was loaded.
        """
        states = self.states if self.stopped else self._shown
        untouched = states[key] is self.saved.states[key]
        return untouched and not self.found.keys() >= self.wiring.banks_of(key)

    def _set_online(self, online: frozenset[str]) -> None:
        if online != self.online:
            self.online, self._absent = online, self.wiring.absent_lamps(online)

    def _end_held_buttons(self, before: Conditions) -> None:
        """End a held button's dimming on the lights that have just become absent.

        The button's release would not reach them, so they would dim to the end.
        """
        calls = []
        for key, state in self.states.items():
            if state.fade and state.fade.purpose is Purpose.HELD:
                lamps = {lamp.key for lamp in self.wiring.lamps_of(key)}
                if lamps <= self._absent and not lamps <= before.absent:
                    calls.append(Call(key, StopDimming()))
        if calls:
            states = apply(
                before, self.states, Action(calls), self._hass.loop.time()
            ).states
            if self._shown is self.states:
                self._shown = states
            self.states = states

    async def _async_send(self) -> None:
        self._publish()
        if self.online:
            try:
                await self._thread.async_run(self._sender.send, is_frame=True)
            except BusError as error:
                self._on_hang(error)

    def _publish(self) -> None:
        """Give the sender what it is to show from its next frame on."""
        self._sender.snapshot = RenderInput(
            self._shown,
            self.online,
            self.supplies,
            self._overrides(),
            self._other_blinks,
        )

    def _overrides(self) -> Overrides:
        overrides: defaultdict[str, dict[int, float]] = defaultdict(dict)
        # A lamp on several banks is restored only once all of them have answered. Until
        # then its outputs stay as they were found, unless it is sure to be restored as
        # off.
        for key in filter(self.is_waiting, self._absent):
            if key in self.saved.unverifiable and not self._shown[key].on:
                continue
            for bank, number, _ in self.wiring.lamps[key].outputs:
                if found := self.found.get(bank):
                    level = found.frame.level(number) if found.frame else 0.0
                    grid = self.wiring.banks[bank].grids[number]
                    overrides[bank][number] = grid.at_least(level)
        for preview in self.previews:
            for (bank, number, _), level in preview.items():
                overrides[bank][number] = level
        return dict(overrides)

    def _announce(self, contexts: Mapping[str, Context]) -> None:
        self.reports.async_update(self.states, self._absent, contexts)
        for listener in self._listeners:
            listener()
