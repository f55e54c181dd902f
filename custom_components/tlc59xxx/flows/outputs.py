"""A bus's outputs, as forms name and offer them."""

from collections.abc import Iterable
from typing import Any, override

import probatio

from homeassistant.const import Platform
from homeassistant.core import HomeAssistant
from homeassistant.helpers import entity_registry as er, selector

from ..bus.layout import ChipLayout, Layout, chip_title
from ..const import DOMAIN


def chip_label(chip: ChipLayout) -> str:
    """Return a chip's model and address, which its name may have lost."""
    return chip_title(chip.model_key, chip.address)


def output_label(hass: HomeAssistant, layout: Layout, key: str) -> str:
    """Return an output's chip and number, after the name that its light was given."""
    output = layout.outputs[key]
    label = output.chip.output_name(output.number)
    registry = er.async_get(hass)
    entity_id = registry.async_get_entity_id(Platform.LIGHT, DOMAIN, key)
    name = entity_id and registry.entities[entity_id].name
    return f"{name} ({label})" if name else label


def free_outputs(layout: Layout, own_key: str | None = None) -> list[str]:
    """Return the outputs that no other named light owns, in the bus's order."""
    return [
        key
        for key in layout.outputs
        if layout.owners[key].name is None or layout.owners[key].key == own_key
    ]


class OutputSelector(selector.SelectSelector):
    """Offers some outputs. The flow refuses the rest, in translated words."""

    def __init__(
        self,
        hass: HomeAssistant,
        layout: Layout,
        keys: Iterable[str],
        *,
        multiple: bool,
    ) -> None:
        """Label the outputs."""
        super().__init__(
            selector.SelectSelectorConfig(
                options=[
                    selector.SelectOptionDict(
                        value=key, label=output_label(hass, layout, key)
                    )
                    for key in keys
                ],
                multiple=multiple,
                mode=selector.SelectSelectorMode.DROPDOWN,
            )
        )

    @override
    def __call__(self, data: Any) -> Any:
        return probatio.Schema([str] if self.config["multiple"] else str)(data)
