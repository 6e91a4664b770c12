"""The inputs that would add most, as lines for fleetlife.toml. `...` is for the user to fill in."""

import json
import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import islice

from fleetlife.names import EVERY, WHOLE_ASSET
from fleetlife.report.findings.finding import subject_of
from fleetlife.report.wording import VERBS
from fleetlife.settings.fleet import Settings
from fleetlife.units import HOURS_PER_DAY
from fleetlife.warehouse.workspace import Row, Workspace

_MOST_UNLOCKS = 2
_MOST_WORDS = 4
# What a log needs before a forecast has a record.
_DATES_TO_PROVE, _HORIZONS_TO_PROVE, _FAILURES_TO_PROVE = 3, 10, 50
# The request at the end of a policy's note.
_REQUEST = re.compile(r"[Ss]upply ((?:[\w.]+(?:, | and ))*[\w.]+) (?:under|in a policy)")
# Where no other policy has a priced answer for the same part.
_UNPRICED_POLICIES = """
    select policy, family, component, inspects, renewed_by, reason, doubt,
        coalesce(cost_note, note) as note
    from report_advice
    qualify (status = 'missing_input' or cost_note is not null)
        and count(*) filter (status = 'ok' and cost_note is null)
            over (partition by coalesce(family, policy), component) = 0
    order by status = 'ok', assets desc nulls last, family, component, policy
"""


@dataclass(frozen=True)
class Unlock:
    gain: str
    lines: tuple[str, ...]


def choose_unlocks(workspace: Workspace, settings: Settings, words: Sequence[str]) -> list[Unlock]:
    """`words` are the commonest in the descriptions of repairs."""
    (gaps,) = workspace.rows("from finding_gaps, report_loss_totals")
    found = (
        *islice(_policy_keys(workspace, settings), 1),
        *_fleet_keys(workspace, gaps, settings, words),
        *(_columns(gaps, settings) if gaps["repairs"] else ()),
    )
    return list(found[:_MOST_UNLOCKS])


def _policy_keys(workspace: Workspace, settings: Settings) -> Iterator[Unlock]:
    """For a policy that the user asked for, or an age that the log's wear would support."""
    for row in workspace.rows(_UNPRICED_POLICIES):
        policy, request = settings.policies[row["policy"]], _REQUEST.search(row["note"] or "")
        if not request or (policy.family == EVERY and (row["inspects"] or row["doubt"])):
            continue
        keys = [f"{key} = ..." for key in re.split(", | and ", request[1])]
        if policy.family != EVERY:
            gain = f"The cheapest interval for the policy {row['policy']}, with these keys added"
            yield Unlock(gain, (f"[policies.{_key(row['policy'])}]", *keys))
            continue
        head = [
            f"[policies.{_key(subject_of(row))}]",
            f'model = "{policy.model}"',
            f"family = {_quoted(row['family'])}",
        ]
        if row["component"] != WHOLE_ASSET:
            head.append(f"component = {_quoted(row['component'])}")
        verb = VERBS.get(row["renewed_by"], "renew")
        wears = ", which wears out" if "wears out" in (row["reason"] or "") else ""
        gain = f'The cheapest age to {verb} "{subject_of(row)}"{wears}'
        yield Unlock(gain, (*head, *keys))


def _fleet_keys(
    workspace: Workspace, gaps: Row, settings: Settings, words: Sequence[str]
) -> Iterator[Unlock]:
    if family := gaps["unpriced"]:
        yield Unlock(
            f"When to buy the next {family}, as its upkeep grows with age",
            (f"[families.{_key(family)}]", "replacement_cost = ..."),
        )
    for row in workspace.rows("from finding_silent_assets"):
        # The key would also retire the assets that are quiet because they are sound.
        if len(row["names"]) > 0.75 * row["quiet"]:
            yield Unlock(
                f"Rates without the {row['quiet']:,} of {row['in_service']:,} assets that had no "
                "order for a year, with this at the top of the file",
                ('retire_after = "1 y"',),
            )
    if gaps["forecast_dates"] in range(_DATES_TO_PROVE) and gaps["failures"] >= _FAILURES_TO_PROVE:
        longest_hours = min(gaps["window_hours"] / _HORIZONS_TO_PROVE, settings.horizon_hours / 2)
        if days := max((n for n in (7, 30) if n * HOURS_PER_DAY <= longest_hours), default=0):
            yield Unlock(
                "A forecast short enough to be tried on this log, with this at the top of the file",
                (f'horizon = "{days} d"',),
            )
    if family := gaps["unmetered"]:
        yield Unlock(
            f"Ages and due dates by use for {family}, which has meter readings",
            (f"[families.{_key(family)}]", 'meter = "..."  # such as "km" or "h"'),
        )
    if words and (gaps["with_component"] or 0) < 0.5 and not settings.components:
        yield Unlock(
            "Losses and lives by part, from the commonest words in the descriptions",
            ("[components]", *(f"{_key(w)} = [{_quoted(w)}]" for w in words[:_MOST_WORDS])),
        )


def _columns(gaps: Row, settings: Settings) -> Iterator[Unlock]:
    lacking = {
        "cost": ("Losses in money", not gaps["priced_share"]),
        "downtime_hours": ("Downtime and availability", gaps["timed_share"] == 0),
        "component": ("Losses and lives by part", not gaps["with_component"]),
        "cause": ("Losses by cause", not gaps["with_cause"]),
    }
    mapped = any(source.table == "work_orders" and source.columns for source in settings.sources)
    for column, (gain, lacks) in lacking.items():
        if lacks and mapped:
            where = "if the export has it. Add its header to columns in [[sources]]"
            yield Unlock(f"{gain}, {where}", (f'{column} = "..."',))
        elif lacks:
            yield Unlock(f"{gain}, if the orders' file gains a column with this header", (column,))


def _quoted(name: str) -> str:
    return json.dumps(name, ensure_ascii=False)


def _key(name: str) -> str:
    return name if re.fullmatch(r"[A-Za-z0-9_-]+", name) else _quoted(name)
