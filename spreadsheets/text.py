"""Turn a user's file into text, whatever its encoding."""

import codecs
import re
import unicodedata
from dataclasses import dataclass
from pathlib import Path

from spreadsheets.code_pages import guess_code_page, is_chinese_passing_for_utf8
from spreadsheets.table import MEGABYTE, MOST_BYTES, TableError
from translation import gettext as _

# UTF-32 comes first because its little-endian mark begins with that of UTF-16.
_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
    codecs.BOM_UTF8: "utf-8",
}
_BINARY = re.compile(r"\A%PDF-|[\x00-\x08]")
_END_OF_FILE_PADDING = "\x00\x1a"


@dataclass(frozen=True)
class Decoded:
    #: Without a byte-order mark, and with every line ending as "\n".
    text: str
    #: Asks the user to check, where the encoding had to be guessed. Otherwise empty.
    warning: str = ""


def read_bytes(source: Path | bytes, *, most: int = MOST_BYTES) -> bytes:
    if isinstance(source, Path):
        try:
            with source.open("rb") as file:
                source = file.read(most + 1)
        except OSError as error:
            message = _("The file cannot be opened: %(cause)s.") % {"cause": error.strerror}
            raise TableError(message) from None
    if len(source) > most:
        raise TableError(
            _("The file is larger than the limit of %(most)g MB.") % {"most": most / MEGABYTE}
        )
    return source


def decode_text(data: bytes, encoding: str = "") -> Decoded:
    """Decode by the byte-order mark, else by `encoding`, else by what the bytes look like."""
    marked = next((name for mark, name in _MARKS.items() if data.startswith(mark)), "")
    known = marked or encoding or _unmarked_unicode(data)
    encoding = known or guess_code_page(data)
    try:
        text = data.decode(encoding)
    except LookupError:
        message = _("“%(encoding)s” is not an encoding. Try utf-8 or cp1252.")
        raise TableError(message % {"encoding": encoding}) from None
    except UnicodeError as error:
        line = data[: getattr(error, "start", 0)].count(b"\n") + 1
        message = _("Line %(line)d is not %(encoding)s text. Save the file as UTF-8.")
        raise TableError(message % {"line": line, "encoding": encoding}) from None
    text = re.sub(r"\r*\n|\r", "\n", text.lstrip("\ufeff").rstrip(_END_OF_FILE_PADDING))
    if binary := _BINARY.search(text):
        line = text.count("\n", 0, binary.start()) + 1
        raise TableError(
            _("This is not a text file or a spreadsheet: line %(line)d holds binary data.")
            % {"line": line}
        )
    if known:
        return Decoded(text)
    example = next((word for word in re.split(r"[\s,;\"]", text) if not word.isascii()), "")
    return Decoded(
        text,
        _(
            "The file does not say its encoding and was read as %(encoding)s. "
            "If “%(word)s” looks wrong, save it as UTF-8."
        )
        % {"encoding": encoding, "word": example[:40]},
    )


def fold(text: str) -> str:
    """Letters and digits alone, without case or accents: “E-Mail” and “email” fold alike."""
    return "".join(filter(str.isalnum, unicodedata.normalize("NFKD", text).casefold()))


def _unmarked_unicode(data: bytes) -> str:
    # Separators and line ends give UTF-16 a zero in the same half of many pairs of bytes.
    start = data.rstrip(b"\0")[:4096]
    even, odd = start[0::2].count(0), start[1::2].count(0)
    if max(even, odd) > len(start) / 20 and max(even, odd) > 4 * min(even, odd):
        return "utf-16-be" if even > odd else "utf-16-le"
    try:
        data.decode()
    except UnicodeDecodeError:
        return ""
    return "" if is_chinese_passing_for_utf8(data) else "utf-8"
