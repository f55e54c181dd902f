"""Master dimmers."""

from collections.abc import Sequence, Set
from typing import override

from .color import Palette
from .commands import Command, SetLevel, StopDimming, TurnOff, TurnOn
from .group import Group
from .lamp import Lamp
from .light import Light


class Master(Group):
    """Multiplies its members' light, and leaves their brightness alone."""

    def __init__(self, key: str, members: Sequence[Lamp], dimmer: Lamp) -> None:
        """Take the members, and a lamp without outputs whose level is the factor."""
        super().__init__(key, members)
        self.dimmer = dimmer
        self.last_on: frozenset[str] = frozenset()
        dimmer.aim()

    @property
    @override
    def palette(self) -> Palette:
        return self.dimmer.palette

    @property
    @override
    def reach(self) -> Sequence[Light]:
        return (*super().reach, self.dimmer)

    @property
    @override
    def brightness(self) -> int:
        return self.dimmer.state.brightness

    @property
    @override
    def color(self) -> None:
        return None

    @override
    def obey(self, command: Command, now: float, commanded: Set[Light]) -> None:
        match command:
            case SetLevel():
                self._set_level(TurnOn(command.brightness), now)
            case StopDimming():
                self.dimmer.obey(command, now, commanded)
            case _:
                super().obey(command, now, commanded)

    @override
    def settle(self) -> None:
        super().settle()
        if lit := frozenset([lamp.key for lamp in self._members if lamp.state.on]):
            self.last_on = lit

    @override
    def _turn_on(self, command: TurnOn, now: float, lamps: list[Lamp]) -> None:
        if command.brightness:
            self._set_level(command, now)
        self._bring_back(command.transition, now, lamps)

    @override
    def _start_dimming(
        self, up: bool, duration: float, now: float, lamps: list[Lamp]
    ) -> None:
        if up and not self.is_on:
            self._set_level(TurnOn(1), now)
            self._bring_back(0, now, lamps)
        if self.is_on:
            self.dimmer.start_dimming(up, duration, now)

    def _set_level(self, command: TurnOn, now: float) -> None:
        # With nothing lit there is nothing to fade from.
        transition = command.transition if self._is_showing(now) else 0
        self.dimmer.switch(TurnOn(command.brightness, transition=transition), now)

    def _is_showing(self, now: float) -> bool:
        return any(lamp.state.on or lamp.is_fading(now) for lamp in self._members)

    def _bring_back(
        self, transition: float | None, now: float, lamps: list[Lamp]
    ) -> None:
        if not self.is_on:
            for lamp in [lamp for lamp in lamps if lamp.key in self.last_on] or lamps:
                lamp.switch(TurnOn(transition=transition), now)


class OnOffMaster(Master):
    """A master whose members cannot fade, so that it fades in and out for them."""

    _fading_out = False

    @override
    def obey(self, command: Command, now: float, commanded: Set[Light]) -> None:
        dimmer, was_on = self.dimmer, self.is_on
        dark, showing = dimmer.optics.dark, dimmer.base(now)
        if not (isinstance(command, TurnOn | TurnOff) and command.transition):
            super().obey(command, now, commanded)
        elif isinstance(command, TurnOn):
            origin = showing if self._is_showing(now) else dark
            super().obey(command, now, commanded)
            if self.is_on and not was_on:
                self._fading_out = False
                dimmer.detour(origin, dimmer.state.glow, now, command.transition)
        elif was_on and commanded.isdisjoint(self._members):
            for lamp in self._members:
                lamp.switch(command, now, delay=command.transition)
            dimmer.detour(showing, dark, now, command.transition)
            self._fading_out = True
        else:
            super().obey(command, now, commanded)

    @override
    def settle(self) -> None:
        super().settle()
        if self._fading_out and self.is_on:
            self._fading_out = False
            self.dimmer.state = self.dimmer.state._replace(fade=None)
