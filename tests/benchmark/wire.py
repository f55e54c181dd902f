"""An adapter that takes as long as the wire would."""

import time
from typing import NamedTuple

from ..common import ADDRESSES
from ..host.i2c import Adapter, is_read, wire_bytes


def bits(size, messages):
    """Return a transfer's clock pulses: nine a byte, one each START, and the STOP."""
    return 9 * size + messages + 1


class Timed(NamedTuple):
    begins: float
    size: int
    is_frame: bool


class TimedAdapter(Adapter):
    """Holds 14 chips, and counts the time that simulating them takes."""

    def __init__(self):
        super().__init__()
        self.hertz = None
        """Without a clock, the wire takes no time."""
        self.timed = []
        self.simulator_cpu = 0.0
        for address in ADDRESSES:
            self.bus.add_chip("tlc59116", address)

    def ioctl(self, handle, request, argument):
        begins, cpu = time.perf_counter(), time.thread_time()
        count = len(self.transfers)
        super().ioctl(handle, request, argument)
        if self.hertz and len(self.transfers) > count:
            transfer = self.transfers.pop()
            size = wire_bytes(transfer)
            ends = begins + bits(size, len(transfer)) / self.hertz
            is_frame = not any(map(is_read, transfer))
            time.sleep(max(0, ends - time.perf_counter()))
            self.timed.append(Timed(begins, size, is_frame))
        self.simulator_cpu += time.thread_time() - cpu
