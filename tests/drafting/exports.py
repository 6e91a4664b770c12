"""Simulated exports, laid out as SAP PM and Maximo write them, and ways to draft from them."""

import csv
import re
import tomllib
from datetime import datetime, timedelta

import openpyxl

from fleetlife.intake.drafting.starting import start_fleet

# Forty jobs on four machines. Every third is planned, and each lasts two and a half hours.
JOBS = [
    (n, n % 4, n % 3 == 0, datetime(2023, 1, 14, 8, 30) + timedelta(days=9 * n, minutes=10 * n))
    for n in range(40)
]
LENGTH = timedelta(hours=2.5)
WEEK = timedelta(days=7)
DAY, CLOCK, BOTH = "%d/%m/%Y", "%H:%M", "%Y-%m-%d %H:%M"


class Drafted:
    """Drafts from `files`: text, or a workbook as a dict of sheets, or a list of rows for CSV."""

    def __init__(self, root, files):
        self.root = root
        for name, content in files.items():
            _write(root / "inbox" / name, content)
        self.output = start_fleet(root)
        self.said = " ".join(self.output.split())

    @property
    def text(self):
        return (self.root / "fleetlife.toml").read_text(encoding="utf-8")

    @property
    def sources(self):
        return tomllib.loads(self.text).get("sources", [])

    @property
    def source(self):
        (source,) = self.sources
        return source

    @property
    def columns(self):
        return self.source.get("columns", {})

    def switch_on(self, start, value=None):
        """As a user would: delete the # of the line that starts so, and fill in its value."""
        (line,) = re.findall(rf"(?m)^# {re.escape(start)}.*$", self.text)
        edited = line[2:] if value is None else re.sub(r'= "\??"', f'= "{value}"', line[2:])
        (self.root / "fleetlife.toml").write_text(self.text.replace(line, edited), encoding="utf-8")


def _write(path, content):
    path.parent.mkdir(parents=True, exist_ok=True)
    if isinstance(content, dict):
        book = openpyxl.Workbook()
        book.remove(book.active)
        for name, rows in content.items():
            sheet = book.create_sheet(name)
            for row in rows:
                sheet.append(row)
        book.save(path)
    elif isinstance(content, list):
        with path.open("w", newline="", encoding="utf-8") as stream:
            csv.writer(stream).writerows(content)
    else:
        path.write_bytes(content if isinstance(content, bytes) else content.encode())


def table(rows):
    """From one list of (header, cell) for each row, as SAP repeats headers."""
    return [[header for header, _ in rows[0]], *([cell for _, cell in row] for row in rows)]


def log(**extra):
    """A plain log, with more columns: each a function of a job's number and its start."""
    rows = [
        {"Asset": f"P-{machine}", "Type": "Repair", "Start": start}
        | {header: cell and cell(n, start) for header, cell in extra.items()}
        for n, machine, _, start in JOBS
    ]
    kept = [header for header in rows[0] if extra.get(header, True)]
    return table([[(header, row[header]) for header in kept] for row in rows])


def same(cell):
    return lambda n, start: cell


def by_turns(*cells):
    return lambda n, start: cells[n % len(cells)]


def at(pattern, later=timedelta()):
    return lambda n, start: f"{start + later:{pattern}}"


def iw39():
    rows = [
        [
            ("Order", 4000100 + n),
            ("Notification", None if planned else 10000200 + n),
            ("Order Type", "PM02" if planned else "PM01"),
            ("Description", "Overhaul" if planned else "Seal leaking"),
            ("Equipment", 10004711 + machine),
            ("Description", f"Feed pump {machine}"),
            ("Functional Loc.", f"1000-BFW-P{machine // 2}"),
            ("Created on", (start - 2 * WEEK).date()),
            ("Bas. start date", (start - WEEK).date()),
            ("Basic fin. date", (start + WEEK).date()),
            ("Actual start", start.date()),
            ("Act.start time", start.time()),
            ("Actual Finish", (start + LENGTH).date()),
            ("Act.finish time", (start + LENGTH).time()),
            ("Actual work", 7.5),
            ("TotalPlnndCosts", 999),
            ("Total act.costs", 100.5),
            ("System status", "CRTD DLFL MANC" if n == 39 else "TECO CNF  PRC  SETC"),
        ]
        for n, machine, planned, start in JOBS
    ]
    return {"Sheet1": table(rows)}


def iw29_in_portuguese(first_asset=10004711):
    rows = [
        [
            ("Nota", str(10000200 + n)),
            ("Ordem", str(4000100 + n) if n % 2 else ""),
            ("Tipo de nota", "M2"),
            ("Descrição", "Vazamento no selo"),
            ("Equipamento", str(first_asset + machine)),
            ("Data da nota", f"{start + WEEK:%d.%m.%Y}"),
            ("Início avaria", f"{start:%d.%m.%Y}"),
            ("HoraInícioAvar.", f"{start:%H:%M:%S}"),
            ("Fim da avaria", f"{start + LENGTH:%d.%m.%Y}"),
            ("Hora fim avaria", f"{start + LENGTH:%H:%M:%S}"),
            ("Parada", "X" if n % 5 else ""),
            ("Duração da parada", "2,50"),
            ("Unidade", "H"),
        ]
        for n, machine, planned, start in JOBS
        if not planned
    ]
    lines = ["Exibir notas: lista de notas", "", *("\t" + "\t".join(row) for row in table(rows))]
    return "\r\n".join(lines).encode("cp1252")


def ih08():
    rows = [
        [
            ("Equipment", 10004711 + machine),
            ("Description", f"Feed pump {machine}"),
            ("Functional Loc.", f"1000-BFW-P{machine // 2}"),
            ("EquipCategory", "M"),
            ("Object type", "PUMP"),
            ("Model number", "CP-200"),
            ("Created on", datetime(2019, 5, 1).date()),
            ("Start-up date", datetime(2015 + machine, 3, 1).date()),
            ("Acquisition value", 52000),
            ("System status", "INST"),
        ]
        for machine in range(4)
    ]
    return {"Sheet1": table(rows)}


def maximo_orders():
    def written(moment):
        return f"{moment.month}/{moment.day}/{moment:%y %I:%M %p}"

    rows = [
        [
            ("WONUM", 1200 + n),
            ("DESCRIPTION", "Annual service" if planned else "Will not start"),
            ("SITEID", "NORTH"),
            ("LOCATION", f"BAY{machine // 2}"),
            ("ASSETNUM", 11430 + machine),
            ("WORKTYPE", "PM" if planned else "CM"),
            ("STATUS", "CAN" if n < 4 else "CLOSE"),
            ("REPORTDATE", written(start - WEEK)),
            ("SCHEDSTART", written(start - WEEK)),
            ("ACTSTART", "" if n < 4 else written(start)),
            ("ACTFINISH", "" if n < 4 else written(start + LENGTH)),
            ("ESTDUR", 8),
            ("DOWNTIME", n % 2),
            ("ACTLABHRS", 5),
            ("ACTLABCOST", "60.00"),
            ("ACTINTLABCOST", "60.00"),
            ("ACTMATCOST", "40.00"),
            ("ESTLABCOST", "75.00"),
            ("FAILURECODE", "PUMPS"),
        ]
        for n, machine, planned, start in JOBS
    ]
    return table(rows)


def maximo_assets():
    rows = [
        [
            ("ASSETNUM", 11430 + machine),
            ("DESCRIPTION", "Condensate pump"),
            ("SITEID", "NORTH"),
            ("ASSETTYPE", "PUMP"),
            ("STATUS", "OPERATING"),
            ("INSTALLDATE", "5/31/16 12:00 AM"),
            ("PURCHASEPRICE", "18000.00"),
            ("REPLACECOST", "25000.00" if machine else "0.00"),
            ("TOTALCOST", "1234.50"),
            ("TOTDOWNTIME", "25"),
        ]
        for machine in range(4)
    ]
    return table(rows)
