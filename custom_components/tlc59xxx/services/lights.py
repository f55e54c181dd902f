"""The services on lights: their fields, and the command that each call becomes."""

from collections.abc import Callable
from math import isfinite
from typing import NamedTuple

import probatio

from homeassistant.components.light import (
    ATTR_BRIGHTNESS_PCT,
    ATTR_EFFECT,
    ATTR_TRANSITION,
)
from homeassistant.const import ATTR_STATE
from homeassistant.core import HomeAssistant, ServiceCall
from homeassistant.helpers import config_validation as cv
from homeassistant.helpers.typing import VolDictType

from ..calls.service_fields import (
    BRIGHTNESS_FIELDS,
    COLOR_FIELDS,
    Data,
    effect_name,
    read_brightness,
    read_color,
)
from ..const import MAX_TRANSITION
from ..light import Tlc59xxxLight
from ..lighting.control.commands import (
    Bar,
    Command,
    Order,
    SetSpeed,
    StartAlert,
    StartDimming,
    StartSequence,
    StopDimming,
    StopEffect,
    StopFade,
    TurnOff,
    TurnOn,
)
from ..lighting.curve import FULL
from ..lighting.effects.animation import (
    FRAME_TIME,
    LONGEST_PERIOD,
    SHORTEST_PERIOD,
    Pattern,
)
from ..lighting.effects.catalog import BLINK_CUSTOM, CUSTOM
from ..lighting.effects.running import (
    EFFECT_OFF,
    FASTEST_SPEED,
    SLOWEST_SPEED,
    takes_steps,
)
from ..lighting.effects.steps import LONGEST_STEP, MOST_STEPS, EffectStep, Steps
from ..validation import at_most_one, invalid, within

ATTR_DIRECTION = "direction"
ATTR_DURATION = "duration"
ATTR_DUTY = "duty"
ATTR_FADE = "fade"
ATTR_PERIOD = "period"
ATTR_SECONDS = "seconds"
ATTR_SPEED = "speed"
ATTR_STEP_DELAY = "step_delay"
ATTR_STEPS = "steps"
ATTR_VALUE = "value"

LONGEST_ALERT = 86400

_NUMBER = probatio.Coerce(float)
_STEP = probatio.Schema(
    {
        probatio.Required(ATTR_BRIGHTNESS_PCT): _NUMBER,
        probatio.Required(ATTR_SECONDS): _NUMBER,
        probatio.Optional(ATTR_FADE, default=False): cv.boolean,
        **COLOR_FIELDS,
    }
)
_ALONG_A_GROUP: VolDictType = {
    probatio.Optional(ATTR_DIRECTION, default=Order.FORWARD): probatio.Coerce(Order),
    probatio.Optional(ATTR_TRANSITION): _NUMBER,
    **BRIGHTNESS_FIELDS,
    **COLOR_FIELDS,
}

type _Lights = list[Tlc59xxxLight]


def _transition(data: Data) -> float | None:
    if ATTR_TRANSITION not in data:
        return None
    return within(data, ATTR_TRANSITION, 0, MAX_TRANSITION)


def _blink(call: ServiceCall) -> Command:
    shortest, longest = round(SHORTEST_PERIOD, 2), round(LONGEST_PERIOD, 2)
    period = within(call.data, ATTR_PERIOD, shortest, longest)
    duty = within(call.data, ATTR_DUTY, 1, 99) / 100
    return TurnOn(effect=BLINK_CUSTOM, pattern=Pattern.nearest(period, duty))


def _sequence(call: ServiceCall) -> Command:
    data, transition = call.data, _transition(call.data)
    brightness, color = read_brightness(data), read_color(call.hass, data)
    step: TurnOn | TurnOff = TurnOff(transition)
    if data[ATTR_STATE] and not (color and color.is_black):
        step = TurnOn(brightness, color, transition=transition)
    return StartSequence(
        step, data[ATTR_DIRECTION], within(data, ATTR_STEP_DELAY, 0, 600)
    )


def _bar(call: ServiceCall) -> Command:
    data, color = call.data, read_color(call.hass, call.data)
    try:
        percent = float(data[ATTR_VALUE])
    except TypeError, ValueError, OverflowError:
        percent = None
    if percent is None or not isfinite(percent):
        raise invalid("not_a_number", value=data[ATTR_VALUE])
    share = 0.0 if color and color.is_black else min(max(percent / 100, 0.0), 1.0)
    brightness, seconds = read_brightness(data) or FULL, _transition(data) or 0.0
    return Bar(share, data[ATTR_DIRECTION], seconds, brightness, color)


def _effect(call: ServiceCall) -> Command:
    data, speed = call.data, None
    brightness, color = read_brightness(data), read_color(call.hass, data)
    if ATTR_SPEED in data:
        speed = within(data, ATTR_SPEED, SLOWEST_SPEED, FASTEST_SPEED)
    if ATTR_EFFECT not in data and ATTR_STEPS not in data:
        if not speed or brightness or color or ATTR_DURATION in data:
            raise invalid("no_effect")
        return SetSpeed(speed)

    name = effect_name(data.get(ATTR_EFFECT, CUSTOM))
    if not takes_steps(name):
        at_most_one(data, (ATTR_EFFECT, ATTR_STEPS))
    steps = _steps(call.hass, data[ATTR_STEPS]) if ATTR_STEPS in data else None
    if ATTR_DURATION in data:
        seconds = within(data, ATTR_DURATION, 0.1, LONGEST_ALERT)
        if name == EFFECT_OFF and not (brightness or color):
            return StopEffect()
        return StartAlert(seconds, brightness, color, name, steps, speed)
    if name == EFFECT_OFF and not (brightness or color):
        return StopEffect(speed)
    return TurnOn(brightness, color, name, steps=steps, speed=speed)


def _steps(hass: HomeAssistant, entries: list[object]) -> Steps:
    if not 1 <= len(entries) <= MOST_STEPS:
        raise invalid("step_count", count=len(entries), most=MOST_STEPS)
    return Steps(tuple(_step(hass, e, n) for n, e in enumerate(entries, start=1)))


def _step(hass: HomeAssistant, entry: object, number: int) -> EffectStep:
    try:
        data = _STEP(entry)
    except probatio.Invalid as error:
        raise invalid("step_invalid", number=number) from error
    if not FRAME_TIME <= (seconds := data[ATTR_SECONDS]) <= LONGEST_STEP:
        raise invalid("step_length", number=number, longest=LONGEST_STEP)
    gain = within(data, ATTR_BRIGHTNESS_PCT, 0, 100) / 100
    if (color := read_color(hass, data)) and color.is_black:
        gain, color = 0.0, None
    return EffectStep(gain, seconds, data[ATTR_FADE], color)


def _start_dimming(call: ServiceCall) -> Command:
    direction = call.data.get(ATTR_DIRECTION)
    duration = within(call.data, ATTR_DURATION, 0.1, 600)
    return StartDimming(direction and direction == "up", duration)


def _groups(lights: _Lights, call: ServiceCall) -> _Lights:
    """Return only the groups, since a call to an area also targets their members."""
    groups = [light for light in lights if light.key in light.coordinator.wiring.groups]
    if not groups:
        raise invalid("not_a_group")
    return groups


def _offering_effect(lights: _Lights, call: ServiceCall) -> _Lights:
    """Return the lights that have the effect. A call to an area may target others."""
    typed = call.data.get(ATTR_EFFECT, CUSTOM)
    offered = {light: light.effect_list or [] for light in lights}
    name = effect_name(typed)
    if able := [light for light in lights if name in offered[light]]:
        return able
    longest = max(offered.values(), key=len)
    raise invalid("unknown_effect", effect=typed, effects=", ".join(longest))


class LightService(NamedTuple):
    """A service: its fields, how a call becomes a command, and which lights get it."""

    schema: VolDictType
    command: Callable[[ServiceCall], Command]
    targets: Callable[[_Lights, ServiceCall], _Lights] = lambda lights, _: lights


LIGHT_SERVICES = {
    "bar": LightService(
        {probatio.Required(ATTR_VALUE): cv.match_all, **_ALONG_A_GROUP}, _bar, _groups
    ),
    "blink": LightService(
        {
            probatio.Optional(ATTR_PERIOD, default=1): _NUMBER,
            probatio.Optional(ATTR_DUTY, default=50): _NUMBER,
        },
        _blink,
    ),
    "effect": LightService(
        {
            # YAML reads a bare off as a boolean.
            probatio.Optional(ATTR_EFFECT): lambda name: cv.string(
                EFFECT_OFF if name is False else name
            ),
            probatio.Optional(ATTR_STEPS): cv.ensure_list,
            probatio.Optional(ATTR_SPEED): _NUMBER,
            probatio.Optional(ATTR_DURATION): _NUMBER,
            **BRIGHTNESS_FIELDS,
            **COLOR_FIELDS,
        },
        _effect,
        _offering_effect,
    ),
    "sequence": LightService(
        {
            probatio.Optional(ATTR_STATE, default=True): cv.boolean,
            probatio.Optional(ATTR_STEP_DELAY, default=0.2): _NUMBER,
            **_ALONG_A_GROUP,
        },
        _sequence,
        _groups,
    ),
    "start_dimming": LightService(
        {
            probatio.Optional(ATTR_DIRECTION): probatio.In(("up", "down")),
            probatio.Optional(ATTR_DURATION, default=5): _NUMBER,
        },
        _start_dimming,
    ),
    "stop_dimming": LightService({}, lambda _: StopDimming()),
    "stop_fade": LightService({}, lambda _: StopFade()),
}
