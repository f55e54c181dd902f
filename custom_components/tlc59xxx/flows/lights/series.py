"""Several numbered lamps of one type, on consecutive free outputs."""

from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import batched, chain, permutations
import re

from homeassistant.core import HomeAssistant

from ...config.layout import Layout
from ..toolkit.errors import FormError
from .outputs import group_note, groups_by_output, output_label

type Assignment = dict[str, dict[str, list[str]]]
"""For each lamp's name, the keys of the outputs of each of its colours."""


def color_orders(leds: Sequence[str]) -> dict[str, tuple[str, ...]]:
    """Return every order of these colours by its initials, such as GRB."""
    return {
        "".join(led[0] for led in order).upper(): order for order in permutations(leds)
    }


def numbered_names(name: str, count: int, in_use: Collection[str]) -> list[str]:
    """Return names such as `Stair 4`, from after the highest number in use.

    The names in `in_use` have to be case-folded.
    """
    like = re.compile(rf"{re.escape(name.casefold())} ([0-9]{{1,6}})")
    last = max((int(m[1]) for m in map(like.fullmatch, in_use) if m), default=0)
    return [f"{name} {last + number}" for number in range(1, count + 1)]


def first_output(free: Sequence[str], grouped: Collection[str], needed: int) -> str:
    """Return the first output for a series that takes fewest outputs from groups."""
    in_group = [key in grouped for key in free]
    starts = range(max(len(free) - needed, 0) + 1)
    return free[min(starts, key=lambda start: sum(in_group[start : start + needed]))]


def check_enough(free: Collection[str], needed: int, field: str) -> None:
    """Raise unless there are this many free outputs."""
    if len(free) < needed:
        raise FormError("too_few_outputs", field, f"{len(free)} / {needed}")


@dataclass(frozen=True)
class Series:
    """How the lamps are wired."""

    names: Sequence[str]
    first: str
    order: Sequence[str]
    width: int
    """The number of outputs that each colour has."""

    def assign(self, free: Sequence[str]) -> Assignment:
        """Hand out the free outputs, from the first on."""
        left = free[free.index(self.first) :] if self.first in free else []
        check_enough(left, len(self.names) * len(self.order) * self.width, "base")
        batches = batched(left, self.width, strict=False)
        return {
            name: {led: list(next(batches)) for led in self.order}
            for name in self.names
        }


def describe(hass: HomeAssistant, layout: Layout, assignment: Assignment) -> str:
    """Return an assignment as a list, with a line for each lamp."""
    groups, lines = groups_by_output(layout), []
    for name, wiring in assignment.items():
        keys = chain.from_iterable(wiring.values())
        note = group_note(hass, (name for key in keys for name in groups.get(key, ())))
        lines.append(f"- {name}: {', '.join(_labels(hass, layout, wiring))}{note}")
    return "\n".join(lines)


def _labels(
    hass: HomeAssistant, layout: Layout, wiring: Mapping[str, list[str]]
) -> Iterator[str]:
    """Yield a lamp's outputs with their colours, naming each chip once."""
    prefix = ""
    for led, keys in wiring.items():
        for key in keys:
            label = output_label(hass, layout, key).removeprefix(prefix)
            prefix = f"{layout.outputs[key].chip.label} "
            yield f"{label} = {led[0].upper()}" if len(wiring) > 1 else label
