"""A home whose language is German, in which entity ids are German too."""

import pytest
from pytest_homeassistant_custom_component.common import async_mock_service

from homeassistant.helpers import entity_registry as er

from ..common import chip, group, rgb, schedule, wires
from .home import AUTOMATION

PARTS = (
    chip(),
    rgb("Küche"),
    group("Treppe", wires(4, 5, 6)),
    schedule("Riff", wires(9)),
)


async def speak(home, language):
    await home.hass.config.async_update(language=language)
    await home.clock.settle()


def entity_id(home, unique_id):
    return next(e for e, unique in home.unique_ids().items() if unique == unique_id)


@pytest.fixture
async def german(home):
    await speak(home, "de")
    await home.start(*PARTS)
    return home


async def test_no_entity_id_changes_with_the_language(home):
    await home.start(*PARTS)
    before = home.unique_ids()
    await speak(home, "de")
    await home.reload()
    assert home.unique_ids() == before
    name = home.attribute("number.kuche_effect_speed", "friendly_name")
    assert name.startswith("Küche Effekt")


async def test_a_new_bus_is_german(home):
    await speak(home, "de")
    await home.configure("simulated", {"model": "tlc59108", "count": 1})
    assert home.entry.title.startswith("Simuliert")


@pytest.mark.parametrize("language", ["de", "en"])
async def test_a_deleted_chip_returns_with_its_ids(german, language):
    before = german.unique_ids()
    await german.remove("chip60")
    await speak(german, language)
    flow = await german.begin_subentry("chip")
    await german.submit(flow, {"model": "tlc59116", "address": "0x60"})
    assert german.unique_ids() == before
    await german.on("light.treppe")
    assert german.outputs[4:7] == [1] * 3


@pytest.mark.parametrize("light", ["treppe", "chip60_group"])
async def test_stairs(german, light):
    for sensor in ("bottom", "top"):
        await german.set(f"binary_sensor.{sensor}", "off")
    await german.set("sun.sun", "below_horizon", elevation=-20)
    sensors = {f"{end}_sensor": f"binary_sensor.{end}" for end in ("bottom", "top")}
    await german.automate("stairs", light=entity_id(german, light), **sensors)
    await german.set("binary_sensor.bottom", "on")
    await german.wait(5)
    assert german.outputs[4:7] == [1] * 3


async def test_the_fault_alert(german):
    sensors = [
        entry.entity_id
        for entry in er.async_get(german.hass).entities.values()
        if entry.translation_key == "fault"
    ]
    sent = async_mock_service(german.hass, "notify", "send_message")
    await german.automate("led_fault_alert", sensors=sensors, notify=["notify.phone"])
    german.chip.open_leds = {4}
    await german.call("automation.trigger", AUTOMATION)
    await german.clock.settle()
    (call,) = sent
    assert "OUT4" in call.data["message"]
