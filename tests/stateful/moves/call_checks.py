"""Makes a call, and checks the promises that hold as it returns."""

import asyncio

from homeassistant.exceptions import HomeAssistantError

from ..checks import check_outputs, is_blinking
from ..set_ups import ON_DELAY, SWITCH


async def call(harness, action, targets, then, **data):
    """Call an action, and `then` with the targets that it reached."""
    if targets := harness.available(targets):
        job = harness.rig.call(action, targets, **data)
        one_frame = action.startswith(("light.", "tlc59xxx."))
        await run(harness, job, lambda: then(targets), targets, one_frame)


async def run(harness, job, then, targets=(), one_frame=True):
    """Run a call, and `then` at the moment that it returns or fails."""
    switch_was_off, began = harness.rig.state(SWITCH) == "off", harness.now
    was_absent, adapter = harness.model.absent, harness.rig.adapter
    adapter.transfers.clear()
    blinking = {address: is_blinking(chip) for address, chip in harness.chips.items()}

    async def watch():
        try:
            await job
        except HomeAssistantError as error:
            if error.translation_domain != "tlc59xxx" or harness.is_healthy:
                raise
            harness.sync()
            if not harness.model.absent:
                raise
            if switch_was_off and harness.rig.state(SWITCH) == "on":
                # An off has failed, and the rest of its action still waits.
                await asyncio.sleep(began + ON_DELAY + 1e-7 - harness.now)
                harness.sync()
        else:
            harness.sync()
            lost = (harness.model.absent - was_absent).intersection(targets)
            assert harness.now > began or not lost, f"{lost} failed silently"
        # The frame of a call that failed may have landed all the same.
        if lost := harness.model.absent - was_absent:
            harness.may_light |= harness.layout.outputs_of(lost)
            harness.may_light |= _lit_by_the_first_try(harness, was_absent, then)
            harness.lost_in_a_call |= lost
        then()
        if harness.is_healthy:
            delay = ON_DELAY if harness.rig.state(SWITCH) == "on" else 0
            assert delay * switch_was_off - 1e-6 <= harness.now - began <= delay + 1e-6
            check_outputs(harness.model, harness.chips, ())
            if one_frame and adapter.kind == "bcm2835" and harness.now == began:
                _check_one_transfer(harness, blinking)

    await finish(harness, watch())


def _lit_by_the_first_try(harness, was_absent, then):
    """Return the outputs that a call lights if it loses no chip."""
    model, kept = harness.model, harness.model.copy()
    model.absent = was_absent
    then()
    lit = harness.lit_outputs()
    vars(model).update(vars(kept))
    return lit


def _check_one_transfer(harness, was_blinking):
    """Allow more only as a chip changes between dimming and blinking."""
    writes = harness.rig.adapter.writes
    changed = {a for a, c in harness.chips.items() if is_blinking(c) != was_blinking[a]}
    if changed and harness.layout.limit:  # the others then get a transfer each, in turn
        others = [a for write in writes for a in dict(write).keys() - changed]
        assert len(others) == len(set(others)), "a chip took several transfers"
    else:
        later = {address for write in writes[1:] for address, _ in write}
        assert later <= changed, "the call took several transfers"


async def finish(harness, job):
    """Let time pass until a job is done."""
    harness.settled.clear()
    task = harness.start(job)
    await harness.rig.clock.settle()
    harness.settled.set()
    await harness.rig.clock.settle()
    for _ in range(40):
        if task.done():
            return task.result()
        await harness.rig.clock.advance(0.25)
    raise AssertionError("a call never returned")


def existing(harness, lights):
    """Drop what is deleted, and groups that tie for a lamp: the manual is silent."""
    layout, kept = harness.layout, []

    def ties(key, other):
        one, two = set(layout.lamps_of(key)), set(layout.lamps_of(other))
        return (
            {key, other} <= layout.groups.keys() and len(one) == len(two) and one & two
        )

    for key in lights:
        if key in harness.model.lights and not any(ties(key, k) for k in kept):
            kept.append(key)
    return kept
