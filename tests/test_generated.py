"""The generated files are what `scripts/generate` would write today."""

import pytest

from scripts.generate import generated_files

FILES = generated_files()


@pytest.mark.parametrize("path", FILES, ids=lambda path: path.name)
def test_a_generated_file_is_current(path):
    assert path.read_text() == FILES[path], "Run scripts/generate"
