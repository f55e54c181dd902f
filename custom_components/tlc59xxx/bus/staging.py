"""Builds the lighting model for a layout."""

from functools import cache

from ..driver.registers import BLINKER_STALL, FINE_STEPS, PWM_STEPS
from ..lighting.color import Mixer
from ..lighting.curve import ON_OFF, Curve, Grid
from ..lighting.group import LampGroup
from ..lighting.lamp import Lamp, Output
from ..lighting.light import Light
from ..lighting.master import Master, OnOffMaster
from ..lighting.optics import Optics
from ..lighting.panel import Generator, Panel
from ..lighting.stage import Stage
from .layout import ChipLayout, LampLayout, Layout

_COARSE = Grid(PWM_STEPS, PWM_STEPS)
_FINE = Grid(PWM_STEPS, FINE_STEPS)


def master_key(panel_key: str) -> str:
    """Return the key of a panel's master light."""
    return f"{panel_key}_group"


def build_stage(layout: Layout) -> Stage:
    """Return a stage on which everything is off and nothing is adopted."""
    optics = cache(Optics)
    panels = _panels(layout)

    def build_lamp(spec: LampLayout) -> Lamp:
        behaviour = spec.options
        outputs = [
            Output(panels[chip.bank], chip.first_output + number, led)
            for chip, number, led in spec.outputs
        ]
        # Outputs in parallel move together, on the coarsest of their grids.
        grids = tuple(
            min(
                (o.panel.grids[o.number] for o in outputs if o.led == led),
                key=lambda grid: grid.fine_steps,
                default=ON_OFF if layout.chain_length else _COARSE,
            )
            for led in range(len(behaviour.mixer.leds))
        )
        lamp = Lamp(
            spec.key,
            optics(behaviour.curve, behaviour.mixer, grids),
            outputs if spec.complete else (),
            transition=behaviour.transition,
            inverted=behaviour.inverted,
        )
        for panel in lamp.panels:
            panel.lamps.append(lamp)
        return lamp

    lamps = {key: build_lamp(spec) for key, spec in layout.lamps.items()}
    lights: list[Light] = [*lamps.values()]
    for panel in panels.values():
        members = [lamp for lamp in panel.lamps if lamp.panels == (panel,)]
        members.sort(key=lambda lamp: min(output.number for output in lamp.outputs))
        if members and (layout.chain_dims or not layout.chain_length):
            kind = OnOffMaster if layout.chain_length else Master
            master = kind(master_key(panel.key), members, _dimmer(layout, panel))
            panel.set_master(master)
            lights.append(master)
    lights += (
        LampGroup(key, [lamps[member.key] for member in group.members])
        for key, group in layout.groups.items()
    )
    return Stage(panels.values(), lights)


def _panels(layout: Layout) -> dict[str, Panel]:
    if layout.chain_length:
        grids = [ON_OFF] * layout.bank_sizes[layout.key]
        return {layout.key: Panel(layout.key, grids, Generator.DIM_ALL)}
    return {key: _chip_panel(layout, chip) for key, chip in layout.chips.items()}


def _chip_panel(layout: Layout, chip: ChipLayout) -> Panel:
    grids = [_COARSE] * chip.model.outputs
    if not chip.fine_dimming:
        return Panel(chip.bank, grids, Generator.DIM_OR_BLINK, BLINKER_STALL)
    for number, lamp in layout.lamps_on(chip).items():
        if not lamp.options.inverted:
            grids[number] = _FINE
    return Panel(chip.bank, grids, Generator.NONE)


def _dimmer(layout: Layout, panel: Panel) -> Lamp:
    grid = _COARSE if panel.generator is Generator.DIM_OR_BLINK else _FINE
    curve, transition = Curve(), 0.0
    if chip := layout.chips.get(panel.key):
        curve, transition = Curve(chip.options.curve.gamma), chip.options.transition
    optics = Optics(curve, Mixer(), (grid,))
    return Lamp(f"{panel.key}_dimmer", optics, transition=transition)
