"""Reading the tables of a web page, as HTML or packed as MHTML. Its links are not followed."""

import codecs
import email
import re
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from pathlib import Path

from lxml import etree

from fleetlife.intake import limits
from fleetlife.intake.cells.arrays import Sheet, batched
from fleetlife.intake.faults import UnreadableError, malformed
from fleetlife.intake.formats.encoding import decode, read_document
from fleetlife.intake.formats.sheet_cells import text_rows

_BREAK = "\x1e"  # a line's end that the page asks for, unlike those of its source
_BLOCKS = frozenset(("br", "p", "div", "li"))
_UNSHOWN = frozenset(("script", "style", "title", "template", "select", "xml"))
_TYPED_INPUTS = ("text", "number", "date", "time", "datetime-local")


def read_html(path: Path, file: str, encoding: str | None) -> Iterator[Sheet]:
    return _sheets([decode(read_document(path, file), file, encoding)], file)


def read_mhtml(path: Path, file: str, encoding: str | None) -> Iterator[Sheet]:
    content = read_document(path, file)
    if content.startswith((codecs.BOM_UTF8, codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        content = decode(content, file, None)[0].encode()  # an editor has saved it again
    message = email.message_from_bytes(content.lstrip())
    pages = (
        decode(page, file, encoding, part.get_content_charset())
        for part in message.walk()
        if part.get_content_type() == "text/html"
        and isinstance(page := part.get_payload(decode=True), bytes)
    )
    return _sheets(pages, file)


@dataclass
class _Table:
    rows: list[tuple[int, list[str]]] = field(default_factory=list)
    merges: dict[int, list[tuple[int, int]]] = field(default_factory=dict)
    heading: list[str] | None = None  # its first row, if that is marked as one
    covered_until: dict[int, int] = field(default_factory=dict)  # the last row, by column
    cell: list[str] | None = None  # the text so far of the open cell
    cell_column: int = 0

    @property
    def width(self) -> int:
        return max(len(cells) for _, cells in self.rows)


def _sheets(pages: Iterable[tuple[str, str | None]], file: str) -> Iterator[Sheet]:
    """A table goes on from the last of its width, as a list does after a page's title."""
    reader, groups = _TableReader(file), list[list[_Table]]()
    doubt = None
    for page, own_doubt in pages:
        reader.read(page)
        doubt = doubt or own_doubt
    latest: dict[int, list[_Table]] = {}
    for table in reader.tables:
        group = latest.get(table.width)
        if not group or table.heading not in (None, group[0].heading):
            groups.append(group := [])
            latest[table.width] = group
        group.append(table)
    if not groups:
        raise UnreadableError(f"{file} is a web page or XML without a table. Export it as CSV.")
    for number, group in enumerate(groups, 1):
        rows = (row for table in group for row in text_rows(table.rows, table.merges))
        yield Sheet(batched(rows, file), f"Table {number}" if len(groups) > 1 else "", doubt=doubt)


class _TableReader:
    """The target of lxml's parser. Rows are counted through the file, as a spreadsheet would."""

    def __init__(self, file: str) -> None:
        self.tables: list[_Table] = []
        self._file, self._open = file, list[_Table]()
        self._line = self._cells = 0
        self._unshown: list[str] = []  # the open tags, from the first that is not shown

    def read(self, page: str) -> None:
        last_cell = max(page.rfind("<td"), page.rfind("<TD"))
        if last_cell > 0 and not re.search("(?i)</(?:tr|table|html)", page[last_cell:]):
            raise malformed(self._file, "a whole web page", "it ends inside a table")
        parser = etree.HTMLParser(target=self, encoding="utf-8", no_network=True, huge_tree=True)
        etree.fromstring(page.replace("\0", "").encode() or b" ", parser)
        if fatal := parser.error_log.filter_from_fatals():
            raise malformed(self._file, "a web page", fatal[0].message)

    def start(self, tag: str, attributes: Mapping[str, str]) -> None:
        if tag in _UNSHOWN or (tag == "span" and (self._unshown or _is_hidden(attributes))):
            self._unshown.append(tag)
        elif tag == "table":
            self._open.append(_Table())
        elif tag == "input" and attributes.get("type", "text").lower() in _TYPED_INPUTS:
            self.data(attributes.get("value", ""))
        elif tag in _BLOCKS:
            self.data(_BREAK)
        elif self._open and tag in ("tr", "td", "th"):
            table = self._open[-1]
            self._close_cell(table)
            if tag == "tr" or not table.rows:
                self._line += 1
                table.rows.append((self._line, []))
            if tag != "tr":
                self._open_cell(table, attributes)
            if tag == "th" and len(table.rows) == 1:
                table.heading = table.rows[0][1]

    def data(self, text: str) -> None:
        if self._open and not self._unshown and (cell := self._open[-1].cell) is not None:
            cell.append(text)

    def end(self, tag: str) -> None:
        if self._unshown[-1:] == [tag]:
            self._unshown.pop()
        elif self._open and tag in ("td", "th"):
            self._close_cell(self._open[-1])
        elif self._open and tag == "table":
            table = self._open.pop()
            self._close_cell(table)
            if self._open and len(table.rows) == 1:  # it only lays out the text of a cell
                self._line -= 1
                self.data(f" {' '.join(table.rows[0][1])} ")
            elif any(any(cells) for _, cells in table.rows):
                self.tables.append(table)

    def close(self) -> None:
        while self._open:
            self.end("table")

    def _open_cell(self, table: _Table, attributes: Mapping[str, str]) -> None:
        (line, cells), row = table.rows[-1], len(table.rows)
        before = len(cells)
        while table.covered_until.get(len(cells), 0) >= row:
            cells.append("")
        table.cell, table.cell_column = [], len(cells)
        cells += [""] * _span(attributes, "colspan")
        if (down := _span(attributes, "rowspan") - 1) > 0:
            table.covered_until |= dict.fromkeys(range(table.cell_column, len(cells)), row + down)
            table.merges.setdefault(line, []).append((table.cell_column, line + down))
        self._cells += len(cells) - before
        if self._cells > limits.MAX_SHEET_CELLS:
            raise limits.too_many_cells(self._file)

    def _close_cell(self, table: _Table) -> None:
        if table.cell:
            lines = (" ".join(line.split()) for line in "".join(table.cell).split(_BREAK))
            table.rows[-1][1][table.cell_column] = "\n".join(filter(None, lines))
        table.cell = None
        self._unshown = [tag for tag in self._unshown if tag != "span"]  # even if never closed


def _is_hidden(attributes: Mapping[str, str]) -> bool:
    """A page that sorts its own table may hide a key before the text of a cell."""
    style = attributes.get("style", "")
    return "hidden" in attributes or bool(re.search(r"(?i)display\s*:\s*none", style))


def _span(attributes: Mapping[str, str], name: str) -> int:
    text = attributes.get(name, "").strip() if attributes else ""
    most = limits.MAX_COLUMNS if name == "colspan" else limits.MAX_SHEET_CELLS
    return min(max(int(text[:9]), 1), most) if text.isdecimal() else 1
