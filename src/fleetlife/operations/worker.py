"""What a worker process does, on this machine or on a cluster."""

import importlib
import multiprocessing
import os
import signal
import threading
from collections.abc import Callable, Sequence
from multiprocessing.connection import Connection, wait
from typing import TypeVar

from fleetlife.errors import FleetlifeError
from fleetlife.libraries import collect_garbage_seldom, garbage_seldom_collected, quiet_libraries
from fleetlife.operations.blas import one_blas_thread
from fleetlife.version import VERSION

Job = TypeVar("Job")
Result = TypeVar("Result")

# A Dask worker may have several threads, and lifelines' autograd is not safe among them.
_one_at_a_time = threading.Lock()


def run_batch(function: Callable[[Job], Result], jobs: Sequence[Job], version: str) -> list[Result]:
    if version != VERSION:
        raise FleetlifeError(
            f"A worker has fleetlife {VERSION}, and this run {version}. Install the same on both."
        )
    with _one_at_a_time, quiet_libraries(), garbage_seldom_collected(), one_blas_thread():
        return [function(job) for job in jobs]


def import_modules(names: Sequence[str]) -> None:
    with quiet_libraries():
        for name in names:
            importlib.import_module(name)


def start_worker(lifeline: Connection) -> None:
    """The system closes the lifeline however the parent ends, and the worker then goes at once."""

    def watch() -> None:
        wait([lifeline])
        os._exit(0)

    collect_garbage_seldom()
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # The parent ends its workers.
    os.dup2(os.open(os.devnull, os.O_WRONLY), 1)  # Solvers print, even from C.
    if "fork" in multiprocessing.get_all_start_methods():
        # Nothing forks here. But a library's locks then have no names, which a kill would leak.
        multiprocessing.set_start_method("fork", force=True)
    threading.Thread(target=watch, daemon=True).start()
