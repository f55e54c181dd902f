"""What Adaptive Lighting relies on, and what it does to the calls that we get."""

import asyncio

import pytest
from pytest_homeassistant_custom_component.common import async_capture_events

from homeassistant.components.light.intent import async_setup_intents
from homeassistant.core import Context, ServiceCall
from homeassistant.helpers import (
    area_registry as ar,
    device_registry as dr,
    entity_registry as er,
    intent,
)

from ..common import MASTER, chip, group, out, wires

ROW, MEMBERS = "light.row", [out(0), out(1), out(2)]
ASKED, ADAPTED, FULL = 28, 48, 256
"""The duties for brightness 100, for the interceptor's 128, and for 255."""

both_kinds_of_group = pytest.mark.parametrize("keep_mix", [False, True])


async def start(rig, keep_mix=False, connected=3, **options):
    row = group("Row", wires(0, 1, 2), keep_mix=keep_mix)
    await rig.start(chip(connected_outputs=[*range(connected)]), row, options=options)


def duties(rig):
    return [round(level * 256) for level in rig.outputs[:4]]


def put_in_hall(rig, *devices, entities=()):
    hall = ar.async_get(rig.hass).async_get_or_create("Hall").id
    for key in devices:
        dr.async_get(rig.hass).async_update_device(rig.device(key).id, area_id=hall)
    for entity_id in entities:
        er.async_get(rig.hass).async_update_entity(entity_id, area_id=hall)


def marked_context():
    return Context(id=f"{Context().id[-10:]}:al:ABCD:skpp:00")


def intercept(rig, adapted, **added):
    """Make some lights come on at brightness 128, by rewriting the actions.

    An area is all of its lights, masters and hidden ones too. The lights that are
    not adapted are called first, in a marked context. The action goes on without them.
    """
    hass, registry = rig.hass, er.async_get(rig.hass)

    def lights_of(data):
        return data.get("entity_id") or [
            entry.entity_id
            for entry in registry.entities.values()
            if entry.domain == "light"
            and er.async_get_effective_area_id(hass, entry) in data["area_id"]
        ]

    def wrap(name, original):
        async def handle(call):
            lights, params = lights_of(call.data), call.data["params"]
            held = [e for e in lights if e in adapted and rig.state(e) == "off"]
            if held and "effect" not in params:
                if others := [e for e in lights if e not in held]:
                    await rig.on(others, context=marked_context(), **params)
                params = params | added | {"brightness": 128}
                data = {"entity_id": held, "params": params}
                call = ServiceCall(hass, "light", name, data, call.context)
            await original.job.target(call)

        hass.services.async_register("light", name, handle, original.schema)

    for name in ("turn_on", "toggle"):
        wrap(name, hass.services.async_services_for_domain("light")[name])


def watch(rig):
    """Return a function that gives each light that an action listed its context."""
    events = async_capture_events(rig.hass, "call_service")
    return lambda action: {
        entity_id: event.context
        for event in events
        if event.data["service"] == action
        and isinstance(named := event.data["service_data"].get("entity_id"), list)
        for entity_id in named
    }


async def test_only_a_plain_group_lists_its_members(rig):
    await start(rig)
    assert rig.attribute(ROW, "entity_id") == MEMBERS
    assert rig.attribute(MASTER, "entity_id") is None
    await rig.change("row", keep_mix=True)
    assert rig.attribute(ROW, "entity_id") is None


@both_kinds_of_group
@pytest.mark.parametrize("target", [ROW, MASTER])
async def test_members_come_on_by_an_action_that_names_them(rig, target, keep_mix):
    await start(rig, keep_mix)
    named, context, frames = watch(rig), Context(), rig.record(0, 1, 2)
    await rig.hass.services.async_call(
        "light", "turn_on", {"entity_id": target}, blocking=True, context=context
    )
    assert named("turn_on") == dict.fromkeys(MEMBERS, context)
    assert [rig.hass.states.get(e).context for e in MEMBERS] == [context] * 3
    assert frames == [[0, 0, 0], [1, 1, 1]]


async def test_members_in_a_long_fade_out_were_named_by_an_off(rig):
    await start(rig, live_states=True)
    await rig.on(ROW)
    named = watch(rig)
    await rig.off(ROW, transition=300)
    assert rig.state(out(0)) == "on"
    assert [*named("turn_off")] == MEMBERS


async def test_snapshot_of_a_group_names_the_members_that_were_lit(rig):
    """The others come on unasked, which also counts as manual control."""
    await start(rig)
    await rig.on(out(1))
    named = watch(rig)
    snapshot = {"state": "on", "brightness": 100, "effect": "off"}
    await rig.call("scene.apply", entities={ROW: snapshot})
    assert [*named("turn_on")] == [out(1)]
    assert duties(rig) == [ASKED] * 3 + [0]


async def test_sequence_names_no_member(rig):
    await start(rig)
    intercept(rig, MEMBERS)
    await rig.call("tlc59xxx.sequence", ROW, step_delay=1)
    assert duties(rig) == [FULL, 0, 0, 0]


@pytest.mark.parametrize(
    ("adapted", "expected"),
    [(MEMBERS, [ADAPTED] * 3), ([out(1)], [ASKED, ADAPTED, ASKED])],
)
async def test_rewritten_calls_to_members_are_the_groups_frame(rig, adapted, expected):
    await start(rig)
    intercept(rig, adapted)
    frames = rig.record()
    await rig.on(ROW, brightness=100)
    assert duties(rig) == [*expected, 0]
    assert len(frames) == 2


@both_kinds_of_group
@pytest.mark.parametrize(
    ("action", "data"),
    [
        ("light.turn_on", {"area_id": "hall", "brightness": 100}),
        ("light.turn_on", {"area_id": ["hall"], "brightness_pct": "39"}),
        ("light.turn_on", {"entity_id": [MASTER, *MEMBERS], "brightness": 100}),
        ("light.turn_on", {"entity_id": [ROW, *MEMBERS], "brightness": 100}),
        ("light.toggle", {"area_id": "hall"}),
    ],
)
async def test_split_action_dims_once_in_one_frame(rig, keep_mix, action, data):
    await start(rig, keep_mix)
    put_in_hall(rig, "chip60", "row")
    intercept(rig, MEMBERS)
    frames = rig.record()
    await rig.call(action, **data)
    assert duties(rig) == [ADAPTED] * 3 + [0]
    assert len(frames) == 2


@both_kinds_of_group
async def test_group_in_a_split_action_serves_its_other_members(rig, keep_mix):
    await start(rig, keep_mix)
    put_in_hall(rig, "row", entities=[out(0)])
    intercept(rig, [out(0)])
    await rig.on(None, area_id="hall", brightness=100)
    assert duties(rig) == [ADAPTED, ASKED, ASKED, 0]


@pytest.mark.parametrize("hidden_by", [None, er.RegistryEntryHider.USER])
async def test_master_in_a_split_area_lights_nothing_elsewhere(rig, hidden_by):
    await start(rig, connected=4)
    put_in_hall(rig, entities=[MASTER, out(3)])
    er.async_get(rig.hass).async_update_entity(MASTER, hidden_by=hidden_by)
    intercept(rig, [out(3)])
    await rig.on(None, area_id="hall", brightness=100)
    assert duties(rig) == [0, 0, 0, ADAPTED]


async def test_master_in_an_area_of_other_lights_stays_off(rig):
    await start(rig)
    other = er.async_get(rig.hass).async_get_or_create(
        "light", "test", "bulb", original_name="Bulb"
    )
    rig.hass.states.async_set(other.entity_id, "off")
    put_in_hall(rig, entities=[MASTER, other.entity_id])
    intercept(rig, [other.entity_id])
    await rig.on(None, area_id="hall")
    assert not any(rig.outputs)


@pytest.mark.parametrize(
    ("area", "brightness", "seconds"),
    [("hall", 100, 0), ("hall", 128, 2), ("attic", 128, 0)],
)
async def test_other_action_is_no_part_of_an_area_call(rig, area, brightness, seconds):
    await start(rig)
    put_in_hall(rig, entities=[MASTER])
    await rig.on(None, area_id=area, brightness=brightness)
    await rig.clock.advance(seconds)
    await rig.on([MASTER], brightness=128)
    assert duties(rig) == [48] * 3 + [0]


async def test_master_takes_its_own_call_after_one_to_its_area(rig):
    await start(rig)
    put_in_hall(rig, "chip60")
    await rig.on(None, area_id="hall", brightness=128)
    await rig.on([MASTER], brightness=128)
    assert duties(rig) == [9] * 3 + [0]


@both_kinds_of_group
async def test_voice_assistant_reaches_the_members_outside_its_area(rig, keep_mix):
    """It calls each light by itself, and only the member's call is rewritten."""
    await start(rig, keep_mix)
    put_in_hall(rig, "row", entities=[out(0)])
    intercept(rig, [out(0)])
    await async_setup_intents(rig.hass)
    slots = {"area": {"value": "Hall"}, "brightness": {"value": 100}}
    await intent.async_handle(rig.hass, "test", "HassLightSet", slots)
    assert duties(rig) == [ADAPTED, FULL, FULL, 0]


async def test_calls_with_their_own_values_still_set_a_level(rig):
    await start(rig)
    context = Context()
    await asyncio.gather(
        *(
            rig.hass.services.async_call(
                "light",
                "turn_on",
                {"entity_id": entity_id, "brightness": brightness},
                blocking=True,
                context=context,
            )
            for entity_id, brightness in ((MASTER, 128), (out(0), 255))
        )
    )
    assert duties(rig) == [48, 0, 0, 0]


async def test_a_scenes_rewritten_call_to_a_member_stays_in_the_scene(rig):
    await start(rig, keep_mix=True)
    intercept(rig, MEMBERS)
    await rig.scene({ROW: 255, out(0): 60})
    assert duties(rig) == [ADAPTED, 0, 0, 0]


async def test_a_scenes_rewritten_call_to_a_mix_does_not_fade_from_its_old_level(rig):
    await start(rig, keep_mix=True)
    intercept(rig, [ROW], transition=1)
    frames = rig.record(0)
    await rig.scene({ROW: 200, out(0): 255})
    await rig.clock.advance(2)
    assert max(frames) == rig.outputs[0] == ADAPTED / 256
