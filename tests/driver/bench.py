"""A driver on a fake adapter, with no Home Assistant and no device file."""

from contextlib import suppress
import errno

from ..host.i2c import SMBUS_ONLY, Adapter
from ..host.linux import fail
from custom_components.tlc59xxx.driver.current import SAFE_IREFS
from custom_components.tlc59xxx.driver.errors import ChipError
from custom_components.tlc59xxx.driver.i2c import I2cDriver, chip_setup
from custom_components.tlc59xxx.driver.interface import Shown
from custom_components.tlc59xxx.driver.models import MODELS


class ReleasedPort:
    """A port with only the members that version 0.1.0 asked for."""

    name = "bench"

    def __init__(self, adapter):
        self.adapter = adapter

    def open(self):
        pass

    def close(self):
        pass

    def is_present(self):
        return True

    def write(self, messages):
        if self.adapter.kind not in SMBUS_ONLY:
            self.adapter.combine(messages)
        elif len(messages) == 1:
            assert len(messages[0][1]) <= 1 + 32, "an SMBus block"
            self.adapter.run(messages)
        else:
            fail(errno.EOPNOTSUPP)

    def read(self, address, control, count):
        return self.adapter.run([(address, bytes([control])), (address, count)])[0]

    def knock(self, address):
        self.adapter.run([(address, 1)])

    def pause(self, seconds):
        self.adapter.bus.pause(seconds)


class Port(ReleasedPort):
    def __init__(self, adapter):
        super().__init__(adapter)
        self.controller = adapter.name
        self.words_only = adapter.kind == "piix4"

    def write(self, messages):
        assert not self.words_only or len(messages[0][1]) in (2, 3)
        super().write(messages)

    def knock(self, address):
        return self.adapter.run([(address, 1)])[0][0]


def setup(model, address, **settings):
    defaults = {
        "inverted": frozenset(),
        "fine_dimming": False,
        "irefs": SAFE_IREFS,
        "pwm_frequency": 870,
        "open_drain": False,
    }
    return chip_setup(MODELS[model], address, **defaults | settings)


class Bench:
    """Chips of one model, whose keys are their addresses."""

    def __init__(
        self, kind, model, addresses, inverted=(), fine=False, irefs=SAFE_IREFS, **kw
    ):
        self.adapter = Adapter(kind, lambda: 0.0)
        self.bus = self.adapter.bus
        self.chips = [self.bus.add_chip(model, address) for address in addresses]
        settings = {
            "inverted": frozenset(inverted),
            "fine_dimming": fine,
            "irefs": irefs,
        }
        self.setups = {a: setup(model, a, **settings) for a in addresses}
        self.dark = Shown([0] * MODELS[model].outputs)
        self.restart(**kw)

    def add(self, model, address, **settings):
        """Wire up one more chip, and start again with it."""
        self.setups[address] = setup(model, address, **settings)
        self.restart()
        return self.bus.add_chip(model, address)

    def restart(self, saved=None, **options):
        self.driver = I2cDriver(Port(self.adapter), self.setups, saved or {}, **options)

    def poll(self, frame=None):
        """Check and mend every chip, and return the checks of those that answer."""
        checks = {}
        for key in self.setups:
            with suppress(ChipError):
                checks[key] = self.driver.check(key)
        drifted = [key for key, check in checks.items() if check.drifted]
        self.driver.show(dict.fromkeys(drifted, frame or self.dark))
        self.driver.finish_poll()
        return checks
