"""Reading SpreadsheetML, the XML workbook of Excel 2003, with entities and the network off."""

import re
from collections.abc import Iterator, Mapping
from datetime import datetime, timedelta
from io import BytesIO
from pathlib import Path

from lxml import etree

from fleetlife.intake import limits
from fleetlife.intake.cells.arrays import Sheet, batched
from fleetlife.intake.cells.words import quoted
from fleetlife.intake.faults import malformed
from fleetlife.intake.formats.encoding import decode, read_document
from fleetlife.intake.formats.sheet_cells import (
    Rows,
    as_shown,
    format_sort,
    text_rows,
    without_strays,
)

_NAMESPACE = "{urn:schemas-microsoft-com:office:spreadsheet}"
_DAY_ZERO = datetime(1899, 12, 31)
_NAMED_FORMATS = dict.fromkeys(("Short Time", "Medium Time", "Long Time"), "h:mm") | dict.fromkeys(
    ("Fixed", "Standard", "Scientific", "General Number", "Yes/No", "True/False"), "0"
)
# Exporters write control codes that XML forbids, as they are or by number.
_FORBIDDEN = re.compile(r"[\x00-\x08\x0b\x0c\x0e-\x1f]|&#(?:[0-8]|1[124-9]|2\d|3[01]);")
_BARE_AMPERSAND = re.compile(r"(?s)(<!\[CDATA\[.*?(?:]]>|$))|&(?!#?\w+;)")


def read_spreadsheet_ml(path: Path, file: str, encoding: str | None) -> Iterator[Sheet]:
    text, doubt = decode(read_document(path, file), file, encoding)
    text = _FORBIDDEN.sub("", text).lstrip()
    text = _BARE_AMPERSAND.sub(lambda found: found[1] or "&amp;", text)
    if "<!ENTITY" in text[:4096]:
        raise malformed(file, "an XML workbook", "it declares entities, which are not read")
    elements = etree.iterparse(
        BytesIO(text.encode()),
        tag=("{*}Style", "{*}Column", "{*}Row", "{*}Worksheet"),
        encoding="utf-8",
        resolve_entities=False,
        load_dtd=False,
        no_network=True,
    )
    formats: dict[str, str] = {}
    column_formats: list[str] = []
    rows: Rows = {}
    merges: dict[int, list[tuple[int, int]]] = {}
    line = 0
    try:
        for _, element in elements:
            tag = element.tag.rpartition("}")[2]
            if tag == "Style":
                code = _attribute(element.find("{*}NumberFormat"), "Format")
                inherited = formats.get(_attribute(element, "Parent"), "")
                is_own = element.find("{*}NumberFormat") is not None
                formats[_attribute(element, "ID")] = (
                    _NAMED_FORMATS.get(code, code) if is_own else inherited
                )
            elif tag == "Column":
                first = min(int(_attribute(element, "Index") or 0) - 1, limits.MAX_COLUMNS)
                count = min(int(_attribute(element, "Span") or 0) + 1, limits.MAX_COLUMNS)
                column_formats += [""] * (first - len(column_formats))
                column_formats += [formats.get(_attribute(element, "StyleID"), "")] * count
                del column_formats[limits.MAX_COLUMNS :]
            elif tag == "Row":
                line = max(int(_attribute(element, "Index") or 0), line + 1)
                merged = merges.setdefault(line, [])
                rows[line] = _cells(element, formats, column_formats, merged, line)
                line += int(_attribute(element, "Span") or 0)
            else:
                name = _attribute(element, "Name")
                state = element.findtext("{*}WorksheetOptions/{*}Visible") or ""
                place = f"{file}, sheet {quoted(name)}"
                batches = batched(text_rows(without_strays(rows, place), merges), place)
                yield Sheet(batches, name, "Hidden" in state, doubt=doubt)
                rows, merges, column_formats, line = {}, {}, [], 0
            element.clear()
    except (etree.XMLSyntaxError, ValueError, OverflowError) as error:
        raise malformed(file, "an XML workbook", error) from None


def _attribute(element: etree._Element | None, name: str) -> str:
    return "" if element is None else str(element.get(_NAMESPACE + name) or element.get(name, ""))


def _cells(
    row: etree._Element,
    formats: Mapping[str, str],
    column_formats: list[str],
    merges: list[tuple[int, int]],
    line: int,
) -> dict[int, object]:
    cells, column = {}, -1
    for cell in row.iterchildren("{*}Cell"):
        column = max(int(_attribute(cell, "Index") or 0) - 1, column + 1)
        if (data := cell.find("{*}Data")) is not None and (text := "".join(data.itertext())):
            style = _attribute(cell, "StyleID") or _attribute(row, "StyleID")
            of_column = "".join(column_formats[column : column + 1])
            number_format = formats.get(style, "") if style else of_column
            cells[column] = _value(text, _attribute(data, "Type"), number_format)
        if down := int(_attribute(cell, "MergeDown") or 0):
            merges.append((column, line + down))
        column += int(_attribute(cell, "MergeAcross") or 0)
    return cells


def _value(text: str, sort: str, number_format: str) -> object:
    """What does not keep to its type stays text, for the cell's reader to judge."""
    try:
        if sort == "Number" and not re.fullmatch(r"0\d+|\d{16,}", text):  # those are ids
            number = float(text)
            if format_sort(number_format) in ("length", "time") and abs(number) < 1e4:
                return timedelta(days=number)
            return as_shown(number, number_format) or number
        if sort == "DateTime":
            moment = datetime.fromisoformat(text)
            if moment.date() == _DAY_ZERO.date():
                return moment.time()
            if format_sort(number_format) == "length":  # Excel counts a 29 February 1900
                return moment - _DAY_ZERO + timedelta(days=moment >= datetime(1900, 3, 1))
            return moment.date() if moment.time() == datetime.min.time() else moment
    except (ValueError, TypeError):
        return text
    return {"Error": "", "Boolean": text == "1"}.get(sort, text)
