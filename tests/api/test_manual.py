import doctest

from tests.repository import ROOT

MANUAL = ROOT / "docs" / "api.md"


def test_the_examples_of_the_manual_hold():
    failed, attempted = doctest.testfile(str(MANUAL), module_relative=False, encoding="utf-8")
    assert attempted
    assert not failed
