"""The level bar."""

from math import inf, nan

import pytest

from homeassistant.exceptions import ServiceValidationError

from ...common import MASTER, chip, cie, group, out, rgb, wires
from ...supply.bench import CHAIN_MASTER, start_chain

ROW = "light.row"


async def start(rig, count=4, **fields):
    await rig.start(chip(curve="linear"), group("Row", wires(*range(count)), **fields))


async def bar(rig, value, target=ROW, **data):
    await rig.call("tlc59xxx.bar", target, value=value, **data)


def near(*levels):
    return pytest.approx(list(levels), abs=0.025)


@pytest.mark.parametrize("target", [ROW, MASTER])
@pytest.mark.parametrize("keep_mix", [False, True])
async def test_a_bar_is_one_frame_and_true(rig, target, keep_mix):
    await start(rig, 16, keep_mix=keep_mix)
    await rig.on(out(12))
    seen = rig.record()
    await bar(rig, 53, target)
    assert seen[1:] == [[1] * 8 + [122 / 256] + [0] * 7]
    shown = [rig.attribute(out(n), "brightness") for n in range(16)]
    assert shown == [255] * 8 + [122] + [None] * 7


@pytest.mark.parametrize(
    ("count", "data", "levels"),
    [
        (4, {"value": "37.5", "direction": "reverse"}, [0, 0, 0.5, 1]),
        (4, {"value": 75, "direction": "middle"}, [0.5, 1, 1, 0.5]),
        (5, {"value": 50, "direction": "middle"}, [0, 0.5, 1, 0.5, 0]),
        (4, {"value": 37.5, "brightness_pct": 50}, [0.5, 0.25, 0, 0]),
        (4, {"value": 250}, [1, 1, 1, 1]),
        (4, {"value": -3}, [0, 0, 0, 0]),
        (4, {"value": 100, "rgb_color": (0, 0, 0)}, [0, 0, 0, 0]),
    ],
    ids=str,
)
async def test_values_directions_and_brightness(rig, count, data, levels):
    await start(rig, count)
    await bar(rig, 10)
    await bar(rig, **data)
    assert rig.outputs[:count] == near(*levels)


async def test_the_end_travels_up_and_down(rig):
    await start(rig)
    await bar(rig, 12.5)
    await bar(rig, 87.5, transition=3)
    up = [o[:4] for o in await rig.sample(3, 1)]
    assert up == [near(1, 0, 0, 0), near(1, 1, 0, 0), near(1, 1, 1, 0)]
    await bar(rig, 0, transition=3.5)
    down = [o[:4] for o in await rig.sample(4, 2)]
    assert down == [near(1, 1, 0.5, 0), near(0.5, 0, 0, 0)]
    assert (rig.state(ROW), any(rig.outputs)) == ("off", False)


async def test_a_new_value_takes_over_from_where_the_end_is(rig):
    await start(rig)
    await bar(rig, 100, transition=4)
    await rig.clock.advance(2.5)
    await bar(rig, 25, transition=3)
    levels = [o[:4] for o in await rig.sample(4, 2)]
    assert levels == [near(1, 1, 0, 0), near(1, 0, 0, 0)]
    await bar(rig, 100, transition=60)
    await bar(rig, 100)
    assert rig.outputs[:4] == [1] * 4


async def test_a_member_that_was_lit_in_part_comes_back_as_the_others(rig):
    await start(rig)
    await bar(rig, 55)
    await bar(rig, 25)
    await rig.on(ROW)
    assert rig.outputs[:4] == [1] * 4


async def test_colour_under_a_master(rig):
    await rig.start(chip(), rgb("A"), rgb("B", 3), group("Row", ["a", "b"]))
    await rig.call("number.set_value", "number.tlc59116_0x60_master_level", value=128)
    await bar(rig, 50, color_name="blue")
    assert rig.outputs[:6] == pytest.approx([0, 0, cie(128), 0, 0, 0], abs=0.005)


async def test_a_bar_leaves_an_alert_running(rig):
    await start(rig)
    await rig.call("tlc59xxx.effect", ROW, effect="blink_slow", duration=1)
    await bar(rig, 25)
    assert [o[:4] for o in await rig.sample(2, 1)] == [[1] * 4, [1, 0, 0, 0]]


async def test_on_a_chain_lamps_switch_as_the_end_passes_their_middle(rig):
    board = await start_chain(rig, dims=True)
    for value, count in ((26, 8), (27, 9), (0, 0)):
        await bar(rig, value, CHAIN_MASTER)
        assert board.chain.outputs == [1] * count + [0] * (32 - count)
    await bar(rig, 100, CHAIN_MASTER, transition=32)
    for count in range(1, 4):
        await rig.clock.advance(1)
        assert sum(board.chain.outputs) == count


async def test_a_member_that_is_away_keeps_its_place(rig):
    await rig.start(chip(), chip(0x61), group("Row", wires(0, address=0x61) + wires(0)))
    rig.bus.chips[0x61].plugged = False
    await rig.clock.advance(12)
    await bar(rig, 50)
    assert rig.outputs[0] == 0
    await bar(rig, 100)
    assert rig.outputs[0] == 1


async def test_what_is_no_number_changes_nothing(rig):
    await start(rig)
    await bar(rig, 50)
    for value in ("unavailable", "", None, nan, inf, [5]):
        with pytest.raises(ServiceValidationError) as raised:
            await bar(rig, value)
        assert raised.value.translation_key == "not_a_number"
    with pytest.raises(ServiceValidationError) as raised:
        await bar(rig, 0, out(0))
    assert raised.value.translation_key == "not_a_group"
    assert rig.outputs[:4] == [1, 1, 0, 0]
