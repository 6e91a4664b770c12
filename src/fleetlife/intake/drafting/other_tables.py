"""Mapping a register of assets, lifetimes, trips and the readings of meters."""

from fleetlife.intake.drafting.assets import ASSET_ROLES, find_asset
from fleetlife.intake.drafting.column import Column
from fleetlife.intake.drafting.entry import Entry, Line, Urgency, blank, headers, offer
from fleetlife.intake.drafting.families import map_family
from fleetlife.intake.drafting.labels import TIME_UNITS
from fleetlife.intake.drafting.meters import map_meter, rises
from fleetlife.intake.drafting.moments import Moment, timeline_of
from fleetlife.intake.drafting.naming import map_asset
from fleetlife.intake.drafting.sample import Sample
from fleetlife.intake.drafting.timing import find_start
from fleetlife.schema.inputs import INPUTS

_LIFE_COLUMNS = ("age_hours", "entry_hours", "failed_by_hours")


def map_assets(entry: Entry) -> None:
    sample = entry.sample
    entry.take_first("asset_id", listings(sample))
    map_family(entry)
    entry.take_first("subfamily", sample.names("subfamily"))
    for name in ("installed_on", "retired_on"):
        entry.take_first(name, filter(Column.is_date, sample.find(name)))
    entry.take_first("shifts", (c for c in sample.find("shifts") if c.is_amount()))
    for name in ("intensity", "maintenance_level"):
        entry.take_first(name, (c for c in sample.find(name) if c.speaks(name) or c.is_amount()))
    entry.take_first("lateness_weight", filter(Column.is_amount, sample.find("lateness_weight")))
    if "installed_on" not in entry.columns and sample.is_foreign():
        past = [c for c in sample.mute() if c.is_date() and c.fullness > 0.5]
        if entry.take_first("installed_on", sorted(past, key=lambda c: c.moments.median())):
            entry.guessed("installed_on", "an asset's first date")
    if "installed_on" not in entry.columns:
        dates = filter(Column.is_date, sample.find("installed_on.maybe") + sample.mute())
        offers = entry.offers("installed_on", dates)
        text = "No column says when assets went into service, so their remaining life is unknown."
        entry.ask(
            Urgency.CHECK, text + " If one of these is close, use it:" * bool(offers), *offers
        )
    text = "If one of these says when an asset left service, use it:"
    entry.suggest("retired_on", text, filter(Column.is_date, sample.mute()))
    _map_replacement_cost(entry)


def map_readings(entry: Entry) -> None:
    map_asset(entry)
    if when := find_start(entry.sample, entry.asset):
        entry.take("read_at", *when.columns)
    map_meter(entry, "reading", when)
    for name in INPUTS[entry.table].required[1:]:
        if name not in entry.columns and not entry.take_first(name, []):
            entry.ask(Urgency.NEEDED, f"No column is known to give {name}.", blank(name))


def map_lifetimes(entry: Entry) -> None:
    sample = entry.sample
    map_family(entry)
    map_asset(entry, required=False)
    _map_ages(entry)
    if not entry.take_first("failed", endings(sample)):
        _ask_for_ending(entry)
    entry.take_first("component", sample.names("component"))
    entry.take_first("count", filter(Column.is_amount, sample.find("count")))


def map_trips(entry: Entry) -> None:
    sample = entry.sample
    # A flight's number recurs every day, so only a true id is taken.
    entry.take_first("trip_id", sample.names("trip_id"))
    map_asset(entry, required=False)
    entry.take_first("family", sample.names("family"))
    if departure := next(iter(departures(sample)), None):
        entry.take("scheduled_at", *departure.columns)
    else:
        entry.ask(Urgency.NEEDED, "No column gives the date of a trip.", blank("scheduled_at"))
    if not entry.take_first("outcome", filter(Column.is_code, sample.find("outcome"))):
        entry.ask(
            Urgency.NEEDED,
            "No column says how a trip ended. If all were completed, say so; otherwise choose it.",
            Line(("constants", "outcome"), "completed"),
            blank("outcome"),
        )
    if delay := entry.take_first(
        "delay_minutes", filter(Column.is_duration, sample.find("delay_minutes"))
    ):
        key = ("units", "delay_minutes")
        if delay.label.unit not in (None, "min"):
            entry.settings.append(Line(key, str(delay.label.unit)))
        elif not delay.label.unit and not delay.shows_time_unit():
            text = f"{headers([delay])} has no unit, and is read as minutes."
            entry.ask(Urgency.CHECK, text, Line(key, "h"))
    if not entry.take_first("technical", filter(Column.is_flag, sample.find("technical"))):
        text = "No column says which delays and cancellations were technical, so all count as such."
        entry.ask(Urgency.CHECK, text)


def map_by_synonyms(entry: Entry) -> None:
    """For a table that needs no judgement beyond its declaration."""
    for name in INPUTS[entry.table].columns:
        found = entry.sample.names(*ASSET_ROLES) if name == "asset_id" else entry.sample.find(name)
        entry.take_first(name, found)


def listings(sample: Sample) -> list[Column]:
    """A register lists each asset once, or once for each of a few sites."""
    vaguer = ("asset.listed", "asset.serial", "asset.maybe")
    ids = sample.names(*ASSET_ROLES) or sample.names(*vaguer)
    found = [column for column in ids if len(column.distinct) >= 0.5 * sample.rows]
    return [sample.listing, *found] if sample.listing else found


def departures(sample: Sample) -> list[Moment]:
    moments = {moment.date[0]: moment for moment in timeline_of(sample).moments}
    return [moments[column] for column in sample.find("scheduled_at") if column in moments]


def ages(sample: Sample) -> list[Column]:
    return [column for column in sample.find("age_hours", "meter") if column.is_duration()]


def endings(sample: Sample) -> list[Column]:
    """Columns that say whether a life ended in failure. A status of 0 or 1 could mean either."""
    firm = [c for c in sample.find("failed") if c.is_code() and len(c.distinct) <= 4]
    worded = [c for c in sample.find("failed.loose") if c.speaks("failed") and not c.is_flag()]
    return firm + worded


def _map_replacement_cost(entry: Entry) -> None:
    def prices(role: str) -> list[Column]:
        return [c for c in entry.sample.find(role) if c.is_amount() and not c.is_all_zero()]

    price = entry.take_first("replacement_cost", prices("replacement_cost"))
    if price and price is not entry.sample.own("replacement_cost"):
        for zero in price.zeros():
            key = ("values", "replacement_cost", zero)
            entry.settings.append(Line(key, "", "not filled in, rather than free"))
    text = "If what an asset once cost is near what it would cost to replace, use it:"
    entry.suggest("replacement_cost", text, prices("replacement_cost.maybe"))


def _map_ages(entry: Entry) -> None:
    """An age without a unit could be years, kilometres or cycles, so it is left to the user."""
    if _ask_about_meter(entry):
        return
    unsure = []
    for name in _LIFE_COLUMNS:
        found = entry.free(filter(Column.is_duration, entry.sample.find(name)))
        if column := entry.take_first(name, (c for c in found if c.label.unit in TIME_UNITS)):
            if column.label.unit != "h":
                entry.settings.append(Line(("units", name), str(column.label.unit)))
        elif found:
            unsure += [offer(name, found[0]), Line(("units", name), "?", "min, h, d, w or y")]
    if unsure:
        urgency = Urgency.CHECK if "age_hours" in entry.columns else Urgency.NEEDED
        entry.ask(urgency, "No header gives the unit of these ages. Fill it in:", *unsure)
    elif "age_hours" not in entry.columns:
        entry.ask(Urgency.NEEDED, "No column gives the age.", blank("age_hours"))


def _ask_about_meter(entry: Entry) -> bool:
    """Whether the ages are a meter's totals, of which only the differences would be lives."""
    sample, found = entry.sample, ages(entry.sample)
    if not found or sample.find("entry_hours") or found[0] is sample.own("age_hours"):
        return False
    age, asset = found[0], find_asset(sample)
    recurs = asset and not asset.is_unique()
    if not (age.label.says("meter") or (recurs and rises(age, asset, None))):
        if not asset and age.label.says("meter.maybe") and rises(age, None, None):
            text = (
                f"{headers([age])} only rises. That is right for lives that are sorted, but if it "
                "is one machine's meter, the lives are its differences."
            )
            entry.ask(Urgency.CHECK, text)
        return False
    entry.ask(
        Urgency.NEEDED,
        f"{headers([age])} is not used: it is a meter's running total, and lives are the "
        "differences from one failure of an asset to its next. Export the date of each row too, "
        "and the file is read as work orders. If each row is a part that ran from 0, use instead:",
        offer("age_hours", age),
        Line(("units", "age_hours"), age.label.unit or "?"),
    )
    return True


def _ask_for_ending(entry: Entry) -> None:
    text = "No column is known to say which lives ended in failure."
    coded = (c for c in entry.sample.find("censored", "failed.loose") if c.is_code())
    if column := next(iter(entry.free(coded)), None):
        codes = {key: text for key, text in zip(column.keys, column.texts, strict=True) if key}
        entry.ask(
            Urgency.NEEDED,
            f"{text} If {headers([column])} does, use it, with yes for a failure and no for a "
            "unit that had not failed:",
            offer("failed", column),
            *(Line(("values", "failed", code.as_py()), "?") for code in codes.values()),
        )
    else:
        text += " If they all did, say so; otherwise choose the column."
        entry.ask(Urgency.NEEDED, text, Line(("constants", "failed"), "yes"), blank("failed"))
