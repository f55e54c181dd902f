"""The time of a scene, and the memory of a light, on one bus and on ten."""

import asyncio
import gc
from itertools import cycle
from statistics import mean
import time
import tracemalloc

from .house import LIGHTS, open_house

OURS = [
    tracemalloc.Filter(True, "*/custom_components/tlc59xxx/*"),
    tracemalloc.Filter(False, "*/simulator/*"),
]


class CollectorClock:
    """Adds up the time that Python's garbage collector runs, and counts full runs."""

    seconds = 0.0
    full_runs = 0
    _began = None

    def __call__(self, phase, info):
        if phase == "start":
            self._began = time.perf_counter()
        elif self._began:  # another thread may have begun before this was added
            self.seconds += time.perf_counter() - self._began
            self.full_runs += info["generation"] == 2


async def scene_seconds(buses, blocks):
    """Return a scene's mean time with and without garbage collection, by kind of light.

    The kinds take turns. Each turn lasts from one full collection to the next, so that
    a kind pays for all of its own garbage and for none of the other's.
    """
    async with open_house() as house:
        for _ in range(buses):
            await house.add_bus()
        kinds = {"ours": house.lights, "waiting": await house.add_waiting_lights()}
        scenes = {
            kind: cycle(
                [
                    await house.create_scene(f"{kind}_{base}", _spread(lights, base))
                    for base in (40, 140)
                ]
            )
            for kind, lights in kinds.items()
        }
        times = {kind: [] for kind in kinds}
        gc.collect()
        for kind in [*kinds] * blocks:
            times[kind] += await _time_block(house, scenes[kind])
    return [
        {kind: mean(scene[column] for scene in times[kind]) for kind in kinds}
        for column in range(2)
    ]


async def _time_block(house, scenes):
    times = []
    gc.callbacks.append(collector := CollectorClock())
    while not collector.full_runs:
        simulated, collecting = house.simulator_cpu, collector.seconds
        begins = time.perf_counter()
        await house.call("scene.turn_on", entity_id=next(scenes))
        seconds = time.perf_counter() - begins - (house.simulator_cpu - simulated)
        times.append((seconds, seconds - (collector.seconds - collecting)))
        for adapter in house.adapters:
            adapter.transfers.clear()
    gc.callbacks.remove(collector)
    return times


async def bytes_per_light(buses):
    """Return what setting up buses allocates: in all, and in the integration."""
    async with open_house() as house:
        await house.add_bus()  # imports and translations are paid once
        gc.collect()
        tracemalloc.start()
        for _ in range(buses):
            adapter = await house.add_bus()
            adapter.transfers.clear()
        await asyncio.sleep(1)  # a state file that is being written is no lasting cost
        await house.hass.async_block_till_done()
        gc.collect()
        snapshot = tracemalloc.take_snapshot()
        tracemalloc.stop()
    return [
        sum(trace.size for trace in part.traces) / (buses * LIGHTS)
        for part in (snapshot, snapshot.filter_traces(OURS))
    ]


def _spread(lights, base):
    return {light: base + number % 100 for number, light in enumerate(lights)}
