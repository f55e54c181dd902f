"""What was saved of a bus's lights."""

from typing import NamedTuple

from ..state import States
from ..wiring import Frame


class SavedLights(NamedTuple):
    """The lights' part of a state file, fitted to the wiring and to this clock."""

    states: States
    """Every light's state. One that was not saved is as if never used."""
    unknown: set[str]
    """The lamps that were not saved. They take what their outputs show."""
    unverifiable: set[str]
    """The lights whose outputs are ignored, as when their wiring has changed."""
    frames: dict[str, Frame]
    time: float
    stopped: bool
    """It was written at a clean stop, so nothing has moved since."""
    returned: set[str]
    """The banks that were deleted and added again. Power-on options skip them."""
    off_after_power_loss: frozenset[str] = frozenset()
    """The lamps that stay off after a power cut, whatever their power-on option."""
