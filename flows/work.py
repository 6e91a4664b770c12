"""The way from a fleet's inbox to its published tables, with or without Prefect."""

import time
from collections.abc import Callable

from fleetlife.errors import FleetlifeError
from fleetlife.result import RunResult
from fleetlife.schema.published import PUBLISHED
from fleetlife.tasks.context import Run
from fleetlife.tasks.planned_step import PlannedStep
from fleetlife.tasks.step import Step

# Someone is waiting for a run started by hand. An unattended one can afford patience.
_MANUAL_RETRY_SECONDS = (1, 2)
_UNATTENDED_RETRY_SECONDS = (5, 15, 40, 120, 420)


class Work:
    """The steps of one run, and how far they have come."""

    def __init__(
        self,
        run: Run,
        on_step: Callable[[str], None] = lambda title: None,
        *,
        unattended: bool = False,
    ) -> None:
        # The steps' libraries load only now, which spares `serve` and a refused run their seconds.
        from fleetlife.flows.steps import WHOLE_RUN

        self.run = run
        self.retry_delays_seconds = (
            _UNATTENDED_RETRY_SECONDS if unattended else _MANUAL_RETRY_SECONDS
        )
        self.steps_begun = 0
        self.result: RunResult | None = None
        self._steps = WHOLE_RUN
        self._on_step = on_step
        self._done_ahead: dict[str, str | FleetlifeError] = {}
        selects = [chore for step in self._steps for chore in step.chores]
        run.chores.foresee([*selects, *run.new_files.early_chores])

    def directly(self) -> RunResult:
        def perform(step: PlannedStep) -> None:
            self._on_step(step.name)
            step.call_directly(self.run, self.retry_delays_seconds)

        return self.carry_out(perform)

    def carry_out(self, perform: Callable[[PlannedStep], None]) -> RunResult:
        from fleetlife.report.summary import summarise  # As late as the steps.

        for step in self._steps:
            self.steps_begun += 1
            perform(step)
        self.result = summarise(self.run.workspace, self.run.folder, self.run.record.run_id)
        return self.result

    def get_ahead(self, until: Callable[[], bool]) -> None:
        """Work while Prefect's server starts, and keep each outcome for the step's task.

        Publishing always waits for its task, so nothing is published that Prefect has not seen.
        """
        for step in self._steps:
            if until() or "runs" in step.step.makes:
                return
            try:
                account = self.attempt(step)
            except FleetlifeError as error:
                self._done_ahead[step.name] = error
                return
            self._done_ahead[step.name] = f"Done while Prefect's server was starting. {account}"

    def attempt(self, step: PlannedStep) -> str:
        """Try a step once, unless that was done ahead. Gives an account of it for the log."""
        match self._done_ahead.pop(step.name, None):
            case FleetlifeError() as error:
                raise error
            case str() as account:
                return account
        self._on_step(step.name)
        began = time.monotonic()
        step.perform(self.run)
        account = f"Took {time.monotonic() - began:.1f} s."
        counts = ", ".join(f"{table} {rows:,}" for table, rows in self._rows_made(step).items())
        return f"{account} Rows: {counts}." if counts else account

    def _rows_made(self, step: PlannedStep) -> dict[str, int]:
        """Of the tables that outlast the step. To count a working view would be to compute it."""
        rows = self.run.workspace.rows
        kept = {row["table_name"] for row in rows("select table_name from duckdb_tables()")}
        kept |= PUBLISHED.keys()
        made = (
            table
            for work, _ in step.work
            for table in (work.makes if isinstance(work, Step) else (work.name,))
        )
        return {t: rows(f"select count(*) as n from {t}")[0]["n"] for t in made if t in kept}
