"""Cells as read: the one shape that every reader gives, and that the store keeps."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from fleetlife.intake import limits
from fleetlife.intake.cells.raw_bytes import (
    NO_BYTE,
    PRINTABLE,
    Bytes,
    all_bytes,
    among,
    byte_offsets,
    first_bytes,
    last_bytes,
)

# A row is its line number and its cells as text. Blank rows are left out.
CELLS = pa.schema([("line", pa.int64()), ("cells", pa.list_(pa.string()))])
# Begins a cell that its file holds as a fractional number, whose point is then no guess.
NUMBER_MARK = "\0"
BATCH_CELLS = 400_000
# A text with none of these at either end has nothing to trim.
_LOOSE_ENDS = bytes(range(NO_BYTE)).translate(None, PRINTABLE) + b" ="


@dataclass(frozen=True)
class Sheet:
    """One grid of a file. Only a workbook's sheets have names, and only text has a delimiter."""

    batches: Iterator[pa.RecordBatch]
    name: str = ""
    hidden: bool = False
    delimiter: str = ""
    doubt: str | None = None  # about the encoding that its text was read in


def batched(rows: Iterable[tuple[int, list[str]]], place: str) -> Iterator[pa.RecordBatch]:
    """Numbered rows as batches of CELLS, within the limits."""
    lines, grid, size = [], [], 0
    for line, cells in rows:
        if not any(cells):
            continue
        if len(cells) > limits.MAX_COLUMNS:
            if any(cells[limits.MAX_COLUMNS :]):
                raise limits.too_many_columns(f"{place}, line {line}")
            cells = cells[: limits.MAX_COLUMNS]
        lines.append(line)
        grid.append(cells)
        size += len(cells)
        if size >= BATCH_CELLS:
            yield checked(pa.record_batch([lines, grid], schema=CELLS), place)
            lines, grid, size = [], [], 0
    if lines:
        yield checked(pa.record_batch([lines, grid], schema=CELLS), place)


def checked(batch: pa.RecordBatch, place: str) -> pa.RecordBatch:
    cells = batch["cells"].flatten()
    if np.diff(byte_offsets(cells)).max(initial=0) <= limits.MAX_CELL_CHARACTERS:
        return batch
    too_long = pc.greater(pc.utf8_length(cells), limits.MAX_CELL_CHARACTERS)
    if too_long.true_count:
        row = pc.list_parent_indices(batch["cells"]).filter(too_long)[0].as_py()
        raise limits.too_long_a_cell(f"{place}, line {batch['line'][row]}")
    return batch


def without_blank_rows(batch: pa.RecordBatch) -> pa.RecordBatch:
    cells = batch["cells"]
    is_filled = np.diff(byte_offsets(cells.values)[cells.offsets.to_numpy()]) > 0
    return batch if is_filled.all() else batch.filter(is_filled)


def rows_from(columns: list[pa.Array]) -> pa.ListArray:
    """Columns of text, as the cells of each row."""
    height, width = len(columns[0]), len(columns)
    by_row = np.arange(height * width).reshape(width, height).T.ravel()
    offsets = np.arange(height + 1, dtype=np.int32) * width
    return pa.ListArray.from_arrays(offsets, pa.concat_arrays(columns).take(by_row))


def column_at(cells: pa.ListArray, position: int) -> pa.Array:
    """One column, trimmed. A row that stops short has an empty cell there."""
    offsets = cells.offsets.to_numpy()
    indices = offsets[:-1] + position
    if (is_short := indices >= offsets[1:]).any():
        column = cells.values.take(pa.array(indices, mask=is_short)).fill_null("")
    else:
        column = cells.values.take(indices)
    if not any(among(ends(column), _LOOSE_ENDS).any() for ends in (first_bytes, last_bytes)):
        return column
    column = pc.utf8_trim(pc.utf8_trim_whitespace(column), "\ufeff\u200b\x1a")
    if pc.starts_with(column, '="').true_count:  # how exports make Excel keep leading zeros
        column = pc.replace_substring_regex(column, r'^="([^"]*)"$', r"\1")
    return column


def first_bytes_at(cells: pa.ListArray, position: int) -> Bytes:
    """Of one column, untrimmed."""
    offsets = cells.offsets.to_numpy()
    indices = offsets[:-1].astype(np.intp) + position
    found = first_bytes(cells.values, np.minimum(indices, len(cells.values) - 1))
    return np.where(indices < offsets[1:], found, NO_BYTE)


def unmarked(texts: pa.Array) -> pa.Array:
    is_marked = NUMBER_MARK.encode() in all_bytes(texts)
    return pc.utf8_ltrim(texts, NUMBER_MARK) if is_marked else texts


def narrowed(texts: pa.Array) -> pa.Array:
    """With full-width digits, letters and signs as their plain forms."""
    if all_bytes(texts).isascii():
        return texts
    is_wide = matches(texts, "[\uff01-\uffe6\u3000]")
    return (
        pc.if_else(is_wide, pc.utf8_normalize(texts, "NFKC"), texts)
        if is_wide.true_count
        else texts
    )


def matches(texts: pa.Array, pattern: str, never_first: bytes = b"") -> pa.Array:
    """Whether each text has the pattern, in any case. NULL has not.

    It is not tried on a text that begins with a byte of `never_first`.
    """
    if never_first:
        is_tried = pa.array(~among(first_bytes(texts), never_first))
        if is_tried.false_count:
            return pc.replace_with_mask(
                is_tried, is_tried, matches(texts.filter(is_tried), pattern)
            )
    if texts.null_count == len(texts):  # to compile a pattern takes longer than a small file
        return pa.repeat(False, len(texts))
    return pc.match_substring_regex(texts, pattern, ignore_case=True).fill_null(False)


def only(values: pa.Array, mask: pa.Array) -> pa.Array:
    """The values where the mask is true, and NULL elsewhere."""
    if mask.true_count == len(values):
        return values
    if not mask.true_count:
        return pa.nulls(len(values), values.type)
    return pc.if_else(mask, values, pa.scalar(None, values.type))


def rows_with(cells: pa.ListArray, mask: pa.Array) -> pa.Array:
    """Whether each row has a cell for which a mask over the flattened cells is true."""
    found = np.zeros(len(cells), bool)
    lengths = cells.value_lengths().to_numpy()
    found[np.repeat(np.arange(len(cells)), lengths)[mask.to_numpy(zero_copy_only=False)]] = True
    return pa.array(found)
