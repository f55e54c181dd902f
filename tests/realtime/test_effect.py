"""The effect `realtime`: when it shows frames, and when its port is open."""

import logging
from queue import SimpleQueue
from threading import Event

import pytest
from pytest_homeassistant_custom_component.common import async_capture_events
from sacn import sACNsender

from homeassistant.exceptions import HomeAssistantError

from ..common import FRAME, chip, group, i2c_entry, wires
from ..host.i2c import Adapter
from .network import RECEIVING, ROW, TWO_LAMPS, free_port, udp
from .packets import ddp, sacn
from custom_components.tlc59xxx.realtime.addresses import address_for
from custom_components.tlc59xxx.realtime.port import async_listen

OWN = [256] * 6
FRAME_SENT = [255, 0, 0, 0, 0, 255]
SHOWN = [256, 0, 0, 0, 0, 256]


async def test_only_a_group_with_a_protocol_offers_it(rig, network):
    await rig.start(*TWO_LAMPS, network.group(), group("Plain", ["left"]))
    offering = [
        state.entity_id
        for state in rig.hass.states.async_all("light")
        if "realtime" in state.attributes["effect_list"]
    ]
    assert offering == [ROW]
    assert [e for e in rig.unique_ids() if "receiving" in e] == [RECEIVING]
    await rig.on(ROW)
    assert not network.is_open


@pytest.mark.parametrize(
    ("fields", "seconds"), [({}, 2.5), ({"realtime_timeout": 9}, 9)]
)
async def test_the_lamps_show_their_own_colour_without_frames(
    rig, network, fields, seconds
):
    await network.start(**fields)
    for _ in range(2):
        assert (rig.duties[:6], rig.state(RECEIVING)) == (OWN, "off")
        await network.show(*FRAME_SENT)
        await rig.clock.advance(seconds - 0.1)
        await network.show(*FRAME_SENT)
        await rig.clock.advance(seconds - 0.1)
        assert (rig.duties[:6], rig.state(RECEIVING)) == (SHOWN, "on")
        await rig.clock.advance(0.1)
    assert rig.attribute(ROW, "effect") == "realtime"
    assert await network.show(0, 255, 0) == [0, 256, 0]
    assert rig.duties[3:6] == [0, 0, 0]


async def test_a_held_frame_lasts_until_the_effect_ends_and_costs_nothing(rig, network):
    await network.start(realtime_timeout=0)
    await network.show(*FRAME_SENT)
    await rig.clock.advance(1)
    wakeups = rig.clock.wakeups
    await rig.clock.advance(60)
    assert rig.clock.wakeups - wakeups < 30
    assert (rig.duties[:6], rig.state(RECEIVING)) == (SHOWN, "on")
    await rig.on(ROW, effect="off")
    await rig.on(ROW, effect="realtime")
    assert rig.duties[:6] == OWN
    await rig.clock.settle()
    assert rig.state(RECEIVING) == "off"


@pytest.mark.parametrize(
    ("action", "target", "data"),
    [
        ("light.turn_off", ROW, {}),
        ("light.turn_off", ["light.left", "light.right"], {}),
        ("light.turn_on", ROW, {"effect": "off"}),
        ("light.turn_on", ROW, {"effect": "chase"}),
        ("light.turn_on", ROW, {"color_name": "green"}),
        ("scene.apply", None, {"entities": {"light.left": "on"}}),
    ],
)
async def test_the_port_closes_with_the_effect(rig, network, action, target, data):
    await network.start(realtime_timeout=0)
    await network.show(*FRAME_SENT)
    await rig.call(action, target, **data)
    assert rig.duties[:6] != SHOWN
    await rig.clock.advance(FRAME)
    assert (network.is_open, rig.state(RECEIVING)) == (False, "off")


async def test_frames_light_no_lamp_that_is_off(rig, network):
    await network.start()
    await rig.off("light.left")
    assert await network.show(*FRAME_SENT) == [0, 0, 0, 0, 0, 256]


async def test_an_alert_covers_the_frames_or_shows_them_for_a_while(rig, network):
    await network.start(realtime_timeout=0)
    await network.show(*FRAME_SENT)
    await rig.on("light.left", flash="short")
    assert await network.show(*FRAME_SENT) == [0, 0, 0, 0, 0, 256]
    await rig.clock.advance(1)
    assert rig.duties[:6] == SHOWN

    await rig.off(ROW)
    await rig.call("tlc59xxx.effect", ROW, effect="realtime", duration=3)
    assert await network.show(*FRAME_SENT) == SHOWN
    await rig.clock.advance(3.1)
    assert (any(rig.duties), network.is_open) == (False, False)


async def test_a_snapshot_brings_it_back(rig, network):
    await network.start()
    lights = [ROW, "light.left", "light.right"]
    await rig.call("scene.create", scene_id="show", snapshot_entities=lights)
    await rig.off(ROW)
    await rig.call("scene.turn_on", "scene.show")
    assert await network.show(*FRAME_SENT) == SHOWN


async def test_no_frame_writes_a_state_or_a_file(rig, network, hass_storage):
    await network.start()
    await network.show(*FRAME_SENT)
    await rig.clock.advance(2)
    hass_storage.clear()
    changes = async_capture_events(rig.hass, "state_changed")
    for value in range(100, 200):
        await network.show(value, 0, 0)
    assert not changes
    assert "tlc59xxx.bus" not in hass_storage


async def test_frames_do_not_wait_for_the_event_loop(rig, network):
    await network.start()
    for values, expected in (([255, 0, 0], [256, 0, 0]), ([0, 255, 0], [0, 256, 0])):
        await network.deliver(ddp(values))
        rig.clock.block_loop(FRAME)
        assert rig.duties[:3] == expected
    rig.clock.block_loop(2.5)
    assert rig.duties[:6] == OWN


async def test_the_newest_frame_wins(rig, network):
    await network.start()
    shown = rig.record(0)
    await network.send(*[ddp([value, 0, 0]) for value in range(100, -1, -1)])
    await rig.clock.advance(1)
    assert shown == [1, 0]


async def test_one_late_packet_does_not_delay_those_that_follow(rig, network):
    await network.start()
    await rig.clock.advance(1)
    for value, wait in enumerate([FRAME / 2, *[FRAME] * 4], 200):
        await network.deliver(ddp([value, 0, 0]))
        await rig.clock.advance(wait)
    await network.deliver(ddp([0, 0, 0]))
    await rig.clock.settle()
    assert rig.duties[0] == 0


async def test_a_fast_sender_gets_little_more_than_the_frame_rate(rig, network):
    await network.start(realtime_curve="none")
    shown = rig.record(0)
    for value in range(240):
        await network.deliver(ddp([value, 0, 0]))
        await rig.clock.advance(FRAME / 8)
    assert 30 <= len(shown) <= 35


async def test_it_survives_a_reload_a_restart_and_a_crash(rig, network, hass_storage):
    await network.start()
    await rig.reload()
    assert await network.show(*FRAME_SENT) == SHOWN
    await rig.unload()
    assert (rig.duties[:6], network.is_open) == (OWN, False)
    await rig.load()
    assert await network.show(*[0] * 6) == [0] * 6
    await rig.clock.advance(2)
    await rig.crash(hass_storage)
    await rig.load()
    assert rig.duties[:6] == OWN
    assert await network.show(*FRAME_SENT) == SHOWN


async def test_it_follows_a_reconfigure(rig, network):
    await network.start()
    new_port = free_port()
    await rig.change("row", realtime="sacn", realtime_port=new_port)
    assert not network.is_open
    network.port = new_port
    await network.send(sacn(FRAME_SENT))
    assert rig.duties[:6] == SHOWN
    await rig.change("row", realtime="off")
    assert (rig.duties[:6], network.is_open) == (OWN, False)
    assert rig.attribute(ROW, "effect") == "off"
    assert RECEIVING not in rig.unique_ids()


async def test_a_chip_that_was_away_shows_the_newest_frame(rig, network):
    await network.start(realtime_timeout=0)
    rig.chip.plugged = False
    await network.show(0, 255, 0)
    assert rig.state(ROW) == "unavailable"
    await network.show(*FRAME_SENT)
    rig.chip.plugged = True
    await rig.poll()
    assert rig.duties[:6] == SHOWN


async def test_bad_packets_are_counted_and_not_logged(rig, network, caplog):
    await network.start(realtime_sender="127.0.0.2")
    caplog.set_level(logging.DEBUG)
    caplog.clear()
    await network.send(ddp(FRAME_SENT))
    bad = b"", bytes(60_000), ddp([1], offset=6), ddp([1], destination=250)
    await network.send(*bad, sender="127.0.0.2")
    assert (rig.duties[:6], rig.state(RECEIVING)) == (OWN, "off")
    assert not [record for record in caplog.records if "tlc59xxx" in record.name]
    await network.send(ddp(FRAME_SENT), sender="127.0.0.2")
    assert rig.duties[:6] == SHOWN
    reasons = "short", "malformed", "other_sender", "other_pixels", "not_light"
    assert await network.counts() == {
        "listening": True,
        "receiving": True,
        "taken": 1,
        "dropped": dict.fromkeys(reasons, 1),
    }


@pytest.mark.parametrize(
    ("sender", "host"),
    [
        (None, "127.0.0.1"),
        ("127.0.0.2", "127.0.0.1"),
        ("::1", "::1"),
        ("192.0.2.7", "0.0.0.0"),
        ("2001:db8::1", "::"),
    ],
)
def test_only_a_sender_on_another_host_opens_a_port_beyond_loopback(sender, host):
    assert address_for(sender, 4048) == (host, 4048)


async def test_groups_and_buses_share_a_port(rig, network):
    desk = network.group(wires(6), "Desk", realtime="sacn")
    await network.start(*TWO_LAMPS, desk)
    far = rig.host.plug_i2c(2, Adapter("bcm2835", rig.clock.chip_time), parent=None).bus
    far.add_chip("tlc59116", 0x61)
    row = network.group(wires(0, address=0x61), "Far", realtime_start=3)
    entry = i2c_entry(chip(0x61), row, bus="/dev/i2c-2", identity=None)
    entry.add_to_hass(rig.hass)
    await rig.hass.config_entries.async_setup(entry.entry_id)
    await rig.on(["light.desk", "light.far"], effect="realtime")

    # The last packet is read only once every group has had the others.
    await network.send(ddp([*FRAME_SENT, 0, 0, 0]), sacn([0, 0, 0]), b"")
    assert (rig.duties[:7], far.chips[0x61].outputs[0]) == ([*SHOWN, 0], 0)
    await rig.off([ROW, "light.desk"])
    await rig.clock.settle()
    assert network.is_open
    await rig.off("light.far")
    await rig.clock.settle()
    assert not network.is_open


@pytest.mark.parametrize(
    ("action", "data"), [("light.turn_on", {}), ("tlc59xxx.effect", {"duration": 5})]
)
@pytest.mark.parametrize("shares", [False, True])
async def test_a_taken_port_fails_the_call(rig, network, action, data, shares):
    await rig.start(*TWO_LAMPS, network.group())
    with udp(port=network.port, shares=shares):
        with pytest.raises(HomeAssistantError) as raised:
            await rig.call(action, ROW, effect="realtime", **data)
        assert raised.value.translation_key == "port_unusable"
        assert raised.value.translation_placeholders["port"] == str(network.port)
        await rig.poll()
        assert (rig.state(ROW), any(rig.duties), rig.issues) == ("off", False, [])
        await rig.on(ROW, effect="chase")
    await rig.call(action, ROW, effect="realtime", **data)
    assert await network.show(*FRAME_SENT) == SHOWN


async def test_sacns_own_port_is_shared_with_a_sender_on_this_host(rig, network):
    network.port = 5568
    with udp(port=network.port, shares=True):
        await network.start(realtime="sacn")
    await network.send(sacn(FRAME_SENT))
    assert rig.duties[:6] == SHOWN


async def test_a_port_that_we_are_still_closing_is_not_taken(hass, network):
    address, datagrams = address_for(None, network.port), SimpleQueue()
    reading, go_on = Event(), Event()

    def read_slowly(datagram, sender):
        reading.set()
        go_on.wait(5)

    with udp() as source:
        stop = async_listen(hass, address, read_slowly)
        source.sendto(b"old", address)
        assert reading.wait(5)
        stop()
        stop = async_listen(hass, address, lambda datagram, _: datagrams.put(datagram))
        go_on.set()
        await hass.async_block_till_done()
        source.sendto(b"new", address)
    assert datagrams.get(timeout=5) == b"new"
    stop()


@pytest.mark.parametrize("polls", [True, False])
async def test_a_port_taken_at_a_start_is_an_issue_until_it_is_free(
    rig, network, polls
):
    await network.start()
    await rig.unload()
    rig.hass.config_entries.async_update_entry(
        rig.entry, pref_disable_polling=not polls
    )
    with udp(port=network.port):
        await rig.load()
        assert (rig.issues, rig.duties[:6]) == (["port_unusable"], OWN)
        await rig.on(ROW, brightness=255)
        await rig.clock.advance(20)
    await rig.poll()
    assert not rig.issues
    assert await network.show(*FRAME_SENT) == SHOWN


async def test_an_independent_sacn_sender_that_sends_from_our_port(
    rig, network, monkeypatch
):
    monkeypatch.setattr("sacn.sending.sender_socket_udp.DEFAULT_PORT", network.port)
    await network.start(realtime="sacn")
    # Its discovery would broadcast, and its `flush` would multicast.
    sender = sACNsender("127.0.0.2", network.port, fps=10**6, universeDiscovery=False)
    sender.activate_output(1)
    sender[1].destination, sender[1].dmx_data = "127.0.0.1", FRAME_SENT
    sender.start()
    try:
        await network.wait_for_total(1)
    finally:
        sender.stop()
    await rig.clock.advance(FRAME)
    assert rig.duties[:6] == SHOWN
