"""The action `effect`, and a user's own steps."""

from math import nan

import pytest

from homeassistant.exceptions import ServiceValidationError
from homeassistant.util.yaml import load_yaml

from ...common import MASTER, chip, group, lamp, out, rgb, wires
from ...project import INTEGRATION
from ...supply.bench import link, start_chain

LAMP, EFFECT = "light.lamp", "tlc59xxx.effect"


def step(percent, seconds, **more):
    return {"brightness_pct": percent, "seconds": seconds, **more}


STAIRS = [step(100, 1), step(50, 0.5), step(0, 0.5)]


@pytest.fixture(autouse=True)
async def started(rig):
    white = lamp("White", "color_temp", cold=wires(4), warm=wires(5))
    row = group("Row", ["lamp", *wires(3)])
    parts = chip(curve="linear"), rgb(curve="linear"), white, row
    await rig.start(*parts, options={"scan_interval": 3600})


async def test_a_named_effect_with_brightness_colour_and_speed(rig):
    data = {"brightness_pct": 50, "color_name": "blue", "speed": 200}
    await rig.call(EFFECT, LAMP, effect="Blink", **data)
    blue = [0, 0, 129 / 256]
    assert [o[:3] for o in await rig.sample(1, 0.25)] == [blue, [0] * 3] * 2
    assert rig.attribute(LAMP, "effect") == "blink"


async def test_targets_that_lack_the_effect_are_passed_over(rig):
    await rig.call(EFFECT, ["light.row", LAMP, out(6)], effect="chase")
    assert (rig.attribute("light.row", "effect"), rig.state(out(6))) == ("chase", "off")


@pytest.mark.parametrize("target", [out(3), "light.row", MASTER])
async def test_steps_repeat_and_wake_only_at_their_edges(rig, target):
    await rig.on(out(3), brightness=128)
    await rig.call(EFFECT, target, steps=STAIRS)
    await rig.clock.advance(30)
    seen, wakeups = rig.record(3), rig.clock.wakeups
    await rig.clock.advance(4)
    assert [round(level * 4) for level in seen] == [0, 2, 1, 0, 2, 1, 0]
    assert rig.clock.wakeups - wakeups == 6
    assert rig.attribute(target, "effect") == "custom"


async def test_steps_fade_from_the_step_before(rig):
    steps = [step(100, 1, fade=True), step(20, 2, fade=True)]
    await rig.call(EFFECT, out(3), steps=steps)
    levels = [o[3] for o in await rig.sample(3, 0.5)]
    assert levels == pytest.approx([0.4, 0.8, 0.9, 0.7, 0.5, 0.3], abs=0.02)


async def test_steps_have_colours_or_the_lamps_own(rig):
    steps = [
        step(100, 1, rgb_color=(255, 0, 0)),
        step(100, 1),
        step(100, 1, fade=True, color_name="blue"),
        step(0, 1, fade=True),
    ]
    await rig.call(EFFECT, "light.row", steps=steps, rgb_color=(0, 255, 0))
    red, own, between, sinking = (o[:4] for o in await rig.sample(4, 1))
    assert (red, own) == ([1, 0, 0, 1], [0, 1, 0, 1])
    assert between == pytest.approx([0, 0.7, 0.7, 1], abs=0.02)
    assert sinking == pytest.approx([0, 0, 0.5, 0.5], abs=0.02)


async def test_steps_of_colour_temperature(rig):
    steps = [step(100, 1, color_temp_kelvin=kelvin) for kelvin in (2000, 6500)]
    await rig.call(EFFECT, "light.white", steps=steps)
    assert [o[4:6] for o in await rig.sample(2, 1)] == [[0, 1], [1, 0]]


async def test_a_colour_temperature_beyond_all_ranges_can_be_stored(rig):
    steps = [step(100, 1, color_temp_kelvin=10**9)]
    await rig.call(EFFECT, "light.white", steps=steps)
    await rig.reload()
    assert (rig.attribute("light.white", "effect"), rig.outputs[4]) == ("custom", 1)


async def test_steps_come_back_as_custom_after_a_restart(rig):
    steps = [step(100, 1, rgb_color=(0, 0, 255)), step(100, 1, rgb_color=(0, 0, 0))]
    await rig.call(EFFECT, LAMP, steps=steps)
    for is_running in (True, False):
        await rig.unload()
        await rig.load()
        if not is_running:
            await rig.on(LAMP, effect="custom")
        assert [o[:3] for o in await rig.sample(2, 1)] == [[0, 0, 1], [0, 0, 0]]
        await rig.off(LAMP)


async def test_steps_on_a_chain_are_on_and_off(rig):
    board = await start_chain(rig, dims=False)
    await rig.call(EFFECT, link(1, 0), steps=STAIRS)
    await rig.clock.advance(1.25)
    assert board.chain.outputs[0] == 1
    await rig.clock.advance(0.5)
    assert board.chain.outputs[0] == 0


@pytest.mark.parametrize(
    ("data", "error"),
    [
        ({}, "no_effect"),
        ({"duration": 5, "speed": 50}, "no_effect"),
        ({"effect": "chase"}, "unknown_effect"),
        ({"effect": "blink", "steps": STAIRS}, "exclusive_fields"),
        ({"effect": "blink", "speed": 9}, "out_of_range"),
        ({"effect": "blink", "speed": nan}, "out_of_range"),
        ({"effect": "blink", "duration": 0}, "out_of_range"),
        ({"steps": []}, "step_count"),
        ({"steps": [step(1, 1)] * 101}, "step_count"),
        ({"steps": [step(1, 1), step(1, 0.016)]}, "step_length"),
        ({"steps": [step(1, nan)]}, "step_length"),
        ({"steps": [step(101, 1)]}, "out_of_range"),
        ({"steps": [{"seconds": 1}]}, "step_invalid"),
        ({"steps": [step(1, 1, colour="red")]}, "step_invalid"),
        ({"steps": "flicker"}, "step_invalid"),
    ],
    ids=lambda value: str(value)[:40],
)
async def test_bad_input_changes_nothing(rig, data, error):
    with pytest.raises(ServiceValidationError) as raised:
        await rig.call(EFFECT, LAMP, **data)
    assert raised.value.translation_key == error
    assert (rig.state(LAMP), any(rig.outputs)) == ("off", False)


@pytest.mark.parametrize(
    ("action", "data"),
    [("sequence", {}), ("effect", {"effect": "blink"}), ("bar", {"value": 50})],
)
@pytest.mark.parametrize(
    "both",
    [
        {"brightness": 10, "brightness_pct": 10},
        {"color_temp_kelvin": 3000, "rgb_color": (1, 2, 3)},
    ],
    ids=str,
)
async def test_two_fields_for_one_thing(rig, action, data, both):
    with pytest.raises(ServiceValidationError) as raised:
        await rig.call(f"tlc59xxx.{action}", "light.row", **data, **both)
    assert raised.value.translation_key == "exclusive_fields"
    assert set(raised.value.translation_placeholders.values()) >= set(both)


async def test_the_form_lists_every_effect(rig):
    actions = load_yaml(INTEGRATION / "services.yaml")
    listed = actions["effect"]["fields"]["effect"]["selector"]["select"]["options"]
    assert listed == [*rig.attribute("light.row", "effect_list"), "realtime"]


async def test_an_error_names_a_field_as_the_form_does(rig):
    with pytest.raises(ServiceValidationError, match=r"Delay per step \(step_delay\)"):
        await rig.call("tlc59xxx.sequence", "light.row", step_delay=601)
