"""The records of the state file. They hold wall-clock times; lights use the loop's."""

from collections.abc import Iterable, Mapping
import json
from typing import Any
from zlib import crc32

import probatio

from ..const import LOGGER
from ..lighting.color import Color, Space
from ..lighting.effects import Pattern
from ..lighting.memory import Memory, SavedFade
from ..lighting.optics import Glow
from .health import Health
from .layout import Layout
from .staging import master_key

type Record = dict[str, Any]

_VALUE_COUNTS = {Space.KELVIN: 1, Space.RGB: 3, Space.RGBW: 4, Space.RGBWW: 5}


def _number(lowest: float, highest: float) -> probatio.All[Any]:
    return probatio.All(probatio.Any(int, float), probatio.Range(lowest, highest))


def _color(stored: dict[str, Any]) -> Color:
    space, values = Space(stored["mode"]), tuple(stored["values"])
    in_range = space is Space.KELVIN or max(values) <= 255
    if len(values) != _VALUE_COUNTS[space] or not any(values) or not in_range:
        raise ValueError("not a colour")
    return Color(space, values)


def _record(fields: dict[str, Any]) -> probatio.Schema:
    return probatio.Schema(fields, required=True, extra=probatio.ALLOW_EXTRA)


LIGHT = _record(
    {
        "on": bool,
        "brightness": probatio.All(int, probatio.Range(1, 255)),
        "color": probatio.Maybe(
            probatio.All(
                _record(
                    {"mode": str, "values": [probatio.All(int, probatio.Range(0))]}
                ),
                _color,
            )
        ),
        "effect": probatio.Maybe(str),
        "blink": _record({"period": _number(0, 11), "duty": _number(0, 1)}),
        "fade": probatio.Maybe(
            _record(
                {
                    "brightness": _number(0, 255),
                    "levels": [_number(0, 1)],
                    "begins": _number(0, 2**40),
                    "ends": _number(0, 2**40),
                }
            )
        ),
        "last_on": [str],
        "settings": int,
    }
)
CHIP = _record(
    {
        "iref": probatio.Maybe(probatio.All(int, probatio.Range(0, 255))),
        "passed": [int],
        "failed": [int],
    }
)
FILE = _record({"boot_id": probatio.Maybe(str), "lights": dict, "chips": dict})


def encode_light(memory: Memory, settings: int, clock_lead: float) -> Record:
    """Return a light's record, given how far the wall clock leads the loop's."""
    color, fade = memory.color, memory.fade
    return {
        "on": memory.on,
        "brightness": memory.brightness,
        "color": color and {"mode": color.space.value, "values": list(color.values)},
        "effect": memory.effect,
        "blink": memory.pattern._asdict(),
        "fade": fade
        and {
            "brightness": fade.origin.brightness,
            "levels": list(fade.origin.levels),
            "begins": fade.begins + clock_lead,
            "ends": fade.ends + clock_lead,
        },
        "last_on": sorted(memory.last_on),
        "settings": settings,
    }


def decode_light(record: Record, settings: int, clock_lead: float) -> Memory:
    """Return what a record holds, given the checksum of the light's settings now."""
    fade = None
    if stored := record["fade"]:
        origin = Glow(stored["brightness"], tuple(stored["levels"]))
        fade = SavedFade(
            origin, stored["begins"] - clock_lead, stored["ends"] - clock_lead
        )
    return Memory(
        on=record["on"],
        brightness=record["brightness"],
        color=record["color"],
        effect=record["effect"],
        pattern=Pattern.nearest(record["blink"]["period"], record["blink"]["duty"]),
        fade=fade,
        last_on=frozenset(record["last_on"]),
        reconfigured=record["settings"] != settings,
    )


def encode_chip(health: Health) -> Record:
    """Return a chip's record."""
    return {
        "iref": health.iref,
        "passed": [output for output, failed in health.faults.items() if not failed],
        "failed": [output for output, failed in health.faults.items() if failed],
    }


def decode_chip(record: Record, connected: Iterable[int]) -> Health:
    """Return what a record holds on the outputs that are still connected."""
    judged = {*record["passed"], *record["failed"]}
    faults = {n: n in record["failed"] for n in connected if n in judged}
    return Health(faults, record["iref"])


def valid_records(
    records: Mapping[str, Any], schema: probatio.Schema
) -> dict[str, Record]:
    """Return the records that are whole, and log the others."""
    valid = {}
    for key, record in records.items():
        try:
            valid[key] = schema(record)
        except probatio.Invalid as error:
            LOGGER.warning("Ignoring the damaged saved state of %s: %s", key, error)
    return valid


def settings_checksums(layout: Layout) -> dict[str, int]:
    """Return, by light, a checksum of all that decides what a state looks like."""
    settings: dict[str, object] = {
        master_key(chip.bank): [chip.fine_dimming, chip.options.curve.gamma]
        for chip in layout.chips.values()
    }
    for key, lamp in layout.lamps.items():
        curve, mixer = lamp.options.curve, lamp.options.mixer
        settings[key] = [
            [curve.gamma, curve.lowest, curve.highest, lamp.options.inverted],
            [
                mixer.leds,
                mixer.trims,
                mixer.palette.warm_kelvin,
                mixer.palette.cold_kelvin,
            ],
            [
                [chip.output_key(number), led, settings[master_key(chip.bank)]]
                for chip, number, led in lamp.outputs
            ],
        ]
    return {key: crc32(json.dumps(value).encode()) for key, value in settings.items()}
