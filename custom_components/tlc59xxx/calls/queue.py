"""Takes the calls that are made together to one frame."""

import asyncio
from collections.abc import Awaitable, Callable, Iterable, Sequence
from dataclasses import dataclass, field
from functools import partial

from homeassistant.config_entries import ConfigEntry
from homeassistant.core import Context, HomeAssistant, callback
from homeassistant.exceptions import HomeAssistantError, ServiceValidationError
from homeassistant.helpers.dispatcher import async_dispatcher_connect

from ..bus.layout import Layout
from ..bus.lights import Lights
from ..const import DOMAIN
from ..lighting.apply import Conditions, PassedOn, Result, apply
from ..lighting.commands import Call, Command, StopDimming, StopFade
from ..lighting.limit import overloaded_chain
from ..lighting.report import Report
from ..lighting.state import States
from ..supply.switch import SupplySwitch, holding
from .members import async_pass_on, collect
from .scenes import SCENE_SECONDS, Scene
from .sources import SIGNAL_SCENE, async_get_sources

# The calls of a scene or of nested groups arrive over a few turns of the event
# loop. Waiting for them takes turns, not time; a flood is cut off.
_QUIET_TURNS = 4
_MOST_TURNS = 32


@dataclass(slots=True, eq=False)
class _Batch:
    """Calls that were made together, and the futures on which their callers wait."""

    online: frozenset[str]
    """The banks that were in reach when the calls were made."""
    calls: list[Call] = field(default_factory=list)
    futures: list[asyncio.Future[None]] = field(default_factory=list)
    entity_ids: dict[int, str] = field(default_factory=dict)
    """Of the calls to groups, by their index."""
    passed_on: PassedOn = field(default_factory=dict)
    skipped: list[Call] = field(default_factory=list)
    """They come first, and end the long fades of lights that a scene has skipped."""

    def fail(self, calls: Iterable[Call], error: HomeAssistantError) -> None:
        """Take calls out, and raise an error in their callers."""
        failed = set(map(id, calls))
        pairs = list(zip(self.calls, self.futures, strict=True))
        self.calls = [call for call, _ in pairs if id(call) not in failed]
        self.futures = [future for call, future in pairs if id(call) not in failed]
        for call, future in pairs:
            if id(call) in failed and not future.done():
                future.set_exception(error)


class CallQueue:
    """Gathers calls, gets their supplies ready, and applies them in order."""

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
        self._sources = async_get_sources(hass)
        self._gathering: _Batch | None = None
        self._preparing: dict[asyncio.Event, set[str]] = {}
        """The lamps of each batch that is not ready. Later calls to them wait."""
        self._ready: list[_Batch] = []
        self._lock = asyncio.Lock()
        self._scenes: dict[Scene, dict[str, Report]] = {}
        """What the fading lights of each new scene reported to it."""
        entry.async_on_unload(
            async_dispatcher_connect(hass, SIGNAL_SCENE, self._note_scene)
        )

    @callback
    def async_submit(
        self, key: str, command: Command, context: Context | None, entity_id: str = ""
    ) -> asyncio.Future[None]:
        """Queue a call. Its future is done once the first frame is on the chips."""
        future: asyncio.Future[None] = self._hass.loop.create_future()
        self._sources.splits.note_arrival(context)
        if collect(key, command):
            future.set_result(None)
            return future
        batch, step = self._gather(), self._sources.step_of(context)
        if key in self._lights.wiring.groups:
            batch.entity_ids[len(batch.calls)] = entity_id
        batch.calls.append(Call(key, command, context or Context(), step=step))
        batch.futures.append(future)
        return future

    def _gather(self) -> _Batch:
        """Return the batch that is open, or open one."""
        if (batch := self._gathering) is None:
            batch = self._gathering = _Batch(self._lights.online)
            self._entry.async_create_background_task(
                self._hass, self._async_run(batch), "tlc59xxx call", eager_start=False
            ).add_done_callback(lambda task: self._finish(batch, task))
        return batch

    @callback
    def _note_scene(self, scene: Scene) -> None:
        reports = self._lights.reports
        if scene.applies and (keys := reports.live_fades(scene)):
            self._scenes[scene] = {key: reports.report(key) for key in keys}
            self._entry.async_create_background_task(
                self._hass, self._async_wait_for_calls(scene), "tlc59xxx scene"
            )

    async def _async_wait_for_calls(self, scene: Scene) -> None:
        """Open a batch for a scene that has skipped all of its lights."""
        await asyncio.sleep(SCENE_SECONDS)
        if scene in self._scenes:
            self._gather()

    async def _async_run(self, batch: _Batch) -> None:
        quiet = 0
        for _ in range(_MOST_TURNS):
            count = len(batch.calls)
            await asyncio.sleep(0)
            if (quiet := quiet + 1 if len(batch.calls) == count else 0) == _QUIET_TURNS:
                break
        self._gathering = None
        for scene, fading in self._scenes.items():
            batch.skipped += scene.skipped(fading, self._lights.wiring)
        self._scenes.clear()
        # One supply must not go off while the batch waits for another.
        with holding(self._switches):
            if batch.entity_ids or self._switches or self._preparing:
                await self._async_prepare(batch)

            # Batches that pile up behind a slow frame share the next.
            self._ready.append(batch)
            async with self._lock:
                batches, self._ready = self._ready, []
                if batches:
                    await self._async_apply(batches)

    async def _async_apply(self, batches: list[_Batch]) -> None:
        lights = self._lights
        if not await lights.async_change(partial(self._apply, batches)):
            return
        for batch in batches:
            for bank in sorted(batch.online - lights.online):
                calls = [
                    c for c in batch.calls if bank in lights.wiring.banks_of(c.key)
                ]
                batch.fail(calls, self._error_of(bank))
            for future in batch.futures:
                if not future.done():
                    future.set_result(None)

    def _finish(self, batch: _Batch, task: asyncio.Task[None]) -> None:
        """Leave no caller waiting, however its batch has ended."""
        if self._gathering is batch:
            self._gathering = None
        error = None if task.cancelled() else task.exception()
        for future in batch.futures:
            if not future.done():
                future.set_exception(
                    error
                    or HomeAssistantError(
                        translation_domain=DOMAIN, translation_key="stopping"
                    )
                )

    async def _async_prepare(self, batch: _Batch) -> None:
        """Do all that has to be awaited before a batch can be applied."""
        wiring = self._lights.wiring
        for index, entity_id in batch.entity_ids.items():
            if entity_id:
                batch.calls[index] = self._sources.with_source(
                    batch.calls[index], entity_id, batch.calls, wiring
                )

        lamps = {lamp.key for call in batch.calls for lamp in wiring.lamps_of(call.key)}
        earlier = [done for done, keys in self._preparing.items() if keys & lamps]
        self._preparing[done := asyncio.Event()] = lamps
        try:
            for event in earlier:
                await event.wait()
            if unready := [switch for switch in self._switches if not switch.is_ready]:
                await asyncio.gather(*(self._async_power(s, batch) for s in unready))
            if batch.entity_ids and not self._lights.stopped:
                batch.passed_on = await async_pass_on(
                    self._hass,
                    self._lights.conditions,
                    self._lights.states,
                    self._trial(batch),
                )
        finally:
            del self._preparing[done]
            done.set()

    async def _async_power(self, switch: SupplySwitch, batch: _Batch) -> None:
        """Turn a supply on if a batch lights something on it, or fail those calls."""
        if _lighting(self._trial(batch), switch.lamps, self._hass.loop.time()):
            try:
                await switch.async_power_up(batch.calls[0].context)
            except HomeAssistantError as error:
                now = self._hass.loop.time()
                while calls := _lighting(self._trial(batch), switch.lamps, now):
                    batch.fail(calls, error)

    def _trial(self, batch: _Batch) -> Result:
        lights, now = self._lights, self._hass.loop.time()
        return self._apply_within_limits(batch, lights.conditions, lights.states, now)

    def _apply(
        self, batches: list[_Batch], conditions: Conditions, states: States, now: float
    ) -> Result:
        calls: dict[str, Call] = {}
        for batch in batches:
            if batch.skipped:
                states, reached, _ = apply(conditions, states, batch.skipped, now)
                calls |= reached
            result = self._apply_within_limits(batch, conditions, states, now)
            states = result.states
            calls |= result.calls
        return Result(states, calls, {})

    def _apply_within_limits(
        self, batch: _Batch, conditions: Conditions, states: States, now: float
    ) -> Result:
        """Apply a batch, less the calls that would overload a chain that cannot dim."""
        wiring, supplies = conditions.wiring, self._lights.supplies
        while True:
            result = apply(conditions, states, batch.calls, now, batch.passed_on)
            overload = overloaded_chain(wiring, supplies, result.states, now)
            if not (overload and (calls := _lighting(result, overload.lamps, now))):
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
            batch.fail(calls, error)


async def async_all[T](jobs: Iterable[Awaitable[T]]) -> list[T]:
    """Let every job finish before the first failure is raised."""
    results = []
    for result in await asyncio.gather(*jobs, return_exceptions=True):
        if isinstance(result, BaseException):
            raise result
        results.append(result)
    return results


def _lighting(result: Result, lamps: Iterable[str], now: float) -> list[Call]:
    """Return the calls that leave any of these lamps on, or flashing."""
    return [
        call
        for key in lamps
        if (call := result.calls.get(key))
        and not isinstance(call.command, StopDimming | StopFade)
        and (result.states[key].on or result.states[key].flash_at(now))
    ]
