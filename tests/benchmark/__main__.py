"""Print the tables. Arguments name the parts to run; without any, all run."""

import asyncio
import logging
import platform
import sys

from homeassistant.const import __version__

from . import fades, scenes, traffic
from .house import LIGHTS
from .wire import BITS_PER_BYTE

FRAME_BYTES = 14 * 18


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


async def scale():
    table(
        "Lights",
        "Scene",
        "On idle lights",
        "Ratio",
        "Per light",
        "Memory per light",
        "Of that ours",
    )
    for buses, rounds in ((1, 100), (10, 15)):
        ours, idle = await scenes.scene_seconds(buses, rounds)
        total, own = await scenes.bytes_per_light(buses)
        lights = buses * LIGHTS
        times = (f"{ours * 1e3:.1f} ms", f"{idle * 1e3:.1f} ms", f"{ours / idle:.2f}")
        memory = (f"{total / 1e3:.1f} kB", f"{own / 1e3:.1f} kB")
        row(str(lights), *times, f"{ours / lights * 1e6:.0f} µs", *memory)


async def fade():
    table(
        "Fade",
        "Frames a second",
        "Limit",
        "Bytes a frame",
        "Of a core",
        "Added lag",
        "Command",
        "Poll",
    )
    for hertz in (100_000, 400_000):
        for alike in (True, False):
            async with fades.fading(hertz, alike=alike) as runs:
                rate, size, load = await runs.rate_and_load()
                row(
                    f"{hertz // 1000} kHz, {'alike' if alike else 'all different'}",
                    f"{rate:.1f}",
                    f"{min(60, hertz / BITS_PER_BYTE / FRAME_BYTES):.1f}",
                    f"{size:.0f}",
                    f"{load * 100:.1f} %",
                    f"{await runs.added_lag() * 1e3:.1f} ms",
                    f"{await runs.command_seconds() * rate:.1f} frames",
                    f"{await runs.poll_bytes()} bytes",
                )


async def idle():
    print(
        f"\nIdle for 30 s, polling every 5 s: {await fades.idle_wakeups(30)} wake-ups"
    )


PARTS = {part.__name__: part for part in (wire, scale, fade, idle)}

if unknown := set(sys.argv[1:]) - PARTS.keys():
    sys.exit(f"No part is named {', '.join(unknown)}. There are: {', '.join(PARTS)}.")
logging.basicConfig(level=logging.ERROR)
print(f"Home Assistant {__version__}, Python {platform.python_version()}")
for name in sys.argv[1:] or PARTS:
    asyncio.run(PARTS[name]())
