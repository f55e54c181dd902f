"""From states to frames, as a table of actions, times and levels."""

from math import inf

import pytest

from ..bench import MASTER, WIRING, A, B, states_after
from custom_components.tlc59xxx.lighting.control.commands import (
    Order,
    StartSequence,
    TurnOff,
    TurnOn,
)
from custom_components.tlc59xxx.lighting.output.renderer import Renderer

BANK = "chip60"
ON, HALF = TurnOn(), TurnOn(128)
STAIRS = {"row": StartSequence(ON, Order.FORWARD, 1)}

FRAMES = {
    "dark": ([], 0, [0, 0, 0, 0]),
    "steady": ([{A: ON, B: TurnOn(64)}], 0, [256, 64, 0, 0]),
    "the dimmest is lit": ([{A: TurnOn(1)}, {"mix": TurnOn(1)}], 0, [1, 0, 0, 0]),
    "a fade in": ([{A: TurnOn(255, transition=10)}], 2.5, [65, 0, 0, 0]),
    "its end": ([{A: TurnOn(255, transition=10)}], 10, [256, 0, 0, 0]),
    "a fade out": ([{A: ON}, {A: TurnOff(10)}], 7.5, [65, 0, 0, 0]),
    "a sequence begins": ([STAIRS], 0.5, [256, 0, 0, 0]),
    "and goes on": ([STAIRS], 1.5, [256, 256, 0, 0]),
    "a mix multiplies": ([{A: ON, B: TurnOn(64)}, {"mix": HALF}], 0, [129, 32, 0, 0]),
    "so does a master": ([{A: ON}, {"mix": HALF}, {MASTER: HALF}], 0, [65, 0, 0, 0]),
    "a blink is lit": ([{A: TurnOn(effect="blink")}], 0.25, [256, 0, 0, 0]),
    "and dark": ([{A: TurnOn(effect="blink")}], 0.75, [0, 0, 0, 0]),
    "a chase": ([{"row": TurnOn(effect="chase")}], 0.6, [0, 0, 256, 0]),
}


def renderer_of(actions):
    renderer = Renderer(WIRING)
    renderer.take(states_after(*actions), frozenset())
    return renderer


@pytest.mark.parametrize("name", FRAMES)
def test_frames(name):
    actions, time, expected = FRAMES[name]
    frame = renderer_of(actions).render([BANK], time)[BANK]
    assert [round(frame.level(number) * 256) for number in range(4)] == expected


@pytest.mark.parametrize(
    ("actions", "due"),
    [([{A: ON}], inf), ([STAIRS], 1), ([{"row": TurnOn(effect="chase")}], 0.25)],
)
def test_the_next_frame_is_due_when_an_output_changes(actions, due):
    renderer = renderer_of(actions)
    renderer.render([BANK], 0)
    assert renderer.next_change([BANK], 0, 0.01) == pytest.approx(due, abs=0.001)
