"""What runs on the bus's thread: states to frames, within the limits, to the driver."""

from asyncio import AbstractEventLoop
from collections.abc import Callable, Collection, Iterator, Mapping, Set
from contextlib import suppress
from math import inf
from types import MappingProxyType
from typing import NamedTuple

from ..const import LOGGER
from ..driver.errors import BusError, DriverError, Reason
from ..driver.interface import BusDriver, Check, Verdict
from ..lighting.limit import Supply, draw, limited, mean_draw
from ..lighting.renderer import FRAME_TIME, Renderer
from ..lighting.state import States
from ..lighting.wiring import Frame, Wiring

type Overrides = Mapping[str, Mapping[int, float]]


class Snapshot(NamedTuple):
    """All that the event loop tells the thread. It is replaced as a whole."""

    states: States
    online: Set[str] = frozenset()
    supplies: tuple[Supply, ...] = ()
    overrides: Overrides = MappingProxyType({})
    """By bank, the outputs that show a given level, whatever their lamps' states."""
    other_blinks: Set[float] = frozenset()
    """The times at which blinks began on other buses."""


class Reading(NamedTuple):
    """What a supply's outputs draw since a given time, and had drawn until then."""

    since: float
    milliamps: float = 0.0
    charge: float = 0.0
    """In mA·s."""
    limiting: bool = False

    def charge_at(self, now: float) -> float:
        """Return the charge, if nothing has changed since."""
        return self.charge + self.milliamps * (now - self.since)


class Sender:
    """Sends the frames of the latest snapshot, by its own clock.

    The event loop sets `snapshot`, and reads `frames` and `readings`. All three are
    replaced and never changed, so there is no lock.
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
        self.snapshot = Snapshot({})
        self.frames = frames
        """What each bank was last known to show."""
        self.readings: Mapping[str, Reading] = {}
        self.on_next_frame: Callable[[], None] | None = None
        self.on_limiting: Callable[[], None] = lambda: None
        self._loop, self._name = loop, name
        self._wiring, self._driver = wiring, driver
        self._on_failure = on_failure
        self._renderer = Renderer(wiring)
        self._failed: dict[str, DriverError] = {}
        self._doubtful: dict[str, Frame] = {}
        """Frames that failed, and may have landed."""
        self._stale = set(wiring.banks)
        self._banks: list[str] = []
        self._sent_at = self._earliest = -inf
        self._due: float | None = inf

    def send(self) -> None:
        """Send the snapshot's frame now."""
        self._send(self.snapshot, self._loop.time())

    def tick(self) -> float:
        """Send a frame if one is due, and return when the next is."""
        if self._due is not None and self._due <= self._loop.time():
            self._send(self.snapshot, self._due)
        if self._due is None:
            self._due = inf
            with suppress(DriverError):
                self._due = self.run(
                    self._renderer.next_change,
                    self._banks,
                    self._sent_at,
                    self._earliest,
                )
        return self._due

    def run[*Ts, T](self, function: Callable[[*Ts], T], *args: *Ts) -> T:
        """Call a function. Any unforeseen error counts as a failure of the bus."""
        try:
            return function(*args)
        except DriverError:
            raise
        except Exception as cause:
            LOGGER.exception("Unexpected error on %s", self._name)
            with suppress(Exception):
                self._driver.close()  # so that it doubts all that it knew
            error = BusError(Reason.BUS_FAILED, self._name)
            self._failed = dict.fromkeys(self._wiring.banks, error)
            self._call(self._on_failure, dict(self._failed))
            raise error from cause

    def check(self, bank: str) -> tuple[Check, Frame | None]:
        """Read a bank; return the result, and the frame that it holds if readable."""
        check, found = self._driver.check(bank), None
        if shown := check.shown:
            found = Frame(list(shown.levels), frozenset(shown.shared), *shown[2:])
        if self._failed.pop(bank, None) or check.drifted:
            self._stale.add(bank)
            self._renderer.restart(bank)
            if found or check.powered_up:
                dark = Frame([0.0] * len(self._wiring.banks[bank].grids))
                self.frames = {**self.frames, bank: found or dark}
                self._doubtful.pop(bank, None)
        return check, found

    def exercise(self, bank: str, outputs: Set[int]) -> Verdict:
        """Test a chip's LEDs, a few at a time if its supply has no room for all."""
        snapshot = self.snapshot
        supply = next((s for s in snapshot.supplies if bank in s.loads), None)
        loads = supply.loads[bank] if supply else ()
        if not supply or sum(loads[n] for n in outputs) <= self._room(supply):
            return self._driver.exercise(bank, outputs)

        reduced = supply._replace(limit=supply.limit - max(loads[n] for n in outputs))
        supplies = tuple(reduced if s is supply else s for s in snapshot.supplies)
        overrides = {**snapshot.overrides, bank: dict.fromkeys(range(len(loads)), 0.0)}
        try:
            self._send(snapshot._replace(supplies=supplies, overrides=overrides), -inf)
            if error := self._failed.get(bank):
                raise error
            batches = _batches({n: loads[n] for n in outputs}, self._room(supply))
            verdicts = [self._driver.exercise(bank, batch) for batch in batches]
        except DriverError as error:
            # The test's outputs may have stayed on.
            self._failed[bank] = error
            levels = [float(number in outputs) for number in range(len(loads))]
            self._doubtful[bank] = Frame(levels)
            raise
        finally:
            self.send()
        return Verdict(
            frozenset().union(*(verdict.passed for verdict in verdicts)),
            frozenset().union(*(verdict.failed for verdict in verdicts)),
            any(verdict.overheated for verdict in verdicts),
        )

    def _send(self, snapshot: Snapshot, due: float) -> None:
        now = self._sent_at = self._loop.time()
        # Counting from the due time keeps late wake-ups from adding up.
        self._earliest = (due if now - due < FRAME_TIME / 2 else now) + FRAME_TIME
        self._due = None
        try:
            while not self.run(self._try_to_send, snapshot, now):
                pass
        except DriverError as error:
            self._failed = dict.fromkeys(self._wiring.banks, error)
            self._banks = []
        if self._failed and (lost := self._failed.keys() & snapshot.online):
            self._call(self._on_failure, {bank: self._failed[bank] for bank in lost})
        if callback := self.on_next_frame:
            self.on_next_frame = None
            self._call(callback)

    def _try_to_send(self, snapshot: Snapshot, now: float) -> bool:
        """Send a frame; return False if a failure has changed the room for the rest."""
        online, failed = snapshot.online, self._failed
        self._banks = [k for k in self._wiring.banks if k in online and k not in failed]
        self._renderer.take(snapshot.states, snapshot.other_blinks)
        frames = self._overridden(self._renderer.render(self._banks, now), snapshot)
        limits = [supply for supply in snapshot.supplies if supply.limit < inf]
        limiting = self._limit(frames, limits, snapshot, now) if limits else ()

        known, stale = self.frames, self._stale
        new = {k: f for k, f in frames.items() if k in stale or f != known.get(k)}
        failures = {}
        if new:
            try:
                if limits:
                    failures = self._driver.show_in_order(self._ordered(new, limits))
                else:
                    failures = self._driver.show(new)
            except DriverError:
                self._doubtful |= new
                raise
            if failures:
                failed |= failures
                self._banks = [key for key in self._banks if key not in failures]
                self._doubtful |= {key: new.pop(key) for key in failures}
                if limits:  # chips after the failed one were not written
                    stale.update(new)
                    self._doubtful |= new
                    return False
            stale.difference_update(new)
            self.frames = {**known, **new}
            for key in self._doubtful.keys() & new if self._doubtful else ():
                del self._doubtful[key]
        if snapshot.supplies:
            self._meter(snapshot.supplies, limiting, now)
        return True

    def _overridden(
        self, frames: dict[str, Frame], snapshot: Snapshot
    ) -> dict[str, Frame]:
        for bank, levels in snapshot.overrides.items():
            if frame := frames.get(bank):
                frames[bank] = self._wiring.banks[bank].overridden(frame, levels)
        return frames

    def _limit(
        self,
        frames: dict[str, Frame],
        supplies: list[Supply],
        snapshot: Snapshot,
        now: float,
    ) -> list[str]:
        """Dim frames to their supplies' limits; return the supplies that needed it."""
        lit = self._overridden(self._renderer.render_lit(self._banks, now), snapshot)
        limiting = []
        for supply in supplies:
            absent = [bank for bank in supply.loads if bank not in frames]
            room = supply.limit - sum([self._highest_draw(supply, b) for b in absent])
            if dimmed := limited(self._wiring, supply, frames, lit, room):
                limiting.append(supply.key)
                frames |= dimmed
                for bank in lit.keys() & dimmed.keys():  # for a chain's next supply
                    lit[bank] = lit[bank]._replace(dim=dimmed[bank].dim)
        return limiting

    def _ordered(
        self, frames: dict[str, Frame], supplies: list[Supply]
    ) -> dict[str, Frame]:
        """Put the banks first whose current falls most."""
        rises = dict.fromkeys(frames, 0.0)
        for supply in supplies:
            for bank in rises.keys() & supply.loads.keys():
                new = draw(frames[bank], supply.loads[bank])
                rises[bank] += new - self._highest_draw(supply, bank)
        return {bank: frames[bank] for bank in sorted(rises, key=rises.__getitem__)}

    def _highest_draw(self, supply: Supply, bank: str) -> float:
        """Return the most that a bank may be drawing."""
        frame, doubtful = self.frames.get(bank), self._doubtful.get(bank)
        loads = supply.loads[bank]
        known = draw(frame, loads) if frame else 0.0
        return max(known, draw(doubtful, loads)) if doubtful else known

    def _room(self, supply: Supply) -> float:
        return supply.limit - sum(self._highest_draw(supply, b) for b in supply.loads)

    def _meter(
        self, supplies: tuple[Supply, ...], limiting: Collection[str], now: float
    ) -> None:
        frames, before, readings = self.frames, self.readings, {}
        for key, loads, _ in supplies:
            last = before.get(key) or Reading(now)
            current = sum(
                [mean_draw(frames[b], loads[b]) for b in loads if b in frames]
            )
            readings[key] = Reading(now, current, last.charge_at(now), key in limiting)
        self.readings = readings
        if any(
            key in before and r.limiting != before[key].limiting
            for key, r in readings.items()
        ):
            self._call(self.on_limiting)

    def _call[*Ts](self, callback: Callable[[*Ts], None], *args: *Ts) -> None:
        with suppress(RuntimeError):  # the loop may have closed during a hang
            self._loop.call_soon_threadsafe(callback, *args)


def _batches(loads: Mapping[int, float], room: float) -> Iterator[set[int]]:
    """Yield sets of outputs that fit into the room, leaving out those that never do."""
    batch: set[int] = set()
    for number, load in sorted(loads.items()):
        if load > room + 1e-9:
            continue
        if load + sum(loads[other] for other in batch) > room + 1e-9:
            yield batch
            batch = set()
        batch.add(number)
    if batch:
        yield batch
