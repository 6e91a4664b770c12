"""The inbox and the store become the input tables."""

from fleetlife.intake.ingestion import ingest_inbox
from fleetlife.schema.inputs import INPUTS
from fleetlife.tasks.context import Run
from fleetlife.tasks.step import Step, step

INPUT_TABLES = tuple(f"input_{name}" for name in (*INPUTS, "files"))
_STORED = tuple(f"stored_{name}" for name in (*INPUTS, "parts", "rejections", "unmapped", "files"))


@step("Ingest and validate", makes=_STORED)
def ingest(run: Run) -> None:
    ingest_inbox(run.folder, run.settings, run.workspace, run.cores, run.started_at, dry=run.dry)
    if not run.dry:  # A dry run has nowhere to spill to.
        counts = " + ".join(f"(select count(*) from stored_{name})" for name in INPUTS)
        (stored,) = run.workspace.rows(f"select {counts} as row_count")
        run.workspace.limit_memory(stored["row_count"])


settle_repeats = Step("Settle repeats", makes=INPUT_TABLES)
