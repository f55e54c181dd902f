"""Numbers in forms, whose mistakes are reported in translated words.

Resistances, currents, voltages and frequencies are text fields, because a browser's
number box turns 4k7 into 47.
"""

from collections.abc import Mapping
from decimal import Decimal
import re
from typing import Any, NamedTuple, override
import unicodedata

from homeassistant.helpers import selector

from .errors import FormError


class Unit(NamedTuple):
    """A unit, and the factor of each suffix that may follow a number of it."""

    symbol: str
    suffixes: Mapping[str, str]


OHMS = Unit(
    "Ω",
    {"": "1", "r": "1", "k": "1000"}
    | dict.fromkeys(("ω", "ohm", "ohms"), "1")
    | dict.fromkeys(("kω", "kohm", "kohms", "kr"), "1000"),
)
MILLIAMPS = Unit(
    "mA", {"": "1", "m": "1", "ma": "1", "a": "1000", "μa": "0.001", "ua": "0.001"}
)
VOLTS = Unit("V", {"": "1", "v": "1", "volt": "1", "volts": "1"})
HERTZ = Unit("Hz", {"": "1", "hz": "1", "k": "1000", "khz": "1000"})

_GROUPED = re.compile(r"(?<=[0-9]) (?=[0-9]{3}(?![0-9]))")
_LETTER_AS_POINT = re.compile(r"([0-9]+)([akmrv])([0-9]+) ?([^0-9]*)")
_NUMBER = re.compile(
    r"([-+]?(?:[0-9]+[.,]?[0-9]*|[.,][0-9]+)(?:e[-+]?[0-9]{1,2})?)(.*)"
)
_THOUSANDS_OR_DECIMALS = re.compile(r"\+?[1-9][0-9]{0,2}[.,][0-9]{3}")
_LONGEST = 40


class NumberBox(selector.NumberSelector):
    """A number box whose range is checked by `parse`, for a translated error."""

    @override
    def __call__(self, data: Any) -> Any:
        try:
            return float(data)
        except TypeError, ValueError, OverflowError:
            return str(data)

    def parse(self, typed: str | float, field: str) -> float:
        """Return the number, or raise an error for the field."""
        if isinstance(typed, str):
            raise FormError("not_a_number", field, typed)
        lowest, highest = self.config["min"], self.config["max"]
        if not lowest <= typed <= highest:
            unit = self.config.get("unit_of_measurement", "")
            raise _out_of_range(field, f"{typed:.15g}", lowest, highest, unit)
        return typed


class Quantity(selector.TextSelector):
    """A text field for a number with a unit. It takes plain numbers too."""

    def __init__(self, unit: Unit, lowest: float, highest: float) -> None:
        """Take the range, in the unit."""
        super().__init__(selector.TextSelectorConfig(suffix=unit.symbol))
        self._unit, self._lowest, self._highest = unit, lowest, highest

    @override
    def __call__(self, data: Any) -> Any:
        return data if isinstance(data, int | float) else super().__call__(data)

    def parse(self, typed: str | float, field: str) -> float:
        """Return the number that was meant, or raise an error for the field."""
        value = self._read(typed, field) if isinstance(typed, str) else typed
        if not self._lowest <= value <= self._highest:
            unit = self._unit.symbol
            raise _out_of_range(field, str(typed), self._lowest, self._highest, unit)
        return float(value)

    def _read(self, typed: str, field: str) -> float:
        text = " ".join(unicodedata.normalize("NFKC", typed).casefold().split())
        text = _GROUPED.sub("", text)
        if infix := _LETTER_AS_POINT.fullmatch(text):
            number, suffix = f"{infix[1]}.{infix[3]}", infix[2] + infix[4]
        elif plain := _NUMBER.fullmatch(text):
            number, suffix = plain[1], plain[2]
            if _THOUSANDS_OR_DECIMALS.fullmatch(number):
                raise FormError("ambiguous_number", field, typed)
        else:
            raise FormError("not_a_number", field, typed)
        factor = self._unit.suffixes.get(suffix.replace(" ", ""))
        if factor is None or len(number) > _LONGEST:
            raise FormError("not_a_number", field, typed)
        return float(Decimal(number.replace(",", ".")) * Decimal(factor))


def _out_of_range(
    field: str, typed: str, lowest: float, highest: float, unit: str
) -> FormError:
    limits = f"{lowest:.15g} – {highest:.15g} {unit}".strip()
    return FormError("out_of_range", field, f"{typed} ({limits})")
