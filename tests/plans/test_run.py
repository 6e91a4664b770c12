"""The plan and the spares, from a fleet's files to its published tables."""

import pytest
from scipy import stats

from fleetlife.models.plans import integer_program
from tests.support import Fleet

SETTINGS = """
as_of = 2024-12-31
observed_from = 2020-01-01
horizon = "1 y"
fitter = "fast"

[families.van]
base_life = "10 y"

[families.lathe]
base_life = "10 y"
replacement_cost = 5

[families.absurd]
base_life = "10 y"

[plan]
years = 2
"""
ASSETS = """asset_id,family,installed_on,retired_on,shifts,replacement_cost,lateness_weight
V1,van,2001-06-01,,,60,7
V2,van,2015-06-01,,,50,5
V3,van,2015-06-01,,,50,5
V4,van,2016-06-01,,,101,1
V5,van,2016-06-01,,,,1
V6,van,2017-06-01,,,10,1
V7,van,,,,10,1
V8,van,2001-06-01,2022-01-01,,10,1
V9,van,2016-06-01,,,70,1
L1,lathe,2016-06-01,,,,1
G1,gone,2020-01-01,2021-01-01,,,
A1,absurd,2024-06-01,,,,
""" + "".join(f"P{n:02},pump,2020-01-01,,1,,\nF{n:02},fan,2001-01-01,,3,,\n" for n in range(12))
LIFETIMES = "family,age_hours,failed\n" + "".join(
    f"{family},{hours},true\n"
    for family in ("bulb", "gone")
    for hours in (900, 950, 1000, 1020, 1100, 1150)
)
LIFETIMES += "".join(f"absurd,{n}e-20,true\n" for n in (3, 5, 6, 7, 9))
# Each pump fails every year. Half the fans fail once, late: their lives cover little of the log.
ORDERS = (
    "asset_id,kind,started_at,downtime_hours\n"
    + "".join(
        f"P{n:02},corrective,{year}-{11 + (n + year) % 2}-{n + 1:02} 08:00,2\n"
        for n in range(12)
        for year in range(2020, 2025)
    )
    + "".join(f"F{n:02},corrective,2024-06-01 08:00,2\n" for n in range(6))
    # Or else, seen from the end of 2020, the pumps' log would start with a quiet stretch.
    + "".join(f"P{n:02},service,2020-{n + 1:02}-15 08:00,0\n" for n in range(12))
)
PLAN = "select asset_id, due_year, planned_year, years_late, cost from replacement_plan order by 1"


def fleet_of(folder, budget=""):
    return Fleet(folder, SETTINGS + budget, assets=ASSETS, lives=LIFETIMES, orders=ORDERS)


@pytest.fixture(scope="module")
def fleet(tmp_path_factory):
    return fleet_of(tmp_path_factory.mktemp("plans"), "budget = 100").run()


def test_the_plan_is_the_best_one_and_not_the_greedy_one(fleet):
    assert fleet.rows(PLAN) == [
        ("L1", 2026, 2026, 0, 5),
        ("V1", 2025, 2026, 1, 60),
        ("V2", 2025, 2025, 0, 50),
        ("V3", 2025, 2025, 0, 50),
        ("V4", 2026, None, 1, 101),
        ("V5", 2026, None, None, None),
        ("V9", 2026, None, 1, 70),
    ]
    assert fleet.value("select count(*) from warnings where code = 'plan_gap'") == 0


def test_each_asset_without_a_year_says_why(fleet):
    notes = dict(fleet.rows("select asset_id, note from replacement_plan where note is not null"))
    assert notes.keys() == {"V4", "V5", "V9"}
    assert "whole year's budget" in notes["V4"]
    assert "cost is unknown" in notes["V5"]
    assert "no room" in notes["V9"]


def test_assets_that_lack_an_input_are_named_once_a_family(fleet):
    rows = fleet.rows("select code, subject, message from warnings where code like 'plan_%'")
    messages = {(code, subject): message for code, subject, message in rows}
    assert len(rows) == 4
    assert ": V5." in messages["plan_without_cost", "van"]
    assert ": V7." in messages["plan_without_age", "van"]
    assert "P08, P09 and 2 more." in messages["plan_without_base_life", "pump"]
    assert ": F00, F01" in messages["plan_without_base_life", "fan"]


def test_with_no_budget_every_asset_is_replaced_when_due(tmp_path):
    rows = fleet_of(tmp_path).compute("replacement_plan").rows(PLAN)
    assert len(rows) == 7
    assert all((planned, late) == (due, 0) for _, due, planned, late, _ in rows)


def test_a_search_that_is_stopped_reports_its_gap(tmp_path, monkeypatch):
    monkeypatch.setattr(integer_program, "_MAX_CHOICES", 0)
    stopped = fleet_of(tmp_path, "budget = 100").compute("replacement_plan")
    message = stopped.value("select message from warnings where code = 'plan_gap'")
    # By weight per cost, V1 goes first: V2 is a year late, V3 two, and V4 and V9 one each.
    assert "weighted lateness is 17 years" in message
    assert "gap to the optimum is at most 9 (52.9%)" in message


def spares(fleet, family):
    columns = "expected_failures, stock, status, note"
    return fleet.row(f"select {columns} from spares_forecast where family = ?", family)


def test_pumps_on_one_shift_that_fail_once_a_year_are_forecast_to(fleet):
    expected, stock, status, _ = spares(fleet, "pump")
    assert expected == pytest.approx(12, rel=0.15)
    assert 12 <= stock < 2 * 12
    assert status == "ok"


def test_the_stock_of_an_unproven_constant_rate_is_no_less_than_poissons(fleet):
    expected, stock, _, note = spares(fleet, "fan")
    assert fleet.value("select method from spares_forecast where family = 'fan'") == "constant"
    assert expected == pytest.approx(6 * 365 / 1827)
    assert stock >= stats.poisson.ppf(0.95, expected)
    assert "unproven" in note


@pytest.mark.parametrize(
    ("family", "row"),
    [
        ("van", (None, None, "insufficient_data")),
        ("bulb", (None, None, "missing_input")),
        ("gone", (0, 0, "ok")),
    ],
)
def test_a_group_with_nothing_to_forecast_says_why(fleet, family, row):
    *numbers, note = spares(fleet, family)
    assert tuple(numbers) == row
    assert note


def test_an_absurd_life_gives_a_reason_and_no_number(fleet):
    for table in ("spares_forecast", "failure_risk"):
        query = f"select status, expected_failures, note like '%wrong unit%' from {table}"
        assert fleet.row(f"{query} where family = 'absurd'") == ("insufficient_data", None, True)
    assert fleet.value("select stock from spares_forecast where family = 'absurd'") is None
