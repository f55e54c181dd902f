"""The switch of an LED supply: on before the first light, and off after the last."""

import asyncio
from collections.abc import Callable, Collection, Coroutine, Iterator
from contextlib import suppress
from dataclasses import dataclass, field
from math import inf
from typing import Any

from homeassistant.config_entries import ConfigEntry
from homeassistant.const import (
    ATTR_ENTITY_ID,
    SERVICE_TURN_OFF,
    SERVICE_TURN_ON,
    STATE_OFF,
    STATE_ON,
)
from homeassistant.core import (
    Context,
    Event,
    EventStateChangedData,
    HomeAssistant,
    callback,
    split_entity_id,
)
from homeassistant.exceptions import HomeAssistantError
from homeassistant.helpers.event import async_track_state_change_event
from homeassistant.util.hass_dict import HassKey

from ..const import CONF_SWITCH, DOMAIN, LOGGER, SUBENTRY_SUPPLY
from .layout import SupplyLayout
from .lights import Lights

_TIMEOUT = 10.0
_RETRY = 60.0
_VCC_WINDOW = 30.0
"""Seconds after the switch changes in which the chips' silence is put down to it."""


@dataclass(slots=True)
class _Shared:
    """What the supplies on one switch have in common, on whatever bus they are."""

    lock: asyncio.Lock = field(default_factory=asyncio.Lock)
    idle: set[str] = field(default_factory=set)
    """The supplies that do not need it. One that has not said so may be lit."""


_SHARED: HassKey[dict[str, _Shared]] = HassKey(f"{DOMAIN}_switches")


class SupplySwitch:
    """Keeps a switch in step with the lights on its supply."""

    def __init__(
        self,
        hass: HomeAssistant,
        entry: ConfigEntry,
        supply: SupplyLayout,
        entity_id: str,
        lights: Lights,
        turn_off: Callable[[Collection[str], Context | None], None],
        poll_soon: Callable[[], None],
    ) -> None:
        """Take a way to turn lamps off, and one to have the chips read."""
        self.supply = supply
        self.lamps = [
            key
            for key, lamp in lights.wiring.lamps.items()
            if any(supply.feeds(bank, number) for bank, number, _ in lamp.outputs)
        ]
        self.cuts_vcc = False
        """The chips fall silent while it is off, so it is left on."""
        self._hass, self._entry, self._entity_id = hass, entry, entity_id
        self._lights, self._turn_off, self._poll_soon = lights, turn_off, poll_soon
        self._shared = hass.data.setdefault(_SHARED, {}).setdefault(
            entity_id, _Shared()
        )
        self._shared.idle.discard(supply.key)
        self.banks = frozenset(chip.bank for chip in supply.chips)
        self._state = self._read()
        self._changed = asyncio.Event()
        self._changed_at = hass.loop.time()
        self._dark_at = self._needed_at = hass.loop.time()
        self._powering = 0
        self._starting = True
        self._ours = False
        """It was we who turned it off."""
        self._online_when_off: frozenset[str] = frozenset()
        self._silenced: frozenset[str] = frozenset()
        self._timer: asyncio.TimerHandle | None = None
        if self._state == STATE_ON:
            self._changed_at -= supply.on_delay
        self._unsubscribe = async_track_state_change_event(
            hass, entity_id, self._state_changed
        )
        lights.async_add_listener(self._update)

    @property
    def is_ready(self) -> bool:
        """Tell whether the supply is on, has come up, and is not being turned off."""
        up = self._hass.loop.time() >= self._changed_at + self.supply.on_delay
        return self._state == STATE_ON and up and not self._shared.lock.locked()

    @property
    def wants_polls(self) -> bool:
        """Tell whether it went off of late, which the chips might feel."""
        recent = self._hass.loop.time() - self._changed_at < _VCC_WINDOW
        return recent and bool(self._online_when_off)

    async def async_power_up(self, context: Context | None = None) -> None:
        """Return once the supply is ready, or raise."""
        self._powering += 1
        self._update()
        try:
            async with self._shared.lock:
                if self._state != STATE_ON:
                    await self._async_switch(SERVICE_TURN_ON, STATE_ON, context)
            wait = self._changed_at + self.supply.on_delay - self._hass.loop.time()
            await asyncio.sleep(wait)
            if self._state != STATE_ON:
                raise self._error()
        finally:
            self._powering -= 1
            self._needed_at = self._hass.loop.time()
            self._update()

    @callback
    def async_note_poll(self) -> None:
        """Find out whether the chips' own power hangs on this switch."""
        online = self._lights.online
        if self._state == STATE_OFF and self.wants_polls:
            self._silenced = self._online_when_off - online
            if self._silenced and self._ours:
                self._ours = False
                self._start(self._async_try_power_up())
        elif self._state == STATE_ON and self._silenced:
            self.cuts_vcc |= self._silenced <= online
            if self.cuts_vcc or not self.wants_polls:
                self._silenced = frozenset()
                self._update()

    @callback
    def async_stop(self) -> None:
        """Leave the switch as it is."""
        self._unsubscribe()
        if self._timer:
            self._timer.cancel()

    def _read(self) -> str | None:
        state = self._hass.states.get(self._entity_id)
        return state.state if state and state.state in (STATE_ON, STATE_OFF) else None

    @callback
    def _state_changed(self, event: Event[EventStateChangedData]) -> None:
        if (state := self._read()) == self._state:
            return
        self._state, self._changed_at = state, self._hass.loop.time()
        self._changed.set()
        if state == STATE_OFF:
            self._online_when_off = self._lights.online & self.banks
            self._ours = self._shared.lock.locked()
        if self._online_when_off:
            self._poll_soon()
        self._update(event.context)

    @callback
    def _update(self, context: Context | None = None) -> None:
        """Turn the lamps off if the switch is, and plan when the switch goes off."""
        lights, now = self._lights, self._hass.loop.time()
        if self._timer:
            self._timer.cancel()
        if lights.stopped:
            return
        dark_at = {key: lights.states[key].dark_at for key in self.lamps}
        lit = [key for key, time in dark_at.items() if time > now]
        if self._state and self.banks & lights.found.keys():
            starting, self._starting = self._starting, False
            if lit and self._state == STATE_OFF and not self._powering:
                if starting and self._lost_power():
                    self._start(self._async_try_power_up())
                    return
                self._turn_off(lit, context)

        previewed = any(
            self.supply.feeds(*output[:2]) for p in lights.previews for output in p
        )
        probing = self._silenced and self._state == STATE_ON
        held = self._powering or self.cuts_vcc or previewed or probing
        last = max(dark_at.values(), default=-inf)
        self._needed_at = max(self._needed_at, min(self._dark_at, now))
        self._dark_at = inf if held else last
        off_at = max(self._needed_at, self._dark_at) + max(self.supply.off_delay, 0.05)
        if off_at > now:
            self._shared.idle.discard(self.supply.key)
        if off_at < inf and self.supply.key not in self._shared.idle:
            self._timer = self._hass.loop.call_at(off_at, self._release)

    def _lost_power(self) -> bool:
        found = self._lights.found
        return any(found[bank].powered_up for bank in self.banks & found.keys())

    def _release(self) -> None:
        self._shared.idle.add(self.supply.key)
        self._start(self._async_power_down())

    async def _async_try_power_up(self) -> None:
        with suppress(HomeAssistantError):  # the lamps are then turned off
            await self.async_power_up()

    async def _async_power_down(self) -> None:
        try:
            async with self._shared.lock:
                if self._state != STATE_OFF and self._shared.idle >= {
                    *self._supplies()
                }:
                    await self._async_switch(SERVICE_TURN_OFF, STATE_OFF, None)
        except HomeAssistantError as error:
            LOGGER.debug("%s stays on for now: %s", self._entity_id, error)
            self._shared.idle.discard(self.supply.key)
            self._needed_at = self._hass.loop.time() + _RETRY
            self._update()

    def _supplies(self) -> Iterator[str]:
        """Yield the supplies of all buses that are on this switch."""
        entries = self._hass.config_entries.async_entries(
            DOMAIN, include_disabled=False
        )
        for entry in entries:
            for subentry in entry.get_subentries_of_type(SUBENTRY_SUPPLY):
                if subentry.data.get(CONF_SWITCH) == self._entity_id:
                    yield subentry.subentry_id

    async def _async_switch(
        self, action: str, goal: str, context: Context | None
    ) -> None:
        if self._state is None:
            raise self._error()
        domain, _ = split_entity_id(self._entity_id)
        if not self._hass.services.has_service(domain, action):
            domain = "homeassistant"
        # Our own call, so that a user needs no permission for the switch itself.
        context = Context(parent_id=context.id if context else None)
        data = {ATTR_ENTITY_ID: self._entity_id}
        try:
            async with asyncio.timeout(_TIMEOUT):
                await self._hass.services.async_call(
                    domain, action, data, True, context
                )
                while self._state != goal:
                    self._changed.clear()
                    await self._changed.wait()
        except Exception as error:  # another integration's, of any kind
            raise self._error() from error

    def _error(self) -> HomeAssistantError:
        names = {"switch": self._entity_id, "name": self.supply.name}
        if self._state is None:
            return HomeAssistantError(
                translation_domain=DOMAIN,
                translation_key="switch_unavailable",
                translation_placeholders=names,
            )
        return HomeAssistantError(
            translation_domain=DOMAIN,
            translation_key="switch_failed",
            translation_placeholders=names,
        )

    def _start(self, job: Coroutine[Any, Any, None]) -> None:
        self._entry.async_create_background_task(self._hass, job, "tlc59xxx switch")
