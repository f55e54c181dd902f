"""What must hold for every effect, those that are added later included."""

from dataclasses import dataclass
from unittest.mock import patch

import pytest

from ...common import chip, group, out, rgb, wires
from custom_components.tlc59xxx.lighting.color import Color, Space
from custom_components.tlc59xxx.lighting.effects.animation import Animation, Position
from custom_components.tlc59xxx.lighting.effects.catalog import ANIMATIONS
from custom_components.tlc59xxx.lighting.effects.running import Effect

POSITIONS = [Position(place, 5, place / 5) for place in range(5)]


@pytest.mark.parametrize("name", ANIMATIONS)
def test_an_effect_that_darkens_a_lamp_says_so(name):
    """Without `goes_dark`, a crash in a dark moment would restore the lamp as off."""
    animation = Effect.begin(name, 0).animation
    darkens = any(
        brightness <= 0
        for tick in range(4000)
        for brightness in animation.brightnesses(tick * 0.031, POSITIONS, [255] * 5)
    )
    assert animation.goes_dark or not darkens


@pytest.mark.parametrize("name", ANIMATIONS)
def test_an_effect_that_has_colours_says_so(name):
    """Without `makes_colors`, its colours would never be asked for."""
    animation = ANIMATIONS[name]
    has_colors = type(animation).colors is not Animation.colors
    assert animation.makes_colors or not has_colors or name == "custom"


@dataclass(frozen=True)
class Overshoot(Animation):
    makes_colors = True

    def brightnesses(self, time, positions, own):
        return [258.0, -3.0][: len(own)]

    def colors(self, time, positions, own, palette):
        return [Color(Space.RGB, (258, -3, 0))] * len(own)


async def test_an_effect_that_overshoots_is_clamped(rig):
    await rig.start(chip(), rgb(), group("Row", ["lamp", *wires(3, 4)]))
    with patch.dict(ANIMATIONS, breathe=Overshoot()):  # as a newcomer might write it
        await rig.on("light.row", effect="breathe")
    assert rig.outputs[:5] == [1, 0, 0, 1, 0]
    assert rig.state(out(3)) == "on"
