"""Imports point one way, as docs/architecture.md says."""

import ast

from tests.cases import ROOT

LAYERS = [
    "errors",
    "wording",
    "settings",
    "model",
    "search",
    "single",
    "reading",
    "report",
    "jobs",
    "writing",
    "cli",
    "web",
]


def imports_of(path):
    for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
        if isinstance(node, ast.ImportFrom):
            yield node.module
        elif isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)


def test_no_layer_imports_a_later_one_and_the_mathematics_knows_no_pandas():
    for path in (ROOT / "planner").rglob("*.py"):
        layer = path.relative_to(ROOT / "planner").parts[0].removesuffix(".py")
        if layer.startswith("__"):
            continue
        forbidden = [f"planner.{later}" for later in LAYERS[LAYERS.index(layer) + 1 :]]
        if LAYERS.index(layer) < LAYERS.index("reading"):
            forbidden += ["pandas", "click"]
        assert not [name for name in imports_of(path) if name.startswith(tuple(forbidden))], path
