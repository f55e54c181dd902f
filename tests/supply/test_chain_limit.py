"""The limit of a chain that cannot dim, as a function of states."""

from cProfile import Profile

import pytest
from pytest_homeassistant_custom_component.common import MockConfigEntry

from ..common import DOMAIN, chip
from .bench import supply
from custom_components.tlc59xxx.bus.build_wiring import build_supplies, build_wiring
from custom_components.tlc59xxx.config.layout import Layout
from custom_components.tlc59xxx.lighting.output.supply_load import without_overloads
from custom_components.tlc59xxx.lighting.state import initial_states


def lit_chain(length, *supplies):
    """Return the wiring, supplies and states of a chain with 20 mA on every output."""
    chips = [
        chip(n, "tlc59281", position=n, led_current=20) for n in range(1, length + 1)
    ]
    data = {"transport": "spi", "simulated": False, "chain_length": length}
    layout = Layout(
        MockConfigEntry(domain=DOMAIN, data=data, subentries_data=[*chips, *supplies])
    )
    wiring = build_wiring(layout)
    states = {k: s._replace(on=True) for k, s in initial_states(wiring).items()}
    return wiring, build_supplies(layout, {layout.key: None}), states


@pytest.mark.parametrize(
    ("first_limit", "second_limit", "first", "second"),
    [(320, 320, 16, 16), (319, 320, 15, 16), (60, 20, 3, 1), (19, None, 0, 16)],
)
def test_the_last_lamps_of_each_supply_go_off(first_limit, second_limit, first, second):
    wiring, supplies, states = lit_chain(
        2,
        supply(chips=["chip1"], max_current=first_limit),
        supply("Rail", max_current=second_limit),
    )
    after = without_overloads(wiring, supplies, states, 0)
    expected = [n < first for n in range(16)] + [n < second for n in range(16)]
    assert [after[key].on for key in wiring.lamps] == expected
    assert all(state.on for state in states.values())


def test_the_work_grows_with_the_lamps_and_not_with_their_square():
    def function_calls(length):
        chain = lit_chain(length, supply(max_current=20))
        with Profile() as profile:
            without_overloads(*chain, 0)
        return sum(entry.callcount for entry in profile.getstats())

    assert function_calls(64) < 10 * function_calls(8)
