"""An action: the calls that one caller made together."""

from collections.abc import Mapping, Sequence, Set
from dataclasses import KW_ONLY, dataclass
from types import MappingProxyType
from typing import NamedTuple

from ..curve import FULL
from ..wiring import Wiring
from .commands import (
    Bar,
    Command,
    FadeLevels,
    StartAlert,
    StartDimming,
    StartSequence,
    TurnOff,
    TurnOn,
)


class BrightnessStep(NamedTuple):
    """A change of brightness, out of 255 or in percent."""

    amount: float
    in_percent: bool = False

    def taken_from(self, brightness: int) -> int:
        """Return the new brightness, rounded as Home Assistant rounds it."""
        stepped = brightness + self.amount
        if self.in_percent:
            stepped = (round(brightness / FULL * 100) + self.amount) / 100 * FULL
        return min(max(round(stepped), 0), FULL)


@dataclass(slots=True, eq=False)
class Call:
    """A command for one light."""

    key: str
    command: Command
    _: KW_ONLY
    data: Mapping[str, object] | None = None
    """The service call's data, before Home Assistant fitted it to this light.

    It is None if the data is not known, as in a scene.
    """
    step: BrightnessStep | None = None
    """Set if the caller asked for a relative change of brightness."""


class Action(NamedTuple):
    """The calls of one caller, which are applied as one."""

    calls: Sequence[Call]
    is_scene: bool = False
    left_out: Set[str] = frozenset()
    """Lamps that stay as they are, whatever the calls say."""
    rewritten: Mapping[tuple[str, Command], TurnOn] = MappingProxyType({})
    """What other integrations made of the commands that groups passed on to members.

    The key is the member's key and the command that its group gave it.
    """


class Conditions(NamedTuple):
    """All that an action's outcome depends on, besides the states and the time."""

    wiring: Wiring
    absent: Set[str] = frozenset()
    """Lamps whose chips do not answer. They take only an off, or an alert's end."""
    disabled: Set[str] = frozenset()
    """Lamps without an entity, which no scene can name."""
    live: bool = False
    """The option for live states: a long fade reports what shows, not its target."""


def turns_off(command: Command) -> bool:
    """Tell whether a command leaves its lamps off."""
    if isinstance(command, StartSequence):
        command = command.switch
    if isinstance(command, Bar):
        return not command.share
    if isinstance(command, FadeLevels):
        return command.turns_off
    return isinstance(command, TurnOff)


def can_light(command: Command) -> bool:
    """Tell whether a command can make a dark lamp light."""
    if isinstance(command, FadeLevels):
        return command.can_light
    switching = TurnOn | StartAlert | StartDimming | StartSequence | Bar
    return isinstance(command, switching) and not turns_off(command)
