"""Entities, devices and diagnostics, as they were released."""

from pytest_homeassistant_custom_component.components.diagnostics import (
    get_diagnostics_for_config_entry,
    get_diagnostics_for_device,
)

from homeassistant.helpers import device_registry as dr, entity_registry as er

from .common import chip, group, out, rgb, wires

LAYOUT = (
    chip(connected_outputs=[0, 1, 2, 3], r_ext=720),
    chip(0x40, "tlc59108f", connected_outputs=[0]),
    rgb(),
    group("Row", ["lamp", *wires(3)]),
)


async def test_entities_and_devices(rig, snapshot):
    await rig.start(*LAYOUT)
    await rig.on("light.row", rgb_color=(255, 100, 0))
    await rig.poll()
    for entity in er.async_entries_for_config_entry(er.async_get(rig.hass), "bus"):
        assert entity == snapshot(name=f"{entity.entity_id}-entry")
        assert rig.hass.states.get(entity.entity_id) == snapshot(
            name=f"{entity.entity_id}-state"
        )
    devices = dr.async_entries_for_config_entry(dr.async_get(rig.hass), "bus")
    assert sorted(devices, key=lambda device: device.name) == snapshot(name="devices")


async def test_diagnostics(rig, hass_client, snapshot):
    await rig.start(*LAYOUT)
    rig.adapter.losses = [0]
    await rig.on(out(3), brightness=128)
    rig.bus.chips[0x60].power_cycle()
    rig.bus.chips[0x40].plugged = False
    await rig.clock.advance(12)
    whole = await get_diagnostics_for_config_entry(rig.hass, hass_client, rig.entry)
    assert whole == snapshot

    part = await get_diagnostics_for_device(
        rig.hass, hass_client, rig.entry, rig.device("lamp")
    )
    assert part == whole | {"chips": {"chip60": whole["chips"]["chip60"]}}

    await rig.unload()
    part = await get_diagnostics_for_device(
        rig.hass, hass_client, rig.entry, rig.device("lamp")
    )
    assert part == {"settings": whole["settings"]}
