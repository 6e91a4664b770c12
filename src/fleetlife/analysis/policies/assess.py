"""One policy for one family and component, from its evidence to its rows."""

from dataclasses import dataclass, replace

import numpy as np

from fleetlife.analysis.delay_time import estimate_delay_time
from fleetlife.analysis.inspection_log import InspectionEvidence
from fleetlife.analysis.policies.actions import action_parameters
from fleetlife.analysis.policies.bounds import outline_to_search
from fleetlife.analysis.policies.curves import Columns, alternatives, weight_rows
from fleetlife.analysis.policies.defects import defect_parameters
from fleetlife.analysis.policies.doubts import trend_doubt
from fleetlife.analysis.policies.evidence import Evidence
from fleetlife.analysis.policies.inputs import Inputs, Parameters
from fleetlife.analysis.policies.rows import Row, policy_rows
from fleetlife.analysis.policies.sensitivity import changes_to_search, sensitivity
from fleetlife.analysis.policies.subjects import Subject
from fleetlife.analysis.policies.variations import Variations
from fleetlife.analysis.policies.verdicts import recommended, verdicts
from fleetlife.analysis.policies.wear import life_parameters, renewed_by
from fleetlife.settings.meters import NoMeterError

_ORDERS_PER_DEFECT = 2


@dataclass(frozen=True)
class Job:
    subject: Subject
    evidence: Evidence
    confidence: float
    min_failures: int
    inspections: InspectionEvidence | None = None


@dataclass(frozen=True)
class Assessment:
    """Its part of each table. The long ones are columns, without the subject's names."""

    policies: list[Row]
    criterion_weights: list[Row]
    delay_time_fits: list[Row]
    policy_alternatives: Columns
    policy_sensitivity: Columns


def assess(job: Job) -> Assessment:
    # Limits are found by computing with infinity, and what is not finite is published as NULL.
    with np.errstate(all="ignore"):
        prepare = _inspection_inputs if job.subject.policy.inspects else _replacement_inputs
        inputs, fits = prepare(job)
        variations = Variations(inputs, outline_to_search(inputs), changes_to_search(inputs))
        found = verdicts(inputs, variations)
        objective = recommended(inputs, found)
        return Assessment(
            policies=policy_rows(inputs, found, objective, variations),
            criterion_weights=weight_rows(inputs),
            delay_time_fits=fits,
            policy_alternatives=alternatives(inputs, found, variations),
            policy_sensitivity=sensitivity(inputs, objective, found[objective], variations),
        )


def _replacement_inputs(job: Job) -> tuple[Inputs, list[Row]]:
    policy, evidence = job.subject.policy, job.evidence
    try:
        policy = policy.in_hours(evidence.meter_unit, evidence.meter_per_hour)
        life = life_parameters(replace(job.subject, policy=policy), evidence, job.confidence)
    except NoMeterError as error:
        policy = policy.model_copy(update={"current_hours": None})
        life = Parameters(remarks={"life": str(error)})
    clock = renewed_by(job.subject, evidence)
    fit = evidence.life if clock == evidence.renewed_by else None
    # The log's planned work is today's renewal only if it renews.
    renews = evidence.preventive_renews
    inputs = Inputs(
        replace(job.subject, policy=policy),
        life,
        action_parameters(policy, evidence, preventive_applies=renews),
        duty=evidence.mean_duty,
        current_hours=policy.current_hours or evidence.usual_age_hours,
        log_shows_plan=renews and evidence.logged("preventive").actions > 0,
        oldest_age_hours=(fit.oldest_age_hours if fit else None) or evidence.oldest_age_hours,
        renewed_by=clock,
        meter_unit=evidence.meter_unit,
        meter_per_hour=evidence.meter_per_hour,
    )
    return inputs, []


def _inspection_inputs(job: Job) -> tuple[Inputs, list[Row]]:
    """With the row of delay_time_fits, if anything was left to estimate."""
    policy, evidence = job.subject.policy, job.evidence
    estimate = estimate_delay_time(
        policy, job.inspections, confidence=job.confidence, min_failures=job.min_failures
    )
    fit = {**job.subject.key_columns, "model": policy.model, **estimate.row()}
    oldest, log = evidence.oldest_age_hours, job.inspections or InspectionEvidence()
    defects = defect_parameters(job.subject, estimate, job.confidence)
    if estimate.estimated and evidence.life and evidence.life.trend:
        defects = replace(defects, doubts=(*defects.doubts, trend_doubt(evidence.life.trend)))
    # Preventive orders that renew nothing may still mend defects, unless there are too few to mend.
    routine = evidence.logged("preventive").actions > _ORDERS_PER_DEFECT * log.defects_found
    inputs = Inputs(
        job.subject,
        defects,
        action_parameters(
            policy, evidence, preventive_applies=evidence.preventive_renews or not routine
        ),
        duty=1.0,
        current_hours=policy.current_hours or log.usual_gap_hours,
        log_shows_plan=log.inspections > 0,
        oldest_age_hours=None if oldest is None else oldest / evidence.mean_duty,
    )
    return inputs, [fit] if estimate.estimated else []
