"""Puts the parts of a running bus together."""

import asyncio
from collections.abc import Callable, Collection, Iterator, Mapping, Set

from homeassistant.config_entries import ConfigEntry, ConfigEntryState
from homeassistant.core import (
    CALLBACK_TYPE,
    Context,
    CoreState,
    HomeAssistant,
    callback,
)
from homeassistant.helpers.dispatcher import async_dispatcher_connect

from .bus.build_wiring import build_wiring
from .bus.connection import Connection, translate
from .bus.effect_sync import async_share_blinks, in_step_with_others
from .bus.error_rates import ErrorRates
from .bus.hardware import create_driver
from .bus.health import Status
from .bus.issues import (
    LASTING,
    Issue,
    configuration_issues,
    running_issues,
    set_up_issue,
    wire_issue,
)
from .bus.realtime_groups import RealtimeGroups
from .bus.reset_pin import ResetPin
from .bus.saved_bus import SavedBus
from .calls.queue import CallQueue
from .calls.scenes import SIGNAL_SNAPSHOT
from .config.deleted_chips import DeletedChip, async_deleted_chips
from .config.layout import Layout
from .const import DEFAULT_SCAN_INTERVAL
from .driver.current import gain
from .driver.errors import BusError, DriverError
from .driver.interface import BusDriver, Verdict
from .lighting.restore.start_states import with_running_effects
from .lighting.wiring import Frame, Output
from .preview_override import async_start_preview
from .schedule.schedules import Schedules
from .storage.state_file import StateFile
from .storage.write_timing import FileContent
from .supply.supplies import Supplies


class Bus:
    """One I²C bus or chain: its driver, lights, calls, supplies and state file."""

    def __init__(
        self,
        hass: HomeAssistant,
        entry: ConfigEntry,
        state_file: StateFile,
        saved: SavedBus,
        deleted_chips: Collection[DeletedChip],
    ) -> None:
        """Build the parts. Nothing touches the hardware before the first poll."""
        self.hass, self.entry = hass, entry
        self.layout, self.wiring = layout, wiring = state_file.layout, state_file.wiring
        self.on_loss: CALLBACK_TYPE = lambda: None
        """Called when a chip or the whole bus stops answering."""
        self.poll_in: Callable[[float], None] = lambda _: None
        """Asks for a poll within some seconds. The coordinator provides it."""
        self.stopping = False
        self.may_reload = False
        """Set before an unload, so that effects and alerts go on at the next set-up."""
        self.driver = driver = create_driver(hass, entry, layout, saved)
        self.connection = connection = Connection(
            hass, layout, wiring, driver, saved, self._note_loss
        )
        self.lights, self.health = connection.lights, connection.health
        self.error_rates = ErrorRates(hass.loop.time())
        self.reset_pin = ResetPin(hass, driver, entry.title)
        self.reset_pin.async_share(entry, self._note_shared_pulse)
        self.supplies = Supplies(
            hass,
            entry,
            layout,
            connection,
            saved.energy,
            turn_off=self._turn_off,
            poll_soon=lambda: self.poll_in(1),
            save=self._schedule_save,
        )
        self.realtime = RealtimeGroups(hass, layout, connection)
        self.calls = CallQueue(
            hass,
            entry,
            layout,
            self.lights,
            self.supplies.switches,
            connection.error_of,
            self.realtime.async_check,
        )
        self.schedules = Schedules(hass, entry, layout, self.lights, self.calls)
        # These buses are polled even if the user has turned polling off. A chip's reset
        # lights its inverted outputs, and only a poll finds the hang that a pulse on
        # the RESET line would end.
        self.needs_polls = (
            layout.needs_polls or any(saved.inverted.values()) or driver.has_reset_line
        )
        self._state_file, self._deleted_chips = state_file, deleted_chips
        self._saved_states = self.lights.states
        self._statuses: dict[str, Status] | None = None
        """Each bank's last status, or None until the set-up's first poll has passed."""
        self._new_frames = asyncio.Event()
        self.lights.async_add_listener(self._note_change)
        reports = self.lights.reports
        entry.async_on_unload(async_share_blinks(hass, self.lights))
        entry.async_on_unload(
            async_dispatcher_connect(hass, SIGNAL_SNAPSHOT, reports.async_report_fades)
        )

    @property
    def frames(self) -> Mapping[str, Frame]:
        """Return the frame that each bank was last known to show.

        The mapping is replaced and never changed, so `is` tells whether there is news.
        """
        return self.connection.sender.frames

    @property
    def has_passing_warning(self) -> bool:
        """Tell whether the bus has a warning that only later polls can clear."""
        now = self.hass.loop.time()
        return self.error_rates.is_bad or any(
            chip.has_warning(now) for chip in self.health.values()
        )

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
        """Show levels on outputs, by their keys. Return a function that ends this."""
        # Save that the outputs no longer show the states. Otherwise a start after a
        # crash would take the preview for the lamps' states.
        self._schedule_save()
        return async_start_preview(
            self.hass, self.entry, self.layout, self.lights, self.supplies, levels
        )

    async def async_poll(self) -> None:
        """Read every chip, and pulse the RESET pin if a hang has lasted long enough."""
        await self._async_read_chips()
        if not self.stopping and await self.reset_pin.async_pulse_if_due():
            self.connection.expected_resets.update(self.health)
            await self._async_read_chips()
        if not self.stopping:
            self.error_rates.update(self.driver.counts, self.hass.loop.time())
            self.supplies.async_note_poll()
            self.realtime.async_update()
            if self.realtime.blocked and self.entry.pref_disable_polling:
                self.poll_in(DEFAULT_SCAN_INTERVAL)

    async def async_set_iref(self, bank: str, iref: int) -> None:
        """Change a chip's output current."""
        connection, health = self.connection, self.health[bank]
        async with connection.chip_lock:
            try:
                # Before the current rises, dim the supply to what the new current
                # allows.
                if self.layout.supplies and gain(iref) > gain(health.iref or 0):
                    await connection.async_expect_iref(bank, iref)
                await connection.async_on_chip(bank, self.driver.set_iref, iref)
                health.iref = iref
            finally:
                if self.layout.supplies:
                    await connection.async_expect_iref(bank, None)

    async def async_exercise(self, bank: str, outputs: Set[int]) -> Verdict:
        """Judge the LEDs on these outputs by lighting them for a moment."""
        connection, switches = self.connection, self.supplies.switches_of([bank])
        async with connection.chip_lock:
            for switch in switches:
                await switch.async_power_up()
                if not switch.is_on:
                    raise switch.error()
            verdict = await connection.async_on_chip(
                bank, connection.sender.exercise, outputs
            )
        if not all(switch.is_on for switch in switches):
            return Verdict()
        self.health[bank].note_verdict(verdict, self.hass.loop.time())
        return verdict

    async def async_reset(self, driver: BusDriver) -> None:
        """Reset the chips. The next poll brings the lights back."""
        connection = self.connection
        connection.expected_resets.update(self.health)
        try:
            if connection.thread.is_hung and driver.has_reset_line:
                await self.hass.async_add_executor_job(driver.pulse_reset)
            else:
                await connection.async_run(driver.reset)
            if driver.has_reset_line:
                self.reset_pin.async_note_pulse()
        except DriverError as error:
            raise translate(error) from error
        finally:
            # Expect the resets again, since a poll that ran before the reset may have
            # cleared them.
            connection.expected_resets.update(self.health)

    async def async_stop(self) -> None:
        """Send a last frame, save the states, and close the bus.

        Outputs that the entry's new configuration no longer uses go dark.
        """
        self.stopping = True
        self.supplies.async_stop()
        await self.schedules.async_stop()
        abandoned = self.layout.abandoned_by(Layout(self.entry))
        try:
            dark = [
                Output(chip.bank, chip.first_output + n) for chip, n, _ in abandoned
            ]
            await self.lights.async_stop([*dark, *self.realtime.waiting_dark()])
            if self._statuses is not None or self.lights.found:
                states = self.lights.states if self.may_reload else {}
                content = self._capture().encode()
                await self._state_file.store.async_hand_over(content, states)
        finally:
            self.realtime.async_update()
            await self.connection.thread.async_stop(self.driver.close)

    def update_statuses(self) -> dict[str, Status]:
        """Return each bank's status, and plan a save if one has changed or is due."""
        now, online = self.hass.loop.time(), self.lights.online
        statuses = {k: chip.status(k in online, now) for k, chip in self.health.items()}
        if statuses != self._statuses or self._state_file.store.is_outdated:
            self._statuses = statuses
            self._schedule_save()
        return statuses

    def issues(self) -> Iterator[Issue]:
        """Yield the repair issues that the bus has now."""
        connection, now = self.connection, self.hass.loop.time()
        yield from configuration_issues(
            self.hass, self.entry, self.layout, self._deleted_chips
        )
        yield from self.realtime.issues()
        yield from self.schedules.issues()
        if error := connection.bus_error:
            # The set-up is failing. Each try builds a new bus, which cannot know how
            # long the error has lasted, so raise the issue at once.
            if self._statuses is None:
                yield set_up_issue(self.layout.name, error)
            elif now - connection.bus_lost_since >= LASTING:
                yield Issue("bus_gone", "bus", self.layout.name)
            return
        yield from running_issues(self.layout, self.health, self.driver, now)
        if self.error_rates.is_bad:
            yield wire_issue(self.layout.name, self.error_rates)
        for switch in self.supplies.switches:
            if switch.cuts_vcc:
                yield Issue("supply_cuts_vcc", switch.supply.key, switch.supply.name)

    async def _async_read_chips(self) -> None:
        connection, chips = self.connection, self.layout.chips.values()
        try:
            await connection.async_run(self.driver.open)
            await connection.async_check(self.health)
            for bank in (chip.bank for chip in chips if chip.model.has_eflag):
                switches = self.supplies.switches_of([bank])
                if all(switch.is_on for switch in switches):
                    self._note_polled(bank, await connection.async_judge(bank))
                if not all(switch.is_on for switch in switches):
                    self.health[bank].note_supply_off(self.hass.loop.time())
            await connection.async_run(self.driver.finish_poll)
        except BusError as error:
            connection.async_lose_bus(error)
        self.reset_pin.note(self._is_hung())

    def _note_polled(self, bank: str, verdict: Verdict) -> None:
        """Record a poll's verdict, but delay a new fault until automations can see it.

        An automation is triggered only if a sensor that is available changes. So until
        automations run and the sensor is available, the verdict is dropped and the chip
        is polled again in a second.
        """
        health = self.health[bank]
        has_new_fault = not all(map(health.faults.get, verdict.failed))
        if has_new_fault and not self._automations_see(bank):
            self.poll_in(1)
        else:
            health.note_verdict(verdict, self.hass.loop.time(), polled=True)

    def _automations_see(self, bank: str) -> bool:
        """Tell whether automations are running and a bank's sensors are available."""
        return (
            self.hass.state is CoreState.running
            and self.entry.state is ConfigEntryState.LOADED
            and self._statuses is not None
            and self._statuses[bank].online
        )

    def _is_hung(self) -> bool:
        return self.connection.thread.is_hung or self.driver.is_hung

    @callback
    def _turn_off(self, lamps: Collection[str], context: Context | None) -> None:
        self.calls.async_turn_off(lamps, context)

    @callback
    def _note_loss(self) -> None:
        if self._statuses is not None and not self.stopping:
            self.reset_pin.note(self._is_hung())
            self.on_loss()

    @callback
    def _note_shared_pulse(self) -> None:
        self.connection.expected_resets.update(self.health)
        self.poll_in(0)

    @callback
    def _note_change(self) -> None:
        # States are replaced and never changed, so another object means a change.
        if self.lights.states is not self._saved_states:
            self._saved_states = self.lights.states
            self._schedule_save()
            if self.entry.pref_disable_polling:
                # A chip that was reset accepts frames without showing them, and only a
                # poll finds that out.
                self.poll_in(DEFAULT_SCAN_INTERVAL)

    def _schedule_save(self) -> None:
        if not self.stopping:
            self._state_file.store.async_save_soon(self._capture)

    def _capture(self) -> FileContent:
        energy = {key: meter.energy_now for key, meter in self.supplies.meters.items()}
        frames = self.connection.sender.possible_frames
        return self._state_file.capture(
            self.lights, frames, self.health, energy, self.driver.boot_id
        )


async def async_create_bus(hass: HomeAssistant, entry: ConfigEntry) -> Bus:
    """Return an entry's bus, with its lights as they were saved."""
    deleted = await async_deleted_chips(hass, entry)
    layout = Layout(entry)
    state_file = StateFile(hass, layout, build_wiring(layout))
    saved = await state_file.async_load()
    saved.lights = with_running_effects(
        state_file.wiring,
        in_step_with_others(hass, saved.lights),
        state_file.store.handed_over_states,
    )
    bus = Bus(hass, entry, state_file, saved, deleted.values())
    await bus.schedules.async_load()
    return bus
