"""Runs on a simulated log, with one family for each situation."""

import shutil
from datetime import datetime, timedelta
from importlib import resources

import numpy as np
import pytest

from fleetlife.models.delay_time.component import fit_component
from fleetlife.models.delay_time.cycles import Event
from fleetlife.models.delay_time.pooled import fit_pooled
from tests.delay_time.simulation import component_history, cycle_log, pooled_history, pooled_log
from tests.support import Fleet

START = datetime(2012, 1, 1)
HOURS = (datetime(2022, 1, 1) - START) / timedelta(hours=1)
POOLED = {"hours": HOURS, "rate": 0.015 / 24, "delay": 70 * 24, "gap": 70 * 24}
COMPONENT = {
    "hours": HOURS,
    "shape": 3,
    "scale": 900 * 24,
    "delay": 200 * 24,
    "miss": 0.15,
    "gap": 150 * 24,
}
ORDERS = {
    Event.FOUND_NOTHING: ("inspection", "ok"),
    Event.FOUND_DEFECT: ("inspection", "defect"),
    Event.FOUND_FAILED: ("inspection", "failed"),
    Event.FAILURE: ("corrective", ""),
}
COSTS = "inspection.cost = 15\npreventive.cost = 25\ncorrective.cost = 900\n"


def order(asset, hours, kind, finding="", defects="", component=""):
    return {
        "asset": asset,
        "at": START + timedelta(hours=hours),
        "kind": kind,
        "finding": finding,
        "defects": defects,
        "component": component,
    }


def pooled_orders():
    rng, orders = np.random.default_rng(1), []
    for asset in range(8):
        inspections, found, failures = pooled_history(rng, **POOLED)
        orders += [order(asset, hours, "corrective") for hours in failures]
        orders += [
            order(asset, hours, "inspection", "defect" if count else "ok", count)
            for hours, count in zip(inspections, found, strict=True)
        ]
    return orders


def component_orders(hidden):
    rng = np.random.default_rng(2)
    return [
        order(asset, hours, *ORDERS[event])
        for asset in range(20)
        for hours, _, event in component_history(rng, hidden=hidden, **COMPONENT)[:-1]
    ]


def changed(orders, where, **values):
    return [row | values if where(row) else row for row in orders]


def dates_only(orders):
    return [row | {"at": row["at"].date()} for row in orders]


def is_failure(row):
    return row["kind"] == "corrective"


def with_repairs(orders):
    """Each failure found is repaired under a corrective order, at once or days later."""
    found = [row for row in orders if row["finding"] == "failed"]
    return orders + [
        row | {"kind": "corrective", "finding": "", "at": row["at"] + timedelta(days=n % 3)}
        for n, row in enumerate(found)
    ]


def named_when_found(orders):
    """Rounds name the seal only when it is at fault, and now and then they find a bad belt."""
    orders = changed(orders, lambda row: row["finding"] != "ok", component="seal")
    return changed(
        orders,
        lambda row: row["finding"] == "ok" and row["at"].day == 1,
        component="belt",
        finding="defect",
    )


def families():
    runway, gearbox, valve = pooled_orders(), component_orders(False), component_orders(True)
    ties = [row | {"kind": "inspection", "finding": "ok"} for row in gearbox if is_failure(row)]
    clashes = [
        row | {"kind": "corrective", "finding": "", "defects": ""}
        for row in runway[::60]
        if not is_failure(row)
    ]
    return {
        "runway": runway,
        "runway ties": dates_only(runway + clashes),
        "runway blanks": changed(runway, lambda row: row["at"].day < 8, finding="", defects=""),
        "runway finds only": changed(
            runway, lambda row: not row["defects"], finding="", defects=""
        ),
        "runway no findings": changed(runway, bool, finding="", defects=""),
        "runway all ok": changed(runway, lambda row: row["defects"], finding="ok", defects=0),
        "runway no failure": [row for row in runway if not is_failure(row)],
        "runway no inspection": [row for row in runway if is_failure(row)],
        "runway known delay": runway,
        "unassigned valve": valve,
        "gearbox": gearbox,
        "gearbox ties": dates_only(gearbox + ties),
        "gearbox seal": named_when_found(gearbox),
        "gearbox old": gearbox,
        "gearbox few": [row for row in gearbox if row["asset"] < 3],
        "valve": valve,
        "valve repairs": with_repairs(valve),
    }


def policy_for(family):
    if family == "runway known delay":
        keys = 'model = "pooled_defects"\nmean_delay = "60 d"'
    elif family.startswith("gearbox"):
        component = "seal" if family == "gearbox seal" else "(all)"
        keys = f'model = "single_component"\nmiss = 0.15\ncomponent = "{component}"'
    elif family.startswith("valve"):
        keys = 'model = "hidden_failure"\nmiss = 0.15\ndemand = { rate = "0.01/d", cost = 400 }'
    else:
        return ""
    return f'[policies."{family}"]\nfamily = "{family}"\n{keys}\n{COSTS}'


@pytest.fixture(scope="module")
def fleet(tmp_path_factory):
    assets = ["asset_id,family,installed_on"]
    orders = ["asset_id,started_at,kind,finding,defects,component"]
    settings = 'as_of = 2021-12-31\nobserved_from = 2012-01-01\nfitter = "fast"\n'
    settings += f"min_failures = 8\n[policies.inspection]\n{COSTS}"
    for family, rows in families().items():
        installed = "2005-01-01" if family == "gearbox old" else "2012-01-01"
        assets += [f"{family} {n},{family},{installed}" for n in {row["asset"] for row in rows}]
        orders += [f"{family} " + ",".join(map(str, row.values())) for row in rows]
        settings += policy_for(family)
    folder = tmp_path_factory.mktemp("inspections")
    fleet = Fleet(folder, settings, assets="\n".join(assets), orders="\n".join(orders))
    return fleet.compute("delay_time_fits", "policies")


def estimate(fleet, family):
    columns = "defect_rate_per_year / 8760, defect_shape, defect_scale_hours, mean_delay_hours"
    row = fleet.row(
        f"select {columns} from delay_time_fits where family = ? and policy in (?, ?)",
        family,
        family,
        "inspection" if not policy_for(family) else family,
    )
    return [value for value in row if value is not None]


def outcome(fleet, family):
    """The fit's status, and the policy's status and note."""
    return fleet.row(
        "select fits.status, policies.status, policies.note from delay_time_fits as fits"
        " join policies using (policy, family, component) where family = ? and objective = 'cost'",
        family,
    )


def test_a_pooled_log_gives_the_fit_of_the_simulated_events(fleet):
    fit = fit_pooled(pooled_log(np.random.default_rng(1), 8, **POOLED))
    assert estimate(fleet, "runway") == pytest.approx(list(fit.parameters.values()), rel=1e-4)
    assert outcome(fleet, "runway")[:2] == ("ok", "ok")


@pytest.mark.parametrize(("family", "hidden"), [("gearbox", False), ("valve", True)])
def test_a_components_log_gives_the_fit_of_the_simulated_cycles(fleet, family, hidden):
    log = cycle_log(np.random.default_rng(2), 20, hidden=hidden, **COMPONENT)
    fit = fit_component(log, miss=0.15)
    assert estimate(fleet, family) == pytest.approx(list(fit.parameters.values()), rel=1e-3)
    assert outcome(fleet, family)[:2] == ("ok", "ok")


@pytest.mark.parametrize(
    ("family", "tolerance"),
    [
        ("runway ties", 0.1),
        ("runway blanks", 0.1),
        ("gearbox ties", 0.01),
        ("gearbox seal", 1e-3),
        ("gearbox old", 0.25),
        ("valve repairs", 0.01),
    ],
)
def test_untidy_records_of_the_same_events_give_the_same_estimate(fleet, family, tolerance):
    tidy = estimate(fleet, family.split()[0])
    assert estimate(fleet, family) == pytest.approx(tidy, rel=tolerance)


def test_blank_findings_are_counted_in_the_note(fleet):
    note = fleet.value("select note from delay_time_fits where family = 'runway blanks'")
    blanks = [row for row in pooled_orders() if not is_failure(row) and row["at"].day < 8]
    assert note.startswith(f"{len(blanks)} of ")


def test_a_given_delay_keeps_the_plain_ratio(fleet):
    defects = sum(row["defects"] or is_failure(row) for row in pooled_orders())
    assert estimate(fleet, "runway known delay") == pytest.approx([defects / (8 * HOURS), 60 * 24])


@pytest.mark.parametrize(
    ("family", "reason"),
    [
        ("runway finds only", 'none says "ok"'),
        ("runway no findings", "record no finding"),
        ("runway all ok", "no inspection found a defect"),
        ("runway no failure", "no failure"),
        ("runway no inspection", "no inspections"),
        ("unassigned valve", "hidden_failure"),
    ],
)
def test_a_log_that_cannot_tell_the_delay_asks_for_it(fleet, family, reason):
    fit_status, policy_status, note = outcome(fleet, family)
    assert (fit_status, policy_status) == ("insufficient_data", "missing_input")
    assert reason in note
    assert "mean_delay" in note
    assert estimate(fleet, family) == []


def test_few_failures_give_a_fit_but_no_policy(fleet):
    fit_status, policy_status, note = outcome(fleet, "gearbox few")
    assert (fit_status, policy_status) == ("ok", "insufficient_data")
    assert "min_failures" in note


def test_the_valve_example_ranks_as_table_10_of_the_thesis(tmp_path):
    fleet = Fleet(tmp_path)
    shutil.copy(resources.files("fleetlife.data") / "valve" / "fleetlife.toml", tmp_path)
    ranked = fleet.run().rows("select interval_hours / 24 from policy_alternatives order by rank")
    assert [days for (days,) in ranked[:8]] == [105, 120, 90, 135, 75, 150, 165, 60]
    assert fleet.value("select interval_days from policies where objective = 'cost'") == 135
    assert fleet.value("select count(*) from delay_time_fits") == 0
