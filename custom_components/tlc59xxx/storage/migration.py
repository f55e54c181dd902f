"""Converts the state files of earlier releases."""

from collections.abc import Mapping
from contextlib import suppress

from ..bus.build_wiring import master_key
from ..lighting.fade import LONG_FADE, Purpose
from .record_format import Record


def migrate_from_1(data: Record) -> Record:
    """Return the content of format 1 in format 2. A damaged record stays as it is."""
    lights = {k: dict(r) for k, r in data["lights"].items() if isinstance(r, dict)}
    # Format 1 does not say when it was written, so take the start of its first fade.
    starts = []
    for record in lights.values():
        with suppress(KeyError, TypeError):
            starts.append(record["fade"]["begins"] + 0.0)
    saved_at = min(starts, default=0.0)

    fades = {}
    for key, record in lights.items():
        record |= {"color_fade": None, "mix": None, "dimmed_up": False}
        with suppress(KeyError, TypeError):
            old = record["fade"]
            record["fade"] = fades[key] = fade = {
                "origin": old["brightness"],
                "target": record["brightness"],
                "begins": old["begins"] - saved_at,
                "ends": old["ends"] - saved_at,
                "purpose": Purpose.TRANSITION.value,
                "long": old["ends"] - old["begins"] > LONG_FADE,
            }
            if len(old["levels"]) > 1:
                record["color_fade"] = {"origin": old["levels"], "pace": fade}
    _infer_purposes(fades)
    added: Record = {"place": None, "inverted": [], "frame": None}
    return {
        "saved_at": saved_at,
        "stopped": True,
        "boot_id": data["boot_id"],
        "lights": data["lights"] | lights,
        "chips": {
            k: r | added if isinstance(r, dict) else r for k, r in data["chips"].items()
        },
        "supplies": {},
    }


def _infer_purposes(fades: Mapping[str, Record]) -> None:
    """Mark the fades that are turns in a sequence, and a chain master's fade-out.

    Format 1 records neither. A master is fading out if its members switch at the moment
    at which its fade ends.
    """
    masters = [fade for key, fade in fades.items() if key.endswith(master_key(""))]
    for fade in fades.values():
        switches = fade["begins"] == fade["ends"]
        if over := [m for m in masters if switches and m["ends"] == fade["ends"]]:
            over[0]["target"] = 0
        elif switches or fade["begins"] > 0:
            fade["purpose"] = Purpose.SEQUENCE.value
