"""Renders the states, keeps the frames within the supplies' limits, and sends them.

This is the code that runs on the bus's thread.
"""

from asyncio import AbstractEventLoop
from collections.abc import Callable, Mapping, Sequence, Set
from contextlib import suppress
from math import inf
from types import MappingProxyType
from typing import NamedTuple

from ..const import LOGGER
from ..driver.errors import BusError, ChipError, DriverError, Reason
from ..driver.interface import BusDriver, Check, Verdict
from ..lighting.effects.animation import FRAME_TIME
from ..lighting.output.limiter import Limiter
from ..lighting.output.renderer import Renderer
from ..lighting.output.supply_load import (
    Supply,
    falling_first,
    peak_draw,
    sets_that_fit,
)
from ..lighting.state import States
from ..lighting.wiring import Bank, Frame, Wiring
from ..realtime.receiver import Receiver
from .supply_readings import Readings

type Overrides = Mapping[str, Mapping[int, float]]
type Answer = tuple[Check, Frame | None]
"""What a poll found, and the frame that the bank holds if that can be read."""

_FRAMES_IN_A_POLL = 1.0
"""Seconds that the frames between the readings of one poll may take in all."""
_LONGEST_TURN = 0.5
"""Seconds after which a poll's job ends early, so that it is not taken for a hang."""

# Pixels may come a little faster than frames, so that a stream at the frame rate
# makes up for a late packet.
_PIXEL_TIME = 0.9 * FRAME_TIME


class RenderInput(NamedTuple):
    """What the event loop wants shown. It is replaced as a whole."""

    states: States
    online: Set[str] = frozenset()
    supplies: tuple[Supply, ...] = ()
    overrides: Overrides = MappingProxyType({})
    """By bank, the outputs that show a given level, whatever their lamps' states."""
    other_blinks: Set[float] = frozenset()
    """The periods of the blinks on other buses."""


class Sender:
    """Sends the frames for the latest `RenderInput`, by its own clock.

    The event loop puts that input into `snapshot`, and reads `frames`. Both are
    replaced and never changed, so no lock is needed.
    """

    def __init__(
        self,
        loop: AbstractEventLoop,
        name: str,
        wiring: Wiring,
        driver: BusDriver,
        frames: Mapping[str, Frame],
        on_failure: Callable[[Mapping[str, DriverError]], None],
    ) -> None:
        """Take the frames that were saved, and what to call on the event loop."""
        self.snapshot = RenderInput({})
        self.frames = frames
        """What each bank was last known to show."""
        self.readings = Readings()
        self.receivers: Sequence[Receiver] = ()
        self.on_next_frame: Callable[[], None] | None = None
        """Called once on the event loop after the next frame, and then cleared."""
        self.on_limiting: Callable[[], None] = lambda: None
        """Called on the event loop when a supply begins or ceases to limit."""
        self._loop, self._name = loop, name
        self._wiring, self._driver = wiring, driver
        self._on_failure = on_failure
        self._renderer = Renderer(wiring)
        self._supplies: tuple[Supply, ...] = ()
        self._limiters: list[Limiter] = []
        """A limiter for each supply in `_supplies` that has a limit."""
        self._failed: dict[str, DriverError] = {}
        """The banks that have failed. They get no frames until a poll reaches them."""
        self._doubtful: dict[str, Frame] = {}
        """The most that a bank may show after a write that failed."""
        self._stale = set(wiring.banks)
        """The banks that need their frame even if it has not changed."""
        self._banks: list[str] = []
        """The banks that took part in the last frame."""
        self._sent_at = self._earliest = self._earliest_pixels = -inf
        """When the last frame was sent, and the earliest times for the next frame.

        One of those is for fades and effects, and the other for new pixels. All three
        are `-inf` before the first frame.
        """
        self._due: float | None = inf
        """When the next frame is due.

        It is `inf` if only a command changes the frame, and None if `tick` has yet to
        work it out.
        """
        self._frame_duration = 0.0

    @property
    def possible_frames(self) -> Mapping[str, Frame]:
        """Return the most that each bank may show.

        A write that has failed may still have reached the chip.
        """
        return {**self.frames, **self._doubtful}

    def send(self) -> None:
        """Render the latest input, and send its frame now."""
        self._send(self._loop.time())

    def tick(self) -> float:
        """Send a frame if one is due. Return when the next is due, or else `inf`."""
        if self._due is not None:
            due = min(self._due, self._pixels_due())
            if due <= self._loop.time():
                self._send(due)
                self._frame_duration = self._loop.time() - self._sent_at
        if self._due is None:
            try:
                self._due = self.run(
                    self._renderer.next_change,
                    self._banks,
                    self._sent_at,
                    self._earliest,
                )
            except DriverError:
                self._due = inf
        return min(self._due, self._pixels_due())

    def run[*Ts, T](self, function: Callable[[*Ts], T], *args: *Ts) -> T:
        """Call a function. Any unforeseen error counts as a failure of the bus."""
        try:
            return function(*args)
        except DriverError:
            raise
        except Exception as cause:
            LOGGER.exception("Unexpected error on %s", self._name)
            with suppress(Exception):
                self._driver.close()  # so that it forgets what the chips hold
            error = BusError(Reason.BUS_FAILED, self._name)
            self._failed = dict.fromkeys(self._wiring.banks, error)
            self._call(self._on_failure, dict(self._failed))
            raise error from cause

    def check_some(self, banks: Sequence[str]) -> dict[str, Answer | ChipError]:
        """Read the first of these banks, or the first few if frames take long.

        The thread sends a frame after each call of this method. On a large and slow
        bus, a frame after every chip would stretch a poll over many seconds.
        """
        started = self._loop.time()
        is_moving = started - self._sent_at < self._frame_duration + _LONGEST_TURN
        frames_time = len(self._wiring.banks) * self._frame_duration * is_moving
        answers: dict[str, Answer | ChipError] = {}
        for bank in banks[: 1 + int(frames_time / _FRAMES_IN_A_POLL)]:
            try:
                answers[bank] = self._check(bank)
            except ChipError as error:
                answers[bank] = error
            if self._loop.time() - started > _LONGEST_TURN:
                break
        return answers

    def exercise(self, bank: str, outputs: Set[int]) -> Verdict:
        """Test a chip's LEDs, a few at a time if its supply has no room for all."""
        supply = next((s for s in self.snapshot.supplies if bank in s.loads), None)
        if not (outputs and supply and supply.limit < inf):
            return self._driver.exercise(bank, outputs)
        loads = {number: supply.loads[bank][number] for number in outputs}
        try:
            if sum(loads.values()) > self._room(supply):
                self._make_room(supply, bank, max(loads.values()))
            parts = sets_that_fit(loads, self._room(supply))
            verdicts = [self._exercise(bank, part) for part in parts]
        finally:
            self.send()
        return Verdict(
            frozenset().union(*(verdict.passed for verdict in verdicts)),
            frozenset().union(*(verdict.failed for verdict in verdicts)),
            any(verdict.overheated for verdict in verdicts),
        )

    def _check(self, bank: str) -> Answer:
        check, found = self._driver.check(bank), None
        if check.fault:
            raise check.fault
        if shown := check.shown:
            found = Frame(list(shown.levels), frozenset(shown.shared), *shown[2:])
        if self._failed.pop(bank, None) or check.drifted:
            self._stale.add(bank)
            self._renderer.restart(bank)
            if found or check.powered_up:
                frame = found or _at_power_up(self._wiring.banks[bank])
                self.frames = {**self.frames, bank: frame}
                self._doubtful.pop(bank, None)
        return check, found

    def _send(self, due: float) -> None:
        """Send one frame, meter it, and tell the event loop of any news or failure."""
        wanted = self.snapshot
        now = self._sent_at = self._loop.time()
        # Counting from the due time keeps late wake-ups from adding up.
        self._earliest = (due if now - due < FRAME_TIME / 2 else now) + FRAME_TIME
        on_time = min(max(self._earliest_pixels, now - FRAME_TIME / 2), now)
        self._earliest_pixels = on_time + _PIXEL_TIME
        self._due = None
        self._update_feeds(now)
        try:
            limiting = self.run(self._show, wanted, now)
        except DriverError as error:
            self._failed = dict.fromkeys(self._wiring.banks, error)
            self._banks = []
        else:
            supplies = wanted.supplies
            if supplies and self.readings.take(supplies, self.frames, limiting, now):
                self._call(self.on_limiting)
        if self._failed and (lost := self._failed.keys() & wanted.online):
            self._call(self._on_failure, {bank: self._failed[bank] for bank in lost})
        if callback := self.on_next_frame:
            self.on_next_frame = None
            self._call(callback)

    def _pixels_due(self) -> float:
        """Return when a frame is due for new or timed-out pixels, or `inf` if never."""
        soonest = inf
        for receiver in self.receivers:
            soonest = min(soonest, receiver.due)
        return max(soonest, self._earliest_pixels)

    def _update_feeds(self, now: float) -> None:
        for receiver in self.receivers:
            was_receiving = receiver.receiving
            if receiver.update_feed(now):
                self._renderer.refresh(receiver.banks)
                if receiver.receiving != was_receiving:
                    self._call(receiver.tell_listeners)

    def _show(self, wanted: RenderInput, now: float) -> list[str]:
        """Render, limit and write; return the supplies that had to dim."""
        online, failed, renderer = wanted.online, self._failed, self._renderer
        # The tuple of supplies is replaced when a load changes, and never changed.
        if (supplies := wanted.supplies) is not self._supplies:
            limiters = [Limiter(self._wiring, s) for s in supplies if s.limit < inf]
            self._supplies, self._limiters = supplies, limiters
        renderer.take(wanted.states, wanted.other_blinks)
        while True:
            banks = [k for k in self._wiring.banks if k in online and k not in failed]
            frames = self._overridden(renderer.render(banks, now), wanted)
            limiting = []
            if self._limiters:
                lit = self._overridden(renderer.render_lit(banks), wanted)
                limiting = self._limit(frames, lit)
            # A bank whose write failed may still draw what it drew before. That leaves
            # the others a different share of the limit, so render them again.
            if self._write(frames) or not self._limiters:
                self._banks = [key for key in banks if key not in failed]
                return limiting

    def _overridden(
        self, frames: dict[str, Frame], wanted: RenderInput
    ) -> dict[str, Frame]:
        for bank, levels in wanted.overrides.items():
            if frame := frames.get(bank):
                frames[bank] = self._wiring.banks[bank].overridden(frame, levels)
        return frames

    def _limit(self, frames: dict[str, Frame], lit: dict[str, Frame]) -> list[str]:
        """Dim frames to their supplies' limits; return the supplies that needed it."""
        limiting = []
        for limiter in self._limiters:
            room = self._room(limiter.supply, without=frames.keys())
            if dimmed := limiter.limited(frames, lit, room):
                limiting.append(limiter.supply.key)
                frames |= dimmed
                for bank in lit.keys() & dimmed.keys():
                    # A bank can have two supplies, and the second must see this
                    # dimming.
                    lit[bank] = lit[bank]._replace(dim=dimmed[bank].dim)
        return limiting

    def _room(self, supply: Supply, without: Set[str] = frozenset()) -> float:
        """Return the mA left of a supply's limit, ignoring the banks in `without`."""
        if supply.loads.keys() <= without:
            return supply.limit
        shown = self.possible_frames
        return supply.limit - peak_draw(supply, shown, shown.keys() - without)

    def _write(self, frames: Mapping[str, Frame]) -> bool:
        """Write the frames that have changed; tell whether all banks took them."""
        known, stale = self.frames, self._stale
        new = {k: f for k, f in frames.items() if k in stale or f != known.get(k)}
        if not new:
            return True
        after, draws = {**known, **new}, self.readings.draws
        limits = [limiter.supply for limiter in self._limiters]
        try:
            if limits:
                changes = [(draws(s, known), draws(s, after)) for s in limits]
                failures = self._driver.show_in_order(falling_first(new, changes))
            else:
                failures = self._driver.show(new)
        except DriverError:
            self._doubt(new)
            raise
        if failures:
            self._failed |= failures
            # `show_in_order` stops at the first failure, so any of the frames may be
            # unwritten. `show` fails only for the banks that it names.
            self._doubt(
                {key: new.pop(key) for key in list(new if limits else failures)}
            )
            after = {**known, **new}
        stale.difference_update(new)
        self.frames = after
        if self._doubtful:
            self._doubtful = {k: f for k, f in self._doubtful.items() if k not in new}
        return not failures

    def _doubt(self, frames: Mapping[str, Frame]) -> None:
        """Note that a write of these frames has failed, and may or may not have landed.

        Until a bank is read or written again, each of its outputs counts against the
        supply's limit at the higher of its old and its new level.
        """
        self._stale.update(frames)
        for key, new in frames.items():
            old = self._doubtful.get(key) or self.frames.get(key) or new
            levels = [max(old.level(n), new.level(n)) for n in range(len(new.levels))]
            self._doubtful[key] = Frame(levels, dim=old.dim)

    def _make_room(self, supply: Supply, bank: str, current: float) -> None:
        """Darken a bank, and dim the rest of its supply to leave this current free."""
        wanted = self.snapshot
        reduced = supply._replace(limit=supply.limit - current)
        dark = dict.fromkeys(range(len(supply.loads[bank])), 0.0)
        wanted = wanted._replace(
            supplies=tuple(reduced if bank in s.loads else s for s in wanted.supplies),
            overrides={**wanted.overrides, bank: dark},
        )
        self._show(wanted, self._loop.time())
        if error := self._failed.get(bank):
            raise error

    def _exercise(self, bank: str, outputs: Set[int]) -> Verdict:
        try:
            return self._driver.exercise(bank, outputs)
        except DriverError as error:
            self._failed[bank] = error
            numbers = range(len(self._wiring.banks[bank].grids))
            self._doubt({bank: Frame([float(n in outputs) for n in numbers])})
            raise

    def _call[*Ts](self, callback: Callable[[*Ts], None], *args: *Ts) -> None:
        with suppress(RuntimeError):  # the loop may have closed during a hang
            self._loop.call_soon_threadsafe(callback, *args)


def _at_power_up(bank: Bank) -> Frame:
    """Return what a bank shows while its outputs are off: its inverted lamps lit."""
    levels = [0.0] * len(bank.grids)
    for lamp in bank.lamps:
        for key, number, _ in lamp.outputs:
            if key == bank.key:
                levels[number] = float(lamp.inverted)
    return Frame(levels)
