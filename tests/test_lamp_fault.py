"""A named light tells of its outputs, and of its failed colours."""

from homeassistant.helpers import device_registry as dr, entity_registry as er

from .common import chip, lamp, out, rgb, wires

SHELF = "binary_sensor.shelf_led_fault"
CHIP = "binary_sensor.tlc59116_0x60_led_fault"
ACROSS = lamp(
    "Shelf",
    "rgb",
    red=wires(14, 15),
    green=wires(4, address=0x61),
    blue=wires(5, address=0x61),
)


async def run_test(rig):
    await rig.call("tlc59xxx.test_outputs", device_id=rig.device("bus").id)


def verdict(rig):
    names = ("failed_colors", "failed_outputs")
    return rig.state(SHELF), *(rig.attribute(SHELF, name) for name in names)


async def test_the_device_shows_its_outputs(rig):
    await rig.start(chip(), chip(0x61), ACROSS)
    assert rig.device("shelf").model_id == (
        "TLC59116 0x60 OUT14, OUT15; TLC59116 0x61 OUT4, OUT5"
    )
    await rig.change("shelf", type="dimmer", white=wires(2))
    assert rig.device("shelf").model_id == "TLC59116 0x60 OUT2"


async def test_the_failed_colour_is_named(rig):
    await rig.start(chip(), chip(0x61), ACROSS)
    assert er.async_get(rig.hass).async_get(SHELF).device_id == rig.device("shelf").id
    assert rig.attribute(SHELF, "device_class") == "problem"
    assert verdict(rig) == ("unknown", [], [])

    rig.bus.chips[0x61].open_leds = {4, 9}
    await rig.on("light.shelf", rgb_color=(0, 255, 0))
    await rig.poll()
    assert verdict(rig) == ("on", ["green"], ["TLC59116 0x61 OUT4"])

    rig.bus.chips[0x61].open_leds = {9}
    rig.chip.open_leds = {14, 15}
    await run_test(rig)
    await rig.reload()
    outputs = ["TLC59116 0x60 OUT14", "TLC59116 0x60 OUT15"]
    assert verdict(rig) == ("on", ["red"], outputs)

    rig.chip.open_leds = set()
    await run_test(rig)
    assert verdict(rig) == ("off", [], [])


async def test_only_a_lamp_on_a_chip_with_flags_has_the_sensor(rig):
    plain = rgb("Desk", 8, address=0x61)
    await rig.start(chip(), chip(0x61, "tlc59116f"), ACROSS, plain)
    await run_test(rig)
    assert rig.state(SHELF) == "off"
    assert rig.hass.states.get("binary_sensor.desk_led_fault") is None


async def test_it_is_unavailable_while_a_chip_is_silent_or_deleted(rig):
    await rig.start(chip(), chip(0x61), ACROSS)
    await run_test(rig)
    hardware = rig.bus.chips.pop(0x61)
    await rig.poll()
    assert rig.state(SHELF) == "unavailable"
    rig.bus.chips[0x61] = hardware
    await rig.poll()
    assert rig.state(SHELF) == "off"
    await rig.remove("chip61")
    assert rig.state(SHELF) == "unavailable"


async def test_a_chip_names_its_failed_lamps_as_the_user_does(rig):
    await rig.start(chip(), rgb("Shelf"), lamp("Spot", "dimmer", white=wires(3)))
    devices, entities = dr.async_get(rig.hass), er.async_get(rig.hass)
    devices.async_update_device(rig.device("spot").id, name_by_user="Reading lamp")
    entities.async_update_entity(out(4), name="Pantry")
    rig.chip.open_leds = {1, 3, 4, 5}
    await run_test(rig)
    assert rig.attribute(CHIP, "failed_lamps") == [
        {"name": "Shelf", "color": "green", "output": "TLC59116 0x60 OUT1"},
        {"name": "Reading lamp", "color": None, "output": "TLC59116 0x60 OUT3"},
        {"name": "Pantry", "color": None, "output": "TLC59116 0x60 OUT4"},
        {"name": "TLC59116 0x60 OUT5", "color": None, "output": "TLC59116 0x60 OUT5"},
    ]
    rig.chip.open_leds = set()
    await run_test(rig)
    assert rig.attribute(CHIP, "failed_lamps") == []
