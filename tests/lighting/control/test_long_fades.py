"""Fades of more than a minute: what they report, and how calls meet them."""

from itertools import pairwise

import pytest

from homeassistant.util import dt as dt_util

from ...common import MASTER, chip, duty, group, lamp, out, rgb, wires
from ...supply.bench import CHAIN_MASTER, link, start_chain

pytestmark = pytest.mark.usefixtures("way")

WHITE = "light.white"
TARGETS = [out(0), "light.row", "light.mix", MASTER]


async def start(rig, **options):
    await rig.start(
        chip(connected_outputs=list(range(9))),
        lamp("White", "color_temp", cold=wires(4), warm=wires(5)),
        rgb(first=6),
        group("Row", wires(0, 1, 2)),
        group("Mix", wires(0, 1), keep_mix=True),
        options={"scan_interval": 300, **options},
    )


def writes_of(rig, entity_id):
    times = []

    def note(event):
        if event.data["entity_id"] == entity_id:
            times.append(event.time_fired_timestamp)

    rig.hass.bus.async_listen("state_changed", note)
    return times


@pytest.mark.parametrize("live", [False, True])
@pytest.mark.parametrize(
    "data",
    [
        {"color_temp_kelvin": 2700},
        {"color_temp_kelvin": 2700, "transition": 5},
        {"effect": "off"},
        {},
    ],
    ids=str,
)
async def test_the_brightness_goes_on_at_its_own_pace(rig, data, live):
    await start(rig, live_states=live)
    await rig.on(WHITE, brightness=255, color_temp_kelvin=6500, transition=600)
    await rig.clock.advance(1)
    await rig.on(WHITE, **data)
    assert sum(rig.duties) <= 2
    await rig.clock.advance(299)
    assert sum(rig.duties) == pytest.approx(48, abs=1)
    assert rig.duties[4] == (0 if "color_temp_kelvin" in data else 48)


async def test_the_colour_goes_on_at_its_own_pace(rig):
    await start(rig)
    await rig.on(WHITE, color_temp_kelvin=2700)
    await rig.on(WHITE, color_temp_kelvin=6500, transition=600)
    await rig.clock.advance(150)
    await rig.on(WHITE, brightness=128)
    assert rig.duties[4:6] == [12, 36]
    await rig.clock.advance(450)
    assert rig.duties[4:6] == [48, 0]


@pytest.mark.parametrize("live", [False, True])
@pytest.mark.parametrize("target", TARGETS)
async def test_an_on_ends_a_fade_out(rig, target, live):
    await start(rig, live_states=live)
    await rig.on(target)
    await rig.off(target, transition=600)
    await rig.clock.advance(300)
    await rig.on(target)
    await rig.clock.advance(600)
    assert (rig.state(target), rig.outputs[0]) == ("on", 1)


@pytest.mark.parametrize("target", TARGETS)
async def test_live_states_tell_what_is_showing(rig, target):
    await start(rig, live_states=True)
    await rig.on(target, brightness=1)
    await rig.on(target, brightness=255, transition=600)
    times = writes_of(rig, target)
    await rig.clock.advance(300.5)
    assert (rig.attribute(target, "brightness"), rig.duties[0]) == (128, 48)
    await rig.clock.advance(400)
    assert rig.attribute(target, "brightness") == 255
    assert len(times) == 60
    assert min(b - a for a, b in pairwise(times)) > 9.99


async def test_a_state_that_has_not_changed_is_not_written(rig):
    await start(rig, live_states=True)
    await rig.on(out(0), brightness=100)
    await rig.on(out(0), brightness=103, transition=3000)
    times, first = writes_of(rig, out(0)), rig.hass.states.get(out(0))
    reported = first.last_reported
    await rig.clock.advance(400)
    assert first.last_reported == reported
    await rig.clock.advance(3000)
    assert len(times) == 4, "three steps, and the end of the fade"


@pytest.mark.parametrize("target", TARGETS)
async def test_it_is_on_until_it_is_dark(rig, target):
    await start(rig, live_states=True)
    await rig.on(target)
    await rig.off(target, transition=605)
    await rig.clock.advance(604)
    assert (rig.state(target), rig.duties[0]) == ("on", 1)
    await rig.clock.advance(1.1)
    assert (rig.state(target), rig.duties[0]) == ("off", 0)
    await rig.on(target)
    assert rig.outputs[0] == 1


@pytest.mark.parametrize("target", TARGETS)
@pytest.mark.parametrize("how", ["scene", "toggle"])
async def test_a_lamp_that_is_fading_out_can_be_put_out(rig, target, how):
    await start(rig, live_states=True)
    await rig.on(target)
    await rig.off(target, transition=600)
    await rig.clock.advance(3)
    if how == "scene":
        await rig.call("scene.apply", entities={target: "off"})
    else:
        await rig.call("light.toggle", target)
    assert not any(rig.outputs)


@pytest.mark.parametrize("target", TARGETS)
async def test_a_step_starts_from_what_is_showing(rig, target):
    await start(rig, live_states=True)
    await rig.on(target, brightness=1)
    await rig.on(target, brightness=255, transition=254)
    await rig.clock.advance(139)
    await rig.on(target, brightness_step=-12)
    await rig.clock.advance(300)
    assert (rig.attribute(target, "brightness"), rig.duties[0]) == (128, 48)


async def test_a_snapshot_holds_what_is_showing(rig, way):
    await start(rig, live_states=True)
    await rig.on("light.lamp", rgb_color=(255, 0, 0), brightness=1)
    await rig.on("light.lamp", rgb_color=(0, 0, 255), brightness=255, transition=254)
    await rig.on("light.row", transition=254)
    # The first action of an automation gets the last state, written every 10 s.
    await rig.clock.advance(120 if way == "trigger" else 127)
    lights, before = ["light.lamp", "light.row", *map(out, range(3))], rig.duties
    await rig.call("scene.create", scene_id="dawn", snapshot_entities=lights)
    await rig.clock.advance(200)
    await rig.call("scene.turn_on", "scene.dawn")
    assert rig.duties == pytest.approx(before, abs=1)


@pytest.mark.parametrize(
    ("options", "seconds"), [({}, 600), ({"live_states": True}, 60)]
)
async def test_otherwise_the_state_is_the_target(rig, options, seconds):
    await start(rig, **options)
    await rig.on(out(0), transition=seconds)
    await rig.clock.advance(30)
    assert rig.attribute(out(0), "brightness") == 255
    await rig.off(out(0), transition=seconds)
    assert (rig.state(out(0)), rig.outputs[0] > 0) == ("off", True)


@pytest.mark.parametrize("live", [False, True])
@pytest.mark.parametrize("target", TARGETS)
@pytest.mark.parametrize("brightness", [0, 200])
async def test_attributes_tell_of_the_fade(rig, live, target, brightness):
    await start(rig, live_states=live)
    await rig.on(target, brightness=20)
    await rig.on(target, brightness=brightness, transition=600)
    ends = rig.clock.wall_time() + 600
    await rig.clock.advance(100)
    await rig.reload()
    state = rig.hass.states.get(target)
    assert state.attributes["target_brightness"] == brightness
    assert dt_util.as_timestamp(state.attributes["fade_ends_at"]) == round(ends)
    names = {"target_brightness", "fade_ends_at"}
    assert names <= state.state_info["unrecorded_attributes"]
    await rig.clock.advance(501)
    assert names.isdisjoint(rig.hass.states.get(target).attributes)


@pytest.mark.parametrize("live", [False, True])
@pytest.mark.parametrize("target", TARGETS)
@pytest.mark.parametrize("rising", [True, False])
async def test_stop_fade(rig, live, target, rising):
    await start(rig, live_states=live)
    await rig.on(target, brightness=1 if rising else 255)
    await rig.on(target, brightness=255 if rising else 0, transition=600)
    await rig.clock.advance(300)
    await rig.call("tlc59xxx.stop_fade", target)
    await rig.clock.advance(400)
    assert (rig.state(target), rig.duties[0]) == ("on", duty(128))
    holder = out(0) if target == MASTER and not rising else target
    assert rig.attribute(holder, "brightness") == 128
    assert rig.attribute(target, "fade_ends_at") is None


@pytest.mark.parametrize("target", TARGETS)
async def test_attributes_tell_of_a_fade_from_dark(rig, target):
    await start(rig)
    await rig.on(target, brightness=200, transition=600)
    assert rig.attribute(target, "target_brightness") == 200
    await rig.off(target)
    assert rig.attribute(target, "target_brightness") is None


async def test_stop_fade_keeps_the_colour(rig):
    await start(rig)
    await rig.on(WHITE, color_temp_kelvin=2700)
    await rig.on(WHITE, color_temp_kelvin=6500, transition=10)
    await rig.clock.advance(5)
    await rig.call("tlc59xxx.stop_fade", WHITE)
    await rig.clock.advance(10)
    assert rig.duties[4:6] == pytest.approx([128, 128], abs=1)
    assert 3500 < rig.attribute(WHITE, "color_temp_kelvin") < 4100


@pytest.mark.parametrize("on", [True, False])
async def test_stop_fade_stops_a_sequence(rig, on):
    await start(rig)
    await rig.on("light.row", brightness=0 if on else 255)
    await rig.call("tlc59xxx.sequence", "light.row", state=on, step_delay=1)
    await rig.clock.advance(1.5)
    await rig.call("tlc59xxx.stop_fade", "light.row")
    await rig.clock.advance(5)
    assert rig.outputs[:3] == [on, on, not on]
    assert [rig.state(out(n)) == "on" for n in range(3)] == [on, on, not on]


@pytest.mark.parametrize("target", TARGETS)
@pytest.mark.parametrize("seconds", [0.5, 300])
@pytest.mark.parametrize("with_target", [False, True])
async def test_a_scene_ends_a_fade_out_that_it_still_matches(
    rig, target, seconds, with_target
):
    await start(rig, live_states=True)
    await rig.scene({out(0): 255, out(1): 128})
    lights = [out(0), out(1), *[target] * with_target]
    await rig.call("scene.create", scene_id="day", snapshot_entities=lights)
    await rig.off(target, transition=600)
    await rig.clock.advance(seconds)
    await rig.call("scene.turn_on", "scene.day")
    await rig.clock.advance(600)
    assert rig.duties[:2] == [256, 48]


@pytest.mark.parametrize("target", TARGETS)
async def test_a_scene_holds_a_fade_that_is_passing_through_it(rig, target):
    await start(rig, live_states=True)
    await rig.on(target, brightness=1)
    await rig.on(target, brightness=255, transition=600)
    await rig.clock.advance(300)
    await rig.call("scene.create", scene_id="now", snapshot_entities=[target])
    await rig.call("scene.turn_on", "scene.now")
    await rig.clock.advance(600)
    assert rig.duties[0] == 48


async def test_an_off_just_after_such_a_scene_stands(rig):
    await start(rig, live_states=True)
    await rig.on(out(0))
    await rig.call("scene.create", scene_id="day", snapshot_entities=[out(0)])
    await rig.off(out(0), transition=600)
    await rig.call("scene.turn_on", "scene.day")
    await rig.off(out(0))
    await rig.clock.advance(5)
    assert not any(rig.outputs)


async def test_a_scene_of_other_lights_leaves_a_fade_alone(rig):
    await start(rig, live_states=True)
    await rig.on(out(0), transition=600)
    times = writes_of(rig, out(0))
    for brightness in (1, 2, 3):
        await rig.clock.advance(3)
        await rig.scene({WHITE: brightness})
    assert not times
    await rig.clock.advance(600)
    assert rig.outputs[0] == 1


@pytest.mark.parametrize("fading", TARGETS)
@pytest.mark.parametrize("target", TARGETS)
async def test_a_step_in_any_fade_out_starts_from_what_is_showing(rig, fading, target):
    await start(rig, live_states=True)
    await rig.on([out(0), out(1)] if fading != out(0) else out(0))
    await rig.off(fading, transition=600)
    await rig.clock.advance(300)
    await rig.on(target, brightness_step_pct=-10)
    await rig.clock.advance(400)
    assert 25 < rig.duties[0] < 40


async def test_a_fade_out_reports_the_colour_that_is_showing(rig):
    await start(rig, live_states=True)
    await rig.on(WHITE, color_temp_kelvin=2700)
    await rig.on(WHITE, color_temp_kelvin=6500, transition=600)
    await rig.clock.advance(60)
    kelvin = rig.attribute(WHITE, "color_temp_kelvin")
    await rig.off(WHITE, transition=600)
    await rig.clock.advance(20)
    assert rig.attribute(WHITE, "color_temp_kelvin") == kelvin < 3000


@pytest.mark.parametrize("rising", [True, False])
async def test_stop_fade_on_a_chain_stops_its_master(rig, rising):
    board = await start_chain(rig, dims=True)
    await rig.on(link(1, 0))
    if rising:
        await rig.off(CHAIN_MASTER)
    await (rig.on if rising else rig.off)(CHAIN_MASTER, transition=100)
    await rig.clock.advance(50)
    await rig.call("tlc59xxx.stop_fade", link(1, 0))
    await rig.clock.advance(60)
    assert round(board.chain.outputs[0] * 256) == 48


@pytest.mark.parametrize(("live", "kelvin"), [(True, 3815), (False, 6500)])
async def test_a_long_fade_of_colour_reports_as_the_option_says(rig, live, kelvin):
    await start(rig, live_states=live)
    await rig.on(WHITE, color_temp_kelvin=2700)
    await rig.on(WHITE, color_temp_kelvin=6500, transition=100)
    await rig.clock.advance(50.5)
    assert rig.attribute(WHITE, "color_temp_kelvin") == pytest.approx(kelvin, abs=30)


async def test_stop_fade_leaves_a_five_colour_lamp_in_its_white(rig):
    leds = enumerate(("red", "green", "blue", "cold", "warm"))
    await rig.start(chip(), lamp("Five", "rgbww", **{k: wires(n) for n, k in leds}))
    await rig.on("light.five", color_temp_kelvin=2700)
    await rig.on("light.five", color_temp_kelvin=6500, transition=10)
    await rig.clock.advance(5)
    await rig.call("tlc59xxx.stop_fade", "light.five")
    assert rig.attribute("light.five", "color_mode") == "color_temp"
    assert rig.duties[:5] == pytest.approx([0, 0, 0, 128, 128], abs=1)
