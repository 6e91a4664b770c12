"""The instants in a table: each date, with its time of day wherever that stands."""

from dataclasses import dataclass
from functools import cached_property
from itertools import groupby, product
from weakref import WeakKeyDictionary

import numpy as np
import pandas as pd

from fleetlife.intake.drafting.column import Column
from fleetlife.intake.drafting.lexicon import words_of
from fleetlife.intake.drafting.sample import Sample
from fleetlife.intake.drafting.vocabulary import HEADER_WORDS

HOUR = pd.Timedelta(hours=1)
_PARTS = {"year": (1800, 2200), "month": (1, 12), "day": (1, 31)}
_TIMING = ("start.", "end.", "date.")
# Three in four lengths are shorter than this, and few logs keep such hours.
_EARLY_MORNING = 5 * HOUR


@dataclass(frozen=True, eq=False)
class Moment:
    """`date` is one column, or year, month and day. `role` is empty where no header tells it."""

    role: str
    date: tuple[Column, ...]
    time: Column | None = None

    @property
    def columns(self) -> list[Column]:
        return [*self.date, *filter(None, [self.time])]

    @cached_property
    def values(self) -> pd.Series:
        days = self.date[0].moments if len(self.date) == 1 else _from_parts(self.date)
        return (days.dt.floor("D") + self.time.clocks).fillna(days) if self.time else days

    @property
    def count(self) -> int:
        return int(self.values.count())

    @cached_property
    def is_timed(self) -> bool:
        """Midnight in another time zone is the same hour on every row, or one of two."""
        instants = self.values.dropna().to_numpy()
        minutes = (instants - instants.astype("datetime64[D]")) / np.timedelta64(1, "m")
        is_odd = (minutes % 15 > 1) & (minutes % 15 < 14)
        varies = len(np.unique(minutes)) > min(2, len(minutes) // 10) and minutes.any()
        return bool(self.time or varies or is_odd.any())


@dataclass(frozen=True)
class Timeline:
    moments: list[Moment]
    spare_clocks: list[Column]  # times of day that are no date's own

    def of(self, *roles: str) -> list[Moment]:
        found = [moment for moment in self.moments if moment.role in roles]
        return sorted(
            found, key=lambda m: (roles.index(m.role), m.date[0].label.ranks.get(m.role, 0))
        )


_TIMELINES: WeakKeyDictionary[Sample, Timeline] = WeakKeyDictionary()


def timeline_of(sample: Sample) -> Timeline:
    if sample not in _TIMELINES:
        dates: list[tuple[Column, ...]] = [
            (column,) for column in sample.columns if column.is_date()
        ]
        dates = sorted(dates + _dates_in_parts(sample, bool(dates)), key=lambda d: d[0].position)
        bare = [date for date in dates if not Moment("", date).is_timed]
        clocks = _clocks(sample)
        times = _pair(bare, clocks)
        moments = [Moment(_role(date, times.get(date)), date, times.get(date)) for date in dates]
        _TIMELINES[sample] = Timeline(moments, [c for c in clocks if c not in times.values()])
    return _TIMELINES[sample]


def role_of(column: Column) -> str:
    """A date with strange words beside it, such as "Datum oprave", may be any date."""
    role = next((role for role in column.label.ranks if role.startswith(_TIMING)), "")
    # "Date in" starts a stay in the workshop, and ends an outage.
    is_plain = column.label.is_sure(role) and "other" not in column.label.ideas
    is_vague = role == "start.day" and (not is_plain or "in" in words_of(column.header))
    return "" if is_vague and not column.label.ideas & {"event", "work", "order"} else role


def hours_between(start: Moment, end: Moment) -> pd.Series:
    hours = (end.values - start.values) / HOUR
    return hours % 24 if end.date == start.date else hours


def _role(date: tuple[Column, ...], time: Column | None) -> str:
    plain = "start.day" if date[0].label.says("year") else ""
    return role_of(date[0]) or (role_of(time) if time else "") or plain


def _dates_in_parts(sample: Sample, has_dates: bool) -> list[tuple[Column, ...]]:
    def fits(column: Column, part: str) -> bool:
        low, high = _PARTS[part]
        return column.is_whole() and column.amounts.between(low, high).sum() >= 0.95 * column.filled

    named = [[c for c in sample.find(part) if c.filled and fits(c, part)] for part in _PARTS]
    found = [tuple(parts) for parts in zip(*named, strict=False)]
    if not found and not has_dates:
        mute = sample.mute()
        for first, second, third in zip(mute, mute[1:], mute[2:], strict=False):
            orders = ((first, second, third), (third, second, first), (third, first, second))
            for parts in orders:
                is_date = all(map(fits, parts, _PARTS)) and parts[2].amounts.max() > 12
                if is_date and third.position == first.position + 2:
                    found.append(parts)
    # Beside a whole date, they only repeat it.
    whole = [c.moments.dt.floor("D") for c in sample.columns if found and c.is_date()]
    return [d for d in found if not any((_from_parts(d) == days).mean() > 0.9 for days in whole)]


def _from_parts(parts: tuple[Column, ...]) -> pd.Series:
    figures = {name: column.amounts for name, column in zip(_PARTS, parts, strict=True)}
    return pd.to_datetime(pd.DataFrame(figures), errors="coerce").astype("datetime64[us]")


def _clocks(sample: Sample) -> list[Column]:
    """8:30 under "Down time" is a length, unless a time of coming back up goes with it."""
    times = [column for column in sample.columns if column.is_time()]
    comes_back = any(role_of(column).startswith("end.") for column in times)
    goes_down = any(role_of(c).startswith("start.") and not c.label.says("downtime") for c in times)

    dates = [column.moments for column in sample.columns if column.is_date()]

    def is_clock(column: Column) -> bool:
        label = column.label
        repeats = ((d - d.dt.floor("D") == column.clocks).mean() > 0.9 for d in dates)
        if label.is_synonym(role_of(column)) or (any(repeats) and not column.is_all_zero()):
            return True
        if label.says("downtime") and not label.unit:
            return not goes_down and (comes_back or column.keeps_office_hours())
        if label.ideas & {"start", "end"} and not label.unit and "down" in label.ideas:
            return True
        if label.unit or label.ideas & {"length", "total", "labour", "other"}:
            return False
        is_short = column.clocks.quantile(0.75) < _EARLY_MORNING and not column.is_all_zero()
        return not is_short or role_of(column) not in ("", "start.day")

    clocks = list(filter(is_clock, times))
    return [clock for clock in clocks if not _is_gap(clock, clocks)]


def _is_gap(column: Column, clocks: list[Column]) -> bool:
    """Whether it is the time from one of the columns before it to another."""
    earlier = [clock.clocks for clock in clocks if clock.position < column.position][-4:]
    gaps = ((b - a) % (24 * HOUR) for a, b in product(earlier, earlier) if a is not b)
    return not role_of(column) and any((gap == column.clocks).mean() > 0.7 for gap in gaps)


def _pair(
    dates: list[tuple[Column, ...]], clocks: list[Column]
) -> dict[tuple[Column, ...], Column]:
    """By what their headers share, and then by where they stand."""
    times: dict[tuple[Column, ...], Column] = {}
    pairs = sorted(product(dates, clocks), key=lambda pair: -_kinship(pair[0][0], pair[1]))
    for date, clock in pairs:
        if _kinship(date[0], clock) > 0 and date not in times and clock not in times.values():
            times[date] = clock
    left = {date[0]: date for date in dates if date not in times}
    spare = [clock for clock in clocks if clock not in times.values()]
    waiting: list[Column] = []
    in_order = sorted([*left, *spare], key=lambda column: column.position)
    runs = [list(run) for _, run in groupby(in_order, key=left.__contains__)]
    for at, run in enumerate(runs):
        if run[0] in left:
            waiting += [day for day in run if left[day] not in times]
            continue
        days = waiting[-len(run) :] or next(iter(runs[at + 1 :]), [])
        for day, clock in zip(days, run, strict=False):
            if _kinship(day, clock) == 0:
                times[left[day]] = clock
        waiting = [day for day in waiting if left[day] not in times]
    return times


def _kinship(day: Column, clock: Column) -> float:
    """Above 0 where the headers name the same instant, and below where they cannot."""
    of_day, of_clock = role_of(day), role_of(clock)
    nearness = 1 / (2 + abs(clock.position - day.position - 1))
    if (stem := _stem(day)) and stem == _stem(clock):
        return 4 + nearness
    if of_day == of_clock not in ("", "start.day") or (
        day.label.says("scheduled_at") and clock.label.says("scheduled_at")
    ):
        return 3 + nearness
    if not of_clock or (not of_day and not of_clock.startswith("end.")):
        return 0
    is_plain = {"start.day", "start.plain", "end.plain"} & {of_day, of_clock}
    return (
        1 + nearness if is_plain and of_day.partition(".")[0] == of_clock.partition(".")[0] else -1
    )


def _stem(column: Column) -> set[str]:
    """A header's words but for "date" and "time", in any language."""
    words = words_of(column.header)
    return {word for word in words if HEADER_WORDS.read([word]).ideas not in ({"date"}, {"time"})}
