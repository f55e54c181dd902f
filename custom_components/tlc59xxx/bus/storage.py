"""The state file of a bus: what its lights were doing, and its chips' last news."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from math import inf
import time
from typing import Any

from homeassistant.core import HomeAssistant, callback
from homeassistant.helpers.storage import Store

from ..const import DOMAIN, LOGGER
from ..lighting.lamp import Lamp
from ..lighting.memory import Memory, remember
from ..lighting.stage import Stage
from .health import Health
from .layout import Layout
from .state_format import (
    CHIP,
    FILE,
    LIGHT,
    decode_chip,
    decode_light,
    encode_chip,
    encode_light,
    settings_checksums,
    valid_records,
)

STORAGE_VERSION = 1

# The delay grows while changes keep coming, to spare SD cards. A save that is
# missed costs little, since running chips are read at the start.
_DELAY_STEP = 2.0
_LONGEST_DELAY = 30.0
_QUIET = 60.0


@dataclass(slots=True)
class Saved:
    """What was readable in a state file."""

    boot_id: str | None = None
    lights: dict[str, Memory] = field(default_factory=dict)
    health: dict[str, Health] = field(default_factory=dict)


class StateFile:
    """Reads the file, and writes it sparingly."""

    def __init__(self, hass: HomeAssistant, layout: Layout) -> None:
        """Take the layout whose lights it is about."""
        self._hass = hass
        self._layout = layout
        self._store = Store[dict[str, Any]](
            hass, STORAGE_VERSION, f"{DOMAIN}.{layout.key}", atomic_writes=True
        )
        self._settings = settings_checksums(layout)
        self._saved_settings: dict[str, int] = {}
        self._pending = False
        self._delay = _DELAY_STEP
        self._last_write = -inf

    async def async_load(self) -> Saved:
        """Return what can be read, which for a damaged file is less, or nothing."""
        try:
            if (stored := await self._store.async_load()) is None:
                return Saved()
            data = FILE(stored)
        except Exception as error:  # noqa: BLE001 - no content may stop the set-up
            LOGGER.warning(
                "Ignoring the unreadable file %s: %s", self._store.path, error
            )
            return Saved()

        saved = Saved(data["boot_id"])
        lead = self._wall_clock_lead()
        for key, record in valid_records(data["lights"], LIGHT).items():
            lamp = self._layout.lamps.get(key)
            if lamp is None or lamp.complete:
                settings = self._settings.get(key, 0)
                saved.lights[key] = decode_light(record, settings, lead)
                self._saved_settings[key] = record["settings"]
        for key, record in valid_records(data["chips"], CHIP).items():
            chip = self._layout.chips.get(key)
            connected = chip.connected if chip else ()
            saved.health[key] = decode_chip(record, connected)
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
        now, lead = self._hass.loop.time(), self._wall_clock_lead()
        lights = {}
        for key, light in stage.lights.items():
            settings = self._settings.get(key, 0)
            if isinstance(light, Lamp) and not light.adopted:
                # Its outputs still show what the settings of that time gave.
                settings = self._saved_settings.get(key, settings)
            lights[key] = encode_light(remember(light, now), settings, lead)
        chips = {key: encode_chip(chip) for key, chip in health.items()}
        return {"boot_id": boot_id, "lights": lights, "chips": chips}

    def _wall_clock_lead(self) -> float:
        return time.time() - self._hass.loop.time()
