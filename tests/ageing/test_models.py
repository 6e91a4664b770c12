"""The mean cumulative function, the power law and the economic life, against outside results."""

import numpy as np
import pytest
from scipy import integrate, optimize

from benchmarks.ageing_bounds import Fleet
from fleetlife.analysis.ageing import AgeingJob, Gaps, assess_ageing
from fleetlife.models import fit_economic_life, fit_power_law, mean_cumulative_function
from fleetlife.models.ageing.histories import Histories
from fleetlife.models.ageing.power_law import fit_histories
from fleetlife.models.ageing.rate_step import find_step

YEAR = 8760
# Nelson, "Confidence Limits for Recurrence Data": the days on which the valve seats of 41 diesel
# engines were replaced. Each engine's last figure is the day on which its record ends.
VALVE_SEATS = """
    761; 759; 98 667; 326 653 653 667; 665; 84 667; 87 663; 646 653; 92 653; 651;
    258 328 377 621 650; 61 539 648; 254 276 298 640 644; 76 538 642; 635 641; 349 404 561 649; 631;
    596; 120 479 614; 323 449 582; 139 139 589; 593; 573 589; 165 408 604 606; 249 594; 344 497 613;
    265 586 595; 166 206 348 389; 601; 410 581 601; 611; 608; 587; 367 603; 202 563 570 585; 587;
    578; 578; 586; 585; 582
"""


def valve_seats():
    engines = [[float(day) for day in engine.split()] for engine in VALVE_SEATS.split(";")]
    days = [day for engine in engines for day in engine[:-1]]
    asset = [place for place, engine in enumerate(engines) for _ in engine[:-1]]
    return days, asset, [engine[-1] for engine in engines]


def monthly_bills(upkeep, assets=8, years=14):
    """Exactly the upkeep of each month, billed in its middle."""
    ages = np.tile((np.arange(12 * years) + 0.5) / 12, assets)
    asset = np.repeat(np.arange(assets), 12 * years)
    exits = np.full(assets, years * YEAR)
    return {
        "age_hours": ages * YEAR,
        "asset": asset,
        "exit_hours": exits,
        "cost": upkeep(ages) / 12,
    }


def test_valve_seats_give_nelsons_mean_and_lawless_and_nadeaus_error():
    curve = mean_cumulative_function(*valve_seats(), at_hours=[365, 653])
    assert curve.failures == pytest.approx([25 / 41, 1.543], abs=5e-4)
    assert curve.standard_error[1] == pytest.approx(0.312, abs=5e-4)


def test_with_late_entry_the_mean_and_its_error_equal_their_definitions():
    rng = np.random.default_rng(3)
    fleet = Fleet.draw(rng, 12, spread=1)
    ages, asset = fleet.events(rng, 1, 1.2)
    curve = mean_cumulative_function(ages, asset, **fleet.spans)
    order = np.argsort(ages)
    entries, exits = (hours[:, None] for hours in fleet.spans.values())
    watched = (entries <= ages[order]) & (ages[order] <= exits)
    at_risk = watched.sum(axis=0)
    own = np.arange(12)[:, None] == asset[order]
    residuals = np.cumsum(watched * (own - 1 / at_risk) / at_risk, axis=1)
    assert curve.failures == pytest.approx(np.cumsum(1 / at_risk))
    assert curve.standard_error == pytest.approx(np.linalg.norm(residuals, axis=0))


def test_one_asset_has_no_bounds_on_its_mean():
    assert np.isnan(mean_cumulative_function([1, 2], 0, 3).bounds()).all()


def test_the_power_law_equals_reliawikis_crow_amsaa_example():
    hours = [2.7, 10.3, 12.5, 30.6, 57, 61.3, 80, 109.5, 125, 128.6, 143.8]
    hours += [167.9, 229.2, 296.7, 320.6, 328.2, 366.2, 396.7, 421.1, 438.2, 501.2, 620]
    fit = fit_power_law(hours, asset=0, exit_hours=620)
    assert fit.shape == pytest.approx(0.6142, abs=5e-5)
    assert fit.expected_failures(1) == pytest.approx(0.4239, abs=5e-5)
    # For one system watched from new, the information in the log shape is the count of failures.
    assert fit.likelihood_sd == pytest.approx(22**-0.5)
    assert fit.trend() == "improving"


def test_failures_at_age_zero_are_left_out_of_the_power_law():
    assert fit_power_law([0, 5, 9], 0, 10) == fit_power_law([5, 9], 0, 10)


def test_the_clustered_error_is_the_spread_of_the_shape_among_unlike_assets():
    rng = np.random.default_rng(1)
    fleets = [Fleet.draw(rng, 80, spread=0.8) for _ in range(150)]
    fits = [fit_power_law(*fleet.events(rng, 3, 1), **fleet.spans) for fleet in fleets]
    spread = np.std([np.log(fit.shape) for fit in fits])
    assert np.mean([fit.clustered_sd for fit in fits]) == pytest.approx(spread, rel=0.15)
    assert np.mean([fit.likelihood_sd for fit in fits]) < spread / 2


@pytest.mark.parametrize(("growth", "exponent"), [(2500, 1), (250, 2), (9000, 0.5)])
def test_the_economic_life_equals_its_closed_form(growth, exponent):
    best = (80_000 * (exponent + 1) / (growth * exponent)) ** (1 / (exponent + 1))
    bills = monthly_bills(lambda age: 4000 + growth * age**exponent, years=16)
    life = fit_economic_life(**bills, price=80_000)
    assert life.upkeep_rises
    assert life.replace_at_years == pytest.approx(best, rel=0.01)
    # At the optimum, the mean cost has just been overtaken by that of one more year.
    assert life.cost_per_year(best) == pytest.approx(4000 + growth * best**exponent, rel=0.002)


def test_discounting_and_resale_agree_with_quadrature():
    def upkeep(age):
        return 4000 + 250 * age**2

    def cost_per_year(age):
        def present(amount):
            return integrate.quad(lambda t: amount(t) / 1.1**t, 0, age)[0]

        return (80_000 * (1 - 0.8**age / 1.1**age) + present(upkeep)) / present(lambda _: 1)

    best = optimize.minimize_scalar(cost_per_year, bounds=(1, 30))
    bills = monthly_bills(upkeep, years=16)
    life = fit_economic_life(**bills, price=80_000, depreciation=0.2, discount_rate=0.1)
    assert life.replace_at_years == pytest.approx(best.x, rel=0.01)
    assert life.cost_per_year(best.x) == pytest.approx(best.fun, rel=0.002)


def test_flat_upkeep_never_pays_for_a_replacement():
    bills = monthly_bills(lambda age: 4000 + 0 * age, years=16)
    life = fit_economic_life(**bills, price=2000, discount_rate=0.1)
    assert (life.upkeep_rises, life.replace_at_years) == (False, np.inf)


def test_a_machine_that_keeps_its_value_is_best_sold_at_once():
    bills = monthly_bills(lambda age: 4000 + 2500 * age)
    assert fit_economic_life(**bills, price=80_000, depreciation=0.02).replace_at_years == 0


@pytest.mark.parametrize(
    "nonsense",
    [
        {"age_hours": [5, 11]},
        {"age_hours": [5, np.nan]},
        {"asset": [0, 2]},
        {"asset": [0, 1, 1]},
        {"exit_hours": [10, -1]},
        {"entry_hours": [0, 12]},
        {"cost": [1, 2, 3]},
        {"price": 0},
        {"depreciation": 1.5},
        {"discount_rate": -0.1},
        {"confidence": 95},
    ],
    ids=str,
)
def test_nonsense_is_refused_by_the_name_of_its_argument(nonsense):
    sound = {"age_hours": [5, 8], "asset": [0, 1], "exit_hours": [10, 10], "cost": 1, "price": 9}
    with pytest.raises(ValueError, match=f"^{next(iter(nonsense))} must"):
        fit_economic_life(**sound | nonsense)


def test_a_simulated_step_is_told_from_a_simulated_power_law():
    rng = np.random.default_rng(1)

    def share_with_a_step(draw):
        logs = (Histories.of(draw(), rng.integers(0, 20, 100), np.ones(20)) for _ in range(100))
        return np.mean([find_step(log, fit_histories(log)) is not None for log in logs])

    assert share_with_a_step(lambda: (rng.random(100) + (rng.random(100) > 1 / 7)) / 2) > 0.85
    assert share_with_a_step(lambda: rng.random(100) ** (1 / rng.uniform(0.5, 3))) < 0.03


@pytest.mark.parametrize(("entry_years", "doubted"), [(0, False), (15, True)])
def test_a_trend_within_one_year_of_an_old_machine_may_be_of_that_year(entry_years, doubted):
    entry = entry_years * YEAR
    ages = entry + YEAR * np.linspace(0.01, 0.99, 60) ** 0.4
    row = assess_ageing(AgeingJob(Histories.of(ages, 0, [entry + YEAR], entry), Gaps(), 5, 0.95))
    assert row["trend"] == "worsening"
    assert ("narrow band of ages" in (row["note"] or "")) == doubted
