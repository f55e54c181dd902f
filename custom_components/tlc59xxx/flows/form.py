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

from ..bus.issues import as_text
from ..bus.parts import usable
from .errors import FormError
from .quantity import Quantity

type Fields = Mapping[str, selector.Selector[Any]]


@dataclass(frozen=True)
class FlowForm:
    """Required fields, optional ones, and sections of more optional ones."""

    required: Fields
    sections: Mapping[str, Fields] = field(default_factory=dict)
    defaults: Mapping[str, Any] = field(default_factory=dict)
    """An optional field without a default can be left empty."""
    optional: Fields = field(default_factory=dict)
    hidden: Collection[str] = ()
    """The fields in sections that are accepted, but not shown."""

    def read(
        self, user_input: Mapping[str, Any], before: Mapping[str, Any]
    ) -> dict[str, Any]:
        """Return the input flat. A section that was left out stays as it was."""
        outer = (*self.required, *self.optional)
        data = {key: user_input[key] for key in outer if key in user_input}
        for name, fields in self.sections.items():
            source = user_input.get(name, usable(before))
            data |= {key: source[key] for key in fields if key in source}
        return data

    def parse(self, values: Mapping[str, Any]) -> dict[str, Any]:
        """Return flat input with its quantities as numbers, all of them finite."""
        data = dict(values)
        for fields in (self.required, self.optional, *self.sections.values()):
            for key in (key for key in fields if key in values):
                value = values[key]
                if isinstance(value, float) and not isfinite(value):
                    raise FormError("not_a_number", key, str(value))
                if not isinstance(kind := fields[key], Quantity):
                    continue
                if str(value).strip() or key in self.required:
                    data[key] = kind.parse(value, key)
                else:
                    del data[key]
        return data

    def show(
        self,
        values: Mapping[str, Any],
        error: FormError | None = None,
        **placeholders: str,
    ) -> dict[str, Any]:
        """Return the arguments with which a flow shows this form, filled in."""
        values = {**self.defaults, **usable(values)}
        errors, mistaken = None, error.field if error else None
        if error:
            # The frontend shows no error on a field inside a section.
            is_outer = error.field in self.required or error.field in self.optional
            errors = {error.field if is_outer else "base": error.key}
        hidden = set(self.hidden) - {mistaken}
        placeholders = {key: as_text(text) for key, text in placeholders.items()}
        return {
            "data_schema": _Schema(
                self._schema(values, hidden, mistaken), self._schema(values, (), None)
            ),
            "errors": errors,
            "description_placeholders": placeholders
            | {"subject": error.subject if error else ""},
        }

    def _schema(
        self, values: Mapping[str, Any], hidden: Collection[str], mistaken: str | None
    ) -> dict[Any, Any]:
        """Return the fields but the hidden ones. A section with a mistake is open."""

        def marked(kind: type[probatio.Marker], fields: Fields) -> dict[Any, Any]:
            return {
                kind(key, default=_spelled(values[key], value))  # type: ignore[call-arg]
                if key in self.defaults
                else kind(key, description={"suggested_value": values.get(key)}): value
                for key, value in fields.items()
                if key not in hidden
            }

        schema = marked(probatio.Required, self.required)
        schema |= marked(probatio.Optional, self.optional)
        for name, fields in self.sections.items():
            if inner := marked(probatio.Optional, fields):
                schema[probatio.Optional(name)] = section(
                    probatio.Schema(inner), {"collapsed": mistaken not in fields}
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
    if isinstance(kind, YesOrNo):
        return "yes" if value else "no"
    return value


def without_new_defaults(
    data: Mapping[str, Any], stored: Mapping[str, Any], defaults: Mapping[str, Any]
) -> dict[str, Any]:
    """Drop the defaults that a form filled in, which are no change by the user."""
    return {
        key: value
        for key, value in data.items()
        if key in stored or key not in defaults or value != defaults[key]
    }


def number(
    lowest: float, highest: float, unit: str | None = None, *, whole: bool = False
) -> selector.NumberSelector:
    """Return a box for a number."""
    config = selector.NumberSelectorConfig(
        min=lowest,
        max=highest,
        step=1 if whole else "any",
        mode=selector.NumberSelectorMode.BOX,
    )
    if unit:
        config["unit_of_measurement"] = unit
    return selector.NumberSelector(config)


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
    """Reload an entry whose set-up failed, since a change does not reload it."""
    if not entry.update_listeners and not entry.disabled_by:
        hass.config_entries.async_schedule_reload(entry.entry_id)
