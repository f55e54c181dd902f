"""Applies a bus's actions in order, once the supplies that they need are on."""

import asyncio
from collections.abc import Awaitable, Callable, Iterable, Sequence
from functools import partial

from homeassistant.config_entries import ConfigEntry
from homeassistant.core import Context, HomeAssistant, callback
from homeassistant.exceptions import HomeAssistantError, ServiceValidationError

from ..bus.layout import Layout
from ..bus.lights import Changed, Lights
from ..const import DOMAIN
from ..lighting.actions import Call, Conditions, turns_off
from ..lighting.apply import Result, apply
from ..lighting.commands import (
    Command,
    SetSpeed,
    StopDimming,
    StopEffect,
    StopFade,
    TurnOff,
    TurnOn,
)
from ..lighting.limit import overloaded_chain
from ..lighting.state import States
from ..supply.switch import SupplySwitch, holding
from .batch import async_get_batcher
from .members import async_pass_on, collect
from .pending import PendingAction, Request

type _Attempt = asyncio.Task[None]
"""An attempt to turn a supply on."""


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
    ) -> None:
        """Take a way to learn why a bank was lost."""
        self._hass, self._entry, self._layout = hass, entry, layout
        self._lights, self._switches, self._error_of = lights, switches, error_of
        self._wiring = lights.wiring
        self._pending: dict[PendingAction, dict[SupplySwitch, _Attempt]] = {}
        """The actions in their order, each with the supplies that it has waited for."""
        self._attempts: dict[SupplySwitch, _Attempt] = {}
        self._worker: asyncio.Task[None] | None = None
        self._changed = asyncio.Event()
        self._batcher = async_get_batcher(hass)
        self._batcher.queues[entry.entry_id] = self._enqueue
        entry.async_on_unload(self._close)

    @callback
    def async_submit(
        self, key: str, command: Command, context: Context | None, entity_id: str = ""
    ) -> asyncio.Future[None]:
        """Queue a call. Its future is done once the first frame is on the chips."""
        future: asyncio.Future[None] = self._hass.loop.create_future()
        if isinstance(command, TurnOn) and command.color and command.color.is_black:
            command = TurnOff(command.transition)
        if collect(key, command):
            future.set_result(None)
        else:
            call, online = Call(key, command), self._lights.online
            request = Request(call, self._entry.entry_id, entity_id, future, online)
            self._batcher.async_add(request, context or Context())
        return future

    def _enqueue(self, new: PendingAction) -> None:
        """Add an action, without its calls to lights that no longer exist."""
        lamps, groups = self._wiring.lamps, self._wiring.groups
        new.finish(
            [
                r
                for r in new.requests
                if not (r.call.key in lamps or r.call.key in groups)
            ]
        )
        self._pending[new] = {}
        self._changed.set()
        if self._worker is None or self._worker.done():
            self._worker = self._entry.async_create_background_task(
                self._hass, self._async_work(), "tlc59xxx calls", eager_start=False
            )
            self._worker.add_done_callback(self._abandon_if_failed)

    def _close(self) -> None:
        del self._batcher.queues[self._entry.entry_id]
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
        # One supply must not go off while an action waits for another.
        with holding(self._switches):
            while self._pending:
                await self._changed.wait()
                self._changed.clear()
                ready = await self._async_prepare()
                change = partial(self._apply, ready)
                if ready and not await self._lights.async_change(change):
                    self._abandon()
                for action in ready:
                    self._pending.pop(action, None)
                    self._answer(action)

    async def _async_prepare(self) -> list[PendingAction]:
        """Return the actions that wait for nothing, passed on to groups' members."""
        actions, lights = list(self._pending), self._lights
        keys = {request.call.key for action in actions for request in action.requests}
        all_on = all(switch.is_ready for switch in self._switches)
        if all_on and not (self._attempts or keys & self._wiring.groups.keys()):
            return actions

        ready: list[PendingAction] = []
        waiting: list[PendingAction] = []
        states = lights.states
        for action in actions:
            self._cancel_waiting_ons(waiting, action)
            now = self._hass.loop.time()
            if self._must_wait(action, waiting, states, now):
                waiting.append(action)
                continue
            result = self._within_limits(action, lights.conditions, states, now)
            if result.plan.served and not lights.stopped:
                action.rewritten = await async_pass_on(
                    self._hass, lights.conditions, states, result.plan, action.context
                )
            ready.append(action)
            states = result.states
        if not waiting:
            self._attempts.clear()
        return ready

    def _cancel_waiting_ons(
        self, waiting: list[PendingAction], action: PendingAction
    ) -> None:
        """Take the lamps that an action turns off out of the earlier ones that wait."""
        offs = [r for r in action.requests if turns_off(r.call.command)]
        for earlier in waiting:
            if lamps := self._lamps_of(offs) - action.left_out - earlier.left_out:
                earlier.left_out |= lamps
                requests, left_out = earlier.requests, earlier.left_out
                earlier.finish([r for r in requests if self._lamps_of([r]) <= left_out])
                self._changed.set()  # what is left of it may need no supply

    def _must_wait(
        self,
        action: PendingAction,
        waiting: list[PendingAction],
        states: States,
        now: float,
    ) -> bool:
        """Tell whether an action waits for a supply, or for an earlier action.

        This turns the supply on. If that has failed, so do the calls that need it.
        """
        waits = False
        attempts = self._pending.get(action, {})
        for switch in self._switches:
            if switch.is_ready:
                continue
            result = self._within_limits(action, self._lights.conditions, states, now)
            if not (needy := self._lighting(action, result, switch.lamps, now)):
                continue
            if switch not in attempts:
                attempts[switch] = self._attempt(switch, action.context)
            if not (attempt := attempts[switch]).done():
                waits = True
            elif attempt.cancelled():
                action.abandon()
            elif error := attempt.exception():
                action.finish(needy, error)
        others = [r for r in action.requests if not turns_off(r.call.command)]
        lamps = self._lamps_of(others)
        return waits or any(
            lamps & (self._lamps_of(earlier.requests) - earlier.left_out)
            for earlier in waiting
        )

    def _attempt(self, switch: SupplySwitch, context: Context) -> _Attempt:
        """Return the attempt that is under way at a switch, or start one."""
        attempt = self._attempts.get(switch)
        if attempt is None or attempt.done():
            attempt = self._attempts[switch] = self._entry.async_create_background_task(
                self._hass, switch.async_power_up(context), "tlc59xxx switch"
            )
            attempt.add_done_callback(self._note_attempt_done)
        return attempt

    def _note_attempt_done(self, attempt: _Attempt) -> None:
        if not attempt.cancelled():
            attempt.exception()  # its callers may all have been cancelled by an off
        self._changed.set()

    def _apply(
        self,
        actions: list[PendingAction],
        conditions: Conditions,
        states: States,
        now: float,
    ) -> Changed:
        contexts: dict[str, Context] = {}
        for action in actions:
            before = states
            states = self._within_limits(action, conditions, before, now).states
            changed = [key for key, state in states.items() if state is not before[key]]
            contexts |= dict.fromkeys(changed, action.context)
        return Changed(states, contexts)

    def _within_limits(
        self, action: PendingAction, conditions: Conditions, states: States, now: float
    ) -> Result:
        """Apply an action, less the calls that overload a bank that cannot dim."""
        while True:
            result = apply(conditions, states, action.action, now)
            overload = overloaded_chain(
                self._wiring, self._lights.supplies, result.states, now
            )
            if not (
                overload
                and (calls := self._lighting(action, result, overload.lamps, now))
            ):
                return result
            error = ServiceValidationError(
                translation_domain=DOMAIN,
                translation_key="over_limit",
                translation_placeholders={
                    "name": self._layout.supplies[overload.supply.key].name,
                    "current": f"{overload.current:g}",
                    "limit": f"{overload.supply.limit:g}",
                },
            )
            action.finish(calls, error)

    def _lighting(
        self, action: PendingAction, result: Result, lamps: Iterable[str], now: float
    ) -> list[Request]:
        """Return the requests of an action that light any of these lamps."""
        plan, lit = result.plan, {k for k in lamps if result.states[k].dark_at > now}
        reached = [(lamp, route.command) for lamp, route in plan.lamps.items()]
        reached += [(lamp, call.command) for lamp, call in plan.last]
        lit &= {lamp.key for lamp, command in reached if _can_light(command)}
        return [
            request
            for request in action.requests
            if _can_light(request.call.command) and lit & self._lamps_of([request])
        ]

    def _answer(self, action: PendingAction) -> None:
        """Answer an action's callers, with an error if a chip of theirs was lost."""
        online = self._lights.online
        for request in action.requests:
            lost = request.online is not online and (
                (request.online - online) & self._wiring.banks_of(request.call.key)
            )
            request.finish(self._error_of(min(lost)) if lost else None)

    def _lamps_of(self, requests: Iterable[Request]) -> set[str]:
        lamps_of = self._wiring.lamps_of
        return {lamp.key for r in requests for lamp in lamps_of(r.call.key)}


async def async_all[T](jobs: Iterable[Awaitable[T]]) -> list[T]:
    """Let every job finish before the first failure is raised."""
    results = []
    for result in await asyncio.gather(*jobs, return_exceptions=True):
        if isinstance(result, BaseException):
            raise result
        results.append(result)
    return results


def _can_light(command: Command) -> bool:
    switches_nothing = SetSpeed | StopDimming | StopEffect | StopFade
    return not (turns_off(command) or isinstance(command, switches_nothing))
