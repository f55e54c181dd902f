"""Builds the lighting's wiring and supplies from a layout."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from functools import lru_cache
from math import inf

from ..config.layout import Layout
from ..config.parts import GroupLayout, LampLayout
from ..driver.abilities import Abilities
from ..lighting.color import Mixer, Palette, Space
from ..lighting.curve import ON_OFF, Curve, Grid
from ..lighting.effects.animation import Needs, Position
from ..lighting.effects.feed import Feed
from ..lighting.optics import Optics
from ..lighting.output.supply_load import Supply
from ..lighting.wiring import Bank, Generator, Group, Lamp, Output, Wiring
from ..realtime.settings import RealtimeSettings

_SMOOTH = Grid(2**20, 2**20)
"""A grid so fine that its rounding never shows."""
_optics = lru_cache(maxsize=256)(Optics)
"""Returns one shared `Optics` for equal settings, so like lamps render together."""


def master_key(bank: str) -> str:
    """Return the key of a bank's master."""
    return f"{bank}_group"


def build_wiring(layout: Layout) -> Wiring:
    """Return the banks, lamps and groups of a bus."""
    abilities = {bank: layout.abilities(bank) for bank in layout.bank_sizes}
    grids = {bank: _grids(layout, bank, can) for bank, can in abilities.items()}
    master_grids = {
        bank: Grid(*can.master_steps)
        for bank, can in abilities.items()
        if can.master_steps
    }
    mastered = {b: own for b, own in _own_lamps(layout).items() if b in master_grids}
    orders = {master_key(bank): members for bank, members in mastered.items()}
    orders |= {key: list(group.members) for key, group in layout.groups.items()}
    feeds = {
        key: settings.new_feed()
        for key, group in layout.groups.items()
        if (settings := RealtimeSettings.read(group))
    }
    positions = defaultdict(list)
    for key, members in orders.items():
        for place, member in enumerate(members):
            position = Position(place, len(members), feed=feeds.get(key))
            positions[member.key].append((key, position))

    lamps = {
        key: _lamp(lamp, grids, tuple(positions[key]))
        for key, lamp in layout.lamps.items()
    }
    members_of = {key: tuple(lamps[m.key] for m in ms) for key, ms in orders.items()}
    masters = {
        bank: _master(layout, bank, master_grids[bank], members_of[master_key(bank)])
        for bank in mastered
    }
    groups = {
        key: _group(group, members_of[key], feeds.get(key))
        for key, group in layout.groups.items()
    }
    banks = {
        key: Bank(
            key,
            grids[key],
            Generator(can.generator or Generator.NONE),
            tuple(lamp for lamp in lamps.values() if key in lamp.banks),
            masters.get(key),
            can.blinker_delay,
        )
        for key, can in abilities.items()
    }
    return Wiring(banks, lamps, {m.key: m for m in masters.values()} | groups)


def build_supplies(
    layout: Layout, irefs: Mapping[str, int | None]
) -> tuple[Supply, ...]:
    """Return the supplies, with the loads that follow from each bank's IREF setting."""
    supplies, sizes = [], layout.bank_sizes
    for key, supply in layout.supplies.items():
        loads = {chip.bank: [0.0] * sizes[chip.bank] for chip in supply.chips}
        for chip in supply.chips:
            for number in chip.connected:
                current = layout.current_of(chip, number, irefs[chip.bank])
                loads[chip.bank][chip.first_output + number] = float(current or 0)
        supplies.append(Supply(key, loads, supply.max_current or inf))
    return tuple(supplies)


def _grids(layout: Layout, bank: str, can: Abilities) -> tuple[Grid, ...]:
    """Return the grid of each of a bank's outputs."""
    grids = [Grid(can.steps, can.steps)] * layout.bank_sizes[bank]
    if can.fine_steps > can.steps:
        for number, lamp in layout.lamps_on(layout.chips[bank]).items():
            if not lamp.options.inverted:
                grids[number] = Grid(can.steps, can.fine_steps)
    return tuple(grids)


def _own_lamps(layout: Layout) -> dict[str, list[LampLayout]]:
    """Return, by bank, the lamps that lie wholly on it, sorted by first output."""
    own = defaultdict(list)
    complete = [lamp for lamp in layout.lamps.values() if lamp.complete]
    complete.sort(key=lambda lamp: min((o.number for o in _outputs(lamp)), default=0))
    for lamp in complete:
        if len(banks := {output.chip.bank for output in lamp.outputs}) == 1:
            own[banks.pop()].append(lamp)
    return own


def _outputs(lamp: LampLayout) -> tuple[Output, ...]:
    return tuple(Output(c.bank, c.first_output + n, led) for c, n, led in lamp.outputs)


def _lamp(
    lamp: LampLayout,
    grids: Mapping[str, Sequence[Grid]],
    groups: tuple[tuple[str, Position], ...],
) -> Lamp:
    options, outputs = lamp.options, _outputs(lamp)
    # The grid for an LED whose chip was deleted. That LED counts as dimmable unless the
    # bus has outputs that only switch.
    missing = ON_OFF if any(bank[0] == ON_OFF for bank in grids.values()) else _SMOOTH
    # An LED may be on several outputs. They all get one level, so use the coarsest of
    # their grids.
    own_grids = tuple(
        min(
            (grids[o.bank][o.number] for o in outputs if o.led == led),
            key=lambda grid: grid.fine_steps,
            default=missing,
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


def _master(layout: Layout, bank: str, grid: Grid, members: tuple[Lamp, ...]) -> Group:
    key, gamma, transition = master_key(bank), None, 0.0
    if chip := layout.chips.get(bank):
        gamma, transition = chip.options.curve.gamma, chip.options.transition
    dimmer = Lamp(key, _optics(Curve(gamma), Mixer(), (grid,)), transition)
    return Group(key, members, Palette(), _needs_met(members), dimmer, is_master=True)


def _group(group: GroupLayout, members: tuple[Lamp, ...], feed: Feed | None) -> Group:
    abilities = _needs_met(members) | (Needs.FEED if feed else Needs.NOTHING)
    if group.keep_mix:
        gammas = {lamp.optics.curve.gamma for lamp in members}
        curve = Curve(gammas.pop() if len(gammas) == 1 else None)
        transition = min((lamp.transition for lamp in members), default=0.0)
        dimmer = Lamp(group.key, _optics(curve, Mixer(), (_SMOOTH,)), transition)
        return Group(group.key, members, Palette(), abilities, dimmer, feed=feed)
    palettes = [lamp.palette for lamp in members if lamp.palette.spaces] or [Palette()]
    palette = Palette(
        tuple(s for s in Space if any(s in palette.spaces for palette in palettes)),
        min(palette.warm_kelvin for palette in palettes),
        max(palette.cold_kelvin for palette in palettes),
    )
    return Group(group.key, members, palette, abilities, feed=feed)


def _needs_met(members: Sequence[Lamp]) -> Needs:
    abilities = Needs.MEMBERS
    for lamp in members:
        abilities |= lamp.abilities
    return abilities
