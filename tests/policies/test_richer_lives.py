"""Replacement under minimal repair, rework, unlike assets and richer lives."""

from dataclasses import replace

import numpy as np
import pytest
from scipy import integrate, optimize, stats

from fleetlife.analysis.fits import FitJob, fit_group
from fleetlife.analysis.life_model import LifeModel
from fleetlife.models import Action, PeriodicOverhaul, Weibull, best_interval_hours
from fleetlife.models.ageing.power_law import fit_power_law
from fleetlife.models.lifetimes.frailty import WeibullFrailty
from fleetlife.models.lifetimes.lognormal import Lognormal
from fleetlife.models.lifetimes.mixture import WeibullMixture
from fleetlife.models.lifetimes.sample import Lives
from fleetlife.models.policies.practice import usual_interval_hours
from tests.policies.assessing import (
    COSTS,
    EVEN,
    LIFE,
    LOGGED,
    TIMES,
    assessed,
    by_objective,
    changes,
    fitted,
    logged,
    recommendation,
    rows,
)


def cheapest_by_quadrature(*survivals):
    """The age and the yearly cost, for equally many assets with each survival function."""

    def cost(age):
        return np.mean([(900 - 800 * R(age)) / integrate.quad(R, 0, age)[0] for R in survivals])

    rough = min(np.geomspace(20, 5000, 30), key=cost)
    best = optimize.minimize_scalar(cost, bounds=(rough / 1.3, rough * 1.3))
    return best.x, 8760 * best.fun


def weibull(shape, scale):
    return lambda age: np.exp(-((age / scale) ** shape))


def model_of(life, **more):
    """With an outline that moves each parameter by a tenth either way."""
    steps = 1 + 0.1 * np.vstack([np.eye(len(life.parameters)), -np.eye(len(life.parameters))])
    outline = {k: v * steps[:, n] for n, (k, v) in enumerate(life.parameters.items())}
    return LifeModel("ok", life=life, outline=outline, **more)


WEARS = {"shape": 3, "shape_low": 2.5, "shape_high": 3.5}
RICHER = {
    "life.early_share": (
        model_of(WeibullMixture(0.1, 1.5, 20, 8, 3000), **WEARS),
        [lambda age: 0.1 * weibull(1.5, 20)(age) + 0.9 * weibull(8, 3000)(age)],
    ),
    "life.sigma": (model_of(Lognormal(1000, 0.4)), [stats.lognorm(0.4, scale=1000).sf]),
    "life.shape": (
        model_of(
            WeibullFrailty(3, 1000, 0.5), frailties=(np.array([1 / 8, 8]), np.ones(2) / 2), **WEARS
        ),
        [weibull(3, 2000), weibull(3, 500)],
    ),
}


@pytest.mark.parametrize("parameter", RICHER)
def test_each_richer_life_gets_the_age_of_quadrature_with_bounds_sensitivity_and_utility(parameter):
    life, survivals = RICHER[parameter]
    result = assessed(LOGGED + COSTS + TIMES + EVEN, life=life)
    found = by_objective(result)
    cheapest, chosen = found["cost"], found["utility"]
    assert (cheapest["interval_hours"], cheapest["cost_per_year"]) == pytest.approx(
        cheapest_by_quadrature(*survivals), rel=1e-3
    )
    assert cheapest["interval_low_hours"] < cheapest["interval_hours"] < chosen["interval_hours"]
    assert chosen["interval_hours"] < chosen["interval_high_hours"]
    assert len(set(changes(result, parameter)["cost_per_year"])) == 4


@pytest.mark.parametrize(("shape", "overhaul"), [(1.2, 900), (2, 100), (2, 1e7), (6, 5000)])
def test_the_overhaul_interval_is_barlow_and_hunters_closed_form(shape, overhaul):
    expected = 1000 * (overhaul / 900 / (shape - 1)) ** (1 / shape)
    model = PeriodicOverhaul(Weibull(shape, 1000), Action(overhaul), Action(900))
    assert best_interval_hours(model) == pytest.approx(expected, rel=1e-3)

    keys = LOGGED + f"preventive.cost = {overhaul}\ncorrective.cost = 900"
    row = recommendation(keys, life=fitted(shape, 0.02, renewed_by="preventive"), mean_duty=0.5)
    assert row["interval_hours"] == pytest.approx(expected, rel=1e-3)
    assert row["interval_low_hours"] < expected < row["interval_high_hours"]
    assert row["cost_per_year"] == pytest.approx(4380 * overhaul * shape / (shape - 1) / expected)
    assert "saving_per_year" not in row


@pytest.mark.parametrize("shape", [0.7, 1])
def test_no_overhaul_pays_without_wear(shape):
    model = PeriodicOverhaul(Weibull(shape, 1000), Action(100), Action(900))
    assert best_interval_hours(model) == np.inf


def test_rework_prices_a_failure_as_the_mean_of_its_geometric_run_of_repairs():
    with_rework = assessed(LOGGED + COSTS + TIMES, life=fitted(rework_share=0.25))
    dearer = (COSTS + TIMES).replace("900", "1200").replace("10 h", "800 min")
    for objective, expected in rows(LOGGED + dearer, life=fitted()).items():
        row = by_objective(with_rework)[objective]
        for column in ("interval_hours", "interval_low_hours", "cost_per_year", "availability"):
            assert row[column] == pytest.approx(expected[column])
    assert changes(with_rework, "rework_share")["value"] == pytest.approx([0.2, 0.225, 0.275, 0.3])


@pytest.mark.parametrize(
    ("clock", "says"), [("corrective", "renew nothing"), ("nothing", "economic_life")]
)
def test_preventive_work_that_renews_nothing_prices_nothing(clock, says):
    actions = {"preventive": logged(40), "corrective": logged(900)}
    row = rows(LOGGED, life=fitted(renewed_by=clock), actions=actions)["cost"]
    assert row["status"] == "missing_input"
    assert says in row["note"]


def test_a_life_given_whole_is_patched_only_where_the_settings_say_so():
    keys, life = LOGGED + COSTS + LIFE, fitted(renewed_by="preventive")
    doubted, stated = (
        recommendation(keys, life=life, renewed_by_is_stated=stated) for stated in (False, True)
    )
    assert doubted["interval_hours"] == recommendation(keys)["interval_hours"]
    assert 'renewed_by = "preventive"' in doubted["doubt"]
    assert stated["interval_hours"] == pytest.approx(1000 * (1 / 18) ** (1 / 3), rel=1e-4)
    assert stated["doubt"] is None


@pytest.mark.parametrize(("failed", "failures"), [(True, 1), (False, -np.log(0.05))])
def test_a_known_shape_takes_its_scale_from_the_lives_as_weibayes_does(failed, failures):
    ages = np.array([400.0, 900.0, 1300.0])
    too_few = LifeModel("insufficient_data", "Too few.")
    lives = Lives.of(ages, [False, False, failed])
    row = recommendation(LOGGED + COSTS + "life.shape = 3", life=too_few, lives=lives)
    scale = (np.sum(ages**3) / failures) ** (1 / 3)
    assert row["interval_hours"] == pytest.approx(
        cheapest_by_quadrature(weibull(3, scale))[0], 1e-3
    )
    assert ("interval_low_hours" in row) == ("saving_per_year" in row) == failed
    assert ("lower bound" in (row["note"] or "")) != failed


def test_running_to_failure_has_no_cost_where_the_mean_life_is_far_beyond_the_log():
    life = fitted(0.3, oldest_age_hours=1000)
    assert "cost_per_year" in recommendation(LOGGED + COSTS, life=life)
    row = recommendation(LOGGED + COSTS, life=replace(life, oldest_age_hours=100))
    assert row["status"] == "run_to_failure"
    assert "cost_per_year" not in row


@pytest.mark.parametrize(("flaw", "says"), [("poor_fit", "poor fit"), ("trend", "more frequent")])
@pytest.mark.parametrize("shape", [0.8, 3])
def test_a_flaw_of_the_fit_stands_beside_the_advice(flaw, says, shape):
    assert recommendation(LOGGED + COSTS, life=fitted(shape))["doubt"] is None
    row = recommendation(LOGGED + COSTS, life=fitted(shape, **{flaw: 1}))
    assert says in row["doubt"]
    assert row["note"].endswith(row["doubt"])


@pytest.mark.parametrize(
    ("hours", "usual"),
    [
        ([80, 95, 100, 110, 124], 100),
        ([100] * 4, None),
        ([100] * 4 + [130], None),
        ([100] * 6 + [3, 20, 40, 900, np.nan], 100),
        (np.geomspace(1, 1000, 200), None),
    ],
)
def test_practice_needs_five_intervals_and_half_of_all_to_agree(hours, usual):
    assert usual_interval_hours(hours) == usual


def test_a_clock_that_nearly_won_is_a_doubt_unless_the_settings_state_the_clock():
    keys, evidence = LOGGED + COSTS, {"life": fitted(), "rival_clock": "corrective"}
    assert 'renewed_by = "corrective"' in recommendation(keys, **evidence)["doubt"]
    assert recommendation(keys, **evidence, renewed_by_is_stated=True)["doubt"] is None


@pytest.mark.parametrize(("high_cost", "doubted"), [(500, True), (120, False)])
def test_preventive_orders_of_two_sizes_are_a_doubt(high_cost, doubted):
    orders = replace(logged(60, count=50, recorded=50), median_cost=40, high_cost=high_cost)
    row = recommendation(LOGGED + COSTS, life=fitted(), actions={"preventive": orders})
    assert ("service" in (row["doubt"] or "")) == doubted


@pytest.mark.parametrize(("oldest", "doubted"), [(520, True), (5000, False)])
def test_giving_up_a_schedule_is_in_doubt_where_no_life_has_outrun_it(oldest, doubted):
    life = fitted(0.95, oldest_age_hours=oldest)
    row = recommendation(LOGGED + COSTS, life=life, usual_age_hours=500)
    assert row["status"] == "run_to_failure"
    assert ("hides the wear" in (row["doubt"] or "")) == doubted


@pytest.mark.parametrize("given", [LIFE, "life.shape = 3"])
@pytest.mark.parametrize(("logged_shape", "doubted"), [(0.5, True), (2.8, False)])
def test_a_given_shape_that_the_log_rules_out_is_a_doubt(given, logged_shape, doubted):
    evidence = {"life": fitted(logged_shape), "lives": Lives.of([400.0, 900.0, 1300.0])}
    row = recommendation(LOGGED + COSTS + given, **evidence)
    assert row["status"] == "ok"
    assert ("not the given 3." in (row["doubt"] or "")) == doubted


@pytest.mark.parametrize(
    ("clock", "remedy"),
    [("both", "first_life"), ("preventive", "last overhaul"), ("nothing", "installed_on")],
)
def test_too_few_known_ages_get_the_remedy_of_their_clock(clock, remedy):
    life = fitted(renewed_by=clock, constant_rate=True)
    assert remedy in recommendation(LOGGED + COSTS, life=life)["note"]


@pytest.mark.parametrize("flaw", ["poor_fit", "trend"])
def test_wear_is_doubted_alike_with_and_without_prices(flaw):
    life = fitted(**{flaw: 1})
    priced, unpriced = (rows(keys, life=life)["cost"] for keys in (LOGGED + COSTS, LOGGED))
    assert (unpriced["status"], unpriced["doubt"]) == ("missing_input", priced["doubt"])
    assert unpriced["note"].endswith(priced["doubt"])


def test_a_simulated_log_of_bare_dates_gives_back_its_own_cost_and_mean_life():
    """Failures on one day are one outage, at one price."""
    rng = np.random.default_rng(0)
    days = [
        np.diff(np.unique(np.floor(scale * rng.weibull(0.7, 500).cumsum())))
        for scale in (1, 2, 4, 8)
    ]
    asset = np.repeat(range(4), [len(each) for each in days])
    fits = fit_group(FitJob({"age_hours": 24 * np.concatenate(days), "asset": asset}))
    (model,) = fits.int_life_models
    assert (model["distribution"], model["unseen_hours"]) == ("weibull_frailty", 12)
    means = np.array([each.mean() for each in days])
    assert model["mean_life_hours"] == pytest.approx(24 * means.mean(), rel=0.05)
    row = recommendation(LOGGED + COSTS, life=LifeModel.from_row(model))
    assert row["cost_per_year"] == pytest.approx(900 * np.mean(365 / means), rel=0.1)


@pytest.mark.parametrize("parameter", RICHER)
def test_unseen_failures_lower_the_cost_at_an_age_and_leave_it_bounds(parameter):
    life = RICHER[parameter][0]
    seen, unseen = (
        recommendation(LOGGED + COSTS, life=replace(life, unseen_hours=hours)) for hours in (0, 250)
    )
    assert 0.8 * seen["cost_per_year"] < unseen["cost_per_year"] < seen["cost_per_year"]
    assert unseen["interval_low_hours"] < unseen["interval_hours"] < unseen["interval_high_hours"]


def test_an_age_since_installation_has_the_bounds_of_the_power_law_of_simulated_unlike_assets():
    rng = np.random.default_rng(0)
    exits = rng.uniform(1000, 5000, 40)
    counts = rng.poisson(rng.gamma(1, 1, 40) * (exits / 500) ** 1.5)
    ages = [end * np.sort(rng.random(n)) ** (1 / 1.5) for end, n in zip(exits, counts, strict=True)]
    law = fit_power_law(np.concatenate(ages), np.repeat(range(40), counts), exits)
    spells = {
        "entry_hours": np.concatenate([[0, *each] for each in ages]),
        "age_hours": np.concatenate([[*each, end] for each, end in zip(ages, exits, strict=True)]),
        "failed": np.concatenate([[True] * n + [False] for n in counts]),
        "asset": np.repeat(range(40), counts + 1),
    }
    gaps = spells | {"age_hours": spells["age_hours"] - spells["entry_hours"], "entry_hours": 0}
    found = []
    for bounds in (None, law.shape_bounds()):
        fits = fit_group(FitJob(gaps, spells, "nothing", ageing_bounds=bounds))
        life = LifeModel.from_row({"frailty_factors": None} | fits.int_life_models[0])
        found.append(recommendation(LOGGED + COSTS, life=life))
    assert all("repair_effects" in row["note"] for row in fits.lifetime_fits)
    assert (life.shape_low, life.shape_high) == law.shape_bounds()
    assert life.outline["shape"].min() == pytest.approx(life.shape_low, rel=0.01)
    narrow, wide = found
    assert wide["interval_hours"] == narrow["interval_hours"]
    assert wide["interval_low_hours"] < narrow["interval_low_hours"]
    assert wide["interval_high_hours"] > narrow["interval_high_hours"]


@pytest.mark.parametrize(("late_shape", "says"), [(0.8, "nly 2"), (3, "t wears out")])
def test_a_simulated_minority_that_wears_is_not_taken_for_the_whole(late_shape, says):
    rng = np.random.default_rng(0)
    ages = np.append(100 * rng.weibull(6, 100), 2000 * rng.weibull(late_shape, 300))
    fits = fit_group(FitJob({"age_hours": ages, "asset": np.full(400, -1)}))
    life = LifeModel.from_row({"frailty_factors": None} | fits.int_life_models[0])
    assert life.wearing_share == pytest.approx(0.25 if late_shape < 1 else 1, abs=0.04)
    assert says in recommendation(LOGGED, life=life)["reason"]


@pytest.mark.parametrize(("high", "doubted"), [(np.inf, True), (4, False)])
def test_a_few_failures_at_one_age_are_doubted_as_wear(high, doubted):
    row = recommendation(LOGGED, life=fitted(wearing_share=0.1, shape_high=high))
    assert ("one age" in (row["doubt"] or "")) == doubted
