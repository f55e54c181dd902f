"""Works out which lamps and outputs a subscription shows to its user."""

from collections.abc import Mapping
from dataclasses import dataclass
from itertools import groupby
from math import ceil
from typing import Any, NamedTuple

from homeassistant.auth.permissions import AbstractPermissions
from homeassistant.auth.permissions.const import POLICY_READ
from homeassistant.const import Platform
from homeassistant.helpers import entity_registry as er
from homeassistant.helpers.update_coordinator import DataUpdateCoordinator

from ..bus.health import Status
from ..config.layout import Layout
from ..config.parts import ChipLayout, ChipOutput, LampLayout, SupplyLayout, chip_title
from ..const import DOMAIN
from ..lighting.output.supply_load import draws
from ..lighting.wiring import Frame
from ..runtime import Bus

FULL_LEVEL = 65535

type OutputRuns = tuple[tuple[str, tuple[int, ...]], ...]
"""The outputs in the order that their levels are sent.

Consecutive outputs on one bank form a run: the bank's key and the outputs' numbers.
"""


class Source(NamedTuple):
    """A loaded bus, and the coordinator that reports its banks' status."""

    bus: Bus
    coordinator: DataUpdateCoordinator[dict[str, Status]]


class Request(NamedTuple):
    """What a subscription asks for."""

    entity_id: str
    whole_chips: bool | None
    """Whether to show all outputs of the light's chips.

    None leaves it to the kind of light: yes for a master, and no for any other.
    """
    supplies: bool
    """Whether to show the supplies of the light's chips, and their power."""


@dataclass(frozen=True, slots=True)
class Selection:
    """A request, resolved against a layout and a user's permissions."""

    wiring: dict[str, Any]
    """The message that describes the chips and lamps."""
    chips: list[ChipLayout]
    runs: OutputRuns
    judged: Mapping[int, ChipOutput]
    """The outputs whose fault sensor the user may read, by index in the levels."""
    supplies: list[SupplyLayout]

    def status(self, source: Source) -> dict[str, list[int]]:
        """Return the indices of the offline chips and of the outputs that failed."""
        data, answers = source.coordinator.data, source.coordinator.last_update_success
        return {
            "offline": [
                index
                for index, chip in enumerate(self.chips)
                if not (answers and data[chip.bank].online)
            ],
            "failed": [
                index
                for index, output in self.judged.items()
                if data[output.chip.bank].faults.get(output.number)
            ],
        }


def read_levels(runs: OutputRuns, frames: Mapping[str, Frame]) -> dict[str, Any]:
    """Return the outputs' levels, and the blinks that their chips run by themselves."""
    levels: list[int] = []
    blinks = []
    for bank, numbers in runs:
        if (frame := frames.get(bank)) is None:
            levels += [0] * len(numbers)
            continue
        own, shared = frame.levels, frame.shared
        dimmed = FULL_LEVEL if frame.blink else FULL_LEVEL * frame.dim
        if frame.blink and (
            indices := [i for i, n in enumerate(numbers, len(levels)) if n in shared]
        ):
            period, duty = frame.blink
            blinks.append({"period": period, "duty": duty, "outputs": indices})
        # Rounded up, so that the dimmest output is still lit.
        levels += [
            ceil(own[n] * (dimmed if n in shared else FULL_LEVEL)) for n in numbers
        ]
    return {"levels": levels, "blinks": blinks}


def read_power(supply: SupplyLayout, bus: Bus) -> float:
    """Return the watts that a supply gives now, as its sensor may lag by 10 s."""
    milliamps = sum(
        draws(metered, bus.frames).mean
        for metered in bus.connection.sender.snapshot.supplies
        if metered.key == supply.key
    )
    return round(milliamps * supply.voltage / 1000, 2)


def select(
    request: Request,
    layout: Layout,
    registry: er.EntityRegistry,
    permissions: AbstractPermissions,
) -> Selection:
    """Resolve a request, leaving out each entity that the user may not read."""

    def readable(platform: Platform, unique_id: str) -> str | None:
        entity_id = registry.async_get_entity_id(platform, DOMAIN, unique_id)
        if entity_id and permissions.check_entity(entity_id, POLICY_READ):
            return entity_id
        return None

    key = registry.entities[request.entity_id].unique_id
    lamps, chips = _parts_of(layout, key)
    chip_indices = {chip.key: index for index, chip in enumerate(chips)}
    is_master = key not in layout.lamps and key not in layout.groups
    whole_chips = is_master if request.whole_chips is None else request.whole_chips
    if whole_chips:
        lamps = _lamps_on(layout, chips)

    shown = {
        entity_id: (lamp, [o for o in lamp.outputs if o.chip.key in chip_indices])
        for lamp in lamps
        if (entity_id := readable(Platform.LIGHT, lamp.key))
    }
    outputs = [output for _, own in shown.values() for output in own]
    supplies = {
        entity_id: supply
        for supply in layout.supplies.values()
        if request.supplies
        and any(chip.key in chip_indices for chip in supply.chips)
        and (entity_id := readable(Platform.SENSOR, f"{supply.key}_power"))
    }
    return Selection(
        wiring={
            "whole_chips": whole_chips,
            "chips": [
                {
                    "name": c.name,
                    "label": chip_title(c.model_key, c.address),
                    "size": c.model.outputs,
                }
                for c in chips
            ],
            "lamps": [
                _describe_lamp(entity_id, lamp, own, chip_indices)
                for entity_id, (lamp, own) in shown.items()
            ],
            "supplies": [
                {
                    "name": s.name,
                    "max_power": s.max_current and s.max_current * s.voltage / 1000,
                    "power_sensor": entity_id,
                    "limiting_sensor": readable(
                        Platform.BINARY_SENSOR, f"{s.key}_limiting"
                    ),
                }
                for entity_id, s in supplies.items()
            ],
        },
        chips=chips,
        runs=tuple(
            (bank, tuple(o.chip.first_output + o.number for o in run))
            for bank, run in groupby(outputs, lambda output: output.chip.bank)
        ),
        judged={
            index: output
            for index, output in enumerate(outputs)
            if readable(
                Platform.BINARY_SENSOR, f"{output.chip.output_key(output.number)}_fault"
            )
        },
        supplies=[*supplies.values()],
    )


def _parts_of(layout: Layout, key: str) -> tuple[list[LampLayout], list[ChipLayout]]:
    """Return the lamps and chips of the lamp, group or master with this unique id."""
    if key in layout.lamps:
        lamps = [layout.lamps[key]]
    elif key in layout.groups:
        lamps = list(layout.groups[key].members)
    else:
        bank = key.removesuffix("_group")
        chips = [chip for chip in layout.chips.values() if chip.bank == bank]
        return [
            lamp
            for lamp in _lamps_on(layout, chips)
            if lamp.complete and all(o.chip.bank == bank for o in lamp.outputs)
        ], chips
    wired = {output.chip.key for lamp in lamps for output in lamp.outputs}
    return lamps, [chip for chip in layout.chips.values() if chip.key in wired]


def _lamps_on(layout: Layout, chips: list[ChipLayout]) -> list[LampLayout]:
    """Return each lamp with an output on these chips, in the outputs' order."""
    lamps = (lamp for c in chips for _, lamp in sorted(layout.lamps_on(c).items()))
    return list({lamp.key: lamp for lamp in lamps}.values())


def _describe_lamp(
    entity_id: str,
    lamp: LampLayout,
    outputs: list[ChipOutput],
    chip_indices: Mapping[str, int],
) -> dict[str, Any]:
    curve, mixer = lamp.options.curve, lamp.options.mixer
    return {
        "entity_id": entity_id,
        "name": lamp.name,
        "leds": mixer.leds,
        "trims": mixer.trims,
        "kelvin": {
            "warm": mixer.palette.warm_kelvin,
            "cold": mixer.palette.cold_kelvin,
        },
        "curve": {
            "gamma": curve.gamma,
            "lowest": curve.lowest,
            "highest": curve.highest,
        },
        "outputs": [
            {"chip": chip_indices[o.chip.key], "number": o.number, "led": o.led}
            for o in outputs
        ],
    }
