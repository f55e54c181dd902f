"""Home Assistant, its chips and the model, compared after every step."""

import asyncio
from math import inf
from typing import NamedTuple

from homeassistant.config_entries import ConfigEntryState
from homeassistant.core import callback

from ..common import FRAME, POLL
from ..host.i2c import Stranger
from .checks import lit_levels
from .layout import Layout
from .model import Model
from .promises import check_promises
from .transfers import TransferChecks

FILE = "tlc59xxx.bus"


class SavedFile(NamedTuple):
    """The state file, and what the model knew when it was written."""

    content: dict | None
    time: float
    lights: dict
    unreadable: set
    """The lamps whose outputs may not have shown their states."""
    clock_went_back: bool = False
    has_old_frames: bool = False
    """New settings, or a new share of a limit, have changed its frames since."""


class Harness:
    """Makes the steps, and keeps track of the hardware's faults and the state file."""

    def __init__(self, rig, storage, set_up, subentries, in_event):
        self.set_up, self._in_event = set_up, in_event
        self.settled = asyncio.Event()
        """Set once nothing more happens at the time at which a call was made."""
        self.rig, self.storage, self.chips = rig, storage, rig.bus.chips
        self.subentries = {s["subentry_id"]: s for s in subentries}
        self.model = Model(Layout(subentries, set_up.data))
        self.transfers = TransferChecks(rig.adapter, self.layout)
        self.written = SavedFile(None, 0.0, {}, set())
        self.snapshot = None
        self.may_light = set()
        """The outputs that this step may light, besides those that it leaves lit."""
        self.lost_in_a_call = set()
        """The lamps that may still show the frame of a call that failed."""
        self.unheard = frozenset()
        """The lamps that have been absent since a crash in a fade or a burst."""
        self.absent_since_start = frozenset()
        self.earlier = {}
        """The lights as they may have been earlier in this step."""
        self.unplugged_at = {}
        self.last_fault_at = -inf
        self.supply_needed_at = 0.0
        self._may_have_missed = set()
        self.stranger = Stranger(0x63)
        rig.bus.strangers.append(self.stranger)
        self._losing = False
        rig.adapter.observers.append(self._note_losses)
        rig.entry.async_on_state_change(self._note_set_up)

    @property
    def layout(self):
        return self.model.layout

    @property
    def now(self):
        return self.rig.clock.now

    @property
    def is_loaded(self):
        return self.rig.entry.state is ConfigEntryState.LOADED

    @property
    def has_fault(self):
        rig = self.rig
        return bool(rig.adapter.losses or self.unplugged_at or not rig.host.devices)

    @property
    def is_healthy(self):
        """Tell whether nothing is broken, and a poll has run since anything was."""
        polled = self.now - self.last_fault_at >= POLL
        return polled and self.is_loaded and not self.has_fault

    @property
    def unverified(self):
        """Return the chips that are wrong in a way that only a poll can find."""
        if self.is_healthy:
            return set()
        return self._may_have_missed | {a for a, c in self.chips.items() if c.asleep}

    @property
    def shown(self):
        return [level for chip in self.chips.values() for level in lit_levels(chip)]

    def available(self, keys):
        states = (self.rig.hass.states.get(key) for key in keys)
        return [s.entity_id for s in states if s and s.state != "unavailable"]

    def start(self, job):
        """Start a task at once. Some examples do so in an event, as automations do."""
        hass, tasks = self.rig.hass, []

        @callback
        def start(_=None):
            tasks.append(asyncio.eager_task_factory(hass.loop, job))

        if self._in_event:
            hass.bus.async_listen_once("trigger", start)
            hass.bus.async_fire("trigger")
        else:
            start()
        return tasks[0]

    def sync(self):
        """Tell the model the time, the option, and which lamps are unavailable."""
        lamps = self.layout.lamps
        self.model.now = self.now
        self.model.live = bool(self.rig.entry.options.get("live_states"))
        self.model.absent = frozenset(lamps).difference(self.available(lamps))
        self.unheard &= self.model.absent
        if self.absent_since_start - self.model.absent:
            self.absent_since_start &= self.model.absent
            self.model.reload()  # a chip's first answer restores its lamps' groups

    def rewire(self):
        self.model.rewire(Layout(self.subentries.values(), self.set_up.data))

    async def step(self, move):
        """Make a move, and check every promise."""
        self.sync()
        self.earlier, began = dict(self.model.lights), self.now
        unreadable = self.unreadable()
        self.may_light = self.lit_outputs()
        self._losing = bool(self.rig.adapter.losses)
        self.transfers.begin_step()
        await move
        await self.rig.clock.settle()
        if self.has_fault:
            self.last_fault_at = self.now
        if self.is_healthy:
            self._may_have_missed, self.lost_in_a_call = set(), set()
        elif self.rig.entry.options.get("group_addresses"):
            self._may_have_missed |= self.unplugged_at.keys()
        self.sync()
        check_promises(self)
        self.note_file(self.earlier, began, unreadable)

    def unreadable(self):
        """Return the lamps whose outputs may not show their states."""
        model, unverified = self.model, self.unverified
        return {
            key
            for key in self.layout.lamps
            if key in model.absent
            or self.layout.chips_of(key) & unverified
            or self.has_fault
            or model.now < model.lights[key].flash_ends
        }

    def note_file(self, before, began, unreadable):
        """If the state file was written since `began`, note what it may hold."""
        if (content := self.storage.get(FILE)) is not self.written.content:
            lights = {
                key: light.either(before.get(key, light), began)
                for key, light in self.model.lights.items()
            }
            self.written = SavedFile(
                content, began, lights, unreadable | self.unreadable()
            )

    def note_new_settings(self):
        self.snapshot = None
        self.written = self.written._replace(has_old_frames=True)

    def _note_set_up(self):
        if self.rig.entry.state is ConfigEntryState.SETUP_IN_PROGRESS:
            self.transfers.rewire(self.layout)

    def _note_losses(self):
        if self._losing:
            self.last_fault_at = self.now
        self._losing = bool(self.rig.adapter.losses)

    def lit_outputs(self):
        lights, recently = self.model.lights, self.now - 2 * FRAME
        return self.layout.outputs_of(
            k for k in lights if lights[k].may_light(recently)
        )
