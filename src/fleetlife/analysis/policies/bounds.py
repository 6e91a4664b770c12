"""Confidence bounds on an interval: the estimates' uncertainty, carried through the optimiser."""

from collections.abc import Mapping

import numpy as np

from fleetlife.analysis.policies.inputs import Inputs, Variants
from fleetlife.analysis.policies.variations import Variations
from fleetlife.analysis.policies.verdicts import Verdict
from fleetlife.models.policies.optimise import NO_OPTIMUM, RUN_TO_FAILURE


def open_bounds(low_hours: float, high_hours: float) -> list[str]:
    notes = {
        "Within the uncertainty of the estimates there is no lower bound.": low_hours == NO_OPTIMUM,
        "Running to failure lies within the uncertainty of the estimates, so there is no upper "
        "bound.": high_hours == RUN_TO_FAILURE,
    }
    return [note for note, applies in notes.items() if applies]


def outline_to_search(inputs: Inputs) -> Variants:
    return {} if inputs.failure.why_no_plan_pays else inputs.failure.outline


def interval_bounds(
    inputs: Inputs, verdicts: Mapping[str, Verdict], variations: Variations
) -> dict[str, list[float]]:
    """By objective."""
    bounds = {}
    for objective in _bounded(inputs, verdicts):
        chosen = variations.chosen(objective)[variations.on_outline]
        optima = np.append(chosen, verdicts[objective].hours)
        # A utility's range loses its end when one criterion comes to favour running to failure.
        optima[np.isnan(optima)] = RUN_TO_FAILURE
        bounds[objective] = [float(optima.min()), float(optima.max())]
    return bounds


def _bounded(inputs: Inputs, verdicts: Mapping[str, Verdict]) -> list[str]:
    """The objectives that chose an interval that rests on an estimate."""
    objectives = inputs.objectives if inputs.failure.outline else ()
    return [objective for objective in objectives if verdicts[objective].status == "ok"]
