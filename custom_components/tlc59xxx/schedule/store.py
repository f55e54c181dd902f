"""The file that holds the programs and settings of a bus's schedules.

They are kept out of the config entry, since each change to that reloads the bus.
"""

from collections.abc import Sequence
from dataclasses import dataclass, field
from datetime import date
from typing import Any, NamedTuple, Self

from homeassistant.core import HomeAssistant
from homeassistant.helpers.storage import Store

from ..const import DOMAIN
from .channels import Channel
from .day import Acclimation
from .program import Anchor, Point, PointTime, checked_points

STORAGE_VERSION = 1

type Record = dict[str, Any]


def schedule_store(hass: HomeAssistant, entry_id: str) -> Store[Record]:
    """Return the store of a bus's schedules, which has a record for each by its key."""
    key = f"{DOMAIN}.{entry_id}.schedules"
    return Store(hass, STORAGE_VERSION, key, atomic_writes=True)


class StoredProgram(NamedTuple):
    """A program's points, and the key of the channel that each column is for."""

    columns: tuple[str, ...]
    points: tuple[Point, ...]

    def points_for(self, channels: Sequence[Channel]) -> tuple[Point, ...]:
        """Return the points with a level for each of these channels, in their order.

        A channel that the program has no column for gets level 0.
        """
        places = {key: place for place, key in enumerate(self.columns)}
        order = [
            next((places[key] for key in channel.column_keys if key in places), None)
            for channel in channels
        ]
        return tuple(
            point._replace(
                levels=tuple(0.0 if n is None else point.levels[n] for n in order)
            )
            for point in self.points
        )


@dataclass(slots=True)
class Settings:
    """All that the user sets on a schedule outside its form."""

    programs: dict[str, StoredProgram]
    selected: str
    enabled: bool = False
    intensity: float = 100.0
    acclimation: Acclimation | None = None
    colors: dict[str, str] = field(default_factory=dict)
    """By channel's key, the colour that the user chose for its line on the card."""

    def encode(self) -> Record:
        """Return the record for the file."""
        acclimation = self.acclimation
        return {
            "programs": [
                {"name": name, "columns": columns, "points": [*map(_encode, points)]}
                for name, (columns, points) in self.programs.items()
            ],
            "selected": self.selected,
            "enabled": self.enabled,
            "intensity": self.intensity,
            "acclimation": acclimation
            and acclimation._asdict() | {"first_day": str(acclimation.first_day)},
            "colors": dict(self.colors),
        }

    @classmethod
    def decode(cls, record: Record) -> Self:
        """Return the settings in a record. A damaged record raises."""
        programs = {
            stored["name"]: StoredProgram(
                tuple(stored["columns"]),
                checked_points(map(_decode, stored["points"]), len(stored["columns"])),
            )
            for stored in record["programs"]
        }
        if record["selected"] not in programs or not 0 <= record["intensity"] <= 100:
            raise ValueError("no such program, or intensity out of range")
        acclimation = None
        if stored := record["acclimation"]:
            first_day = date.fromisoformat(stored["first_day"])
            acclimation = Acclimation(first_day, stored["start_pct"], stored["days"])
        return cls(
            programs,
            record["selected"],
            record["enabled"],
            record["intensity"],
            acclimation,
            dict(record["colors"]),
        )


def _encode(point: Point) -> Record:
    return {
        "anchor": point.time.anchor.value,
        "seconds": point.time.seconds,
        "levels": point.levels,
        "moon": point.moon,
    }


def _decode(stored: Record) -> Point:
    time = PointTime(stored["seconds"], Anchor(stored["anchor"]))
    return Point(time, stored["levels"], stored["moon"])
