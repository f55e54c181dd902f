"""The planner against brute force."""

from itertools import pairwise, product

from hypothesis import given, settings, strategies as st

from ..host.i2c import wire_bytes
from custom_components.tlc59xxx.driver.planner import Change, Form, plan

IMAGE = bytes(range(100, 124))


def cheapest_by_messages(registers):
    """Try every way to split a chip's changes; return the least bytes per count."""
    best = {}
    gaps = [(a, b) for a, b in pairwise(registers) if b > a + 1]
    for splits in product((False, True), repeat=len(gaps)):
        skipped = sum(
            b - a - 1 for (a, b), split in zip(gaps, splits, strict=True) if split
        )
        messages = 1 + sum(splits)
        cost = registers[-1] - registers[0] + 1 - skipped + 2 * messages
        best[messages] = min(cost, best.get(messages, cost))
    return best


def cheapest(chips, limit):
    totals = {0: 0}
    for registers in chips:
        options, totals = (
            product(totals.items(), cheapest_by_messages(registers).items()),
            {},
        )
        for (used, cost), (messages, more) in options:
            if (count := used + messages) <= limit:
                totals[count] = min(cost + more, totals.get(count, cost + more))
    return min(totals.values())


CHANGES = st.sets(st.integers(2, 23), min_size=1, max_size=9).map(sorted)


@settings(derandomize=True, max_examples=300, deadline=None)
@given(
    st.lists(CHANGES, min_size=1, max_size=3)
    | st.lists(CHANGES, min_size=20, max_size=28),
    st.sampled_from(Form),
)
def test_no_plan_is_shorter(chips, form):
    transfers = plan(
        (Change(a, registers, IMAGE) for a, registers in enumerate(chips)), form
    )

    written = set()
    for address, (control, *values) in (m for transfer in transfers for m in transfer):
        for register, value in enumerate(values, control - 0x80):
            assert value == IMAGE[register]
            written.add((address, register))
    assert written >= {(a, r) for a, registers in enumerate(chips) for r in registers}

    limit = 1 if form is Form.ONE_MESSAGE else 42
    batches = [chips] if form is Form.ANY else [[registers] for registers in chips]
    assert max(map(len, transfers)) <= limit
    assert list(map(wire_bytes, transfers)) == [
        cheapest(batch, limit) for batch in batches
    ]
