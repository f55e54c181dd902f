"""Runs in the guest: drives both adapters, and prints what it saw as JSON."""

from contextlib import suppress
import json
from pathlib import Path
import subprocess
import sys
import time

# The driver stands alone, which spares the emulator importing Home Assistant.
sys.path.append(str(Path(__file__).parents[3] / "custom_components" / "tlc59xxx"))

from driver.chip import ChipSetup
from driver.errors import ChipError, DriverError
from driver.i2c import I2cDriver
from driver.i2c_discovery import list_adapters
from driver.inspection import Inspection
from driver.interface import Shown
from driver.linux_i2c import LinuxI2cPort
from driver.models import MODELS, PCA9685, SIXTEEN
from driver.pca9685 import Pca9685Setup
from driver.registers import Wiring
from simulator.i2c_chip import SimulatedChip
from simulator.pca9685 import SimulatedPca9685
from usb_adapter import UsbAdapter

CHIPS = {"first": 0x60, "second": 0x61}
FRAMES = {
    "first": Shown([1, 0.5, 0, 0.25] + [0] * 12),
    "second": Shown([0] * 15 + [0.75]),
}
PCA9685_FRAME = Shown([1, 1 / 4096] + [0] * 13 + [0.75])


def wait_for(check):
    for _ in range(600):
        with suppress(DriverError):
            if answer := check():
                return answer
        time.sleep(0.1)
    raise TimeoutError(check)


def named(name):
    return next((a for a in list_adapters() if name in a.name), None)


def i2c_tool(command, adapter, *arguments):
    number = adapter.path.removeprefix("/dev/i2c-")
    words = [*command.split(), "-y", number, *map(str, arguments)]
    return subprocess.run(words, stdout=subprocess.PIPE, text=True, check=True).stdout


def dump(adapter, address, first, count=0x1C):
    """Return registers as i2cdump reads them; by default MODE1 to ALLCALLADR."""
    rows = i2c_tool(f"i2cdump -r {first}-{first + count - 1}", adapter, address, "b")
    return list(bytes.fromhex("".join(row[4:52] for row in rows.splitlines()[1:])))


def reason(function, *arguments):
    try:
        function(*arguments)
    except DriverError as error:
        return error.reason


def poll(driver):
    """Do what the coordinator does; tell whether all chips show their frames."""
    for key in CHIPS:
        with suppress(ChipError):
            driver.check(key)
    failures = driver.show(FRAMES)
    driver.finish_poll()
    return not failures


def inspect(driver):
    """Measure the bus as the hardware check does."""
    inspection = Inspection(driver)
    while not inspection.take_turn():
        pass
    chips = inspection.findings.values()
    return {
        "errors": [chip.error for chip in chips if chip.error],
        "identified": all(any(t.passed for t in chip.identity) for chip in chips),
        "read_back": all(chip.mismatches == [] and not chip.asleep for chip in chips),
        "reads": sum(chip.reads for chip in chips),
        "bad_reads": sum(chip.failed_reads + chip.wrong_reads for chip in chips),
        "timed": inspection.times.shortest > 0,
    }


def drive(adapter, first_register):
    setups = {
        key: ChipSetup(MODELS["tlc59116"], address, Wiring(SIXTEEN))
        for key, address in CHIPS.items()
    }
    driver = I2cDriver(LinuxI2cPort(adapter.path, adapter.identity), setups, {})
    node = Path("/sys/bus/i2c/devices") / Path(adapter.path).name
    (node / "new_device").write_text("dummy 0x63")
    return driver, {
        "found": driver.scan(),
        "shown": poll(driver),
        "form": driver.describe()["transfer_form"],
        "check": inspect(driver),
        "nobody": reason(driver.probe, SIXTEEN, 0x62),
        "kernel": reason(driver.probe, SIXTEEN, 0x63),
        "registers": [dump(adapter, a, first_register) for a in CHIPS.values()],
    }


def drive_pca9685(adapter, address):
    setups = {"pca": Pca9685Setup(address, 870)}
    driver = I2cDriver(LinuxI2cPort(adapter.path, adapter.identity), setups, {})
    report = {
        "taken_for_a_tlc": not reason(driver.probe, SIXTEEN, address),
        "probe": reason(driver.probe, PCA9685, address),
        "powered_up": driver.check("pca").powered_up,
        "failures": list(driver.show({"pca": PCA9685_FRAME})),
        "drifted": driver.check("pca").drifted,
        "check": inspect(driver),
        "registers": dump(adapter, address, 0, 0x46),
        "pre_scale": int(i2c_tool("i2cget", adapter, address, 0xFE), 16),
    }
    driver.close()
    return report


def pca9685_on_smbus():
    # Plain memory always auto-increments, and wraps only if MODE1 is put there too.
    stub, address = named("SMBus stub"), CHIPS["second"]
    image = SimulatedPca9685(address, time.monotonic).registers
    image[0] |= 0x20
    image.append(image[0])
    image += bytes(0xA0 - len(image))  # over what the TLC59116 has left
    for first in range(0, len(image), 32):
        i2c_tool("i2cset", stub, address, first, *image[first : first + 32], "i")
    i2c_tool("i2cset", stub, address, 0xFE, 0x1E)
    return drive_pca9685(stub, address)


def pca9685_on_usb(usb):
    usb.chips = [*usb.chips, chip := SimulatedPca9685(0x65, time.monotonic)]
    report = drive_pca9685(named("tiny-usb"), chip.address)
    return report | {"outputs": chip.outputs, "breaches": list(chip.breaches)}


def smbus_only():
    # The stub is plain memory, so it takes the auto-increment bit for an offset.
    stub = named("SMBus stub")
    for address in CHIPS.values():
        power_up = SimulatedChip("tlc59116", address, time.monotonic).registers
        i2c_tool("i2cset", stub, address, 0x80, *power_up[:0x1C], "i")
    return drive(stub, 0x80)[1]


def full(usb):
    chips = usb.chips
    usb.plug()
    driver, report = drive(wait_for(lambda: named("tiny-usb")), 0)
    chips[0].open_leds.add(0)
    report["failed_leds"] = sorted(driver.judge("first").failed)

    usb.unplug()
    report["unplugged"] = wait_for(
        lambda: (why := reason(poll, driver)) == "bus_missing" and why
    )
    for chip in chips:
        chip.power_cycle()
    usb.plug()
    wait_for(lambda: poll(driver))
    return report | {
        "outputs": [chip.outputs for chip in chips],
        "breaches": [breach for chip in chips for breach in chip.breaches],
    }


tiny_usb = UsbAdapter(
    [SimulatedChip("tlc59116", a, time.monotonic) for a in CHIPS.values()]
)
seen = {
    "smbus": smbus_only(),
    "full": full(tiny_usb),
    "pca9685_smbus": pca9685_on_smbus(),
    "pca9685_full": pca9685_on_usb(tiny_usb),
}
sys.stdout.write(f"REPORT {json.dumps(seen)}\n")
