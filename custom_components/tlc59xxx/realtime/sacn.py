"""sACN (E1.31), without its synchronisation and its merging of sources."""

from collections.abc import Sequence
from struct import Struct
from typing import NamedTuple

from ..lighting.effects.feed import Pixels
from .decoder import SOURCE_LOST, UNKNOWN_ORIGIN, Dropped, Origin, PacketError

SLOTS_PER_UNIVERSE = 512

_ROOT = Struct("!4x12s2xI")
_HEADER = Struct("!22x16s70xB2xBBH8xHB")
_IDENTIFIER = b"ASC-E1.17\0\0\0"
_VECTOR_DATA = 4
_HIGHEST_PRIORITY = 200
_PREVIEW, _ENDED = 0x80, 0x40
# A packet up to this many sequence numbers behind is late, and is dropped. One further
# behind means that the sender has started again.
_LATEST = 19


class Slots(NamedTuple):
    """A lamp's slots, counted from 1."""

    universe: int
    first: int
    last: int


class Packet(NamedTuple):
    """The slots of one universe, from one source."""

    source: bytes
    priority: int
    sequence: int
    universe: int
    slots: bytes
    ended: bool
    """The source has stopped, and these slots are not to be shown."""


def parse(datagram: bytes) -> Packet:
    """Return the packet in a datagram, or raise `PacketError`."""
    if len(datagram) < _ROOT.size:
        raise PacketError(Dropped.SHORT)
    identifier, vector = _ROOT.unpack_from(datagram)
    if identifier != _IDENTIFIER:
        raise PacketError(Dropped.MALFORMED)
    if vector != _VECTOR_DATA:
        raise PacketError(Dropped.NOT_LIGHT)
    if len(datagram) < _HEADER.size:
        raise PacketError(Dropped.SHORT)
    source, priority, sequence, options, universe, values, start_code = (
        _HEADER.unpack_from(datagram)
    )
    if not values:  # the start code is one of the values
        raise PacketError(Dropped.MALFORMED)
    count = min(values - 1, SLOTS_PER_UNIVERSE)
    priority = min(priority, _HIGHEST_PRIORITY)
    if len(datagram) < _HEADER.size + count:
        raise PacketError(Dropped.SHORT)
    if start_code or options & _PREVIEW:
        raise PacketError(Dropped.NOT_LIGHT)
    slots = datagram[_HEADER.size : _HEADER.size + count]
    return Packet(source, priority, sequence, universe, slots, bool(options & _ENDED))


class SacnDecoder:
    """Collects lamps' slots, in each universe from the source of highest priority."""

    def __init__(self, lamps: Sequence[Slots]) -> None:
        """Take each lamp's slots."""
        self._pixels = [bytes(last - first + 1) for _, first, last in lamps]
        self._universes: dict[int, list[tuple[int, slice]]] = {}
        """By universe: the position of each lamp in the group, and its slots."""
        for place, (universe, first, last) in enumerate(lamps):
            members = self._universes.setdefault(universe, [])
            members.append((place, slice(first - 1, last)))
        self._shown: dict[int, tuple[Packet, float]] = {}
        """Each universe's last packet, and when its source counts as lost."""

    def decode(
        self, datagram: bytes, now: float, origin: Origin = UNKNOWN_ORIGIN
    ) -> Pixels | None:
        """Return the pixels if there are new ones to show, or raise `PacketError`."""
        packet = parse(datagram)
        if (lamps := self._universes.get(packet.universe)) is None:
            raise PacketError(Dropped.OTHER_PIXELS)
        last, lost_at = self._shown.get(packet.universe, (packet, now))
        if packet.ended:
            if packet.source == last.source:
                self._shown.pop(packet.universe, None)
            return None
        if len(packet.slots) <= lamps[0][1].start:
            raise PacketError(Dropped.OTHER_PIXELS)
        if now < lost_at:
            _check_follows(packet, last)
        self._shown[packet.universe] = packet, now + SOURCE_LOST
        slots = packet.slots.ljust(SLOTS_PER_UNIVERSE, b"\0")
        for place, own in lamps:
            self._pixels[place] = slots[own]
        return tuple(self._pixels)


def _check_follows(packet: Packet, last: Packet) -> None:
    """Raise `PacketError` unless a packet may follow `last`, whose source is live."""
    if packet.source != last.source:
        # Two sources of one priority would otherwise take turns, and flicker.
        if packet.priority <= last.priority:
            raise PacketError(Dropped.LOW_PRIORITY)
    # The standard also drops a repeated sequence number. We do not, because simple
    # senders never change theirs.
    elif 0 < (last.sequence - packet.sequence) % 256 <= _LATEST:
        raise PacketError(Dropped.OUT_OF_ORDER)
