"""The manual's recipes, run from the pages' own text."""

from itertools import pairwise
import re

import pytest

from homeassistant.util.yaml import parse_yaml

from .blueprints.home import hass_config_dir, home
from .common import chip, duty, group, out, rgb, wires
from .project import ROOT

__all__ = ["hass_config_dir", "home"]

PAGES = ("guide/status-panel.md", "guide/light-show.md", "reference/effects.md")
TEXT = "".join((ROOT / "docs" / page).read_text() for page in PAGES)
BLOCKS = map(parse_yaml, re.findall(r"```yaml\n(.*?)```", TEXT, re.DOTALL))
# test_docs.py runs those that use a blueprint.
RECIPES = {block["alias"]: block for block in BLOCKS if "use_blueprint" not in block}
SHELF = (rgb("Left"), rgb("Right", 3), group("Shelf", ["left", "right"]))


async def start(home, alias, *subentries):
    await home.start(chip(), *subentries, options={"scan_interval": 3600})
    for name in ("garage_door", "doorbell", "train", "dusk"):
        await home.set(f"binary_sensor.{name}", "off")
    await home.save(RECIPES[alias])


async def test_status_led(home):
    await start(home, "Garage status")
    await home.set("binary_sensor.garage_door", "on")
    assert [outputs[0] for outputs in await home.sample(4, 0.5)] == [1, 0, 0, 0] * 2
    await home.set("binary_sensor.garage_door", "off")
    assert home.state(out(0)) == "off"


async def test_level_bar(home):
    await start(home, "Tank level", group("Gauge", wires(0, 1, 2, 3)))
    for state in ("62.5", "unavailable"):
        await home.set("sensor.tank_level", state)
        await home.wait(1.1)
        assert home.duties[:4] == [256, 256, duty(128), 0]


async def test_doorbell(home):
    await start(home, "Doorbell", *SHELF)
    await home.on("light.left", brightness=100)
    before = home.outputs
    await home.set("binary_sensor.doorbell", "on")
    assert home.outputs[:6] == [0, 0, 1] * 2
    await home.wait(0.5)
    assert 0 < home.outputs[5] < 0.05
    await home.wait(10)
    assert home.outputs == before


async def test_level_crossing(home):
    await start(home, "Level crossing", group("Crossing", wires(0, 1)))
    await home.set("binary_sensor.train", "on")
    assert [o[:2] for o in await home.sample(2, 0.5)] == [[1, 0], [0, 1]] * 2
    await home.set("binary_sensor.train", "off")
    assert not any(home.outputs)


async def test_lighthouse(home):
    await start(home, "Lighthouse")
    await home.set("binary_sensor.dusk", "on")
    for _ in range(2):
        levels = [outputs[1] for outputs in await home.sample(6, 0.25)]
        peak = levels.index(max(levels))
        assert levels[:peak] == sorted(levels[:peak])
        assert levels[peak:] == sorted(levels[peak:], reverse=True)
        assert (levels[peak] > 0.4, levels[-10:]) == (True, [0] * 10)


async def test_fluorescent_tube(home):
    await start(home, "Fluorescent tube")
    seen = home.record(2)
    await home.set("binary_sensor.dusk", "on")
    await home.wait(10)
    glow = pytest.approx(duty(25.5) / 256)
    assert seen == [0, glow, 1, 0, 1, glow, 1, 0, 1]
    assert home.state(out(2)) == "on"


async def test_lived_in_house(home):
    await start(home, "Lived-in house", group("House", wires(0, 1, 2)))
    await home.wait(50)
    seen = home.record(0, 1, 2)
    await home.set("binary_sensor.dusk", "on")
    await home.wait(200)
    assert (len(seen), seen[0]) == (11, [0, 0, 0])
    for before, after in pairwise(seen):
        assert sum(a != b for a, b in zip(before, after, strict=True)) == 1


async def test_rainbow_shelf(home):
    await start(home, "Rainbow shelf", *SHELF)
    await home.set("binary_sensor.dusk", "on")
    lit = duty(153)
    assert home.duties[:6] == [lit, 0, 0, 0, lit, lit]
    await home.clock.jump(20)
    await home.clock.settle()
    assert home.duties[:6] == [0, lit, lit, lit, 0, 0]


def test_every_recipe_is_run():
    source = (ROOT / "tests" / "test_recipes.py").read_text()
    assert set(re.findall(r'start\(home, "(.*?)"', source)) == RECIPES.keys()
