"""Which input a table is taken for, and the inputs other than the log."""

from tests.drafting.exports import Drafted, by_turns, log


def test_a_file_named_for_failures_is_a_log_of_them(tmp_path):
    rows = log(Asset=None, Type=None, Zóna=by_turns(10, 11), Hossz=lambda n, _: n / 7)
    assert Drafted(tmp_path, {"faults.csv": rows}).source["constants"]["kind"] == "corrective"


def test_lifetimes_take_their_unit_from_the_header(drafted):
    source = drafted("Tipo;Vida (dias);Falhou\nbomba;120;sim\nbomba;340;não\n").source
    assert source["table"] == "lifetimes"
    assert source["columns"] == {"family": "Tipo", "age_hours": "Vida (dias)", "failed": "Falhou"}
    assert source["units"] == {"age_hours": "d"}


def test_lifetimes_without_a_unit_or_with_a_censoring_flag_are_left_open(drafted):
    draft = drafted("Family,Time,Censored\nfan,12,0\nfan,34,1\n")
    assert draft.columns == {"family": "Family"}
    assert '# units.age_hours = "?"' in draft.text
    assert '# values.failed.1 = "?"' in draft.text


def test_trips(drafted):
    draft = drafted(
        "Flight,Tail,Date,STD,Status,Dep delay (min)\n"
        "101,PR-A,2024-01-02,08:00,Landed,0\n101,PR-A,2024-01-03,08:00,Cancelled,\n"
    )
    assert draft.source["table"] == "trips"
    assert draft.columns == {
        "asset_id": "Tail",
        "scheduled_at": ["Date", "STD"],
        "outcome": "Status",
        "delay_minutes": "Dep delay (min)",
    }
    assert '# values.outcome.Landed = "?"' in draft.text


def test_a_register_in_portuguese(drafted):
    source = drafted(
        "Código;Descrição;Tipo;Data de instalação;Turnos\n"
        "E-1;Elétrica;Empilhadeira;15/03/2015;2\nE-2;Gás;Empilhadeira;20/07/2018;3\n"
    ).source
    assert source["table"] == "assets"
    assert source["columns"] == {
        "asset_id": "Código",
        "family": "Tipo",
        "installed_on": "Data de instalação",
        "shifts": "Turnos",
    }


def test_a_short_log_with_families_is_not_a_register(drafted):
    draft = drafted("Asset ID,Family,Type,Date\nA,pump,CM,2024-01-31\nB,pump,PM,2024-02-01\n")
    assert draft.source["table"] == "work_orders"


def test_labels_in_a_title_are_not_the_header(drafted):
    draft = drafted("Plant:,Date:\nAsset,Date,Who\nA,2024-01-31,Stores\nA,2024-02-01,Stores\n")
    assert draft.columns == {"asset_id": "Asset", "started_at": "Date"}


def test_a_lone_table_of_irregular_dates_is_taken_for_the_log(drafted):
    draft = drafted({"Asset": None, "Type": None, "X": lambda n, start: 3013.4 + n * n / 7})
    assert draft.columns == {"started_at": "Start"}
    assert "Only its dates suggest" in draft.text
