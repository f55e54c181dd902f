"""What was saved of a bus's lights."""

from typing import NamedTuple

from ..state import States
from ..wiring import Frame


class SavedLights(NamedTuple):
    """The lights' part of a state file, fitted to the wiring and to this clock."""

    states: States
    """Every light's state. A light that was not saved has its initial state."""
    unknown: set[str]
    """The lamps that were not saved. Their states are read from their outputs."""
    unverifiable: set[str]
    """The lights whose outputs say nothing about their states, and are not read.

    For example, a light's wiring has changed, or it showed an alert at the save.
    """
    frames: dict[str, Frame]
    """By bank, the frame that it showed at the save."""
    time: float
    """When the file was written, by the event loop's clock."""
    stopped: bool
    """The file was written at a clean stop, so no output has changed since."""
    returned: set[str]
    """The banks that were deleted and added again. No power-on option applies there."""
    off_after_power_loss: frozenset[str] = frozenset()
    """The lamps that stay off after a power cut, whatever their power-on option."""
