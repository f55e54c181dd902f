"""Reads texts/en, the one source of the UI's English texts.

Each file or folder there is one key of Home Assistant's translation file. Three
shorthands keep a text from being written twice:

- A value such as `$form_errors.name_empty` stands for what is at that path.
- `include` lists such references. Each is added under the last part of its path.
- `inputs` gives each field of a form a `name` and a `description`, side by side. Home
  Assistant wants them apart, as `data` and `data_description`.
"""

from collections.abc import Mapping
from pathlib import Path
from typing import Any

import yaml

from custom_components.tlc59xxx.lighting.effects.catalog import CATALOG

ROOT = Path(__file__).parent.parent

type Tree = dict[str, Any]


def read_source() -> Tree:
    """Return the English texts as they are written, with the effects' titles."""
    source = _read(ROOT / "texts" / "en")
    source["effects"] |= {name: entry.title for name, entry in CATALOG.items()}
    return source


def expand(source: Tree) -> Tree:
    """Return a source with its shorthands written out."""

    def expanded(node: Any) -> Any:
        if isinstance(node, list):
            return {path.rpartition(".")[2]: expanded(path) for path in node}
        if isinstance(node, str):
            return expanded(_at(source, node[1:])) if node.startswith("$") else node
        children = {key: expanded(child) for key, child in node.items()}
        children = children.pop("include", {}) | children
        if inputs := children.pop("inputs", None):
            children["data"] = {key: texts["name"] for key, texts in inputs.items()}
            children["data_description"] = {
                key: texts["description"] for key, texts in inputs.items()
            }
        return children

    tree: Tree = expanded(source)
    return tree


def _read(folder: Path) -> Tree:
    # This loader reads every value as text, so `on`, `off` and `no` need no quotes.
    return {
        path.stem: _read(path)
        if path.is_dir()
        else yaml.load(path.read_text(), yaml.BaseLoader)
        for path in sorted(folder.iterdir())
    }


def _at(source: Mapping[str, Any], path: str) -> Any:
    node: Any = source
    for key in path.split("."):
        node = node[key]
    return node
