"""Works out from a table's header which column is for which channel."""

from collections.abc import Sequence
import re
from typing import NamedTuple
import unicodedata

from ...lighting.curve import Curve
from ...validation import invalid


class Column(NamedTuple):
    """The names by which a table's header may refer to one channel."""

    name: str
    alias: str | None = None
    """A second name, which counts unless another channel has it too."""
    curve: Curve | None = None
    """The lamp's curve, which converts the schedule blueprint's brightness to light."""


def places_of(
    headings: Sequence[str], columns: Sequence[Column], row: int
) -> list[int] | None:
    """Return each channel's place among the headings, or None to take them in order."""
    names = _names(columns)
    named = [names.get(_plain(heading)) for heading in headings]
    found = [channel for channel in named if channel is not None]
    if sorted(found) == list(range(len(columns))):
        return [named.index(channel) for channel in range(len(columns))]
    is_in_order = all(channel in (None, place) for place, channel in enumerate(named))
    if not found or (is_in_order and len(headings) >= len(columns)):
        return None
    raise invalid("table_header", row=row, names=", ".join(c.name for c in columns))


def split_headings(line: str, columns: Sequence[Column]) -> list[str]:
    """Split a header at its spaces, but not at those inside a channel's name."""
    names = sorted(_names(columns), key=len, reverse=True)
    known = "|".join(rf"{re.escape(name)}(?!\S)" for name in names)
    return re.findall(rf"{known}|\S+", _plain(line))


def names_a_channel(heading: str, columns: Sequence[Column]) -> bool:
    """Tell whether a heading is a channel's name."""
    return _plain(heading) in _names(columns)


def _names(columns: Sequence[Column]) -> dict[str, int]:
    """Return each channel's number by its name and alias, leaving out shared ones."""
    numbers: dict[str, int] = {}
    for kind in ([c.alias or "" for c in columns], [c.name for c in columns]):
        names = [_plain(name) for name in kind]
        numbers |= {n: i for i, n in enumerate(names) if n and names.count(n) == 1}
    return numbers


def _plain(heading: str) -> str:
    """Return a heading without its letter case, its unit and its decoration."""
    text = unicodedata.normalize("NFKC", heading).casefold()
    text = re.sub(r"[(\[]%[)\]]|\bin %|[%*'\"`]", "", text)
    return " ".join(re.sub(r"[_\-\u2010-\u2015\u2212]", " ", text).split())
