"""Decides when to pulse the chips' RESET pin, in order to free a hung bus."""

from math import inf

from homeassistant.config_entries import ConfigEntry
from homeassistant.core import CALLBACK_TYPE, HomeAssistant, callback
from homeassistant.helpers.dispatcher import (
    async_dispatcher_connect,
    async_dispatcher_send,
)

from ..const import CONF_RESET_GPIO, CONF_SIMULATED, DOMAIN, LOGGER
from ..driver.errors import DriverError
from ..driver.interface import BusDriver
from .connection import translate

_FIRST_WAIT = 15.0
_LONGEST_WAIT = 3600.0
_RELAPSE = 10.0
"""A new hang within this many seconds of a pulse means that the pulse did not help."""


class ResetPin:
    """Pulses the pin once the bus has hung for a while, and then ever less often."""

    def __init__(self, hass: HomeAssistant, driver: BusDriver, bus_name: str) -> None:
        """Start with a bus that is not hung."""
        self.pulses = 0
        self.due = inf
        """When to pulse next, or `inf` if the bus is not hung or has no RESET line."""
        self._hass, self._driver, self._bus_name = hass, driver, bus_name
        self._wait = _FIRST_WAIT
        self._pulsed_at = -inf
        """When a hang last led to a pulse, or `-inf` if none has."""
        self._signal: str | None = None
        """The signal of all buses on this RESET line. None without a real line."""

    @callback
    def async_share(self, entry: ConfigEntry, on_pulse: CALLBACK_TYPE) -> None:
        """Call back when another bus pulses the same RESET line."""
        line = entry.options.get(CONF_RESET_GPIO)
        if not line or entry.data[CONF_SIMULATED]:
            return

        @callback
        def follow(sender: ResetPin) -> None:
            if sender is not self:
                self.pulses += 1
                if self.due < inf:
                    self._back_off()
                on_pulse()

        self._signal = signal = f"{DOMAIN}_reset_{line}"
        entry.async_on_unload(async_dispatcher_connect(self._hass, signal, follow))

    @callback
    def async_note_pulse(self) -> None:
        """Count a pulse, and tell the other buses on the line."""
        self.pulses += 1
        if self._signal:
            async_dispatcher_send(self._hass, self._signal, self)

    def note(self, hung: bool) -> None:
        """Plan a pulse if the bus is hung, and cancel the pulse if it is not."""
        if not (hung and self._driver.has_reset_line):
            self.due = inf
        elif self.due == inf:
            now = self._hass.loop.time()
            if now - self._pulsed_at > _RELAPSE:
                self._wait = _FIRST_WAIT
            self.due = now + self._wait

    async def async_pulse_if_due(self) -> bool:
        """Pulse the pin if its wait is over, and tell whether it was pulsed."""
        if self._hass.loop.time() < self.due:
            return False
        self._back_off()
        try:
            # Not on the bus's thread, which may be stuck in a transfer.
            await self._hass.async_add_executor_job(self._driver.pulse_reset)
        except DriverError as error:
            LOGGER.warning(
                "The RESET pin of %s cannot be used: %s",
                self._bus_name,
                translate(error),
            )
            return False
        LOGGER.warning("%s was hung, so its chips were reset", self._bus_name)
        self.async_note_pulse()
        return True

    def _back_off(self) -> None:
        now = self._hass.loop.time()
        self._wait = min(self._wait * 2, _LONGEST_WAIT)
        self.due, self._pulsed_at = now + self._wait, now
