"""What the VS Code extension says of the language and the server, held to what they are."""

import json
import re
from importlib.metadata import version

import pytest

from tanhwave.export.formats import FORMATS
from tanhwave.language import BUILTINS, KEYWORDS, read_section
from tanhwave.language.vocabulary import ABS, DOMAINS
from tanhwave.lsp.settings import ANSATZ_NAMES, KEYS, Settings, parse
from tests.repository import ROOT, page

CLIENT = ROOT / "vscode-client"


def load(name):
    return json.loads((CLIENT / name).read_text(encoding="utf-8"))


MANIFEST = load("package.json")
SETTINGS = {
    name.removeprefix("tanhwave."): setting
    for name, setting in MANIFEST["contributes"]["configuration"]["properties"].items()
}
RULES = load("syntaxes/dde.tmLanguage.json")["repository"]
SNIPPETS = load("syntaxes/snippets.json")


def test_the_version_is_the_packages():
    assert MANIFEST["version"] == version("tanhwave")


def test_the_settings_and_their_defaults_are_the_servers():
    assert SETTINGS.keys() == {*KEYS, "python"}
    assert parse({name: setting["default"] for name, setting in SETTINGS.items()}, Settings()) == (Settings(), ())
    assert tuple(SETTINGS["ansatz"]["items"]["enum"]) == ANSATZ_NAMES
    assert len(SETTINGS["ansatz"]["items"]["enumDescriptions"]) == len(ANSATZ_NAMES)


def test_every_format_can_be_copied():
    commands = {item["command"] for item in MANIFEST["contributes"]["menus"]["tanhwave.copyAs"]}
    assert commands == {f"tanhwave.copyAs.{name}" for name in FORMATS}


def test_every_keyword_and_function_is_highlighted():
    keywords = [RULES[rule]["match"] for rule in ("header", "ansatz", "keyword")]
    assert all(re.match(RULES["domain"]["match"], f"{word} a, b") for word in DOMAINS)
    assert not re.match(RULES["domain"]["match"], "real u_x = u_t")
    assert [word for word in KEYWORDS if not any(re.match(pattern, word) for pattern in keywords)] == []
    assert [name for name in (*BUILTINS, ABS) if not re.match(RULES["builtin"]["match"], f"{name}(x)")] == []


@pytest.mark.parametrize("name", SNIPPETS)
def test_a_snippet_is_a_readable_system(name):
    text = "\n".join(SNIPPETS[name]["body"]).replace("$0", "")
    defaults = dict(re.findall(r"\$\{(\d):([^}]*)\}", text))
    while "$" in text:
        text = re.sub(r"\$\{?(\d)(:[^}]*\})?", lambda place: defaults[place[1]], text)
    section = read_section(text)
    assert section.system.readable
    assert section.diagnostics == ()


def test_the_manual_names_every_command_setting_and_snippet():
    manual = page("vscode")
    names = [
        *(command["title"] for command in MANIFEST["contributes"]["commands"]),
        *(f"`tanhwave.{name}`" for name in SETTINGS.keys() - KEYS.keys()),
        *(f"`{snippet['prefix']}`" for snippet in SNIPPETS.values()),
    ]
    assert [name for name in names if name not in manual] == []
