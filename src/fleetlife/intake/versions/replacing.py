"""When a file changes: taking the rows that its new version replaces out of the earlier ones."""

import uuid
from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np
import pyarrow as pa
from numpy.typing import NDArray

from fleetlife.intake.versions.loading import make_stored_rows, numbered_parts
from fleetlife.intake.versions.storage import Storage
from fleetlife.intake.versions.typed import TypedSheet, TypedVersion
from fleetlife.schema.inputs import INPUTS
from fleetlife.warehouse.workspace import Workspace

_TALLIES = """
    select new_version, count(*) filter (differs and not spared), count(*) filter (spared)
    from replaced_rows group by new_version
"""


def prune(
    versions: Sequence[TypedVersion], storage: Storage, workspace: Workspace
) -> list[TypedVersion]:
    """The versions without the replaced rows, which leave the workspace too."""
    make_stored_rows(workspace, "replaced_rows")
    gone = workspace.columns("select part, line from replaced_rows where not spared")
    pruned = list(versions)
    for index, overwritten, spared in workspace.execute(_TALLIES).fetchall():
        version = replace(pruned[index].version, overwritten_rows=overwritten, spared_rows=spared)
        pruned[index] = replace(pruned[index], version=version)
    touched = set(np.unique(gone["part"]))
    for number, index, part in numbered_parts(versions):
        if number in touched:
            lines = gone["line"][gone["part"] == number]
            pruned[index] = _without(pruned[index], part, lines, storage)
    for table in (*INPUTS, "rejections"):
        workspace.execute(
            f"delete from stored_{table} as stored using replaced_rows as gone "
            "where stored.part = gone.part and stored.line = gone.line and not gone.spared"
        )
    return pruned


def _without(
    typed: TypedVersion, part: TypedSheet, lines: NDArray[np.int64], storage: Storage
) -> TypedVersion:
    version = typed.version
    lines = np.sort(lines)

    def remaining(name: str) -> Iterator[pa.RecordBatch]:
        for batch in storage.read(name, version.file):
            own = batch["line"].to_numpy()
            nearest = lines[np.minimum(np.searchsorted(lines, own), len(lines) - 1)]
            yield batch.filter(nearest != own)

    parts, at = list(typed.parts), typed.parts.index(part)
    if count := part.stored.rows - len(lines):
        cells = storage.write_cells(remaining(part.stored.cells))
        assert cells is not None
        stored = replace(part.stored, cells=cells, rows=count)
        parts[at] = rest = replace(part, stored=stored, stem=uuid.uuid4().hex)
        for old, new in ((part.rows, rest.rows), (part.rejected, rest.rejected)):
            storage.write_typed(new, storage.schema(old), remaining(old))
    else:
        del parts[at]
    return TypedVersion(replace(version, sheets=tuple(p.stored for p in parts)), tuple(parts))
