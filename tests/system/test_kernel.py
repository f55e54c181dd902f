"""The driver on a real kernel's i2c-dev, read back with i2cdump."""

import json
from pathlib import Path
import sys

import pytest

from .instance import tool
from .qemu import boot

pytestmark = [pytest.mark.system, pytest.mark.timeout(900)]


def registers(pwm, ledout):
    pwms = [pwm.get(output, 0) for output in range(16)]
    return [0, 0, *pwms, 0xFF, 0, *ledout, 0xD2, 0xD4, 0xD8, 0xD0]


def test_both_kinds_of_adapter(tmp_path):
    tool("i2cdump")
    program = Path(__file__).parent / "guest" / "main.py"
    console = boot(tmp_path, [sys.executable, "-B", str(program)], (0x60, 0x61))
    assert "REPORT " in console, console
    report = json.loads(console.partition("REPORT ")[2].splitlines()[0])

    check = {
        "errors": [],
        "identified": True,
        "read_back": True,
        "reads": 600,
        "bad_reads": 0,
        "timed": True,
    }
    common = {
        "found": [0x60, 0x61],
        "shown": True,
        "check": check,
        "nobody": "no_answer",
        "kernel": "address_busy",
        "registers": [
            registers({1: 128, 3: 64}, [0b10_00_10_01, 0, 0, 0]),
            registers({15: 192}, [0, 0, 0, 0b10_00_00_00]),
        ],
    }
    assert report["smbus"] == common | {"form": "one_message"}
    assert report["full"] == common | {
        "form": "any",
        "failed_leds": [0],
        "unplugged": "bus_missing",
        "outputs": [[1, 0.5, 0, 0.25] + [0] * 12, [0] * 15 + [0.75]],
        "breaches": [],
    }

    counts = "0010ff0f 00000100" + " 00000010" * 13 + " 0000000c"
    pca9685 = {
        "taken_for_a_tlc": False,
        "probe": None,
        "powered_up": True,
        "failures": [],
        "drifted": False,
        "check": check,
        "registers": list(bytes.fromhex(f"20 04 e2 e4 e8 e0 {counts}")),
        "pre_scale": 6,
    }
    assert report["pca9685_smbus"] == pca9685
    assert report["pca9685_full"] == pca9685 | {
        "outputs": [1, 1 / 4096] + [0] * 13 + [0.75],
        "breaches": [],
    }
