"""The new database and the new exports, built a table at a time where nobody reads them."""

import shutil
from functools import partial
from pathlib import Path
from tempfile import TemporaryDirectory

from fleetlife.folder import FleetFolder
from fleetlife.schema.published import PUBLISHED
from fleetlife.schema.table import Table
from fleetlife.warehouse.chores import Chore, Chores
from fleetlife.warehouse.connection import sql_literal
from fleetlife.warehouse.workspace import Workspace


class NewFiles:
    def __init__(self, folder: FleetFolder) -> None:
        self._folder = folder
        # DuckDB would put the name of its write log before the ?
        self._elsewhere = TemporaryDirectory() if "?" in str(folder.scratch) else None
        site = Path(self._elsewhere.name) if self._elsewhere else folder.scratch
        self._database = site / folder.database.name

    @property
    def early_chores(self) -> list[Chore]:
        """For all tables but the two that publishing itself adds to."""
        return [self._chore(name) for name in PUBLISHED if name not in ("runs", "warnings")]

    def finish(self, workspace: Workspace, chores: Chores) -> dict[Path, Path]:
        """Gives each target's built file, which is in the scratch folder."""
        folder = self._folder
        for name in PUBLISHED:
            chores.do(self._chore(name))
        # Unlike the checkpoint on closing, this one reports a full disk.
        workspace.execute("checkpoint published; detach published")
        if self._elsewhere:
            shutil.move(self._database, folder.scratch)
        targets = [folder.database, *(folder.exports / f"{name}.parquet" for name in PUBLISHED)]
        return {target: folder.scratch / target.name for target in targets}

    def close(self) -> None:
        if self._elsewhere:
            self._elsewhere.cleanup()

    def _chore(self, name: str) -> Chore:
        return Chore(f"published.{name}", (name,), partial(self._add, PUBLISHED[name]))

    def _add(self, table: Table, workspace: Workspace) -> None:
        name, order = f"published.{table.name}", table.order_by or table.key
        export = self._folder.scratch / f"{table.name}.parquet"
        comments = (
            f'comment on column {name}."{column.name}" is {sql_literal(column.meaning)};'
            for column in table.columns
        )
        # The oldest storage format, because BI tools bring older DuckDB clients. No write log,
        # because each commit would wait for the disk, and a file half built is thrown away.
        workspace.execute(
            f"attach if not exists {sql_literal(self._database)} as published"
            " (storage_version 'v1.0.0', recovery_mode no_wal_writes)"
        )
        workspace.execute(
            f"create or replace table {name} as from {table.name} order by {order};"
            f"comment on table {name} is {sql_literal(table.meaning)}; {' '.join(comments)}"
        )
        # By default, much time goes on dictionaries of ids and numbers that seldom repeat.
        workspace.execute(
            f"copy {name} to {sql_literal(export)}"
            " (format parquet, preserve_order true, dictionary_size_limit 2048)"
        )
