"""Which call sets a lamp, when a lamp and its groups are called together."""

from collections.abc import Mapping, Sequence

from .commands import Call, Command, Source, TurnOn
from .wiring import Group, Lamp, Wiring


def rank(group: Group) -> tuple[bool, bool, int]:
    """Order groups so that one plain call sets no two levels over the same lamp."""
    return group.is_master, bool(group.dimmer), -len(group.members) * bool(group.dimmer)


class Precedence:
    """Compares a group's call with those that have reached its members so far."""

    def __init__(
        self, wiring: Wiring, calls: Sequence[Call], reached: Mapping[str, Call]
    ) -> None:
        """Take the calls in order, and a live view of the last to reach each light."""
        self.direct: Mapping[str, Call] = {}
        """The calls that named a lamp itself."""
        self.to_absent: dict[str, Call] = {}
        """The calls that would have reached a lamp, were it not absent."""
        self._wiring, self._reached = wiring, reached
        self._order = {id(call): index for index, call in enumerate(calls)}

    def is_free(self, lamp: Lamp, call: Call) -> bool:
        """Tell whether neither the same action nor a later one sets a lamp."""
        if lamp.key in call.left_out:
            return False
        other = self._reached.get(lamp.key)
        return other is None or (
            other.context is not call.context
            and self._order[id(other)] < self._order[id(call)]
        )

    def is_scene(self, group: Group, command: TurnOn, call: Call) -> bool:
        """Tell whether a scene commands the group and members, each in its own way."""
        if call.source is not Source.ONE_TARGET:
            return call.source is Source.SCENE_WITH_MEMBERS
        own = [
            other.command
            for lamp in group.members
            if (other := self.direct.get(lamp.key))
            # A snapshot always names an effect, and its calls may share no context.
            and (other.context is call.context or command.effect is not None)
        ]
        if command.effect is not None:
            return bool(own)
        return not all(
            isinstance(other, TurnOn) and other.brightness in (None, command.brightness)
            for other in own
        )

    def shares_call(self, group: Group, call: Call) -> bool:
        """Tell whether the same plain call has reached a member in another way."""
        if call.source is Source.SCENE:
            return False
        if any(lamp.key in call.left_out for lamp in group.members):
            return True
        reached = [
            self._reached.get(lamp.key) or self.to_absent.get(lamp.key)
            for lamp in group.members
        ]
        others = {key for lamp in group.members for key, _ in lamp.groups} - {group.key}
        groups = self._wiring.groups
        reached += [self._reached.get(key) for key in others if groups[key].dimmer]
        return any(
            _alike(call.command, other.command)
            or (call.source is Source.MANY_TARGETS and other.context is call.context)
            for other in reached
            if other
        )


def _alike(command: Command, other: Command) -> bool:
    """Tell whether two commands look as if they stem from one call."""
    if isinstance(command, TurnOn) and isinstance(other, TurnOn):
        return other.brightness == command.brightness
    return type(command) is type(other)
