"""What lamps make of their pixels."""

from random import Random

import pytest

from ..common import MASTER, chip, duty, lamp, rgb, wires
from ..supply.bench import LIMITING, POWER, Ammeter, link, start_chain, supply
from .network import ROW, TWO_LAMPS
from .packets import RGBW, ddp, sacn
from custom_components.tlc59xxx.lighting.color import LAMP_TYPES, Mixer, Palette
from custom_components.tlc59xxx.lighting.curve import Curve, Grid
from custom_components.tlc59xxx.lighting.effects.animation import Position
from custom_components.tlc59xxx.lighting.effects.feed import Feed
from custom_components.tlc59xxx.lighting.effects.realtime import Realtime
from custom_components.tlc59xxx.lighting.optics import Optics

FULL, HALF = 256, duty(128)


def one(kind, **fields):
    """Return a chip with one lamp of a kind on its first outputs."""
    leds = {led: wires(n) for n, led in enumerate(LAMP_TYPES[kind].leds)}
    return chip(), lamp("Left", kind, **leds, **fields)


@pytest.mark.parametrize(
    ("kind", "pixel", "expected"),
    [
        ("rgb", [255, 128, 0], [FULL, HALF, 0]),
        ("rgb", [128, 64, 0], [HALF, duty(64), 0]),
        ("rgb", [0, 1, 0], [0, 1, 0]),
        ("rgb", [0, 0, 0], [0, 0, 0]),
        ("rgb", [0, 0, 0, 128], [HALF, HALF, HALF]),
        ("dimmer", [0, 64, 128], [HALF]),
        ("dimmer", [0, 0, 0, 128], [HALF]),
        ("dimmer", [0, 0, 0], [0]),
        ("rgbw", [255, 0, 128, 64], [FULL, 0, HALF, duty(64)]),
        ("rgbw", [128, 128, 128], [0, 0, 0, HALF]),
        ("rgba", [255, 255, 0], [0, 128, 0, FULL]),
        ("rgbww", [0, 0, 128], [0, 0, HALF, 0, 0]),
        ("color_temp", [128, 50, 0], [0, HALF]),
    ],
)
async def test_a_lamp_mixes_its_pixel(rig, network, kind, pixel, expected):
    await network.start(*one(kind), members=["left"])
    await network.show(*pixel, kind=RGBW if len(pixel) == 4 else 0x0B)
    assert rig.duties[: len(expected)] == expected


@pytest.mark.parametrize(
    ("options", "fields", "expected"),
    [
        ({}, {"realtime_curve": "none"}, [FULL, 129, 0]),
        ({"curve": "gamma", "gamma": 2}, {}, [FULL, 65, 0]),
        ({"red_trim": 50}, {}, [128, HALF, 0]),
        ({"highest_level": 50}, {"realtime_curve": "none"}, [128, 64, 0]),
        ({"inverted": True}, {}, [0, FULL - HALF, FULL]),
    ],
)
async def test_a_lamps_options_apply(network, options, fields, expected):
    await network.start(*one("rgb", **options), members=["left"], **fields)
    assert await network.show(255, 128, 0) == expected


async def test_a_lit_pixel_keeps_to_the_lowest_level(rig, network):
    await network.start(*one("dimmer", lowest_level=25), members=["left"])
    assert (await network.show(1, 0, 0))[0] == 64
    assert (await network.show(0, 0, 0))[0] == 0


async def test_the_members_are_the_pixels_in_order_from_the_start(network):
    await network.start(members=["right", "left"], realtime_start=2)
    await network.show(9, 9, 9, 255, 0, 0, 0, 0, 255, 9, 9, 9)
    assert network.rig.duties[:7] == [0, 0, FULL, FULL, 0, 0, 0]


@pytest.mark.parametrize(
    ("layout", "slots", "expected"),
    [
        ("pixels", [0, 128, 0, 255, 0, 0], [FULL, 0, 0, 0, HALF]),
        ("slots", [128, 0, 64, 0, 255], [0, duty(64), 0, FULL, HALF]),
    ],
)
async def test_sacn_has_pixels_or_a_slot_for_each_led(
    rig, network, layout, slots, expected
):
    await network.start(
        *one("rgba"),
        members=[*wires(4), "left"],
        realtime="sacn",
        realtime_layout=layout,
        realtime_universe=3,
        realtime_start=11,
    )
    await network.send(sacn([9] * 10 + slots, universe=3))
    assert rig.duties[:5] == expected


async def test_pixels_go_on_in_the_next_universe_as_ledfx_sends_them(rig, network):
    await network.start(realtime="sacn", realtime_start=508)
    await network.send(sacn([0] * 507 + [255, 0, 0]), sacn([0, 255, 0], universe=2))
    assert rig.duties[:6] == [FULL, 0, 0, 0, FULL, 0]


async def test_brightness_dimmers_and_fades_scale_the_pixels(rig, network):
    await network.start(keep_mix=True, realtime_timeout=0)
    await network.show(255, 0, 0, 0, 255, 0)
    await rig.on("light.left", brightness=128, transition=2)
    await rig.clock.advance(1)
    assert HALF < rig.duties[0] < FULL
    await rig.clock.advance(1)
    assert rig.duties[:6] == [HALF, 0, 0, 0, FULL, 0]
    await rig.on(ROW, brightness=200)
    assert await network.show(0, 255, 0, 255, 0, 0) == [
        *(0, duty(128, 200), 0),
        *(duty(200), 0, 0),
    ]
    await rig.on(ROW, brightness=255)
    await rig.on(MASTER, brightness=128)
    assert (await network.show(0, 0, 0, 0, 0, 255))[3:] == [0, 0, HALF]


async def test_an_off_fades_from_the_pixel(rig, network):
    await network.start()
    await network.show(128, 0, 0, 0, 0, 0)
    shown = rig.record(*range(6))
    await rig.off(ROW, transition=1)
    await rig.clock.advance(1)
    reds = [round(levels[0] * 256) for levels in shown]
    assert reds == sorted(reds, reverse=True)
    assert HALF >= reds[0] > HALF / 2
    assert not any(any(levels[1:]) for levels in shown)


async def test_the_supplys_limit_holds_and_its_meters_follow(rig, network):
    parts = chip(led_current=20), *TWO_LAMPS[1:], supply(max_current=60)
    await network.start(*parts, realtime_timeout=0)
    ammeter = Ammeter(rig)
    await network.show(255, 0, 0, 0, 0, 0)
    await rig.clock.advance(30)
    assert (float(rig.state(POWER)), rig.state(LIMITING)) == (0.24, "off")
    assert await network.show(*[255] * 6) == [128] * 6
    await rig.clock.advance(30)
    assert (float(rig.state(POWER)), rig.state(LIMITING)) == (0.72, "on")
    assert ammeter.peak <= 60


async def test_a_lamp_on_two_chips_changes_in_one_transfer(rig, network):
    split = lamp(
        "Left", "rgb", red=wires(0), green=wires(1), blue=wires(0, address=0x61)
    )
    await network.start(chip(), chip(0x61), split, rgb("Right", 3))
    await network.show(255, 0, 0)
    shown = rig.record(0, 16)
    await network.show(0, 0, 255)
    assert shown == [[1, 0], [0, 1]]


async def test_a_lamp_that_cannot_dim_is_lit_from_half(rig, network):
    board = await start_chain(rig, dims=False)
    members = [rig.unique_ids()[link(1, number)] for number in range(2)]
    await rig.add_subentry(network.group(members))
    await rig.on(ROW, effect="realtime")
    await network.send(ddp([127, 127, 127, 0, 128, 0]))
    assert board.chain.outputs[:2] == [0, 1]


@pytest.mark.parametrize("kind", LAMP_TYPES)
def test_lamps_get_together_what_each_gets_alone(kind):
    random, realtime, (leds, spaces) = Random(kind), Realtime(), LAMP_TYPES[kind]
    for _ in range(60):
        trims = tuple(random.choice([1, 0.77, 0.11]) for _ in leds)
        curve = Curve(random.choice([None, 2.2]), random.choice([0, 0, 0.1]), 0.9)
        grid = random.choice([Grid(256, 256), Grid(256, 65536), Grid(4096, 4096)])
        optics = Optics(curve, Mixer(leds, Palette(spaces), trims), (grid,) * len(leds))
        feed = Feed(random.random() < 0.3, random.random() < 0.5)
        width = len(leds) if feed.per_led else random.choice([3, 4])
        feed.pixels = [
            [random.randint(0, highest) for _ in range(width)]
            for highest in range(0, 256, 15)
        ]
        positions = [Position(place, 18, feed=feed) for place in range(18)]

        def shown(positions, optics=optics):
            gains, mixes = realtime.pixels(positions, optics)
            levels = optics.curve.levels([200] * len(positions))
            if gains:
                levels = optics.curve.with_gains(levels, gains)
            return optics.led_levels(levels, mixes, 0.7)

        alone = [level for position in positions for level in shown([position])]
        assert any(alone)
        assert shown(positions) == alone
