"""Taking in the inbox's new and changed files, as versions that wait to enter the store."""

from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from datetime import datetime
from pathlib import PurePosixPath

from fleetlife.errors import DataError
from fleetlife.intake.faults import EncodingError, NoFitError, UnreadableError
from fleetlife.intake.formats.detection import read_sheets
from fleetlife.intake.inbox import InboxFile
from fleetlife.intake.limits import LimitError
from fleetlife.intake.mapping.matching import match_sheets, sources_for
from fleetlife.intake.versions.storage import Storage
from fleetlife.settings.sources import Source
from fleetlife.warehouse.store import StoredSheet, Version


@dataclass(frozen=True)
class Arrival:
    version: Version
    encoding_doubt: str | None


def take_in(
    file: InboxFile,
    stored: Version | None,
    sources: Sequence[Source],
    storage: Storage,
    run: int,
    now: datetime,
    before_reading: Callable[[InboxFile], None] = lambda file: None,
) -> Arrival | None:
    """The file as a new version, or None if the store has it already."""
    taking = sources_for(file.name, sources)
    encoding = next((s.encoding for s in taking if s.encoding and s.files == taking[0].files), None)
    digest = file.digest()
    if stored and (stored.sha256, stored.encoding) == (digest, encoding):
        return None
    before_reading(file)
    sheets, doubt = _stored_sheets(file, encoding, storage)
    version = Version(file.name, run, now.isoformat(timespec="seconds"), digest, encoding, sheets)
    return Arrival(version, doubt)


def read_again(file: InboxFile, stored: Version, storage: Storage) -> Arrival:
    """The same version as today's readers see it, so that a mended reader mends the store."""
    sheets: list[StoredSheet] = []
    as_read, doubt = _stored_sheets(file, stored.encoding, storage)
    for sheet in as_read:
        before = [old for old in stored.sheets if old.name == sheet.name] or [sheet]
        sheets += [replace(sheet, source=old.source) for old in before]
    return Arrival(replace(stored, sheets=tuple(sheets)), doubt)


def may_pass_over(
    file: InboxFile,
    version: Version | None,
    error: DataError,
    sources: Sequence[Source],
    storage: Storage,
) -> bool:
    """Whether a run can go on without a new file that has this fault."""
    # A pattern such as sap/* does not say that a web page in that folder is an export.
    is_vague = file.is_optional and not getattr(error, "is_near", False)
    if any(
        not (is_vague and s.files.endswith(("*", "/"))) for s in sources_for(file.name, sources)
    ):
        return False
    if isinstance(error, EncodingError):
        try:  # whether it is a table does not depend on its accents
            sheets, _ = _stored_sheets(file, "latin-1", storage)
            version = Version(file.name, 0, "", "", None, sheets)
            heads = {sheet: storage.read_head(sheet.cells, file.name) for sheet in version.sheets}
            match_sheets(file.name, heads, sources_for(file.name, sources))
        except DataError as cause:
            is_again = isinstance(cause, EncodingError)
            return (
                file.is_optional
                if is_again
                else may_pass_over(file, version, cause, sources, storage)
            )
    if not file.is_optional:
        return version is not None and is_prose(version, storage)
    if isinstance(error, LimitError):
        return not file.is_packed
    return isinstance(error, NoFitError | UnreadableError)


def is_prose(version: Version, storage: Storage) -> bool:
    """Whether a .txt file is a note for people: most of its lines share no number of cells."""
    if PurePosixPath(version.file).suffix.lower() != ".txt":
        return False
    if not version.sheets:
        return True
    batch = next(storage.read(version.sheets[0].cells, version.file))
    ((width, count),) = Counter(batch["cells"].value_lengths().to_pylist()).most_common(1)
    return width < 2 or count < 2 or 2 * count <= len(batch)


def _stored_sheets(
    file: InboxFile, encoding: str | None, storage: Storage
) -> tuple[tuple[StoredSheet, ...], str | None]:
    """With any doubt about the encoding."""
    sheets, doubt = [], None
    with file.on_disk(storage.staging) as path:
        for sheet in read_sheets(path, file.name, encoding):
            if cells := storage.write_cells(sheet.batches):
                sheets.append(StoredSheet(cells, sheet.name, sheet.hidden, sheet.delimiter))
                doubt = doubt or sheet.doubt
    return tuple(sheets), doubt
