"""When to pulse the chips' RESET pin."""

from math import inf

from homeassistant.core import HomeAssistant

from ..const import LOGGER
from ..driver.errors import DriverError
from ..driver.interface import BusDriver
from .connection import translate

_FIRST_WAIT = 15.0
_LONGEST_WAIT = 3600.0
_RELAPSE = 10.0
"""Seconds after a pulse within which a new hang shows that it did not help."""


class ResetPin:
    """Pulses once the whole bus has been hung for a while, and then ever less often."""

    def __init__(self, hass: HomeAssistant, driver: BusDriver, bus_name: str) -> None:
        """Start with a bus that is not hung."""
        self.pulses = 0
        self.due = inf
        self._hass, self._driver, self._bus_name = hass, driver, bus_name
        self._wait = _FIRST_WAIT
        self._pulsed_at = -inf

    def note(self, hung: bool) -> None:
        """Start to wait if the bus is hung, and stop if it is not."""
        if not (hung and self._driver.has_reset_line):
            self.due = inf
        elif self.due == inf:
            now = self._hass.loop.time()
            if now - self._pulsed_at > _RELAPSE:
                self._wait = _FIRST_WAIT
            self.due = now + self._wait

    async def async_pulse_if_due(self) -> bool:
        """Tell whether the pin was pulsed."""
        now = self._hass.loop.time()
        if now < self.due:
            return False
        self._wait = min(self._wait * 2, _LONGEST_WAIT)
        self.due, self._pulsed_at = now + self._wait, now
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
        self.pulses += 1
        return True
