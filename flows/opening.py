"""What surrounds the steps of a run: the folder's lock, the settings and the run's record."""

import threading
import time
import uuid
from collections.abc import Iterator
from contextlib import ExitStack, closing, contextmanager, suppress
from dataclasses import replace
from datetime import date

from fleetlife.errors import FleetlifeError, explained
from fleetlife.folder import FleetFolder
from fleetlife.intake.inbox import LARGE_BYTES, list_inbox
from fleetlife.libraries import garbage_seldom_collected, quiet_libraries
from fleetlife.operations.cores import Cores
from fleetlife.settings.fleet import Settings
from fleetlife.settings.loading import load_settings, with_as_of
from fleetlife.signals import stoppable, stops_unmasked, uninterrupted
from fleetlife.tasks.context import Run
from fleetlife.warehouse.lock import FolderBusyError, hold
from fleetlife.warehouse.publishing import refuse_newer_format
from fleetlife.warehouse.run_log import Outcome, RunRecord, record_killed_runs, record_run

_STILL_SECONDS = 5
_PATIENCE_SECONDS = 600
# Runs in threads of one process would share lifelines' autograd and the filters of warnings.
_one_run_at_a_time = threading.RLock()


@contextmanager
def opened_run(
    folder: FleetFolder, as_of: date | str | None, *, unattended: bool = False
) -> Iterator[Run]:
    """Nobody is waiting for an `unattended` run, so it waits for copies and for other runs."""
    with explained(), stoppable(), ExitStack() as stack:
        if unattended:
            _let_copies_finish(folder)
        try:
            stack.enter_context(hold(folder, _PATIENCE_SECONDS if unattended else 0))
        except FolderBusyError as error:
            if unattended:
                _record_refusal(folder, load_settings(folder.settings_file), error)
            raise
        cores = stack.enter_context(closing(Cores()))
        _prepare_worker(cores, folder)
        record_killed_runs(folder)
        try:
            settings = with_as_of(load_settings(folder.settings_file), as_of)
        except FleetlifeError as error:
            _record_refusal(folder, Settings(), error)
            raise
        with (
            _one_run_at_a_time,
            quiet_libraries(),
            garbage_seldom_collected(),
            closing(Run(folder, settings, cores)) as run,
            _recorded(run),
        ):
            refuse_newer_format(folder)
            yield run


def _prepare_worker(cores: Cores, folder: FleetFolder) -> None:
    """A large fleet will need one, and a core is idle while settings and libraries load here."""
    with suppress(FleetlifeError, OSError):  # Ingestion will meet it too, and explain.
        if sum(file.size_and_time[0] for file in list_inbox(folder.inbox)) >= LARGE_BYTES:
            cores.start_early(["fleetlife.models", "pandas", "scipy.stats"])


def _let_copies_finish(folder: FleetFolder) -> None:
    """Half a CSV file can look whole, and a slow copy may pause for as long as reading takes."""
    deadline = time.monotonic() + _PATIENCE_SECONDS
    with suppress(FleetlifeError, OSError):  # The run will meet it too, and explain.
        while time.monotonic() < deadline and any(
            abs(time.time() - file.path.stat().st_mtime) < _STILL_SECONDS
            for file in list_inbox(folder.inbox)
        ):
            time.sleep(1)


def _record_refusal(folder: FleetFolder, settings: Settings, reason: FleetlifeError) -> None:
    """Record a run that failed before it could begin."""
    now, run_id = settings.now().isoformat(), uuid.uuid4().hex[:12]
    record_run(folder, RunRecord(run_id, now, now, outcome="failed", message=str(reason)))


@contextmanager
def _recorded(run: Run) -> Iterator[None]:
    def finish(outcome: Outcome, message: str | None = None) -> None:
        with uninterrupted():  # Ctrl-C is often pressed twice.
            now = run.settings.now().isoformat()
            ended = replace(run.record, finished_at=now, outcome=outcome, message=message)
            record_run(run.folder, ended)

    record_run(run.folder, run.record)
    try:
        with explained(), stops_unmasked():
            yield
    except FleetlifeError as error:
        finish("failed", str(error))
        raise
    except BaseException:
        finish("interrupted", "The run was stopped.")
        raise
    finish("ok")
