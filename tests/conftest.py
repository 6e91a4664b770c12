import gc
import json
import os
import signal
import subprocess

import pytest

from fleetlife.libraries import NO_TELEMETRY
from tests.support import Fleet, command, once_for_all_workers

# These wait on servers or take longest, so they go first and the others fill the gaps.
LONGEST_FILES = (
    *("test_serve", "test_demo_report", "test_other_fleets"),
    *("test_own_server", "test_crashes", "test_dask", "test_docs", "test_sharing", "test_elicit"),
)
# Files that are best on one worker, and what they share there.
SHARED = {
    **dict.fromkeys(("test_demo_report", "test_other_fleets"), "browser"),
    **dict.fromkeys(("test_serve", "test_schedule"), "prefect"),
}

# Some tests import Prefect or Dask before any run has.
os.environ.update(NO_TELEMETRY)
# A test runner in the background would hand on an ignored SIGINT to every process it starts.
signal.signal(signal.SIGINT, signal.default_int_handler)


@pytest.fixture(scope="session")
def demo(tmp_path_factory):
    """The demo, written and run by the real command, once for all workers. Tests only read it."""

    def write_and_run(root):
        output = command("demo", root, "--direct")
        root.with_suffix(".json").write_text(json.dumps(vars(output)))

    fleet = Fleet.at(once_for_all_workers(tmp_path_factory, "demo", write_and_run))
    record = json.loads(fleet.root.with_suffix(".json").read_text())
    fleet.output = subprocess.CompletedProcess(**record)
    assert fleet.output.returncode == 0, fleet.output.stderr
    return fleet


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(items):
    """A file's tests stay on one worker."""
    for item in items:
        group = SHARED.get(item.path.stem, f"{item.path.parent.name}.{item.path.stem}")
        item.add_marker(pytest.mark.xdist_group(group))
    items.sort(key=lambda item: (*LONGEST_FILES, item.path.stem).index(item.path.stem))


def pytest_sessionfinish():
    gc.freeze()  # Spares each process a search for garbage at its exit.
