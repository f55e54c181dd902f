"""Tells registers that have changed from registers that only read wrong."""


class ReadBack:
    """Learns which bits of a chip's registers do not read as they were written."""

    def __init__(self) -> None:
        """Trust every bit."""
        self.unreliable: dict[int, int] = {}
        """The bits that read wrong, by their register's place in a reading."""
        self.surprise = b""
        """The last reading if it was not as expected, and otherwise empty."""

    def matches(self, reading: bytes, expected: bytes) -> bool:
        """Tell whether a reading is as expected, in the bits that can be trusted."""
        if reading == expected or not expected:
            return reading == expected
        return not any(
            (read ^ written) & ~self.unreliable.get(register, 0)
            for register, (read, written) in enumerate(
                zip(reading, expected, strict=True)
            )
        )

    def interpret(self, reading: bytes, expected: bytes) -> bytes:
        """Return `expected` if the reading matches it, and otherwise the reading.

        `expected` is empty if the registers were unknown.
        """
        if self.matches(reading, expected):
            self.surprise = b""
            return expected
        self.surprise = reading
        return reading

    def learn(self, reading: bytes, written: bytes) -> None:
        """Ignore the bits that still read wrong right after they were rewritten."""
        for register, before in enumerate(self.surprise):
            unchanged = ~(before ^ reading[register])
            if bits := unchanged & (reading[register] ^ written[register]):
                self.distrust(register, bits)

    def distrust(self, register: int, bits: int) -> None:
        """Ignore these bits of a register from now on."""
        # Make a new dict, since the diagnostics read the old one from another thread.
        known = self.unreliable.get(register, 0)
        self.unreliable = self.unreliable | {register: known | bits}
