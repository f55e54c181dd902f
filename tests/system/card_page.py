"""A dashboard with the card on it, and what the card draws."""

import asyncio
import json

from playwright.async_api import expect

from .browser import touch
from .instance import eventually

CARD = "custom:tlc59xxx-card"
PATH = "card-test"

_RECORD = """(room) => {
  const lamps = [...room.querySelectorAll(".lamp")];
  const read = () => [
    performance.now() / 1000,
    lamps.map((lamp) => Number(lamp.style.getPropertyValue("--brightness"))),
  ];
  window.recorder?.disconnect();
  window.drawn = [read()];
  window.recorder = new MutationObserver(() => drawn.push(read()));
  recorder.observe(room, { subtree: true, attributeFilter: ["style"] });
}"""
_IN_VIEW = """(room) => {
  const { top, bottom } = room.getBoundingClientRect();
  return [...room.querySelectorAll(".lamp")].flatMap((lamp, index) => {
    const box = lamp.getBoundingClientRect();
    return box.top >= top - 1 && box.bottom <= bottom + 1 ? [index] : [];
  });
}"""


class CardPage:
    def __init__(self, page, instance):
        self.page, self.instance = page, instance
        self.card = page.locator("hui-view tlc59xxx-card")
        self.lamps = self.card.locator(".lamp")
        self.notes = self.card.get_by_role("status")
        self.errors = []
        self.sent = []
        self.frames = []
        """The levels of each frame that the page was sent."""
        page.on("pageerror", lambda error: self.errors.append(error.stack or error))
        page.on("console", self._note_error)
        page.on("websocket", self._listen_to)

    async def open(self):
        # Playwright turns the cache off for as long as it routes requests.
        self.devtools = await self.page.context.new_cdp_session(self.page)
        await self.devtools.send("Network.enable")
        await self.devtools.send("Network.setBlockedURLs", {"urls": ["https://*"]})
        await self.page.context.unroute_all()
        await self.page.goto("/profile")
        await self.page.locator("ha-sidebar").wait_for()
        await self.ask(type="lovelace/dashboards/create", title="Card", url_path=PATH)

    async def ask(self, **message):
        app = self.page.locator("home-assistant")
        return await app.evaluate("(app, message) => app.hass.callWS(message)", message)

    async def save(self, *cards):
        view = {"type": "sections", "sections": [{"type": "grid", "cards": cards}]}
        config = {"views": [view]}
        await self.ask(type="lovelace/config/save", url_path=PATH, config=config)

    async def show(self, lamps, **config):
        """Replace the open dashboard's card, and wait for this many lamps."""
        await self.save()
        await expect(self.card).to_have_count(0)
        await self.save({"type": CARD, **config})
        await expect(self.card).to_have_count(1)
        await expect(self.lamps).to_have_count(lamps)

    async def style(self, name):
        script = "(all, name) => all.map((e) => e.style.getPropertyValue(name))"
        return await self.lamps.evaluate_all(script, name)

    async def wait_for(self, brightnesses):
        async def is_drawn():
            drawn = await self.style("--brightness")
            return [float(value or "nan") for value in drawn] == brightnesses

        await eventually(is_drawn)

    async def lamps_in_view(self):
        """Return the indices of the lamps that can be seen whole."""
        return set(await self.card.locator(".room").evaluate(_IN_VIEW))

    async def wait_for_lamps_in_view(self, count):
        async def are_in_view():
            return len(await self.lamps_in_view()) == count

        await eventually(are_in_view)

    async def start_recording(self):
        await self.card.locator(".room").evaluate(_RECORD)

    async def recording(self):
        """Return the time and the lamps' brightness of each drawing."""
        return await self.page.evaluate("window.drawn")

    async def record(self, seconds):
        await self.start_recording()
        await asyncio.sleep(seconds)
        return await self.recording()

    async def middle_of(self, lamp):
        await lamp.hover()
        box = await lamp.bounding_box()
        return box["x"] + box["width"] / 2, box["y"] + box["height"] / 2

    async def swipe(self, lamp, right, down):
        x, y = await self.middle_of(lamp)
        await self.touch([(x + right * n / 8, y + down * n / 8) for n in range(9)])

    async def touch(self, path):
        await touch(self.devtools, path)

    def _listen_to(self, socket):
        socket.on("framesent", self._note_sent)
        socket.on("framereceived", self._note_received)

    def _note_sent(self, frame):
        self.sent.append(frame)

    def _note_received(self, text):
        messages = json.loads(text)
        for message in messages if isinstance(messages, list) else [messages]:
            event = message.get("event")
            if isinstance(event, dict) and "frame" in event:
                self.frames.append(event["frame"]["levels"])

    def _note_error(self, message):
        # The previews of Home Assistant's own cards load pictures from the internet.
        if message.type == "error" and not message.location["url"].startswith("https:"):
            self.errors.append(f"{message.text} at {message.location['url']}")
