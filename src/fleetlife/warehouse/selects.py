"""The SELECTs in sql/, and what a query reads, as DuckDB's own parser sees it."""

import json
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache, cached_property, lru_cache
from importlib import resources
from typing import Any

import duckdb

from fleetlife.warehouse.connection import connect
from fleetlife.warehouse.input_selects import GENERATED

LAYERS = ("intake", "staging", "intermediate", "marts", "checks", "report")

_parser = cache(connect)


@dataclass(frozen=True)
class Select:
    """It makes the table of its name, except that a check adds rows to `warnings`."""

    name: str
    layer: str
    text: str

    @cached_property
    def reads(self) -> tuple[str, ...]:
        return tables_read(self.text)

    @property
    def is_view(self) -> bool:
        """For a large result that is cheap to work out again, or seldom wanted."""
        return "\n-- A view" in self.text


@cache
def selects() -> dict[str, Select]:
    found = {name: Select(name, "intake", text) for name, text in GENERATED.items()}
    for layer in LAYERS:
        for file in sorted((resources.files("fleetlife.sql") / layer).iterdir(), key=str):
            name = file.name.removesuffix(".sql")
            if name in found:
                raise ValueError(f"{file.name} is in both sql/{found[name].layer} and sql/{layer}.")
            if name != file.name:
                found[name] = Select(name, layer, file.read_text(encoding="utf-8"))
    return found


def selects_named(prefix: str) -> tuple[str, ...]:
    return tuple(name for name in selects() if name.startswith(prefix))


@lru_cache(maxsize=2048)
def statements(sql: str) -> list[duckdb.Statement]:
    """Parsed once for all of a program's runs. It is a tenth of a small fleet's time."""
    with _parser().cursor() as cursor:
        return cursor.extract_statements(sql)


@cache
def tables_read(query: str) -> tuple[str, ...]:
    with _parser().cursor() as cursor:
        ((text,),) = cursor.execute(
            "select json_serialize_sql(?, skip_null := true)", [query]
        ).fetchall()
    tree = json.loads(text)
    if tree["error"]:
        raise ValueError(f"{tree['error_message']}, in: {query[:200]}")
    return tuple(sorted(set(_tables_in(tree, frozenset()))))


def _tables_in(node: Any, ctes: frozenset[str]) -> Iterator[str]:
    """A CTE hides a table of its name from what follows it, and from itself only if recursive."""
    if isinstance(node, dict):
        if node.get("type") == "BASE_TABLE" and node["table_name"] not in ctes:
            yield node["table_name"]
        if node.get("type") == "RECURSIVE_CTE_NODE":
            ctes |= {node["cte_name"]}
        for cte in node.pop("cte_map", {}).get("map", ()):
            yield from _tables_in(cte["value"], ctes)
            ctes |= {cte["key"]}
        node = list(node.values())
    if isinstance(node, list):
        for child in node:
            yield from _tables_in(child, ctes)
