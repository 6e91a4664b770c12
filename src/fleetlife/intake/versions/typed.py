"""A stored version read with today's settings: typed rows, and the rejected ones among them.

It is cached under a key made of all that it depends on.
"""

import hashlib
import json
import uuid
from collections.abc import Iterable
from dataclasses import asdict, dataclass, replace
from datetime import datetime
from functools import cache
from itertools import chain
from typing import Any

import pyarrow as pa

from fleetlife.intake.cells.arrays import CELLS
from fleetlife.intake.cells.conventions import Conventions
from fleetlife.intake.mapping.convert import Converter
from fleetlife.intake.mapping.derive import derive
from fleetlife.intake.mapping.file_warnings import file_warnings
from fleetlife.intake.mapping.layout import Head, Layout
from fleetlife.intake.mapping.matching import (
    match_sheets,
    rematch_sheet,
    sources_for,
)
from fleetlife.intake.mapping.rows import data_rows
from fleetlife.intake.threads import in_order
from fleetlife.intake.validation.rejections import Unchecked
from fleetlife.intake.validation.suites import suite_text
from fleetlife.intake.versions.settling import settle_conventions
from fleetlife.intake.versions.storage import Storage
from fleetlife.schema.inputs import INPUTS
from fleetlife.settings.fleet import Settings
from fleetlife.version import VERSION
from fleetlife.warehouse.store import StoredSheet, Version

# Changes with the code that reads and types cells, which a test sees to, but not when a file moves.
READING_REVISION = "400424089524"


@dataclass(frozen=True)
class TypedSheet:
    stored: StoredSheet  # with what the store should remember of how it was read
    header_line: int  # the first, of a header with two rows
    stem: str  # of its two files in the storage
    unmapped: dict[str, int]  # the position of each such header

    @property
    def rows(self) -> str:
        return f"{self.stem}-rows.arrow"

    @property
    def rejected(self) -> str:
        return f"{self.stem}-rejected.arrow"


@dataclass(frozen=True)
class TypedVersion:
    version: Version
    parts: tuple[TypedSheet, ...]
    warnings: tuple[tuple[str, str], ...] = ()  # codes and messages


class VersionReader:
    """Makes typed versions. Their rows wait in `unchecked`, to be validated together."""

    def __init__(self, storage: Storage, settings: Settings) -> None:
        self._storage = storage
        self._settings = settings
        self.unchecked: list[Unchecked] = []

    def key(self, version: Version) -> str:
        sources = sources_for(version.file, self._settings.sources)
        facts = (
            rules_digest(),
            (version.file, version.run, version.ingested_at),
            [(sheet.cells, sheet.name, sheet.hidden, sheet.delimiter) for sheet in version.sheets],
            [source.model_dump() for source in sources],
            self._settings.timezone,
        )
        return hashlib.sha256(json.dumps(facts).encode()).hexdigest()[:32]

    def read(self, version: Version, *, is_latest: bool) -> TypedVersion:
        return self._cached(version) or self._fresh(version, is_latest)

    def save(self, typed: TypedVersion) -> set[str]:
        """Cache it, and return the names of all its files."""
        name = f"{self.key(typed.version)}.json"
        entry = {"parts": list(map(asdict, typed.parts)), "warnings": typed.warnings}
        self._storage.write_text(name, json.dumps(entry))
        return {name, *(file for part in typed.parts for file in (part.rows, part.rejected))}

    def _cached(self, version: Version) -> TypedVersion | None:
        """None too if the cache is damaged, as it can always be made again."""
        path = self._storage.path(f"{self.key(version)}.json")
        if path is None:
            return None
        try:
            entry = json.loads(path.read_text(encoding="utf-8"))
            parts = [TypedSheet(StoredSheet(**p.pop("stored")), **p) for p in entry["parts"]]
            for name in (name for part in parts for name in (part.rows, part.rejected)):
                self._storage.schema(name)
        except (OSError, ValueError, KeyError, TypeError):
            return None
        return _described(version, parts, map(tuple, entry["warnings"]))

    def _fresh(self, version: Version, is_latest: bool) -> TypedVersion:
        file = version.file
        sources = sources_for(file, self._settings.sources)
        sheets = dict.fromkeys(sheet.as_read() for sheet in version.sheets)
        heads = {sheet: self._storage.read_head(sheet.cells, file) for sheet in sheets}
        if is_latest:
            matched = match_sheets(file, heads, sources)
        else:
            matched = [
                (s, rematch_sheet(file, s, heads[s.as_read()], sources)) for s in version.sheets
            ]
        conventions, currencies = settle_conventions(file, matched, self._storage)
        lost: list[tuple[int, str]] = []
        parts = [
            self._convert(version, sheet, layout, how, heads[sheet.as_read()], lost)
            for (sheet, layout), how in zip(matched, conventions, strict=True)
        ]
        warnings = file_warnings(file, heads, matched, sources, currencies, lost)
        return _described(version, parts, warnings)

    def _convert(
        self,
        version: Version,
        sheet: StoredSheet,
        layout: Layout,
        how: Conventions,
        head: Head,
        lost: list[tuple[int, str]],
    ) -> TypedSheet:
        source, ingested_at = layout.source, datetime.fromisoformat(version.ingested_at)

        def convert(batch: pa.RecordBatch) -> pa.RecordBatch:
            converter = Converter(batch, layout, how, self._settings.timezone)
            values = converter.convert(is_delimited=bool(sheet.delimiter))
            lost.extend(converter.lost_cells)
            return pa.record_batch(
                derive(source, values, converter.utc, self._settings.timezone, ingested_at)
            )

        data = data_rows(self._storage.read(sheet.cells, version.file), layout)
        first = convert(next(data, pa.record_batch([[], []], schema=CELLS)))
        part = TypedSheet(
            sheet, layout.heading.first_line, uuid.uuid4().hex, _unmapped(layout, head)
        )
        batches = chain([first], in_order(convert, data, threads=2))
        count = self._storage.write_typed(part.rows, first.schema, batches)
        self.unchecked.append(Unchecked(version.file, sheet, layout, part.rows, part.rejected))
        mapping = source.model_dump(mode="json", exclude_defaults=True, warnings=False)
        before = (s for s in version.sheets if (s.name, s.table) == (sheet.name, source.table))
        if any(s.is_redated or _dating(s.source) != _dating(mapping) for s in before):
            mapping["is_redated"] = True
        return replace(part, stored=replace(sheet, source=mapping, rows=count, **asdict(how)))


def _unmapped(layout: Layout, head: Head) -> dict[str, int]:
    """Not the column that only numbers the rows, as a copy of a row has another number."""
    rows = [cells for line, cells in head if line > layout.header_line][:5]

    def numbers_rows(at: int) -> bool:
        cells = ["".join(row[at : at + 1]).strip() for row in rows]
        runs = ([str(first + n) for n in range(len(rows))] for first in (0, 1))
        return len(rows) > 1 and cells in runs

    named = (at for at in layout.unmapped if layout.header[at] and not numbers_rows(at))
    return {layout.header[at]: at for at in named}


def _dating(source: dict[str, Any]) -> list[Any]:
    """All of a mapping that can give a row its date, or take it away."""
    names = (INPUTS[source["table"]].dated_by, "ended_at", "downtime_hours")
    keys = ("columns", "constants", "values", "units")
    return [source.get("date_order"), *(source.get(key, {}).get(n) for key in keys for n in names)]


def _described(version: Version, parts: list[TypedSheet], warnings: Iterable[Any]) -> TypedVersion:
    """A sheet that feeds two tables is listed twice."""
    sheets: list[StoredSheet] = []
    for sheet in dict.fromkeys(sheet.as_read() for sheet in version.sheets):
        sheets += [part.stored for part in parts if part.stored.as_read() == sheet] or [sheet]
    return TypedVersion(replace(version, sheets=tuple(sheets)), tuple(parts), tuple(warnings))


@cache
def rules_digest() -> str:
    rules = VERSION, READING_REVISION, INPUTS, [suite_text(table) for table in INPUTS]
    return hashlib.sha256(repr(rules).encode()).hexdigest()
