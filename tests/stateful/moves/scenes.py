"""Scenes, written by hand or taken as snapshots."""

from functools import partial
from typing import NamedTuple

from homeassistant.const import EVENT_CALL_SERVICE
from homeassistant.core import callback

from ..light import are_at_rest
from ..rules import Request
from .call_checks import existing, run


class Snapshot(NamedTuple):
    requests: dict
    shown: list | None
    """The outputs, if they stood still at levels that calls can give."""


def requests_of(states, transition=0):
    """Return the requests for each light's brightness and colour. 0 is off."""
    return {
        key: Request(True, brightness, transition, rgb_color=color)
        if brightness
        else Request(False, transition=transition)
        for key, (brightness, color) in states.items()
    }


def entities_of(requests):
    """Return requests as a scene holds them."""
    return {
        key: {"state": "on", "brightness": request.brightness}
        | ({"rgb_color": request.rgb_color} if request.rgb_color else {})
        if request.on
        else {"state": "off"}
        for key, request in requests.items()
    }


async def scene(harness, states, transition):
    states = {key: states[key] for key in existing(harness, states)}
    requests = requests_of(states, transition)
    data = {"entities": entities_of(requests), "transition": transition}
    await _scene(harness, requests, "scene.apply", **data)


async def take_snapshot(harness):
    if harness.is_healthy:
        rig, model = harness.rig, harness.model
        lights = harness.available(model.lights)
        job = rig.call("scene.create", scene_id="kept", snapshot_entities=lights)
        await harness.start(job)
        scene = rig.hass.data["scene"].get_entity("scene.kept")
        requests = {
            key: Request(
                state.state == "on",
                state.attributes.get("brightness"),
                effect=state.attributes["effect"],
                rgb_color=state.attributes.get("rgb_color"),
            )
            for key, state in scene.scene_config.states.items()
        }
        exact = are_at_rest(model.lights, harness.now) and not model.as_found
        harness.snapshot = Snapshot(requests, harness.shown if exact else None)


async def apply_snapshot(harness):
    if harness.is_healthy and harness.snapshot:
        requests, shown = harness.snapshot
        await _scene(harness, requests, "scene.turn_on", entity_id="scene.kept")
        model = harness.model
        if shown and are_at_rest(model.lights, harness.now) and not model.as_found:
            assert harness.shown == shown, "the scene is not exact"


async def _scene(harness, requests, action, **data):
    rig, called = harness.rig, []
    reachable = harness.available(requests)
    requests = {
        key: request
        for key, request in requests.items()
        if key in reachable or key in harness.layout.lamps or not request.on
        if harness.is_loaded
    }

    @callback
    def note(event):
        if event.data["domain"] == "light":
            called.append(event.data["service_data"]["entity_id"])

    async def apply():
        await rig.call(action, **data)
        if not any(key in called for key in reachable):
            # Home Assistant has skipped every light, so nothing waited for the frame.
            await harness.settled.wait()

    stop = rig.hass.bus.async_listen(EVENT_CALL_SERVICE, note)
    then = partial(harness.model.command, requests, scene=True, asked_at=harness.now)
    await run(harness, apply(), then)
    stop()
