"""Which bus the action `reset_bus` takes, and which its form offers."""

from homeassistant.helpers.service import async_get_cached_service_description

from .common import out
from .supply.bench import start_chain


def offered(rig):
    action = async_get_cached_service_description(rig.hass, "tlc59xxx", "reset_bus")
    return action["fields"]["config_entry_id"]["selector"]["select"]["options"]


async def test_a_chain_is_neither_offered_nor_in_the_way(rig):
    await start_chain(rig, dims=False)
    assert offered(rig) == []
    await rig.start()
    assert offered(rig) == [{"value": "bus", "label": "I²C bus 1"}]

    await rig.on(out(0))
    seen = rig.record(0)
    await rig.call("tlc59xxx.reset_bus")
    assert seen == [1, 0, 1]

    rig.hass.config_entries.async_update_entry(rig.entry, title="Stairs")
    await rig.clock.settle()
    assert offered(rig) == [{"value": "bus", "label": "Stairs"}]
