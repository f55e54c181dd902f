"""Repair issues, each of which lasts exactly as long as its cause."""

from collections.abc import Iterable, Iterator
import re
from typing import NamedTuple

from homeassistant.core import HomeAssistant, callback
from homeassistant.helpers import issue_registry as ir

from ..const import DOMAIN
from .health import Health
from .layout import Layout

LASTING = 60.0
"""Seconds after which an outage deserves an issue."""


class Issue(NamedTuple):
    """An issue's translation key, and the key and name of what it is about."""

    kind: str
    key: str
    name: str


def layout_issues(layout: Layout) -> Iterator[Issue]:
    """Yield the lights and groups that have lost what they are made of."""
    for lamp in layout.lamps.values():
        if lamp.name and not lamp.complete:
            yield Issue("light_incomplete", lamp.key, lamp.name)
    for group in layout.groups.values():
        if not group.members:
            yield Issue("group_empty", group.key, group.name)


def chip_issues(key: str, name: str, health: Health, now: float) -> Iterator[Issue]:
    """Yield what has been wrong with a chip for some time."""
    if health.silent_since is not None and now - health.silent_since >= LASTING:
        yield Issue("chip_silent", key, name)
    if health.keeps_resetting(now):
        yield Issue("chip_resets", key, name)


def as_text(text: str) -> str:
    """Keep what a user typed from being read as Markdown or HTML."""
    return re.sub(r"([\\`*_\[\]<>&~|!])", r"\\\1", text)


@callback
def async_report(hass: HomeAssistant, entry_id: str, issues: Iterable[Issue]) -> None:
    """Make these the open issues of an entry."""
    wanted = {f"{entry_id}_{t.kind}_{t.key}": t for t in issues}
    for domain, issue_id in list(ir.async_get(hass).issues):
        if (
            domain == DOMAIN
            and issue_id.startswith(entry_id)
            and issue_id not in wanted
        ):
            ir.async_delete_issue(hass, DOMAIN, issue_id)
    for issue_id, issue in wanted.items():
        ir.async_create_issue(
            hass,
            DOMAIN,
            issue_id,
            is_fixable=False,
            severity=ir.IssueSeverity.WARNING,
            translation_key=issue.kind,
            translation_placeholders={
                "name": issue.name,
                "text": as_text(issue.name),
            },
        )
