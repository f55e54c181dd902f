"""An i2c-tiny-usb adapter, served to the kernel over USB/IP on a socket pair."""

from pathlib import Path
import socket
import struct
import threading

VHCI = Path("/sys/devices/platform/vhci_hcd.0")
HEADER = struct.Struct(">IIIIIIIiii")
SETUP = struct.Struct("<BBHHH")
SUBMIT, SUBMITTED = 1, 3
GET_DESCRIPTOR, VENDOR = 6, 0x40
FUNCTIONALITY, STATUS, MESSAGE, STOP_FOLLOWS = 1, 3, 4, 2
ACKNOWLEDGED, NO_ANSWER = b"\1", b"\2"
DESCRIPTORS = {
    1: bytes.fromhex("12 01 1001 ff 00 00 08 0304 31c6 0001 00 00 00 01"),
    2: bytes.fromhex("09 02 1200 01 01 00 80 32  09 04 00 00 00 ff 00 00 00"),
}


class UsbAdapter:
    def __init__(self, chips):
        self.chips = chips
        self._status = ACKNOWLEDGED

    def plug(self):
        ours, kernels = socket.socketpair()
        threading.Thread(target=self._serve, args=(ours,), daemon=True).start()
        with kernels:
            (VHCI / "attach").write_text(f"0 {kernels.fileno()} 65538 2")

    def unplug(self):
        (VHCI / "detach").write_text("0")

    def _serve(self, wire):
        stream = wire.makefile("rb")
        while header := stream.read(HEADER.size + SETUP.size):
            command, sequence, _, inward, _, _, length, *_ = HEADER.unpack_from(header)
            if command == SUBMIT:
                data = b"" if inward else stream.read(length)
                reply = self._answer(data, *SETUP.unpack_from(header, HEADER.size))
                reply = reply[:length] if inward else b""
                done = len(reply) if inward else length
                head = HEADER.pack(SUBMITTED, sequence, 0, 0, 0, 0, done, 0, 0, 0)
                wire.sendall(head + bytes(SETUP.size) + reply)

    def _answer(self, data, kind, request, value, index, length):
        if not kind & VENDOR:
            return (
                DESCRIPTORS.get(value >> 8, b"") if request == GET_DESCRIPTOR else b""
            )
        if request == FUNCTIONALITY:
            return struct.pack("<I", 0x0EFF0009)
        if request == STATUS:
            return self._status
        if request & MESSAGE:
            return self._message(index, value & 1, data, length, request & STOP_FOLLOWS)
        return b""

    def _message(self, address, reading, data, length, stop):
        addressed = [chip for chip in self.chips if chip.acknowledges(address, reading)]
        self._status = ACKNOWLEDGED if addressed else NO_ANSWER
        reply = bytes(length)
        for chip in addressed:
            if reading:
                reply = chip.read(length)
            else:
                try:
                    chip.write(address, data)
                except OSError:  # a byte that the chip does not acknowledge
                    self._status = NO_ANSWER
        if stop or not addressed:
            for chip in self.chips:
                chip.stop()
        return reply
