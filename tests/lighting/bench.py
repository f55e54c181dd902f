"""A small wiring for tests of the pure code."""

from ..common import chip, group, i2c_entry, wires
from custom_components.tlc59xxx.bus.build_wiring import build_wiring
from custom_components.tlc59xxx.config.layout import Layout
from custom_components.tlc59xxx.lighting.control.actions import Action, Call, Conditions
from custom_components.tlc59xxx.lighting.control.apply import apply
from custom_components.tlc59xxx.lighting.state import initial_states

A, B, C, D = LAMPS = wires(0, 1, 2, 3)
MASTER = "chip60_group"
WIRING = build_wiring(
    Layout(
        i2c_entry(
            chip(connected_outputs=[0, 1, 2, 3], curve="linear"),
            group("Row", [A, B, C]),
            group("Pair", [A, B]),
            group("End", [C, D]),
            group("Mix", [A, B, C], keep_mix=True),
            group("Duo", [C, D], keep_mix=True),
        )
    )
)


def states_after(*actions, absent=frozenset(), now=0.0):
    """Return the states after actions, each an Action or a dict of commands by key."""
    states = initial_states(WIRING)
    for action in actions:
        calls = action if isinstance(action, Action) else as_action(action)
        lost = absent if action is actions[-1] else frozenset()
        states = apply(Conditions(WIRING, lost), states, calls, now).states
    return states


def as_action(commands, **fields):
    pairs = commands.items() if isinstance(commands, dict) else commands
    return Action([Call(*pair) for pair in pairs], **fields)
