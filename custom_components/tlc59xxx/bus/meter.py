"""The power and energy of an LED supply, as its sensors show them."""

import asyncio
from collections.abc import Callable
from math import inf

from homeassistant.core import CALLBACK_TYPE, HomeAssistant, callback

from ..lighting.state import effects_on
from .layout import SupplyLayout
from .lights import Lights
from .sender import Reading, Sender

_INTERVAL = 10.0
_SAVE_INTERVAL = 300.0
_MILLIJOULES_PER_KWH = 3.6e9


class Meter:
    """Samples what the bus thread has metered, at most every 10 s."""

    def __init__(
        self,
        hass: HomeAssistant,
        supply: SupplyLayout,
        lights: Lights,
        sender: Sender,
        energy: float,
        save: Callable[[], None],
    ) -> None:
        """Take the kWh that were saved, and a way to save again."""
        self.supply = supply
        self.power = 0.0
        self.energy = self._saved_energy = energy
        self.limiting = False
        self._loop, self._lights, self._sender, self._save = (
            hass.loop,
            lights,
            sender,
            save,
        )
        self._lamps = [
            lamp
            for lamp in lights.wiring.lamps.values()
            if any(supply.feeds(bank, number) for bank, number, _ in lamp.outputs)
        ]
        self._sampled_at = self._limited_at = -inf
        self._saved_at = hass.loop.time()
        self._charge = 0.0
        self._timer: asyncio.TimerHandle | None = None
        self._listeners: list[CALLBACK_TYPE] = []
        lights.async_add_listener(self.async_update)

    @property
    def energy_now(self) -> float:
        """Return the kWh up to this moment."""
        charge = self._reading.charge_at(self._loop.time())
        return self._saved_energy + charge * self.supply.voltage / _MILLIJOULES_PER_KWH

    @callback
    def async_add_listener(self, listener: CALLBACK_TYPE) -> CALLBACK_TYPE:
        """Call back when a value may have changed."""
        self._listeners.append(listener)
        return lambda: self._listeners.remove(listener)

    @callback
    def async_update(self) -> None:
        """Follow the limit at once, and take a sample if it is time for one."""
        now, reading = self._loop.time(), self._reading
        if self._lights.stopped:
            return
        if reading.limiting:
            self._limited_at = now
        # An effect may cross the limit with every swell.
        recent = now - self._limited_at < _INTERVAL
        self.limiting = reading.limiting or (recent and self._has_effects())
        states = self._lights.states
        lit = any(states[lamp.key].dark_at > now for lamp in self._lamps)
        if not self._timer and (
            lit or reading.milliamps or self._charge != reading.charge
        ):
            self._sample(now, reading)
        for listener in self._listeners:
            listener()

    @callback
    def async_stop(self) -> None:
        """Stop sampling."""
        if self._timer:
            self._timer.cancel()

    @property
    def _reading(self) -> Reading:
        return self._sender.readings.get(self.supply.key) or Reading(self._loop.time())

    def _has_effects(self) -> bool:
        return any(effects_on(lamp, self._lights.states) for lamp in self._lamps)

    def _sample(self, now: float, reading: Reading) -> None:
        charge, milliamps = reading.charge_at(now), reading.milliamps
        if self._has_effects() and now - self._sampled_at < 2 * _INTERVAL:
            milliamps = (charge - self._charge) / (now - self._sampled_at)
        self._sampled_at, self._charge = now, charge
        self.power = round(milliamps * self.supply.voltage / 1000, 4)
        self.energy = round(self.energy_now, 9)
        self._timer = self._loop.call_later(_INTERVAL, self._wake)
        if now - self._saved_at >= _SAVE_INTERVAL:
            self._saved_at = now
            self._save()

    def _wake(self) -> None:
        self._timer = None
        if self.power and not self._reading.milliamps:
            self._sample(self._loop.time(), self._reading)
        self.async_update()
