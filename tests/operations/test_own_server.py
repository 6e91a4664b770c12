"""`fleetlife run` before its server is up."""

import pytest

from fleetlife.errors import DataError
from fleetlife.flows.opening import opened_run
from fleetlife.flows.steps import WHOLE_RUN
from fleetlife.flows.work import Work
from fleetlife.folder import FleetFolder
from tests.operations.fleets import free_port, published, small_fleet, started, wait_for


def test_steps_run_while_the_server_starts_but_once_only_and_publishing_waits(fleet):
    before, begun, accounts = published(fleet), [], []
    with opened_run(FleetFolder(fleet.root), None) as run:
        work = Work(run, begun.append)
        work.get_ahead(until=lambda: False)
        assert (begun[-1], published(fleet)) == ("Draw the report", before)
        assert work.carry_out(lambda step: accounts.append(work.attempt(step))).rows_read == 120
    assert begun == [step.name for step in WHOLE_RUN]
    assert "server was starting" in accounts[0]


def test_a_fault_met_while_the_server_starts_is_kept_for_its_task(fleet):
    fleet.put(wrong="asset_id,kind,started_at\nP1,PM99,2020-01-01")
    begun = []
    with opened_run(FleetFolder(fleet.root), None) as run:
        work = Work(run, begun.append)
        work.get_ahead(until=lambda: False)
        with pytest.raises(DataError, match="PM99"):
            work.carry_out(work.attempt)
    assert begun == [WHOLE_RUN[0].name]


@pytest.mark.parametrize(("stop", "status"), [("kill", -9), ("terminate", 143)])
def test_a_run_that_is_stopped_as_it_begins_leaves_no_server(tmp_path, stop, status):
    with started("-m", "fleetlife", "run", small_fleet(tmp_path).root) as run:
        wait_for(run.note_descendants)
        getattr(run, stop)()
        assert run.finish() == status
        wait_for(lambda: not run.survivors(), seconds=60)
    assert run.errors == ""


def test_the_server_of_the_users_profile_is_used_or_named(tmp_path):
    url = f"http://127.0.0.1:{free_port()}/api"
    (tmp_path / ".prefect").mkdir()
    profiles = f'active = "plant"\n[profiles.plant]\nPREFECT_API_URL = "{url}"\n'
    (tmp_path / ".prefect" / "profiles.toml").write_text(profiles)
    fleet = small_fleet(tmp_path / "fleet")
    with started("-m", "fleetlife", "run", fleet.root, environment={"HOME": str(tmp_path)}) as run:
        assert run.finish() == 1
    assert run.errors.startswith(f"The Prefect server at {url} cannot be used")
    assert len(run.errors.splitlines()) == 1
