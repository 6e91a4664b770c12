"""A group's fits as rows of `lifetime_fits`."""

from collections.abc import Mapping
from functools import lru_cache
from typing import Any

import numpy as np

from fleetlife.models.lifetimes.fitting import LifetimeFit
from fleetlife.models.lifetimes.goodness import RiskTable, kolmogorov_smirnov, r_squared
from fleetlife.models.lifetimes.registry import to_json
from fleetlife.models.lifetimes.sample import Lives
from fleetlife.models.lifetimes.selection import PLAIN, Selection
from fleetlife.units import AgeWording

Row = dict[str, Any]

# A mean beyond so many times the oldest age seen comes from the formula, and not from the lives.
CREDIBLE_AGES = 10
_NOTABLE = 0.03


def fit_rows(
    lives: Lives, selection: Selection, confidence: float, caveat: str | None, readable: AgeWording
) -> list[Row]:
    shared: Row = {"failures": lives.failures, "censored": lives.censored, "selected": False}
    rows = [
        shared | {"distribution": name, "status": "insufficient_data", "note": reason}
        for name, reason in selection.refusals.items()
    ]
    for name, fit in selection.fits.items():
        row = shared | {"distribution": name, "status": "ok", "selected": fit is selection.selected}
        row |= estimates(fit)
        if name in PLAIN or row["selected"]:
            row |= _bounds(fit, confidence)
        if name in PLAIN and not lives.in_interval.any():
            row |= _distances(fit)
        notes = [caveat, *_caveats(fit, row, lives, selection, readable)]
        rows.append(row | {"note": " ".join(filter(None, notes)) or None})
    return rows


@lru_cache(maxsize=8)
def estimates(fit: LifetimeFit) -> Mapping[str, Any]:
    """The mean life and B10 are of the lives that outlast `unseen_hours`, as the log's all do."""
    parameters = fit.life.parameters
    shape, scale = (
        (parameters[name] for name in fit.wearing_part) if fit.wearing_part else (None, None)
    )
    if fit.rework:
        parameters |= {"rework_share": fit.rework_share, "rework_hours": fit.rework_hours}
    return {
        "parameters": to_json(parameters),
        "shape": shape,
        "scale_hours": scale,
        "mean_life_hours": _mean_life_hours(fit),
        "b10_hours": _b10_hours(fit),
        "rework_share": fit.rework_share if fit.rework else None,
        "log_likelihood": fit.log_likelihood,
        "aic": fit.aic,
        "fit_p_value": fit.p_value,
    }


def _bounds(fit: LifetimeFit, confidence: float) -> Row:
    """A bound that the lives do not set is left out."""
    if not fit.wearing_part:
        return {}
    found = dict(
        zip(
            ("scale_low_hours", "scale_high_hours"), fit.scale_bounds_hours(confidence), strict=True
        )
    )
    if fit.distribution != "exponential":
        found["shape_low"], found["shape_high"] = fit.shape_bounds(confidence)
    return {name: bound for name, bound in found.items() if 0 < bound < np.inf}


def _mean_life_hours(fit: LifetimeFit) -> float | None:
    """Of unlike assets, the mean of their own: a gamma's far tail would swamp it."""
    factors = 1.0 if fit.frailties is None else fit.frailties[fit.lives.assets]
    life = fit.life.for_asset(factors)
    means = life.partial_mean_hours(np.inf)
    if fit.unseen_hours:
        means = fit.unseen_hours + life.mean_residual_hours(fit.unseen_hours)
    mean = float(np.mean(means))
    credible = fit.distribution == "exponential" or mean <= CREDIBLE_AGES * fit.lives.oldest_hours
    return mean if credible else None


def _b10_hours(fit: LifetimeFit) -> float | None:
    """A mixture of which under a tenth ever fails would put it millions of years away."""
    unseen = fit.life.cumulative_hazard(fit.unseen_hours) if fit.unseen_hours else 0.0
    hours = float(fit.life.age_at_hazard(unseen - np.log1p(-0.1)))
    credible = fit.distribution in PLAIN or hours <= CREDIBLE_AGES * fit.lives.oldest_hours
    return hours if credible else None


def _distances(fit: LifetimeFit) -> Row:
    table = RiskTable.of(fit.lives)
    distance, p_value = kolmogorov_smirnov(table, fit.life)
    straightness = r_squared(table, fit.life, log_axes=fit.distribution == "weibull")
    return {"ks_statistic": distance, "ks_p_value": p_value, "r_squared": straightness}


def _caveats(
    fit: LifetimeFit, row: Row, lives: Lives, selection: Selection, readable: AgeWording
) -> list[str]:
    caveats = []
    if row["mean_life_hours"] is None:
        unknown = "The mean life is not known: the fit puts it"
        if row["b10_hours"] is None:
            unknown = "The mean life and B10 are not known: the fit puts them"
        oldest = readable(lives.oldest_hours)
        caveats.append(f"{unknown} over {CREDIBLE_AGES} times the oldest age seen, {oldest}.")
    if fit.lifelines_fell_short:
        caveats.append("lifelines fell short of the maximum, so the solver's estimate stands.")
    if lives.in_interval.any():
        caveats.append(
            "Interval-censored lives have no Kaplan-Meier curve to test the fit against."
        )
    elif selection.unrounded and fit.distribution != "exponential":
        steps = f"Ages come in steps of {readable(lives.rounding_hours)}"
        shape = selection.unrounded.life.parameters["shape"]
        if fit.distribution not in PLAIN:
            aic = selection.plain_aic
            caveats.append(f"{steps}, which this fit allows for: set its AIC against {aic:.1f}.")
            if fit.unseen_hours:
                caveats.append("Its mean life and B10 leave out the lives of under half a step.")
        elif abs(shape / row["shape"] - 1) > _NOTABLE:
            caveats.append(f"{steps}. With that allowed for, the shape is {shape:.2f}.")
    return caveats
