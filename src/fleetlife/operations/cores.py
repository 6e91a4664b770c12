"""Spreading jobs over this machine's cores.

The calling process works through the jobs itself and times them. Workers join in only when
enough is left to repay their start, so a small fleet starts none and a large one waits for none.
"""

import math
import time
from collections import deque
from collections.abc import Callable, Sequence
from concurrent.futures import Future, wait
from contextlib import suppress
from multiprocessing import Pipe
from typing import Any

from loky import ProcessPoolExecutor, cpu_count

from fleetlife.operations.children import environment
from fleetlife.operations.load import OtherThreads
from fleetlife.operations.worker import Job, Result, import_modules, run_batch, start_worker
from fleetlife.version import VERSION

# About what a process spends on importing SciPy and lifelines.
START_SECONDS = 4.0
_BATCH_SECONDS = 0.5
# Of one core: less room than this is no room for another thread.
_LEAST_ROOM = 0.8
_ONE_THREAD = {f"{library}_NUM_THREADS": "1" for library in ("OMP", "OPENBLAS", "MKL")}


class Cores:
    """Workers, once started, serve every later call until `close`."""

    def __init__(self, count: int | None = None, start_seconds: float = START_SECONDS) -> None:
        self._count = count or cpu_count()
        self._start_seconds = start_seconds
        # A pool for each worker, so that one can be added or lost alone; and its last batches.
        self._workers: dict[ProcessPoolExecutor, deque[Future[Any]]] = {}
        self._lifeline = Pipe(duplex=False)
        self._other_threads = OtherThreads()

    @property
    def are_all_busy(self) -> bool:
        """With the workers and with this process's other threads. Any thread may ask."""
        workers = self._workers.copy().values()
        busy_workers = sum(bool(last) and not last[-1].done() for last in workers)
        return self._count - busy_workers - self._other_threads.busy_cores() < _LEAST_ROOM

    def start_early(self, modules: Sequence[str]) -> None:
        """Where much work is sure to come, one worker can do its imports beforehand."""
        self._start_workers(1)
        with suppress(Exception):  # There is but one core, or the worker could not start.
            next(iter(self._workers)).submit(import_modules, modules)

    def call(self, function: Callable[[Job], Result], job: Job) -> Result:
        """On the worker that `start_early` prepares. Without one, or if it fails, here."""
        with suppress(Exception):
            answer = next(iter(self._workers)).submit(run_batch, function, [job], VERSION)
            result: Result = _ended(answer).result()[0]
            return result
        return function(job)

    def map(self, function: Callable[[Job], Result], jobs: Sequence[Job]) -> list[Result]:
        results: dict[int, Result] = {}
        handed_out: dict[range, Future[list[Result]]] = {}
        waiting, seconds = range(len(jobs)), 0.0
        while waiting:
            index, waiting, began = waiting[0], waiting[1:], time.thread_time()
            results[index] = function(jobs[index])
            # The first job may have had libraries to import.
            seconds += max(time.thread_time() - began - (0 if index else START_SECONDS), 0)
            seconds_left = len(waiting) * seconds / len(results)
            for worker, last in self._with_room(seconds_left):
                # Batches shrink towards the end, so that all finish together.
                parts = max(seconds_left / _BATCH_SECONDS, 4 * self._count)
                # From the far end, so that a few long jobs there do not come last.
                batch = waiting[-math.ceil(len(waiting) / parts) :]
                with suppress(Exception):  # The worker has died, or could not start.
                    last.append(
                        worker.submit(run_batch, function, [jobs[i] for i in batch], VERSION)
                    )
                    handed_out[batch], waiting = last[-1], waiting[: -len(batch)]
        for batch, future in handed_out.items():
            # A batch that failed is done again here, which meets any fault in it first hand.
            failed = _ended(future).exception()
            done = (function(jobs[i]) for i in batch) if failed else future.result()
            results.update(zip(batch, done, strict=True))
        return [results[index] for index in range(len(jobs))]

    def close(self) -> None:
        while self._workers:
            self._workers.popitem()[0].shutdown(kill_workers=True)

    def _with_room(self, seconds_left: float) -> list[tuple[Any, deque[Future[Any]]]]:
        """The workers that are worth a batch, and have none waiting."""
        self._start_workers(int(seconds_left / self._start_seconds))
        workers = self._workers.items() if seconds_left > _BATCH_SECONDS else ()
        return [(worker, last) for worker, last in workers if len(last) < 2 or last[0].done()]

    def _start_workers(self, wanted: int) -> None:
        for _ in range(min(self._count - 1, wanted) - len(self._workers)):
            # After `kill -9`, loky's helper would warn of the locks that it clears away.
            with environment({"PYTHONWARNINGS": "ignore"}), suppress(OSError):
                pool = ProcessPoolExecutor(
                    1, initializer=start_worker, initargs=self._lifeline[:1], env=_ONE_THREAD
                )
                self._workers[pool] = deque(maxlen=2)


def _ended(future: Future[Any]) -> Future[Any]:
    while not future.done():
        wait([future], 0.5)  # On Windows, Ctrl-C cannot end a wait without limit.
    return future
