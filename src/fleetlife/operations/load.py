"""How many cores the other threads of this process keep busy, DuckDB's among them."""

import threading
import time

# Windows counts CPU time in steps of 16 ms.
_SHORTEST_SECONDS = 0.05


class OtherThreads(threading.local):
    """Each thread that asks has a count of its own."""

    def __init__(self) -> None:
        self._since, self._cores = _clocks(), 0.0

    def busy_cores(self) -> float:
        """The mean since the last answer, which stands until a new one can be measured."""
        now = _clocks()
        seconds, cpu_seconds = now[0] - self._since[0], now[1] - self._since[1]
        if seconds >= _SHORTEST_SECONDS:
            self._since, self._cores = now, cpu_seconds / seconds
        return self._cores


def _clocks() -> tuple[float, float]:
    return time.monotonic(), time.process_time() - time.thread_time()
