"""The files of the repository that tests read."""

from pathlib import Path

ROOT = Path(__file__).parents[1]
EXAMPLES = sorted((ROOT / "examples").glob("*.dde"))


def page(name):
    """The text of a page of the manual."""
    return (ROOT / "docs" / f"{name}.md").read_text(encoding="utf-8")
