"""Works out one lamp's new state for each kind of command."""

from ..color import Color
from ..curve import FULL
from ..effects.animation import Pattern
from ..effects.built_in import Blink, Steady
from ..effects.running import EFFECT_OFF, Effect
from ..fade import LONG_FADE, ColorFade, Fade, Purpose
from ..state import Alert, LightState, States, effects_on, showing
from ..wiring import Lamp
from .commands import StartAlert, TurnOff, TurnOn

_FLASH = Blink(Pattern(0.5, 0.5))


def new_fade(
    origin: float,
    target: float,
    begins: float,
    seconds: float,
    purpose: Purpose = Purpose.TRANSITION,
) -> Fade:
    """Return a fade that takes this long."""
    return Fade(origin, target, begins, begins + seconds, purpose, seconds > LONG_FADE)


def with_effect(state: LightState, command: TurnOn, now: float) -> LightState:
    """Return a light's state with the effect and the speed that a turn_on names.

    An effect that runs already keeps its rhythm. A new colour ends an effect that makes
    its own colours.
    """
    if command.speed:
        state = with_speed(state, command.speed, now)
    running = state.effect
    if command.effect is None:
        if command.color and running and running.animation.makes_colors:
            return state._replace(effect=None)
        return state
    if command.pattern or command.steps:
        state = state._replace(
            pattern=command.pattern or state.pattern, steps=command.steps or state.steps
        )
    if (effect := state.begin_effect(command.effect, now)) is None:
        return without_effect(state)
    if running and (running.name, running.animation) == (effect.name, effect.animation):
        return state
    return state._replace(effect=effect)


def without_effect(state: LightState) -> LightState:
    """End a light's effect and its alert."""
    if state.effect or state.alert:
        return state._replace(effect=None, alert=None)
    return state


def with_speed(state: LightState, speed: float, now: float) -> LightState:
    """Set the speed of a light's effects, including the one that runs."""
    effect = state.effect and state.effect.at_speed(speed, now)
    return state._replace(speed=speed, effect=effect)


def with_target(
    lamp: Lamp, state: LightState, brightness: int | None, color: Color | None
) -> LightState:
    """Return a lamp's state as on, with no fade, at this brightness and colour.

    For either one that is None, the lamp keeps its last value.
    """
    optics = lamp.optics
    mix = state.mix if state.on and not (brightness or color) else None
    color = (color and lamp.palette.fit(color)) or state.color
    brightness = brightness or state.brightness
    if not optics.dims:
        brightness = FULL
        color = optics.recognise(optics.steady(FULL, color))[1]
    # Pass the fields by position, since `_replace` would be the slowest part of a large
    # scene.
    return LightState(
        True, brightness, color, state.effect, state.pattern, None, None, mix,
        state.alert, state.dimmed_up, state.last_on, state.steps, state.speed,
    )  # fmt: skip


def turn_on(
    lamp: Lamp,
    states: States,
    command: TurnOn,
    now: float,
    delay: float = 0.0,
    purpose: Purpose = Purpose.TRANSITION,
) -> LightState:
    """Turn a lamp on, and fade what the command names. Other fades go on."""
    old = states[lamp.key]
    new = with_effect(old, command, now)
    new = with_target(lamp, new, command.brightness, command.color)
    seconds = _seconds(lamp, command.transition)
    if not (delay or seconds or old.fade or old.color_fade):
        return new

    # If the call ends an effect, the fade starts from what that effect was showing.
    effects = effects_on(lamp, states)
    ends_effect = (
        old.effect
        and len(effects) == 1
        and not (new.effect and new.effect.began == old.effect.began)
    )
    brightness, mix = showing(lamp, old, effects if ends_effect else {}, now)
    pace = new_fade(brightness, new.brightness, now + delay, seconds, purpose)
    fade = pace if pace.ends > now and brightness != new.brightness else None
    if purpose is Purpose.TRANSITION and _keeps_fade(old, command, now):
        fade, pace = old.fade, pace._replace(target=brightness)

    color_fade = old.color_fade_at(now)
    if command.color or not color_fade:
        color_fade = None
        moves = new.color and mix != (new.mix or lamp.optics.mix(new.color))
        if moves and brightness and pace.ends > now:
            level = lamp.optics.curve.level(brightness)
            # A mix that was read from a chip can exceed 1 by rounding. Cap it, or the
            # excess would show at a new brightness.
            origin = tuple([level * min(share, 1) for share in mix])
            color_fade = ColorFade(origin, pace)
    return new._replace(fade=fade, color_fade=color_fade)


def turn_off(
    lamp: Lamp,
    states: States,
    command: TurnOff,
    now: float,
    delay: float = 0.0,
    purpose: Purpose = Purpose.TRANSITION,
) -> LightState:
    """Fade to dark from what is showing."""
    old = states[lamp.key]
    fade = mix = None
    if (seconds := _seconds(lamp, command.transition)) or delay:
        brightness, shown = showing(lamp, old, effects_on(lamp, states), now)
        if brightness:
            fade = new_fade(brightness, 0, now + delay, seconds, purpose)
            mix = shown if old.color else None
    return stop_dimming(old, now)._replace(
        on=False, effect=None, fade=fade, color_fade=None, mix=mix, alert=None
    )


def switch_in_turn(
    lamp: Lamp, states: States, command: TurnOn | TurnOff, now: float, delay: float
) -> LightState:
    """Turn a lamp on or off at its turn in a sequence, which is `delay` from now.

    If an earlier sequence is switching the lamp the same way, the sooner of the two
    turns counts. A transition to the same target goes on if it ends before the turn.
    """
    old = states[lamp.key]
    fade = old.fade_at(now)
    keep = False
    if fade and fade.purpose is Purpose.HELD:
        states = {**states, lamp.key: stop_dimming(old, now)}
    elif fade and old.on == isinstance(command, TurnOn):
        if fade.purpose is Purpose.SEQUENCE:
            wait = max(0.0, fade.begins - now)
            keep, delay = wait <= delay, min(delay, wait)
        else:
            keep = fade.ends <= now + delay
    if isinstance(command, TurnOn):
        new = turn_on(lamp, states, command, now, delay, Purpose.SEQUENCE)
    else:
        new = turn_off(lamp, states, command, now, delay, Purpose.SEQUENCE)
    same_target = (new.on, new.brightness, new.color) == old[:3]
    return old._replace(alert=new.alert) if keep and same_target else new


def start_alert(
    lamp: Lamp, states: States, command: StartAlert, target: str, now: float
) -> LightState:
    """Start an alert on a lamp. `target` is the lamp or group that was called."""
    state, asked = states[lamp.key], states[target]
    if command.effect:
        steps, speed = command.steps or asked.steps, command.speed or asked.speed
        effect = Effect.begin(command.effect, now, asked.pattern, steps, speed)
        effect = effect or Effect(EFFECT_OFF, Steady(), now)
    else:
        # A lit lamp's flash begins with its dark half, so that it shows at once.
        offset = _FLASH.pattern.period / 2 if state.brightness_at(now) else 0.0
        effect = Effect("flash", _FLASH, now, offset=offset)
    is_black = command.color and command.color.is_black
    color = None if is_black else command.color
    lit = with_target(lamp, state, command.brightness, color)
    # A black flash could not be seen, so a flash ignores black and uses the lamp's own
    # colour. With an effect named, black makes the lamp dark.
    brightness = 0 if is_black and command.effect else lit.brightness
    alert = Alert(effect, target, now + command.seconds, brightness, lit.color)
    return state._replace(alert=alert)


def dims_up(up: bool | None, brightness: float, dimmed_up: bool) -> bool:
    """Tell whether a held button brightens a light.

    If `up` is None, act as a one-button dimmer does: go up from the dimmest, down from
    full, and otherwise the opposite way to last time.
    """
    if up is not None:
        return up
    return round(brightness) <= 1 or not (round(brightness) == FULL or dimmed_up)


def start_dimming(
    lamp: Lamp, states: States, up: bool, duration: float, now: float
) -> LightState:
    """Start a held button's fade, to full or to brightness 1, but never to off."""
    state = states[lamp.key]
    brightness = state.brightness_at(now)
    if not (lamp.optics.dims and (up or brightness)):
        return state
    target = FULL if up else 1
    seconds = duration * abs(target - max(brightness, 1)) / (FULL - 1)
    command = TurnOn(target, transition=seconds)
    return turn_on(lamp, states, command, now, purpose=Purpose.HELD)


def stop_dimming(state: LightState, now: float) -> LightState:
    """Stay at the brightness that a held button has reached."""
    fade = state.fade_at(now)
    if fade is None or fade.purpose is not Purpose.HELD:
        return state
    return state._replace(brightness=max(1, round(fade.brightness(now))), fade=None)


def stop_fade(lamp: Lamp, state: LightState, now: float) -> LightState:
    """Stay at the brightness and colour that are showing."""
    if not (state.fade_at(now) or state.color_fade_at(now)):
        return state
    if not (brightness := state.brightness_at(now)):
        return state._replace(on=False, effect=None, fade=None, color_fade=None)
    color = state.color_at(lamp.optics, now)
    return with_target(lamp, state, max(1, round(brightness)), color)


def _seconds(lamp: Lamp, transition: float | None) -> float:
    if not lamp.optics.dims:
        return 0.0
    return lamp.transition if transition is None else transition


def _keeps_fade(state: LightState, command: TurnOn, now: float) -> bool:
    """Tell whether a turn_on leaves the fade of brightness as it is."""
    fade = state.fade_at(now)
    if fade is None or command.brightness or not state.on:
        return False
    # A bare turn_on does not wait for the lamp's turn in a sequence.
    return bool(now >= fade.begins or command.color or command.effect)
