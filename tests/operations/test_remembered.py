"""A slow job that comes again unchanged is not worked out again, and no other is spared."""

import hashlib
import os
import pickle

import numpy as np
import pytest

from fleetlife.models import Weibull
from fleetlife.operations import remembered
from fleetlife.settings.fleet import Family

JOBS = [np.array([1.0, 2.0]), np.array([3.0, 4.0]), np.array([1.0, 2.0])]


def life(job):
    return {"life": Weibull(*job), "ages": job}


@pytest.fixture
def computed(tmp_path, monkeypatch):
    """Maps the jobs, checks the results, and gives how many had to be worked out."""
    monkeypatch.setattr(remembered, "WORTH_KEEPING_SECONDS", 0)

    def count(jobs):
        done = []

        def compute(function, new):
            done.extend(new)
            return [function(job) for job in new]

        results = remembered.map_remembering(tmp_path, compute, life, jobs)
        assert [result["life"] for result in results] == [Weibull(*job) for job in jobs]
        assert len({id(result) for result in results}) == len(jobs)
        return len(done)

    return count


def test_only_changed_jobs_are_worked_out_again(computed):
    assert [computed(JOBS), computed(JOBS)] == [3, 0]
    assert computed([JOBS[1], np.array([1.0, np.nextafter(2, 3)])]) == 1


def test_quick_jobs_are_remembered_only_where_they_are_many(computed, monkeypatch):
    monkeypatch.setattr(remembered, "WORTH_KEEPING_SECONDS", np.inf)
    assert [computed(jobs) for jobs in (JOBS, JOBS, JOBS * 200, JOBS)] == [3, 3, 600, 0]


def test_arrays_of_the_same_bytes_are_told_apart_by_type_and_shape():
    ones = np.ones(4, np.int64)
    alike = ones, ones.view(float), ones.view("datetime64[us]"), ones.reshape(2, 2)
    assert len({remembered._digest(job, {}) for job in alike}) == len(alike)
    assert remembered._digest(np.ones(8, np.int64)[::2], {}) == remembered._digest(ones, {})


def test_another_installation_remembers_nothing(computed, monkeypatch):
    computed(JOBS)
    monkeypatch.setattr(remembered, "_INSTALLATION", b"another")
    assert computed(JOBS) == 3


def test_a_torn_file_is_ignored(computed, tmp_path):
    computed(JOBS)
    (file,) = tmp_path.iterdir()
    file.write_bytes(file.read_bytes()[:-9])
    assert computed(JOBS) == 3


def test_a_file_that_names_a_function_is_ignored_and_not_run(computed, tmp_path):
    class MakesAFolder:
        def __reduce__(self):
            return os.mkdir, (str(tmp_path / "made"),)

    computed(JOBS)
    (file,) = tmp_path.iterdir()
    content = pickle.dumps(MakesAFolder())
    file.write_bytes(hashlib.sha256(content).digest() + content)
    assert computed(JOBS) == 3
    assert not (tmp_path / "made").exists()


def test_a_setting_that_is_given_differs_from_its_default():
    assert remembered._digest(Family(), {}) != remembered._digest(Family(first_life=None), {})
