"""A program as a table of text, with a row for each point."""

from collections.abc import Iterable, Iterator, Sequence
import csv
import io
import re
from typing import NamedTuple
import unicodedata

from ...validation import invalid
from ..program import MOST_POINTS, Point, checked_points
from .blueprint import as_light, blueprint_rows, is_blueprint
from .cells import TIME, parse_number, parse_time
from .header import Column, names_a_channel, places_of, split_headings
from .order import DayOrder

MOON = "moon"
LONGEST_TABLE = 1_000_000
"""The most characters in a table. The largest possible program needs fewer."""

_LONGEST_ROW = 20_000
_LONGEST_QUOTE = 40
# A spreadsheet takes a cell that begins with one of these for a formula.
_FORMULA_SIGNS = ("=", "+", "-", "@")
_TYPOGRAPHY = str.maketrans(
    dict.fromkeys("\u2010\u2011\u2012\u2013\u2014\u2212", "-")
    | dict.fromkeys("\u201c\u201d\u201e", '"')
    | dict.fromkeys("\ufeff\u200b\u200e\u200f\x00\x1a", "")
)
_TIME_HEADING = re.compile(
    r"\W*(time|hour|(uhr)?zeit|heure|hora|tijd|ora)\b", re.IGNORECASE
)


class _Row(NamedTuple):
    """A line that is not empty, and its number in the text."""

    number: int
    text: str
    cells: list[str]


def format_table(points: Iterable[Point], names: Iterable[str]) -> str:
    """Return points with tabs and a header, so that they paste into a spreadsheet."""
    text = io.StringIO()
    writer = csv.writer(text, delimiter="\t", lineterminator="\n")
    headings = (f"'{n}" if n.startswith(_FORMULA_SIGNS) else n for n in names)
    writer.writerow(["Time", *headings])
    for time, levels, is_moon in points:
        cells = [f"{level:.4f}".rstrip("0").rstrip(".") for level in levels]
        writer.writerow([time, *cells, *([MOON] if is_moon else [])])
    return text.getvalue()


def parse_table(table: str, columns: Sequence[Column]) -> tuple[Point, ...]:
    """Return the points in a table, or raise an error that names the wrong row."""
    if len(table) > LONGEST_TABLE:
        raise invalid("too_many_points", most=MOST_POINTS)
    text = unicodedata.normalize("NFKC", table).translate(_TYPOGRAPHY)
    found = _blueprint_points if is_blueprint(text) else _table_points
    points = []
    for point in found(text, columns):
        points.append(point)
        if len(points) > MOST_POINTS:
            break
    return checked_points(points, len(columns))


def _blueprint_points(text: str, columns: Sequence[Column]) -> Iterator[Point]:
    for row, time, levels in blueprint_rows(text):
        yield as_light(_point(row, time, levels, len(columns)), columns)


def _table_points(text: str, columns: Sequence[Column]) -> Iterator[Point]:
    """Yield a table's points. Titles and a header may stand above the first point."""
    count, above = len(columns), list[_Row]()
    places: list[int] | None = None
    order = DayOrder()
    for row in _rows(text):
        if not _is_point(row, count):
            # Words between the points are a note, unless they hold a level.
            has_level = re.search(r"\d|\boff\b", row.text, re.IGNORECASE)
            if not order.has_points:
                above.append(row)
            elif has_level and row.text not in (r.text for r in above):
                raise invalid("table_time", row=row.number, text=_quote(row.cells[0]))
            order.note_heading()
            continue
        cells = row.cells if _has_separator(row) else _split_loose(row, count)
        time_at = next((n for n, cell in enumerate(cells) if TIME.fullmatch(cell)), 0)
        if not order.has_points:
            places = _read_header(above, time_at, columns)
        time, levels = cells[time_at], cells[:time_at] + cells[time_at + 1 :]
        point = _point(row.number, time, levels, count, places)
        order.note_point(row.number, time, point.time)
        yield point
    order.check()


def _rows(text: str) -> Iterator[_Row]:
    """Yield the lines that are not empty or comments, with a forum's markup removed."""
    lines = re.sub(r"\[/?(code|b|quote)\]", "", text, flags=re.IGNORECASE).splitlines()
    for number, line in enumerate(lines, 1):
        if len(line) > _LONGEST_ROW:
            raise invalid("table_time", row=number, text=_quote(line))
        line = re.sub(r"^[ >]*(?:[-*•] )?", "", line).rstrip(" ")  # noqa: PLW2901
        if re.search(r"\w", line) and not re.match(r"\W*(#|//|sep=)", line):
            yield _Row(number, line, _cells(line))


def _cells(line: str) -> list[str]:
    """Split a line at its tabs, bars or semicolons, or else at its commas."""
    unquoted = re.sub(r'"[^"]*"', "", line)
    separator = next((sign for sign in "\t|;" if sign in unquoted), ",")
    cells = next(csv.reader([line], delimiter=separator, skipinitialspace=True))
    cells = [cell.strip().removeprefix("'").strip() for cell in cells]
    while len(cells) > 1 and not cells[0]:
        del cells[0]
    return cells


def _has_separator(row: _Row) -> bool:
    """Tell whether a row has a clear separator, so that `row.cells` can be trusted.

    Otherwise spaces may separate its cells, and `_split_loose` has to split it.
    """
    if not any(map(TIME.fullmatch, row.cells)):
        return False
    if re.search(r'[\t|;"]', row.text):
        return not any(
            re.search(r"[\d%],? +\d", c) for c in row.cells[1:] if _is_numbers(c)
        )
    return ", " not in row.text and len(row.cells) > 1


def _is_numbers(cell: str) -> bool:
    return bool(re.fullmatch(rf"[\d.,% ]+({MOON})?", cell, re.IGNORECASE))


def _is_point(row: _Row, count: int) -> bool:
    """Tell whether a row is meant as a point, even if its time or a level is wrong."""
    if _TIME_HEADING.match(row.text):
        return False
    if match := TIME.match(row.cells[0]):
        rest = row.text.partition(match[0])[2]
        # "Sunrise simulation" is a title.
        is_title = match["hour"] is None and re.fullmatch(r" [^\d\t|;,]+\W*", rest)
        return not is_title or rest.strip().lower() == "off"
    if any(map(TIME.fullmatch, row.cells)):
        return any(parse_number(cell) is not None for cell in row.cells)
    first, *others = re.findall(r'[^\s|;,"%]+', row.text)
    if re.match(r"\d+:|sun(ri|se)", first, re.IGNORECASE) and re.search(
        r"\d", row.text
    ):
        return True
    numbers = [parse_number(word) for word in others if word.lower() != MOON]
    are_levels = all(number is not None and number <= 100 for number in numbers)
    return are_levels and len(numbers) >= (1 if first[0].isdigit() else max(count, 2))


def _split_loose(row: _Row, count: int) -> list[str]:
    """Split a row whose cells are separated by spaces, and perhaps by commas too.

    `12:00 0,5` may be the level 0.5 or the levels 0 and 5, so the number of channels
    has to decide.
    """
    line = re.sub(r'[\t|;"]', " ", row.text).strip()
    if not (match := TIME.match(line)):
        return [re.split(r"[ ,]", line)[0]]
    rest = re.sub(r" ?%", " ", line[match.end() :])
    rest = re.sub(r"^ *(?::|=>?|->|- )", "", rest)
    if re.search(r", *,(?=.*\d)", rest):
        raise invalid("table_level", row=row.number, text="")
    separating = rest.replace(",", " ").split()
    decimal = re.sub(r"(?<!\d),|,(?!\d)", " ", rest).split()

    def fits(cells: list[str]) -> bool:
        numbers = [parse_number(cell) for cell in cells if cell.lower() != MOON]
        return None not in numbers and len(numbers) in (1, count)

    if decimal != separating and fits(separating):
        if fits(decimal):
            raise invalid("table_comma", row=row.number)
        # With spaces between other levels, a comma in a number is a decimal comma.
        if len([cell for cell in decimal if cell.lower() != MOON]) == 1:
            return [match[0], *separating]
    return [match[0], *decimal]


def _read_header(
    above: Sequence[_Row], time_at: int, columns: Sequence[Column]
) -> list[int] | None:
    """Return each channel's place among a row's levels, according to the header.

    Return None if no header decides the order. `above` are the rows above the first
    point, and `time_at` is the column of the times.
    """
    for row in reversed(above):
        headings = list(row.cells)
        while not headings[-1]:
            del headings[-1]
        if len(headings) == 1:
            headings = split_headings(headings[0], columns)
        named = [names_a_channel(heading, columns) for heading in headings]
        has_time = any(map(_TIME_HEADING.match, headings))
        # A title may mention a channel too. So a row counts as the header only if it
        # also has a heading for the time, or several cells, or nothing but channels'
        # names after its first word.
        if any(named) and (has_time or len(row.cells) > 1 or all(named[1:])):
            if time_at < len(headings) and not named[time_at]:
                del headings[time_at]
            return places_of(headings, columns, row.number)
    return None


def _point(
    row: int, typed: str, cells: list[str], count: int, places: list[int] | None = None
) -> Point:
    """Return the point for a row's typed time and its other cells.

    `places` has the index of each channel's cell, or is None to take the cells in
    order. A single level counts for all channels.
    """
    if (time := parse_time(typed)) is None:
        raise invalid("table_time", row=row, text=_quote(typed))
    is_moon = any(cell.lower() == MOON for cell in cells)
    cells = ["" if cell.lower() == MOON else cell for cell in cells]
    filled = max((n for n, cell in enumerate(cells, 1) if cell), default=0)
    if filled == 1 and len(cells) - is_moon < max(count, 2):
        cells = cells[:1] * count
    elif places and filled > max(places):
        # Cells after the last channel may hold notes. Refuse a number there, since it
        # may be a level that would be lost unnoticed.
        others = [c for n, c in enumerate(cells) if n > max(places)]
        if any(parse_number(cell) is not None for cell in others):
            raise invalid("table_count", row=row, found=filled, channels=count)
        cells = [cells[place] for place in places]
    else:
        cells = cells[:filled]
    levels = [_level(row, cell) for cell in cells]
    if len(levels) != count or (
        places and filled not in (1, count) and filled <= max(places)
    ):
        raise invalid("table_count", row=row, found=len(levels), channels=count)
    return Point(time, tuple(levels), is_moon)


def _level(row: int, cell: str) -> float:
    if (level := parse_number(cell)) is None or level > 100:
        raise invalid("table_level", row=row, text=_quote(cell))
    return level


def _quote(text: str) -> str:
    return text if len(text) <= _LONGEST_QUOTE else f"{text[:_LONGEST_QUOTE]}…"
