"""Both protocols, from datagrams to pixels."""

from contextlib import suppress

from hypothesis import given, settings, strategies as st
import pytest
from sacn.messages.data_packet import DataPacket
from sacn.messages.sync_packet import SyncPacket

from .packets import NO_PUSH, PUSH, RGBW, altered, ddp, sacn
from custom_components.tlc59xxx.realtime.ddp import DdpDecoder
from custom_components.tlc59xxx.realtime.decoder import PacketError
from custom_components.tlc59xxx.realtime.sacn import SacnDecoder, Slots

seeded = settings(derandomize=True, deadline=None, database=None)
SIX = [1, 2, 3, 4, 5, 6]
TWO_PIXELS = [[1, 2, 3], [4, 5, 6]]
CID = tuple(range(16))


def two_lamps():
    return SacnDecoder([Slots(1, 1, 3), Slots(1, 4, 6)])


def outcome(decoder, datagram, now=0.0):
    """Return the pixels, None, or why the datagram was dropped."""
    try:
        pixels = decoder.decode(datagram, now)
    except PacketError as error:
        return error.reason
    return pixels and [list(pixel) for pixel in pixels]


@pytest.mark.parametrize(
    ("datagram", "expected"),
    [
        *[(ddp(SIX, kind=kind), TWO_PIXELS) for kind in (0x0B, 0x8B, 0x00, 0x01)],
        *[
            (ddp([*SIX, 7, 8], kind=kind), [[1, 2, 3, 4], [5, 6, 7, 8]])
            for kind in (RGBW, 0x9B)
        ],
        *[(ddp(SIX, destination=to), TWO_PIXELS) for to in (0, 2, 255)],
        (ddp(SIX, flags=0x01), TWO_PIXELS),
        (ddp(SIX, flags=0x01) + b"junk", "malformed"),
        (ddp(SIX, flags=PUSH | 0x10, timecode=b"time"), TWO_PIXELS),
        (ddp(SIX) + b"more", TWO_PIXELS),
        (ddp([1, 2, 3, 4]), [[1, 2, 3], [4, 0, 0]]),
        (ddp(SIX, offset=3), [[0, 0, 0], [1, 2, 3]]),
        (b"", "short"),
        (ddp(SIX)[:9], "short"),
        (ddp(SIX)[:-1], "short"),
        (ddp(SIX, flags=PUSH | 0x10), "short"),
        *[(ddp(SIX, flags=flags), "malformed") for flags in (0x81, 0xC1)],
        (sacn(SIX), "malformed"),
        *[(ddp(SIX, flags=PUSH | flag), "not_light") for flag in (2, 4, 8)],
        *[(ddp(SIX, destination=to), "not_light") for to in (246, 250, 251)],
        *[(ddp(SIX, offset=offset), "other_pixels") for offset in (6, 2**32 - 1)],
        (ddp([]), "other_pixels"),
    ],
    ids=lambda _: "",
)
def test_a_ddp_packet(datagram, expected):
    assert outcome(DdpDecoder(0, 2), datagram) == expected


def test_ddp_waits_for_a_push_only_while_the_sender_sends_them():
    decoder = DdpDecoder(0, 1)
    assert outcome(decoder, ddp([1, 1, 1], flags=NO_PUSH)) == [[1, 1, 1]]
    assert outcome(decoder, ddp([2, 2, 2])) == [[2, 2, 2]]
    for push in (ddp([9, 9, 9], offset=1440), ddp([], kind=RGBW)):
        assert outcome(decoder, ddp([3, 3, 3], flags=NO_PUSH), 1) is None
        assert outcome(decoder, push, 1) == [[3, 3, 3]]
    assert outcome(decoder, ddp([4, 4, 4], flags=NO_PUSH), 3.5) == [[4, 4, 4]]


@seeded
@given(st.data(), st.sampled_from([3, 4]), st.integers(0, 9), st.integers(1, 9))
def test_a_ddp_frame_may_be_split_anywhere(data, width, first, count):
    size = 18 * width
    frame = data.draw(st.binary(min_size=size, max_size=size))
    cuts = sorted(data.draw(st.sets(st.integers(1, size - 1))))
    decoder, kind = DdpDecoder(first, count), RGBW if width == 4 else 0x0B
    decoder.decode(ddp([255] * 54), 0)
    shown = []
    for start, end in zip([0, *cuts], [*cuts, size], strict=True):
        flags = PUSH if end == size else NO_PUSH
        part = ddp(frame[start:end], offset=start, flags=flags, kind=kind)
        shown.append(outcome(decoder, part))
    own = range(first * width, (first + count) * width, width)
    assert shown.pop() == [list(frame[n : n + width]) for n in own]
    assert set(shown) <= {None, "other_pixels"}


@pytest.mark.parametrize(
    ("datagram", "expected"),
    [
        (sacn(SIX), TWO_PIXELS),
        (bytes(DataPacket(CID, "Desk", 1, tuple(SIX)).getBytes()), TWO_PIXELS),
        (sacn([1, 2, 3, 4]) + b"more", [[1, 2, 3], [4, 0, 0]]),
        (sacn(SIX, options=0x40), None),
        (b"", "short"),
        (sacn(SIX)[:125], "short"),
        (sacn(SIX)[:-1], "short"),
        (ddp(SIX * 40), "malformed"),
        (sacn([1] * 513), [[1, 1, 1]] * 2),
        (altered(sacn(SIX), 123, 0, 0), "malformed"),
        (sacn(SIX, priority=201), TWO_PIXELS),
        (bytes(SyncPacket(CID, 1).getBytes()), "not_light"),
        (sacn(SIX, options=0x80), "not_light"),
        (sacn(SIX, start_code=0xDD), "not_light"),
        (sacn(SIX, universe=257), "other_pixels"),
        (sacn([]), "other_pixels"),
    ],
    ids=lambda _: "",
)
def test_an_sacn_packet(datagram, expected):
    assert outcome(two_lamps(), datagram) == expected


@pytest.mark.parametrize("last", [5, 255])
@pytest.mark.parametrize(
    ("ahead", "seconds", "expected"),
    [
        (1, 0, TWO_PIXELS),
        (0, 0, TWO_PIXELS),
        (-1, 0, "out_of_order"),
        (-19, 2.4, "out_of_order"),
        (-20, 0, TWO_PIXELS),
        (-5, 2.5, TWO_PIXELS),
    ],
)
def test_sacn_drops_late_packets(last, ahead, seconds, expected):
    decoder = two_lamps()
    decoder.decode(sacn([9], last), 0)
    assert outcome(decoder, sacn(SIX, last + ahead), seconds) == expected


def test_the_highest_live_sacn_source_wins():
    decoder, low = two_lamps(), sacn(SIX, source=2, priority=99)
    assert outcome(decoder, low) == TWO_PIXELS
    assert outcome(decoder, sacn([9])) == [[9, 0, 0], [0, 0, 0]]
    assert outcome(decoder, sacn([], source=2, options=0x40)) is None
    assert outcome(decoder, low, 2.4) == "low_priority"
    assert outcome(decoder, low, 2.5) == TWO_PIXELS

    decoder.decode(sacn([9], 1), 3)
    decoder.decode(sacn([9], 2, options=0x40), 3)
    assert outcome(decoder, low, 3) == TWO_PIXELS


def test_of_two_equal_sacn_sources_the_first_is_shown_until_it_is_lost():
    decoder, second = two_lamps(), sacn(SIX, source=2)
    decoder.decode(sacn([9]), 0)
    assert outcome(decoder, second, 2.4) == "low_priority"
    assert outcome(decoder, second, 2.5) == TWO_PIXELS


def test_each_universe_has_its_own_slots_and_sequence():
    decoder = SacnDecoder([Slots(7, 511, 512), Slots(8, 1, 1)])
    assert outcome(decoder, sacn([1] * 510, universe=7)) == "other_pixels"
    assert outcome(decoder, sacn([3], universe=8)) == [[0, 0], [3]]
    assert outcome(decoder, sacn([0] * 510 + [1, 2], universe=7)) == [[1, 2], [3]]


def damaged(packet):
    edits = st.lists(st.tuples(st.integers(0, len(packet) - 1), st.integers(0, 255)))

    def damage(edits, length):
        result = packet
        for index, value in edits:
            result = altered(result, index, value)
        return result[:length]

    return st.builds(damage, edits, st.none() | st.integers(0, len(packet)))


@pytest.mark.parametrize(
    ("new_decoder", "build"), [(lambda: DdpDecoder(0, 2), ddp), (two_lamps, sacn)]
)
@seeded
@given(st.data())
def test_no_datagram_breaks_a_decoder(new_decoder, build, data):
    decoder = new_decoder()
    for datagram in data.draw(st.lists(st.binary() | damaged(build([9] * 8)))):
        with suppress(PacketError):
            if pixels := decoder.decode(datagram, 0):
                assert [len(pixel) for pixel in pixels] in ([3, 3], [4, 4])
    assert outcome(decoder, build(SIX), 10) == TWO_PIXELS
