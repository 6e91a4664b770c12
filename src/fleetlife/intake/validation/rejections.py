"""Putting converted rows to the suites, many files to a call, and recording those rejected."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field

import pyarrow as pa
import pyarrow.compute as pc

from fleetlife.intake.cells.arrays import NUMBER_MARK
from fleetlife.intake.cells.words import quoted
from fleetlife.intake.mapping.layout import Layout
from fleetlife.intake.validation.suites import Breach, Helper, find_breaches, tested_columns
from fleetlife.intake.versions.storage import Storage
from fleetlife.warehouse.store import StoredSheet

REJECTED = pa.schema([("line", pa.int64()), ("message", pa.string()), ("raw", pa.string())])
_CHUNK_ROWS = 2_000_000


@dataclass(eq=False)
class Unchecked:
    """A converted sheet, with the names of its files in the storage."""

    file: str
    stored: StoredSheet
    layout: Layout
    rows: str
    rejected: str
    messages: dict[int, str] = field(default_factory=dict)  # by line


def validate(sheets: Sequence[Unchecked], storage: Storage, helper: Helper | None) -> None:
    """Write each sheet's file of rejected rows."""
    for table in sorted({sheet.layout.source.table for sheet in sheets}):
        alike = [sheet for sheet in sheets if sheet.layout.source.table == table]
        for chunk in _chunks(alike, tested_columns(table), storage):
            for breach in find_breaches(table, chunk, helper):
                places = chunk.select(["sheet", "line"]).take(breach.rows).to_pydict().values()
                for index, line, value in zip(*places, breach.values, strict=True):
                    _add_message(alike[index], line, breach, value)
    for sheet in sheets:
        storage.write_typed(sheet.rejected, REJECTED, _rejected_rows(sheet, storage))


def _chunks(
    sheets: Sequence[Unchecked], columns: list[str], storage: Storage
) -> Iterator[pa.Table]:
    batches, size = [], 0
    for index, sheet in enumerate(sheets):
        for batch in storage.read(sheet.rows, sheet.file, [*columns, "line", "wanted"]):
            batch = batch.filter(batch["wanted"]) if batch["wanted"].false_count else batch
            batches.append(batch.append_column("sheet", pa.repeat(index, len(batch))))
            size += len(batch)
            if size >= _CHUNK_ROWS:
                yield pa.Table.from_batches(batches)
                batches, size = [], 0
    if size:
        yield pa.Table.from_batches(batches)


def _add_message(sheet: Unchecked, line: int, breach: Breach, value: object) -> None:
    said = sheet.messages.get(line, "")
    if breach.column is None:
        message = breach.message.format(value=value)
    else:
        label = f"{sheet.layout.label(breach.column)}: "
        if label in said:  # one fault to a column: what was unreadable is not also missing
            return
        shown = f"{value:g}" if isinstance(value, int | float) else quoted(str(value))
        message = label + breach.message.format(value=shown)
    sheet.messages[line] = f"{said} {message}".lstrip()


def _rejected_rows(sheet: Unchecked, storage: Storage) -> Iterator[pa.RecordBatch]:
    if not sheet.messages:
        return
    prefix = f"Sheet {quoted(sheet.stored.name)}: " if sheet.stored.name else ""
    lines = pa.array(sorted(sheet.messages), pa.int64())
    for batch in storage.read(sheet.stored.cells, sheet.file):
        first, last = batch["line"][0], batch["line"][-1]
        near = lines.filter(pc.and_(pc.greater_equal(lines, first), pc.less_equal(lines, last)))
        batch = batch.filter(pc.is_in(batch["line"], near))
        raw = pc.binary_join(batch["cells"], sheet.stored.delimiter or "|")
        messages = [prefix + sheet.messages[line] for line in batch["line"].to_pylist()]
        raw = pc.replace_substring(raw, NUMBER_MARK, "")
        yield pa.record_batch([batch["line"], messages, raw], schema=REJECTED)
