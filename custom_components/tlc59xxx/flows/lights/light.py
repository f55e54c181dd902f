"""The flow that adds or reconfigures a named light, or adds several."""

from collections.abc import Collection, Iterable, Mapping
from contextlib import suppress
from itertools import cycle
from types import MappingProxyType
from typing import Any, override

import probatio

from homeassistant.components import websocket_api
from homeassistant.config_entries import SubentryFlowResult
from homeassistant.const import CONF_COUNT, CONF_NAME, CONF_TYPE
from homeassistant.core import HomeAssistant, callback
from homeassistant.data_entry_flow import AbortFlow
from homeassistant.helpers import selector

from ...config.parts import LampOptions
from ...const import (
    CONF_INVERTED,
    CONF_KEEP_MIX,
    CONF_MEMBERS,
    DOMAIN,
    SUBENTRY_GROUP,
    SUBENTRY_LIGHT,
)
from ...lighting.color import LAMP_TYPES
from ..toolkit.errors import FormError
from ..toolkit.form import (
    Fields,
    FlowForm,
    choice,
    clean_name,
    number,
    translated_choice,
)
from ..toolkit.subentry import SubentryFlow, async_add_subentry
from .lamp_options import check_options, is_inverted, lamp_form, option_defaults
from .outputs import (
    OutputSelector,
    free_outputs,
    groups_by_output,
    missing_label,
    offered_labels,
    output_label,
)
from .preview import OutputLevel, OutputLevels, Preview, ws_start_preview
from .series import (
    Assignment,
    Series,
    check_enough,
    color_orders,
    describe,
    first_output,
    numbered_names,
)

CONF_PREVIEW = "preview"
CONF_FIRST_OUTPUT = "first_output"
CONF_COLOR_ORDER = "color_order"
CONF_OUTPUTS_PER_COLOR = "outputs_per_color"
CONF_GROUP = "group"

_KIND_FIELDS: Fields = {
    CONF_NAME: selector.TextSelector(),
    CONF_TYPE: translated_choice(CONF_TYPE, LAMP_TYPES),
}
_RECONFIGURE_FORM = FlowForm(_KIND_FIELDS)
_ADD_FORM = FlowForm(
    _KIND_FIELDS,
    optional={CONF_COUNT: number(1, 1024, whole=True)},
    defaults={CONF_COUNT: 1},
)
_SWITCH = selector.BooleanSelector()


class LightFlow(SubentryFlow):
    """Asks what kind of lamp it is, then which outputs its colours are on."""

    _name: str
    _type: str
    _count: int
    _form: FlowForm
    """The second form, as it was last shown."""
    _typed: Mapping[str, Any] = MappingProxyType({})
    _shown: Assignment | None = None
    """The outputs that the series form last listed. None if it listed none."""
    _preview: Preview | None = None

    @staticmethod
    @override
    async def async_setup_preview(hass: HomeAssistant) -> None:
        websocket_api.async_register_command(hass, ws_start_preview)

    @callback
    @override
    def async_remove(self) -> None:
        if self._preview:
            self._preview.async_close()

    @override
    async def async_step_user(
        self, user_input: dict[str, Any] | None = None
    ) -> SubentryFlowResult:
        if not (self.layout.outputs or self.existing):
            return self.async_abort(reason="no_outputs")
        form, error = _RECONFIGURE_FORM if self.existing else _ADD_FORM, None
        if user_input is not None:
            try:
                self._take_kind(form.parse(user_input))
            except FormError as caught:
                error = caught
            else:
                self._preview = Preview(
                    self.hass, self._get_entry(), self.flow_id, self._preview_levels
                )
                if self._count > 1:
                    return await self.async_step_series()
                return await self.async_step_outputs()
        values = {**self.stored, CONF_NAME: self.existing and self.existing.title}
        shown = form.show(user_input or values, error)
        return self.async_show_form(step_id=self.source, last_step=False, **shown)

    async def async_step_outputs(
        self, user_input: dict[str, Any] | None = None
    ) -> SubentryFlowResult:
        """Ask for the outputs of each colour."""
        values, error = dict(self.stored), None
        if user_input is not None:
            values = self._form.read(user_input, values)
            try:
                self._light_first(user_input)
                data = self._form.parse(values)
                self._check_outputs(data)
                # Another light may have taken the name since the first form.
                self.warn_of_namesake(self._name, "base")
                lamp = self._lamp_data(data, data)
                self._stay_in_groups(data)
                return self.finish(self._name, lamp, option_defaults(self._leds))
            except FormError as caught:
                error = caught
        layout, deleted = self.layout, await self.async_deleted_chips()
        free = offered_labels(self.hass, layout, self._free)
        labels = {
            k: missing_label(self.hass, layout, deleted, k) for k in self._missing
        } | free
        wiring = {
            led: [key for key in values.get(led, ()) if key in labels]
            for led in self._leds
        }
        if user_input is None:
            wiring = _fill(wiring, free)
        outputs = OutputSelector(labels, multiple=True)
        self._form = lamp_form(
            layout,
            self._leds,
            dict.fromkeys(self._leds, outputs),
            {CONF_PREVIEW: _SWITCH},
            wiring,
            is_new=self.existing is None,
        )
        return self._show_with_preview("outputs", values | wiring, error)

    async def async_step_series(
        self, user_input: dict[str, Any] | None = None
    ) -> SubentryFlowResult:
        """Ask how several lamps are wired, and list the outputs that each gets.

        The lamps are added only once the user has seen that list. So a submission that
        changes the list shows the form again.
        """
        if not self._free:
            return self.async_abort(reason="no_outputs")
        self._form = form = self._series_form()
        self._typed = values = form.read(user_input or form.defaults, self._typed)
        seen, self._shown, error = self._shown, None, None
        try:
            data = form.parse(values)
            self._shown = assignment = self._assign(data)
            if user_input is not None:
                self._light_first(user_input)
                check_options(data)
                if assignment == seen:
                    return self._add_series(assignment, data)
        except FormError as caught:
            error = caught
        text = describe(self.hass, self.layout, self._shown or {})
        return self._show_with_preview("series", values, error, assignment=text)

    def _show_with_preview(
        self,
        step_id: str,
        values: Mapping[str, Any],
        error: FormError | None,
        **placeholders: str,
    ) -> SubentryFlowResult:
        shown = self._form.show(values, error, name=self._name, **placeholders)
        # The preview's own lines would push an error in a section out of view.
        preview = None if self._form.section_of(error) else DOMAIN
        return self.async_show_form(step_id=step_id, preview=preview, **shown)

    @property
    def _leds(self) -> tuple[str, ...]:
        return LAMP_TYPES[self._type].leds

    @property
    def _free(self) -> list[str]:
        return free_outputs(self.layout, self.context.get("subentry_id"))

    @property
    def _missing(self) -> tuple[str, ...]:
        """Return the lamp's outputs that are disconnected, or on a deleted chip."""
        lamp = self.existing
        return self.layout.lamps[lamp.subentry_id].missing if lamp else ()

    def _take_kind(self, values: Mapping[str, Any]) -> None:
        self._name = clean_name(values[CONF_NAME], CONF_NAME)
        self._type, self._count = values[CONF_TYPE], int(values.get(CONF_COUNT, 1))
        where = CONF_COUNT if self._count > 1 else "base"
        needed = self._count * len(self._leds)
        check_enough([*self._free, *self._missing], needed, where)
        if self._count == 1:
            self.warn_of_namesake(self._name, CONF_NAME)

    def _check_outputs(self, data: Mapping[str, Any]) -> None:
        layout, used = self.layout, set()
        allowed = {*self._free, *self._missing}
        for led in self._leds:
            # A chip may have been deleted while the form was open.
            if not data[led] or set(data[led]) - allowed - layout.outputs.keys():
                raise FormError("no_output", led)
            for key in data[led]:
                if key in used:
                    raise FormError("output_twice", led, self._label(key))
                if key not in allowed:
                    owner = layout.name_of(layout.owners[key].key)
                    raise FormError("output_in_use", led, owner)
                used.add(key)
        check_options(data)

    def _label(self, key: str) -> str:
        layout = self.layout
        if key in layout.outputs:
            return output_label(self.hass, layout, key)
        return missing_label(self.hass, layout, {}, key)

    def _stay_in_groups(self, data: Mapping[str, Any]) -> None:
        """Keep the lamp in its groups when it moves to other outputs.

        A group may list the lamp only through its old outputs. The lamp's own key is
        then added, at the position of the first of them.
        """
        if (lamp := self.existing) is None:
            return
        entry = self._get_entry()
        old = _outputs_of(lamp.data)
        new = _outputs_of({**data, CONF_TYPE: self._type}) | {lamp.subentry_id}
        for group in entry.get_subentries_of_type(SUBENTRY_GROUP):
            members = list(group.data[CONF_MEMBERS])
            if new.isdisjoint(members) and (left := old.intersection(members)):
                members.insert(min(map(members.index, left)), lamp.subentry_id)
                self.hass.config_entries.async_update_subentry(
                    entry, group, data={**group.data, CONF_MEMBERS: members}
                )

    def _lamp_data(
        self, wiring: Mapping[str, Any], data: Mapping[str, Any]
    ) -> dict[str, Any]:
        """Return what is stored of a lamp: its type, outputs and options."""
        options = [key for fields in self._form.sections.values() for key in fields]
        lamp = (
            {CONF_TYPE: self._type}
            | {led: wiring[led] for led in self._leds}
            | {key: data[key] for key in options if key in data}
        )
        if not self.existing and is_inverted(self.layout, data, _outputs_of(lamp)):
            lamp[CONF_INVERTED] = True
        return lamp

    def _series_form(self) -> FlowForm:
        layout, free, orders = self.layout, self._free, color_orders(self._leds)
        labels = offered_labels(self.hass, layout, free)
        needed = self._count * len(self._leds)
        required: dict[str, selector.Selector[Any]] = {
            CONF_FIRST_OUTPUT: OutputSelector(labels, multiple=False)
        }
        if len(orders) > 1:
            required[CONF_COLOR_ORDER] = choice({order: order for order in orders})
        required[CONF_OUTPUTS_PER_COLOR] = number(1, 64, whole=True)
        return lamp_form(
            layout,
            self._leds,
            required,
            dict.fromkeys((CONF_GROUP, CONF_KEEP_MIX, CONF_PREVIEW), _SWITCH),
            {
                CONF_FIRST_OUTPUT: first_output(free, groups_by_output(layout), needed),
                CONF_COLOR_ORDER: next(iter(orders)),
                CONF_OUTPUTS_PER_COLOR: 1,
            },
            is_new=True,
        )

    def _assign(self, data: Mapping[str, Any]) -> Assignment:
        return Series(
            numbered_names(self._name, self._count, self.names_in_use()),
            data[CONF_FIRST_OUTPUT],
            color_orders(self._leds).get(data.get(CONF_COLOR_ORDER, ""), self._leds),
            int(data[CONF_OUTPUTS_PER_COLOR]),
        ).assign(self._free)

    def _add_series(
        self, assignment: Assignment, data: Mapping[str, Any]
    ) -> SubentryFlowResult:
        """Add all lamps with no `await` in between, so the bus reloads only once."""
        lamps = [(name, self._lamp_data(w, data)) for name, w in assignment.items()]
        keep_mix = data.get(CONF_KEEP_MIX, False)
        if not (data.get(CONF_GROUP) or keep_mix):
            for lamp in lamps[:-1]:
                self._add(SUBENTRY_LIGHT, *lamp)
            return self.finish(*lamps[-1], option_defaults(self._leds))
        self.warn_of_namesake(self._name, "base")
        # A subentry that is the flow's result gets its id too late for the group. So
        # add them all here, and end with an abort that reports success.
        members = [self._add(SUBENTRY_LIGHT, *lamp) for lamp in lamps]
        group = {CONF_MEMBERS: members, CONF_KEEP_MIX: keep_mix}
        self._add(SUBENTRY_GROUP, self._name, group)
        return self.async_abort(reason="series_added")

    def _add(self, kind: str, title: str, data: Mapping[str, Any]) -> str:
        return async_add_subentry(self.hass, self._get_entry(), kind, title, data)

    def _light_first(self, user_input: dict[str, Any]) -> None:
        """Keep the form open if this submission has just lit the preview."""
        if self._preview and self._preview.async_submit(user_input):
            raise FormError("preview_lit", CONF_PREVIEW)

    def _preview_levels(self, user_input: dict[str, Any]) -> OutputLevels:
        """Return the levels at which the preview lights the chosen outputs.

        No output exceeds its present highest level, nor the one in the form.
        """
        levels: dict[str, OutputLevel] = {}
        with suppress(probatio.Invalid, FormError, AbortFlow):
            valid = self._form.show({})["data_schema"](user_input)
            data = self._form.parse(self._form.read(valid, self.stored))
            if not data.get(CONF_PREVIEW):
                return {}
            if self._count == 1:
                return self._levels(data, data, self._leds)
            # Several lamps show one colour each.
            for wiring, led in zip(self._assign(data).values(), cycle(self._leds)):
                levels |= self._levels(wiring, data, [led])
        return levels

    def _levels(
        self, wiring: Mapping[str, Any], data: Mapping[str, Any], lit: Collection[str]
    ) -> OutputLevels:
        """Return the levels of one lamp's free outputs, with only some colours lit."""
        owners, free = self.layout.owners, set(self._free)
        wiring = {led: [k for k in wiring[led] if k in free] for led in self._leds}
        options = LampOptions.read(self._lamp_data(wiring, data))
        levels = {}
        for led, trim in zip(self._leds, options.mixer.trims, strict=True):
            for key in wiring[led]:
                running = owners[key].options
                is_reversed = running.inverted != options.inverted
                if led in lit:
                    level = min(options.curve.highest * trim, running.curve.highest)
                    levels[key] = OutputLevel(level, is_reversed)
                elif is_reversed:
                    levels[key] = OutputLevel(0, is_reversed)
        return levels


def _outputs_of(lamp: Mapping[str, Any]) -> set[str]:
    return {key for led in LAMP_TYPES[lamp[CONF_TYPE]].leds for key in lamp[led]}


def _fill(wiring: Mapping[str, list[str]], free: Iterable[str]) -> dict[str, list[str]]:
    """Give the next free output to each colour that has none."""
    used = {key for keys in wiring.values() for key in keys}
    spare = ([key] for key in free if key not in used)
    return {led: keys or next(spare, []) for led, keys in wiring.items()}
