"""Tells registers that have changed from registers that only read wrong."""


class ReadBack:
    """Learns which bits of a chip's registers do not read as they were written."""

    def __init__(self) -> None:
        """Trust every bit."""
        self.unreliable: dict[int, int] = {}
        """The bits that read wrong, by register."""
        self.surprise = b""
        """The last reading, if it was not what the chip was known to hold."""

    def interpret(self, reading: bytes, expected: bytes) -> bytes:
        """Return what the chip holds. `expected` is empty if nothing was known."""
        self.surprise = b""
        if reading == expected or not expected:
            return reading
        if not any(
            (read ^ written) & ~self.unreliable.get(register, 0)
            for register, (read, written) in enumerate(
                zip(reading, expected, strict=True)
            )
        ):
            return expected
        self.surprise = reading
        return reading

    def learn(self, reading: bytes, written: bytes) -> None:
        """Ignore the bits that still read wrong right after they were rewritten."""
        for register, before in enumerate(self.surprise):
            if before == reading[register] != written[register]:
                self.distrust(register, before ^ written[register])
        self.surprise = b""

    def distrust(self, register: int, bits: int) -> None:
        """Ignore these bits of a register from now on."""
        self.unreliable[register] = self.unreliable.get(register, 0) | bits
