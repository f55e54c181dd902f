"""Which calls wait for a supply, and which fail with it."""

import asyncio

import pytest

from homeassistant.exceptions import HomeAssistantError, ServiceValidationError
from homeassistant.setup import async_setup_component

from ..calls.ways import run_script, step
from ..common import MASTER, MASTER_LEVEL, duty, group, out, wires
from .bench import FIRST, SECOND, Plug, finished, link, start_chain, supply, two_chips


async def start(rig, *more):
    """Put the first chip on a plug that is off, and the second on no switch."""
    plug = Plug(rig)
    brick = supply(switch=plug.entity_id, chips=["chip60"], on_delay=2)
    await rig.start(*two_chips(), brick, group("Stairs", wires(0, 1, 2)), *more)
    return plug


def together(*calls):
    return asyncio.gather(*calls, return_exceptions=True)


@pytest.mark.parametrize("gap", [0, 1])
@pytest.mark.parametrize("targets", [FIRST[:5], [out(0)] * 5, ["light.stairs"] * 5])
async def test_five_calls_wait_together_for_a_deaf_plug(rig, targets, gap):
    plug = await start(rig)
    plug.deaf = True
    calls = []
    for target in targets:
        calls.append(asyncio.ensure_future(rig.on(target)))
        await rig.clock.advance(gap)
    errors = await finished(rig, together(*calls), 10 - 5 * gap)
    assert [error.translation_key for error in errors] == ["switch_failed"] * 5
    assert (plug.calls, any(rig.outputs)) == (["on"], False)


@pytest.mark.parametrize("gap", [None, 0, 1])
@pytest.mark.parametrize("switched", [False, True])
async def test_lamps_on_another_supply_do_not_wait(rig, switched, gap):
    other = Plug(rig, "contactor.other", state="on")
    plug = await start(
        rig, supply("Rail", **({"switch": other.entity_id} if switched else {}))
    )
    await rig.on(SECOND[0])
    plug.deaf = True
    waiting = asyncio.ensure_future(rig.on(out(0)))
    if gap is not None:
        await rig.clock.advance(gap)
    await finished(rig, asyncio.gather(rig.off(SECOND[0]), rig.on(SECOND[1])), 0)
    assert (rig.outputs[16:18], waiting.done()) == ([0, 1], False)
    with pytest.raises(HomeAssistantError):
        await finished(rig, waiting, 10)
    assert rig.outputs[16:18] == [0, 1]


async def test_an_off_does_not_wait_behind_an_on_that_spans_two_supplies(rig):
    plug = await start(rig)
    await rig.on(SECOND[0])
    waiting = asyncio.ensure_future(rig.on([out(0), SECOND[0]]))
    await rig.clock.advance(1)
    await finished(rig, rig.off(SECOND[0]), 0)
    assert rig.outputs[16] == 0
    await finished(rig, waiting, 1)
    assert (plug.state, rig.outputs[0], rig.outputs[16]) == ("on", 1, 0)


@pytest.mark.parametrize(
    ("on", "off", "outputs"),
    [
        (out(0), out(0), [0, 0, 0]),
        (out(0), "light.stairs", [0, 0, 0]),
        (out(0), MASTER, [0, 0, 0]),
        ("light.stairs", "light.stairs", [0, 0, 0]),
        ("light.stairs", out(1), [1, 0, 1]),
        (out(0), out(1), [1, 0, 0]),
    ],
)
async def test_an_off_cancels_the_ons_that_wait_for_its_lamps(rig, on, off, outputs):
    await start(rig)
    waiting = asyncio.ensure_future(rig.on(on))
    await rig.clock.advance(1)
    seen = rig.record(0, 1, 2)
    await finished(rig, rig.off(off), 0)
    await finished(rig, waiting, 1)
    await rig.poll()
    assert rig.outputs[:3] == outputs
    assert all(shown in ([0, 0, 0], outputs) for shown in seen)


async def test_calls_that_wait_keep_their_order(rig):
    await start(rig)
    calls = []
    for brightness in (255, 50, 128):
        calls.append(asyncio.ensure_future(rig.on(out(0), brightness=brightness)))
        await rig.clock.advance(0.5)
    await finished(rig, asyncio.gather(*calls), 0.5)
    assert rig.duties[0] == duty(128)


async def test_a_cancelled_caller_leaves_the_attempt_to_the_others(rig):
    plug = await start(rig)
    plug.lag = 3
    first = asyncio.ensure_future(rig.on(out(0)))
    await rig.clock.advance(1)
    second = asyncio.ensure_future(rig.on(out(1)))
    await rig.clock.advance(1)
    first.cancel()
    await finished(rig, second, 3)
    assert (plug.calls, rig.outputs[1]) == (["on"], 1)


@pytest.mark.parametrize("stop", ["stop_dimming", "stop_fade"])
@pytest.mark.parametrize("stop_first", [False, True])
async def test_a_stop_in_the_same_instant_does_not_hide_an_on(rig, stop, stop_first):
    plug = await start(rig)
    calls = [rig.on(out(0)), rig.call(f"tlc59xxx.{stop}", out(0))]
    await finished(rig, asyncio.gather(*calls[:: -1 if stop_first else 1]), 2)
    assert (plug.state, rig.state(out(0)), rig.outputs[0]) == ("on", "on", 1)


@pytest.mark.parametrize("fitting_first", [False, True])
async def test_a_call_that_fits_a_chain_is_not_refused_with_another(rig, fitting_first):
    board = await start_chain(rig, supply(max_current=100), dims=False)
    order = 1 if fitting_first else -1
    calls = [rig.on(link(1, 0)), rig.on([link(2, number) for number in range(6)])]
    fitting, too_much = (await together(*calls[::order]))[::order]
    assert fitting is None
    assert isinstance(too_much, ServiceValidationError)
    assert board.chain.outputs == [1] + [0] * 31


async def test_calls_that_wait_for_a_chain_do_not_overload_it_together(rig):
    plug = Plug(rig)
    brick = supply(max_current=100, switch=plug.entity_id, on_delay=2)
    board = await start_chain(rig, brick, dims=False)
    calls = []
    for position in (1, 2):
        lamps = [link(position, number) for number in range(3)]
        calls.append(asyncio.ensure_future(rig.on(lamps)))
        await rig.clock.advance(0.5)
    first, second = await finished(rig, together(*calls), 1)
    assert (first, second.translation_key) == (None, "over_limit")
    assert board.chain.outputs == [1] * 3 + [0] * 29


async def begin(rig, call):
    task = asyncio.ensure_future(call)
    await rig.clock.advance(0.25)
    return task


async def test_an_off_does_not_cancel_a_master_level_that_waits(rig):
    await start(rig)
    await begin(rig, rig.on(out(0)))
    level = await begin(rig, rig.call("number.set_value", MASTER_LEVEL, value=30))
    await finished(rig, asyncio.gather(rig.off(MASTER), level), 0)
    assert rig.state(MASTER_LEVEL) == "30"


async def test_a_step_down_follows_the_on_that_waits(rig):
    await start(rig)
    await begin(rig, rig.on(out(0), brightness=200))
    await finished(rig, rig.on(out(0), brightness_step=-20), 1.75)
    assert rig.duties[0] == duty(180)


async def test_a_scenes_offs_do_not_wait_for_its_ons(rig):
    await start(rig)
    await rig.on(SECOND[0])
    entities = {"light.stairs": "on", out(1): "off", SECOND[0]: "off"}
    scene = await begin(rig, rig.call("scene.apply", entities=entities))
    assert not any(rig.outputs)
    await finished(rig, scene, 1.75)
    assert rig.outputs[:3] == [1, 0, 1]


async def test_a_script_turns_the_switch_off_and_a_group_on(rig):
    relay = "input_boolean.relay"
    await async_setup_component(
        rig.hass, "input_boolean", {"input_boolean": {"relay": {}}}
    )
    await rig.start(*two_chips(), supply(switch=relay), group("Row", wires(0, 1, 2)))
    await asyncio.gather(rig.on(out(0)), rig.clock.advance(1))
    steps = step("input_boolean.turn_off", relay), step("light.turn_on", "light.row")
    await asyncio.gather(run_script(rig, *steps), rig.clock.advance(1))
    assert rig.outputs[:3] == [1, 1, 1]


@pytest.mark.parametrize("gap", [0, 1])
async def test_an_off_that_its_own_action_overrules_cancels_nothing(rig, gap):
    await start(rig, group("All", wires(*range(16))))
    dimmed = asyncio.ensure_future(rig.on(MASTER, brightness=100))
    await rig.clock.advance(gap)
    scene = rig.scene({"light.all": 0, out(0): 255})
    await finished(rig, asyncio.gather(dimmed, scene), 2 - gap)
    assert (rig.duties[:2], rig.state(MASTER_LEVEL)) == ([duty(100), 0], "100")


async def test_an_on_after_the_switch_went_off_survives_another_callers_frame(rig):
    plug = Plug(rig)
    await rig.start(*two_chips(), supply(switch=plug.entity_id, chips=["chip60"]))
    await finished(rig, rig.on(out(0)), 1)

    rig.adapter.free.clear()  # a frame for a lamp on no supply takes 3 ms
    other = asyncio.ensure_future(rig.on(SECOND[0]))
    await rig.clock.advance(0.001)
    steps = step("relay.turn_off", plug.entity_id), step("light.turn_on", out(0))
    script = asyncio.ensure_future(run_script(rig, *steps))
    await rig.clock.advance(0.002)
    rig.adapter.free.set()

    await finished(rig, asyncio.gather(other, script), 3)
    assert (plug.state, rig.state(out(0)), rig.outputs[0]) == ("on", "on", 1)


async def test_a_supply_that_drops_out_while_another_comes_up_fails_the_call(rig):
    first, second = Plug(rig), Plug(rig, "contactor.second")
    await rig.start(
        *two_chips(),
        supply(switch=first.entity_id, chips=["chip60"], on_delay=0.5),
        supply("Rail", switch=second.entity_id, chips=["chip61"], on_delay=3),
        group("Both", wires(0) + wires(0, address=0x61)),
    )
    call = asyncio.ensure_future(rig.on("light.both"))
    await rig.clock.advance(1)
    first.set("unavailable")  # while all of its lamps are dark
    await rig.clock.advance(4)
    assert (bool(call.exception()), rig.state(out(0))) == (True, "off")


@pytest.mark.parametrize("gap", [0, 1])
async def test_a_master_brings_back_nobody_for_a_member_that_was_cancelled(rig, gap):
    await start(rig)
    scene = asyncio.ensure_future(rig.scene({MASTER: 100, out(0): 255}))
    await rig.clock.advance(gap)
    await finished(rig, rig.off(out(0)), 0)
    await rig.clock.advance(2)
    assert (scene.done(), any(rig.outputs)) == (True, False)


async def test_a_switch_that_answers_while_its_bus_is_unloaded_is_heard(rig):
    plug = await start(rig)
    plug.lag = 1
    waiting = together(rig.on(out(0)))
    await rig.clock.advance(0.5)
    await rig.unload()
    await finished(rig, waiting, 1)
    plug.set("off")
    await rig.load()
    await finished(rig, rig.on(out(0)), 3.1)
    assert (plug.calls, rig.outputs[0]) == (["on", "on"], 1)


@pytest.mark.parametrize("more", [{}, {MASTER: "on"}])
async def test_a_scene_that_fails_leaves_its_master_level(rig, more):
    plug = await start(rig)
    plug.deaf = True
    entities = {out(0): "on", MASTER_LEVEL: "20", **more}
    call = together(rig.call("scene.apply", entities=entities))
    (error,) = await finished(rig, call, 11)
    assert (error.translation_key, rig.state(MASTER_LEVEL)) == ("switch_failed", "255")


async def test_members_fail_with_their_mix_but_other_lamps_light(rig):
    mix = group("Mix", wires(0) + wires(0, address=0x61), keep_mix=True)
    plug = await start(rig, mix)
    plug.deaf = True
    scene = {"light.mix": 20, out(0): 255, SECOND[0]: 255, SECOND[1]: 255}
    (error,) = await finished(rig, together(rig.scene(scene)), 11)
    assert (error.translation_key, rig.outputs[16:18]) == ("switch_failed", [0, 1])
