"""Scenes, written by hand or taken as snapshots."""

from functools import partial
from typing import NamedTuple

from homeassistant.const import EVENT_CALL_SERVICE
from homeassistant.core import callback

from ..light import are_at_rest
from ..model import Request
from .call_checks import existing, run


class Snapshot(NamedTuple):
    requests: dict
    shown: list | None
    """The outputs, if they stood still at levels that calls can give."""


async def scene(harness, brightnesses):
    lights = existing(harness, brightnesses)
    entities = {key: {"state": "on", "brightness": brightnesses[key]} for key in lights}
    requests = {key: Request(brightness=brightnesses[key]) for key in lights}
    await _scene(
        harness,
        requests,
        partial(harness.model.command, scene=lights),
        "scene.apply",
        entities=entities,
    )


async def take_snapshot(harness):
    if harness.is_healthy:
        lights = list(harness.model.lights)
        await harness.rig.call(
            "scene.create", scene_id="kept", snapshot_entities=lights
        )
        requests = {
            key: Request(
                harness.rig.state(key) == "on",
                harness.rig.attribute(key, "brightness"),
                effect=harness.rig.attribute(key, "effect"),
            )
            for key in lights
        }
        model = harness.model
        exact = are_at_rest(model.lights, harness.now) and not model.as_found
        harness.snapshot = Snapshot(requests, harness.shown if exact else None)


async def apply_snapshot(harness):
    if harness.is_healthy and harness.snapshot:
        requests, shown = harness.snapshot
        await _scene(
            harness,
            requests,
            harness.model.apply_snapshot,
            "scene.turn_on",
            entity_id="scene.kept",
        )
        if shown and are_at_rest(harness.model.lights, harness.now):
            assert harness.shown == shown, "the scene is not exact"


async def _scene(harness, requests, apply, action, **data):
    """Run a scene's action, and `apply` in the model the requests that count."""
    rig, model, commanded = harness.rig, harness.model, []
    reachable = harness.available(requests)
    fading = [
        key
        for key in reachable
        if rig.entry.options.get("live_states")
        and rig.state(key) == "on"
        and rig.attribute(key, "target_brightness") is not None
    ]

    @callback
    def note(event):
        if event.data["domain"] == "light":
            commanded.append(event.data["service_data"]["entity_id"])

    def update_model():
        # A long fade that matches the scene for the moment is skipped, but ends.
        keys = [key for key in commanded if key in reachable]
        for key in (key for key in fading if key not in commanded):
            if (group := harness.layout.groups.get(key)) and not group.has_level:
                model.stop_fade([m for m in group.members if m not in requests])
            else:
                keys.append(key)
        apply({key: requests[key] for key in keys})

    stop = rig.hass.bus.async_listen(EVENT_CALL_SERVICE, note)
    await run(harness, rig.call(action, **data), lambda: commanded and update_model())
    stop()
    if fading and not commanded:
        await rig.clock.advance(1)
        harness.sync()
        update_model()
