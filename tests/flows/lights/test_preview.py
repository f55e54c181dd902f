"""Lighting the outputs that are chosen in an open form."""

from itertools import count

import pytest

from homeassistant.components.websocket_api import ActiveConnection
from homeassistant.const import EVENT_HOMEASSISTANT_STOP
from homeassistant.setup import async_setup_component
from homeassistant.util.json import json_loads

from ...common import MASTER, chip, lamp, out, subentry, wires
from ...host.spi import Board
from ..forms import data_of, error_of, name_it
from custom_components.tlc59xxx.const import LOGGER


class Frontend:
    """A websocket connection without the socket, whose reader would never settle."""

    def __init__(self, rig, user, token):
        self.rig, self.messages, self.ids = rig, [], count(1)
        self.connection = ActiveConnection(
            LOGGER, rig.hass, self._receive, user, token, None
        )

    def _receive(self, message):
        self.messages.append(
            message if isinstance(message, dict) else json_loads(message)
        )

    async def send(self, **message):
        self.connection.async_handle({"id": next(self.ids), **message})
        await self.rig.clock.settle()
        return self.messages[-1]

    async def preview(self, flow, **user_input):
        return await self.send(
            type=f"{flow['preview']}/start_preview",
            flow_id=flow["flow_id"],
            flow_type="config_subentries_flow",
            user_input={"preview": True, **user_input},
        )

    async def unsubscribe(self, event):
        await self.send(type="unsubscribe_events", subscription=event["id"])


@pytest.fixture
async def frontend(rig, hass_admin_user, hass_access_token):
    await async_setup_component(rig.hass, "websocket_api", {})
    token = rig.hass.auth.async_validate_access_token(hass_access_token)
    return Frontend(rig, hass_admin_user, token)


def supply(**data):
    return subentry("supply", "brick", "Brick", {"voltage": 12, **data})


def lit(rig):
    return {number: level for number, level in enumerate(rig.outputs) if level}


async def test_it_lights_only_when_asked_and_follows_the_form(rig, frontend):
    await rig.start(chip(), lamp("Spot", "dimmer", white=wires(9)))
    flow = await name_it(rig, "dimmer")
    for nothing in ({"preview": False}, {"white": 7}, {"dimming": {"gamma": "nan"}}):
        assert (await frontend.preview(flow, **nothing))["event"]["state"] == "off"
        assert not lit(rig)

    first = await frontend.preview(flow, white=wires(3))
    assert first["event"]["attributes"]["friendly_name"] == "TLC59116 0x60 OUT3"
    assert (lit(rig), rig.state(out(3))) == ({3: 1}, "off")
    second = await frontend.preview(flow, white=wires(4, 9))
    await frontend.unsubscribe(first)
    assert lit(rig) == {4: 1}
    await frontend.unsubscribe(second)
    assert not lit(rig)


async def test_it_keeps_within_the_limits(rig, frontend):
    await rig.start(chip(highest_level=50))
    flow = await name_it(rig, "color_temp")
    await frontend.preview(flow, balance={"warm_trim": 25})
    assert lit(rig) == {0: 0.5, 1: 0.25}
    await frontend.preview(flow, dimming={"highest_level": 25})
    assert lit(rig) == {0: 0.25, 1: 0.25}


async def test_it_keeps_within_the_limit_of_the_supply(rig, frontend):
    await rig.start(chip(led_current=20), supply(max_current=30))
    await rig.on(out(9))
    seen = rig.record()
    await frontend.preview(await name_it(rig, "color_temp"))
    assert lit(rig) == pytest.approx({0: 0.5, 1: 0.5, 9: 0.5}, abs=0.01)
    assert max(map(sum, seen)) <= 1.5


@pytest.mark.parametrize("works", [True, False])
async def test_the_supply_is_on_for_as_long_as_it_lasts(rig, frontend, works):
    config = {"input_boolean": {"plug": {}}}
    await async_setup_component(rig.hass, "input_boolean", config)
    switch = "input_boolean.plug" if works else "switch.gone"
    await rig.start(chip(), supply(switch=switch))
    event = await frontend.preview(await name_it(rig, "dimmer"))
    await rig.clock.advance(20)
    assert (rig.state("input_boolean.plug") == "on", lit(rig)) == (works, {0: 1})
    await frontend.unsubscribe(event)
    await rig.clock.advance(11)
    assert (rig.state("input_boolean.plug"), lit(rig)) == ("off", {})


async def test_lights_go_on_under_it(rig, frontend):
    await rig.start()
    await rig.on(out(0))
    await rig.on(MASTER, brightness=194)
    dimmed = rig.outputs[0]
    event = await frontend.preview(await name_it(rig, "color_temp"))
    await rig.off(out(0), transition=2)
    await rig.on([out(1), out(2)], transition=2)
    await rig.clock.advance(3)
    assert lit(rig) == {0: 1, 1: 1, 2: dimmed}
    await frontend.unsubscribe(event)
    assert lit(rig) == {1: dimmed, 2: dimmed}


async def test_a_chip_that_was_away_when_it_ended_goes_dark(rig, frontend):
    await rig.start()
    event = await frontend.preview(await name_it(rig, "dimmer"))
    hardware = rig.bus.chips.pop(0x60)
    await frontend.unsubscribe(event)
    rig.bus.chips[0x60] = hardware
    await rig.poll()
    assert (lit(rig), rig.state(out(0))) == ({}, "off")


@pytest.mark.parametrize("wiring", [{}, {"blank_pwm": "0:0"}])
@pytest.mark.parametrize("limit", [30, 40])
async def test_on_a_chain(rig, frontend, wiring, limit):
    board = Board(rig.host, 1)
    await rig.configure("spi", {"bus": "0.0", "wiring": wiring})
    await rig.change(next(iter(rig.entry.subentries)), led_current=20)
    await rig.add_subentry(supply(max_current=limit))
    event = await frontend.preview(await name_it(rig, "color_temp"))
    assert 0 < sum(board.chain.outputs) * 20 <= limit
    await frontend.unsubscribe(event)
    assert not any(board.chain.outputs)


async def test_a_series_lights_its_assignment(rig, frontend):
    await rig.start()
    flow = await name_it(rig, "dimmer", count=2)
    await frontend.preview(flow, first_output=wires(6)[0])
    assert lit(rig) == {6: 1, 7: 1}


async def test_a_series_shows_its_colour_order(rig, frontend):
    await rig.start()
    flow = await name_it(rig, "rgb", count=4)
    await frontend.preview(flow, color_order="GRB")
    assert list(lit(rig)) == [1, 3, 8, 10]


@pytest.mark.parametrize(
    "end", ["abort", "submit", "disconnect", "reload", "stop", "unload"]
)
async def test_everything_is_put_back(rig, frontend, end):
    await rig.start()
    await rig.on(out(1), brightness=128)
    before = lit(rig)
    flow = await name_it(rig, "dimmer")
    await frontend.preview(flow, white=wires(0, 1))
    assert lit(rig) == {0: 1, 1: 1}
    if end == "abort":
        rig.hass.config_entries.subentries.async_abort(flow["flow_id"])
        assert (await frontend.preview(flow))["error"]["code"] == "not_found"
    elif end == "submit":
        await rig.submit(flow, {"white": wires(0), "preview": True})
        assert "preview" not in data_of(rig, "Desk")
    elif end == "disconnect":
        frontend.connection.async_handle_close()
    elif end == "reload":
        await rig.reload()
    elif end == "stop":
        rig.hass.bus.async_fire(EVENT_HOMEASSISTANT_STOP)
    else:
        await rig.unload()
        assert (await frontend.preview(flow))["event"]["state"] == "off"
    await rig.clock.settle()
    assert lit(rig) == before


async def test_without_a_subscription_submitting_lights_first(rig):
    await rig.start()
    flow = await name_it(rig, "dimmer")
    for number in (3, 4):
        flow = await rig.submit(flow, {"white": wires(number), "preview": True})
        assert (error_of(flow), lit(rig)) == ("preview_lit", {number: 1})
    await rig.clock.advance(31)
    assert not lit(rig)
    await rig.submit(flow, {"white": wires(4), "preview": True})
    assert (rig.state("light.desk"), lit(rig)) == ("off", {})


async def test_a_crash_leaves_nothing_lit(rig, frontend, hass_storage):
    await rig.start(chip(model="tlc59116f"))
    await rig.on(out(1, model="tlc59116f"))
    await rig.clock.advance(60)
    await frontend.preview(await name_it(rig, "dimmer"))
    await rig.clock.advance(20)
    await rig.crash(hass_storage)
    assert lit(rig) == {0: 1, 1: 1}
    await rig.load()
    assert lit(rig) == {1: 1}
