"""Runs the hardware check, and shows its result in a notification."""

import asyncio

from homeassistant.components import persistent_notification
from homeassistant.config_entries import ConfigEntry
from homeassistant.core import HomeAssistant
from homeassistant.helpers.system_info import async_get_system_info
from homeassistant.helpers.translation import async_get_translations
from homeassistant.loader import async_get_integration
from homeassistant.util.hass_dict import HassKey

from ..const import DOMAIN
from ..runtime import Bus
from .measurement import Measurement, async_measure, failed_set_up
from .report import Report

_RUNNING: HassKey[dict[Bus, asyncio.Task[Measurement]]] = HassKey(f"{DOMAIN}_checks")


async def async_check_hardware(
    hass: HomeAssistant, entry: ConfigEntry, bus: Bus | None
) -> Report:
    """Check an entry's bus. `bus` is None if the entry's set-up has failed."""
    measurement = await _async_measure_once(hass, bus) if bus else failed_set_up(entry)
    translations: dict[str, str] = {}
    for category in ("common", "exceptions"):
        translations |= await async_get_translations(
            hass, hass.config.language, category, [DOMAIN]
        )
    integration = await async_get_integration(hass, DOMAIN)
    system = await async_get_system_info(hass)
    software = (
        f"{DOMAIN} {integration.version}, Home Assistant {system['version']}"
        f" ({system['installation_type']}, {system['arch']})"
    )
    return Report(entry, measurement, translations, software)


async def async_notify(hass: HomeAssistant, entry: ConfigEntry, report: Report) -> None:
    """Show a report in a notification, which replaces the bus's previous one."""
    integration = await async_get_integration(hass, DOMAIN)
    invitation = report.text(
        "invitation",
        form=f"{integration.issue_tracker}/new?template=hardware_report.yml",
        manual=f"{integration.documentation}/blob/main/docs/reference/hardware-check.md",
    )
    # As a code block, the report keeps its Markdown when it is copied.
    parts = (report.verdict, report.steps, invitation, f"```\n{report.markdown}\n```")
    persistent_notification.async_create(
        hass,
        "\n\n".join(filter(None, parts)),
        report.text(
            "title_passed" if report.passed else "title_failed", name=entry.title
        ),
        f"{DOMAIN}_check_{entry.entry_id}",
    )


async def _async_measure_once(hass: HomeAssistant, bus: Bus) -> Measurement:
    """Measure a bus, or wait for the measurement that is already running."""
    running = hass.data.setdefault(_RUNNING, {})
    if (task := running.get(bus)) is None:
        task = running[bus] = hass.async_create_task(async_measure(bus))
        task.add_done_callback(lambda _: running.pop(bus))
    return await asyncio.shield(task)
