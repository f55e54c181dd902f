"""Builders for config entries, and a rig that drives one as a user would."""

from copy import deepcopy

from pytest_homeassistant_custom_component.common import MockConfigEntry

from homeassistant.config_entries import ConfigSubentry
from homeassistant.helpers import (
    device_registry as dr,
    entity_registry as er,
    issue_registry as ir,
)

from .host.i2c import Adapter
from custom_components.tlc59xxx import const
from custom_components.tlc59xxx.lighting.color import LAMP_TYPES
from custom_components.tlc59xxx.storage.write_timing import RELOAD_DATA

DOMAIN = "tlc59xxx"
IDENTITY = "/sys/devices/platform/soc/fe804000.i2c#0"
MASTER = "light.tlc59116_0x60_master"
MASTER_LEVEL = "number.tlc59116_0x60_master_level"
ADDRESSES = [a for a in range(0x60, 0x70) if a not in (0x68, 0x6B)]
FRAME = 1 / 60
POLL = 6
"""Seconds within which a poll is sure to have run."""


LEDS = {led for kind in LAMP_TYPES.values() for led in kind.leds}
STORED_KEYS = {"model", "address", "type", "lights", *LEDS} | {
    key.format(led)
    for name, key in vars(const).items()
    if name.startswith("CONF_")
    for led in LEDS
}


def subentry(kind, subentry_id, title, data):
    # The integration ignores a misspelt key, and its test would then prove nothing.
    assert data.keys() <= STORED_KEYS, data.keys() - STORED_KEYS
    return {
        "subentry_id": subentry_id,
        "subentry_type": kind,
        "title": title,
        "unique_id": None,
        "data": data,
    }


def chip(address=0x60, model="tlc59116", **options):
    data = {"model": model, "address": address, **options}
    return subentry(
        "chip", f"chip{address:x}", f"{model.upper()} 0x{address:02X}", data
    )


def lamp(name, kind, **fields):
    return subentry("light", name.lower(), name, {"type": kind, **fields})


def group(name, members, **fields):
    return subentry("group", name.lower(), name, {"members": members, **fields})


def schedule(name, lights, **fields):
    return subentry("schedule", name.lower(), name, {"lights": lights, **fields})


def wires(*numbers, address=0x60):
    """Return stored references to outputs."""
    return [f"chip{address:x}_out{number}" for number in numbers]


def rgb(name="Lamp", first=0, address=0x60, **fields):
    leds = enumerate(("red", "green", "blue"), first)
    outputs = {led: wires(number, address=address) for number, led in leds}
    return lamp(name, "rgb", **outputs, **fields)


def out(number, address=0x60, model="tlc59116"):
    return f"light.{model}_0x{address:02x}_out{number}"


def fault(number):
    return f"binary_sensor.tlc59116_0x60_out{number}_fault"


def cie(brightness):
    """Return the light for a brightness, by the CIE's formula."""
    lightness = brightness / 2.55
    return lightness / 903.3 if lightness <= 8 else ((lightness + 16) / 116) ** 3


def duty(brightness, *levels):
    """Return the 256ths for a brightness, under any masters and mixes."""
    light = cie(brightness)
    for level in levels:
        light *= cie(level)
    return max(1, round(light * 256))


def i2c_entry(*subentries, options=None, bus="/dev/i2c-1", identity=IDENTITY, **kwargs):
    assert set(options or ()) <= {"scan_interval", *STORED_KEYS}
    return MockConfigEntry(
        domain=DOMAIN,
        title="I²C bus 1",
        unique_id=identity or bus,
        data={"transport": "i2c", "simulated": False, "bus": bus, "identity": identity},
        options=options or {},
        subentries_data=subentries,
        **kwargs,
    )


class Rig:
    """Home Assistant, one adapter at /dev/i2c-1, and the chips on it."""

    def __init__(self, hass, host, clock, kind="bcm2835"):
        self.hass, self.host, self.clock = hass, host, clock
        self.adapter = host.plug_i2c(1, Adapter(kind, clock.chip_time))
        self.bus = self.adapter.bus
        self.entry = None

    @property
    def chip(self):
        return self.bus.chips[min(self.bus.chips)]

    @property
    def outputs(self):
        return [level for _, c in sorted(self.bus.chips.items()) for level in c.outputs]

    @property
    def duties(self):
        """Return the outputs in 256ths."""
        return [round(level * 256) for level in self.outputs]

    @property
    def issues(self):
        issues = ir.async_get(self.hass).issues.values()
        return sorted(
            issue.translation_key for issue in issues if issue.domain == DOMAIN
        )

    def wire(self, *subentries):
        for data in (s["data"] for s in subentries if s["subentry_type"] == "chip"):
            if data["address"] not in self.bus.chips:
                self.bus.add_chip(data["model"], data["address"])

    async def start(self, *subentries, options=None):
        """Wire up chips and set up their entry; by default one TLC59116."""
        subentries = subentries or (chip(),)
        self.wire(*subentries)
        await self.add(i2c_entry(*subentries, options=options, entry_id="bus"))

    async def add(self, entry):
        self.entry = entry
        entry.add_to_hass(self.hass)
        await self.load()

    async def begin(self, branch):
        """Start the config flow, and pick from its menu."""
        flow = await self.hass.config_entries.flow.async_init(
            DOMAIN, context={"source": "user"}
        )
        return await self.submit(flow, {"next_step_id": branch})

    async def reconfigure(self):
        context = {"source": "reconfigure", "entry_id": self.entry.entry_id}
        return await self.hass.config_entries.flow.async_init(DOMAIN, context=context)

    async def begin_subentry(self, kind, subentry_id=None):
        context = (
            {"source": "reconfigure", "subentry_id": subentry_id}
            if subentry_id
            else {"source": "user"}
        )
        return await self.hass.config_entries.subentries.async_init(
            (self.entry.entry_id, kind), context=context
        )

    async def submit(self, flow, user_input):
        entries = self.hass.config_entries
        manager = entries.flow if flow["handler"] == DOMAIN else entries.subentries
        result = await manager.async_configure(flow["flow_id"], user_input)
        await self.clock.settle()
        self.entry = result.get("result", self.entry)
        return result

    async def configure(self, branch, *inputs):
        """Go through the config flow to its end."""
        flow = await self.begin(branch)
        for user_input in inputs:
            flow = await self.submit(flow, user_input)
        assert flow["type"] == "create_entry", flow

    async def set_up_in_the_ui(self, bus, model, addresses):
        await self.configure(
            "i2c", {"bus": bus}, {"model": model, "addresses": addresses}
        )

    async def set_options(self, **options):
        """Submit the bus's options form."""
        manager = self.hass.config_entries.options
        flow = await manager.async_init(self.entry.entry_id)
        flow = await manager.async_configure(flow["flow_id"], options)
        assert flow["type"] == "create_entry", flow
        await self.clock.settle()

    async def load(self):
        await self.hass.config_entries.async_setup(self.entry.entry_id)
        await self.clock.settle()

    async def unload(self):
        """Stop as Home Assistant does: the next load has only the state file."""
        assert await self.hass.config_entries.async_unload(self.entry.entry_id)
        await self.clock.settle()
        self.hass.data.get(RELOAD_DATA, {}).clear()

    async def reload(self):
        await self.hass.config_entries.async_reload(self.entry.entry_id)
        await self.clock.settle()

    async def crash(self, storage, board=None):
        """Stop with no last save and no last frame."""
        file = f"{DOMAIN}.{self.entry.entry_id}"
        saved = deepcopy(storage.get(file))
        plugged = [chip for chip in self.bus.chips.values() if chip.plugged]
        for chip in plugged:
            chip.plugged = False
        if board:
            board.failures = 100
        await self.unload()
        for chip in plugged:
            chip.plugged = True
        if board:
            board.failures = 0
        storage[file] = saved

    async def add_subentry(self, data):
        self.hass.config_entries.async_add_subentry(self.entry, ConfigSubentry(**data))
        await self.clock.settle()

    async def change(self, subentry_id, **data):
        """Change a subentry as its flow does."""
        assert data.keys() <= STORED_KEYS, data.keys() - STORED_KEYS
        old = self.entry.subentries[subentry_id]
        self.hass.config_entries.async_update_subentry(
            self.entry, old, data=old.data | data
        )
        await self.clock.settle()

    async def remove(self, subentry_id):
        self.hass.config_entries.async_remove_subentry(self.entry, subentry_id)
        await self.clock.settle()

    async def poll(self):
        await self.clock.advance(POLL)

    async def call(self, action, entity_id=None, response=False, context=None, **data):
        if entity_id:
            data["entity_id"] = entity_id
        return await self.hass.services.async_call(
            *action.split("."), data, True, context, return_response=response
        )

    async def on(self, entity_id, **data):
        await self.call("light.turn_on", entity_id, **data)

    async def off(self, entity_id, **data):
        await self.call("light.turn_off", entity_id, **data)

    async def scene(self, brightnesses, **data):
        entities = {
            e: {"state": "on", "brightness": b} for e, b in brightnesses.items()
        }
        await self.call("scene.apply", entities=entities, **data)

    def state(self, entity_id):
        return self.hass.states.get(entity_id).state

    def attribute(self, entity_id, name):
        return self.hass.states.get(entity_id).attributes.get(name)

    def device(self, key):
        devices = dr.async_entries_for_config_entry(
            dr.async_get(self.hass), self.entry.entry_id
        )
        return next((d for d in devices if (DOMAIN, key) in d.identifiers), None)

    def unique_ids(self):
        entities = er.async_get(self.hass).entities.values()
        return {e.entity_id: e.unique_id for e in entities if e.platform == DOMAIN}

    def record(self, *numbers):
        """Return a list that gets each new level of one output, several or all."""
        if len(numbers) == 1:
            return self.adapter.record(lambda: self.outputs[numbers[0]])
        return self.adapter.record(
            lambda: [self.outputs[n] for n in numbers] if numbers else self.outputs
        )

    async def sample(self, seconds, step):
        """Return the outputs at the middle of each step of time."""
        samples = []
        for _ in range(round(seconds / step)):
            await self.clock.advance(step / 2)
            samples.append(self.outputs)
            await self.clock.advance(step / 2)
        return samples
