"""Keeps track of which chips can be reached, and takes lost ones back."""

import asyncio
from collections.abc import Callable, Collection, Mapping

from homeassistant.core import HomeAssistant, callback
from homeassistant.exceptions import HomeAssistantError

from ..config.layout import Layout
from ..const import DOMAIN, LOGGER
from ..debug_log import log_answer
from ..driver.errors import BusError, ChipError, DriverError, Reason
from ..driver.interface import BusDriver, Verdict
from ..lighting.restore.start_states import Found
from ..lighting.wiring import Frame, Wiring
from .build_wiring import build_supplies
from .health import Health
from .lights import Lights
from .saved_bus import SavedBus
from .sender import Answer, Sender
from .thread import BusThread


def translate(
    error: DriverError, kind: type[HomeAssistantError] = HomeAssistantError
) -> HomeAssistantError:
    """Return a driver's error as one that users can read."""
    return kind(
        translation_domain=DOMAIN,
        translation_key=error.reason.value,
        translation_placeholders={"subject": error.subject},
    )


def stopping_error() -> HomeAssistantError:
    """Return the error for a call that meets a stop or a reload of its bus."""
    return HomeAssistantError(translation_domain=DOMAIN, translation_key="stopping")


class Connection:
    """Owns the bus's thread, its lights, and the health of each bank."""

    def __init__(
        self,
        hass: HomeAssistant,
        layout: Layout,
        wiring: Wiring,
        driver: BusDriver,
        saved: SavedBus,
        on_loss: Callable[[], None],
    ) -> None:
        """Start the thread. `on_loss` is called when a chip or the bus is lost."""
        self.health = {k: saved.health.get(k) or Health({}, None) for k in wiring.banks}
        self.bus_error: BusError | None = None
        """Why the whole bus is out of reach, if it is."""
        self.bus_lost_since = 0.0
        self.expected_resets: set[str] = set()
        """The banks that we have reset ourselves, which is no loss of power."""
        self.chip_lock = asyncio.Lock()
        """Held while a chip's current is changed, or its LEDs are tested."""
        self.sender = Sender(
            hass.loop, layout.name, wiring, driver, saved.lights.frames, self.async_lose
        )
        self.thread = BusThread(hass, layout.name, self.sender.tick)
        self.lights = Lights(
            hass,
            wiring,
            saved.lights,
            self.thread,
            self.sender,
            live=layout.live_states,
            on_hang=self.async_lose_bus,
        )
        self._loop, self._layout, self._driver = hass.loop, layout, driver
        self._moved, self._on_loss = saved.moved, on_loss
        self._pending_irefs: dict[str, int] = {}

    async def async_run[*Ts, T](self, function: Callable[[*Ts], T], *args: *Ts) -> T:
        """Call the driver on the bus's thread."""
        return await self.thread.async_run(self.sender.run, function, *args)

    async def async_check(self, banks: Collection[str]) -> None:
        """Poll these banks, and send a frame to each that is back or needs one."""
        answers, unread = {}, list(banks)
        # Read the banks in several jobs, so that fades get their frames in between.
        while unread:
            known = self.sender.frames
            turn = await self.async_run(self.sender.check_some, unread)
            unread = unread[len(turn) :]
            for bank, answer in turn.items():
                if isinstance(answer, ChipError):
                    if not self._driver.is_hung:
                        # A silent chip may have no power, so our reset cannot have
                        # reached it. If it comes back reset, that is a real power loss.
                        self.expected_resets.discard(bank)
                    self.async_lose({bank: answer})
                elif found := self._note_answer(bank, answer, known.get(bank)):
                    answers[bank] = found
        self.bus_error = None
        if answers:
            self._set_loads()
            await self.lights.async_resume(answers)

    async def async_judge(self, bank: str) -> Verdict:
        """Return the chip's verdict on the LEDs that are fully on.

        The verdict is empty if no LED is fully on, or if the chip does not answer.
        """
        frame = self.sender.frames.get(bank)
        if bank in self.lights.online and frame and 1 in frame.levels:
            try:
                return await self.async_run(self._driver.judge, bank)
            except ChipError as error:
                self.async_lose({bank: error})
        return Verdict()

    async def async_on_chip[A, T](
        self, bank: str, method: Callable[[str, A], T], argument: A
    ) -> T:
        """Check a chip, and then call a method of the driver for it."""
        try:
            self._raise_if_absent(bank)
            await self.async_check([bank])
            self._raise_if_absent(bank)
            return await self.async_run(method, bank, argument)
        except DriverError as error:
            self.async_lose({bank: error})
            raise translate(error) from error

    async def async_expect_iref(self, bank: str, iref: int | None) -> None:
        """Make the supply's limit count with an IREF that is about to be set.

        None returns to the chip's known IREF. For a chip that has fallen silent, the
        pending IREF stays in use, since the chip may have taken it.
        """
        if bank not in self.lights.online:
            return
        if iref is None:
            self._pending_irefs.pop(bank, None)
        else:
            self._pending_irefs[bank] = iref
        self._set_loads()
        await self.lights.async_show()

    def error_of(self, bank: str) -> HomeAssistantError:
        """Return the error that says why a bank is absent.

        A bank that has not failed is absent because a reload has not read it yet.
        """
        error = self.health[bank].error
        return translate(error) if error else stopping_error()

    @callback
    def async_lose(self, failures: Mapping[str, DriverError]) -> None:
        """Make banks absent, and note the error of each."""
        for bank, error in failures.items():
            if isinstance(error, BusError):
                self.async_lose_bus(error)
                return
            health = self.health[bank]
            health.error = error
            if health.silent_since is None:
                name = self._layout.bank_name(bank)
                LOGGER.warning("%s is unavailable: %s", name, translate(error))
                health.silent_since = self._loop.time()
                health.outages += 1
        self.lights.async_lose(failures)
        self._on_loss()

    @callback
    def async_lose_bus(self, error: BusError) -> None:
        """Make every bank absent, since the whole bus has failed."""
        if self.bus_error is None:
            self.bus_lost_since = self._loop.time()
        self.bus_error = error
        if error.reason is Reason.BUS_HUNG:
            # On a hung bus the transfers time out so slowly that no poll gets to try
            # every chip. The driver would never find out by itself.
            self._driver.presume_hung()
        for health in self.health.values():
            health.error = error
        self.lights.async_lose(self.health)
        self._on_loss()

    def _note_answer(
        self, bank: str, answer: Answer, expected: Frame | None
    ) -> Found | None:
        """Record a bank's answer in its health.

        Return what the bank held if it needs its frame sent again, and otherwise None.
        """
        check, frame = answer
        health, name = self.health[bank], self._layout.bank_name(bank)
        if health.silent_since is not None:
            LOGGER.info("%s answers again", name)
        lost_power = check.powered_up and bank not in self.expected_resets
        if lost_power and bank in self.lights.found:
            health.note_reset(self._loop.time())
        self.expected_resets.discard(bank)
        health.silent_since, health.iref = None, check.iref
        if bank not in self.lights.online:
            self._pending_irefs.pop(bank, None)
        if bank in self.lights.online and not check.drifted:
            return None
        # A chip at a new address or on a new adapter may be found reset. Its lamps keep
        # their states all the same, so that does not count as a power loss.
        found = Found(frame, lost_power and bank not in self._moved)
        log_answer(name, found, expected, first=bank not in self.lights.found)
        return found

    def _set_loads(self) -> None:
        irefs = {bank: health.iref for bank, health in self.health.items()}
        self.lights.supplies = build_supplies(self._layout, irefs | self._pending_irefs)

    def _raise_if_absent(self, bank: str) -> None:
        if bank not in self.lights.online:
            raise self.error_of(bank)
