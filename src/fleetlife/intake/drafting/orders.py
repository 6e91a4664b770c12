"""Mapping a log of work orders or notifications."""

from fleetlife.intake.drafting.column import Column
from fleetlife.intake.drafting.costs import map_cost
from fleetlife.intake.drafting.downtime import map_downtime, map_stopped
from fleetlife.intake.drafting.entry import Entry
from fleetlife.intake.drafting.kinds import kind_candidates, map_kind
from fleetlife.intake.drafting.meters import map_meter
from fleetlife.intake.drafting.naming import map_asset
from fleetlife.intake.drafting.sample import Sample
from fleetlife.intake.drafting.statuses import is_status
from fleetlife.intake.drafting.timing import map_start

_OF_ACCOUNTS = frozenset(("text", "cause", "failure", "work", "reported", "event", "down"))


def map_orders(entry: Entry) -> None:
    """What is surest comes first, since a column that is taken is free for nothing else."""
    sample = entry.sample
    map_asset(entry)
    _map_id(entry)
    entry.take_first("family", sample.names("family"))
    start = map_start(entry)
    map_meter(entry, "meter_reading", start)
    map_downtime(entry, start)
    map_stopped(entry)
    map_cost(entry)
    entry.take_first("component", sample.names("component"))
    findings = [column for column in sample.find("finding") if column.is_code()]
    entry.take_first("finding", findings + [c for c in _results(sample) if c.speaks("finding")])
    entry.take_first("defects", (column for column in sample.find("defects") if column.is_amount()))
    _map_description(entry)
    map_kind(entry)
    _map_cause(entry)
    text = "To fit the parts of an asset one by one as well, choose the column that names them:"
    entry.suggest("component", text, (c for c in sample.find("component.maybe") if c.is_code()))
    entry.suggest("finding", "If this says what an inspection found, use it:", _results(sample))


def _map_id(entry: Entry) -> None:
    """A list of notifications shows their orders too, but not every notification has one."""
    sample = entry.sample
    is_notices = bool(sample.surely("kind.notice")) and not sample.surely("kind")
    roles = ("notice", "order") if is_notices else ("order", "notice")
    # An id that most rows share is something else, and would make files overwrite each other.
    ids = [c for c in sample.names(*roles) if len(c.distinct) > min(0.05 * c.filled, 20)]
    ids = [column for column in ids if column.share(r"\d") > 0.5 and not column.is_prose()]
    if asset := entry.asset:  # an order is for one asset, and a repair code for any
        ids = sorted((c for c in ids if not _is_shared_code(c, asset)), key=asset.splits)
    # So would rows that each export numbers afresh.
    vague = [c for c in sample.find(*roles, "asset.listed") + sample.mute() if _is_serial(c)]
    entry.take_first("order_id", [c for c in ids + vague if c.fullness > 0.5] + ids)


def _is_shared_code(column: Column, asset: Column) -> bool:
    """Only an order proper may cover several assets, as a round of inspections does."""
    is_shared = column.pairs_with(asset) > 1.3 * len(column.distinct)
    return is_shared and not column.label.ideas & {"order", "notice"}


def _is_serial(column: Column) -> bool:
    """Numbers of one pattern that were given out in turn, and not from 1."""
    if not column.is_name() or not column.is_unique() or column.filled < 10:
        return False
    if column.is_whole():
        numbers = column.amounts
        return bool(numbers.min() >= 1000 and numbers.max() - numbers.min() < 20 * column.filled)
    return column.share(r"^\pL+[-_/ ]?\d{3,}(?:[-/]\d+)?$") > 0.95


def _map_description(entry: Entry) -> None:
    sample = entry.sample
    kinds = kind_candidates(sample)[:1]
    named = [c for c in sample.names("description") if c.share(r"\pL{2}") > 0.5]
    worded = [c for c in sample.columns if "text" in c.label.ideas and not c.label.says("cause")]
    others = [c for c in sample.columns if c.label.ideas <= _OF_ACCOUNTS and c.is_varied()]
    unnamed = sample.find("kind.loose") + worded + sample.mute() + others
    prose = sorted(filter(Column.is_prose, unnamed), key=lambda column: -len(column.distinct))
    free = entry.free(c for c in named + prose if c not in kinds and not is_status(c))
    if (asset := entry.asset) and not asset.is_unique():
        free.sort(key=lambda c: c.fullness > 0.9 and not c.splits(asset))  # the asset's own text
    if free:
        entry.take("description", next((c for c in free if c.fullness > 0.3), free[0]))


def _map_cause(entry: Entry) -> None:
    """Maximo's FAILURECODE, or Failure Class, is a class of assets."""
    named = entry.sample.names("cause")
    causes = [c for c in named if not c.is_flag() and not c.label.is_synonym("family.maybe")]
    entry.take_first("cause", sorted(causes, key=Column.is_prose))


def _results(sample: Sample) -> list[Column]:
    return [column for column in sample.find("finding.maybe") if column.is_code()]
