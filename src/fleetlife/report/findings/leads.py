"""Findings with no saving to rank them by: where to look, when the log says no more."""

from collections.abc import Iterator

from fleetlife.names import listed
from fleetlife.report.findings.finding import (
    NAMED_ASSETS,
    Finding,
    day_name,
    in_words,
    sentences,
    span_name,
)
from fleetlife.report.wording import MEASURES, counted, money
from fleetlife.warehouse.workspace import Workspace

# A name leads only among several, on several orders, and with a fair share of its family's loss.
_LEADERS = """
    select * from report_losses
    where dimension in ('component', 'cause') and family is not null and name <> '(none)'
    qualify count(*) over (partition by dimension, family) > 1
        and repairs >= 5 and family_share >= 0.15
        and place = min(place) over (partition by dimension, family)
    order by share desc, dimension desc, place
"""


def worst_names(workspace: Workspace, currency: str) -> Iterator[Finding]:
    """The worst component, and the worst cause."""
    (totals,) = workspace.rows("from report_loss_totals")
    measure, leaders = totals["measure"], workspace.rows(_LEADERS)
    for dimension in dict.fromkeys(row["dimension"] for row in leaders):
        row = next(row for row in leaders if row["dimension"] == dimension)
        amount = counted(row["repairs"], "order")
        if measure != "repairs":
            amount = f"{_amount(row[measure], measure, currency)} on {amount}"
        yield Finding(
            row["family"],
            f'Start with the {dimension} "{row["name"]}".',
            f"It took {row['family_share']:.0%} of the family's {MEASURES[measure]} "
            f"{span_name(totals)}: {amount}.",
            ("losses", dimension, row["family"]),
        )


def worst_assets(workspace: Workspace, _currency: str) -> Iterator[Finding]:
    for row in workspace.rows("from finding_worst_assets, report_loss_totals"):
        yield Finding(
            None,
            f"Look first at {listed(row['names'], most=NAMED_ASSETS)}.",
            f"These {len(row['names']):,} of {row['assets']:,} assets took {row['share']:.0%} of "
            f"the {MEASURES[row['measure']]} {span_name(row)}.",
            ("losses", "asset"),
        )


def worst_failures(workspace: Workspace, currency: str) -> Iterator[Finding]:
    (totals,) = workspace.rows("from report_loss_totals")
    for row in workspace.rows("from finding_worst_failures"):
        measure, count = row["measure"], row["worst"]
        worst, loss = ("dearest", "cost") if measure == "cost" else ("longest", "downtime")
        least, most = (
            _amount(row[f"{x}_amount"], measure, currency) for x in ("least", "greatest")
        )
        top = f"{row['asset_id']} on {day_name(row['day'])}, at {most}"
        of_all = f"{row['share']:.0%} of the {loss} of all {row['failures']:,} {span_name(totals)}"
        action, reason = f"Review the {worst} breakdown.", f"That was {top}: {of_all}."
        if count > 1:
            action = f"Review the {count:,} {worst} breakdowns."
            reason = f"At {least} or more each, they took {of_all}. The {worst} was {top}."
        yield Finding(None, action, reason, ("losses", "breakdowns"))


def gaps_in_the_log(workspace: Workspace, _currency: str) -> Iterator[Finding]:
    for row in workspace.rows("from finding_silence"):
        yield Finding(
            row["family"],
            f"Check the log from {day_name(row['since'])} to {day_name(row['until'])}.",
            f"It has no orders for those {row['days']:,} days, which count as running without "
            "failure. An export may be missing, or a date mistyped.",
            ("family", row["family"]),
        )


def silent_assets(workspace: Workspace, _currency: str) -> Iterator[Finding]:
    for row in workspace.rows("from finding_silent_assets"):
        names = row["names"]
        verb, who = ("is", "It has") if len(names) == 1 else ("are", f"These {len(names):,} have")
        others = row["quiet"] - len(names)
        yield Finding(
            None,
            f"Check whether {listed(names, most=NAMED_ASSETS)} {verb} still in service.",
            sentences(
                f"{who} had no order for over a year, which is very unlikely at the earlier rate.",
                others and f"Another {others:,} have fallen silent too, which may be chance.",
                "An asset that has left makes its family look better than it is.",
            ),
            ("data",),
        )


def _amount(value: float, measure: str, currency: str) -> str:
    return money(value, currency) if measure == "cost" else in_words(value)
