"""The server's side of the dashboard card, whose own code is in www/."""

from homeassistant.core import HomeAssistant, callback
from homeassistant.setup import async_when_setup

from .files import async_serve_card
from .websocket import async_register_commands


@callback
def async_setup_card(hass: HomeAssistant) -> None:
    """Offer the stream, and the card too if a frontend is ever set up."""
    async_register_commands(hass)
    async_when_setup(hass, "frontend", async_serve_card)
