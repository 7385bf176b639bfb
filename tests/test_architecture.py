"""What docs/architecture.md claims, where no import contract can hold it."""

import ast
import doctest
import pkgutil
import re
from collections import Counter

import tanhwave
from tests.repository import ROOT, page

PACKAGE = ROOT / "server" / "tanhwave"
SOURCES = {path: ast.parse(path.read_text(encoding="utf-8")) for path in PACKAGE.rglob("*.py")}


def type_names(module):
    for node in module.body:
        if isinstance(node, ast.ClassDef):
            yield node.name
        elif isinstance(node, ast.Assign):
            yield from (each.id for each in node.targets if re.fullmatch(r"[A-Z][a-z]\w*", getattr(each, "id", "")))


def test_the_toda_lattice_takes_the_forms_that_are_shown():
    failed, attempted = doctest.testfile(str(ROOT / "docs/architecture.md"), module_relative=False, encoding="utf-8")
    assert (failed, attempted > 20) == (0, True)


def test_the_files_and_types_that_are_named_exist():
    text = page("architecture")
    assert [name for name in re.findall(r"`([\w/]+\.py)`", text) if not any(PACKAGE.rglob(name))] == []
    known = {name for module in SOURCES.values() for name in type_names(module)}
    assert {*re.findall(r"`([A-Z][a-z]\w+)`", text)} <= known


def test_a_type_name_has_one_meaning():
    """The API's own values are named for its callers."""
    modules = (module for path, module in SOURCES.items() if path.parent.name != "api")
    counts = Counter(name for module in modules for name in type_names(module) if not name.startswith("_"))
    assert [name for name, count in counts.items() if count > 1] == []


def test_no_module_hides_a_public_name():
    assert {module.name for module in pkgutil.iter_modules([str(PACKAGE)])}.isdisjoint(tanhwave.__all__)


def test_nothing_evaluates_text():
    calls = (node.func for module in SOURCES.values() for node in ast.walk(module) if isinstance(node, ast.Call))
    names = {getattr(call, "id", None) or getattr(call, "attr", None) for call in calls}
    assert "solve" in names
    assert names.isdisjoint({"eval", "exec", "sympify", "parse_expr"})
