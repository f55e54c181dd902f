"""The power and energy of an LED supply, as its sensors show them."""

import asyncio
from collections.abc import Callable
from math import inf

from homeassistant.core import CALLBACK_TYPE, HomeAssistant, callback

from ..bus.lights import Lights
from ..bus.supply_readings import Reading, Readings
from ..config.parts import SupplyLayout
from ..lighting.output.supply_load import Supply, draws
from ..lighting.restore.saved_lights import SavedLights
from ..lighting.state import visible

_INTERVAL = 10.0
_SAVE_INTERVAL = 320.0
_LONGEST_UNSAVED = 360.0
"""The most seconds of energy that a crash can lose.

That is the save interval, plus the wait for a sample and the state file's own delay.
"""
_MILLIJOULES_PER_KWH = 3.6e9
_ENERGY_DIGITS = 9


def unsaved_energy(
    supply: Supply, voltage: float, saved: SavedLights, now: float
) -> float:
    """Return the kWh that a sensor may have gained between the last save and a crash.

    Adding them keeps the total from falling, which Home Assistant would misread.
    """
    if saved.stopped:
        return 0.0
    milliamps = draws(supply, saved.frames).mean
    seconds = min(now - saved.time, _LONGEST_UNSAVED)
    return milliamps * voltage * seconds / _MILLIJOULES_PER_KWH


class Meter:
    """Samples what the bus thread has metered, at most every 10 s."""

    def __init__(
        self,
        hass: HomeAssistant,
        supply: SupplyLayout,
        lights: Lights,
        readings: Readings,
        energy: float,
        save: Callable[[], None],
    ) -> None:
        """Take the kWh that were saved, and the function that plans another save."""
        self.supply = supply
        self.power = 0.0
        self.energy = round(energy, _ENERGY_DIGITS)
        self.limiting = False
        self._loop = hass.loop
        self._lights, self._readings, self._save = lights, readings, save
        self.lamps = [
            lamp
            for lamp in lights.wiring.lamps.values()
            if any(supply.feeds(bank, number) for bank, number, _ in lamp.outputs)
        ]
        self._saved_energy, self._saved_at = energy, hass.loop.time()
        # These times are `-inf` until the first sample, limiting or change of power.
        self._sampled_charge, self._sampled_at = 0.0, -inf
        self._limited_at = self._power_changed_at = -inf
        self._powered, self._offset = True, 0.0
        """The offset corrects the metered charge for the times with the supply off."""
        self._timer: asyncio.TimerHandle | None = None
        self._listeners: list[CALLBACK_TYPE] = []
        lights.async_add_listener(self.async_update)

    @property
    def energy_now(self) -> float:
        """Return the kWh up to this moment."""
        millijoules = self._read().charge * self.supply.voltage
        # The total must never fall. It could if a sample assumed the old frame while a
        # darker one was already being sent.
        return max(self._saved_energy + millijoules / _MILLIJOULES_PER_KWH, self.energy)

    @callback
    def async_add_listener(self, listener: CALLBACK_TYPE) -> CALLBACK_TYPE:
        """Call back when a value may have changed."""
        self._listeners.append(listener)
        return lambda: self._listeners.remove(listener)

    @callback
    def async_set_powered(self, powered: bool) -> None:
        """Note whether the supply is on. While it is off, no energy is counted.

        That holds even if the last frame of a chip that has fallen silent was lit.
        """
        if powered != self._powered:
            charge = self._read().charge
            self._powered, self._offset = powered, 0.0
            self._offset = charge - self._read().charge
            self.async_update()

    @callback
    def async_update(self) -> None:
        """Update `limiting` at once, and the other values if a sample is due."""
        if self._lights.stopped:
            return
        reading = self._read()
        if reading.limiting:
            self._limited_at = reading.since
        # An effect may cross the limit with every swell. So under an effect, keep
        # `limiting` on for a while, or its sensor would flicker.
        recent = reading.since - self._limited_at < _INTERVAL
        self.limiting = reading.limiting or (recent and self._has_effects())
        if not self._timer and self._may_change(reading):
            self._sample(reading)
        elif self._power_is_outdated(reading):
            self._set_power(reading.milliamps)
        for listener in self._listeners:
            listener()

    @callback
    def async_stop(self) -> None:
        """Stop sampling."""
        if self._timer:
            self._timer.cancel()

    def _read(self) -> Reading:
        """Return the reading of this moment."""
        now, last = self._loop.time(), self._readings[self.supply.key]
        if not self._powered:
            return Reading(now, charge=self._offset)
        return last._replace(since=now, charge=last.charge_at(now) + self._offset)

    def _has_effects(self) -> bool:
        states, now = self._lights.states, self._loop.time()
        return any(visible(lamp, states, now)[1] for lamp in self.lamps)

    def _may_change(self, reading: Reading) -> bool:
        states = self._lights.states
        return (
            bool(self.power or reading.milliamps)
            or reading.charge != self._sampled_charge
            or any(states[lamp.key].dark_at > reading.since for lamp in self.lamps)
        )

    def _power_is_outdated(self, reading: Reading) -> bool:
        """Tell whether the power has changed after standing still for a while."""
        return (
            reading.since - self._power_changed_at >= _INTERVAL
            and self._watts(reading.milliamps) != self.power
            and not self._has_effects()
        )

    def _sample(self, reading: Reading) -> None:
        now, milliamps = reading.since, reading.milliamps
        elapsed = now - self._sampled_at
        if elapsed < 2 * _INTERVAL and self._has_effects():
            milliamps = (reading.charge - self._sampled_charge) / elapsed
        self._sampled_charge, self._sampled_at = reading.charge, now
        self._set_power(milliamps)
        self.energy = round(self.energy_now, _ENERGY_DIGITS)
        if now - self._saved_at >= _SAVE_INTERVAL:
            self._saved_at = now
            self._save()

    def _set_power(self, milliamps: float) -> None:
        """Set the power, and take the next sample a whole interval later."""
        if (power := self._watts(milliamps)) != self.power:
            self.power, self._power_changed_at = power, self._loop.time()
        if self._timer:
            self._timer.cancel()
        self._timer = self._loop.call_later(_INTERVAL, self._wake)

    def _watts(self, milliamps: float) -> float:
        return round(milliamps * self.supply.voltage / 1000, 4)

    def _wake(self) -> None:
        self._timer = None
        self.async_update()
