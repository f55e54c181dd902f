"""All schedules of one bus."""

from collections.abc import Iterator
from functools import partial
import time
from typing import Any

from homeassistant.config_entries import ConfigEntry
from homeassistant.const import EVENT_CORE_CONFIG_UPDATE, EVENT_HOMEASSISTANT_STARTED
from homeassistant.core import Event, HomeAssistant, callback
from homeassistant.exceptions import HomeAssistantError

from ..bus.issues import LASTING, Issue
from ..bus.lights import Lights
from ..calls.queue import CallQueue
from ..config.layout import Layout
from ..const import LOGGER
from ..storage.write_budget import WriteBudget
from ..translated import text
from .channels import ScheduleLayout, read_schedules
from .program import first_points
from .schedule import Schedule
from .store import Record, Settings, StoredProgram, schedule_store


class Schedules(dict[str, Schedule]):
    """The schedules by their keys, which are the ids of their subentries."""

    def __init__(
        self,
        hass: HomeAssistant,
        entry: ConfigEntry,
        layout: Layout,
        lights: Lights,
        calls: CallQueue,
    ) -> None:
        """Start with no schedules. `async_load` makes them."""
        self._hass, self._entry, self._layout = hass, entry, layout
        self._lights, self._calls = lights, calls
        self._layouts = list(read_schedules(entry, layout))
        self._store = schedule_store(hass, entry.entry_id)
        # At most 18 writes in an hour, which with the state file's makes under 150.
        self._budget = WriteBudget(writes=6, seconds_per_write=300)
        self._has_unsaved = False
        self._damaged: Record = {}
        """The unreadable records. Each is kept until its schedule is edited."""

    async def async_load(self) -> None:
        """Make the schedules. This has to happen before the lamps are restored."""
        records = await self._store.async_load() or {}
        for layout in self._layouts:
            self[layout.key] = Schedule(
                self._hass,
                self._entry,
                self._layout,
                layout,
                self._lights,
                self._calls,
                settings=self._settings(layout, records.get(layout.key)),
                save=partial(self._async_save_edit, layout.key),
            )
        if records.keys() != self.keys():
            await self._async_save()
        # A power cut at noon must not light the tank when the power returns at night.
        lamps = frozenset(k for s in self.values() if s.enabled for k in s.layout.lamps)
        self._lights.saved = self._lights.saved._replace(off_after_power_loss=lamps)

    @callback
    def async_start(self) -> None:
        """Run the schedules that are switched on."""
        if not self:
            return
        for schedule in self.values():
            schedule.async_start()
        # Catch up after Home Assistant's start, since a supply's switch may not exist
        # before. Catch up after a change of its configuration too, which holds the time
        # zone and the location.
        for event in (EVENT_HOMEASSISTANT_STARTED, EVENT_CORE_CONFIG_UPDATE):
            stop = self._hass.bus.async_listen(event, self._catch_up)
            self._entry.async_on_unload(stop)

    async def async_stop(self) -> None:
        """Give no more commands, and save what is left. The lamps stay as they are."""
        for schedule in self.values():
            schedule.async_stop()
        if self._has_unsaved:
            await self._store.async_save(self._take_records())

    def issues(self) -> Iterator[Issue]:
        """Yield the repair issues that the schedules have now."""
        now = self._hass.loop.time()
        for key, schedule in self.items():
            if key in self._damaged:
                yield Issue("schedule_damaged", key, schedule.name)
            if schedule.layout.lacks_lamps:
                yield Issue("schedule_incomplete", key, schedule.name)
            if times := schedule.times_that_swap():
                details = ", ".join(map(str, times))
                yield Issue("schedule_order", key, schedule.name, details)
            if names := [
                schedule.lamp_name(lamp)
                for lamp, failure in schedule.runner.failures.items()
                if now - failure.since >= LASTING
            ]:
                yield Issue("schedule_failing", key, schedule.name, ", ".join(names))

    def describe(self) -> dict[str, Any]:
        """Return what the diagnostics say of each schedule."""
        return {
            key: schedule.settings.encode()
            | {
                "channels": [channel.key for channel in schedule.channels],
                "levels_now": schedule.levels_at(time.time()),
                "paused": schedule.paused,
                "resumes_at": schedule.resumes_at,
                "failures": {
                    lamp: str(failure.error)
                    for lamp, failure in schedule.runner.failures.items()
                },
            }
            for key, schedule in self.items()
        }

    def _settings(self, layout: ScheduleLayout, record: Record | None) -> Settings:
        """Return a schedule's stored settings, or else those of a new one."""
        if record is not None:
            try:
                return Settings.decode(record)
            except (KeyError, TypeError, ValueError, HomeAssistantError) as error:
                LOGGER.warning("Cannot read the programs of %s: %r", layout.name, error)
                self._damaged[layout.key] = record
        columns = tuple(channel.key for channel in layout.channels)
        program = StoredProgram(columns, first_points(len(columns)))
        name = text(self._hass, "first_program")
        return Settings({name: program}, name)

    async def _async_save_edit(self, key: str) -> None:
        self._damaged.pop(key, None)
        await self._async_save()

    async def _async_save(self) -> None:
        """Write the file now, or as soon as its budget allows."""
        if (wait := self._budget.next_write_at - self._hass.loop.time()) > 0:
            self._has_unsaved = True
            self._store.async_delay_save(self._take_records, wait)
        else:
            await self._store.async_save(self._take_records())

    def _take_records(self) -> Record:
        """Return the file's content, and count that as a write."""
        self._budget.spend(self._hass.loop.time())
        self._has_unsaved = False
        records = {key: schedule.settings.encode() for key, schedule in self.items()}
        return records | self._damaged

    @callback
    def _catch_up(self, event: Event) -> None:
        for schedule in self.values():
            if event.event_type == EVENT_HOMEASSISTANT_STARTED:
                # A supply's switch that loads late, as off, has turned the lamps off.
                schedule.async_resume()
            schedule.runner.async_catch_up()
