"""A small simulated fleet, and ways to watch what a run leaves behind."""

import hashlib
import os
import shutil
import socket
import subprocess
import sys
import textwrap
import threading
import time
from contextlib import contextmanager, suppress
from datetime import datetime, timedelta

import numpy as np
import psutil

from tests.support import Fleet

PATIENCE_SECONDS = 240


def orders(family, seed, count=40):
    rng = np.random.default_rng(seed)
    lines = ["order_id,asset_id,family,kind,started_at,downtime_hours,cost"]
    for index, days in enumerate(np.cumsum(20 * rng.weibull(2.5, count))):
        started_at = datetime(2020, 1, 1) + timedelta(days=days)
        lines.append(f"{index},{family}-1,{family},corrective,{started_at:%Y-%m-%d %H:%M},4,900")
    return "\n".join(lines)


def small_fleet(root, settings='fitter = "fast"'):
    return Fleet(root, settings, pumps=orders("pump", 1), fans=orders("fan", 2))


def with_a_new_file(fleet, folder):
    """A copy, with 40 more orders waiting."""
    return Fleet.at(shutil.copytree(fleet.root, folder / "fleet")).put(mills=orders("mill", 3))


def digests(root, *patterns):
    paths = (path for pattern in patterns for path in root.glob(pattern) if path.is_file())
    return {path: hashlib.sha256(path.read_bytes()).hexdigest() for path in paths}


def published(fleet):
    return digests(fleet.root, "fleet.duckdb", "exports/*.parquet", "report/index.html")


def wait_for(condition, seconds=PATIENCE_SECONDS, interval=0.05):
    deadline = time.monotonic() + seconds
    while not (value := condition()):
        assert time.monotonic() < deadline, "The condition never came true."
        time.sleep(interval)
    return value


class Process(subprocess.Popen):
    """A Python process whose descendants can be found even after it has died."""

    def __init__(self, *arguments, environment=None, **options):
        inherited = {k: v for k, v in os.environ.items() if not k.startswith("PREFECT_")}
        super().__init__(
            [sys.executable, *map(str, arguments)],
            env=inherited | (environment or {}),
            **{"stdout": subprocess.PIPE, "stderr": subprocess.PIPE} | options,
            stdin=subprocess.PIPE,
            text=True,
        )
        self._seen = set()

    def finish(self):
        self.output, self.errors = self.communicate(timeout=PATIENCE_SECONDS)
        return self.returncode

    def note_descendants(self):
        """Those that are alive now, for `survivors` to ask after."""
        with suppress(psutil.NoSuchProcess):
            self._seen.update(psutil.Process(self.pid).children(recursive=True))
        return self._seen

    def survivors(self):
        return [process for process in self._seen if _is_alive(process)]


@contextmanager
def started(*arguments, **options):
    with Process(*arguments, **options) as process:
        # A test that reads the process's output must not wait for ever.
        watchdog = threading.Timer(3 * PATIENCE_SECONDS, process.kill)
        watchdog.start()
        try:
            yield process
        finally:
            watchdog.cancel()
            process.kill()


def script(folder, source):
    path = folder / "script.py"
    path.write_text(textwrap.dedent(source))
    return path


def _is_alive(process):
    with suppress(psutil.NoSuchProcess):
        return process.is_running() and process.status() != psutil.STATUS_ZOMBIE
    return False


def free_port():
    with socket.create_server(("127.0.0.1", 0)) as listener:
        return listener.getsockname()[1]
