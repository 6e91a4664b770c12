"""The step in a whole run, on a simulated log whose means are known."""

from datetime import datetime, timedelta

import numpy as np
import pytest

from fleetlife.models import Action, AgeReplacement, Weibull, best_interval_hours
from fleetlife.warehouse.workspace import Workspace
from tests.support import Fleet

START = datetime(2020, 1, 1)
DAYS = 1400
SETTINGS = """
    as_of = 2023-10-31
    observed_from = 2020-01-01
    fitter = "fast"

    [policies.inspection]
    mean_delay = "60 d"
    preventive.cost = 50

    [policies.seals]
    model = "age_replacement"
    family = "PUMP"
    component = "Seal"
    preventive.cost = 300

    [policies.typo]
    model = "hidden_failure"
    family = "pumps"
"""
ASSETS = "asset_id,family,installed_on,shifts\nfan-0,fan,2020-01-01,3\n" + "".join(
    f"pump-{n},pump,2020-01-01,2\n" for n in range(8)
)


def simulated_orders():
    """Each pump's seal wears out. Every 30 days it has an inspection of two orders."""
    rng = np.random.default_rng(0)
    orders = ["fan-0,corrective,2021-01-01 00:00:00,5,100,"]
    for n in range(8):
        for hours in np.cumsum(6 + 4000 * rng.weibull(3, 20)):
            if hours < 24 * (DAYS - 1):
                at = START + timedelta(hours=round(hours))
                orders.append(f"pump-{n},corrective,{at},6,2000,seal")
        for day in range(30, DAYS, 30):
            orders += [f"pump-{n},inspection,{START + timedelta(day)},1,{c}," for c in (15, 25)]
    return orders


def fleet_of(folder, orders):
    text = "\n".join(["asset_id,kind,started_at,downtime_hours,cost,component", *orders])
    return Fleet(folder, SETTINGS, assets=ASSETS, orders=text)


@pytest.fixture(scope="module")
def fleet(tmp_path_factory):
    return fleet_of(tmp_path_factory.mktemp("fleet"), simulated_orders()).run()


def test_each_policy_has_one_recommendation_for_what_it_covers(fleet):
    assert fleet.rows(
        "select policy, family, component, status from policies where recommended order by all"
    ) == [
        ("inspection", "fan", "(all)", "insufficient_data"),
        ("inspection", "pump", "(all)", "ok"),
        ("replacement", "fan", "(all)", "insufficient_data"),
        ("replacement", "pump", "(all)", "missing_input"),
        ("seals", "pump", "seal", "ok"),
        ("typo", "pumps", "(all)", "insufficient_data"),
    ]


def test_the_age_rests_on_the_published_fit_the_logged_cost_and_the_duty(fleet):
    life = fleet.row(
        "select shape, scale_hours from lifetime_fits where component = 'seal' and selected"
    )
    expected = best_interval_hours(AgeReplacement(Weibull(*life), Action(300), Action(2000)))
    low, hours, high, days = fleet.row(
        "select interval_low_hours, interval_hours, interval_high_hours, interval_days"
        " from policies where policy = 'seals' and recommended"
    )
    assert low < hours < high
    assert [hours, days] == pytest.approx([expected, expected * 1.5 / 24], rel=1e-4)


def test_inspections_take_their_pace_and_their_price_from_the_log(fleet):
    where = "where policy = 'inspection' and family = 'pump'"
    days, cost = fleet.row(
        f"select interval_days, cost_per_year from policies {where} and objective = 'current'"
    )
    assert days == 30
    assert fleet.value(
        f"select cost_per_year + saving_per_year from policies {where} and recommended"
    ) == pytest.approx(cost)
    assert fleet.value(
        f"select value from policy_sensitivity {where}"
        " and parameter = 'inspection.cost' and factor = 1.1"
    ) == pytest.approx(44)
    failures = sum("corrective" in order for order in simulated_orders()) - 1
    assert fleet.value(
        f"select defect_rate_per_year from delay_time_fits {where}"
    ) == pytest.approx(failures / (8 * DAYS / 365))


def test_a_mistyped_family_is_warned_of(fleet):
    subject, message = fleet.row(
        "select subject, message from warnings where code = 'unmatched_policy'"
    )
    assert subject == "policies.typo.family"
    assert 'The nearest is "pump"' in message


def test_the_order_of_rows_changes_no_interval_and_no_bound(fleet, tmp_path):
    tables = "policies", "policy_alternatives", "policy_sensitivity"
    again = fleet_of(tmp_path, simulated_orders()[::-1]).compute(*tables)
    for table in tables:
        assert again.rows(f"from {table} order by all") == fleet.rows(f"from {table} order by all")


def test_the_summary_gives_the_remedy_where_it_tells_of_lives_and_gives_no_age():
    row = {"policy": "replacement", "recommended": True, "status": "insufficient_data"}
    told = {"family": "told", "reason": "It seems to wear out.", "note": "Set observed_from."}
    workspace = Workspace(None)
    workspace.create("policies")
    workspace.write("policies", [row | told, row | {"family": "thin", "note": "Too few."}])
    workspace.make("summary_gaps")
    assert workspace.rows("select note from summary_gaps") == [{"note": "Set observed_from."}]
