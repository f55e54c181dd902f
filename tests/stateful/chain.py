"""Gives a chain the shape of an I²C adapter and its chips, so the checks serve both."""

from ..host.i2c import Adapter
from ..host.spi import Board


class ChainChip:
    """One chip of a chain."""

    regulates = False
    plugged = True

    def __init__(self, chain, position):
        self._chain, self._first = chain, 16 * (position - 1)
        self.breaches = chain.breaches
        self._latches_at_reset = 0

    @property
    def asleep(self):
        """Tell whether the latch is random, as it is until the first frame."""
        return self._chain.latches == self._latches_at_reset

    @property
    def outputs(self):
        return [0.0] * 16 if self.asleep else self._chain.outputs[self._first :][:16]

    def power_cycle(self):
        self._chain.power_cycle()
        self._latches_at_reset = self._chain.latches


class _Board(Board):
    """Tells its observers of failed transfers too, as an adapter does."""

    def ioctl(self, handle, request, argument):
        try:
            super().ioctl(handle, request, argument)
        except OSError:
            self._look()
            raise


class ChainAdapter(Adapter):
    """A chain of two chips, whose BLANK is wired to the host."""

    def __init__(self, host):
        self.board = _Board(host, 2, blank_wired=True)
        super().__init__("spi")
        self.bus.chips = {n: ChainChip(self.board.chain, n) for n in (1, 2)}
        self.transfers, self.observers = self.board.frames, self.board.observers
        self._host, self._boots = host, 1

    @property
    def losses(self):
        return [0] * self.board.failures

    @losses.setter
    def losses(self, losses):
        self.board.failures = len(losses)

    def reboot_the_host(self):
        """Give the host a new boot id, and leave BLANK to its pull-up."""
        self._boots += 1
        self._host.write("/proc/sys/kernel/random/boot_id", f"boot {self._boots}")
        if self.board.pwm.values["enable"] == "1":
            self.board.pwm.store(0, self.board.pwm.values, "enable", "0")
        self.board.chain.blank = 1.0
