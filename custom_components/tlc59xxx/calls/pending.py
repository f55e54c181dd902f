"""Calls and actions whose callers are still waiting."""

import asyncio
from collections.abc import Iterable, Mapping, Set
from dataclasses import dataclass, field

from homeassistant.core import Context
from homeassistant.exceptions import HomeAssistantError

from ..const import DOMAIN
from ..lighting.actions import Action, Call, can_light, turns_off
from ..lighting.apply import Result
from ..lighting.commands import Command, TurnOn
from ..lighting.wiring import Wiring


@dataclass(slots=True, eq=False)
class PendingCall:
    """A call, and the future on which its caller waits."""

    call: Call
    entry_id: str
    entity_id: str = ""
    future: asyncio.Future[None] | None = None
    """None for a call that we added ourselves."""
    online: Set[str] = frozenset()
    """The banks that were in reach when the call was made."""

    @property
    def is_off(self) -> bool:
        """Tell whether it turns lamps off. A step may not, once it is its turn."""
        return turns_off(self.call.command) and not self.call.step

    @property
    def can_light(self) -> bool:
        """Tell whether it can make a dark lamp light."""
        return can_light(self.call.command) or bool(self.call.step)

    def finish(self, error: BaseException | None = None) -> None:
        """Let the caller go on, or raise an error in it."""
        if self.future is None or self.future.done():
            return
        if error:
            self.future.set_exception(error)
        else:
            self.future.set_result(None)


def lamps_of(wiring: Wiring, requests: Iterable[PendingCall]) -> set[str]:
    """Return the lamps that these requests can reach."""
    return {lamp.key for r in requests for lamp in wiring.lamps_of(r.call.key)}


@dataclass(eq=False)
class PendingAction:
    """The requests of one context in one batch."""

    context: Context
    requests: list[PendingCall] = field(default_factory=list)
    is_scene: bool = False
    left_out: set[str] = field(default_factory=set)
    rewritten: Mapping[tuple[str, Command], TurnOn] = field(default_factory=dict)
    early_offs: Iterable[Call] = ()
    """Its offs that went ahead while it waited. They still bear on the rest."""

    @property
    def action(self) -> Action:
        """Return the action as the lighting takes it."""
        calls = [*self.early_offs, *(request.call for request in self.requests)]
        return Action(calls, self.is_scene, self.left_out, self.rewritten)

    def by_entry(self) -> dict[str, PendingAction]:
        """Return the part of the action that is for each bus."""
        parts: dict[str, PendingAction] = {}
        for request in self.requests:
            if request.entry_id not in parts:
                parts[request.entry_id] = PendingAction(
                    self.context, [], self.is_scene, set(self.left_out)
                )
            parts[request.entry_id].requests.append(request)
        return parts

    def lighting(
        self, wiring: Wiring, result: Result, lamps: Iterable[str], now: float
    ) -> list[PendingCall]:
        """Return the requests that, by their result, light any of these lamps."""
        plan, lit = result.plan, {k for k in lamps if result.states[k].dark_at > now}
        reached = [(lamp, route.command) for lamp, route in plan.lamps.items()]
        reached += [(lamp, call.command) for lamp, call in plan.last]
        lit &= {lamp.key for lamp, command in reached if can_light(command)}
        return [r for r in self.requests if r.can_light and lit & lamps_of(wiring, [r])]

    def finish(
        self, requests: Iterable[PendingCall], error: BaseException | None = None
    ) -> None:
        """Take some requests out, and answer their callers."""
        finished = dict.fromkeys(requests)
        self.requests = [r for r in self.requests if r not in finished]
        for request in finished:
            request.finish(error)

    def abandon(self, task: asyncio.Task[None] | None = None) -> None:
        """Fail every request, because Home Assistant or the task that had it ended."""
        error = task.exception() if task and not task.cancelled() else None
        stopping = HomeAssistantError(
            translation_domain=DOMAIN, translation_key="stopping"
        )
        self.finish(self.requests, error or stopping)
