"""The owner of a bus."""

import asyncio
from collections.abc import Callable, Collection, Iterator, Mapping, Sequence, Set
from datetime import timedelta
from typing import Any, override

from homeassistant.config_entries import ConfigEntry
from homeassistant.const import CONF_SCAN_INTERVAL
from homeassistant.core import CALLBACK_TYPE, HomeAssistant, callback
from homeassistant.exceptions import HomeAssistantError
from homeassistant.helpers.update_coordinator import DataUpdateCoordinator, UpdateFailed

from .bus.hardware import create_driver
from .bus.health import Health, Status
from .bus.issues import LASTING, Issue, async_report, chip_issues, layout_issues
from .bus.layout import ChipLayout, Layout
from .bus.player import Player
from .bus.staging import build_stage
from .bus.storage import Saved, StateFile
from .bus.worker import Worker
from .const import DEFAULT_SCAN_INTERVAL, DOMAIN, LOGGER
from .driver.addresses import format_address
from .driver.chain import ChainDriver
from .driver.errors import BusError, ChipError, DriverError
from .driver.flags import Verdict
from .driver.i2c import I2cDriver
from .lighting.adoption import Adoption
from .lighting.commands import Command
from .lighting.light import Light
from .lighting.panel import Panel, Picture

type Tlc59xxxConfigEntry = ConfigEntry[Tlc59xxxCoordinator]


def translate(
    error: DriverError, kind: type[HomeAssistantError] = HomeAssistantError
) -> HomeAssistantError:
    """Return a driver's error as one that users can read."""
    return kind(
        translation_domain=DOMAIN,
        translation_key=error.reason.value,
        translation_placeholders={"subject": error.subject},
    )


class Tlc59xxxCoordinator(DataUpdateCoordinator[dict[str, Status]]):
    """Polls the chips, mends them, and takes commands to them. Data is by panel."""

    config_entry: Tlc59xxxConfigEntry

    def __init__(
        self,
        hass: HomeAssistant,
        entry: Tlc59xxxConfigEntry,
        layout: Layout,
        state_file: StateFile,
        saved: Saved,
    ) -> None:
        """Put the parts together. The first refresh reaches the bus."""
        seconds = entry.options.get(CONF_SCAN_INTERVAL, DEFAULT_SCAN_INTERVAL)
        super().__init__(
            hass,
            LOGGER,
            config_entry=entry,
            name=entry.title,
            update_interval=timedelta(seconds=seconds),
            always_update=False,
        )
        self.layout = layout
        self.stage = build_stage(layout)
        self.health = {
            k: saved.health.get(k) or Health({}, None) for k in self.stage.panels
        }
        irefs = {
            k: chip.iref for k, chip in self.health.items() if chip.iref is not None
        }
        self.driver = create_driver(hass, entry, layout, irefs, saved.boot_id)
        self.worker = Worker(hass, entry.title)

        power_on = {key: lamp.options.power_on for key, lamp in layout.lamps.items()}
        self._adoption = Adoption(self.stage, saved.lights, power_on, hass.loop.time())
        self._player = Player(hass, entry, self.stage, self._async_send, self._announce)
        self._state_file = state_file
        self._watchers: dict[Light, list[CALLBACK_TYPE]] = {}
        self._lost = frozenset(self.stage.panels.values())
        """The offline panels. It is replaced, so a call can keep it at no cost."""
        self._bus_lost_since: float | None = None
        self._reset_expected = False
        self.frames: Mapping[str, Picture] = {}
        """The last frame that reached each bank. It is replaced, never changed."""
        self._new_frames = asyncio.Event()

    async def async_wait_for_frames(self, seen: object) -> None:
        """Return once `frames` is no longer the object that the caller has seen."""
        while self.frames is seen:
            self._new_frames.clear()
            await self._new_frames.wait()

    @callback
    def async_watch(self, light: Light, watcher: CALLBACK_TYPE) -> CALLBACK_TYPE:
        """Call back when commands change what a light reports."""
        watchers = self._watchers.setdefault(light, [])
        watchers.append(watcher)
        return lambda: watchers.remove(watcher)

    async def async_command(self, lights: Sequence[Light], command: Command) -> None:
        """Return once the command's first frame is on the chips, or raise."""
        already_lost = self._lost
        await self._player.async_submit(lights, command)
        if self._player.stopped:
            raise HomeAssistantError(
                translation_domain=DOMAIN, translation_key="stopping"
            )
        if self._lost is not already_lost:
            for light in lights:
                for panel in self.stage.panels_of(light):
                    if panel not in already_lost:
                        self._raise_if_offline(panel)

    async def async_set_iref(self, chip: ChipLayout, iref: int) -> None:
        """Change a chip's output current."""
        await self._async_on_chip(chip, I2cDriver.set_iref, iref)
        self.health[chip.bank].iref = iref
        self._publish()

    async def async_exercise(self, chip: ChipLayout, outputs: Set[int]) -> Verdict:
        """Judge the LEDs on these outputs by lighting them for a moment."""
        verdict = await self._async_on_chip(chip, I2cDriver.exercise, outputs)
        self.health[chip.bank].note_verdict(verdict, self.hass.loop.time())
        self._publish()
        return verdict

    async def async_reset(self, driver: I2cDriver) -> None:
        """Send the software reset, and bring the lights back."""
        self._reset_expected = True
        try:
            await self.worker.async_run(driver.reset)
        except DriverError as error:
            raise translate(error) from error
        finally:
            await self.async_refresh()
            self._reset_expected = False

    @override
    async def async_shutdown(self) -> None:
        """Leave the lights steady, or dark if they are no longer ours, and let go."""
        if self._shutdown_requested:
            return
        await super().async_shutdown()
        try:
            await self._player.async_stop(
                self.layout.abandoned_by(Layout(self.config_entry))
            )
            if self.data is not None:
                await self._state_file.async_save(self._snapshot())
        finally:
            await self.worker.async_stop(self.driver.close)

    @override
    async def _async_update_data(self) -> dict[str, Status]:
        try:
            await self.worker.async_run(self.driver.open)
            # A job for each chip, so that frames get their turn in between.
            mend = [
                await self._async_check(panel) for panel in self.stage.panels.values()
            ]
            self._bus_lost_since = None
            if any(mend):
                await self._player.async_submit()
            await self._async_judge()
            await self.worker.async_run(self.driver.finish_poll)
        except BusError as error:
            self._lose_bus(error)
        if not self._shutdown_requested:
            async_report(self.hass, self.layout.key, self._issues())
            if self._bus_lost_since is not None:
                raise translate(self._bus_error, UpdateFailed)
        return self._statuses()

    async def _async_check(self, panel: Panel) -> bool:
        """Read a panel's hardware; tell whether it needs its picture."""
        health = self.health[panel.key]
        try:
            check = await self.worker.async_run(self.driver.check, panel.key)
        except ChipError as error:
            self._lose_chip(panel, error)
            return False

        now = self.hass.loop.time()
        if health.silent_since is not None:
            LOGGER.info("%s answers again", self.layout.bank_name(panel.key))
        if not self._adoption.has_seen(panel):
            self._adoption.see(panel, check.shown, powered_up=check.powered_up, now=now)
            self._schedule_save()
        elif check.powered_up and not self._reset_expected:
            LOGGER.debug("%s was reset", self.layout.bank_name(panel.key))
            health.note_reset(now)
        health.silent_since, health.iref = None, check.iref
        if panel.online and not check.drifted:
            return False
        self._set_online(panel, True)
        self.stage.resend(panel, now)
        return True

    async def _async_judge(self) -> None:
        for chip in self.layout.chips.values():
            panel = self.stage.panels[chip.bank]
            if (
                chip.model.has_eflag
                and panel.online
                and isinstance(self.driver, I2cDriver)
            ):
                try:
                    verdict = await self.worker.async_run(self.driver.judge, chip.key)
                except ChipError as error:
                    self._lose_chip(panel, error)
                else:
                    self.health[chip.bank].note_verdict(verdict, self.hass.loop.time())

    async def _async_on_chip[A, T](
        self, chip: ChipLayout, method: Callable[[I2cDriver, str, A], T], argument: A
    ) -> T:
        """Call the driver for one chip, once that is known to be in order."""
        assert isinstance(self.driver, I2cDriver)
        panel = self.stage.panels[chip.bank]
        try:
            self._raise_if_offline(panel)
            if await self._async_check(panel):
                await self._player.async_submit()
            self._raise_if_offline(panel)
            return await self.worker.async_run(method, self.driver, chip.key, argument)
        except ChipError as error:
            self._lose_chip(panel, error)
            raise translate(error) from error
        except BusError as error:
            self._lose_bus(error)
            raise translate(error) from error

    async def _async_send(self, pictures: dict[str, Picture]) -> None:
        try:
            failures = await self.worker.async_run(self.driver.show, pictures)
        except BusError as error:
            self._lose_bus(error)
            return
        sent = {key: frame for key, frame in pictures.items() if key not in failures}
        self.frames = {**self.frames, **sent}
        self._new_frames.set()
        for key, failure in failures.items():
            self._lose_chip(self.stage.panels[key], failure)

    def _set_online(self, panel: Panel, online: bool) -> None:
        panel.online = online
        self._lost = self._lost - {panel} if online else self._lost | {panel}

    def _raise_if_offline(self, panel: Panel) -> None:
        if not panel.online and (error := self.health[panel.key].error):
            raise translate(error) from error

    def _lose_chip(self, panel: Panel, error: ChipError) -> None:
        health = self.health[panel.key]
        self._set_online(panel, False)
        health.error = error
        if health.silent_since is None:
            LOGGER.warning(
                "%s is unavailable: %s",
                self.layout.bank_name(panel.key),
                translate(error),
            )
            health.silent_since = self.hass.loop.time()
            health.outages += 1
            self._publish()

    def _lose_bus(self, error: BusError) -> None:
        self._bus_error = error
        for panel in self.stage.panels.values():
            self._set_online(panel, False)
            self.health[panel.key].error = error
        if self._bus_lost_since is None:
            self._bus_lost_since = self.hass.loop.time()
        if self.data is not None and not self._shutdown_requested:
            self.async_set_update_error(translate(error, UpdateFailed))

    def _issues(self) -> Iterator[Issue]:
        now = self.hass.loop.time()
        if (since := self._bus_lost_since) is not None:
            # A failed set-up keeps no record, so it cannot wait to see if this lasts.
            if self.data is None or now - since >= LASTING:
                yield Issue("bus_gone", "bus", self.name)
            return
        yield from layout_issues(self.layout)
        for key, health in self.health.items():
            yield from chip_issues(key, self.layout.bank_name(key), health, now)
        if isinstance(self.driver, I2cDriver):
            for address in map(format_address, self.driver.taken_group_addresses):
                yield Issue("group_address_taken", address, address)

    def _statuses(self) -> dict[str, Status]:
        now = self.hass.loop.time()
        statuses = {
            key: self.health[key].status(panel.online, now)
            for key, panel in self.stage.panels.items()
        }
        if statuses != self.data:
            self._schedule_save()
        return statuses

    def _publish(self) -> None:
        """Tell the entities of news between polls, without moving the next poll."""
        if self.data is not None:
            self.data = self._statuses()
            self.async_update_listeners()

    @callback
    def _announce(self, lights: Collection[Light]) -> None:
        for light in self.stage.observers(lights):
            for watcher in self._watchers.get(light, ()):
                watcher()
        self._schedule_save()

    def _schedule_save(self) -> None:
        if not self._shutdown_requested:
            self._state_file.async_schedule_save(self._snapshot)

    def _snapshot(self) -> dict[str, Any]:
        boot_id = self.driver.boot_id if isinstance(self.driver, ChainDriver) else None
        return self._state_file.encode(self.stage, self.health, boot_id)
