"""DDP, the Distributed Display Protocol."""

from collections.abc import Sequence
from itertools import accumulate, batched, pairwise
from math import inf
from struct import Struct
from typing import NamedTuple

from ..lighting.effects.feed import Pixels
from .decoder import SOURCE_LOST, UNKNOWN_ORIGIN, Dropped, Origin, PacketError

# The sequence number is skipped, since senders do not agree on how to count.
_HEADER = Struct("!BxBBIH")
_VERSION_BITS, _VERSION_1 = 0xC0, 0x40
_TIMECODE, _STORAGE, _REPLY, _QUERY, _PUSH = 0x10, 0x08, 0x04, 0x02, 0x01
_TIMECODE_SIZE = 4
_CONTROL_DESTINATIONS = (246, 250, 251)
_TYPE_BITS, _TYPE_RGBW = 0x38, 0x18
_ONE_FRAME = 0.01
"""Seconds within which all packets of one frame arrive."""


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
    start = _HEADER.size + (_TIMECODE_SIZE if flags & _TIMECODE else 0)
    # Accept a packet with no version bits if its length is exactly right. Some scripts
    # forget the version, and junk rarely has the right length.
    lacks_version = not flags & _VERSION_BITS and len(datagram) == start + length
    if not (flags & _VERSION_BITS == _VERSION_1 or lacks_version):
        raise PacketError(Dropped.MALFORMED)
    is_request = flags & (_STORAGE | _REPLY | _QUERY)
    if is_request or destination in _CONTROL_DESTINATIONS:
        raise PacketError(Dropped.NOT_LIGHT)
    if len(datagram) < start + length:
        raise PacketError(Dropped.SHORT)
    # Senders mark RGB with many different types, so none is refused.
    width = 4 if kind & _TYPE_BITS == _TYPE_RGBW else 3
    return Packet(offset, datagram[start : start + length], width, bool(flags & _PUSH))


class _Holder(NamedTuple):
    """The sender whose pixels are shown, and when it was last heard.

    Before any sender is heard, that time is `-inf`, so it counts as long silent.
    """

    origin: Origin
    last: float
    frames: int = 1
    """How many frames it has sent from this port."""

    def excludes(self, origin: Origin, now: float) -> bool:
        """Tell whether packets from `origin` are refused while this sender is live.

        Two programs on one host differ only by their ports. But a script may open a new
        port for each frame. So another port of the same host is refused only once this
        sender has sent three frames from its own, which no chance will do.
        """
        if origin == self.origin or now - self.last >= SOURCE_LOST:
            return False
        return origin[0] != self.origin[0] or self.frames >= 3


class DdpDecoder:
    """Collects a group's bytes from DDP packets into a frame.

    The frame is shown when a packet has the push flag. If the sender has not pushed
    lately, each packet is shown at once.
    """

    def __init__(
        self, first: int, count: int, leds: Sequence[int] | None = None
    ) -> None:
        """Take the first pixel, counted from 0, and the number of lamps.

        With `leds`, each lamp takes that many bytes, whatever type the packets have.
        `first` then counts bytes.
        """
        self._first, self._count, self._leds = first, count, leds
        self._frame = bytearray()
        self._has_news = False
        self._pushed_at = -inf
        """When the last push came. `-inf` if none has."""
        self._holder = _Holder(UNKNOWN_ORIGIN, -inf)

    def decode(
        self, datagram: bytes, now: float, origin: Origin = UNKNOWN_ORIGIN
    ) -> Pixels | None:
        """Return the pixels if there are new ones to show, or raise `PacketError`."""
        packet, holder = parse(datagram), self._holder
        # An empty push may be a broadcast for all receivers, from another port.
        if packet.data and holder.excludes(origin, now):
            raise PacketError(Dropped.SECOND_SENDER)
        if packet.push:
            self._pushed_at = now
        if self._copy(packet):
            if now - holder.last >= SOURCE_LOST:
                self._holder = _Holder(origin, now)
            elif origin == holder.origin:
                is_new_frame = now - holder.last > _ONE_FRAME
                self._holder = _Holder(origin, now, holder.frames + is_new_frame)
        # The push that ends our frame may come with other pixels, or with none.
        elif not (packet.push and self._has_news):
            raise PacketError(Dropped.OTHER_PIXELS)
        self._has_news = not packet.push and now - self._pushed_at < SOURCE_LOST
        return None if self._has_news else self._pixels()

    def _copy(self, packet: Packet) -> bool:
        """Copy the group's bytes from a packet; tell whether it held any."""
        if self._leds:
            size, shift = sum(self._leds), packet.offset - self._first
        else:
            size = self._count * packet.width
            shift = packet.offset - self._first * packet.width
        start, end = max(shift, 0), min(shift + len(packet.data), size)
        if start >= end:
            return False
        if len(self._frame) != size:
            self._frame = bytearray(size)
        self._frame[start:end] = packet.data[start - shift : end - shift]
        return True

    def _pixels(self) -> Pixels:
        frame = bytes(self._frame)
        if self._leds:
            edges = pairwise(accumulate(self._leds, initial=0))
            return tuple([frame[start:end] for start, end in edges])
        return tuple(batched(frame, len(frame) // self._count, strict=True))
