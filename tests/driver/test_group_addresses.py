"""All Call, Sub Calls and the software reset."""

import pytest

from homeassistant.core import Context
from homeassistant.exceptions import HomeAssistantError, Unauthorized

from ..common import ADDRESSES, chip, group, out, wires
from ..host.i2c import Stranger

ENABLED = {"group_addresses": True}
FOUR = [0x60, 0x61, 0x62, 0x63]


def lights(*addresses):
    return [out(number, address) for address in addresses for number in range(16)]


def whole(name, *addresses):
    return group(name, [w for a in addresses for w in wires(*range(16), address=a)])


async def dim(rig, entities):
    """Return the addresses that dimming these lights is sent to."""
    await rig.on(entities, brightness=100)
    rig.adapter.transfers.clear()
    await rig.on(entities, brightness=128)
    return [address for transfer in rig.adapter.transfers for address, _ in transfer]


async def test_off_by_default(rig):
    await rig.start(*map(chip, FOUR))
    assert await dim(rig, lights(*FOUR)) == FOUR
    with pytest.raises(OSError, match="No answer"):
        rig.bus.knock(0x68)


@pytest.mark.parametrize("kind", ["designware", "i801"])
async def test_fourteen_chips_cost_what_one_does(rig):
    await rig.start(*map(chip, ADDRESSES), options=ENABLED)
    assert await dim(rig, lights(*ADDRESSES)) == [0x68]
    assert rig.adapter.cost == (1, 18)
    seen = rig.record()
    await rig.clock.advance(12)
    assert seen == [[48 / 256] * 224]

    await rig.unload()
    with pytest.raises(OSError, match="No answer"):
        rig.bus.knock(0x68)


async def test_sub_calls_serve_groups_of_whole_chips(rig):
    rig.bus.strangers.append(stranger := Stranger(0x6A))
    teams = (
        whole("Left", 0x60, 0x61),
        whole("Right", 0x62, 0x63),
        group("Few", wires(0)),
    )
    await rig.start(*map(chip, FOUR), *teams, options=ENABLED)
    assert await dim(rig, "light.left") == [0x69]
    assert rig.outputs == [48 / 256] * 32 + [0] * 32
    await rig.on("light.left", brightness=9)
    assert await dim(rig, "light.right") == [0x64]
    assert await dim(rig, [out(0), out(1, 0x61)]) == [0x60, 0x61]
    assert not stranger.written

    await rig.reload()
    assert rig.state(out(0, 0x63)) == "on", "the fingerprint still passes"


@pytest.mark.parametrize("late", [False, True])
@pytest.mark.parametrize("other", ["clock", "kernel clock", "chip"])
async def test_a_taken_address_is_never_written_to(rig, other, late):
    if late:
        await rig.start(*map(chip, FOUR), options=ENABLED)
    clock = Stranger(0x68)
    if other == "chip":
        foreign = rig.bus.add_chip("tlc59116", 0x6F)
        untouched = bytes(foreign.registers)
    else:
        rig.bus.strangers.append(clock)
    if other == "kernel clock":
        rig.adapter.kernel_owned.add(0x68)
    await (rig.poll() if late else rig.start(*map(chip, FOUR), options=ENABLED))

    assert await dim(rig, lights(*FOUR)) == FOUR
    if other == "chip":
        assert foreign.registers == untouched
    else:
        assert not clock.written
    assert not [m for t in rig.adapter.writes for m in t if m[0] == 0x68]
    assert rig.issues == ["group_address_taken"]


async def test_a_reset_or_silent_member_is_mended(rig):
    await rig.start(*map(chip, FOUR), options=ENABLED)
    rig.bus.chips[0x61].power_cycle()
    rig.bus.chips[0x62].plugged = False
    seen = rig.record(16, 32)
    await dim(rig, lights(*FOUR))
    assert rig.outputs == [48 / 256] * 16 + [0] * 32 + [48 / 256] * 16
    assert rig.bus.chips[0x61].asleep, "a shared message must not wake it"
    await rig.poll()
    assert seen == [[0, 0], [48 / 256, 0]]
    assert (rig.state(out(0, 0x62)), rig.issues) == ("unavailable", [])
    assert rig.outputs == [48 / 256] * 32 + [0] * 16 + [48 / 256] * 16

    rig.bus.chips[0x62].plugged = True
    await rig.on(lights(0x60, 0x61, 0x63), brightness=255)
    assert rig.outputs == [1] * 32 + [0] * 16 + [1] * 16, "it may be listening"
    await rig.poll()
    assert rig.outputs[32:48] == [48 / 256] * 16
    assert await dim(rig, lights(*FOUR)) == [0x68]
    assert rig.outputs == [48 / 256] * 64


@pytest.mark.parametrize("kind", ["bcm2835", "piix4"])
@pytest.mark.parametrize("past", ["poll", "reload", "reset", "failed call"])
async def test_a_silent_chip_may_still_be_listening(rig, past):
    team = whole("Row", 0x60, 0x61, 0x62)
    await rig.start(*map(chip, FOUR[:3]), team, options=ENABLED)
    third = rig.bus.chips[0x62]
    third.plugged = False
    if past == "failed call":
        with pytest.raises(HomeAssistantError):
            await rig.on(out(0, 0x62))
    await (rig.reload() if past == "reload" else rig.poll())
    if past == "reset":
        third.power_cycle()
    third.plugged = True
    before = bytes(third.registers)
    await rig.on(lights(0x60, 0x61))
    assert (rig.outputs, third.registers) == ([1] * 32 + [0] * 16, before)
    assert rig.issues == []


@pytest.mark.parametrize("kind", ["i801"])
async def test_a_busy_bus_proves_no_address_free(rig):
    rig.bus.strangers.append(clock := Stranger(0x68))
    await rig.start(chip(), chip(0x61), options=ENABLED)

    def take_the_bus_after_the_last_chip():
        if rig.adapter.transfers[-1] == [(0x61, b"\x1c"), (0x61, 1)]:
            rig.adapter.busy = 9

    rig.adapter.observers.append(take_the_bus_after_the_last_chip)
    await rig.poll()
    rig.adapter.busy = 0
    assert await dim(rig, lights(0x60, 0x61)) == [0x60, 0x61]
    assert not clock.written


async def test_a_chip_reset_within_a_poll_is_not_woken_out_of_order(rig):
    limited = chip(r_ext=360, max_current=20)
    await rig.start(limited, chip(0x61), options=ENABLED)
    await rig.on(out(0), brightness=100)
    victim = [rig.chip]

    def reset_after_its_check():
        if victim and rig.adapter.transfers[-1][0][0] == 0x61:
            victim.pop().power_cycle()

    rig.adapter.observers.append(reset_after_its_check)
    awake_at = rig.adapter.record(
        lambda: 0 if rig.chip.asleep else rig.chip.milliamps(360)
    )
    await rig.poll()
    assert not victim
    assert max(awake_at) <= 20
    await rig.poll()
    assert rig.outputs[0] > 0


@pytest.mark.parametrize("kind", ["bcm2835", "i801"])
async def test_reset_bus_restores_the_lights(rig):
    await rig.start(chip(), chip(0x40, "tlc59108"))
    await rig.on([out(0), out(0, 0x40, "tlc59108")], brightness=99)
    for _ in range(3):
        seen = rig.record()
        await rig.call("tlc59xxx.reset_bus", config_entry_id="bus")
        assert [0] * 24 in seen
        assert seen[-1] == seen[0]
    assert rig.issues == []


async def test_reset_bus_refuses_when_a_stranger_would_get_it(rig):
    await rig.start(chip(), chip(0x40, "tlc59108"))
    await rig.on("all")
    rig.bus.strangers.append(stranger := Stranger(0x6B))
    seen = rig.record()
    with pytest.raises(HomeAssistantError, match="Another device answers at 0x6B"):
        await rig.call("tlc59xxx.reset_bus")
    assert (stranger.written, len(seen)) == ([], 1)


async def test_reset_bus_is_for_admins(rig, hass_read_only_user):
    await rig.start()
    with pytest.raises(Unauthorized):
        await rig.hass.services.async_call(
            "tlc59xxx",
            "reset_bus",
            blocking=True,
            context=Context(hass_read_only_user.id),
        )
