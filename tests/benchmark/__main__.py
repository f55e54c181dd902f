"""Print the tables. Arguments name the parts to run; without any, all run."""

import asyncio
import logging
import platform
import sys

from homeassistant.const import __version__

from . import fades, scenes, traffic
from .house import LIGHTS
from .wire import bits

FRAME_BITS = bits(fades.FULL_FRAME, messages=14)


def row(*cells):
    print("|", " | ".join(cells), "|", flush=True)


def table(*titles):
    print()
    row(*titles)
    row(*["---"] * len(titles))


async def wire():
    table("Transfers / bytes", "`tlc591xx`", "This integration", "Limit")
    async for cells in traffic.measure():
        row(*cells)


async def scene():
    table(
        "Scene", "Per light", "Ours", "Idle lights", "Ratio", "Waiting lights", "Ratio"
    )
    for buses, block in ((1, 40), (10, 6)):
        lights = buses * LIGHTS
        names = (f"{lights} lights", "without garbage collection")
        for name, times in zip(
            names, await scenes.scene_seconds(buses, block), strict=True
        ):
            ours = times["ours"]
            cells = [f"{ours / lights * 1e6:.0f} µs", f"{ours * 1e3:.1f} ms"]
            for other in (times["idle"], times["waiting"]):
                cells += f"{other * 1e3:.1f} ms", f"{ours / other:.2f}"
            row(name, *cells)


async def memory():
    table("Memory per light", "In all", "The integration's own")
    for buses in (1, 10):
        sizes = await scenes.bytes_per_light(buses)
        row(f"{buses * LIGHTS} lights", *(f"{size / 1e3:.1f} kB" for size in sizes))


async def fade():
    table(
        "Fade",
        "Frames a second",
        "Limit",
        "Of a core",
        "Added lag",
        "Command",
        "Poll",
    )
    for hertz in (100_000, 400_000):
        for alike in (True, False):
            async with fades.fading(hertz, alike=alike) as runs:
                rate, load = await runs.rate_and_load()
                row(
                    f"{hertz // 1000} kHz, {'alike' if alike else 'all different'}",
                    f"{rate:.1f}",
                    f"{min(60, hertz / FRAME_BITS):.1f}",
                    f"{load * 100:.1f} %",
                    f"{await runs.added_lag() * 1e3:.1f} ms",
                    f"{await runs.command_seconds() * rate:.1f} frames",
                    f"{await runs.poll_bytes()} bytes",
                )
    print(f"\nEmpty frames take {await fades.bare_load() * 100:.1f} % of a core")


async def idle():
    print(
        f"\nIdle for 30 s, polling every 5 s: {await fades.idle_wakeups(30)} wake-ups"
    )


PARTS = {part.__name__: part for part in (wire, scene, memory, fade, idle)}

if unknown := set(sys.argv[1:]) - PARTS.keys():
    sys.exit(f"No part is named {', '.join(unknown)}. There are: {', '.join(PARTS)}.")
logging.basicConfig(level=logging.ERROR)
print(f"Home Assistant {__version__}, Python {platform.python_version()}")
for name in sys.argv[1:] or PARTS:
    asyncio.run(PARTS[name]())
