"""Squaring remembered states with what the hardware shows at the start."""

from collections.abc import Mapping, Sequence, Set
from typing import Protocol

from .effects import BLINK_CUSTOM, Effect, Pattern
from .lamp import Lamp
from .master import Master
from .memory import Memory, recall
from .optics import Glow
from .panel import Generator, Panel
from .stage import Stage
from .wiring import PowerOn


class Sighting(Protocol):
    """What a running panel's hardware shows; the fields are those of `Picture`."""

    @property
    def levels(self) -> Sequence[float]: ...  # noqa: D102
    @property
    def shared(self) -> Set[int]: ...  # noqa: D102
    @property
    def dim(self) -> float: ...  # noqa: D102
    @property
    def blink(self) -> tuple[float, float] | None: ...  # noqa: D102


class Adoption:
    """Puts each lamp in charge of its outputs once all of them have been seen."""

    def __init__(
        self,
        stage: Stage,
        memories: Mapping[str, Memory],
        power_on: Mapping[str, PowerOn],
        now: float,
    ) -> None:
        """Give every light its remembered state."""
        self._stage = stage
        self._memories = memories
        self._power_on = power_on
        self._seen: set[Panel] = set()
        self._powered_up: set[Panel] = set()
        self._found: dict[Panel, list[float]] = {}
        self._blinks: dict[Lamp, Pattern] = {}
        for key, light in stage.lights.items():
            if memory := memories.get(key):
                recall(light, memory, now)

    def has_seen(self, panel: Panel) -> bool:
        """Tell whether a panel has answered since the start."""
        return panel in self._seen

    def see(
        self, panel: Panel, sighting: Sighting | None, *, powered_up: bool, now: float
    ) -> None:
        """Take a panel's first answer. One that cannot be read has no sighting."""
        self._seen.add(panel)
        if powered_up:
            self._powered_up.add(panel)
        elif sighting:
            self._read(panel, sighting)

        ready = [lamp for lamp in panel.lamps if self._seen.issuperset(lamp.panels)]
        for lamp in ready:
            if self._powered_up.issuperset(lamp.panels):
                self._power_up(lamp)
            else:
                self._take_over(lamp, now)
            lamp.adopted = True
        if panel.master and not powered_up and (fade := panel.master.dimmer.state.fade):
            panel.master.dimmer.resume_from(fade.origin, now)
        self._stage.refresh(ready, now)

    def _read(self, panel: Panel, sighting: Sighting) -> None:
        lit = {number for number, level in enumerate(sighting.levels) if level}
        found = list(sighting.levels)
        if (
            lit & panel.gated == lit & sighting.shared
            and panel.generator is not Generator.NONE
        ):
            panel.gate = sighting.dim
        else:  # the generator is not used as our master would use it
            for number in sighting.shared:
                found[number] = panel.grids[number].at_least(
                    found[number] * sighting.dim
                )
        self._found[panel] = found

        for lamp in panel.lamps:
            for output in lamp.outputs:
                if output.panel is panel:
                    # Held until the lamp's other panels have answered too.
                    panel.levels[output.number] = found[output.number]
                    if sighting.blink and output.number in sighting.shared:
                        self._blinks[lamp] = Pattern(*sighting.blink)
        if panel.master:
            self._read_master(panel, panel.master, found)

    def _read_master(self, panel: Panel, master: Master, found: list[float]) -> None:
        dimmer = master.dimmer
        memory = self._memories.get(master.key)
        if memory and memory.reconfigured:
            return
        level = _resting(dimmer).levels[0]
        if dimmer.state.fade:
            if not all(self._agrees(lamp) for lamp in master.lamps):
                self._locate_master_fade(panel, master, found)
            return
        if panel.generator is Generator.DIM_OR_BLINK:
            actual = panel.gate
        else:
            outputs = [
                output.number for lamp in master.lamps for output in lamp.outputs
            ]
            too_bright = any(found[n] > panel.grids[n].at_least(level) for n in outputs)
            actual = 1.0 if too_bright else level
        if actual != level:
            _become(dimmer, (actual,))

    def _locate_master_fade(
        self, panel: Panel, master: Master, found: list[float]
    ) -> None:
        """Work out how far the master's fade had come, from its brightest member."""
        own, number = max(
            (_resting(lamp).levels[output.led], output.number)
            for lamp in master.lamps
            for output in lamp.outputs
        )
        dimmer = master.dimmer
        if own and found[number] and (fade := dimmer.state.fade):
            gate = panel.gate if number in panel.gated else 1.0
            origin, _ = dimmer.optics.recognise(
                (min(gate, found[number] * gate / own),)
            )
            dimmer.resume_from(origin, fade.begins)

    def _power_up(self, lamp: Lamp) -> None:
        behaviour = self._power_on[lamp.key]
        if behaviour is not PowerOn.PREVIOUS:
            _become(lamp, lamp.optics.dark.levels)
            for group in lamp.seats:
                if all(
                    self._power_on[m.key] is not PowerOn.PREVIOUS for m in group.lamps
                ):
                    group.state = group.state._replace(effect=None)
        if behaviour is PowerOn.ON:
            lamp.aim()

    def _take_over(self, lamp: Lamp, now: float) -> None:
        memory = self._memories.get(lamp.key)
        # A new inverted lamp is lit only because its outputs were off until now.
        newly_inverted = lamp.inverted and not memory and bool(self._memories)
        origin = _resting(lamp)
        if not (
            newly_inverted or (memory and memory.reconfigured) or self._agrees(lamp)
        ):
            levels = self._found_levels(lamp)
            if any(levels) and lamp.state.fade:
                origin, _ = lamp.optics.recognise(levels)
            elif not (any(levels) and lamp.state.on and _is_animated(lamp)):
                _become(lamp, levels)
        lamp.resume_from(origin, now)
        if lamp.state.on and lamp in self._blinks and not _is_animated(lamp):
            pattern = self._blinks[lamp]
            effect = Effect.begin(BLINK_CUSTOM, now, pattern)
            lamp.state = lamp.state._replace(effect=effect, pattern=pattern)

    def _agrees(self, lamp: Lamp) -> bool:
        """Tell whether a lamp's state explains all that was read of its outputs."""
        levels = lamp.optics.snap(_resting(lamp).levels)
        for panel, number, led in lamp.outputs:
            if found := self._found.get(panel):
                grid = panel.grids[number]
                expected = grid.at_least(levels[led] * _factor(panel, number))
                if min(expected, self._top(lamp, panel, number)) != found[number]:
                    return False
        return True

    def _top(self, lamp: Lamp, panel: Panel, number: int) -> float:
        """Return how full light reads, which under the generator is a step short."""
        under = (panel.gate < 1 and number in panel.gated) or lamp in self._blinks
        return 1 - under / panel.grids[number].steps

    def _found_levels(self, lamp: Lamp) -> tuple[float, ...]:
        levels = list(lamp.optics.dark.levels)
        for panel, number, led in lamp.outputs:
            if found := self._found.get(panel):
                full = found[number] == self._top(lamp, panel, number)
                level = 1.0 if full else found[number] / _factor(panel, number)
                levels[led] = max(levels[led], level)
        return tuple(min(level, lamp.optics.curve.highest) for level in levels)


def _become(lamp: Lamp, levels: tuple[float, ...]) -> None:
    """Take on the state that these levels are, and keep them exactly."""
    glow, color = lamp.optics.recognise(levels)
    state = lamp.state._replace(on=any(levels), effect=None, glow=glow, fade=None)
    if state.on:
        state = state._replace(brightness=round(glow.brightness), color=color)
    lamp.state = state


def _resting(lamp: Lamp) -> Glow:
    """Return the glow at which a clean stop left a lamp."""
    return lamp.state.fade.origin if lamp.state.fade else lamp.state.glow


def _factor(panel: Panel, number: int) -> float:
    level = _resting(panel.master.dimmer).levels[0] if panel.master else 1.0
    return min(1.0, panel.factor(number, level))


def _is_animated(lamp: Lamp) -> bool:
    return any(light.state.effect for light in (lamp, *lamp.seats))
