"""Generates examples: a set-up and random steps."""

from collections.abc import Callable
from random import Random
from typing import NamedTuple

from ..common import out
from .layout import CHANGES, LONGEST_FADE, MASTERS, REMOVABLE
from .moves import calls, events, reloads, scenes

GROUPS = ["light.row", "light.mix", *(f"light.{master}" for master in MASTERS)]
LAMPS = [
    out(0, 0x40, "tlc59108f"),
    *(out(number, address) for address in (0x60, 0x61) for number in range(3)),
    *("light.inverse", "light.wide", "light.pair"),
]
CLOCK_JUMPS = [-1200, -3, 3, 86400]
YES_OR_NO, SELDOM = [True, False], [True, False, False]


class Step(NamedTuple):
    move: Callable
    arguments: dict

    def __repr__(self):
        arguments = (f"{name}={value!r}" for name, value in self.arguments.items())
        return f"{self.move.__name__}({', '.join(arguments)})"


def _lights(random):
    return random.sample(LAMPS + GROUPS, random.choice([1, 1, 2, 3, 4]))


def _brightness(random):
    some = [random.randint(1, 255), random.randint(100, 255)]
    return random.choice([1, 255, 255, *some])


def _brightnesses(random):
    many = random.sample(LAMPS + GROUPS, random.randint(5, len(LAMPS + GROUPS)))
    return {key: _brightness(random) for key in random.choice([_lights(random), many])}


def _losses(random):
    return random.choices([None, 0, 0, 1], k=random.randint(1, 12))


# By name, an argument's values, or a function that makes one up.
ARGUMENTS = {
    "lights": _lights,
    "light": LAMPS + GROUPS,
    "group": GROUPS[:2],
    "master": MASTERS,
    "brightness": _brightness,
    "brightnesses": _brightnesses,
    "transition": [0, 0, 0, 0.2, 2, LONGEST_FADE],
    "effect": ["off", "blink", "blink_slow"],
    "direction": ["forward", "reverse", "middle"],
    "on": YES_OR_NO,
    "turns": range(12),
    "address": [0x40, 0x60, 0x61],
    "regulator": [0x60, 0x61],
    "milliamps": [8, 20],
    "seconds": [0.1, 0.1, 1, 1, 3, 6, 12, 35],
    "jump": CLOCK_JUMPS,
    "losses": _losses,
    "plugged": SELDOM,
    "option": ["live_states", "group_addresses"],
    "key": REMOVABLE,
    "change": CHANGES,
    "crash": [True, True, False],
    "power_cut": SELDOM,
    "down_for": [0, 1, 30, 100],
    "clock": [0, 0, *CLOCK_JUMPS],
}
# Each with its weight and the names of its arguments.
MOVES = [
    (calls.turn_on, 14, "lights brightness transition"),
    (calls.turn_on, 3, "lights transition"),
    (calls.turn_on, 3, "lights effect"),
    (calls.turn_off, 8, "lights transition"),
    (calls.flash, 1, "lights"),
    (calls.stop_fade, 3, "lights"),
    (calls.sequence, 3, "group on direction"),
    (calls.set_level, 1, "master brightness"),
    (calls.set_current, 1, "regulator milliamps"),
    (calls.press_the_led_test, 2, "regulator"),
    (scenes.scene, 3, "brightnesses"),
    (scenes.take_snapshot, 2, ""),
    (scenes.apply_snapshot, 3, ""),
    (calls.cancel_a_call, 2, "light on brightness turns"),
    (calls.call_on_a_hung_bus, 1, "light brightness"),
    (events.set_the_switch, 1, "on"),
    (events.call_without_the_switch, 1, "light"),
    (events.wait, 12, "seconds"),
    (events.watch_the_blinks, 2, ""),
    (events.block_the_loop, 1, ""),
    (events.set_the_clock, 1, "jump"),
    (events.lose_transfers, 2, "losses"),
    (events.reset, 2, "address"),
    (events.set_plugged, 3, "address plugged"),
    (events.unplug_the_adapter, 0.5, ""),
    (events.clear_faults, 5, ""),
    (reloads.reload, 2, ""),
    (reloads.set_option, 0.5, "option on"),
    (reloads.add_or_delete, 2, "key"),
    (reloads.reconfigure, 3, "change"),
    (reloads.restart, 5, "crash power_cut down_for clock"),
]


def generate(seed, length):
    """Return an example's set-up, and its steps."""
    random = Random(seed)
    chances = {"supply": 0.7, "mix": 0.6, "pair": 0.2}
    set_up = {
        "extras": [key for key, chance in chances.items() if random.random() < chance],
        "group_addresses": random.choice(YES_OR_NO),
        "live_states": random.choice(YES_OR_NO),
    }

    def argument(name):
        values = ARGUMENTS[name]
        return values(random) if callable(values) else random.choice(values)

    # Each example has its own weights, so that rare moves meet as well.
    weights = [weight * random.choice([0.2, 1, 1, 3]) for _, weight, _ in MOVES]
    return set_up, [
        Step(move, {name: argument(name) for name in names.split()})
        for move, _, names in random.choices(MOVES, weights, k=length)
    ]
