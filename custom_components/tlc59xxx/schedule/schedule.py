"""One schedule of a running bus, as its entities, services and card use it."""

from collections.abc import Awaitable, Callable, Iterable, Mapping
from datetime import date, datetime
from functools import partial
import re
import time

from homeassistant.config_entries import ConfigEntry
from homeassistant.core import CALLBACK_TYPE, Context, HomeAssistant, callback
from homeassistant.util import dt as dt_util

from ..bus.lights import Lights
from ..calls.queue import CallQueue
from ..config.layout import Layout
from ..validation import invalid
from .channels import ScheduleLayout, channel_names, entity_id_of, lamp_name
from .day import Acclimation, Day, timestamp_of
from .lamps import ScheduleLamps
from .preview import HOLD_SECONDS, PLAY_SECONDS, Preview
from .program import (
    MOST_PROGRAMS,
    Anchor,
    Percents,
    Point,
    PointTime,
    Program,
    checked_name,
    checked_points,
)
from .runner import Runner
from .sky import Moon, SunTimes, local_date, moon_at, sun_times
from .store import Settings, StoredProgram
from .tables.header import Column
from .tables.table import format_table, parse_table


class Schedule:
    """Holds a schedule's programs and settings, and keeps its runner up to date.

    A method that refuses its input raises a translated error, and changes nothing.
    """

    def __init__(
        self,
        hass: HomeAssistant,
        entry: ConfigEntry,
        bus_layout: Layout,
        layout: ScheduleLayout,
        lights: Lights,
        calls: CallQueue,
        *,
        settings: Settings,
        save: Callable[[], Awaitable[None]],
    ) -> None:
        """Take the stored settings, and the function that writes them."""
        self.key, self.name, self.channels = layout.key, layout.name, layout.channels
        self.layout, self.settings = layout, settings
        self.stopped = False
        """The bus has been unloaded. A reload makes a new `Schedule`."""
        self._hass, self._bus_layout, self._save = hass, bus_layout, save
        self._listeners: list[CALLBACK_TYPE] = []
        lamps = ScheduleLamps(layout.channels, lights, calls)
        self.runner = Runner(hass, entry, layout, lamps, self.day, self._notify)
        self._preview = Preview(hass, lamps)

    @callback
    def async_start(self) -> None:
        """Begin to run, if the switch is on."""
        if self.enabled:
            self.runner.async_start()

    @callback
    def async_stop(self) -> None:
        """Stop for good, because the bus is unloaded."""
        self.stopped = True
        self.runner.async_stop()
        self._notify()

    @callback
    def async_add_listener(self, listener: CALLBACK_TYPE) -> CALLBACK_TYPE:
        """Call back after each change and at the stop. Return a way to unsubscribe."""
        self._listeners.append(listener)
        return partial(self._listeners.remove, listener)

    @property
    def enabled(self) -> bool:
        """Tell whether the schedule's switch is on."""
        return self.settings.enabled

    @property
    def intensity(self) -> float:
        """Return the percentage that multiplies all of the schedule's light."""
        return self.settings.intensity

    @property
    def acclimation(self) -> Acclimation | None:
        """Return the acclimation, unless it is over."""
        acclimation = self.settings.acclimation
        return acclimation if acclimation and acclimation.days_left(_today()) else None

    @property
    def paused(self) -> list[str]:
        """Return the keys of the lamps that are paused, since somebody changed them."""
        return [key for key in self.layout.lamps if key in self.runner.pauses.lamps]

    @property
    def resumes_at(self) -> datetime | None:
        """Return when the paused lamps are taken back.

        That is None if no lamp is paused, or if the lamps wait for Resume.
        """
        return self.runner.pauses.ends_at

    @property
    def channel_names(self) -> list[str]:
        """Return a different name for each channel."""
        return channel_names(self._hass, self._bus_layout, self.channels)

    @property
    def colors(self) -> Mapping[str, str]:
        """Return, by channel's key, the colour chosen for its line on the card."""
        return self.settings.colors

    @property
    def program_names(self) -> list[str]:
        """Return the names of its programs, from the oldest to the newest."""
        return list(self.settings.programs)

    @property
    def sun(self) -> SunTimes:
        """Return today's sunrise and sunset."""
        return sun_times(self._hass, _today())

    @property
    def moon(self) -> Moon:
        """Return the moon of the nearest night."""
        return moon_at(time.time())

    def lamp_name(self, key: str) -> str:
        """Return the name of one of its lamps, as the user now sees it."""
        return lamp_name(self._hass, self._bus_layout, key)

    def program(self, name: str | None = None) -> Program:
        """Return the program of this name in any letter case, or the selected one."""
        found = self.settings.selected if name is None else self._find(name)
        if found is None:
            programs = ", ".join(self.program_names)
            raise invalid("unknown_program", program=name, programs=programs)
        return Program(found, self.settings.programs[found].points_for(self.channels))

    def day(self, day: date, points: Iterable[Point] | None = None) -> Day:
        """Return the levels of a day, by these points or by the selected program."""
        acclimation = self.settings.acclimation
        return Day(
            self.program().points if points is None else points,
            day,
            partial(sun_times, self._hass),
            self.intensity / 100,
            acclimation.factor(day) if acclimation else 1.0,
        )

    def levels_at(self, timestamp: float) -> Percents:
        """Return the levels that the selected program gives at a moment."""
        return self.day(local_date(timestamp)).levels_at(timestamp)

    def times_that_swap(self) -> list[PointTime]:
        """Return the selected program's times whose order changes with the seasons.

        A sunset that moves ahead of the afternoon's last point would leave that point
        to light the night.
        """
        times = [point.time for point in self.program().points]
        if all(time.anchor is Anchor.CLOCK for time in times):
            return []
        summer, winter = (
            sorted(
                times,
                key=partial(timestamp_of, day=day, sun=sun_times(self._hass, day)),
            )
            for day in (_today().replace(month=month, day=21) for month in (6, 12))
        )
        return [
            *dict.fromkeys(a for a, b in zip(summer, winter, strict=True) if a != b)
        ]

    def parse_table(self, table: str) -> tuple[Point, ...]:
        """Return the points in a table."""
        columns = []
        for channel, name in zip(self.channels, self.channel_names, strict=True):
            lamp = self._bus_layout.lamps.get(channel.lamp)
            entity_id = entity_id_of(self._hass, channel.lamp)
            alias = entity_id if channel.is_whole_lamp else channel.led
            columns.append(Column(name, alias, lamp.options.curve if lamp else None))
        return parse_table(table, columns)

    def format_table(self, points: Iterable[Point]) -> str:
        """Return points as a table that pastes into a spreadsheet."""
        return format_table(points, self.channel_names)

    async def async_set_enabled(self, enabled: bool) -> None:
        """Run the schedule, or leave its lamps as they are."""
        if enabled != self.enabled:
            self.settings.enabled = enabled
            if enabled:
                self.runner.async_start()
            else:
                self.runner.async_let_go()
            await self._async_changed()

    async def async_select(self, name: str) -> None:
        """Run another program."""
        if (name := self.program(name).name) != self.settings.selected:
            self.settings.selected = name
            await self._async_changed(moves_lamps=True)

    async def async_set_intensity(self, percent: float) -> None:
        """Set the percentage that multiplies all of the schedule's light."""
        if percent != self.intensity:
            self.settings.intensity = percent
            await self._async_changed(moves_lamps=True)

    async def async_acclimate(self, start_pct: float, days: int) -> None:
        """Begin an acclimation today, or with 0 days end it."""
        acclimation = Acclimation(_today(), start_pct, days) if days else None
        self.settings.acclimation = acclimation
        await self._async_changed(moves_lamps=True)

    @callback
    def async_resume(self) -> None:
        """Take the paused lamps back."""
        self.runner.async_resume()

    async def async_set_colors(self, colors: Mapping[str, str | None]) -> None:
        """Set the colours of some channels' lines on the card, as `#rrggbb`.

        None returns a channel to its default colour.
        """
        keys = {channel.key for channel in self.channels}
        for key, color in colors.items():
            if key not in keys or not re.fullmatch(r"(#[0-9a-fA-F]{6})?", color or ""):
                raise invalid("channel_color")
        merged = {**self.colors, **colors}
        self.settings.colors = {key: color for key, color in merged.items() if color}
        await self._async_changed()

    async def async_save_program(
        self, name: str, points: Iterable[Point], revision: str | None = None
    ) -> Program:
        """Make or replace a program.

        If a `revision` is given, refuse unless the program still has that revision.
        That keeps one editor from overwriting another's changes.
        """
        found = self._find(name)
        if revision and not (found and self.program(found).revision == revision):
            raise invalid("program_changed", program=name)
        if found is None:
            return await self.async_add_program(name, points)
        return await self._async_put(found, points)

    async def async_add_program(self, name: str, points: Iterable[Point]) -> Program:
        """Make a program, under a name that no other has."""
        name = self._free_name(name)
        if len(self.settings.programs) >= MOST_PROGRAMS:
            raise invalid("too_many_programs", most=MOST_PROGRAMS)
        return await self._async_put(name, points)

    async def async_rename_program(self, name: str, new_name: str) -> Program:
        """Give a program another name."""
        settings, old = self.settings, self.program(name).name
        new = self._free_name(new_name, but_for=old)
        settings.programs = {
            new if key == old else key: stored
            for key, stored in settings.programs.items()
        }
        if settings.selected == old:
            settings.selected = new
        await self._async_changed()
        return self.program(new)

    async def async_delete_program(self, name: str) -> None:
        """Delete a program other than the selected one."""
        if (name := self.program(name).name) == self.settings.selected:
            raise invalid("program_selected", program=name)
        del self.settings.programs[name]
        await self._async_changed()

    async def async_play(
        self,
        points: Iterable[Point],
        seconds: float = PLAY_SECONDS,
        start: PointTime | None = None,
        context: Context | None = None,
    ) -> None:
        """Show today on the lamps from `start` on. The whole day takes `seconds`."""
        day = self.day(_today(), checked_points(points, len(self.channels)))
        begins = timestamp_of(start, day.date, self.sun) if start else day.begins
        await self._preview.async_play(day, begins, seconds, context)

    async def async_hold(
        self,
        points: Iterable[Point],
        at: PointTime,
        seconds: float = HOLD_SECONDS,
        context: Context | None = None,
    ) -> None:
        """Show one moment of today on the lamps, for some seconds."""
        day = self.day(_today(), checked_points(points, len(self.channels)))
        levels = day.levels_at(timestamp_of(at, day.date, self.sun))
        await self._preview.async_hold(levels, seconds, context)

    async def async_end_preview(self) -> None:
        """End what `async_play` or `async_hold` shows, before its time."""
        await self._preview.async_end()

    def _find(self, name: str) -> str | None:
        wanted = " ".join(name.split()).casefold()
        return next((n for n in self.settings.programs if n.casefold() == wanted), None)

    def _free_name(self, name: str, but_for: str | None = None) -> str:
        if self._find(name) not in (None, but_for):
            raise invalid("program_exists", program=name)
        return checked_name(name)

    async def _async_put(self, name: str, points: Iterable[Point]) -> Program:
        program = Program(name, checked_points(points, len(self.channels)))
        columns = tuple(channel.key for channel in self.channels)
        stored = StoredProgram(columns, program.points)
        if stored != self.settings.programs.get(name):
            self.settings.programs[name] = stored
            await self._async_changed(moves_lamps=name == self.settings.selected)
        return program

    async def _async_changed(self, *, moves_lamps: bool = False) -> None:
        if moves_lamps:
            self.runner.async_catch_up()
        self._notify()
        await self._save()

    @callback
    def _notify(self) -> None:
        for listener in list(self._listeners):
            listener()


def _today() -> date:
    return dt_util.now().date()
