"""Reading delimited text: its delimiter, its way of quoting, and the true line of each row."""

import csv
import re
from collections import deque
from collections.abc import Iterable, Iterator
from io import StringIO
from itertools import accumulate, chain, islice, pairwise
from pathlib import Path

import numpy as np
import pyarrow as pa

from fleetlife.intake import limits
from fleetlife.intake.cells.arrays import CELLS, Sheet, batched, checked, without_blank_rows
from fleetlife.intake.faults import UnreadableError
from fleetlife.intake.formats.encoding import settle_encoding
from fleetlife.intake.formats.whole_lines import split_whole_lines

_DELIMITERS = "\t;,|^~¦\x01\x1f"  # of equals, the first wins
_DECLARATION = re.compile(r'"?sep=(.)"?[,;\t ]*\s*', re.IGNORECASE)
_RULER = re.compile(r"\f?[-+| ]*-{10}[-+| ]*\s*")
_OTHER_DELIMITER = re.compile(r"[\t;|]|,.*,")
_SAMPLE_LINES = 300
_PIECE_CHARACTERS, _BLOCK_CHARACTERS = 100_000, 6_000_000


def read_delimited(path: Path, file: str, declared_encoding: str | None) -> Sheet:
    csv.field_size_limit(limits.MAX_CELL_CHARACTERS)
    with path.open("rb") as stream:
        encoding, doubt = settle_encoding(stream, file, declared_encoding)
    _refuse_endless_line(path, file)
    sample = list(islice(_lines(_pieces(path, file, encoding)), _SAMPLE_LINES))
    pieces = _pieces(path, file, encoding)
    if _is_framed(sample):
        return Sheet(batched(_framed_rows(_lines(pieces)), file), delimiter="|", doubt=doubt)
    declared = _DECLARATION.fullmatch(sample[0]) if sample else None
    seen = [sign for sign in _DELIMITERS if sign == "\t" or any(sign in line for line in sample)]
    delimiter = declared[1] if declared else max(seen, key=lambda d: _cells_under_labels(sample, d))
    if declared:
        pieces = chain([next(pieces).removeprefix(sample[0])], pieces)
    batches = _batches(pieces, 1 + bool(declared), delimiter, file)
    return Sheet(batches, delimiter=delimiter, doubt=doubt)


def _pieces(path: Path, file: str, encoding: str) -> Iterator[str]:
    """Runs of whole lines that end in a line feed, whatever they ended in."""
    with path.open(encoding=encoding, newline="\n" if _has_doubled_ends(path) else None) as stream:
        while text := stream.read(_PIECE_CHARACTERS) + stream.readline():
            if "\0" in text and text.count("\0") > max(len(text) // 2, 500):  # a few pad cells
                raise UnreadableError(
                    f"{file} is not text, as it is full of NUL bytes. "
                    "Export it again as CSV, xlsx or Parquet."
                )
            if "\ufeff" in text or "\r" in text or "\0" in text:
                text = re.sub("(?m)^\ufeff|[\r\0]", "", text)
            yield text


def _lines(pieces: Iterable[str]) -> Iterator[str]:
    return chain.from_iterable(StringIO(piece, newline="\n") for piece in pieces)


def _refuse_endless_line(path: Path, file: str) -> None:
    line = 1
    with path.open("rb") as stream:
        while len(chunk := stream.read(limits.MAX_LINE_BYTES)) == limits.MAX_LINE_BYTES:
            if not (line_ends := chunk.count(b"\n") or chunk.count(b"\r")):
                place, remedy = f"{file}, line {line}", "Export it with one row to a line"
                raise limits.too_large(place, "bytes in a line", limits.MAX_LINE_BYTES, remedy)
            line += line_ends


def _is_framed(sample: list[str]) -> bool:
    """Whether it is a list that is drawn with rulers and bars, as SAP saves one."""
    rows = (line.strip() for line in sample if not _RULER.fullmatch(line))
    framed = sum(row.startswith("|") and row.endswith("|") and row.count("|") > 2 for row in rows)
    return any(map(_RULER.fullmatch, sample)) and 8 * framed > len(sample)


def _framed_rows(lines: Iterator[str]) -> Iterator[tuple[int, list[str]]]:
    """Nothing is quoted there. A bar in a text is told by the bars of the row above."""
    above: list[str] = []
    for number, line in enumerate(lines, 1):
        cells = line.rstrip().lstrip("\f").split("|")
        if len(cells) > len(above) > 3 and len(line := "|".join(cells)) == len("|".join(above)):
            ends = list(accumulate(len(cell) + 1 for cell in above))
            if all(line[end - 1] == "|" for end in ends[:-1]):
                cells = [line[start : end - 1] for start, end in pairwise([0, *ends])]
        above = cells if len(cells) > 3 else above
        yield number, cells


def _has_doubled_ends(path: Path) -> bool:
    """CR CR LF, which Windows makes of a CR LF written as text, is one line end."""
    with path.open("rb") as stream:
        return b"\r\r\n" in stream.read(65536)


def _cells_under_labels(sample: list[str], delimiter: str) -> int:
    """How many cells a delimiter puts under the best row of labels that it gives."""
    rows = [_split_leniently(line[:100_000], delimiter) for line in sample]
    labels = max(
        (
            sum(cell.strip()[:1].isalpha() for cell in row)
            for row in rows
            if not any(map(_OTHER_DELIMITER.search, row))
        ),
        default=0,
    )
    return sum(min(len(row), max(labels, 2)) - 1 for row in rows if row)


def _batches(
    pieces: Iterator[str], first: int, delimiter: str, file: str
) -> Iterator[pa.RecordBatch]:
    ahead: deque[str] = deque()
    while block := "".join([*ahead, *_next_block(pieces)]):
        ahead.clear()
        cells = split_whole_lines(block, delimiter)
        if cells is None:
            ahead.extend(_lines([block]))
            rows, first = _rows(first, ahead, pieces, delimiter, file)
            yield from batched(rows, file)
        else:
            batch = pa.record_batch([np.arange(first, first + len(cells)), cells], schema=CELLS)
            yield checked(without_blank_rows(batch), file)
            first += len(cells)


def _next_block(pieces: Iterator[str]) -> Iterator[str]:
    size = 0
    while size < _BLOCK_CHARACTERS and (piece := next(pieces, None)) is not None:
        size += len(piece)
        yield piece


def _rows(
    first: int, ahead: deque[str], pieces: Iterator[str], delimiter: str, file: str
) -> tuple[list[tuple[int, list[str]]], int]:
    """The rows that begin in `ahead`, each with its line, and the number of the next line.

    Broken quoting in one row never takes the following rows with it.
    """
    rows, number, end = [], first, first + len(ahead)
    while number < end:
        line = ahead.popleft()
        cells, extra_lines = _row(line, ahead, pieces, delimiter, f"{file}, line {number}")
        rows.append((number, cells))
        for _ in range(extra_lines):
            ahead.popleft()
        number += 1 + extra_lines
    return rows, number


def _row(
    line: str, ahead: deque[str], pieces: Iterator[str], delimiter: str, place: str
) -> tuple[list[str], int]:
    """A row's cells, and how many more lines it takes. A quote is doubled, or else escaped."""
    for escaped in (False, True) if '"' in line else ():
        record = _record(line, ahead, pieces)
        record = map(_doubled_quotes, record) if escaped else record
        reader = csv.reader(record, delimiter=delimiter, skipinitialspace=True, strict=True)
        try:
            cells = next(reader)
        except csv.Error as error:
            if "field limit" in str(error) and reader.line_num == 1:
                raise limits.too_long_a_cell(place) from None
            continue
        if reader.line_num == 1 or not _swallows_rows(line, cells, delimiter):
            return cells, reader.line_num - 1
    return _split_leniently(line, delimiter), 0


def _record(first: str, ahead: deque[str], pieces: Iterator[str]) -> Iterable[str]:
    """A row's first line, then as many more as are asked for, which stay in `ahead`."""
    yield first
    yield from ahead
    for piece in pieces:
        ahead.extend(lines := list(_lines([piece])))
        yield from lines


def _doubled_quotes(line: str) -> str:
    return re.sub(r'\\([\\"])', lambda escape: '""' if escape[1] == '"' else "\\", line)


def _swallows_rows(first_line: str, cells: list[str], delimiter: str) -> bool:
    """Whether two stray quotes, such as inch marks, made one cell of several whole rows."""
    first = first_line.split(delimiter)
    inner = [line.split(delimiter) for line in delimiter.join(cells).split("\n")[1:] if line]
    return (
        len(first) == len(cells)
        and bool(inner)
        and all(
            len(row) == len(first)
            and any(a[:1].isdigit() and b[:1].isdigit() for a, b in zip(row, first, strict=True))
            for row in inner
        )
    )


def _split_leniently(line: str, delimiter: str) -> list[str]:
    """One line on its own. Quotes that do not enclose a whole cell are part of its text."""
    line = line.rstrip("\n")
    if '"' not in line:
        return line.split(delimiter)
    mark = re.escape(delimiter)
    cell = re.compile(rf' *"((?:""|[^"]|"(?! *(?:{mark}|$)))*+)" *(?={mark}|$)|[^{mark}]*')
    cells, position = [], 0
    while position <= len(line) and (found := cell.match(line, position)):
        cells.append(found[0] if found[1] is None else found[1].replace('""', '"'))
        position = found.end() + 1
    return cells
