"""The flow that adds or reconfigures a chip."""

from collections.abc import Callable, Mapping
from contextlib import suppress
from typing import Any, override

from homeassistant.config_entries import SubentryFlowResult
from homeassistant.const import CONF_ADDRESS, CONF_MODEL
from homeassistant.helpers import selector

from ..bus.layout import ChipLayout, chip_title
from ..const import (
    CONF_CONNECTED_OUTPUTS,
    CONF_FINE_DIMMING,
    CONF_KEY,
    CONF_LED_CURRENT,
    CONF_MAX_CURRENT,
    CONF_POSITION,
    CONF_R_EXT,
    CONF_SIMULATED,
    LAMP_DEFAULTS,
)
from ..driver.addresses import format_address
from ..driver.current import MAX_MILLIAMPS, SAFE_IREFS, current, irefs_up_to
from ..driver.errors import DriverError
from ..driver.i2c import I2cDriver
from ..driver.models import CHAIN_MODEL, I2C_FAMILIES, MODELS
from ..storage.chips import async_former_chip
from .errors import FormError
from .form import FlowForm, choice
from .i2c import (
    MODEL_CHOICE,
    address_labels,
    async_on_bus,
    async_probe,
    guess_model,
    read_address,
)
from .quantity import MILLIAMPS, OHMS, Quantity
from .subentry import (
    DIMMING_FIELDS,
    INVERTED_FIELD,
    LED_CURRENT,
    POWER_ON_FIELD,
    SubentryFlow,
    check_levels,
)

_MOST_OUTPUTS = max(model.outputs for model in MODELS.values())


class ChipFlow(SubentryFlow):
    """One form, whose sections are all optional."""

    _found: list[int] | None = None

    @override
    async def async_step_user(
        self, user_input: dict[str, Any] | None = None
    ) -> SubentryFlowResult:
        layout = self.layout
        chips = layout.chips.values()
        own_id = self.existing and self.existing.subentry_id
        own = next((chip for chip in chips if chip.subentry_id == own_id), None)
        taken = {chip.address for chip in chips if chip is not own}
        offered = own.model.outputs if own else _MOST_OUTPUTS

        values, error = _as_typed(self.stored), None
        if not layout.chain_length:
            addresses = await self._async_offer(taken)
            form = _i2c_form(addresses, offered, not own or own.model.has_iref)
            model = await self._async_guess_model(addresses)
            # Without a value the frontend picks the first, perhaps a stranger's.
            values = values or {**model, CONF_ADDRESS: ""}
        elif free := [n for n in range(1, layout.chain_length + 1) if n not in taken]:
            form = _chain_form([own.address] if own else free, offered)
        else:
            return self.async_abort(reason="chain_complete")

        if user_input is not None:
            values = form.read(user_input, values)
            try:
                data = await self._async_check(form.parse(values), own, taken, offered)
            except FormError as caught:
                error = caught
            else:
                place = data.get(CONF_POSITION) or data[CONF_ADDRESS]
                return self.finish(chip_title(data[CONF_MODEL], place), data)
        return self.async_show_form(step_id=self.source, **form.show(values, error))

    async def _async_offer(self, taken: set[int]) -> list[int]:
        """Return the free addresses at which something answers."""
        entry = self._get_entry()
        if self._found is None:
            self._found = []
            if entry.data[CONF_SIMULATED]:
                families = dict.fromkeys(I2C_FAMILIES.values())
                self._found = [a for family in families for a in family.chip_addresses]
            else:
                with suppress(DriverError):  # said when an address is tried
                    self._found = await async_on_bus(self.hass, entry, I2cDriver.scan)
        return [address for address in self._found if address not in taken]

    async def _async_guess_model(self, addresses: list[int]) -> dict[str, str]:
        """Prefer the model of a deleted chip that still answers, then the others'."""
        models = [chip.model_key for chip in self.layout.chips.values()]
        for address in addresses:
            former = await async_former_chip(self.hass, self._get_entry(), address)
            if former and former.get(CONF_MODEL) in I2C_FAMILIES:
                return {CONF_MODEL: former[CONF_MODEL]}
        return guess_model(addresses, models)

    async def _async_check(
        self,
        values: dict[str, Any],
        own: ChipLayout | None,
        taken: set[int],
        offered: int,
    ) -> dict[str, Any]:
        """Return the data to store."""
        data = {CONF_MODEL: CHAIN_MODEL} | values
        model = data[CONF_MODEL]
        ticked = data.get(CONF_CONNECTED_OUTPUTS)
        data[CONF_CONNECTED_OUTPUTS] = connected = [
            output
            for output in range(MODELS[model].outputs)
            if ticked is None or str(output) in ticked or output >= offered
        ]
        for output, lamp in self.layout.lamps_on(own).items() if own else ():
            if lamp.name and output not in connected:
                raise FormError("output_needed", subject=lamp.name)
        if CONF_POSITION in values:
            return data | {CONF_POSITION: int(values[CONF_POSITION])}

        address = read_address(values[CONF_ADDRESS], model, taken, CONF_ADDRESS)
        entry = self._get_entry()
        if CONF_KEY in self.stored:
            data[CONF_KEY] = self.stored[CONF_KEY]
        elif not own and (former := await async_former_chip(self.hass, entry, address)):
            data |= _inherited(former, data)
        check_levels(data)
        _check_current(data)
        if not entry.data[CONF_SIMULATED] and not (own and own.address == address):
            await async_probe(self.hass, entry, model, address, CONF_ADDRESS)
        return data | {CONF_ADDRESS: address}


def _i2c_form(addresses: list[int], outputs: int, has_iref: bool) -> FlowForm:
    connected, defaults = _connected_field(outputs)
    return FlowForm(
        {
            CONF_MODEL: MODEL_CHOICE,
            CONF_ADDRESS: choice(address_labels(addresses), typed=True),
        },
        {
            "outputs": {
                **connected,
                **POWER_ON_FIELD,
                **INVERTED_FIELD,
                CONF_LED_CURRENT: LED_CURRENT,
            },
            "dimming": {
                **DIMMING_FIELDS,
                CONF_FINE_DIMMING: selector.BooleanSelector(),
            },
            "current": {
                CONF_R_EXT: Quantity(OHMS, 50, 10000),
                CONF_MAX_CURRENT: Quantity(MILLIAMPS, 0.1, 1000),
            },
        },
        {**LAMP_DEFAULTS, **defaults, CONF_FINE_DIMMING: False},
        hidden=() if has_iref else ("current",),
    )


def _chain_form(positions: list[int], outputs: int) -> FlowForm:
    connected, defaults = _connected_field(outputs)
    return FlowForm(
        {
            CONF_POSITION: choice(
                {str(n): chip_title(CHAIN_MODEL, n) for n in positions}
            )
        },
        {"outputs": {**connected, **POWER_ON_FIELD, CONF_LED_CURRENT: LED_CURRENT}},
        {**LAMP_DEFAULTS, **defaults, CONF_POSITION: str(positions[0])},
    )


def _connected_field(outputs: int) -> tuple[dict[str, Any], dict[str, Any]]:
    """Return the field and its default, which is all outputs."""
    labels = {str(output): f"OUT{output}" for output in range(outputs)}
    field = {CONF_CONNECTED_OUTPUTS: choice(labels, multiple=True)}
    return field, {CONF_CONNECTED_OUTPUTS: list(labels)}


def _as_typed(stored: Mapping[str, Any]) -> dict[str, Any]:
    spellings: dict[str, Callable[[Any], Any]] = {
        CONF_ADDRESS: format_address,
        CONF_POSITION: str,
        CONF_CONNECTED_OUTPUTS: lambda outputs: [str(output) for output in outputs],
    }
    return {k: spellings[k](v) if k in spellings else v for k, v in stored.items()}


def _inherited(former: Mapping[str, Any], data: Mapping[str, Any]) -> dict[str, Any]:
    """Return a deleted chip's key, and its settings where the form has the defaults.

    Its lamps come back with it, and must not lose their ceiling or their inversion.
    """
    if former.get(CONF_MODEL) != data[CONF_MODEL]:
        return {CONF_KEY: former[CONF_KEY]}
    defaults = {
        **LAMP_DEFAULTS,
        CONF_FINE_DIMMING: False,
        CONF_CONNECTED_OUTPUTS: list(range(MODELS[data[CONF_MODEL]].outputs)),
    }
    return {
        key: value
        for key, value in former.items()
        if key not in data or data[key] == defaults.get(key)
    }


def _check_current(data: Mapping[str, Any]) -> None:
    r_ext, ceiling = data.get(CONF_R_EXT), data.get(CONF_MAX_CURRENT)
    if (r_ext or ceiling) and not MODELS[data[CONF_MODEL]].has_iref:
        raise FormError("no_current_control")
    if r_ext is None:
        if ceiling:
            raise FormError("r_ext_needed")
    elif (highest := ceiling or current(SAFE_IREFS[-1], r_ext)) > MAX_MILLIAMPS:
        raise FormError("current_too_high", subject=f"{highest:.1f}")
    elif not irefs_up_to(highest, r_ext):
        raise FormError(
            "ceiling_too_low", subject=f"{current(SAFE_IREFS[0], r_ext):.2f}"
        )
