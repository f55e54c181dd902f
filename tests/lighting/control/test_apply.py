"""Which command reaches which lamp, as tables of actions and the states they leave."""

import pytest

from ..bench import LAMPS, MASTER, A, B, C, D, as_action, states_after
from custom_components.tlc59xxx.lighting.control.actions import (
    Action,
    BrightnessStep,
    Call,
)
from custom_components.tlc59xxx.lighting.control.commands import (
    Order,
    SetLevel,
    StartDimming,
    StartSequence,
    StopDimming,
    StopFade,
    TurnOff,
    TurnOn,
)

ON, OFF, STILL = TurnOn(), TurnOff(), TurnOn(effect="off")
AT_9, AT_99 = TurnOn(9), TurnOn(99)


def scene(commands, **fields):
    return as_action(commands, is_scene=True, **fields)


def stepped(key, amount):
    return Action([Call(key, ON, step=BrightnessStep(amount))])


def brightnesses(states):
    return [states[key].brightness if states[key].on else 0 for key in LAMPS]


MEMBERS = {
    "a group sets all": ([{"row": AT_9}], [9, 9, 9, 0]),
    "a lamp's own wins": ([{A: AT_99, "row": AT_9}], [99, 9, 9, 0]),
    "the smaller group wins": ([{"pair": AT_99, "row": AT_9}], [99, 99, 9, 0]),
    "commands merge": ([{"row": AT_9, A: ON}], [9, 9, 9, 0]),
    "a lamp's off wins": ([{A: OFF, "row": AT_9}], [0, 9, 9, 0]),
    "a lamp overrules an off": ([{"row": OFF, A: AT_9}], [9, 0, 0, 0]),
    "so does a group inside": ([{"row": OFF, "pair": AT_9}], [9, 9, 0, 0]),
    "but none that overlaps": ([{"row": OFF, "end": AT_9}], [0, 0, 0, 9]),
    "nor a larger one": ([{"pair": OFF, "row": AT_9}], [0, 0, 9, 0]),
    "the later call to a light wins": ([[(A, AT_9), (A, OFF)]], [0, 0, 0, 0]),
    "a stop comes last": ([[(A, StopDimming()), (A, AT_9)]], [9, 0, 0, 0]),
    "left out": ([as_action({"row": AT_9}, left_out={B})], [9, 0, 9, 0]),
    "a step": ([{A: AT_9}, stepped(A, 10)], [19, 0, 0, 0]),
    "a step to off": ([{A: AT_9}, stepped(A, -10)], [0, 0, 0, 0]),
    "a group steps its mean": (
        [{A: AT_9, B: AT_99}, stepped("row", 6)],
        [60] * 3 + [0],
    ),
    "a sequence": ([{"row": StartSequence(AT_9, Order.REVERSE, 1)}], [9, 9, 9, 0]),
    "a hold moves only the lit": (
        [{A: AT_9}, {"row": StartDimming(True, 5)}],
        [255, 0, 0, 0],
    ),
}


@pytest.mark.parametrize("name", MEMBERS)
def test_members(name):
    actions, expected = MEMBERS[name]
    assert brightnesses(states_after(*actions)) == expected


DIMMERS = {
    "all come on": ([{"mix": AT_9}], [255, 255, 255, 0], 9, 255),
    "none comes beside a lit one": ([{A: AT_99}, {"mix": AT_9}], [99, 0, 0, 0], 9, 255),
    "nor beside one of the action": ([{"mix": AT_9, A: AT_99}], [99, 0, 0, 0], 9, 255),
    "the last come back": (
        [{B: AT_99}, {"mix": OFF}, {"mix": ON}],
        [0, 99, 0, 0],
        255,
        255,
    ),
    "not one turned off": ([{"mix": AT_9, "pair": OFF}], [0, 0, 255, 0], 9, 255),
    "the same for a member": ([{"mix": AT_9, A: AT_9}], [9, 9, 9, 0], 255, 255),
    "the same for a group": ([{MASTER: AT_9, "pair": AT_9}], [9] * 4, 255, 255),
    "but not in a scene": ([scene({"mix": AT_9, A: AT_9})], [9, 0, 0, 0], 9, 255),
    "nor in two actions": ([{A: AT_9}, {"mix": AT_9}], [9, 0, 0, 0], 9, 255),
    "the largest mix takes it": (
        [{MASTER: AT_9, "duo": AT_9, "mix": AT_9}],
        [255, 255, 255, 9],
        9,
        255,
    ),
    "a level switches nothing": ([{MASTER: SetLevel(9)}], [0] * 4, 255, 9),
    "a level joins a scene": (
        [{A: ON}, scene([(MASTER, SetLevel(9)), (MASTER, OFF)])],
        [0] * 4,
        255,
        9,
    ),
}


@pytest.mark.parametrize("name", DIMMERS)
def test_dimmers(name):
    actions, *expected = DIMMERS[name]
    states = states_after(*actions)
    levels = [states[key].brightness for key in ("mix", MASTER)]
    assert [brightnesses(states), *levels] == expected


BLINK, CHASE = TurnOn(effect="blink"), TurnOn(effect="chase")
EFFECTS = {
    "both run": ([{A: BLINK}, {"row": CHASE}], "blink", "chase"),
    "a call leaves both": ([{A: BLINK, "row": CHASE}, {A: AT_9}], "blink", "chase"),
    "off on the group": ([{A: BLINK, "row": CHASE}, {"row": STILL}], None, None),
    "off on the lamp": ([{A: BLINK, "row": CHASE}, {A: STILL}], None, None),
    "off on a dimmer": ([{A: BLINK, "row": CHASE}, {MASTER: STILL}], None, None),
    "off elsewhere": ([{A: BLINK, "row": CHASE}, {D: STILL}], "blink", "chase"),
    "set by the same action": ([{A: STILL, "row": CHASE}], None, "chase"),
    "a member's too": ([{A: BLINK, "row": STILL}], "blink", None),
    "a scene ends them": ([{A: BLINK, "row": CHASE}, scene({A: AT_9})], None, None),
    "so does an off": ([{A: BLINK, "row": CHASE}, {"row": OFF}], None, None),
}


@pytest.mark.parametrize("name", EFFECTS)
def test_effects(name):
    actions, *expected = EFFECTS[name]
    effects = [states_after(*actions)[key].effect for key in (A, "row")]
    assert [effect and effect.name for effect in effects] == expected


@pytest.mark.parametrize(("command", "expected"), [(AT_9, 99), (OFF, 0)])
@pytest.mark.parametrize("key", [C, "row", "end"])
def test_an_absent_lamp_takes_only_an_off(key, command, expected):
    states = states_after({C: AT_99}, {key: command}, absent={C})
    assert brightnesses(states)[2] == expected


@pytest.mark.parametrize(
    ("then", "mix_fades"),
    [
        ({D: ON}, True),
        ({A: StopDimming()}, True),
        ({A: StopFade()}, False),
        ({A: ON}, False),
    ],
)
def test_a_call_to_a_member_moves_a_fade_out_to_the_members(then, mix_fades):
    states = states_after({"mix": ON}, {"mix": TurnOff(10)}, then)
    assert bool(states["mix"].fade) == mix_fades
    assert states[B].fade.begins == (10 if mix_fades else 0)
    assert states[B].dark_at == 10
