"""The PCA9685's bytes beside Adafruit's library, and its frames beside the wire's."""

from statistics import median

from adafruit_pca9685 import PCA9685

from ..common import out
from ..host.circuit_python import CircuitPythonBus
from ..host.i2c import Adapter
from .fades import Fades
from .house import open_house
from .wire import TimedAdapter, bits

CHIP_BYTES = 64
"""An address, a register's number, and all from the first off count to the last."""


async def add_bus(house, chips):
    """Set up PCA9685s in the config flow; return their adapter and dimmed lights."""
    adapter = house.host.plug_i2c(0, TimedAdapter())
    adapter.bus.chips = {}
    addresses = range(0x40, 0x40 + chips)
    for address in addresses:
        adapter.bus.add_chip("pca9685", address)
    flows = house.hass.config_entries.flow
    flow = await flows.async_init("tlc59xxx", context={"source": "user"})
    for answer in (
        {"next_step_id": "i2c"},
        {"bus": "0"},
        {"model": "pca9685", "addresses": [*map(hex, addresses)]},
    ):
        flow = await flows.async_configure(flow["flow_id"], answer)
    await house.hass.async_block_till_done()
    lights = [out(n, address, "pca9685") for address in addresses for n in range(16)]
    await house.call("light.turn_on", entity_id=lights, brightness=100)
    return adapter, lights


async def traffic():
    """Yield the work, and its transfers and bytes for the library and for us."""
    theirs = Adapter()
    theirs.bus.add_chip("pca9685", 0x40)
    library = PCA9685(CircuitPythonBus(theirs))
    library.frequency = 870
    async with open_house() as house:
        ours, lights = await add_bus(house, 1)
        for name, count, brightness in (("One output", 1, 120), ("A chip", 16, 140)):
            ours.transfers.clear()
            theirs.transfers.clear()
            for channel in range(count):
                library.channels[channel].duty_cycle = brightness << 8
            await house.call(
                "light.turn_on", entity_id=lights[:count], brightness=brightness
            )
            yield name, *("{} / {}".format(*a.cost) for a in (theirs, ours))


async def frame_rate(chips, hertz):
    """Return the median frames a second while all outputs fade, and the limit."""
    async with open_house() as house:
        adapter, lights = await add_bus(house, chips)
        scenes = [
            await house.create_scene(
                f"end_{end}",
                {
                    light: (100 + n, 254 - n)[(n + end) % 2]
                    for n, light in enumerate(lights)
                },
            )
            for end in range(2)
        ]
        await house.call("scene.turn_on", entity_id=scenes[1])
        adapter.hertz = hertz
        samples = await Fades(house, adapter, None, scenes).samples(rounds=2)
    assert {sample.size for sample in samples} == {chips * CHIP_BYTES}
    limit = min(60, hertz / bits(chips * CHIP_BYTES, messages=chips))
    return median(sample.rate for sample in samples), limit
