"""From the bytes of a text file to plain text."""

import codecs
import re
import unicodedata

from samplers.data.errors import bad_data

# The UTF-32 marks come first, as one of them starts with a UTF-16 mark.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32", "UTF-32"),
    (codecs.BOM_UTF32_BE, "utf-32", "UTF-32"),
    (codecs.BOM_UTF16_LE, "utf-16", "UTF-16"),
    (codecs.BOM_UTF16_BE, "utf-16", "UTF-16"),
)
_OTHER_FORMATS = {
    b"\xd0\xcf\x11\xe0": "an old .xls workbook, or one with a password",
    b"%PDF": "a PDF",
    b"{\\rtf": "rich text",
    b"\x1f\x8b": "compressed with gzip, or R data",
    b"\x89PNG": "an image",
    b"\xff\xd8\xff": "an image",
    b"\x93NUMPY": "a NumPy array file",
}
_CONTROL = re.compile("[\x00-\x08\x0e-\x1f]")
_INVISIBLE = re.compile("[\ufeff\u00ad\u200b-\u200f\u202a-\u202e\u2060]")
_LINE_END = re.compile("\r+\n|[\r\x0b\x0c\u2028\u2029]")
_LOOSE_SPACE = re.compile(r"(?<!\d)\xa0|\xa0(?!\d{3}(?!\d))")
_UNUSUAL = re.compile("[\u00a0\u2000-\u200a\u202f\u2212\u2010-\u2013\u3000\uff01-\uff5e]")


def decode(raw: bytes) -> tuple[str, str]:
    """The text, and the name of its encoding.

    Every Windows code page spells digits, signs and separators alike, so taking the Western one
    can garble a column's name but not a number.
    """
    for start, kind in _OTHER_FORMATS.items():
        if raw.startswith(start):
            raise bad_data(f"This file is {kind}. Save the numbers as CSV or .xlsx.")
    codec, name = _wide_encoding(raw) or ("utf-8", "UTF-8")
    try:
        text = raw.decode(codec)
    except UnicodeDecodeError:
        if codec != "utf-8":
            raise bad_data(f"This {name} file is cut short or damaged. Save it again.") from None
        text = raw.removeprefix(codecs.BOM_UTF8).decode("cp1252", errors="replace")
        name = "Windows-1252"
    text = text.rstrip("\x00\x1a")
    if len(_CONTROL.findall(text, 0, 4000)) > min(len(text), 4000) / 20:
        raise bad_data("This file is not text. Save the numbers as CSV or .xlsx.")
    return text, name


def tidy(text: str) -> str:
    """`text` with one kind of line end, no invisible marks, and ASCII signs and digits."""
    text = _LINE_END.sub("\n", _INVISIBLE.sub("", text))
    if text.isascii():
        return text
    return _LOOSE_SPACE.sub(" ", _UNUSUAL.sub(_plain, unicodedata.normalize("NFC", text)))


def _plain(match: re.Match[str]) -> str:
    character = match[0]
    if character in "\u00a0\u2007\u2009\u202f":
        return "\u00a0"  # These spaces group digits, so they stay apart from the ordinary one.
    if unicodedata.category(character) == "Pd" or character == "\u2212":
        return "-"
    return unicodedata.normalize("NFKC", character)


def _wide_encoding(raw: bytes) -> tuple[str, str] | None:
    for mark, codec, name in _MARKS:
        if raw.startswith(mark):
            return codec, name
    # Without a mark, UTF-16 shows in the zero half of each digit.
    head = raw[:4000]
    even, odd = head[0::2].count(0), head[1::2].count(0)
    if max(even, odd) > len(head) / 5 and min(even, odd) < max(even, odd) / 10:
        return ("utf-16-be" if even > odd else "utf-16-le"), "UTF-16"
    return None
