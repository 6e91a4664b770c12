"""Files to cells: encodings, delimiters, quotes, workbooks, and the limits."""

import os
import uuid
import zipfile
from datetime import date, time, timedelta

import openpyxl
import pandas as pd
import pyarrow as pa
import pyarrow.parquet as pq
import pytest
import xlwt
from odf.opendocument import OpenDocumentSpreadsheet
from odf.table import Table, TableCell, TableRow

from fleetlife.errors import DataError, TransientError
from fleetlife.intake import limits
from fleetlife.intake.formats import delimited
from fleetlife.intake.formats.detection import read_sheets
from tests.intake.forms import FORMS


def read(path, content=None, encoding=None):
    if content is not None:
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
    sheets = read_sheets(path, path.name, encoding)
    rows = (row for sheet in sheets for batch in sheet.batches for row in batch.to_pylist())
    return {row["line"]: row["cells"] for row in rows}


@pytest.fixture
def csv(tmp_path):
    return tmp_path / "log.csv"


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-be", "utf-32", "cp1252"])
@pytest.mark.parametrize("end", ["\n", "\r\n", "\r"])
def test_encodings_and_line_ends(csv, encoding, end):
    text = 'sep=|\nname|note\n\nSão João|"a\nb"\nx|5 €'.replace("\n", end)
    expected = {2: ["name", "note"], 4: ["São João", "a\nb"], 6: ["x", "5 €"]}
    assert read(csv, text.encode(encoding)) == expected


def test_doubled_line_ends_count_once(csv):
    assert read(csv, "a,b\r\r\n1,2\r\r\n") == {1: ["a", "b"], 2: ["1", "2"]}


@pytest.mark.parametrize(("name", "encoding"), [("Насос", "cp1251"), ("Vedação", "cp850")])
def test_another_code_page_needs_the_setting(csv, name, encoding):
    content = f"a,b\n{name},1\n".encode(encoding)
    with pytest.raises(DataError, match=r"line 2.*encoding ="):
        read(csv, content)
    assert read(csv, content, encoding)[2] == [name, "1"]


def test_mixed_encodings_are_refused(csv):
    with pytest.raises(DataError, match=r"line 3.*UTF-8"):
        read(csv, "a,b\nSão,1\n".encode() + "São,2\n".encode("cp1252"))


@pytest.mark.parametrize("sign", "^~¦\x01\x1f")
def test_a_rare_delimiter_counts_only_if_the_header_has_it(csv, sign):
    assert read(csv, "unit;day;cost\nA;4;1,5\n".replace(";", sign))[2] == ["A", "4", "1,5"]
    assert read(csv, f"unit,note\nA,{sign * 9}<b>\n")[2] == ["A", f"{sign * 9}<b>"]


def test_commas_in_titles_and_numbers_are_no_delimiter(csv):
    assert read(csv, "Plant 1, May\nunit;cost\nA;1,5\nB;2,5\n")[3] == ["A", "1,5"]


@pytest.mark.parametrize(
    ("written", "meant"),
    [
        ('"an ""O"" ring"', 'an "O" ring'),
        (r'"an \"O\" ring, blown"', 'an "O" ring, blown'),
        (r'"ends in \"O\""', 'ends in "O"'),
        ('"C:\\logs\\"', "C:\\logs\\"),
        ('"O" ring', '"O" ring'),
        ('"an "O" ring"', 'an "O" ring'),
        ('"never closed', '"never closed'),
    ],
)
def test_quoting_never_costs_a_row(csv, written, meant):
    rows = read(csv, f'id,note,cost\n1,{written},5\n2,plain,6\n3,pipe 2",7\n')
    assert list(rows.values())[1:] == [
        ["1", meant, "5"],
        ["2", "plain", "6"],
        ["3", 'pipe 2"', "7"],
    ]


def test_blank_lines_among_quoted_rows_are_counted(csv):
    rows = read(csv, '"a","b"\n\n"1","x,y"\n\n\n"2",NA\n')
    assert rows == {1: ["a", "b"], 3: ["1", "x,y"], 6: ["2", "NA"]}


def test_a_note_of_several_lines_is_not_taken_for_rows(csv):
    rows = read(csv, 'a,b,c\n1,2,"ends\n"\n3,4,"parts:\nnut, bolt, seal"\n')
    assert list(rows.values())[1:] == [["1", "2", "ends\n"], ["3", "4", "parts:\nnut, bolt, seal"]]


def test_a_mark_alone_is_no_row(csv):
    assert read(csv, b"\xef\xbb\xbf") == {}


def test_a_cell_may_run_across_blocks(csv, monkeypatch):
    monkeypatch.setattr(delimited, "_BLOCK_CHARACTERS", 10)
    monkeypatch.setattr(delimited, "_PIECE_CHARACTERS", 3)
    rows = read(csv, "a,b\n" + '1,"x\ny\nz"\n2,w\n' * 5)
    assert list(rows) == [1, 2, 5, 6, 9, 10, 13, 14, 17, 18, 21]
    assert list(rows.values())[1:] == [["1", "x\ny\nz"], ["2", "w"]] * 5


def test_xlsx_cells_keep_their_meaning_and_their_row(tmp_path):
    book = openpyxl.Workbook()
    cells = [10004711, 1.234, date(2024, 3, 4), time(8, 30), timedelta(hours=26.25), "Pump", 7]
    for column, value in enumerate(cells, 2):
        book.active.cell(3, column, value)
    book.active["B4"] = "below"
    book.active.merge_cells("G3:G4")
    book.active.merge_cells("H3:H4")
    book.save(tmp_path / "log.xlsx")
    assert read(tmp_path / "log.xlsx") == {
        3: ["10004711", "\x001.234", "2024-03-04", "08:30:00", "26:15:00", "Pump", "7"],
        4: ["below", "", "", "", "", "Pump", ""],
    }


def test_xls_ods_and_parquet(tmp_path):
    frame = pd.DataFrame({"id": [7.0], "hours": [1.234], "day": [pd.Timestamp("2024-03-04 08:30")]})
    frame.to_excel(tmp_path / "log.ods", index=False)
    frame.to_parquet(tmp_path / "log.parquet")
    book = xlwt.Workbook()
    sheet = book.add_sheet("log")
    sheet.write(1, 0, 7)
    sheet.write(1, 1, 1.234)
    sheet.write(1, 2, frame.day[0], xlwt.easyxf(num_format_str="D/M/YY h:mm"))
    book.save(tmp_path / "log.xls")
    for name in ("log.ods", "log.parquet", "log.xls"):
        number, hours, day = read(tmp_path / name)[2]
        assert (number, hours, day[:19]) == ("7", "\x001.234", "2024-03-04 08:30:00")


def write_ods(path, cells, repeats=1):
    book, table, row = OpenDocumentSpreadsheet(), Table(), TableRow(numberrowsrepeated=repeats)
    table.setAttribute("name", "log")
    for cell in cells:
        row.addElement(TableCell(**cell))
    table.addElement(row)
    book.spreadsheet.addElement(table)
    book.save(str(path))
    return path


def test_ods_durations_of_a_day_and_more(tmp_path):
    clocks = {"PT26H15M00S": "26:15:00", "P1DT2H": "26:00:00", "-PT01H00M00S": "-1:00:00"}
    cells = [{"valuetype": "time", "timevalue": value} for value in clocks]
    assert read(write_ods(tmp_path / "log.ods", cells)) == {1: list(clocks.values())}


def test_an_ods_is_measured_before_it_is_unpacked(tmp_path):
    cell = {"valuetype": "float", "value": 1, "numbercolumnsrepeated": 1000}
    with pytest.raises(DataError, match="cells in a sheet"):
        read(write_ods(tmp_path / "log.ods", [cell], repeats=1_000_000))


def test_a_number_too_large_for_its_time_format(tmp_path):
    book = openpyxl.Workbook()
    book.active.cell(3, 2, 1e15).number_format = "[h]:mm"
    book.save(tmp_path / "log.xlsx")
    with pytest.raises(DataError, match=r"line 3.*Format it as a number"):
        read(tmp_path / "log.xlsx")


def test_binary_ids_in_parquet_stay_distinct(tmp_path):
    key = uuid.UUID(int=2**127 + 1)
    columns = {"uuid": pa.array([key.bytes, None], pa.binary(16)), "raw": [b"\xff1", b"\xff2"]}
    pq.write_table(pa.table(columns | {"list": [[1], None]}), tmp_path / "log.parquet")
    rows = read(tmp_path / "log.parquet")
    assert (rows[2][:2], rows[3]) == ([str(key), "0xff31"], ["", "0xff32", ""])


def test_half_a_workbook_is_waited_for_only_while_it_is_fresh(tmp_path):
    path = tmp_path / "log.xlsx"
    openpyxl.Workbook().save(path)
    with pytest.raises(TransientError, match=r"log\.xlsx"):
        read(path, path.read_bytes()[:2000])
    os.utime(path, (0, 0))
    with pytest.raises(DataError, match="damaged"):
        read(path)


@pytest.mark.parametrize(
    ("content", "complaint"),
    [
        ("a,b\n1," + "x" * 1_000_001, "line 2.*characters in a cell"),
        ('a,b\n1,"' + "x" * 1_000_001 + '"', "line 2.*characters in a cell"),
        ("a," * 2_001, "line 1.*2,000 columns"),
        ("x" * 8_000_000, "bytes in a line"),
        ("<html><table>", "web page"),
        ("a,b\n1,2\n" * 600 + "\0" * 9000, "not text"),
    ],
    ids=range(6),
)
def test_text_past_the_limits(csv, content, complaint):
    with pytest.raises(DataError, match=complaint):
        read(csv, content)


def test_workbooks_past_the_limits(tmp_path, monkeypatch):
    path = tmp_path / "log.xlsx"
    book = openpyxl.Workbook()
    for address in ("A1", "ZY999999", "ZZ999999", "ZY1000000", "ZZ1000000"):
        book.active[address] = "two tables, far apart"
    book.save(path)
    with pytest.raises(DataError, match="cells in a sheet"):
        read(path)
    monkeypatch.setattr(limits, "MAX_UNPACKED_WORKBOOK_BYTES", 100_000)
    with zipfile.ZipFile(path, "a", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("xl/padding.xml", " " * 100_000)
    with pytest.raises(DataError, match="unpacked"):
        read(path)


@pytest.mark.parametrize("name", ["plain.csv", "list.txt", "page.htm", "book.xml", "list.json"])
def test_a_doubt_about_the_code_page_comes_with_the_sheet(tmp_path, name):
    text = FORMS[name]([["asset_id", "kind", "cost"], ["Metel", "service", 1.5]]).decode()
    path = tmp_path / name
    for encoding, declared, is_doubted in [
        ("cp1250", None, True),
        ("cp1250", "cp1250", False),
        ("utf-8", None, False),
    ]:
        path.write_bytes(text.replace("Metel", "Mętel").encode(encoding))
        doubts = [sheet.doubt or "" for sheet in read_sheets(path, name, declared)]
        assert {'"cp1250" would give' in doubt for doubt in doubts} == {is_doubted}
