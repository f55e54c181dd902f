"""Repair issues, each of which lasts exactly as long as its cause."""

from collections.abc import Collection, Iterable, Iterator, Mapping
import re
import time
from types import MappingProxyType
from typing import NamedTuple

from homeassistant.config_entries import ConfigEntry
from homeassistant.const import ATTR_RESTORED
from homeassistant.core import CoreState, HomeAssistant, callback
from homeassistant.helpers import issue_registry as ir

from ..config.deleted_chips import DeletedChip
from ..config.layout import Layout
from ..config.names import async_given_names
from ..config.parts import SupplyLayout
from ..config.references import users_of
from ..const import DOMAIN
from ..driver.addresses import format_address
from ..driver.errors import BusError, Reason
from ..driver.interface import BusDriver
from .error_rates import ErrorRates
from .health import Health

LASTING = 60.0
"""Seconds after which an outage deserves an issue."""
_FIXABLE = {
    "adapter_changed",
    "chip_deleted",
    "group_address_taken",
    "group_empty",
    "switch_missing",
}


class Issue(NamedTuple):
    """An issue's translation key, and the key and name of what it is about."""

    kind: str
    key: str
    name: str
    details: str = ""
    more: Mapping[str, str] = MappingProxyType({})
    """Further placeholders for the issue's text."""


def set_up_issue(name: str, error: BusError) -> Issue:
    """Return the issue of a bus that cannot be set up."""
    if error.reason is Reason.BUS_CHANGED:
        return Issue("adapter_changed", "bus", name)
    if error.reason in (Reason.LINE_BUSY, Reason.LINE_MISSING, Reason.PWM_MISSING):
        return Issue("pin_unusable", "bus", name, error.subject)
    if error.reason is Reason.PWM_READ_ONLY:
        return Issue("pwm_read_only", "bus", name, error.subject)
    return Issue("bus_gone", "bus", name)


def wire_issue(name: str, rates: ErrorRates) -> Issue:
    """Return the issue of a bus that loses or garbles too many transfers."""
    percentages = {
        "failed": f"{rates.failed * 100:.0f}",
        "wrong": f"{rates.wrong * 100:.0f}",
    }
    return Issue("wire_unreliable", "bus", name, more=percentages)


def configuration_issues(
    hass: HomeAssistant,
    entry: ConfigEntry,
    layout: Layout,
    deleted: Iterable[DeletedChip],
) -> Iterator[Issue]:
    """Yield the issues of lights, groups and supplies that have lost a part."""
    waiting = set()
    for chip in deleted:
        if not chip.dismissed and (users := users_of(entry, [chip.key])):
            waiting |= {user.subentry_id for user in users}
            given = layout.given_names
            names = ", ".join(given.get(u.subentry_id, u.title) for u in users)
            more = {"chip": chip.description, "bus": layout.name}
            yield Issue("chip_deleted", chip.key, chip.name, names, more)
    for key, lamp in layout.lamps.items():
        if lamp.name and not lamp.complete and key not in waiting:
            yield Issue("light_incomplete", key, lamp.name)
    for key, group in layout.groups.items():
        if not group.members and key not in waiting:
            yield Issue("group_empty", key, group.name)
    if hass.state is not CoreState.running:  # a switch may not be set up yet
        return
    for key, supply in layout.supplies.items():
        if supply.switch and _is_missing(hass, supply.switch):
            yield Issue("switch_missing", key, supply.name, supply.switch)


def _is_missing(hass: HomeAssistant, entity_id: str) -> bool:
    """Tell whether an entity is gone, or nothing has provided it for a while."""
    if (state := hass.states.get(entity_id)) is None:
        return True
    # An entity that was taken out of the YAML stays in the registry, with this mark.
    age = time.time() - state.last_changed_timestamp
    return bool(state.attributes.get(ATTR_RESTORED)) and age >= LASTING


def running_issues(
    layout: Layout, health: Mapping[str, Health], driver: BusDriver, now: float
) -> Iterator[Issue]:
    """Yield the issues of a bus that can be reached."""
    for supply in layout.supplies.values():
        if lacking := _lacking_current(layout, supply):
            yield Issue("current_missing", supply.key, supply.name, ", ".join(lacking))
    for key, chip in health.items():
        if chip.silent_since is not None:
            if chip.error and chip.error.reason is Reason.EXTERNAL_CLOCK:
                yield Issue("chip_external_clock", key, layout.bank_name(key))
            elif now - chip.silent_since >= LASTING:
                yield Issue("chip_silent", key, layout.bank_name(key))
        if chip.keeps_resetting(now):
            yield Issue("chip_resets", key, layout.bank_name(key))
    for address in map(format_address, driver.taken_group_addresses):
        yield Issue("group_address_taken", address, address)
    if error := driver.reset_line_error:
        yield Issue("reset_line_unusable", "bus", layout.name, error.subject)


def _lacking_current(layout: Layout, supply: SupplyLayout) -> Collection[str]:
    """Return the names of the chips and lamps whose current is not known."""
    return {
        layout.name_of(lamp.key if lamp.name else chip.key): None
        for chip in supply.chips
        for number, lamp in layout.lamps_on(chip).items()
        if layout.current_of(chip, number, None) is None
    }


def as_text(text: str) -> str:
    """Keep what a user typed from being read as Markdown or HTML."""
    return re.sub(r"([\\`*_\[\]<>&~|!])", r"\\\1", text)


@callback
def async_report(hass: HomeAssistant, entry_id: str, issues: Iterable[Issue]) -> None:
    """Create these repair issues for an entry, and delete the entry's other ones."""
    wanted = {f"{entry_id}_{issue.kind}_{issue.key}": issue for issue in issues}
    for domain, issue_id in list(ir.async_get(hass).issues):
        if (
            domain == DOMAIN
            and issue_id.startswith(entry_id)
            and issue_id not in wanted
        ):
            ir.async_delete_issue(hass, DOMAIN, issue_id)
    given_names = async_given_names(hass, entry_id) if wanted else {}
    for issue_id, issue in wanted.items():
        name = given_names.get(issue.key, issue.name)
        ir.async_create_issue(
            hass,
            DOMAIN,
            issue_id,
            data={"entry_id": entry_id, "kind": issue.kind, "key": issue.key},
            is_fixable=issue.kind in _FIXABLE,
            severity=ir.IssueSeverity.WARNING,
            translation_key=issue.kind,
            translation_placeholders={
                "name": name,
                "text": as_text(name),
                "details": as_text(issue.details),
                **{key: as_text(text) for key, text in issue.more.items()},
            },
        )
