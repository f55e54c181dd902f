"""The flow that adds or reconfigures a supply."""

from collections.abc import Collection
from typing import Any, override

from homeassistant.config_entries import ConfigEntry, SubentryFlowResult
from homeassistant.const import CONF_NAME, SERVICE_TURN_OFF, SERVICE_TURN_ON
from homeassistant.core import HomeAssistant, split_entity_id
from homeassistant.helpers import (
    config_validation as cv,
    entity_registry as er,
    selector,
)

from ..const import (
    CONF_CHIPS,
    CONF_MAX_CURRENT,
    CONF_OFF_DELAY,
    CONF_ON_DELAY,
    CONF_SWITCH,
    CONF_VOLTAGE,
    DEFAULT_OFF_DELAY,
    DEFAULT_ON_DELAY,
    SUBENTRY_SUPPLY,
)
from .toolkit.errors import FormError
from .toolkit.form import FlowForm, choice, clean_name, number
from .toolkit.quantity import MILLIAMPS, VOLTS, Quantity
from .toolkit.subentry import SubentryFlow

_SWITCH_DOMAINS = ["switch", "input_boolean", "light", "fan"]
_DEFAULTS = {CONF_ON_DELAY: DEFAULT_ON_DELAY, CONF_OFF_DELAY: DEFAULT_OFF_DELAY}


class SwitchSelector(selector.EntitySelector):
    """Offers the usual kinds of switch, but accepts any entity for `check_switch`."""

    def __init__(self) -> None:
        """Filter by domain."""
        super().__init__(
            selector.EntitySelectorConfig(filter={"domain": _SWITCH_DOMAINS})
        )

    @override
    def __call__(self, data: Any) -> str:
        return cv.entity_id(data)


def check_switch(hass: HomeAssistant, entry: ConfigEntry, entity_id: str) -> None:
    """Raise unless an entity can switch a supply of this bus."""
    domain, _ = split_entity_id(entity_id)
    if domain not in _SWITCH_DOMAINS and not all(
        hass.services.has_service(domain, action)
        for action in (SERVICE_TURN_ON, SERVICE_TURN_OFF)
    ):
        raise FormError("not_a_switch", CONF_SWITCH, entity_id)
    entity = er.async_get(hass).async_get(entity_id)
    if entity and entity.config_entry_id == entry.entry_id:
        raise FormError("switch_on_this_bus", CONF_SWITCH, entity_id)


class SupplyFlow(SubentryFlow):
    """Adds or reconfigures a supply, and lists the lamps of unknown current."""

    @override
    async def async_step_user(
        self, user_input: dict[str, Any] | None = None
    ) -> SubentryFlowResult:
        layout, error = self.layout, None
        chips = layout.chips
        form = FlowForm(
            {CONF_NAME: selector.TextSelector(), CONF_VOLTAGE: Quantity(VOLTS, 1, 400)},
            defaults=_DEFAULTS,
            optional={
                CONF_CHIPS: choice(
                    {key: layout.name_of(key) for key in chips}, multiple=True
                ),
                CONF_MAX_CURRENT: Quantity(MILLIAMPS, 1, 1_000_000),
                CONF_SWITCH: SwitchSelector(),
                CONF_ON_DELAY: number(0, 60, "s"),
                CONF_OFF_DELAY: number(0, 86400, "s"),
            },
        )
        if user_input is not None:
            try:
                data = form.parse(user_input)
                name = clean_name(data.pop(CONF_NAME), CONF_NAME)
                return self.finish(name, self._check(data), _DEFAULTS)
            except FormError as caught:
                error = caught
        values = user_input or {
            **self.stored,
            CONF_NAME: self.existing and self.existing.title,
            CONF_CHIPS: self._present(self.stored.get(CONF_CHIPS, ())),
        }
        lacking = self._lacking(values.get(CONF_CHIPS) or chips) or "–"
        deleted = await self.async_deleted_chips()
        stored = self.stored.get(CONF_CHIPS, ())
        waiting = ", ".join(deleted[key].name for key in stored if key in deleted)
        shown = form.show(values, error, lacking=lacking, deleted=waiting or "–")
        return self.async_show_form(step_id=self.source, **shown)

    def _present(self, keys: Collection[str]) -> list[str]:
        return [key for key in self.layout.chips if key in keys]

    def _check(self, data: dict[str, Any]) -> dict[str, Any]:
        """Return the data to store. With no list of chips, the supply feeds all."""
        chips = self._check_chips(self._present(data.pop(CONF_CHIPS, ())))
        if CONF_SWITCH in data:
            check_switch(self.hass, self._get_entry(), data[CONF_SWITCH])
        lacking = self._lacking(chips or self.layout.chips)
        if CONF_MAX_CURRENT in data and lacking:
            self.warn(FormError("current_unknown", subject=lacking))
        return data | {CONF_CHIPS: chips} if chips else data

    def _check_chips(self, picked: list[str]) -> list[str]:
        """Return the chips to store, with the deleted ones that the form hides."""
        chips = self.layout.chips
        before: list[str] = self.stored.get(CONF_CHIPS, [])
        if self.existing and picked == self._present(before):
            return before
        for other in self._get_entry().get_subentries_of_type(SUBENTRY_SUPPLY):
            fed = other.data.get(CONF_CHIPS) or chips
            shared = [key for key in picked or chips if key in fed]
            if shared and other is not self.existing:
                name_of = self.layout.name_of
                subject = f"{name_of(shared[0])} ({name_of(other.subentry_id)})"
                raise FormError("chip_has_supply", CONF_CHIPS, subject)
        return picked and [*picked, *(key for key in before if key not in chips)]

    def _lacking(self, chips: Collection[str]) -> str:
        """Return the names of the lamps on these chips whose current is unknown.

        A chip's name stands for its plain lights.
        """
        layout = self.layout
        names = (
            layout.name_of(lamp.key if (lamp := layout.owners[key]).name else chip.key)
            for key, (chip, output, _) in layout.outputs.items()
            if chip.key in chips and layout.current_of(chip, output, None) is None
        )
        return ", ".join(dict.fromkeys(names))
