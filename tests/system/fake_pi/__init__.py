"""An integration that makes a real Home Assistant believe it is on a Raspberry Pi 4.

Its actions stand for what a user does to the hardware. `start_on_pi` in
tests/system/pi_instance.py puts it into a configuration, with tests/host inside it.
"""

from contextlib import ExitStack
from functools import partial
from importlib import import_module
import shutil

from homeassistant.core import SupportsResponse

DOMAIN = "fake_pi"
HDMI_BUSES = {20: "fef04500.i2c", 21: "fef09500.i2c"}
ACTIONS = ("edit_boot_partition", "reboot", "wire", "hold_low", "look")


class RaspberryPi:
    """Home Assistant OS as it comes: I²C is off, and nothing is on the header."""

    def __init__(self, folder):
        shutil.rmtree(folder, ignore_errors=True)
        self._new_adapter = import_module(f"{__name__}.host.i2c").Adapter
        self._host = import_module(f"{__name__}.host.linux").Host(folder)
        self._header = self._new_adapter()
        self._boot_partition = {"i2c_arm": False, "i2c_dev": False}
        self._module_file_copied = False
        self._patches = ExitStack()
        self._patches.enter_context(self._host.installed())
        self.reboot()

    def edit_boot_partition(self, **lines):
        """Set `i2c_arm` in config.txt, or `i2c_dev` in CONFIG/modules, or both."""
        self._boot_partition |= lines

    def reboot(self):
        """Show the buses that a reboot would. Home Assistant itself runs on."""
        has_i2c_dev = self._module_file_copied
        # The file is copied too late for the same boot to load the module.
        self._module_file_copied = self._boot_partition["i2c_dev"]
        host = self._host
        for path in list(host.devices):
            host.unplug_i2c(path.removeprefix("/dev/i2c-"))
        shutil.rmtree(host.path("/sys"), ignore_errors=True)
        buses = dict(HDMI_BUSES)
        if self._boot_partition["i2c_arm"]:
            buses[1] = "bcm2835 (i2c@7e804000)"
        for number, name in buses.items():
            host.register_i2c(number, name, f"platform/soc/{number}.i2c")
            if has_i2c_dev:
                adapter = self._header if number == 1 else self._new_adapter()
                host.plug(f"/dev/i2c-{number}", adapter)

    def wire(self, model, address):
        """Connect a fresh chip to the header."""
        self._header.bus.add_chip(model, address)

    def hold_low(self, line=None):
        """Short SDA or SCL to ground, or with no line take the short away."""
        self._header.bus.held_low = line

    def look(self):
        """Return the outputs of each chip, by its address."""
        chips = self._header.bus.chips
        return {f"0x{address:02X}": chip.outputs for address, chip in chips.items()}


async def async_setup(hass, config):
    pi = await hass.async_add_executor_job(RaspberryPi, hass.config.path(DOMAIN))

    async def perform(call):
        action = partial(getattr(pi, call.service), **call.data)
        return await hass.async_add_executor_job(action) or {}

    for name in ACTIONS:
        hass.services.async_register(
            DOMAIN, name, perform, supports_response=SupportsResponse.OPTIONAL
        )
    return True
