"""The demo, as the README starts it."""

from playwright.async_api import expect
import pytest

from ..project import ROOT
from .browser import open_browser
from .instance import free_port, start

pytestmark = [pytest.mark.system, pytest.mark.timeout(900)]


async def test_its_dashboard_works(tmp_path, monkeypatch):
    monkeypatch.setenv("DEMO_FOLDER", str(tmp_path))
    port = free_port()
    async with (
        start((ROOT / "scripts" / "demo", str(port)), tmp_path, port) as instance,
        open_browser(instance.url) as page,
    ):
        await page.goto("/")
        await page.get_by_role("button", name="Walk up").click()
        await instance.wait_for_outputs("TLC59116 0x60", lambda o: o[10:] == [1] * 6)

        await page.get_by_role("button", name="Toggle Chip 3 OUT15").click()
        await instance.wait_for_outputs("TLC59281 #3", lambda o: o == [0] * 15 + [1])
        await expect(page.locator("hui-warning, hui-error-card")).to_have_count(0)
