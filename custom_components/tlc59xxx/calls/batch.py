"""Gathers the calls of one instant into actions, one for each caller."""

import asyncio
from collections import defaultdict
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import Any

from homeassistant.const import (
    ATTR_DOMAIN,
    ATTR_SERVICE,
    EVENT_CALL_SERVICE,
    SERVICE_TURN_OFF,
    Platform,
)
from homeassistant.core import CALLBACK_TYPE, Context, Event, HomeAssistant, callback
from homeassistant.helpers.singleton import singleton

from ..bus.lights import Lights
from ..const import DOMAIN
from ..lighting.control.commands import SetLevel
from .adaptive_lighting import AdaptiveLighting
from .missed_offs import async_drop_forbidden, missed_offs
from .pending import Caller, PendingAction, PendingCall
from .scenes import Scene, read_scene
from .service_data import EventData, attach_data

# The calls of a scene or of nested groups arrive over a few turns of the event loop. So
# a batch closes after `QUIET_TURNS` turns without a new call, which adds no fixed
# delay. If calls keep coming, it closes after `_MOST_TURNS` turns.
QUIET_TURNS = 4
_MOST_TURNS = 32


@dataclass(slots=True)
class _Batch:
    """What has arrived so far. The dictionaries' keys are the ids of contexts."""

    actions: list[PendingAction] = field(default_factory=list)
    plain: dict[str, PendingAction] = field(default_factory=dict)
    """The action that takes a context's calls, other than those that a scene made."""
    scenes: dict[str, list[Scene]] = field(default_factory=dict)
    events: dict[str, list[EventData]] = field(
        default_factory=lambda: defaultdict(list)
    )
    missed_offs: list[PendingAction] = field(default_factory=list)
    """Those of the actions that turn unavailable lights off."""
    quiet_turns: int = 0
    turns_left: int = _MOST_TURNS


class Batcher:
    """Gathers the calls to all buses, and hands each bus its actions in order."""

    def __init__(self, hass: HomeAssistant) -> None:
        """Start with no bus."""
        self.queues: dict[str, Callable[[PendingAction], None]] = {}
        """By config entry's id, the function that queues an action on that bus."""
        self.lights: dict[str, Lights] = {}
        """By config entry's id, that bus's lights."""
        self._hass = hass
        self._batch: _Batch | None = None
        """The batch that is open, or None until the next call opens one."""
        self._adaptive_lighting = AdaptiveLighting(hass)
        self._stop_listening: CALLBACK_TYPE | None = None

    @callback
    def async_listen(self) -> None:
        """Listen to the service calls for lights and scenes, if not yet listening."""
        self._stop_listening = self._stop_listening or self._hass.bus.async_listen(
            EVENT_CALL_SERVICE, self._hear, _is_for_lights
        )

    @callback
    def async_stop_listening(self) -> None:
        """Stop listening, because the last bus is deleted."""
        if self._stop_listening:
            self._stop_listening()
        self._stop_listening = None

    @callback
    def async_add(self, call: PendingCall, context: Context) -> asyncio.Future[None]:
        """Add a call to the scene that made it, or else to its context's action.

        A call from the entity Master level joins a scene that has the same context.
        Return the future that the caller has to await.
        """
        batch = self._open_batch()
        scenes = batch.scenes.get(context.id, ())
        for scene in scenes:
            if scene.take(call, batch.events[context.id]):
                return scene.caller.wait_for(call)
        action = batch.plain.get(context.id)
        if scenes and isinstance(call.command, SetLevel):
            action = scenes[-1].action
        elif action is None:
            action = batch.plain[context.id] = PendingAction(context)
            batch.actions.append(action)
        action.calls.append(call)
        return Caller().wait_for(call)

    @callback
    def _hear(self, event: Event) -> None:
        """Note a service call. Its event may come before or just after its calls."""
        context_id = event.context.id
        if event.data[ATTR_DOMAIN] == Platform.LIGHT:
            self._adaptive_lighting.hear(event)
            batch = self._open_batch()
            batch.events[context_id].append(event.data)
            # A scene adds the offs for its unavailable lights itself.
            is_off = event.data[ATTR_SERVICE] == SERVICE_TURN_OFF
            if is_off and context_id not in batch.scenes and self._has_absent_lamps():
                action = missed_offs(self._hass, event.data, event.context)
                batch.missed_offs.append(action)
                batch.actions.append(action)
        elif scene := read_scene(self._hass, event):
            batch = self._open_batch()
            batch.scenes.setdefault(context_id, []).append(scene)
            batch.actions.append(scene.action)
            batch.plain.pop(context_id, None)
            # Leave the scene enough turns to make its calls.
            batch.turns_left = max(batch.turns_left, QUIET_TURNS)

    def _has_absent_lamps(self) -> bool:
        return any(lights.conditions.absent for lights in self.lights.values())

    def _open_batch(self) -> _Batch:
        """Return the open batch or a new one, and keep it open for a few more turns."""
        if batch := self._batch:
            batch.quiet_turns = 0
            return batch
        self._batch = new = _Batch()

        def abandon(task: asyncio.Task[None]) -> None:
            if self._batch is new:
                self._batch = None
            for action in new.actions:
                action.abandon(task)

        self._hass.async_create_task(
            self._async_gather(new), "tlc59xxx batch", eager_start=False
        ).add_done_callback(abandon)
        return new

    async def _async_gather(self, batch: _Batch) -> None:
        while batch.turns_left and batch.quiet_turns < QUIET_TURNS:
            batch.turns_left -= 1
            batch.quiet_turns += 1
            await asyncio.sleep(0)
        self._batch = None
        for scenes in batch.scenes.values():
            for scene in scenes:
                await scene.async_add_skipped_lights()
        for action in batch.actions:
            if action in batch.missed_offs:
                await async_drop_forbidden(self._hass, action)
            elif not action.is_scene:
                attach_data(self._hass, action, batch.events[action.context.id])
                self._adaptive_lighting.complete(action)
        while batch.actions:
            for entry_id, part in batch.actions.pop(0).by_entry().items():
                self.queues.get(entry_id, PendingAction.abandon)(part)


@callback
def _is_for_lights(data: Mapping[str, Any]) -> bool:
    return data[ATTR_DOMAIN] in (Platform.LIGHT, Platform.SCENE)


@singleton(f"{DOMAIN}_batcher")
def async_get_batcher(hass: HomeAssistant) -> Batcher:
    """Return the batcher, which all buses share."""
    return Batcher(hass)
