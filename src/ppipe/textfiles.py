"""The one place that turns a user's text file into a string, however it was saved."""

import codecs
import re
from pathlib import Path

from ppipe.errors import PpipeError

MAX_TEXT_BYTES = 32 * 2**20

# UTF-32's little-endian mark begins with UTF-16's, so it comes first.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
# Which of every four bytes are mostly zero when the text is mostly ASCII.
_WIDE_ENCODINGS = {
    (False, True, True, True): "utf-32-le",
    (True, True, True, False): "utf-32-be",
    (False, True, False, True): "utf-16-le",
    (True, False, True, False): "utf-16-be",
}
# From the surrogates that stand for bytes which are not UTF-8.
_WINDOWS_1252 = {0xDC00 + n: bytes([n]).decode("cp1252", "replace") for n in range(128, 256)}
_LINE_END = re.compile("\r{1,2}\n|[\r\x85\u2028\u2029]")
_CONTROL = re.compile("[\x00-\x08\x0e-\x1f]+")
_CONTROL_AT_AN_END = re.compile(f"^{_CONTROL.pattern}|(?<![\x00-\x1f]){_CONTROL.pattern}$", re.M)
_STRAY_SHARE = 0.01  # of the characters; in compressed or binary data it is a tenth
_OTHER_KINDS = {
    b"PK\x03\x04": "a workbook or a zip archive",
    b"\xd0\xcf\x11\xe0": "an Excel workbook",
    b"%PDF-": "a PDF",
    b"\x89PNG": "a picture",
    b"\xff\xd8\xff": "a picture",
    b"RIFF": "a recording",
    b"\x89HDF": "a NetCDF file",
}
_LOOKALIKES = str.maketrans(
    {
        **dict.fromkeys("\u00a0\u2007\u2009\u202f\x0b\x0c", " "),
        **dict.fromkeys("\ufeff\u200b\u200e\u200f\u2060"),
        "\N{MINUS SIGN}": "-",
    }
)


def read_text(path: Path, max_bytes: int = MAX_TEXT_BYTES) -> str:
    """The file's text, with "\\n" for every line end and no invisible characters."""
    return decode_text(read_bytes(path, max_bytes), str(path))


def read_bytes(path: Path, max_bytes: int) -> bytes:
    try:
        if path.is_dir():
            raise PpipeError(f"{path} is a folder. Name a file in it.")
        with path.open("rb") as stream:
            data = stream.read(max_bytes + 1)
        if len(data) > max_bytes:
            size = max(path.stat().st_size, len(data))
            raise PpipeError(
                f"{path} has {size / 2**20:.1f} MB, over the limit of {max_bytes / 2**20:g} MB "
                "for this kind of file. Check that it is the right file, or shorten it."
            )
    except FileNotFoundError:
        raise PpipeError(f"{path} does not exist. Check the name and the folder.") from None
    except OSError as error:
        raise PpipeError(f"Cannot read {path}: {error.strerror}.") from None
    return data


def decode_text(data: bytes, name: str) -> str:
    """Decode UTF-8, UTF-16 or UTF-32, marked or not, and any other byte as Windows-1252.

    Keys and numbers are ASCII, which all Windows code pages share. Only accents in comments and
    names depend on the code page, which a file does not state.
    """
    for start, kind in _OTHER_KINDS.items():
        if data.startswith(start):
            raise PpipeError(f"{name} is {kind}, not a text file. Export it as plain text or CSV.")
    try:
        if encoding := _wide_encoding(data):
            text = data.decode(encoding)
        else:
            text = data.decode("utf-8", errors="surrogateescape").translate(_WINDOWS_1252)
    except UnicodeDecodeError:
        raise PpipeError(
            f"{name} is cut short or is not a text file. Save it again as UTF-8 text."
        ) from None
    text = text.rstrip("\x00\x1a")  # padding, and the end-of-file mark of DOS programs
    if len(_CONTROL.findall(text)) > 2 + _STRAY_SHARE * len(text):
        raise PpipeError(f"{name} is not a text file. Save or export it as plain text.")
    text = _CONTROL_AT_AN_END.sub("", _LINE_END.sub("\n", text).translate(_LOOKALIKES))
    # A stray byte does no harm in a comment, and must not pass unseen within a number.
    return _CONTROL.sub("\N{REPLACEMENT CHARACTER}", text)


def is_wide(data: bytes) -> bool:
    """Whether the bytes look like UTF-16 or UTF-32."""
    return _wide_encoding(data) is not None


def _wide_encoding(data: bytes) -> str | None:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    columns = [data[offset:4096:4] for offset in range(4)]
    first, second, third, fourth = (column.count(0) > len(column) / 4 for column in columns)
    return _WIDE_ENCODINGS.get((first, second, third, fourth))
