"""The state file of a bus: its lights' states, their frames, and its chips' news."""

import asyncio
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from math import inf
import time
from typing import override

from homeassistant.core import HomeAssistant, callback
from homeassistant.helpers.storage import Store

from ..bus.health import Health
from ..bus.layout import Layout
from ..bus.lights import Lights
from ..bus.wiring import master_key
from ..const import DOMAIN, LOGGER
from ..lighting.lamp_commands import stop_dimming
from ..lighting.saved import SavedLights
from ..lighting.state import States, initial_states
from ..lighting.wiring import Frame, Group, Lamp, Wiring
from . import state_format
from .state_format import Record, valid_records

STORAGE_VERSION = 2

# The delay grows while changes keep coming, to spare SD cards. A save that is
# missed costs little, since running chips are read at the start.
_DELAY_STEP = 2.0
_LONGEST_DELAY = 30.0
_QUIET = 60.0
# So far at most can a clock that is behind after a power cut take a fade back.
_INTERVAL_IN_FADES = 300.0


@dataclass(slots=True)
class Saved:
    """What was readable in a state file."""

    lights: SavedLights
    boot_id: str | None = None
    health: dict[str, Health] = field(default_factory=dict)
    moved: set[str] = field(default_factory=set)
    """The banks that are now at another address, or on another adapter."""
    inverted: dict[str, frozenset[int]] = field(default_factory=dict)
    """By bank, the outputs that were inverted when they last had a lamp."""
    energy: dict[str, float] = field(default_factory=dict)
    longest_chain: int = 0
    """The most chips that the chain has had, which may all still be wired."""


class _Store(Store[Record]):
    @override
    async def _async_migrate_func(
        self, old_major_version: int, old_minor_version: int, old_data: Record
    ) -> Record:
        if old_major_version == 1:
            return state_format.migrate_from_1(old_data)
        raise NotImplementedError


class StateFile:
    """Reads the file, and writes it sparingly."""

    def __init__(self, hass: HomeAssistant, layout: Layout, wiring: Wiring) -> None:
        """Take the bus whose lights it is about."""
        self._loop, self.layout, self.wiring = hass.loop, layout, wiring
        self._store = _Store(
            hass, STORAGE_VERSION, f"{DOMAIN}.{layout.key}", atomic_writes=True
        )
        self._settings = state_format.settings_checksums(layout)
        self._inverted: Mapping[str, frozenset[int]] = {}
        self._former_places: dict[str, str] = {}
        self._unwired: dict[str, Record] = {}
        """The records of lamps and masters that have no outputs for now."""
        self._longest_chain = 0
        self._pending = False
        self._delay = _DELAY_STEP
        self._last_write = -inf
        self._timer: asyncio.TimerHandle | None = None

    @property
    def lags_a_fade(self) -> bool:
        """Tell whether a fade has run for minutes since the last save."""
        unsaved = self._loop.time() - self._last_write
        return self._timer is not None and unsaved >= _INTERVAL_IN_FADES

    async def async_load(self) -> Saved:
        """Return what can be read, which for a damaged file is less, or nothing."""
        try:
            if (stored := await self._store.async_load()) is not None:
                return self._decode(state_format.FILE(stored))
        except Exception as error:  # noqa: BLE001 - no content may stop the set-up
            LOGGER.warning(
                "Ignoring the unreadable file %s: %s", self._store.path, error
            )
        states, lamps = initial_states(self.wiring), self.wiring.lamps.keys()
        return Saved(SavedLights(states, lamps, set(), {}, self._loop.time(), True))

    @callback
    def async_schedule_save(
        self, content: Callable[[], Record], states: States
    ) -> None:
        """Save soon, and again when fades end. No change puts it off."""
        now = self._loop.time()
        if self._timer:
            self._timer.cancel()
            self._timer = None
        ends = [
            s.rests_at for s in states.values() if s.fade or s.color_fade or s.flash
        ]
        if ends := [end for end in ends if end > now]:
            # Fades that end close together share a save.
            due = min(max(ends), min(ends) + _LONGEST_DELAY)
            self._timer = self._loop.call_at(
                due, self.async_schedule_save, content, states
            )
        if self._pending:
            return
        self._pending = True
        busy = now - self._last_write < _QUIET
        self._delay = (
            min(self._delay + _DELAY_STEP, _LONGEST_DELAY) if busy else _DELAY_STEP
        )

        def write() -> Record:
            self._pending, self._last_write = False, self._loop.time()
            return content()

        self._store.async_delay_save(write, self._delay)

    async def async_save(self, data: Record) -> None:
        """Save now, for the last time."""
        if self._timer:
            self._timer.cancel()
        await self._store.async_save(data)

    async def async_remove(self) -> None:
        """Delete the file."""
        await self._store.async_remove()

    def encode(
        self,
        lights: Lights,
        frames: Mapping[str, Frame],
        health: Mapping[str, Health],
        energy: Mapping[str, float],
        boot_id: str | None,
    ) -> Record:
        """Return the file's content."""
        now, layout = self._loop.time(), self.layout
        return {
            "saved_at": time.time(),
            "stopped": lights.stopped,
            "boot_id": boot_id,
            "longest_chain": max(self._longest_chain, layout.chain_length),
            "lights": {
                key: self._encode_light(key, lights, now)
                for key in lights.states
                if key not in lights.saved.unknown or not lights.is_waiting(key)
            }
            | self._unwired,
            "chips": {
                key: state_format.encode_chip(
                    health[key],
                    self._place_of(key, lights),
                    layout.inverted_on(key, self._inverted.get(key, ())),
                    frames.get(key),
                )
                for key in health
                if key in lights.found or key in self._inverted
            },
            "supplies": {key: {"energy": value} for key, value in energy.items()},
        }

    def _encode_light(self, key: str, lights: Lights, now: float) -> Record:
        state = lights.states[key]
        if state.fade and lights.is_waiting(key):
            state = stop_dimming(state, lights.saved.time)
        return state_format.encode_light(state, self._checksum(key, lights), now)

    def _place_of(self, bank: str, lights: Lights) -> str:
        """Return where a bank last answered, so that a move counts until it does."""
        if bank in self._former_places and bank not in lights.found:
            return self._former_places[bank]
        return self.layout.place_of(bank)

    def _checksum(self, key: str, lights: Lights) -> int | None:
        """Return a light's checksum, unless its outputs may differ from its state."""
        if lights.is_waiting(key):
            in_step = key not in lights.saved.unreadable
        else:
            flashes = not lights.stopped and lights.states[key].flash_at(
                self._loop.time()
            )
            in_reach = lights.online >= self.wiring.banks_of(key)
            in_step = in_reach and not (flashes or lights.previews)
        return self._settings.get(key, 0) if in_step else None

    def _decode(self, data: Record) -> Saved:
        layout, wiring, now = self.layout, self.wiring, self._loop.time()
        # The clock may be behind, as on a host that has no battery for it.
        saved_at = now - max(0, time.time() - data["saved_at"])
        states = initial_states(wiring)
        unknown: set[str] = set()
        unreadable: set[str] = set()
        frames: dict[str, Frame] = {}
        returned = {
            chip.bank
            for chip in layout.chips.values()
            if chip.replaces_deleted and chip.bank not in data["chips"]
        }
        saved = Saved(
            SavedLights(
                states, unknown, unreadable, frames, saved_at, data["stopped"], returned
            ),
            data["boot_id"],
        )
        for key, record in valid_records(data["supplies"], state_format.SUPPLY).items():
            saved.energy[key] = record["energy"]
        for key, record in valid_records(data["chips"], state_format.CHIP).items():
            if size := layout.bank_sizes.get(key):
                connected = layout.chips[key].connected if key in layout.chips else ()
                saved.health[key] = state_format.decode_health(record, connected)
                saved.inverted[key] = frozenset(record["inverted"])
                if record["place"] not in (None, layout.place_of(key)):
                    saved.moved.add(key)
                    self._former_places[key] = record["place"]
                elif frame := state_format.decode_frame(record, size):
                    frames[key] = frame
        for chip in layout.chips.values():
            if chip.bank in returned and chip.options.inverted:
                saved.inverted[chip.bank] = frozenset(range(chip.model.outputs))
        self._inverted = saved.inverted
        if layout.key not in saved.moved:
            self._longest_chain = saved.longest_chain = data.get("longest_chain", 0)

        records = valid_records(data["lights"], state_format.LIGHT)
        lights: dict[str, Lamp | Group] = {**wiring.lamps, **wiring.groups}
        for key, light in lights.items():
            banks = wiring.banks_of(key)
            if key in records and banks:
                record = records[key]
                settings = record["settings"]
                rewired = settings not in (None, self._settings.get(key, 0))
                states[key] = state_format.decode_light(
                    record, light, rewired, saved_at, now
                )
                if rewired or settings is None or banks & saved.moved:
                    unreadable.add(key)
            elif key in wiring.lamps:
                starts_off = key not in data["lights"] and self._starts_off(key, saved)
                (unreadable if starts_off else unknown).add(key)
        unwired = [key for key, lamp in wiring.lamps.items() if not lamp.banks]
        unwired += [
            master_key(k) for k, bank in wiring.banks.items() if not bank.master
        ]
        self._unwired = {
            key: state_format.switched_off(data["lights"][key])
            for key in unwired
            if key in records
        }
        return saved

    def _starts_off(self, key: str, saved: Saved) -> bool:
        """Tell whether a new lamp ignores its outputs, which were not its own."""
        lamp = self.wiring.lamps[key]
        # An output that was left dark as an inverted one has to stay fully on.
        return lamp.inverted or all(
            bank in saved.inverted and number not in saved.inverted[bank]
            for bank, number, _ in lamp.outputs
        )
