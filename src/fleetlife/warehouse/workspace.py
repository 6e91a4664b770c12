"""The database that one run computes in. Publishing copies its finished tables out."""

import copy
from collections import defaultdict
from collections.abc import Collection, Container, Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import Any, Self

import duckdb
import numpy as np
import pyarrow as pa
from numpy.typing import NDArray

from fleetlife.names import FOLDED_LETTERS
from fleetlife.schema.published import PUBLISHED
from fleetlife.warehouse.connection import connect, sql_literal
from fleetlife.warehouse.selects import selects, statements, tables_read

Row = dict[str, Any]
Columns = dict[str, NDArray[Any]]

_BYTES_PER_THREAD, _BYTES_PER_ROW = 2**30, 350
_MACROS = (
    "folded(name) as if(strlen(name) = length(name), name, translate(nfc_normalize(name),"
    f" {sql_literal(''.join(FOLDED_LETTERS))}, {sql_literal(''.join(FOLDED_LETTERS.values()))}))",
    r"name_key(name) as lower(trim(regexp_replace(folded(name), '[\s\pZ]+', ' ', 'g')))",
    "hours_between(since, until) as (epoch_us(until) - epoch_us(since)) / 3.6e9",
    "epoch_hours(instant) as epoch_us(instant) / 3.6e9",
    # Rounded, so that lives of equal length stay tied whenever they were lived.
    "age_at(clock_hours, origin_hours) as round((clock_hours - origin_hours) * 1e8) / 1e8",
    "shared_hours(since, until, other_since, other_until) as"
    " greatest(hours_between(greatest(since, other_since), least(until, other_until)), 0)",
    "hours_in_month(since, until, month) as"
    " shared_hours(since, until, month, month + interval 1 month)",
    "months_touched(since, until) as range(date_trunc('month', since), until, interval 1 month)",
    # A record dated after the day on which it was ingested is only a plan.
    "has_happened(began_at, ingested_on, window_end) as"
    " began_at < window_end and began_at::date <= ingested_on",
    "group_label(family, component) as"
    " if(component = '(all)', family, family || ' / ' || component)",
    "significant(x, digits) as case when x = 0 then 0"
    " when isfinite(x) then round(x, digits - 1 - floor(log10(abs(x)))::int) end",
    "rounded(x) as significant(x, 5)",
    # For figures to act on, where rounding twice could show another digit than the tables have.
    "precise(x) as significant(x, 9)",
)


class Workspace:
    """In memory, so that a killed run leaves nothing to repair. It spills to `spill_folder`."""

    def __init__(self, spill_folder: Path | None) -> None:
        self.connection = connect()
        self.execute(f"set temp_directory = {sql_literal(spill_folder or '')}")
        # Queries that need an order say so, and the rest then use every core.
        self.execute("set preserve_insertion_order = false")
        # Even in memory DuckDB would compact large tables, while all other statements wait.
        self.execute("set max_vacuum_tasks = 0")
        for macro in _MACROS:
            self.execute(f"create macro {macro}")
        self._kinds: dict[str, str] = {}
        self._readable: set[str] | None = None
        self.create("warnings")

    def beside(self) -> Self:
        """The same tables, for another thread."""
        other = copy.copy(self)
        other.connection = self.connection.cursor()
        other.execute("set enable_progress_bar = false")
        return other

    def close(self) -> None:
        self.connection.close()

    def execute(self, sql: str, parameters: Sequence[object] = ()) -> duckdb.DuckDBPyConnection:
        for statement in statements(sql):
            self.connection.execute(statement, parameters)
        return self.connection

    def limit_memory(self, input_rows: int) -> None:
        """Left alone, DuckDB spills nothing until it has taken four fifths of the machine."""
        (now,) = self.rows(
            "select current_setting('threads') as threads, "
            "parse_formatted_bytes(current_setting('memory_limit')) as limit_bytes"
        )
        wanted = max(now["threads"] * _BYTES_PER_THREAD, input_rows * _BYTES_PER_ROW)
        self.execute(f"set memory_limit = '{min(wanted, now['limit_bytes'])} B'")

    def create(self, name: str, column_types: str | None = None) -> None:
        """Make an empty table, for `write` to fill. A published one has its declared columns."""
        self._create("table", name, f"({column_types or PUBLISHED[name].column_types})")

    def make(self, name: str) -> None:
        """Run the SELECT of that name. The data flow does this: a step seldom needs to."""
        select = selects()[name]
        if select.layer == "checks":
            self.execute(f"insert into warnings by name {select.text}")
        elif name in PUBLISHED and select.is_view:
            columns = ", ".join(
                f'"{c.name}"::{c.sql_type} as "{c.name}"' for c in PUBLISHED[name].columns
            )
            self._create("view", name, f"as select {columns} from ({select.text})")
        elif name in PUBLISHED:
            self.create(name)
            self.execute(f"insert into {name} by name {select.text}")
        else:
            self._create("view" if select.is_view else "table", name, f"as {select.text}")

    def keep_only(self, names: Container[str]) -> None:
        for name in [name for name in self._kinds.copy() if name not in names]:
            self.execute(f"drop {self._kinds.pop(name)} {name}")

    @contextmanager
    def declared(self, reads: Collection[str], makes: Collection[str]) -> Iterator[None]:
        """Hold a step's function to its word. What else it creates is its own scratch."""
        self._readable = {*reads, *makes}
        try:
            for name in PUBLISHED.keys() & makes:
                self.create(name)
            yield
        finally:
            self._readable = None
        if unmade := set(makes) - self._kinds.keys():
            raise RuntimeError(f"The step did not make {', '.join(sorted(unmade))}.")

    def _create(self, kind: str, name: str, definition: str) -> None:
        self.execute(f"create or replace {kind} {name} {definition}")
        self._kinds[name] = kind
        if self._readable is not None:
            self._readable.add(name)

    def _allowed(self, query: str) -> str:
        if self._readable is not None and (undeclared := set(tables_read(query)) - self._readable):
            raise RuntimeError(f"The step does not declare that it reads {min(undeclared)}.")
        return query

    def warn(self, code: str, subject: str, message: str) -> None:
        self.execute("insert into warnings values (?, ?, ?)", [code, subject, message])

    def write(self, table: str, content: Sequence[Row] | Mapping[str, Any]) -> None:
        """Append rows, or whole columns. NaN, infinity and columns left out become NULL."""
        if not isinstance(content, Mapping):
            names = dict.fromkeys(name for row in content for name in row)
            content = {name: [row.get(name) for row in content] for name in names}
        incoming = pa.table(
            {
                name: own if isinstance(own, pa.ChunkedArray) else pa.array(own, from_pandas=True)
                for name, own in content.items()
            }
        )
        if incoming.num_rows == 0:
            return
        select = ", ".join(
            f'if(isfinite("{field.name}"), "{field.name}", null) as "{field.name}"'
            if pa.types.is_floating(field.type)
            else f'"{field.name}"'
            for field in incoming.schema
        )
        self.connection.register("incoming", incoming)
        self.execute(f"insert into {table} by name select {select} from incoming")
        self.connection.unregister("incoming")

    def write_blocks(self, table: str, blocks: Iterable[tuple[Row, Columns]]) -> None:
        """Append blocks of columns, each with the names that all its rows share."""
        alike: dict[tuple[str, ...], list[tuple[Row, Columns]]] = defaultdict(list)
        for names, block in blocks:
            if block:
                alike[tuple(block)].append((names, block))
        for columns, parts in alike.items():
            owner = np.repeat(np.arange(len(parts)), [len(part[columns[0]]) for _, part in parts])
            shared = pa.Table.from_pylist([names for names, _ in parts]).take(owner)
            joined = {name: np.concatenate([part[name] for _, part in parts]) for name in columns}
            self.write(table, dict(zip(shared.column_names, shared.columns, strict=True)) | joined)

    def rows(self, query: str, parameters: Sequence[object] = ()) -> list[Row]:
        cursor = self.execute(self._allowed(query), parameters)
        names = [column[0] for column in cursor.description]
        return [dict(zip(names, values, strict=True)) for values in cursor.fetchall()]

    def row_by_group(self, query: str) -> dict[tuple[str, str], Row]:
        """A result with one row for each family and component."""
        return {(row.pop("family"), row.pop("component")): row for row in self.rows(query)}

    def columns(self, query: str) -> Columns:
        """A result as arrays, with NaN for a NULL number."""
        result = self.connection.sql(self._allowed(query)).to_arrow_table()
        return {name: result[name].to_numpy(zero_copy_only=False) for name in result.column_names}

    def by_group(self, query: str, sorted_by: Sequence[str] = ()) -> dict[tuple[str, str], Columns]:
        """A result cut into the arrays of each family and component, in the order of those.

        A group's rows stay in the query's order, or are `sorted_by` columns of numbers. Many small
        sorts here take half the time of one in the query.
        """
        result = self.connection.sql(self._allowed(query)).to_arrow_table()
        if not result.num_rows:
            return {}
        keys = result.select(["family", "component"])
        family, component = (key.combine_chunks().dictionary_encode() for key in keys.columns)
        codes = family.indices.to_numpy() * np.int64(len(component.dictionary)) + component.indices
        order = np.argsort(codes.astype(np.min_scalar_type(codes.max())), kind="stable")
        starts = np.flatnonzero(np.diff(codes[order], prepend=-1))
        columns = {
            name: result[name].to_numpy(zero_copy_only=False)
            for name in result.column_names
            if name not in keys.column_names
        }
        groups = {}
        for key, rows in zip(
            keys.take(order[starts]).to_pylist(), np.split(order, starts[1:]), strict=True
        ):
            group = {name: column[rows] for name, column in columns.items()}
            if sorted_by:
                in_order = np.lexsort([group[name] for name in reversed(sorted_by)])
                group = {name: column[in_order] for name, column in group.items()}
            groups[key["family"], key["component"]] = group
        return dict(sorted(groups.items()))
