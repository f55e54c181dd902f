"""The owner of a bus."""

import asyncio
from collections.abc import Collection, Coroutine, Iterator, Mapping, Set
from datetime import timedelta
from math import inf
from typing import Any, override

from homeassistant.config_entries import ConfigEntry
from homeassistant.core import CALLBACK_TYPE, Context, HomeAssistant, callback
from homeassistant.helpers.dispatcher import async_dispatcher_connect
from homeassistant.helpers.update_coordinator import DataUpdateCoordinator, UpdateFailed

from .bus.blinks import async_share_blinks
from .bus.calls import CallQueue
from .bus.connection import Connection, translate
from .bus.hardware import create_driver
from .bus.health import Status
from .bus.issues import LASTING, Issue, async_report, running_issues, set_up_issue
from .bus.layout import ChipLayout, Layout
from .bus.preview import async_start_preview
from .bus.reset_pin import ResetPin
from .bus.sources import SIGNAL_SCENE
from .bus.storage import Saved, StateFile
from .bus.supplies import Supplies
from .const import DEFAULT_SCAN_INTERVAL, LOGGER
from .driver.current import gain
from .driver.errors import BusError, DriverError
from .driver.interface import BusDriver, Verdict
from .lighting.commands import TurnOff
from .lighting.wiring import Frame, Output, Wiring

type Tlc59xxxConfigEntry = ConfigEntry[Tlc59xxxCoordinator]


class Tlc59xxxCoordinator(DataUpdateCoordinator[dict[str, Status]]):
    """Puts the parts of a running bus together, and polls it. Data is by bank."""

    config_entry: Tlc59xxxConfigEntry

    def __init__(
        self,
        hass: HomeAssistant,
        entry: Tlc59xxxConfigEntry,
        layout: Layout,
        wiring: Wiring,
        state_file: StateFile,
        saved: Saved,
    ) -> None:
        """Touch no hardware yet: the first refresh reaches the bus."""
        super().__init__(
            hass,
            LOGGER,
            config_entry=entry,
            name=entry.title,
            update_interval=timedelta(seconds=layout.scan_interval),
            always_update=False,
        )
        self.layout, self.wiring = layout, wiring
        self.driver = driver = create_driver(hass, entry, layout, saved)
        self.connection = bus = Connection(
            hass, layout, wiring, driver, saved, self._on_loss
        )
        self.thread, self.lights, self.health = bus.thread, bus.lights, bus.health
        self.reset_pin = ResetPin(hass, driver, entry.title)
        self.reset_pin.async_share(entry, self._on_shared_pulse)
        self.supplies = Supplies(
            hass,
            entry,
            layout,
            bus,
            saved.energy,
            turn_off=self._turn_off,
            poll_soon=lambda: self._poll_in(1),
            save=self._schedule_save,
        )
        self.calls = CallQueue(
            hass, entry, layout, self.lights, self.supplies.switches, bus.error_of
        )
        self._state_file = state_file
        # An inverted lamp lights when its chip is reset, even if it was unticked.
        self._needs_polls = layout.needs_polls or any(
            layout.inverted_on(*record) for record in saved.inverted.items()
        )
        self._needs_polls |= driver.has_reset_line  # only a transfer finds a hang
        self._saved_states = self.lights.states
        self._timer: asyncio.TimerHandle | None = None
        self._new_frames = asyncio.Event()
        self.lights.async_add_listener(self._on_change)
        # Polls go on even if every entity is disabled.
        entry.async_on_unload(self.async_add_listener(lambda: None))
        reports = self.lights.reports
        entry.async_on_unload(async_share_blinks(hass, self.lights))
        entry.async_on_unload(
            async_dispatcher_connect(hass, SIGNAL_SCENE, reports.async_report_fades)
        )

    @property
    def frames(self) -> Mapping[str, Frame]:
        """Return what each bank was last known to show. It is replaced, not changed."""
        return self.connection.sender.frames

    async def async_wait_for_frames(self, seen: object) -> None:
        """Return once `frames` is no longer the object that the caller has seen."""
        while True:
            self._new_frames.clear()
            self.connection.sender.on_next_frame = self._new_frames.set
            if self.frames is not seen:
                return
            await self._new_frames.wait()

    @callback
    def async_preview(self, levels: Mapping[str, float]) -> CALLBACK_TYPE:
        """Show levels on outputs, by their keys, until the result is called."""
        self._schedule_save()  # or after a crash the preview would pass for a state
        return async_start_preview(
            self.hass,
            self.config_entry,
            self.layout,
            self.lights,
            self.supplies,
            levels,
        )

    async def async_set_iref(self, chip: ChipLayout, iref: int) -> None:
        """Change a chip's output current."""
        await self._async_shielded(self._async_set_iref(chip.bank, iref))

    async def async_exercise(self, chip: ChipLayout, outputs: Set[int]) -> Verdict:
        """Judge the LEDs on these outputs by lighting them for a moment."""
        return await self._async_shielded(self._async_exercise(chip.bank, outputs))

    async def async_reset(self, driver: BusDriver | None = None) -> None:
        """Reset the chips, and bring the lights back."""
        await self._async_shielded(self._async_reset(driver or self.driver))

    @override
    async def async_request_refresh(self) -> None:
        await self._async_shielded(super().async_request_refresh())

    @override
    async def async_shutdown(self) -> None:
        """Leave the lights steady, or dark if they are no longer ours, and let go."""
        if self._shutdown_requested:
            return
        await super().async_shutdown()
        self._poll_in(inf)
        self.supplies.async_stop()
        abandoned = self.layout.abandoned_by(Layout(self.config_entry))
        try:
            await self.lights.async_stop(
                [Output(chip.bank, chip.first_output + n) for chip, n, _ in abandoned]
            )
            if self.data is not None or self.lights.found:
                await self._state_file.async_save(self._content())
        finally:
            await self.thread.async_stop(self.driver.close)

    @override
    async def _async_update_data(self) -> dict[str, Status]:
        self._poll_in(inf)
        await self._async_poll()
        if not self._shutdown_requested and await self.reset_pin.async_pulse_if_due():
            self.connection.expected_resets.update(self.health)
            await self._async_poll()
        if not self._shutdown_requested:
            self.supplies.async_note_poll()
            async_report(self.hass, self.layout.key, self._issues())
            self._plan_poll()
            # A hung bus is set up all the same if its RESET pin may yet free it.
            waits = self.data is None and self.reset_pin.due < inf
            if (error := self.connection.bus_error) and not waits:
                raise translate(error, UpdateFailed)
        return self._statuses()

    async def _async_poll(self) -> None:
        bus, chips = self.connection, self.layout.chips.values()
        try:
            await bus.async_run(self.driver.open)
            await bus.async_check(self.health)
            for bank in (chip.bank for chip in chips if chip.model.has_eflag):
                switches = self.supplies.switches_of([bank])
                if all(switch.is_ready for switch in switches):
                    await bus.async_judge([bank])
                if not all(switch.is_ready for switch in switches):
                    self.health[bank].note_supply_off(self.hass.loop.time())
            await bus.async_run(self.driver.finish_poll)
        except BusError as error:
            bus.async_lose_bus(error)
        self.reset_pin.note(self._is_hung())

    def _is_hung(self) -> bool:
        return self.thread.is_hung or self.driver.is_hung

    def _plan_poll(self) -> None:
        """Poll for recovery and safety, whatever the user chose for routine polls."""
        now = self.hass.loop.time()
        lost = self.connection.bus_error or self.lights.online != self.health.keys()
        if lost or any(switch.wants_polls for switch in self.supplies.switches):
            until_pulse = self.reset_pin.due - now
            routine = not self.config_entry.pref_disable_polling
            if not routine or self.layout.scan_interval > DEFAULT_SCAN_INTERVAL:
                self._poll_in(DEFAULT_SCAN_INTERVAL)
            if until_pulse < inf:
                self._poll_in(until_pulse)
        elif self.config_entry.pref_disable_polling and (
            self._needs_polls or any(h.has_warning(now) for h in self.health.values())
        ):
            self._poll_in(self.layout.scan_interval)

    def _poll_in(self, seconds: float) -> None:
        """Poll after at most this long. Infinity calls a planned poll off."""
        due = self.hass.loop.time() + seconds
        if self._timer and (due == inf or due < self._timer.when()):
            self._timer.cancel()
            self._timer = None
        if due < inf and not (self._timer or self._shutdown_requested):
            self._timer = self.hass.loop.call_at(due, self._start_poll)

    def _start_poll(self) -> None:
        self.config_entry.async_create_background_task(
            self.hass, self.async_refresh(), "tlc59xxx poll"
        )

    async def _async_shielded[T](self, job: Coroutine[Any, Any, T]) -> T:
        """Run a job to its end, even if its caller is cancelled."""
        task = self.hass.async_create_task(job)
        task.add_done_callback(lambda _: task.cancelled() or task.exception())
        await asyncio.wait([task])
        return task.result()

    async def _async_set_iref(self, bank: str, iref: int) -> None:
        bus, health = self.connection, self.health[bank]
        async with bus.chip_lock:
            try:
                # The limit has to allow for the higher of the two currents first.
                if self.layout.supplies and gain(iref) > gain(health.iref or 0):
                    await bus.async_expect_iref(bank, iref)
                await bus.async_on_chip(bank, self.driver.set_iref, iref)
                health.iref = iref
                self._publish()
            finally:
                if self.layout.supplies:
                    await bus.async_expect_iref(bank, None)

    async def _async_exercise(self, bank: str, outputs: Set[int]) -> Verdict:
        bus, switches = self.connection, self.supplies.switches_of([bank])
        async with bus.chip_lock:
            for switch in switches:
                await switch.async_power_up()
            verdict = await bus.async_on_chip(bank, bus.sender.exercise, outputs)
        if not all(switch.is_ready for switch in switches):
            return Verdict()
        self.health[bank].note_verdict(verdict, self.hass.loop.time())
        self._plan_poll()
        self._publish()
        return verdict

    async def _async_reset(self, driver: BusDriver) -> None:
        bus = self.connection
        bus.expected_resets.update(self.health)
        try:
            if self.thread.is_hung and driver.has_reset_line:
                await self.hass.async_add_executor_job(driver.pulse_reset)
            else:
                await bus.async_run(driver.reset)
            if driver.has_reset_line:
                self.reset_pin.async_note_pulse()
        except DriverError as error:
            raise translate(error) from error
        finally:
            # Again, since a poll may have run before the reset.
            bus.expected_resets.update(self.health)
            await self.async_refresh()

    @callback
    def _turn_off(self, lamps: Collection[str], context: Context | None) -> None:
        for key in lamps:
            future = self.calls.async_submit(key, TurnOff(0), context)
            future.add_done_callback(asyncio.Future.exception)  # an off always stands

    @callback
    def _on_loss(self) -> None:
        if self.data is None or self._shutdown_requested:
            return
        self.reset_pin.note(self._is_hung())
        self._plan_poll()
        if error := self.connection.bus_error:
            self.async_set_update_error(translate(error, UpdateFailed))
        self._publish()

    @callback
    def _on_shared_pulse(self) -> None:
        self.connection.expected_resets.update(self.health)
        self._poll_in(0)

    @callback
    def _on_change(self) -> None:
        if self.lights.states is not self._saved_states:
            self._saved_states = self.lights.states
            self._schedule_save()
            if self.config_entry.pref_disable_polling:
                # A chip that was reset takes frames without showing them.
                self._poll_in(DEFAULT_SCAN_INTERVAL)

    def _issues(self) -> Iterator[Issue]:
        bus, now = self.connection, self.hass.loop.time()
        if bus.bus_error:
            # A failed set-up keeps no record, so it cannot wait to see if this lasts.
            if self.data is None:
                yield set_up_issue(self.name, bus.bus_error)
            elif now - bus.bus_lost_since >= LASTING:
                yield Issue("bus_gone", "bus", self.name)
            return
        yield from running_issues(self.layout, self.health, self.driver, now)
        for switch in self.supplies.switches:
            if switch.cuts_vcc:
                yield Issue("supply_cuts_vcc", switch.supply.key, switch.supply.name)

    def _statuses(self) -> dict[str, Status]:
        now, online = self.hass.loop.time(), self.lights.online
        statuses = {k: chip.status(k in online, now) for k, chip in self.health.items()}
        if statuses != self.data or self._state_file.lags_a_fade:
            self._schedule_save()
        return statuses

    def _publish(self) -> None:
        """Tell the entities of news between polls, without moving the next poll."""
        if (statuses := self._statuses()) != self.data:
            self.data = statuses
            self.async_update_listeners()

    def _schedule_save(self) -> None:
        if not self._shutdown_requested:
            self._state_file.async_schedule_save(self._content, self.lights.states)

    def _content(self) -> dict[str, Any]:
        energy = {key: meter.energy_now for key, meter in self.supplies.meters.items()}
        return self._state_file.encode(
            self.lights, self.frames, self.health, energy, self.driver.boot_id
        )
