"""The processor time of effects on a whole bus, beside that of 224 fades."""

import asyncio
from collections import defaultdict
from statistics import mean

from ..common import group, subentry
from .fades import MARGIN, Fades, Sample, sample
from .house import LIGHTS, open_house

ROUNDS = 8
HERTZ = 400_000
COLOR_LAMPS = LIGHTS // 3
FADES = f"{LIGHTS} fades"


async def measure(rounds=ROUNDS):
    """Return the mean sample of the fades and of each effect. They take turns."""
    samples = defaultdict(list)
    async with open_house() as house:
        fades = await Fades.on_new_bus(house)
        plain, colored = await _add_outputs(house), await _add_color_lamps(house)
        fades.adapter.hertz = plain.hertz = colored.hertz = HERTZ
        work = (
            (plain, "light.outputs", LIGHTS, "twinkle"),
            (plain, "light.outputs", LIGHTS, "fire"),
            (colored, "light.lamps", COLOR_LAMPS, "colorloop"),
            (colored, "light.lamps", COLOR_LAMPS, "rainbow"),
        )
        for _ in range(rounds):
            samples[FADES] += await fades.samples(rounds=1)
            for adapter, light, count, effect in work:
                await house.call("light.turn_on", entity_id=light, effect=effect)
                await asyncio.sleep(MARGIN)
                for _ in range(2):
                    samples[f"{count} `{effect}`"].append(await sample(house, adapter))
                await house.call("light.turn_on", entity_id=light, effect="off")
    return {
        name: Sample(*map(mean, zip(*values, strict=True)))
        for name, values in samples.items()
    }


async def _add_bus(house):
    """Return a new bus's adapter, its entry, and references to its outputs."""
    adapter = await house.add_bus()
    entry = house.hass.config_entries.async_entries("tlc59xxx")[-1]
    outputs = [f"{chip}_out{n}" for chip in entry.subentries for n in range(16)]
    return adapter, entry, outputs


async def _add_outputs(house):
    """Add a bus whose outputs are one group."""
    adapter, entry, outputs = await _add_bus(house)
    await house.add_subentry(entry, group("Outputs", outputs))
    await house.call("light.turn_on", entity_id="light.outputs", brightness=255)
    return adapter


async def _add_color_lamps(house):
    """Add a bus with a group of colour lamps, each in its own colour and brightness."""
    adapter, entry, outputs = await _add_bus(house)
    keys = [f"lamp_{n}" for n in range(COLOR_LAMPS)]
    wires = iter(outputs)
    lamps = [
        subentry(
            "light",
            key,
            key,
            {"type": "rgb"} | {led: [next(wires)] for led in ("red", "green", "blue")},
        )
        for key in keys
    ]
    await house.hass.config_entries.async_unload(entry.entry_id)
    for data in (*lamps, group("Lamps", keys)):
        await house.add_subentry(entry, data)
    await house.hass.config_entries.async_setup(entry.entry_id)
    await house.hass.async_block_till_done()
    for n, key in enumerate(keys):
        await house.call(
            "light.turn_on",
            entity_id=f"light.{key}",
            hs_color=(n * 360 / COLOR_LAMPS, 100 - n % 20),
            brightness=255 - n,
        )
    return adapter
