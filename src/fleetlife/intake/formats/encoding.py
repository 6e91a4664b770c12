"""Telling a text file's encoding from all its bytes."""

import codecs
import re
from collections.abc import Iterator
from contextlib import suppress
from functools import partial
from io import BytesIO
from pathlib import Path
from typing import BinaryIO

from fleetlife.intake import limits
from fleetlife.intake.cells.words import quoted
from fleetlife.intake.faults import EncodingError
from fleetlife.intake.formats.code_pages import Guess, guess_code_page

_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
    codecs.BOM_UTF8: "utf-8",
}
_NAMED_IN_MARKUP = re.compile(
    rb"""(?i)<(?:meta|\?xml)[^>]{0,200}?(?:charset|encoding)=["']?([\w-]+)"""
)
# Markup names a standard, and holds what Windows has added to it.
_WINDOWS_FORMS = {
    "ascii": "cp1252",
    "iso8859-1": "cp1252",
    "iso8859-9": "cp1254",
    "gb2312": "gb18030",
    "big5": "cp950",
    "shift_jis": "cp932",
    "euc_kr": "cp949",
}
_CELL_END = re.compile(rb'[\t\r\n,;"<>]')  # none is half of a character in any code page
_SAMPLE_BYTES = 30_000


def opening_text(start: bytes) -> str:
    """Right at least in its ASCII, which is enough to tell a format."""
    return start.decode(_marked(start) or _unmarked(start) or "utf-8", "replace").lstrip("\ufeff")


def read_document(path: Path, file: str) -> bytes:
    """For the formats that are parsed whole."""
    if path.stat().st_size > limits.MAX_DOCUMENT_BYTES:
        raise limits.too_large(file, "bytes", limits.MAX_DOCUMENT_BYTES, "Export it as CSV")
    return path.read_bytes()


def decode(
    content: bytes, file: str, declared: str | None, named: str | None = None
) -> tuple[str, str | None]:
    """The text, and any doubt about its encoding."""
    if not named and (found := _NAMED_IN_MARKUP.search(content[:4096])):
        named = found[1].decode()
    encoding, doubt = settle_encoding(BytesIO(content), file, declared, named)
    return content.decode(encoding).lstrip("\ufeff"), doubt


def settle_encoding(
    stream: BinaryIO, file: str, declared: str | None, named: str | None = None
) -> tuple[str, str | None]:
    """A byte-order mark decides, then the setting, UTF-8, what the file names, and its words.

    With the encoding comes a doubt, where the words fit a second code page too.
    """
    start = stream.read(4096)
    stated = _marked(start) or declared or _unmarked(start)
    line = _undecodable_line(stream, stated or "utf-8")
    if line is None:
        return stated or "utf-8", None
    if named and not stated:
        with suppress(LookupError):
            page = _WINDOWS_FORMS.get(codecs.lookup(named).name, named)
            if b"<a>".decode(page, "ignore") == "<a>" and _undecodable_line(stream, page) is None:
                return page, None
    cells = () if stated else _cells_beyond_ascii(stream)
    if stated or _is_mostly_utf8(cells):
        raise EncodingError(
            f"{file}, line {line}: this is not {stated or 'utf-8'} text, as the rest is taken to "
            "be. Save the whole file as UTF-8, or set encoding in its [[sources]] entry."
        )
    guess = guess_code_page(cells)
    bad_line = _undecodable_line(stream, guess.code_page)
    if guess.is_sure and bad_line is None:
        return guess.code_page, _doubt(guess, cells, file)
    example = quoted(b"".join(cells[:1]).decode(guess.code_page, "replace"))
    raise EncodingError(
        f"{file}, line {bad_line or line}: the text is not UTF-8, and its words do not tell its "
        f'code page. The likeliest is encoding = "{guess.code_page}", which gives {example}. Set '
        "that or another in its [[sources]] entry, or save the file as UTF-8."
    )


def _doubt(guess: Guess, cells: tuple[bytes, ...], file: str) -> str | None:
    if not guess.rival:
        return None
    readings = ((cell.decode(guess.code_page), cell.decode(guess.rival)) for cell in cells)
    read, other = next(pair for pair in readings if pair[0] != pair[1])
    return (
        f"{file} has too few accented words to be sure of its code page. It is read as "
        f'"{guess.code_page}", which gives {quoted(read)}, where "{guess.rival}" would give '
        f"{quoted(other)}. To settle it, set encoding in its [[sources]] entry."
    )


def _marked(start: bytes) -> str | None:
    return next((name for mark, name in _MARKS.items() if start.startswith(mark)), None)


def _unmarked(start: bytes) -> str | None:
    for name, high_bytes in (("utf-16-le", start[1::2]), ("utf-16-be", start[::2])):
        if high_bytes.count(0) > len(high_bytes) / 2:
            return name
    return "iso2022_jp" if b"\x1b$B" in start and start.isascii() else None


def _chunks(stream: BinaryIO) -> Iterator[bytes]:
    stream.seek(0)
    return iter(partial(stream.read, limits.MAX_LINE_BYTES), b"")


def _undecodable_line(stream: BinaryIO, encoding: str) -> int | None:
    decoder = codecs.getincrementaldecoder(encoding)()
    line = 1
    try:
        for chunk in _chunks(stream):
            text = decoder.decode(chunk)
            line += text.count("\n") or text.count("\r")
        decoder.decode(b"", final=True)
    except UnicodeDecodeError as error:
        before = error.object[: error.start]
        return line + (before.count(b"\n") or before.count(b"\r"))
    except UnicodeError:
        return line
    return None


def _cells_beyond_ascii(stream: BinaryIO) -> tuple[bytes, ...]:
    """Distinct but for their numbers, and from all through the file."""
    found: dict[bytes, bytes] = {}
    for chunk in _chunks(stream):
        chunk += stream.readline(limits.MAX_LINE_BYTES)  # so as to cut no character in two
        lines = [line for line in chunk.splitlines() if not line.isascii()]
        for cell in _CELL_END.split(b"\n".join(lines[:: len(lines) // 5_000 + 1])):
            if not cell.isascii():
                found.setdefault(cell.translate(None, b"0123456789"), cell)
    cells = tuple(found.values())
    return cells[:: sum(map(len, cells)) // _SAMPLE_BYTES + 1]


def _is_mostly_utf8(cells: tuple[bytes, ...]) -> bool:
    """Whether the cells that are UTF-8 are too many to be chance pairs of a code page's signs."""
    texts = (cell.decode(errors="replace") for cell in cells)
    letters = "[\xa0-\u017f\u2010-\u2122]|[^\x00-\x7f]{4}"
    count = sum("\ufffd" not in text and bool(re.search(letters, text)) for text in texts)
    return count > 0 and 5 * count >= len(cells)
