"""docs/command.md says what the command does."""

import re
import shlex
from pathlib import Path

import pytest

from tests.cli.command import TODA, check

ROOT = Path(__file__).parents[2]
MANUAL = (ROOT / "docs" / "command.md").read_text("utf-8")


@pytest.mark.parametrize(("words", "status"), [("solve examples/toda.dde", 0), ("check -", 1)])
def test_the_examples_print_what_is_shown(words, status):
    example = re.search(rf'```console\n\$ (?:echo "(.*)" \| )?tanhwave {words}\n((?s:.*?))```', MANUAL)
    ran = check(*shlex.split(words), stdin=f"{example[1]}\n", folder=ROOT, status=status)
    assert ran.out + ran.err == example[2]


@pytest.mark.parametrize("command", ["solve", "check"])
def test_every_flag_is_described(command):
    flags = set(re.findall(r"--[a-z-]+", check(command, "--help").out)) - {"--help"}
    assert flags
    assert flags <= set(re.findall(r"--[a-z-]+", MANUAL.partition(f"\n## {command}\n")[2]))


def test_every_json_key_is_described():
    (system,) = check("solve", "-", "--json", "--steps", stdin=TODA).systems
    assert {*system, *system["solutions"][0]} <= set(re.findall(r"`(\w+)`", MANUAL))
