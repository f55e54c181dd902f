"""Turns a running bus into the content of its state file, and back."""

from collections.abc import Collection, Mapping
import time

from homeassistant.core import HomeAssistant

from ..bus.build_wiring import master_key
from ..bus.health import Health
from ..bus.lights import Lights
from ..bus.saved_bus import SavedBus
from ..config.layout import Layout
from ..const import LOGGER
from ..lighting.control.lamp_commands import stop_dimming
from ..lighting.restore.saved_lights import SavedLights
from ..lighting.state import States, initial_states
from ..lighting.wiring import Frame, Group, Lamp, Wiring
from . import record_format
from .record_format import Record, valid_records
from .write_timing import FileContent, StateStore


class StateFile:
    """Fits the stored records to a bus's layout, and makes new ones."""

    def __init__(self, hass: HomeAssistant, layout: Layout, wiring: Wiring) -> None:
        """Take the bus's layout and wiring."""
        self._loop, self.layout, self.wiring = hass.loop, layout, wiring
        self.store = StateStore(hass, layout.key)
        self._settings = record_format.settings_checksums(layout)
        self._chips: dict[str, Record] = {}
        """The banks' records as loaded. Each is kept until its bank answers."""
        self._unwired: dict[str, Record] = {}
        """The records of lights that have no outputs at present, marked as off.

        They are saved again, in case the light's chip is added back.
        """
        self._was_inverted: dict[str, Collection[int]] = {}
        """By bank, the outputs that were inverted when the file was written."""
        self._inverted: Mapping[str, frozenset[int]] = {}
        self._longest_chain = 0

    async def async_load(self) -> SavedBus:
        """Return what can be read of the file. Damaged parts are left out."""
        states, lamps = initial_states(self.wiring), set(self.wiring.lamps)
        now = self._loop.time()
        saved = SavedBus(SavedLights(states, lamps, set(), {}, now, True, set()))
        try:
            if (stored := await self.store.async_load()) is not None:
                saved = self._decode(record_format.FILE(stored))
        except Exception as error:  # noqa: BLE001 - no content may stop the set-up
            LOGGER.warning("Ignoring the unreadable %s: %s", self.store.path, error)
        saved.inverted = self._inverted = {
            bank: self.layout.inverted_on(bank, self._was_inverted.get(bank, ()))
            for bank in self.wiring.banks
        }
        return saved

    def capture(
        self,
        lights: Lights,
        frames: Mapping[str, Frame],
        health: Mapping[str, Health],
        energy: Mapping[str, float],
        boot_id: str | None,
    ) -> FileContent:
        """Collect what the file is to hold at this moment.

        Encoding the lights' records is left to the result's `encode`, which can run
        outside the event loop.
        """
        now, layout = self._loop.time(), self.layout
        chips = dict(self._chips)
        for key in lights.found:
            chips[key] = record_format.encode_chip(
                health[key], layout.place_of(key), self._inverted[key], frames.get(key)
            )
        content = {
            "saved_at": time.time(),
            "stopped": lights.stopped,
            "boot_id": boot_id,
            "longest_chain": max(self._longest_chain, layout.chain_length),
            "chips": chips,
            "supplies": {key: {"energy": value} for key, value in energy.items()},
        }
        states, unverifiable = self._states_to_save(lights, now)

        def encode() -> Record:
            records = {
                key: record_format.encode_light(
                    state,
                    None if key in unverifiable else self._settings.get(key, 0),
                    now,
                )
                for key, state in states.items()
            }
            return content | {"lights": records | self._unwired}

        return FileContent(states, encode)

    def _states_to_save(self, lights: Lights, now: float) -> tuple[States, set[str]]:
        """Return the states, and the lights whose outputs may show something else."""
        states, saved = dict(lights.states), lights.saved
        unverifiable = set(states) if lights.previews else set()
        if not lights.stopped:
            unverifiable |= {
                k for k, s in states.items() if s.alert and s.alert_at(now)
            }
        if absent := self.wiring.banks.keys() - lights.online:
            unverifiable |= {k for k in states if absent & self.wiring.banks_of(k)}
            # A light whose banks have not answered since the set-up is saved as it was
            # loaded.
            for key in filter(lights.is_waiting, lights.states):
                states[key] = stop_dimming(states[key], saved.time)
                if key in saved.unknown:
                    del states[key]
                elif key not in saved.unverifiable:
                    unverifiable.remove(key)
        return states, unverifiable

    def _decode(self, data: Record) -> SavedBus:
        wiring, now = self.wiring, self._loop.time()
        # The clock may be behind, as on a host that has no battery for it.
        saved_at = now - max(0, time.time() - data["saved_at"])
        states, stopped = initial_states(wiring), data["stopped"]
        empty = SavedLights(states, set(), set(), {}, saved_at, stopped, set())
        saved = SavedBus(empty, data["boot_id"])
        for key, record in valid_records(
            data["supplies"], record_format.SUPPLY
        ).items():
            saved.energy[key] = record["energy"]
        self._decode_chips(data["chips"], saved)
        if self.layout.key not in saved.moved:
            self._longest_chain = saved.longest_chain = data.get("longest_chain", 0)

        records = valid_records(data["lights"], record_format.LIGHT)
        lights: dict[str, Lamp | Group] = {**wiring.lamps, **wiring.groups}
        for key, record in records.items():
            if key in lights and (banks := wiring.banks_of(key)):
                settings = record["settings"]
                rewired = settings not in (None, self._settings.get(key, 0))
                states[key] = record_format.decode_light(
                    record, lights[key], rewired, saved_at, now
                )
                if rewired or settings is None or banks & saved.moved:
                    saved.lights.unverifiable.add(key)
            elif key in lights or self._may_return(key):
                self._unwired[key] = record_format.switched_off(data["lights"][key])
        for key in wiring.lamps.keys() - records:
            starts_off = key not in data["lights"] and self._starts_off(key)
            (saved.lights.unverifiable if starts_off else saved.lights.unknown).add(key)
        return saved

    def _decode_chips(self, stored: Record, saved: SavedBus) -> None:
        layout = self.layout
        self._chips = valid_records(stored, record_format.CHIP)
        for key, record in self._chips.items():
            if key not in layout.bank_sizes:
                record["frame"] = None  # its chip is deleted, and may return
                continue
            connected = layout.chips[key].connected if key in layout.chips else ()
            saved.health[key] = record_format.decode_health(record, connected)
            self._was_inverted[key] = record["inverted"]
            if record["place"] not in (None, layout.place_of(key)):
                saved.moved.add(key)
            elif frame := record_format.decode_frame(record, layout.bank_sizes[key]):
                saved.lights.frames[key] = frame
        for chip in layout.chips.values():
            if chip.replaces_deleted and chip.bank not in saved.lights.frames:
                saved.lights.returned.add(chip.bank)
                # Version 0.2 kept no record of a deleted chip.
                if chip.options.inverted and chip.bank not in stored:
                    self._was_inverted[chip.bank] = range(chip.model.outputs)

    def _may_return(self, key: str) -> bool:
        """Tell whether a key is that of a master, or of a deleted chip's output."""
        chip, _, _ = key.rpartition("_")
        return key == master_key(chip) or bool(chip and chip not in self.layout.chips)

    def _starts_off(self, key: str) -> bool:
        """Tell whether a new lamp starts dark, whatever its outputs show."""
        lamp = self.wiring.lamps[key]
        # A new lamp normally starts dark. The exception is an output that was inverted,
        # and so was held fully on to keep its old lamp dark. A plain lamp on it is lit,
        # and has to take its state from the output. So does a lamp on a bank that has
        # no record.
        return lamp.inverted or all(
            bank in self._was_inverted and number not in self._was_inverted[bank]
            for bank, number, _ in lamp.outputs
        )
