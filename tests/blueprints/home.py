"""A home that runs automations, at a time of day that the test sets."""

from contextlib import contextmanager
from datetime import UTC, datetime
import logging
import shutil
from unittest.mock import patch

import pytest

from homeassistant.components import persistent_notification
from homeassistant.const import EVENT_HOMEASSISTANT_STARTED
from homeassistant.core import CoreState
from homeassistant.helpers import entity_registry as er
from homeassistant.setup import async_setup_component
from homeassistant.util import dt as dt_util

from ..project import ROOT

AUTOMATION = "automation.under_test"
LOGGERS = ("homeassistant.components.automation", "homeassistant.helpers")


class Home:
    """The rig, with one automation and the things that it listens to."""

    def __init__(self, rig):
        self.rig, self.hass = rig, rig.hass
        self._config = {}

    def __getattr__(self, name):
        return getattr(self.rig, name)

    @contextmanager
    def wall_clock(self):
        """Make the time of day follow the rig's clock."""
        timestamp = self.rig.clock.wall_time

        def now(time_zone=None):
            zone = time_zone or dt_util.get_default_time_zone()
            return datetime.fromtimestamp(timestamp(), zone)

        with (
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
        timestamp = moment.replace(tzinfo=zone).timestamp()
        self.clock.set_wall_clock(timestamp - self.clock.wall_time())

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

    async def restart(self, *time_and_day, start_takes=0):
        """Stop the automation and the bus, and start them as Home Assistant does."""
        await self.call("automation.turn_off", AUTOMATION)
        await self.unload()
        await self.call("persistent_notification.dismiss_all")
        if time_and_day:
            self.set_time(*time_and_day)
        self.hass.set_state(CoreState.starting)
        await self.load()
        await self.wait(start_takes)
        self.hass.set_state(CoreState.running)
        await self.call("automation.turn_on", AUTOMATION)
        self.hass.bus.async_fire(EVENT_HOMEASSISTANT_STARTED)
        await self.clock.settle()

    @property
    def notifications(self):
        notes = self.hass.data.get(persistent_notification.DOMAIN, {})
        return [note["message"] for note in notes.values()]

    async def set(self, entity_id, state, **attributes):
        self.hass.states.async_set(entity_id, state, attributes)
        await self.clock.settle()

    async def rename(self, entity_id, new_entity_id):
        registry = er.async_get(self.hass)
        registry.async_update_entity(entity_id, new_entity_id=new_entity_id)
        await self.clock.settle()

    async def wait(self, seconds):
        await self.clock.advance(seconds)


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
    with home.wall_clock():
        for domain in ("automation", "persistent_notification"):
            assert await async_setup_component(rig.hass, domain, {})
        yield home
        await rig.call("automation.turn_off", "all")
    assert not [
        record.getMessage()
        for record in caplog.get_records("call")
        if record.levelno >= logging.WARNING and record.name.startswith(LOGGERS)
    ]
