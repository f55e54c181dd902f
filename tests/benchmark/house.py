"""A Home Assistant on the real clock, with buses of 224 lights each."""

import asyncio
from contextlib import asynccontextmanager
from pathlib import Path
from tempfile import TemporaryDirectory

from homeassistant import bootstrap, config_entries, loader
from homeassistant.components.light import DATA_COMPONENT, ColorMode, LightEntity
from homeassistant.core import HomeAssistant
from homeassistant.setup import async_setup_component

from ..common import ADDRESSES, out
from ..host.linux import Host
from .wire import TimedAdapter

LIGHTS = 16 * len(ADDRESSES)


class WaitingLight(LightEntity):
    """The least that a light with hardware can do: wait one turn of the event loop."""

    _attr_color_mode = ColorMode.BRIGHTNESS
    _attr_should_poll = False

    def __init__(self, number):
        self._attr_name = self._attr_unique_id = f"Waiting {number}"
        self._attr_supported_color_modes = {ColorMode.BRIGHTNESS}

    async def async_turn_on(self, **kwargs):
        await asyncio.sleep(0)
        self._attr_is_on, self._attr_brightness = True, kwargs["brightness"]
        self.async_write_ha_state()


@asynccontextmanager
async def open_house():
    with TemporaryDirectory() as folder, Host(Path(folder, "host")).installed() as host:
        hass = HomeAssistant(folder)
        hass.config.skip_pip = True
        loader.async_setup(hass)
        hass.config_entries = config_entries.ConfigEntries(hass, {})
        await bootstrap.async_load_base_functionality(hass)
        for domain in ("homeassistant", "scene", "light"):
            assert await async_setup_component(hass, domain, {})
        await hass.async_start()
        try:
            yield House(hass, host)
        finally:
            await hass.async_stop()


class House:
    def __init__(self, hass, host):
        self.hass, self.host = hass, host
        self.adapters = []
        self.lights = []

    @property
    def simulator_cpu(self):
        return sum(device.simulator_cpu for device in self.host.devices.values())

    async def add_bus(self):
        """Set up a bus in the config flow, with its lights on and dimmed."""
        number = len(self.adapters)
        adapter = self.host.plug_i2c(number, TimedAdapter(), f"platform/{number}.i2c")
        self.adapters.append(adapter)
        flows = self.hass.config_entries.flow
        flow = await flows.async_init("tlc59xxx", context={"source": "user"})
        for answer in (
            {"next_step_id": "i2c"},
            {"bus": str(number)},
            {"model": "tlc59116", "addresses": [*map(hex, ADDRESSES)]},
        ):
            flow = await flows.async_configure(flow["flow_id"], answer)
        await self.hass.async_block_till_done()

        suffix = f"_{number + 1}" if number else ""
        lights = [out(n, a) + suffix for a in ADDRESSES for n in range(16)]
        self.lights += lights
        await self.call("light.turn_on", entity_id=lights, brightness=100)
        assert all(all(chip.outputs) for chip in adapter.bus.chips.values())
        return adapter

    async def add_subentry(self, entry, data):
        subentry = config_entries.ConfigSubentry(**data)
        self.hass.config_entries.async_add_subentry(entry, subentry)
        await self.hass.async_block_till_done()

    async def add_waiting_lights(self):
        lights = [WaitingLight(number) for number in range(len(self.lights))]
        await self.hass.data[DATA_COMPONENT].async_add_entities(lights)
        return [light.entity_id for light in lights]

    async def create_scene(self, name, brightnesses):
        entities = {
            e: {"state": "on", "brightness": b} for e, b in brightnesses.items()
        }
        await self.call("scene.create", scene_id=name, entities=entities)
        return f"scene.{name}"

    async def call(self, action, **data):
        await self.hass.services.async_call(*action.split("."), data, blocking=True)
