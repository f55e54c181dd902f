"""What people and automations ask of the lights."""

import asyncio
from contextlib import suppress
from functools import partial
from itertools import starmap

from homeassistant.core import Context

from ..model import LeftOpenError
from ..rules import Request
from ..set_ups import ON_DELAY, SWITCH
from .call_checks import call, existing, run
from .scenes import requests_of


async def turn_on(harness, lights, **data):
    await _switch(harness, "light.turn_on", lights, Request(**data), data)


async def turn_off(harness, lights, **data):
    await _switch(harness, "light.turn_off", lights, Request(False, **data), data)


async def step(harness, lights, **data):
    """Step the brightness, if the model can tell whether that leaves the lights on."""
    model, lights = harness.model, existing(harness, harness.available(lights))
    waits = harness.layout.switched and harness.rig.state(SWITCH) == "off"
    fades = any(light.fade_at(harness.now) for light in model.lights.values())
    if harness.is_healthy and not (waits and fades):
        with suppress(LeftOpenError):
            model.copy().command(dict.fromkeys(lights, Request(**data)))
            await turn_on(harness, lights, **data)


async def in_parallel(harness, states, transition):
    """Make different calls in one context, as a script's `parallel` does."""
    lights = existing(harness, harness.available(states))
    if not (lights and harness.is_healthy):
        return
    has_color = harness.layout.has_color
    states = {k: states[k] if has_color(k) else (states[k][0], None) for k in lights}
    requests = requests_of(states, transition)
    context = Context()

    async def make(key, request):
        data = {"brightness": request.brightness, "rgb_color": request.rgb_color}
        await harness.rig.call(
            "light.turn_on" if request.on else "light.turn_off",
            key,
            context=context,
            transition=transition,
            **{name: value for name, value in data.items() if value},
        )

    async def make_all():
        await asyncio.gather(*starmap(make, requests.items()))

    then = partial(harness.model.command, requests, asked_at=harness.now)
    await run(harness, make_all(), then)


async def flash(harness, lights):
    await call(
        harness,
        "light.turn_on",
        existing(harness, lights),
        lambda reached: harness.model.flash(reached, 1),
        flash="short",
    )


async def stop_fade(harness, lights):
    await call(
        harness,
        "tlc59xxx.stop_fade",
        existing(harness, lights),
        harness.model.stop_fade,
    )


async def sequence(harness, group, on, direction):
    await call(
        harness,
        "tlc59xxx.sequence",
        existing(harness, [group]),
        lambda _: harness.model.sequence(group, on, direction, 0.2),
        state=on,
        direction=direction,
    )


async def set_level(harness, master, brightness):
    await call(
        harness,
        "number.set_value",
        [f"number.{master[6:]}_level"],
        lambda _: harness.model.set_level(master, brightness),
        value=brightness,
    )


async def set_current(harness, regulator, milliamps):
    number = f"number.tlc59116_{regulator:#x}_output_current"
    await call(harness, "number.set_value", [number], lambda _: None, value=milliamps)
    harness.note_new_settings()  # under a limit, the outputs are others


async def press_the_led_test(harness, regulator):
    if subentry := harness.subentries.get(f"chip{regulator:x}"):
        harness.may_light |= {(subentry["data"]["address"], n) for n in range(3)}
    harness.supply_needed_at = harness.now + ON_DELAY
    button = f"button.tlc59116_{regulator:#x}_test_leds"
    await call(harness, "button.press", [button], lambda _: None)


async def cancel_a_call(harness, light, on, brightness, turns):
    """Cancel a call after some turns of the event loop. It may or may not count."""
    rig, model = harness.rig, harness.model
    if not (harness.is_healthy and light in model.lights):
        return
    before = dict(model.lights)
    task = asyncio.create_task(rig.on(light, brightness=brightness * on))
    for _ in range(turns):
        await asyncio.sleep(0)
    task.cancel()
    await rig.clock.advance(ON_DELAY if harness.layout.switched else 0)
    with suppress(asyncio.CancelledError):
        await task
    model.command({light: Request(on, brightness)})
    model.allow(before)
    harness.supply_needed_at = harness.now


async def call_on_a_hung_bus(harness, light, brightness):
    rig = harness.rig
    if not harness.is_healthy or harness.layout.switched:
        return
    harness.last_fault_at = harness.now
    rig.adapter.free.clear()
    await turn_on(harness, [light], brightness=brightness)
    rig.adapter.free.set()
    harness.last_fault_at = harness.now


async def _switch(harness, action, lights, request, data):
    await call(
        harness,
        action,
        existing(harness, lights),
        lambda reached: harness.model.command(dict.fromkeys(reached, request)),
        **data,
    )
