import dataclasses
import os
import shutil
import sys

import numpy as np
import psutil
import pytest
from loky import ProcessPoolExecutor

from fleetlife.errors import FleetlifeError, SettingsError
from fleetlife.folder import FleetFolder
from fleetlife.operations import cluster as cluster_module
from fleetlife.operations.cores import Cores
from fleetlife.operations.worker import run_batch
from fleetlife.schema.published import PUBLISHED
from fleetlife.settings.fleet import Settings
from fleetlife.tasks import context
from fleetlife.version import VERSION
from tests.operations.fleets import free_port, small_fleet
from tests.operations.jobs import jobs_for, observe
from tests.support import Fleet


def assert_same_tables(fleet, other):
    """To the last digit, and in the same order."""
    for name in PUBLISHED.keys() - {"runs"}:
        assert fleet.rows(f"from {name}") == other.rows(f"from {name}"), name


@pytest.fixture
def copy(demo, tmp_path):
    """The demo itself was run by the command, with DuckDB on every core."""
    return Fleet.at(shutil.copytree(demo.root, tmp_path / demo.root.name))


def test_one_core_and_two_give_the_same_tables(demo, copy, monkeypatch):
    """The tables are those of one core. Each kind of job is also sent to a second."""
    compared = []

    class OneAndTwo(Cores):
        def map(self, function, jobs):
            results = Cores(1).map(function, jobs)
            there = worker.submit(run_batch, function, jobs[::3], VERSION).result()
            np.testing.assert_equal(plain(there), plain(results[::3]))
            compared.extend(there)
            return results

    monkeypatch.setattr(context, "Cores", OneAndTwo)
    with ProcessPoolExecutor(1) as worker:
        assert_same_tables(copy.run(), demo)
    assert len(compared) > 10


def plain(value):
    if dataclasses.is_dataclass(value):
        return plain(vars(value))
    if isinstance(value, dict):
        return {key: plain(item) for key, item in value.items()}
    return [plain(item) for item in value] if isinstance(value, list | tuple) else value


def test_a_cluster_of_two_workers_gives_the_same_tables(demo, copy, tmp_path):
    from distributed import LocalCluster, get_task_stream

    with (
        LocalCluster(
            n_workers=2,
            threads_per_worker=2,
            host="127.0.0.1",
            dashboard_address="127.0.0.1:0",
            local_directory=tmp_path / "dask",
        ) as cluster,
        cluster.get_client() as client,
    ):
        settings = (copy.root / "fleetlife.toml").read_text("utf-8")
        copy.set(f'dask_scheduler = "{cluster.scheduler_address}"\n{settings}')
        with get_task_stream(client) as stream:
            copy.run()
    assert len({task["worker"] for task in stream.data}) == 2
    assert_same_tables(copy, demo)


def test_a_scheduler_that_does_not_answer_is_named(tmp_path, monkeypatch):
    monkeypatch.setattr(cluster_module, "_CONNECT_SECONDS", 0.5)
    address = f"tcp://127.0.0.1:{free_port()}"
    with pytest.raises(FleetlifeError, match=f"no Dask scheduler answers at {address}") as raised:
        small_fleet(tmp_path, f'dask_scheduler = "{address}"').run()
    assert raised.value.exit_status == 1
    assert not (tmp_path / "fleet.duckdb").exists()


def test_a_local_worker_beside_the_cluster_ends_with_the_run(tmp_path):
    run = context.Run(
        FleetFolder(tmp_path), Settings(dask_scheduler=f"tcp://127.0.0.1:{free_port()}")
    )
    run.cores = Cores(2)
    run.cores.start_early([])
    worker = run.cores.call(observe, jobs_for(tmp_path)[0])["process"]
    run.close()
    assert worker != os.getpid()
    assert not psutil.pid_exists(worker)


def test_a_missing_extra_says_what_to_install(tmp_path, monkeypatch):
    monkeypatch.setitem(sys.modules, "distributed", None)
    with pytest.raises(SettingsError, match=r"fleetlife\[dask\]"):
        small_fleet(tmp_path, f'dask_scheduler = "tcp://127.0.0.1:{free_port()}"').run()


def test_a_worker_with_another_release_refuses():
    with pytest.raises(FleetlifeError, match="Install the same"):
        run_batch(abs, [1], "0.0.0")
