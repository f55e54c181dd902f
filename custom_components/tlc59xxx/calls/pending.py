"""Calls and actions whose callers are still waiting."""

import asyncio
from collections.abc import Iterable, Mapping, Set
from dataclasses import dataclass, field

from homeassistant.core import Context
from homeassistant.exceptions import HomeAssistantError

from ..const import DOMAIN
from ..lighting.actions import Action, Call
from ..lighting.commands import Command, TurnOn


@dataclass(slots=True, eq=False)
class Request:
    """A call, and the future on which its caller waits."""

    call: Call
    entry_id: str
    entity_id: str = ""
    future: asyncio.Future[None] | None = None
    """None for a call that we added ourselves."""
    online: Set[str] = frozenset()
    """The banks that were in reach when the call was made."""

    def finish(self, error: BaseException | None = None) -> None:
        """Let the caller go on, or raise an error in it."""
        if self.future is None or self.future.done():
            return
        if error:
            self.future.set_exception(error)
        else:
            self.future.set_result(None)


@dataclass(slots=True, eq=False)
class PendingAction:
    """The requests of one context in one batch."""

    context: Context
    requests: list[Request] = field(default_factory=list)
    is_scene: bool = False
    left_out: set[str] = field(default_factory=set)
    rewritten: Mapping[tuple[str, Command], TurnOn] = field(default_factory=dict)

    @property
    def action(self) -> Action:
        """Return the action as the lighting takes it."""
        calls = [request.call for request in self.requests]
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

    def finish(
        self, requests: Iterable[Request], error: BaseException | None = None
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
