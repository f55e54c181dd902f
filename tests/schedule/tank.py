"""A home with the schedule Reef, driven as its keeper would."""

from ..common import chip, lamp, out, schedule, wires

SWITCH, PROGRAM = "switch.reef_schedule", "select.reef_program"
INTENSITY, RESUME = "number.reef_intensity", "button.reef_resume"
RESUMES_AT = "sensor.reef_resumes_at"
RARE_POLLS = {"scan_interval": 300}
NOON = "08:00 0 0\n10:00 80 40\n16:00 80 40\n18:00 0 0"


def pca(**options):
    return chip(0x40, "pca9685", **options)


def pins(*numbers):
    return wires(*numbers, address=0x40)


def pin(number):
    return out(number, 0x40, "pca9685")


def fixture(name="Fixture", **fields):
    """Return an RGBW lamp on the first four outputs."""
    leds = zip(("red", "green", "blue", "white"), pins(0, 1, 2, 3), strict=True)
    return lamp(name, "rgbw", **{led: [key] for led, key in leds}, **fields)


class Tank:
    def __init__(self, home):
        self.home = home

    def __getattr__(self, name):
        return getattr(self.home, name)

    async def run(self, table, at, *parts, day="2027-03-10", options=None, **fields):
        """Set up a bus, by default with two lamps, and run a table from a time."""
        self.set_time(at, day)
        parts = parts or (pca(), schedule("Reef", pins(0, 1), **fields))
        await self.start(*parts, options=RARE_POLLS | (options or {}))
        await self.set_program(table)
        await self.call("switch.turn_on", SWITCH)
        await self.clock.advance(2.1)

    async def set_program(self, table, program="Default"):
        await self.call("tlc59xxx.set_program", SWITCH, program=program, table=table)

    async def table(self, **data):
        response = await self.call("tlc59xxx.get_program", SWITCH, True, **data)
        return response[SWITCH]["table"]

    async def go_to(self, at, day="2027-03-10"):
        """Set the clock, and wait until the schedule has caught up."""
        self.set_time(at, day)
        await self.clock.advance(7.1)

    def percents(self, count=2):
        return [round(level * 100, 1) for level in self.outputs[:count]]
