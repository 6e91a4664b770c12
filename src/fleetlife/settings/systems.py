"""[systems.NAME]: a block diagram, its blocks, and the timing of its trips."""

from collections.abc import Iterator
from typing import TYPE_CHECKING, Annotated, Any, Literal, NoReturn, Self

from pydantic import Field, PlainValidator, ValidationError, model_validator

from fleetlife.names import WHOLE_ASSET
from fleetlife.settings.base import (
    Count,
    Hours,
    Name,
    NotNegative,
    PositiveHours,
    Section,
    WeibullSettings,
    suggestion,
)

# The models bring SciPy, whose second of loading only settings with a system should wait for.
if TYPE_CHECKING:
    from fleetlife.models.systems.diagram import Diagram

MAX_TRIPS = 10_000
MAX_PLACES = 10_000
# Places in the diagram × trips, and that × simulations: either is a minute or so of work.
MAX_BLOCK_TRIPS = 5_000_000
MAX_SIMULATED_BLOCK_TRIPS = 5_000_000_000

_GROUP_KEYS = ("series", "parallel", "k", "of")
_GROUP_FORMS = "{ series = [...] }, { parallel = [...] } or { k = 2, of = [...] }"

Path = tuple[str | int, ...]


def _refuse(path: Path, message: str) -> NoReturn:
    """Pydantic puts this path after the one that it has come by."""
    raise ValidationError.from_exception_data(
        "system",
        [{"type": "value_error", "loc": path, "input": None, "ctx": {"error": message}}],
    )


def _parse_diagram(given: Any, path: Path = ()) -> "Diagram":
    from fleetlife.models.systems.diagram import Group

    if isinstance(given, str) or type(given) is int:
        return str(given)
    if not isinstance(given, dict):
        _refuse(path, f"must be a block's name in quotes, or {_GROUP_FORMS}")
    for key in given:
        if key not in _GROUP_KEYS:
            _refuse((*path, key), f"unknown key. {suggestion(key, _GROUP_KEYS)}")
    if set(given) not in ({"series"}, {"parallel"}, {"k", "of"}):
        _refuse(path, f"a group must be one of {_GROUP_FORMS}")
    key = _members_key(given)
    if not isinstance(given[key], list):
        _refuse((*path, key), 'must be a list of blocks and groups, such as ["A", "B"]')
    members = tuple(_parse_diagram(m, (*path, key, index)) for index, m in enumerate(given[key]))
    needed = len(members) if key == "series" else given.get("k", 1)
    if type(needed) is not int:
        _refuse((*path, "k"), "must be a whole number, without quotes")
    if not members:
        _refuse((*path, key), "the group is empty. Give it at least one block")
    if not 1 <= needed <= len(members):
        _refuse((*path, "k"), f"k must be from 1 to {len(members)}, the group's size, not {needed}")
    return Group(needed, members)


def _members_key(group: dict[str, Any]) -> str:
    return next(key for key in group if key != "k")


def _written_places(given: Any, path: Path) -> Iterator[tuple[Path, str]]:
    if not isinstance(given, dict):
        yield path, str(given)
        return
    key = _members_key(given)
    for index, member in enumerate(given[key]):
        yield from _written_places(member, (*path, key, index))


class RepairSettings(Section):
    mean_hours: Hours = Field(alias="mean")
    cv: NotNegative = Field(0.1, le=100)


class BlockSettings(Section):
    life: WeibullSettings | None = None
    mtbf_hours: PositiveHours | None = Field(None, alias="mtbf")
    family: Name | None = None
    component: Name = WHOLE_ASSET
    repair: RepairSettings | None = None

    @model_validator(mode="after")
    def _has_a_life_and_a_repair(self) -> Self:
        if "component" in self.model_fields_set and self.family is None:
            raise ValueError("component needs a family. Add it")
        if sum(source is not None for source in (self.life, self.mtbf_hours, self.family)) != 1:
            raise ValueError("give exactly one of life, mtbf and family")
        if self.repair is None and self.family is None:
            raise ValueError('the repair time is missing. Add it like repair = { mean = "1 h" }')
        return self


class System(Section):
    diagram: Annotated[Any, PlainValidator(lambda given: _parse_diagram(given))]
    operating_hours: PositiveHours = Field(alias="operating")
    turnaround_hours: Hours = Field(alias="turnaround")
    tolerance_hours: Hours = Field(0.25, alias="tolerance")
    trips: Count = Field(1, le=MAX_TRIPS)
    rule: Literal["all_repaired", "diagram"] = "all_repaired"
    method: Literal["exact", "simulated"] = "exact"
    simulations: Count = Field(10_000, le=100_000_000)
    seed: int = Field(0, strict=True, ge=0)
    blocks: dict[str, BlockSettings] = {}

    @model_validator(mode="wrap")
    @classmethod
    def _names_known_blocks(cls, given: Any, validate: Any) -> Any:
        system = validate(given)
        written = _written_places(given["diagram"], ("diagram",)) if isinstance(given, dict) else ()
        for path, name in written:
            if name not in system.blocks:
                alike = [block for block in system.blocks if block.lower() == name.lower().strip()]
                near = f'Did you mean "{alike[0]}"?' if alike else suggestion(name, system.blocks)
                advice = near if near.startswith("Did") else f"Describe it under blocks.{name}."
                _refuse(path, f'unknown block "{name}". {advice}')
        return system

    @model_validator(mode="after")
    def _fits_in_a_run(self) -> Self:
        from fleetlife.models.systems.diagram import places

        size = sum(1 for _ in places(self.diagram))
        if size > MAX_PLACES:
            _refuse(("diagram",), f"has {size:,} places for blocks. Use at most {MAX_PLACES:,}")
        if self.trips > (most := MAX_BLOCK_TRIPS // size):
            _refuse(("trips",), f"is too many for a diagram of this size. Use at most {most:,}")
        most = MAX_SIMULATED_BLOCK_TRIPS // (size * self.trips)
        if self.method == "simulated" and self.simulations > most:
            _refuse(
                ("simulations",),
                f"is too many for these blocks and trips. Use at most {most:,}",
            )
        return self
