"""Encodes, checks and decodes the records of the state file.

The times in a record are seconds from the moment at which the file was written.
"""

from collections.abc import Callable, Iterable, Mapping
import json
from typing import Any
from zlib import crc32

import probatio

from ..bus.build_wiring import master_key
from ..bus.health import Health
from ..config.layout import Layout
from ..const import LOGGER
from ..lighting.color import Color, Space
from ..lighting.control.lamp_commands import with_target
from ..lighting.effects.animation import FRAME_TIME, Pattern
from ..lighting.effects.built_in import DEFAULT_STEPS
from ..lighting.effects.running import (
    FASTEST_SPEED,
    NORMAL_SPEED,
    SLOWEST_SPEED,
    effect_names,
)
from ..lighting.effects.steps import LONGEST_STEP, MOST_STEPS, EffectStep, Steps
from ..lighting.fade import ColorFade, Fade, LevelLine, Purpose
from ..lighting.state import LightState
from ..lighting.wiring import Frame, Group, Lamp

type Record = dict[str, Any]

_VALUE_COUNTS = {Space.KELVIN: 1, Space.RGB: 3, Space.RGBW: 4, Space.RGBWW: 5}
# A fade that is fainter or briefer than this would divide by zero.
_FAINTEST = 0.01
_BRIEFEST = 0.001


def _number(lowest: float, highest: float) -> Callable[[Any], float]:
    def check(value: Any) -> float:
        if not (isinstance(value, int | float) and lowest <= value <= highest):
            raise ValueError("out of range")
        return value

    return check


def _color(stored: Record) -> Color:
    space, values = Space(stored["mode"]), tuple(stored["values"])
    in_range = space is Space.KELVIN or max(values) <= 255
    if len(values) != _VALUE_COUNTS[space] or not any(values) or not in_range:
        raise ValueError("not a colour")
    return Color(space, values)


def _record(fields: Record) -> probatio.Schema:
    return probatio.Schema(fields, required=True, extra=probatio.ALLOW_EXTRA)


_LEVEL_LINE = _record(
    {"origin": [_number(0, 1)], "target": [_number(0, 1)], "ends_dark": bool}
)
_FADE = _record(
    {
        "origin": _number(0, 255),
        "target": _number(0, 255),
        "begins": _number(-1e7, 1e7),
        "ends": _number(-1e7, 1e7),
        "purpose": probatio.Coerce(Purpose),
        "long": bool,
    }
).extend({probatio.Optional("levels"): _LEVEL_LINE})
# A mix that was read from a chip can exceed 1, as can a saved fade that starts from it.
_MIX = [_number(0, 1000)]
_COLOR = _record({"mode": str, "values": [probatio.All(int, _number(0, 10**6))]})
_EFFECT_STEP = _record(
    {
        "gain": _number(0, 1),
        "seconds": _number(FRAME_TIME, LONGEST_STEP),
        "fade": bool,
        "color": probatio.Maybe(probatio.All(_COLOR, _color)),
    }
)
LIGHT = _record(
    {
        "on": bool,
        "brightness": probatio.All(int, _number(1, 255)),
        "color": probatio.Maybe(probatio.All(_COLOR, _color)),
        "effect": probatio.Maybe(str),
        "blink": _record({"period": _number(0, 11), "duty": _number(0, 1)}),
        "fade": probatio.Maybe(_FADE),
        "color_fade": probatio.Maybe(_record({"origin": _MIX, "pace": _FADE})),
        "mix": probatio.Maybe(_MIX),
        "dimmed_up": bool,
        "last_on": [str],
        "settings": probatio.Maybe(int),
    }
).extend(
    {
        probatio.Optional("speed"): _number(SLOWEST_SPEED, FASTEST_SPEED),
        probatio.Optional("steps"): probatio.All(
            [_EFFECT_STEP], probatio.Length(min=1, max=MOST_STEPS)
        ),
    }
)
CHIP = _record(
    {
        "iref": probatio.Maybe(probatio.All(int, _number(0, 255))),
        "passed": [int],
        "failed": [int],
        "place": probatio.Maybe(str),
        "inverted": [int],
        "frame": probatio.Maybe(
            _record({"levels": [_number(0, 1)], "shared": [int], "dim": _number(0, 1)})
        ),
    }
)
SUPPLY = _record({"energy": _number(0, 1e12)})
FILE = _record(
    {
        "saved_at": _number(-(2**40), 2**40),
        "stopped": bool,
        "boot_id": probatio.Maybe(str),
        "lights": dict,
        "chips": dict,
        "supplies": dict,
    }
).extend({probatio.Optional("longest_chain"): probatio.All(int, _number(0, 255))})


def encode_light(state: LightState, settings: int | None, now: float) -> Record:
    """Return a light's record.

    `settings` is the light's checksum from `settings_checksums`. None means that its
    outputs may not show its state, so that the next start must not read them.
    """
    fade, color_fade = state.fade_at(now), state.color_fade_at(now)
    record: Record = {
        "on": state.on,
        "brightness": state.brightness,
        "color": _encode_color(state.color),
        "effect": state.effect and state.effect.name,
        "blink": {"period": state.pattern.period, "duty": state.pattern.duty},
        "fade": fade and _encode_fade(fade, now),
        "color_fade": color_fade
        and {
            "origin": list(color_fade.origin),
            "pace": _encode_fade(color_fade.pace, now),
        },
        "mix": state.mix and list(state.mix),
        "dimmed_up": state.dimmed_up,
        "last_on": sorted(state.last_on),
        "settings": settings,
    }
    if state.speed != NORMAL_SPEED:
        record["speed"] = state.speed
    # A light that was never given steps has the very object `DEFAULT_STEPS`.
    if state.steps is not DEFAULT_STEPS:
        record["steps"] = [
            step._asdict() | {"color": _encode_color(step.color)}
            for step in state.steps.steps
        ]
    return record


def _encode_fade(fade: Fade, now: float) -> Record:
    record: Record = {
        "origin": fade.origin,
        "target": fade.target,
        "begins": fade.begins - now,
        "ends": fade.ends - now,
        "purpose": str(fade.purpose),
        "long": fade.long,
    }
    if line := fade.levels:
        record["levels"] = {
            "origin": list(line.origin),
            "target": list(line.target),
            "ends_dark": line.ends_dark,
        }
    return record


def _with_level_line(fade: Fade, stored: Record, lamp: Lamp) -> Fade | None:
    """Return a fade of levels, unless the lamp now has another number of LEDs."""
    origin, target = tuple(stored["origin"]), tuple(stored["target"])
    if not len(origin) == len(target) == len(lamp.optics.grids):
        return None
    line = LevelLine(origin, target, lamp.optics, stored["ends_dark"])
    return fade._replace(levels=line)


def _encode_color(color: Color | None) -> Record | None:
    return color and {"mode": color.space.value, "values": list(color.values)}


def switched_off(record: Record) -> Record:
    """Return a light's record as off, with its brightness and colour kept."""
    ended = dict.fromkeys(("effect", "fade", "color_fade", "mix", "settings"))
    return record | ended | {"on": False}


def decode_light(
    record: Record, light: Lamp | Group, rewired: bool, saved_at: float, now: float
) -> LightState:
    """Return the state in a record, without what the light can no longer do.

    `rewired` says that the light's settings have changed since the save.
    """

    def decode(stored: Record | None) -> Fade | None:
        if not stored or stored["begins"] > stored["ends"]:
            return None
        fade = Fade(*(stored[name] for name in Fade._fields if name != "levels"))
        begins, ends = fade.begins + saved_at, fade.ends + saved_at
        return fade._replace(
            origin=fade.origin and max(fade.origin, _FAINTEST),
            begins=begins if ends - begins >= _BRIEFEST else ends,
            ends=ends,
        )

    on = record["on"] or isinstance(light, Group)
    steps = [
        EffectStep(*map(s.get, EffectStep._fields)) for s in record.get("steps", ())
    ]
    state = LightState(
        on=on,
        color=light.palette.white if isinstance(light, Lamp) else None,
        pattern=Pattern.nearest(record["blink"]["period"], record["blink"]["duty"]),
        dimmed_up=record["dimmed_up"],
        last_on=frozenset(record["last_on"]),
        steps=Steps(tuple(steps)) if steps else DEFAULT_STEPS,
        speed=record.get("speed", NORMAL_SPEED),
    )
    if on and record["effect"] in effect_names(light.abilities):
        state = state._replace(effect=state.begin_effect(record["effect"], now))
    if (lamp := light if isinstance(light, Lamp) else light.dimmer) is None:
        return state
    state = with_target(lamp, state, record["brightness"], record["color"])

    if fade := decode(record["fade"]):
        # A dimmer's state is always on, so only its fade's target tells that it is
        # fading out.
        fades_out = not (on if lamp is light else fade.target)
        fade = fade._replace(target=0 if fades_out else state.brightness)
        if "levels" in record["fade"]:
            fade = _with_level_line(fade, record["fade"]["levels"], lamp)
            on = on and fade is not None  # or else it would jump to the fade's target
    leds, mix, color_fade = len(lamp.optics.grids), record["mix"], None
    if rewired or not (mix and len(mix) == leds and max(mix) > 1e-6):
        mix = None
    stored = record["color_fade"]
    if on and stored and not rewired and len(stored["origin"]) == leds > 1:
        pace = decode(stored["pace"])
        if pace and min(pace.origin, pace.target) >= _FAINTEST:
            color_fade = ColorFade(tuple(stored["origin"]), pace)
    return state._replace(
        on=on,
        fade=fade if fade and (fade.levels or fade.origin != fade.target) else None,
        color_fade=color_fade,
        mix=mix and tuple(mix),
    )


def encode_chip(
    health: Health, place: str, inverted: Iterable[int], frame: Frame | None
) -> Record:
    """Return a chip's record, or a chain's."""
    return {
        "iref": health.iref,
        "passed": [output for output, failed in health.faults.items() if not failed],
        "failed": [output for output, failed in health.faults.items() if failed],
        "place": place,
        "inverted": sorted(inverted),
        "frame": frame
        and {
            "levels": list(frame.levels),
            "shared": sorted(frame.shared),
            "dim": frame.dim,
        },
    }


def decode_health(record: Record, connected: Iterable[int]) -> Health:
    """Return a chip's health: its IREF, and the verdicts on its connected outputs."""
    judged = {*record["passed"], *record["failed"]}
    faults = {n: n in record["failed"] for n in connected if n in judged}
    return Health(faults, record["iref"])


def decode_frame(record: Record, size: int) -> Frame | None:
    """Return the frame in a chip's record, if it fits the bank."""
    if not (stored := record["frame"]) or len(stored["levels"]) != size:
        return None
    shared = frozenset(range(size)).intersection(stored["shared"])
    return Frame(stored["levels"], shared, stored["dim"])


def valid_records(
    records: Mapping[str, Any], schema: probatio.Schema
) -> dict[str, Record]:
    """Return the records that match a schema, and log the damaged ones."""
    valid = {}
    for key, record in records.items():
        try:
            valid[key] = schema(record)
        except probatio.Invalid as error:
            LOGGER.warning("Ignoring the damaged saved state of %s: %s", key, error)
    return valid


def settings_checksums(layout: Layout) -> dict[str, int]:
    """Return, by light, a checksum of the settings that turn its state into levels.

    If the checksum has changed since a save, the outputs cannot confirm the saved
    state.
    """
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
