"""Writes what repeats, from texts/ and from the catalogue of effects."""

import json
from pathlib import Path
import re

from .languages import CATALOGUES, translated, updated
from .texts import ROOT, Tree, expand, read_source
from custom_components.tlc59xxx.lighting.effects.animation import Needs
from custom_components.tlc59xxx.lighting.effects.catalog import CATALOG
from custom_components.tlc59xxx.lighting.effects.running import EFFECT_OFF, effect_names

INTEGRATION = ROOT / "custom_components" / "tlc59xxx"
EFFECTS_PAGE = ROOT / "docs" / "reference" / "effects.md"

_BLOCK = re.compile(
    r"(?P<begin>^(?P<indent> *)\S+ begin generated.*\n)"
    r"(.*\n)*?"
    r"(?P<end>.*end generated)",
    re.MULTILINE,
)
_ICON_OFF = "mdi:lightbulb-outline"
_CARD_MODULE = """\
/** A card's texts. scripts/generate writes this file from texts/. */

import {{ translator }} from "../texts.js";

export const text = translator({texts});
"""
_NOT_FOR_HOME_ASSISTANT = ("cards", "effects", "form_aborts", "form_errors")
_OFFERED_BY = {
    Needs.NOTHING: "All",
    Needs.DIMMING: "Lights that dim",
    Needs.HUES: "Colour lights",
    Needs.MEMBERS: "Groups and masters",
    Needs.MEMBERS | Needs.DIMMING: "Groups and masters that dim",
    Needs.MEMBERS | Needs.HUES: "Groups and masters with colour lamps",
    Needs.FEED: "Groups with a protocol",
}


def generated_files() -> dict[Path, str]:
    """Return what each generated file should hold."""
    options = [f'- "{name}"' for name in effect_names(~Needs.NOTHING)]
    services = INTEGRATION / "services.yaml"
    return {
        **_texts(read_source()),
        INTEGRATION / "icons.json": _icons(),
        services: _with_block(services, options),
        EFFECTS_PAGE: _with_block(EFFECTS_PAGE, _effects_table()),
    }


def _texts(source: Tree) -> dict[Path, str]:
    """Return the catalogues, Home Assistant's translations, and the cards' texts."""
    files, languages = {}, {"en": expand(source)}
    for path in CATALOGUES:
        catalogue = updated(path, source)
        files[path] = str(catalogue)
        languages[path.stem] = expand(translated(source, catalogue))
    for language, texts in languages.items():
        own = {key: texts[key] for key in texts if key not in _NOT_FOR_HOME_ASSISTANT}
        files[INTEGRATION / "translations" / f"{language}.json"] = _json(own)
    for card in source["cards"]:
        own = {language: texts["cards"][card] for language, texts in languages.items()}
        module = _CARD_MODULE.format(texts=_json(own).rstrip())
        files[INTEGRATION / "www" / "translations" / f"{card}.js"] = module
    return files


def _icons() -> str:
    """Return icons.json as it is, but with today's effects for each kind of light."""
    icons = json.loads((INTEGRATION / "icons.json").read_text())
    effects = {EFFECT_OFF: _ICON_OFF} | {n: entry.icon for n, entry in CATALOG.items()}
    for light in icons["entity"]["light"].values():
        light["state_attributes"]["effect"]["state"] = effects
    return _json(icons)


def _effects_table() -> list[str]:
    rows = [
        f"| `{name}` | {_OFFERED_BY[entry.animation.needs]} | {entry.looks} |"
        for name, entry in CATALOG.items()
    ]
    head = ["| Effect | On | Looks like |", "|---|---|---|"]
    return ["", *head, f"| `{EFFECT_OFF}` | All | Steady |", *rows, ""]


def _with_block(path: Path, lines: list[str]) -> str:
    """Return a file's text, with these lines between its two `generated` marks."""

    def block(match: re.Match[str]) -> str:
        inner = "".join(f"{match['indent']}{line}\n" for line in lines)
        return f"{match['begin']}{inner}{match['end']}"

    return _BLOCK.sub(block, path.read_text())


def _json(tree: Tree) -> str:
    return json.dumps(tree, indent=2, ensure_ascii=False) + "\n"


if __name__ == "__main__":
    for file, content in generated_files().items():
        if not file.exists() or file.read_text() != content:
            file.write_text(content)
            print(f"Wrote {file.relative_to(ROOT)}")
    for file in CATALOGUES:
        entries = updated(file, read_source())
        if lacking := sum(not entry.translated() for entry in entries):
            print(
                f"{file.name}: {lacking} texts are new or changed, and show in English"
            )
