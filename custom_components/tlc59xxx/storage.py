"""The state file of a bus: what its lights were doing, and its chips' last news."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
import json
from math import inf
import time
from typing import Any
from zlib import crc32

import probatio

from homeassistant.core import HomeAssistant, callback
from homeassistant.helpers.storage import Store

from .const import DOMAIN, LOGGER
from .health import Health
from .layout import Layout
from .lighting.adoption import Memory, SavedFade, remember
from .lighting.color import Color, Space
from .lighting.effects import Pattern
from .lighting.lamp import Lamp
from .lighting.optics import Glow
from .lighting.stage import Stage
from .staging import master_key

STORAGE_VERSION = 1

# The delay grows while changes keep coming, to spare SD cards. A save that is
# missed costs little, since running chips are read at the start.
_DELAY_STEP = 2.0
_LONGEST_DELAY = 30.0
_QUIET = 60.0

_VALUE_COUNTS = {Space.KELVIN: 1, Space.RGB: 3, Space.RGBW: 4, Space.RGBWW: 5}


def _number(lowest: float, highest: float) -> probatio.All[Any]:
    return probatio.All(probatio.Any(int, float), probatio.Range(lowest, highest))


def _color(stored: dict[str, Any]) -> Color:
    space, values = Space(stored["mode"]), tuple(stored["values"])
    in_range = space is Space.KELVIN or max(values) <= 255
    if len(values) != _VALUE_COUNTS[space] or not any(values) or not in_range:
        raise ValueError("not a colour")
    return Color(space, values)


def _record(fields: dict[str, Any]) -> probatio.Schema:
    return probatio.Schema(fields, required=True, extra=probatio.ALLOW_EXTRA)


_LIGHT = _record(
    {
        "on": bool,
        "brightness": probatio.All(int, probatio.Range(1, 255)),
        "color": probatio.Maybe(
            probatio.All(
                _record(
                    {"mode": str, "values": [probatio.All(int, probatio.Range(0))]}
                ),
                _color,
            )
        ),
        "effect": probatio.Maybe(str),
        "blink": _record({"period": _number(0, 11), "duty": _number(0, 1)}),
        "fade": probatio.Maybe(
            _record(
                {
                    "brightness": _number(0, 255),
                    "levels": [_number(0, 1)],
                    "begins": _number(0, 2**40),
                    "ends": _number(0, 2**40),
                }
            )
        ),
        "last_on": [str],
        "settings": int,
    }
)
_CHIP = _record(
    {
        "iref": probatio.Maybe(probatio.All(int, probatio.Range(0, 255))),
        "passed": [int],
        "failed": [int],
    }
)
_FILE = _record({"boot_id": probatio.Maybe(str), "lights": dict, "chips": dict})


@dataclass(slots=True)
class Saved:
    """What was readable in a state file."""

    boot_id: str | None = None
    lights: dict[str, Memory] = field(default_factory=dict)
    health: dict[str, Health] = field(default_factory=dict)


class StateFile:
    """Reads and writes the file. It holds wall-clock times; lights use the loop's."""

    def __init__(self, hass: HomeAssistant, layout: Layout) -> None:
        """Take the layout whose lights it is about."""
        self._hass = hass
        self._layout = layout
        self._store = Store[dict[str, Any]](
            hass, STORAGE_VERSION, f"{DOMAIN}.{layout.key}", atomic_writes=True
        )
        self._settings = _settings_checksums(layout)
        self._stale_settings: dict[str, int] = {}
        self._pending = False
        self._delay = _DELAY_STEP
        self._last_write = -inf

    async def async_load(self) -> Saved:
        """Return what can be read, which for a damaged file is less, or nothing."""
        try:
            if (stored := await self._store.async_load()) is None:
                return Saved()
            data = _FILE(stored)
        except Exception as error:  # noqa: BLE001 - no content may stop the set-up
            LOGGER.warning(
                "Ignoring the unreadable file %s: %s", self._store.path, error
            )
            return Saved()

        saved = Saved(data["boot_id"])
        for key, record in _valid(data["lights"], _LIGHT).items():
            lamp = self._layout.lamps.get(key)
            if lamp is None or lamp.complete:
                saved.lights[key] = self._decode(key, record)
        for key, record in _valid(data["chips"], _CHIP).items():
            chip = self._layout.chips.get(key)
            judged = {*record["passed"], *record["failed"]}
            outputs = judged.intersection(chip.connected if chip else ())
            faults = {output: output in record["failed"] for output in sorted(outputs)}
            saved.health[key] = Health(faults, record["iref"])
        return saved

    @callback
    def async_schedule_save(self, snapshot: Callable[[], dict[str, Any]]) -> None:
        """Save soon. Later changes ride along and do not put it off."""
        if self._pending:
            return
        self._pending = True
        busy = self._hass.loop.time() - self._last_write < _QUIET
        self._delay = (
            min(self._delay + _DELAY_STEP, _LONGEST_DELAY) if busy else _DELAY_STEP
        )

        def write() -> dict[str, Any]:
            self._pending, self._last_write = False, self._hass.loop.time()
            return snapshot()

        self._store.async_delay_save(write, self._delay)

    async def async_save(self, data: dict[str, Any]) -> None:
        """Save now."""
        await self._store.async_save(data)

    async def async_remove(self) -> None:
        """Delete the file."""
        await self._store.async_remove()

    def encode(
        self, stage: Stage, health: Mapping[str, Health], boot_id: str | None
    ) -> dict[str, Any]:
        """Return the file's content."""
        now = self._hass.loop.time()
        lights = {}
        for key, light in stage.lights.items():
            settings = self._settings.get(key, 0)
            if isinstance(light, Lamp) and not light.adopted:
                # Its outputs still show what the settings of that time gave.
                settings = self._stale_settings.get(key, settings)
            lights[key] = self._encode(remember(light, now)) | {"settings": settings}
        chips = {
            key: {
                "iref": chip.iref,
                "passed": [output for output, bad in chip.faults.items() if not bad],
                "failed": [output for output, bad in chip.faults.items() if bad],
            }
            for key, chip in health.items()
        }
        return {"boot_id": boot_id, "lights": lights, "chips": chips}

    def _encode(self, memory: Memory) -> dict[str, Any]:
        color, fade = memory.color, memory.fade
        return {
            "on": memory.on,
            "brightness": memory.brightness,
            "color": color
            and {"mode": color.space.value, "values": list(color.values)},
            "effect": memory.effect,
            "blink": memory.pattern._asdict(),
            "fade": fade
            and {
                "brightness": fade.origin.brightness,
                "levels": list(fade.origin.levels),
                "begins": fade.begins + self._wall_clock_lead(),
                "ends": fade.ends + self._wall_clock_lead(),
            },
            "last_on": sorted(memory.last_on),
        }

    def _decode(self, key: str, record: dict[str, Any]) -> Memory:
        fade = None
        if stored := record["fade"]:
            lead = self._wall_clock_lead()
            origin = Glow(stored["brightness"], tuple(stored["levels"]))
            fade = SavedFade(origin, stored["begins"] - lead, stored["ends"] - lead)
        if record["settings"] != self._settings.get(key, 0):
            self._stale_settings[key] = record["settings"]
        return Memory(
            on=record["on"],
            brightness=record["brightness"],
            color=record["color"],
            effect=record["effect"],
            pattern=Pattern.nearest(record["blink"]["period"], record["blink"]["duty"]),
            fade=fade,
            last_on=frozenset(record["last_on"]),
            reconfigured=key in self._stale_settings,
        )

    def _wall_clock_lead(self) -> float:
        return time.time() - self._hass.loop.time()


def _valid(
    records: Mapping[str, Any], schema: probatio.Schema
) -> dict[str, dict[str, Any]]:
    valid = {}
    for key, record in records.items():
        try:
            valid[key] = schema(record)
        except probatio.Invalid as error:
            LOGGER.warning("Ignoring the damaged saved state of %s: %s", key, error)
    return valid


def _settings_checksums(layout: Layout) -> dict[str, int]:
    """Return, by light, a checksum of all that decides what a state looks like."""
    settings: dict[str, object] = {
        master_key(chip.panel): [chip.fine_dimming, chip.behaviour.curve.gamma]
        for chip in layout.chips.values()
    }
    for key, lamp in layout.lamps.items():
        curve, mixer = lamp.behaviour.curve, lamp.behaviour.mixer
        settings[key] = [
            [curve.gamma, curve.lowest, curve.highest, lamp.behaviour.inverted],
            [
                mixer.leds,
                mixer.trims,
                mixer.palette.warm_kelvin,
                mixer.palette.cold_kelvin,
            ],
            [
                [chip.output_key(number), led, settings[master_key(chip.panel)]]
                for chip, number, led in lamp.wires
            ],
        ]
    return {key: crc32(json.dumps(value).encode()) for key, value in settings.items()}
