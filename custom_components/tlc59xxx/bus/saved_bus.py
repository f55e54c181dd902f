"""What was saved of a bus, as its set-up needs it."""

from dataclasses import dataclass, field

from ..lighting.restore.saved_lights import SavedLights
from .health import Health


@dataclass(slots=True)
class SavedBus:
    """What was readable in a state file."""

    lights: SavedLights
    boot_id: str | None = None
    health: dict[str, Health] = field(default_factory=dict)
    moved: set[str] = field(default_factory=set)
    """The banks that are now at another address, or on another adapter."""
    inverted: dict[str, frozenset[int]] = field(default_factory=dict)
    """By bank, the outputs that are inverted, or were when last connected."""
    energy: dict[str, float] = field(default_factory=dict)
    longest_chain: int = 0
    """The most chips that the chain has had, which may all still be wired."""
