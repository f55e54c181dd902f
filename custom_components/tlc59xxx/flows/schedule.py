"""The flow that adds or reconfigures a schedule."""

from typing import Any, override

from homeassistant.config_entries import SubentryFlowResult
from homeassistant.const import CONF_LIGHTS, CONF_NAME, UnitOfTime
from homeassistant.helpers import selector

from ..config.references import split_reference
from ..const import CONF_RESUME_AFTER, DEFAULT_RESUME_AFTER
from ..schedule.channels import lamp_name, read_schedules
from .toolkit.errors import FormError
from .toolkit.form import FlowForm, clean_name, number
from .toolkit.members import MembersFlow

_DEFAULTS = {CONF_RESUME_AFTER: DEFAULT_RESUME_AFTER}
_LONGEST_PAUSE = 24 * 60


class ScheduleFlow(MembersFlow):
    """Asks for a name and the lamps. The programs are edited elsewhere."""

    members_field = CONF_LIGHTS

    @override
    async def async_step_user(
        self, user_input: dict[str, Any] | None = None
    ) -> SubentryFlowResult:
        taken, error = self._lamps_of_others(), None
        free = [key for key in self.layout.lamps if key not in taken]
        form = FlowForm(
            {
                CONF_NAME: selector.TextSelector(),
                CONF_LIGHTS: self.member_selector(free),
            },
            defaults=_DEFAULTS,
            optional={CONF_RESUME_AFTER: number(0, _LONGEST_PAUSE, UnitOfTime.MINUTES)},
        )
        values = {
            **self.stored,
            CONF_NAME: self.existing and self.existing.title,
            CONF_LIGHTS: self.shown_entity_ids(),
        }
        if user_input is not None:
            values = form.read(user_input, self.stored)
            try:
                name = clean_name(values[CONF_NAME], CONF_NAME)
                data = {
                    CONF_LIGHTS: self._check_lights(values[CONF_LIGHTS], taken),
                    CONF_RESUME_AFTER: form.parse(values)[CONF_RESUME_AFTER],
                }
                return self.finish(name, data, _DEFAULTS)
            except FormError as caught:
                error = caught
        return self.async_show_form(step_id=self.source, **form.show(values, error))

    def _lamps_of_others(self) -> set[str]:
        """Return the keys of the lamps that the bus's other schedules run."""
        own = self.existing and self.existing.subentry_id
        schedules = read_schedules(self._get_entry(), self.layout)
        return {key for other in schedules if other.key != own for key in other.lamps}

    def _check_lights(self, entity_ids: list[str], taken: set[str]) -> list[str]:
        """Return the keys to store."""
        layout, keys = self.layout, self.check_members(entity_ids, {})
        for key in keys:
            lamp = layout.owners.get(key) or layout.lamps.get(key)
            if lamp and lamp.key in taken:
                name = lamp_name(self.hass, layout, lamp.key)
                raise FormError("already_scheduled", CONF_LIGHTS, name)
        # Keep the key of a missing output, which can come back with its chip. Drop that
        # of a deleted named light, which cannot.
        return [k for k in keys if k in layout.lamps or split_reference(k)[1]]
