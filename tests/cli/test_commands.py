import csv
import io
import json
import os
import subprocess
import sys

import duckdb
import pytest

from fleetlife import cli
from fleetlife.schema.published import PUBLISHED
from tests.support import Fleet, command

HOSTILE = "[red]=belt\x1b[2J"


@pytest.fixture
def in_process(monkeypatch, capsys):
    """Like `command`, for a test that is not about the process, which takes a second to start."""

    def run(*arguments):
        monkeypatch.setattr(sys, "argv", ["fleetlife", *map(str, arguments)])
        with pytest.raises(SystemExit) as ending:
            cli.main()
        return subprocess.CompletedProcess(sys.argv, ending.value.code, *capsys.readouterr())

    monkeypatch.setattr(cli, "prepare_own_process", lambda: None)
    return run


def loaded_modules(code):
    script = f"import sys\ntry:\n    {code}\nfinally:\n    print(*sys.modules, file=sys.stderr)"
    return set(subprocess.run([sys.executable, "-c", script], capture_output=True).stderr.split())


def test_the_help_loads_no_heavy_library():
    modules = loaded_modules("from fleetlife.cli import main; sys.argv[1:] = ['--help']; main()")
    assert b"typer" in modules
    assert not modules & {b"prefect", b"great_expectations", b"numpy", b"duckdb", b"pydantic"}


def test_a_run_can_start_its_server_or_be_refused_before_scipy_has_loaded():
    modules = loaded_modules("import fleetlife.launch")
    assert b"pydantic" in modules
    assert not modules & {b"prefect", b"great_expectations", b"scipy"}


def test_the_models_load_neither_prefect_nor_great_expectations():
    modules = loaded_modules("import fleetlife.models")
    assert b"scipy" in modules
    assert not modules & {b"prefect", b"great_expectations", b"duckdb"}


def test_the_demo_prints_a_summary_and_nothing_else(demo):
    assert demo.output.stderr == ""
    parts = ("simulated", "3 rejected", "Do this", "Where it goes", "What is coming", "unlock")
    assert [words for words in parts if words not in demo.output.stdout] == []


def test_the_demo_fills_every_table_and_comments_on_all_of_it(demo):
    assert [name for name in PUBLISHED if not demo.value(f"select count(*) from {name}")] == []
    for catalogue in ("duckdb_tables()", "duckdb_columns()"):
        assert not demo.rows(f"select * from {catalogue} where not internal and comment is null")


def test_no_published_number_is_nan_or_infinite(demo):
    for table in PUBLISHED.values():
        faults = [f'not isfinite("{c.name}")' for c in table.columns if c.sql_type == "DOUBLE"]
        assert not faults or not demo.rows(f"from {table.name} where {' or '.join(faults)}")


def test_the_exports_equal_the_tables(demo):
    for name in PUBLISHED:
        export = duckdb.read_parquet(str(demo.root / "exports" / f"{name}.parquet"))
        assert export.fetchall() == demo.rows(f"select * from {name}")


def test_the_demo_recovers_the_truth_it_was_simulated_from(demo):
    shapes = "select shape_low, shape_high from lifetime_fits where distribution = 'weibull'"
    for family, component, truth in [("pump", "seal", 3), ("door controller", "(all)", 0.7)]:
        low, high = demo.row(f"{shapes} and family = ? and component = ?", family, component)
        assert low < truth < high


def test_the_demo_refuses_a_folder_with_other_files(in_process, tmp_path):
    (tmp_path / "notes.txt").write_text("mine")
    result = in_process("demo", tmp_path)
    assert (result.returncode, [path.name for path in tmp_path.iterdir()]) == (2, ["notes.txt"])


def test_query_gives_json_objects(in_process, demo):
    sql = "select as_of, 1.5 as a, null as b, now() > window_end as past from fleet_info"
    result = in_process("query", sql, demo.root, "--format", "json")
    assert json.loads(result.stdout) == [{"as_of": "2025-12-31", "a": 1.5, "b": None, "past": True}]


def test_query_keeps_text_as_text(in_process, demo):
    sql = f"select '{HOSTILE}' as name, '=1+1' as formula, -2.5 as credit"
    assert "[red]=belt " in in_process("query", sql, demo.root).stdout
    rows = csv.reader(io.StringIO(in_process("query", sql, demo.root, "--format", "csv").stdout))
    assert list(rows)[1] == ["[red]=belt", "'=1+1", "-2.5"]


def test_csv_is_utf8_whatever_the_encoding_of_the_pipe(demo):
    as_on_windows = os.environ | {"PYTHONIOENCODING": "cp1252"}
    asked = ("query", "select 'Łódź, 泵' as café", demo.root, "--format", "csv")
    assert command(*asked, env=as_on_windows, encoding="utf-8").stdout == 'café\n"Łódź, 泵"\n'


@pytest.mark.parametrize("sql", ["delete from assets", "copy assets to 'a.csv'", "select nope"])
def test_a_query_that_writes_or_is_wrong_ends_with_status_2(
    in_process, demo, tmp_path, monkeypatch, sql
):
    monkeypatch.chdir(tmp_path)
    result = in_process("query", sql, demo.root)
    assert (result.returncode, list(tmp_path.iterdir())) == (2, [])
    assert "Traceback" not in result.stderr


@pytest.fixture(scope="module")
def fleet(tmp_path_factory):
    orders = f"asset_id,family,kind,started_at\nA,{HOSTILE},corrective,2024-01-01\n"
    return Fleet(tmp_path_factory.mktemp("fleet") / "what now?", orders=orders).run()


def test_a_fleet_may_have_a_question_mark_in_its_path(in_process, fleet):
    result = in_process("query", "select asset_id from work_orders", fleet.root, "--format", "csv")
    assert result.stdout == "asset_id\nA\n"


def test_a_refused_run_changes_nothing_published_and_shows_in_status(in_process, fleet):
    assert "\x1b" not in fleet.result.summary
    published = (fleet.root / "fleet.duckdb").read_bytes()
    fleet.set("horizont = 1")
    assert in_process("run", fleet.root).returncode == 2
    assert (fleet.root / "fleet.duckdb").read_bytes() == published
    status = in_process("status", fleet.root).stdout
    assert "horizont" in status
    assert "orders.csv" in status
    outcomes = fleet.set("").run().rows("select outcome from runs order by started_at")
    assert outcomes == [("ok",), ("failed",), ("ok",)]


def test_a_wrong_folder_is_refused_and_left_alone(tmp_path):
    result = command("run", tmp_path)
    assert (result.returncode, list(tmp_path.iterdir())) == (2, [])
    assert "fleetlife init" in result.stderr
