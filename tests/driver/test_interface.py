"""What a transport can do is asked of its interface, not of its class."""

import ast
import re

from ..project import INTEGRATION

QUESTIONS = {"isinstance", "issubclass", "type", "hasattr", "getattr", "cast"}


def test_nothing_asks_for_a_drivers_class():
    questions = [
        ast.unparse(node)
        for path in INTEGRATION.rglob("*.py")
        for node in ast.walk(ast.parse(path.read_text()))
        if isinstance(node, ast.MatchClass)
        or (isinstance(node, ast.Call) and ast.unparse(node.func) in QUESTIONS)
    ]
    assert questions
    assert not [text for text in questions if re.search(r"[Dd]river\b", text)]
