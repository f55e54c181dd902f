"""Light shows as people run them: who may send, and what the lamps do in between."""

import json
from unittest.mock import patch

import ifaddr
import pytest

from ..common import FRAME, chip, lamp, wires
from .network import RECEIVING, ROW, udp
from .packets import ddp
from custom_components.tlc59xxx.diagnostics import async_get_config_entry_diagnostics
from custom_components.tlc59xxx.realtime.addresses import address_for, address_to_enter

RED, BLUE = [255, 0, 0] * 2, [0, 0, 255] * 2
RGBW_LAMPS = [
    lamp(
        name,
        "rgbw",
        red=wires(n),
        green=wires(n + 1),
        blue=wires(n + 2),
        white=wires(n + 3),
    )
    for name, n in (("Left", 0), ("Right", 4))
]


def duties(values):
    return [256 if value else 0 for value in values]


@pytest.mark.parametrize(
    ("sender", "port", "listens_on", "to_enter"),
    [
        ("192.168.1.20", 4048, "0.0.0.0", "192.168.1.5"),
        ("10.0.0.7", 5568, "0.0.0.0", "172.30.32.1"),
        ("192.168.1.5", 5568, "192.168.1.5", "192.168.1.5"),
        ("192.168.1.0/24", 5568, "192.168.1.5", "192.168.1.5"),
        ("172.30.32.0/23", 4048, "0.0.0.0", "172.30.32.1"),
        ("172.30.32.0/23", 5568, "172.30.32.1", "172.30.32.1"),
        ("2001:db8::1", 4048, "::", "–"),
    ],
)
def test_the_address_goes_by_the_sender(sender, port, listens_on, to_enter):
    own = (("127.0.0.1", 8), ("172.30.32.1", 23), ("192.168.1.5", 24))
    adapters = [ifaddr.Adapter("", "", [ifaddr.IP(*ip, "")]) for ip in own]
    with patch("ifaddr.get_adapters", return_value=adapters):
        assert address_for(sender, port).host == listens_on
        assert address_to_enter(sender, port) == to_enter


async def test_a_network_may_send_and_a_stranger_is_named(rig, network):
    await network.start(realtime_sender="127.0.1.0/24")
    await network.send(ddp(RED), sender="127.0.1.9")
    await network.send(ddp(BLUE), sender="127.0.2.9")
    assert rig.duties[:6] == duties(RED)
    await rig.poll()
    assert rig.attribute(RECEIVING, "last_refused_sender") == "127.0.2.9"
    flow = await rig.begin_subentry("group", "row")
    assert flow["description_placeholders"]["refused"] == "127.0.2.9"
    diagnostics = await async_get_config_entry_diagnostics(rig.hass, rig.entry)
    assert "127.0." not in json.dumps(diagnostics, default=str)


@pytest.mark.parametrize("other_host", ["127.0.0.1", "127.0.0.2"])
async def test_the_first_sender_keeps_the_lamps_until_it_falls_silent(
    rig, network, other_host
):
    await network.start(realtime_timeout=0)

    async def send(source, values):
        total = await network.total() + 1
        source.sendto(ddp(values), ("127.0.0.1", network.port))
        await network.wait_for_total(total)
        await rig.clock.advance(FRAME)
        return rig.duties[:6]

    with udp() as first, udp(other_host) as second:
        for source, values in ((first, RED), (second, BLUE)) * 2:
            await send(source, values)
        for _ in range(3):
            await send(first, RED)
            assert await send(second, BLUE) == duties(RED)
        await rig.clock.advance(2.5)
        assert await send(second, BLUE) == duties(BLUE)


@pytest.mark.parametrize("how", ["reload", "restart"])
async def test_the_lamps_can_wait_in_the_dark(rig, network, how):
    seen = rig.record()
    await network.start(realtime_idle="dark")
    assert not any(map(any, seen))
    assert await network.show(*RED) == duties(RED)
    shown = len(seen)
    await rig.clock.advance(2.6)
    if how == "reload":
        await rig.reload()
    else:
        await rig.unload()
        await rig.load()
    assert not any(map(any, seen[shown:]))
    assert (rig.state(ROW), rig.attribute(ROW, "effect")) == ("on", "realtime")
    assert await network.show(*BLUE) == duties(BLUE)


async def test_ddp_can_have_a_slot_for_each_led(rig, network):
    await network.start(chip(), *RGBW_LAMPS)
    await rig.change("row", realtime_layout="slots", realtime_start=8)
    values = [255, 0, 0, 0, 255, 0, 0, 255]
    assert await network.show(*values, offset=7, kind=0) == duties(values)


async def test_a_ddp_group_of_an_earlier_release_stays_on_pixels(rig, network):
    await network.start(chip(), *RGBW_LAMPS, realtime_layout="slots")
    await network.show(*RED)
    assert rig.duties[:8] == [256, 0, 0, 0] * 2
