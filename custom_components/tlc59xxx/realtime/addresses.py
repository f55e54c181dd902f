"""Which of this host's addresses a sender reaches, and where we listen for it."""

from ipaddress import (
    IPv4Interface,
    IPv4Network,
    IPv6Address,
    IPv6Interface,
    IPv6Network,
    ip_address,
    ip_interface,
    ip_network,
)
from typing import NamedTuple

import ifaddr

from ..const import DEFAULT_REALTIME_PORTS, RealtimeProtocol

ADD_ONS = "172.30.32.0/23"
"""The network of Home Assistant OS's add-ons, whose addresses change at each start."""
SACN_PORT = DEFAULT_REALTIME_PORTS[RealtimeProtocol.SACN]
_HOST_FOR_ADD_ONS = "172.30.32.1"

type Network = IPv4Network | IPv6Network


class Address(NamedTuple):
    """Where a socket listens."""

    host: str
    port: int


def network_of(sender: str) -> Network:
    """Return the network that a text names. One address is a network of one.

    A single address loses its IPv6 zone, and an IPv4-mapped one becomes IPv4, so that
    it compares equal to the origin of a packet.
    """
    if "/" in sender:
        return ip_network(sender, strict=False)
    address = ip_address(sender.partition("%")[0])
    mapped = isinstance(address, IPv6Address) and address.ipv4_mapped
    return ip_network(mapped or address)


def address_for(sender: str | None, port: int) -> Address:
    """Return the address to listen on for a sender. None means loopback.

    We cannot know which of our addresses another host sends to, so for such a sender we
    listen on all.

    For a sender on this host we listen on its one address. It may bind sACN's port
    itself, as LedFx does. Linux would then give it the packets in place of our socket
    on all addresses, but prefers a socket that is bound to one.
    """
    network = network_of(sender or "127.0.0.1")
    if network.is_loopback:
        return Address("127.0.0.1" if network.version == 4 else "::1", port)
    if port == SACN_PORT or network.num_addresses == 1:
        for own in _own_interfaces():
            if own.ip in network and not own.is_link_local:
                return Address(str(own.ip), port)
    return Address("0.0.0.0" if network.version == 4 else "::", port)


def address_to_enter(sender: str | None, port: int) -> str:
    """Return the address of this host that a sender has to send to."""
    if sender == ADD_ONS:
        return _HOST_FOR_ADD_ONS
    host = address_for(sender, port).host
    if sender is None or not ip_address(host).is_unspecified:
        return host
    network = network_of(sender)
    reachable = [
        own
        for own in _own_interfaces()
        if own.version == network.version and not (own.is_loopback or own.is_link_local)
    ]
    # Prefer our address on the sender's own network, or else take the first.
    reachable.sort(key=lambda own: network.network_address not in own.network)
    return str(reachable[0].ip) if reachable else "–"


def _own_interfaces() -> list[IPv4Interface | IPv6Interface]:
    return [
        ip_interface(f"{ip.ip if ip.is_IPv4 else ip.ip[0]}/{ip.network_prefix}")
        for adapter in ifaddr.get_adapters()
        for ip in adapter.ips
    ]
