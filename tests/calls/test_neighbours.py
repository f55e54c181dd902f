"""Living beside other integrations, and beside a Home Assistant that changes."""

import asyncio
from unittest.mock import patch

from homeassistant.const import EVENT_CALL_SERVICE
from homeassistant.core import ServiceRegistry
from homeassistant.helpers import entity_registry as er

from ..common import chip, group, out, wires


async def test_an_interceptor_that_raises_fails_nobody(rig, caplog):
    await rig.start(chip(), group("Row", wires(0, 1)))
    call = ServiceRegistry.async_call

    async def intercept(registry, domain, service, data, *args, **kwargs):
        if data["entity_id"] == [out(0), out(1)]:
            raise KeyError("a bug elsewhere")
        return await call(registry, domain, service, data, *args, **kwargs)

    with patch.object(ServiceRegistry, "async_call", intercept):
        await asyncio.gather(rig.on("light.row"), rig.on(out(5)))
    assert rig.outputs[:6] == [1, 1, 0, 0, 0, 1]
    assert "a bug elsewhere" in caplog.text


async def test_with_no_bus_left_we_hear_no_calls(rig):
    def listeners():
        return rig.hass.bus.async_listeners().get(EVENT_CALL_SERVICE, 0)

    before = listeners()
    for _ in range(2):
        await rig.start()
        assert listeners() == before + 1
        await rig.hass.config_entries.async_remove(rig.entry.entry_id)
        assert listeners() == before


async def test_set_up_does_without_the_deleted_entities(rig):
    await rig.start(chip(), group("Row", wires(0, 1)))
    await rig.unload()
    registry = er.async_get(rig.hass)
    hidden = registry.__dict__.pop("deleted_entities")
    try:
        await rig.load()
        await rig.on("light.row")
    finally:
        registry.deleted_entities = hidden
    assert rig.outputs[:2] == [1, 1]
