"""Which columns may name the assets, and how likely each is."""

import re
from collections import Counter
from itertools import permutations
from weakref import WeakKeyDictionary

import pandas as pd

from fleetlife.intake.drafting.column import Column
from fleetlife.intake.drafting.kinds import work_share
from fleetlife.intake.drafting.labels import read_label, unit_of
from fleetlife.intake.drafting.lexicon import words_of
from fleetlife.intake.drafting.moments import Moment, timeline_of
from fleetlife.intake.drafting.sample import Sample
from fleetlife.intake.drafting.statuses import holds_statuses
from fleetlife.intake.drafting.work_words import read_work

ASSET_ROLES = ("asset.id", "asset.name", "asset.place")
# Points for what a header says, and for the same with strange words in it.
_HEADER_POINTS = {
    "asset.id": (8, 6),
    "asset.name": (6, 2),
    "asset.place": (4.5, 4.5),
    "asset.serial": (4, 4),
    "asset.mentioned": (2.5, 2.5),
    "asset.maybe": (1.6, 0.5),
    "asset.listed": (0.5, 1),
}
_POINTS_BY_PREFIX = {"asset": 2, "person": -2, "component": -2, "failure": -2, "order": -2}
_REGISTERED_POINTS = 8
_TRAIT_POINTS = 1
ENOUGH_POINTS = 1.5
_FAIR_POINTS = 1.1  # enough for several names, where nothing is better
_MOST_TELLING = 0.15
_RETURNING = 0.15  # a share of names that come back, at which they count in full
FULL = 0.9
_CANDIDATES: WeakKeyDictionary[Sample, dict[Column, float]] = WeakKeyDictionary()


def may_name_assets(column: Column) -> bool:
    """Unless its header or its cells show it to be something else."""
    label = column.label
    if not column.is_name() or not (label.is_mute or label.says(*_HEADER_POINTS)):
        return False
    is_numbered = column.is_numbered() or ("id" in label.ideas and column.is_whole())
    is_quantity = column.is_amount() and not is_numbered
    if column.counts_rows() and not label.is_sure(*ASSET_ROLES):
        return False
    is_plural = column.header.lower().endswith("s")
    if label.is_sure(*ASSET_ROLES):
        is_count = is_quantity and is_plural and column.is_measure()
        return not is_count and not (label.says("unit") and all(map(unit_of, column.distinct)))
    if is_quantity or (is_plural and label.is_mute and column.share(r"^\d\d?$") > FULL):
        return False
    is_other = (
        (column.is_prose() and "place" not in label.ideas and _tells_events(column))
        or column.is_flag()
        or column.is_time()
        or holds_statuses(column)
    )
    is_length = column.is_duration() and not column.is_whole()
    return not is_other and not is_length and work_share(column) < 0.3


def _tells_events(column: Column) -> bool:
    """Phrases that name things say nothing of what went wrong or was done."""
    texts = column.counts.most_common(50)
    telling = sum(n for text, n in texts if read_work(text).ideas)
    return telling > _MOST_TELLING * sum(n for _, n in texts)


def asset_candidates(sample: Sample) -> dict[Column, float]:
    """Each column that may name a log's assets, with its points, the likeliest first.

    It is worked out once for a sample, so its registers must be linked by then.
    """
    if sample not in _CANDIDATES:
        _CANDIDATES[sample] = _candidates(sample)
    return _CANDIDATES[sample]


def _candidates(sample: Sample) -> dict[Column, float]:
    line = timeline_of(sample)
    timing = [column for moment in line.moments for column in moment.columns]
    when = max(line.moments, key=lambda moment: moment.values.nunique(), default=None)
    points = {
        column: _points(column, when)
        + _REGISTERED_POINTS * (column in sample.registered)
        + _TRAIT_POINTS * _has_traits(sample, column)
        for column in sample.columns
        if column not in timing and may_name_assets(column)
    }
    # Of a station and the lifts in it, the lifts are the assets.
    likely = [column for column in points if points[column] >= ENOUGH_POINTS]
    for group, member in permutations(likely, 2):
        is_sure = group.label.is_sure(*ASSET_ROLES) or group in sample.registered
        # A name that several serial numbers share is a model's.
        is_model = member.label.says("asset.serial") and group.label.says("asset.name")
        is_group = (is_model and not is_tagged(group)) or not (is_sure or member.is_varied())
        if is_group and _is_within(member, group):
            points[group] = min(points[group], points[member] - 0.1)
    return dict(sorted(points.items(), key=lambda item: -item[1]))


def find_asset(sample: Sample) -> Column | None:
    if (own := sample.own("asset_id")) and own.fullness >= 0.5:
        return own
    likely = (
        column
        for column, points in asset_candidates(sample).items()
        if points >= ENOUGH_POINTS
        or (points >= _FAIR_POINTS and len(column.distinct) > 3 and column.share(r"\pL") > FULL)
        or (column.label.is_sure(*ASSET_ROLES) and column.fullness >= 0.5)
    )
    return next(likely, own)


def is_tagged(column: Column) -> bool:
    """As QC01 and Pump 3 are, which need no word beside them to tell them apart."""
    return column.share(r"^\pL+[-_ #]*\d+\pL?$") > FULL


def _has_traits(sample: Sample, column: Column) -> bool:
    """An asset keeps its type, its model and its place from row to row."""
    traits = sample.find("family", "family.loose", "subfamily", "asset.maybe")
    return column.filled - len(column.distinct) >= 5 and any(
        trait.fullness > FULL and _is_within(column, trait) and trait.evenness > 0.5
        for trait in traits
    )


def _is_within(member: Column, group: Column) -> bool:
    return member.fullness > FULL and member.splits(group) and not group.splits(member)


def _points(column: Column, when: Moment | None) -> float:
    label = column.label
    header = max(
        (
            (unsure / strange**0.5 if (strange := label.strange_words(role)) else sure)
            - label.ranks[role] / 10_000
            for role, (sure, unsure) in _HEADER_POINTS.items()
            if label.says(role)
        ),
        default=0,
    )
    is_tag = column.share(r"\d|^(?-i:\p{Lu}{1,2})$") > 0.8 and column.shape_share() > 0.6
    # In a large fleet or a short log, few assets come twice.
    is_id = label.says("asset.id", "asset.serial") or label.is_sure("asset.name")
    weight = 1 if is_id else min(_returning(column, when) / _RETURNING, 1)
    if label.ideas == {"id"} and not label.is_sure(*_HEADER_POINTS):
        # "Autoclave no" numbers things, which come in no order. Events are numbered in turn.
        header, weight = (0, 0) if column.runs_in_turn() else (header + 1.25, max(weight, 0.6))
    cells = (weight * (len(column.distinct) > 1)) * (
        column.evenness
        + is_tag * (0.5 if column.is_whole() else 1.25)
        + min(len(column.distinct), 20) / 20
    )
    # A few numbers are more often shifts or priorities, and a bare "Code" an alarm's.
    is_bare_code = label.is_sure("asset.listed") and words_of(column.header) != ["id"]
    if column.is_whole() and (len(column.distinct) <= 4 or is_bare_code):
        cells /= 2
    cells -= 0.4 * (column.is_prose() and "place" not in label.ideas)  # descriptions recur too
    if column.names_sorts():
        cells += 1 if label.is_mute else -5
    if not label.is_sure(*ASSET_ROLES):
        cells += _POINTS_BY_PREFIX.get(_prefix_idea(column), 0)
    return (header + cells) * min(column.fullness / 0.5, 1) ** 2 - (1 - column.fullness)


def _returning(column: Column, when: Moment | None) -> float:
    """The share of names that come back at another time. The lines of one order do not."""
    times = when.values if when else pd.Series(range(len(column.keys)))
    return float((times.groupby(pd.Series(column.keys)).nunique() > 1).mean())


def _prefix_idea(column: Column) -> str:
    """What names call themselves: "Pump-3" and "Lift north hall" are assets, "Tech 3" is none."""
    commonest = dict(column.counts.most_common(50))
    ideas: Counter[str] = Counter()
    for text, count in commonest.items():
        if found := re.match(r"([^\W\d_]{3,})(?:[-_ #]*\d| \w+ \w)", text):
            ideas.update(dict.fromkeys(read_label(found[1]).ideas, count))
    rows = sum(commonest.values())
    return next((idea for idea in _POINTS_BY_PREFIX if 2 * ideas[idea] > rows), "")
