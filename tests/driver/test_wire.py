"""Transfers and bytes on the wire, for every kind of adapter."""

import pytest

from ..common import ADDRESSES, MASTER, chip, cie, i2c_entry, out, subentry
from ..host.i2c import KINDS, Adapter

ALL = [out(number, address) for address in ADDRESSES for number in range(16)]


@pytest.fixture
async def dimmed(rig):
    """Return 224 lights that are on and dimmed, with nothing on the wire yet."""
    await rig.start(*map(chip, ADDRESSES))
    await rig.on(ALL, brightness=100)
    await rig.on(MASTER, brightness=200)
    rig.adapter.transfers.clear()
    return rig


async def test_byte_counts(dimmed):
    work = [
        ({out(7): 120}, (1, 3)),
        (dict.fromkeys(ALL[3:6], 130), (1, 5)),
        (dict.fromkeys(ALL[:16], 140), (1, 18)),
        (dict.fromkeys(ALL, 150), (1, 252)),
        ({MASTER: 100}, (1, 3)),
    ]
    for scene, cost in work:
        dimmed.adapter.transfers.clear()
        await dimmed.scene(scene)
        assert dimmed.adapter.cost == cost

    dimmed.adapter.transfers.clear()
    await dimmed.on(ALL, brightness=150)
    assert not dimmed.adapter.transfers
    await dimmed.poll()
    assert not dimmed.adapter.writes


@pytest.mark.parametrize("kind", [kind for kind in KINDS if kind != "piix4"])
async def test_each_adapter_gets_its_best_form(dimmed, kind):
    seen = dimmed.record()
    await dimmed.on(ALL[::5], brightness=180)
    transfers = dimmed.adapter.transfers
    assert len(transfers) == (1 if kind in ("bcm2835", "tiny-usb") else 14)
    assert len(seen) == len(transfers) + 1, "no chip shows half a frame"
    messages = sum(map(len, transfers))
    assert messages == {"bcm2835": 42, "tiny-usb": 42, "designware": 45}.get(kind, 14)
    expected = [cie(180 if n % 5 == 0 else 100) for n in range(16, 224)]
    assert dimmed.outputs[16:] == pytest.approx(expected, abs=1 / 512)


@pytest.mark.parametrize("kind", KINDS)
async def test_the_form_is_learned_without_a_write(rig):
    await rig.start(chip(), chip(0x40, "tlc59108f"))
    await rig.on("all", brightness=50)
    rig.adapter.transfers.clear()
    await rig.reload()
    assert not rig.adapter.writes


async def test_a_poll_lets_frames_through_between_chips(dimmed):
    await dimmed.on(ALL, brightness=250, transition=20)
    reads = []

    def frame_is_due_after_each_read():
        if dimmed.adapter.transfers[-1][-1][1] == 28:
            reads.append(len(dimmed.adapter.transfers))
            dimmed.clock.now += 0.2

    dimmed.adapter.observers.append(frame_is_due_after_each_read)
    await dimmed.call("homeassistant.update_entity", out(0))
    assert len(reads) == 14
    for start, end in zip(reads, reads[2:], strict=False):
        assert any(len(t) == 14 for t in dimmed.adapter.transfers[start:end])


async def test_an_idle_bus_wakes_only_for_the_poll(rig):
    await rig.start()
    await rig.on(out(0), brightness=9, transition=1)
    await rig.clock.advance(200)
    rig.clock.wakeups = 0
    await rig.clock.advance(100)
    assert rig.clock.wakeups == 20


async def test_one_address_on_two_multiplexer_channels(rig):
    root = "/sys/devices/platform/soc/fe804000.i2c"

    def plug_channels(parent, numbers):
        rig.host.write(f"{root}/i2c-{parent}/{parent}-0070/name", "pca9548")
        for channel, (number, adapter) in enumerate(
            zip(numbers, channels, strict=True)
        ):
            name = f"i2c-{parent}-mux (chan_id {channel})"
            rig.host.plug_i2c(number, adapter, f"{root[13:]}/i2c-{parent}", name)
            rig.host.link(
                f"{root}/i2c-{parent}/i2c-{number}/mux_device",
                f"{root}/i2c-{parent}/{parent}-0070",
            )

    channels = [Adapter(), Adapter()]
    chips = [adapter.bus.add_chip("tlc59116", 0x60) for adapter in channels]
    plug_channels(1, (22, 23))
    for number in (22, 23):
        await rig.set_up_in_the_ui(str(number), "tlc59116", ["0x60"])
    await rig.on(f"{out(0)}_2")
    assert [c.outputs[0] for c in chips] == [0, 1]

    for number in (22, 23, 1):
        rig.host.unplug_i2c(number)
    rig.host.plug_i2c(3, rig.adapter)
    plug_channels(3, (23, 22))
    await rig.clock.advance(12)
    await rig.on(out(5))
    assert [(c.outputs[0], c.outputs[5]) for c in chips] == [(0, 1), (1, 0)]


async def test_a_usb_adapter_is_known_again_after_replugging(rig):
    port = "pci0000:00/0000:00:14.0/usb1/1-2/1-2:1.0/0003:10C4:EA90"
    adapter = rig.host.plug_i2c(9, Adapter("cp2112"), f"{port}.0005")
    hardware = adapter.bus.add_chip("tlc59116", 0x60)
    await rig.set_up_in_the_ui("9", "tlc59116", ["0x60"])
    rig.host.unplug_i2c(9)
    rig.host.plug_i2c(10, adapter, f"{port}.000A")
    await rig.clock.advance(12)
    await rig.on(out(0))
    assert hardware.outputs[0] == 1


@pytest.mark.parametrize("identity", [None, "/sys/devices/known/before#0"])
async def test_a_container_without_sysfs(rig, identity):
    rig.host.unplug_i2c(1)
    rig.host.plug_i2c(1, rig.adapter, parent=None)
    rig.wire(chip())
    await rig.add(i2c_entry(chip(), identity=identity))
    await rig.on(out(0))
    assert rig.outputs[0] == 1


async def test_a_scene_under_a_supplys_limit_is_still_one_transfer(rig):
    three = ADDRESSES[:3]
    supply = subentry("supply", "psu", "PSU", {"voltage": 5, "max_current": 100})
    await rig.start(*(chip(address, r_ext=720) for address in three), supply)
    await rig.on([out(number, three[2]) for number in range(16)])
    rig.adapter.transfers.clear()
    await rig.scene({out(n, address): 200 for address in three for n in range(16)})
    (transfer,) = rig.adapter.transfers
    assert [address for address, _ in transfer] == [0x62, 0x60, 0x61]
