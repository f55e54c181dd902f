"""The plan of an action: which command each lamp, dimmer and group gets."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from statistics import fmean
from typing import NamedTuple

from ..curve import FULL
from ..report import StateView
from ..state import States
from ..wiring import Group, Lamp
from .actions import Action, BrightnessStep, Call, Conditions
from .commands import Command, StartDimming, TurnOff, TurnOn
from .dimmers import DimmerCommand
from .lamp_commands import dims_up


class Route(NamedTuple):
    """The one command that a lamp gets, and the last call that contributed to it."""

    command: Command
    call: Call
    delay: float | None = None
    """The seconds until the lamp's turn in a sequence or a bar, and otherwise None."""


@dataclass(slots=True)
class Plan:
    """The commands that an action results in, in the order in which they apply."""

    speeds: dict[str, float] = field(default_factory=dict)
    """By light, the new speed of its effects."""
    lamps: dict[Lamp, Route] = field(default_factory=dict)
    dimmers: list[tuple[Group, DimmerCommand]] = field(default_factory=list)
    effects: dict[str, TurnOn] = field(default_factory=dict)
    """By group, the command that starts or ends its effect."""
    directions: dict[str, bool] = field(default_factory=dict)
    """By group, whether a held button brightens it."""
    last: list[tuple[Lamp, Call]] = field(default_factory=list)
    """The alerts and the stop commands of lamps and dimmers, which apply last."""
    served: dict[Lamp, Route] = field(default_factory=dict)
    """The commands that members got from their groups, and not from a call to them.

    These are in `lamps` too. `calls/members.py` passes them on as service calls.
    """


def merged(first: Command, second: Command) -> Command:
    """Return the second of two commands to one light.

    If both are turn_ons, the first fills in the fields that the second leaves out.
    """
    if isinstance(first, TurnOn) and isinstance(second, TurnOn):
        pairs = zip(first, second, strict=True)
        return TurnOn._make(old if new is None else new for old, new in pairs)
    return second


class Planner:
    """Holds an action, the states before it, and the plan that routing fills in."""

    def __init__(
        self, conditions: Conditions, states: States, action: Action, now: float
    ) -> None:
        """Start with an empty plan."""
        self.conditions, self.wiring = conditions, conditions.wiring
        self.states, self.action, self.now = states, action, now
        self.plan = Plan()
        self.calls: dict[str, Call] = {}
        """One call for each light, without the alerts and stops."""

    def add(self, lamp: Lamp, new: Route) -> Route:
        """Give a lamp a command, merged with any that the plan has for it already."""
        routes = self.plan.lamps
        if lamp in routes:
            new = new._replace(command=merged(routes[lamp].command, new.command))
        routes[lamp] = new
        return new

    def stepped(self, key: str, command: Command, step: BrightnessStep) -> Command:
        """Return a command with a brightness step applied to what the light reports.

        A brightness step down to 0 gives a turn_off.
        """
        if not isinstance(command, TurnOn | TurnOff):
            return command
        wiring, absent, _, live = self.conditions
        report = StateView(wiring, self.states, absent, live).report(key, self.now)
        brightness = step.taken_from((report.brightness or FULL) if report.on else 0)
        if not brightness:
            return TurnOff(command.transition)
        return merged(command, TurnOn(brightness, transition=command.transition))

    def direction(self, group: Group, command: StartDimming) -> bool:
        """Tell whether a held button brightens a group, and note that in the plan."""
        lit = self.lit(group)
        dimmed = [group.dimmer] if group.dimmer and lit else lit
        values = [self.states[lamp.key].brightness_at(self.now) for lamp in dimmed]
        up = dims_up(command.up, fmean(values or [0]), self.states[group.key].dimmed_up)
        self.plan.directions[group.key] = up
        return up

    def scene_leaves(self, lamp: Lamp, command: Command) -> bool:
        """Tell whether a scene can leave a lamp as it is.

        It can if the lamp has the scene's state already, or is in a long fade to that
        state and reports its target. Outside a scene, the answer is always False.
        """
        state, now = self.states[lamp.key], self.now
        if not self.action.is_scene:
            return False
        if state.level_line and state.level_line.ends_dark:
            return False
        if isinstance(command, TurnOn):
            if not state.on or command.brightness not in (None, state.brightness):
                return False
            color = command.color and lamp.palette.fit(command.color)
            if color not in (None, state.color):
                return False
        elif state.on:
            return False
        if fades := state.fades_at(now):
            return not self.conditions.live and all(fade.long for fade in fades)
        return state.on

    def present(self, lamps: Iterable[Lamp]) -> list[Lamp]:
        """Return the lamps that are not absent."""
        return [lamp for lamp in lamps if lamp.key not in self.conditions.absent]

    def lit(self, group: Group) -> list[Lamp]:
        """Return the members that were on, or still fading out, before the action."""
        states = [(m, self.states[m.key]) for m in self.present(group.members)]
        return [m for m, state in states if state.on or state.brightness_at(self.now)]

    def will_be_on(self, group: Group) -> bool:
        """Tell whether a member is on after the commands that are planned so far."""

        def is_on(lamp: Lamp) -> bool:
            planned = self.plan.lamps.get(lamp)
            if planned and isinstance(planned.command, TurnOn | TurnOff):
                return isinstance(planned.command, TurnOn)
            return self.states[lamp.key].on

        return any(map(is_on, self.present(group.members)))
