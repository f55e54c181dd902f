"""Random edits, deletions and returns: a form changes only what was changed in it."""

from copy import deepcopy
from random import Random

import pytest

from ...common import chip
from ..forms import (
    begin_repair,
    fields_of,
    options_of,
    rename,
    submit_repair,
    unchanged,
)
from custom_components.tlc59xxx.simulation import SIMULATIONS

STEPS = 14
CHIPS = (chip(), chip(0x61, "tlc59116f"), chip(0x40, "pca9685"))
EDITS = {
    "curve": ["gamma", "linear"],
    "highest_level": [40, 80],
    "default_transition": [0, 0.001],
    "power_on": ["on", "off"],
    "fine_dimming": [True, False],
    "led_current": [10, 20],
    "r_ext": [720, 1200],
    "pwm_frequency": [200, 1000],
    "open_drain": [True, False],
    "red_trim": [50, 70],
    "keep_mix": [True, False],
    "realtime": ["ddp", "sacn"],
    "realtime_start": [2, 9],
    "voltage": [5, 24],
    "off_delay": [1, 20],
}


class Editor:
    """Uses the forms of one bus at random."""

    def __init__(self, rig, seed):
        self.rig, self.random, self.names = rig, Random(seed), 0
        self.deleted = {}
        """The address or position, and the model, of each deleted chip."""

    def stored(self):
        entry = self.rig.entry
        subentries = {s.title: dict(s.data) for s in entry.subentries.values()}
        return deepcopy({"bus": dict(entry.data), **subentries})

    def shown(self):
        rig = self.rig
        simulation = rig.hass.data.get(SIMULATIONS, {}).get(rig.entry.entry_id)
        states = {
            state.entity_id: (state.state, dict(state.attributes))
            for state in rig.hass.states.async_all(("light", "number"))
        }
        outputs = list(simulation.outputs) if simulation else rig.outputs
        return states, outputs, rig.unique_ids(), rig.issues

    def new_name(self):
        self.names += 1
        return f"Name {self.names}"

    def pick(self, kind=None):
        subentries = self.rig.entry.subentries.values()
        fitting = [s for s in subentries if kind in (None, s.subentry_type)]
        return self.random.choice(fitting) if fitting else None

    async def last_form(self, subentry):
        """Open the form of a subentry that has most of its fields."""
        kind = subentry.subentry_type
        flow = await self.rig.begin_subentry(kind, subentry.subentry_id)
        return await self.rig.submit(flow, unchanged(flow)) if kind == "light" else flow

    async def add_light(self):
        flow = await self.rig.begin_subentry("light")
        if flow["type"] == "form":
            kind = self.random.choice(["dimmer", "rgb"])
            flow = await self.rig.submit(flow, {"name": self.new_name(), "type": kind})
        if flow.get("step_id") == "outputs":
            leds = ["white"] if kind == "dimmer" else ["red", "green", "blue"]
            keys = self.random.sample(list(options_of(flow, leds[0])), len(leds))
            wiring = {led: [key] for led, key in zip(leds, keys, strict=True)}
            await self.rig.submit(flow, unchanged(flow) | wiring)

    async def add_group(self):
        flow = await self.rig.begin_subentry("group")
        lamps = fields_of(flow)["members"][1].config["include_entities"]
        if ranges := list(options_of(flow, "ranges")):
            chosen = {
                "name": self.new_name(),
                "members": self.random.sample(lamps, min(4, len(lamps))),
                "ranges": self.random.sample(ranges, self.random.randrange(2)),
            }
            await self.rig.submit(flow, unchanged(flow) | chosen)

    async def add_supply(self):
        flow = await self.rig.begin_subentry("supply")
        chips = list(options_of(flow, "chips"))
        picked = self.random.sample(chips, self.random.randint(0, min(2, len(chips))))
        # It is refused if one of the chips has a supply.
        await self.rig.submit(
            flow, {"name": self.new_name(), "voltage": "12", "chips": picked}
        )

    async def rename(self):
        if subentry := self.pick():
            await rename(self.rig, subentry.subentry_id, self.new_name())

    async def use_lights(self):
        lights = self.rig.hass.states.async_all("light")
        usable = sorted(s.entity_id for s in lights if s.state != "unavailable")
        for entity_id in self.random.sample(usable, min(5, len(usable))):
            await self.rig.on(entity_id, brightness=self.random.randint(30, 255))
        await self.rig.clock.advance(1)

    async def delete(self):
        if subentry := self.pick(self.random.choice(["chip", None])):
            await self.rig.remove(subentry.subentry_id)
            if subentry.subentry_type == "chip":
                self.deleted[subentry.subentry_id] = subentry.data

    async def add_chip_again(self, data):
        flow = await self.rig.begin_subentry("chip")
        if "position" in data:
            place = {"position": str(data["position"])}
        else:
            place = {"model": data["model"], "address": hex(data["address"])}
        result = await self.rig.submit(flow, unchanged(flow) | place)
        assert result["type"] == "create_entry"

    async def bring_one_back(self):
        if self.deleted:
            await self.add_chip_again(self.deleted.popitem()[1])

    async def change_one_field(self):
        if (subentry := self.pick()) is None:
            return
        flow, expected = await self.last_form(subentry), self.stored()
        field = self.random.choice(sorted(EDITS.keys() & fields_of(flow)))
        values = unchanged(flow)
        part = next(
            (
                values[str(name)]
                for name, kind in flow["data_schema"].schema.items()
                if field in getattr(getattr(kind, "schema", None), "schema", ())
            ),
            values,
        )
        part[field] = next(v for v in EDITS[field] if v != part.get(field))
        expected[subentry.title][field] = part[field]
        await self.rig.submit(flow, values)
        assert self.stored() == expected

    async def delete_and_return(self):
        if (subentry := self.pick("chip")) is None:
            return
        await self.rig.off("all")
        await self.rig.clock.advance(1)
        stored, shown = self.stored(), self.shown()
        await self.rig.remove(subentry.subentry_id)
        if not self.deleted and "chip_deleted" in self.rig.issues:
            await submit_repair(self.rig, await begin_repair(self.rig, "chip_deleted"))
        else:
            await self.add_chip_again(subentry.data)
        after = self.stored()
        for chips in (stored, after):
            chips[subentry.title].pop("key", None)
        assert (after, self.shown()) == (stored, shown)

    async def submit_every_form_unchanged(self):
        before = self.stored(), self.shown()
        for subentry in list(self.rig.entry.subentries.values()):
            flow = await self.last_form(subentry)
            result = await self.rig.submit(flow, unchanged(flow))
            assert result["reason"] == "reconfigure_successful", result
        flow = await self.rig.reconfigure()
        result = await self.rig.submit(flow, unchanged(flow))
        assert result["reason"] == "reconfigure_successful", result
        assert (self.stored(), self.shown()) == before


@pytest.mark.parametrize("transport", ["i2c", "chain"])
@pytest.mark.parametrize(
    "seed", [0, *(pytest.param(n, marks=pytest.mark.slow) for n in range(1, 12))]
)
async def test_forms_change_only_what_was_changed(rig, transport, seed):
    if transport == "i2c":
        await rig.start(*CHIPS)
    else:
        await rig.configure("simulated", {"model": "tlc59281", "count": 3})
    editor = Editor(rig, f"{transport} {seed}")
    building = [editor.add_light, editor.add_group, editor.add_supply]
    moves = [
        *building,
        editor.rename,
        editor.use_lights,
        editor.bring_one_back,
        *[editor.delete, editor.change_one_field, editor.delete_and_return] * 2,
    ]
    for move in (*building, *editor.random.choices(moves, k=STEPS)):
        await move()
        await editor.submit_every_form_unchanged()
