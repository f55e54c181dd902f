"""The subentries, the edits made to them, and what they mean."""

from typing import NamedTuple

from ..common import chip, group, lamp, out, subentry, wires

SWITCH = "input_boolean.supply"
R_EXT, CEILING = 360, 20
ON_DELAY, OFF_DELAY = 0.5, 4
LONGEST_FADE = 70
MASTERS = ["tlc59108f_0x40_master", "tlc59116_0x60_master", "tlc59116_0x61_master"]

_REGULATED = {"connected_outputs": [0, 1, 2], "r_ext": R_EXT, "max_current": CEILING}
BASIC = (
    chip(0x40, "tlc59108f", connected_outputs=[0, 1], fine_dimming=True),
    chip(0x60, **_REGULATED),
    chip(0x61, **_REGULATED),
    lamp("Wide", "dimmer", white=wires(2) + wires(2, address=0x61)),
    lamp("Inverse", "dimmer", white=wires(1, address=0x40), inverted=True),
    group("Row", [*wires(0, 1), "wide", *wires(0, 1, address=0x61)]),
)
_MIX = {"members": [*wires(0), "inverse", *wires(0, address=0x61)], "keep_mix": True}
_SUPPLY = {
    "voltage": 12,
    "chips": ["chip60", "chip61"],
    "max_current": 45,
    "switch": SWITCH,
    "on_delay": ON_DELAY,
    "off_delay": OFF_DELAY,
}
SUBENTRIES = {
    s["subentry_id"]: s
    for s in (
        *BASIC,
        lamp("Pair", "dimmer", white=wires(0, 1, address=0x61), lowest_level=10),
        subentry("group", "mix", "Mix", _MIX),
        subentry("supply", "supply", "Supply", _SUPPLY),
    )
}
REMOVABLE = ["wide", "pair", "row", "mix", "supply", "chip61"]
CHANGES = [
    (key, field, value)
    for key, field, values in [
        ("chip60", "fine_dimming", [True, False]),
        ("chip60", "lowest_level", [10, 0]),
        ("chip61", "address", [0x62, 0x61]),
        ("wide", "highest_level", [50, 100]),
        ("row", "keep_mix", [True, False]),
        ("supply", "max_current", [15, 45, None]),
        ("supply", "switch", [None, SWITCH]),
    ]
    for value in values
]


class Lamp(NamedTuple):
    outputs: tuple
    """Each as its chip's address and its number."""
    lowest: float
    highest: float
    inverted: bool


class Group(NamedTuple):
    members: tuple
    has_level: bool
    """It is a master, or keeps its mix."""


class Layout:
    """Lamps and groups by entity id, and the supply."""

    def __init__(self, subentries):
        kinds = {kind: {} for kind in ("chip", "light", "group", "supply")}
        for s in subentries:
            kinds[s["subentry_type"]][s["subentry_id"]] = s["data"]
        chips = kinds["chip"]
        self.addresses = [data["address"] for data in chips.values()]
        self.lamps, self.groups = {}, {}

        outputs, owners = {}, {}
        for key, data in chips.items():
            for number in data["connected_outputs"]:
                reference = f"{key}_out{number}"
                outputs[reference] = data["address"], number
                owners[reference] = out(number, int(key[4:], 16), data["model"])
                self._add(owners[reference], data, [outputs[reference]])
        for key, data in kinds["light"].items():
            for reference in outputs.keys() & data["white"]:
                del self.lamps[owners[reference]]
                owners[reference] = f"light.{key}"
            if outputs.keys() >= set(data["white"]):
                owners[key] = f"light.{key}"
                self._add(owners[key], data, map(outputs.get, data["white"]))

        for key, data in kinds["group"].items():
            members = dict.fromkeys(map(owners.get, data["members"]))
            self.groups[f"light.{key}"] = Group(
                tuple(m for m in members if m in self.lamps), bool(data.get("keep_mix"))
            )
        for key, data in chips.items():
            members = [k for k in self.lamps if self.chips_of(k) == {data["address"]}]
            name = f"light.{data['model']}_0x{key[4:]}_master"
            self.groups[name] = Group(tuple(members), True)

        supply = kinds["supply"].get("supply", {})
        self.fed = {chips[k]["address"] for k in supply.get("chips", ()) if k in chips}
        self.limit = supply.get("max_current")
        on_supply = [key for key in self.lamps if self.chips_of(key) & self.fed]
        self.switched = on_supply if supply.get("switch") else []

    def chips_of(self, key):
        return {address for address, _ in self.lamps[key].outputs}

    def outputs_of(self, keys):
        return {o for key in self.lamps.keys() & keys for o in self.lamps[key].outputs}

    def groups_of(self, key):
        return [name for name, group in self.groups.items() if key in group.members]

    def levels_over(self, key):
        return [name for name in self.groups_of(key) if self.groups[name].has_level]

    def _add(self, key, data, outputs):
        self.lamps[key] = Lamp(
            tuple(outputs),
            data.get("lowest_level", 0) / 100,
            data.get("highest_level", 100) / 100,
            data.get("inverted", False),
        )
