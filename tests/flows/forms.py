"""Reading forms, and checking on the way that all they show is translated."""

from homeassistant.data_entry_flow import section

from ..project import texts_of_flow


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
    marker = fields_of(flow)[field][0]
    return (
        marker.description["suggested_value"]
        if marker.description
        else marker.default()
    )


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
