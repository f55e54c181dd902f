"""A simulated chain of TLC59281."""

from collections import deque
from random import Random
from uuid import uuid4


class SimulatedChain:
    """Shift register, latch and BLANK. It also serves as the driver's port."""

    name = "simulated"

    def __init__(self, length: int) -> None:
        """Wire up the chips, with a pull-up on BLANK, and apply power."""
        self.length = length
        self.blank = 1.0
        """The share of time for which BLANK is high."""
        self.latches = 0
        self.breaches: deque[str] = deque(maxlen=100)
        self._random = Random(length)
        self._boot_id = uuid4().hex
        self._ever_latched = False
        self.power_cycle()

    def power_cycle(self) -> None:
        """Cut the chips' power for a moment, which leaves the latch random."""
        self._latch = self._junk()
        self._shift = self._junk()
        self._bits_shifted = 0

    @property
    def outputs(self) -> list[float]:
        """Return each output's share of time on, from the nearest chip's OUT0."""
        return [
            (self._latch >> n & 1) * (1 - self.blank) for n in range(16 * self.length)
        ]

    def shift(self, data: bytes) -> None:
        """Clock bytes in, most significant bit first."""
        self._shift = self._shift << 8 * len(data) | int.from_bytes(data)
        self._shift %= 1 << 16 * self.length
        self._bits_shifted += 8 * len(data)

    def latch(self) -> None:
        """Handle a rising edge on LAT, which leaves junk in the shift register."""
        if self._bits_shifted < 16 * self.length:
            self.breaches.append(f"LAT after only {self._bits_shifted} bits")
        self._latch, self._shift = self._shift, self._junk()
        self._bits_shifted = 0
        self._ever_latched = True
        self.latches += 1

    def open(self) -> None:
        """Do nothing: the chain is always there."""

    def close(self) -> None:
        """Do nothing: the chips run on."""

    def boot_id(self) -> str:
        """Return a value that lasts as long as this simulation."""
        return self._boot_id

    def send(self, data: bytes) -> None:
        """Shift in a frame and latch it."""
        self.shift(data)
        self.latch()

    def unblank(self, share: float) -> None:
        """Hold BLANK low for this share of the time."""
        if share and not self._ever_latched:
            self.breaches.append("BLANK released before the first frame")
        self.blank = 1 - share

    def _junk(self) -> int:
        return self._random.getrandbits(16 * self.length)
