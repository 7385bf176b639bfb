import codecs

import pytest

from tanhwave.language import LineIndex, read
from tanhwave.language.files import decode

CLEAN = "# Café š\nsystem toda\n  parameters a\n  u'' = a*u[n-1] - u\n\nsolution tanh\n  u = ±tanh(n - t)\n"

SAVED = {
    "byte-order mark": CLEAN.encode("utf-8-sig"),
    "UTF-16": CLEAN.encode("utf-16"),
    "UTF-16, big end first": codecs.BOM_UTF16_BE + CLEAN.encode("utf-16-be"),
    "UTF-16 without a mark": CLEAN.encode("utf-16-le"),
    "UTF-32": CLEAN.encode("utf-32"),
    "Windows-1252": CLEAN.encode("cp1252"),
    "a byte of no code page": b"# \x81\n" + CLEAN.encode("cp1252"),
    "UTF-8 with a comment in Windows-1252": b"# Caf\xe9\n" + CLEAN.encode(),
    "the same with a mark": codecs.BOM_UTF8 + b"# Caf\xe9\n" + CLEAN.encode(),
    "a mark left in the text": 2 * codecs.BOM_UTF8 + CLEAN.encode(),
    "CRLF": CLEAN.replace("\n", "\r\n").encode(),
    "CR": CLEAN.replace("\n", "\r").encode(),
    "tabs": CLEAN.replace(" ", "\t").encode(),
    "no-break spaces": CLEAN.replace(" ", "\u00a0").encode(),
    "blank lines": CLEAN.replace("\n", "\n \n\n").encode(),
    "no final newline": CLEAN.rstrip().encode(),
    "semicolons": CLEAN.replace("\n", ";\n").encode(),
    "commas": CLEAN.replace("\n", ",\n").encode(),
    "full stops": CLEAN.replace("\n", ".\n").encode(),
    "typographic minus and primes": CLEAN.replace("-", "−").replace("''", "″").encode(),
    "capitals": CLEAN.replace("system", "SYSTEM").replace("param", "Param").replace("tanh(", "Tanh(").encode(),
    "separators in a comment": CLEAN.replace("# ", "# \x0c u = \x85 ( \u2028 system ").encode(),
}


def meaning(text):
    return [(section.system, section.blocks, section.diagnostics) for section in read(text).sections]


@pytest.mark.parametrize("data", SAVED.values(), ids=SAVED)
def test_a_file_as_people_save_it_means_the_same_and_is_saved_the_same(data):
    decoded = decode(data)
    assert meaning(decoded.text) == meaning(CLEAN)
    assert decoded.encode(decoded.text) == data


def test_an_old_code_page_can_hold_the_lower_sign():
    text = CLEAN.replace("±tanh(n -", "∓tanh(n ∓")
    assert meaning(decode(decode(SAVED["Windows-1252"]).encode(text)).text) == meaning(text)


def test_lines_end_where_an_editor_ends_them():
    index = LineIndex("a\x0c\x85\u2028b\r\nc\rd\n")
    assert [index.line(number) for number in range(len(index))] == ["a\x0c\x85\u2028b", "c", "d", ""]
    assert [index.position(offset) for offset in (4, 7, 9, 11, 99)] == [(0, 4), (1, 0), (2, 0), (3, 0), (3, 0)]
    assert [index.offset(*position) for position in ((0, 99), (2, 1), (9, 0))] == [5, 10, 11]
