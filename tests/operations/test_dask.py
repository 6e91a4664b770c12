import copy
import dataclasses
import os
import shutil
import sys

import numpy as np
import psutil
import pytest
from loky import ProcessPoolExecutor

from fleetlife.analysis.fits import fit_group
from fleetlife.analysis.policies.assess import assess
from fleetlife.errors import FleetlifeError, SettingsError
from fleetlife.folder import FleetFolder
from fleetlife.libraries import quiet_libraries
from fleetlife.operations import cluster as cluster_module
from fleetlife.operations import remembered
from fleetlife.operations.blas import one_blas_thread
from fleetlife.operations.cluster import Cluster
from fleetlife.operations.cores import Cores
from fleetlife.operations.worker import run_batch
from fleetlife.schema.published import PUBLISHED
from fleetlife.settings.fleet import Settings
from fleetlife.tasks import context
from fleetlife.version import VERSION
from tests.operations.fleets import free_port, small_fleet
from tests.operations.jobs import jobs_for, observe
from tests.support import Fleet


def plain(value):
    if dataclasses.is_dataclass(value):
        return plain(vars(value))
    if isinstance(value, dict):
        return {key: plain(item) for key, item in value.items()}
    return [plain(item) for item in value] if isinstance(value, list | tuple) else value


@pytest.fixture(scope="module")
def on_dask(demo, tmp_path_factory):
    """The demo again, on a cluster of two workers and with DuckDB on one core."""
    from distributed import LocalCluster, get_task_stream

    folder = tmp_path_factory.mktemp("dask")
    # With its remembered results, the fits and the policies would not be computed at all.
    anew = shutil.ignore_patterns("results")
    fleet = Fleet.at(shutil.copytree(demo.root, folder / demo.root.name, ignore=anew))
    fleet.mapped = []

    class Watched(Cluster):
        def map(self, function, jobs):
            fleet.mapped.append((function, jobs, results := super().map(function, jobs)))
            return copy.deepcopy(results)

    with (
        LocalCluster(
            n_workers=2,
            threads_per_worker=2,
            host="127.0.0.1",
            dashboard_address="127.0.0.1:0",
            local_directory=folder / "dask",
        ) as cluster,
        cluster.get_client() as client,
        pytest.MonkeyPatch.context() as patch,
    ):
        patch.setattr(context, "Cluster", Watched)
        settings = (fleet.root / "fleetlife.toml").read_text("utf-8")
        fleet.set(f'dask_scheduler = "{cluster.scheduler_address}"\n{settings}')
        with get_task_stream(client) as stream:
            fleet.run()
    fleet.workers = {task["worker"] for task in stream.data}
    return fleet


def test_a_cluster_of_two_workers_gives_the_same_tables(demo, on_dask):
    """To the last digit, and in the same order. The demo was run by the command, on every core."""
    assert len(on_dask.workers) == 2
    assert {fit_group, assess} <= {function for function, jobs, _ in on_dask.mapped if jobs}
    for name in PUBLISHED.keys() - {"runs"}:
        assert on_dask.rows(f"from {name}") == demo.rows(f"from {name}"), name


def test_one_core_and_a_second_give_the_clusters_results(on_dask):
    """Every third job of each kind is done again, here and in a worker."""
    compared = []
    with ProcessPoolExecutor(1) as worker, quiet_libraries(), one_blas_thread():
        for function, jobs, results in on_dask.mapped:
            there = worker.submit(run_batch, function, jobs[::3], VERSION)
            np.testing.assert_equal(plain(Cores(1).map(function, jobs[::3])), plain(results[::3]))
            np.testing.assert_equal(plain(there.result()), plain(results[::3]))
            compared += results[::3]
    assert len(compared) > 10


def test_every_kind_of_result_comes_back_from_the_disk_as_it_was(on_dask, tmp_path, monkeypatch):
    def nothing_new(function, jobs):
        assert not jobs, function
        return []

    monkeypatch.setattr(remembered, "WORTH_KEEPING_SECONDS", 0)
    for function, jobs, results in on_dask.mapped:
        remembered.map_remembering(tmp_path, lambda *_, known=results: known, function, jobs)
        recalled = remembered.map_remembering(tmp_path, nothing_new, function, jobs)
        np.testing.assert_equal(plain(recalled), plain(results))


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
