"""One group's lives to its fits, and to the life that everything else rests on."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Literal

import numpy as np
from scipy import special

from fleetlife.analysis.fit_rows import Row, estimates, fit_rows
from fleetlife.analysis.life_plot import Columns, plot_life
from fleetlife.models.arrays import IntArray
from fleetlife.models.lifetimes.clocks import RENEWED_BY_REPAIR, Clock
from fleetlife.models.lifetimes.contemporaries import wear_scores
from fleetlife.models.lifetimes.fitting import Fitter, LifetimeFit
from fleetlife.models.lifetimes.frailty import representative_factors
from fleetlife.models.lifetimes.goodness import drift_score
from fleetlife.models.lifetimes.region import Outline
from fleetlife.models.lifetimes.registry import LIVES, to_json
from fleetlife.models.lifetimes.richer import RicherLife
from fleetlife.models.lifetimes.sample import NO_ASSET, Lives
from fleetlife.models.lifetimes.selection import PLAIN, Selection, select_life
from fleetlife.units import readable_age

_MOST_BY_LIFELINES, _SAMPLED_BY_LIFELINES = 100, 16
_COVER_TOO_LITTLE = (
    "Lives cover under half of the time observed, so this fit leans to the assets that fail."
)
_NOT_IN_USE = (
    "This fit is of the time between outages: policies and risk use the one that repair_effects "
    "selects."
)
_WHY_CONSTANT = {
    **dict.fromkeys(RENEWED_BY_REPAIR, "lives cover too little of the log"),
    "preventive": "for most of the log, the last overhaul is not on record",
    "nothing": "for most of the log, installed_on is not known",
}
_CLOCK_REASONS = {
    "corrective": "Failures follow the time since the last repair, not the last preventive order.",
    "preventive": "Repairs only patch: failures follow the time since the last overhaul.",
    "nothing": "No order renews: failures follow the age since installation.",
}


@dataclass(frozen=True)
class FitJob:
    # The columns of `Lives.of`, with any rising numbers for the assets.
    lives: Columns | None
    # Where repairs only patch: the spells between outages, in age on that clock.
    patched_spells: Columns | None = None
    renewed_by: Clock = "both"
    # From the log: its failures, those of dropped first lives too, and its hours.
    failures: int = 0
    operating_hours: float = 0.0
    breakdowns: int = 0
    trend_score: float | None = None
    lives_cover_too_little: bool = False
    # Those of the shape in ageing_fits, which allow for unlike assets.
    ageing_bounds: tuple[float, float] | None = None
    fitter: Fitter = "fast"
    confidence: float = 0.95
    min_failures: int = 5
    meter_unit: str | None = None
    meter_per_hour: float | None = None

    def readable(self, age_hours: float) -> str:
        return readable_age(age_hours, self.meter_unit, self.meter_per_hour)


@dataclass
class GroupFits:
    """What a group adds to each table."""

    lifetime_fits: list[Row]
    int_life_models: list[Row]
    plotted_failures: list[Columns]
    plotted_lines: list[Columns]
    numbered_frailties: list[Columns] = field(default_factory=list)
    lifelines_gain: float = 0.0


def choose_fitters(setting: Fitter | Literal["auto"], breakdowns: Sequence[int]) -> list[Fitter]:
    """For each group. `auto` is lifelines, or among many groups an even sample of those to fit."""
    if setting != "auto":
        return [setting] * len(breakdowns)
    chosen = np.flatnonzero(breakdowns)
    if len(chosen) > _MOST_BY_LIFELINES:
        chosen = chosen[np.linspace(0, len(chosen) - 1, _SAMPLED_BY_LIFELINES).astype(int)]
    places = set(chosen)
    return ["lifelines" if place in places else "fast" for place in range(len(breakdowns))]


def fit_group(job: FitJob) -> GroupFits:
    """A richer life that fails at any point gives way to the plain one."""
    with np.errstate(all="ignore"):
        try:
            return _fit_group(job, richer=True)
        except (ValueError, ArithmeticError) as reason:
            fits = _fit_group(job, richer=False)
            note = f"The search for a richer life failed, so the plain fit stands. ({reason})"
            for row in (*fits.lifetime_fits, *fits.int_life_models):
                row["note"] = " ".join(filter(None, [row["note"], note]))
            return fits


def _fit_group(job: FitJob, *, richer: bool) -> GroupFits:
    patched = job.renewed_by not in RENEWED_BY_REPAIR
    lives, asset_numbers = _lives(job.lives)
    selection = select_life(lives, job.fitter, LIVES if richer and not patched else PLAIN)
    gain = max((fit.lifelines_gain for fit in selection.fits.values()), default=0.0)
    too_little = job.lives_cover_too_little
    caveats = [_COVER_TOO_LITTLE] * too_little
    if patched:
        caveats.append(f"{_CLOCK_REASONS[job.renewed_by]} {_NOT_IN_USE}")
    caveat = " ".join(caveats) or None
    rows = fit_rows(lives, selection, job.confidence, caveat, job.readable)
    if patched:
        lives, _ = _lives(job.patched_spells)
        selection = select_life(lives, job.fitter, PLAIN)
        too_little = job.failures > 0 and lives.hours_at_risk < job.operating_hours / 2
    plot = plot_life(lives, selection, job.confidence, patched=patched)

    if too_little:
        between = Lives.of(job.operating_hours / job.failures, count=job.failures)
        model = _model(job, between, select_life(between, among=PLAIN), constant_rate=True)
    else:
        model = _model(job, lives, selection, constant_rate=False)
    model["oldest_age_hours"] = lives.oldest_hours or None
    fits = GroupFits(
        [row | {"trend_p_value": model["trend_p_value"]} for row in rows], [model], *plot
    )
    fits.lifelines_gain = gain
    if not too_little and selection.selected and selection.selected.frailties is not None:
        factors = selection.selected.frailties
        fits.numbered_frailties = [{"asset": asset_numbers[: len(factors)], "frailty": factors}]
    return fits


def _lives(columns: Columns | None) -> tuple[Lives, IntArray]:
    """The lives with their assets numbered from 0, and the numbers that they came with."""
    if not columns:
        return Lives.of([]), np.array([])
    numbers, asset = np.unique(columns["asset"], return_inverse=True)
    return Lives.of(**columns | {"asset": NO_ASSET if numbers[0] == NO_ASSET else asset}), numbers


def _model(job: FitJob, lives: Lives, selection: Selection, *, constant_rate: bool) -> Row:
    fit, significance = selection.selected, 1 - job.confidence
    note = next(iter(selection.refusals.values()), None) if not fit else None
    if lives.failures < job.min_failures:
        note = f"Too few failures: {lives.failures} of the {job.min_failures} that "
        note += "min_failures asks for."
    row: Row = {
        "status": "insufficient_data" if note else "ok",
        "note": note,
        "renewed_by": job.renewed_by,
        "failures": lives.failures,
        "censored": lives.censored,
        "breakdowns": job.breakdowns,
        "constant_rate": constant_rate,
        "rework_share": 0.0,
        "rework_hours": 0.0,
        "poor_fit": False,
        "trend_p_value": None,
        "trend": 0,
    }
    if constant_rate and not note:
        row["note"] = f"The rate is taken as constant: {_WHY_CONSTANT[job.renewed_by]}."
    if job.trend_score is not None:
        row["trend_p_value"] = float(2 * special.ndtr(-abs(job.trend_score)))
    if not fit:
        return row

    row["unseen_hours"] = fit.unseen_hours
    found = estimates(fit)
    row |= {
        name: found[name] for name in ("parameters", "mean_life_hours", "b10_hours", "fit_p_value")
    }
    wearing = selection.fits.get("weibull", fit) if fit.distribution in PLAIN else fit
    if wearing.wearing_part:
        row["shape"] = wearing.life.parameters[wearing.wearing_part[0]]
        row["scale_hours"] = found["scale_hours"]
        if wearing.distribution != "exponential":
            row["shape_low"], row["shape_high"] = wearing.shape_bounds(job.confidence)
    # Bare dates hide the shortest lives, and that alone looks like wear.
    if selection.unrounded and wearing.distribution == "weibull":
        row["shape_low"] = min(
            row["shape_low"], selection.unrounded.shape_bounds(job.confidence)[0]
        )
    outline = fit.outline(job.confidence)
    if job.renewed_by == "nothing" and job.ageing_bounds and wearing.distribution == "weibull":
        outline = _widen(row, outline, fit, *job.ageing_bounds)
    if isinstance(fit.life, RicherLife):
        row["wearing_share"] = fit.life.wearing_share(fit.lives)
    if fit.frailties is not None:
        factors, weights = representative_factors(fit.frailties[fit.lives.assets])
        row["frailty_factors"], row["frailty_weights"] = factors.tolist(), weights.tolist()
    if job.trend_score and row["trend_p_value"] < significance:
        row["trend"] = _unexplained_trend(int(np.sign(job.trend_score)), fit, job.confidence)
    # A life with no shape wears to some purpose where it scatters less than at random.
    if row["trend"] > 0 and (row.get("shape_low", 0) > 1 if "shape" in row else fit.life.cv < 1):
        row["trend_explains_wear"] = _trend_explains_wear(lives, fit, job.confidence)
    renews_alike = fit.distribution in PLAIN and job.renewed_by in RENEWED_BY_REPAIR
    return row | {
        "distribution": fit.distribution,
        "outline": to_json(outline),
        "reason": _reason(fit, job),
        "mtbf_hours": (renews_alike and found["mean_life_hours"])
        or selection.fits["exponential"].life.mean_hours,
        "rework_share": fit.rework_share,
        "rework_hours": fit.rework_hours,
        "rework_within": job.readable(fit.rework_hours),
        "poor_fit": fit.p_value is not None and fit.p_value < significance,
    }


def _widen(row: Row, outline: Outline, fit: LifetimeFit, low: float, high: float) -> Outline:
    """Widens the row's bounds to these, and gives the outline stretched as much.

    Since installation the life is the power law of ageing_fits. Only some assets reach each age, so
    its shape is far less sure than the likelihood says where they are unlike.
    """
    own = row["shape_low"], row["shape_high"]
    if not 0 < low <= row["shape"] <= high < np.inf or not 0 < own[0] < own[1] < np.inf:
        return outline
    row["shape_low"], row["shape_high"] = min(low, own[0]), max(high, own[1])
    stretch = np.log(row["shape_high"] / row["shape_low"]) / np.log(own[1] / own[0])
    best = fit.life.parameters
    return {name: best[name] * (edge / best[name]) ** stretch for name, edge in outline.items()}


def _unexplained_trend(direction: int, fit: LifetimeFit, confidence: float) -> int:
    """A fleet that starts new and wears fails more and more often, just as its life expects."""
    if fit.life.memoryless:
        return direction
    drift = direction * drift_score(fit.lives, fit.life.for_asset(1), fit.factors(fit.lives))
    return direction if drift > special.ndtri(confidence) else 0


def _trend_explains_wear(lives: Lives, fit: LifetimeFit, confidence: float) -> bool:
    """Lives that ran together show no wear, and lie nearer to none than to the fit's."""
    beyond_none, beyond_fit = wear_scores(
        lives, fit.life.for_asset(1), fit.factors(lives), fit.rework_hours
    )
    return bool(beyond_none < min(special.ndtri(confidence), -beyond_fit))


def _reason(fit: LifetimeFit, job: FitJob) -> str | None:
    sentences = [_CLOCK_REASONS.get(job.renewed_by)]
    if round(100 * fit.rework_share):
        stretch = job.readable(fit.rework_hours)
        sentences.append(f"{fit.rework_share:.0%} of repairs fail again within {stretch}.")
    if isinstance(fit.life, RicherLife):
        sentences.append(fit.life.reason(fit.lives, job.readable))
    return " ".join(filter(None, sentences)) or None
