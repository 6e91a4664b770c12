"""A sample of a table's rows, as columns."""

import math
from collections.abc import Sequence
from dataclasses import replace
from itertools import combinations

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from fleetlife.intake.cells.arrays import CELLS, column_at, matches, only
from fleetlife.intake.cells.words import NEVER_STARTS_NOTHING, NOTHING, header_key
from fleetlife.intake.drafting.column import Column
from fleetlife.intake.drafting.grids import Grid
from fleetlife.intake.drafting.labels import read_label
from fleetlife.intake.drafting.lexicon import words_of

_SAMPLE_ROWS = 5_000
# Rows are taken in runs, so that the lines of one order stay together.
_RUN_ROWS = 50
_PAIRS = (("start", "stop"), ("started", "stopped"), ("on", "off"), ("startup", "shutdown"))
_OPPOSITES = {a: b for pair in _PAIRS for a, b in (pair, pair[::-1])} | {"down": "up"}


class Sample:
    """Rows from all through some grids of one shape."""

    def __init__(self, grids: Sequence[Grid]) -> None:
        self.grids = grids
        cells, self.origins = _spread_rows(grids)  # the grid of each row
        self.rows = len(cells)
        self.columns: list[Column] = []
        # Set by `registers`: a column that lists another table's assets, or names listed ones.
        self.listing: Column | None = None
        self.registered: list[Column] = []
        header, keys = grids[0].header, grids[0].shape
        for position, text in enumerate(header):
            if not (key := keys[position]):
                continue
            name = f"{text} ({keys[: position + 1].count(key)})" if keys.count(key) > 1 else text
            texts = column_at(cells, position)
            texts = only(texts, pc.invert(matches(texts, NOTHING, NEVER_STARTS_NOTHING)))
            self.columns.append(Column(position, text, name, read_label(text), texts))
        self.columns = _with_pairs_read(self.columns)

    def find(self, *roles: str) -> list[Column]:
        """The columns whose headers suggest these roles, the likeliest first."""
        found = []
        for role in roles:
            these = [column for column in self.columns if role in column.label.ranks]
            found += sorted(these, key=lambda column: column.label.ranks[role])
        return list(dict.fromkeys(found))

    def surely(self, *roles: str) -> list[Column]:
        return [column for column in self.find(*roles) if column.label.is_sure(*roles)]

    def names(self, *roles: str) -> list[Column]:
        return [column for column in self.surely(*roles) if column.is_name()]

    def mute(self) -> list[Column]:
        """The columns that only their cells can explain."""
        return [column for column in self.columns if column.label.is_mute and column.filled]

    def is_foreign(self) -> bool:
        """Whether so few headers are understood that a mute one may well be any role's."""
        return 2 * len(self.mute()) > sum(bool(column.filled) for column in self.columns)

    def own(self, input_column: str) -> Column | None:
        """The column that intake reads as this input column without being told."""
        key = header_key(input_column)
        return next((column for column in self.columns if header_key(column.header) == key), None)

    def after(self, column: Column) -> Column | None:
        return next((c for c in self.columns if c.position == column.position + 1), None)

    def every_value(self, column: Column) -> pa.Array:
        """From all rows, and not only the sample's."""
        batches = (batch["cells"] for grid in self.grids for batch in grid.batches())
        parts = [column_at(cells, column.position).unique() for cells in batches]
        return pa.chunked_array(parts, pa.string()).unique()


def _with_pairs_read(columns: list[Column]) -> list[Column]:
    """Of "Time on" and "Time off", or "Stop" and "Start", the one to the left is the start."""
    labels = {}
    opposed = [c for c in columns if not _OPPOSITES.keys().isdisjoint(words_of(c.header))]
    for left, right in combinations([c for c in opposed if c.is_date() or c.is_time()], 2):
        first, second = words_of(left.header), words_of(right.header)
        if [_OPPOSITES.get(word, word) for word in first] == second != first:
            shared = " ".join(word for word in first if word in second)
            labels[right] = read_label(f"{shared} end")
            if "end" in left.label.ideas:
                labels[left] = read_label(f"{shared} start")
    return [replace(c, label=labels[c]) if c in labels else c for c in columns]


def _spread_rows(grids: Sequence[Grid]) -> tuple[pa.ListArray, list[int]]:
    rows = sum(len(batch) for grid in grids for batch in grid.batches())
    stride = max(math.ceil(rows / _SAMPLE_ROWS), 1)
    kept, origins, seen = [], [], 0
    for number, grid in enumerate(grids):
        for batch in grid.batches():
            runs = np.arange(seen, seen + len(batch)) // _RUN_ROWS
            kept.append(batch.filter(pa.array(runs % stride == 0)))
            origins += [number] * len(kept[-1])
            seen += len(batch)
    return pa.Table.from_batches(kept, CELLS)["cells"].combine_chunks(), origins
