"""A home that runs automations, at a time of day that the test sets."""

import asyncio
from contextlib import contextmanager
from datetime import UTC, datetime
import logging
import shutil
import time
from unittest.mock import patch

import pytest

from homeassistant.const import EVENT_HOMEASSISTANT_STARTED
from homeassistant.setup import async_setup_component
from homeassistant.util import dt as dt_util

from ..project import ROOT

AUTOMATION = "automation.under_test"
LOGGERS = ("homeassistant.components.automation", "homeassistant.helpers")


class Home:
    """The rig, with one automation and the things that it listens to."""

    def __init__(self, rig):
        self.rig, self.hass = rig, rig.hass
        self._rig_time = time.time
        self._offset = 0
        self._config = {}

    def __getattr__(self, name):
        return getattr(self.rig, name)

    @contextmanager
    def wall_clock(self):
        """Make the time of day follow the rig's clock."""

        def timestamp():
            return self._rig_time() + self._offset

        def now(time_zone=None):
            zone = time_zone or dt_util.get_default_time_zone()
            return datetime.fromtimestamp(timestamp(), zone)

        with (
            patch("time.time", timestamp),
            patch("homeassistant.helpers.entity.timer", timestamp),
            patch.multiple(dt_util, now=now, utcnow=lambda: now(UTC)),
            patch.multiple(
                "homeassistant.helpers.event",
                time_tracker_timestamp=timestamp,
                time_tracker_utcnow=lambda: now(UTC),
            ),
        ):
            yield

    def set_time(self, time_of_day, day="2027-03-10"):
        """Set the wall clock. Timers that are running do not notice."""
        moment = datetime.fromisoformat(f"{day} {time_of_day}")
        zone = dt_util.get_default_time_zone()
        self._offset = moment.replace(tzinfo=zone).timestamp() - self._rig_time()

    async def automate(self, blueprint, **inputs):
        """Save an automation that uses a blueprint."""
        use = {"path": f"tlc59xxx/{blueprint}.yaml", "input": inputs}
        await self.save({"use_blueprint": use})

    async def save(self, automation):
        self._config = {"automation": automation | {"id": "1", "alias": "Under test"}}
        await self.reload_automations()
        assert self.state(AUTOMATION) == "on"

    async def reload_automations(self):
        with patch("homeassistant.config.load_yaml_config_file") as load:
            load.return_value = dict(self._config)
            await self.call("automation.reload")
        await self.clock.settle()

    async def restart(self, *time_and_day):
        """Stop the automation and the bus, and start them as Home Assistant does."""
        await self.call("automation.turn_off", AUTOMATION)
        await self.unload()
        if time_and_day:
            self.set_time(*time_and_day)
        await self.load()
        await self.call("automation.turn_on", AUTOMATION)
        self.hass.bus.async_fire(EVENT_HOMEASSISTANT_STARTED)
        await self.clock.settle()

    async def set(self, entity_id, state, **attributes):
        self.hass.states.async_set(entity_id, state, attributes)
        await self.clock.settle()

    async def wait(self, seconds):
        await self.clock.advance(seconds)


@contextmanager
def waiting_automations_allowed(hass):
    """Keep automations, which wait for the clock, out of `async_block_till_done`."""

    def is_automation(task):
        name = task.get_coro().__qualname__ if isinstance(task, asyncio.Task) else ""
        return name.startswith(("AutomationEntity.", "Script.", "_trigger_action"))

    async def block_till_idle(wait_background_tasks=False):
        while True:
            await asyncio.sleep(0)
            tasks = hass._tasks | hass._background_tasks  # noqa: SLF001
            if busy := [task for task in tasks if not is_automation(task)]:
                await asyncio.wait(busy)
            elif not hass.loop._ready:  # noqa: SLF001
                return

    with patch.object(hass, "async_block_till_done", block_till_idle):
        yield


@pytest.fixture
def hass_config_dir(tmp_path):
    folder = tmp_path / "config"
    shutil.copytree(ROOT / "blueprints", folder / "blueprints")
    return str(folder)


@pytest.fixture
async def home(rig, caplog):
    """Return a home at 9 in the evening. An automation's warning fails the test."""
    home = Home(rig)
    rig.hass.loop.set_debug(False)  # it would take a stack trace for every timer
    home.set_time("21:00")
    with home.wall_clock(), waiting_automations_allowed(rig.hass):
        for domain in ("automation", "persistent_notification"):
            assert await async_setup_component(rig.hass, domain, {})
        yield home
        await rig.call("automation.turn_off", "all")
    assert not [
        record.getMessage()
        for record in caplog.get_records("call")
        if record.levelno >= logging.WARNING and record.name.startswith(LOGGERS)
    ]
