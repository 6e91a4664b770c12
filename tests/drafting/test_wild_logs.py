"""Habits of logs that are kept by hand or by small systems. All logs are simulated."""

from datetime import timedelta

import pytest

from fleetlife.intake.drafting.labels import read_label
from tests.drafting.exports import BOTH, CLOCK, DAY, LENGTH, WEEK, Drafted, at, by_turns, log, same

STREETS = by_turns("12 Oak St", "4 Main Ave", "77 River Rd", "9 Hill Lane", "21 Park Rd")
FAULTS = by_turns("Seal leaking", "Belt broken", "Motor tripped")


def scattered(pattern, count=40):
    """Numbers in no order, which come back after `count` rows."""
    return lambda n, _: pattern.format(5000 + 131 * (17 * n % count))


@pytest.mark.parametrize(
    ("columns", "asset"),
    [
        ({"Station": by_turns("T-1", "T-2", "T-3"), "Serial number": scattered("{}")},
         "Serial number"),
        ({"Device": by_turns("Acme HT45", "Brio C300"), "Serial no": scattered("A{}", 8)},
         "Serial no"),
        ({"Serial no": lambda n, _: n + 1, "Location": STREETS}, "Location"),
        ({"Address": STREETS, "Bollard no": scattered("B{}")}, "Bollard no"),
        ({"Address": STREETS, "Docket no": lambda n, _: f"D{700 + n}"}, "Address"),
        ({"Name": by_turns("Ann Lee", "Bo Ek"), "vending_machine_id": scattered("v{}", 8)},
         "vending_machine_id"),
        ({"Which machine has the problem?": by_turns("Big red", "Old Joe", "No 3")},
         "Which machine has the problem?"),
        ({"Machine": by_turns("Saw", "Kiln 2"), "Sensor ID": scattered("S{}", 8)}, "Machine"),
        ({"Equipment name": by_turns("ECG", "X-ray"), "Barcode": scattered("{}", 8)}, "Barcode"),
        ({"Machine_ID": lambda *_: 1, "Local_id": by_turns(1, 2, 3, "")}, "Machine_ID"),
        ({"Train no": scattered("{}", 20), "Loco": scattered("{}", 8)}, "Loco"),
        ({"A": scattered("K{}", 8), "B": scattered("M{}", 9), "Model": by_turns("X", "Y")}, "A"),
        ({"Crane": by_turns("QC1", "QC2"), "Vessel": by_turns("Anna", "Ohio", "Oslo")}, "Crane"),
        ({"Station": STREETS, "Pump": by_turns(1, 2)}, ["Station", "Pump"]),
        ({"Steriliser": by_turns("Alder", "Birch", "Cedar", "Elm")}, "Steriliser"),
    ],
)  # fmt: skip
def test_the_asset(drafted, columns, asset):
    assert drafted({"Asset": None} | columns).columns["asset_id"] == asset


@pytest.mark.parametrize(
    ("columns", "start"),
    [
        ({"Difficulty date": at(BOTH), "Submitted": at(BOTH, WEEK)}, "Difficulty date"),
        ({"Visit": at(BOTH, WEEK), "Submitted": at(BOTH)}, "Submitted"),
        ({"DOF": at(BOTH), "Planned": at(BOTH, WEEK)}, "DOF"),
        ({"Created": at(BOTH), "Submitted": at(BOTH, LENGTH)}, "Created"),
        ({"Attended": at(BOTH, LENGTH), "Logged": at(BOTH)}, "Logged"),
        ({"Purchase date": at(DAY, -99 * WEEK), "Reported": at(DAY)}, "Reported"),
        ({"Registration date": at(DAY, -99 * WEEK), "Reported": at(DAY)}, "Reported"),
        ({"Arrived": at(BOTH, LENGTH), "Call received": at(BOTH)}, "Call received"),
        ({"Date": at(DAY), "Hora detención": lambda n, _: f"{5 * n % 24}:10"},
         ["Date", "Hora detención"]),
    ],
)  # fmt: skip
def test_the_start(drafted, columns, start):
    assert drafted({"Start": None} | columns).columns["started_at"] == start


@pytest.mark.parametrize("are_clocks", [False, True])
@pytest.mark.parametrize(
    ("first", "second"),
    [
        ("Event start", "Event stop"),
        ("Stop time", "Start time"),
        ("Time off", "Time on"),
        ("Alarm on", "Alarm off"),
        ("Shutdown", "Startup"),
        ("Status from", "Status until"),
        ("Down at", "Up at"),
        ("Opened", "Closed"),
        ("Breakdown time", "Repair time"),
        ("Start downtime", "End downtime"),
    ],
)
def test_a_start_and_its_end(drafted, first, second, are_clocks):
    pattern, day = (CLOCK, ["Date"]) if are_clocks else (BOTH, [])
    columns = {"Start": None} | dict.fromkeys(day, at(DAY))
    found = drafted(columns | {first: at(pattern), second: at(pattern, LENGTH)}).columns
    expected = ([*day, first], [*day, second]) if day else (first, second)
    assert (found["started_at"], found["ended_at"]) == expected


@pytest.mark.parametrize(
    ("columns", "name", "expected"),
    [
        ({"Min Delay": by_turns(5, 12)}, "downtime_hours", "Min Delay"),
        ({"Ore fermo": by_turns(5, 12)}, "downtime_hours", "Ore fermo"),
        ({"DT Minutes": by_turns(5, 12)}, "downtime_hours", "DT Minutes"),
        ({"Repair hours": by_turns(5, 12)}, "downtime_hours", "Repair hours"),
        ({"MTTR (min)": by_turns(5, 12)}, "downtime_hours", "MTTR (min)"),
        ({"Production loss (min)": by_turns(5, 12)}, "downtime_hours", "Production loss (min)"),
        ({"Time to fix (h)": by_turns(5, 12)}, "downtime_hours", "Time to fix (h)"),
        ({"Travel time (min)": by_turns(5, 12)}, "downtime_hours", None),
        ({"Duration": same("0 hrs, 28 mins")}, "downtime_hours", "Duration"),
        ({"State hrs": same(2.5), "End": at(BOTH, LENGTH)}, "downtime_hours", "State hrs"),
        ({"Duration (min)": by_turns(50, 70), "Seen": lambda n, t: t + timedelta(minutes=1 + n)},
         "downtime_hours", "Duration (min)"),
        ({"Start": None, "Date of breakdown": at(DAY),
          "Date of repair": lambda n, t: f"{t + timedelta(days=1 + n % 5):{DAY}}"},
         "ended_at", "Date of repair"),
        ({"Stop code": lambda n, _: 101 + n % 7}, "order_id", None),
        ({"Order": lambda n, _: 101 + n // 4}, "order_id", "Order"),
        ({"Purchase price": lambda n, _: 20 + 9 * n}, "cost", None),
        ({"Costo_Total_PEN": lambda n, _: 20 + 9 * n}, "cost", "Costo_Total_PEN"),
        ({"Cost avoided": lambda n, _: 20 + 9 * n}, "cost", None),
        ({"What": FAULTS}, "description", "What"),
        ({"Tariff": lambda n, _: f"${20 + 9 * n}.50"}, "cost", None),
        ({"X": lambda n, _: f"${(30, 95, 400, 70)[n % 4]}.50"}, "cost", None),
    ],
)  # fmt: skip
def test_lengths_orders_and_costs(drafted, columns, name, expected):
    assert drafted(columns).columns.get(name) == expected


@pytest.mark.parametrize(
    ("price", "is_doubted"), [(by_turns(95, 110, 125), True), (lambda n, _: 20 + 7 * n, False)]
)
def test_a_cost_that_repeats_as_a_rate_does_is_marked(drafted, price, is_doubted):
    draft = drafted({"Price": price})
    assert draft.columns["cost"] == "Price"
    assert ('CHECK: "Price" is taken as the cost, but it repeats' in draft.said) == is_doubted


@pytest.mark.parametrize(
    ("columns", "kind"),
    [
        ({"Nature of work": by_turns("Plant trouble", "Ambient"),
          "Outage type": by_turns("Forced", "Planned")}, "Outage type"),
        ({"Incident": by_turns("Mechanical", "Diversion", "Cleaning")}, "Incident"),
        ({"Delay type": by_turns("Operational", "Mechanical", "Planned")}, "Delay type"),
        ({"Call type": by_turns("No cool", "PM visit", "No heat")}, "Call type"),
        ({"State": by_turns("Running", "Down", "Idle")}, "State"),
        ({"Status text": by_turns("Wartung", "Netz", "Pitch")}, "Status text"),
        ({"P/U": by_turns("U", "P")}, "P/U"),
        ({"Reason": by_turns("Not running", "Running hot", "Jam")}, None),
        ({"is_failure": by_turns(1, 0)}, "is_failure"),
        ({"Breakdown": by_turns("X", "")}, None),
        ({"Occurrences": by_turns(1, 2, 3)}, None),
        ({"Provider": by_turns("Repair cafe", "Repair hub")}, None),
        ({"Problem": by_turns("Rough", "Hot"), "Action": by_turns("Cleaning", "Washing")}, None),
        ({"Problem": FAULTS, "Action": by_turns("Repair", "Inspection")}, "Action"),
    ],
)  # fmt: skip
def test_the_kind(drafted, columns, kind):
    draft = drafted({"Type": None} | columns)
    assert draft.columns.get("kind") == kind
    assert draft.source.get("constants", {}).get("kind") == (None if kind else "corrective")


@pytest.mark.parametrize(("more", "kind"), [({}, None), ({"Fault": FAULTS}, "corrective")])
def test_orders_for_goods_are_not_taken_for_failures(drafted, more, kind):
    goods = {"Type": None, "Product": by_turns("Desk", "Lamp"), "Quantity": by_turns(1, 4, 2)}
    draft = drafted(goods | more)
    assert draft.source.get("constants", {}).get("kind") == kind
    assert ('"Product" speaks of sales or production' in draft.said) == (not kind)


@pytest.mark.parametrize(
    ("header", "status"),
    [("Status", "Completed - Dup"), ("Status", "To do"), ("Stage", "Skipped"), ("Outcome", "Void")],
)
def test_work_that_was_not_done_is_left_out(drafted, header, status):
    draft = drafted({header: by_turns("Completed", "Open", status)})
    assert draft.source["where"] == {header: {"not": [status]}}


def test_advice_is_no_status(drafted):
    advice = by_turns("Continue with scheduled servicing", "Keep the valve closed")
    assert "where" not in drafted({"Next action": advice}).source


@pytest.mark.parametrize("header", ["Invoice date", "Date added", "Warranty expiry", "Export date"])
def test_a_date_of_paperwork_is_no_start_and_no_end(drafted, header):
    later = {header: lambda n, start: f"{start + timedelta(days=1 + n % 5):{DAY}}"}
    found = drafted({"Start": None} | later | {"Service date": at(DAY)}).columns
    assert (found["started_at"], found.get("ended_at")) == ("Service date", None)


def test_a_letter_in_front_makes_another_word():
    assert "end" not in read_label("Vending").ideas


def test_a_wordy_log_without_headers_goes_by_position(tmp_path):
    more = {"Text": FAULTS, "By": same("Ann Lee"), "Shift": same("late")}
    draft = Drafted(tmp_path, {"log.csv": log(**more)[1:]})
    assert [draft.columns[name] for name in ("asset_id", "kind", "started_at")] == [
        "(column 1)",
        "(column 2)",
        "(column 3)",
    ]
    assert "40 rows of work orders" in draft.said


def test_figures_without_headers_are_refused(tmp_path):
    draft = Drafted(tmp_path, {"log.csv": [[n, 2 * n, 7] for n in range(20)]})
    assert "log.csv has no row of headers. Add one" in draft.said
