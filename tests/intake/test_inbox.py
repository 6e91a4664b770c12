"""Which files are read, passed over or refused, in the inbox and in its archives."""

import gzip

import pytest

from fleetlife.errors import DataError
from fleetlife.intake import limits
from fleetlife.intake.formats import delimited
from fleetlife.intake.versions import arrivals
from fleetlife.warehouse import store
from tests.intake.forms import xml_workbook, zipped

LOG = b"asset_id,kind,started_at\nA,service,2024-01-01\n"
OWN = b"Unit,kind,started_at\nB,service,2024-01-02\n"


@pytest.mark.parametrize(
    ("name", "content", "complaint"),
    [
        ("a.zip", zipped({"../../out.csv": LOG}), "outside its own folder"),
        ("a.zip", zipped({"/out.csv": LOG}), "outside its own folder"),
        ("a.zip", zipped({"a\\..\\..\\out.csv": LOG}), "outside its own folder"),
        ("a.zip", zipped({"C:out.csv": LOG}), "outside its own folder"),
        ("a.zip", zipped({"b.zip": zipped({"a.csv": LOG})}), "nested"),
        ("a.zip", zipped({"b.csv": zipped({"a.csv": LOG})}), "nested"),
        ("a.csv.gz", gzip.compress(gzip.compress(LOG)), "nested"),
        ("a.zip", zipped({"a.csv": LOG * 100_000}), "bytes when unpacked"),
        ("a.csv.gz", gzip.compress(LOG * 100_000), "bytes when unpacked"),
        ("a.zip", zipped({f"{n}.csv": LOG for n in range(4)}), "files in an archive"),
        ("a.zip", zipped({"a.csv": b"a," * 2_001}), "2,000 columns"),
    ],
    ids=range(11),
)
def test_an_archive_is_refused_and_nothing_is_left_of_it(
    intake, monkeypatch, name, content, complaint
):
    monkeypatch.setattr(limits, "FREELY_UNPACKED_BYTES", 100_000)
    monkeypatch.setattr(limits, "MAX_MEMBERS", 3)
    with pytest.raises(DataError, match=f"{name}.*{complaint}"):
        intake.put("log.csv", LOG).put(name, content).run()
    left = {path.name for path in intake.folder.root.rglob("*") if path.is_file()}
    assert left == {"log.csv", name}
    assert not list(intake.folder.root.parent.glob("out.csv"))


@pytest.mark.parametrize(
    ("name", "pattern"),
    [("a.csv.gz", "a.csv"), ("a.zip", "a.zip"), ("a.zip", "a.zip/*/*.csv"), ("a.zip", "*.csv")],
)
def test_a_pattern_reaches_into_an_archive(intake, name, pattern):
    intake.settings = (
        f'sources = [{{files="{pattern}", table="work_orders", columns.asset_id="Unit"}}]'
    )
    members = {"x/b.csv": OWN, "__MACOSX/._b.csv": b"\0", "manual.pdf": b"%PDF"}
    intake.put(name, zipped(members) if name == "a.zip" else gzip.compress(OWN)).run()
    assert intake.column("file") == ["a.zip/x/b.csv" if name == "a.zip" else name]
    assert [file.in_inbox for file in store.stored_files(intake.folder)] == [True]


def test_what_may_be_no_export_is_passed_over(intake):
    others = {
        "manual.html": b"<html><p>No table here",
        "phones.htm": b"<table><tr><td>Who<td>Number<tr><td>Stores<td>12</table>",
        "cut.json": b'[{"asset_id": "A", ',
        "notes.dat": "Насос".encode("cp1251"),
        "old.zip": b"PK\x03\x04 and no more",
        "old.7z": b"7z",
    }
    unmentioned = {
        "photo.png": b"\x89PNG\0\0",
        "LICENSE": b"Free.\n",
        "b.csv.off": LOG.replace(b"A", b"B"),
    }
    for name, content in (others | unmentioned).items():
        intake.put(name, content)
    with pytest.raises(
        DataError, match=r"No file in the inbox can be read(?s:.*)phones\.htm.*fit no"
    ):
        intake.run()
    assert intake.put("log.csv", LOG).run().column("asset_id") == ["A"]
    assert intake.column("subject", "warnings") == sorted(others)
    intake.settings = 'sources = [{ files = "*", table = "work_orders" }]'
    assert intake.run().column("subject", "warnings") == sorted(others)
    intake.settings = 'sources = [{ files = "*.json", table = "work_orders" }]'
    with pytest.raises(DataError, match=r"cut\.json is damaged"):
        intake.run()


@pytest.mark.parametrize(
    ("row", "complaint"),
    [("Насос,service,2024-01-01", 'encoding = "cp1251"'), ("A,service,01/02/2024", "date_order")],
)
def test_an_optional_file_that_fits_a_table_is_held_to_the_rules(intake, row, complaint):
    intake.put("log.csv", LOG).put("b.dat", f"asset_id,kind,started_at\n{row}".encode("cp1251"))
    with pytest.raises(DataError, match=complaint):
        intake.run()


def test_xml_entities_are_never_expanded(intake, tmp_path):
    (tmp_path / "other.txt").write_text("from another file")
    prologue = f'<!DOCTYPE Workbook [<!ENTITY e SYSTEM "{(tmp_path / "other.txt").as_uri()}">]>'
    rows = '<Row><Cell><Data ss:Type="String">&e;</Data></Cell></Row>'
    with pytest.raises(DataError, match="declares entities"):
        intake.put("a.xml", xml_workbook(rows, prologue=prologue)).run()


def test_a_mended_reader_mends_the_store(intake, monkeypatch):
    content = "asset_id,kind,started_at\nSão,service,2024-01-01\n"
    with monkeypatch.context() as patch:
        patch.setattr(delimited, "settle_encoding", lambda *_: ("latin-1", None))
        assert intake.put("a.csv", content).run().column("asset_id") == ["SÃ£o"]
    (mark,) = store.cache_folder(intake.folder).glob("readers-*")
    mark.rename(mark.with_name("readers-of-the-last-release"))
    assert intake.run().rows("select asset_id, state from input_work_orders, input_files") == [
        ("São", "unchanged")
    ]
    monkeypatch.delattr(arrivals, "read_sheets")
    assert intake.run().column("asset_id") == ["São"]
