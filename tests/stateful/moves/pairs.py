"""Two callers in one instant, who have to leave what one of their orders leaves."""

import asyncio
from collections.abc import Callable
from functools import partial
from typing import NamedTuple

from ..checks import check_outputs, check_states
from ..light import OFF, ON
from ..model import LeftOpenError
from ..rules import Request
from ..set_ups import ON_DELAY
from .call_checks import existing, finish
from .scenes import entities_of, requests_of


class _Call(NamedTuple):
    action: str
    data: dict
    apply: Callable
    """Makes the call in a model."""


async def two_callers(harness, first, second):
    model = harness.model
    if not harness.is_healthy:
        return
    switched = harness.layout.switched
    may_wait = switched and not any(model.lights[key].on == ON for key in switched)
    calls = [_prepare(harness, may_wait, **caller) for caller in (first, second)]
    if not all(calls):
        return
    try:
        for order in (calls, calls[::-1]):
            _in_order(model, [(call, harness.now) for call in order])
    except LeftOpenError:
        return

    async def make(call):
        await harness.rig.call(call.action, **call.data)
        return call, harness.now

    async def make_both():
        start = partial(asyncio.eager_task_factory, harness.rig.hass.loop)
        return await asyncio.gather(*[start(make(call)) for call in calls])

    returned = await finish(harness, make_both())
    results, errors = [], []
    for order in (returned, returned[::-1]):
        result = _in_order(model, order)
        if may_wait:
            _allow_cancelled_ons(result, model)
        result.now = harness.now
        try:
            check_states(result, harness.rig.hass.states)
            check_outputs(result, harness.chips, ())
        except AssertionError as error:
            errors.append(error)
        else:
            results.append(result)
    assert results, f"neither order leaves this: {errors}"
    (call, time), _ = sorted(returned, key=lambda pair: pair[1])
    if time < harness.now:  # the file may have been written while the other waited
        between = _in_order(model, [(call, time)])
        between.allow(harness.earlier)
        harness.earlier = between.lights
    harness.model = results[0]
    harness.model.allow(results[-1].lights)
    harness.model.as_found |= results[-1].as_found
    # An on that the other caller has cancelled still holds the supply for its delay.
    harness.supply_needed_at = harness.now + (ON_DELAY if may_wait else 0)


def _prepare(harness, may_wait, action, lights, **data):
    if may_wait:  # a fade would begin at another time than in either order
        data.pop("transition", None)
    if not (keys := existing(harness, harness.available(lights))):
        return None
    if action == "scene":
        requests = requests_of({key: lights[key] for key in keys}, **data)
        data["entities"] = entities_of(requests)
        return _Call("scene.apply", data, lambda m: m.command(requests, scene=True))
    target = {"entity_id": keys}
    if action == "stop_fade":
        return _Call("tlc59xxx.stop_fade", target, lambda m: m.stop_fade(keys))
    if action == "flash":
        data = target | {"flash": "short"}
        return _Call("light.turn_on", data, lambda m: m.flash(keys, 1))
    requests = dict.fromkeys(keys, Request(action == "turn_on", **data))
    return _Call(f"light.{action}", target | data, lambda m: m.command(requests))


def _in_order(model, calls):
    """Return a copy of the model after some calls, each with its time."""
    model = model.copy()
    for call, time in calls:
        model.now = max(model.now, time)
        call.apply(model)
    return model


def _allow_cancelled_ons(model, before):
    """Let dark lights forget an on that waited for the supply, and met an off."""
    for key, light in model.lights.items():
        if all(model.lights[lamp].on == OFF for lamp in model.layout.lamps_of(key)):
            old = before.lights[key]
            model.allow({key: old._replace(on=light.on, effect=light.effect)})
        if key in model.layout.groups and light.last_on != before.lights[key].last_on:
            model.lights[key] = model.lights[key]._replace(last_on=None)
