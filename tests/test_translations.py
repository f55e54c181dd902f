"""Everything that a user can see has its words.

Each flow test also checks the fields and the error of every form that it meets.
"""

import ast
import json
import re

import polib
import pytest

from homeassistant.helpers import entity_registry as er
from homeassistant.util.yaml import load_yaml

from .common import chip, group, rgb, wires
from .flows.forms import fields_of
from .project import INTEGRATION, ROOT, TEXTS
from custom_components.tlc59xxx.driver.errors import Reason
from scripts.languages import CATALOGUES, translated, updated
from scripts.texts import expand

ICONS = json.loads((INTEGRATION / "icons.json").read_text())
FIX_FLOWS = [
    issue["fix_flow"] for issue in TEXTS["issues"].values() if "fix_flow" in issue
]
FLOWS = [
    TEXTS["config"],
    TEXTS["options"],
    *TEXTS["config_subentries"].values(),
    *FIX_FLOWS,
]


def literals(function, keyword=None):
    """Return the strings that the source passes to a function, first or by keyword."""
    trees = (ast.parse(path.read_text()) for path in INTEGRATION.rglob("*.py"))
    found = set()
    for call in (
        n for tree in trees for n in ast.walk(tree) if isinstance(n, ast.Call)
    ):
        if re.search(f"{function}$", ast.unparse(call.func)):
            by_keyword = [k.value for k in call.keywords if k.arg == keyword]
            values = by_keyword if keyword else call.args[:1]
            found |= {
                value.value for value in values if isinstance(value, ast.Constant)
            }
    assert found
    return found


def strings(node):
    return (
        [node]
        if isinstance(node, str)
        else [s for n in node.values() for s in strings(n)]
    )


def test_errors():
    typed_only = {r for r in Reason if r.startswith("address_")} - {Reason.ADDRESS_BUSY}
    raised = literals("Error", "translation_key") | literals("invalid")
    assert TEXTS["exceptions"].keys() == raised | set(Reason) - typed_only

    shown = {key for flow in FLOWS for key in flow.get("error", ())}
    running_only = {Reason.EXTERNAL_CLOCK, Reason.RESET_ADDRESS_TAKEN}
    assert shown == literals("FormError") | set(Reason) - running_only

    aborts = {key for flow in FLOWS for key in flow.get("abort", ())}
    assert aborts == literals("async_abort", "reason") | literals("AbortFlow")
    assert TEXTS["issues"].keys() == literals("Issue")


def test_every_field_has_a_line_of_help():
    for step in (step for flow in FLOWS for step in flow["step"].values()):
        for part in (step, *step.get("sections", {}).values()):
            assert (
                part.get("data", {}).keys() == part.get("data_description", {}).keys()
            )


def test_texts_are_plain():
    assert not [text for text in strings(TEXTS) if re.search(r"\[%|://|^\s|\s$", text)]
    assert not (INTEGRATION / "strings.json").exists()


async def test_actions(rig):
    await rig.start()
    described = load_yaml(INTEGRATION / "services.yaml")
    actions = rig.hass.services.async_services_for_domain("tlc59xxx").keys()
    assert (
        actions
        == described.keys()
        == TEXTS["services"].keys()
        == ICONS["services"].keys()
    )
    for action, texts in TEXTS["services"].items():
        fields = described[action].get("fields", {})
        assert texts.get("fields", {}).keys() == fields.keys()
        for part in (texts, *texts.get("fields", {}).values()):
            assert part.keys() >= {"name", "description"}
        for field in fields.values():
            if select := field["selector"].get("select"):
                assert_options(select)


async def test_options_of_lists(rig):
    await rig.start()
    for kind in ("chip", "light"):
        for _, selector in fields_of(await rig.begin_subentry(kind)).values():
            if "translation_key" in selector.config:
                assert_options(selector.config)


def assert_options(config):
    labels = TEXTS["selector"][config["translation_key"]]["options"]
    assert labels.keys() >= set(config["options"])


async def test_entities_and_effects(rig):
    await rig.start(chip(), rgb(), group("Row", ["lamp", *wires(3)]))
    await rig.configure("simulated", {"model": "tlc59108", "count": 1})
    for entity in er.async_get(rig.hass).entities.values():
        texts = TEXTS["entity"][entity.domain][entity.translation_key]
        assert "name" in texts or entity.original_name is None
        for option in rig.attribute(entity.entity_id, "options") or ():
            assert texts["state"][option]
        for effect in rig.attribute(entity.entity_id, "effect_list") or ():
            for source in (texts, ICONS["entity"]["light"][entity.translation_key]):
                assert source["state_attributes"]["effect"]["state"][effect]


LANGUAGES = [path.stem for path in CATALOGUES]


def flattened(node, path=""):
    if isinstance(node, str):
        return {path: node}
    return {
        key: text
        for name, child in node.items()
        for key, text in flattened(child, f"{path}.{name}").items()
    }


def placeholders(text):
    return set(re.findall(r"{(\w*)}", text))


@pytest.mark.parametrize("language", LANGUAGES)
def test_a_language_has_the_same_keys_and_placeholders(language):
    path = INTEGRATION / "translations" / f"{language}.json"
    assert flattened(json.loads(path.read_text())).keys() == flattened(TEXTS).keys()
    entries = polib.pofile(str(ROOT / "texts" / f"{language}.po")).translated_entries()
    assert entries
    for entry in entries:
        assert placeholders(entry.msgstr) == placeholders(entry.msgid), entry.msgctxt
        # The frontend takes an apostrophe before a brace for an escape.
        assert not re.search(r"'[{}]|://|^\s|\s$", entry.msgstr), entry.msgctxt


def test_english_that_is_new_or_changed_is_flagged_and_shown(tmp_path):
    path = tmp_path / "de.po"
    path.write_text(
        'msgctxt "a"\nmsgid "Red"\nmsgstr "Rot"\n\n'
        'msgctxt "b"\nmsgid "Blue"\nmsgstr "Blau"\n'
    )
    source = {"a": "Red", "b": "Dark blue", "c": "Green", "d": "$a"}
    catalogue = updated(path, source)
    assert [entry.msgctxt for entry in catalogue.fuzzy_entries()] == ["b"]
    shown = expand(translated(source, catalogue))
    assert shown == {"a": "Rot", "b": "Dark blue", "c": "Green", "d": "Rot"}
