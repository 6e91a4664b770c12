"""Mapping the family, or offering the columns that may give it."""

from fleetlife.intake.drafting.entry import Entry, Line, Urgency, headers


def map_family(entry: Entry) -> None:
    """For the tables that require one."""
    sample = entry.sample
    if entry.take_first("family", sample.names("family")):
        return
    loose = [column for column in sample.surely("family.loose") if column.is_code()]
    worded = [c for c in sample.mute() if c.is_code() and c.share(r"^\pL{3}") > 0.9]
    groups = sorted((c for c in worded if not c.is_unique()), key=lambda c: len(c.distinct))
    if family := entry.take_first("family", loose + groups * sample.is_foreign()):
        text = f"{headers([family])} is taken as the family, whose assets are fitted together."
        entry.ask(Urgency.CHECK, text, *family_offers(entry)[1:])
    else:
        entry.ask(
            Urgency.NEEDED,
            "No column gives the family, such as pump or forklift. Name one for the whole "
            "file, or choose the column.",
            *family_offers(entry),
        )


def family_offers(entry: Entry) -> list[Line]:
    columns = entry.sample.names("family.maybe", "family.loose", "subfamily")
    return [Line(("constants", "family"), ""), *entry.offers("family", columns)]
