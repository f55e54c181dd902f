"""Supplies of TLC59281 chains."""

import pytest

from homeassistant.exceptions import ServiceValidationError

from ..common import lamp
from .bench import (
    CHAIN_MASTER,
    LIMITING,
    POWER,
    Ammeter,
    Plug,
    link,
    start_chain,
    supply,
)

NEAR = [link(1, number) for number in range(16)]
FAR = [link(2, number) for number in range(16)]


async def start(rig, dims, **data):
    board = await start_chain(rig, supply(max_current=100, **data), dims=dims)
    return board, Ammeter(rig, lambda: 20 * sum(board.chain.outputs), board)


async def test_a_chain_that_dims_is_dimmed_as_a_whole(rig):
    board, ammeter = await start(rig, dims=True)
    await rig.on(NEAR[:5])
    assert (board.chain.outputs[:6], rig.state(LIMITING)) == ([1] * 5 + [0], "off")
    await rig.on(NEAR + FAR)
    assert ammeter.is_near(100)
    assert rig.state(LIMITING) == "on"
    await rig.off(FAR)
    await rig.on(FAR, effect="strobe")
    await rig.on(CHAIN_MASTER, brightness=20, transition=0.5)
    await rig.clock.advance(1)
    await rig.on(CHAIN_MASTER, brightness=255, transition=0.5)
    await rig.clock.advance(1)
    await rig.reload()
    await rig.off(FAR)
    await rig.call("button.press", "button.tlc59281_2_identify")
    await rig.clock.advance(11)
    assert float(rig.state(POWER)) == pytest.approx(1.2, rel=0.01)
    assert ammeter.is_near(100)
    assert ammeter.stayed_within(100)


async def test_the_tighter_of_two_supplies_dims_the_chain(rig):
    board = await start_chain(rig, dims=True)
    for name, position, limit in (("Brick", 1, 160), ("Rail", 2, 80)):
        chips = [f"{rig.entry.entry_id}_{position}"]
        await rig.add_subentry(supply(name, chips=chips, max_current=limit))
    await rig.on(NEAR)
    assert board.chain.outputs[:16] == [0.5] * 16
    await rig.on(FAR)
    assert board.chain.outputs == [0.25] * 32


@pytest.mark.parametrize("data", [{}, {"flash": "short"}, {"effect": "blink"}])
async def test_a_chain_that_cannot_dim_refuses(rig, data):
    board, ammeter = await start(rig, dims=False)
    await rig.on(NEAR[:5])
    with pytest.raises(ServiceValidationError, match=r"120 mA from Brick.* 100 mA"):
        await rig.on(FAR[0], **data)
    assert (rig.state(FAR[0]), sum(board.chain.outputs)) == ("off", 5)

    await rig.call("scene.apply", entities={FAR[0]: "on", NEAR[0]: "off"})
    assert (board.chain.outputs[0], board.chain.outputs[16]) == (0, 1)
    assert ammeter.stayed_within(100)


async def test_an_alert_counts_with_every_colour_that_it_shows(rig):
    _, ammeter = await start(rig, dims=False)
    leds = enumerate(("red", "green", "blue"))
    outputs = {led: [f"{rig.entry.entry_id}_2_out{n}"] for n, led in leds}
    await rig.add_subentry(lamp("Lamp", "rgb", **outputs))
    await rig.on(NEAR[:4])
    steps = [
        {"brightness_pct": 100, "seconds": 1, "rgb_color": color}
        for color in ([255, 0, 0], [0, 255, 255])
    ]
    red = {"rgb_color": [255, 0, 0], "duration": 5}
    with pytest.raises(ServiceValidationError, match="140 mA from Brick"):
        await rig.call("tlc59xxx.effect", "light.lamp", steps=steps, **red)
    await rig.call("tlc59xxx.effect", "light.lamp", effect="blink", **red)
    await rig.clock.advance(6)
    assert ammeter.peak == 100


async def test_a_refused_call_does_not_turn_the_supply_on(rig):
    plug = Plug(rig)
    await start(rig, dims=False, switch=plug.entity_id)
    with pytest.raises(ServiceValidationError):
        await rig.on(NEAR)
    assert not plug.calls


async def test_a_lower_limit_turns_off_what_no_longer_fits(rig):
    board, _ = await start(rig, dims=False)
    await rig.on(NEAR[:5])
    await rig.change("brick", max_current=60)
    assert board.chain.outputs[:5] == [1, 1, 1, 0, 0]
    assert [rig.state(e) for e in NEAR[:5]] == ["on"] * 3 + ["off"] * 2
