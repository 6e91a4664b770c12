"""Putting versions into the workspace, where SQL applies the rules for repeats."""

from collections.abc import Iterable, Iterator, Sequence
from datetime import datetime

import pyarrow as pa
import pyarrow.compute as pc

from fleetlife.intake.versions.storage import Storage
from fleetlife.intake.versions.typed import TypedSheet, TypedVersion
from fleetlife.schema.inputs import INPUTS
from fleetlife.warehouse.workspace import Workspace

_INSERTED_ROWS = 500_000
_PARTS = """
    part bigint, file varchar, input_table varchar, version bigint, sheet varchar,
    is_latest boolean, is_new boolean, is_redated boolean, shares_sheet boolean, ingested_on date
"""
_PLACE = "part bigint, line bigint"
_OF_EVERY_ROW = ("line", "wanted", "fingerprint", "after_midnight")
_ROW = f"{_PLACE}, wanted boolean, rejected boolean, fingerprint ubigint, after_midnight boolean"


def numbered_parts(versions: Sequence[TypedVersion]) -> Iterator[tuple[int, int, TypedSheet]]:
    """Each part with its number and its version's index. Versions come in order of precedence."""
    parts = ((index, part) for index, typed in enumerate(versions) for part in typed.parts)
    return ((number, index, part) for number, (index, part) in enumerate(parts))


def load(
    versions: Sequence[TypedVersion], new_run: int, storage: Storage, workspace: Workspace
) -> None:
    """Make the stored_* tables: every row of every version, and what is known of its part."""
    latest = {typed.version.file: typed.version.run for typed in versions}
    workspace.create("stored_parts", _PARTS)
    workspace.create("stored_rejections", f"{_PLACE}, message varchar, raw varchar")
    about, rejections = [], []
    by_table: dict[str, list[tuple[int, str, TypedSheet, pa.Array]]] = {t: [] for t in INPUTS}
    for number, index, part in numbered_parts(versions):
        version = versions[index].version
        about.append(
            {
                "part": number,
                "file": version.file,
                "input_table": part.stored.table,
                "version": index,
                "sheet": part.stored.name,
                "is_latest": version.run == latest[version.file],
                "is_new": version.run == new_run,
                "is_redated": part.stored.is_redated,
                "shares_sheet": sum(s.name == part.stored.name for s in version.sheets) > 1,
                "ingested_on": datetime.fromisoformat(version.ingested_at).date(),
            }
        )
        rejected = [_numbered(batch, number) for batch in storage.read(part.rejected, version.file)]
        rejections += rejected
        lines = pa.chunked_array([batch["line"] for batch in rejected], pa.int64())
        by_table[str(part.stored.table)].append((number, version.file, part, lines))
    workspace.write("stored_parts", about)
    _insert(workspace, "stored_rejections", rejections)
    for table, parts in by_table.items():
        columns = INPUTS[table].sql_types
        typed = ", ".join(f'"{name}" {sql_type}' for name, sql_type in columns.items())
        workspace.create(f"stored_{table}", f"{_ROW}, {typed}")
        batches = (
            _numbered(batch, number).append_column("rejected", pc.is_in(batch["line"], lines))
            for number, file, part, lines in parts
            for batch in storage.read(part.rows, file, [*columns, *_OF_EVERY_ROW])
        )
        _insert(workspace, f"stored_{table}", batches)


def make_stored_rows(workspace: Workspace, query: str) -> None:
    """And a SELECT on it, ahead of the data flow: what it finds needs the storage."""
    for name in ("stored_asset_ids", "padded_ids", "stored_rows", query):
        workspace.make(name)


def _numbered(batch: pa.RecordBatch, number: int) -> pa.RecordBatch:
    return batch.append_column("part", pa.repeat(number, len(batch)))


def _insert(workspace: Workspace, table: str, batches: Iterable[pa.RecordBatch]) -> None:
    def flush(held: list[pa.RecordBatch]) -> None:
        workspace.connection.register("incoming", pa.Table.from_batches(held))
        workspace.execute(f"insert into {table} by name select * from incoming")
        workspace.connection.unregister("incoming")

    held, size = [], 0
    for batch in batches:
        held.append(batch)
        if (size := size + len(batch)) >= _INSERTED_ROWS:
            flush(held)
            held, size = [], 0
    if held:
        flush(held)
