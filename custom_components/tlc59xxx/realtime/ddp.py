"""DDP, the Distributed Display Protocol."""

from itertools import batched
from math import inf
from struct import Struct
from typing import NamedTuple

from ..lighting.effects.feed import Pixels
from .decoder import SOURCE_LOST, Dropped, PacketError

# The sequence number is skipped, since senders do not agree on how to count.
_HEADER = Struct("!BxBBIH")
_VERSION_BITS, _VERSION_1 = 0xC0, 0x40
_TIMECODE, _STORAGE, _REPLY, _QUERY, _PUSH = 0x10, 0x08, 0x04, 0x02, 0x01
_TIMECODE_SIZE = 4
_DISPLAY, _ALL_DEVICES = 1, 255
_TYPE_BITS, _TYPE_RGBW = 0x38, 0x18


class Packet(NamedTuple):
    """A part of a frame."""

    offset: int
    """Where the data belongs in the frame, in bytes."""
    data: bytes
    width: int
    """The bytes of one pixel."""
    push: bool
    """The frame is complete."""


def parse(datagram: bytes) -> Packet:
    """Return the packet in a datagram, or raise `PacketError`."""
    if len(datagram) < _HEADER.size:
        raise PacketError(Dropped.SHORT)
    flags, kind, destination, offset, length = _HEADER.unpack_from(datagram)
    if flags & _VERSION_BITS != _VERSION_1:
        raise PacketError(Dropped.MALFORMED)
    is_request = flags & (_STORAGE | _REPLY | _QUERY)
    if is_request or destination not in (_DISPLAY, _ALL_DEVICES):
        raise PacketError(Dropped.NOT_LIGHT)
    start = _HEADER.size + (_TIMECODE_SIZE if flags & _TIMECODE else 0)
    if len(datagram) < start + length:
        raise PacketError(Dropped.SHORT)
    # Senders mark RGB with many different types, so none is refused.
    width = 4 if kind & _TYPE_BITS == _TYPE_RGBW else 3
    return Packet(offset, datagram[start : start + length], width, bool(flags & _PUSH))


class DdpDecoder:
    """Collects a run of pixels. They show at a push, or at once if none are sent."""

    def __init__(self, first: int, count: int) -> None:
        """Take the first pixel, counted from 0, and the number of pixels."""
        self._first, self._count = first, count
        self._frame = bytearray()
        self._has_news = False
        self._pushed_at = -inf

    def decode(self, datagram: bytes, now: float) -> Pixels | None:
        """Return the pixels if there are new ones to show, or raise `PacketError`."""
        packet = parse(datagram)
        if packet.push:
            self._pushed_at = now
        # The push that ends our frame may come with other pixels, or with none.
        if not (self._copy(packet) or (packet.push and self._has_news)):
            raise PacketError(Dropped.OTHER_PIXELS)
        self._has_news = not packet.push and now - self._pushed_at < SOURCE_LOST
        if self._has_news:
            return None
        return tuple(batched(self._frame, len(self._frame) // self._count, strict=True))

    def _copy(self, packet: Packet) -> bool:
        """Copy our part of a packet into the frame; tell whether it has one."""
        size = self._count * packet.width
        shift = packet.offset - self._first * packet.width
        start, end = max(shift, 0), min(shift + len(packet.data), size)
        if start >= end:
            return False
        if len(self._frame) != size:
            self._frame = bytearray(size)
        self._frame[start:end] = packet.data[start - shift : end - shift]
        return True
