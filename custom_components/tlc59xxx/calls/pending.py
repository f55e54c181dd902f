"""Calls and actions whose callers are still waiting."""

import asyncio
from collections.abc import Iterable, Mapping, Set
from dataclasses import dataclass, field

from homeassistant.core import Context

from ..bus.connection import stopping_error
from ..const import LOGGER
from ..lighting.control.actions import Action, Call, can_light, turns_off
from ..lighting.control.apply import Outcome
from ..lighting.control.commands import Command, TurnOn
from ..lighting.wiring import Wiring


def answered() -> asyncio.Future[None]:
    """Return a future for a call that does not have to wait."""
    future: asyncio.Future[None] = asyncio.Future()
    future.set_result(None)
    return future


class Caller:
    """Waits until all of one caller's calls are answered, or until one fails."""

    def __init__(self) -> None:
        """Start with no calls."""
        self._future: asyncio.Future[None] | None = None
        self._unanswered = 0

    def add(self, call: PendingCall) -> None:
        """Count a call among those to wait for."""
        call.caller = self
        self._unanswered += 1

    def wait_for(self, call: PendingCall) -> asyncio.Future[None]:
        """Add a call, and return the future that its entity has to await.

        The first call's future waits for all of the calls, and the later ones are done
        at once. A scene returns only after all of its calls, so one is enough to hold
        it up. That spares Home Assistant hundreds of suspended tasks.
        """
        self.add(call)
        if self._future:
            return answered()
        self._future = asyncio.Future()
        return self._future

    def answer(self, error: BaseException | None) -> None:
        """Note that one of the calls is done, or has failed."""
        self._unanswered -= 1
        if self._future is None or self._future.done():
            return
        if error:
            self._future.set_exception(error)
        elif not self._unanswered:
            self._future.set_result(None)


@dataclass(slots=True, eq=False)
class PendingCall(Call):
    """A call, and the caller that waits for it."""

    entry_id: str
    entity_id: str = ""
    online: Set[str] = frozenset()
    """The banks that were online when the call was made."""
    caller: Caller | None = None
    """Who waits for the call. None once it is answered, or if nobody waits."""

    @property
    def is_off(self) -> bool:
        """Tell whether the call turns lamps off. A brightness step never counts."""
        return turns_off(self.command) and not self.step

    @property
    def can_light(self) -> bool:
        """Tell whether the call can make a dark lamp light."""
        return can_light(self.command) or bool(self.step)

    def finish(self, error: BaseException | None = None) -> None:
        """Answer the caller, unless that has been done."""
        if caller := self.caller:
            self.caller = None
            caller.answer(error)


def lamps_of(wiring: Wiring, calls: Iterable[PendingCall]) -> set[str]:
    """Return the lamps that these calls can reach."""
    return {lamp.key for c in calls for lamp in wiring.lamps_of(c.key)}


@dataclass(eq=False)
class PendingAction:
    """The calls of one context in one batch."""

    context: Context
    calls: list[PendingCall] = field(default_factory=list)
    is_scene: bool = False
    left_out: set[str] = field(default_factory=set)
    rewritten: Mapping[tuple[str, Command], TurnOn] = field(default_factory=dict)
    early_offs: Iterable[Call] = ()
    """The offs that were split off and applied while the action waited for a supply.

    Routing still needs them, to decide the other calls as it would have without a wait.
    """
    attempts: dict[str, asyncio.Task[None]] = field(default_factory=dict)
    """By supply, the task that waits for that supply to come on."""

    @property
    def action(self) -> Action:
        """Return the action without its callers, as `apply` takes it."""
        calls = [*self.early_offs, *self.calls]
        return Action(calls, self.is_scene, self.left_out, self.rewritten)

    def by_entry(self) -> dict[str, PendingAction]:
        """Return the part of the action that is for each bus."""
        parts: dict[str, PendingAction] = {}
        for call in self.calls:
            if call.entry_id not in parts:
                parts[call.entry_id] = PendingAction(
                    self.context, [], self.is_scene, set(self.left_out)
                )
            parts[call.entry_id].calls.append(call)
        return parts

    def calls_that_light(
        self, wiring: Wiring, outcome: Outcome, lamps: Iterable[str], now: float
    ) -> list[PendingCall]:
        """Return the calls that light any of these lamps, given the action's outcome.

        A call that shares a lamp with one of these calls is returned too, unless it is
        an off.
        """
        plan, lit = outcome.plan, {k for k in lamps if outcome.states[k].dark_at > now}
        reached = [(lamp, route.command) for lamp, route in plan.lamps.items()]
        reached += [(lamp, call.command) for lamp, call in plan.last]
        lit &= {lamp.key for lamp, command in reached if can_light(command)}
        ons = [c for c in self.calls if c.can_light and lit & lamps_of(wiring, [c])]
        if not (shared := lamps_of(wiring, ons)):
            return []
        others = (call for call in self.calls if not call.is_off)
        return [c for c in others if shared & lamps_of(wiring, [c])]

    def finish(
        self, calls: Iterable[PendingCall], error: BaseException | None = None
    ) -> None:
        """Take some calls out of the action, and answer their callers."""
        finished = dict.fromkeys(calls)
        self.calls = [c for c in self.calls if c not in finished]
        if error and finished:
            LOGGER.debug(
                "[%s] Failed for %d lights: %s", self.context.id, len(finished), error
            )
        for call in finished:
            call.finish(error)

    def abandon(self, task: asyncio.Task[None] | None = None) -> None:
        """Fail every call, with a task's error or else because the bus is stopping."""
        error = task.exception() if task and not task.cancelled() else None
        self.finish(self.calls, error or stopping_error())
