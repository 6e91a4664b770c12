"""Which of a log's columns is mapped to which input column."""

from datetime import timedelta

import pytest

from tests.drafting.exports import BOTH, CLOCK, DAY, LENGTH, WEEK, at, by_turns, same


@pytest.mark.parametrize(
    ("columns", "name", "expected"),
    [
        ({"Total cost": same(9), "Labour cost": same(4)}, "cost", "Total cost"),
        ({"Cost": same(9), "Total cost": same(12)}, "cost", "Total cost"),
        ({"Total cost": same(0), "Labour cost": same(4)}, "cost", "Labour cost"),
        ({"Labour ($)": same(4), "Parts ($)": same(5)}, "cost", ["Labour ($)", "Parts ($)"]),
        ({"Labour": same(4), "Material": same(100234)}, "cost", None),
        ({"Labour hours": same(4), "Estimated cost": same(70)}, "cost", None),
        ({"Total": same("$9.50")}, "cost", "Total"),
        ({"Total": same("1:30")}, "cost", None),
        ({"Downtime (h)": same(1), "Labour hours": same(6)}, "downtime_hours", "Downtime (h)"),
        ({"Labour hours": same(6)}, "downtime_hours", None),
        ({"Downtime": lambda n, start: n % 2}, "downtime_hours", None),
        ({"Downtime": same(90)}, "downtime_hours", None),
        ({"Duration": same(8)}, "downtime_hours", None),
        ({"Downtime": same(2.5)}, "downtime_hours", None),
        ({"Duration (min)": same(45)}, "downtime_hours", "Duration (min)"),
        ({"Duration (h)": same(8), "End": at(BOTH, LENGTH)}, "downtime_hours", None),
        ({"Closed": at(BOTH, LENGTH)}, "ended_at", "Closed"),
        ({"Estimated return": at(BOTH, LENGTH)}, "ended_at", None),
        ({"Total sum (actual)": same(9)}, "cost", "Total sum (actual)"),
        ({"Total sum (plan)": same(7)}, "cost", None),
        ({"Asset": None, "Technician": by_turns("T01", "T02", "T03")}, "asset_id", None),
        ({"Asset": None, "Code": by_turns(710, 410, 3500, 1825, 111)}, "asset_id", None),
        ({"Type": None, "Failure type": by_turns("Main", "Service")}, "kind", None),
        ({"Failure type": by_turns("Main", "Service")}, "cause", "Failure type"),
        ({"Ursache": by_turns("Verschleiß", "Bedienung")}, "cause", "Ursache"),
        ({"PROBLEMCODE": by_turns("LEAK", "NOISE")}, "cause", "PROBLEMCODE"),
        ({"Type": None, "Reason": by_turns("Jam", "Changeover", "No material")}, "kind", "Reason"),
        ({"Type": None, "Reason": by_turns("Bearing failure", "Leak", "Wear")}, "kind", None),
        ({"Type": None, "Fault or not": by_turns("Late", "Breakdown")}, "kind", "Fault or not"),
        ({"Asset": by_turns("Pump", "Bus"), "PV no": by_turns(4, 8, 6, 7, 9)}, "asset_id", "PV no"),
        ({"Asset": by_turns("Pump", "Inverter")}, "asset_id", "Asset"),
        ({"Asset": None, "Number of people on bus": by_turns(1, 2, 3, 4, 5)}, "asset_id", None),
        ({"Asset": None, "Property": by_turns("4 Oak Rd", "9 Elm Rd")}, "asset_id", "Property"),
        ({"Minutes": same(45)}, "downtime_hours", "Minutes"),
        ({"Hours": same(4)}, "downtime_hours", None),
        ({"Type": by_turns("Mechanical", "Electrical")}, "kind", None),
        ({"Type": None, "Status": by_turns("Planned", "Forced")}, "kind", "Status"),
        ({"ID": lambda n, start: n + 1}, "order_id", None),
        ({"ID": lambda n, start: f"WO-{n + 700}"}, "order_id", "ID"),
        ({"Start": None, "Date": at(DAY), "Time": at(CLOCK)}, "started_at", ["Date", "Time"]),
        ({"Start": None, "Date": at(DAY), "Downtime": same("2:30")}, "started_at", "Date"),
        ({"Start": at(DAY, -WEEK), "Actual start": at(BOTH)}, "started_at", "Actual start"),
        ({"Planned start": at(DAY), "Actual start": same("")}, "started_at", "Start"),
        ({"Failure date": lambda n, start: start if n % 2 else ""}, "started_at", "Start"),
        ({"Actual start": same("Smith")}, "started_at", "Start"),
        ({"Target finish": at(BOTH, WEEK)}, "ended_at", None),
        ({"Closed": at(BOTH, WEEK)}, "ended_at", None),
        ({"End": at(BOTH)}, "ended_at", None),
        ({"End": at(DAY)}, "ended_at", None),
        ({"Start": at(DAY), "End": at(DAY)}, "ended_at", None),
        ({"Start": at(DAY), "End": at(DAY, WEEK)}, "ended_at", "End"),
        ({"Equipment hours": same(1200)}, "asset_id", "Asset"),
        ({"Machine": lambda n, start: n % 3}, "asset_id", ["Asset", "Machine"]),
        ({"Machine": lambda n, start: f"Pump {n % 4}"}, "asset_id", "Asset"),
        ({"Asset": same("Pump"), "Tag": lambda n, start: f"P{n % 4}"}, "asset_id", "Tag"),
        ({"Type": same("MEC"), "Job": same("Corretiva")}, "kind", "Job"),
        ({"Type": None, "Planned": by_turns("yes", "no", "no")}, "kind", "Planned"),
        ({"Type": None, "Reason": by_turns("Jam", "Weather", "Refuelling")}, "kind", "Reason"),
        ({"Type": None, "Reason": by_turns("Blocked filter", "Oil leak")}, "kind", None),
        ({"Type": None, "Notes": by_turns("Boiler service", "Tap drips")}, "kind", "Notes"),
        ({"Type": None, "Notes": by_turns("Leak found at annual check", "Jam")}, "kind", None),
        ({"Type": None, "Notes": same("Cleaning"), "Fault": same("Jammed")}, "kind", None),
        ({"Asset": None, "ID": by_turns(3057, 3058, 3059, 3061, 3062)}, "asset_id", "ID"),
        ({"Asset": None, "Dish": by_turns("D-14", "D-24", "D-25")}, "asset_id", "Dish"),
        ({"Asset": None, "Who's": by_turns("Tech 1", "Tech 2", "Tech 3")}, "asset_id", None),
        ({"Asset": None, "A": by_turns(*(f"X-{n}" for n in range(9))),
          "B": by_turns("Pump-1", "Pump-2")}, "asset_id", "B"),
        ({"Asset": None, "Unit": by_turns("U1", "U2", "U3"),
          "Equipment ID": lambda n, _: f"E{n}"}, "asset_id", "Equipment ID"),
        ({"Start": at(DAY), "End": at(DAY), "Duration (h)": same(3)},
         "downtime_hours", "Duration (h)"),
        ({"Asset": None, "A": lambda n, _: f"Lift of hall {'NSEW'[n % 4]}{n % 20}",
          "B": by_turns("x", "y", "z")}, "asset_id", "A"),
        ({"Asset": None, "A": lambda n, _: f"Leak in hall {n % 20}"}, "asset_id", None),
        ({"Asset": None, "Crane": by_turns("C1", "", "", "C2"), "Truck": by_turns("", "T1", "", ""),
          "Press": by_turns("", "", "P1", "")}, "asset_id", ["Crane", "Truck", "Press"]),
        ({"Asset": by_turns(*"AABAC"), "Building": lambda n, _: f"H{n // 5}"},
         "asset_id", ["Asset", "Building"]),
        ({"Asset": by_turns(*"ABCD"), "Building": lambda n, _: f"H{n // 5}"}, "asset_id", "Asset"),
        ({"Asset": None, "Main machine": by_turns("Oven", "Dryer"),
          "Sub machine": by_turns("Fan", "Belt", "Door")},
         "asset_id", ["Main machine", "Sub machine"]),
        ({"Notes": lambda n, _: f"photo of the job {n}.jpg"}, "description", None),
        ({"Description": lambda n, _: f"Pump {n % 4}", "Notes": by_turns(*["Dead"] * 4, "Hot")},
         "description", "Notes"),
        ({"Reason": lambda n, _: f"it stood still {n}"}, "description", "Reason"),
        ({"Type": None, "Fault or not": by_turns("Breakdown", *["Late"] * 19)},
         "kind", "Fault or not"),
        ({"Repair time": same(90), "Time (min)": same(45)}, "downtime_hours", "Time (min)"),
        ({"Delay (min)": same(45)}, "downtime_hours", "Delay (min)"),
        ({"Required end": at(DAY), "Req. end time": at(CLOCK)}, "downtime_hours", None),
        ({"Start": at(DAY), "Start time": at(CLOCK), "End time": same("00:00:00")},
         "ended_at", None),
        ({"Start": None, "Timestamp": lambda n, _: f"2024-03-{n // 4 + 1:02} {n // 4}:17",
          "Reported": at(BOTH)}, "started_at", "Reported"),
        ({"Polled": lambda n, _: f"2023-01-2{n // 20} 08:17",
          "Start": lambda n, _: f"2023-01-19 9:{n:02}"}, "ended_at", None),
        ({"Epoch": at(BOTH, timedelta(hours=5))}, "ended_at", None),
        ({"Start": None, "Date in": at(BOTH, LENGTH), "Date out": at(BOTH)},
         "started_at", "Date out"),
        ({"Start": None, "Date in": at(BOTH), "Date out": at(BOTH, LENGTH)},
         "started_at", "Date in"),
        ({"Start": at("%F 09:38"), "End": at("%F 14:35")}, "ended_at", "End"),
        ({"Restoration hours": same(7)}, "downtime_hours", "Restoration hours"),
        ({"Asset": None, "Units": lambda n, _: 7 * n % 150, "Address": by_turns("Oak", "Elm")},
         "asset_id", "Address"),
        ({"Asset": None, "A": lambda n, _: f"SE{n // 2}", "B": by_turns(*"ABCDEFG"),
          "Start": lambda n, _: f"2023-01-{n // 2 + 1:02}"}, "asset_id", "B"),
        ({"Asset": None, "Line": lambda n, _: f"L{n % 3}", "B": lambda n, _: f"K{n % 12}"},
         "asset_id", "B"),
        ({"Type": None, "A": by_turns("No service", "Partial service"),
          "B": by_turns("Planned", "Unplanned")}, "kind", "B"),
        ({"Type": same("планирано")}, "kind", "Type"),
        ({"Type": None, "Activity": by_turns("Warranty", "Start-up")}, "kind", "Activity"),
        ({"Cost element": by_turns(716101, 716204)}, "cost", None),
        ({"Counter": same("00000001")}, "meter_reading", None),
        ({"Order": same("yes")}, "order_id", None),
        ({"Machine stopped": lambda n, start: ("Yes", "No")[n % 2]}, "stopped", "Machine stopped"),
        ({"Breakdown": lambda n, start: ("X", "")[n % 2]}, "stopped", None),
    ],
)  # fmt: skip
def test_what_is_mapped(drafted, columns, name, expected):
    assert drafted(columns).columns.get(name) == expected


@pytest.mark.parametrize(
    ("columns", "unit"),
    [
        ({"Parada (min)": same(150)}, "min"),
        ({"Downtime": same(150), "End": at(BOTH, LENGTH)}, "min"),
        ({"Duration": same(150), "End": at(BOTH, LENGTH)}, "min"),
        ({"Breakdown dur.": same(150), "Unit": same("MIN")}, {"column": "Unit"}),
        ({"Downtime": same(9000), "End": at(BOTH, LENGTH)}, "s"),
        ({"AUSZT": same(9000), "MAUEH": same("H")}, "s"),
        ({"MaintObjectDowntimeDuration": same(9000), "Unit": same("H")}, "s"),
        ({"QMIH-AUSZT": same(9000)}, "s"),
        ({"Downtime": same("2:30")}, None),
    ],
)
def test_units_of_downtime(drafted, columns, unit):
    source = drafted(columns).source
    assert source["columns"]["downtime_hours"] == next(iter(columns))
    assert source.get("units", {}).get("downtime_hours") == unit


def test_the_time_of_going_down_is_not_a_downtime(drafted):
    columns = {"Start": None, "Date": at(DAY), "Down Time": at(CLOCK), "Up Time": at(CLOCK, LENGTH)}
    mapped = drafted(columns).columns
    assert (mapped["started_at"], mapped["ended_at"]) == (
        ["Date", "Down Time"],
        ["Date", "Up Time"],
    )
    assert "downtime_hours" not in mapped


def test_unplanned_stops_are_not_all_failures_where_reasons_say_so(drafted):
    kinds, reasons = by_turns("Unplanned", "Planned"), by_turns("Jam", "Changeover", "No material")
    assert drafted({"Type": kinds, "Reason": reasons}).columns["kind"] == "Reason"


def test_a_time_that_repeats_the_starts_is_no_length(drafted):
    night = [f"2024-{1 + n // 4:02}-{1 + n * n % 27:02} 0{n % 4}:{10 + n}" for n in range(40)]
    draft = drafted([["Asset", "Date", "Hora salida"]] + [["A", at, at[-5:]] for at in night])
    assert draft.columns == {"asset_id": "Asset", "started_at": "Date"}


def test_a_date_that_is_merely_current_is_no_actual_start(drafted):
    columns = {"Start": None, "Estimación actual": at(BOTH, LENGTH), "Inicio corte": at(BOTH)}
    assert drafted(columns).columns["started_at"] == "Inicio corte"


def test_an_end_that_few_rows_have_yields_to_a_full_one(drafted):
    def seldom(n, start):
        return f"{start + WEEK:{BOTH}}" if n % 5 == 0 else ""

    draft = drafted({"Objectif fin": seldom, "Fin effective": at(BOTH, LENGTH)})
    assert draft.columns["ended_at"] == "Fin effective"


@pytest.mark.parametrize(("hours", "asset"), [(0, ["Station", "Unit"]), (5, "Unit")])
def test_a_name_that_is_down_in_two_places_at_once_is_two_assets(drafted, hours, asset):
    rows = [["Station", "Unit", "Start", "End"]]
    for day in (1, 2, 5, 11, 12, 20):
        for n, station in enumerate(("Alder", "Birch", "Cedar")):
            when = f"2024-03-{day:02} {2 + n * hours:02}"
            rows.append([station, f"GEN_{'KLM'[day % 3]}", f"{when}:{day + n:02}", f"{when}:55"])
    assert drafted(rows).columns["asset_id"] == asset


def test_a_code_that_assets_share_is_no_order_id(drafted):
    columns = {"Repair code": by_turns(*range(101, 108)), "Repair order no": lambda n, _: f"R{n}"}
    assert drafted(columns).columns["order_id"] == "Repair order no"


def test_small_counts_are_no_assets(drafted):
    assert "asset_id" not in drafted({"Asset": None, "attempts": by_turns(1, 2, 3, 5, 9)}).columns
