"""The flow that adds or reconfigures a named light."""

from collections.abc import Mapping
from typing import Any, override

from homeassistant.config_entries import SubentryFlowResult
from homeassistant.const import CONF_NAME, CONF_TYPE
from homeassistant.helpers import selector

from ..bus.layout import Layout
from ..const import CONF_COLD_KELVIN, CONF_TRIM, CONF_WARM_KELVIN, LAMP_DEFAULTS
from ..lighting.color import LAMP_TYPES
from .form import Fields, Form, FormError, choice, clean_name, number, translated_choice
from .subentry import (
    DIMMING_FIELDS,
    INVERTED_FIELD,
    POWER_ON_FIELD,
    SubentryFlow,
    check_levels,
)

_KIND_FORM = Form(
    {
        CONF_NAME: selector.TextSelector(),
        CONF_TYPE: translated_choice(CONF_TYPE, LAMP_TYPES),
    }
)
_KELVIN_FIELDS: Fields = {
    CONF_COLD_KELVIN: number(1000, 20000, "K", whole=True),
    CONF_WARM_KELVIN: number(1000, 20000, "K", whole=True),
}


class LightFlow(SubentryFlow):
    """Asks what kind of lamp it is, then which outputs its colours are on."""

    _name: str
    _type: str

    @override
    async def async_step_user(
        self, user_input: dict[str, Any] | None = None
    ) -> SubentryFlowResult:
        if not self.layout.outputs:
            return self.async_abort(reason="no_outputs")
        error = None
        if user_input is not None:
            try:
                self._name = clean_name(user_input[CONF_NAME], CONF_NAME)
            except FormError as caught:
                error = caught
            else:
                self._type = user_input[CONF_TYPE]
                return await self.async_step_outputs()
        values = {**self.stored, CONF_NAME: self.existing and self.existing.title}
        shown = _KIND_FORM.show(user_input or values, error)
        return self.async_show_form(step_id=self.source, last_step=False, **shown)

    async def async_step_outputs(
        self, user_input: dict[str, Any] | None = None
    ) -> SubentryFlowResult:
        """Ask for the outputs of each colour."""
        layout, leds = self.layout, LAMP_TYPES[self._type].leds
        form = _outputs_form(layout, leds)
        values, error = dict(self.stored), None
        if user_input is not None:
            values = form.read(user_input, values)
            try:
                self._check(values, layout, leds)
            except FormError as caught:
                error = caught
            else:
                return self.finish(self._name, values | {CONF_TYPE: self._type})
        for led in leds:
            values[led] = [key for key in values.get(led, ()) if key in layout.outputs]
        return self.async_show_form(
            step_id="outputs", **form.show(values, error, name=self._name)
        )

    def _check(
        self, values: Mapping[str, Any], layout: Layout, leds: tuple[str, ...]
    ) -> None:
        own_key = self.existing and self.existing.subentry_id
        used = set()
        for led in leds:
            if not values[led]:
                raise FormError("no_output", led)
            for key in values[led]:
                if key not in layout.outputs:  # its chip went while the form was open
                    raise FormError("no_output", led)
                if key in used:
                    raise FormError("output_twice", led, _label(layout, key))
                if (owner := layout.owners[key]).name and owner.key != own_key:
                    raise FormError("output_in_use", led, owner.name)
                used.add(key)
        check_levels(values)
        kelvin: dict[str, Any] = {**LAMP_DEFAULTS, **values}
        if int(kelvin[CONF_WARM_KELVIN]) >= int(kelvin[CONF_COLD_KELVIN]):
            raise FormError("kelvin_reversed")


def _label(layout: Layout, key: str) -> str:
    chip, output, _ = layout.outputs[key]
    return f"{chip.name} OUT{output}"


def _outputs_form(layout: Layout, leds: tuple[str, ...]) -> Form:
    outputs = choice(
        {key: _label(layout, key) for key in layout.outputs}, multiple=True
    )
    required = dict.fromkeys(leds, outputs)
    kelvin = _KELVIN_FIELDS if "warm" in leds else {}
    trims = {
        CONF_TRIM.format(led): number(1, 100, "%") for led in leds if len(leds) > 1
    }
    sections: dict[str, Fields]
    if layout.chain_length:
        sections = {"balance": kelvin, "power": POWER_ON_FIELD}
    else:
        sections = {
            "dimming": DIMMING_FIELDS,
            "balance": {**kelvin, **trims},
            "power": {**POWER_ON_FIELD, **INVERTED_FIELD},
        }
    return Form(
        required,
        {name: fields for name, fields in sections.items() if fields},
        {**LAMP_DEFAULTS, **dict.fromkeys(trims, 100)},
    )
