"""A crash under an active limit, before the last change was saved."""

import pytest

from ..common import chip, out
from .bench import LIMITING, supply


@pytest.mark.parametrize(
    "change", [[135, 255, 255, 255], [135, 200, 200, 200], [255, 255, 255, 1]]
)
async def test_the_outputs_stay_as_they_are(rig, hass_storage, change):
    await rig.start(chip(led_current=20), supply(max_current=30))
    await rig.on(out(0))
    await rig.clock.advance(60)
    await rig.scene({out(number): level for number, level in enumerate(change)})
    lit = rig.duties
    await rig.crash(hass_storage)
    await rig.load()
    assert rig.duties == pytest.approx(lit, abs=1)
    assert [rig.state(out(number)) for number in range(5)] == ["on"] * 4 + ["off"]
    assert rig.state(LIMITING) == "on"
