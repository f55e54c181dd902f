"""Named lights and their colours."""

from itertools import product

import pytest

from homeassistant.helpers import entity_registry as er
from homeassistant.util import color as color_util

from ..common import chip, cie, lamp, out, rgb, wires
from custom_components.tlc59xxx.lighting.color import LAMP_TYPES
from custom_components.tlc59xxx.lighting.conversions import kelvin_of_rgb, rgbw_of_rgb

LAMP = "light.lamp"


def typed(kind, **options):
    leds = {led: wires(number) for number, led in enumerate(LAMP_TYPES[kind].leds)}
    return lamp("Lamp", kind, **leds, **options)


CASES = [
    ("dimmer", {"brightness": 128}, [cie(128)]),
    ("color_temp", {"color_temp_kelvin": 2700}, [0, 1]),
    ("color_temp", {"color_temp_kelvin": 3815}, [0.5, 0.5]),
    ("rgb", {"rgb_color": (255, 128, 3)}, [1, cie(128), 0]),
    ("rgba", {"rgb_color": (255, 194, 0)}, [0, 0, 0, 1]),
    ("rgba", {"rgb_color": (255, 255, 255)}, [1, 1, 1, 0]),
    ("rgba", {"rgb_color": (255, 128, 0)}, [1 - 2 * cie(128), 0, 0, 2 * cie(128)]),
    ("rgbw", {"rgbw_color": (0, 128, 0, 255)}, [0, cie(128), 0, 1]),
    ("rgbww", {"rgbww_color": (255, 0, 0, 128, 0)}, [1, 0, 0, cie(128), 0]),
    ("rgbww", {"color_temp_kelvin": 6500, "brightness": 128}, [0, 0, 0, cie(128), 0]),
]


@pytest.mark.parametrize(("kind_of_lamp", "data", "expected"), CASES)
async def test_mix_and_report(rig, hass_storage, kind_of_lamp, data, expected):
    await rig.start(chip(), typed(kind_of_lamp))
    await rig.on(LAMP, **data)
    assert rig.outputs[: len(expected)] == pytest.approx(expected, abs=1 / 200)
    assert {name: rig.attribute(LAMP, name) for name in data} == data

    # Found lit with nothing saved, it reports a state that gives the same light.
    await rig.unload()
    del hass_storage["tlc59xxx.bus"]
    seen = rig.record()
    await rig.load()
    assert len(seen) == 1
    await rig.call("scene.create", scene_id="found", snapshot_entities=[LAMP])
    await rig.off(LAMP)
    await rig.call("scene.turn_on", "scene.found")
    assert rig.outputs == pytest.approx(seen[0], abs=1 / 128)


@pytest.mark.parametrize("kind_of_lamp", ["color_temp", "rgbww"])
@pytest.mark.parametrize("brightness", [255, 160, 90])
async def test_every_temperature_is_equally_bright(rig, kind_of_lamp, brightness):
    await rig.start(chip(), typed(kind_of_lamp, warm_kelvin=2200, cold_kelvin=6000))
    for kelvin in range(2000, 6400, 100):
        await rig.on(LAMP, color_temp_kelvin=kelvin, brightness=brightness)
        assert sum(rig.outputs) == pytest.approx(cie(brightness), rel=0.05)
        assert rig.attribute(LAMP, "color_temp_kelvin") == min(max(kelvin, 2200), 6000)


async def test_hue_holds_while_dimming(rig):
    await rig.start(chip(), rgb(lowest_level=2))
    await rig.on(LAMP, rgb_color=(255, 190, 90))
    full, seen = rig.outputs[:3], rig.record(0, 1, 2)
    await rig.off(LAMP, transition=3)
    await rig.clock.advance(2.9)
    for levels in seen:
        assert levels == pytest.approx(
            [levels[0] * share for share in full], abs=1 / 256
        )


async def test_trim_and_dimmest_white(rig):
    await rig.start(chip(), rgb(green_trim=75, blue_trim=60))
    await rig.on(LAMP)
    assert rig.outputs[:3] == pytest.approx([1, 0.75, 0.6], abs=1 / 512)
    await rig.on(LAMP, brightness=1)
    assert rig.outputs[:3] == [1 / 256] * 3


async def test_black_is_off(rig):
    await rig.start(chip(), rgb())
    await rig.on(LAMP, rgb_color=(0, 0, 1))
    assert rig.outputs[:3] == [0, 0, 1 / 256]
    await rig.on(LAMP, rgb_color=(0, 0, 0))
    assert (rig.state(LAMP), sum(rig.outputs)) == ("off", 0)
    await rig.on(LAMP)
    assert rig.attribute(LAMP, "rgb_color") == (0, 0, 1)


async def test_outputs_in_parallel_across_chips(rig):
    wide = lamp("Lamp", "dimmer", white=wires(0, 1) + wires(7, address=0x40))
    await rig.start(chip(0x40, "tlc59108"), chip(fine_dimming=True), wide)
    rig.adapter.transfers.clear()
    await rig.on(LAMP, brightness=60)
    assert rig.outputs[7:10] == [round(cie(60) * 256) / 256] * 3
    assert len(rig.adapter.transfers) == 1


async def test_plain_light_returns_under_its_entity_id(rig):
    await rig.start()
    er.async_get(rig.hass).async_update_entity(out(0), new_entity_id="light.porch")
    await rig.clock.settle()
    await rig.add_subentry(rgb())
    assert rig.hass.states.get("light.porch") is None
    await rig.on(LAMP)

    await rig.remove("lamp")
    assert (sum(rig.outputs), rig.state("light.porch")) == (0, "off")
    assert rig.device("lamp") is None


async def test_an_inverted_lamp_comes_and_goes_dark(rig):
    await rig.start()
    await rig.add_subentry(lamp("Lamp", "dimmer", white=wires(0), inverted=True))
    assert (rig.chip.ldr(0), rig.state(LAMP)) == (0b01, "off")
    await rig.on(LAMP)
    await rig.remove("lamp")
    assert rig.chip.ldr(0) == 0b01


async def test_removing_a_chip_leaves_its_lamps_unavailable(rig):
    wide = lamp("Lamp", "dimmer", white=wires(0) + wires(0, address=0x61))
    await rig.start(chip(), chip(0x61), wide)
    await rig.on([LAMP, out(1), out(1, 0x61)])
    await rig.remove("chip61")
    assert rig.outputs == [0, 1] + [0] * 30
    assert rig.state(LAMP) == "unavailable"
    assert rig.issues == ["chip_deleted"]

    await rig.change("lamp", white=wires(0))
    assert (rig.state(LAMP), rig.outputs[0], rig.issues) == ("off", 0, [])


def test_the_quick_conversions_give_what_home_assistants_give():
    for values in product(range(0, 256, 17), repeat=3):
        assert rgbw_of_rgb(values) == color_util.color_rgb_to_rgbw(*values)
        kelvin = color_util.color_xy_to_temperature(
            *color_util.color_RGB_to_xy(*values)
        )
        # Home Assistant rounds x and y, which matters only far from any white.
        if any(values) and 2000 < kelvin < 8000 and min(values) > max(values) / 2:
            assert kelvin_of_rgb(values) == pytest.approx(kelvin, rel=0.04)
