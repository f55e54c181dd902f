"""Lamps that do nothing but the same fade."""

from .fade import Fade
from .lamp import Lamp
from .panel import Panel


class Chorus:
    """Paints all its lamps from one calculation. It ends with its fade."""

    __slots__ = ("fade", "lamps", "panels")

    def __init__(self, fade: Fade) -> None:
        """Start without lamps."""
        self.fade = fade
        self.lamps: set[Lamp] = set()
        self.panels: set[Panel] = set()

    def join(self, lamp: Lamp) -> None:
        """Take over the painting of a lamp."""
        self.lamps.add(lamp)
        self.panels.update(lamp.panels)

    def paint(self, now: float) -> None:
        """Put the fade's levels on the outputs, at a time before its end."""
        levels = self.fade.levels(now)
        for lamp in self.lamps:
            for panel_levels, number, led in lamp.canvas:
                panel_levels[number] = levels[led]

    def next_change(self, now: float, earliest: float) -> float:
        """Return when it should next be painted, having been painted just now."""
        return self.fade.next_change(now, earliest)
