"""The processor time of 224 fades: alone, under a limit, and with cards watching."""

import asyncio
from collections import defaultdict
from statistics import mean
import time

from smbus2 import SMBus, i2c_msg

from ..common import ADDRESSES, group, subentry
from .fades import WINDOW, Fades, Sample, sample
from .house import open_house
from .viewers import serving, watching
from .wire import TimedAdapter
from custom_components.tlc59xxx.const import DEFAULT_SCAN_INTERVAL

ROUNDS = 12
HERTZ = 400_000
MILLIAMPS = 10
BARE_BUS = 9
# The two buses together are then polled as often as one is by default.
SCAN_INTERVAL = 2 * DEFAULT_SCAN_INTERVAL


async def measure():
    """Return the mean sample of each kind of work. The kinds take turns.

    A median would count either every poll or none.
    """
    samples = defaultdict(list)
    async with open_house() as house, serving(house.hass) as server:
        plain, limited = await Fades.on_new_bus(house), await Fades.on_new_bus(house)
        for entry in (plain.entry, limited.entry):
            options = {**entry.options, "scan_interval": SCAN_INTERVAL}
            house.hass.config_entries.async_update_entry(entry, options=options)
            await house.hass.async_block_till_done()
        await _add_group(house, plain)
        await _add_limit(house, limited)
        bare = house.host.plug_i2c(BARE_BUS, TimedAdapter(), parent=None)
        bare.hertz = plain.adapter.hertz = limited.adapter.hertz = HERTZ

        for _ in range(ROUNDS):
            samples["A bare thread"] += [await _bare(house, bare) for _ in range(2)]
            samples["Fades"] += await plain.samples(rounds=1)
            samples["Under a limit"] += await limited.samples(rounds=1)
            assert house.hass.states.is_state("binary_sensor.supply_limiting", "on")
            for name, viewers in (("One card", 1), ("Ten cards", 10)):
                async with watching(server, "light.all", viewers):
                    samples[name] += await plain.samples(rounds=1)
    return {
        name: Sample(*map(mean, zip(*values, strict=True)))
        for name, values in samples.items()
    }


async def _bare(house, adapter):
    """Sample a thread that sends the same bytes through smbus2, and no more."""
    data = bytes([0x82, *range(100, 116)])

    def send():
        with SMBus(BARE_BUS) as bus:
            begins = time.monotonic()
            for frame in range(round((WINDOW + 0.2) * 60)):
                time.sleep(max(0, begins + frame / 60 - time.monotonic()))
                bus.i2c_rdwr(*[i2c_msg.write(address, data) for address in ADDRESSES])

    job = house.hass.async_add_executor_job(send)
    await asyncio.sleep(0.1)
    result = await sample(house, adapter)
    await job
    return result


async def _add_group(house, fades):
    chips = fades.entry.subentries
    members = [f"{chip}_out{number}" for chip in chips for number in range(16)]
    await house.add_subentry(fades.entry, group("All", members))


async def _add_limit(house, fades):
    """Feed the bus from a supply that the fades overload at every moment."""
    entry, entries = fades.entry, house.hass.config_entries
    for chip in list(entry.subentries.values()):
        data = {**chip.data, "led_current": MILLIAMPS}
        entries.async_update_subentry(entry, chip, data=data)
        await house.hass.async_block_till_done()
    data = {"voltage": 12, "max_current": 224 * MILLIAMPS / 2}
    await house.add_subentry(entry, subentry("supply", "supply", "Supply", data))
