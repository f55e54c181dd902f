"""Print the tables. Arguments name the parts to run; without any, all run."""

import asyncio
import gc
import logging
import platform
from statistics import median
import sys
import time

from homeassistant.const import __version__

from . import effects, fades, load, pca9685, scenes, streams, traffic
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
    table("Scene", "Ours", "Per light", "Waiting lights", "Ratio")
    per_light = []
    for buses, blocks in ((1, 30), (10, 12)):
        lights = buses * LIGHTS
        names = (f"{lights} lights", "without garbage collection")
        results = await scenes.scene_seconds(buses, blocks)
        per_light.append([times["ours"] / lights for times in results])
        for name, times in zip(names, results, strict=True):
            ours, waiting = times["ours"], times["waiting"]
            row(
                name,
                f"{ours * 1e3:.1f} ms",
                f"{ours / lights * 1e6:.0f} µs",
                f"{waiting * 1e3:.1f} ms",
                f"{ours / waiting:.2f}",
            )
    ratios = [many / few for few, many in zip(*per_light, strict=True)]
    print(
        "\nPer light, ten buses against one: {:.2f}, or {:.2f} without".format(*ratios)
    )


async def memory():
    table("Memory per light", "In all", "The integration's own")
    for buses in (1, 10):
        sizes = await scenes.bytes_per_light(buses)
        row(f"{buses * LIGHTS} lights", *(f"{size / 1e3:.1f} kB" for size in sizes))


async def fade():
    table("Fade", "Frames a second", "Limit", "Added lag", "Command", "Poll")
    for hertz in (100_000, 400_000):
        async with fades.fading(hertz) as runs:
            rate = await runs.rate()
            row(
                f"{hertz // 1000} kHz",
                f"{rate:.1f}",
                f"{min(60, hertz / FRAME_BITS):.1f}",
                f"{await runs.added_lag() * 1e3:.1f} ms",
                f"{await runs.command_seconds() * rate:.1f} frames",
                f"{await runs.poll_bytes()} bytes",
            )


async def pca():
    table("PCA9685: transfers / bytes", "Adafruit's library", "This integration")
    async for cells in pca9685.traffic():
        row(*cells)
    table("PCA9685: all outputs fade", "Frames a second", "Limit", "Share")
    for chips, name in ((1, "One chip"), (4, "Four chips")):
        for hertz in (100_000, 400_000):
            rate, limit = await pca9685.frame_rate(chips, hertz)
            cells = f"{rate:.1f}", f"{limit:.1f}", f"{rate / limit * 100:.0f} %"
            row(f"{name} at {hertz // 1000} kHz", *cells)


async def pause():
    table("For 300 ms, the event loop", "Longest pause", "Median of the fades")
    async with fades.fading(400_000) as runs:
        for name, block in (("sleeps", time.sleep), ("computes", fades.compute)):
            pauses = await runs.pauses(block)
            row(name, *(f"{pick(pauses) * 1e3:.0f} ms" for pick in (max, median)))


async def realtime():
    table("74 colour lamps by DDP", "Measured", "Limit")
    async with streams.streaming() as runs:
        row(
            "From a packet to its transfer",
            f"{await runs.latency() * 60:.2f} frames",
            "1",
        )
        for name, block in (("sleeps", time.sleep), ("computes", fades.compute)):
            rate, longest = await runs.while_blocked(block)
            row(
                f"While the event loop {name}",
                f"{rate:.1f} a second, at most {longest * 1e3:.0f} ms apart",
                "60",
            )
        seconds = await runs.command_seconds()
        row("A call under 10,000 packets a second", f"{seconds * 60:.2f} frames", "2")
        streamed, faded = await runs.loads()
        row(
            f"{streamed * 100:.1f} % of a core, against the fades",
            f"{streamed / faded:.2f}",
            "2",
        )


async def cpu():
    table("Work", "Frames a second", "Bytes", "Of a core", "Ratio", "The event loop")
    samples = await load.measure()
    for name, sample in samples.items():
        base = samples[
            "A bare thread" if name in ("A bare thread", "Fades") else "Fades"
        ]
        row(
            name,
            f"{sample.rate:.1f}",
            f"{sample.size:.0f}",
            f"{sample.load * 100:.1f} %",
            f"{sample.load / base.load:.2f}",
            f"{sample.loop_load * 100:.2f} %",
        )


async def effect():
    table("Effect", "Frames a second", "Bytes", "Of a core", "Ratio to the fades")
    samples = await effects.measure()
    for name, sample in samples.items():
        row(
            name,
            f"{sample.rate:.1f}",
            f"{sample.size:.0f}",
            f"{sample.load * 100:.1f} %",
            f"{sample.load / samples[effects.FADES].load:.2f}",
        )


async def idle():
    print(
        f"\nIdle for 30 s, polling every 5 s: {await fades.idle_wakeups(30)} wake-ups"
    )


PARTS = {
    part.__name__: part
    for part in (wire, scene, memory, fade, pca, pause, realtime, cpu, effect, idle)
}

if unknown := set(sys.argv[1:]) - PARTS.keys():
    sys.exit(f"No part is named {', '.join(unknown)}. There are: {', '.join(PARTS)}.")
logging.basicConfig(level=logging.ERROR)
print(f"Home Assistant {__version__}, Python {platform.python_version()}")
for name in sys.argv[1:] or PARTS:
    gc.collect()  # or a part would pay for the garbage of the one before
    asyncio.run(PARTS[name]())
