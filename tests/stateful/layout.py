"""What a bus's subentries mean."""

from typing import NamedTuple

from ..common import out

CHAIN_MASTER = "light.chain_master"


class Lamp(NamedTuple):
    outputs: tuple
    """Each as its chip's address or position, and its number."""
    lowest: float
    highest: float
    inverted: bool
    fine_dimming: bool
    has_color: bool
    """Its outputs are red, green and blue."""


class Group(NamedTuple):
    members: tuple
    has_level: bool
    """It is a dimmer: a master, or a group that keeps its mix."""


class Layout:
    """Lamps and groups by entity id, and the supply."""

    def __init__(self, subentries, chain=None):
        """Take the entry's data too, if it is a chain."""
        kinds = {kind: {} for kind in ("chip", "light", "group", "supply")}
        for s in subentries:
            kinds[s["subentry_type"]][s["subentry_id"]] = s["data"]
        chips = kinds["chip"]
        places = {
            k: data.get("address") or data["position"] for k, data in chips.items()
        }
        self.is_chain = bool(chain)
        self.lamps, self.groups = {}, {}
        self._fine = {
            places[k] for k, data in chips.items() if data.get("fine_dimming")
        }

        outputs, owners = {}, {}
        for key, data in chips.items():
            for number in data["connected_outputs"]:
                if chain:
                    reference = f"bus_{places[key]}_out{number}"
                    owners[reference] = f"light.tlc59281_{places[key]}_out{number}"
                else:
                    reference = f"{key}_out{number}"
                    owners[reference] = out(number, int(key[4:], 16), data["model"])
                outputs[reference] = places[key], number
                self._add(owners[reference], data, [outputs[reference]])
        for key, data in kinds["light"].items():
            references = data.get("white") or data["red"] + data["green"] + data["blue"]
            for reference in outputs.keys() & references:
                del self.lamps[owners[reference]]
                owners[reference] = f"light.{key}"
            if outputs.keys() >= set(references):
                owners[key] = f"light.{key}"
                self._add(owners[key], data, map(outputs.get, references))

        for key, data in kinds["group"].items():
            members = dict.fromkeys(map(owners.get, data["members"]))
            self.groups[f"light.{key}"] = Group(
                tuple(m for m in members if m in self.lamps), bool(data.get("keep_mix"))
            )
        if chain and "blank_pwm" in chain:
            self.groups[CHAIN_MASTER] = Group(tuple(self.lamps), True)
        for key, data in () if chain else chips.items():
            members = [k for k in self.lamps if self.chips_of(k) == {places[key]}]
            name = f"light.{data['model']}_0x{key[4:]}_master"
            self.groups[name] = Group(tuple(members), True)

        supply = kinds["supply"].get("supply", {})
        self.fed = {places[key] for key in supply.get("chips", ()) if key in chips}
        self.limit = supply.get("max_current")
        on_supply = [key for key in self.lamps if self.chips_of(key) & self.fed]
        self.switched = on_supply if supply.get("switch") else []

    def chips_of(self, key):
        return {address for address, _ in self.lamps[key].outputs}

    def outputs_of(self, keys):
        return {o for key in self.lamps.keys() & keys for o in self.lamps[key].outputs}

    def lamps_of(self, key):
        return self.groups[key].members if key in self.groups else (key,)

    def groups_of(self, key):
        return [name for name, group in self.groups.items() if key in group.members]

    def levels_over(self, key):
        return [name for name in self.groups_of(key) if self.is_dimmer(name)]

    def is_dimmer(self, key):
        return key in self.groups and self.groups[key].has_level

    def dims(self, key):
        return not self.is_chain or self.is_dimmer(key)

    def has_color(self, key):
        lamps = () if self.is_dimmer(key) else self.lamps_of(key)
        return any(self.lamps[lamp].has_color for lamp in lamps)

    def _add(self, key, data, outputs):
        self.lamps[key] = Lamp(
            outputs := tuple(outputs),
            data.get("lowest_level", 0) / 100,
            data.get("highest_level", 100) / 100,
            data.get("inverted", False),
            any(chip in self._fine for chip, _ in outputs),
            data.get("type") == "rgb",
        )


def is_master(key):
    return key.endswith("_master")
