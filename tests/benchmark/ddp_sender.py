"""Sends random pixels on loopback. Arguments: PORT PIXELS PACKETS_A_SECOND."""

from itertools import count
import json
from random import Random
import select
import socket
import sys
import time

from ..realtime.packets import ddp


def send(port, pixels, rate):
    """Send until there is input, and print when each packet went."""
    random, sent = Random(0), []
    packets = [ddp(random.randbytes(3 * pixels)) for _ in range(997)]
    print(flush=True)
    with socket.socket(type=socket.SOCK_DGRAM) as sender:
        sender.bind(("127.0.0.1", 0))
        begins = time.perf_counter()
        for number in count():
            wait = max(0, begins + number / rate - time.perf_counter())
            if select.select([sys.stdin], [], [], wait)[0]:
                break
            sent.append(time.perf_counter())
            sender.sendto(packets[number % len(packets)], ("127.0.0.1", port))
    print(json.dumps(sent))


if __name__ == "__main__":
    send(*map(int, sys.argv[1:]))
