"""Describes which lamp is on which outputs, and in which groups.

The wiring is built once for each set-up and never changes. Its lamps, groups and banks
are compared by identity.
"""

from collections.abc import Mapping, Sequence, Set
from dataclasses import dataclass
from enum import StrEnum, auto
from functools import lru_cache
from random import Random
from typing import NamedTuple

from .color import Palette
from .curve import ON_OFF, Grid
from .effects.animation import Needs, Position
from .effects.feed import Feed
from .optics import Optics


class PowerOn(StrEnum):
    """What a lamp does when its chip turns out to have lost power."""

    PREVIOUS = "previous"
    OFF = "off"
    ON = "on"


class Generator(StrEnum):
    """What a bank's hardware can do to several outputs at once."""

    NONE = auto()
    """The bank has no generator, or fine dimming uses it."""
    DIM_OR_BLINK = auto()
    """It dims or blinks chosen outputs, but cannot do both at once.

    Lowering its level can make the outputs flash once.
    """
    DIM_ALL = auto()
    """It dims all outputs together, and may change on every frame without a flash."""


class Frame(NamedTuple):
    """What a bank shows. The generator dims or blinks the shared outputs."""

    levels: Sequence[float]
    """Each output's level, before the generator."""
    shared: Set[int] = frozenset()
    """The numbers of the outputs that the generator acts on."""
    dim: float = 1.0
    """The generator's level."""
    blink: tuple[float, float] | None = None
    """The period and the duty with which the generator blinks, or None if it dims."""

    def level(self, number: int) -> float:
        """Return an output's level after the generator's dimming."""
        return self.levels[number] * (self.dim if number in self.shared else 1)


class Output(NamedTuple):
    """An output of a bank, and which of its lamp's LEDs is on it."""

    bank: str
    number: int
    led: int = 0


@lru_cache(maxsize=4096)
def _chance_of(key: str) -> float:
    return Random(key).random()


@dataclass(frozen=True, slots=True, eq=False)
class Lamp:
    """One lamp, on one or more outputs."""

    key: str
    optics: Optics
    transition: float = 0.0
    outputs: tuple[Output, ...] = ()
    """Empty if the lamp has lost one of its outputs, and for a dimmer."""
    banks: tuple[str, ...] = ()
    groups: tuple[tuple[str, Position], ...] = ()
    """The keys of its master and its groups, with its position in each."""
    inverted: bool = False
    power_on: PowerOn = PowerOn.PREVIOUS

    @property
    def palette(self) -> Palette:
        """Return the colours on offer."""
        return self.optics.mixer.palette

    @property
    def abilities(self) -> Needs:
        """Return what the lamp has that an effect may need: dimming and hues."""
        dimming = Needs.DIMMING if self.optics.dims else Needs.NOTHING
        return dimming | Needs.HUES if self.palette.has_hues else dimming

    def position_in(self, light: str) -> Position:
        """Return the lamp's position in the light with this key.

        If that is not one of its groups, the lamp is the first of one.
        """
        place, of, _, feed = dict(self.groups).get(light, Position(0, 1))
        return Position(place, of, _chance_of(self.key), feed)


@dataclass(frozen=True, slots=True, eq=False)
class Group:
    """Lamps in order: a group, or the master of a bank."""

    key: str
    members: tuple[Lamp, ...]
    palette: Palette
    abilities: Needs
    dimmer: Lamp | None = None
    """The dimmer of a master or a `keep_mix` group. None for a plain group.

    It is a `Lamp` so that it dims and fades as lamps do. It has the group's key and no
    outputs, and its level multiplies the members' light.
    """
    is_master: bool = False
    feed: Feed | None = None
    """The pixels from the network, or None if the group is not set up for them."""


@dataclass(frozen=True, slots=True, eq=False)
class Bank:
    """The outputs that one frame sets: those of an I²C chip, or of a whole chain."""

    key: str
    grids: tuple[Grid, ...]
    generator: Generator
    lamps: tuple[Lamp, ...]
    master: Group | None
    blinker_delay: float = 0.0
    """Seconds until a new blink pattern is sure to run."""

    @property
    def dims(self) -> bool:
        """Tell whether each output dims by itself."""
        return self.grids[0] != ON_OFF

    @property
    def dimmer(self) -> Lamp | None:
        """Return the dimmer of the bank's master, or None if it has no master."""
        return self.master.dimmer if self.master else None

    def overridden(self, frame: Frame, levels: Mapping[int, float]) -> Frame:
        """Return a frame in which some outputs are set to the given levels.

        The generator leaves these outputs alone, unless the bank's outputs only switch.
        """
        return frame._replace(
            levels=[levels.get(n, level) for n, level in enumerate(frame.levels)],
            shared=frame.shared - levels.keys() if self.dims else frame.shared,
        )


@dataclass(frozen=True, slots=True, eq=False)
class Wiring:
    """The banks, lamps and groups of a bus, by their keys."""

    banks: Mapping[str, Bank]
    lamps: Mapping[str, Lamp]
    groups: Mapping[str, Group]

    def lamps_of(self, key: str) -> tuple[Lamp, ...]:
        """Return a group's members, or the lamp itself."""
        lamp = self.lamps.get(key)
        return (lamp,) if lamp else self.groups[key].members

    def banks_of(self, key: str) -> set[str]:
        """Return the banks on which a light shows."""
        return {bank for lamp in self.lamps_of(key) for bank in lamp.banks}

    def absent_lamps(self, online: Set[str]) -> frozenset[str]:
        """Return the lamps that cannot be reached while only these banks answer."""
        return frozenset(
            key
            for key, lamp in self.lamps.items()
            if not (lamp.banks and online >= set(lamp.banks))
        )
