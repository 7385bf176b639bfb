import pytest

from tanhwave.export.excerpt import excerpt
from tanhwave.language import LineIndex
from tanhwave.language.diagnostics import Diagnostic, Span


@pytest.mark.parametrize(
    ("marked", "line", "carets"),
    [
        ("\tu = <v> + w", " u = v + w", "     ^"),
        ("波 = <波>", "波 = 波", "     ^^"),
        ("u\u0307 = <v>", "u\u0307 = v", "    ^"),
        ("\x1b[2J<v>", "?[2Jv", "    ^"),
        ("u = <>", "u =", "    ^"),
        ("u = <(a\r\n+ b)>", "u = (a", "    ^^"),
        ("a" * 500 + "<v>" + "b" * 500, "..." + "a" * 80 + "v" + "b" * 79 + "...", " " * 83 + "^"),
    ],
)
def test_the_carets_stand_below_the_fault(marked, line, carets):
    diagnostic = Diagnostic(Span(marked.index("<"), marked.index(">") - 1), "error", "syntax", "No.")
    text = marked.replace("<", "").replace(">", "")
    assert excerpt(diagnostic, "a.dde", LineIndex(text)).split("\n")[1:] == [f"  1 | {line}", f"    | {carets}"]
