"""The meters in Home Assistant's Energy dashboard."""

from pytest_homeassistant_custom_component.components.recorder.common import (
    async_wait_recording_done,
    do_adhoc_statistics,
)

from homeassistant.components.energy import async_get_manager, validate
from homeassistant.setup import async_setup_component
from homeassistant.util import dt as dt_util

from ..common import i2c_entry
from ..host.i2c import Adapter
from .bench import ENERGY, POWER, supply, two_chips


async def test_the_dashboard_accepts_the_sensors(
    recorder_mock, hass, enable_custom_integrations, host
):
    bus = host.plug_i2c(1, Adapter()).bus
    for address in (0x60, 0x61):
        bus.add_chip("tlc59116", address)
    entry = i2c_entry(*two_chips(), supply())
    entry.add_to_hass(hass)
    assert await hass.config_entries.async_setup(entry.entry_id)
    assert await async_setup_component(hass, "energy", {})
    await async_wait_recording_done(hass)
    now = dt_util.utcnow()
    do_adhoc_statistics(
        hass, start=now.replace(minute=now.minute // 5 * 5, second=0, microsecond=0)
    )
    await async_wait_recording_done(hass)

    manager = await async_get_manager(hass)
    devices = [
        {"stat_consumption": ENERGY, "stat_rate": POWER},
        {"stat_consumption": POWER},
    ]
    await manager.async_update({"device_consumption": devices})
    right, wrong = (await validate.async_validate(hass)).as_dict()["device_consumption"]
    assert right == []
    assert wrong
    await hass.config_entries.async_unload(entry.entry_id)
