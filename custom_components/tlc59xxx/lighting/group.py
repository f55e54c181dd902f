"""Lights that stand for several lamps."""

from abc import abstractmethod
from collections import Counter
from collections.abc import Sequence, Set
from dataclasses import replace
from statistics import fmean
from typing import override

from . import commands
from .color import Color, Palette, Space
from .commands import Command, Flash, StartDimming, StopDimming, TurnOff, TurnOn
from .effects import Needs, Seat
from .lamp import Lamp
from .light import Light, State


class Group(Light):
    """On while any member is. Its effect lies over what the members show."""

    def __init__(self, key: str, members: Sequence[Lamp]) -> None:
        """Seat the members, in order."""
        super().__init__(key, State())
        self._members = tuple(members)
        self._abilities = Needs.MEMBERS
        for place, lamp in enumerate(members):
            lamp.seats[self] = Seat(place, len(members))
            self._abilities |= lamp.abilities

    @property
    @override
    def lamps(self) -> Sequence[Lamp]:
        return self._members

    @property
    @override
    def abilities(self) -> Needs:
        return self._abilities

    @property
    @override
    def reach(self) -> Sequence[Light]:
        return (self, *self._members)

    @property
    @override
    def available(self) -> bool:
        return any(lamp.available for lamp in self._members)

    @property
    @override
    def is_on(self) -> bool:
        return any(lamp.state.on and lamp.available for lamp in self._members)

    @override
    def obey(self, command: Command, now: float, commanded: Set[Light]) -> None:
        # A member that is out of reach still takes an off, so that it returns dark.
        going_off = isinstance(command, TurnOff) or (
            isinstance(command, commands.Sequence) and not command.on
        )
        free = [
            lamp
            for lamp in self._members
            if lamp not in commanded
            and (lamp.available or (going_off and lamp.adopted))
        ]
        match command:
            case TurnOn():
                repeats = (command.brightness, command.color) == (
                    self.brightness,
                    self.color,
                )
                only_effect = self._take_effect(command, now) and repeats and self.is_on
                alone = only_effect or not commanded.isdisjoint(self._members)
                self._turn_on(command, now, [] if alone else free)
            case commands.Sequence():
                self._run_sequence(command, now, free)
            case StartDimming():
                self._start_dimming(
                    self._dims_up(command.up), command.duration, now, free
                )
            case TurnOff() | Flash() | StopDimming():
                for lamp in free:
                    lamp.obey(command, now, commanded)

    def settle(self) -> None:
        """Draw the consequences of changes to the members."""
        if self.state.effect and not any(
            lamp.state.on or not lamp.adopted for lamp in self._members
        ):
            self.state = self.state._replace(effect=None)

    @abstractmethod
    def _turn_on(self, command: TurnOn, now: float, lamps: list[Lamp]) -> None:
        """Turn on, touching no members but these."""

    @abstractmethod
    def _start_dimming(
        self, up: bool, duration: float, now: float, lamps: list[Lamp]
    ) -> None:
        """Start to dim, touching no members but these."""

    def _run_sequence(
        self, command: commands.Sequence, now: float, lamps: list[Lamp]
    ) -> None:
        step: TurnOn | TurnOff = TurnOff(command.transition)
        if command.on:
            step = TurnOn(command.brightness, transition=command.transition)
        for lamp in lamps:
            lamp.take_turn(
                step, now, command.order.turn(*lamp.seats[self]) * command.step_delay
            )


class LampGroup(Group):
    """Sets its members' brightness and colour, and reports theirs."""

    def __init__(self, key: str, members: Sequence[Lamp]) -> None:
        """Offer every colour space that a member does."""
        super().__init__(key, members)
        palettes = [lamp.palette for lamp in members if lamp.palette.spaces] or [
            Palette()
        ]
        self._palette = Palette(
            tuple(s for s in Space if any(s in palette.spaces for palette in palettes)),
            min(palette.warm_kelvin for palette in palettes),
            max(palette.cold_kelvin for palette in palettes),
        )

    @property
    @override
    def palette(self) -> Palette:
        return self._palette

    @property
    @override
    def brightness(self) -> int | None:
        values = [lamp.brightness for lamp in self._lit() if lamp.brightness]
        return round(fmean(values)) if values else None

    @property
    @override
    def color(self) -> Color | None:
        # Never an unlit member's colour: a scene could not bring that back.
        colors = Counter(lamp.color for lamp in self._lit() if lamp.color)
        return colors.most_common(1)[0][0] if colors else self._palette.white

    def _lit(self) -> list[Lamp]:
        return [lamp for lamp in self._members if lamp.state.on and lamp.available]

    @override
    def _turn_on(self, command: TurnOn, now: float, lamps: list[Lamp]) -> None:
        command = replace(command, effect=None)
        for lamp in lamps:
            lamp.switch(command, now)

    @override
    def _start_dimming(
        self, up: bool, duration: float, now: float, lamps: list[Lamp]
    ) -> None:
        for lamp in [lamp for lamp in lamps if lamp.state.on] or lamps:
            lamp.start_dimming(up, duration, now)
