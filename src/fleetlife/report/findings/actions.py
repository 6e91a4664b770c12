"""Findings with a worth: each says what to change, and what that would save."""

from collections.abc import Iterator

from fleetlife.names import WHOLE_ASSET, listed
from fleetlife.report.findings.finding import (
    NAMED_ASSETS,
    Finding,
    about,
    day_name,
    in_words,
    sentences,
    span_name,
    subject_of,
    worth_of,
    yearly,
)
from fleetlife.report.wording import VERBS, counted, money, part
from fleetlife.units import readable_use
from fleetlife.warehouse.workspace import Row, Workspace

# With more of a family marked, the marks say more of the family than of its assets.
_MANY_MARKED = 0.1


def overdue_work(workspace: Workspace, _currency: str) -> Iterator[Finding]:
    for row in workspace.rows("from finding_work"):
        overdue, soon = row["overdue"], row["this_week"]
        asset_id, component, action, due_on = row["earliest"]
        first = f"{action} {asset_id}{part({'component': component})}, due on {day_name(due_on)}"
        if not overdue:
            title = f"Schedule {counted(soon, 'job')} for the next 7 days."
            yield Finding(None, title, f"The first is to {first}.", ("due",), worth_of(row))
            continue
        share = "all" if row["commonest_jobs"] == overdue else f"{row['commonest_jobs']:,} of them"
        late = (
            f"They are late by the recommended intervals, {share} for {row['commonest']}. "
            "The oldest"
            if overdue > 1
            else "It is late by the recommended interval, and"
        )
        reason = sentences(f"{late} is to {first}.", soon and f"The next 7 days add {soon:,}.")
        title = f"Catch up on {counted(overdue, 'overdue job')}."
        yield Finding(None, title, reason, ("due",), worth_of(row))


def intervals(workspace: Workspace, currency: str) -> Iterator[Finding]:
    for row in workspace.rows("from finding_intervals order by policy"):
        reason = sentences(
            _effect(row, currency),
            row["reason"],
            row["doubt"] and f"In doubt: {row['doubt']}",
        )
        page: tuple[str, ...]
        subject, page = f"what-if {row['policy']}", ("what-if", row["policy"])
        if row["family"] is not None:
            subject, page = subject_of(row), ("family", row["family"], row["component"])
        yield Finding(subject, _change(row), f"{reason.rstrip('.')}.", page, worth_of(row))


def _change(row: Row) -> str:
    def written(hours: float) -> str:
        if row["meter_unit"] and not row["inspects"]:
            return readable_use(hours * row["meter_per_hour"], row["meter_unit"])
        return in_words(hours / row["duty"])

    today = row["today_hours"] and written(row["today_hours"])
    if row["status"] != "ok":
        work = "inspection" if row["inspects"] else "renewal"
        return f"Give up the {work} every {today}, and repair on failure."
    verb = VERBS.get(row["renewed_by"], "renew").capitalize()
    instead = f", instead of every {today}" if today else ""
    return f"{verb} every {written(row['interval_hours'])}{instead}."


def _effect(row: Row, currency: str) -> str:
    whose = f"over its {row['assets']:,} assets" if (row["assets"] or 0) > 1 else "for one asset"
    baseline = "" if row["today_hours"] else ", against running to failure"
    if (saving := yearly(row, currency)) is None:
        lacking = "the costs" if row["today_hours"] else "the costs and today's interval"
        if row["money"] is None:
            return f"Its saving needs {lacking}."
        return "It strikes the balance that the settings ask for."
    extra = (row["money"] or 0) <= -1 and sentences("costs about", about(-row["money"]), currency)
    return f"It saves {saving} {whose}{baseline}{f', and {extra} more' if extra else ''}."


def idle_work(workspace: Workspace, currency: str) -> Iterator[Finding]:
    for row in workspace.rows("from finding_idle_work"):
        taken = yearly(row, currency)
        reason = sentences(
            f"It wears out, but failed no less after {row['orders']:,} preventive orders"
            + (f", which take {taken}." if taken else "."),
            "Some may renew, or prevent other failures: try a change on a few assets first.",
        )
        page = ("family", row["family"], row["component"])
        yield Finding(subject_of(row), "Rethink the preventive work.", reason, page, worth_of(row))


def bad_actors(workspace: Workspace, currency: str) -> Iterator[Finding]:
    for row in workspace.rows(
        "select actors.*, since, window_hours, whole_log "
        "from finding_bad_actors as actors, report_loss_totals"
    ):
        names, saving = row["names"], yearly(row, currency)
        one = len(names) == 1
        verb = ("keeps" if one else "keep") if row["any_in_service"] else "kept"
        who = "It" if one else f"These {len(names):,} of its {row['assets']:,} assets"
        reason = sentences(
            f"{who} failed {row['failures']:,} times where the family's rate gives "
            f"{row['expected']:,.0f}, which is beyond chance.",
            row["joined_over_time"] and "That is in doubt, as assets seem to have joined later.",
            saving and f"The excess takes {saving}.",
            not saving
            and row["count"] < row["failures"]
            and f"Of those, {row['count']:,} came {span_name(row)}.",
            not row["any_in_service"] and "The register has no asset in service now.",
            len(names) > max(NAMED_ASSETS, _MANY_MARKED * row["assets"])
            and "With so many, the family may mix unlike assets.",
        )
        action = f"Find out why {listed(names, most=NAMED_ASSETS)} {verb} failing."
        page = (
            ("asset", row["family"], names[0]) if one else ("losses", "bad-actors", row["family"])
        )
        yield Finding(row["family"], action, reason, page, worth_of(row))


def old_machines(workspace: Workspace, currency: str) -> Iterator[Finding]:
    for row in workspace.rows("from finding_old_machines"):
        names, high = row["names"], row["replace_at_high_years"]
        bounds = (
            f"{row['replace_at_low_years']:.1f} to {'never' if high is None else f'{high:.1f}'}"
        )
        reason = sentences(
            f"{'It is' if len(names) == 1 else 'They are'} past the economic life of "
            f"{row['replace_at_years']:.1f} years ({bounds}).",
            row["money"]
            and f"Upkeep lately ran at {money(row['upkeep_per_year'], currency)} a year for one, "
            f"against {money(row['cost_per_year'], currency)} to own the next, price included.",
        )
        action = f"Plan to replace {listed(names, most=NAMED_ASSETS)}."
        yield Finding(row["family"], action, reason, ("ageing", row["family"]), worth_of(row))


def rework(workspace: Workspace, currency: str) -> Iterator[Finding]:
    for row in workspace.rows("from finding_rework"):
        taken = yearly(row, currency) or f"about {about(row['count'])} repairs a year"
        reason = (
            f"Beyond what age explains, {row['rework_share']:.0%} of repairs fail again within "
            f"{in_words(row['within_hours'], rough=True)}. That takes {taken}."
        )
        if row["has_trend"]:
            reason += " The log has busy and quiet times, which may account for some of it."
        page = ("family", row["family"], WHOLE_ASSET)
        yield Finding(
            row["family"], "Find out why repairs do not hold.", reason, page, worth_of(row)
        )
