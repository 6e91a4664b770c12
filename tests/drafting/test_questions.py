"""What a draft flags, offers or leaves open."""

import pytest

from tests.drafting.exports import BOTH, CLOCK, DAY, Drafted, at, by_turns, log, same


@pytest.mark.parametrize(
    ("file", "columns", "kind"),
    [
        ("maintenance.csv", {}, None),
        ("log.csv", {"Start": None, "Service date": at(DAY)}, None),
        ("repairs.csv", {"Start": None, "Service date": at(DAY)}, "corrective"),
        ("maintenance.csv", {"Cause": by_turns("Age", "Misuse")}, "corrective"),
        ("maintenance.csv", {"Notes": by_turns("Seal leaking", "Belt broken")}, "corrective"),
    ],
)
def test_maintenance_is_failures_only_where_something_says_so(tmp_path, file, columns, kind):
    draft = Drafted(tmp_path, {file: log(Type=None, **columns)})
    assert draft.source.get("constants", {}).get("kind") == kind
    assert ("NEEDED: No column gives the kind of work" in draft.said) == (not kind)


def test_routine_work_in_too_many_wordings_leaves_the_kind_open(drafted):
    rows = [[f"V{n % 5}", "2024-01-31", f"Oil change at {n} km"] for n in range(80)]
    draft = drafted([["Vehicle", "Date", "Notes"], *rows])
    assert "kind" not in draft.columns | draft.source.get("constants", {})
    assert '\n# constants.kind = "?"' in draft.text


def test_an_end_and_a_downtime_stand_in_for_a_start(drafted):
    draft = drafted({"Start": None, "Back in service": at(BOTH), "Downtime (h)": same(2)})
    assert draft.columns["ended_at"] == "Back in service"
    assert "NEEDED:" not in draft.text


@pytest.mark.parametrize(
    ("columns", "said", "offered"),
    [
        ({"Asset": None}, "CHECK: No column names the asset", ""),
        ({"Type": None, "Notes": by_turns("Routine check", *["Dead"] * 19)}, "as no failure", ""),
        ({"Type": None, "Notes": lambda n, _: f"Routine check on north roof {n % 9}"},
         "is no failure", ""),
        ({"Type": None, "Notes": lambda n, _: f"Routine check of {n}"},
         "NEEDED: No column gives the", 'constants.kind = "?"'),
        ({"Start": lambda n, start: start if n % 4 else "soon"}, "A run rejects 10 rows", ""),
        ({}, "CHECK: Nothing gives the family", 'constants.family = ""'),
        ({"Start": same("03/04/2024")}, "no date tells day from month", 'date_order = "dmy"'),
        ({"Cost": same("1,250")}, "no number tells the decimal mark", 'decimal = ","'),
        ({"Downtime": same(2.5)}, "it has no unit", 'units.downtime_hours = "?"'),
        ({"Type": same("Preventative")}, "renews the asset", "values.kind.Preventative = "),
        ({"Site": by_turns(*"AAB")}, "more than one", 'columns.asset_id = ["Site", "Asset"]'),
        ({"Start": None, "Basic start date": at(BOTH)}, "which is a planned date", ""),
        ({"Parts cost": same(5), "Freight cost": same(1)}, 'leaves out "Freight cost"', ""),
        ({"Downtime (h)": same(2), "Downtime (min)": same(30)}, 'without "Downtime (min)"', ""),
        ({"Cost": same(5), "Currency": lambda n, _: ("USD", "EUR")[n % 2]}, "currencies", ""),
    ],
)  # fmt: skip
def test_what_is_flagged(drafted, columns, said, offered):
    draft = drafted(columns)
    assert said in draft.said
    assert f"\n# {offered}" in draft.text


def test_a_column_with_an_inputs_name_but_other_contents_is_switched_off(drafted):
    assert drafted({"Stopped": at(CLOCK)}).source["constants"] == {"stopped": ""}


def test_codes_are_counted_over_all_rows_and_spellings(drafted):
    rows = [["Asset", "Type", "Date", "Description"]]
    rows += [["A", ("CORR", "corr ")[n % 2], "2024-01-31", ""] for n in range(12_000)]
    rows[5_321][1:] = "ZM9", "2024-01-31", "Rare"
    draft = drafted(rows)
    assert '# values.kind.CORR = "?"  # 11,999 rows\n' in draft.text
    assert '# values.kind.ZM9 = "?"  # 1 row, such as "Rare"\n' in draft.text
