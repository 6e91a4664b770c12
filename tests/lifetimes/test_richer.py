import json
from dataclasses import replace

import lifelines
import numpy as np
import pytest
from scipy import integrate, optimize, stats

from benchmarks.habit_logs import DAYS, site_with
from benchmarks.life_fits import FLEETS, Fleet, first_failures, sample, spells_of
from fleetlife.analysis.fits import FitJob, fit_group
from fleetlife.models import fit_lifetime
from fleetlife.models.lifetimes import fitting, search
from fleetlife.models.lifetimes.clocks import CLOCKS, best_clock, choose_life, compare_clocks
from fleetlife.models.lifetimes.fitting import fit_known_shape, fit_lives
from fleetlife.models.lifetimes.frailty import representative_factors
from fleetlife.models.lifetimes.mixture import WeibullMixture
from fleetlife.models.lifetimes.sample import Lives
from fleetlife.models.lifetimes.selection import PLAIN, select_life


def columns(lives):
    return {name: getattr(lives, name) for name in Lives.__dataclass_fields__}


def widened_drop(failures):
    return stats.chi2.ppf(0.95, 1) / 2 * (1 + 2 / failures)


def peak(function, *start):
    """The maximum over positive arguments, by a search that the product does not use."""
    found = optimize.minimize(lambda x: -function(*np.exp(x)), np.log(start), method="Nelder-Mead")
    return -found.fun


@pytest.mark.parametrize("name", FLEETS)
def test_a_simulated_log_gives_back_its_clock_life_and_shape(name):
    fleet, distribution = FLEETS[name]
    clock, fit = choose_life(fleet.spells(np.random.default_rng(3)))
    assert (clock, fit.distribution) == (fleet.renewed_by, distribution)
    low, high = fit.shape_bounds(0.99)
    assert low < fleet.shape < high
    assert fit.rework_share == pytest.approx(fleet.rework_share, abs=0.07)


def test_tidy_lives_are_seldom_doubted_or_given_a_richer_life():
    rng = np.random.default_rng(1)
    selections = [select_life(sample(rng, 80, late=True)) for _ in range(100)]
    assert sum(each.selected.distribution not in PLAIN for each in selections) < 2
    assert 1 <= sum(each.fits["weibull"].p_value < 0.05 for each in selections) <= 9
    assert sum(len(each.fits) > 2 for each in selections) <= 9


def test_a_weak_batch_is_doubted():
    rng = np.random.default_rng(1)
    fits = [fit_lives(sample(rng, 100, weak_share=0.1), "weibull") for _ in range(50)]
    assert sum(fit.p_value < 0.05 for fit in fits) >= 40


def test_a_mixture_whose_early_part_lies_in_one_cell_has_a_steady_p_value_of_the_right_level():
    rng, p_values = np.random.default_rng(1), []
    for _ in range(100):
        ages = np.append(30 * rng.weibull(6, 5), 16_000 * rng.weibull(1.5, 195))
        fit = fit_lives(Lives.of(ages), "weibull_mixture")
        nudged = replace(fit, lives=Lives.of(ages * (1 + 1e-15)))
        assert nudged.p_value == pytest.approx(fit.p_value, rel=1e-4)
        p_values.append(fit.p_value)
    assert sum(p < 0.05 for p in p_values) <= 9
    # The χ² has three quarters of the level, so 19 ± 4 are due.
    assert 11 <= sum(p < 0.25 for p in p_values) <= 27


def test_the_bound_of_a_mixture_on_a_curved_ridge_lies_on_the_edge():
    rng = np.random.default_rng(16)
    lives = Lives.of(np.append(5700 * rng.weibull(1.9, 100), 23_000 * rng.weibull(1.5, 280)))
    fit = fit_lives(lives, "weibull_mixture")
    edge = fit.outline()
    for shape in fit.shape_bounds():
        start = [values[np.abs(edge["late_shape"] - shape).argmin()] for values in edge.values()]

        def height(share, early_shape, early_scale, late_scale, shape=shape):
            life = WeibullMixture(share, early_shape, early_scale, shape, late_scale)
            return life.log_likelihood(lives)

        drop = fit.log_likelihood - peak(height, *start[:3], start[4])
        assert drop == pytest.approx(widened_drop(380), abs=1e-5)


def test_a_weak_batch_among_unlike_assets_is_doubted():
    fleet = Fleet(shape=4, weak_share=0.12, frailty_variance=1)
    assert choose_life(fleet.spells(np.random.default_rng(1)))[1].p_value < 0.05


def test_renewals_that_only_the_better_make_reaches_are_not_taken_for_idle():
    site, rows = site_with("two makes", "weak batch"), []
    lines = site.lines(np.random.default_rng(4))
    for asset in range(site.assets):
        origins, repaired = dict.fromkeys(CLOCKS, 0.0), False
        for kind, day in [*(line[2:4] for line in lines if line[0] == asset), ("end", DAYS)]:
            entries = [origins["both"] - origin for origin in origins.values()]
            rows.append((asset, kind == "corrective", repaired, day - origins["both"], *entries))
            repaired = kind == "corrective"
            origins["both"] = origins["corrective" if repaired else "preventive"] = day
    fits = compare_clocks(spells_of(rows))
    assert fits["corrective"].aic < fits["both"].aic - 10
    assert best_clock(fits) == "both"


def test_a_frailty_that_is_clear_on_one_clock_alone_gives_it_no_lead():
    """Simulated failures at a constant rate, which no clock explains better than another."""
    fits = compare_clocks(Fleet(shape=1, frailty_variance=0.12).spells(np.random.default_rng(11)))
    assert 0 < fits["both"].aic_gain < 10 < fits["nothing"].aic_gain
    assert best_clock(fits) == "both"


def test_bounds_hold_the_truth_with_five_failures():
    rng = np.random.default_rng(1)
    fits = [fit_lives(first_failures(rng, 5, 20), "weibull") for _ in range(200)]
    assert 184 <= sum(low < 2 < high for low, high in (fit.shape_bounds() for fit in fits)) <= 197
    assert 184 <= sum(np.searchsorted(fit.scale_bounds_hours(), 1000) == 1 for fit in fits) <= 197


@pytest.mark.parametrize("width", [0, 150])
def test_a_weibulls_bounds_and_outline_lie_where_scipys_likelihood_has_fallen(width):
    lives = sample(np.random.default_rng(2), 14, late=True)
    age, failed, entry = lives.age_hours, lives.failed, lives.entry_hours
    by = np.where(failed & (width > 0), age + width, np.nan)
    fit = fit_lifetime(age, failed, entry_hours=entry, failed_by_hours=by, fitter="fast")

    def log_likelihood(shape, scale):
        life = {"c": shape, "scale": scale}
        sound, seen = (stats.weibull_min.logsf(hours, **life) for hours in (age, entry))
        ends = stats.weibull_min.logpdf(age, **life)
        if width:
            ends = np.log(np.exp(sound) - stats.weibull_min.sf(age + width, **life))
        return np.sum(np.where(failed, ends, sound) - seen)

    heights = [log_likelihood(*point) for point in zip(*fit.outline().values(), strict=True)]
    heights += [peak(lambda s, k=k: log_likelihood(k, s), 1000) for k in fit.shape_bounds()]
    heights += [peak(lambda k, s=s: log_likelihood(k, s), 2) for s in fit.scale_bounds_hours()]
    assert heights == pytest.approx(
        [fit.log_likelihood - widened_drop(failed.sum())] * 28, abs=0.01
    )


def test_a_mixture_has_the_peak_and_the_bounds_of_a_plain_search():
    rng = np.random.default_rng(4)
    ages = np.where(rng.random(150) < 0.2, 80 * rng.weibull(1.5, 150), 1000 * rng.weibull(4, 150))
    fit = fit_lifetime(ages, distribution="weibull_mixture")

    def log_likelihood(odds, *parts):
        early, late = (
            k / s * (ages / s) ** (k - 1) * np.exp(-((ages / s) ** k))
            for k, s in np.reshape(parts, (2, 2))
        )
        return np.log((odds * early + late) / (1 + odds)).sum()

    assert fit.log_likelihood == pytest.approx(
        peak(log_likelihood, 0.25, 1.5, 80, 4, 1000), abs=1e-3
    )
    for shape in fit.shape_bounds():
        best = peak(
            lambda o, k, s, late, shape=shape: log_likelihood(o, k, s, shape, late),
            0.25,
            1.5,
            80,
            1000,
        )
        assert fit.log_likelihood - best == pytest.approx(widened_drop(150), abs=0.02)


def test_the_frailtys_likelihood_and_factors_are_those_of_quadrature():
    fleet = Fleet(assets=8, frailty_variance=1)
    lives = fleet.spells(np.random.default_rng(2)).lives("both")
    ids = np.array(list("abcdefgh"))[lives.asset]
    fit = fit_lifetime(lives.age_hours, lives.failed, asset_id=ids, distribution="weibull_frailty")
    shape, scale, variance = fit.life.parameters.values()
    factors = np.geomspace(1e-30, 60, 2001)
    prior = stats.gamma.pdf(factors, 1 / variance, scale=variance)
    total = 0
    for number in range(8):
        own, life = (
            lives[lives.asset == number],
            (shape, 0, scale * factors[:, None] ** (-1 / shape)),
        )
        ends = (
            stats.weibull_min.pdf(own.age_hours, *life),
            stats.weibull_min.sf(own.age_hours, *life),
        )
        joint = prior * np.where(own.failed, *ends).prod(axis=1)
        mass, moment = integrate.simpson([joint * factors, joint * factors**2], x=np.log(factors))
        assert fit.frailties[number] == pytest.approx(moment / mass, rel=1e-4)
        total += np.log(mass)
    assert fit.log_likelihood == pytest.approx(total, abs=1e-3)


@pytest.mark.parametrize("fitter", ["lifelines", "fast"])
def test_the_lognormal_equals_lifelines_left_to_itself(fitter):
    lives = sample(np.random.default_rng(5), 60, late=True)
    age, failed, entry = lives.age_hours, lives.failed, lives.entry_hours
    theirs = lifelines.LogNormalFitter().fit(age, failed, entry=entry)
    fit = fit_lifetime(age, failed, entry_hours=entry, distribution="lognormal", fitter=fitter)
    assert [*fit.life.parameters.values()] == pytest.approx(
        [np.exp(theirs.mu_), theirs.sigma_], rel=1e-3
    )
    assert not fit.lifelines_fell_short
    assert np.searchsorted(fit.bounds("sigma"), theirs.sigma_) == 1
    with pytest.raises(ValueError, match="median_hours or sigma"):
        fit.shape_bounds()


def test_rework_leaves_the_weibull_of_lives_that_enter_after_its_stretch():
    lives = Fleet(rework_share=0.3).spells(np.random.default_rng(1)).lives("both")
    age, failed, repaired = lives.age_hours, lives.failed, lives.after_repair
    fit = fit_lifetime(
        age, failed, after_repair=repaired, distribution="weibull_rework", fitter="fast"
    )
    assert fit.rework_hours == pytest.approx(0.05 * age.sum() / failed.sum())
    entry = fit.rework_hours * repaired
    late = age > entry
    assert (
        fit.life
        == fit_lifetime(age[late], failed[late], entry_hours=entry[late], fitter="fast").life
    )
    assert fit.rework_share == pytest.approx(failed[~late].sum() / repaired.sum(), abs=0.01)


def test_a_known_shape_gives_the_scale_in_closed_form_and_with_no_failure_its_lower_bound():
    ages, entries = np.array([300.0, 900.0, 1200.0]), np.array([0, 100.0, 0])
    total = np.sum(ages**2.5 - entries**2.5)
    life, outline = fit_known_shape(Lives.of(ages, [1, 1, 0], entries), 2.5, 0.9)
    assert life.scale_hours == pytest.approx((total / 2) ** 0.4)
    assert np.searchsorted(outline["scale_hours"], life.scale_hours) == 1
    life, outline = fit_known_shape(Lives.of(ages, False, entries), 2.5, 0.9)
    assert (life.scale_hours, outline) == (pytest.approx((total / np.log(10)) ** 0.4), {})


def test_units_that_never_fail_get_no_mean_life():
    ages = [*100 * np.random.default_rng(1).weibull(1.5, 50), 20000]
    lives = Lives.of(ages, np.arange(51) < 50, count=[1] * 50 + [950])
    fits = fit_group(FitJob(columns(lives)))
    (model,) = fits.int_life_models
    assert model["reason"].startswith("5% of lives end at about")
    assert "hardly fail" in model["reason"]
    assert json.loads(model["parameters"])["late_shape"] == 1
    for row in fits.lifetime_fits:
        if row["distribution"] != "exponential" and row["status"] == "ok":
            assert row["mean_life_hours"] is None
            is_plain = row["distribution"] == "weibull"
            assert (row["b10_hours"] is not None) == is_plain
            assert f"mean life {'is' if is_plain else 'and B10 are'} not known" in row["note"]


def test_a_part_that_is_nearly_all_of_a_mixture_has_a_readable_share():
    reason = WeibullMixture(0.998, 3, 100, 3, 5000).reason(Lives.of([90, 110, 5000]), str)
    assert reason.startswith("Over 99% of lives")


def test_a_family_on_a_meter_has_its_reasons_and_notes_in_that_unit():
    ages = [*100 * np.random.default_rng(1).weibull(1.5, 50), 20000]
    lives = Lives.of(ages, np.arange(51) < 50, count=[1] * 50 + [950])
    fits = fit_group(FitJob(columns(lives), meter_unit="km", meter_per_hour=30.0))
    assert " km, and the rest" in fits.int_life_models[0]["reason"]
    assert "oldest age seen, 600,000 km." in fits.lifetime_fits[0]["note"]


def test_bare_dates_make_neither_wear_nor_a_richer_life_of_random_failures():
    days = np.diff(np.unique(np.floor(np.random.default_rng(1).exponential(8, 1500).cumsum())))
    fits = fit_group(FitJob(columns(Lives.of(24 * days, after_repair=True))))
    (model,), (plain, _) = fits.int_life_models, fits.lifetime_fits
    assert model["shape_low"] < 1 < plain["shape_low"]
    assert "steps of 24 h" in plain["note"]


@pytest.mark.parametrize(("second_scale", "trend"), [(1000, 0), (600, 1)])
def test_a_trend_is_raised_only_where_the_life_does_not_explain_it(second_scale, trend):
    first, second = np.random.default_rng(1).weibull(4, (2, 100)) * [[1000], [second_scale]]
    lives = Lives.of([*first, *second], since_hours=[*0 * first, *first])
    (model,) = fit_group(FitJob(columns(lives), trend_score=5.0)).int_life_models
    assert model["trend"] == trend


@pytest.mark.parametrize("broken", [(fitting, "best_life"), (search.SearchedEdge, "_reach")])
def test_a_failed_search_gives_a_note_and_the_plain_fit(monkeypatch, broken):
    def fail(*arguments):
        raise np.linalg.LinAlgError("Singular matrix")

    monkeypatch.setattr(*broken, fail)
    fits = fit_group(FitJob(columns(sample(np.random.default_rng(1), 300, weak_share=0.15))))
    (model,) = fits.int_life_models
    assert (model["status"], model["distribution"], model["poor_fit"]) == ("ok", "weibull", True)
    assert any("Singular matrix" in (row["note"] or "") for row in fits.lifetime_fits)


@pytest.mark.parametrize("assets", [1, 4, 6, 500])
def test_a_few_factors_give_the_mean_over_all_assets(assets):
    factors = np.random.default_rng(2).gamma(2, 0.5, assets)
    nodes, weights = representative_factors(factors)
    assert len(nodes) == min(assets, 5)
    for power in (-0.5, 0, 0.5, 1):
        assert weights @ nodes**power == pytest.approx(np.mean(factors**power), rel=1e-4)


@pytest.mark.parametrize(
    ("weak_share", "variance", "selected"),
    [(0.0, 1.0, "weibull_frailty"), (0.3, 0.1, "weibull_mixture")],
)
def test_among_unlike_assets_a_mixture_is_sought_only_if_it_may_win(weak_share, variance, selected):
    rng = np.random.default_rng(4)
    asset = np.repeat(np.arange(30), 40)
    scale = np.where(rng.random(1200) < weak_share, 300, 1000)
    ages = scale * rng.weibull(4, 1200) / rng.gamma(1 / variance, variance, 30)[asset] ** 0.25
    selection = select_life(Lives.of(ages, asset=asset))
    assert selection.fits["weibull"].p_value < 0.05
    assert selection.selected.distribution == selected
    assert ("weibull_mixture" in selection.fits) == bool(weak_share)
    mixture = fit_lives(selection.selected.lives, "weibull_mixture")
    assert mixture.aic >= selection.selected.aic
