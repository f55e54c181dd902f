"""An adapter on which every address seems to answer."""

import pytest

from homeassistant.exceptions import HomeAssistantError

from ..common import chip, out
from .bench import Bench
from custom_components.tlc59xxx.driver.errors import DriverError
from custom_components.tlc59xxx.driver.models import PCA9685, SIXTEEN


def test_a_scan_says_so_and_a_probe_still_tells():
    bench = Bench("ch341", "tlc59116", [0x60])
    bench.add("pca9685", 0x40)
    bench.adapter.kernel_owned.add(0x50)
    with pytest.raises(DriverError, match="every_address_answers"):
        bench.driver.scan()
    for family, address in ((SIXTEEN, 0x60), (PCA9685, 0x40)):
        bench.driver.probe(family, address)
        with pytest.raises(DriverError, match="wrong_device"):
            bench.driver.probe(family, address + 1)


@pytest.mark.parametrize("kind", ["ch341"])
async def test_reset_bus_blames_no_other_device(rig):
    await rig.start(chip())
    await rig.on(out(0))
    with pytest.raises(HomeAssistantError) as caught:
        await rig.call("tlc59xxx.reset_bus", config_entry_id="bus")
    assert (caught.value.translation_key, rig.outputs[0]) == (
        "every_address_answers",
        1,
    )
