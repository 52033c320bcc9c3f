"""Imports point one way, as docs/architecture.md says."""

import ast
import re
import subprocess
import sys
from collections import Counter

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
        if layer.startswith("__") or path.name == "serve.py":  # the command that starts the web layer
            continue
        forbidden = [f"planner.{later}" for later in LAYERS[LAYERS.index(layer) + 1 :]]
        if LAYERS.index(layer) < LAYERS.index("reading"):
            forbidden += ["pandas", "click"]
        assert not [name for name in imports_of(path) if name.startswith(tuple(forbidden))], path


def modules():
    for path in (ROOT / "planner").rglob("*.py"):
        yield path.relative_to(ROOT / "planner"), ast.parse(path.read_text(encoding="utf-8"))


def test_no_class_name_has_two_meanings():
    names = Counter(
        node.name.lstrip("_") for _, tree in modules() for node in tree.body if isinstance(node, ast.ClassDef)
    )
    assert [name for name, count in names.items() if count > 1] == []


def test_only_the_command_line_spells_out_flags():
    """A job's definition has examples for its help, and those are no messages."""
    for path, tree in modules():
        if path.parts[0] == "cli" or (path.parts[0] == "jobs" and path.name == "__init__.py"):
            continue
        docstrings = {id(node.value) for node in ast.walk(tree) if isinstance(node, ast.Expr)}
        texts = [
            node.value
            for node in ast.walk(tree)
            if isinstance(node, ast.Constant) and id(node) not in docstrings
        ]
        assert not [text for text in texts if re.search(r"(?<![\w-])--[a-z]{2}", str(text))], path


def test_the_everyday_jobs_do_not_wait_for_scipys_packages():
    jobs = ", ".join(f"planner.jobs.{name}.compute" for name in ("staff", "evaluate", "capacity", "redirect"))
    code = f"import sys, {jobs}; print(*sys.modules)"
    loaded = subprocess.run(
        [sys.executable, "-c", code], cwd=ROOT, capture_output=True, text=True, check=True
    )
    assert not {"scipy.optimize", "scipy.sparse", "scipy.special"} & set(loaded.stdout.split())
