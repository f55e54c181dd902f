"""The dashboard resource that loads the cards while Home Assistant starts."""

import pytest

from homeassistant.components.lovelace.const import LOVELACE_DATA
from homeassistant.setup import async_setup_component

from ..common import i2c_entry, out
from custom_components.tlc59xxx.card.files import RESOURCE_URL

OTHER = "/local/other-card.js"


def urls(rig):
    return [
        item["url"] for item in rig.hass.data[LOVELACE_DATA].resources.async_items()
    ]


@pytest.mark.parametrize(
    "stored", [[], [RESOURCE_URL], ["data:text/javascript,/*tlc59xxx*/outdated()"]]
)
async def test_one_resource_lasts_until_the_last_bus_is_deleted(
    rig, hass_storage, stored
):
    items = [{"id": url, "type": "module", "url": url} for url in (OTHER, *stored)]
    hass_storage["lovelace_resources"] = {"version": 1, "data": {"items": items}}
    assert await async_setup_component(rig.hass, "lovelace", {})
    await rig.start()
    await rig.reload()
    second = i2c_entry(entry_id="second")
    second.add_to_hass(rig.hass)
    assert urls(rig) == [OTHER, RESOURCE_URL]

    await rig.hass.config_entries.async_remove(rig.entry.entry_id)
    assert urls(rig) == [OTHER, RESOURCE_URL]
    await rig.hass.config_entries.async_remove(second.entry_id)
    assert urls(rig) == [OTHER]


async def test_resources_in_yaml_are_left_alone(rig):
    config = {"resource_mode": "yaml", "resources": [{"type": "module", "url": OTHER}]}
    assert await async_setup_component(rig.hass, "lovelace", {"lovelace": config})
    await rig.start()
    assert rig.state(out(0)) == "off"
    await rig.hass.config_entries.async_remove(rig.entry.entry_id)
    assert urls(rig) == [OTHER]
