"""What the decoders of both protocols have in common."""

from enum import StrEnum, auto
from typing import Protocol

from ..lighting.effects.feed import Pixels

SOURCE_LOST = 2.5
"""Seconds of silence after which a sender's next packet starts a new stream."""


type Origin = tuple[str, int]
"""The IP address and the port that a datagram came from."""
UNKNOWN_ORIGIN = ("", 0)


class Dropped(StrEnum):
    """Why a packet was of no use to a group."""

    SHORT = auto()
    MALFORMED = auto()
    OTHER_SENDER = auto()
    OTHER_PIXELS = auto()
    NOT_LIGHT = auto()
    OUT_OF_ORDER = auto()
    LOW_PRIORITY = auto()
    SECOND_SENDER = auto()


class PacketError(Exception):
    """A packet is to be dropped."""

    def __init__(self, reason: Dropped) -> None:
        """Take the reason."""
        self.reason = reason


class Decoder(Protocol):
    """Collects one group's pixels from a stream of packets."""

    def decode(self, datagram: bytes, now: float, origin: Origin) -> Pixels | None:
        """Return the pixels if there are new ones to show, or raise `PacketError`."""
