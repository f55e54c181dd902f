"""From perceived brightness to levels that the hardware can show."""

from dataclasses import dataclass
from math import ceil, floor

FULL = 255

# CIE 1976 lightness is a cube above this point and a straight line below it.
_CIE_KNEE = 0.08
_CIE_SLOPE = 27 / 243.89


@dataclass(frozen=True, slots=True)
class Curve:
    """A perceptual curve, spread between a lowest and a highest level."""

    gamma: float | None = None
    """None for CIE lightness."""
    lowest: float = 0.0
    highest: float = 1.0

    def shape(self, perceived: float) -> float:
        """Apply the curve: perceived brightness (0 to 1) to linear light (0 to 1)."""
        if self.gamma is not None:
            return float(perceived**self.gamma)
        if perceived <= _CIE_KNEE:
            return perceived * _CIE_SLOPE
        root = (perceived * 100 + 16) / 116
        return root * root * root

    def unshape(self, light: float) -> float:
        """Invert the curve: linear light (0 to 1) to perceived brightness (0 to 1)."""
        light = min(max(light, 0.0), 1.0)
        if self.gamma is not None:
            return float(light ** (1 / self.gamma))
        if light <= _CIE_KNEE * _CIE_SLOPE:
            return light / _CIE_SLOPE
        return float(116 * light ** (1 / 3) - 16) / 100

    def level(self, brightness: float) -> float:
        """Return the level of a lit lamp."""
        return self.lowest + (self.highest - self.lowest) * self.shape(
            brightness / FULL
        )

    def brightness(self, level: float) -> float:
        """Return the brightness of a lamp that is lit at this level."""
        if level >= self.highest:
            return FULL
        span = self.highest - self.lowest or 1
        return max(1.0, FULL * self.unshape((level - self.lowest) / span))


@dataclass(frozen=True, slots=True)
class Grid:
    """The levels that an output can take."""

    steps: int
    fine_steps: int
    """The resolution of the first `steps` levels, where that is better."""

    def nearest(self, level: float) -> float:
        """Round a level to the nearest step."""
        steps = self.fine_steps if level * self.fine_steps < self.steps else self.steps
        return round(level * steps) / steps

    def nearest_lit(self, level: float) -> float:
        """Round a level to the nearest step, but a lit one never to 0."""
        steps = self.fine_steps if level * self.fine_steps < self.steps else self.steps
        return (round(level * steps) or level > 0) / steps

    def at_least(self, level: float) -> float:
        """Round a level up to a step."""
        steps = self.fine_steps if level * self.fine_steps < self.steps else self.steps
        return max(ceil(level * steps - 1e-9), level > 0) / steps

    def at_most(self, level: float) -> float:
        """Round a level down to a step."""
        steps = self.fine_steps if level * self.fine_steps < self.steps else self.steps
        return floor(level * steps + 1e-9) / steps


ON_OFF = Grid(1, 1)
