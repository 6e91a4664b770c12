"""Which input table a sample belongs to, and its mapping."""

from fleetlife.intake.drafting.assets import ASSET_ROLES, find_asset
from fleetlife.intake.drafting.column import Column
from fleetlife.intake.drafting.entry import Entry, Line, Urgency, headers
from fleetlife.intake.drafting.kinds import is_named_for_failures, kind_candidates, work_share
from fleetlife.intake.drafting.meters import find_meter
from fleetlife.intake.drafting.moments import Moment, timeline_of
from fleetlife.intake.drafting.orders import map_orders
from fleetlife.intake.drafting.other_tables import (
    ages,
    departures,
    endings,
    listings,
    map_assets,
    map_by_synonyms,
    map_lifetimes,
    map_readings,
    map_trips,
)
from fleetlife.intake.drafting.sample import Sample
from fleetlife.intake.drafting.timing import ACTUAL_ROLES, END_ROLES, find_end, find_start
from fleetlife.schema.input_table import NUMERIC_SORTS
from fleetlife.schema.inputs import INPUTS

_MAPPERS = {
    "work_orders": map_orders,
    "assets": map_assets,
    "lifetimes": map_lifetimes,
    "trips": map_trips,
    "meter_readings": map_readings,
}
_LEAST_SCORE = 3
_CLEAR_SCORE = 5
_OF_WORK = frozenset(("failure", "down", "work", "order", "notice", "cause", "event"))


def recognise(sample: Sample, *, is_all: bool = False) -> Entry | None:
    """A table that `is_all` there is, with dates that keep no beat, is most likely the log."""
    if not sample.rows:
        return None
    asset = find_asset(sample)
    start = find_start(sample, asset)
    scores = {
        "work_orders": _as_orders(sample, asset, start),
        "trips": _as_trips(sample),
        "lifetimes": _as_lifetimes(sample),
        "assets": _as_assets(sample),
        "meter_readings": _as_readings(sample, asset, start),
    } | dict.fromkeys(sorted(INPUTS.keys() - _MAPPERS), 0)
    for table in scores:
        present = {name for name in INPUTS[table].columns if sample.own(name)}
        if table not in _MAPPERS:
            map_by_synonyms(trial := Entry(table, sample))
            present |= trial.columns.keys()
        # A log may well have a register's two required columns, asset_id and family.
        is_log = not scores["assets"] or scores["work_orders"] >= _CLEAR_SCORE
        if not INPUTS[table].missing(present) and not (table == "assets" and is_log):
            scores[table] += _CLEAR_SCORE
    table = max(scores, key=scores.__getitem__)
    is_doubtful = scores[table] < _LEAST_SCORE
    if is_doubtful and not (is_all and start and scores["work_orders"]):
        return None
    entry = Entry(table := "work_orders" if is_doubtful else table, sample)
    if is_doubtful:
        entry.ask(Urgency.CHECK, "Only its dates suggest that this is a log of work or failures.")
    _MAPPERS.get(table, map_by_synonyms)(entry)
    _settle_own_headers(entry)
    return entry


# A sign that belongs to one table alone counts twice as much as one that is at home in several.
def _as_orders(sample: Sample, asset: Column | None, start: Moment | None) -> int:
    kinds = kind_candidates(sample)
    is_firm = bool(sample.names("kind", "kind.notice")) or any(map(work_share, kinds))
    when = start or next(iter(timeline_of(sample).of(*END_ROLES, "end.closed")), None)
    has_id = bool(sample.names("order", "notice"))
    if not when:
        return 2 * is_firm * (bool(asset) + has_id)
    lasts = bool(start and find_end(sample, start)) or any(
        map(Column.is_duration, sample.surely("downtime.sap", "downtime"))
    )
    if not (is_firm or lasts or has_id) and _is_periodic(when, asset):
        return 0
    return (
        1
        + bool(when.role and when.role != "start.created")
        + 2 * bool(asset)
        + bool(kinds)
        + 2 * is_firm
        + 2 * has_id
        + (lasts or any(c.is_number() for c in sample.surely("downtime.loose")))
        + (is_named_for_failures(sample) or any(c.label.ideas & _OF_WORK for c in sample.columns))
        + 2 * any(map(Column.is_prose, sample.mute()))
    )


def _is_periodic(when: Moment, asset: Column | None) -> bool:
    """Sensors and daily totals keep to a beat, and failures do not."""
    times = when.values.dropna().sort_values()
    assets = [(asset and asset.keys[row]) or "" for row in times.index]
    gaps = times.groupby(assets).diff().dropna().dt.round("min")
    has_beat = len(gaps) >= 10 and gaps.value_counts().iloc[0] > 0.9 * len(gaps)
    return bool(has_beat and gaps.median().days <= 1 and gaps.median().total_seconds() > 0)


def _as_readings(sample: Sample, asset: Column | None, when: Moment | None) -> int:
    """An asset, a date and a meter, and no sign of any work."""
    if not (when and asset and find_meter(sample, asset, when)) or asset.is_unique():
        return 0
    is_fuel = any("fuel" in column.label.ideas for column in sample.columns)
    has_work = any(map(work_share, kind_candidates(sample))) or any(
        column.label.ideas & (_OF_WORK - {"event"})
        or (not is_fuel and (column.label.says("cost.total", "description") or column.is_prose()))
        for column in sample.columns
    )
    return 0 if has_work or find_end(sample, when) else 2 * _CLEAR_SCORE


def _as_assets(sample: Sample) -> int:
    if not listings(sample):
        return 0
    details = ("retired_on", "replacement_cost", "replacement_cost.maybe", "shifts", "subfamily")
    return (
        1
        + _CLEAR_SCORE * bool(sample.listing)
        + bool(sample.names(*ASSET_ROLES))
        + bool(sample.surely("family", "family.loose", "family.maybe"))
        + bool(sample.surely("family"))
        + 2 * any(map(Column.is_date, sample.find("installed_on")))
        + bool(sample.find("installed_on.maybe", *details))
    )


def _as_lifetimes(sample: Sample) -> int:
    if not (found := ages(sample)) or timeline_of(sample).of(*ACTUAL_ROLES, "start.reported"):
        return 0
    is_firm = any(not column.label.says("downtime.loose", "time") for column in found)
    has_ending = bool(endings(sample) or sample.find("censored"))
    return (
        1
        + is_firm * (1 if len(sample.columns) > 2 else 2)
        + 4 * has_ending
        + 2
        * any(
            column.is_code() and len(column.distinct) <= 2 for column in sample.find("failed.loose")
        )
    )


def _as_trips(sample: Sample) -> int:
    if not (found := departures(sample)):
        return 0
    signs = (
        any(departure.role != "start.day" for departure in found),
        any(map(Column.is_duration, sample.find("delay_minutes"))),
        bool(sample.find("trip_id", "technical")),
    )
    return 3 * sum(signs) + 2 * (any(signs) and bool(sample.find("outcome")))


def _settle_own_headers(entry: Entry) -> None:
    """Intake reads a column that bears an input column's name, even one passed over here."""
    for name, about in INPUTS[entry.table].columns.items():
        column = entry.sample.own(name)
        if not column or name in entry.columns or not entry.free([column]):
            continue
        offered = [line.key for question in entry.questions for line in question.offers]
        if about.required or not column.filled or ("columns", name) in offered:
            continue
        if _is_harmless(column, about.sort) and name != "order_id":
            entry.take(name, column)
        else:
            entry.settings.append(
                Line(("constants", name), "", "keeps that column from being read")
            )
            text = f"{headers([column])} is not used, as its cells do not look like {name}."
            entry.ask(Urgency.CHECK, text)


def _is_harmless(column: Column, sort: str) -> bool:
    return sort in ("name", "text") or (sort in NUMERIC_SORTS and column.is_amount())
