"""Files as people save them: bytes to text, and back to bytes in the same encoding. Line ends stay as they are."""

import codecs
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


@dataclass(frozen=True, slots=True)
class Decoded:
    text: str
    encoding: str = "utf-8"
    mark: bytes = b""
    """The byte-order mark, which is no part of the text."""

    def encode(self, text: str) -> bytes:
        """A changed text, saved as the file was. Raises `UnicodeEncodeError` for a character that the encoding lacks.

        The older code pages have `±` but not `∓`, which is then written as `-±`, with the same meaning.
        """
        if not self.encoding.startswith("utf"):
            text = text.replace("∓", "-±")
        return self.mark + text.encode(self.encoding)


def decode(data: bytes) -> Decoded:
    r"""Any bytes as text, such that encoding the text gives the same bytes again.

    >>> decode(b"\xef\xbb\xbfu_t"), decode(b"# G\xf6kta\x9a").text
    (Decoded(text='u_t', encoding='utf-8', mark=b'\xef\xbb\xbf'), '# Göktaš')
    """
    marked = [(mark, encoding) for mark, encoding in _MARKS if data.startswith(mark)]
    for mark, encoding in (*marked, *((b"", encoding) for encoding in _unmarked(data))):
        try:
            return Decoded(data[len(mark) :].decode(encoding), encoding, mark)
        except UnicodeDecodeError:
            continue
    return Decoded(data.decode("latin-1"), "latin-1")


def _unmarked(data: bytes) -> tuple[str, ...]:
    """The likely encodings, best first. In UTF-16 every other byte of ASCII text is zero."""
    even, odd = data[::2].count(0), data[1::2].count(0)
    if max(even, odd) > len(data) / 4:
        return ("utf-16-be" if even > odd else "utf-16-le", "utf-8")
    return ("utf-8", "cp1252")
