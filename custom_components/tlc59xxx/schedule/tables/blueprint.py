"""Reads the points of the schedule blueprint, as its automation's YAML has them."""

from collections.abc import Iterator, Sequence
import re

from ...validation import invalid
from ..program import Point
from .header import Column

_FIELD = re.compile(
    r"""\b(time|levels)["']?:[ \t]*"""
    r"""(?:"([^"\n]*)"|'([^'\n]*)'|\[([^\]]*)\]|([^}#\n]*))"""
)


def is_blueprint(text: str) -> bool:
    """Tell whether a text holds the blueprint's points, and not a table."""
    return {match[1] for match in _FIELD.finditer(text)} == {"time", "levels"}


def blueprint_rows(text: str) -> Iterator[tuple[int, str, list[str]]]:
    """Yield each point's line number, its time and its levels, all still as text."""
    fields: dict[str, str] = {}
    row = 0
    for number, line in enumerate(text.splitlines(), 1):
        for match in _FIELD.finditer(line.partition("#")[0]):
            if match[1] in fields:
                raise invalid("table_blueprint_point", row=row)
            row = row if fields else number
            fields[match[1]] = next(filter(None, match.groups()[1:]), "")
            if len(fields) == 2:
                yield row, fields["time"], re.findall(r"[^,;%\s]+", fields["levels"])
                fields = {}
    if fields:
        raise invalid("table_blueprint_point", row=row)


def as_light(point: Point, columns: Sequence[Column]) -> Point:
    """Turn the blueprint's percentages of brightness into the light that they gave."""
    levels = [
        100 * column.curve.shape(level / 100) if column.curve else level
        for level, column in zip(point.levels, columns, strict=True)
    ]
    return point._replace(levels=tuple(float(f"{level:.3g}") for level in levels))
