"""Keeps each language's file in texts/ in step with the English source.

A language is a gettext catalogue, which any translation editor opens. Each entry holds
the English that it was translated from. When that English changes, the entry is flagged
`fuzzy`, and the UI shows the English until somebody has looked at it.
"""

from collections.abc import Iterator
from pathlib import Path
from typing import Any

import polib

from .texts import ROOT, Tree

CATALOGUES = sorted((ROOT / "texts").glob("*.po"))


def updated(path: Path, source: Tree) -> polib.POFile:
    """Return a catalogue with an entry for each English text, and no others."""
    known = {entry.msgctxt: entry for entry in polib.pofile(str(path))}
    catalogue = polib.POFile(wrapwidth=88)
    catalogue.metadata = {
        "Language": path.stem,
        "Content-Type": "text/plain; charset=UTF-8",
    }
    for key, english in _texts(source):
        entry = known.get(key, polib.POEntry(msgctxt=key, msgid=english))
        if entry.msgid != english and entry.msgstr and not entry.fuzzy:
            entry.previous_msgid, entry.fuzzy = entry.msgid, True
        entry.msgid = english
        catalogue.append(entry)
    return catalogue


def translated(source: Tree, catalogue: polib.POFile) -> Tree:
    """Return the source in a catalogue's language, and in English where that lacks."""
    texts = {entry.msgctxt: entry.msgstr for entry in catalogue.translated_entries()}

    def replaced(node: Any, path: tuple[str, ...]) -> Any:
        if isinstance(node, dict):
            return {key: replaced(child, (*path, key)) for key, child in node.items()}
        return texts.get(".".join(path), node)

    tree: Tree = replaced(source, ())
    return tree


def _texts(node: Any, path: tuple[str, ...] = ()) -> Iterator[tuple[str, str]]:
    """Yield each text with its path, but no reference."""
    if isinstance(node, dict):
        for key, child in node.items():
            yield from _texts(child, (*path, key))
    elif isinstance(node, str) and not node.startswith("$"):
        yield ".".join(path), node
