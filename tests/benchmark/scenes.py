"""The time of a scene, and the memory of a light, on one bus and on ten."""

import gc
from statistics import median
import time
import tracemalloc

from .house import LIGHTS, open_house

OURS = [
    tracemalloc.Filter(True, "*/custom_components/tlc59xxx/*"),
    tracemalloc.Filter(False, "*/simulator/*"),
]


async def scene_seconds(buses, rounds):
    """Return the median time of a scene on our lights, and on idle ones."""
    async with open_house() as house:
        for _ in range(buses):
            await house.add_bus()
        kinds = {
            "ours": house.lights,
            "idle": await house.add_idle_lights(buses * LIGHTS),
        }
        scenes = [
            (kind, await house.create_scene(f"{kind}_{base}", _spread(lights, base)))
            for base in (40, 140)
            for kind, lights in kinds.items()
        ]
        times = {kind: [] for kind in kinds}
        for kind, scene in scenes * rounds:
            simulated, begins = _simulator_cpu(house), time.perf_counter()
            await house.call("scene.turn_on", entity_id=scene)
            seconds = time.perf_counter() - begins
            times[kind].append(seconds - (_simulator_cpu(house) - simulated))
            await house.hass.async_block_till_done()
        return median(times["ours"]), median(times["idle"])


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


def _simulator_cpu(house):
    return sum(adapter.simulator_cpu for adapter in house.adapters)
