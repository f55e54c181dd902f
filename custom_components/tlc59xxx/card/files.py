"""Serves the card's files, and has every dashboard load them."""

from hashlib import sha256
from pathlib import Path

from homeassistant.components.frontend import add_extra_js_url
from homeassistant.components.http import StaticPathConfig
from homeassistant.core import HomeAssistant

from ..const import DOMAIN

_FOLDER = Path(__file__).parent.parent / "www"


async def async_serve_card(hass: HomeAssistant, _component: str) -> None:
    """Serve www/ under a hash of its content, as browsers cache it for a month."""
    url = f"/{DOMAIN}/{await hass.async_add_executor_job(_content_hash)}"
    await hass.http.async_register_static_paths([StaticPathConfig(url, str(_FOLDER))])
    add_extra_js_url(hass, f"{url}/tlc59xxx-card.js")


def _content_hash() -> str:
    content = b"".join(path.read_bytes() for path in sorted(_FOLDER.glob("*.js")))
    return sha256(content).hexdigest()[:12]
