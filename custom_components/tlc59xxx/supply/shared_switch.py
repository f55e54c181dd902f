"""The state machine of one switch, which supplies on several buses may share."""

import asyncio
from collections.abc import Callable, Iterator
from contextlib import suppress
from enum import StrEnum, auto
from math import inf

from homeassistant.config_entries import (
    SIGNAL_CONFIG_ENTRY_CHANGED,
    ConfigEntry,
    ConfigSubentry,
)
from homeassistant.const import ATTR_ENTITY_ID, SERVICE_TURN_OFF, SERVICE_TURN_ON
from homeassistant.core import (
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
from homeassistant.util.enum import try_parse_enum
from homeassistant.util.hass_dict import HassKey

from ..const import CONF_SWITCH, DOMAIN, LOGGER, SUBENTRY_SUPPLY

_TIMEOUT = 10.0
_RETRY = 60.0
# The last frame of a fade is sent a little after the fade's end.
_SHORTEST_OFF_DELAY = 0.05
_SWITCHES: HassKey[dict[str, SharedSwitch]] = HassKey(f"{DOMAIN}_switches")

type Listener = Callable[[Context | None], None]


class Phase(StrEnum):
    """The state that the entity reports, or the attempt that is under way."""

    OFF = auto()
    ON = auto()
    UNKNOWN = auto()
    UNAVAILABLE = auto()
    TURNING_ON = auto()
    TURNING_OFF = auto()


@callback
def async_get_switch(hass: HomeAssistant, entity_id: str) -> SharedSwitch:
    """Return the one state machine of an entity."""
    switches = hass.data.setdefault(_SWITCHES, {})
    return switches.setdefault(entity_id, SharedSwitch(hass, entity_id))


class SharedSwitch:
    """Turns an entity on when asked, and off when no supply needs it.

    One attempt runs at a time. Between attempts, the phase is what the entity reports.
    """

    def __init__(self, hass: HomeAssistant, entity_id: str) -> None:
        """Follow nothing until there is a listener."""
        self.entity_id = entity_id
        self.phase = self._reported = Phase.UNAVAILABLE
        self.reported_at = -inf
        """When the entity's state last changed, or `-inf` if we did not see that."""
        self.failed_at = -inf
        """When an attempt last failed, or `-inf` if none has in the present state."""
        self._hass = hass
        self._holds = 0
        self._needs: dict[tuple[str, str], tuple[float, float]] = {}
        """By entry and subentry: until when a supply needs power, and its off delay.

        The time is `inf` while no end is known, as for a lamp that is on.
        """
        self._attempt: asyncio.Task[None]
        self._new_report = asyncio.Event()
        self._off_timer: asyncio.TimerHandle | None = None
        self._listeners: list[Listener] = []

    @callback
    def async_add_listener(self, entry: ConfigEntry, listener: Listener) -> None:
        """Follow the entity for an entry, and call back at each change of phase."""
        hass, entity_id = self._hass, self.entity_id
        self._read(-inf, None)
        self._listeners.append(listener)
        for unsubscribe in (
            async_track_state_change_event(hass, entity_id, self._note_state),
            async_track_entity_registry_updated_event(hass, entity_id, self._rename),
            # The last supply that needed it may be deleted.
            async_dispatcher_connect(hass, SIGNAL_CONFIG_ENTRY_CHANGED, self._plan_off),
        ):
            entry.async_on_unload(unsubscribe)

    @callback
    def async_remove_listener(self, listener: Listener) -> None:
        """Stop calling back. After the last listener, the entity is left as it is."""
        self._listeners.remove(listener)
        self._plan_off()

    @callback
    def async_need(self, supply: tuple[str, str], until: float, delay: float) -> None:
        """Record until when a supply needs the switch, and the supply's off delay.

        `until` is `inf` if no end is known, and may be `-inf` if there is no need.
        """
        before, _ = self._needs.get(supply, (inf, 0))
        # A need that is withdrawn ends now, so the off delay starts now.
        until = max(until, min(before, self._hass.loop.time()))
        self._needs[supply] = until, max(delay, _SHORTEST_OFF_DELAY)
        self._plan_off()

    @callback
    def async_hold(self, change: int) -> None:
        """Add a hold with +1, or release one with -1.

        A hold keeps the switch from being turned off, without restarting the off delay.
        """
        self._holds += change
        self._plan_off()

    @callback
    def async_start_turning_on(self, cause: Context | None = None) -> None:
        """Begin to turn the switch on, if it is off or its state is unknown."""
        if self.phase in (Phase.OFF, Phase.UNKNOWN):
            self._begin(Phase.ON, cause)

    async def async_turn_on(self, delay: float, cause: Context | None) -> None:
        """Turn the switch on, and wait until it has been on for `delay` seconds.

        Return early, with no error, if the switch fails to come on or to stay on.
        """
        if self.phase is Phase.TURNING_OFF:
            await asyncio.wait([self._attempt])
        self.async_start_turning_on(cause)
        if self.phase is Phase.TURNING_ON:
            # With `wait`, the attempt goes on even if this caller is cancelled.
            await asyncio.wait([self._attempt])
        if self.phase is Phase.ON:
            with suppress(TimeoutError):
                async with asyncio.timeout_at(self.reported_at + delay):
                    await self._new_report.wait()

    def _enter(self, phase: Phase, context: Context | None = None) -> None:
        self.phase = phase
        for listener in self._listeners:
            listener(context)
        self._plan_off()

    def _begin(self, goal: Phase, cause: Context | None = None) -> None:
        self._attempt = self._hass.async_create_background_task(
            self._async_attempt(goal, cause), f"{DOMAIN} switch", eager_start=False
        )
        self._enter(Phase.TURNING_ON if goal is Phase.ON else Phase.TURNING_OFF)

    async def _async_attempt(self, goal: Phase, cause: Context | None) -> None:
        service = SERVICE_TURN_ON if goal is Phase.ON else SERVICE_TURN_OFF
        services, (domain, _) = self._hass.services, split_entity_id(self.entity_id)
        if not services.has_service(domain, service):
            domain = HOMEASSISTANT_DOMAIN
        # Use a context with no user, so that a user who may control the lamp needs no
        # permission for the switch.
        context = Context(parent_id=cause.id if cause else None)
        data = {ATTR_ENTITY_ID: self.entity_id}
        # The attempt follows the entity itself, since its bus may unload meanwhile.
        stop = async_track_state_change_event(
            self._hass, self.entity_id, self._note_state
        )
        try:
            async with asyncio.timeout(_TIMEOUT):
                await services.async_call(domain, service, data, True, context)
                while self._reported is not goal:
                    await self._new_report.wait()
        except Exception as error:  # noqa: BLE001 - another integration's, of any kind
            LOGGER.warning("Could not turn %s %s: %r", self.entity_id, goal, error)
            self.failed_at = self._hass.loop.time()
        finally:
            stop()
        self._enter(self._reported)

    @callback
    def _note_state(self, event: Event[EventStateChangedData]) -> None:
        self._read(self._hass.loop.time(), event.context)

    def _read(self, changed_at: float, context: Context | None) -> None:
        reported = Phase.UNAVAILABLE
        if state := self._hass.states.get(self.entity_id):
            # Some kinds of entity have other words for being on.
            reported = try_parse_enum(Phase, state.state) or Phase.ON
        if reported is not self._reported:
            self._reported, self.reported_at = reported, changed_at
            self.failed_at = -inf
            self._new_report.set()
            self._new_report.clear()
            if self.phase not in (Phase.TURNING_ON, Phase.TURNING_OFF):
                self._enter(reported, context)

    @callback
    def _plan_off(self, *_: object) -> None:
        """Plan to turn the switch off once the last supply's off delay has passed."""
        if self._off_timer:
            self._off_timer.cancel()
        may_be_on = self.phase in (Phase.ON, Phase.UNKNOWN)
        if self._holds or not (may_be_on and self._listeners):
            return
        # A supply that has not told its need yet may have lit lamps, so it counts as
        # needing the switch without end.
        needs = [
            self._needs.get((entry.entry_id, subentry.subentry_id), (inf, 0))
            for entry, subentry in self._supplies()
            if not entry.disabled_by
        ]
        times = [max(until, self.reported_at) + delay for until, delay in needs]
        if times and (due := max(*times, self.failed_at + _RETRY)) < inf:
            self._off_timer = self._hass.loop.call_at(due, self._begin, Phase.OFF)

    @callback
    def _rename(self, event: Event[er.EventEntityRegistryUpdatedData]) -> None:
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
