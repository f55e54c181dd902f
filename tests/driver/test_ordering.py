"""What the outputs show between the transfers of a frame."""

from hypothesis import given, settings, strategies as st
import pytest

from ..host.i2c import KINDS
from .bench import Bench
from custom_components.tlc59xxx.driver.interface import Shown

ADDRESSES = (0x40, 0x41)
LEVELS = st.sampled_from([0, 1, 0.5, 1 / 8, 1 / 2048]) | st.floats(0, 1)
OUTPUTS = st.frozensets(st.integers(0, 7))
FRAMES = st.builds(
    Shown,
    st.lists(LEVELS, min_size=8, max_size=8),
    OUTPUTS,
    st.sampled_from([1, 0.5, 0.02]),
    st.sampled_from([None, None, (1, 0.5)]),
)


def peaks(hardware, inverted):
    """Return each lamp's light, that of a blinking one at its brightest."""
    duties = [
        hardware.registers[2 + output] / 256
        if hardware.blinking and hardware.ldr(output) == 3
        else duty
        for output, duty in enumerate(hardware.outputs)
    ]
    return [1 - duty if n in inverted else duty for n, duty in enumerate(duties)]


@pytest.mark.slow
@settings(derandomize=True, max_examples=400, deadline=None)
@given(st.lists(FRAMES, min_size=2, max_size=4), OUTPUTS, st.booleans())
def test_words_never_overshoot(frames, inverted, fine):
    bench = Bench("piix4", "tlc59108", [0x40], inverted=inverted, fine=fine)
    seen = bench.adapter.record(lambda: peaks(bench.chips[0], inverted))
    whole = Bench("bcm2835", "tlc59108", [0x40], inverted=inverted, fine=fine)
    for index, frame in enumerate(frames):
        del seen[:-1]
        for each in (bench, whole):
            assert not each.driver.show(
                {0x40: frame._replace(shared=frame.shared - inverted)}
            )
        assert bench.chips[0].registers == whole.chips[0].registers
        for moment in seen if index else ():
            for level, old, new in zip(moment, seen[0], seen[-1], strict=True):
                assert level <= max(old, new)
            assert sum(moment) <= max(sum(seen[0]), sum(seen[-1])) + 1e-9
    assert not bench.chips[0].breaches


@pytest.mark.parametrize("kind", KINDS)
@settings(derandomize=True, max_examples=40, deadline=None)
@given(
    st.lists(FRAMES, min_size=4, max_size=4),
    st.lists(st.sampled_from([None, 0, 1, 2]), max_size=2),
)
def test_in_order_never_exceeds_the_larger_total(kind, frames, losses):
    def totals(bench):
        return [sum(peaks(hardware, ())) for hardware in bench.chips]

    bench, preview = (Bench(kind, "tlc59108", ADDRESSES) for _ in range(2))
    new = dict(zip(ADDRESSES, frames[2:], strict=True))
    bench.driver.show(dict(zip(ADDRESSES, frames, strict=False)))
    preview.driver.show(new)
    rise = {
        address: after - before
        for address, before, after in zip(
            ADDRESSES, totals(bench), totals(preview), strict=True
        )
    }
    seen = bench.adapter.record(lambda: sum(totals(bench)))
    bench.adapter.losses = losses
    assert not bench.driver.show_in_order(
        {address: new[address] for address in sorted(rise, key=rise.get)}
    )
    assert totals(bench) == totals(preview)
    assert max(seen) <= max(seen[0], seen[-1]) + 1e-9


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("blink", [None, (1, 0.5)])
def test_in_order_stops_at_the_first_failure(kind, blink):
    order = [0x62, 0x60, 0x63, 0x61]
    bench = Bench(kind, "tlc59116", sorted(order), teams=[])
    bench.poll()
    bench.bus.chips[0x63].plugged = False
    bench.adapter.transfers.clear()
    lit = Shown([1] * 16, blink=blink)
    assert list(bench.driver.show_in_order(dict.fromkeys(order, lit))) == [0x63]
    assert [all(hardware.outputs) for hardware in bench.chips] == [1, 0, 1, 0]
    sent = [address for transfer in bench.adapter.writes for address, _ in transfer]
    assert list(dict.fromkeys(sent))[:3] == order[:3]
    assert not bench.driver.show_in_order({0x61: lit})
    assert all(bench.bus.chips[0x61].outputs)


def test_in_order_is_one_transfer_where_the_adapter_allows():
    bench = Bench("bcm2835", "tlc59116", [0x60, 0x61, 0x62], teams=[])
    bench.poll()
    bench.driver.show(dict.fromkeys(bench.bus.chips, Shown([0.5] * 16)))
    bench.adapter.transfers.clear()
    bench.driver.show_in_order(dict.fromkeys(bench.bus.chips, Shown([0.25] * 16)))
    assert bench.adapter.cost == (1, 3 * 18)


def test_words_go_to_a_group_address_once():
    bench = Bench("piix4", "tlc59116", [0x60, 0x61, 0x62], teams=[])
    bench.poll()
    bench.adapter.transfers.clear()
    bench.driver.show(dict.fromkeys(bench.bus.chips, Shown([0.5] * 16)))
    assert [address for ((address, _),) in bench.adapter.transfers] == [0x68] * 10
    assert [hardware.outputs for hardware in bench.chips] == [[0.5] * 16] * 3
