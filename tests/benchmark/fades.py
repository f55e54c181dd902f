"""All 224 lights fading, so steeply that every frame changes every register."""

import asyncio
from contextlib import asynccontextmanager
from math import inf
from random import Random
from statistics import median, quantiles
import time

from .house import open_house

SECONDS = 1.5
ROUNDS = 6
FULL_FRAME = 14 * 18
# The ends are left out: the call is a scene's work, and a last frame is no frame time.
MARGIN = 0.1
WINDOW = SECONDS - 2 * MARGIN


@asynccontextmanager
async def fading(hertz, *, alike):
    async with open_house() as house:
        adapter = await house.add_bus()
        ends = [
            {
                light: end + (0 if alike else step * (n % 16 if step > 0 else n // 16))
                for n, light in enumerate(house.lights)
            }
            for end, step in ((155, 1), (254, -1))
        ]
        scenes = [
            await house.create_scene(f"end_{n}", end) for n, end in enumerate(ends)
        ]
        await house.call("scene.turn_on", entity_id=scenes[1])
        adapter.hertz = hertz
        yield Fades(house, adapter, scenes)


class Fades:
    def __init__(self, house, adapter, scenes):
        self._house, self._adapter, self._scenes = house, adapter, scenes

    async def _windows(self):
        """Yield in the middle of each of many fades, for the length of a window."""
        for scene in self._scenes * ROUNDS:
            await self._house.call("scene.turn_on", entity_id=scene, transition=SECONDS)
            await asyncio.sleep(MARGIN / 2)
            self._adapter.timed.clear()
            yield
            await asyncio.sleep(2 * MARGIN)

    async def rate_and_load(self):
        """Return frames a second and the share of a core, as medians of the fades."""
        adapter, rates, loads = self._adapter, [], []
        async for _ in self._windows():
            before = time.process_time() - adapter.simulator_cpu
            await asyncio.sleep(WINDOW)
            loads.append(
                (time.process_time() - adapter.simulator_cpu - before) / WINDOW
            )
            frames = [transfer for transfer in adapter.timed if transfer.is_frame]
            assert median(frame.size for frame in frames) == FULL_FRAME
            rates.append((len(frames) - 1) / (frames[-1].begins - frames[0].begins))
        return median(rates), median(loads)

    async def added_lag(self):
        """Return how much later than when idle a timer fires: 99th percentile."""
        idle = await _lags(5)
        busy = [lag async for _ in self._windows() for lag in await _lags(WINDOW)]
        return quantiles(busy, n=100)[-1] - quantiles(idle, n=100)[-1]

    async def command_seconds(self):
        """Return the longest time from a call until its transfer is on the wire."""
        random, times, timed = Random(0), [], self._adapter.timed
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
            for transfer in list(self._adapter.timed):
                if transfer.is_frame:
                    most, due, late = max(most, late), transfer.begins + 1 / 60, 0
                elif transfer.begins > due:
                    late += transfer.size
        return most


async def bare_load():
    """Return the share of a core for 60 frames a second that do nothing in a thread."""
    loop, loads = asyncio.get_running_loop(), []
    for _ in range(ROUNDS):
        before = time.process_time()
        for _ in range(60):
            await loop.run_in_executor(None, time.sleep, 1 / 180)
            await asyncio.sleep(2 / 180)
        loads.append(time.process_time() - before)
    return median(loads)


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
