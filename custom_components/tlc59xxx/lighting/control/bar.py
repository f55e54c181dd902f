"""Shows a value as a bar, by lighting a share of a group's members.

When the value changes, the end of the bar travels from member to member.
"""

from ..fade import Purpose
from ..state import LightState, States
from ..wiring import Group, Lamp
from . import lamp_commands
from .commands import Bar, TurnOff, TurnOn

type BarPart = tuple[TurnOn | TurnOff, float]
"""A member's command, and the seconds that it waits."""


def bar_parts(bar: Bar, group: Group, states: States, now: float) -> list[BarPart]:
    """Return each member's command and delay for a bar.

    Lengths are counted in members, from the place at which the bar begins. The member
    at distance 3 fills while the bar's end goes from 3 to 4.
    """
    count = len(group.members)
    members = [
        (lamp, bar.order.turns_before(place, count))
        for place, lamp in enumerate(group.members)
    ]
    lit_to = [
        distance + min(brightness / bar.brightness, 1)
        for lamp, distance in members
        if (brightness := states[lamp.key].brightness_at(now))
    ]
    start = max(lit_to, default=0.0)
    end = bar.share * (1 + max((distance for _, distance in members), default=0))
    return [_part(bar, lamp, distance, start, end) for lamp, distance in members]


def take_part(
    bar: Bar, lamp: Lamp, states: States, part: BarPart, now: float
) -> LightState:
    """Return a member's state after its command in a bar. An alert keeps running."""
    (command, delay), old = part, states[lamp.key]
    if isinstance(command, TurnOn):
        return lamp_commands.turn_on(
            lamp, states, command, now, delay, Purpose.SEQUENCE
        )
    new = lamp_commands.turn_off(lamp, states, command, now, delay, Purpose.SEQUENCE)
    # Keep the bar's full brightness for the next turn_on. Otherwise a member that was
    # only partly filled would come back that dim.
    brightness = bar.brightness if old.on and lamp.optics.dims else old.brightness
    return new._replace(alert=old.alert, brightness=brightness)


def _part(bar: Bar, lamp: Lamp, distance: int, start: float, end: float) -> BarPart:
    """Return one member's command and delay, as the bar's end goes to `end`."""

    def on_lamp(length: float) -> float:
        return min(max(length, distance), distance + 1)

    def reached_at(length: float) -> float:
        return bar.seconds * min(max((length - start) / (end - start), 0.0), 1.0)

    fill, delay, seconds = on_lamp(end) - distance, 0.0, bar.seconds
    if on_lamp(start) != on_lamp(end):
        delay = reached_at(on_lamp(start) if lamp.optics.dims else distance + 0.5)
        seconds = max(reached_at(on_lamp(end)) - delay, 0.0)
    if not lamp.optics.dims:
        fill = float(fill >= 0.5)
    if brightness := round(bar.brightness * fill):
        return TurnOn(brightness, bar.color, transition=seconds), delay
    return TurnOff(seconds), delay
