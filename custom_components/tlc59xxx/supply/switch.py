"""The switch of an LED supply: on before the first light, and off after the last."""

from collections.abc import Callable, Collection, Iterable, Mapping
from contextlib import AbstractContextManager, ExitStack, suppress
from math import inf

from homeassistant.config_entries import ConfigEntry
from homeassistant.const import STATE_OFF, STATE_ON, STATE_UNAVAILABLE, STATE_UNKNOWN
from homeassistant.core import Context, HomeAssistant, callback
from homeassistant.exceptions import HomeAssistantError

from ..bus.health import Health
from ..bus.layout import SupplyLayout
from ..bus.lights import Lights
from ..const import DOMAIN
from .switch_entity import MAY_BE_ON, SwitchEntity
from .vcc_check import VccCheck

# The last frame of a fade is sent a little after the fade's end.
_SHORTEST_OFF_DELAY = 0.05


class SupplySwitch:
    """Keeps a supply's lights and its switch in step."""

    def __init__(
        self,
        hass: HomeAssistant,
        entry: ConfigEntry,
        supply: SupplyLayout,
        entity: SwitchEntity,
        lights: Lights,
        health: Mapping[str, Health],
        *,
        turn_off: Callable[[Collection[str], Context | None], None],
        poll_soon: Callable[[], None],
        set_powered: Callable[[bool], None],
    ) -> None:
        """Take ways to turn lamps off, to have the chips read, and to tell a meter."""
        self.supply = supply
        self.banks = frozenset(chip.bank for chip in supply.chips)
        self.lamps = [
            key
            for key, lamp in lights.wiring.lamps.items()
            if any(supply.feeds(bank, number) for bank, number, _ in lamp.outputs)
        ]
        self._hass, self._entry = hass, entry
        self._entity, self._lights = entity, lights
        self._turn_off, self._poll_soon = turn_off, poll_soon
        self._set_powered = set_powered
        self._vcc = VccCheck({bank: health[bank] for bank in self.banks})
        self._needed_until = inf
        self._power_ups = 0
        self._polled = self._tried_unknown = False
        self._restored: set[str] = set()
        """The banks whose restored lights have been compared with the switch."""
        self._tell_entity()
        entity.async_add_listener(self._on_switch)
        lights.async_add_listener(self._update)
        set_powered(entity.state != STATE_OFF)

    @property
    def is_ready(self) -> bool:
        """Tell whether the supply is on, has come up, and is not being turned off."""
        is_on = self._entity.state == STATE_ON and not self._entity.is_turning_off
        return is_on and self._hass.loop.time() >= self._ready_at

    @property
    def cuts_vcc(self) -> bool:
        """Tell whether the chips fall silent while it is off, so that it is left on."""
        return self._vcc.cuts_vcc

    @property
    def wants_polls(self) -> bool:
        """Tell whether it has changed of late, which the chips might feel."""
        return self._vcc.is_watching(self._hass.loop.time())

    def held(self) -> AbstractContextManager[None]:
        """Return a context in which the switch is not turned off."""
        return self._entity.held()

    async def async_power_up(self, context: Context | None = None) -> None:
        """Return once the supply is ready, or raise."""
        entity = self._entity
        self._power_ups += 1
        self._update()
        try:
            await entity.async_turn_on(context)
            ready_at = self._ready_at
            await entity.async_wait_while_on(ready_at)
        finally:
            self._power_ups -= 1
            self._update()
        names = {"switch": entity.entity_id, "name": self.supply.name}
        if entity.state == STATE_UNAVAILABLE:
            raise HomeAssistantError(
                translation_domain=DOMAIN,
                translation_key="switch_unavailable",
                translation_placeholders=names,
            )
        if entity.state != STATE_ON or self._ready_at > ready_at:
            raise HomeAssistantError(
                translation_domain=DOMAIN,
                translation_key="switch_failed",
                translation_placeholders=names,
            )

    @callback
    def async_note_poll(self) -> None:
        """Turn the switch back on if the chips fell silent when we turned it off."""
        self._polled = True
        asked_off = self._entity.was_asked_off
        self._vcc.note_poll(self._lights.online, asked_off, self._hass.loop.time())
        if self._vcc.silenced and asked_off and self._is_cut():
            self._start_power_up()
        self._update()

    @callback
    def async_stop(self) -> None:
        """Leave the switch as it is. Lamps that stay lit still need it."""
        self._entity.async_remove_listener(self._on_switch)
        # A set-up that fails again and again must not start the delay anew each time.
        used_until = self._hass.loop.time() if self._lights.found else -inf
        lit = self.cuts_vcc or self._lit_lamps()
        self._needed_until = inf if lit else min(self._needed_until, used_until)
        self._tell_entity()

    @property
    def _ready_at(self) -> float:
        return self._entity.since + self.supply.on_delay

    @callback
    def _on_switch(self, context: Context) -> None:
        entity, now = self._entity, self._hass.loop.time()
        if entity.state == STATE_OFF:
            self._vcc.note_off(self._lights.online, now)
        elif entity.state == STATE_ON:
            self._vcc.note_on(self._ready_at)
        if entity.state in MAY_BE_ON:
            self._needed_until = max(self._needed_until, now)
        if self.wants_polls:
            self._poll_soon()
        self._set_powered(entity.state != STATE_OFF)
        self._update(context)

    @callback
    def _update(self, context: Context | None = None) -> None:
        """Leave no lamp on without its supply, and say how long that is needed."""
        if self._lights.stopped or not self._polled:
            return
        self._match_lamps(context)
        needed_so_far = min(self._needed_until, self._hass.loop.time())
        self._needed_until = max(needed_so_far, self._need())
        self._tell_entity()

    def _match_lamps(self, context: Context | None) -> None:
        """Turn lamps off if the switch is, or after a power cut turn the switch on."""
        state, found = self._entity.state, self._lights.found
        restored = (self.banks & found.keys()) - self._restored
        power_cut = any(found[bank].powered_up for bank in restored)
        if state == STATE_ON or self._is_cut():
            self._restored |= restored
        if self._is_cut() and (lamps := self._lit_lamps()):
            if power_cut:
                self._start_power_up()
            else:
                self._turn_off(lamps, context)
        # Some switches tell their state only once they have been switched.
        elif state == STATE_UNKNOWN and power_cut and not self._tried_unknown:
            self._tried_unknown = True
            if self._lit_lamps():
                self._start_power_up()

    def _is_cut(self) -> bool:
        """Tell whether the switch is off, with nothing under way to change that."""
        return self._entity.state == STATE_OFF and not self._power_ups

    def _lit_lamps(self) -> list[str]:
        states, now = self._lights.states, self._hass.loop.time()
        return [key for key in self.lamps if states[key].dark_at > now]

    def _need(self) -> float:
        """Return until when the supply is needed, as things are now."""
        lights, feeds = self._lights, self.supply.feeds
        previewed = any(feeds(b, n) for levels in lights.previews for b, n, _ in levels)
        if self._power_ups or previewed or self.cuts_vcc or self._vcc.silenced:
            return inf
        return max([lights.states[key].dark_at for key in self.lamps], default=-inf)

    def _tell_entity(self) -> None:
        delay = max(self.supply.off_delay, _SHORTEST_OFF_DELAY)
        until = self._needed_until + delay
        self._entity.async_set_need((self._entry.entry_id, self.supply.key), until)

    def _start_power_up(self) -> None:
        async def async_try() -> None:
            with suppress(HomeAssistantError):  # the lamps are then turned off
                await self.async_power_up()

        self._entry.async_create_background_task(
            self._hass, async_try(), "tlc59xxx switch"
        )


def holding(switches: Iterable[SupplySwitch]) -> ExitStack:
    """Return a context in which none of these switches is turned off."""
    stack = ExitStack()
    for switch in switches:
        stack.enter_context(switch.held())
    return stack
