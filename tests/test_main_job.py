"""The main job, from the flow to recovery, with three chips on every adapter."""

import pytest

from .common import MASTER, cie, out
from .host.i2c import KINDS, Stranger

THREE = (0x60, 0x61, 0x62)
LIGHTS = [out(number, address) for address in THREE for number in range(16)]
FAULT = "binary_sensor.tlc59116_0x61_out2_fault"
SENSOR = 0x76


@pytest.mark.parametrize("group_addresses", [False, True])
@pytest.mark.parametrize("kind", KINDS)
async def test_the_main_job(rig, group_addresses):
    chips = [rig.bus.add_chip("tlc59116", address) for address in THREE]
    rig.bus.strangers.append(sensor := Stranger(SENSOR, 0x58))

    await rig.set_up_in_the_ui("1", "tlc59116", ["0x60", "0x61", "0x62"])
    if group_addresses:
        await rig.set_options(group_addresses=True)
    assert {rig.state(light) for light in LIGHTS} == {"off"}
    assert not any(rig.outputs)

    await rig.on(LIGHTS)
    assert rig.outputs == [1] * 48
    await rig.off(LIGHTS, transition=1)
    await rig.clock.advance(0.5)
    assert rig.outputs == pytest.approx([cie(128)] * 48, abs=0.02)
    await rig.clock.advance(0.6)
    assert not any(rig.outputs)

    scene = {light: 20 + 5 * n for n, light in enumerate(LIGHTS)}
    await rig.scene(scene)
    lit = rig.outputs
    assert lit == pytest.approx([*map(cie, scene.values())], abs=1 / 256)

    await rig.on(MASTER, brightness=200)
    dimmed = [level * cie(200) for level in lit[:16]] + lit[16:]
    assert rig.outputs == pytest.approx(dimmed, abs=1 / 256)
    await rig.on(MASTER, brightness=255)

    await rig.call("tlc59xxx.blink", MASTER, period=1, duty=50)
    for _ in ("through PWM", "on the chip"):
        samples = await rig.sample(2, 0.25)
        assert sum(outputs[15] > 0 for outputs in samples) == 4
        assert all(outputs[16:] == lit[16:] for outputs in samples)
        await rig.clock.advance(12)
    assert chips[0].ldr(15) == 0b11
    await rig.on(MASTER, effect="off")
    assert rig.outputs == lit

    chips[1].open_leds = {2}
    await rig.call("button.press", "button.tlc59116_0x61_test_leds")
    assert (rig.state(FAULT), rig.outputs) == ("on", lit)
    chips[1].open_leds = set()
    await rig.on(out(2, 0x61), brightness=255)
    await rig.poll()
    assert rig.state(FAULT) == "off"

    lit = rig.outputs
    chips[0].power_cycle()
    chips[2].plugged = False
    await rig.poll()
    assert [rig.state(light) for light in LIGHTS[::16]] == ["on", "on", "unavailable"]
    chips[2].power_cycle()
    chips[2].plugged = True
    await rig.poll()
    assert rig.outputs == lit

    seen = rig.record()
    await rig.reload()
    assert seen == [lit]
    assert {rig.state(light) for light in LIGHTS} == {"on"}
    assert (rig.issues, sensor.written) == ([], [])
    assert rig.adapter.held_until == float("-inf")
    assert rig.adapter.run([(SENSOR, 1)]) == [b"\x58"]
