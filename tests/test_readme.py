import re
import subprocess
import sys

from tests.repository import ROOT


def test_the_example_prints_what_is_shown():
    pattern = r'```console\n\$ echo "(.*)" \| tanhwave solve -\n((?s:.*?))```'
    model, shown = re.search(pattern, (ROOT / "README.md").read_text(encoding="utf-8")).groups()
    command = [sys.executable, "-m", "tanhwave", "solve", "-"]
    assert subprocess.run(command, input=model, capture_output=True, encoding="utf-8", check=True).stdout == shown
