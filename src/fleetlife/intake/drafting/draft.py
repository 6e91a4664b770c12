"""From an inbox to a draft: an entry for each set of like files, and what could not be read."""

import tempfile
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from datetime import datetime
from itertools import combinations
from pathlib import Path

from fleetlife.errors import FleetlifeError
from fleetlife.folder import FleetFolder
from fleetlife.intake.cells.words import quoted
from fleetlife.intake.drafting.entry import Entry, Urgency
from fleetlife.intake.drafting.families import family_offers
from fleetlife.intake.drafting.grids import Grid, find_grid
from fleetlife.intake.drafting.outlook import Section, further_sections
from fleetlife.intake.drafting.patterns import exact_pattern, shared_pattern
from fleetlife.intake.drafting.proposal import Proposal
from fleetlife.intake.drafting.recognition import recognise
from fleetlife.intake.drafting.registers import link_registers
from fleetlife.intake.drafting.review import review
from fleetlife.intake.drafting.sample import Sample
from fleetlife.intake.inbox import InboxFile, list_inbox, unread_exports
from fleetlife.intake.mapping.layout import describe_header
from fleetlife.intake.mapping.matching import nearest_layout, place_of, sources_for
from fleetlife.intake.versions.arrivals import is_prose, take_in
from fleetlife.intake.versions.storage import Storage
from fleetlife.settings.sources import Source

_LEAST_REGISTERED = 0.9


@dataclass(frozen=True)
class Unplaced:
    """A table that fits no input, with a few values for each of its headers."""

    urgency: Urgency
    text: str
    pattern: str
    examples: dict[str, list[str]]


@dataclass
class Draft:
    proposals: list[Proposal] = field(default_factory=list)
    unplaced: list[Unplaced] = field(default_factory=list)
    sections: list[Section] = field(default_factory=list)
    faults: list[str] = field(default_factory=list)  # files that would stop a run
    passed_over: list[str] = field(default_factory=list)


def draft_sources(folder: FleetFolder, sources: Sequence[Source] = ()) -> Draft:
    """For the files that none of `sources` claims. Nothing in the folder is changed."""
    draft, files = Draft(), {file.name: file for file in list_inbox(folder.inbox)}
    with tempfile.TemporaryDirectory() as staging:
        storage = Storage(folder, Path(staging))
        by_shape: dict[tuple[str, ...], list[Grid]] = defaultdict(list)
        for file in files.values():
            if not sources_for(file.name, sources):
                for grid in _grids(file, storage, draft):
                    by_shape[grid.shape].append(grid)
        samples = [Sample(grids) for grids in by_shape.values()]
        link_registers(samples)
        is_all = len(samples) == 1 and not sources
        entries = {sample: _recognise(sample, is_all) for sample in samples}
        tables = [grid for sample, entry in entries.items() if entry for grid in sample.grids]
        for sample, entry in entries.items():
            if entry:
                draft.proposals += _propose(entry, tables, list(files))
            else:
                _note_unknown(draft, sample, tables, files)
    draft.passed_over += [
        f"{name} is not read. If it holds exports, unpack it."
        for name in unread_exports(folder.inbox)
    ]
    _check_families(draft.proposals, has_register=any(s.table == "assets" for s in sources))
    _check_overlaps(draft.proposals)
    draft.sections = further_sections(draft.proposals)
    return draft


def _recognise(sample: Sample, is_all: bool) -> Entry | None:
    entry = recognise(sample, is_all=is_all)
    if entry is None or sample.grids[0].has_header():
        return entry
    if entry.table != "work_orders" or "started_at" not in entry.columns:
        return None
    text = "The file has no row of headers, so its columns go by position and every row is read."
    entry.ask(Urgency.CHECK, text)
    return entry


def _grids(file: InboxFile, storage: Storage, draft: Draft) -> list[Grid]:
    try:
        arrival = take_in(file, None, (), storage, 0, datetime.now())
    except FleetlifeError as error:
        _note(draft, file, str(error))
        return []
    assert arrival is not None
    version = arrival.version
    if is_prose(version, storage):
        draft.passed_over += [f"{file.name} is not a table."] * file.is_expected
        return []
    sheets = [sheet for sheet in version.sheets if not sheet.hidden]
    if not sheets:
        _note(draft, file, f"{file.name} is empty. Export it again, or take it out of the inbox.")
    return [find_grid(file.name, sheet, storage) for sheet in sheets]


def _note(draft: Draft, file: InboxFile, fault: str) -> None:
    if not file.is_optional:
        draft.faults.append(fault)
    elif file.is_expected:
        draft.passed_over.append(fault)


def _propose(entry: Entry, tables: list[Grid], inbox: list[str]) -> Iterator[Proposal]:
    """One proposal for all the grids if it can serve them, and else one for each."""
    grids = entry.sample.grids
    files = list(dict.fromkeys(grid.file for grid in grids))
    shares_files = any(other.file in files and other not in grids for other in tables)
    # Files or sheets that lack a required column may each need a constant of their own.
    is_open = any(
        line.key[0] == "constants" and question.urgency is Urgency.NEEDED
        for question in entry.questions
        for line in question.offers
    )
    pattern = shared_pattern(files, inbox)
    if pattern and not (is_open and len(grids) > 1):
        sheets = dict.fromkeys(grid.sheet.name or None if shares_files else None for grid in grids)
        yield Proposal(entry, grids, [(pattern, sheet) for sheet in sheets], review(entry, grids))
        return
    for grid in grids:
        has_siblings = any(other.file == grid.file and other is not grid for other in tables)
        place = exact_pattern(grid.file), grid.sheet.name if has_siblings else None
        own = entry.copy()
        yield Proposal(own, [grid], [place], review(own, [grid]))


def _note_unknown(
    draft: Draft, sample: Sample, tables: list[Grid], files: dict[str, InboxFile]
) -> None:
    for grid in sample.grids:
        file, place = files[grid.file], place_of(grid.file, grid.sheet.name)
        if any(other.file == grid.file for other in tables):
            draft.passed_over.append(f"{place} is not recognised. {describe_header(grid.header)}")
        elif not nearest_layout(grid.head, ()).lacking:
            draft.passed_over.append(f"{place} needs no entry.")
        elif not grid.has_header():
            _note(draft, file, f"{place} has no row of headers. Add one above its first row.")
        elif file.is_expected:
            remedy = (
                "or a run passes it over" if file.is_optional else "or take it out of the inbox"
            )
            unplaced = Unplaced(
                Urgency.CHECK if file.is_optional else Urgency.NEEDED,
                f"{place} is not recognised. Write its entry, {remedy}.",
                exact_pattern(grid.file),
                {column.name: column.examples() for column in sample.columns},
            )
            draft.unplaced.append(unplaced)


def _check_families(proposals: list[Proposal], *, has_register: bool) -> None:
    """Assets take their family from a register, or else from their orders."""
    registers = [proposal for proposal in proposals if proposal.entry.table == "assets"]
    registered = {asset for register in registers for asset in register.census.assets}
    unpadded = {asset.lstrip("0") for asset in registered}
    for proposal in proposals:
        entry, assets = proposal.entry, proposal.census.assets
        if entry.table not in ("work_orders", "trips") or "family" in entry.columns or has_register:
            continue
        strangers = sorted(asset for asset in assets if asset.lstrip("0") not in unpadded)
        if assets and len(strangers) <= (1 - _LEAST_REGISTERED) * len(assets):
            continue
        if registered and strangers:
            text = (
                f"{len(strangers):,} of {len(assets):,} assets, such as {quoted(strangers[0])}, "
                f"are not in the register, which has names like {quoted(min(registered))}. Their "
                "family is (unknown), unless the names are made alike or you give one:"
            )
        else:
            text = (
                "Nothing gives the family, so all assets are fitted together as (unknown). Add a "
                "register of assets to the inbox, or give one family for the whole file:"
            )
        entry.ask(Urgency.CHECK, text, *family_offers(entry))


def _check_overlaps(proposals: list[Proposal]) -> None:
    """A notification and its order are one event under two numbers."""
    logs = [proposal for proposal in proposals if "order_id" in proposal.entry.columns]
    for first, second in combinations(logs, 2):
        roles = [log.entry.columns["order_id"][0].label.ranks.keys() for log in (first, second)]
        if roles[0] != roles[1] and not first.census.references.isdisjoint(
            second.census.references
        ):
            second.entry.ask(
                Urgency.CHECK,
                f"{first.title} refers to the same orders or notifications, so one event may count "
                "twice. Take failures from one of the two, and map their codes in the other to "
                "ignore.",
            )
