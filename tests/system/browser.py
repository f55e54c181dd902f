"""Home Assistant's frontend in Debian's Chromium."""

import asyncio
from contextlib import asynccontextmanager
import re

from playwright.async_api import async_playwright, expect

from .instance import tool

TIMEOUT = 90_000
"""In ms. The frontend is slow to load on a busy machine."""
FLAGS = [
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
    "--no-first-run",
]


@asynccontextmanager
async def open_browser(url):
    """Yield a page that can reach nothing but this address."""
    chromium = tool("chromium")
    expect.set_options(timeout=TIMEOUT)
    async with async_playwright() as playwright:
        browser = await playwright.chromium.launch(executable_path=chromium, args=FLAGS)
        context = await browser.new_context(
            base_url=url,
            locale="en-US",
            service_workers="block",
            viewport={"width": 1500, "height": 1100},
        )
        await context.route(lambda to: not to.startswith(url), lambda r: r.abort())
        context.set_default_timeout(TIMEOUT)
        page = await context.new_page()
        try:
            yield page
        except Exception as error:
            error.add_note(await page.locator("body").aria_snapshot())
            raise
        finally:
            await browser.close()


async def slide(slider, share):
    """Click a horizontal slider at a share of its length."""
    await expect(slider).to_be_visible()
    box = await slider.bounding_box()
    await slider.click(position={"x": box["width"] * share, "y": box["height"] / 2})


async def touch(devtools, path):
    """Put a finger down, move it along a path of points, and lift it."""

    async def dispatch(kind, *points):
        event = {"type": kind, "touchPoints": [{"x": x, "y": y} for x, y in points]}
        await devtools.send("Input.dispatchTouchEvent", event)

    start, *moves = path
    await dispatch("touchStart", start)
    for point in moves:
        await dispatch("touchMove", point)
    if moves:
        # A finger that lifts while it moves starts a fling, and Chromium takes the next
        # tap as the end of that fling, with no click.
        await asyncio.sleep(0.2)
    await dispatch("touchEnd")


async def send(page, **message):
    """Send a websocket message as the page's user, and return the result."""
    app = page.locator("home-assistant")
    return await app.evaluate("(app, message) => app.hass.callWS(message)", message)


async def count_clicks(page):
    """Return a list that grows with each press of the mouse that the page gets."""
    clicks = []
    await page.expose_function("countClick", lambda: clicks.append(None))
    await page.add_init_script(
        "addEventListener('pointerdown', () => countClick(), true)"
    )
    return clicks


class Dialog:
    """The dialog of a config flow."""

    def __init__(self, page):
        self.page = page
        self.root = page.locator("dialog-data-entry-flow")

    async def begin(self, button):
        await self.page.goto("/config/integrations/integration/tlc59xxx")
        await self.page.get_by_role("button", name=button).click()

    async def add_simulated_bus(self):
        await self.begin("Add bus")
        items = self.root.locator("ha-list-item, ha-list-item-button")
        await items.filter(has_text="Simulated").click()
        await self.press("Submit")
        await self.finish()

    async def press(self, name):
        await self.root.get_by_role("button", name=name).first.click()

    async def open_list(self, label):
        await self.root.locator("ha-picker-field", has_text=label).click()

    def field(self, label):
        return self.root.locator("ha-selector", has_text=label).first

    async def type(self, label, text, role="textbox"):
        """Type into a field, clicking it first unless it has the focus."""
        box = self.root.get_by_role(role, name=label)
        if not await box.evaluate("box => box.matches(':focus')"):
            await box.click()
        await box.fill(text)

    async def toggle(self, label):
        await self.field(label).locator("ha-switch").click()

    async def add_to(self, label, text):
        """Add an item to a field that takes several."""
        field = self.field(label)
        await field.get_by_role("button").last.click()
        await self.pick(text)
        # The form gets the item only some time after the list has closed.
        await expect(field.locator("ha-input-chip", has_text=text)).to_be_visible()

    async def finish(self):
        """Close the dialog's last page."""
        await self.root.locator("step-flow-create-entry, step-flow-abort").wait_for()
        last = self.root.locator("ha-button", has_text=re.compile("[Ff]inish|Close"))
        await last.click()
        await expect(last).to_have_count(0)

    async def pick(self, *texts):
        """Pick the first item with these texts, and wait for its list to close."""
        item = self.root.locator(
            "ha-dropdown-item, ha-picker-combo-box ha-combo-box-item, [role=option]"
        )
        for text in texts:
            item = item.filter(has_text=text, visible=True)
        await item.first.click()
        await expect(item).to_have_count(0)
