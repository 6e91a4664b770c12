"""Each objective's answer: a status, an interval, and the sentences that go with them."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np

from fleetlife.analysis.policies.inputs import Inputs
from fleetlife.analysis.policies.variations import Variations
from fleetlife.models.choice.criteria import Criterion, amounts
from fleetlife.models.policies.base import Rates
from fleetlife.models.policies.optimise import NO_OPTIMUM, RUN_TO_FAILURE
from fleetlife.names import EVERY, listed
from fleetlife.units import readable_age

_RATE_NAMES = {"cost": "cost", "downtime": "downtime", "crew": "call-outs"}
# The settings take these whole, so a note names the table and not its parts.
_TABLES = ("defect", "demand")
_SLIGHT_GAIN = 0.01


@dataclass(frozen=True)
class Verdict:
    status: str
    # Infinite for running to failure, and NaN where there is no answer.
    hours: float = np.nan
    notes: tuple[str, ...] = ()


def verdicts(inputs: Inputs, variations: Variations) -> dict[str, Verdict]:
    """By objective."""
    found = {objective: _verdict(inputs, variations, objective) for objective in inputs.objectives}
    found |= dict(_with_caveats(inputs, found))
    if inputs.current_hours is not None:
        found["current"] = _current(inputs, inputs.current_hours)
    return found


def recommended(inputs: Inputs, found: dict[str, Verdict]) -> str:
    for preference in ("utility", "ranking"):
        if preference in found:
            return preference
    if found["cost"].status == "missing_input" and found["availability"].status == "ok":
        return "availability"
    knows_a_cost = any(key in inputs.values for key in inputs.recipe.criterion_keys["cost"])
    return "cost" if knows_a_cost else "availability"


def _verdict(inputs: Inputs, variations: Variations, objective: str) -> Verdict:
    criteria = inputs.objectives[objective]
    if inputs.failure.why_too_few:
        return Verdict("insufficient_data", notes=(inputs.failure.why_too_few,))
    if inputs.failure.why_no_plan_pays:
        return Verdict("run_to_failure", RUN_TO_FAILURE, (inputs.failure.why_no_plan_pays,))
    if inputs.missing(criteria):
        return Verdict("missing_input", notes=_ask_for(inputs, criteria))

    hours = variations.chosen(objective)[0].item()
    remarks = _remarks(inputs, inputs.needed(criteria))
    rate = listed([_RATE_NAMES[criterion] for criterion in criteria], "or")
    if hours == RUN_TO_FAILURE:
        note = f"No interval has less {rate} than running to failure."
        return Verdict("run_to_failure", hours, (note, *_dear_plans(inputs, criteria), *remarks))
    if hours == NO_OPTIMUM:
        return Verdict("no_optimum", notes=(_ever_shorter(inputs, criteria[0]), *remarks))
    if np.isnan(hours):
        note = (
            "The range between the cheapest and the most available interval has no end. "
            f"Supply candidates under {inputs.subject.heading} for the utility to choose among."
        )
        return Verdict("missing_input", notes=(note,))
    return Verdict("ok", hours, remarks)


def _current(inputs: Inputs, hours: float) -> Verdict:
    source = "Today's interval"
    if inputs.subject.policy.current_hours is None:
        source = "The median age at the log's planned renewals"
        if inputs.subject.policy.inspects:
            source = "The median gap between the log's inspections"
    interval = readable_age(hours, inputs.meter_unit, inputs.meter_per_hour)
    fact = f"{source} is {interval}{' of running' * (inputs.duty != 1 and not inputs.meter_unit)}."
    if inputs.failure.why_too_few:
        return Verdict("insufficient_data", notes=(inputs.failure.why_too_few, fact))
    if not {"cost", "downtime"} & set(inputs.known):
        return Verdict("missing_input", notes=(*_ask_for(inputs, ["cost"]), fact))
    return Verdict("ok", hours, () if inputs.subject.policy.current_hours else (fact,))


def _ask_for(inputs: Inputs, criteria: Sequence[Criterion]) -> tuple[str, ...]:
    missing = inputs.missing(criteria)
    # An estimate that failed says itself what to give.
    unasked = [key for key in missing if key not in inputs.failure.remarks]
    keys = [table if (table := key.split(".")[0]) in _TABLES else key for key in unasked]
    if not keys:
        return _remarks(inputs, missing)
    verb = "Supply" if unasked == missing else "Also supply"
    place = f"under {inputs.subject.heading}"
    if inputs.subject.policy.family == EVERY:  # A key there would override every family's log.
        place = f"in a policy for this family, or for every family {place}"
    request = f"{verb} {listed(list(dict.fromkeys(keys)))} {place}."
    return (*_remarks(inputs, missing), request)


def _remarks(inputs: Inputs, keys: Sequence[str]) -> tuple[str, ...]:
    remarks = {**inputs.failure.remarks, **inputs.actions.remarks}
    return tuple(dict.fromkeys(remarks[key] for key in keys if key in remarks))


def _dear_plans(inputs: Inputs, criteria: Sequence[Criterion]) -> list[str]:
    """The plain reason for running to failure, where there is one."""
    reasons = []
    for criterion in criteria:
        planned, forced = f"preventive.{criterion}", f"corrective.{criterion}"
        if (
            planned in inputs.needed([criterion])
            and not inputs.values.get("patched")
            and inputs.values[planned] >= inputs.values[forced]
        ):
            unit = " h" if criterion == "downtime" else ""
            reasons.append(
                f"Here {planned} ({inputs.values[planned]:,.6g}{unit}) is no less than "
                f"{forced} ({inputs.values[forced]:,.6g}{unit})."
            )
    return reasons


def _ever_shorter(inputs: Inputs, criterion: Criterion) -> str:
    key = f"{'inspection' if inputs.subject.policy.inspects else 'preventive'}.{criterion}"
    remedy = "candidates" if inputs.values.get(key) else f"{key} above zero, or candidates,"
    return (
        f"The shorter the interval, the less the {_RATE_NAMES[criterion]}, without end. "
        f"Supply {remedy} under {inputs.subject.heading}."
    )


def _with_caveats(inputs: Inputs, found: dict[str, Verdict]) -> Iterator[tuple[str, Verdict]]:
    """The verdicts that have an interval, each with what its rates warn of."""
    if not (planned := {name: each for name, each in found.items() if each.status == "ok"}):
        return
    rates = inputs.model.rates(np.array([*(v.hours for v in planned.values()), RUN_TO_FAILURE]))
    for place, (objective, verdict) in enumerate(planned.items()):
        caveats = _caveats(inputs, inputs.objectives[objective], verdict.hours, rates, place)
        yield objective, replace(verdict, notes=(*caveats, *verdict.notes))


def _caveats(
    inputs: Inputs, criteria: Sequence[Criterion], hours: float, rates: Rates, place: int
) -> list[str]:
    """`rates` has the interval's at `place`, and last those of running to failure."""
    caveats = []
    candidates = inputs.subject.policy.candidate_hours or ()
    if len(candidates) > 1 and hours in (candidates[0], candidates[-1]):
        end, beyond = ("shortest", "shorter") if hours == candidates[0] else ("longest", "longer")
        caveats.append(f"This is the {end} candidate, and a {beyond} interval may be better.")
    if rates.share_down[place] > 0.5 and "downtime" not in criteria:
        caveats.append(
            "At this interval the asset is down most of the time. Check the downtimes, "
            "and price them with downtime_cost."
        )
    if len(criteria) == 1:
        planned, never = amounts(rates, criteria[0])[[place, -1]]
        rate = _RATE_NAMES[criteria[0]]
        if planned > never:
            caveats.append(f"Running to failure has less {rate} than any of the candidates.")
        elif planned > (1 - _SLIGHT_GAIN) * never:
            caveats.append(
                f"It has under {_SLIGHT_GAIN:.0%} less {rate} than running to failure, "
                "which is about as good."
            )
    return caveats
