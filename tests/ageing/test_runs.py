"""Ageing, economic life and silent assets, in one run over ten years of 365 days."""

from datetime import datetime, timedelta

import numpy as np
import pytest

from tests.support import Fleet

START = datetime(2015, 1, 1)
INFLATION = 0.05
SETTINGS = f"""
    observed_from = {START.date()}
    as_of = {(START + timedelta(days=3649)).date()}
    inflation = {INFLATION}
    fitter = "fast"
    policies.replacement.downtime_cost = "100/h"
    plan.years = 20
    [families]
    truck.replacement_cost = 40000
    crusher = {{ replacement_cost = 40000, base_life = "15 y" }}
    trailer.replacement_cost = 1000
    crane.replacement_cost = 4000000
    van.replacement_cost = 180000
    tug.retire_after = "2 y"
"""
# The cost and the hours down of a year at each age, in the money of as_of.
UPKEEP = dict.fromkeys(
    ("truck", "crane", "van", "unpriced"), lambda age: (4000 + 2500 * age, 0)
) | {
    "crusher": lambda age: (4000, 25 * age),
    "trailer": lambda _: (4000, 0),
}
# The years in which an asset's orders end, and the years between them.
SILENT = {"cart-gone": (6, 0.1), "cart-rare": (8, 1), "cart-lately": (9.2, 0.1)}
SILENT |= {"tug-gone": (6, 0.1), "tug-lately": (8.5, 0.1), "tug-never": (0, 1)}


def at(years):
    return f"{START + timedelta(days=365 * float(years)):%Y-%m-%d %H:%M}"


@pytest.fixture(scope="module")
def fleet(tmp_path_factory):
    assets, orders = (
        ["asset_id,family,installed_on"],
        ["asset_id,kind,started_at,cost,downtime_hours"],
    )
    for family, upkeep in UPKEEP.items():
        for installed in range(6):
            assets.append(f"{family}-{installed},{family},{at(installed)}")
            for years in np.arange(installed + 1 / 48, 10, 1 / 24):
                cost, hours = upkeep(years - installed)
                billed = cost / 24 / (1 + INFLATION) ** (10 - years)
                orders.append(
                    f"{family}-{installed},service,{at(years)},{billed:.2f},{hours / 24:.2f}"
                )
    rng = np.random.default_rng(1)
    for number in range(20):
        installed = number / 2 - 4
        assets.append(f"loader-{number},loader,{at(installed)}")
        ages = (10 - installed) * rng.random(rng.poisson((10 - installed) ** 2.2 / 4)) ** (1 / 2.2)
        orders += [f"loader-{number},corrective,{at(installed + age)},," for age in ages]
    assets.append("loader-undated,loader,")
    for number in range(5):
        assets.append(f"server-{number},server,{at(2)}")
        years = np.append(np.arange(2.1, 6, 0.8), np.arange(6, 9.9, 0.1)) + number / 50
        orders += [f"server-{number},corrective,{at(each)},," for each in years]
    for name, (until, gap) in SILENT.items():
        assets.append(f"{name},{name.split('-')[0]},{at(0)}")
        orders += [f"{name},service,{at(years)},," for years in np.arange(until, 0.01, -gap)]
    files = {"assets": "\n".join(assets), "orders": "\n".join(orders)}
    with pytest.MonkeyPatch.context() as patch:  # so that the summary tells of every family
        patch.setattr("fleetlife.report.summary.families._MOST_FAMILIES", 99)
        return Fleet(tmp_path_factory.mktemp("ageing"), SETTINGS, **files).run()


def test_the_power_law_finds_the_simulated_shape_and_counts_what_it_leaves_out(fleet):
    trend, low, high, note = fleet.row(
        "select trend, shape_low, shape_high, note from ageing_fits where family = 'loader'"
    )
    assert trend == "worsening"
    assert low < 2.2 < high < 1.5 * low
    assert note.startswith("1 asset is left out")


def test_a_step_in_the_log_of_assets_installed_together_is_named_with_its_date(fleet):
    note = fleet.value("select note from ageing_fits where family = 'server'")
    assert note.startswith(f"But the rate rose 7.8-fold all at once, around {at(6)[:10]}.")


def test_nothing_denies_a_worsening_trend(fleet):
    notes = fleet.rows("select note from policies where family = 'loader' and note is not null")
    assert not any("not rise with age" in note for (note,) in notes)
    assert "worse with age" in fleet.result.summary
    assert "1. truck: Plan to replace truck-" in fleet.result.summary


def test_the_profile_holds_every_failure_and_all_the_time_observed(fleet):
    failures, years = fleet.row(
        "select sum(failures), sum(asset_years) from age_profile where family = 'loader'"
    )
    assert failures == fleet.value("select failures from ageing_fits where family = 'loader'")
    assert years == pytest.approx(sum(min(10, 14 - number / 2) for number in range(20)))


def test_the_profile_tells_unknown_from_none(fleet):
    query = (
        "select failures, cost_per_year is null from age_profile where age_years = 9 and family = ?"
    )
    assert fleet.row(query, "truck") == (0, False)
    assert fleet.row(query, "loader")[1]


@pytest.mark.parametrize("family", ["truck", "crusher"])
def test_deflated_bills_and_priced_downtime_give_the_closed_form(fleet, family):
    best = np.sqrt(2 * 40_000 / 2500)
    query = "select replace_at_years, cost_per_year from economic_life where family = ?"
    assert fleet.row(query, family) == pytest.approx((best, 4000 + 2500 * best), rel=0.01)


def test_each_family_without_an_age_says_why(fleet):
    rows = fleet.rows("select family, status from economic_life where note is not null")
    unpriced = ("unpriced", "loader", "server", "cart", "tug")
    assert dict(rows) == dict.fromkeys(unpriced, "missing_input") | {
        "trailer": "run_to_failure",
        "crane": "no_optimum",
        "van": "ok",
    }
    assert fleet.rows("select family from economic_life where extrapolated") == [("van",)]


def test_the_plan_goes_by_the_base_life_or_else_the_economic_life(fleet):
    assert dict(fleet.rows("select distinct family, basis from replacement_plan")) == {
        "crusher": "useful_life",
        "truck": "economic_life",
        "van": "economic_life",
    }
    due_year, left = fleet.row(
        "select due_year, economic_remaining_years from replacement_plan "
        "join remaining_life using (asset_id) where asset_id = 'van-5'"
    )
    assert left == pytest.approx(7, abs=0.2)
    assert due_year == int(2025 + left)


def test_only_an_unlikely_and_long_silence_is_a_warning(fleet):
    named = fleet.rows("select subject from warnings where code = 'probably_retired' order by 1")
    assert named == [("cart-gone",), ("tug-lately",)]
    note = fleet.value("select note from ageing_fits where family = 'cart'")
    assert "13% of the time observed is of assets that are probably retired" in note


def test_retire_after_ends_an_assets_window_at_its_last_order(fleet):
    retired = fleet.rows(
        "select asset_id, retired_on::text from assets where retired_on is not null"
    )
    assert retired == [("tug-gone", at(6)[:10])]
    years = fleet.value("select sum(asset_years) from age_profile where family = 'tug'")
    assert years == pytest.approx(26, abs=0.01)
