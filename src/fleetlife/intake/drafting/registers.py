"""Which table lists the assets that another's rows are about, by their values alone."""

from collections.abc import Sequence

import pyarrow as pa
import pyarrow.compute as pc

from fleetlife.intake.drafting.assets import may_name_assets
from fleetlife.intake.drafting.column import Column
from fleetlife.intake.drafting.sample import Sample

_LEAST_ROWS_LISTED = 0.6


def link_registers(samples: Sequence[Sample]) -> None:
    if len(samples) < 2:
        return
    names = {sample: list(filter(may_name_assets, sample.columns)) for sample in samples}
    for register in samples:
        for listing in (c for c in names[register] if c.is_unique() and c.fullness > 0.9):
            listed = _plain(register.every_value(listing))
            for log in (sample for sample in samples if sample is not register):
                for column in names[log]:
                    if _refers_to(column, listing, listed):
                        log.registered.append(column)
                        register.listing = register.listing or listing


def _refers_to(column: Column, listing: Column, listed: pa.Array) -> bool:
    is_named = any("asset" in c.label.ideas for c in (column, listing))
    # Rows numbered from 1 list every small number there is.
    is_chance = column.share(r"^\d{1,3}$") > 0.5 and not is_named
    if is_chance or column.is_unique():
        return False
    found = pc.is_in(_plain(column.texts.drop_null()), listed).true_count
    return bool(found >= _LEAST_ROWS_LISTED * column.filled)


def _plain(names: pa.Array) -> pa.Array:
    return pc.utf8_ltrim(pc.utf8_lower(names), "0")
