"""Each family's headline and breakdowns, with what every other topic has to say of it."""

from collections.abc import Iterator

from fleetlife.models.lifetimes.registry import RICHER_LIVES
from fleetlife.report.summary import advice, ageing
from fleetlife.report.wording import capped, counted, part, wrapped
from fleetlife.units import readable_duration, readable_use
from fleetlife.warehouse.workspace import Row, Workspace

# Each takes the workspace and the currency, and gives its lines by family. The key is the table
# that holds them all.
FAMILY_TOPICS = {
    "policies": advice.by_family,
    "economic_life": ageing.by_family,
}
# With more, their lines would push the findings off the screen.
_MOST_FAMILIES = 6
_AGE_SINCE = {"preventive": " since the last overhaul", "nothing": " since installation"}


def lines(workspace: Workspace, currency: str) -> Iterator[str]:
    topics = {table: topic(workspace, currency) for table, topic in FAMILY_TOPICS.items()}
    families = workspace.rows(
        "from summary_families order by saving desc nulls last, failures desc, family"
    )
    fits = len(families) <= _MOST_FAMILIES
    for family in families if fits else ():
        facts = ", ".join(_facts(family)) or "from a lifetimes file"
        yield wrapped(f"{family['family']}: {facts}", indent="")
        found = family["found_failed"]
        hidden = f"; inspections found it failed {counted(found, 'time')}" if found else ""
        yield wrapped(f"breakdowns{part(family)}: {_fit(family)}{hidden}")
        for table, by_family in topics.items():
            yield from capped(by_family.get(family["family"], []), f"see {table}")
    if what_ifs := topics["policies"].get(None):
        yield "What-if policies"
        yield from capped(what_ifs, "see policies")
    if fits or what_ifs:
        yield from advice.legend(workspace)


def _facts(family: Row) -> Iterator[str]:
    if family["assets"]:
        yield counted(family["assets"], "asset")
        if family["in_service"] != family["assets"]:
            yield f"{family['in_service'] or 0:,} in service"
    if family["availability"] is not None:
        yield f"{family['availability']:.2%} available"
    if family["mean_remaining_years"] is not None:
        yield f"{family['mean_remaining_years']:.1f} y of useful life left on average"


def _fit(family: Row) -> str:
    if family["breakdowns"] is None:
        return "unknown, as the log has no orders for this family"
    count = f"{family['breakdowns']:,}"
    if family["status"] != "ok":
        if not family["breakdowns"]:
            return "none in the log"
        few = "too few" if family["failures"] == family["breakdowns"] else "too few at a known age"
        return f"{count}, {few} to go by"
    # That rate is a fallback, and no finding.
    if family["constant_rate"]:
        return f"{count}, with no pattern or mean life, as most running was at an unknown age"
    if family["distribution"] in RICHER_LIVES:
        pattern = RICHER_LIVES[family["distribution"]].title
    elif family["distribution"] == "exponential":
        pattern = "at random between repairs" if family["worsening"] else "at a constant rate"
    else:
        pattern = f"Weibull shape {family['shape']:.2f}{_AGE_SINCE.get(family['renewed_by'], '')}"
    # Where repairs only patch, a life's mean is that of the time to the first failure alone.
    if family["mean_life_hours"] is None or family["renewed_by"] in _AGE_SINCE:
        return f"{count}, {pattern}"
    if use := family["mean_life_meter"]:
        return f"{count}, {pattern}, mean life {readable_use(use, family['meter_unit'])}"
    return (
        f"{count}, {pattern}, mean life {readable_duration(family['mean_life_hours'])} of running"
    )
