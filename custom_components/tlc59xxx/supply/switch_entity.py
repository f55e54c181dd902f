"""The entity that switches LED supplies, which several buses may share."""

import asyncio
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from math import inf

from homeassistant.config_entries import (
    SIGNAL_CONFIG_ENTRY_CHANGED,
    ConfigEntry,
    ConfigSubentry,
)
from homeassistant.const import (
    ATTR_ENTITY_ID,
    SERVICE_TURN_OFF,
    SERVICE_TURN_ON,
    STATE_OFF,
    STATE_ON,
    STATE_UNAVAILABLE,
    STATE_UNKNOWN,
)
from homeassistant.core import (
    CALLBACK_TYPE,
    DOMAIN as HOMEASSISTANT_DOMAIN,
    Context,
    Event,
    EventStateChangedData,
    HomeAssistant,
    callback,
    split_entity_id,
)
from homeassistant.helpers import entity_registry as er
from homeassistant.helpers.dispatcher import async_dispatcher_connect
from homeassistant.helpers.event import (
    async_track_entity_registry_updated_event,
    async_track_state_change_event,
)
from homeassistant.util.hass_dict import HassKey

from ..const import CONF_SWITCH, DOMAIN, LOGGER, SUBENTRY_SUPPLY

_TIMEOUT = 10.0
_RETRY = 60.0
MAY_BE_ON = (STATE_ON, STATE_UNKNOWN)
_SWITCHES: HassKey[dict[str, SwitchEntity]] = HassKey(f"{DOMAIN}_switches")

type SupplyId = tuple[str, str]
"""The ids of a supply's entry and subentry."""
type Listener = Callable[[Context], None]


@callback
def async_get_switch(hass: HomeAssistant, entity_id: str) -> SwitchEntity:
    """Return the one object that stands for an entity."""
    switches = hass.data.setdefault(_SWITCHES, {})
    return switches.setdefault(entity_id, SwitchEntity(hass, entity_id))


class SwitchEntity:
    """Follows an entity, turns it on when asked, and off when no supply needs it."""

    def __init__(self, hass: HomeAssistant, entity_id: str) -> None:
        """Follow nothing until there is a listener."""
        self.entity_id = entity_id
        self.state = STATE_UNAVAILABLE
        """On, off, unknown or unavailable."""
        self.since = -inf
        """When it changed to that state, if that was seen."""
        self.is_turning_off = False
        self.was_asked_off = False
        """Our request to go off still stands, however late the entity reports it."""
        self._hass = hass
        self._holds = 0
        self._needed_until: dict[SupplyId, float] = {}
        self._retry_at = -inf
        self._lock = asyncio.Lock()
        self._changed = asyncio.Event()
        self._timer: asyncio.TimerHandle | None = None
        self._listeners: list[Listener] = []
        self._subscriptions: list[CALLBACK_TYPE] = []

    @callback
    def async_add_listener(self, listener: Listener) -> None:
        """Call back when the state changes, with the context of the change."""
        if not self._listeners:
            hass = self._hass
            if (state := self._read()) != self.state:
                self.state, self.since = state, -inf
            self._subscriptions = [
                async_track_state_change_event(hass, self.entity_id, self._on_event),
                async_track_entity_registry_updated_event(
                    hass, self.entity_id, self._follow_rename
                ),
                # The last supply that needed it may be taken away.
                async_dispatcher_connect(hass, SIGNAL_CONFIG_ENTRY_CHANGED, self._plan),
            ]
        self._listeners.append(listener)

    @callback
    def async_remove_listener(self, listener: Listener) -> None:
        """Stop calling back. After the last listener, the entity is left as it is."""
        self._listeners.remove(listener)
        if not self._listeners:
            for unsubscribe in self._subscriptions:
                unsubscribe()
            self._plan()

    @callback
    def async_set_need(self, supply: SupplyId, until: float) -> None:
        """Take the time before which a supply does not let the entity go off."""
        if until != self._needed_until.get(supply):
            self._needed_until[supply] = until
            if self.state == STATE_ON and until > self._hass.loop.time():
                self.was_asked_off = False
            self._plan()

    @contextmanager
    def held(self) -> Iterator[None]:
        """Keep it from being turned off, without starting any delay anew."""
        self._holds += 1
        self._plan()
        try:
            yield
        finally:
            self._holds -= 1
            self._plan()

    async def async_turn_on(self, context: Context | None) -> None:
        """Return once the entity is on, or has failed to come on."""
        if self.is_turning_off:
            async with self._lock:  # so that its time to come on starts after that
                pass
        await self._async_switch(SERVICE_TURN_ON, STATE_ON, context)

    async def async_wait_while_on(self, until: float) -> None:
        """Return at this time, or as soon as the entity is not on."""
        with suppress(TimeoutError):
            async with asyncio.timeout_at(until):
                while self.state == STATE_ON:
                    await self._async_wait_for_change()

    async def _async_wait_for_change(self) -> None:
        self._changed.clear()
        await self._changed.wait()

    def _read(self) -> str:
        if (state := self._hass.states.get(self.entity_id)) is None:
            return STATE_UNAVAILABLE
        # Some kinds of entity have other words for being on.
        not_on = (STATE_OFF, STATE_UNKNOWN, STATE_UNAVAILABLE)
        return state.state if state.state in not_on else STATE_ON

    @callback
    def _on_event(self, event: Event[EventStateChangedData]) -> None:
        if (state := self._read()) != self.state:
            self.state, self.since = state, self._hass.loop.time()
            self._retry_at = -inf
            self.was_asked_off &= state != STATE_ON
            self._changed.set()
            for listener in self._listeners:
                listener(event.context)
            self._plan()

    @callback
    def _follow_rename(self, event: Event[er.EventEntityRegistryUpdatedData]) -> None:
        if (entity_id := event.data["entity_id"]) != self.entity_id:
            for entry, subentry in list(self._supplies()):
                self._hass.config_entries.async_update_subentry(
                    entry, subentry, data={**subentry.data, CONF_SWITCH: entity_id}
                )

    def _supplies(self) -> Iterator[tuple[ConfigEntry, ConfigSubentry]]:
        """Yield the supplies on this entity, whether or not their buses are loaded."""
        for entry in self._hass.config_entries.async_entries(DOMAIN):
            for subentry in entry.get_subentries_of_type(SUBENTRY_SUPPLY):
                if subentry.data.get(CONF_SWITCH) == self.entity_id:
                    yield entry, subentry

    def _off_at(self) -> float:
        """Return when to turn it off. A supply that has not spoken yet may be lit."""
        busy = self._holds or self.is_turning_off
        if busy or self.state not in MAY_BE_ON or not self._listeners:
            return inf
        needs = [
            self._needed_until.get((entry.entry_id, subentry.subentry_id), inf)
            for entry, subentry in self._supplies()
            if not entry.disabled_by
        ]
        return max(max(needs, default=inf), self._retry_at)

    @callback
    def _plan(self, *_: object) -> None:
        if self._timer:
            self._timer.cancel()
        if (due := self._off_at()) < inf:
            self._timer = self._hass.loop.call_at(due, self._start_turning_off)

    def _start_turning_off(self) -> None:
        self._hass.async_create_background_task(
            self._async_turn_off(), "tlc59xxx switch"
        )

    async def _async_turn_off(self) -> None:
        self.is_turning_off = self.was_asked_off = True
        try:
            await self._async_switch(SERVICE_TURN_OFF, STATE_OFF, None)
        finally:
            self.is_turning_off = False
        if self.state in MAY_BE_ON:
            self._retry_at = self._hass.loop.time() + _RETRY
        self._plan()

    async def _async_switch(
        self, action: str, goal: str, cause: Context | None
    ) -> None:
        services, (domain, _) = self._hass.services, split_entity_id(self.entity_id)
        if not services.has_service(domain, action):
            domain = HOMEASSISTANT_DOMAIN
        # Our own call, so that a user needs no permission for the switch itself.
        context = Context(parent_id=cause.id if cause else None)
        data = {ATTR_ENTITY_ID: self.entity_id}
        try:
            async with asyncio.timeout(_TIMEOUT), self._lock:
                if self.state not in (goal, STATE_UNAVAILABLE):
                    await services.async_call(domain, action, data, True, context)
                    while self.state != goal:
                        await self._async_wait_for_change()
        except Exception as error:  # noqa: BLE001 - another integration's, of any kind
            LOGGER.warning("Could not turn %s %s: %r", self.entity_id, goal, error)
