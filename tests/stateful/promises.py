"""The promises that hold after every step."""

from ..common import POLL
from .checks import check_outputs, check_states
from .set_ups import OFF_DELAY, SWITCH

_VCC_CHECK = 30
"""Seconds for which a switch may be held on after chips fell silent with it."""


def check_promises(harness):
    model, layout, rig = harness.model, harness.layout, harness.rig
    assert not harness.transfers.breaches, harness.transfers.breaches
    assert not harness.stranger.written, "another device was written to"
    assert not [breach for c in harness.chips.values() for breach in c.breaches]
    _check_availability(harness)
    check_states(model, rig.hass.states)
    check_outputs(model, harness.chips, harness.unverified)

    harness.may_light |= harness.lit_outputs()
    assert not (stray := harness.transfers.lit_up - harness.may_light), (
        f"{stray} lit up"
    )
    if harness.is_healthy:
        wired = layout.outputs_of(layout.lamps)
        assert harness.transfers.lit() <= wired, "an output without a lamp is lit"
    if harness.transfers.uncounted and not model.absent:
        harness.transfers.uncounted = set()
        harness.transfers.rewire(layout)
    if layout.limit and harness.is_healthy:
        assert harness.transfers.draw() <= layout.limit + 1e-6, (
            "the supply is overloaded"
        )
    if layout.switched:
        _check_switch(harness)


def _check_availability(harness):
    absent = harness.model.absent
    assert not (harness.is_healthy and absent), f"{sorted(absent)} are unavailable"
    silent = {
        a for a, time in harness.unplugged_at.items() if harness.now - time >= POLL
    }
    for key in harness.layout.lamps.keys() - absent:
        assert not harness.layout.chips_of(key) & silent, f"{key} is available"


def _check_switch(harness):
    model, switched = harness.model, harness.layout.switched
    state = harness.rig.state(SWITCH)
    for key in set(switched) - model.absent:
        if model.lights[key].showing(harness.now).low:
            assert state == "on", f"{key} has no supply"
    if state == "off":
        model.cut_supply(surely=False)
    if harness.may_light & harness.layout.outputs_of(switched):
        harness.supply_needed_at = harness.now
    idle_since = max(
        harness.supply_needed_at, harness.last_fault_at + _VCC_CHECK + POLL
    )
    if harness.is_healthy and harness.now > idle_since + OFF_DELAY + 0.1:
        assert state == "off" or "supply_cuts_vcc" in harness.rig.issues, "still on"
