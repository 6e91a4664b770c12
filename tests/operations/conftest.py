import pytest

from tests.operations.fleets import small_fleet, with_a_new_file
from tests.support import Fleet, once_for_all_workers


@pytest.fixture(scope="session")
def first_run(tmp_path_factory):
    """Tests only copy it."""
    root = once_for_all_workers(tmp_path_factory, "first", lambda at: small_fleet(at).run())
    return Fleet.at(root)


@pytest.fixture
def fleet(first_run, tmp_path):
    """Published once, with a new file waiting."""
    return with_a_new_file(first_run, tmp_path)
