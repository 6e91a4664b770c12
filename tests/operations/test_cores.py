import os
from contextlib import closing

import numpy as np
import psutil
import pytest
from threadpoolctl import threadpool_limits

from fleetlife.operations import load
from fleetlife.operations.blas import one_blas_thread
from fleetlife.operations.cores import Cores
from tests.operations.fleets import script, started, wait_for
from tests.operations.jobs import jobs_for, observe


@pytest.fixture
def cores():
    with one_blas_thread(), closing(Cores(2, start_seconds=0.1)) as cores:  # As in a step.
        yield cores


@pytest.fixture(scope="module")
def sums():
    with threadpool_limits(1):
        return [(v := np.random.default_rng(number).random(50_000)) @ v for number in range(60)]


def test_a_worker_gives_equal_results_in_order_and_is_reused(
    cores, sums, tmp_path, capfd, monkeypatch
):
    monkeypatch.setenv("OPENBLAS_NUM_THREADS", "2")
    first, second = (cores.map(observe, jobs_for(tmp_path)) for _ in range(2))
    assert [result["sum"] for result in first] == [result["sum"] for result in second] == sums
    elsewhere = [result for result in first + second if result["process"] != os.getpid()]
    (worker,) = {result["process"] for result in elsewhere}
    assert all(result["threads"] == {1} and not result["prefect"] for result in elsewhere)
    assert capfd.readouterr() == ("", "")
    cores.close()
    assert not psutil.pid_exists(worker)


def test_a_worker_started_early_is_the_one_that_works(cores, tmp_path):
    before = {child.pid for child in psutil.Process().children()}
    cores.start_early(["numpy"])
    started_early = {child.pid for child in psutil.Process().children()} - before
    processes = {result["process"] for result in cores.map(observe, jobs_for(tmp_path))}
    assert set() < processes - {os.getpid()} <= started_early
    assert not cores.are_all_busy


def test_the_cores_are_busy_while_other_threads_leave_no_room(monkeypatch):
    """Seconds, and the other threads' CPU seconds. The fourth reading comes too soon to tell."""
    readings = iter([(0, 0), (1, 1), (2, 2.9), (2.01, 2.9), (3, 3)])
    monkeypatch.setattr(load, "_clocks", lambda: next(readings))
    cores = Cores(2)
    assert [cores.are_all_busy for _ in range(4)] == [False, True, True, False]


def test_small_work_starts_no_process():
    before = psutil.Process().children()
    with closing(Cores(8)) as cores:
        assert cores.map(abs, range(-500, 0)) == list(range(500, 0, -1))
        assert cores.map(abs, []) == []
        assert psutil.Process().children() == before


def test_the_jobs_of_a_worker_that_dies_are_done_again(cores, sums, tmp_path):
    assert [result["sum"] for result in cores.map(observe, jobs_for(tmp_path, "die"))] == sums


def test_a_call_is_made_here_without_a_worker_and_where_the_worker_dies(cores, tmp_path):
    job = jobs_for(tmp_path, "die")[0]
    assert cores.call(observe, job)["process"] == os.getpid()
    assert not (tmp_path / "arrived").exists()
    cores.start_early([])
    assert cores.call(observe, job)["process"] == os.getpid()
    assert (tmp_path / "arrived").exists()


def test_a_fault_in_a_job_reaches_the_caller(cores, tmp_path):
    with pytest.raises(ValueError, match="job 3"):
        cores.map(observe, jobs_for(tmp_path, "raise"))


def test_a_busy_worker_ends_with_a_killed_script_that_has_no_main_guard(tmp_path, pytestconfig):
    path = script(
        tmp_path,
        f"""
        import sys
        sys.path.append({str(pytestconfig.rootpath)!r})
        from fleetlife.operations.cores import Cores
        from tests.operations.jobs import jobs_for, observe
        print("imported", flush=True)
        Cores(2, start_seconds=0.1).map(observe, jobs_for({str(tmp_path)!r}, "hang"))
        """,
    )
    with started(path) as process:
        wait_for((tmp_path / "arrived").exists)
        # Besides the worker, loky keeps helpers that clear its locks away.
        commands = [" ".join(each.cmdline()) for each in process.note_descendants()]
        assert sum("resource_tracker" not in command for command in commands) == 1
        process.kill()
        wait_for(lambda: not process.survivors(), seconds=60)
        process.finish()
    assert (process.output, process.errors) == ("imported\n", "")
