"""What a header says by itself: its role and its unit."""

import pytest

from fleetlife.intake.drafting.labels import read_label
from fleetlife.intake.drafting.roles import SYNONYMS
from fleetlife.schema.inputs import INPUTS


def test_every_synonym_finds_its_role():
    for role, synonyms in SYNONYMS.items():
        assert all(role in read_label(word.strip()).ranks for word in synonyms.split(","))


def test_every_input_column_is_known_by_its_own_name():
    assert all(read_label(name).ranks for table in INPUTS.values() for name in table.columns)


@pytest.mark.parametrize(
    ("header", "role", "unit"),
    [
        ("TEMPO DE PARADA (min)", "downtime", "min"),
        ("downtime_days", "downtime", "d"),
        ("Downtime in hours", "downtime", "h"),
        ("Custo Total (R$)", "cost.total", "money"),
        ("WORKORDER.WONUM", "order", None),
        ("Downtime (s)", "downtime", "s"),
        ("Comment(s)", "description", None),
        ("EQ_EQUIP_NO", "asset.id", None),
        ("MACHINEID", "asset.id", None),
        ("DATETIME_OUT_SERVICE", "start.failure", None),
        ("Störungsbeginn", "start.failure", None),
        ("Ausfalldauer [min]", "downtime", "min"),
        ("Durée d'arrêt (h)", "downtime", "h"),
        ("Koniec awarii", "end.failure", None),
        ("Arıza başlangıç tarihi", "start.failure", None),
        ("Время простоя, ч", "downtime", "h"),
        ("设备编号", "asset.id", None),
        ("故障終了時間", "end.failure", None),
        ("설비 번호", "asset.id", None),
        ("Odometer (km)", "meter", "km"),
        ("estimated_return", "end.planned", None),
        ("Nº da O.S.", "order", None),
        ("Date of failure (dd/mm/yyyy)", "start.failure", None),
    ],
)
def test_spellings_and_units(header, role, unit):
    label = read_label(header)
    assert (role in label.ranks, label.unit) == (True, unit)


@pytest.mark.parametrize("header", ["Downtime (%)", "Cost (k$)", "Cost center", "Operator ID"])
def test_a_qualified_header_is_something_else(header):
    assert not read_label(header).says("downtime", "cost.total", "asset.id", "order")
