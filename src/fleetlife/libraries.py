"""Keeping the libraries quiet: they send nothing out, and print nothing of their own accord."""

import atexit
import gc
import logging
import os
import warnings
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager

# Prefect and Great Expectations read these when they are imported.
NO_TELEMETRY = {
    "DO_NOT_TRACK": "1",
    "GX_ANALYTICS_ENABLED": "false",
    "PREFECT_CLOUD_ENABLE_ORCHESTRATION_TELEMETRY": "false",
    "PREFECT_SERVER_ANALYTICS_ENABLED": "false",
}
_LOGGERS = ("great_expectations", "prefect", "EventsWorker", "APILogWorker")


def forbid_telemetry() -> None:
    """A variable that the user has set stands."""
    for name, value in NO_TELEMETRY.items():
        os.environ.setdefault(name, value)


def prepare_own_process() -> None:
    """For a process that is fleetlife's alone, and so need not be left as it was found."""
    forbid_telemetry()
    if _debugging():
        logging.basicConfig()
    else:
        warnings.simplefilter("ignore")
        # Logging stays on, since Prefect's UI gets a run's log from it.
        logging.getLogger().addHandler(logging.NullHandler())
        logging.raiseExceptions = False
    collect_garbage_seldom()
    atexit.register(gc.freeze)  # Or the exit would search for garbage too.


def collect_garbage_seldom() -> None:
    """The libraries make millions of objects and little garbage, and searching takes seconds."""
    gc.set_threshold(100_000)


@contextmanager
def garbage_seldom_collected() -> Iterator[None]:
    """For a process that is someone else's, such as a worker's in a team's pool."""
    thresholds = gc.get_threshold()
    collect_garbage_seldom()
    try:
        yield
    finally:
        gc.set_threshold(*thresholds)


@contextmanager
def quiet_libraries() -> Iterator[None]:
    """The calling program's handlers get every record. With none, the libraries' go nowhere."""
    forbid_telemetry()
    with warnings.catch_warnings(), ExitStack() as stack:
        if getattr(warnings.showwarning, "__module__", None) != logging.__name__:
            # Importing Great Expectations turns the program's warnings into log records.
            stack.callback(logging.captureWarnings, False)
        if not _debugging():
            warnings.simplefilter("ignore")
            nowhere = logging.NullHandler()
            for logger in map(logging.getLogger, _LOGGERS):
                logger.addHandler(nowhere)
                stack.callback(logger.removeHandler, nowhere)
        yield


def _debugging() -> bool:
    return bool(os.environ.get("FLEETLIFE_DEBUG"))
