"""A release of Home Assistant that breaks an assumption fails here, not in a home."""

import json

import pytest

from ..project import ROOT
from .assumptions import ASSUMPTIONS
from .instance import home_assistant_python, run

pytestmark = pytest.mark.system


@pytest.mark.parametrize("version", ["lowest", "newest"])
def test_every_assumption_holds(version):
    python = home_assistant_python(version)
    results = json.loads(run(python, "-m", "tests.system.assumptions", cwd=ROOT))
    assert len(results) == len(ASSUMPTIONS)
    assert not any(results.values()), "\n".join(filter(None, results.values()))
