"""Analysts, second runs and later releases in the same folder."""

import time
from concurrent.futures import ThreadPoolExecutor, wait
from contextlib import contextmanager

import duckdb
import pytest

from fleetlife.errors import DataError, FleetlifeError, TransientError
from fleetlife.flows import opening, work
from fleetlife.folder import FleetFolder
from fleetlife.settings.fleet import Settings
from fleetlife.tasks.context import Run
from fleetlife.tasks.data_flow import plan
from fleetlife.tasks.step import Step
from fleetlife.warehouse.lock import hold
from tests.operations.fleets import published, small_fleet, started
from tests.support import command

ANALYST = """
import sys, duckdb
connection = duckdb.connect(sys.argv[1], read_only=sys.argv[2] == "True")
for sql in sys.stdin:
    print(connection.execute(sql).fetchall(), flush=True)
"""
COUNT = "select count(*) from work_orders"


@contextmanager
def analyst(fleet, read_only):
    """Another process with the database open. It is killed at the end."""
    with started("-c", ANALYST, fleet.root / "fleet.duckdb", read_only) as process:

        def ask(sql):
            print(sql, file=process.stdin, flush=True)
            return process.stdout.readline().strip()

        assert ask(COUNT) == "[(80,)]"
        yield ask


@pytest.mark.parametrize("read_only", [True, False])
def test_an_analyst_with_the_file_open_blocks_no_run(fleet, read_only):
    with analyst(fleet, read_only) as ask:
        assert fleet.run().value(COUNT) == 120
        assert ask(COUNT) == "[(80,)]"


def test_a_live_write_log_stops_the_run_and_a_stale_one_is_set_aside(fleet, monkeypatch):
    monkeypatch.setattr(work, "_MANUAL_RETRY_SECONDS", (0,))
    with analyst(fleet, read_only=False) as ask:
        ask("delete from work_orders where family = 'pump'")
        before = published(fleet)
        with pytest.raises(TransientError, match="Another program is writing"):
            fleet.run()
        assert published(fleet) == before
    assert (fleet.root / "fleet.duckdb.wal").exists()
    assert fleet.run().value(COUNT) == 120
    assert not (fleet.root / "fleet.duckdb.wal").exists()
    assert fleet.value("select count(*) from warnings where code = 'edits_discarded'") == 1


def test_a_second_run_ends_with_status_1(tmp_path):
    small_fleet(tmp_path)
    with hold(FleetFolder(tmp_path)):
        result = command("run", tmp_path)
    assert result.returncode == 1
    assert "Another run holds" in result.stderr
    assert not (tmp_path / ".fleetlife" / "prefect").exists()


def test_an_unattended_run_waits_for_a_copy_and_for_another_run(tmp_path, monkeypatch):
    monkeypatch.setattr(opening, "_STILL_SECONDS", 0.5)
    folder = FleetFolder(small_fleet(tmp_path).root)
    with opening.opened_run(folder, None, unattended=True):
        assert time.time() - (folder.inbox / "fans.csv").stat().st_mtime >= 0.5

    def unattended():
        with opening.opened_run(folder, None, unattended=True):
            return "began"

    with ThreadPoolExecutor() as pool:
        with hold(folder):
            waiting = pool.submit(unattended)
            assert not wait([waiting], 0.5).done
        assert waiting.result() == "began"


def test_a_newer_format_is_refused_even_while_an_analyst_holds_the_file(fleet):
    with duckdb.connect(fleet.root / "fleet.duckdb") as connection:
        connection.execute("update fleet_info set format_version = 99")
        connection.table("fleet_info").to_parquet(str(fleet.root / "exports/fleet_info.parquet"))
    before = published(fleet)
    with pytest.raises(FleetlifeError, match="format version 99"):
        fleet.run()
    with analyst(fleet, read_only=False), pytest.raises(FleetlifeError, match="format version 99"):
        fleet.run()
    assert published(fleet) == before


@pytest.mark.parametrize(("fault", "attempts"), [(TransientError, 3), (DataError, 1)])
def test_only_passing_faults_are_tried_again(tmp_path, fault, attempts):
    calls = []

    def fail(run):
        calls.append(run)
        raise fault("No.")

    (failing,) = plan([Step("Fail", makes=("nothing",), function=fail)], ["nothing"])
    with pytest.raises(fault):
        failing.call_directly(Run(FleetFolder(tmp_path), Settings(), dry=True), (0, 0))
    assert len(calls) == attempts
