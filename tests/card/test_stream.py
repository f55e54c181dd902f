"""The websocket stream that feeds the card."""

from asyncio import all_tasks
from itertools import count

import pytest

from homeassistant.components.frontend import DATA_EXTRA_MODULE_URL
from homeassistant.const import EVENT_COMPONENT_LOADED
from homeassistant.helpers import entity_registry as er
from homeassistant.setup import async_setup_component

from ..common import MASTER, chip, cie, fault, group, lamp, out, rgb, subentry, wires
from ..project import INTEGRATION

STAIRS = "light.stairs"
TICK = 0.04
"""Seconds within which a single viewer is told of a change."""


class Client:
    """A connection that keeps what each of its subscriptions was sent."""

    def __init__(self, rig, socket):
        self.rig, self.socket = rig, socket
        self.acknowledges = True
        self._ids = count(1)
        self._watches = {}

    async def ask(self, command, **fields):
        """Return the answer to a command, and take in the events ahead of it."""
        number = next(self._ids)
        await self.socket.send_json({"id": number, "type": command, **fields})
        while (message := await self.socket.receive_json())["id"] != number:
            self._watches[message["id"]].take(message["event"])
        return message

    async def refusal(self, **fields):
        return (await self.ask("tlc59xxx/subscribe", **fields))["error"]["code"]

    async def watch(self, entity_id, **fields):
        answer = await self.ask("tlc59xxx/subscribe", entity_id=entity_id, **fields)
        assert answer["success"], answer
        watch = self._watches[answer["id"]] = Watch(answer["id"])
        await self.wait()
        return watch

    async def wait(self, seconds=TICK):
        """Let time pass, reading as a card does."""
        for _ in range(round(seconds / TICK)):
            await self.rig.clock.advance(TICK)
            await self.ask("ping")
            for watch in self._watches.values():
                if self.acknowledges and (ack := watch.latest.pop("ack", None)):
                    await self.ask("tlc59xxx/acknowledge", **ack)


class Watch:
    def __init__(self, number):
        self.number = number
        self.events = []
        self.latest = {}

    def take(self, event):
        self.events.append(event)
        if "problem" in event or "wiring" in event:
            self.latest = {}
        self.latest |= event

    @property
    def levels(self):
        levels = [level / 65535 for level in self.latest["frame"]["levels"]]
        return pytest.approx(levels, rel=1 / 250, abs=1 / 65535)

    @property
    def lamps(self):
        return [lamp["entity_id"] for lamp in self.latest["wiring"]["lamps"]]


@pytest.fixture
async def connect(rig, hass_ws_client):
    await rig.start(
        chip(),
        chip(0x61),
        rgb(first=4),
        lamp("Split", "color_temp", cold=wires(7), warm=wires(0, address=0x61)),
        group("Stairs", wires(2, 1, 0)),
    )
    sockets = []

    async def connect(**options):
        sockets.append(await hass_ws_client(**options))
        return Client(rig, sockets[-1])

    yield connect
    for socket in sockets:
        await socket.close()


@pytest.fixture
async def client(connect):
    return await connect()


@pytest.fixture
async def guest(connect, hass_read_only_user, hass_read_only_access_token):
    """Return a client whose user may read what `allow` was last given."""
    client = await connect(access_token=hass_read_only_access_token)
    client.allow = lambda *entity_ids: hass_read_only_user.mock_policy(
        {"entities": {"entity_ids": {e: {"read": True} for e in entity_ids}}}
    )
    return client


async def test_a_lamp_is_described_and_shown(rig, client):
    await rig.on("light.lamp", rgb_color=(255, 128, 0))
    watch = await client.watch("light.lamp")
    assert watch.levels == rig.outputs[4:7]
    assert watch.latest["wiring"]["chips"] == [
        {"name": "TLC59116 0x60", "label": "TLC59116 0x60", "size": 16}
    ]
    assert watch.latest["wiring"]["lamps"] == [
        {
            "entity_id": "light.lamp",
            "name": "Lamp",
            "leds": ["red", "green", "blue"],
            "trims": [1, 1, 1],
            "kelvin": {"warm": 2700, "cold": 6500},
            "curve": {"gamma": None, "lowest": 0, "highest": 1},
            "outputs": [{"chip": 0, "number": 4 + n, "led": n} for n in range(3)],
        }
    ]


async def test_a_sequence_arrives_in_the_order_of_the_group(rig, client):
    watch = await client.watch(STAIRS)
    assert watch.lamps == [out(2), out(1), out(0)]
    await rig.call("tlc59xxx.sequence", STAIRS, step_delay=0.2)
    await client.wait(1)
    lit = [[*map(bool, event["frame"]["levels"])] for event in watch.events]
    assert lit == [[0, 0, 0], [1, 0, 0], [1, 1, 0], [1, 1, 1]]


async def test_a_master_shows_its_chip_or_its_members(rig, client):
    await rig.on([out(0), "light.split"])
    await rig.on(MASTER, brightness=128)
    whole = await client.watch(MASTER)
    assert whole.levels == rig.outputs[:16]
    assert rig.outputs[0] == pytest.approx(cie(128), abs=0.01)

    members = await client.watch(MASTER, whole_chips=False)
    assert members.lamps == [e for e in whole.lamps if e != "light.split"]
    both_chips = await client.watch("light.split", whole_chips=True)
    assert len(both_chips.latest["frame"]["levels"]) == 32


async def test_an_inverted_lamp_is_sent_as_its_light(rig, client):
    await rig.change("chip60", inverted=True)
    watch = await client.watch(out(0))
    assert watch.levels == [0]
    await rig.on(out(0))
    await client.wait()
    assert watch.levels == [1]


async def test_a_blink_that_the_chip_runs_is_sent_once(rig, client):
    await rig.on(out(1), effect="blink_slow")
    await rig.clock.advance(15)
    watch = await client.watch(STAIRS)
    await client.wait(4)
    (event,) = watch.events
    assert event["frame"] == {
        "levels": [0, 65535, 0],
        "blinks": [{"period": 3, "duty": 0.5, "outputs": [1]}],
    }


async def test_only_changes_are_sent_and_at_most_thirty_a_second(rig, client):
    fading, steady = await client.watch(out(0)), await client.watch(out(1))
    await rig.on(out(0), brightness=128)
    await rig.on(out(0), brightness=255, transition=2)
    await client.wait(2)
    assert 50 < len(fading.events[1:]) <= 61
    await client.wait(6)
    assert fading.levels == [1]
    assert len(steady.events) == 1


async def test_a_slow_viewer_gets_fewer_frames_and_delays_nobody(rig, connect):
    slow, quick = await connect(), await connect()
    behind, ahead = await slow.watch(out(0)), await quick.watch(out(0))
    await rig.on(out(0), transition=4)
    await quick.wait(4.2)
    assert rig.outputs[0] == 1
    assert ahead.levels == [1]

    slow.acknowledges = False
    await slow.wait()
    assert len(behind.events) == 20
    slow.acknowledges = True
    await slow.wait(2 * TICK)
    assert len(behind.events) == 21
    assert behind.levels == [1]


async def test_acknowledging_ahead_buys_nothing(rig, client):
    client.acknowledges = False
    watch = await client.watch(out(0))
    await client.ask("tlc59xxx/acknowledge", subscription=watch.number, count=10**6)
    await rig.on(out(0), effect="breathe")
    await client.wait(2)
    assert len(watch.events) == 21

    answer = await client.ask("tlc59xxx/acknowledge", subscription=999, count=1)
    assert answer["error"]["code"] == "not_found"


async def test_many_connections_share_the_rate(rig, connect):
    clients = [await connect() for _ in range(10)]
    watches = [await client.watch(out(0)) for client in clients]
    await rig.on(out(0), transition=1)
    await rig.clock.advance(1.2)
    for client, watch in zip(clients, watches, strict=True):
        await client.ask("ping")
        assert 10 <= len(watch.events[1:]) <= 14
        assert watch.levels == [1]


@pytest.mark.parametrize("leave", ["unsubscribe", "close"])
async def test_nothing_is_left_after_the_last_viewer(rig, connect, leave):
    client = await connect()
    listeners = rig.hass.bus.async_listeners()
    watch = await client.watch(out(0))
    await rig.on(out(0), effect="breathe")
    await client.wait(0.2)
    if leave == "close":
        await client.socket.close()
        await (await connect()).ask("ping")
    else:
        await client.ask("unsubscribe_events", subscription=watch.number)
    for event in ("entity_registry_updated", "device_registry_updated"):
        assert rig.hass.bus.async_listeners()[event] == listeners[event]
    assert "tlc59xxx stream" not in {task.get_name() for task in all_tasks()}


async def test_a_failed_led_and_a_silent_chip(rig, client):
    watch = await client.watch(STAIRS)
    await rig.on(STAIRS)
    rig.chip.open_leds = {0}
    await client.wait(6)
    assert watch.latest["status"]["failed"] == [2]
    for plugged, offline in ((False, [0]), (True, [])):
        rig.chip.plugged = plugged
        await client.wait(6)
        assert watch.latest["status"]["offline"] == offline


async def add_supply(rig):
    """Feed the first chip's outputs, 1.2 W each, from a supply of 3 W."""
    await rig.change("chip60", led_current=100)
    data = {"voltage": 12, "chips": ["chip60"], "max_current": 250}
    await rig.add_subentry(subentry("supply", "brick", "Brick", data))


async def test_a_supply_is_shown_at_work(rig, client):
    await add_supply(rig)
    watch = await client.watch(STAIRS, supplies=True)
    assert watch.latest["wiring"]["supplies"] == [
        {
            "name": "Brick",
            "max_power": 3,
            "power_sensor": "sensor.brick_power",
            "limiting_sensor": "binary_sensor.brick_limiting",
        }
    ]
    assert watch.latest["power"] == [0]
    for light, watts in ((out(9), 1.2), (STAIRS, 3)):
        await rig.on(light)
        await client.wait()
        assert watch.latest["power"] == [pytest.approx(watts, rel=0.02)]
        assert watch.levels == rig.outputs[2::-1]

    unasked = await client.watch(STAIRS)
    elsewhere = await client.watch(out(1, 0x61), supplies=True)
    assert "power" not in unasked.latest | elsewhere.latest


async def test_a_supply_needs_permission(rig, guest):
    await add_supply(rig)
    guest.allow(STAIRS)
    watch = await guest.watch(STAIRS, supplies=True)
    assert watch.latest["wiring"]["supplies"] == []
    assert "power" not in watch.latest

    guest.allow(STAIRS, "sensor.brick_power")
    await rig.on(out(0))
    await guest.wait()
    assert watch.latest["power"] == [1.2]
    assert watch.latest["wiring"]["supplies"][0]["limiting_sensor"] is None


async def test_it_outlives_a_reload_and_follows_a_reconfigure(rig, client):
    await rig.on(out(2))
    watch = await client.watch(STAIRS)
    await rig.unload()
    await client.wait()
    assert watch.latest == {"problem": "not_loaded"}
    await rig.load()
    await client.wait()
    assert watch.levels == [1, 0, 0]

    await rig.change("stairs", members=wires(3, 2))
    await client.wait()
    assert watch.lamps == [out(3), out(2)]
    await rig.on(out(3))
    await client.wait()
    assert watch.levels == [1, 1]

    er.async_get(rig.hass).async_update_entity(out(3), new_entity_id="light.top")
    await client.wait()
    assert watch.lamps == ["light.top", out(2)]

    await rig.remove("stairs")
    await client.wait()
    assert watch.latest["problem"] == "not_found"


async def test_a_bus_that_is_being_deleted_is_not_found(rig, client):
    await rig.on(STAIRS)
    await rig.unload()
    rig.adapter.free.clear()
    entries = rig.hass.config_entries
    removal = rig.hass.async_create_task(entries.async_remove(rig.entry.entry_id))
    assert await client.refusal(entity_id=STAIRS) == "not_found"
    rig.adapter.free.set()
    await removal


async def test_a_user_sees_only_what_they_may_read(rig, guest):
    guest.allow(STAIRS, out(0), out(1), fault(1))
    assert await guest.refusal(entity_id=out(2)) == "unauthorized"
    assert await guest.refusal(entity_id="light.nothing") == "unauthorized"

    await rig.on(STAIRS)
    rig.chip.open_leds = {0, 1}
    await rig.poll()
    watch = await guest.watch(STAIRS)
    assert watch.lamps == [out(1), out(0)]
    assert watch.levels == [1, 1]
    assert watch.latest["status"]["failed"] == [0]

    guest.allow(out(0))
    await rig.off(STAIRS)
    await guest.wait()
    assert watch.events[1:] == [{"problem": "unauthorized"}]


@pytest.mark.parametrize(
    ("fields", "code"),
    [
        ({}, "invalid_format"),
        ({"entity_id": [out(0)]}, "invalid_format"),
        ({"entity_id": "stairs"}, "invalid_format"),
        ({"entity_id": "light." + "a" * 250}, "invalid_format"),
        ({"entity_id": out(0), "whole_chips": "yes"}, "invalid_format"),
        ({"entity_id": "light.nothing"}, "not_found"),
        ({"entity_id": "light.foreign"}, "not_supported"),
        ({"entity_id": fault(0)}, "not_supported"),
    ],
)
async def test_a_bad_request_is_refused(rig, client, fields, code):
    rig.hass.states.async_set("light.foreign", "on")
    assert await client.refusal(**fields) == code


async def test_a_connection_has_a_limit(client):
    watches = [await client.watch(out(0)) for _ in range(32)]
    assert await client.refusal(entity_id=out(0)) == "not_allowed"
    await client.ask("unsubscribe_events", subscription=watches[0].number)
    assert (await client.watch(out(0))).levels == [0]


async def test_it_loads_without_a_frontend_and_serves_the_card_once_there_is_one(
    rig, hass_client_no_auth
):
    await rig.start()
    assert rig.state(out(0)) == "off"
    assert "http" not in rig.hass.config.components

    # The frontend's own files are not installed with the tests.
    assert await async_setup_component(rig.hass, "http", {})
    modules = rig.hass.data[DATA_EXTRA_MODULE_URL] = set()
    rig.hass.bus.async_fire(EVENT_COMPONENT_LOADED, {"component": "frontend"})
    await rig.clock.settle()
    await rig.reload()
    (url,) = modules
    browser = await hass_client_no_auth()
    response = await browser.get(url)
    assert await response.text() == (INTEGRATION / "www/tlc59xxx-card.js").read_text()
    response = await browser.get("/api/tlc59xxx/cards.js?0")
    assert await response.text() == f'import "{url}";'
