"""The files in the inbox and in its archives, and whether they are ready to be read."""

import errno
import hashlib
import os
import tempfile
import unicodedata
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass, replace
from pathlib import Path, PurePosixPath

from fleetlife.errors import DataError, FleetlifeError, TransientError
from fleetlife.intake import limits
from fleetlife.intake.faults import UnreadableError
from fleetlife.intake.formats import archives
from fleetlife.intake.formats.detection import format_of
from fleetlife.intake.formats.encoding import opening_text
from fleetlife.intake.formats.workbook import ZIP
from fleetlife.text_safety import printable

# Reading this much takes long enough for a worker to load its libraries meanwhile.
LARGE_BYTES = 10_000_000
_EXPORTS = ".csv .tsv .tab .txt .parquet .pq .xlsx .xlsm .xlsb .xls .ods"
# Exports come under these too, but so does much else.
_KNOWN = f"{_EXPORTS} .dat .htm .html .mht .mhtml .xml .json .jsonl .ndjson .zip .gz"
_UNREAD_ARCHIVES = ".7z .rar .tar .tgz .tar.gz .bz2 .xz"
_NEVER = """.pdf .doc .docx .odt .rtf .ppt .pptx .odp .msg .eml .md .py .sql .toml .ini .css .js
    .svg .bak .old .orig .tmp .part .partial .crdownload .filepart .download"""


@dataclass(frozen=True)
class InboxFile:
    """`path` is the file on the disk, which may be an archive around the one that is meant."""

    name: str
    path: Path
    size_and_time: tuple[int, int]
    start: bytes = b""
    member: str | None = None
    fault: DataError | None = None  # of an archive that cannot be listed

    @property
    def is_packed(self) -> bool:
        is_whole_archive = self.start.startswith(archives.GZIP) or self.fault is not None
        return self.member is not None or is_whole_archive

    @property
    def is_optional(self) -> bool:
        """Whether it may as well be no export, so that a run can do without it."""
        if self.member is not None or not _has_suffix(self.name, _EXPORTS):
            return True
        return format_of(self.start) not in ("workbook", "parquet", "delimited")

    @property
    def is_expected(self) -> bool:
        """Whether its name is that of an export, so that passing it over earns a warning."""
        return _has_suffix(self.name, _KNOWN)

    def digest(self) -> str:
        if self.fault:
            raise self.fault
        if self.size_and_time[0] > limits.MAX_FILE_BYTES:
            raise limits.too_large(self.name, "bytes", limits.MAX_FILE_BYTES, "Split it")
        if self.member is None:
            with _opening(self.name), self.path.open("rb") as stream:
                return hashlib.file_digest(stream, "sha256").hexdigest()
        digest = hashlib.sha256()
        for chunk in archives.unpacked(self.path, self.name, self.member):
            digest.update(chunk)
        return digest.hexdigest()

    @contextmanager
    def on_disk(self, scratch: Path) -> Iterator[Path]:
        if not self.is_packed:
            yield self.path
            return
        with tempfile.TemporaryDirectory(dir=scratch) as folder:
            with (path := Path(folder, "unpacked")).open("w+b") as stream:
                stream.writelines(archives.unpacked(self.path, self.name, self.member))
                stream.seek(0)
                start = stream.read(4)
            os.utime(path, (0, 0))  # it is whole, however new
            is_zip = start == ZIP and archives.zip_members(path, self.name) is not None
            if is_zip or start.startswith(archives.GZIP):
                raise archives.nested(self.name, self.member or PurePosixPath(self.name).stem)
            yield path

    def require_still(self) -> None:
        """Refuse a file that has changed since the inbox was listed."""
        with _opening(self.name):
            if _size_and_time(self.path) != self.size_and_time:
                raise TransientError(
                    f"{self.name} is still being written. Run again when the copy has finished."
                )


def list_inbox(inbox: Path) -> list[InboxFile]:
    """The files that may hold a table, by name. A zip archive gives its members."""
    files: dict[str, InboxFile] = {}
    for name, path in all_files(inbox):
        for file in _inbox_files(name, path) if _may_be_export(name) else ():
            if files.setdefault(file.name, file) is not file:
                raise DataError(f"Two files in the inbox are both named {file.name}. Rename one.")
    return [files[name] for name in sorted(files)]


def unread_exports(inbox: Path) -> list[str]:
    """Files that may well hold data, but in a form that is not read."""
    return [name for name, _ in all_files(inbox) if _has_suffix(name, _UNREAD_ARCHIVES)]


def all_files(inbox: Path) -> list[tuple[str, Path]]:
    """Each with its name inside the inbox. Hidden files and lock files do not count."""

    def refuse(error: OSError) -> None:
        raise FleetlifeError(f"{error.filename} cannot be listed: {error.strerror}.")

    found, seen = [], set()
    for root, folders, names in (
        os.walk(inbox, onerror=refuse, followlinks=True) if inbox.exists() else ()
    ):
        seen.add(Path(root).resolve())
        folders[:] = [
            name for name in folders if _is_shown(name) and Path(root, name).resolve() not in seen
        ]
        paths = (Path(root, name) for name in names if _is_shown(name))
        found += [(_stored_name(p.relative_to(inbox).as_posix()), p) for p in paths if p.is_file()]
    return sorted(found)


def _inbox_files(name: str, path: Path) -> list[InboxFile]:
    file = InboxFile(name, path, (0, 0))
    # A file of an unknown sort that cannot be opened must not stop a run.
    with _opening(name) if file.is_expected else suppress(OSError), path.open("rb") as stream:
        file = InboxFile(name, path, _size_and_time(path), stream.read(4096))
    if file.start.startswith(ZIP) or (_has_suffix(name, ".zip") and file.start[:2] == b"PK"):
        try:
            members = archives.zip_members(path, name)
        except DataError as fault:
            if isinstance(fault, UnreadableError) and _has_suffix(name, _EXPORTS):
                return [file]  # a damaged workbook, as its reader will say
            return [replace(file, fault=fault)] if file.is_expected else []
        if members is not None:
            return [
                replace(file, name=f"{name}/{_stored_name(inside)}", member=member)
                for inside, member in members.items()
                if all(map(_is_shown, inside.split("/"))) and _may_be_export(inside)
            ]
    is_binary = "\0" in opening_text(file.start) and format_of(file.start) == "delimited"
    return [file] if file.is_expected or file.is_packed or (file.start and not is_binary) else []


def _may_be_export(name: str) -> bool:
    """An export that was renamed, as orders.csv.off is, was meant to be left out."""
    if _has_suffix(name, f"{_NEVER} {_UNREAD_ARCHIVES} ~"):
        return False
    return _has_suffix(name, _KNOWN) or not _has_suffix(name.rpartition(".")[0], _KNOWN)


def _has_suffix(name: str, suffixes: str) -> bool:
    return name.lower().endswith(tuple(suffixes.split()))


def _is_shown(name: str) -> bool:
    return not name.startswith((".", "~$", "__MACOSX"))


def _stored_name(relative: str) -> str:
    """The same on every system, and safe to print."""
    name = os.fsencode(relative).decode(errors="backslashreplace")
    return unicodedata.normalize("NFC", printable(name).replace("\n", " "))


def _size_and_time(path: Path) -> tuple[int, int]:
    status = path.stat()
    return status.st_size, status.st_mtime_ns


@contextmanager
def _opening(file: str) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        passing = (errno.EACCES, errno.EBUSY, errno.EAGAIN, errno.ENOENT, errno.ESTALE)
        raise (TransientError if error.errno in passing else FleetlifeError)(
            f"{file} cannot be read: {error.strerror}. "
            "Close the program that has it open, or check its permissions."
        ) from None
