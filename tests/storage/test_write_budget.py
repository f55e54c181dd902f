"""How often the state file is written."""

import pytest

from homeassistant.const import EVENT_HOMEASSISTANT_FINAL_WRITE
from homeassistant.helpers.storage import Store

from ..common import chip, out, subentry

FILE = "tlc59xxx.bus"
PCA = chip(0x40, "pca9685", led_current=20)
LAMPS = [out(number, 0x40, "pca9685") for number in range(6)]
SUPPLY = subentry("supply", "psu", "PSU", {"voltage": 5})
FEW_POLLS = {"scan_interval": 60}


@pytest.fixture
def writes(hass_storage):
    """Return a function that counts the writes since it was last called."""
    disk = Store._async_write_data  # noqa: SLF001 - the mock behind hass_storage

    def count():
        keys = [call.args[0].key for call in disk.call_args_list]
        disk.reset_mock()
        return keys.count(FILE)

    return count


def saved_brightness(storage):
    return storage[FILE]["data"]["lights"]["chip40_out0"]["brightness"]


async def spend_the_budget(rig):
    for brightness in range(1, 21):
        await rig.on(LAMPS[0], brightness=brightness)
        await rig.clock.advance(0.5)


async def test_a_change_every_six_seconds_keeps_to_the_budget(rig, writes):
    await rig.start(PCA, SUPPLY, options=FEW_POLLS)
    for step in range(600):
        await rig.on(LAMPS[0], brightness=step % 2 + 1, transition=1)
        await rig.clock.advance(6)
    assert 120 <= writes() <= 131


async def test_reloads_keep_to_the_budget(rig, writes):
    await rig.start(chip(0x40, "pca9685", connected_outputs=[0]))
    for step in range(30):
        await rig.on(LAMPS[0], brightness=step + 1)
        await rig.reload()
        await rig.clock.advance(2)
    assert writes() <= 13
    assert rig.attribute(LAMPS[0], "brightness") == 30


async def test_a_change_waits_for_the_next_write_allowed(rig, hass_storage):
    await rig.start(PCA)
    await spend_the_budget(rig)
    await rig.reload()
    assert saved_brightness(hass_storage) < 20
    await rig.clock.advance(21)
    assert saved_brightness(hass_storage) == 20


@pytest.mark.parametrize("how", ["unload", "stop", "failed reload"])
async def test_a_stop_is_saved_whatever_the_budget(rig, hass_storage, how):
    await rig.start(PCA)
    await spend_the_budget(rig)
    if how == "unload":
        await rig.unload()
    elif how == "stop":
        await rig.entry.runtime_data.async_shutdown()
        rig.hass.bus.async_fire(EVENT_HOMEASSISTANT_FINAL_WRITE)
        await rig.clock.settle()
    else:
        rig.host.unplug_i2c(1)
        await rig.reload()
    assert saved_brightness(hass_storage) == 20


async def test_unchanged_content_is_not_written(rig, writes):
    await rig.start(PCA)
    await rig.on(LAMPS[0], brightness=50)
    await rig.clock.advance(1)
    assert writes() == 1
    await rig.on(LAMPS[0], brightness=50)
    await rig.clock.advance(1)
    await rig.off(LAMPS[0])
    await rig.on(LAMPS[0])
    await rig.clock.advance(1)
    await rig.reload()
    await rig.clock.advance(1000)
    assert writes() == 0


@pytest.mark.parametrize(("transition", "expected"), [(2, 1), (60, 1), (120, 2)])
async def test_only_a_long_fade_is_saved_at_its_end(rig, writes, transition, expected):
    await rig.start(PCA)
    await rig.on(LAMPS[0], brightness=5, transition=transition)
    await rig.clock.advance(1000)
    assert writes() == expected


@pytest.mark.parametrize("supplies", [(), (SUPPLY,)], ids=["plain", "metered"])
async def test_hours_of_fades_stay_within_300_writes_a_day(rig, writes, supplies):
    await rig.start(PCA, *supplies, options=FEW_POLLS)
    for brightness in (3, 1):
        await rig.on(LAMPS, brightness=brightness, transition=3600)
        await rig.clock.advance(3600)
    assert writes() <= 300 / 12
