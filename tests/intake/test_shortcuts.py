"""Each quick way of reading, held to the plain way that it spares."""

import csv
import io
import json
import random
import re
from itertools import product

import pyarrow as pa
import pyarrow.compute as pc
import pytest

from fleetlife.intake.cells import numbers
from fleetlife.intake.cells.arrays import column_at, matches
from fleetlife.intake.cells.dates import NEVER_STARTS_NO_DATE, NO_DATE
from fleetlife.intake.cells.words import NEVER_STARTS_NOTHING, NOTHING
from fleetlife.intake.formats.whole_lines import split_whole_lines
from fleetlife.intake.validation import suites
from fleetlife.schema.inputs import INPUTS
from tests.operations.fleets import script, started


def spellings(alphabet, longest):
    return ["".join(signs) for n in range(longest + 1) for signs in product(alphabet, repeat=n)]


def test_whole_lines_are_split_as_pythons_csv_does_or_left_to_it():
    split = 0
    for text in spellings('é;"\n', 5):
        if (cells := split_whole_lines(text, ";")) is not None:
            cells.validate(full=True)
            rows = csv.reader(io.StringIO(text or "\n"), delimiter=";", strict=True)
            assert cells.to_pylist() == [row or [""] for row in rows], text
            split += 1
    assert split > 400
    assert split_whole_lines('"a;""b""";;c\nd', ";").to_pylist() == [['a;"b"', "", "c"], ["d"]]


def test_plain_numbers_are_read_and_told_apart_as_by_the_patterns():
    texts = [*spellings("01-.,", 3), "1.234", "-1,234", "0.123", "1234.567", "1.234.567", "9" * 30]
    texts = [text for text in texts if text]
    for mark in ".,":
        fits = matches(pa.array(texts), numbers.number_pattern(mark)).to_pylist()
        values = numbers.read_numbers(pa.array(texts), mark, "number").to_pylist()
        for text, fit, value in zip(texts, fits, values, strict=True):
            alone = pa.array([text, None])
            if numbers.plain_numbers(alone, mark) is not None or fit:
                assert numbers.read_numbers(alone, mark, "number").to_pylist() == [value, None]
            assert numbers.are_numbers(alone)[mark].to_pylist() == [fit, False], text


@pytest.mark.parametrize(
    ("pattern", "never"),
    [(NOTHING, NEVER_STARTS_NOTHING), (NO_DATE, NEVER_STARTS_NO_DATE)],
    ids=["nothing", "no date"],
)
def test_no_match_starts_with_a_byte_that_is_said_to_start_none(pattern, never):
    words = [*re.findall(r"\w[\w ]*", pattern), "", "n/a", "(blank)", "–", "/Date(-2208988800000)/"]
    words += [
        f"{day:02}/{month:02}/{year}"
        for day, month in product(range(32), range(13))
        for year in (1899, 1900, 9999)
    ]
    texts = pa.array([*words, *map(str.upper, words), None])
    assert matches(texts, pattern, never) == matches(texts, pattern)
    assert matches(texts, pattern).true_count > 10


def test_a_column_is_trimmed_whatever_its_neighbours_and_its_slice():
    draw = random.Random(1)
    cells = ["", "a", " a", "a\u00a0", "\ufeffa", '="07"', "é", "\x001.5", "a b"]
    for _ in range(200):
        rows = [draw.choices(cells, k=draw.randint(1, 3)) for _ in range(3)]
        expected = ["".join(row[1:2]).strip().strip('\ufeff="') for row in rows[1:]]
        assert column_at(pa.array(rows)[1:], 1).to_pylist() == expected


def test_every_rule_judges_a_value_by_itself():
    """Rules are shown distinct values, which would not do for one about uniqueness or a share."""
    sorts = ("be_null", "not_be_null", "be_in_set", "be_between")
    for table in INPUTS:
        for rule in json.loads(suites.suite_text(table))["expectations"]:
            assert rule["type"].removeprefix("expect_column_values_to_") in sorts
            assert "mostly" not in rule["kwargs"]


def test_a_refused_value_rejects_all_its_rows_each_time():
    outcomes = pa.chunked_array([["late", "completed"], [None, "late"]])
    rows = {name: pa.nulls(4, pa.string()) for name in suites.tested_columns("trips")}
    rows = pa.table(rows | {"scheduled_at": pc.is_valid(outcomes), "outcome": outcomes})
    for _ in range(2):
        found = [(b.rows, b.values) for b in suites.find_breaches("trips", rows)]
        assert found == [([2], [None]), ([0, 3], ["late", "late"])]


def test_a_large_file_is_read_back_from_disk_while_a_worker_loads_the_rules(tmp_path, pytestconfig):
    source = f"""
        import sys
        from pathlib import Path
        sys.path.append({str(pytestconfig.rootpath)!r})
        from fleetlife.intake import ingestion
        from fleetlife.intake.versions import storage
        from fleetlife.operations import cores
        from tests.intake.harness import Intake

        storage._HELD_BYTES = ingestion.LARGE_BYTES = 0
        cores.cpu_count = lambda: 2
        rows = "A,service,2024-01-01,2.5\\n,service,2024-01-02,1\\n"
        intake = Intake(Path({str(tmp_path)!r}), "max_rejected_share = 1")
        intake.put("a.csv", "asset_id,kind,started_at,cost\\n" + rows).run()
        print(intake.column("cost"), intake.rows("select line from rejected_rows"))
        print("great_expectations" in sys.modules)
    """
    with started(script(tmp_path, source)) as process:
        process.finish()
    assert (process.output, process.errors) == ("[2.5] [(3,)]\nFalse\n", "")
