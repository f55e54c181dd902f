"""The buses that examples run on, and the edits that can be made to them."""

from typing import NamedTuple

from ..common import chip, group, lamp, subentry, wires

SWITCH = "input_boolean.supply"
R_EXT, CEILING = 360, 20
LED_CURRENT = 10
"""What an output draws on a chip that does not regulate it."""
ON_DELAY, OFF_DELAY = 0.5, 4
LONGEST_FADE = 70
PCA = 0x45


class SetUp(NamedTuple):
    data: dict | None
    """The entry's data, for a chain."""
    basic: tuple
    """The subentries with which every example begins and ends."""
    extras: tuple
    """Subentries that an example may begin with as well, each after its chance."""
    removable: list
    changes: list
    """Each as a subentry's id, a field and a value."""
    colors: list

    @property
    def subentries(self):
        subentries = (*self.basic, *(extra for _, extra in self.extras))
        return {s["subentry_id"]: s for s in subentries}


def _changes(*fields):
    return [(key, field, value) for key, field, values in fields for value in values]


def _supply(chips, limit):
    switch = {"switch": SWITCH, "on_delay": ON_DELAY, "off_delay": OFF_DELAY}
    data = {"voltage": 12, "chips": chips, "max_current": limit, **switch}
    return subentry("supply", "supply", "Supply", data)


def _rgb(name, red, green, blue):
    return lamp(name, "rgb", red=[red], green=[green], blue=[blue])


def _chain(blank, limits):
    data = {
        "model": "tlc59281",
        "connected_outputs": [0, 1, 2, 15],
        "led_current": LED_CURRENT,
    }
    return SetUp(
        data={
            "transport": "spi",
            "simulated": False,
            "bus": "/dev/spidev0.0",
            "chain_length": 2,
            "clock_speed": 1000,
            **blank,
        },
        basic=(
            *(
                subentry("chip", f"n{n}", f"TLC59281 #{n}", data | {"position": n})
                for n in (1, 2)
            ),
            _rgb("Colour", "bus_1_out2", "bus_2_out1", "bus_2_out2"),
            group("Row", ["bus_1_out0", "bus_1_out1", "colour", "bus_2_out0"]),
        ),
        extras=(
            (0.7, _supply(["n1", "n2"], limits[0])),
            (0.6, group("Half", ["bus_1_out0", "bus_1_out1"])),
            (0.2, lamp("Pair", "dimmer", white=["bus_1_out15", "bus_2_out0"])),
        ),
        removable=["colour", "pair", "row", "half", "supply"],
        changes=_changes(
            ("supply", "max_current", limits), ("supply", "switch", [None, SWITCH])
        ),
        colors=[(255, 0, 0), (0, 255, 255), (255, 255, 255)],
    )


_REGULATED = {"connected_outputs": [0, 1, 2], "r_ext": R_EXT, "max_current": CEILING}
_MIX = [*wires(0), "inverse", *wires(0, address=0x61), *wires(0, address=PCA)]
I2C = SetUp(
    data=None,
    basic=(
        chip(0x40, "tlc59108f", connected_outputs=[0, 1], fine_dimming=True),
        chip(PCA, "pca9685", connected_outputs=[0, 1, 2, 3], led_current=LED_CURRENT),
        chip(0x60, **_REGULATED),
        chip(0x61, **_REGULATED),
        lamp("Wide", "dimmer", white=wires(2) + wires(2, address=0x61)),
        lamp("Inverse", "dimmer", white=wires(1, address=0x40), inverted=True),
        _rgb("Colour", *wires(1, 2, 3, address=PCA)),
        group("Row", [*wires(0, 1), "wide", *wires(0, 1, address=0x61), "colour"]),
    ),
    extras=(
        (0.7, _supply(["chip60", "chip61", f"chip{PCA:x}"], 60)),
        (0.6, group("Mix", _MIX, keep_mix=True)),
        (0.5, group("Half", [*wires(1), "wide", "colour"])),
        (
            0.25,
            _rgb("Span", *wires(0, address=PCA), *wires(1), *wires(0, address=0x40)),
        ),
        (0.2, lamp("Pair", "dimmer", white=wires(0, 1, address=0x61), lowest_level=10)),
    ),
    removable=["wide", "pair", "span", "row", "half", "mix", "supply", "chip61"],
    changes=_changes(
        ("chip60", "fine_dimming", [True, False]),
        ("chip60", "lowest_level", [10, 0]),
        ("chip61", "address", [0x62, 0x61]),
        ("wide", "highest_level", [50, 100]),
        ("row", "keep_mix", [True, False]),
        ("supply", "max_current", [15, 60, None]),
        ("supply", "switch", [None, SWITCH]),
    ),
    colors=[(255, 0, 0), (0, 128, 255), (255, 180, 60), (255, 255, 255)],
)
CHAINS = {
    "chain-pwm": _chain({"blank_pwm": "0:0"}, [45, 15, None]),
    "chain-gpio": _chain({"blank_gpio": "gpiochip0:18"}, [None]),
}


def set_up_of(kind):
    return CHAINS.get(kind, I2C)
