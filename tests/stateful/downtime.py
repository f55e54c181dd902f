"""What the lights may be after Home Assistant has stopped and started."""

from math import inf

from ..common import FRAME
from .layout import LONGEST_FADE
from .light import DARK, OFF, ON, STEADY, Fade


def after_crash(model, written, unreadable, lost_in_a_call):
    """Allow for a state file that is out of date. Running chips make up for it."""
    layout, now = model.layout, model.now
    saved, before = model.lights | written.lights, dict(model.lights)
    stale = _changed(saved, before, now) | lost_in_a_call
    # The outputs tell how far the saved fades had come. If one of those was changed
    # since, nothing tells which, and any of them may stay where it is.
    fading = {key for key in before if saved[key].fade_at(written.time)}
    if stale & fading:
        stale |= fading
    model.allow(saved)
    for key in layout.lamps:
        light = before[key]
        guessed = bool(stale & {key, *layout.levels_over(key)})
        # Under a limit, every lamp's outputs depend on all the others.
        if guessed or (stale and layout.limit and layout.chips_of(key) & layout.fed):
            _read_from_outputs(model, key)
        blinks = model.blinks(key, saved) or model.blinks(key, before)
        if stale and blinks:
            # A dark phase looks like an off, and the chip's blinker has no name.
            lamp = model.lights[key]
            model.lights[key] = lamp._replace(
                on=lamp.on | OFF | ON, effect=lamp.effect | STEADY | {"blink_custom"}
            )
        elif key in unreadable | written.unreadable:
            if stale:
                model.lights[key] = model.lights[key]._replace(on=OFF | ON)
        elif not light.may_light(now):
            model.lights[key] = model.lights[key].switched_off()
        elif key in stale & fading and False in saved[key].on:
            # Its level looks like a point of the saved fade-out.
            model.lights[key] = model.lights[key]._replace(on=OFF | ON)
        elif light.on == ON and light.showing(now).low:
            model.lights[key] = model.lights[key]._replace(on=ON)
        elif stale:  # in a fade or a flash that the file may not have
            model.lights[key] = model.lights[key]._replace(on=OFF | ON)
            model.allow_any_brightness(key)
    model.follow_members()


def _changed(saved, lights, now):
    """Return the lights that are not as they were saved, or that flash."""
    return {
        key
        for key, light in lights.items()
        if saved[key][:4] != light[:4] or now < light.flash_ends + FRAME
    }


def _read_from_outputs(model, key):
    """Allow any brightness for a lamp, its master and the master's other members."""
    model.allow_any_brightness(key)
    for level in model.layout.levels_over(key):
        if level.endswith("_master"):
            for other in (level, *model.layout.groups[level].members):
                model.allow_any_brightness(other)


def allow_any_pace(model, written, unreadable):
    """Let the saved fades go on at any pace. None that ends dark gets brighter."""
    for key, light in model.lights.items():
        saved = written.lights.get(key, light).fade_at(written.time)
        fades = [f for f in (saved, light.fade_at(written.time)) if f]
        if not fades:
            continue
        origin, ends = fades[0].origin | fades[-1].origin, max(f.ends for f in fades)
        if light.on == OFF and key not in unreadable | written.unreadable:
            origin = light.showing(model.now - 0.05) | DARK
        if written.clock_went_back:
            ends = inf
        model.lights[key] = light._replace(fade=Fade(origin, written.time, ends, False))


def limit_fade_ends(model):
    """End the fades that a wrong clock has put off, once their lights are back."""
    for key, light in model.lights.items():
        if light.fade and light.fade.ends == inf:
            fade = light.fade._replace(ends=model.now + LONGEST_FADE)
            model.lights[key] = light._replace(fade=fade)
