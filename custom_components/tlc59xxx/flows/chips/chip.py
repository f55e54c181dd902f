"""The flow that adds or reconfigures a chip."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any, override

from homeassistant.config_entries import SubentryFlowResult
from homeassistant.const import CONF_ADDRESS, CONF_MODEL

from ...bus.issues import as_text
from ...config.deleted_chips import DeletedChip, async_record_chips
from ...config.parts import ChipLayout, chip_title, usable
from ...const import CONF_CONNECTED_OUTPUTS, CONF_KEY, CONF_POSITION, CONF_SIMULATED
from ...driver.errors import DriverError, Reason
from ...driver.models import ALL_I2C_FAMILIES, CHAIN_MODEL, I2C_FAMILIES, MODELS
from ...driver.survey import Survey
from ..hardware.diagnosis import async_diagnose_host, manual_link
from ..hardware.i2c import async_probe, async_scan, guess_model, read_address
from ..toolkit.errors import FormError
from ..toolkit.form import FlowForm
from ..toolkit.subentry import SubentryFlow
from .chip_form import (
    as_typed,
    check_settings,
    default_settings,
    describe_frequency,
    i2c_form,
    position_form,
    unserved_fields,
)
from .deleted_chip import (
    async_deleted_at,
    async_merge,
    can_merge,
    is_correction,
    merged_data,
    returning_data,
)


class ChipFlow(SubentryFlow):
    """Adds or reconfigures a chip, in one form whose sections are all optional."""

    _found: Survey | None = None
    """The result of the last scan. None makes the next form scan the bus."""
    _scan_error: FormError | None = None
    _shows_all_fields = False
    _submitted: dict[str, Any]
    _deleted: DeletedChip
    """The deleted chip whose address this one is being given."""
    _is_deleted_chip: bool | None = None
    """Whether the user said that this chip is the deleted one. None: not asked.

    It is set only while the form is submitted again after the question.
    """

    @override
    async def async_step_user(
        self, user_input: dict[str, Any] | None = None
    ) -> SubentryFlowResult:
        if user_input and self._offers_scan and not user_input.get(CONF_ADDRESS):
            self._found = user_input = None
        if (form := await self._async_form()) is None:
            return self.async_abort(reason="chain_complete")
        # With no value the frontend preselects the first address, which may belong to
        # another device.
        values = as_typed(self.stored) or {
            **await self._async_guess_model(),
            CONF_ADDRESS: "",
        }
        error = None if self.existing else self._scan_error
        if user_input is not None:
            self._submitted, values = user_input, form.read(user_input, values)
            try:
                data = await self._async_check(form.parse(values))
                self._offer_new_fields(data[CONF_MODEL], form, user_input)
                return await self._async_save(data)
            except FormError as caught:
                error = caught
            form = await self._async_form() or form
        shown = form.show(
            values,
            error,
            frequency=describe_frequency(usable(self.stored)),
            manual=manual_link(self.hass, error),
        )
        return self.async_show_form(step_id=self.source, **shown)

    async def async_step_deleted(
        self, user_input: dict[str, Any] | None = None
    ) -> SubentryFlowResult:
        """Ask whether this chip is the one that was deleted from its new address."""
        return self.async_show_menu(
            step_id="deleted",
            menu_options=["same_chip", "other_chip"],
            description_placeholders={"chip": as_text(self._deleted.description)},
        )

    async def async_step_same_chip(
        self, user_input: dict[str, Any] | None = None
    ) -> SubentryFlowResult:
        """Bring the deleted chip back, in this one's place."""
        return await self._async_submit_again(is_deleted_chip=True)

    async def async_step_other_chip(
        self, user_input: dict[str, Any] | None = None
    ) -> SubentryFlowResult:
        """Change this chip's address, and leave the deleted chip deleted."""
        return await self._async_submit_again(is_deleted_chip=False)

    async def _async_submit_again(self, *, is_deleted_chip: bool) -> SubentryFlowResult:
        """Check the form again, since the bus may have changed during the question."""
        self._is_deleted_chip = is_deleted_chip
        result = await self.async_step_user(self._submitted)
        self._is_deleted_chip = None
        return result

    @property
    def _offers_scan(self) -> bool:
        """Tell whether no new chip was found, so an empty address scans again."""
        return self._scan_error is not None and not self.existing

    @property
    def _own(self) -> ChipLayout | None:
        """Return the chip that is being reconfigured."""
        own_id = self.existing and self.existing.subentry_id
        chips = self.layout.chips.values()
        return next((chip for chip in chips if chip.subentry_id == own_id), None)

    @property
    def _others(self) -> list[ChipLayout]:
        """Return the other chips of the bus."""
        own_id = self.existing and self.existing.subentry_id
        return [c for c in self.layout.chips.values() if c.subentry_id != own_id]

    @property
    def _offered_outputs(self) -> int:
        """Return how many outputs the form lists."""
        own = self._own
        return own.model.outputs if own else max(m.outputs for m in MODELS.values())

    @property
    def _needed_outputs(self) -> dict[int, str]:
        """Return the name of the named light on each output that has one."""
        lamps = self.layout.lamps_on(own) if (own := self._own) else {}
        return {output: lamp.name for output, lamp in lamps.items() if lamp.name}

    async def _async_form(self) -> FlowForm | None:
        """Return the form, or None if a chain has no free position."""
        own = self._own
        if not (length := self.layout.chain_length):
            model = own.model_key if own and not self._shows_all_fields else None
            addresses = await self._async_free_addresses()
            form = i2c_form(addresses, self._offered_outputs, model)
            if self._offers_scan:
                # The frontend does not submit a form while a required field is empty.
                required = dict(form.required)
                optional = {CONF_ADDRESS: required.pop(CONF_ADDRESS)}
                return replace(form, required=required, optional=optional)
            return form
        if own:
            return position_form([own.address])
        free = sorted(set(range(1, length + 1)) - {c.address for c in self._others})
        return position_form(free) if free else None

    async def _async_free_addresses(self) -> list[int]:
        """Return the free addresses at which something answers."""
        taken = {chip.address for chip in self._others}
        if self._found is None:
            self._found, self._scan_error = await self._async_scan(taken)
        return [address for address in self._found.addresses if address not in taken]

    async def _async_scan(self, taken: set[int]) -> tuple[Survey, FormError | None]:
        """Return what answers on the bus, and an error if no new chip does."""
        entry = self._get_entry()
        if entry.data[CONF_SIMULATED]:
            models = [*I2C_FAMILIES, *(chip.model_key for chip in self._others)]
            possible = {a for m in models for a in ALL_I2C_FAMILIES[m].chip_addresses}
            return Survey(tuple(sorted(possible))), None
        try:
            return await async_scan(self.hass, entry, taken)
        except DriverError as error:
            is_missing = error.reason is Reason.BUS_MISSING
            diagnosis = await async_diagnose_host(self.hass) if is_missing else None
            return Survey(), diagnosis or FormError.caused_by(error, "base")

    async def _async_guess_model(self) -> dict[str, str]:
        """Suggest the model of a deleted chip that answers, or go by the addresses."""
        if self.layout.chain_length:
            return {}
        addresses = await self._async_free_addresses()
        for deleted in reversed((await self.async_deleted_chips()).values()):
            if deleted.address in addresses:
                return {CONF_MODEL: deleted.data[CONF_MODEL]}
        models = [chip.model_key for chip in self.layout.chips.values()]
        assert self._found is not None
        return guess_model(addresses, models, self._found.fresh_families)

    async def _async_check(self, values: dict[str, Any]) -> dict[str, Any]:
        """Check the form's values, probe a new address, and return the data."""
        data: dict[str, Any] = {CONF_MODEL: CHAIN_MODEL} | values
        model, ticked = data[CONF_MODEL], data.get(CONF_CONNECTED_OUTPUTS)
        offered = self._offered_outputs
        data[CONF_CONNECTED_OUTPUTS] = connected = [
            output
            for output in range(MODELS[model].outputs)
            if ticked is None or str(output) in ticked or output >= offered
        ]
        for output, name in self._needed_outputs.items():
            if output not in connected:
                raise FormError("output_needed", CONF_CONNECTED_OUTPUTS, name)
        if CONF_POSITION in values:
            return data | {CONF_POSITION: int(values[CONF_POSITION])}

        address = read_address(values[CONF_ADDRESS], model, self._others, CONF_ADDRESS)
        check_settings(data)
        entry, own = self._get_entry(), self._own
        is_known = own and (own.address, own.model.family) == (
            address,
            MODELS[model].family,
        )
        if not (entry.data[CONF_SIMULATED] or is_known):
            await async_probe(self.hass, entry, model, address, CONF_ADDRESS)
        if CONF_KEY in self.stored:
            data[CONF_KEY] = self.stored[CONF_KEY]
        unserved = unserved_fields(model)
        served = {key: value for key, value in data.items() if key not in unserved}
        return served | {CONF_ADDRESS: address}

    def _offer_new_fields(
        self, model: str, form: FlowForm, user_input: Mapping[str, Any]
    ) -> None:
        """Show the form once more if the chosen model needs a hidden section."""
        unserved = unserved_fields(model)
        for name, fields in form.sections.items():
            is_hidden = all(field in form.hidden for field in fields)
            if is_hidden and name not in user_input and fields.keys() - unserved:
                self._shows_all_fields = True
                raise FormError("new_fields", next(iter(fields)), MODELS[model].name)

    async def _async_save(self, data: dict[str, Any]) -> SubentryFlowResult:
        """Store the chip. If one was deleted from its address, restore that one.

        A chip that is being moved there is merged with the deleted one only if it is
        clearly the same chip, or the user says so.
        """
        entry, own, address = self._get_entry(), self._own, _address_of(data)
        if own and own.address == address:
            return self._finish(data)
        deleted = await async_deleted_at(self.hass, entry, address)
        if deleted is None or (own and not can_merge(entry, own, deleted)):
            return self._finish(data)

        if own is None:
            returning = returning_data(deleted, data)
            check_settings(returning)
            return self._finish(returning, deleted.custom_title)

        if self._is_deleted_chip is None and not is_correction(entry, own, deleted):
            self._deleted = deleted
            return await self.async_step_deleted()
        if self._is_deleted_chip is False:
            return self._finish(data)
        merged = merged_data(entry, own, deleted, data)
        check_settings(merged)
        async_merge(self.hass, entry, own, deleted)
        return self._finish(merged, deleted.custom_title)

    def _finish(
        self, data: Mapping[str, Any], title: str | None = None
    ) -> SubentryFlowResult:
        """Store the chip, named by its model and address unless a user named it."""
        if not title and (own := self._own) and own.name != own.label:
            title = own.name
        model = data[CONF_MODEL]
        title = title or chip_title(model, _address_of(data))
        result = self.finish(title, data, default_settings(model))
        if (entry := self._get_entry()).disabled_by:
            # Chips are recorded at set-up, which a disabled entry does not get. So
            # record this one now, in case it is deleted first.
            self.hass.async_create_task(async_record_chips(self.hass, entry))
        if not MODELS[model].has_pre_scale:
            return result
        # The chip has only some frequencies, so say which one it got.
        frequency = {"frequency": describe_frequency(data)}
        if self.existing:
            return self.async_abort(
                reason="reconfigure_successful", description_placeholders=frequency
            )
        result["description"] = "frequency"
        result["description_placeholders"] = frequency
        return result


def _address_of(data: Mapping[str, Any]) -> int:
    return int(data.get(CONF_POSITION) or data[CONF_ADDRESS])
