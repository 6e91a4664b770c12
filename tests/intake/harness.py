"""A fleet's folder on which only the intake runs."""

import textwrap
from contextlib import closing
from datetime import datetime

from fleetlife.folder import FleetFolder
from fleetlife.schema.inputs import INPUTS
from fleetlife.settings.loading import parse_settings
from fleetlife.tasks.context import Run
from fleetlife.tasks.data_flow import plan
from fleetlife.tasks.ingest import ingest
from fleetlife.warehouse.selects import selects, tables_read

NOW = datetime(2025, 1, 15, 9)
_CHECKS = """overwritten_records repeated_lines unlisted_assets negative_costs ids_as_numbers
    nothing_wanted alike_rows padded_twins"""
_INGESTING = plan([ingest], ingest.makes)


class Intake:
    def __init__(self, root, settings=""):
        self.folder = FleetFolder(root)
        self.folder.inbox.mkdir(parents=True)
        self.settings = settings

    def put(self, name, content):
        path = self.folder.inbox / name
        path.parent.mkdir(exist_ok=True)
        if isinstance(content, str):
            content = textwrap.dedent(content).lstrip("\n").encode()
        path.write_bytes(content)
        return self

    def remove(self, name):
        (self.folder.inbox / name).unlink()
        return self

    def run(self, now=NOW, dry=False):
        run = Run(self.folder, parse_settings(textwrap.dedent(self.settings)), dry=True)
        run.started_at, run.dry = now, dry
        with closing(run.cores):
            for step in _INGESTING:
                step.perform(run)
        self._workspace, self._made = run.workspace, set(ingest.makes)
        return self

    def rows(self, sql):
        """The SELECTs change nothing in the folder, so each waits until a test needs it."""
        self._make(tables_read(sql))
        return self._workspace.connection.sql(sql).fetchall()

    def _make(self, tables):
        for table in tables:
            if table in self._made:
                continue
            self._made.add(table)
            if table == "warnings":
                self._make(_CHECKS.split())
            else:
                self._make(selects()[table].reads)
                self._workspace.make(table)

    def column(self, name, table="input_work_orders"):
        return [value for (value,) in self.rows(f"select {name} from {table} order by all")]

    def results(self):
        tables = [*(f"input_{name}" for name in INPUTS), "rejected_rows", "warnings"]
        return {table: self.rows(f"from {table} order by all") for table in tables}

    def stored_bytes(self):
        return {path.name: path.read_bytes() for path in self.folder.store.glob("*")}
