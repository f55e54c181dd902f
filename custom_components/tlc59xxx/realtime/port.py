"""UDP ports, each with a thread that reads it for the groups of all buses."""

from collections.abc import Callable
from contextlib import suppress
import socket
from threading import Thread

from homeassistant.core import CALLBACK_TYPE, HomeAssistant, callback
from homeassistant.util.hass_dict import HassKey

from ..const import DOMAIN
from .addresses import SACN_PORT, Address
from .decoder import Origin

_LARGEST_DATAGRAM = 65535
_PATIENCE = 1.0

type Reader = Callable[[bytes, Origin], None]
"""Takes a datagram and its origin, on the port's thread."""


_PORTS: HassKey[dict[Address, _Port]] = HassKey(f"{DOMAIN}_ports")
"""The newest port at each address. One with no readers is closed, or about to be."""


@callback
def async_probe(hass: HomeAssistant, address: Address) -> None:
    """Raise `OSError` if we could not listen at an address."""
    ours = [a for a, port in hass.data.get(_PORTS, {}).items() if port.is_open]
    if address not in ours:
        # Test without sharing, so that another program on the port is noticed. Two
        # cases have to share: an sACN sender on this host may send from sACN's port,
        # and one group may listen on loopback while another listens on all addresses.
        shared = {SACN_PORT, *(number for _, number in ours)}
        _bind(address, share=address.port in shared).close()


@callback
def async_listen(
    hass: HomeAssistant, address: Address, reader: Reader
) -> CALLBACK_TYPE:
    """Pass datagrams to a reader, and return a function that stops doing so.

    Raises `OSError` if the address cannot be bound.
    """
    ports = hass.data.setdefault(_PORTS, {})
    if not (address in ports and ports[address].readers):
        async_probe(hass, address)
        ports[address] = _Port(address)
    port = ports[address]
    port.readers |= {reader}

    @callback
    def stop() -> None:
        port.readers -= {reader}
        if not port.readers:
            port.close()
            hass.async_add_executor_job(port.thread.join, _PATIENCE)

    return stop


class _Port:
    """A socket with its own thread, so that frames never wait for the event loop."""

    def __init__(self, address: Address) -> None:
        self.readers: frozenset[Reader] = frozenset()
        """The set is replaced and never changed, so the thread needs no lock."""
        self._socket = _bind(address, share=True)
        self._closed = False
        self.thread = Thread(target=self._read, name="tlc59xxx port", daemon=True)
        self.thread.start()

    @property
    def is_open(self) -> bool:
        """Tell whether the socket may still be bound."""
        return self.thread.is_alive()

    def close(self) -> None:
        """Make the thread close the socket and end."""
        self._closed = True
        # This wakes the thread from `recvfrom`, although Linux also raises an error
        # because a UDP socket is not connected.
        with suppress(OSError):
            self._socket.shutdown(socket.SHUT_RD)

    def _read(self) -> None:
        with self._socket:
            while True:
                datagram, origin = self._socket.recvfrom(_LARGEST_DATAGRAM)
                if self._closed:
                    return
                for reader in self.readers:
                    reader(datagram, origin[:2])


def _bind(address: Address, *, share: bool) -> socket.socket:
    family = socket.AF_INET6 if ":" in address.host else socket.AF_INET
    udp = socket.socket(family, socket.SOCK_DGRAM)
    try:
        udp.setsockopt(socket.SOL_SOCKET, socket.SO_REUSEADDR, share)
        if family is socket.AF_INET6:
            udp.setsockopt(socket.IPPROTO_IPV6, socket.IPV6_V6ONLY, 1)
        udp.bind(address)
    except OSError:
        udp.close()
        raise
    return udp
