"""Plays pictures, and measures them. `pictures.py` starts it for each checkout.

It reads a request from each line of its input, and answers with a line. The checkout to
measure is first on Python's path, so this file uses only helpers that the release has.
"""

import asyncio
from itertools import count, cycle
import json
import logging
from random import Random
import socket
import sys
import threading
import time

from custom_components.tlc59xxx.lighting.color import LAMP_TYPES
from tests.benchmark.house import open_house
from tests.benchmark.wire import TimedAdapter
from tests.common import ADDRESSES, group, i2c_entry, lamp, subentry
from tests.realtime.packets import ddp

FADE_SECONDS = 1.5
SETTLING = 0.08
DIMMED = 200
LAMPS = {"white": "dimmer", "tunable": "color_temp", "RGB": "rgb", "RGBW": "rgbw"}
# The model, its addresses and options, and a bus clock that allows 60 frames a second.
CHIPS = {
    "TLC59116": ("tlc59116", ADDRESSES, {}, 400_000),
    "TLC59116, fine": ("tlc59116", ADDRESSES, {"fine_dimming": True}, 400_000),
    "PCA9685": ("pca9685", range(0x40, 0x4E), {}, 1_000_000),
}


class Stage:
    """A bus of 14 chips, full of one kind of lamp, in a plain group and in a mix."""

    def __init__(self, house, chips, lamps):
        self._house, self._chips, self._lamps = house, chips, lamps
        self._number = number = len(house.adapters)
        self._adapter = house.host.plug_i2c(
            number, TimedAdapter(), f"platform/{number}.i2c"
        )
        house.adapters.append(self._adapter)
        self._all, self._mix = f"light.all{number}", f"light.mix{number}"
        self._lights, self._masters = [], []
        with socket.socket(type=socket.SOCK_DGRAM) as probe:
            probe.bind(("127.0.0.1", 0))
            self._port = probe.getsockname()[1]

    async def set_up(self):
        model, addresses, options, _ = CHIPS[self._chips]
        hass, number, kind = self._house.hass, self._number, LAMPS[self._lamps]
        leds, parts, keys = LAMP_TYPES[kind].leds, [], []
        self._adapter.bus.chips = {}
        for address in addresses:
            self._adapter.bus.add_chip(model, address)
            name = f"chip{number}_{address}"
            data = {"model": model, "address": address, **options}
            parts.append(subentry("chip", name, name, data))
            self._masters.append(f"light.{name}_master")
            for first in range(0, 17 - len(leds), len(leds)):
                wiring = {led: [f"{name}_out{n}"] for n, led in enumerate(leds, first)}
                keys.append(f"lamp{number}_{len(keys)}")
                parts.append(lamp(keys[-1], kind, **wiring))
        self._lights = [f"light.{key}" for key in keys]
        entry = i2c_entry(
            *parts,
            group(f"All{number}", keys, realtime="ddp", realtime_port=self._port),
            group(f"Mix{number}", keys, keep_mix=True),
            options={"scan_interval": 300},
            bus=f"/dev/i2c-{number}",
            identity=None,
        )
        await hass.config_entries.async_add(entry)
        await hass.async_block_till_done()
        assert all(map(hass.states.get, (*self._lights, *self._masters, self._mix)))
        self._adapter.hertz = CHIPS[self._chips][-1]

    async def measure(self, motion, under, seconds):
        """Return the frames a second, and the share of a core that they take."""
        call = self._house.call
        await call("scene.apply", entities=self._scene(0, 0, under))
        sending = None
        if motion in ("fade", "colour fade"):
            scene = self._scene(1, motion == "colour fade", under)
            await call("scene.apply", entities=scene, transition=FADE_SECONDS)
        elif motion == "masters fade":
            fade = {"brightness": 100, "transition": FADE_SECONDS}
            await call("light.turn_on", entity_id=self._masters, **fade)
        else:
            await call("light.turn_on", entity_id=self._all, effect=motion)
            if motion == "realtime":
                sending = asyncio.create_task(self._send_pixels())
        await asyncio.sleep(SETTLING)

        self._adapter.timed.clear()
        begins, used = time.perf_counter(), self._processor_time()
        await asyncio.sleep(seconds)
        used, seconds = self._processor_time() - used, time.perf_counter() - begins
        frames = sum(transfer.is_frame for transfer in list(self._adapter.timed))

        if sending:
            sending.cancel()
        await call("light.turn_on", entity_id=self._all, effect="off")
        await call("scene.apply", entities=self._scene(0, 0, under))
        return frames / seconds, used / seconds

    def _scene(self, end, color_end, under):
        """Give each lamp its own brightness and colour. Half rise, and half fall."""
        scene = {}
        for n, light in enumerate(self._lights):
            brightness = (155 + n % 16, 254 - n // 16)[(n + end) % 2]
            scene[light] = {"state": "on", "brightness": brightness}
            if self._lamps == "tunable":
                scene[light]["color_temp_kelvin"] = 3000 + 10 * n + 2000 * color_end
            elif self._lamps != "white":
                scene[light]["hs_color"] = (5 * n + 90 * color_end) % 360, 90 - n % 20
        for n, master in enumerate(self._masters):
            brightness = DIMMED + n if under == "masters" else 255
            scene[master] = {"state": "on", "brightness": brightness}
        brightness = DIMMED if under == "mix" else 255
        return scene | {self._mix: {"state": "on", "brightness": brightness}}

    async def _send_pixels(self):
        random = Random(0)
        packets = [ddp(random.randbytes(3 * len(self._lights))) for _ in range(97)]
        with socket.socket(type=socket.SOCK_DGRAM) as sender:
            begins = time.perf_counter()
            for number, packet in zip(count(1), cycle(packets)):
                sender.sendto(packet, ("127.0.0.1", self._port))
                await asyncio.sleep(begins + number / 60 - time.perf_counter())

    def _processor_time(self):
        """Return that of the buses' and the ports' threads, less the simulator's."""
        clocks = [
            time.pthread_getcpuclockid(thread.ident)
            for thread in threading.enumerate()
            if thread.name.startswith("tlc59xxx")
        ]
        return sum(map(time.clock_gettime, clocks)) - self._house.simulator_cpu


async def play():
    stages = {}
    async with open_house() as house:
        while line := await house.hass.async_add_executor_job(sys.stdin.readline):
            chips, lamps, *request = json.loads(line)
            if (chips, lamps) not in stages:
                stages[chips, lamps] = Stage(house, chips, lamps)
                await stages[chips, lamps].set_up()
            print(json.dumps(await stages[chips, lamps].measure(*request)), flush=True)


if __name__ == "__main__":
    logging.basicConfig(level=logging.ERROR)
    asyncio.run(play())
