"""Floods and reloads leave nothing behind."""

import asyncio
import gc
import os
import threading
import tracemalloc

import pytest

from homeassistant.helpers.storage import Store

from ..common import chip, cie, group, out, wires
from custom_components.tlc59xxx.coordinator import Tlc59xxxCoordinator


def own_memory():
    gc.collect()
    ours = tracemalloc.Filter(True, "*/custom_components/tlc59xxx/*")
    return sum(
        trace.size for trace in tracemalloc.take_snapshot().filter_traces([ours]).traces
    )


@pytest.mark.slow
async def test_a_thousand_commands_a_second_for_a_minute(rig, caplog):
    await rig.start()
    rig.hass.loop.set_debug(False)
    caplog.set_level("WARNING")
    memory, sent = [], 0
    tracemalloc.start()
    try:
        for _ in range(6):
            for _ in range(500):
                calls = [
                    rig.on(out(n % 16), brightness=n % 251 + 1, transition=n % 3)
                    for n in range(sent, sent + 20)
                ]
                sent += 20
                await asyncio.gather(*calls)
                await rig.clock.advance(0.02)
            rig.adapter.transfers.clear()
            Store._async_write_data.reset_mock()  # noqa: SLF001 - it keeps every save
            memory.append(own_memory())
    finally:
        tracemalloc.stop()
    assert max(memory) - memory[0] < 30_000

    await rig.clock.advance(3)
    for n in range(sent - 16, sent):
        assert rig.outputs[n % 16] == max(round(cie(n % 251 + 1) * 256), 1) / 256


@pytest.mark.slow
async def test_a_hundred_reloads(rig):
    def held():
        gc.collect()
        return (
            sum(thread.name == "tlc59xxx" for thread in threading.enumerate()),
            len(os.listdir("/proc/self/fd")),
            len(rig.entry.update_listeners),
            rig.hass.bus.async_listeners(),
            sum(
                isinstance(thing, Tlc59xxxCoordinator) and thing.hass is rig.hass
                for thing in gc.get_objects()
            ),
        )

    await rig.start(chip(connected_outputs=[0, 1]), group("Row", wires(0, 1)))
    await rig.on("light.row", effect="blink_slow")
    await rig.reload()
    await rig.clock.advance(200)
    before = held()
    for _ in range(100):
        await rig.reload()
    await rig.clock.advance(200)
    assert held() == before
