"""What was saved of a bus's lights."""

from collections.abc import Mapping, Set
from typing import NamedTuple

from .state import States
from .wiring import Frame


class SavedLights(NamedTuple):
    """The lights' part of a state file, fitted to the wiring and to this clock."""

    states: States
    """Every light's. Those that were not saved are as if never used."""
    unknown: Set[str]
    """The lamps that were not saved, of which only their outputs can tell."""
    unreadable: Set[str]
    """The lights of which the outputs tell nothing, as when their wiring changed."""
    frames: Mapping[str, Frame]
    time: float
    stopped: bool
    """It was written at a clean stop, so that nothing has moved since."""
    returned: Set[str] = frozenset()
    """The banks that were deleted and have been added again, which is no power loss."""
