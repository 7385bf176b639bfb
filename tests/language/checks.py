"""How the language's tests state what they expect."""

import re
from textwrap import dedent

from tanhwave.language import LineIndex, applied, read, read_section, write, write_system

_MARK = re.compile(r"#\s*\^+ .*")


def diagnostics_of(text):
    return [diagnostic for section in read(text).sections for diagnostic in section.diagnostics]


def check_diagnostics(marked):
    """The text has just the diagnostics marked in it, each as `# ^^^ severity code: some words of the message`."""
    lines, expected = [], []
    for line in dedent(marked).strip("\n").split("\n"):
        if _MARK.fullmatch(line):
            kind, _, words = line.rpartition("^ ")[2].partition(": ")
            expected.append((len(lines) - 1, line.index("^"), re.search(r"\^+", line).end(), kind, words))
        else:
            lines.append(line)
    document = read("\n".join(lines))
    index, found = LineIndex(document.text), []
    for section, offset in zip(document.sections, document.offsets, strict=True):
        for diagnostic in section.diagnostics:
            (line, start), (_, end) = (index.position(offset + place) for place in diagnostic.span)
            found.append((line, start, end, f"{diagnostic.severity} {diagnostic.code}", diagnostic.message))
    assert [entry[:4] for entry in found] == [entry[:4] for entry in expected], found
    for entry, mark in zip(found, expected, strict=True):
        assert mark[4] in entry[4]


def check_reading(text, *equations, **names):
    """The text reads without a diagnostic as these equations, with these names of each kind."""
    section = read_section(text)
    system = section.system
    assert section.diagnostics == ()
    assert system.readable
    assert [f"{write(e.left, system)} = {write(e.right, system)}" for e in system.equations] == list(equations)
    assert {kind: " ".join(getattr(system, kind)) for kind in names} == names
    assert read_section(write_system(system)).system == system


def check_fixes(text, severity, place, *fixed):
    """The first diagnostic is at this place, and its fixes give these texts, none of them still in doubt there."""
    diagnostic = read_section(text).diagnostics[0]
    assert (diagnostic.severity, text[slice(*diagnostic.span)]) == (severity, place)
    assert [applied(text, fix.edits) for fix in diagnostic.fixes] == list(fixed)
    for mended in fixed:
        assert diagnostic.message not in [later.message for later in read_section(mended).diagnostics]
