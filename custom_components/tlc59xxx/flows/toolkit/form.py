"""Forms with collapsed sections, over data that is stored flat."""

from collections.abc import Collection, Iterable, Mapping
from dataclasses import dataclass, field
from math import isfinite
from typing import Any, override

import probatio

from homeassistant.config_entries import ConfigEntry
from homeassistant.core import HomeAssistant, callback
from homeassistant.data_entry_flow import section
from homeassistant.helpers import selector

from ...bus.issues import as_text
from ...config.parts import usable
from .errors import FormError
from .quantity import NumberBox, Quantity

type Fields = Mapping[str, selector.Selector[Any]]

_FIELDS_IN_VIEW = 2
"""How many fields fit under an error and a section's heading on a small screen."""


@dataclass(frozen=True)
class FlowForm:
    """A form: required fields, optional ones, and sections of more optional ones."""

    required: Fields
    sections: Mapping[str, Fields] = field(default_factory=dict)
    defaults: Mapping[str, Any] = field(default_factory=dict)
    """The fields' default values. An optional field with none can be left empty."""
    optional: Fields = field(default_factory=dict)
    hidden: Collection[str] = ()
    """The fields in sections that are accepted, but not shown."""

    def read(
        self, user_input: Mapping[str, Any], before: Mapping[str, Any]
    ) -> dict[str, Any]:
        """Return the input without its sections, as one flat dict.

        A section that the input leaves out keeps its values from `before`.
        """
        outer = (*self.required, *self.optional)
        data = {key: user_input[key] for key in outer if key in user_input}
        for name, fields in self.sections.items():
            source = user_input.get(name, usable(before))
            data |= {key: source[key] for key in fields if key in source}
        return data

    def parse(self, values: Mapping[str, Any]) -> dict[str, Any]:
        """Return flat input with its numbers read, and checked against their ranges."""
        data = dict(values)
        for fields in (self.required, self.optional, *self.sections.values()):
            for key in (key for key in fields if key in values):
                value = values[key]
                if isinstance(value, float) and not isfinite(value):
                    raise FormError("not_a_number", key, str(value))
                if not isinstance(kind := fields[key], Quantity | NumberBox):
                    continue
                if str(value).strip() or key in self.required:
                    data[key] = kind.parse(value, key)
                else:
                    del data[key]
        return data

    def section_of(self, error: FormError | None) -> str | None:
        """Return the name of the section that holds a mistake, if one does."""
        names = (n for n, f in self.sections.items() if error and error.field in f)
        return next(names, None)

    def show(
        self,
        values: Mapping[str, Any],
        error: FormError | None = None,
        **placeholders: str,
    ) -> dict[str, Any]:
        """Return the arguments with which a flow shows this form, filled in."""
        values = {**self.defaults, **usable(values)}
        errors, opened = None, self.section_of(error)
        hidden, set_aside = set(self.hidden), set[str]()
        if error:
            # The frontend shows no error on a field inside a section.
            is_outer = error.field in self.required or error.field in self.optional
            errors = {error.field if is_outer else opened or "base": error.key}
            if opened:
                set_aside = self._set_aside(opened, error)
                hidden = (hidden - {error.field}) | set_aside
        placeholders = {key: as_text(text) for key, text in placeholders.items()}
        return {
            "data_schema": _Schema(
                self._schema(values, hidden=hidden, opened=opened),
                self._schema(values, kept=set_aside),
            ),
            "errors": errors,
            "description_placeholders": placeholders
            | {"subject": error.subject if error else ""},
        }

    def _set_aside(self, opened: str, error: FormError) -> set[str]:
        """Return the fields to hide until a mistake in a section is corrected.

        The frontend shows the error above the section, but stays scrolled to where the
        user was. Hiding the fields below shortens the form, which brings the error into
        view.
        """
        names = list(self.sections)
        later = names[names.index(opened) + 1 :]
        keys = {key for name in later for key in self.sections[name]}
        # A form that begins with a text box gives that the focus, and so jumps to its
        # top. The fields between there and the error have to go too.
        if isinstance(next(iter(self.required.values()), None), selector.TextSelector):
            keys |= self.optional.keys()
        if len(fields := self.sections[opened]) > _FIELDS_IN_VIEW:
            keys |= fields.keys() - {error.field, error.other_field}
        return keys

    def _schema(
        self,
        values: Mapping[str, Any],
        *,
        hidden: Collection[str] = (),
        opened: str | None = None,
        kept: Collection[str] = (),
    ) -> dict[Any, Any]:
        """Return the schema of all fields that are not hidden.

        A `kept` field defaults to its present value, so it survives not being sent.
        """

        def marked(kind: type[probatio.Marker], fields: Fields) -> dict[Any, Any]:
            schema = {}
            for key, selector_ in fields.items():
                value = _spelled(values.get(key), selector_)
                if key in self.defaults or (key in kept and key in values):
                    marker = kind(key, default=value)  # type: ignore[call-arg]
                else:
                    marker = kind(key, description={"suggested_value": value})
                if key not in hidden:
                    schema[marker] = selector_
            return schema

        schema = marked(probatio.Required, self.required)
        schema |= marked(probatio.Optional, self.optional)
        for name, fields in self.sections.items():
            if inner := marked(probatio.Optional, fields):
                is_kept = all(key in kept for key in fields)
                default = dict if is_kept else probatio.UNDEFINED
                schema[probatio.Optional(name, default=default)] = section(
                    probatio.Schema(inner), {"collapsed": name != opened}
                )
        return schema


class _Schema(probatio.Schema):
    """A schema that accepts more keys than it shows."""

    def __init__(self, shown: dict[Any, Any], accepted: dict[Any, Any]) -> None:
        super().__init__(shown)
        self._accepted = probatio.Schema(accepted)

    @override
    def __call__(self, data: Any, **kwargs: Any) -> Any:
        return self._accepted(data, **kwargs)


class YesOrNo(selector.SelectSelector):
    """Asks for a boolean with two answers in words. It takes booleans too."""

    def __init__(self, key: str) -> None:
        """Take the key under which the answers are translated."""
        super().__init__(
            selector.SelectSelectorConfig(
                options=["no", "yes"],
                translation_key=key,
                mode=selector.SelectSelectorMode.LIST,
            )
        )

    @override
    def __call__(self, data: Any) -> bool:
        return data if isinstance(data, bool) else super().__call__(data) == "yes"


def _spelled(value: Any, kind: selector.Selector[Any]) -> Any:
    """Return a value as its field shows it."""
    if isinstance(kind, YesOrNo) and value is not None:
        return "yes" if value else "no"
    return value


def without_new_defaults(
    data: Mapping[str, Any], stored: Mapping[str, Any], defaults: Mapping[str, Any]
) -> dict[str, Any]:
    """Drop each value that equals its default, unless its key is already stored.

    The form filled such a value in, so it is no change by the user.
    """
    return {
        key: value
        for key, value in data.items()
        if key in stored or key not in defaults or value != defaults[key]
    }


def number(
    lowest: float, highest: float, unit: str | None = None, *, whole: bool = False
) -> NumberBox:
    """Return a box for a number."""
    config = selector.NumberSelectorConfig(
        min=lowest,
        max=highest,
        step=1 if whole else "any",
        mode=selector.NumberSelectorMode.BOX,
    )
    if unit:
        config["unit_of_measurement"] = unit
    return NumberBox(config)


def choice(
    labels: Mapping[str, str], *, multiple: bool = False, typed: bool = False
) -> selector.SelectSelector:
    """Return a list of values whose labels need no translation."""
    return selector.SelectSelector(
        selector.SelectSelectorConfig(
            options=[
                selector.SelectOptionDict(value=v, label=n) for v, n in labels.items()
            ],
            multiple=multiple,
            custom_value=typed,
            mode=selector.SelectSelectorMode.DROPDOWN,
        )
    )


def translated_choice(key: str, values: Iterable[str]) -> selector.SelectSelector:
    """Return a list of values whose labels are translated under a key."""
    return selector.SelectSelector(
        selector.SelectSelectorConfig(
            options=list(values),
            translation_key=key,
            mode=selector.SelectSelectorMode.DROPDOWN,
        )
    )


def clean_name(typed: str, field: str) -> str:
    """Return a name without stray spaces, or raise if it is empty."""
    if not (name := typed.strip()):
        raise FormError("name_empty", field)
    return name


@callback
def async_reload_if_not_loaded(hass: HomeAssistant, entry: ConfigEntry) -> None:
    """Reload an entry whose set-up failed, as it has no listener to reload it."""
    if not entry.update_listeners and not entry.disabled_by:
        hass.config_entries.async_schedule_reload(entry.entry_id)
