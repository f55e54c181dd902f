"""Texts for places where the frontend translates nothing, in the home's language."""

from homeassistant.core import HomeAssistant, callback
from homeassistant.helpers.translation import async_get_cached_translations

from .const import DOMAIN


@callback
def find_text(hass: HomeAssistant, path: str) -> str | None:
    """Return the text at a path of our translations, if there is one."""
    category = path.partition(".")[0]
    # Just after a change of language, only English may have been loaded.
    for language in (hass.config.language, "en"):
        texts = async_get_cached_translations(hass, language, category, DOMAIN)
        if found := texts.get(f"component.{DOMAIN}.{path}"):
            return found
    return None


@callback
def text(hass: HomeAssistant, key: str, **placeholders: object) -> str:
    """Return one of the texts in texts/en/common.yaml, filled in."""
    return (find_text(hass, f"common.{key}") or key).format(**placeholders)
