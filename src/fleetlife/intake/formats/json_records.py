"""Reading JSON: a list of objects, wherever it stands in the document, or JSON Lines."""

import json
from collections.abc import Iterable, Iterator
from itertools import chain
from pathlib import Path
from typing import Any

from fleetlife.intake import limits
from fleetlife.intake.cells.arrays import NUMBER_MARK, Sheet, batched
from fleetlife.intake.faults import UnreadableError, malformed
from fleetlife.intake.formats.encoding import decode, read_document
from fleetlife.intake.formats.sheet_cells import as_text

Record = dict[str, Any]
_SERVICE_KEYS = ("__metadata", "__deferred")  # OData's links, which differ for equal records
_DECODER = json.JSONDecoder(parse_int=str, parse_constant=lambda _: None, strict=False)


def read_json(path: Path, file: str, encoding: str | None) -> Iterator[Sheet]:
    """An object of JSON Lines keeps its line. In a list, the first is on line 2, as in a sheet."""
    text, doubt = decode(read_document(path, file), file, encoding)
    try:
        values = _values(text)
        first, second = next(values), next(values, None)
        is_lines = bool(second) or _is_only_line(first[1], file)
        lists = {} if is_lines else dict(_lists_of_objects(first[1], ""))
        for key, records in lists.items():
            yield _sheet(enumerate(records, 2), 1, key if len(lists) > 1 else "", file, doubt)
        if not lists:
            yield _sheet(chain([first], [second] if second else [], values), 0, "", file, doubt)
    except (ValueError, RecursionError) as error:
        raise malformed(file, "JSON", error) from None


def _is_only_line(value: Any, file: str) -> bool:
    """Whether an object with a list in it is a record, as on a night with just one order."""
    is_named_so = file.lower().removesuffix(".gz").endswith((".jsonl", ".ndjson"))
    fields = value.values() if is_named_so and isinstance(value, dict) else ()
    return sum(not isinstance(field, list | dict) for field in fields) > 2


def _values(text: str) -> Iterator[tuple[int, Any]]:
    """Each with the line on which it starts."""
    start, end, line = 0, 0, 1
    while (position := json.decoder.WHITESPACE.match(text, end).end()) < len(text):  # type: ignore[attr-defined]
        line, start = max(line + text.count("\n", start, position), line + bool(end)), position
        value, end = _DECODER.raw_decode(text, position)
        yield line, value


def _lists_of_objects(value: Any, key: str) -> Iterator[tuple[str, list[Any]]]:
    if isinstance(value, dict):
        for name, inner in value.items():
            yield from _lists_of_objects(inner, f"{key}.{name}" if key else name)
    elif isinstance(value, list) and value and isinstance(value[0], dict):
        yield key, value


def _sheet(
    records: Iterable[tuple[int, Any]], header_line: int, name: str, file: str, doubt: str | None
) -> Sheet:
    """The header has every key of any object, so it is known only after the last."""
    positions: dict[str, int] = {}

    def rows() -> Iterator[tuple[int, list[str]]]:
        size = 0
        for line, record in records:
            if not isinstance(record, dict):
                raise UnreadableError(f"{file}, line {line}: this is JSON, but no record.")
            found = {positions.setdefault(k, len(positions)): v for k, v in _flat(record, "")}
            if len(positions) > limits.MAX_COLUMNS:
                raise limits.too_many_columns(file)
            if (size := size + len(positions)) > limits.MAX_SHEET_CELLS:
                raise limits.too_many_cells(file)
            yield line, [found.get(position, "") for position in range(len(positions))]

    body = list(batched(rows(), file))
    header = list(batched([(header_line, list(positions))], file))
    # Like a comma-separated file, it comes from a program, whose decimal mark is a point.
    return Sheet(iter(header + body), name, delimiter=",", doubt=doubt)


def _flat(record: Record, prefix: str) -> Iterator[tuple[str, str]]:
    """The key b of an object under a is the column a.b."""
    for key, value in record.items():
        if isinstance(value, dict):
            if key not in _SERVICE_KEYS:
                yield from _flat(value, f"{prefix}{key}.")
        elif isinstance(value, list):  # mapped to a column, it is unreadable, not empty
            yield prefix + key, "<list>" if value else ""
        else:
            yield prefix + key.replace(NUMBER_MARK, ""), "" if value is None else as_text(value)
