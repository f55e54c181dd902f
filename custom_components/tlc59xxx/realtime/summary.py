"""Tells what to enter in a sender, as in `DDP, port 4048, 5 pixels`."""

from homeassistant.core import HomeAssistant, callback

from ..const import RealtimeProtocol
from ..translated import text
from .settings import RealtimeSettings


@callback
def summarize(hass: HomeAssistant, settings: RealtimeSettings) -> str:
    """Return a group's protocol, port, and pixels or slots, in the home's language."""

    def amount(unit: str, count: int, first: int = 1) -> str:
        words = text(hass, f"sender_{unit}" + "s" * (count != 1), count=count)
        if first == 1:
            return words
        return f"{words} {text(hass, f'sender_from_{unit}', first=first)}"

    port, leds = text(hass, "sender_port", port=settings.port), settings.leds
    if settings.protocol is RealtimeProtocol.DDP:
        unit, count = ("slot", sum(leds)) if settings.per_led else ("pixel", len(leds))
        return f"DDP, {port}, {amount(unit, count, settings.start)}"
    parts = ["sACN", port, *([] if settings.per_led else [amount("pixel", len(leds))])]
    spans: dict[int, tuple[int, int]] = {}
    for universe, first, last in settings.slots:
        spans[universe] = spans.get(universe, (first,))[0], last
    for universe, (first, last) in spans.items():
        name = text(hass, "sender_universe", number=universe)
        parts.append(f"{name}: {amount('slot', last - first + 1, first)}")
    return ", ".join(parts)
