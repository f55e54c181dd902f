"""Outputs that share a group generator: a chip, or a chain."""

from collections.abc import Sequence, Set
from enum import Enum, auto
from math import inf
from typing import NamedTuple

from .curve import Grid
from .effects import Effect, Pattern
from .fade import first_change
from .lamp import Lamp
from .light import Light
from .master import Master

_NO_OUTPUTS: frozenset[int] = frozenset()


class Generator(Enum):
    """What the hardware can do to several outputs at once."""

    NONE = auto()
    """Nothing, or it is taken by fine dimming."""
    DIM_OR_BLINK = auto()
    """One or the other. Fades must not step it."""
    DIM_ALL = auto()
    """It dims every output, and may be stepped."""


class Picture(NamedTuple):
    """What a panel should show. The generator acts on the shared outputs."""

    levels: Sequence[float]
    shared: Set[int] = _NO_OUTPUTS
    dim: float = 1.0
    blink: tuple[float, float] | None = None


class Panel:
    """Applies the master dimmer, and decides what the generator is used for."""

    def __init__(
        self,
        key: str,
        grids: Sequence[Grid],
        generator: Generator,
        warm_up: float = 0.0,
    ) -> None:
        """Take each output's grid, and the time a new blink pattern needs to start."""
        self.key = key
        self.grids = grids
        self.generator = generator
        self.online = False
        self.levels = [0.0] * len(grids)
        """What the lamps painted, before the master."""
        self.lamps: list[Lamp] = []
        """Every lamp with an output here."""
        self.master: Master | None = None
        self.gate = 1.0
        """The level at which the generator dims the gated outputs."""
        self.gated = _NO_OUTPUTS
        self._mastered = _NO_OUTPUTS
        self._warm_up = warm_up
        self._pattern: Pattern | None = None
        self._pattern_ready = inf

    def set_master(self, master: Master) -> None:
        """Put the master's members under it."""
        self.master = master
        self._mastered = _numbers(master.lamps)
        if self.generator is not Generator.NONE:
            # The generator's off phase would light an inverted lamp.
            self.gated = _numbers([lamp for lamp in master.lamps if not lamp.inverted])

    def is_fading(self, now: float) -> bool:
        """Tell whether the master's level is on the move."""
        return self.master is not None and self.master.dimmer.is_fading(now)

    def factor(self, number: int, master_level: float) -> float:
        """Return the part of the master's level that an output must do itself."""
        if self.generator is Generator.DIM_ALL or number not in self._mastered:
            return 1.0
        return master_level / self.gate if number in self.gated else master_level

    def picture(self, now: float) -> Picture:
        """Return what to show."""
        if self.master is None:
            return Picture(tuple(self.levels))
        dimmer = self.master.dimmer
        level = dimmer.base(now).levels[0]
        if self.generator is Generator.DIM_ALL:
            (dim,) = dimmer.optics.snap((level,))
            return Picture(tuple(self.levels), self.gated, dim)
        if self.generator is Generator.NONE:
            return Picture(self._scaled(level))

        # A fade runs in the outputs' own levels, under the brighter of its ends.
        target = dimmer.state.glow.levels[0]
        self.gate = max(self.gate, target) if dimmer.is_fading(now) else target
        levels = self._scaled(level)
        if self.gate < 1:
            return Picture(levels, self.gated, self.gate)
        if not self._pattern:
            return Picture(levels, dim=target)  # set while unused, it cannot glitch
        blinking = [
            lamp
            for lamp in self.lamps
            if now >= lamp.handover and not lamp.is_flashing(now)
        ]
        return Picture(levels, _numbers(blinking), blink=self._pattern)

    def next_change(self, now: float, earliest: float) -> float:
        """Return when the master's fade next shows, or ends."""
        if self.master is None or (fade := self.master.dimmer.state.fade) is None:
            return inf
        if self.generator is Generator.DIM_ALL:
            return fade.next_change(now, earliest)
        return first_change(
            lambda at: self._scaled(fade.at(at).levels[0]), now, earliest, fade.ends
        )

    def restart_blinker(self) -> None:
        """Forget that the generator was programmed."""
        self._pattern = None

    def assign_blinker(self, now: float) -> list[Lamp]:
        """Give the generator to one pattern; return the lamps that this changes."""
        blinks = self._blinks() if self._is_free(now) else {}
        if not blinks and self._pattern_ready == inf:
            return []
        if all(effect.pattern != self._pattern for effect in blinks.values()):
            oldest = min(blinks.values(), key=lambda effect: effect.since, default=None)
            self._pattern = oldest.pattern if oldest else None
            self._pattern_ready = now + self._warm_up if oldest else inf

        changed = []
        for lamp in self.lamps:
            effect, handover = blinks.get(lamp), inf
            if effect and effect.pattern == self._pattern:
                # A latecomer waits too, or it could start in a long dark phase.
                handover = max(self._pattern_ready, effect.since + self._warm_up)
            if lamp.panels == (self,) and lamp.handover != handover:
                lamp.handover = handover
                changed.append(lamp)
        return changed

    def _is_free(self, now: float) -> bool:
        return (
            self.generator is Generator.DIM_OR_BLINK
            and self.master is not None
            and self.master.dimmer.state.glow.levels[0] == 1
            and not self.is_fading(now)
        )

    def _blinks(self) -> dict[Lamp, Effect]:
        """Return the lamps whose only effect is a blink that lies wholly here."""
        blinks: dict[Lamp, Effect] = {}
        sources: dict[Light, None] = {
            lamp.running[0][0]: None for lamp in self.lamps if lamp.running
        }
        for source in sources:
            effect = source.state.effect
            if (
                effect
                and effect.pattern
                and all(
                    lamp.panels == (self,)
                    and not lamp.inverted
                    and len(lamp.running) < 2
                    for lamp in source.lamps
                )
            ):
                blinks |= {lamp: effect for lamp in source.lamps if lamp.running}
        return blinks

    def _scaled(self, master_level: float) -> tuple[float, ...]:
        if master_level == 1:
            return tuple(self.levels)
        levels = list(self.levels)
        for number in self._mastered:
            if (factor := self.factor(number, master_level)) < 1:
                levels[number] = self.grids[number].at_least(levels[number] * factor)
        return tuple(levels)


def _numbers(lamps: Sequence[Lamp]) -> frozenset[int]:
    return frozenset(output.number for lamp in lamps for output in lamp.outputs)
