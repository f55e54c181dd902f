"""TLC59281 chains, from the config flow to the outputs."""

import asyncio

import pytest

from homeassistant.config_entries import ConfigEntryState
from homeassistant.exceptions import HomeAssistantError, ServiceValidationError

from ..common import cie, group, lamp
from ..host.spi import BLANK, SPI_MODE, SPI_SPEED, Board

MASTER = "light.spi_chain_0_0_master"
WIRINGS = {
    "chip select only": {},
    "LAT and BLANK on GPIO": {"lat_gpio": "17", "blank_gpio": "gpiochip0:18"},
    "BLANK on PWM": {"blank_pwm": "0:0"},
}


def out(position, number):
    return f"light.tlc59281_{position}_out{number}"


def lit(board):
    return [number for number, level in enumerate(board.chain.outputs) if level]


async def start(rig, wiring="chip select only"):
    pins = WIRINGS[wiring]
    board = Board(rig.host, 3, "lat_gpio" in pins, blank_wired=bool(pins))
    await rig.configure("spi", {"bus": "0.0", "chain_length": 3, "wiring": pins})
    return board


def wires(rig, position, *numbers):
    return [f"{rig.entry.entry_id}_{position}_out{number}" for number in numbers]


@pytest.mark.parametrize("wiring", WIRINGS)
async def test_chain_of_three(rig, wiring):
    board = await start(rig, wiring)
    assert not lit(board)
    assert len(board.seen) == (2 if wiring == "chip select only" else 1)
    assert (board.settings[SPI_MODE], board.settings[SPI_SPEED]) == (0, 1_000_000)

    board.frames.clear()
    latches = board.chain.latches
    await rig.on([out(1, 0), out(2, 9), out(3, 15)])
    assert lit(board) == [0, 25, 47]
    assert board.frames == [bytes.fromhex("8000 0200 0001")]
    assert board.chain.latches == latches + 1

    assert rig.attribute(out(1, 0), "supported_color_modes") == ["onoff"]
    assert "breathe" not in rig.attribute(out(1, 0), "effect_list")
    assert (rig.hass.states.get(MASTER) is not None) == (wiring == "BLANK on PWM")


@pytest.mark.parametrize("wiring", WIRINGS)
async def test_restart_does_not_blink_and_a_poll_mends_a_power_cut(rig, wiring):
    board = await start(rig, wiring)
    board.gpio.keeps_levels = True
    await rig.on(out(2, 0))
    if wiring == "BLANK on PWM":
        await rig.on(MASTER, brightness=100)
    changes = len(board.seen)
    await rig.reload()
    assert (len(board.seen), rig.state(out(2, 0))) == (changes, "on")

    board.chain.power_cycle()
    assert lit(board) != [16]
    await rig.poll()
    assert lit(board) == [16]

    await rig.hass.config_entries.async_remove(rig.entry.entry_id)
    assert not lit(board)


async def test_a_kernel_that_releases_blank_leaves_a_chain_dark_over_a_restart(rig):
    board = await start(rig, "LAT and BLANK on GPIO")
    await rig.on(out(2, 0))
    dark, shown = board.seen
    await rig.unload()
    assert not lit(board)
    await rig.load()
    assert (board.seen, rig.state(out(2, 0))) == ([dark, shown, dark, shown], "on")


@pytest.mark.parametrize("exported", [False, True])
async def test_a_read_only_sys_is_named_as_the_cause(rig, exported):
    board = Board(rig.host, 3, blank_wired=True)
    if exported:
        board.pwm.export("0")
    rig.host.read_only = True
    answer = {"bus": "0.0", "chain_length": 3, "wiring": WIRINGS["BLANK on PWM"]}
    flow = await rig.submit(await rig.begin("spi"), answer)
    assert list(flow["errors"].values()) == ["pwm_read_only"]

    rig.host.read_only = False
    await rig.submit(flow, answer)
    rig.host.read_only = True
    await rig.reload()
    assert rig.entry.state is ConfigEntryState.SETUP_RETRY
    assert rig.entry.error_reason_translation_key == "pwm_read_only"


@pytest.mark.parametrize(
    ("behaviour", "expected"),
    [("previous", [0, 16]), ("off", [16]), ("on", [0, 1, 16])],
)
async def test_power_on_after_the_host_has_rebooted(rig, behaviour, expected):
    board = await start(rig, "LAT and BLANK on GPIO")
    first = next(iter(rig.entry.subentries))
    await rig.change(first, power_on=behaviour, connected_outputs=[0, 1])
    await rig.on([out(1, 0), out(2, 0)])
    await rig.unload()

    rig.host.write("/proc/sys/kernel/random/boot_id", "second boot")
    board.chain.power_cycle()
    board.drive(BLANK, 1)
    changes = len(board.seen)
    await rig.load()
    assert lit(board) == expected
    assert len(board.seen) == changes + 1, "the random latch never shows"


async def test_master_dims_through_blank(rig):
    board = await start(rig, "BLANK on PWM")
    await rig.scene({out(1, 0): 255, MASTER: 128})
    assert [max(outputs) for outputs in board.seen] == pytest.approx(
        [0, cie(128)], abs=1 / 512
    )
    await rig.on(MASTER, brightness=255, transition=2)
    await rig.clock.advance(2.1)
    levels = [outputs[0] for outputs in board.seen]
    assert levels == sorted(levels)
    assert (len(levels) > 100, levels[-1]) == (True, 1)


async def test_master_fades_on_and_off(rig):
    board = await start(rig, "BLANK on PWM")
    await rig.on(MASTER, brightness=200, transition=1)
    await rig.clock.advance(1.1)
    rising = [outputs[0] for outputs in board.seen]
    assert rising == sorted(rising)
    assert len(rising) > 40

    del board.seen[:-1]
    await rig.off(MASTER, transition=1)
    assert rig.state(MASTER) == "off"
    await rig.clock.advance(1.1)
    falling = [outputs[0] for outputs in board.seen]
    assert falling == sorted(falling, reverse=True)
    assert (len(falling) > 40, falling[-1]) == (True, 0)

    await rig.on(out(1, 0))
    assert board.chain.outputs[0] == rising[-1]

    await rig.off(MASTER, transition=10)
    await rig.clock.advance(5)
    await rig.on(out(1, 1))
    assert board.chain.outputs[1] == rising[-1], "a member's on ends the fade"


async def test_a_channel_that_other_software_set_up(rig):
    board = Board(rig.host, 1, blank_wired=True)
    board.pwm.values |= {
        "period": "20000000",
        "duty_cycle": "15000000",
        "polarity": "inversed",
    }
    await rig.configure("spi", {"bus": "0.0", "wiring": {"blank_pwm": "pwmchip0/pwm0"}})
    await rig.on(out(1, 0))
    assert board.chain.outputs == [1] + [0] * 15


async def test_two_chains_cannot_share_a_channel(rig):
    board = await start(rig, "BLANK on PWM")
    board.add_chain("/dev/spidev0.1", 1)
    wiring = {"wiring": {"blank_pwm": "pwm0"}}
    flow = await rig.submit(await rig.begin("spi"), {"bus": "0.1", **wiring})
    assert flow["errors"] == {"wiring": "line_busy"}

    own = {"bus": "0.0", "chain_length": 3, **wiring}
    flow = await rig.submit(await rig.reconfigure(), own)
    assert flow["reason"] == "reconfigure_successful"


async def test_named_lights_groups_effects_and_scenes(rig):
    board = await start(rig)
    colours = dict(
        zip(("red", "green", "blue"), (wires(rig, 3, n) for n in range(3)), strict=True)
    )
    await rig.add_subentry(lamp("Status", "rgb", **colours))
    await rig.add_subentry(group("Row", wires(rig, 1, 15) + wires(rig, 2, 0, 1)))

    await rig.on("light.status", rgb_color=(250, 240, 20), brightness=30)
    assert lit(board) == [32, 33]
    assert rig.attribute("light.status", "rgb_color") == (255, 255, 0)
    assert rig.attribute("light.status", "brightness") == 255
    await rig.off("light.status")

    async def watch(count, step):
        frames = []
        for _ in range(count):
            frames.append(lit(board))
            await rig.clock.advance(step + 0.001)
        return frames

    await rig.call("tlc59xxx.sequence", "light.row", step_delay=1, transition=5)
    assert await watch(3, 1) == [[15], [15, 16], [15, 16, 17]]
    await rig.on("light.row", effect="chase")
    assert await watch(4, 0.25) == [[15], [16], [17], [15]]

    await rig.on("light.row", effect="blink")
    await rig.off(out(2, 1))
    everything = rig.hass.states.async_entity_ids("light")
    await rig.call("scene.create", scene_id="blinking", snapshot_entities=everything)
    await rig.on("all", effect="off")
    await rig.call("scene.turn_on", "scene.blinking")
    assert await watch(30, 0.5) == [[15, 16], []] * 15


async def test_length_changes_without_losing_entities(rig):
    board = await start(rig)
    await rig.add_subentry(lamp("Far", "dimmer", white=wires(rig, 3, 0)))
    await rig.on(out(1, 3))
    before = rig.unique_ids()

    for length in (2, 4, 3):
        board.chain.length = length  # rewired
        board.chain.power_cycle()
        flow = await rig.reconfigure()
        await rig.submit(flow, {"bus": "/dev/spidev0.0", "chain_length": length})
        assert lit(board) == [3]
        assert len(rig.entry.get_subentries_of_type("chip")) == length
        board.chain.breaches.clear()  # the last frame of the old length
    assert rig.unique_ids() == before
    await rig.on("light.far")
    assert lit(board) == [3, 32]


async def test_failures(rig):
    board = await start(rig, "LAT and BLANK on GPIO")
    board.failures = 2
    await rig.on(out(1, 0))
    board.failures = 3
    with pytest.raises(
        HomeAssistantError, match=r"A transfer on /dev/spidev0\.0 failed"
    ):
        await rig.on(out(1, 1))
    assert rig.state(out(1, 0)) == "unavailable"
    await rig.poll()
    assert (lit(board), rig.state(out(1, 1))) == ([0], "off")

    with pytest.raises(ServiceValidationError, match="has no reset"):
        await rig.call("tlc59xxx.reset_bus")

    await rig.unload()
    board.gpio.claimed.add(BLANK)
    await rig.load()
    assert rig.entry.state is ConfigEntryState.SETUP_RETRY
    assert rig.entry.error_reason_translation_key == "line_busy"
    board.gpio.label = "another board"
    await rig.reload()
    assert rig.entry.error_reason_translation_key == "line_missing"


async def test_a_scene_may_fade_the_master_off_and_keep_a_member(rig):
    board = await start(rig, "BLANK on PWM")
    await rig.on([out(1, 0), out(1, 1)])
    await asyncio.gather(rig.off(MASTER, transition=1), rig.on(out(1, 1)))
    await rig.clock.advance(2)
    assert board.chain.outputs[:2] == [0, 1]
