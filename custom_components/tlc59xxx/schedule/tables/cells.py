"""Reads a table's times and levels, in the ways in which people write them."""

import re

from ..program import HOUR, Anchor, PointTime

_NAMED_TIMES = {"noon": 12 * HOUR, "midnight": 0}

# The lookahead at the end keeps a time from matching only the beginning of a longer
# word or number.
TIME = re.compile(
    r"""
    (?:
        (?P<sun>sunrise|sunset)
        (?:\ ?(?P<sign>[+-])\ ?(?:
            (?P<offset>\d{1,2}(?::[0-5]\d){1,2})
          | (?P<amount>\d{1,3})\ ?(?P<unit>h|min|m)
        ))?
      | (?P<named>noon|midnight)
      | (?:\d{1,4}[-/.]\d{1,2}[-/.]\d{1,4}[\ T])?  # a spreadsheet may add a date
        (?P<hour>\d{1,2})
        (?:
            :(?P<minute>[0-5]\d)(?::(?P<second>[0-5]\d)(?:\.0+)?)?
          | \ ?h(?P<minute_after_h>[0-5]\d)?
          | (?:\.(?P<minute_after_dot>[0-5]\d))?(?=\ ?(?:[ap]\.?\ ?m|uhr))
        )
        (?:\ ?(?P<half>[ap])\.?\ ?m\.?|\ ?uhr|\ ?h)?
    )
    (?![\w.+-]|:\d)
    """,
    re.IGNORECASE | re.VERBOSE | re.ASCII,
)
_LEVEL = re.compile(r"\+?(\d+(?:[.,]\d*)?|[.,]\d+)(e[+-]?\d{1,2})? ?%?", re.ASCII)


def parse_time(text: str) -> PointTime | None:
    """Return the time in a text such as `8:30`, `8:30 pm` or `sunset+0:30`, if any."""
    if not (match := TIME.fullmatch(text.strip())):
        return None
    if match["named"]:
        return PointTime(_NAMED_TIMES[match["named"].lower()])
    time = _sun_time(match) if match["sun"] else _clock_time(match)
    return time if time and time.is_valid else None


def parse_number(text: str) -> float | None:
    """Return the number in a level's cell, which may have a decimal comma and a `%`."""
    if text.lower() == "off":
        return 0.0
    if not (match := _LEVEL.fullmatch(text.lower())):
        return None
    return float(match[1].replace(",", ".") + (match[2] or ""))


def _sun_time(match: re.Match[str]) -> PointTime:
    if match["amount"]:
        seconds = int(match["amount"]) * (HOUR if match["unit"].lower() == "h" else 60)
    else:
        parts = map(int, (match["offset"] or "0").split(":"))
        seconds = sum(n * unit for n, unit in zip(parts, (HOUR, 60, 1), strict=False))
    sign = -1 if match["sign"] == "-" else 1
    return PointTime(sign * seconds, Anchor(match["sun"].lower()))


def _clock_time(match: re.Match[str]) -> PointTime | None:
    hour = int(match["hour"])
    minute = match["minute"] or match["minute_after_h"] or match["minute_after_dot"]
    if half := match["half"]:
        if not 1 <= hour <= 12:
            return None
        hour = hour % 12 + (12 if half.lower() == "p" else 0)
    return PointTime(hour * HOUR + int(minute or 0) * 60 + int(match["second"] or 0))
