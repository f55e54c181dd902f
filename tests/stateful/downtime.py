"""What the lights may be after Home Assistant has stopped and started."""

from itertools import product
from math import inf

from ..common import FRAME
from .light import DARK, OFF, ON, STEADY, Fade
from .set_ups import LONGEST_FADE


def after_crash(model, written, unreadable, lost_in_a_call):
    """Allow for a state file that is out of date, and tell whether it may be."""
    layout, now = model.layout, model.now
    saved, before = model.lights | written.lights, dict(model.lights)
    stale = _changed(saved, before, now) or lost_in_a_call or written.has_old_frames
    fading = {key for key in before if saved[key].fade_at(written.time)}
    stale = stale or _has_opposite_fades(layout, saved, fading)
    stale = stale or _has_fade_beside_color(layout, saved, fading, written.time)
    model.allow(saved)
    for key in layout.lamps:
        light = before[key]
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
        elif stale and key in fading and not saved[key].showing(written.time).low:
            # Dark outputs look like the start of its saved fade-in.
            model.lights[key] = model.lights[key]._replace(on=OFF | ON)
        elif not light.may_light(now - 2 * FRAME if stale else now):
            # An unsaved fade-out counts until its last frame is out.
            model.lights[key] = model.lights[key].switched_off()
        elif stale and key in fading and False in saved[key].on:
            # Its level looks like a point of the saved fade-out.
            model.lights[key] = model.lights[key]._replace(on=OFF | ON)
        elif light.on == ON and light.showing(now).low:
            model.lights[key] = model.lights[key]._replace(on=ON)
        elif stale:  # in a fade or a flash that the file may not have
            model.lights[key] = model.lights[key]._replace(on=OFF | ON)
    for key in model.lights if stale else ():
        if key in layout.lamps or layout.is_dimmer(key):
            model.allow_any_brightness(key)
    model.follow_members()
    return bool(stale)


def _has_opposite_fades(layout, saved, fading):
    """Tell whether a lamp may rise and fall, so that its level tells no time."""
    rising = {k for k in fading if saved[k].fade.origin.low < saved[k].target.high}
    falling = {k for k in fading if saved[k].fade.origin.high > saved[k].target.low}
    return any(
        one != other and one in rising and other in falling
        for key in layout.lamps
        for one, other in product([key, *layout.levels_over(key)], repeat=2)
    )


def _has_fade_beside_color(layout, saved, fading, time):
    """Tell whether a fade of colour and another fade may pull an LED both ways."""
    return any(
        other != key or saved[key].fade.ends != saved[key].color_fade_ends
        for key in layout.lamps
        if time < saved[key].color_fade_ends
        for other in fading.intersection([key, *layout.levels_over(key)])
    )


def _changed(saved, lights, now):
    """Return the lights that are not as they were saved, or that flash."""
    return {
        key
        for key, light in lights.items()
        if saved[key][:4] != light[:4]
        or saved[key][6:] != light[6:]
        or now < light.flash_ends + FRAME
    }


def allow_a_second_reading(model, unheard):
    """Let lamps take what they show, if a second start comes before a chip's answer."""
    layout = model.layout
    lamps = layout.lamps.keys() & unheard
    if lamps and layout.limit:  # which has dimmed the others to make room for that chip
        lamps |= {key for key in layout.lamps if layout.chips_of(key) & layout.fed}
    for lamp in lamps:
        for dimmer in layout.levels_over(lamp):
            for key in (dimmer, *layout.lamps_of(dimmer)):
                model.allow_any_brightness(key)
        model.allow_any_brightness(lamp)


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
    for key, light in model.lights.items():
        if written.clock_went_back and written.time < light.color_fade_ends:
            model.lights[key] = light._replace(color_fade_ends=inf)


def limit_fade_ends(model):
    """End the fades that a wrong clock has put off, once their lights are back."""
    latest = model.now + LONGEST_FADE
    for key, light in model.lights.items():
        fade, ends = light.fade, light.color_fade_ends
        model.lights[key] = light._replace(
            fade=fade._replace(ends=latest) if fade and fade.ends == inf else fade,
            color_fade_ends=latest if ends == inf else ends,
        )
