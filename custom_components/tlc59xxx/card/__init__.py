"""The server's side of the dashboard cards, whose own code is in www/.

`files` serves that code. docs/dev/cards.md describes the messages of both cards.

- The card of live levels: `websocket` takes a subscription, `selection` works out what
  it shows, `viewer` sends one client its messages, and `stream` paces all viewers of a
  bus.
- The schedule card: `schedule_commands` has its commands, `schedule_access` checks a
  user's rights, `schedule_messages` converts the data, and `schedule_subscription`
  sends changes.
"""

from homeassistant.core import HomeAssistant, callback
from homeassistant.setup import async_when_setup

from .files import async_serve_card
from .schedule_commands import async_register_schedule_commands
from .websocket import async_register_commands


@callback
def async_setup_card(hass: HomeAssistant) -> None:
    """Register the websocket commands, and serve the cards once a frontend is up."""
    async_register_commands(hass)
    async_register_schedule_commands(hass)
    async_when_setup(hass, "frontend", async_serve_card)
