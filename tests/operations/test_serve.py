"""All that needs a Prefect server. They start slowly, so one `fleetlife serve` is up for all."""

import asyncio
import itertools
import os
import re
import shutil
import signal
import time
from datetime import date
from pathlib import Path

import httpx
import pytest
from websockets.exceptions import InvalidStatus
from websockets.sync.client import connect

import fleetlife
from fleetlife.flows.steps import WHOLE_RUN
from fleetlife.folder import FleetFolder
from fleetlife.operations.prefect_client import import_prefect, reporting_to
from fleetlife.settings.fleet import Settings
from fleetlife.warehouse.run_log import read_runs
from tests.operations.fleets import (
    free_port,
    orders,
    published,
    script,
    small_fleet,
    started,
    wait_for,
)
from tests.operations.servers import PASSWORD, history, lend_database, serving
from tests.support import Fleet, command

HERE = Path(__file__).parent
WRONG = "asset_id,kind,started_at\nP1,PM99,2020-01-01"
SUBFLOW, DEPLOYMENT = re.findall(
    r"```python\n(.*?)```", (HERE.parents[1] / "docs/operations.md").read_text("utf-8"), re.DOTALL
)


@pytest.fixture(scope="module")
def server(tmp_path_factory):
    """Its schedule has fired a run that failed and one that did not, and is now paused."""
    home = tmp_path_factory.mktemp("serve")
    fleet = small_fleet(home / "fleet").put(credit=f"{orders('mill', 3, 1)[:-3]}-900")
    fleet.ingest()  # So that no run below has to load Great Expectations.
    with serving(fleet, home) as server:
        assert server.address in server.line_with("UI")
        fleet.set("fiter = 1")
        assert "(UTC)" in server.line_with("Next run")
        assert "fiter: unknown key" in server.line_with("Run failed")
        fleet.set('fitter = "fast"')
        server.line_with("Run started")
        server.deployment = server.post("deployments/filter")[0]["id"]
        server.api.post(f"deployments/{server.deployment}/pause_deployment").raise_for_status()
        server.line_with("Run completed")
        yield server


@pytest.fixture
def client(server, tmp_path):
    """This process as a team's, with the server for theirs."""
    import_prefect(tmp_path)
    from prefect import get_client

    with reporting_to(f"{server.address}/api", PASSWORD), get_client(sync_client=True) as client:
        yield client


def test_a_scheduled_run_that_fails_shows_its_reason(server):
    (failed,) = server.flow_runs("FAILED")
    assert re.match(r"fleetlife\.toml.* fiter: unknown key", failed["state"]["message"])
    assert "fiter: unknown key" in command("status", server.fleet.root).stdout


def test_runs_that_came_due_during_a_run_are_not_made_up(server):
    assert {run["state_name"] for run in server.flow_runs("CANCELLED")} == {"Skipped"}


def test_a_run_has_its_counts_warnings_and_summary_in_the_ui(server):
    (run,) = server.flow_runs("COMPLETED")
    logs = server.post("logs/filter", logs={"flow_run_id": {"any_": [run["id"]]}})
    accounts = [log for log in logs if log["message"].startswith("Took ")]
    assert len({log["task_run_id"] for log in accounts}) == len(WHOLE_RUN)
    assert any(" work_orders 81" in log["message"] for log in accounts)
    warned = [log["message"].partition(",")[0] for log in logs if log["level"] == 30]
    assert warned == [code for (code,) in server.fleet.rows("select code from warnings")]
    assert "negative_cost" in warned
    assert any("81 rows read" in log["message"] for log in logs)
    summaries = {each["flow_run_id"]: each["data"] for each in server.post("artifacts/filter")}
    assert "81 rows read" in summaries[run["id"]]


def test_parameters_from_the_ui_are_honoured_or_refused(server, tmp_path):
    other = small_fleet(tmp_path)
    dated = server.ask_for_a_run(as_of="2021-03-04")
    elsewhere = server.ask_for_a_run(folder=str(other.root))
    server.line_with("Run completed")
    assert "runs only the folder" in server.line_with("Run failed")
    assert server.fleet.value("select as_of from fleet_info") == date(2021, 3, 4)
    assert [server.ended(run)["state_type"] for run in (dated, elsewhere)] == [
        "COMPLETED",
        "FAILED",
    ]
    assert not (other.root / ".fleetlife").exists()
    with pytest.raises(httpx.HTTPStatusError):
        server.ask_for_a_run(as_of=[])


def test_cancel_in_the_ui_stops_a_run_and_nothing_is_published(server):
    before = published(server.fleet)
    run = server.ask_for_a_run()
    server.line_with("Run started")
    server.post(f"flow_runs/{run}/set_state", state={"type": "CANCELLING", "name": "Cancelling"})
    assert "Run cancelled: Someone asked" in server.line_with("Run ")
    assert server.ended(run)["state_type"] == "CANCELLED"
    assert published(server.fleet) == before


def test_a_second_serve_is_refused(server):
    second = command(*server.arguments)
    assert (second.returncode, "Another `fleetlife serve`" in second.stderr) == (1, True)


def test_the_ui_is_served_and_reaches_no_other_host(server):
    page = httpx.get(server.address, headers={"accept": "text/html"}, follow_redirects=True)
    assert page.status_code == 200
    assert page.headers["content-security-policy"].startswith("default-src 'self'")
    assert server.api.get("admin/settings").json()["server"]["analytics_enabled"] is False


@pytest.mark.parametrize("auth", [None, ("planner", "another")])
def test_the_api_wants_the_password(server, auth):
    assert server.api.post("flows/filter", auth=auth).status_code == 401


@pytest.mark.parametrize(
    ("host", "origin", "is_own"),
    [
        ("127.0.0.1:{port}", None, True),
        ("127.0.0.1:{port}", "http://127.0.0.1:{port}", True),
        ("localhost:9000", "http://localhost:9000", True),
        ("127.0.0.1:{port}", "http://other.example", False),
        ("127.0.0.1:{port}", "http://127.0.0.1:9000", False),
        ("127.0.0.1:{port}", "null", False),
        ("other.example:{port}", "http://other.example:{port}", False),
        ("localhost.other.example", None, False),
    ],
)
def test_other_sites_are_refused_on_http_and_on_the_websocket(server, host, origin, is_own):
    """The names are only headers: every connection goes to the test's own server."""
    host, origin = host.format(port=server.port), origin and origin.format(port=server.port)
    headers = {"host": host} | ({"origin": origin} if origin else {})
    assert server.api.post("flows/filter", headers=headers).status_code == (200 if is_own else 403)
    with server.socket() as socket:
        try:
            url = f"ws://{host}/api/events/in"
            with connect(url, sock=socket, origin=origin, subprotocols=["prefect"]) as events:
                status = events.response.status_code
        except InvalidStatus as refusal:
            status = refusal.response.status_code
    assert status == (101 if is_own else 403)


def test_what_came_due_after_a_kill_is_not_made_up(server, client, tmp_path):
    from fleetlife.serving.deployment import Deployment
    from fleetlife.serving.schedule import Schedule

    folder = FleetFolder(tmp_path)
    # Nothing pauses this one, as after `kill -9`.
    Deployment(client, folder, Schedule.chosen(Settings(), None, "0.02 min"))
    deployment = next(d for d in client.read_deployments() if str(d.id) != server.deployment)
    its_runs = {"deployment_id": {"any_": [str(deployment.id)]}}
    wait_for(lambda: server.flow_runs("SCHEDULED", **its_runs), interval=0.5)
    time.sleep(2)
    asked_for = client.create_flow_run_from_deployment(deployment.id)

    restarted = Deployment(client, folder, Schedule.chosen(Settings(), "0 0 29 2 *", None))
    assert restarted.claim_due_run().id == asked_for.id
    assert restarted.claim_due_run() is None
    (reason,) = {run["state"]["message"] for run in server.flow_runs("CANCELLED", **its_runs)}
    assert "was stopped" in reason


def test_the_manuals_subflow_runs_after_an_extract(server, client, tmp_path, monkeypatch, capsys):
    fleet = Fleet(tmp_path / "plant", 'fitter = "fast"')
    (tmp_path / "export.csv").write_text(orders("pump", 1))
    monkeypatch.chdir(tmp_path)
    exec(SUBFLOW, {"__name__": "__main__"})
    assert "40 rows read" in capsys.readouterr().out
    assert fleet.value("select as_of from fleet_info") == date(2025, 12, 31)
    named = {"any_": [fleet.value("select run_id from runs")]}
    (subflow,) = server.flow_runs("COMPLETED", name=named)
    assert subflow["parent_task_run_id"]


def test_run_inside_a_teams_flow_is_a_subflow_on_their_server(server, client, tmp_path):
    from prefect import flow

    fleet = Fleet(tmp_path, pumps=WRONG)  # A run that ends at its first step is enough.
    with pytest.raises(fleetlife.DataError):
        flow(name="theirs")(lambda: fleetlife.run(fleet.root))()
    named = {"any_": [read_runs(FleetFolder(fleet.root))[-1].run_id]}
    assert server.flow_runs("FAILED", name=named)[0]["parent_task_run_id"]
    assert not (fleet.root / ".fleetlife" / "prefect").exists()


def test_the_manuals_deployment_runs_on_a_work_pool(
    server, client, first_run, tmp_path, monkeypatch
):
    fleet = Fleet.at(shutil.copytree(first_run.root, tmp_path / "plant"))
    for export in fleet.root.glob("inbox/*"):
        os.utime(export, (0, 0))  # A deployed run would wait for them to be still.
    server.post("work_pools/", name="plant-pool", type="process", base_job_template={})
    exec(DEPLOYMENT.replace("/srv/fleet", str(fleet.root)), {"__name__": "__main__"})
    deployment = client.read_deployment_by_name("fleetlife/plant")
    assert deployment.entrypoint == "fleetlife.flows.refresh"
    run = client.create_flow_run_from_deployment(deployment.id, parameters={"as_of": "2021-01-31"})

    async def work_once():
        from prefect.workers.process import ProcessWorker

        await ProcessWorker(work_pool_name="plant-pool").start(run_once=True)

    monkeypatch.setenv("HOME", str(tmp_path))
    asyncio.run(work_once())
    assert server.ended(run.id)["state_type"] == "COMPLETED"
    assert fleet.value("select as_of from fleet_info") == date(2021, 1, 31)


def test_a_program_keeps_its_logging_and_runs_on_its_own_server_and_on_serves(server, tmp_path):
    good, bad = small_fleet(tmp_path / "a good fleet, 100%"), server.fleet
    lend_database(bad, good)
    bad.put(wrong=WRONG)
    home, log = tmp_path / "home", tmp_path / "log"
    home.mkdir()
    environment = {
        "HOME": str(home),
        # Nothing listens at the proxy: a request that went there would fail.
        "http_proxy": f"http://127.0.0.1:{free_port()}",
        "PREFECT_SERVER_API_AUTH_STRING": PASSWORD,
    }
    with started(HERE / "program.py", good.root, bad.root, log, environment=environment) as run:
        run.finish()
    (bad.root / "inbox" / "wrong.csv").unlink()
    assert (run.output, run.errors) == ("False\n80\nTrue\n3\n[] [] 0\n", "")
    assert re.findall("mine: (.*)", log.read_text()) == [*["during"] * 3, "after"]
    assert not (home / ".prefect").exists()

    run_id = good.rows("select run_id from runs")[-1][0]
    assert history(good, "select name, state_type from flow_run") == [(run_id, "COMPLETED")]
    tasks = history(good, "select name, state_type, run_count from task_run order by start_time")
    assert tasks == [(s.name, "COMPLETED", 2 if s.name == "Publish" else 1) for s in WHOLE_RUN]
    ((summary,),) = history(good, "select data from artifact where key = 'fleetlife-summary'")
    assert "80 rows read" in summary
    assert history(good, "select count(*) from log where message like '%80 rows read%'") == [(1,)]

    named = {"any_": [read_runs(FleetFolder(bad.root))[-1].run_id]}
    (failed,) = server.flow_runs("FAILED", name=named)
    assert "PM99" in failed["state"]["message"]
    failures = (
        "select name, run_count from task_run where state_type = 'FAILED' and flow_run_id = ?"
    )
    assert wait_for(lambda: history(bad, failures, failed["id"])) == [(WHOLE_RUN[0].name, 1)]


def test_a_runs_server_has_a_password_and_ends_when_the_run_is_killed(server, tmp_path):
    lend_database(server.fleet, Fleet(tmp_path))
    source = """
        from pathlib import Path
        from fleetlife.folder import FleetFolder
        from fleetlife.operations.prefect_api import _fleet_server

        with _fleet_server(FleetFolder(Path.cwd()), (0,), serving=False) as api:
            api.server.wait_until_ready()
            print(api.url, flush=True)
            input()
    """
    with started(script(tmp_path, source), cwd=tmp_path) as run:
        url = run.stdout.readline().strip()
        assert httpx.post(f"{url}/flows/filter", trust_env=False).status_code == 401
        assert len(run.note_descendants()) == 1
        run.kill()
        wait_for(lambda: not run.survivors(), seconds=60)


def test_ctrl_c_during_a_run_stops_everything_cleanly(server):
    """The last of this file, since it takes the server away."""
    completed = server.flow_runs("COMPLETED", deployment_id={"any_": [server.deployment]})
    folder, before, serve = FleetFolder(server.fleet.root), published(server.fleet), server.process
    server.ask_for_a_run()
    wait_for(lambda: read_runs(folder)[-1].outcome == "running")
    assert len(serve.note_descendants()) >= 2
    serve.send_signal(signal.SIGINT)
    assert serve.finish() == 0
    assert not serve.survivors()
    assert serve.errors == ""
    assert serve.output.endswith("Stopped.\n")
    runs = read_runs(folder)
    assert (runs[-1].message, published(server.fleet)) == ("The run was stopped.", before)
    assert len(completed) >= 2
    assert {run["name"] for run in completed} <= {run.run_id for run in runs if run.outcome == "ok"}
    assert all(a.finished_at < b.started_at for a, b in itertools.pairwise(runs))
