"""The server's side of the dashboard cards, whose own code is in www/."""

from homeassistant.core import HomeAssistant, callback
from homeassistant.setup import async_when_setup

from .files import async_serve_card
from .schedule_commands import async_register_schedule_commands
from .websocket import async_register_commands


@callback
def async_setup_card(hass: HomeAssistant) -> None:
    """Offer the websocket commands, and the cards too if a frontend is ever set up."""
    async_register_commands(hass)
    async_register_schedule_commands(hass)
    async_when_setup(hass, "frontend", async_serve_card)
