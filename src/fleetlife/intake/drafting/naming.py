"""Mapping the asset's name: one column, several together, or the file's name."""

import pandas as pd

from fleetlife.intake.cells.words import quoted
from fleetlife.intake.drafting.assets import (
    ASSET_ROLES,
    ENOUGH_POINTS,
    FULL,
    asset_candidates,
    find_asset,
    is_tagged,
    may_name_assets,
)
from fleetlife.intake.drafting.column import Column
from fleetlife.intake.drafting.entry import Entry, Line, Urgency, blank, headers, offer
from fleetlife.intake.drafting.moments import timeline_of
from fleetlife.intake.drafting.sample import Sample
from fleetlife.intake.drafting.timing import find_end, find_start
from fleetlife.intake.mapping.layout import file_stem

_CLOSE_POINTS = 1.5
_MOST_CLASHES = 0.2
_FEW_ROWS = 10  # too few for names to recur


def map_asset(entry: Entry, *, required: bool = True) -> None:
    sample, candidates = entry.sample, asset_candidates(entry.sample)
    asset = find_asset(sample)
    if required and (sorts := _one_for_each_sort(asset, candidates)):
        entry.take("asset_id", *sorts)
        return entry.guessed("asset_id", "each row has a name in just one of them")
    is_sure = asset and (asset.label.is_sure(*ASSET_ROLES) or asset in sample.registered)
    if not asset or not (required or is_sure):
        return _name_by_file(entry, candidates) if required else None
    entry.take("asset_id", asset)
    if asset is not sample.own("asset_id") and _join_parts(entry, asset):
        return None
    if not is_sure:
        offers = entry.offers("asset_id", candidates)
        return entry.guessed("asset_id", "names that recur, as assets do", *offers[:3])
    # Plain words may say what sort of thing failed, where another column says which.
    least = candidates.get(asset, 0) - _CLOSE_POINTS if asset.share(r"\d") else ENOUGH_POINTS
    rivals = [c for c in entry.free(candidates) if candidates[c] > least and c.share(r"\d")]
    rivals = [column for column in rivals if column.splits(asset)]
    if not _ask_about_sites(entry, asset) and rivals and asset is not sample.own("asset_id"):
        text = f"{headers([asset])} is taken as the asset. If another column names it, use instead:"
        entry.ask(Urgency.CHECK, text, *entry.offers("asset_id", rivals))
    return None


def _name_by_file(entry: Entry, candidates: dict[Column, float]) -> None:
    grids = entry.sample.grids
    offers = entry.offers("asset_id", candidates) or [blank("asset_id")]
    stems = [file_stem(grid.file) for grid in grids]
    for header, found in (("(sheet)", [grid.sheet.name for grid in grids]), ("(file)", stems)):
        if len(set(found)) == len(grids) > 1 and _run_side_by_side(entry.sample):
            entry.settings.append(Line(("columns", "asset_id"), header))
            text = (
                f"No column names the asset, so each {header.strip('()')} is taken for one, such "
                f"as {quoted(found[0])}. If a column does, use it instead:"
            )
            return entry.ask(Urgency.CHECK, text, *offers)
    if len(grids) == 1 and not any(
        n > 0.5 or c.filled < _FEW_ROWS for c, n in candidates.items() if c.filled
    ):
        entry.settings.append(Line(("constants", "asset_id"), stems[0]))
        text = "No column names the asset, so the whole file is taken for one, named after it."
        return entry.ask(Urgency.CHECK, text)
    return entry.ask(
        Urgency.NEEDED,
        "No column is known to name the asset. If the whole file is about one asset, give its "
        "name; otherwise choose the column.",
        Line(("constants", "asset_id"), ""),
        *offers,
    )


def _run_side_by_side(sample: Sample) -> bool:
    """The files of several assets cover the same time, and those of one log follow one another."""
    moments = timeline_of(sample).moments
    if not moments:
        return False
    spans = moments[0].values.groupby(sample.origins).agg(["min", "max"]).sort_values("min")
    return bool((spans["min"] < spans["max"].cummax().shift()).iloc[1:].mean() > 0.9)


def _one_for_each_sort(asset: Column | None, candidates: dict[Column, float]) -> list[Column]:
    """A form may have a column for cranes and one for trucks, of which each row fills one."""
    found: list[Column] = []
    for column in candidates if not asset or asset.fullness < FULL else ():
        is_apart = all(column.pairs_with(other) == 0 for other in found)
        if is_apart and column.fullness < FULL and not column.label.says("asset.place"):
            found.append(column)
    is_named = asset in found or any("asset" in column.label.ideas for column in found)
    is_whole = len(found) > 1 and is_named and sum(c.fullness for c in found) >= FULL
    return sorted(found, key=lambda column: column.position) if is_whole else []


def _join_parts(entry: Entry, asset: Column) -> bool:
    """The saws of machines 1 and 2 are two assets, and so are the lifts A of two buildings."""
    label, sample = asset.label, entry.sample
    others = []
    if label.says("asset.name") and not label.says("asset.id"):
        is_sure = label.is_sure("asset.name")
        others = [c for c in sample.find("asset.name") if c.label.is_sure("asset.name") == is_sure]
        others = [c for c in others if c.share(r"\d") or not is_tagged(asset)]
    if _is_numbered_locally(asset):
        places = [place for place in sample.surely("asset.maybe") if place.fullness > FULL]
        others += [place for place in places if len(place.distinct) >= len(asset.distinct)]
    others += [c for c in sample.surely("asset.maybe") if _is_in_two_at_once(sample, asset, c)]
    other = next((c for c in entry.free(others) if may_name_assets(c) and c.splits(asset)), None)
    if other:
        both = [asset, other] if asset.splits(other) else [other]
        entry.take("asset_id", *sorted(both, key=lambda column: column.position))
        entry.ask(
            Urgency.CHECK,
            f"One {headers([asset])} occurs with more than one {headers([other])}, so assets are "
            f"named by {headers(entry.columns['asset_id'])}. If that is too fine, use instead:",
            *(offer("asset_id", c) for c in (asset, other) if [c] != both),
        )
    return bool(other)


def _is_numbered_locally(column: Column) -> bool:
    """Where each place counts its own from 1 or A, there are few, or the first prevails."""
    if column.share(r"^\W*(?:0*\d{1,2}|\pL)$") < FULL:
        return False
    rows = [column.counts[text] for text in sorted(column.counts, key=lambda t: (len(t), t))]
    return len(rows) <= 3 or rows[0] >= 2 * rows[-1]


def _is_in_two_at_once(sample: Sample, asset: Column, place: Column) -> bool:
    """A name that is often down in two of many places at once is that of several assets."""
    start = find_start(sample, asset)
    if not (start and start.is_timed) or 2 * len(place.distinct) < len(asset.distinct):
        return False
    end = find_end(sample, start) or start
    rows = {"asset": asset.keys, "place": place.keys, "start": start.values, "end": end.values}
    stops = pd.DataFrame(rows).dropna().sort_values("start")
    before = stops.groupby("asset").shift().dropna()
    after = stops.loc[before.index]
    clashes = (after["place"] != before["place"]) & (after["start"] <= before["end"])
    return bool(clashes.sum() > max(_MOST_CLASHES * len(before), 1))


def _ask_about_sites(entry: Entry, asset: Column) -> bool:
    for site in entry.free(entry.sample.names("site")):
        if site.pairs_with(asset) > len(asset.distinct):
            entry.ask(
                Urgency.CHECK,
                f"One {headers([asset])} occurs at more than one {headers([site])}. If those are "
                "different assets, use instead, here and in the other entries:",
                offer("asset_id", site, asset),
            )
            return True
    return False
