"""Ranges of a chip's outputs, picked or typed, such as `0x60 OUT3-OUT9`."""

import re

from ...config.layout import Layout
from ...config.parts import ChipLayout
from ..toolkit.errors import FormError

CONF_RANGES = "ranges"

_RANGE = re.compile(
    r"(?:(.+) )??(?:out)?([0-9]{1,2}) ?(?:-|–|->|→|\.\.|to) ?(?:out)?([0-9]{1,2})"
)


def whole_chips(layout: Layout) -> dict[str, str]:
    """Return two ranges to offer for each chip: its outputs forwards and backwards."""
    labels = {}
    for chip in layout.chips.values():
        name, numbers = layout.given_names.get(chip.key), sorted(chip.connected)
        for order in (numbers, numbers[::-1]) if numbers else ():
            text = f"{chip.label} OUT{order[0]} → OUT{order[-1]}"
            labels[text] = f"{name} ({text})" if name else text
    return labels


def read_range(layout: Layout, typed: str) -> list[str]:
    """Return the connected outputs in a range, in its direction."""
    if match := _RANGE.fullmatch(" ".join(typed.casefold().split())):
        chips = [
            chip for chip in layout.chips.values() if _is_named(layout, chip, match[1])
        ]
        first, last = int(match[2]), int(match[3])
        if len(chips) == 1 and max(first, last) < chips[0].model.outputs:
            step = 1 if first <= last else -1
            keys = map(chips[0].output_key, range(first, last + step, step))
            if connected := [key for key in keys if key in layout.outputs]:
                return connected
    raise FormError("range_invalid", CONF_RANGES, typed)


def _is_named(layout: Layout, chip: ChipLayout, typed: str | None) -> bool:
    """Tell whether the text can mean this chip. Without text, any chip fits."""
    label = chip.label.casefold()
    place = label.split()[-1]
    bare = place.removeprefix("0x").removeprefix("#")
    names = chip.name.casefold(), layout.name_of(chip.key).casefold()
    return typed in (None, label, place, bare, *names)
