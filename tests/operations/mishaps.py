"""Runs that come to grief. Each is the whole life of a process."""

import importlib
import json
import os
import resource
import signal
import sys
import threading

import fleetlife
from fleetlife.flows import opening
from fleetlife.warehouse.run_log import record_run
from fleetlife.warehouse.workspace import Workspace


def signalled(root, module, function, call, number):
    """Send the process a signal just after the given call of a function."""
    owner = importlib.import_module(module)
    *path, name = function.split(".")
    for part in path:
        owner = getattr(owner, part)
    original, calls = getattr(owner, name), []

    def patched(*arguments, **options):
        result = original(*arguments, **options)
        calls.append(None)
        if len(calls) == call:
            os.kill(os.getpid(), number)
        return result

    setattr(owner, name, patched)
    _run(root)


def killed_while_swapping(root, files_swapped, number):
    swapped = []

    def watch(event, arguments):
        if event == "os.rename" and os.path.basename(arguments[0]).startswith("."):  # noqa: PTH119
            if len(swapped) == files_swapped:
                os.kill(os.getpid(), number)
            swapped.append(None)

    sys.addaudithook(watch)
    _run(root)


def watched(root):
    """Note which file stands under each published name, before every act on any file."""
    names = ["fleet.duckdb", "report/index.html"]
    names += [f"exports/{path.name}" for path in root.glob("exports/*.parquet")]
    moments = []

    def look():
        files = {name: (root / name).stat() for name in names}
        moments.append({name: (f.st_ino, f.st_size, f.st_mtime_ns) for name, f in files.items()})

    def watch(event, arguments):
        if event.startswith(("open", "os.", "shutil.")) and str(root) in str(arguments):
            look()

    look()
    sys.addaudithook(watch)
    _run(root)
    look()
    record = json.dumps(moments)
    (root / "moments.json").write_text(record)


def stopped_in_a_query(root, number):
    first = threading.Lock()

    def endless(workspace, *names):
        if first.acquire(blocking=False):  # The chores' thread may come here too.
            threading.Timer(0.2, os.kill, [os.getpid(), number]).start()
        while True:
            workspace.connection.execute("select sum(hash(range)) from range(100000000)")

    def record_after_a_second_signal(folder, record):
        if record.outcome == "interrupted":
            signal.raise_signal(number)
        record_run(folder, record)

    Workspace.make, opening.record_run = endless, record_after_a_second_signal
    _run(root)


def short_of_space(root, limit_bytes):
    resource.setrlimit(resource.RLIMIT_FSIZE, (limit_bytes, limit_bytes))
    _run(root)


def _run(root):
    try:
        fleetlife.run(root, direct=True)
    except fleetlife.FleetlifeError as error:
        sys.exit(error.exit_status)
    except KeyboardInterrupt:
        sys.exit(130)
