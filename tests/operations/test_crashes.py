"""Real processes are killed, and real writes fail. Then the next run must need no help."""

import json
import math
import multiprocessing
import time
from dataclasses import dataclass
from pathlib import Path
from signal import SIGINT, SIGKILL, SIGTERM

import pytest
from pyarrow.parquet import read_table

from fleetlife.errors import FleetlifeError
from fleetlife.folder import FleetFolder
from fleetlife.operations import remembered
from fleetlife.warehouse.run_log import RunRecord, read_runs
from tests.operations import mishaps
from tests.operations.fleets import PATIENCE_SECONDS, digests, published, with_a_new_file

# The libraries are imported once, and every doomed process is forked from that.
PROCESSES = multiprocessing.get_context("forkserver")
PROCESSES.set_forkserver_preload(
    ["tests.support", "fleetlife.launch", "fleetlife.flows.steps", "great_expectations"]
)
OLD_ORDERS, NEW_ORDERS = 80, 120


def exit_status(mishap, fleet, *arguments):
    process = PROCESSES.Process(target=mishap, args=(fleet.root, *arguments))
    process.start()
    process.join(PATIENCE_SECONDS)
    process.kill()
    return process.exitcode


def orders_published(fleet):
    """In the database and in the export. Every export must open."""
    counts = {path.stem: len(read_table(path)) for path in fleet.root.glob("exports/*.parquet")}
    return fleet.value("select count(*) from work_orders"), counts["work_orders"]


def killed_after(module, function, call):
    return mishaps.signalled, f"fleetlife.warehouse.{module}", function, call, SIGKILL


# Each kill comes later in its run, which so has to get past whatever the ones before it left.
BEFORE_THE_SWAP = {
    "a full disk while ingesting": (mishaps.short_of_space, 1_500),
    "a kill while storing cells": killed_after("store", "_flush", 1),
    "a kill after the manifest": killed_after("store", "_write_manifest", 1),
    "a full disk while publishing": (mishaps.short_of_space, 300_000),
    "a kill while building the database": killed_after("new_files", "NewFiles._add", 5),
    "a kill while staging files": killed_after("publishing", "_move_durably", 3),
}
ORDEAL = BEFORE_THE_SWAP | {
    "a kill during the swap": (mishaps.killed_while_swapping, 1, SIGKILL),
    "a watched run": (mishaps.watched,),
}


@dataclass
class Aftermath:
    status: int
    record: RunRecord
    changed_nothing: bool
    orders: tuple[int, int]


@pytest.fixture(scope="module")
def unlucky(first_run, tmp_path_factory):
    return with_a_new_file(first_run, tmp_path_factory.mktemp("unlucky"))


@pytest.fixture(scope="module")
def after(unlucky):
    """One fleet meets every mishap in turn, and nobody tidies up."""
    before, found = published(unlucky), {}
    for name, (mishap, *arguments) in ORDEAL.items():
        status = exit_status(mishap, unlucky, *arguments)
        record = read_runs(FleetFolder(unlucky.root))[-1]
        same = published(unlucky) == before
        found[name] = Aftermath(status, record, same, orders_published(unlucky))
    return found


@pytest.mark.parametrize("kill", [name for name in BEFORE_THE_SWAP if "kill" in name])
def test_a_kill_before_the_swap_changes_nothing_published(after, kill):
    assert (after[kill].status, after[kill].record.outcome) == (-SIGKILL, "interrupted")
    assert after[kill].changed_nothing


@pytest.mark.parametrize("mishap", [name for name in BEFORE_THE_SWAP if "disk" in name])
def test_a_full_disk_changes_nothing_published(after, mishap):
    assert (after[mishap].status, after[mishap].record.outcome) == (1, "failed")
    assert after[mishap].changed_nothing
    assert "of its own" not in after[mishap].record.message
    assert "File too large" in after[mishap].record.message


def test_a_kill_during_the_swap_leaves_every_file_whole(after):
    kill = after["a kill during the swap"]
    assert (kill.status, kill.record.outcome) == (-SIGKILL, "interrupted")
    assert kill.orders == (NEW_ORDERS, OLD_ORDERS)


def test_the_next_run_needs_no_help_and_tells_of_them_all(after, unlucky):
    *earlier, last = after.values()
    assert (last.status, last.orders) == (0, (NEW_ORDERS, NEW_ORDERS))
    outcomes = [outcome for (outcome,) in unlucky.rows("select outcome from runs")]
    assert outcomes == ["ok", *(each.record.outcome for each in earlier), "ok"]
    assert not [*unlucky.root.rglob("*.new"), *unlucky.root.rglob("*.old")]


@pytest.mark.usefixtures("after")
def test_at_every_moment_of_a_run_each_published_file_is_the_old_or_the_new(unlucky):
    """`kill -9` leaves the disk as it is, so a look before each act on a file covers all."""
    old, *moments, new = json.loads((unlucky.root / "moments.json").read_text())
    assert len(moments) > len(new)
    assert all(old[name] != new[name] for name in new)
    for moment in moments:
        assert all(moment[name] in (old[name], new[name]) for name in new)
        assert moment == old or moment["fleet.duckdb"] == new["fleet.duckdb"]


def test_a_file_that_is_open_on_windows_is_tried_again(fleet, monkeypatch):
    """There, replacing it raises PermissionError. Here that is simulated."""
    before, original, refusals = published(fleet), Path.replace, []

    def replace(source, target):
        if Path(target).name == "policies.parquet" and not refusals:
            refusals.append(target)
            raise PermissionError(13, "Access is denied")
        return original(source, target)

    between = []
    monkeypatch.setattr(Path, "replace", replace)
    monkeypatch.setattr(time, "sleep", lambda seconds: between.append(published(fleet)))
    assert orders_published(fleet.run()) == (NEW_ORDERS, NEW_ORDERS)
    assert between == [before]


def test_sigterm_during_the_swap_lets_it_finish(fleet):
    assert exit_status(mishaps.killed_while_swapping, fleet, 1, SIGTERM) == 128 + SIGTERM
    assert orders_published(fleet) == (NEW_ORDERS, NEW_ORDERS)


@pytest.mark.parametrize("number", [SIGINT, SIGTERM])
def test_a_stop_during_a_query_is_a_stop_and_no_fault_even_if_it_is_repeated(fleet, number):
    before = published(fleet)
    assert exit_status(mishaps.stopped_in_a_query, fleet, number) == 128 + number
    assert read_runs(FleetFolder(fleet.root))[-1].message == "The run was stopped."
    assert published(fleet) == before


def test_a_file_that_cannot_be_replaced_undoes_the_swap(fleet):
    obstacle = fleet.root / "exports" / "policies.parquet"
    obstacle.unlink()
    obstacle.mkdir()
    before = published(fleet)
    with pytest.raises(FleetlifeError, match=r"policies\.parquet could not be replaced"):
        fleet.run()
    assert published(fleet) == before


def test_the_private_folder_does_not_grow_when_nothing_changed(fleet, monkeypatch):
    def private_files():
        files = digests(fleet.root, ".fleetlife/**/*")
        return {path: digest for path, digest in files.items() if path.name != "runs.jsonl"}

    monkeypatch.setattr(remembered, "WORTH_KEEPING_SECONDS", math.inf)  # However slow the machine.
    (fleet.root / "inbox" / "mills.csv").unlink()
    before = private_files()
    fleet.run()
    assert private_files() == before
