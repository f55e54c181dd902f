"""Scenes, written by hand or taken as snapshots."""

from typing import NamedTuple

from homeassistant.const import EVENT_CALL_SERVICE
from homeassistant.core import callback

from ..light import are_at_rest
from ..model import Request
from .call_checks import existing, run


class Snapshot(NamedTuple):
    requests: dict
    shown: list | None
    """The outputs, if they stood still."""


async def scene(harness, brightnesses):
    lights = existing(harness, brightnesses)
    entities = {key: {"state": "on", "brightness": brightnesses[key]} for key in lights}
    requests = {key: Request(brightness=brightnesses[key]) for key in lights}
    await _scene(
        harness,
        lambda keys: harness.model.command({k: requests[k] for k in keys}, scene=True),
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
        at_rest = are_at_rest(harness.model.lights, harness.now)
        harness.snapshot = Snapshot(requests, harness.shown if at_rest else None)


async def apply_snapshot(harness):
    if harness.is_healthy and harness.snapshot:
        requests, shown = harness.snapshot
        await _scene(
            harness,
            lambda keys: harness.model.apply_snapshot(
                {key: requests[key] for key in keys}
            ),
            "scene.turn_on",
            entity_id="scene.kept",
        )
        if shown and are_at_rest(harness.model.lights, harness.now):
            assert harness.shown == shown, "the scene is not exact"


async def _scene(harness, then, action, **data):
    """Apply a scene, and call `then` with the lights that it did not skip."""
    commanded = []

    @callback
    def note(event):
        if event.data["domain"] == "light":
            commanded.append(event.data["service_data"]["entity_id"])

    reachable = harness.available(harness.model.lights)
    stop = harness.rig.hass.bus.async_listen(EVENT_CALL_SERVICE, note)
    await run(
        harness,
        harness.rig.call(action, **data),
        lambda: then([key for key in commanded if key in reachable]),
    )
    stop()
