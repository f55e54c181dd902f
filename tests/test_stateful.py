"""Anything at all may happen; once the bus is healthy, outputs match states.

TLC59XXX_EXAMPLES and TLC59XXX_SEED give a longer or another run.
"""

import asyncio
from contextlib import AsyncExitStack, suppress
import os
from tempfile import TemporaryDirectory

from hypothesis import HealthCheck, seed, settings, strategies as st
from hypothesis.stateful import (
    RuleBasedStateMachine,
    initialize,
    rule,
    run_state_machine_as_test,
)
import pytest
from pytest_homeassistant_custom_component.common import (
    async_test_home_assistant,
    mock_storage,
)

from homeassistant import loader
from homeassistant.exceptions import HomeAssistantError
from homeassistant.setup import async_setup_component

from .clock import Clock
from .common import Rig, chip, cie, group, lamp, out, wires
from .host.i2c import KINDS
from .host.linux import Host

ADDRESSES = (0x40, 0x60, 0x61)
LAYOUT = (
    chip(0x40, "tlc59108f", connected_outputs=[0, 1], fine_dimming=True),
    chip(0x60, connected_outputs=[0, 1, 2], r_ext=360, max_current=20),
    chip(0x61, connected_outputs=[0, 1, 2], r_ext=360, max_current=20),
    lamp("Wide", "dimmer", white=wires(2) + wires(2, address=0x61)),
    lamp("Inverse", "dimmer", white=wires(1, address=0x40), inverted=True),
    group("Row", [*wires(0, 1), "wide", *wires(0, 1, address=0x61)]),
)
MASTERS = ["tlc59108f_0x40_master", "tlc59116_0x60_master", "tlc59116_0x61_master"]
# Each lamp's outputs on the whole bus, and its master.
LAMPS = {
    out(0, 0x40, "tlc59108f"): ([0], MASTERS[0]),
    "light.inverse": ([1], MASTERS[0]),
    out(0): ([8], MASTERS[1]),
    out(1): ([9], MASTERS[1]),
    out(0, 0x61): ([24], MASTERS[2]),
    out(1, 0x61): ([25], MASTERS[2]),
    "light.wide": ([10, 26], None),
}
GROUPS = ["light.row", *(f"light.{master}" for master in MASTERS)]

lights = st.lists(
    st.sampled_from([*LAMPS, *GROUPS]), min_size=1, max_size=4, unique=True
)
brightnesses = st.sampled_from([1, 255]) | st.integers(1, 255)
transitions = st.sampled_from([0, 0, 0.2, 2])
addresses = st.sampled_from(ADDRESSES)


class Household(RuleBasedStateMachine):
    kind = None

    def __init__(self):
        super().__init__()
        self.runner = asyncio.Runner()
        self.stack = AsyncExitStack()
        self.rig = None

    def do(self, action):
        """Run an action, which may fail if it says why."""
        try:
            self.runner.run(action)
        except HomeAssistantError as error:
            if error.translation_domain != "tlc59xxx":
                raise
        self.runner.run(self.rig.clock.settle())

    @initialize(group_addresses=st.booleans())
    def start(self, group_addresses):
        self.runner.run(self._start(group_addresses))

    async def _start(self, group_addresses):
        enter = self.stack.enter_context
        host = enter(Host(enter(TemporaryDirectory())).installed())
        enter(mock_storage())
        hass = await self.stack.enter_async_context(async_test_home_assistant())
        self.stack.push_async_callback(hass.async_stop, force=True)
        hass.data.pop(loader.DATA_CUSTOM_COMPONENTS)
        for domain in ("homeassistant", "scene"):
            await async_setup_component(hass, domain, {})
        self.rig = rig = Rig(hass, host, enter(Clock(hass).installed()), self.kind)
        await rig.start(*LAYOUT, options={"group_addresses": group_addresses})
        self.stack.push_async_callback(rig.unload)
        regulating = [rig.bus.chips[0x60], rig.bus.chips[0x61]]
        self.milliamps = rig.adapter.record(
            lambda: max(c.milliamps(360) * any(c.outputs) for c in regulating)
        )

    @rule(entities=lights, brightness=brightnesses, transition=transitions)
    def turn_on(self, entities, brightness, transition):
        self.do(self.rig.on(entities, brightness=brightness, transition=transition))

    @rule(entities=lights, transition=transitions)
    def turn_off(self, entities, transition):
        self.do(self.rig.off(entities, transition=transition))

    @rule(entities=lights, effect=st.sampled_from(["off", "blink", "blink_slow"]))
    def effect(self, entities, effect):
        self.do(self.rig.on(entities, effect=effect))

    @rule(
        scene=st.dictionaries(
            st.sampled_from([*LAMPS, *GROUPS]), brightnesses, min_size=1
        )
    )
    def scene(self, scene):
        self.do(self.rig.scene(scene))

    @rule(
        state=st.booleans(), direction=st.sampled_from(["forward", "reverse", "middle"])
    )
    def sequence(self, state, direction):
        self.do(
            self.rig.call(
                "tlc59xxx.sequence", "light.row", state=state, direction=direction
            )
        )

    @rule(address=st.sampled_from(ADDRESSES[1:]))
    def press_the_led_test(self, address):
        self.do(
            self.rig.call("button.press", f"button.tlc59116_{address:#x}_test_leds")
        )

    @rule(seconds=st.sampled_from([0.1, 1, 6, 12]))
    def wait(self, seconds):
        self.do(self.rig.clock.advance(seconds))

    @rule(losses=st.lists(st.sampled_from([None, 0, 0, 1]), min_size=1, max_size=12))
    def lose_transfers(self, losses):
        self.rig.adapter.losses = losses

    @rule(address=addresses)
    def reset(self, address):
        self.rig.bus.chips[address].power_cycle()

    @rule(address=addresses, plugged=st.booleans())
    def wiggle_a_wire(self, address, plugged):
        self.rig.bus.chips[address].plugged = plugged

    @rule()
    def unplug_the_adapter(self):
        with suppress(FileNotFoundError):
            self.rig.host.unplug_i2c(1)

    @rule()
    def reload(self):
        self.do(self.rig.reload())

    @rule()
    def heal_and_compare(self):
        self.runner.run(self._heal_and_compare())

    async def _heal_and_compare(self):
        rig = self.rig
        rig.adapter.losses = []
        if not rig.host.devices:
            rig.host.plug_i2c(1, rig.adapter)
        for hardware in rig.bus.chips.values():
            hardware.plugged = True
        await rig.clock.advance(9)
        while rig.entry.state.value != "loaded":
            await rig.clock.advance(9)

        blinking = {
            e
            for e in [*LAMPS, *GROUPS]
            if rig.attribute(e, "effect") not in (None, "off")
        }
        samples = await rig.sample(3, 0.25) if blinking else [rig.outputs]
        for entity_id, (numbers, master) in LAMPS.items():
            assert rig.state(entity_id) in ("on", "off")
            level = cie(rig.attribute(entity_id, "brightness") or 0)
            level *= cie(float(rig.state(f"number.{master}_level"))) if master else 1
            sources = {entity_id, f"light.{master}"} | (
                {"light.row"} if numbers[0] > 1 else set()
            )
            for number in numbers:
                shown = {1 - o[1] if number == 1 else o[number] for o in samples}
                if level and sources & blinking:
                    assert 0 in shown
                    shown.discard(0)
                    assert shown or len(sources & blinking) > 1
                for light in shown:
                    assert bool(light) == bool(level), entity_id
                    assert light == pytest.approx(level, abs=2 / 256), entity_id
        assert not any(rig.outputs[2:8] + rig.outputs[11:24] + rig.outputs[27:])

    def teardown(self):
        try:
            if self.rig:
                self.heal_and_compare()
                assert max(self.milliamps) <= 20
                assert not [b for c in self.rig.bus.chips.values() for b in c.breaches]
        finally:
            self.runner.run(self.stack.aclose())
            self.runner.close()


@pytest.mark.timeout(0)
@pytest.mark.parametrize("kind", KINDS)
def test_household(kind):
    machine = type("Household", (Household,), {"kind": kind})
    run_state_machine_as_test(
        seed(f"{kind}{os.environ.get('TLC59XXX_SEED', '')}")(machine),
        settings=settings(
            max_examples=int(os.environ.get("TLC59XXX_EXAMPLES", "12")),
            stateful_step_count=40,
            deadline=None,
            database=None,
            suppress_health_check=list(HealthCheck),
        ),
    )
