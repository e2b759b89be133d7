"""Bytes to text, for every file that a person may have saved."""

import codecs
import re

from isbdm_lint.errors import ReadError, UsageError

_MARKS = [
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
]
_CURE = "Save it as UTF-8: most editors offer that under Save As, or Encoding."


def unify_line_ends(text: str) -> str:
    return text.replace("\r\n", "\n").replace("\r", "\n") if "\r" in text else text


def decode(raw: bytes) -> tuple[str, ReadError | None]:
    """Return the text without a BOM and with `\\n` line ends: a best guess, if it is not UTF-8."""
    if wide := _wide_encoding(raw):
        text = unify_line_ends(raw.decode(wide, "replace"))
        return text, ReadError(0, 0, f"The file is saved as {wide[:6].upper()}, not UTF-8", _CURE)
    raw = raw.removeprefix(codecs.BOM_UTF8)
    try:
        return unify_line_ends(raw.decode()), None
    except UnicodeDecodeError as error:
        start = len(unify_line_ends(raw[: error.start].decode()))
    escaped = raw.decode(errors="surrogateescape")
    western = {0xDC00 + byte: bytes([byte]).decode("cp1252", "replace") for byte in range(0x80, 0x100)}
    message = f"The file is not UTF-8: it is probably saved as {_legacy_encoding(raw)}"
    return unify_line_ends(escaped.translate(western)), ReadError(start, start + 1, message, _CURE)


def decode_own(raw: bytes, name: str, cure: str = _CURE) -> str:
    """Decode a file that only the linter reads. A BOM leaves no doubt, so UTF-16 is as good as UTF-8."""
    text, error = decode(raw)
    if error and not raw.startswith(tuple(mark for mark, _ in _MARKS)):
        raise UsageError(f"{name}:{line_of(text, error.span[0])}: {error.message}. {cure}")
    return text


def line_of(text: str, offset: int) -> int:
    """Return the number, from 1, of the line that an offset is in."""
    return text.count("\n", 0, offset) + 1


def _wide_encoding(raw: bytes) -> str | None:
    """Recognise UTF-16 and UTF-32 by their BOM, and UTF-16 also by a zero in every other byte."""
    sample = raw[:256]
    if raw[:1].isascii() and 0 not in sample:
        return None
    for mark, encoding in _MARKS:
        if raw.startswith(mark):
            return encoding
    even = sample[::2].count(0)
    odd = sample[1::2].count(0)
    if abs(even - odd) * 4 > len(sample):
        return "utf-16-be" if even > odd else "utf-16-le"
    return None


def _legacy_encoding(raw: bytes) -> str:
    """Name, for a message, the code page that a file which is not UTF-8 is likely to be in."""
    # Western text has an accent here and there; other scripts fill whole words with high bytes.
    runs = [len(run) for run in re.findall(rb"[\x80-\xff]+", raw[:65536])]
    if sum(runs) <= 3 * len(runs):
        return "Windows-1252"
    return "Windows-1251 (Cyrillic), Windows-1256 (Arabic), GBK (Chinese) or a like code page"
