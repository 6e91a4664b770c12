"""The report's data: each SELECT in sql/report, as JSON that the page parses when it needs it."""

import json
from collections import defaultdict
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from itertools import takewhile

from fleetlife.warehouse.workspace import Workspace

# Each is the table report_NAME.
_OF_THE_FLEET = (
    *("fleet", "fleet_months", "families", "advice", "top_risks", "meters"),
    *("plan_years", "plan_gaps", "planned_assets", "spares", "forecast_records"),
    *("systems", "system_trips", "system_times", "system_blocks"),
    *("findings", "unlocks", "outlook", "parts", "due"),
    *("loss_totals", "losses", "bad_actors", "worst_outages", "kpis"),
    *("files", "rejected", "warnings"),
)
# Their first column is the family, which is NULL for a what-if.
_OF_A_FAMILY = (
    *("fits", "points", "lines", "clocks", "months", "dispatch", "assets", "family_warnings"),
    *("options", "curves", "ranks", "weights", "sensitivity", "delays"),
    *("ages", "ageing", "owning_costs", "records", "orders"),
)
# Leading columns with these names are written once for all the rows that share them.
_REPEATED = {"policy", "component", "note", "parameter", "system", "distribution", "asset"}
_THREADS = 3
DATASET_TABLES = tuple(f"report_{name}" for name in (*_OF_THE_FLEET, *_OF_A_FAMILY))


@dataclass(frozen=True)
class Datasets:
    """A dataset's JSON is a list of [repeated values..., rows], each row a list of the rest."""

    columns: dict[str, list[str]]
    of_the_fleet: dict[str, str]
    # For each family, one JSON object that holds its part of every dataset.
    by_family: dict[str | None, str]


def collect_datasets(workspace: Workspace) -> Datasets:
    owners = dict.fromkeys(_OF_THE_FLEET, "null")
    columns = {name: _columns(workspace, name) for name in _OF_THE_FLEET}
    for name in _OF_A_FAMILY:
        owners[name], *columns[name] = _columns(workspace, name)

    def encode(name: str) -> dict[str | None, str]:
        return _encoded(workspace.beside(), name, owners[name], columns[name])

    # The tables are too short for DuckDB to share one among its threads.
    with ThreadPoolExecutor(_THREADS) as pool:
        texts = dict(zip(columns, pool.map(encode, columns), strict=True))
    members = defaultdict(list)
    for name in _OF_A_FAMILY:
        for family, text in texts[name].items():
            members[family].append(f"{json.dumps(name)}:{text}")
    of_the_fleet = {name: texts[name].get(None, "[]") for name in _OF_THE_FLEET}
    by_family = {family: f"{{{','.join(parts)}}}" for family, parts in members.items()}
    return Datasets(columns, of_the_fleet, by_family)


def _columns(workspace: Workspace, name: str) -> list[str]:
    return workspace.connection.table(f"report_{name}").columns


def _encoded(
    workspace: Workspace, name: str, owner: str, columns: list[str]
) -> dict[str | None, str]:
    """Each owner's JSON, with the rows sorted by their columns from left to right."""
    repeated = list(takewhile(_REPEATED.__contains__, columns))
    keys = "".join(f'"{column}", ' for column in repeated)
    values = ", ".join(f'"{column}"' for column in columns[len(repeated) :])
    query = f"""
        with runs as (
            select {owner} as owner, {keys} list_sort(list(row({values}))) as rows
            from report_{name} group by all having count(*) > 0
        )
        select owner, '[' || string_agg(to_json(row({keys} rows)), ',' order by {keys} owner) || ']'
        from runs group by owner order by owner
    """
    return dict(workspace.execute(query).fetchall())
