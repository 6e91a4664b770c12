import math

import lifelines
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import stats

from fleetlife.analysis.fits import choose_fitters
from fleetlife.models.lifetimes.fitting import fit_lifetime
from fleetlife.models.lifetimes.likelihood import Likelihood
from tests.support import Fleet

AGES = np.array([410, 780, 1020, 1300, 1650, 2100, 2500, 2500.0])
FAILED = np.arange(8) < 6


def censored_sample(seed, shape, size=60):
    rng = np.random.default_rng(seed)
    life, limit = 1000 * rng.weibull(shape, size), rng.uniform(300, 3000, size)
    return np.minimum(life, limit), life <= limit


@pytest.mark.parametrize("fitter", ["lifelines", "fast"])
def test_matches_the_example_of_the_nist_handbook_8_4_1_3(fitter):
    ages = [54, 187, 216, 240, 244, 335, 361, 373, 375, 386, 500]
    fit = fit_lifetime(ages, [1] * 10 + [0], count=[1] * 10 + [10], fitter=fitter)
    assert fit.life.shape == pytest.approx(1.7208, abs=1e-4)
    assert fit.life.scale_hours == pytest.approx(606.53, abs=0.01)
    assert fit.log_likelihood == pytest.approx(-75.135, abs=1e-3)
    assert not fit.lifelines_fell_short


def test_the_exponential_is_time_on_test_over_failures():
    fit = fit_lifetime(AGES, FAILED, entry_hours=100, distribution="exponential")
    mean = (AGES - 100).sum() / 6
    assert fit.life.scale_hours == pytest.approx(mean, rel=1e-4)
    # At each bound the log-likelihood −6 ln m − 6 mean / m has fallen by the widened χ² / 2.
    falls = [6 * (math.log(m / mean) + mean / m - 1) for m in fit.scale_bounds_hours()]
    assert falls == pytest.approx([stats.chi2.ppf(0.95, 1) / 2 * (1 + 2 / 6)] * 2)


@settings(max_examples=10, derandomize=True, deadline=None)
@given(st.integers(0, 1000), st.floats(0.5, 5), st.booleans())
def test_the_solver_equals_lifelines_left_to_itself(seed, shape, late_entry):
    ages, failed = censored_sample(seed, shape)
    entry = ages * np.random.default_rng(seed).choice([0, 0.5], ages.size) * late_entry
    theirs = lifelines.WeibullFitter().fit(ages / 1000, failed, entry=entry / 1000)
    fast = fit_lifetime(ages, failed, entry_hours=entry, fitter="fast")
    default = fit_lifetime(ages, failed, entry_hours=entry)
    expected = pytest.approx((theirs.rho_, 1000 * theirs.lambda_), rel=1e-3)
    assert (fast.life.shape, fast.life.scale_hours) == expected
    assert (default.life.shape, default.life.scale_hours) == expected
    assert not default.lifelines_fell_short
    relative_errors = theirs.summary["se(coef)"] / theirs.summary["coef"]
    assert np.sqrt(np.diag(fast.covariance)) == pytest.approx(
        relative_errors[["rho_", "lambda_"]].to_numpy(), rel=5e-3
    )


@pytest.mark.parametrize("fitter", ["lifelines", "fast"])
def test_interval_censoring_equals_scipy(fitter):
    ages, failed = censored_sample(3, 1.8, size=200)
    sound = np.where(failed, ages // 400 * 400, ages)
    data = stats.CensoredData.interval_censored(sound, np.where(failed, sound + 400, np.inf))
    shape, _, scale = stats.weibull_min.fit(data, 1.5, floc=0, scale=1000)
    by = np.where(failed, sound + 400, np.nan)
    fit = fit_lifetime(sound, failed, failed_by_hours=by, fitter=fitter)
    assert (fit.life.shape, fit.life.scale_hours) == pytest.approx((shape, scale), rel=1e-3)
    assert not fit.lifelines_fell_short


@pytest.mark.parametrize("unit", [1e-6, 1e6])
def test_the_unit_of_time_plays_no_part(unit):
    plain, scaled = fit_lifetime(AGES, FAILED), fit_lifetime(AGES * unit, FAILED)
    assert scaled.life.shape == pytest.approx(plain.life.shape, rel=1e-4)
    assert scaled.life.scale_hours == pytest.approx(plain.life.scale_hours * unit, rel=1e-4)


def test_bounds_cover_the_truth_in_simulation():
    fits = [fit_lifetime(*censored_sample(seed, 2.0), fitter="fast") for seed in range(300)]
    shapes = np.array([fit.shape_bounds() for fit in fits])
    scales = np.array([fit.scale_bounds_hours() for fit in fits])
    assert 0.91 < np.mean((shapes[:, 0] < 2) & (shapes[:, 1] > 2)) < 0.99
    assert 0.91 < np.mean((scales[:, 0] < 1000) & (scales[:, 1] > 1000)) < 0.99


@pytest.mark.parametrize(
    ("lives", "reason"),
    [
        ({"age_hours": [100, 200], "failed": False}, "No life"),
        ({"age_hours": [100, 200], "failed": [1, 0]}, "two failures"),
        ({"age_hours": [720, 720, 720]}, "no finite maximum"),
        ({"age_hours": [100, 150], "failed_by_hours": [300, 400]}, "no finite maximum"),
        (
            {"age_hours": [1001, 1002, 1005, 9000], "failed": [1, 1, 1, 0], "entry_hours": 1000},
            "no finite maximum",
        ),
        (
            {"age_hours": [0, 0, 500], "failed": [1, 1, 0], "failed_by_hours": [500, 500, np.nan]},
            "",
        ),
    ],
)
def test_lives_that_cannot_tell_give_a_reason_and_no_number(lives, reason):
    with pytest.raises(ValueError, match=reason or "maximum"):
        fit_lifetime(**lives)


def test_the_solver_stands_where_lifelines_falls_short(monkeypatch):
    def stray(self, *arguments, **options):
        self.lambda_, self.rho_ = 3.0, 0.5

    monkeypatch.setattr(lifelines.WeibullFitter, "fit", stray)
    fit = fit_lifetime(AGES, FAILED)
    assert fit.lifelines_fell_short
    assert fit.life == fit_lifetime(AGES, FAILED, fitter="fast").life


def test_auto_is_lifelines_for_a_hundred_groups_and_for_an_even_sample_of_more():
    assert choose_fitters("auto", [3, 0] * 100) == ["lifelines", "fast"] * 100
    places = np.flatnonzero(np.array(choose_fitters("auto", [3] * 1000)) == "lifelines")
    assert (len(places), places[0], places[-1], np.ptp(np.diff(places))) == (16, 0, 999, 1)
    assert choose_fitters("lifelines", [3] * 1000) == ["lifelines"] * 1000


def test_a_run_warns_where_lifelines_beats_the_solver(tmp_path, monkeypatch):
    monkeypatch.setattr(Likelihood, "best", lambda self: self.best_with_shape(1.2))
    rows = "".join(f"fan,{age},{failed}\n" for age, failed in zip(AGES, FAILED, strict=True))
    fleet = Fleet(tmp_path, lifetimes=f"family,age_hours,failed\n{rows}").compute("lifetime_fits")
    assert fleet.value("select subject from warnings where code = 'solver_fell_short'") == "fan"
    shape = fleet.value("select shape from lifetime_fits where distribution = 'weibull'")
    assert shape == pytest.approx(1.6699, rel=1e-3)


def test_the_scale_bounds_hold_the_whole_outline_however_late_the_lives_enter():
    rng = np.random.default_rng(0)
    for lateness in np.linspace(0, 0.6, 40):
        ages = 1000 * rng.weibull(2, 12)
        fit = fit_lifetime(ages, entry_hours=lateness * ages * rng.random(12), fitter="fast")
        low, high = fit.scale_bounds_hours()
        scales = fit.outline()["scale_hours"]
        assert low <= scales.min() * (1 + 1e-12)
        assert high >= scales.max() * (1 - 1e-12)
