"""Fleets from strings, for tests."""

import os
import subprocess
import sys
import textwrap
from contextlib import closing, contextmanager
from functools import cache, lru_cache
from pathlib import Path

from filelock import FileLock

import fleetlife
from fleetlife.folder import FleetFolder
from fleetlife.libraries import collect_garbage_seldom, quiet_libraries
from fleetlife.schema.published import PUBLISHED
from fleetlife.warehouse import connection
from fleetlife.warehouse.connection import connect, sql_literal

collect_garbage_seldom()
# On tables this small a second thread only waits, and adds a third to a run's CPU time.
# The commands, and so the demo, still run on every core.
connection._OFFLINE["threads"] = 1
# Attaching a file takes a tenth of the time of starting a database, and ten times that of a query.
_reader = cache(connect)


@lru_cache(maxsize=1)
def _attach(database, _version):
    attach = f"attach {sql_literal(database)} as fleet (read_only)"
    _reader().execute(f"use memory; detach database if exists fleet; {attach}; use fleet")


class Fleet:
    """A fleet's folder. Keyword arguments are CSV files: `orders="..."` is inbox/orders.csv."""

    def __init__(self, root, settings="", **files):
        self.root = Path(root)
        (self.root / "inbox").mkdir(parents=True, exist_ok=True)
        self.set(settings)
        self.put(**files)

    @classmethod
    def at(cls, root):
        """A folder that is already there."""
        fleet = cls.__new__(cls)
        fleet.root = Path(root)
        return fleet

    def set(self, settings):
        (self.root / "fleetlife.toml").write_text(textwrap.dedent(settings), encoding="utf-8")
        return self

    def put(self, **files):
        for name, text in files.items():
            content = textwrap.dedent(text).lstrip("\n")
            (self.root / "inbox" / f"{name}.csv").write_text(content, encoding="utf-8")
        return self

    def run(self, **options):
        self.result = fleetlife.run(self.root, **{"direct": True} | options)
        return self

    def ingest(self):
        """Only take the inbox into the store."""
        with self._as_far_as(["stored_files"], dry=False):
            return self

    def compute(self, *wanted):
        """A dry run as far as these tables or checks, which are then all that `rows` can read.

        Unless it is wanted too, `warnings` holds only what was raised on the way.
        """
        with self._as_far_as(wanted, dry=True) as run:
            run.folder.database.unlink(missing_ok=True)
            run.workspace.execute(f"attach {sql_literal(run.folder.database)} as kept")
            for table in PUBLISHED.keys() & {*wanted, "warnings"}:
                run.workspace.execute(f"create table kept.{table} as from {table}")
        return self

    @contextmanager
    def _as_far_as(self, wanted, dry):
        # These take two seconds to import, which the process that only hands out tests is spared.
        from fleetlife.flows.steps import STEPS
        from fleetlife.settings.loading import load_settings
        from fleetlife.tasks.context import Run
        from fleetlife.tasks.data_flow import plan

        folder = FleetFolder(self.root)
        run = Run(folder, load_settings(folder.settings_file), dry=dry)
        with quiet_libraries(), closing(run):
            for step in plan(STEPS, wanted):
                step.perform(run)
            yield run

    def rows(self, sql, *parameters):
        database = self.root / "fleet.duckdb"
        _attach(database, (database.stat().st_ino, database.stat().st_mtime_ns))
        return _reader().execute(sql, parameters).fetchall()

    def row(self, sql, *parameters):
        (row,) = self.rows(sql, *parameters)
        return row

    def value(self, sql, *parameters):
        (value,) = self.row(sql, *parameters)
        return value


def once_for_all_workers(tmp_path_factory, name, fill):
    """A folder of that name, which the first worker to ask for it fills."""
    shared = tmp_path_factory.getbasetemp()
    if "PYTEST_XDIST_WORKER" in os.environ:
        shared = shared.parent
    with FileLock(shared / f"{name}.lock"):
        if not (shared / name).exists():
            fill(shared / name)
    return shared / name


def command(*arguments, **options):
    """Run the real command in a process of its own."""
    line = [sys.executable, "-m", "fleetlife", *map(str, arguments)]
    return subprocess.run(line, capture_output=True, text=True, timeout=240, **options)
