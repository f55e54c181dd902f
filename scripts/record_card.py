"""Record an animation of the demo's cards. Argument: the GIF to write.

Screenshots take long, so the fades are slowed down and the animation is sped up.
"""

import asyncio
from io import BytesIO
from itertools import pairwise
import os
from pathlib import Path
import sys
from tempfile import TemporaryDirectory
import time
from typing import Any

from PIL import Image, ImageChops
from playwright.async_api import Page

from homeassistant.util.yaml import load_yaml

from tests.system.browser import open_browser
from tests.system.instance import Instance, free_port, start

type Config = dict[str, Any]

SCRIPTS = Path(__file__).parent
SLOWDOWN = 30
FRAME_SECONDS = 0.08
LENGTH = 6.8
CUES = {0.3: "Leave", 1.6: "All white", 3.4: "Walk up", 5.4: "Colours"}
"""What is done, by the second. It begins lit, as a preview shows the first frame."""
COLUMNS = (
    {"light.staircase": 8},
    {"light.shelves": 4, "light.tlc59116_0x60_master": 4},
)
"""The cards that are recorded, and their heights in rows."""
MARGIN = 12
UNNOTICED = 6
"""A change up to this waits until the pixel rests, which makes the file small."""


def _actions(cards: list[Config]) -> dict[str, list[Config]]:
    """Return the actions of the demo's buttons, and a rainbow that stands still."""
    colours = [
        {
            "perform_action": "light.turn_on",
            "target": {"entity_id": f"light.shelf_{n}"},
            "data": {"hs_color": [140 + 42 * n, 90], "effect": "off", "transition": 1},
        }
        for n in range(1, 6)
    ]
    buttons = {card["label"]: [card["tap_action"]] for card in cards if "label" in card}
    return buttons | {"Colours": colours}


async def _perform(instance: Instance, actions: list[Config], slowdown: float) -> None:
    for action in actions:
        data = action["target"] | action["data"]
        for key in data.keys() & {"step_delay", "transition"}:
            data[key] *= slowdown
        path = action["perform_action"].replace(".", "/")
        await instance.post(f"/api/services/{path}", **data)


async def _show(page: Page, cards: list[Config]) -> Any:
    """Leave only the recorded cards on the dashboard, and return their area."""
    by_entity = {card.get("entity"): card for card in cards}
    grids = [
        {
            "type": "grid",
            "cards": [
                by_entity[entity] | {"grid_options": {"rows": rows}}
                for entity, rows in column.items()
            ],
        }
        for column in COLUMNS
    ]
    config = {"views": [{"type": "sections", "sections": grids}]}
    page.set_default_timeout(120_000)
    await page.set_viewport_size({"width": 1040, "height": 640})
    await page.emulate_media(color_scheme="dark")
    await page.goto("/")
    await page.locator(".supply").wait_for()
    await page.locator("home-assistant").evaluate(
        "(app, message) => app.hass.callWS(message)",
        {"type": "lovelace/config/save", "url_path": "led-demo", "config": config},
    )
    await page.reload()
    await page.locator(".supply").wait_for()
    await asyncio.sleep(2)  # for the icons
    shown = page.locator("tlc59xxx-card")
    first, last = await shown.first.bounding_box(), await shown.last.bounding_box()
    return {
        "x": first["x"] - MARGIN,
        "y": first["y"] - MARGIN,
        "width": last["x"] + last["width"] - first["x"] + 2 * MARGIN,
        "height": first["height"] + 2 * MARGIN,
    }


async def _record(instance: Instance, page: Page) -> dict[float, bytes]:
    """Return screenshots, by their second in the animation."""
    sections = load_yaml(SCRIPTS / "demo_dashboard.yaml")["views"][0]["sections"]
    cards = [card for section in sections for card in section["cards"]]
    actions = _actions(cards)
    await instance.wait_for("binary_sensor.tlc59116_0x60_led_fault", "off")
    await _perform(instance, actions["Walk up"] + actions["Colours"], 0)
    area = await _show(page, cards)
    shots, cues, began = {}, dict(CUES), time.monotonic()
    while (now := (time.monotonic() - began) / SLOWDOWN) < LENGTH:
        if cues and min(cues) <= now:
            await _perform(instance, actions[cues.pop(min(cues))], SLOWDOWN)
        shots[now], _ = await asyncio.gather(
            page.screenshot(clip=area), asyncio.sleep(FRAME_SECONDS * SLOWDOWN)
        )
    return shots


def _quantize(image: Image.Image) -> Image.Image:
    """Reduce an image to 255 colours, leaving the last index for transparency."""
    return image.quantize(255, Image.Quantize.MAXCOVERAGE, kmeans=1000)


def _within(first: Image.Image, second: Image.Image, most: int) -> Image.Image:
    """Return a mask of the pixels that differ by at most this much."""
    red, green, blue = ImageChops.difference(first, second).split()
    difference = ImageChops.lighter(ImageChops.lighter(red, green), blue)
    return difference.point(lambda value: 255 * (value <= most))


def _save(shots: dict[float, bytes], path: Path) -> None:
    shown, *frames = (Image.open(BytesIO(s)).convert("RGB") for s in shots.values())
    # Only the first is dithered: the others have a palette for what changes in them.
    changes = [shown.quantize(palette=_quantize(shown))]
    black = Image.new("RGB", shown.size)
    for frame, following in pairwise([*frames, frames[-1]]):
        resting = _within(frame, following, 0)
        kept = Image.composite(
            _within(frame, shown, 1), _within(frame, shown, UNNOTICED), resting
        )
        shown = Image.composite(shown, frame, kept)
        change = _quantize(Image.composite(black, frame, kept))
        change.paste(255, mask=kept)
        changes.append(change)
    changes[0].save(
        path,
        save_all=True,
        append_images=changes[1:],
        duration=[1000 * (b - a) for a, b in pairwise([*shots, LENGTH + 0.1])],
        transparency=255,
        disposal=1,
        optimize=False,
        loop=0,
    )


async def main(folder: Path) -> dict[float, bytes]:
    """Start a demo in this folder, and record it."""
    os.environ["DEMO_FOLDER"], port = str(folder), free_port()
    async with (
        start((SCRIPTS / "demo", str(port)), folder, port) as instance,
        open_browser(instance.url) as page,
    ):
        return await _record(instance, page)


if __name__ == "__main__":
    with TemporaryDirectory() as scratch:
        _save(asyncio.run(main(Path(scratch))), Path(sys.argv[1]))
