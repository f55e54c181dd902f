"""The pixels that a group receives from the network."""

from collections.abc import Sequence
from dataclasses import dataclass

type Pixel = Sequence[int]
"""Values from 0 to 255: RGB, RGBW, or one for each of a lamp's LEDs."""
type Pixels = Sequence[Pixel]


@dataclass(slots=True, eq=False)
class Feed:
    """Holds the latest pixel for each member of a group, for the effect `realtime`."""

    per_led: bool
    """Whether a pixel has a value for each LED, as opposed to an RGB or RGBW colour."""
    linear: bool
    """Whether the sender has applied a curve already, so that ours is skipped."""
    waits_dark: bool = False
    """While nothing is received, the members are dark and not in their own colours."""
    pixels: Pixels | None = None
    """None while nothing is received. The bus's thread replaces it between frames."""
