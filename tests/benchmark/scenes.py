"""The time of a scene, and the memory of a light, on one bus and on ten."""

import gc
from statistics import median
import time
import tracemalloc

from .house import LIGHTS, open_house

BLOCKS = 7
OURS = [
    tracemalloc.Filter(True, "*/custom_components/tlc59xxx/*"),
    tracemalloc.Filter(False, "*/simulator/*"),
]


class CollectorClock:
    """Adds up the time that Python's garbage collector runs."""

    seconds = 0.0

    def __call__(self, phase, info):
        self.seconds += time.perf_counter() * (1 if phase == "stop" else -1)


async def scene_seconds(buses, block):
    """Return a scene's mean time with and without garbage collection, by kind of light.

    The kinds take turns in blocks, so that each pays for its own garbage.
    """
    async with open_house() as house:
        for _ in range(buses):
            await house.add_bus()
        kinds = {"ours": house.lights, "waiting": await house.add_waiting_lights()}
        scenes = {
            kind: [
                await house.create_scene(f"{kind}_{base}", _spread(lights, base))
                for base in (40, 140)
            ]
            for kind, lights in kinds.items()
        }
        blocks = {kind: [] for kind in kinds}
        for kind in [*kinds] * BLOCKS:
            blocks[kind].append(await _time_block(house, scenes[kind] * (block // 2)))
    return [
        {kind: median(times[column] for times in blocks[kind]) for kind in kinds}
        for column in range(2)
    ]


async def _time_block(house, scenes):
    gc.collect()
    gc.callbacks.append(collector := CollectorClock())
    simulated, begins = house.simulator_cpu, time.perf_counter()
    for scene in scenes:
        await house.call("scene.turn_on", entity_id=scene)
    seconds = time.perf_counter() - begins - (house.simulator_cpu - simulated)
    gc.callbacks.remove(collector)
    for adapter in house.adapters:
        adapter.transfers.clear()
    return seconds / len(scenes), (seconds - collector.seconds) / len(scenes)


async def bytes_per_light(buses):
    """Return what setting up buses allocates: in all, and in the integration."""
    async with open_house() as house:
        await house.add_bus()  # imports and translations are paid once
        gc.collect()
        tracemalloc.start()
        for _ in range(buses):
            adapter = await house.add_bus()
            adapter.transfers.clear()
        gc.collect()
        snapshot = tracemalloc.take_snapshot()
        tracemalloc.stop()
    return [
        sum(trace.size for trace in part.traces) / (buses * LIGHTS)
        for part in (snapshot, snapshot.filter_traces(OURS))
    ]


def _spread(lights, base):
    return {light: base + number % 100 for number, light in enumerate(lights)}
