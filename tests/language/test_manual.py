"""The examples and the limits in the pages on the language, its diagnostics and its proofs."""

import re

import pytest

from tanhwave.language import limits, read
from tanhwave.method.options import Options
from tanhwave.method.reductions.logarithm import MOST_FUNCTIONS
from tanhwave.verifier import limits as proof_limits
from tests.method.checking import all_diagnostics
from tests.repository import page

PAGES = "".join(map(page, ("language", "diagnostics", "proof")))
EXAMPLES = re.findall(r"(?s)```dde\n(.*?)```", PAGES)


@pytest.mark.parametrize("text", EXAMPLES, ids=lambda text: text[:20])
def test_an_example_has_the_diagnostics_that_are_marked_in_it(text):
    marks, offset, above = [], 0, 0
    for line in text.splitlines(keepends=True):
        if mark := re.fullmatch(r"#\s*(\^+) ([\w-]+): (.*)\n", line):
            marks.append((above + mark.start(1), mark[2], mark[3]))
        else:
            above = offset
        offset += len(line)
    found = [each for section in read(text).sections for each in all_diagnostics(section, Options())]
    found = [each for each in found if each.severity != "info"]
    assert [(each.span.start, each.code) for each in found] == [mark[:2] for mark in marks]
    for diagnostic, (*_, words) in zip(found, marks, strict=True):
        assert words in diagnostic.message


def stated(name):
    table = page(name).partition("\n## Limits\n")[2].partition("\n## ")[0]
    return sorted(int(number.replace(",", "")) for number in re.findall(r"(?m)\| ([0-9,]+) \|$", table))


def test_every_limit_is_stated():
    of_text = [value for name, value in vars(limits).items() if name.isupper()]
    of_proofs = [limit.value for limit in vars(proof_limits).values() if isinstance(limit, proof_limits.Limit)]
    assert stated("language") == sorted([*of_text, MOST_FUNCTIONS])
    assert stated("proof") == sorted(of_proofs)
