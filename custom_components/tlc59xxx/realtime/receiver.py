"""Passes one group's newest pixels from a port's thread to the bus's thread."""

from collections.abc import Callable, Set
from functools import lru_cache
from ipaddress import ip_address
from math import inf
from typing import NamedTuple

from ..lighting.effects.feed import Feed, Pixels
from .addresses import network_of
from .decoder import Dropped, Origin, PacketError
from .settings import RealtimeSettings


class _Arrival(NamedTuple):
    """The newest pixels, and the time at which they are no longer shown.

    `pixels` is None if nothing has come. `expires` is `inf` then, and also if the group
    holds its last frame for ever.
    """

    pixels: Pixels | None = None
    expires: float = inf


class Receiver:
    """Keeps only the newest pixels, so that no sender can build a queue."""

    def __init__(
        self,
        settings: RealtimeSettings,
        feed: Feed,
        banks: Set[str],
        clock: Callable[[], float],
        wake: Callable[[], None],
    ) -> None:
        """Take the banks that show the feed, and a way to wake the bus's thread."""
        self.settings, self.feed, self.banks = settings, feed, banks
        self.taken = 0
        self.dropped = dict.fromkeys(Dropped, 0)
        self.last_refused: str | None = None
        """The IP address of the last sender that was not allowed."""
        allowed = network_of(settings.sender) if settings.sender else None
        # Cached, because parsing an address takes longer than decoding a packet.
        self._allows = lru_cache(maxsize=16)(
            lambda host: (
                allowed is None or ip_address(host.partition("%")[0]) in allowed
            )
        )
        self._clock, self._wake = clock, wake
        self._listeners: list[Callable[[], None]] = []
        self._decoder = settings.new_decoder()
        self._newest = _Arrival()
        self._started = self._has_news = False

    @property
    def receiving(self) -> bool:
        """Tell whether the lamps show pixels, and not their own colours."""
        return self.feed.pixels is not None

    @property
    def due(self) -> float:
        """Return the time at which `update_feed` has to be called next.

        `-inf` means at once. `inf` means not before another packet comes.
        """
        if self._has_news:
            return -inf
        return self._newest.expires if self.receiving else inf

    def add_listener(self, listener: Callable[[], None]) -> Callable[[], None]:
        """Call back when `receiving` or `last_refused` changes; return the undo."""
        self._listeners.append(listener)
        return lambda: self._listeners.remove(listener)

    def tell_listeners(self) -> None:
        """Call the listeners, on the event loop."""
        for listener in self._listeners:
            listener()

    def start(self) -> None:
        """Begin with no pixels."""
        self._forget()
        self._started = True

    def stop(self) -> None:
        """Show no more pixels, not even those of a packet that is being read."""
        self._started = False
        self._announce()

    def read(self, datagram: bytes, origin: Origin) -> None:
        """Take a datagram, on the port's thread."""
        settings, now = self.settings, self._clock()
        if not self._allows(origin[0]):
            self.last_refused = origin[0]
            self.dropped[Dropped.OTHER_SENDER] += 1
            return
        # The old stream has timed out. Start afresh, so that none of its pixels come
        # back with a packet that holds only a part of the frame.
        if self._newest.expires <= now:
            self._forget()
            self._announce()
        try:
            pixels = self._decoder.decode(datagram, now, origin)
        except PacketError as error:
            self.dropped[error.reason] += 1
            return
        if pixels is not None:
            self._newest = _Arrival(pixels, now + (settings.timeout or inf))
            self._announce()
        self.taken += 1

    def update_feed(self, now: float) -> bool:
        """Update the feed, on the bus's thread; tell whether it has changed."""
        # Clear the flag before reading, or a packet in between would be missed.
        self._has_news = False
        before, (pixels, expires) = self.feed.pixels, self._newest
        self.feed.pixels = pixels if self._started and now < expires else None
        return self.feed.pixels != before

    def _forget(self) -> None:
        self._decoder, self._newest = self.settings.new_decoder(), _Arrival()

    def _announce(self) -> None:
        if not self._has_news:
            self._has_news = True
            self._wake()
