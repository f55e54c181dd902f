"""Forms with collapsed sections, over data that is stored flat."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from typing import Any

import probatio

from homeassistant.config_entries import ConfigEntry
from homeassistant.core import HomeAssistant, callback
from homeassistant.data_entry_flow import section
from homeassistant.helpers import selector

from ..bus.issues import as_text
from ..driver.errors import DriverError

type Fields = Mapping[str, selector.Selector[Any]]


class FormError(Exception):
    """A mistake, as a translation key, and where to show it."""

    def __init__(self, key: str, field: str = "base", subject: str = "") -> None:
        """Describe the mistake."""
        super().__init__(key)
        self.key, self.field, self.subject = key, field, subject

    @classmethod
    def caused_by(cls, error: DriverError, field: str) -> FormError:
        """Return the mistake that a driver's error points to."""
        return cls(error.reason.value, field, error.subject)


@dataclass(frozen=True)
class Form:
    """Required fields, and sections of optional ones."""

    required: Fields
    sections: Mapping[str, Fields] = field(default_factory=dict)
    defaults: Mapping[str, Any] = field(default_factory=dict)
    """An optional field that has none can be left empty."""

    def read(
        self, user_input: Mapping[str, Any], before: Mapping[str, Any]
    ) -> dict[str, Any]:
        """Return the input flat. A section that was left out stays as it was."""
        data = {key: user_input[key] for key in self.required}
        for name, fields in self.sections.items():
            source = user_input.get(name, before)
            data |= {key: source[key] for key in fields if key in source}
        return data

    def show(
        self,
        values: Mapping[str, Any],
        error: FormError | None = None,
        **placeholders: str,
    ) -> dict[str, Any]:
        """Return the arguments with which a flow shows this form, filled in."""
        values = {**self.defaults, **values}

        def marker(kind: type[probatio.Marker], key: str) -> probatio.Marker:
            if key in self.defaults:
                return kind(key, default=values[key])  # type: ignore[call-arg]
            return kind(key, description={"suggested_value": values.get(key)})

        schema: dict[Any, Any] = {
            marker(probatio.Required, key): kind for key, kind in self.required.items()
        }
        for name, fields in self.sections.items():
            inner = {
                marker(probatio.Optional, key): kind for key, kind in fields.items()
            }
            schema[probatio.Optional(name)] = section(
                probatio.Schema(inner), {"collapsed": True}
            )
        placeholders = {key: as_text(text) for key, text in placeholders.items()}
        return {
            "data_schema": probatio.Schema(schema),
            "errors": {error.field: error.key} if error else None,
            "description_placeholders": placeholders
            | {"subject": error.subject if error else ""},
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
    """Return a name without stray spaces, which must leave something."""
    if not (name := typed.strip()):
        raise FormError("name_empty", field)
    return name


@callback
def async_reload_if_not_loaded(hass: HomeAssistant, entry: ConfigEntry) -> None:
    """Reload an entry whose set-up failed, since it listens to no changes."""
    if not entry.update_listeners and not entry.disabled_by:
        hass.config_entries.async_schedule_reload(entry.entry_id)
