"""Gives a schedule's lamps a command at each point of the program.

A lamp that somebody else has changed is paused, and gets no commands meanwhile.
"""

import asyncio
from collections.abc import Callable, Mapping
from datetime import date
from functools import partial
from math import inf
import time
from typing import NamedTuple

from homeassistant.config_entries import ConfigEntry
from homeassistant.core import CALLBACK_TYPE, HomeAssistant, callback

from ..const import LOGGER
from ..lighting.control.commands import FadeLevels, StopFade
from ..lighting.control.level_commands import follows
from .channels import ScheduleLayout
from .day import Day
from .lamps import ScheduleLamps, Shares
from .pauses import Pauses
from .sky import local_date

CATCH_UP_SECONDS = 2.0
RETRY_SECONDS = 60.0

# No event tells that the wall clock was set. So it is compared with the event loop's
# clock, at this interval.
_CLOCK_CHECK_SECONDS = 5.0
_CLOCK_TOLERANCE = 1.0


class Failure(NamedTuple):
    """Why a lamp refuses its commands, since when, and when it last did."""

    error: BaseException
    since: float
    tried_at: float


class Runner:
    """Runs one schedule. Each command follows from the time of day alone."""

    def __init__(
        self,
        hass: HomeAssistant,
        entry: ConfigEntry,
        layout: ScheduleLayout,
        lamps: ScheduleLamps,
        day_of: Callable[[date], Day],
        on_change: CALLBACK_TYPE,
    ) -> None:
        """Prepare to run.

        `day_of` returns a date's levels. `on_change` is called when the pauses change,
        a new day begins, or the clock is set.
        """
        self.pauses = Pauses(hass, layout.resume_after, self.async_resume)
        self.failures: dict[str, Failure] = {}
        """The lamps that refused their last command, though their chips answer."""
        self._hass, self._entry, self._name = hass, entry, layout.name
        self._lamps, self._day_of, self._on_change = lamps, day_of, on_change
        self._task: asyncio.Task[None] | None = None
        """The task that gives the commands, or None while the schedule does not run."""
        self._given: dict[str, FadeLevels] = {}
        """The last command that each lamp took."""
        self._answers: dict[str, asyncio.Future[None]] = {}
        """By lamp, the future of its last command, until that command is answered."""
        self._missed: set[str] = set()
        """The lamps that were absent when they had a command to take."""
        lamps.lights.async_add_listener(self._note_change)

    @callback
    def async_start(self) -> None:
        """Start to run, with a short fade to the levels of this moment."""
        self._restart()

    @callback
    def async_stop(self) -> None:
        """Give no more commands, and forget the pauses and the failures."""
        if self._task:
            self._task.cancel()
        self._task = None
        self.pauses.async_clear()
        for record in (self._given, self._answers, self._missed, self.failures):
            record.clear()

    @callback
    def async_let_go(self) -> None:
        """Stop, and have the lamps stay at the levels that they have reached."""
        lamps = self._lamps
        moving = {
            k: StopFade() for k in lamps.keys if lamps.lights.states[k].level_line
        }
        for answer in lamps.submit(moving).values():
            answer.add_done_callback(_error_of)
        self.async_stop()

    @callback
    def async_catch_up(self) -> None:
        """Fade to the levels of this moment, since they may have changed."""
        if self._task:
            self._restart()

    @callback
    def async_resume(self) -> None:
        """Take the paused lamps back."""
        if self.pauses.lamps:
            self.pauses.async_clear()
            self._restart()
            self._on_change()

    def _restart(self) -> None:
        if self._task:
            self._task.cancel()
        # Not eagerly, so that several changes in one instant make one command.
        self._task = self._entry.async_create_background_task(
            self._hass, self._async_run(), "tlc59xxx schedule", eager_start=False
        )

    async def _async_run(self) -> None:
        while True:
            await self._async_catch_up()
            await self._async_follow()

    async def _async_catch_up(self) -> None:
        arrival = time.time() + CATCH_UP_SECONDS
        levels = self._day_of(local_date(arrival)).levels_at(arrival)
        await self._async_give(
            {
                key: FadeLevels(self._lamps.shares(key, levels), CATCH_UP_SECONDS)
                for key in self._lamps.keys
            }
        )
        await asyncio.sleep(CATCH_UP_SECONDS)

    async def _async_follow(self) -> None:
        """Go from point to point, until the lamps have to catch up."""
        lamps, now = self._lamps, time.time()
        while True:
            day = self._day_of(local_date(now))
            start, (ends, target) = day.levels_at(now), day.next_point(now)
            if ends > day.ends:  # the next day has its own sun and acclimation
                ends, target = day.ends, day.levels_at(day.ends)
            await self._async_give(
                {
                    key: _line(
                        lamps.shares(key, start), lamps.shares(key, target), ends - now
                    )
                    for key in lamps.keys
                    # A lamp whose last command failed would jump to the start of this
                    # line. It waits for the next catch-up instead.
                    if key not in self.failures
                }
            )
            if not await self._async_wait_until(ends):
                return
            if ends == day.ends:
                self._on_change()
            now = max(ends, time.time())

    async def _async_wait_until(self, timestamp: float) -> bool:
        """Wait until a timestamp, and return True.

        Return False early if the lamps have to catch up, because the clock was set or a
        failed command is due for another try.
        """
        loop = self._hass.loop
        offset = time.time() - loop.time()
        tried_at = min((f.tried_at for f in self.failures.values()), default=inf)
        retry_at, due = tried_at + RETRY_SECONDS, timestamp - offset
        while (left := min(due, retry_at) - loop.time()) > 0:
            await asyncio.sleep(min(left, _CLOCK_CHECK_SECONDS))
            if abs(time.time() - loop.time() - offset) > _CLOCK_TOLERANCE:
                self._on_change()
                return False
            if left <= _CLOCK_CHECK_SECONDS:
                break
        return due < retry_at

    async def _async_give(self, wanted: Mapping[str, FadeLevels]) -> None:
        """Give the lamps their commands, and wait for the answers.

        Paused lamps are skipped, and so are lamps that a command would not change.
        """
        commands = {}
        for key, command in wanted.items():
            if key in self.pauses.lamps or self._stands_at(key, command):
                continue
            commands[key] = command
            if self._lamps.is_absent(key):
                # Turn an absent lamp off, so that it does not come back at the level of
                # an earlier hour. It catches up when it returns.
                self._missed.add(key)
                commands[key] = _line(dark := (0.0,) * len(command.levels), dark, 0)
        answers = self._lamps.submit(commands)
        self._answers |= answers
        for key, answer in answers.items():
            answer.add_done_callback(partial(self._note_answer, key, commands[key]))
        if answers:
            await asyncio.wait(answers.values())

    def _stands_at(self, key: str, command: FadeLevels) -> bool:
        """Tell whether a lamp is at rest at the levels that a command would keep."""
        at_rest = _line(command.levels, command.levels, 0)
        is_settled = key not in self._answers and self._given.get(key) == at_rest
        if is_settled and not command.moves:
            self.failures.pop(key, None)
            return True
        return False

    @callback
    def _note_answer(
        self, key: str, command: FadeLevels, answer: asyncio.Future[None]
    ) -> None:
        error = _error_of(answer)
        # Ignore the answer if a later command or a stop has replaced its future.
        if self._answers.get(key) is not answer:
            return
        del self._answers[key]
        before = self.failures.pop(key, None)
        if self._lamps.is_absent(key):
            self._missed.add(key)
            self._given.pop(key, None)
        elif error:
            now = self._hass.loop.time()
            self.failures[key] = Failure(error, before.since if before else now, now)
            self._given.pop(key, None)
            if before is None:
                LOGGER.warning("%s cannot set a lamp: %s", self._name, error)
        else:
            self._given[key] = command
        self._check(key)

    @callback
    def _note_change(self) -> None:
        if self._task:
            for key in self._lamps.keys:
                self._check(key)

    def _check(self, key: str) -> None:
        """Pause a lamp that somebody else has changed. Catch up if a lamp is back."""
        lights = self._lamps.lights
        if key in self._answers:
            return
        if key in self._missed and not self._lamps.is_absent(key):
            self._missed.remove(key)
            self._restart()
        state, given = lights.states[key], self._given.get(key)
        is_taken = given and not follows(lights.wiring.lamps[key], state, given)
        if is_taken or key in self.pauses.lamps:
            self._given.pop(key, None)
            if self.pauses.async_note(key, state):
                self._on_change()


def _line(start: Shares, target: Shares, seconds: float) -> FadeLevels:
    """Return the command that fades from one set of levels to another.

    If the levels are equal, the command takes no time. Two such commands for the same
    levels are then equal, which `_stands_at` relies on.
    """
    return FadeLevels(target, 0.0 if start == target else seconds, start)


def _error_of(answer: asyncio.Future[None]) -> BaseException | None:
    return None if answer.cancelled() else answer.exception()
