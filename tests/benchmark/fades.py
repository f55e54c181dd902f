"""All 224 lights fading, so steeply that every frame changes every register."""

import asyncio
from contextlib import asynccontextmanager
from itertools import pairwise
from math import inf
from random import Random
from statistics import median, quantiles
import time
from typing import NamedTuple

from .house import LIGHTS, open_house

SECONDS = 1.5
ROUNDS = 6
FULL_FRAME = 14 * 18
# The ends are left out: the call is a scene's work, and a last frame is no frame time.
MARGIN = 0.1
WINDOW = SECONDS - 2 * MARGIN


class Sample(NamedTuple):
    """Frames a second, their bytes, and the shares of a core in all and of the loop."""

    rate: float
    size: float
    load: float
    loop_load: float


async def sample(house, adapter):
    """Watch an adapter for the length of a window."""
    adapter.timed.clear()
    process, loop = time.process_time() - house.simulator_cpu, time.thread_time()
    await asyncio.sleep(WINDOW)
    process = time.process_time() - house.simulator_cpu - process
    loop = time.thread_time() - loop
    frames = [transfer for transfer in adapter.timed if transfer.is_frame]
    rate = (len(frames) - 1) / (frames[-1].begins - frames[0].begins)
    size = median(frame.size for frame in frames)
    return Sample(rate, size, process / WINDOW, loop / WINDOW)


@asynccontextmanager
async def fading(hertz):
    async with open_house() as house:
        fades = await Fades.on_new_bus(house)
        fades.adapter.hertz = hertz
        yield fades


class Fades:
    """A bus whose lights fade between two scenes."""

    def __init__(self, house, adapter, entry, scenes):
        self._house, self._scenes = house, scenes
        self.adapter, self.entry = adapter, entry

    @classmethod
    async def on_new_bus(cls, house):
        """Each light has its own ends, and half go up while half go down."""
        adapter = await house.add_bus()
        ends = {}
        for n, light in enumerate(house.lights[-LIGHTS:]):
            ends[light] = (155 + n % 16, 254 - n // 16)[:: 1 if n % 2 else -1]
        scenes = [
            await house.create_scene(
                f"bus_{len(house.adapters)}_end_{end}",
                {light: pair[end] for light, pair in ends.items()},
            )
            for end in range(2)
        ]
        await house.call("scene.turn_on", entity_id=scenes[1])
        entry = house.hass.config_entries.async_entries("tlc59xxx")[-1]
        return cls(house, adapter, entry, scenes)

    async def _windows(self, rounds=ROUNDS):
        """Yield in the middle of each of many fades, for the length of a window."""
        for scene in self._scenes * rounds:
            await self._house.call("scene.turn_on", entity_id=scene, transition=SECONDS)
            await asyncio.sleep(MARGIN / 2)
            self.adapter.timed.clear()
            yield
            await asyncio.sleep(2 * MARGIN)

    async def samples(self, rounds=ROUNDS):
        house, adapter = self._house, self.adapter
        return [await sample(house, adapter) async for _ in self._windows(rounds)]

    async def rate(self):
        """Return the median frames a second."""
        samples = await self.samples()
        assert {sample.size for sample in samples} == {FULL_FRAME}
        return median(sample.rate for sample in samples)

    async def pauses(self, block):
        """Return each fade's longest pause, while `block` holds up the event loop."""
        pauses = []
        async for _ in self._windows():
            await asyncio.sleep(0.4)
            block(0.3)
            await asyncio.sleep(WINDOW - 0.7)
            times = [t.begins for t in list(self.adapter.timed) if t.is_frame]
            pauses.append(max(b - a for a, b in pairwise(times)))
        return pauses

    async def added_lag(self):
        """Return how much later than when idle a timer fires: 99th percentile."""
        idle = await _lags(5)
        busy = [lag async for _ in self._windows() for lag in await _lags(WINDOW)]
        return quantiles(busy, n=100)[-1] - quantiles(idle, n=100)[-1]

    async def command_seconds(self):
        """Return the longest time from a call until its transfer is on the wire."""
        random, times, timed = Random(0), [], self.adapter.timed
        async for _ in self._windows():
            for light in random.sample(self._house.lights, 8):
                await asyncio.sleep(random.uniform(0, WINDOW / 16))
                begins = time.perf_counter()
                await self._house.call("light.turn_on", entity_id=light, brightness=20)
                times.append([t for t in timed if t.is_frame][-1].begins - begins)
        return max(times)

    async def poll_bytes(self):
        """Return the most bytes of a poll that began while a frame was due."""
        most, entity_id = 0, self._house.lights[0]
        async for _ in self._windows():
            await self._house.call("homeassistant.update_entity", entity_id=entity_id)
            await asyncio.sleep(WINDOW / 2)
            due, late = inf, 0
            for transfer in list(self.adapter.timed):
                if transfer.is_frame:
                    most, due, late = max(most, late), transfer.begins + 1 / 60, 0
                elif transfer.begins > due:
                    late += transfer.size
        return most


def compute(seconds):
    """Keep the interpreter busy."""
    end = time.perf_counter() + seconds
    while time.perf_counter() < end:
        sum(range(100))


async def idle_wakeups(seconds):
    """Return the bursts of work on the event loop while nothing fades."""
    async with open_house() as house:
        await house.add_bus()
        await house.hass.async_block_till_done()
        await asyncio.sleep(22)  # for the timers that starting Home Assistant leaves
        selector = house.hass.loop._selector  # noqa: SLF001 - the only place that knows
        select, sleeps = selector.select, []

        def timed_select(timeout):
            begins = time.perf_counter()
            events = select(timeout)
            sleeps.append(time.perf_counter() - begins)
            return events

        selector.select = timed_select
        await asyncio.sleep(seconds)
        del selector.select
    return sum(sleep > 0.1 for sleep in sleeps) - 1  # the last is our own


async def _lags(seconds):
    lags, end = [], time.perf_counter() + seconds
    while (begins := time.perf_counter()) < end:
        await asyncio.sleep(0.001)
        lags.append(time.perf_counter() - begins - 0.001)
    return lags
