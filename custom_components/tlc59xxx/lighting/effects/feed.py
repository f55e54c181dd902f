"""The pixels that a group is sent from outside."""

from collections.abc import Sequence
from dataclasses import dataclass

type Pixel = Sequence[int]
"""Values from 0 to 255: RGB, RGBW, or one for each of a lamp's LEDs."""
type Pixels = Sequence[Pixel]


@dataclass(slots=True, eq=False)
class Feed:
    """A pixel for each member of a group. Like the time, it is an effect's input."""

    per_led: bool
    """A pixel has a value for each LED, and is no colour to be mixed."""
    linear: bool
    """Values stand for light, since their sender has applied a curve."""
    waits_dark: bool = False
    """While nothing is received, the members are dark and not in their own colours."""
    pixels: Pixels | None = None
    """None while nothing is received. The bus's thread replaces it between frames."""
