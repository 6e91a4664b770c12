"""From the inbox and the store to the stored_* tables. Either every file enters, or none does."""

import json
import tempfile
from collections.abc import Collection, Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from datetime import datetime
from pathlib import Path

from fleetlife.errors import DataError, FleetlifeError
from fleetlife.folder import FleetFolder
from fleetlife.intake.cells.words import quoted
from fleetlife.intake.inbox import LARGE_BYTES, InboxFile, all_files, list_inbox, unread_exports
from fleetlife.intake.mapping.matching import sources_for
from fleetlife.intake.validation.rejected_share import limit_rejected_share, way_out
from fleetlife.intake.validation.rejections import validate
from fleetlife.intake.validation.suites import Helper, load_meanwhile
from fleetlife.intake.versions import loading
from fleetlife.intake.versions.arrivals import may_pass_over, read_again, take_in
from fleetlife.intake.versions.replacing import prune
from fleetlife.intake.versions.storage import Storage
from fleetlife.intake.versions.typed import TypedVersion, VersionReader, rules_digest
from fleetlife.intake.versions.unmapped import load_unmapped
from fleetlife.schema.inputs import INPUTS
from fleetlife.settings.fleet import Settings
from fleetlife.settings.sources import Source
from fleetlife.warehouse.store import Version, read_manifest
from fleetlife.warehouse.workspace import Workspace

_SHOWN_FAULTS = 10


def ingest_inbox(
    folder: FleetFolder,
    settings: Settings,
    workspace: Workspace,
    helper: Helper,
    now: datetime,
    *,
    dry: bool,
) -> None:
    """A dry run changes nothing in the folder. Any other must hold its lock."""
    try:
        if not dry:
            folder.scratch.mkdir(parents=True, exist_ok=True)
        with tempfile.TemporaryDirectory(dir=None if dry else folder.scratch) as staging:
            storage = Storage(folder, Path(staging))
            _Ingestion(folder, settings, workspace, storage, helper).run(now, dry)
    except OSError as error:
        raise FleetlifeError(
            f"The inbox could not be taken in: {error}. The store is whole. "
            f"Check the free space and the permissions in {folder.root}, then run again."
        ) from None


class _Ingestion:
    def __init__(
        self,
        folder: FleetFolder,
        settings: Settings,
        workspace: Workspace,
        storage: Storage,
        helper: Helper,
    ) -> None:
        self._folder, self._settings, self._workspace = folder, settings, workspace
        self._storage, self._helper = storage, helper
        self._checking_helper: Helper | None = None
        self._reader = VersionReader(storage, settings)
        self._stored = read_manifest(folder)
        self._latest = {version.file: version for version in self._stored}
        self._new_run = max((version.run for version in self._stored), default=0) + 1
        self._inbox = {file.name: file for file in list_inbox(folder.inbox)}
        self._passed_over = {
            name: f"{name} is packed in a form that is not read. Unpack it, or use zip."
            for name in unread_exports(folder.inbox)
        }
        # In the cache while the inbox's files are stored as today's readers see them. It holds
        # what they doubted of each file.
        self._readers_mark = f"readers-{rules_digest()[:32]}"
        self._doubts: dict[str, str | None] = {}
        with suppress(ValueError):
            if mark := storage.path(self._readers_mark):
                self._doubts = json.loads(mark.read_text(encoding="utf-8"))

    def run(self, now: datetime, dry: bool) -> None:
        listing = None if dry else self._folder.private / "rejected_rows.csv"
        try:
            current = self._read_current(now)
            earlier = self._read_earlier(current)
            validate(self._reader.unchecked, self._storage, self._checking_helper)
            max_share = self._settings.max_rejected_share
            limit_rejected_share(current, self._inbox, self._storage, max_share, listing)
        finally:
            for file in self._inbox.values():  # half a file explains any fault in it
                file.require_still()
        versions = sorted(earlier + current, key=lambda r: (r.version.run, r.version.file))
        loading.load(versions, self._new_run, self._storage, self._workspace)
        loaded = versions
        if earlier and any(typed.version.run == self._new_run for typed in current):
            versions = prune(versions, self._storage, self._workspace)
        load_unmapped(loaded, self._storage, self._workspace)
        self._describe_files(versions)
        if listing:
            self._keep([typed for typed in versions if typed.version.sheets])
            with suppress(OSError):  # not there, or open in a spreadsheet
                listing.unlink()

    def _read_current(self, now: datetime) -> list[TypedVersion]:
        """The latest version of every file. The faults of all files are told at once."""
        versions, faults = [], []
        for name in sorted(self._inbox.keys() | self._latest.keys()):
            try:
                if file := self._inbox.get(name):
                    versions += self._read_file(file, now)
                else:
                    versions.append(self._reader.read(self._latest[name], is_latest=True))
            except DataError as error:
                faults.append(str(error) if name in self._inbox else f"{error} {way_out(name)}")
        if faults:
            more = len(faults) - _SHOWN_FAULTS
            rest = [f"{more} more files have faults."] if more > 0 else []
            raise DataError("\n".join(faults[:_SHOWN_FAULTS] + rest))
        if not versions and (names := [name for name, _ in all_files(self._folder.inbox)]):
            reasons = (
                self._passed_over.get(n, f"{n} is not a table.")
                for n in {*self._passed_over} or names
            )
            raise DataError(
                "No file in the inbox can be read. Export the data as CSV or Excel.\n"
                + "\n".join(sorted(reasons)[:_SHOWN_FAULTS])
            )
        return versions

    def _read_file(self, file: InboxFile, now: datetime) -> list[TypedVersion]:
        """Empty for a file that is passed over."""
        sources, storage = self._settings.sources, self._storage
        stored, version = self._latest.get(file.name), None
        try:
            arrival = take_in(file, stored, sources, storage, self._new_run, now, self._load_rules)
            if stored and not arrival and file.name not in self._doubts:
                arrival = read_again(file, stored, storage)
            if arrival:
                self._doubts[file.name] = arrival.encoding_doubt
            version = arrival.version if arrival else stored
            assert version is not None
            return [self._reader.read(version, is_latest=True)]
        except DataError as error:
            if stored or not may_pass_over(file, version, error, sources, storage):
                raise
            if not file.is_optional:
                self._passed_over[file.name] = f"{file.name} is not a table, and is passed over."
            elif file.is_expected:
                self._passed_over[file.name] = f"{file.name} is passed over. {error}"
            return []

    def _load_rules(self, file: InboxFile) -> None:
        if file.size_and_time[0] >= LARGE_BYTES:
            self._checking_helper = load_meanwhile(self._helper)

    def _read_earlier(self, current: Sequence[TypedVersion]) -> list[TypedVersion]:
        digests = {typed.version.file: typed.version.sha256 for typed in current}
        versions = []
        for version in self._stored:
            if version.sha256 == digests[version.file]:  # the latest has all its rows
                continue
            # A sheet that was never read has no rows to keep.
            sheets = tuple(
                s for s in version.sheets if s.table and not INPUTS[s.table].is_replaced_whole
            )
            try:
                versions.append(self._reader.read(replace(version, sheets=sheets), is_latest=False))
            except DataError as error:
                raise DataError(f"In the version of {version.ingested_at[:10]}: {error}") from None
        return versions

    def _describe_files(self, versions: Sequence[TypedVersion]) -> None:
        workspace, states = self._workspace, []
        latest = {typed.version.file: typed for typed in versions}
        for name, typed in latest.items():
            if typed.version.run == self._new_run:
                state = "changed" if name in self._latest else "new"
            else:
                state = "unchanged" if name in self._inbox else "absent"
            states.append({"file": name, "state": state})
            for code, message in (*typed.warnings, *_changes(typed.version)):
                workspace.warn(code, name, message)
            if doubt := self._doubts.get(name):
                workspace.warn("assumed_encoding", name, doubt)
        workspace.create("stored_files", "file varchar, state varchar")
        workspace.write("stored_files", states)
        for name, message in self._passed_over.items():
            workspace.warn("unread_file", name, message)
        for pattern, message in dict(_unused(self._settings.sources, latest.values())).items():
            workspace.warn("unused_source", pattern, message)

    def _keep(self, versions: Sequence[TypedVersion]) -> None:
        cached = {name for typed in versions for name in self._reader.save(typed)}
        self._storage.write_text(self._readers_mark, json.dumps(self._doubts))
        self._storage.keep([typed.version for typed in versions], {*cached, self._readers_mark})


def _unused(
    sources: Sequence[Source], latest: Collection[TypedVersion]
) -> Iterator[tuple[str, str]]:
    matching = [source for typed in latest for source in sources_for(typed.version.file, sources)]
    read = [part.stored.source for typed in latest for part in typed.parts]
    used = [(source["files"], source["table"], source.get("sheet")) for source in read]
    for index, source in enumerate(sources):
        entry, pattern = (source.files, source.table, source.sheet), quoted(source.files)
        is_twin = any((s.files, s.table, s.sheet) == entry for s in sources[:index])
        if source not in matching:
            yield source.files, f"No file matches files = {pattern}. Patterns start inside inbox/."
        elif entry not in used or (is_twin and used.count(entry) < 2):
            message = (
                f"An entry with files = {pattern} and table = {quoted(source.table)} reads "
                "nothing: an earlier entry takes its files, or no sheet has its columns. To feed "
                "a second table from a file, repeat the first entry's files exactly."
            )
            yield source.files, message


def _changes(version: Version) -> list[tuple[str, str]]:
    changes = []
    if version.overwritten_rows:
        message = (
            f"The latest version of {version.file} changed or removed "
            f"{version.overwritten_rows:,} of the rows that it had before."
        )
        changes.append(("overwritten_records", message))
    if version.spared_rows:
        message = (
            f"A date in {version.file} lies far from the rest, and may be mistyped. The "
            f"{version.spared_rows:,} earlier rows in between are kept. To drop them, run "
            f"`fleetlife forget {quoted(version.file)}`."
        )
        changes.append(("stray_date", message))
    return changes
