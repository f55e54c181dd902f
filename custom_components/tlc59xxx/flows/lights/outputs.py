"""A bus's outputs, as forms name and offer them."""

from collections.abc import Iterable, Mapping
from typing import Any, override

import probatio

from homeassistant.const import Platform
from homeassistant.core import HomeAssistant
from homeassistant.helpers import entity_registry as er, selector

from ...config.deleted_chips import DeletedChip
from ...config.layout import Layout
from ...config.references import split_reference
from ...const import CONF_MEMBERS, DOMAIN
from ...translated import text
from ..toolkit.form import choice


def output_label(hass: HomeAssistant, layout: Layout, key: str) -> str:
    """Return an output's label, such as `Pantry (TLC59116 0x60 OUT3)`.

    The name in front is the one that the user gave to its light or its chip, if any.
    """
    output = layout.outputs[key]
    label = output.chip.output_name(output.number)
    registry = er.async_get(hass)
    entity_id = registry.async_get_entity_id(Platform.LIGHT, DOMAIN, key)
    name = entity_id and registry.entities[entity_id].name
    name = name or layout.given_names.get(output.chip.key)
    return f"{name} ({label})" if name else label


def free_outputs(layout: Layout, own_key: str | None = None) -> list[str]:
    """Return the outputs that no other named light owns, in the bus's order."""
    return [
        key
        for key in layout.outputs
        if layout.owners[key].name is None or layout.owners[key].key == own_key
    ]


def groups_by_output(layout: Layout) -> dict[str, list[str]]:
    """Return the names of the groups that each plain output light is in."""
    names: dict[str, list[str]] = {}
    for group in layout.groups.values():
        for key in group.data[CONF_MEMBERS]:
            if key in layout.outputs and key in layout.lamps:
                names.setdefault(key, []).append(layout.name_of(group.key))
    return names


def group_note(hass: HomeAssistant, names: Iterable[str]) -> str:
    """Return a suffix for an output's label that names the groups it is in."""
    groups = ", ".join(dict.fromkeys(names))
    return f" – {text(hass, 'output_in_groups', groups=groups)}" if groups else ""


def offered_labels(
    hass: HomeAssistant, layout: Layout, keys: Iterable[str]
) -> dict[str, str]:
    """Return the labels of free outputs. Outputs that are in no group come first."""
    groups = groups_by_output(layout)
    return {
        key: output_label(hass, layout, key) + group_note(hass, groups.get(key, ()))
        for key in sorted(keys, key=groups.__contains__)
    }


def missing_label(
    hass: HomeAssistant, layout: Layout, deleted: Mapping[str, DeletedChip], key: str
) -> str:
    """Return the label of an output that a lamp has lost."""
    chip_key, number = split_reference(key)
    if chip := layout.chips.get(chip_key):
        return f"{chip.output_name(int(number))} – {text(hass, 'output_not_connected')}"
    label = f"{deleted[chip_key].label} " if chip_key in deleted else ""
    return f"{label}OUT{number} – {text(hass, 'output_chip_deleted')}"


class OutputSelector(selector.SelectSelector):
    """Offers some outputs but accepts any, so the flow can refuse in plain words."""

    def __init__(self, labels: Mapping[str, str], *, multiple: bool) -> None:
        """Take the label of each output's key."""
        super().__init__(choice(labels, multiple=multiple).config)

    @override
    def __call__(self, data: Any) -> Any:
        return probatio.Schema([str] if self.config["multiple"] else str)(data)
