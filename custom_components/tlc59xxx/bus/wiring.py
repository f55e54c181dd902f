"""Builds the lighting's wiring and supplies from a layout."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from functools import lru_cache
from math import inf

from ..driver.registers import BLINKER_STALL, FINE_STEPS, PWM_STEPS
from ..lighting.color import Mixer, Palette, Space
from ..lighting.curve import ON_OFF, Curve, Grid
from ..lighting.effects import Needs, Position
from ..lighting.limit import Supply
from ..lighting.optics import Optics
from ..lighting.wiring import Bank, Generator, Group, Lamp, Output, Wiring
from .layout import GroupLayout, LampLayout, Layout

_COARSE = Grid(PWM_STEPS, PWM_STEPS)
_FINE = Grid(PWM_STEPS, FINE_STEPS)
_SMOOTH = Grid(2**20, 2**20)
_optics = lru_cache(maxsize=256)(Optics)


def master_key(bank: str) -> str:
    """Return the key of a bank's master."""
    return f"{bank}_group"


def build_wiring(layout: Layout) -> Wiring:
    """Return the banks, lamps and groups of a bus."""
    grids = {bank: _grids(layout, bank) for bank in layout.bank_sizes}
    mastered = _mastered(layout)
    orders = {master_key(bank): members for bank, members in mastered.items()}
    orders |= {key: list(group.members) for key, group in layout.groups.items()}
    positions = defaultdict(list)
    for key, members in orders.items():
        for place, member in enumerate(members):
            positions[member.key].append((key, Position(place, len(members))))

    lamps = {
        key: _lamp(layout, lamp, grids, tuple(positions[key]))
        for key, lamp in layout.lamps.items()
    }
    members_of = {key: tuple(lamps[m.key] for m in ms) for key, ms in orders.items()}
    masters = {b: _master(layout, b, members_of[master_key(b)]) for b in mastered}
    groups = {
        key: _group(group, members_of[key]) for key, group in layout.groups.items()
    }
    banks = {
        key: Bank(
            key,
            grids[key],
            _generator(layout, key),
            tuple(lamp for lamp in lamps.values() if key in lamp.banks),
            masters.get(key),
            BLINKER_STALL,
        )
        for key in grids
    }
    return Wiring(banks, lamps, {m.key: m for m in masters.values()} | groups)


def build_supplies(
    layout: Layout, irefs: Mapping[str, int | None]
) -> tuple[Supply, ...]:
    """Return the supplies, with their loads at each bank's current setting."""
    supplies, sizes = [], layout.bank_sizes
    for key, supply in layout.supplies.items():
        loads = {chip.bank: [0.0] * sizes[chip.bank] for chip in supply.chips}
        for chip in supply.chips:
            for number in chip.connected:
                current = layout.current_of(chip, number, irefs[chip.bank])
                loads[chip.bank][chip.first_output + number] = float(current or 0)
        supplies.append(Supply(key, loads, supply.max_current or inf))
    return tuple(supplies)


def _grids(layout: Layout, bank: str) -> tuple[Grid, ...]:
    if (chip := layout.chips.get(bank)) is None:
        return (ON_OFF,) * layout.bank_sizes[bank]
    lamps = layout.lamps_on(chip) if chip.fine_dimming else {}
    fine = {number for number, lamp in lamps.items() if not lamp.options.inverted}
    return tuple(_FINE if n in fine else _COARSE for n in range(chip.model.outputs))


def _generator(layout: Layout, bank: str) -> Generator:
    if (chip := layout.chips.get(bank)) is None:
        return Generator.DIM_ALL if layout.chain_dims else Generator.NONE
    return Generator.NONE if chip.fine_dimming else Generator.DIM_OR_BLINK


def _mastered(layout: Layout) -> dict[str, list[LampLayout]]:
    """Return the lamps that lie wholly on each bank that can dim, by first output."""
    mastered = defaultdict(list)
    if layout.chain_dims or not layout.chain_length:
        complete = [lamp for lamp in layout.lamps.values() if lamp.complete]
        complete.sort(
            key=lambda lamp: min((o.number for o in _outputs(lamp)), default=0)
        )
        for lamp in complete:
            if len(banks := {output.chip.bank for output in lamp.outputs}) == 1:
                mastered[banks.pop()].append(lamp)
    return mastered


def _outputs(lamp: LampLayout) -> tuple[Output, ...]:
    return tuple(Output(c.bank, c.first_output + n, led) for c, n, led in lamp.outputs)


def _lamp(
    layout: Layout,
    lamp: LampLayout,
    grids: Mapping[str, Sequence[Grid]],
    groups: tuple[tuple[str, Position], ...],
) -> Lamp:
    options, outputs = lamp.options, _outputs(lamp)
    # Outputs in parallel move together, on the coarsest of their grids.
    own_grids = tuple(
        min(
            (grids[o.bank][o.number] for o in outputs if o.led == led),
            key=lambda grid: grid.fine_steps,
            default=ON_OFF if layout.chain_length else _COARSE,
        )
        for led in range(len(options.mixer.leds))
    )
    if not lamp.complete:
        outputs = ()
    return Lamp(
        lamp.key,
        _optics(options.curve, options.mixer, own_grids),
        options.transition,
        outputs,
        tuple(dict.fromkeys(output.bank for output in outputs)),
        groups,
        options.inverted,
        options.power_on,
    )


def _master(layout: Layout, bank: str, members: tuple[Lamp, ...]) -> Group:
    key, gamma, transition = master_key(bank), None, 0.0
    if chip := layout.chips.get(bank):
        gamma, transition = chip.options.curve.gamma, chip.options.transition
    grid = _COARSE if _generator(layout, bank) is Generator.DIM_OR_BLINK else _FINE
    level = Lamp(key, _optics(Curve(gamma), Mixer(), (grid,)), transition)
    return Group(key, members, Palette(), _abilities(members), level, is_master=True)


def _group(group: GroupLayout, members: tuple[Lamp, ...]) -> Group:
    if group.keep_mix:
        gammas = {lamp.optics.curve.gamma for lamp in members}
        curve = Curve(gammas.pop() if len(gammas) == 1 else None)
        transition = min((lamp.transition for lamp in members), default=0.0)
        level = Lamp(group.key, _optics(curve, Mixer(), (_SMOOTH,)), transition)
        return Group(group.key, members, Palette(), _abilities(members), level)
    palettes = [lamp.palette for lamp in members if lamp.palette.spaces] or [Palette()]
    palette = Palette(
        tuple(s for s in Space if any(s in palette.spaces for palette in palettes)),
        min(palette.warm_kelvin for palette in palettes),
        max(palette.cold_kelvin for palette in palettes),
    )
    return Group(group.key, members, palette, _abilities(members))


def _abilities(members: Sequence[Lamp]) -> Needs:
    abilities = Needs.MEMBERS
    for lamp in members:
        abilities |= lamp.abilities
    return abilities
