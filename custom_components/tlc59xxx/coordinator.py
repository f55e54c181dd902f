"""Polls a bus."""

import asyncio
from collections.abc import Coroutine, Mapping, Set
from datetime import timedelta
from math import inf
from typing import Any, override

from homeassistant.config_entries import ConfigEntry
from homeassistant.core import CALLBACK_TYPE, HomeAssistant, callback
from homeassistant.helpers.update_coordinator import DataUpdateCoordinator, UpdateFailed

from .bus.connection import translate
from .bus.health import Status
from .bus.issues import async_report
from .config.parts import ChipLayout
from .const import LOGGER
from .driver.interface import BusDriver, Verdict
from .lighting.wiring import Frame
from .poll_timer import PollTimer
from .runtime import Bus

type Tlc59xxxConfigEntry = ConfigEntry[Tlc59xxxCoordinator]


class Tlc59xxxCoordinator(DataUpdateCoordinator[dict[str, Status]]):
    """Polls a bus, and hands each bank's status to the entities."""

    config_entry: Tlc59xxxConfigEntry

    def __init__(
        self, hass: HomeAssistant, entry: Tlc59xxxConfigEntry, bus: Bus
    ) -> None:
        """Take the bus. The first refresh reaches its hardware."""
        super().__init__(
            hass,
            LOGGER,
            config_entry=entry,
            name=entry.title,
            update_interval=timedelta(seconds=bus.layout.scan_interval),
            always_update=False,
        )
        self.bus = bus
        self.layout, self.wiring, self.driver = bus.layout, bus.wiring, bus.driver
        self.health, self.thread = bus.health, bus.connection.thread
        self._timer = PollTimer(bus, self.async_refresh)
        bus.on_loss, bus.poll_in = self._on_loss, self._timer.async_poll_in
        # A coordinator polls only while it has a listener. This one keeps the polls
        # going even if every entity is disabled.
        entry.async_on_unload(self.async_add_listener(lambda: None))

    @property
    def frames(self) -> Mapping[str, Frame]:
        """Return the frame that each bank was last known to show.

        The mapping is replaced and never changed, so `is` tells whether there is news.
        """
        return self.bus.frames

    async def async_wait_for_frames(self, seen: object) -> None:
        """Return once `frames` is no longer the object that the caller has seen."""
        await self.bus.async_wait_for_frames(seen)

    @callback
    def async_preview(self, levels: Mapping[str, float]) -> CALLBACK_TYPE:
        """Show levels on outputs, by their keys. Return a function that ends this."""
        return self.bus.async_preview(levels)

    async def async_set_iref(self, chip: ChipLayout, iref: int) -> None:
        """Change a chip's output current."""
        job = self.bus.async_set_iref(chip.bank, iref)
        await self._async_shielded(self._async_publish_after(job))

    async def async_exercise(self, chip: ChipLayout, outputs: Set[int]) -> Verdict:
        """Judge the LEDs on these outputs by lighting them for a moment."""
        job = self.bus.async_exercise(chip.bank, outputs)
        return await self._async_shielded(self._async_publish_after(job))

    async def async_reset(self, driver: BusDriver | None = None) -> None:
        """Reset the chips, and bring the lights back."""
        await self._async_shielded(self._async_reset(driver or self.driver))

    @override
    async def async_request_refresh(self) -> None:
        await self._async_shielded(super().async_request_refresh())

    @override
    async def async_shutdown(self) -> None:
        """Stop polling, and close the bus."""
        if not self.bus.stopping:
            await super().async_shutdown()
            self._timer.async_cancel()
            await self.bus.async_stop()

    @override
    async def _async_update_data(self) -> dict[str, Status]:
        bus = self.bus
        with self._timer.polling():
            await bus.async_poll()
        if not bus.stopping:
            async_report(self.hass, self.layout.key, bus.issues())
            # `data` is None during the set-up. A hung bus does not fail the set-up if a
            # pulse on its RESET pin is planned, since that may free it.
            waits = self.data is None and bus.reset_pin.due < inf
            if (error := bus.connection.bus_error) and not waits:
                raise translate(error, UpdateFailed)
        return bus.update_statuses()

    async def _async_shielded[T](self, job: Coroutine[Any, Any, T]) -> T:
        """Run a job to its end, even if its caller is cancelled."""
        task = self.hass.async_create_task(job)
        task.add_done_callback(lambda _: task.cancelled() or task.exception())
        await asyncio.wait([task])
        return task.result()

    async def _async_publish_after[T](self, job: Coroutine[Any, Any, T]) -> T:
        result = await job
        self._publish()
        return result

    async def _async_reset(self, driver: BusDriver) -> None:
        try:
            await self.bus.async_reset(driver)
        finally:
            await self.async_refresh()

    @callback
    def _on_loss(self) -> None:
        if error := self.bus.connection.bus_error:
            self.async_set_update_error(translate(error, UpdateFailed))
        self._publish()

    def _publish(self) -> None:
        """Update the entities between polls, without moving the next poll."""
        self._timer.async_plan()
        if (statuses := self.bus.update_statuses()) != self.data:
            self.data = statuses
            self.async_update_listeners()
