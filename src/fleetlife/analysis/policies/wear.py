"""The life behind a replacement policy, whether it shows wear, and the reasons to doubt it."""

from dataclasses import replace

from fleetlife.analysis.life_model import LifeModel
from fleetlife.analysis.policies.doubts import (
    clock_doubts,
    hidden_wear_doubts,
    life_doubts,
    shape_doubts,
)
from fleetlife.analysis.policies.evidence import NOT_IN_DATA, Evidence
from fleetlife.analysis.policies.inputs import Parameters
from fleetlife.analysis.policies.recipes import by_life_key
from fleetlife.analysis.policies.subjects import Subject
from fleetlife.models.lifetimes.base import Lifetime
from fleetlife.models.lifetimes.fitting import fit_known_shape
from fleetlife.models.lifetimes.weibull import Weibull

# The clocks on which a repair leaves the age as it was, and what that age counts from.
PATCHED = {"preventive": "the last overhaul", "nothing": "installation"}
# Where a failure costs ten renewals, the best age for this shape saves under 1%.
_SLIGHT_WEAR = 1.1
# A mean life further than this beyond the oldest age seen is the formula's, not the log's.
_FURTHEST_MEAN = 10.0

_COVER_TOO_LITTLE = (
    "The lives of known age cover less than half of the operating time, and may leave out the "
    'healthy assets. Extend the log back to installation, set first_life = "truncated" if nothing '
    "was renewed before it, or supply life with its shape and scale."
)
_ORIGIN_UNKNOWN = {
    "preventive": "Age counts from the last overhaul, which is not on record for most of the log. "
    "Extend the log further back, or supply life with its shape and scale.",
    "nothing": "Age counts from installation, which is not known for most of the log. "
    "Supply installed_on in the register, or life with its shape and scale.",
}
_SUPPLY_SHAPE = "If its shape is known, supply life = { shape = ... } in a policy for this family."
_ONLY_A_TREND = (
    "Failures grow more frequent over the years, which can pass for wear: of the lives that ran at "
    "the same time, the older are not shown to fail more. If the recording changed, set "
    "observed_from to a date after that."
)
_WORSENING = "But failures come faster as the asset ages: economic_life says when to buy the next."


def renewed_by(subject: Subject, evidence: Evidence) -> str:
    """A life that is given whole starts anew at each repair, unless the settings say otherwise."""
    given = subject.policy.life
    if given and given.scale_hours and evidence.renewed_by in PATCHED:
        return evidence.renewed_by if evidence.renewed_by_is_stated else "both"
    return evidence.renewed_by


def life_parameters(subject: Subject, evidence: Evidence, confidence: float) -> Parameters:
    given, fit = subject.policy.life, evidence.life
    if given and given.scale_hours:
        return _given(Weibull(given.shape, given.scale_hours), subject, evidence)
    if subject.policy.family is None:
        remark = "A what-if has no lives to take the scale from. Supply life.scale."
        return Parameters(remarks={"life": remark} if given else {})
    if fit is None:
        return Parameters(why_too_few=NOT_IN_DATA)
    if fit.constant_rate and (given or fit.status == "ok"):
        return Parameters(why_too_few=_ORIGIN_UNKNOWN.get(fit.renewed_by, _COVER_TOO_LITTLE))
    if given:
        return _with_known_shape(given.shape, fit, evidence, confidence)
    if fit.status != "ok" or fit.life is None:
        return Parameters(why_too_few=f"{fit.note or 'No life could be fitted.'} {_SUPPLY_SHAPE}")
    found = _fitted(fit.life, fit, evidence)
    today_hours = subject.policy.current_hours or evidence.usual_age_hours
    if found.why_no_plan_pays and today_hours:
        return replace(found, doubts=(*found.doubts, *hidden_wear_doubts(fit, today_hours)))
    return found


def _given(life: Weibull, subject: Subject, evidence: Evidence) -> Parameters:
    clock = renewed_by(subject, evidence)
    found = _of_known_shape(life, clock, evidence)
    if clock == evidence.renewed_by:
        return replace(found, doubts=shape_doubts(life.shape, evidence.life))
    doubt = (
        "The given life starts anew at each repair, but in the log repairs only patch. If the log "
        f'is right, set renewed_by = "{evidence.renewed_by}" for the family.'
    )
    return replace(found, doubts=(doubt,))


def _with_known_shape(
    shape: float, fit: LifeModel, evidence: Evidence, confidence: float
) -> Parameters:
    if evidence.lives is None:
        return Parameters(
            why_too_few="No life of known age is on record. Supply life.scale too, or set "
            'first_life = "truncated" if nothing was renewed before the log.'
        )
    try:
        life, outline = fit_known_shape(evidence.lives, shape, confidence)
    except ValueError as reason:
        return Parameters(why_too_few=f"{reason} Supply life.scale too.")
    found = _of_known_shape(life, fit.renewed_by, evidence)
    values = {**found.values, "rework_share": fit.rework_share}
    found = replace(
        found, values=values, doubts=(*shape_doubts(shape, fit), *clock_doubts(evidence))
    )
    if evidence.lives.failures:
        finding = fit.reason if fit.rework_share or fit.renewed_by != "both" else None
        return replace(found, outline=by_life_key(outline), finding=finding)
    remark = (
        f"No failure is on record, so the scale is its {100 * confidence:g}% lower bound: "
        "the age errs on the short side, and the cost on the high side."
    )
    return replace(found, remarks={"life": remark}, long_run_is_known=False)


def _of_known_shape(life: Weibull, clock: str, evidence: Evidence) -> Parameters:
    found = _of_life(life, clock)
    if life.wears_out:
        return replace(found, wear=f"the given shape of {life.shape:g} means wear")
    reason = f"With the given shape of {life.shape:g}, a renewal cannot lower the failure rate."
    return replace(found, why_no_plan_pays=f"{reason} {_WORSENING * evidence.worsening}".strip())


def _of_life(life: Lifetime, clock: str) -> Parameters:
    values = {"life": life, **by_life_key(life.parameters), "patched": clock in PATCHED}
    return Parameters(values, long_run_is_known=clock not in PATCHED)


def _fitted(life: Lifetime, fit: LifeModel, evidence: Evidence) -> Parameters:
    found = _of_life(life, fit.renewed_by)
    oldest_hours = fit.oldest_age_hours or life.mean_hours
    mean_is_seen = life.memoryless or life.for_asset(1).mean_hours <= _FURTHEST_MEAN * oldest_hours
    found = replace(
        found,
        values={
            **found.values,
            "rework_share": fit.rework_share,
            "frailties": fit.frailties,
            "unseen_hours": fit.unseen_hours,
        },
        long_run_is_known=found.long_run_is_known and mean_is_seen,
        finding=fit.reason,
        doubts=life_doubts(fit, evidence),
    )
    if fit.trend_explains_wear:
        return Parameters(
            why_too_few=f"{_ONLY_A_TREND} {_SUPPLY_SHAPE}",
            finding=fit.reason,
            wear="it seems to wear out, but a rise in failures at all ages could explain that",
        )
    if fit.shape is None and not life.memoryless:  # With no shape, the search says if an age pays.
        return _with_outline(found, fit)

    shape, low, high = fit.shape or 1.0, fit.shape_low, fit.shape_high
    bounds = f", between {low:.2f} and {high:.2f}" if low and high else ""
    figures = f"(shape {shape:.2f}{bounds})"
    if low and low > 1 and not life.memoryless:
        wear = f"it wears out {figures}"
        if fit.few_wear:
            wear = f"only {100 * fit.wearing_share:.2g}% of lives show wear {figures}"
        return replace(_with_outline(found, fit), wear=wear)
    if shape > 1 and not (high and high < _SLIGHT_WEAR):
        return Parameters(
            why_too_few=f"The lives point to wear, but cannot show it. {_SUPPLY_SHAPE}",
            finding=fit.reason,
            wear=f"it may wear out, but chance could explain that {figures}",
        )
    origin = PATCHED.get(fit.renewed_by, "the last renewal")
    reason = f"The log shows no wear in the time since {origin} {figures}."
    if evidence.worsening:
        reason += f" {_WORSENING}"
    elif high and high < 1:
        reason += " Failures are likeliest early on."
    elif not high or high >= _SLIGHT_WEAR:
        reason += " It is too short to rule wear out."
    return replace(found, why_no_plan_pays=reason)


def _with_outline(found: Parameters, fit: LifeModel) -> Parameters:
    if fit.outline:
        return replace(found, outline=by_life_key(fit.outline))
    doubt = "The fit's uncertainty is not known, so there are no bounds."
    return replace(found, doubts=(*found.doubts, doubt))
