"""The ways in which people call an action, which must all do the same."""

import asyncio
from copy import deepcopy
from itertools import count

import pytest

from homeassistant.core import Context, callback
from homeassistant.helpers import config_validation as cv, entity_registry as er
from homeassistant.helpers.script import Script, async_validate_actions_config

_DEVICE_ACTIONS = {"light.turn_on", "light.turn_off", "light.toggle"}
_presses = count()


async def run_script(rig, *steps, context=None):
    """Run the steps of a script, in one context."""
    hass = rig.hass
    steps = await async_validate_actions_config(
        hass, cv.SCRIPT_SCHEMA(deepcopy([*steps]))
    )
    await Script(hass, steps, "Test", "script").async_run({}, context or Context())


async def on_trigger(rig, *jobs):
    """Begin coroutines while a change of state is dispatched, as automations do.

    The events that they fire are heard only after their first calls have begun.
    """
    hass, tasks = rig.hass, []

    @callback
    def begin(event):
        if event.data["entity_id"] == "sensor.wall_button":
            tasks.extend(hass.async_create_task(job) for job in jobs)

    stop = hass.bus.async_listen("state_changed", begin)
    hass.states.async_set("sensor.wall_button", next(_presses))
    stop()
    assert len(tasks) == len(jobs)
    await asyncio.gather(*tasks)


def step(action, entity_id=None, **data):
    """Return a step of a script."""
    target = {"target": {"entity_id": entity_id}} if entity_id else {}
    return {"action": action, **target, "data": data}


def device_action(rig, kind, entity_id):
    """Return a step that the editor makes for a light of a device."""
    entry = er.async_get(rig.hass).async_get(entity_id)
    ids = {"device_id": entry.device_id, "entity_id": entry.id}
    return {"domain": "light", "type": kind, **ids}


@pytest.fixture(
    params=[
        "trigger",
        pytest.param("direct", marks=pytest.mark.slow),
        pytest.param("script", marks=pytest.mark.slow),
        pytest.param("device", marks=pytest.mark.slow),
    ]
)
def way(request, rig):
    """Have the rig make its calls in each of the ways."""
    direct = rig.call

    async def trigger(*args, **data):
        await on_trigger(rig, direct(*args, **data))

    async def script(action, entity_id=None, context=None, **data):
        data = {k: [*v] if isinstance(v, tuple) else v for k, v in data.items()}
        await run_script(rig, step(action, entity_id, **data), context=context)

    async def device(action, entity_id=None, **data):
        if data or action not in _DEVICE_ACTIONS or not isinstance(entity_id, str):
            await direct(action, entity_id, **data)
        else:
            kind = action.removeprefix("light.")
            await run_script(rig, device_action(rig, kind, entity_id))

    ways = {"direct": direct, "trigger": trigger, "script": script, "device": device}
    rig.call = ways[request.param]
    return request.param
