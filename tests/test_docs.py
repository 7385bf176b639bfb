"""The manual as a whole: its links lead somewhere, and it names all that is public."""

import re

import pytest

import tanhwave
from tanhwave.lsp import commands, settings
from tests.repository import ROOT, page

PAGES = [ROOT / "README.md", ROOT / "vscode-client" / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def prose(path):
    return re.sub(r"(?ms)^```.*?^```", "", path.read_text(encoding="utf-8"))


def anchors(path):
    """As GitHub makes them of the headings."""
    headings = re.findall(r"(?m)^#+ (.*)", prose(path))
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


def leads_somewhere(link, source):
    file, _, anchor = link.partition("#")
    target = source.parent / file if file else source
    return target.exists() and (not anchor or anchor in anchors(target))


@pytest.mark.parametrize("path", PAGES, ids=lambda path: path.relative_to(ROOT).as_posix())
def test_links_and_pictures_lead_somewhere(path):
    links = re.findall(r'(?:\]\(|src=")(?!https?:)([^)"]+)', re.sub(r"`[^`]*`", "", prose(path)))
    assert [link for link in links if not leads_somewhere(link, path)] == []


def test_every_name_of_the_api_is_described():
    assert set(tanhwave.__all__) <= set(re.findall(r"`(?:tanhwave\.)?(\w+)`", page("api")))


def test_the_servers_settings_and_commands_are_those_that_are_described():
    public = {*settings.KEYS, *(value for name, value in vars(commands).items() if name.isupper())}
    assert set(re.findall(r"(?m)^\| `([\w.]+)` \|", page("editors"))) == public
