"""Generates examples: a set-up and random steps."""

from collections.abc import Callable
from random import Random
from typing import NamedTuple

from .layout import Layout, is_master
from .moves import calls, events, pairs, reloads, scenes
from .set_ups import LONGEST_FADE, PCA, set_up_of

CLOCK_JUMPS = [-1200, -3, 3, 86400]
YES_OR_NO, SELDOM = [True, False], [True, False, False]


class Step(NamedTuple):
    move: Callable
    arguments: dict

    def __repr__(self):
        arguments = (f"{name}={value!r}" for name, value in self.arguments.items())
        return f"{self.move.__name__}({', '.join(arguments)})"


class _Arguments:
    """Makes up the arguments of moves, by their names."""

    def __init__(self, random, set_up):
        self._random = random
        layouts = [
            Layout(subentries, set_up.data)
            for subentries in (set_up.basic, set_up.subentries.values())
        ]
        groups = list(layouts[1].groups)
        self._lights = [*(layouts[0].lamps | layouts[1].lamps), *groups]
        self._groups = groups
        self._values = VALUES | {
            "light": self._lights,
            "group": [key for key in groups if not is_master(key)],
            "master": [key for key in groups if is_master(key)] or ["light.none"],
            "rgb_color": [*set_up.colors * 2, (0, 0, 0)],
            "color": [*set_up.colors, None, None],
            "key": set_up.removable,
            "change": set_up.changes,
        }
        if set_up.data:
            self._values |= {"option": ["live_states"]}

    def make(self, names):
        return {name: self._make(name) for name in names.split()}

    def _make(self, name):
        if name in self._values:
            return self._random.choice(self._values[name])
        return getattr(self, f"_make_{name}")()

    def _make_lights(self):
        random = self._random
        lights = random.sample(self._lights, random.choice([1, 1, 2, 3, 4]))
        if random.random() < 0.3:  # so that groups meet their members and each other
            lights[0] = random.choice(self._groups)
        return list(dict.fromkeys(lights))

    def _make_brightness(self):
        some = [self._random.randint(1, 255), self._random.randint(100, 255)]
        return self._random.choice([1, 255, 255, *some])

    def _make_states(self):
        """Return a brightness and a colour for each of some lights."""
        random = self._random
        many = random.sample(self._lights, random.randint(5, len(self._lights)))
        return {
            key: (
                self._make_brightness() * (random.random() > 0.25),
                self._make("color"),
            )
            for key in random.choice([self._make_lights(), many])
        }

    def _make_losses(self):
        return self._random.choices([None, 0, 0, 1], k=self._random.randint(1, 12))

    def _make_caller(self):
        action, names = self._random.choice(CALLERS)
        lights = self._make_states() if action == "scene" else self._make_lights()
        return {"action": action, "lights": lights, **self.make(names)}

    _make_first = _make_second = _make_caller


VALUES = {
    "transition": [0, 0, 0, 0.2, 2, LONGEST_FADE],
    "effect": ["off", "blink", "blink_slow"],
    "brightness_step": [-200, -40, 40, 200],
    "brightness_step_pct": [-50, -10, 10, 50],
    "direction": ["forward", "reverse", "middle"],
    "on": YES_OR_NO,
    "turns": range(12),
    "address": [0x40, PCA, 0x60, 0x61],
    "regulator": [0x60, 0x61],
    "milliamps": [8, 20],
    "seconds": [0.1, 0.1, 1, 1, 3, 6, 12, 35],
    "jump": CLOCK_JUMPS,
    "plugged": SELDOM,
    "option": ["live_states", "group_addresses"],
    "crash": [True, True, False],
    "power_cut": SELDOM,
    "down_for": [0, 1, 30, 100],
    "clock": [0, 0, *CLOCK_JUMPS],
}
# What one of two callers may call, with the names of its arguments.
CALLERS = [
    *[("turn_on", "brightness transition"), ("turn_off", "transition")] * 3,
    ("turn_on", "transition"),
    ("turn_on", "effect"),
    ("turn_on", "rgb_color"),
    ("turn_on", "brightness_step"),
    ("scene", "transition"),
    ("flash", ""),
    ("stop_fade", ""),
]
# Each with its weight and the names of its arguments.
MOVES = [
    (calls.turn_on, 12, "lights brightness transition"),
    (calls.turn_on, 3, "lights transition"),
    (calls.turn_on, 3, "lights effect"),
    (calls.turn_on, 3, "lights rgb_color transition"),
    (calls.turn_on, 2, "lights brightness rgb_color transition"),
    (calls.step, 2, "lights brightness_step transition"),
    (calls.step, 2, "lights brightness_step_pct"),
    (calls.turn_off, 8, "lights transition"),
    (calls.in_parallel, 3, "states transition"),
    (pairs.two_callers, 10, "first second"),
    (calls.flash, 1, "lights"),
    (calls.stop_fade, 3, "lights"),
    (calls.sequence, 3, "group on direction"),
    (calls.set_level, 1, "master brightness"),
    (calls.set_current, 1, "regulator milliamps"),
    (calls.press_the_led_test, 2, "regulator"),
    (scenes.scene, 4, "states transition"),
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
_ONLY_ON_I2C = {
    calls.set_current,
    calls.press_the_led_test,
    calls.call_on_a_hung_bus,
    events.set_plugged,
    events.unplug_the_adapter,
}


def generate(kind, seed, length):
    """Return an example's options, and its steps."""
    random, set_up = Random(seed), set_up_of(kind)
    options = {
        "extras": [s["subentry_id"] for p, s in set_up.extras if random.random() < p],
        "in_event": random.choice(YES_OR_NO),
        "live_states": random.choice(YES_OR_NO),
    }
    if not set_up.data:
        options["group_addresses"] = random.choice(YES_OR_NO)
    moves = [each for each in MOVES if not (set_up.data and each[0] in _ONLY_ON_I2C)]
    arguments = _Arguments(random, set_up)
    # Each example has its own weights, so that rare moves meet as well.
    weights = [weight * random.choice([0.2, 1, 1, 3]) for _, weight, _ in moves]
    return options, [
        Step(move, arguments.make(names))
        for move, _, names in random.choices(moves, weights, k=length)
    ]
