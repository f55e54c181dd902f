"""Transfers and bytes on the wire, beside the library tlc591xx and the limit."""

from smbus2 import SMBus
from tlc591xx import TLC59116

from ..common import ADDRESSES, MASTER
from .house import open_house
from .wire import TimedAdapter


def limit(registers, chips=1):
    """Return the cost of one message per chip: address, control byte and values."""
    return 1, chips * (2 + registers)


async def measure():
    """Yield the work, and its cost for the library, for us and at the limit."""
    async with open_house() as house:
        ours, theirs = await house.add_bus(), TimedAdapter()
        house.host.plug_i2c(1, theirs, parent=None)
        lights = house.lights

        async def row(name, peer_work, entity_ids, brightness, floor):
            ours.transfers.clear()
            theirs.transfers.clear()
            peer_work()
            await house.call(
                "light.turn_on", entity_id=entity_ids, brightness=brightness
            )
            return name, *(
                "{} / {}".format(*c) for c in (theirs.cost, ours.cost, floor)
            )

        with SMBus(1) as bus:
            chips = [TLC59116(bus, address) for address in ADDRESSES]
            first = chips[0]

            def each(count, level):
                return lambda: [first.set_brightness(n, level) for n in range(count)]

            def whole(count, level):
                return lambda: [
                    c.set_all_brightness([level] * 16) for c in chips[:count]
                ]

            whole(14, 100)()
            yield await row("One output", each(1, 120), lights[0], 120, limit(1))
            yield await row(
                "Three neighbouring outputs", each(3, 130), lights[:3], 130, limit(3)
            )
            yield await row("A scene of 16", whole(1, 140), lights[:16], 140, limit(16))
            yield await row(
                "A scene of 224 on 14 chips", whole(14, 150), lights, 150, limit(16, 14)
            )
            yield await row("The same again", whole(14, 150), lights, 150, (0, 0))
            first.set_group_dim(0.8)
            await house.call("light.turn_on", entity_id=MASTER, brightness=200)
            yield await row(
                "Master dimmer", lambda: first.set_group_dim(0.4), MASTER, 100, limit(1)
            )
