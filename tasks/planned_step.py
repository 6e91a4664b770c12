"""A step with its SELECTs, ready to run."""

import time
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass

from fleetlife.errors import TransientError, explained
from fleetlife.operations.blas import one_blas_thread
from fleetlife.signals import stops_unmasked
from fleetlife.tasks.context import Run
from fleetlife.tasks.step import Step
from fleetlife.warehouse.chores import Chore
from fleetlife.warehouse.selects import Select

Work = Select | Step


@dataclass(frozen=True)
class PlannedStep:
    step: Step
    # In order: its SELECTs and its function, each with the tables that are needed afterwards.
    work: tuple[tuple[Work, frozenset[str]], ...]

    @property
    def name(self) -> str:
        return self.step.name

    @property
    def chores(self) -> list[Chore]:
        return [Chore.of(work) for work, _ in self.work if isinstance(work, Select)]

    def call_directly(self, run: Run, retry_delays_seconds: Sequence[float]) -> None:
        for delay in retry_delays_seconds:
            with suppress(TransientError):
                return self.perform(run)
            time.sleep(delay)
        return self.perform(run)

    def perform(self, run: Run) -> None:
        # Until the function is done the step may be tried again, so nothing is freed.
        may_free = self.step.function is None
        with explained(), stops_unmasked(), one_blas_thread():
            for work, still_needed in self.work:
                if isinstance(work, Select):
                    run.chores.do(Chore.of(work))
                elif work.function:
                    with run.workspace.declared(work.reads, work.makes):
                        work.function(run)
                    run.chores.note_made(work.makes)
                    may_free = True
                if may_free:
                    run.workspace.keep_only(still_needed)
