"""CircuitPython's I²C bus, on which Adafruit's libraries run, over a fake adapter."""


class CircuitPythonBus:
    def __init__(self, adapter):
        self.adapter = adapter

    def try_lock(self):
        return True

    def unlock(self):
        pass

    def writeto(self, address, buffer, *, start=0, end=None):
        self.adapter.combine([(address, bytes(buffer[start:end]))])

    def writeto_then_readfrom(
        self, address, sent, reply, *, out_start, out_end, in_start, in_end
    ):
        messages = (
            (address, bytes(sent[out_start:out_end])),
            (address, in_end - in_start),
        )
        (reply[in_start:in_end],) = self.adapter.combine(messages)
