"""74 colour lamps that show a DDP stream, which another process sends."""

import asyncio
from bisect import bisect_left
from contextlib import asynccontextmanager
from itertools import pairwise
import json
from random import Random
import socket
from statistics import mean, quantiles
import sys
import time

from homeassistant.config_entries import ConfigSubentry

from ..common import group, lamp
from . import ddp_sender
from .fades import WINDOW, Fades, sample
from .house import open_house
from custom_components.tlc59xxx.realtime.decoder import SOURCE_LOST

LAMPS = 74
HERTZ = 400_000
ROUNDS = 6
GROUP = "light.show"


@asynccontextmanager
async def streaming():
    async with open_house() as house:
        yield await Streams.on_new_bus(house)


class Streams:
    """A bus whose group runs the effect, and a lamp on it that is no member."""

    def __init__(self, house, adapter, port):
        self._house, self._adapter, self._port = house, adapter, port
        self._other_lamp = house.lights[-1]

    @classmethod
    async def on_new_bus(cls, house):
        adapter = await house.add_bus()
        entry = house.hass.config_entries.async_entries("tlc59xxx")[-1]
        outputs = ([f"{chip}_out{n}"] for chip in entry.subentries for n in range(16))
        lamps = [
            lamp(
                f"L{n}",
                "rgb",
                **{led: next(outputs) for led in ("red", "green", "blue")},
            )
            for n in range(LAMPS)
        ]
        with socket.socket(type=socket.SOCK_DGRAM) as probe:
            probe.bind(("127.0.0.1", 0))
            port = probe.getsockname()[1]
        members = [data["subentry_id"] for data in lamps]
        show = group("Show", members, realtime="ddp", realtime_port=port)
        for data in lamps:
            house.hass.config_entries.async_add_subentry(entry, ConfigSubentry(**data))
        await house.hass.async_block_till_done()
        await house.add_subentry(entry, show)
        await house.call(
            "light.turn_on", entity_id=GROUP, brightness=255, effect="realtime"
        )
        adapter.hertz = HERTZ
        return cls(house, adapter, port)

    async def latency(self):
        """Return the time from a packet to the next transfer: 99th percentile."""
        async with self._sending(60) as sent:
            await asyncio.sleep(ROUNDS * 3)
        frames = self._frames()
        waits = [
            frames[bisect_left(frames, went)] - went
            for went in sent
            if frames[0] < went < frames[-1]
        ]
        return quantiles(waits, n=100)[-1]

    async def while_blocked(self, block):
        """Return the frames a second and the longest pause, while `block` runs."""
        rates, pauses = [], []
        async with self._sending(60):
            for _ in range(ROUNDS):
                self._adapter.timed.clear()
                await asyncio.sleep(0.1)
                begins = time.perf_counter()
                block(0.3)
                ends = time.perf_counter()
                await asyncio.sleep(0.1)
                frames = self._frames()
                rates.append(sum(begins <= t < ends for t in frames) / (ends - begins))
                pauses += [b - a for a, b in pairwise(frames)]
        return mean(rates), max(pauses)

    async def loads(self):
        """Return the shares of a core for the stream, and for fades on another bus."""
        fades = await Fades.on_new_bus(self._house)
        fades.adapter.hertz = HERTZ
        streamed, faded = [], []
        for _ in range(ROUNDS):
            async with self._sending(60):
                streamed += [await sample(self._house, self._adapter) for _ in range(2)]
            faded += await fades.samples(rounds=1)
        return [mean(each.load for each in samples) for samples in (streamed, faded)]

    async def command_seconds(self):
        """Return the longest time from a call to its return, under a flood."""
        random, times = Random(0), []
        async with self._sending(10_000):
            for number in range(ROUNDS * 16):
                await asyncio.sleep(random.uniform(0, WINDOW / 16))
                begins = time.perf_counter()
                await self._house.call(
                    "light.turn_on", entity_id=self._other_lamp, brightness=99 + number
                )
                times.append(time.perf_counter() - begins)
        return max(times)

    def _frames(self):
        return [t.begins for t in list(self._adapter.timed) if t.is_frame]

    @asynccontextmanager
    async def _sending(self, rate):
        """Yield a list, which in the end holds the time of each packet."""
        await asyncio.sleep(SOURCE_LOST)  # until then, the last sender holds the lamps
        pipe, sent = asyncio.subprocess.PIPE, []
        arguments = "-m", ddp_sender.__name__, *map(str, (self._port, LAMPS, rate))
        process = await asyncio.create_subprocess_exec(
            sys.executable, *arguments, stdin=pipe, stdout=pipe
        )
        try:
            await process.stdout.readline()
            await asyncio.sleep(0.2)
            assert self._house.hass.states.is_state(
                "binary_sensor.show_receiving", "on"
            )
            self._adapter.timed.clear()
            yield sent
        finally:
            output, _ = await process.communicate(b"stop")
        sent += json.loads(output)
