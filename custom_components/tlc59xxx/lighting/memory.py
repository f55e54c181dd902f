"""What is kept of lights while Home Assistant is not running."""

from dataclasses import dataclass
from typing import NamedTuple

from .color import Color
from .curve import FULL
from .effects import DEFAULT_PATTERN, Effect, Pattern
from .fade import Fade
from .group import Group
from .lamp import Lamp
from .light import Light
from .master import Master
from .optics import Glow


class SavedFade(NamedTuple):
    """A fade that was under way."""

    origin: Glow
    begins: float
    ends: float


@dataclass(frozen=True, slots=True)
class Memory:
    """A light's state, in terms that outlast its settings."""

    on: bool = False
    brightness: int = FULL
    color: Color | None = None
    effect: str | None = None
    pattern: Pattern = DEFAULT_PATTERN
    fade: SavedFade | None = None
    last_on: frozenset[str] = frozenset()
    reconfigured: bool = False
    """Its settings have changed since, so its outputs are no evidence."""


def remember(light: Light, now: float) -> Memory:
    """Return what to keep of a light."""
    lamp = light.dimmer if isinstance(light, Master) else light
    state, effect = lamp.state, light.state.effect
    fade = state.fade if state.fade and now < state.fade.ends else None
    return Memory(
        on=state.on,
        brightness=state.brightness,
        color=state.color,
        effect=effect.name if effect else None,
        pattern=light.state.pattern,
        fade=SavedFade(fade.origin, fade.begins, fade.ends) if fade else None,
        last_on=light.last_on if isinstance(light, Master) else frozenset(),
    )


def recall(light: Light, memory: Memory, now: float) -> None:
    """Give a light its remembered state, as far as it can still take it."""
    effect = None
    if memory.effect in light.effects and (memory.on or isinstance(light, Group)):
        effect = Effect.begin(memory.effect, now, memory.pattern)
    light.state = light.state._replace(effect=effect, pattern=memory.pattern)
    if isinstance(light, Master):
        light.last_on = memory.last_on
        light = light.dimmer
        light.aim(memory.brightness)
    elif isinstance(light, Lamp):
        light.aim(memory.brightness, memory.color)
        if not memory.on:
            light.state = light.state._replace(on=False, glow=light.optics.dark)
    else:
        return
    if memory.fade and len(memory.fade.origin.levels) == len(light.optics.grids):
        origin, begins, ends = memory.fade
        highest = light.optics.curve.highest
        origin = origin._replace(levels=tuple(min(a, highest) for a in origin.levels))
        fade = Fade(light.optics, origin, light.state.glow, begins, ends)
        light.state = light.state._replace(fade=fade)
