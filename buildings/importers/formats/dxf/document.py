"""Open a DXF file, whatever its encoding, and recover what can be of a damaged one."""

import io
import logging
import re
from typing import Any

import ezdxf
from ezdxf import recover
from ezdxf.tools.codepage import toencoding

from buildings.importers import limits
from buildings.importers.sources import Source, unicode_encoding
from buildings.importers.survey import Survey
from translation import gettext

# Its complaints about damaged entities would otherwise reach the terminal unexplained.
logging.getLogger("ezdxf").addHandler(logging.NullHandler())

#: Bytes that a binary DXF takes for what is one line as text, on average.
_BINARY_LINE = 5
_ENTITY = re.compile(rb"\n(?:(?:LWPOLY|POLY|SP)?LINE|ARC|CIRCLE|HATCH|INSERT|M?TEXT|POINT)\b")


def open_document(source: Source, survey: Survey) -> Any:
    data = source.path.read_bytes()
    is_binary = data.startswith(b"AutoCAD Binary")
    # Parsing takes far longer than counting.
    lines = len(data) // _BINARY_LINE if is_binary else max(map(data.count, (b"\n", b"\r")))
    if lines > limits.MOST_DXF_LINES:
        raise limits.TooLarge(source.name, f"{limits.MOST_DXF_LINES:,} lines")
    if is_binary:
        return ezdxf.readfile(source.path)
    limits.Budget().spend(source.name, features=len(_ENTITY.findall(data)))
    text = io.StringIO(_decoded(data), newline=None).read()
    if "SECTION " in text:  # Every line is padded.
        text = re.sub(r"(?<! ) ++\n", "\n", text)
    try:
        document = ezdxf.read(io.StringIO(text))
    except (ezdxf.DXFError, ValueError, StopIteration):
        document, _ = recover.read(io.BytesIO(text.encode("ascii", "dxfreplace")))
        if not len(document.modelspace()):
            raise
        survey.warn(
            gettext("%(source)s is damaged. What could be recovered was read.")
            % {"source": source.name}
        )
    if "$INSUNITS" not in text:
        document.units = 0  # ezdxf makes up a header in metres for a file without one.
    return document


def _decoded(data: bytes) -> str:
    """Whether a drawing is in UTF-8 should follow from its version, but often does not."""
    try:
        return data.decode(unicode_encoding(data) or "utf-8")
    except UnicodeDecodeError:
        named = re.search(rb"\$DWGCODEPAGE\s+3\s+(\w+)", data)
        return data.decode(toencoding(named[1].decode() if named else ""), "replace")
