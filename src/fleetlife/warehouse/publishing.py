"""Publishing: everything is built aside, and swapped in only when it is whole."""

import os
import shutil
from contextlib import suppress
from pathlib import Path

import duckdb

from fleetlife.errors import FleetlifeError, TransientError
from fleetlife.folder import FleetFolder
from fleetlife.schema.published import FORMAT_VERSION
from fleetlife.signals import uninterrupted
from fleetlife.warehouse.connection import connect, sql_literal
from fleetlife.warehouse.workspace import Workspace


def warn_of_lost_edits(workspace: Workspace, folder: FleetFolder) -> None:
    if _stale_write_log(folder):
        # An earlier attempt of this step may have warned already.
        workspace.execute("delete from warnings where code = 'edits_discarded'")
        workspace.warn(
            "edits_discarded",
            folder.database.name,
            "Someone had written to the previous file, which each run replaces whole. Open it "
            "read-only, and keep your own tables in another database.",
        )


def publish(folder: FleetFolder, built: dict[Path, Path]) -> None:
    """Replace each target by its built file."""
    try:
        for target, path in built.items():
            _move_durably(path, _beside(target, "new"))
        with uninterrupted():
            # DuckDB would replay the old file's log into the new one without a word.
            if stale_log := _stale_write_log(folder):
                shutil.move(stale_log, folder.private / f"stale-{stale_log.name}")
            _swap_in(list(built))
    finally:
        for target in built:
            for stage in ("new", "old"):
                with suppress(OSError):
                    _beside(target, stage).unlink()


def refuse_newer_format(folder: FleetFolder) -> None:
    """Leave alone what a later release published."""
    version = _published_format(folder)
    if version and version > FORMAT_VERSION:
        raise FleetlifeError(
            f"{folder.database} has format version {version}, and this fleetlife knows up to "
            f"{FORMAT_VERSION}. Upgrade fleetlife."
        )


def is_lock_conflict(error: duckdb.Error) -> bool:
    words = ("could not set lock", "file handle conflict", "used by another process")
    return any(word in str(error).lower() for word in words)


def _published_format(folder: FleetFolder) -> int | None:
    if not folder.database.exists():
        return None
    select = "select max(format_version) from"
    with suppress(duckdb.Error), _opened(folder.database) as connection:
        return connection.sql(f"{select} fleet.fleet_info").fetchall()[0][0]
    # The database is damaged, in a newer DuckDB's format, or an analyst's. Its export can tell.
    with suppress(duckdb.Error), connect() as connection:
        export = sql_literal(folder.exports / "fleet_info.parquet")
        return connection.sql(f"{select} read_parquet({export})").fetchall()[0][0]
    return None


def _opened(database: Path) -> duckdb.DuckDBPyConnection:
    # Attached, since connect() would hand back this process's cached copy of an older file.
    connection = connect()
    connection.execute(f"attach {sql_literal(database)} as fleet (read_only)")
    return connection


def _stale_write_log(folder: FleetFolder) -> Path | None:
    write_log = folder.database.with_name(f"{folder.database.name}.wal")
    if not write_log.exists():
        return None
    try:
        _opened(folder.database).close()
    except duckdb.Error as error:
        if is_lock_conflict(error):
            raise TransientError(
                f"Another program is writing to {folder.database}, and its changes would leak "
                "into the new file. Close that program, or have it open the file read-only."
            ) from None
    return write_log


def _move_durably(source: Path, target: Path) -> None:
    """Bring a file beside its target, which may be on another disk, and flush it there."""
    target.parent.mkdir(exist_ok=True)
    shutil.move(source, target)
    with target.open("rb+") as file:
        os.fsync(file.fileno())


def _swap_in(targets: list[Path]) -> None:
    """Each file is replaced in one step. If one cannot be, those before it are put back."""
    new_targets = {target for target in targets if not target.exists()}
    for target in targets:
        _beside(target, "old").unlink(missing_ok=True)
        with suppress(OSError):  # Not every file system has links.
            _beside(target, "old").hardlink_to(target)
    for index, target in enumerate(targets):
        try:
            _beside(target, "new").replace(target)
        except OSError as error:
            for swapped in targets[:index]:
                with suppress(OSError):
                    if swapped in new_targets:
                        swapped.unlink()
                    _beside(swapped, "old").replace(swapped)
            # Windows and its shared folders refuse to replace a file that is open.
            raise (TransientError if isinstance(error, PermissionError) else FleetlifeError)(
                f"{target} could not be replaced ({error.strerror}). Close the program that has "
                "it open, or move it away."
            ) from error


def _beside(target: Path, stage: str) -> Path:
    return target.with_name(f".{target.name}.{stage}")
