"""`fleetlife serve` in the background, and ways to ask its server."""

import signal
import socket
import sqlite3
from contextlib import closing, contextmanager

import httpx

from tests.operations.fleets import free_port, started, wait_for

PASSWORD = "planner:only for this test"


class Serving:
    def __init__(self, fleet, process, port, arguments):
        self.fleet, self.process, self.port, self.arguments = fleet, process, port, arguments
        self.address = f"http://127.0.0.1:{port}"
        self.api = httpx.Client(
            base_url=f"{self.address}/api",
            auth=tuple(PASSWORD.split(":")),
            timeout=60,
            trust_env=False,
        )

    def line_with(self, words):
        return next(line for line in self.process.stdout if words in line)

    def socket(self):
        return socket.create_connection(("127.0.0.1", self.port))

    def post(self, path, **body):
        def answer():  # 503 means that SQLite was busy. Prefect's own client asks again too.
            response = self.api.post(path, json=body)
            return response.status_code != 503 and [response]

        return wait_for(answer)[0].raise_for_status().json()

    def flow_runs(self, state, **filters):
        wanted = {"state": {"type": {"any_": [state]}}, **filters}
        return self.post("flow_runs/filter", flow_runs=wanted)

    def ask_for_a_run(self, **parameters):
        """As the UI's Custom run does."""
        path = f"deployments/{self.deployment}/create_flow_run"
        return self.post(path, parameters=parameters)["id"]

    def ended(self, flow_run_id):
        def final():
            run = self.api.get(f"flow_runs/{flow_run_id}").json()
            return run if run["end_time"] or run["state_type"] == "FAILED" else None

        return wait_for(final, interval=0.5)


@contextmanager
def serving(fleet, home):
    def as_in_the_background():
        signal.signal(signal.SIGINT, signal.SIG_IGN)

    port = free_port()
    arguments = ("serve", fleet.root, "--every", "0.02 min", "--port", port)
    environment = {"HOME": str(home), "PREFECT_SERVER_API_AUTH_STRING": PASSWORD}
    options = {"environment": environment, "preexec_fn": as_in_the_background}
    with started("-m", "fleetlife", *arguments, **options) as process:
        server = Serving(fleet, process, port, arguments)
        with server.api:
            yield server


def history(fleet, sql, *parameters):
    with closing(sqlite3.connect(_home(fleet) / "prefect.db")) as connection:
        return connection.execute(sql, parameters).fetchall()


def lend_database(lender, borrower):
    """Without its runs. Building one takes longer than starting a server."""
    _home(borrower).mkdir(parents=True)
    (_home(borrower) / "migrated").write_text((_home(lender) / "migrated").read_text())
    history(lender, "vacuum into ?", str(_home(borrower) / "prefect.db"))
    tables = ("flow_run", "flow_run_state", "task_run", "artifact", "deployment", "log")
    with closing(sqlite3.connect(_home(borrower) / "prefect.db")) as connection:
        connection.executescript("".join(f"delete from {table};" for table in tables))


def _home(fleet):
    return fleet.root / ".fleetlife" / "prefect"
