"""Keeps a supply's lamps and its switch in agreement."""

from collections.abc import Callable, Collection, Iterable
from contextlib import ExitStack
from math import inf

from homeassistant.config_entries import ConfigEntry
from homeassistant.core import Context, HomeAssistant, callback
from homeassistant.exceptions import HomeAssistantError

from ..bus.connection import Connection
from ..const import DOMAIN
from .meter import Meter
from .shared_switch import Phase, SharedSwitch
from .vcc_check import VccCheck


class SupplySwitch:
    """Tells a switch how long one supply needs it.

    When the switch goes off, this turns the supply's lamps off, so that their states
    stay true.
    """

    def __init__(
        self,
        hass: HomeAssistant,
        entry: ConfigEntry,
        shared: SharedSwitch,
        connection: Connection,
        meter: Meter,
        *,
        turn_off: Callable[[Collection[str], Context | None], None],
        poll_soon: Callable[[], None],
    ) -> None:
        """Take callbacks that turn lamps off and have the chips read."""
        self.shared, self.supply = shared, meter.supply
        self.lamps = [lamp.key for lamp in meter.lamps]
        self.banks = frozenset(chip.bank for chip in self.supply.chips)
        health = {bank: connection.health[bank] for bank in self.banks}
        self.vcc = VccCheck(health, self.supply.on_delay)
        self.cuts_vcc = False
        """The switch is known to cut the chips' own power, and so is left on."""
        self._id, self._now = (entry.entry_id, self.supply.key), hass.loop.time
        self._lights, self._meter = connection.lights, meter
        self._turn_off, self._poll_soon = turn_off, poll_soon
        self._waiting_callers = 0
        self._turning_off: list[str] = []
        """The lamps whose off is already queued.

        They must not get a second off, which could cancel a turn_on that came after the
        first.
        """
        self._has_polled = False
        self._matched: set[str] = set()
        """The restored banks whose lamps were matched to the switch's state."""
        shared.async_add_listener(entry, self._note_phase)
        self._lights.async_add_listener(self._update)
        self._note_phase(None)

    @property
    def is_on(self) -> bool:
        """Tell whether the switch reports on, and the on delay has passed."""
        up_at = self.shared.reported_at + self.supply.on_delay
        return self.shared.phase is Phase.ON and self._now() >= up_at

    @property
    def is_ready(self) -> bool:
        """Tell whether a call may go ahead without waiting for the supply.

        A switch that is unavailable counts as on while one of the supply's lamps is
        lit.
        """
        is_unavailable = self.shared.phase is Phase.UNAVAILABLE
        return self.is_on or (is_unavailable and self._dark_at() > self._now())

    async def async_power_up(self, context: Context | None = None) -> None:
        """Return once the supply is ready, or raise."""
        self._waiting_callers += 1
        self._update()
        try:
            await self.shared.async_turn_on(self.supply.on_delay, context)
        finally:
            self._waiting_callers -= 1
            self._update()
        if not self.is_ready:
            raise self.error()

    def error(self) -> HomeAssistantError:
        """Return the error that says why the supply is not on."""
        names = {"switch": self.shared.entity_id, "name": self.supply.name}
        if self.shared.phase is Phase.UNAVAILABLE:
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

    @callback
    def async_note_poll(self) -> None:
        """Turn the switch back on if the chips fell silent when we turned it off."""
        self._has_polled = True
        phase, online = self.shared.phase, self._lights.online
        self.cuts_vcc |= self.vcc.note_poll(phase, online, self._now())
        if self.vcc.silent and self.vcc.by_us:
            self.shared.async_start_turning_on()
        self._update()

    @callback
    def async_stop(self) -> None:
        """Leave the switch as it is. Lamps that stay lit still need it."""
        self.shared.async_remove_listener(self._note_phase)
        until = inf if self.cuts_vcc or self._dark_at() > self._now() else -inf
        self.shared.async_need(self._id, until, self.supply.off_delay)

    @callback
    def _note_phase(self, context: Context | None) -> None:
        phase = self.shared.phase
        self.vcc.note_phase(phase, self._lights.online, self._now())
        if self.vcc.watched:
            self._poll_soon()
        self._meter.async_set_powered(phase not in (Phase.OFF, Phase.TURNING_ON))
        self._update(context)

    @callback
    def _update(self, context: Context | None = None) -> None:
        """Match the lamps to the switch, and tell the switch how long it is needed."""
        if self._has_polled and not self._lights.stopped:
            self._match_lamps(context)
            until = self._needed_until()
            self.shared.async_need(self._id, until, self.supply.off_delay)

    def _match_lamps(self, context: Context | None) -> None:
        """Turn lit lamps off if their supply is off.

        After a power cut it is the other way round: lit lamps turn the switch on.
        """
        lights, shared = self._lights, self.shared
        restored = (self.banks & lights.found.keys()) - self._matched
        if shared.phase in (Phase.ON, Phase.OFF):
            self._matched |= restored
        queued, self._turning_off = self._turning_off, []
        if lit := [k for k in self.lamps if lights.states[k].dark_at > self._now()]:
            power_cut = any(lights.found[bank].powered_up for bank in restored)
            has_failed = shared.phase is Phase.UNKNOWN and shared.failed_at > -inf
            if power_cut and not has_failed:
                shared.async_start_turning_on()
            elif shared.phase is Phase.OFF:
                self._turning_off = lit
                if new := [key for key in lit if key not in queued]:
                    self._turn_off(new, context)

    def _needed_until(self) -> float:
        """Return until when the supply is needed.

        That is `inf` while a lamp is on, a caller waits, a preview shows, or the chips
        themselves may depend on the switch.
        """
        outputs = (output for preview in self._lights.previews for output in preview)
        previewed = any(self.supply.feeds(bank, number) for bank, number, _ in outputs)
        feeds_chips = self.cuts_vcc or self.vcc.silent
        if self._waiting_callers or previewed or feeds_chips:
            return inf
        return self._dark_at()

    def _dark_at(self) -> float:
        """Return when the last lamp goes dark, as `LightState.dark_at` gives it."""
        return max([self._lights.states[k].dark_at for k in self.lamps], default=-inf)


def holding(switches: Iterable[SupplySwitch]) -> ExitStack:
    """Return a context in which none of these switches is turned off."""
    stack = ExitStack()
    for switch in switches:
        switch.shared.async_hold(+1)
        stack.callback(switch.shared.async_hold, -1)
    return stack
