"""Order and freeing follow from what is read and made."""

from contextlib import closing

import pytest
from threadpoolctl import threadpool_info, threadpool_limits

from fleetlife import FleetlifeError
from fleetlife.flows.steps import STEPS, WHOLE_RUN
from fleetlife.folder import FleetFolder
from fleetlife.schema.published import PUBLISHED
from fleetlife.settings.fleet import Settings
from fleetlife.tasks.context import Run
from fleetlife.tasks.data_flow import plan
from fleetlife.tasks.step import Step
from fleetlife.warehouse.selects import selects, tables_read


@pytest.mark.parametrize(
    ("query", "tables"),
    [
        ("from a join b using (x) where x in (from c)", ("a", "b", "c")),
        ("with a as (from b) from a", ("b",)),
        ("with a as (from a) from a", ("a",)),
        ("with a as (from b), b as (select 1) from a, b", ("b",)),
        ("with recursive a as (from b union all from a) from a", ("b",)),
        ("from (with a as (select 1) from a), a", ("a",)),
        ("select 'from a' from range(3) -- from b", ()),
    ],
)
def test_a_query_reads_its_tables_and_not_its_ctes(query, tables):
    assert tables_read(query) == tables


def copying(made, *reads, query=None):
    def function(run):
        run.workspace.create(made, "x int")
        run.workspace.write(made, run.workspace.rows(query or "select 1 as x"))

    return Step(made, makes=(made,), reads=reads, function=function)


@pytest.fixture
def run(tmp_path):
    with closing(Run(FleetFolder(tmp_path), Settings(), dry=True)) as run:
        yield run


def tables_after_each(run, steps, wanted):
    left = []
    for step in plan(steps, wanted):
        step.perform(run)
        left.append("".join(row["name"] for row in run.workspace.rows("show tables")))
    return [names.replace("warnings", "") for names in left]


def test_steps_run_in_the_order_of_need_and_tables_go_after_their_last_reader(run):
    steps = [
        copying("d", "c"),
        copying("e"),
        copying("c", "a", "b"),
        copying("b", "a"),
        copying("a"),
    ]
    assert tables_after_each(run, steps, ["d"]) == ["a", "ab", "c", "d"]


def test_reading_a_table_that_is_there_but_not_declared_is_an_error(run):
    steps = [copying("a"), copying("b", "a"), copying("c", "b", query="from a")]
    with pytest.raises(FleetlifeError, match="does not declare that it reads a"):
        tables_after_each(run, steps, ["a", "c"])


def test_a_published_table_is_not_there_before_it_is_made(run):
    with pytest.raises(Exception, match="lifetimes does not exist"):
        run.workspace.rows("from lifetimes")


def test_a_steps_linear_algebra_is_on_one_thread_and_the_callers_is_left_as_it_was(run):
    def threads():
        return {library["num_threads"] for library in threadpool_info()}

    def note_threads(run):
        seen.append(threads())
        run.workspace.create("a", "x int")

    seen = []
    with threadpool_limits(2):
        tables_after_each(run, [Step("Note", ("a",), function=note_threads)], ["a"])
        assert (seen, threads()) == ([{1}], {2})


def test_a_step_must_make_what_it_declares(run):
    with pytest.raises(FleetlifeError, match="did not make a"):
        tables_after_each(run, [Step("Idle", ("a",), function=lambda run: None)], ["a"])


@pytest.mark.parametrize(
    ("steps", "message"),
    [
        ([copying("a", "b")], "No step and no SELECT makes b <- a"),
        ([copying("a", "b"), copying("b", "a")], "A cycle: a reads b reads a"),
        ([copying("a"), copying("a")], "Two steps make a"),
    ],
)
def test_a_flow_that_cannot_run_is_refused_before_it_starts(steps, message):
    with pytest.raises(ValueError, match=message):
        plan(steps, ["a"])


def test_a_whole_run_uses_every_step_and_every_select_once():
    done = [work.name for step in WHOLE_RUN for work, _ in step.work]
    assert len(done) == len(set(done))
    assert {step.step for step in WHOLE_RUN} == set(STEPS)
    # Intake runs this one itself, before the store is committed.
    assert selects().keys() - set(done) <= {"replaced_rows", *selects_of_backtest()}


def selects_of_backtest():
    return [name for name in selects() if "backtest" in name]


def test_every_check_comes_before_whatever_reads_the_warnings():
    done = [work for step in WHOLE_RUN for work, _ in step.work]
    first_reader = min(place for place, work in enumerate(done) if "warnings" in work.reads)
    assert [w.name for w in done[first_reader:] if getattr(w, "layer", "") == "checks"] == []


@pytest.mark.parametrize("table", [t for t in PUBLISHED.values() if t.key], ids=lambda t: t.name)
def test_no_two_rows_of_the_demo_share_a_key(demo, table):
    assert demo.rows(f"select {table.key} from {table.name} group by all having count(*) > 1") == []
