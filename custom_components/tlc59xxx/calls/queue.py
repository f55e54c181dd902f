"""Applies a bus's actions in order, once the supplies that they need are on."""

import asyncio
from collections.abc import Callable, Iterable, Sequence
from functools import partial

from homeassistant.config_entries import ConfigEntry
from homeassistant.core import Context, HomeAssistant, callback
from homeassistant.exceptions import HomeAssistantError

from ..bus.lights import Lights, NewStates
from ..config.layout import Layout
from ..debug_log import log_calls, log_first_frame, log_plan
from ..lighting.control.actions import Call, Conditions
from ..lighting.control.apply import Outcome, apply
from ..lighting.control.commands import Command, TurnOff, TurnOn
from ..lighting.output.supply_load import find_overload
from ..lighting.state import States
from ..supply.switch import SupplySwitch, holding
from ..validation import invalid
from .batch import async_get_batcher
from .members import async_pass_on, collect
from .pending import PendingAction, PendingCall, answered
from .waiting import Waiting


class CallQueue:
    """Takes a bus's calls, and answers each once its first frame is on the chips."""

    def __init__(
        self,
        hass: HomeAssistant,
        entry: ConfigEntry,
        layout: Layout,
        lights: Lights,
        switches: Sequence[SupplySwitch],
        error_of: Callable[[str], HomeAssistantError],
        check: Callable[[Call], HomeAssistantError | None],
    ) -> None:
        """Register with the batcher.

        `error_of` returns the error that says why a bank is absent. `check` returns an
        error for a call that must be refused, and otherwise None.
        """
        self._hass, self._entry, self._layout = hass, entry, layout
        self._lights, self._switches, self._error_of = lights, switches, error_of
        self._wiring, self._check = lights.wiring, check
        self._pending: dict[PendingAction, None] = {}
        """The actions that have not been answered, in their order."""
        self._worker: asyncio.Task[None] | None = None
        self._changed = asyncio.Event()
        self._waiting = Waiting(hass, entry, self._wiring, switches, self._changed.set)
        self._batcher = async_get_batcher(hass)
        self._batcher.queues[entry.entry_id] = self._enqueue
        self._batcher.lights[entry.entry_id] = lights
        self._batcher.async_listen()
        entry.async_on_unload(self._close)

    @callback
    def async_submit(
        self, key: str, command: Command, context: Context | None, entity_id: str = ""
    ) -> asyncio.Future[None]:
        """Queue a call, and return what its caller has to await."""
        if isinstance(command, TurnOn) and command.color and command.color.is_black:
            command = TurnOff(command.transition)
        if collect(key, command):
            return answered()
        entry_id, online = self._entry.entry_id, self._lights.online
        call = PendingCall(key, command, entry_id, entity_id, online)
        return self._batcher.async_add(call, context or Context())

    @callback
    def async_turn_off(self, lamps: Iterable[str], context: Context | None) -> None:
        """Turn lamps off at once, as an action of its own that nobody waits for."""
        entry_id = self._entry.entry_id
        calls = [PendingCall(key, TurnOff(0), entry_id) for key in lamps]
        self._enqueue(PendingAction(context or Context(), calls))

    def _enqueue(self, new: PendingAction) -> None:
        """Queue an action. Drop the calls that are refused or whose light is gone."""
        log_calls(self._hass, new.context, new.calls, is_scene=new.is_scene)
        for call in new.calls:
            # A call that a scene has added for a skipped light has no banks noted yet.
            call.online = call.online or self._lights.online
            if call.key not in self._lights.states:
                new.finish([call])
            elif error := self._check(call):
                new.finish([call], error)
        self._pending[new] = None
        self._changed.set()
        if self._worker is None or self._worker.done():
            self._worker = self._entry.async_create_background_task(
                self._hass, self._async_work(), "tlc59xxx calls", eager_start=False
            )
            self._worker.add_done_callback(self._abandon_if_failed)

    def _close(self) -> None:
        del self._batcher.queues[self._entry.entry_id]
        del self._batcher.lights[self._entry.entry_id]
        self._abandon()

    def _abandon(self, task: asyncio.Task[None] | None = None) -> None:
        pending, self._pending = self._pending, {}
        for action in pending:
            action.abandon(task)

    def _abandon_if_failed(self, task: asyncio.Task[None]) -> None:
        if task.cancelled() or task.exception():
            self._abandon(task)

    async def _async_work(self) -> None:
        """Apply the actions that can go ahead, frame by frame, until none is left."""
        # Keep all switches from turning off, so that one supply does not go off while
        # an action waits for another.
        with holding(self._switches):
            while self._pending:
                await self._changed.wait()
                self._changed.clear()
                ready = await self._async_prepare()
                change = partial(self._apply, ready)
                if ready and not await self._lights.async_change(change):
                    self._abandon()
                for action in ready:
                    self._answer(action)
                    self._pending.pop(action, None)

    async def _async_prepare(self) -> list[PendingAction]:
        """Return the actions that can go ahead, and pass their groups' calls on.

        Two things depend on what an action will do, and have to happen before it is
        applied. If it lights a lamp whose supply is off, it must wait for the supply.
        If it calls a group, the members that the group sets must get a service call,
        so that other integrations see it and may rewrite it.

        So each action is first applied as a trial, to the states that the trials before
        it have left. The trial's states are thrown away. `_apply` later applies the
        actions again, with the rewritten commands and at the time of their frame.
        """
        actions, lights, waiting = list(self._pending), self._lights, self._waiting
        keys = [call.key for action in actions for call in action.calls]
        if not waiting.may_hold_back and self._wiring.groups.keys().isdisjoint(keys):
            return actions  # no supply is off and no group is called: skip the trials

        ready, states = [], lights.states
        waiting.actions.clear()

        def trial(action: PendingAction) -> Outcome:
            now = self._hass.loop.time()
            return self._within_limits(action, lights.conditions, states, now)

        for whole in actions:
            outcome, count = trial(whole), len(whole.calls)
            action: PendingAction | None = whole
            if waiting.holds_back(whole, outcome):
                action = waiting.split_offs(whole, outcome)
            if action is None:
                continue
            self._pending[action] = None
            if len(action.calls) != count:  # some calls have failed, or stay behind
                outcome = trial(action)
            if outcome.plan.served and not lights.stopped:
                action.rewritten = await async_pass_on(
                    self._hass, lights.conditions, states, outcome.plan, action.context
                )
            ready.append(action)
            states = outcome.states
        return ready

    def _apply(
        self,
        actions: list[PendingAction],
        conditions: Conditions,
        states: States,
        now: float,
    ) -> NewStates:
        """Apply actions in order, and note which of them changed each light last."""
        contexts: dict[str, Context] = {}
        for action in actions:
            before = states
            states, plan = self._within_limits(action, conditions, before, now)
            log_plan(self._hass, action.context, plan)
            changed = [key for key, state in states.items() if state is not before[key]]
            contexts |= dict.fromkeys(changed, action.context)
        return NewStates(states, contexts)

    def _within_limits(
        self, action: PendingAction, conditions: Conditions, states: States, now: float
    ) -> Outcome:
        """Return an action's outcome, without the calls that would overload a supply.

        Those calls fail with an error. It can only happen on a bank that cannot dim.
        """
        while True:
            outcome = apply(conditions, states, action.action, now)
            overload = find_overload(
                self._wiring, self._lights.supplies, outcome.states, now
            )
            lamps = overload.lamps if overload else ()
            calls = lamps and action.calls_that_light(self._wiring, outcome, lamps, now)
            if not (overload and calls):
                return outcome
            error = invalid(
                "over_limit",
                name=self._layout.supplies[overload.supply.key].name,
                current=f"{overload.current:g}",
                limit=f"{overload.supply.limit:g}",
            )
            action.finish(calls, error)

    def _answer(self, action: PendingAction) -> None:
        """Answer an action's callers, with an error if a chip of theirs was lost."""
        online = self._lights.online
        log_first_frame(
            self._layout, self._wiring, action.context, action.calls, online
        )
        for call in action.calls:
            # `online` is replaced only when it changes, so `is` is a quick first test.
            lost = call.online is not online and (
                (call.online - online) & self._wiring.banks_of(call.key)
            )
            call.finish(self._error_of(min(lost)) if lost else None)
