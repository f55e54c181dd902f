"""What the integration assumes of Home Assistant beyond its public interfaces.

This runs in each supported version's own Python, which has no pytest. It prints, as
JSON, what went wrong with each assumption, or null.
"""

import asyncio
from contextvars import ContextVar
import json
import os
from tempfile import TemporaryDirectory
import traceback

from homeassistant import auth, bootstrap, config_entries, loader
from homeassistant.components import light, scene
from homeassistant.components.homeassistant.scene import STATES_SCHEMA
from homeassistant.components.light.reproduce_state import (
    ATTR_GROUP,
    COLOR_GROUP,
    COLOR_MODE_TO_ATTRIBUTE,
)
from homeassistant.core import Context, HomeAssistant, callback
from homeassistant.exceptions import HomeAssistantError, Unauthorized
from homeassistant.helpers import entity_registry as er
from homeassistant.helpers.storage import Store
from homeassistant.setup import async_setup_component
from homeassistant.util.file import WriteError

from custom_components.tlc59xxx.calls.batch import QUIET_TURNS
from custom_components.tlc59xxx.calls.scenes import COMPARED
from custom_components.tlc59xxx.lighting.control.actions import BrightnessStep

PROBE = "light.probe"
MARK = ContextVar("mark", default=None)
ASSUMPTIONS = []


def assumption(check):
    ASSUMPTIONS.append(check)
    return check


class Probe(light.LightEntity):
    """A light at brightness 100 that notes what it is asked."""

    _attr_name, _attr_is_on, _attr_brightness = "Probe", True, 100
    _attr_color_mode, _attr_should_poll = light.ColorMode.BRIGHTNESS, False

    def __init__(self):
        self._attr_supported_color_modes = {light.ColorMode.BRIGHTNESS}
        self.calls = []

    async def async_turn_on(self, **kwargs):
        self.calls.append((kwargs, self._context, MARK.get()))


async def call(hass, action, context=None, **data):
    await hass.services.async_call(*action.split("."), data, True, context)


def hear(hass):
    events = []
    hass.bus.async_listen("call_service", callback(lambda e: events.append(e)))  # noqa: PLW0108
    return events


async def create_scene(hass, brightness):
    entities = {PROBE: {"state": "on", "brightness": brightness}}
    await call(hass, "scene.create", scene_id="test", entities=entities)
    await hass.async_block_till_done()


@assumption
async def a_scene_entity_holds_its_states(hass, probe):
    await create_scene(hass, 9)
    states = (
        hass.data[scene.DATA_COMPONENT].get_entity("scene.test").scene_config.states
    )
    assert (states[PROBE].state, states[PROBE].attributes) == ("on", {"brightness": 9})
    assert STATES_SCHEMA({PROBE: True})[PROBE].state == "on"


@assumption
async def a_scene_calls_within_a_batch_and_in_its_context(hass, probe):
    await create_scene(hass, 9)
    for context in (Context(), Context()):  # the first call has to load the platform
        probe.calls.clear()
        turn_on = call(hass, "scene.turn_on", context, entity_id="scene.test")
        task = hass.async_create_task(turn_on)
        assert not probe.calls, "its event comes first"
        for _ in range(QUIET_TURNS):
            await asyncio.sleep(0)
        assert [c[:2] for c in probe.calls] == [({"brightness": 9}, context)]
        await task


@assumption
async def a_scenes_service_call_is_heard_first_and_has_the_scenes_values(hass, probe):
    events, heard = hear(hass), []
    values = {"brightness": "9", "effect": "off", "rgb_color": [1, 2, 3]}
    data = {"entities": {PROBE: {"state": "on", **values}}, "transition": "2"}

    async def turn_on(**_):
        heard.append(events[-1].data["service_data"])

    @callback
    def trigger(_):
        hass.async_create_task(call(hass, "scene.apply", **data))

    probe.async_turn_on = turn_on
    hass.bus.async_listen("trigger", trigger)
    hass.bus.async_fire("trigger")
    await hass.async_block_till_done()
    assert heard == [{"entity_id": PROBE, "transition": 2, **values}]
    pairs = [*ATTR_GROUP, *COLOR_GROUP, *COLOR_MODE_TO_ATTRIBUTE.values()]
    assert [{*pair} for pair in pairs if len({*pair}) > 1] == [{"white", "brightness"}]


@assumption
async def a_scene_waits_for_its_slowest_call_and_raises_its_error(hass, probe):
    other, answer = Probe(), asyncio.Future()
    await hass.data[light.DATA_COMPONENT].async_add_entities([other])
    probe.async_turn_on = lambda **_: answer
    entities = {e.entity_id: {"state": "on", "brightness": 9} for e in (probe, other)}
    task = hass.async_create_task(call(hass, "scene.apply", entities=entities))
    await asyncio.wait([task], timeout=0.2)
    assert other.calls
    assert not task.done()
    answer.set_exception(error := HomeAssistantError())
    assert await asyncio.gather(task, return_exceptions=True) == [error]


@assumption
async def a_scene_skips_a_light_whose_listed_attributes_match(hass, probe):
    assert {attribute for attribute, _ in ATTR_GROUP + COLOR_GROUP} == {*COMPARED}
    for extra, calls in (({"other": 1}, 0), ({"effect": "off"}, 1)):
        state = {"state": "on", "brightness": 100, **extra}
        await call(hass, "scene.apply", entities={PROBE: state})
        assert len(probe.calls) == calls


@assumption
async def an_event_has_the_callers_data_and_is_heard_in_the_same_turn(hass, probe):
    events, context = hear(hass), Context()
    data = {"entity_id": PROBE, "brightness_step_pct": "10"}

    @callback
    def trigger(_):
        hass.async_create_task(call(hass, "light.turn_on", context, **data))

    hass.bus.async_listen("trigger", trigger)
    hass.bus.async_fire("trigger")
    assert [(e.data["service_data"], e.context) for e in events] == [(data, context)]


@assumption
async def a_scenes_event_comes_before_permissions_are_checked(hass, probe):
    await create_scene(hass, 9)
    await hass.auth.async_create_user("Owner")
    user = await hass.auth.async_create_user("Guest", group_ids=["system-read-only"])
    events, context = hear(hass), Context(user_id=user.id)
    turn_on = call(hass, "scene.turn_on", context, entity_id="scene.test")
    (result,) = await asyncio.gather(turn_on, return_exceptions=True)
    assert isinstance(result, Unauthorized)
    assert [event.context.user_id for event in events] == [user.id]


@assumption
async def a_step_is_rounded_as_we_round_it(hass, probe):
    for amount in range(-30, 70, 7):
        await call(hass, "light.turn_on", entity_id=PROBE, brightness_step_pct=amount)
        stepped = BrightnessStep(amount, in_percent=True).taken_from(100)
        assert probe.calls[-1][0] == {"brightness": stepped}


@assumption
async def a_default_profile_can_be_looked_up(hass, probe):
    profiles, found = hass.data[light.DATA_PROFILES], {}
    default = light.Profile("group.all_lights.default", None, None, 200)
    profiles.data[default.name] = default
    profiles.apply_default(PROBE, False, found)
    await call(hass, "light.turn_on", entity_id=PROBE)
    assert probe.calls[-1][0] == found == {"brightness": 200}


@assumption
async def a_context_variable_reaches_the_entity(hass, probe):
    MARK.set("passed on")
    await call(hass, "light.turn_on", entity_id=[PROBE])
    assert probe.calls[-1][2] == "passed on"


@assumption
async def the_registry_remembers_a_removed_entity(hass, probe):
    registry, key = er.async_get(hass), ("light", "test", "key")
    entity_id = registry.async_get_or_create(*key).entity_id
    registry.async_update_entity(entity_id, new_entity_id="light.renamed")
    registry.async_remove("light.renamed")
    assert registry.deleted_entities[key].entity_id == "light.renamed"
    assert registry.async_get_or_create(*key).entity_id == "light.renamed"


@assumption
async def a_reserved_id_is_given_to_no_new_entity(hass, probe):
    hass.states.async_reserve("light.test_key")
    entry = er.async_get(hass).async_get_or_create("light", "test", "key")
    assert entry.entity_id != "light.test_key"


@assumption
async def a_store_can_see_that_its_write_failed(hass, probe):
    errors = []

    class Watched(Store):
        async def _async_write_data(self, data):
            try:
                await super()._async_write_data(data)
            except WriteError as error:
                errors.append(error)
                raise

    store = Watched(hass, 1, "blocked", atomic_writes=True)
    await hass.async_add_executor_job(os.makedirs, store.path)
    await store.async_save({})
    assert errors


async def try_out(check):
    with TemporaryDirectory() as folder:
        hass = HomeAssistant(folder)
        hass.config.skip_pip = True
        loader.async_setup(hass)
        hass.config_entries = config_entries.ConfigEntries(hass, {})
        await bootstrap.async_load_base_functionality(hass)
        hass.auth = await auth.auth_manager_from_config(hass, [], [])
        for domain in ("homeassistant", "scene", "light"):
            assert await async_setup_component(hass, domain, {})
        await hass.async_start()
        await hass.data[light.DATA_COMPONENT].async_add_entities([probe := Probe()])
        try:
            await check(hass, probe)
        except Exception:  # noqa: BLE001 - reported to the test
            return traceback.format_exc()
        finally:
            await hass.async_stop()


if __name__ == "__main__":
    print(json.dumps({c.__name__: asyncio.run(try_out(c)) for c in ASSUMPTIONS}))  # noqa: T201
