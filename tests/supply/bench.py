"""A supply's subentry, an ammeter in its lead, and a plug that switches it."""

import asyncio

from homeassistant.core import callback

from ..common import chip, out, subentry
from ..host.spi import Board

POWER, ENERGY = "sensor.brick_power", "sensor.brick_energy"
LIMITING = "binary_sensor.brick_limiting"
CHAIN_MASTER = "light.spi_chain_0_0_master"
FIRST = [out(number) for number in range(16)]
SECOND = [out(number, 0x61) for number in range(16)]
STEP = 1 / 256


def supply(name="Brick", **data):
    return subentry("supply", name.lower(), name, {"voltage": 12, **data})


def two_chips(**options):
    """Return chips whose outputs draw 20 mA, which makes 320 mA for each."""
    return [chip(address, led_current=20, **options) for address in (0x60, 0x61)]


def link(position, number):
    """Return the light on an output of a chain."""
    return f"light.tlc59281_{position}_out{number}"


async def start_chain(rig, *supplies, dims):
    """Set up a chain of two chips whose outputs draw 20 mA."""
    board = Board(rig.host, 2, blank_wired=True)
    pins = {"blank_pwm": "0:0"} if dims else {"blank_gpio": "gpiochip0:18"}
    await rig.configure("spi", {"bus": "0.0", "chain_length": 2, "wiring": pins})
    for subentry_id in list(rig.entry.subentries):
        await rig.change(subentry_id, led_current=20)
    for each in supplies:
        await rig.add_subentry(each)
    return board


async def finished(rig, call, seconds):
    """Let time pass during a call, which has to be over by then."""
    task = asyncio.ensure_future(call)
    await rig.clock.advance(seconds)
    assert task.done()
    return task.result()


class Ammeter:
    """Reads a current after every transfer, and keeps its peak and its integral."""

    def __init__(self, rig, read=None, wire=None):
        self._clock = rig.clock
        self.read = read or (lambda: 20 * sum(rig.outputs))
        self.peak = self._last = self.read()
        self._charge, self._since = 0.0, rig.clock.now
        (wire or rig.adapter).observers.append(self.observe)

    @property
    def charge(self):
        """In mA·s."""
        return self._charge + self._last * (self._clock.now - self._since)

    def observe(self):
        self._charge, self._since = self.charge, self._clock.now
        self._last = self.read()
        self.peak = max(self.peak, self._last)

    def stayed_within(self, limit):
        return self.peak <= limit + 1e-6

    def is_near(self, limit):
        return 0.95 * limit <= self.read() <= limit + 1e-6


class Plug:
    """Another integration's switch, which may be slow, deaf or broken."""

    def __init__(self, rig, entity_id="relay.plug", state="off"):
        self.hass, self.entity_id = rig.hass, entity_id
        self.calls = []
        self.lag = 0
        self.deaf = False
        self.error = None
        self.wired = []
        """Called with each new state, before Home Assistant learns of it."""
        for action in ("turn_on", "turn_off"):
            rig.hass.services.async_register(
                entity_id.split(".")[0], action, self._handle
            )
        self.set(state)

    @property
    def state(self):
        return self.hass.states.get(self.entity_id).state

    def set(self, state, context=None):
        for follow in self.wired:
            follow(state)
        self.hass.states.async_set(self.entity_id, state, context=context)

    @callback
    def _handle(self, call):
        self.calls.append(state := call.service.removeprefix("turn_"))
        if self.error:
            raise self.error
        if self.lag:
            self.hass.loop.call_later(self.lag, self.set, state)
        elif not self.deaf:
            self.set(state)
