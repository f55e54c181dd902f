"""Real datagrams on loopback, under the tests' clock."""

import socket
import threading

from ..common import FRAME, chip, group, rgb
from .packets import ddp
from custom_components.tlc59xxx.diagnostics import async_get_config_entry_diagnostics

ROW, RECEIVING = "light.row", "binary_sensor.row_receiving"
TWO_LAMPS = (chip(), rgb("Left", 0), rgb("Right", 3))


def udp(host="127.0.0.1", port=0, *, shares=False):
    """Return a socket, which by default shares its port with nobody."""
    result = socket.socket(
        socket.AF_INET6 if ":" in host else socket.AF_INET, socket.SOCK_DGRAM
    )
    try:
        result.setsockopt(socket.SOL_SOCKET, socket.SO_REUSEADDR, shares)
        result.bind((host, port))
    except OSError:
        result.close()
        raise
    return result


def free_port():
    with udp() as probe:
        return probe.getsockname()[1]


class Network:
    def __init__(self, rig):
        self.rig, self.port = rig, free_port()

    @property
    def is_open(self):
        try:
            udp(port=self.port).close()
        except OSError:
            return True
        return False

    def group(self, members=("left", "right"), name="Row", **fields):
        fields = {"realtime": "ddp", "realtime_port": self.port, **fields}
        return group(name, list(members), **fields)

    async def start(self, *parts, **fields):
        """Set up a group, by default of two colour lamps, and start its effect."""
        await self.rig.start(*(parts or TWO_LAMPS), self.group(**fields))
        await self.rig.on(ROW, effect="realtime")

    async def counts(self, key="row"):
        report = await async_get_config_entry_diagnostics(self.rig.hass, self.rig.entry)
        return report["realtime"][key]

    async def total(self, key="row"):
        counts = await self.counts(key)
        return counts["taken"] + sum(counts["dropped"].values())

    async def wait_for_total(self, total, key="row"):
        """Wait for the port's thread, in real time and with the event loop held up."""
        for _ in range(10_000):
            if await self.total(key) >= total:
                return
            threading.Event().wait(0.001)
        raise TimeoutError

    async def deliver(self, *datagrams, sender="127.0.0.1", key="row"):
        """Return once a group has read these datagrams."""
        total = await self.total(key) + len(datagrams)
        with udp(sender) as source:
            for datagram in datagrams:
                source.sendto(
                    datagram, (sender if ":" in sender else "127.0.0.1", self.port)
                )
        await self.wait_for_total(total, key)

    async def send(self, *datagrams, **options):
        """Deliver datagrams, and let the time of a frame pass."""
        await self.deliver(*datagrams, **options)
        await self.rig.clock.advance(FRAME)

    async def show(self, *values, **options):
        """Send a DDP frame, and return as many outputs as it has values."""
        await self.send(ddp(values, **options))
        return self.rig.duties[: len(values)]
