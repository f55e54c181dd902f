"""The coordinator's methods that are offered to other code."""

import asyncio

from ..common import out


async def test_other_code_can_follow_the_frames(rig):
    await rig.start()
    coordinator = rig.entry.runtime_data
    dark = coordinator.frames
    waiting = asyncio.ensure_future(coordinator.async_wait_for_frames(dark))
    await rig.clock.advance(10)
    assert not waiting.done()

    await rig.on(out(3))
    await rig.clock.settle()
    assert waiting.done()
    assert (dark["chip60"].level(3), coordinator.frames["chip60"].level(3)) == (0, 1)
