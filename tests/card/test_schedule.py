"""The schedule card's websocket commands, and who may give them."""

from itertools import count

import pytest

from homeassistant.core import Context
from homeassistant.exceptions import Unauthorized

from ..blueprints.home import hass_config_dir, home
from ..common import out
from ..schedule.conftest import tank
from ..schedule.tank import NOON, PROGRAM, SWITCH, pin, pins

__all__ = ["hass_config_dir", "home", "tank"]

FIRST, SECOND = (f"{key}:white" for key in pins(0, 1))
STEADY = [{"anchor": "clock", "seconds": 0, "levels": {FIRST: 25}, "moon": False}]


class Card:
    """A connection that keeps what it was told of the schedule."""

    def __init__(self, socket):
        self.socket, self.told, self._ids = socket, {}, count(1)

    async def ask(self, command, entity_id=SWITCH, **fields):
        """Return a command's result, or else the key or the code of its error."""
        message = {"type": f"tlc59xxx/schedule/{command}", "entity_id": entity_id}
        answer = await self._send(message | fields)
        await self.hear()
        if error := answer.get("error"):
            return error.get("translation_key") or error["code"]
        return answer["result"]

    async def hear(self):
        await self._send({"type": "ping"})
        return self.told

    async def _send(self, message):
        number = next(self._ids)
        await self.socket.send_json({"id": number, **message})
        while (answer := await self.socket.receive_json())["id"] != number:
            self.told |= answer["event"]
        return answer


@pytest.fixture(autouse=True)
async def socket(rig, hass_ws_client):
    """Connect before the home's clock is set, which would let the token expire."""
    return await hass_ws_client(rig.hass)


@pytest.fixture
async def card(socket, tank):
    card = Card(socket)
    await tank.run(NOON, "12:00")
    await card.ask("subscribe")
    yield card
    await card.socket.close()


async def test_it_follows_the_schedule(tank, card):
    assert [channel["key"] for channel in card.told["channels"]] == [FIRST, SECOND]
    await tank.off(pin(1))
    await tank.call("tlc59xxx.acclimate", SWITCH, start_pct=40, days=6)
    await card.ask("color", channel=FIRST, color="#0000ff")
    status = card.told["status"]
    assert (status["paused"], status["resumes_at"]) == ([pin(1)], 13 * 3600)
    assert status["acclimation"] == {"factor": 0.4, "days_left": 6}
    assert card.told["channels"][0]["color"] == "#0000ff"
    assert await card.ask("color", channel=FIRST, color="url(x)") == "channel_color"
    await tank.reload()
    assert (await card.hear())["problem"] == "not_loaded"


async def test_a_save_needs_the_revision_that_was_seen(tank, card):
    fields = {"program": "Default", "points": STEADY}
    seen = card.told["programs"][0]["revision"]
    await tank.set_program("12:00 60")
    assert await card.ask("save", **fields, revision=seen) == "program_changed"
    assert await card.ask("save", **fields, revision=None) == "program_exists"
    await card.ask("save", **fields, revision=card.told["programs"][0]["revision"])
    await card.ask("rename", program="Default", name="<b>Low</b>")
    await tank.clock.advance(2.1)
    assert (tank.percents(), tank.state(PROGRAM)) == ([25, 0], "<b>Low</b>")


async def test_a_draft_is_previewed_and_not_saved(tank, card):
    table = await tank.table()
    await card.ask("preview_draft", points=STEADY, time=0, duration=60)
    assert tank.percents() == [25, 0]
    await card.ask("preview", time=9 * 3600, duration=24, play=True)
    assert tank.percents() == [40, 20]
    await card.ask("end_preview")
    assert (tank.percents(), await tank.table()) == ([80, 40], table)


async def test_tables_go_both_ways(card):
    written = await card.ask("write_table", points=STEADY)
    (point,) = (await card.ask("read_table", **written))["points"]
    assert point["levels"] == {FIRST: 25, SECOND: 0}


async def test_only_a_schedules_switch_will_do(card):
    assert await card.ask("subscribe", pin(0)) == "not_supported"
    assert await card.ask("end_preview", out(0)) == "not_found"


async def test_only_administrators_edit(tank, card, hass_admin_user):
    hass_admin_user.groups = []
    policy = {SWITCH: {"read": True}, PROGRAM: True}
    hass_admin_user.mock_policy({"entities": {"entity_ids": policy}})
    await card.ask("subscribe")
    assert card.told["controls"] == {"program": PROGRAM}
    assert await card.ask("preview", time=0, duration=9) == "unauthorized"

    hass_admin_user.mock_policy({"entities": True})
    assert await card.ask("preview", time=0, duration=9) is None
    fields = {"program": "Mine", "points": STEADY, "revision": None}
    assert await card.ask("save", **fields) == "unauthorized"
    context = Context(user_id=hass_admin_user.id)
    with pytest.raises(Unauthorized):
        await tank.call(
            "tlc59xxx.set_program", SWITCH, context=context, program="Mine", table=NOON
        )

    hass_admin_user.mock_policy({})
    await tank.off(pin(0))
    assert (await card.hear())["problem"] == "unauthorized"
