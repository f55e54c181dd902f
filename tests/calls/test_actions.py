"""Each caller's calls are one action, whoever else calls in the same instant."""

import asyncio
from random import Random

import pytest
from pytest_homeassistant_custom_component.common import MockUser

from homeassistant.components.light import DATA_PROFILES, Profile
from homeassistant.core import Context
from homeassistant.exceptions import Unauthorized
from homeassistant.helpers import area_registry as ar, entity_registry as er
from homeassistant.setup import async_setup_component

from ..common import MASTER, MASTER_LEVEL, chip, duty, group, out, rgb, wires
from ..supply.bench import CHAIN_MASTER, finished, link, start_chain, supply
from .ways import device_action, on_trigger, run_script, step

ROW, MIX = "light.row", "light.mix"
LAYOUT = (
    chip(connected_outputs=[0, 1, 2, 3]),
    group("Row", wires(0, 1, 2)),
    group("Mix", wires(0, 1, 2), keep_mix=True),
)
ON_AT_30 = {"state": "on", "brightness": 77, "effect": "off"}


@pytest.mark.parametrize("order", [1, -1])
async def test_equal_calls_of_two_automations_stay_two_actions(rig, order):
    await rig.start()
    await rig.on(out(0))
    calls = [rig.on(out(1), brightness_pct=50), rig.on(MASTER, brightness_pct=50)]
    await on_trigger(rig, *calls[::order])
    assert rig.duties == [48, 9] + [0] * 14


def random_call(random):
    light = random.choice([out(0), out(1), out(3), ROW, MIX, MASTER])
    brightness = random.choice([60, 128])
    return random.choice(
        [
            ("light.turn_on", light, {}),
            ("light.turn_on", light, {"brightness": brightness}),
            ("light.turn_on", light, {"brightness_step": 90 - brightness}),
            ("light.turn_on", light, {"effect": "off"}),
            ("light.turn_on", light, {"flash": "short"}),
            ("light.turn_off", light, {}),
            ("light.turn_off", light, {"transition": 1}),
            ("tlc59xxx.stop_dimming", light, {}),
            ("number.set_value", MASTER_LEVEL, {"value": brightness}),
        ]
    )


@pytest.mark.parametrize("seed", range(3))
async def test_two_callers_leave_what_they_leave_one_after_another(rig, seed):
    await rig.start(*LAYOUT)
    random = Random(seed)

    async def outcome(lit, calls, together):
        await rig.on([out(n) for n in range(4)], brightness=200)
        await rig.scene({MASTER: 255, MIX: 255})
        await rig.off([out(n) for n in range(4) if n not in lit] or "light.none")
        jobs = [rig.call(action, light, **data) for action, light, data in calls]
        rig.adapter.transfers.clear()
        if together:
            await on_trigger(rig, *jobs)
            assert len(rig.adapter.writes) <= 1
        else:
            for job in jobs:
                await job
        await rig.clock.advance(1.1)
        return rig.duties, [
            (s.state, s.attributes) for s in rig.hass.states.async_all("light")
        ]

    for _ in range(50):
        lit = random.sample(range(4), random.randint(0, 3))
        calls = [random_call(random), random_call(random)]
        assert await outcome(lit, calls, True) == await outcome(lit, calls, False), (
            calls
        )


@pytest.mark.parametrize("one_script", [False, True])
async def test_a_flash_does_not_keep_a_member_from_its_groups_off(rig, one_script):
    await rig.start(*LAYOUT)
    await rig.on(ROW)
    steps = [step("light.turn_off", ROW), step("light.turn_on", out(1), flash="short")]
    if one_script:
        await run_script(rig, {"parallel": steps})
    else:
        await on_trigger(rig, *(run_script(rig, one) for one in steps))
    assert rig.duties[:3] == [0, 256, 0]
    await rig.clock.advance(2)
    assert (sum(rig.outputs), rig.state(out(1))) == (0, "off")


@pytest.mark.parametrize("order", [1, -1])
async def test_a_parallel_block_sets_a_group_and_a_member(rig, order):
    await rig.start(*LAYOUT)
    steps = [
        step("light.turn_on", ROW, brightness=100),
        step("light.turn_on", out(1), brightness=255),
    ]
    await run_script(rig, {"parallel": steps[::order]})
    assert rig.duties[:4] == [28, 256, 28, 0]


@pytest.mark.usefixtures("way")
async def test_a_group_comes_on_with_an_effect_whatever_it_reports(rig):
    await rig.start(*LAYOUT)
    await rig.on(out(0), brightness=255)
    await rig.on(ROW, brightness=255, effect="chase")
    assert [rig.state(out(n)) for n in range(3)] == ["on"] * 3


async def test_a_call_to_an_area_swallows_no_later_call(rig):
    await rig.start(*LAYOUT)
    hall = ar.async_get(rig.hass).async_create("Hall").id
    er.async_get(rig.hass).async_update_entity(MASTER, area_id=hall)
    await rig.on(None, area_id=hall, brightness=128)
    await rig.clock.advance(0.2)
    await rig.on([MASTER], brightness=128)
    assert rig.duties[:4] == [48] * 4


@pytest.mark.usefixtures("way")
async def test_a_scene_of_a_blue_group_and_a_red_member(rig):
    await rig.start(chip(), rgb("One"), rgb("Two", 3), group("Row", ["one", "two"]))
    entities = {
        ROW: {"state": "on", "rgb_color": [0, 0, 255]},
        "light.one": {"state": "on", "rgb_color": [255, 0, 0]},
    }
    await rig.call("scene.apply", entities=entities)
    assert rig.duties[:6] == [256, 0, 0, 0, 0, 256]


@pytest.mark.usefixtures("way")
async def test_a_scene_of_a_group_lights_members_that_were_switched_off(rig):
    await rig.start(*LAYOUT)
    await rig.on(ROW, brightness=77)
    await rig.call("scene.create", scene_id="dim", snapshot_entities=[ROW])
    await rig.off([out(0), out(2)])
    await rig.call("scene.turn_on", "scene.dim")
    await rig.clock.settle()
    assert rig.duties[:4] == [duty(77)] * 3 + [0]


@pytest.mark.parametrize(
    ("kind", "expected"), [("turn_off", 0), ("brightness_increase", duty(102))]
)
async def test_a_device_action_after_a_scene_that_matched(rig, kind, expected):
    await rig.start(*LAYOUT)
    await rig.on(ROW, brightness=77)
    entities = dict.fromkeys([ROW, out(0), out(1), out(2)], ON_AT_30)
    await rig.call("scene.create", scene_id="dim", entities=entities)
    await run_script(rig, {"scene": "scene.dim"}, device_action(rig, kind, ROW))
    assert rig.duties[:3] == [expected] * 3


async def test_a_call_beside_a_scene_is_a_later_action(rig):
    await rig.start(*LAYOUT)
    await rig.call("scene.create", scene_id="dim", entities={out(0): ON_AT_30})
    steps = [{"scene": "scene.dim"}, step("light.turn_on", out(0), brightness=255)]
    await run_script(rig, {"parallel": steps})
    assert rig.duties[0] == 256


async def test_a_scene_counts_its_lights_that_matched_before_another_call(rig):
    await rig.start(*LAYOUT)
    await rig.on(out(0), brightness=77)
    scene = rig.call("scene.apply", entities={out(0): ON_AT_30})
    await asyncio.gather(rig.off(ROW), scene)
    assert rig.duties[0] == duty(77)


async def test_a_scene_leaves_a_member_that_was_saved_as_unavailable(rig):
    await rig.start(chip(), chip(0x61), group("Row", wires(0) + wires(0, address=0x61)))
    await rig.on(out(0), brightness=77)
    rig.bus.chips[0x61].plugged = False
    await rig.poll()
    lights = [ROW, out(0), out(0, 0x61)]
    await rig.call("scene.create", scene_id="dim", snapshot_entities=lights)
    rig.bus.chips[0x61].plugged = True
    await rig.poll()
    await rig.off(ROW)
    await rig.call("scene.turn_on", "scene.dim")
    assert (rig.duties[0], rig.duties[16]) == (duty(77), 0)


@pytest.mark.parametrize(("named", "expected"), [([0], duty(77)), ([0, 2], 0)])
async def test_a_scene_of_all_other_members_leaves_a_disabled_one(rig, named, expected):
    await rig.start(*LAYOUT)
    disabler = er.RegistryEntryDisabler.USER
    er.async_get(rig.hass).async_update_entity(out(1), disabled_by=disabler)
    await rig.reload()
    await rig.scene(dict.fromkeys([ROW, *map(out, named)], 77))
    assert rig.duties[:3] == [duty(77), expected, duty(77)]


@pytest.mark.parametrize("target", [out(0), ROW, MIX])
@pytest.mark.parametrize("rising", [True, False])
async def test_without_live_states_a_scene_lets_a_long_fade_go_on(rig, target, rising):
    await rig.start(*LAYOUT)
    await rig.on(target, brightness=1 if rising else 255)
    await rig.on(target, brightness=255 if rising else 0, transition=600)
    await rig.clock.advance(300)
    state = {"state": "on", "brightness": 255} if rising else "off"
    await rig.call("scene.apply", entities={target: state})
    await rig.clock.advance(1)
    assert rig.duties[0] == pytest.approx(48, abs=1)


@pytest.mark.parametrize(
    ("allowed", "changes"),
    [([], False), (["scene.dim"], False), ([ROW], False), (["scene.dim", ROW], True)],
)
async def test_a_user_without_rights_changes_nothing(rig, allowed, changes):
    await rig.start(*LAYOUT)
    await rig.on(out(0), brightness=77)
    await rig.call("scene.create", scene_id="dim", entities={ROW: ON_AT_30})
    user = MockUser().add_to_hass(rig.hass)
    user.mock_policy({"entities": {"entity_ids": dict.fromkeys(allowed, True)}})
    call = rig.call("scene.turn_on", "scene.dim", context=Context(user_id=user.id))
    (result,) = await asyncio.gather(call, return_exceptions=True)
    await rig.clock.settle()
    assert isinstance(result, Unauthorized) == ("scene.dim" not in allowed)
    assert rig.duties[:3] == [duty(77), *[duty(77) * changes] * 2]


async def test_a_user_without_rights_turns_nothing_off_by_applying_a_scene(rig):
    await rig.start(*LAYOUT)
    await rig.on(ROW)
    user = MockUser().add_to_hass(rig.hass)
    with pytest.raises(Unauthorized):
        await rig.call(
            "scene.apply", entities={ROW: "off"}, context=Context(user_id=user.id)
        )
    await rig.clock.settle()
    assert rig.duties[:3] == [256] * 3


@pytest.mark.usefixtures("way")
async def test_a_step_on_a_member_of_a_fading_mix(rig):
    await rig.start(*LAYOUT, options={"live_states": True})
    await rig.on(MIX)
    await rig.off(MIX, transition=600)
    await rig.clock.advance(300)
    await rig.on(out(0), brightness_step_pct=-10)
    assert rig.attribute(out(0), "brightness") == 102


@pytest.mark.parametrize("dimmer", [MIX, MASTER])
async def test_a_dimmer_that_is_stepped_to_nothing_goes_off(rig, dimmer):
    await rig.start(*LAYOUT)
    await rig.on(dimmer, brightness=20)
    await rig.on(dimmer, brightness_step=-40)
    assert (rig.state(dimmer), any(rig.outputs)) == ("off", False)
    await rig.on(dimmer, brightness=255)
    assert rig.duties[:3] == [256] * 3

    await rig.on(dimmer, brightness=20)
    await rig.on([dimmer, out(0)], brightness_step=-40)
    assert rig.duties[:3] == [duty(215, 20)] * 3


@pytest.mark.parametrize("target", [MIX, MASTER])
@pytest.mark.parametrize("name", ["group.all_lights", out(1)])
async def test_a_default_profile_leaves_a_mix_as_it_was(rig, target, name):
    await rig.start(*LAYOUT)
    await rig.scene({out(0): 240, out(1): 190, out(2): 120})
    default = Profile(f"{name}.default", None, None, 200)
    rig.hass.data[DATA_PROFILES].data[default.name] = default
    await rig.off(target)
    await rig.on(target, brightness=255)
    assert rig.duties[:3] == [duty(240), duty(190), duty(120)]


async def test_stop_fade_on_one_lamp_of_a_chain_leaves_every_state_true(rig):
    board = await start_chain(rig, dims=True)
    lamps = [link(1, number) for number in range(16)]
    await rig.on(lamps)
    await rig.off(CHAIN_MASTER, transition=10)
    await rig.clock.advance(5)
    await rig.call("tlc59xxx.stop_fade", lamps[0])
    await rig.clock.advance(10)
    assert [round(level * 256) for level in board.chain.outputs[:16]] == [48] * 16
    assert {rig.state(lamp) for lamp in lamps} == {"on"}


async def test_a_snapshot_after_a_delay_holds_the_present_state_of_a_long_fade(rig):
    await rig.start(*LAYOUT, options={"live_states": True})
    await rig.on(out(0), transition=254)
    await rig.clock.advance(127)
    snapshot = step("scene.create", scene_id="now", snapshot_entities=[out(0)])
    automation = run_script(rig, {"delay": {"milliseconds": 1}}, snapshot)
    await asyncio.gather(on_trigger(rig, automation), rig.clock.advance(1))
    await rig.call("scene.turn_on", "scene.now")
    await rig.clock.advance(200)
    assert rig.duties[0] == 48


async def test_a_scene_is_whole_after_any_number_of_calls_to_other_lights(rig):
    await rig.start(*LAYOUT)
    others = [{"name": f"T{n}", "turn_on": [], "turn_off": []} for n in range(2)]
    await async_setup_component(rig.hass, "template", {"template": [{"light": others}]})
    await rig.clock.settle()
    other = step("light.turn_on", ["light.t0", "light.t1"])
    scene = step("scene.apply", entities={ROW: ON_AT_30, out(1): "off"})
    for count in range(20):
        await rig.off(MASTER)
        await rig.clock.settle()
        await run_script(rig, *[other] * count, scene)
        assert rig.duties[:3] == [duty(77), 0, duty(77)], count


async def test_a_master_level_lands_with_its_scene(rig):
    await rig.start(*LAYOUT)
    seen = rig.record(0)
    await rig.call("scene.apply", entities={out(0): "on", MASTER_LEVEL: "128"})
    assert seen == [0, pytest.approx(48 / 256, abs=0.001)]


@pytest.mark.parametrize("brightness", [76.5, "76"])
async def test_a_scene_with_a_brightness_from_a_template(rig, brightness):
    await rig.start(*LAYOUT)
    entities = {ROW: {"state": "on", "brightness": brightness}, out(1): "off"}
    await rig.call("scene.apply", entities=entities)
    assert rig.duties[:3] == [duty(76), 0, duty(76)]


@pytest.mark.parametrize("target", ["scene.a, scene.b", "all"])
async def test_any_way_to_name_a_scene(rig, target):
    await rig.start(*LAYOUT)
    await rig.call(
        "scene.create", scene_id="a", entities={ROW: ON_AT_30, out(1): "off"}
    )
    await rig.call("scene.create", scene_id="b", entities={out(3): ON_AT_30})
    await rig.call("scene.turn_on", target)
    assert rig.duties[:4] == [duty(77), 0, duty(77), duty(77)]


@pytest.mark.parametrize("data", [{"rgb_color": [255, 0, 0]}, {"transition": 1}])
async def test_a_master_and_a_member_with_different_data(rig, data):
    await rig.start(chip(), rgb())
    both = [step("light.turn_on", MASTER), step("light.turn_on", "light.lamp", **data)]
    await run_script(rig, {"parallel": both})
    await rig.clock.advance(2)
    assert (rig.duties[0], sum(rig.duties[3:])) == (256, 0)


async def test_a_toggle_with_a_step_turns_a_lit_lamp_off(rig):
    await rig.start(*LAYOUT)
    await rig.on(out(0), brightness=100)
    await rig.call("light.toggle", out(0), brightness_step_pct=20)
    assert rig.duties[0] == 0


async def test_a_scene_does_the_same_after_a_wait_for_its_supply(rig):
    await async_setup_component(rig.hass, "input_boolean", {"input_boolean": {"a": {}}})
    brick = supply(switch="input_boolean.a")
    await rig.start(chip(connected_outputs=[0, 1]), group("Row", wires(0)), brick)
    entities = {ROW: "on", out(0): "off", MASTER: "on"}
    await finished(rig, rig.call("scene.apply", entities=entities), 1)
    assert rig.duties[:2] == [0, 256]
