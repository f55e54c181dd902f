"""Serves the cards' files, and has every page of the frontend load them.

The frontend is told of our module when this integration is set up. That is too late for
a page that was opened while Home Assistant was starting, because a page asks only once.
So we also keep a dashboard resource, which is stored, and known from the start. Our own
addresses do not answer that early, so the resource holds its code in a data URL: a loop
that asks for the cards until it gets them.
"""

from hashlib import sha256
from pathlib import Path

from aiohttp import hdrs, web

from homeassistant.components.frontend import add_extra_js_url
from homeassistant.components.http import HomeAssistantView, StaticPathConfig
from homeassistant.components.lovelace.const import LOVELACE_DATA
from homeassistant.components.lovelace.resources import ResourceStorageCollection
from homeassistant.const import CONF_ID, CONF_URL
from homeassistant.core import HomeAssistant

from ..const import DOMAIN

_FOLDER = Path(__file__).parent.parent / "www"
# Under /api, because the frontend's service worker caches all other addresses.
_CARDS_PATH = f"/api/{DOMAIN}/cards.js"
_RESOURCE_START = f"data:text/javascript,/*{DOMAIN}*/"
# This script tries to import the cards every 2 s for ten minutes. Each try has its own
# address, because a browser remembers an import that failed.
RESOURCE_URL = (
    f"{_RESOURCE_START}for(let n=0;n<300;n++)"
    f"try{{await import(`${{location.origin}}{_CARDS_PATH}?${{n}}`);break}}"
    "catch{await new Promise(go=>setTimeout(go,2000))}"
)


class _CardsView(HomeAssistantView):
    """Serves, at a fixed address, a module that imports this version's cards."""

    url = _CARDS_PATH
    name = f"api:{DOMAIN}:cards"
    # A browser sends no token for a module. The cards' files are public too.
    requires_auth = False

    def __init__(self, module_url: str) -> None:
        self._module_url = module_url

    async def get(self, request: web.Request) -> web.Response:
        """Return a module that imports the cards."""
        return web.Response(
            text=f'import "{self._module_url}";',
            content_type="text/javascript",
            headers={hdrs.CACHE_CONTROL: "no-store"},
        )


async def async_serve_card(hass: HomeAssistant, _component: str) -> None:
    """Serve www/ under a hash of its content, as browsers cache it for a month."""
    url = f"/{DOMAIN}/{await hass.async_add_executor_job(_content_hash)}"
    module_url = f"{url}/tlc59xxx-card.js"
    await hass.http.async_register_static_paths([StaticPathConfig(url, str(_FOLDER))])
    hass.http.register_view(_CardsView(module_url))
    add_extra_js_url(hass, module_url)


async def async_update_resource(hass: HomeAssistant) -> None:
    """Keep one dashboard resource for as long as there is a bus.

    Resources that are kept in YAML are the user's, and cannot be changed from here.
    """
    lovelace = hass.data.get(LOVELACE_DATA)
    if not lovelace or not isinstance(lovelace.resources, ResourceStorageCollection):
        return
    resources = lovelace.resources
    await resources.async_get_info()  # This loads the stored resources.
    ours = {
        item[CONF_ID]: item[CONF_URL]
        for item in resources.async_items()
        if item[CONF_URL].startswith(_RESOURCE_START)
    }
    has_bus = hass.config_entries.async_has_entries(DOMAIN)
    if has_bus and RESOURCE_URL not in ours.values():
        await resources.async_create_item(
            {"res_type": "module", CONF_URL: RESOURCE_URL}
        )
    for item_id, url in ours.items():
        if not has_bus or url != RESOURCE_URL:
            await resources.async_delete_item(item_id)


def _content_hash() -> str:
    content = b"".join(path.read_bytes() for path in sorted(_FOLDER.rglob("*.js")))
    return sha256(content).hexdigest()[:12]
