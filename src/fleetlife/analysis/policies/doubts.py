"""Signs in the log that the life behind a policy may mislead."""

from math import inf

from fleetlife.analysis.life_model import LifeModel
from fleetlife.analysis.policies.evidence import Evidence

_WELL_PAST = 2.0
_ENOUGH_PRICES = 20
_UNLIKE_PRICES = 5.0
_CLOCK_MEANINGS = {
    "both": "every outage renews",
    "corrective": "preventive work renews nothing",
    "preventive": "repairs only patch",
    "nothing": "no order renews",
}


def life_doubts(fit: LifeModel, evidence: Evidence) -> tuple[str, ...]:
    doubts = {
        "The life that this rests on is a poor fit to the log.": fit.poor_fit,
        trend_doubt(fit.trend): fit.trend,
        "The wear rests on a few failures at nearly one age, which may have had one cause.": (
            fit.few_wear and (fit.shape_low or 0) > 1 and fit.shape_high in (None, inf)
        ),
    }
    return (*(doubt for doubt, applies in doubts.items() if applies), *clock_doubts(evidence))


def shape_doubts(given_shape: float, fit: LifeModel | None) -> tuple[str, ...]:
    """That the log rules out a shape which the settings give."""
    if fit is None or fit.status != "ok" or fit.constant_rate:
        return ()
    low, high = fit.shape_low, fit.shape_high
    if not low or not high or low <= given_shape <= high:
        return ()
    return (
        f"The log points to a shape between {low:.2f} and {high:.2f}, "
        f"not the given {given_shape:g}.",
    )


def hidden_wear_doubts(fit: LifeModel, today_hours: float) -> tuple[str, ...]:
    """A schedule that works leaves a log with no wear in it."""
    if (fit.oldest_age_hours or 0) > _WELL_PAST * today_hours:
        return ()
    return (
        "No life has run much past today's interval, so the schedule may be what hides the wear. "
        "Lengthen it in steps before giving it up.",
    )


def trend_doubt(trend: int) -> str:
    change = "more" if trend > 0 else "less"
    return f"Failures grow {change} frequent over the years, which the model leaves out."


def clock_doubts(evidence: Evidence) -> tuple[str, ...]:
    """That the ages may count from the wrong orders."""
    doubts = []
    if (rival := evidence.rival_clock) and not evidence.renewed_by_is_stated:
        doubts.append(
            f"The log hints that {_CLOCK_MEANINGS[rival]}. "
            f'If so, set renewed_by = "{rival}" for the family.'
        )
    orders = evidence.logged("preventive")
    usual, high = orders.median_cost or 0.0, orders.high_cost or 0.0
    if orders.priced >= _ENOUGH_PRICES and 0 < _UNLIKE_PRICES * usual <= high:
        doubts.append(
            f"Half of the preventive orders cost {usual:,.0f} or less, and some {high:,.0f} or "
            'more. If the cheap ones renew nothing, map them to the kind "service".'
        )
    return tuple(doubts)
