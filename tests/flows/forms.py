"""Reading forms, and checking on the way that all they show is translated."""

from homeassistant.components.repairs import repairs_flow_manager
from homeassistant.data_entry_flow import section
from homeassistant.helpers import issue_registry as ir
from homeassistant.setup import async_setup_component

from ..common import DOMAIN
from ..project import TEXTS, texts_of_flow


def fields_of(flow):
    """Return each field's marker and selector, those in sections too."""
    texts = texts_of_flow(flow)["step"][flow["step_id"]]
    fields = {}
    for marker, kind in flow["data_schema"].schema.items():
        inner, own = {marker: kind}, texts
        if isinstance(kind, section):
            inner, own = kind.schema.schema, texts["sections"][str(marker)]
        for field, selector in inner.items():
            assert own["data"][str(field)]
            assert own["data_description"][str(field)]
            fields[str(field)] = field, selector
    return fields


def options_of(flow, field):
    return {o["value"]: o["label"] for o in fields_of(flow)[field][1].config["options"]}


def value_of(flow, field):
    """Return what a field is filled in with."""
    return _value(fields_of(flow)[field][0])


def _value(marker):
    return (
        marker.description["suggested_value"]
        if marker.description
        else marker.default()
    )


def unchanged(flow):
    """Return what a browser submits if the user changes nothing."""

    def filled(schema):
        values = {
            str(marker): filled(kind.schema)
            if isinstance(kind, section)
            else _value(marker)
            for marker, kind in schema.schema.items()
        }
        return {key: value for key, value in values.items() if value is not None}

    return filled(flow["data_schema"])


def open_sections(flow):
    return [
        str(marker)
        for marker, kind in flow["data_schema"].schema.items()
        if isinstance(kind, section) and not kind.options["collapsed"]
    ]


def error_of(flow):
    (key,) = flow["errors"].values()
    assert fields_of(flow)
    assert texts_of_flow(flow)["error"][key].format(**flow["description_placeholders"])
    return key


async def name_it(rig, kind, name="Desk", subentry_id=None, **more):
    """Go through the first step of a light's flow."""
    flow = await rig.begin_subentry("light", subentry_id)
    assert fields_of(flow)
    return await rig.submit(flow, {"name": name, "type": kind, **more})


async def set_options(rig, user_input):
    """Return the form of the bus's options, and the result of submitting it."""
    options = rig.hass.config_entries.options
    form = await options.async_init(rig.entry.entry_id)
    result = await options.async_configure(form["flow_id"], user_input)
    await rig.clock.settle()
    return form, result


def data_of(rig, title):
    """Return what the subentry with a title stores."""
    (subentry,) = (s for s in rig.entry.subentries.values() if s.title == title)
    return subentry.data


async def rename(rig, subentry_id, title):
    subentry = rig.entry.subentries[subentry_id]
    rig.hass.config_entries.async_update_subentry(rig.entry, subentry, title=title)
    await rig.clock.settle()


async def begin_repair(rig, kind):
    """Open the only repair issue of a kind."""
    assert await async_setup_component(rig.hass, "repairs", {})
    issues = ir.async_get(rig.hass).issues.values()
    (issue,) = (issue for issue in issues if issue.translation_key == kind)
    flow = await repairs_flow_manager(rig.hass).async_init(
        DOMAIN, context={"issue_id": issue.issue_id}
    )
    texts = TEXTS["issues"][kind]["fix_flow"]["step"][flow["step_id"]]
    assert texts["description"].format(**flow["description_placeholders"])
    assert all(texts["data"][str(field)] for field in flow["data_schema"].schema)
    return flow


async def submit_repair(rig, flow, **user_input):
    manager = repairs_flow_manager(rig.hass)
    result = await manager.async_configure(flow["flow_id"], user_input)
    await rig.clock.settle()
    return result
