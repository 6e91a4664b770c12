"""The row rules: Great Expectations suites, run over the converted rows."""

import json
import sys
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cache, partial
from importlib import resources
from typing import Any, Protocol

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from numpy.typing import NDArray

from fleetlife.errors import FleetlifeError
from fleetlife.libraries import quiet_libraries

Rule = dict[str, Any]

# Every other sort of rule lets NULL pass.
_ABOUT_NULL = ("expect_column_values_to_be_null", "expect_column_values_to_not_be_null")
# By rule, the values that it has let pass. To put one rule to a single value takes 40 ms.
_passed: dict[str, pa.Array] = {}
_MOST_PASSED = 100_000


class Helper(Protocol):
    """A worker process. Where there is no core for one, calls are made here."""

    def start_early(self, modules: Sequence[str]) -> None: ...

    def call(self, function: Callable[[Any], Any], job: Any) -> Any: ...


@dataclass(frozen=True)
class Breach:
    """The rows that break one rule. The message is about `column`, and may quote {value}."""

    column: str | None
    message: str
    rows: list[int]
    values: list[Any]


@cache
def suite_text(table: str) -> str:
    return (resources.files("fleetlife.expectations") / f"{table}.json").read_text("utf-8")


def tested_columns(table: str) -> list[str]:
    rules = json.loads(suite_text(table))["expectations"]
    return list(dict.fromkeys(rule["kwargs"]["column"] for rule in rules))


def find_breaches(table: str, rows: pa.Table, helper: Helper | None = None) -> list[Breach]:
    """In the suite's order. A rule judges each value by itself, so it is shown each only once."""
    rules = json.loads(suite_text(table))["expectations"]
    told = [_as_told(rule, rows[rule["kwargs"]["column"]]) for rule in rules]
    unjudged = {at: _unjudged(rules[at], values) for at, values in enumerate(told)}
    unjudged = {at: values for at, values in unjudged.items() if len(values)}
    if not unjudged:  # Great Expectations need not even be loaded.
        return []
    judge = partial(_judge, table, rules)
    verdicts = helper.call(judge, unjudged) if helper else judge(unjudged)
    breaches = []
    for at, is_refused in verdicts.items():
        rule, values = rules[at], unjudged[at]
        _remember(rule, values.filter(~is_refused))
        if is_refused.any():
            broken = pc.indices_nonzero(pc.is_in(told[at], values.filter(is_refused)))
            cells = rows[rule["kwargs"]["column"]].take(broken).to_pylist()
            meta = rule["meta"]
            breaches.append(Breach(meta.get("column"), meta["message"], broken.to_pylist(), cells))
    return breaches


def load_meanwhile(helper: Helper) -> Helper | None:
    """Great Expectations takes seconds to import, which a large file can spend being read.

    Gives the helper, if the rules are then better checked there.
    """
    if "great_expectations" in sys.modules:
        return None
    helper.start_early(["great_expectations"])
    return helper


def _as_told(rule: Rule, column: pa.ChunkedArray) -> pa.ChunkedArray:
    """To a rule about empty cells, all others are alike."""
    if rule["type"] not in _ABOUT_NULL:
        return column
    return pc.if_else(column.is_valid(), True, pa.scalar(None, pa.bool_()))


def _unjudged(rule: Rule, told: pa.ChunkedArray) -> pa.Array:
    values = told.unique() if rule["type"] in _ABOUT_NULL else told.unique().drop_null()
    passed = _passed.get(repr(rule), values[:0])
    return values.filter(pc.invert(pc.is_in(values, passed)))


def _remember(rule: Rule, passed: pa.Array) -> None:
    earlier = _passed.get(repr(rule), passed[:0])
    _passed[repr(rule)] = pa.concat_arrays([earlier, passed[: _MOST_PASSED - len(earlier)]])


def _judge(
    table: str, rules: list[Rule], values: dict[int, pa.Array]
) -> dict[int, NDArray[np.bool_]]:
    """For the rules at these places in the suite, which of the values each refuses."""
    # Each rule has a column of its own in one frame, in which the shorter ones repeat.
    height = max(map(len, values.values()))
    frame = {str(at): own.take(np.arange(height) % len(own)) for at, own in values.items()}
    shown = [rules[at] | {"kwargs": rules[at]["kwargs"] | {"column": str(at)}} for at in values]
    with quiet_libraries():
        import great_expectations as gx

        batch = _batch_definition().get_batch({"dataframe": pa.table(frame).to_pandas()})
        outcome = batch.validate(gx.ExpectationSuite(table, shown), result_format="COMPLETE")
    results = {int(one.expectation_config.kwargs["column"]): one for one in outcome.results}
    verdicts = {}
    for at, own in values.items():
        if at not in results or not (
            results[at].success or results[at].result.get("unexpected_index_list")
        ):
            cause = str(results[at].exception_info)[:300] if at in results else "it is not valid"
            raise FleetlifeError(
                f"The rule {rules[at]['type']} on {table}.{rules[at]['kwargs']['column']} could "
                f"not be checked: {cause}"
            )
        refused = results[at].result.get("unexpected_index_list", [])
        verdicts[at] = np.isin(np.arange(len(own)), refused)
    return verdicts


@cache
def _batch_definition() -> Any:
    import great_expectations as gx
    from great_expectations.data_context.types import base

    config = base.DataContextConfig(
        store_backend_defaults=base.InMemoryStoreBackendDefaults(init_temp_docs_sites=False),
        progress_bars=base.ProgressBarsConfig(globally=False),
    )
    context = gx.get_context(project_config=config, mode="ephemeral")
    asset = context.data_sources.add_pandas("intake").add_dataframe_asset("rows")
    return asset.add_batch_definition_whole_dataframe("chunk")
