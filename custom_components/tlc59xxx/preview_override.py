"""Lights outputs as a preview for a form, without changing any light's state."""

from collections.abc import Mapping
from contextlib import suppress

from homeassistant.config_entries import ConfigEntry
from homeassistant.core import CALLBACK_TYPE, HomeAssistant, callback
from homeassistant.exceptions import HomeAssistantError

from .bus.lights import Lights
from .config.layout import Layout
from .lighting.wiring import Output
from .supply.supplies import Supplies


@callback
def async_start_preview(
    hass: HomeAssistant,
    entry: ConfigEntry,
    layout: Layout,
    lights: Lights,
    supplies: Supplies,
    levels: Mapping[str, float],
) -> CALLBACK_TYPE:
    """Show levels on outputs, by their keys. Return a function that ends this.

    The outputs' supplies are switched on, and their limits still apply.
    """
    preview = {}
    for key in levels.keys() & layout.outputs.keys():
        chip, number, _ = layout.outputs[key]
        output = Output(chip.bank, chip.first_output + number)
        grid = lights.wiring.banks[output.bank].grids[output.number]
        preview[output] = grid.nearest_lit(levels[key])

    async def async_show() -> None:
        banks = {output.bank for output in preview}
        for switch in supplies.switches_of(banks):
            with suppress(HomeAssistantError):
                await switch.async_power_up()
        await lights.async_show()

    @callback
    def stop() -> None:
        # Compare by identity, since two forms may show equal previews.
        lights.previews = [other for other in lights.previews if other is not preview]
        entry.async_create_background_task(
            hass, lights.async_show(), "tlc59xxx preview"
        )

    lights.previews = [*lights.previews, preview]
    entry.async_create_background_task(hass, async_show(), "tlc59xxx preview")
    return stop
