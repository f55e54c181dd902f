"""The promises that hold after every single transfer."""

from .checks import draw, lit_levels
from .set_ups import CEILING, R_EXT


class TransferChecks:
    """Runs on the bus's thread, so it only takes notes."""

    def __init__(self, adapter, layout):
        self.breaches = []
        self.lit_up = set()
        """The outputs that went from dark to lit in this step."""
        self.uncounted = set()
        """Chips that have been silent since a crash. Nobody knows what they draw."""
        self._chips, self._transfers = adapter.bus.chips, adapter.transfers
        self.rewire(layout)
        self.begin_step()
        adapter.observers.append(self._observe)

    def rewire(self, layout):
        """Take a new limit. A draw that is above it already may only fall."""
        self._layout = layout
        self._inverted = {
            output
            for lamp in layout.lamps.values()
            if lamp.inverted
            for output in lamp.outputs
        }
        self._excess = self.draw()

    def begin_step(self):
        self.lit_up, self._lit = set(), self.lit()

    def draw(self):
        return draw(self._chips[a] for a in self._layout.fed - self.uncounted)

    def lit(self):
        return {
            (address, number)
            for address, chip in self._chips.items()
            for number, level in enumerate(lit_levels(chip))
            if level != ((address, number) in self._inverted)
        }

    def _dip(self, limit):
        """Return by how much an overload may rise again on its way down.

        An output that enters the range of fine dimming dips first, so as not to flash.
        """
        fine = [lamp for lamp in self._layout.lamps.values() if lamp.fine_dimming]
        return len(fine) * CEILING / 8 if self._excess > limit + 1e-6 else 0

    def _observe(self):
        lit = self.lit()
        self.lit_up |= lit - self._lit
        self._lit = lit
        for address in {address for address, _ in lit}:
            chip = self._chips[address]
            if chip.regulates and chip.milliamps(R_EXT) > CEILING:
                self.breaches.append(f"{address:#x} is lit above its ceiling")
        if limit := self._layout.limit:
            current = self.draw()
            if current > max(limit, self._excess + self._dip(limit)) + 1e-6:
                last = self._transfers[-4:]
                self.breaches.append(f"{current:.2f} mA of {limit} mA, after {last}")
            self._excess = min(self._excess, current)
