"""A fleet's own Prefect server: a child process on 127.0.0.1, with its home in .fleetlife/."""

import os
import re
import sqlite3
import subprocess
import threading
from collections.abc import Sequence
from contextlib import closing, suppress
from pathlib import Path

from fleetlife.errors import FleetlifeError
from fleetlife.libraries import NO_TELEMETRY
from fleetlife.operations.children import end_child, start_child
from fleetlife.operations.server_process import DATABASE, HOST, MIGRATED

PASSWORD_VARIABLE = "PREFECT_SERVER_API_AUTH_STRING"
_SETTINGS = NO_TELEMETRY | {
    "PREFECT_SERVER_UI_SHOW_PROMOTIONAL_CONTENT": "false",
    "PREFECT_SERVER_UI_API_URL": "/api",
    # By default the UI is unpacked into site-packages, which may be read-only.
    "PREFECT_SERVER_UI_STATIC_DIRECTORY": "ui",
    "PREFECT_SERVER_DATABASE_CONNECTION_URL": f"sqlite+aiosqlite:///{DATABASE}",
    "PREFECT_SERVER_REGISTER_BLOCKS_ON_START": "false",
    "PREFECT_SERVER_MEMOIZE_BLOCK_AUTO_REGISTRATION": "false",
    "PREFECT_SERVER_SERVICES_DB_VACUUM_ENABLED": "events,flow_runs",
    "PREFECT_SERVER_SERVICES_DB_VACUUM_RETENTION_PERIOD": "P90D",
    # Written one at a time, a run's events would cost the server more than a small run takes.
    "PREFECT_SERVER_SERVICES_EVENT_PERSISTER_BATCH_SIZE": "1000",
    "PREFECT_SERVER_SERVICES_TASK_RUN_RECORDER_BATCH_SIZE": "1000",
    "PREFECT_SERVER_SERVICES_TASK_RUN_RECORDER_FLUSH_INTERVAL": "1",
    "PREFECT_SERVER_LOGGING_LEVEL": "ERROR",
}
# These look after deployments, workers and automations, and keep polling the database for them.
_IDLE_SERVICES = (
    *("SCHEDULER", "LATE_RUNS", "FOREMAN", "REPOSSESSOR", "TRIGGERS"),
    *("PAUSE_EXPIRATIONS", "CANCELLATION_CLEANUP", "CLEANUP_RECONCILER"),
)
_FOR_ONE_RUN = {"PREFECT_SERVER_UI_ENABLED": "false"} | {
    f"PREFECT_SERVER_SERVICES_{service}_ENABLED": "false" for service in _IDLE_SERVICES
}


class Server:
    """Starts at once and in the background, on the first of `ports` that is free; 0 is any."""

    def __init__(
        self, home: Path, ports: Sequence[int], password: str | None, *, serving: bool
    ) -> None:
        self._log = home / "server.log"
        _discard_unusable_database(home)
        # The user's own settings are for the user's own server.
        inherited = {k: v for k, v in os.environ.items() if not k.startswith("PREFECT_")}
        settings = _SETTINGS | ({} if serving else _FOR_ONE_RUN) | {"PREFECT_HOME": str(home)}
        if password:
            settings[PASSWORD_VARIABLE] = password
        with self._log.open("wb") as log:
            self._child = start_child(
                "fleetlife.operations.server_process",
                *map(str, ports),
                env=inherited | settings,
                cwd=home,
                stdout=subprocess.PIPE,
                stderr=log,
            )
        assert self._child.stdout
        port = self._child.stdout.readline()
        if not port:
            self.close()
            raise self._failure()
        self.api_url = f"http://{HOST}:{int(port)}/api"
        self._is_ready = False
        self._starting = threading.Thread(target=self._listen_for_ready, daemon=True)
        self._starting.start()

    def has_started(self) -> bool:
        """Or has failed to. Either way, `wait_until_ready` need not wait."""
        return not self._starting.is_alive()

    def wait_until_ready(self) -> None:
        while not self.has_started():
            self._starting.join(0.5)  # On Windows, Ctrl-C cannot end a wait without limit.
        if not self._is_ready:
            self.close()
            raise self._failure()

    def check_alive(self) -> None:
        if self._child.poll() is not None:
            raise self._failure()

    def close(self) -> None:
        end_child(self._child, grace_seconds=10)

    def _listen_for_ready(self) -> None:
        assert self._child.stdout
        with suppress(ValueError):  # The pipe was closed at this end.
            self._is_ready = any(line.strip() == b"ready" for line in self._child.stdout)

    def _failure(self) -> FleetlifeError:
        lines = self._log.read_text(errors="replace").strip().splitlines()
        reasons = [line for line in lines if re.match(r"port |[\w.]+Error: ", line)]
        reason = reasons[-1] if reasons else "it gave no reason"
        if reason.startswith("port "):
            return FleetlifeError(f"Prefect's server cannot use {reason}. Choose another --port.")
        return FleetlifeError(
            f"Prefect's server stopped ({reason}). Check that the disk has "
            f"room, and see {self._log}. `fleetlife run --direct` needs no server."
        )


def _discard_unusable_database(home: Path) -> None:
    """Begin anew after a crash during the first start, or damage. Only Prefect's history goes."""
    database = home / DATABASE
    if (home / MIGRATED).exists() and database.exists() and not _is_damaged(database):
        return
    for path in (home / MIGRATED, *home.glob(f"{DATABASE}*")):
        path.unlink(missing_ok=True)


def _is_damaged(database: Path) -> bool:
    try:
        # A full disk or a lock is an OperationalError, and no damage.
        with suppress(sqlite3.OperationalError), closing(sqlite3.connect(database)) as connection:
            return connection.execute("pragma quick_check").fetchone() != ("ok",)
    except sqlite3.DatabaseError:
        return True
    return False
