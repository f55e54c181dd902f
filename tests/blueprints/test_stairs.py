"""The stairs blueprint, on a staircase of six steps."""

import pytest

from ..common import MASTER, chip, cie, group, lamp, out, wires

BOTTOM, TOP = "binary_sensor.bottom", "binary_sensor.top"
LUX, OVERRIDE = "sensor.lux", "input_boolean.override"
STAIRS = "light.staircase"
ENDS = {"night_glow": 15, "glow_steps": "ends"}


@pytest.fixture(autouse=True)
async def staircase(home):
    await home.start(chip(), group("Staircase", wires(*range(6))))
    for entity_id in (BOTTOM, TOP, OVERRIDE):
        await home.set(entity_id, "off")
    await home.set("sun.sun", "below_horizon", elevation=-20)


async def automate(home, light=STAIRS, **inputs):
    await home.automate(
        "stairs", light=light, bottom_sensor=BOTTOM, top_sensor=TOP, **inputs
    )


async def pass_by(home, sensor):
    await home.set(sensor, "on")
    await home.wait(3)
    await home.set(sensor, "off")


def lit(home):
    return "".join("#" if level else "." for level in home.outputs[:6])


def all_at(percent):
    return pytest.approx([cie(round(2.55 * percent))] * 6, abs=1 / 256)


@pytest.mark.parametrize(
    ("enters", "leaves", "ahead", "behind"),
    [(BOTTOM, TOP, "##....", "..####"), (TOP, BOTTOM, "....##", "####..")],
)
async def test_light_runs_ahead_and_goes_out_behind(
    home, enters, leaves, ahead, behind
):
    await automate(home)
    await home.set(enters, "on")
    await home.wait(0.45)
    assert lit(home) == ahead
    await home.set(enters, "off")
    await home.wait(5)
    await pass_by(home, leaves)
    await home.wait(29.9)
    assert home.outputs[:6] == [1] * 6
    await home.wait(1.1)
    assert lit(home) == behind
    await home.wait(2)
    assert lit(home) == "......"


@pytest.mark.parametrize(("later", "then"), [(0, "##..##"), (0.3, "###.##")])
async def test_two_people_meet(home, later, then):
    await automate(home)
    levels = home.record(*range(6))
    await home.set(BOTTOM, "on")
    await home.wait(later)
    await home.set(TOP, "on")
    await home.wait(0.45)
    assert lit(home) == then

    await home.set(BOTTOM, "off")
    await home.wait(60)
    assert home.outputs[:6] == [1] * 6
    assert all(list(step) == sorted(step) for step in zip(*levels, strict=True))
    await home.set(TOP, "off")
    await home.wait(33)
    assert lit(home) == "......"


async def test_somebody_comes_while_it_goes_out(home):
    await automate(home)
    await pass_by(home, TOP)
    await home.wait(30.7)
    assert lit(home) == ".#####"
    await pass_by(home, TOP)
    await home.wait(29)
    assert home.outputs[:6] == [1] * 6


@pytest.mark.parametrize(
    ("inputs", "elevation", "lux", "lights"),
    [
        ({}, 30, 0, False),
        ({}, 1, 500, True),
        ({"only_when_dark": False}, 30, 500, True),
        ({"light_sensor": LUX}, 30, 19, True),
        ({"light_sensor": LUX}, -20, 21, False),
        ({"light_sensor": LUX}, 30, "unavailable", True),
    ],
)
async def test_only_when_dark(home, inputs, elevation, lux, lights):
    await automate(home, **inputs)
    await home.set("sun.sun", "any", elevation=elevation)
    await home.set(LUX, lux)
    await home.wait(125)
    await pass_by(home, BOTTOM)
    assert home.outputs[:6] == [lights] * 6


async def test_its_own_light_is_not_daylight(home):
    await automate(home, light_sensor=LUX)
    await home.set(LUX, 2)
    await pass_by(home, BOTTOM)
    await home.set(LUX, 80)
    await home.wait(35)
    assert lit(home) == "......"
    await pass_by(home, TOP)
    assert home.outputs[:6] == [1] * 6


@pytest.mark.parametrize(
    ("time", "inputs", "percent"),
    [
        ("22:59", {}, 100),
        ("23:00:01", {}, 30),
        ("05:59", {}, 30),
        ("06:01", {"brightness": 80}, 80),
        ("02:00", {"brightness": 20}, 20),
        ("00:30", {"night_start": "01:00:00"}, 100),
        ("01:30", {"night_start": "01:00:00"}, 30),
    ],
)
async def test_night_level(home, time, inputs, percent):
    home.set_time(time)
    await automate(home, **inputs)
    await pass_by(home, BOTTOM)
    assert home.outputs[:6] == all_at(percent)


async def test_glow_lasts_the_night(home):
    home.set_time("22:59")
    await automate(home, night_glow=15, night_end="23:03:00")
    await home.wait(55)
    assert lit(home) == "......"
    await home.wait(40)
    assert home.outputs[:6] == all_at(15)
    await pass_by(home, BOTTOM)
    assert home.outputs[:6] == all_at(30)
    await home.wait(35)
    assert home.outputs[:6] == all_at(15)
    await home.wait(150)
    assert lit(home) == "......"


async def test_override(home):
    await automate(home, override=OVERRIDE)
    await home.set(OVERRIDE, "on")
    await home.on(STAIRS, brightness_pct=60)
    await pass_by(home, BOTTOM)
    await home.wait(60)
    assert home.outputs[:6] == all_at(60)
    await home.set(OVERRIDE, "off")
    await home.wait(33)
    assert lit(home) == "......"


async def test_stuck_sensor_is_ignored(home):
    await automate(home, stuck_after=1)
    await home.set(BOTTOM, "on")
    await home.wait(85)
    assert lit(home) == "######"
    await home.wait(75)
    assert lit(home) == "......"
    await pass_by(home, TOP)
    assert lit(home) == "######"
    await home.wait(33)
    assert lit(home) == "......"


async def test_sensor_that_sleeps_and_wakes(home):
    await automate(home)
    await home.set(BOTTOM, "on")
    await home.set(BOTTOM, "unavailable")
    await home.wait(33)
    assert lit(home) == "......"
    await home.set(BOTTOM, "on")
    await home.wait(3)
    assert lit(home) == "######"


@pytest.mark.parametrize("interruption", ["restart", "edit", "loose_wire"])
async def test_goes_out_though_the_moment_was_missed(home, interruption):
    await automate(home)
    await home.wait(31)
    await pass_by(home, BOTTOM)
    if interruption == "restart":
        await home.restart()
    elif interruption == "edit":
        await automate(home, step_delay=0.2)
    else:
        home.chip.plugged = False
        await home.wait(40)
        home.chip.plugged = True
    await home.wait(25)
    assert lit(home) == "######"
    await home.wait(20)
    assert lit(home) == "......"


async def test_saving_another_automation_leaves_the_stairs_alone(home):
    await automate(home)
    await home.wait(31)
    await home.on(STAIRS)
    await home.reload_automations()
    await home.wait(35)
    assert lit(home) == "######"


@pytest.mark.parametrize("keep_mix", [False, True])
@pytest.mark.parametrize(("set_to", "percent"), [(80, 80), (10, 30)])
async def test_motion_never_dims(home, keep_mix, set_to, percent):
    await home.change("staircase", keep_mix=keep_mix)
    home.set_time("02:00")
    await automate(home)
    await home.on(STAIRS, brightness_pct=set_to)
    await pass_by(home, BOTTOM)
    assert home.outputs[:6] == all_at(percent)

    await home.wait(35)
    await pass_by(home, TOP)
    assert home.outputs[:6] == all_at(30)


async def test_motion_does_not_dim_one_step_that_was_turned_up(home):
    home.set_time("02:00")
    await automate(home)
    await home.on(STAIRS, brightness_pct=10)
    await home.on(out(3), brightness_pct=100)
    await pass_by(home, BOTTOM)
    assert home.outputs[3] == 1


@pytest.mark.parametrize("keep_mix", [False, True])
@pytest.mark.parametrize(
    ("inputs", "glowing"),
    [
        (ENDS, "#....#"),
        (ENDS | {"transition": 0, "step_delay": 0}, "#....#"),
        (ENDS | {"glow_lights": [out(1), out(4), out(9)]}, ".#..#."),
    ],
)
async def test_chosen_steps_glow_with_no_dark_gap(home, keep_mix, inputs, glowing):
    await home.change("staircase", keep_mix=keep_mix)
    home.set_time("02:00")
    await automate(home, night_end="02:03:00", **inputs)
    await home.wait(35)
    glow = pytest.approx([cie(38) * (step == "#") for step in glowing], abs=1 / 256)
    assert (lit(home), home.outputs[:6]) == (glowing, glow)

    levels = home.record(glowing.index("#"), glowing.rindex("#"))
    for sensor in (BOTTOM, TOP):
        await pass_by(home, sensor)
        assert home.outputs[:6] == all_at(30)
        await home.wait(35)
        assert (lit(home), home.outputs[:6]) == (glowing, glow)
    assert min(map(min, levels)) == pytest.approx(cie(38), abs=1 / 256)

    await home.wait(105)
    assert not any(home.outputs)


async def test_the_other_steps_go_out_in_turn(home):
    home.set_time("23:30")
    await automate(home, **ENDS)
    await pass_by(home, TOP)
    await home.wait(31.25)
    assert lit(home) == "#..###"


@pytest.mark.parametrize("glow_steps", ["all", "ends"])
@pytest.mark.parametrize("inputs", [{}, {"light_sensor": LUX}])
async def test_glowing_steps_are_not_lit_stairs(home, glow_steps, inputs):
    home.set_time("05:00")
    await automate(home, night_glow=15, glow_steps=glow_steps, **inputs)
    await home.set("sun.sun", "above_horizon", elevation=10)
    await home.set(LUX, 500)
    await home.wait(160)
    glow = home.outputs
    await pass_by(home, BOTTOM)
    assert any(glow)
    assert home.outputs == glow


async def test_its_own_light_is_not_daylight_while_steps_glow(home):
    home.set_time("02:00")
    await automate(home, light_sensor=LUX, **ENDS)
    await home.set(LUX, 2)
    await home.wait(160)
    await pass_by(home, BOTTOM)
    await home.set(LUX, 80)
    await home.wait(35)
    await pass_by(home, TOP)
    assert home.outputs[:6] == all_at(30)


@pytest.mark.parametrize(("inputs", "rest"), [({}, 0), (ENDS, cie(38))])
async def test_single_lamp(home, inputs, rest):
    home.set_time("02:00")
    await automate(home, light=out(2), **inputs)
    await pass_by(home, BOTTOM)
    assert lit(home) == "..#..."
    assert home.outputs[2] == pytest.approx(cie(76), abs=1 / 256)
    await home.wait(32)
    assert sum(home.outputs) == pytest.approx(rest, abs=1 / 512)


async def test_master_as_the_staircase(home):
    await home.change("chip60", connected_outputs=[*range(6)])
    home.set_time("02:00")
    await automate(home, light=MASTER, **ENDS)
    for sensor in (BOTTOM, TOP):
        await pass_by(home, sensor)
        assert home.outputs[:6] == all_at(30)
    await home.wait(35)
    assert lit(home) == "#....#"


async def test_steps_of_a_master_include_named_lights_whatever_their_ids(home):
    await home.change("chip60", connected_outputs=[*range(6)])
    await home.add_subentry(lamp("Oberste Stufe", "dimmer", white=wires(5)))
    await home.rename(MASTER, "light.hauptregler")
    await home.rename(out(0), "light.unterste_stufe")
    lamps = ["light.unterste_stufe", *map(out, range(1, 5)), "light.oberste_stufe"]
    assert home.attribute("light.hauptregler", "lamps") == lamps
    home.set_time("02:00")
    await automate(home, light="light.hauptregler", **ENDS)
    await pass_by(home, BOTTOM)
    assert home.outputs[:6] == all_at(30)
    await home.wait(35)
    assert lit(home) == "#....#"


async def test_staircase_that_was_renamed_is_told_when_somebody_comes(home):
    await automate(home)
    await home.rename(STAIRS, "light.treppe")
    await pass_by(home, BOTTOM)
    (message,) = home.notifications
    assert message.startswith(f"Cannot find `{STAIRS}`.")

    await automate(home, light="light.treppe")
    assert home.notifications == []
