"""A group's settings for frames from the network."""

import pytest

from ...common import chip, group, rgb, wires
from ..forms import data_of, error_of, open_sections, unchanged

MEMBERS = ["lamp", *wires(5, 6)]
DESK = {"realtime": "sacn", "realtime_layout": "slots"}


async def set_realtime(rig, **fields):
    flow = await rig.begin_subentry("group", "row")
    shown = unchanged(flow)
    return await rig.submit(flow, shown | {"realtime": shown["realtime"] | fields})


@pytest.mark.parametrize(
    ("fields", "text"),
    [
        ({"realtime": "ddp"}, "DDP, port 4048, 3 pixels"),
        (
            {"realtime": "ddp", "realtime_port": 5000, "realtime_start": 600},
            "DDP, port 5000, 3 pixels from pixel 600",
        ),
        ({"realtime": "sacn"}, "sACN, port 5568, 3 pixels, universe 1: 9 slots"),
        (DESK, "sACN, port 5568, universe 1: 5 slots"),
        (
            DESK | {"realtime_universe": 7, "realtime_start": 509},
            "sACN, port 5568, universe 7: 4 slots from slot 509, universe 8: 1 slot",
        ),
        (
            DESK | {"realtime_start": 511},
            "sACN, port 5568, universe 2: 5 slots",
        ),
    ],
)
async def test_it_tells_what_to_enter_in_the_sender(rig, fields, text):
    await rig.start(chip(), rgb(), group("Row", MEMBERS))
    await set_realtime(rig, **fields)
    assert data_of(rig, "Row") == {"members": MEMBERS, **fields}
    flow = await rig.begin_subentry("group", "row")
    assert flow["description_placeholders"]["sender"] == text
    assert rig.device("row").model_id == text


@pytest.mark.parametrize(
    ("typed", "stored"),
    [
        (" 192.0.2.7 ", "192.0.2.7"),
        ("2001:DB8:0::1", "2001:db8::1"),
        (" ", None),
        ("Programs on this host", None),
        ("Apps (add-ons) on this host", "172.30.32.0/23"),
        ("192.0.2.7/24", "192.0.2.0/24"),
    ],
)
async def test_the_sender(rig, typed, stored):
    await rig.start(chip(), group("Row", wires(0), realtime_sender="192.0.2.1"))
    await set_realtime(rig, realtime_sender=typed)
    assert data_of(rig, "Row").get("realtime_sender") == stored


async def test_mistakes(rig):
    await rig.start(chip(), group("Row", wires(0)))
    senders = (
        "ledfx.local",
        "192.0.2.7:4048",
        "0.0.0.0/0",
        "0.0.0.0",
        "239.255.0.1",
    )
    for fields, error in (
        *(({"realtime_sender": typed}, "sender_invalid") for typed in senders),
        ({"realtime": "sacn", "realtime_start": 513}, "slot_too_high"),
        ({"realtime_timeout": "nan"}, "not_a_number"),
    ):
        flow = await set_realtime(rig, **fields)
        assert (error_of(flow), open_sections(flow)) == (error, ["realtime"])
        assert unchanged(flow)["name"] == "Row"
    assert data_of(rig, "Row") == {"members": wires(0)}


async def test_the_settings_stay_if_their_section_is_left_out(rig):
    fields = {"realtime": "sacn", "realtime_port": 6000, "realtime_timeout": 0}
    await rig.start(chip(), group("Row", wires(0), **fields))
    flow = await rig.begin_subentry("group", "row")
    await rig.submit(flow, {"name": "Row", "ranges": ["1-1"]})
    assert data_of(rig, "Row") == {"members": wires(1), **fields}


@pytest.mark.parametrize(
    ("sender", "address"),
    [
        ("Programs on this host", "127.0.0.1"),
        ("Apps (add-ons) on this host", "172.30.32.1"),
    ],
)
async def test_it_tells_the_address_to_enter(rig, sender, address):
    await rig.start(chip(), rgb(), group("Row", MEMBERS))
    told = {"address": address, "sender": "DDP, port 4048, 5 slots"}
    fields = {"realtime": "ddp", "realtime_layout": "slots", "realtime_sender": sender}
    assert (await set_realtime(rig, **fields))["description_placeholders"] == told
    assert rig.device("row").model == f"Light group at {address}"
    flow = await rig.begin_subentry("group", "row")
    assert flow["description_placeholders"].items() >= told.items()
    assert unchanged(flow)["realtime"]["realtime_sender"] == sender

    flow = await rig.begin_subentry("group")
    flow = await rig.submit(
        flow, {"name": "New", "ranges": ["0-6"], "realtime": fields}
    )
    assert flow["description"] == "realtime"
    assert flow["description_placeholders"]["address"] == address
