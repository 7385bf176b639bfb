"""Files as people save them: bytes to text, and back to bytes in the same encoding. Line ends stay as they are."""

import codecs
import re
from dataclasses import dataclass

from tanhwave.language import limits

MAX_BYTES = 4 * (limits.FILE_SIZE + 2)
"""In any encoding this many bytes hold more characters than the limit allows, so a reader need take no more."""

# The mark of UTF-32-LE starts with that of UTF-16-LE, so it comes first.
_MARKS = (
    (codecs.BOM_UTF8, "utf-8"),
    (codecs.BOM_UTF32_LE, "utf-32-le"),
    (codecs.BOM_UTF32_BE, "utf-32-be"),
    (codecs.BOM_UTF16_LE, "utf-16-le"),
    (codecs.BOM_UTF16_BE, "utf-16-be"),
)

_COMMENT = re.compile(rb"#[^\r\n]*")
# A byte that is no UTF-8 is held as a character for private use, which unlike a surrogate can be printed.
_HELD = {0xDC00 + byte: 0xF700 + byte for byte in range(0x80, 0x100)}
_RELEASED = {held: escaped for escaped, held in _HELD.items()}


@dataclass(frozen=True, slots=True)
class Decoded:
    text: str
    encoding: str = "utf-8"
    mark: bytes = b""
    """The byte-order mark, which is no part of the text."""
    has_stray_bytes: bool = False
    """Whether it is UTF-8 but for a comment in another encoding."""

    def encode(self, text: str) -> bytes:
        """A changed text, saved as the file was. Raises `UnicodeEncodeError` for a character that the encoding lacks.

        The older code pages have `±` but not `∓`, which is then written as `-±`, with the same meaning.
        """
        if self.has_stray_bytes:
            return self.mark + text.translate(_RELEASED).encode(self.encoding, "surrogateescape")
        if not self.encoding.startswith("utf"):
            text = text.replace("∓", "-±")
        return self.mark + text.encode(self.encoding)


def decode(data: bytes) -> Decoded:
    r"""Any bytes as text, such that encoding the text gives the same bytes again.

    >>> decode(b"\xef\xbb\xbfu_t").text, decode(b"# G\xf6kta\x9a").text
    ('u_t', '# Göktaš')
    """
    marked = [(mark, encoding) for mark, encoding in _MARKS if data.startswith(mark)]
    for mark, encoding in (*marked, *((b"", encoding) for encoding in _unmarked(data))):
        try:
            return Decoded(data[len(mark) :].decode(encoding), encoding, mark)
        except UnicodeDecodeError:
            if encoding == "utf-8" and (mixed := _with_stray_bytes(data, mark)):
                return mixed
    return Decoded(data.decode("latin-1"), "latin-1")


def _with_stray_bytes(data: bytes, mark: bytes) -> Decoded | None:
    """The file as UTF-8, if that is what its formulas are written in."""
    formulas = _COMMENT.sub(b"", data)
    if formulas.isascii() or formulas.decode(errors="ignore").encode() != formulas:
        return None
    decoded = Decoded(data[len(mark) :].decode(errors="surrogateescape").translate(_HELD), "utf-8", mark, True)
    return decoded if decoded.encode(decoded.text) == data else None


def _unmarked(data: bytes) -> tuple[str, ...]:
    """The likely encodings, best first. In UTF-16 every other byte of ASCII text is zero."""
    even, odd = data[::2].count(0), data[1::2].count(0)
    if max(even, odd) > len(data) / 4:
        return ("utf-16-be" if even > odd else "utf-16-le", "utf-8")
    return ("utf-8", "cp1252")
