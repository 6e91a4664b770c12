"""Seeded properties of every form: it gives the same log, and no damage gives a traceback."""

import os
import random
from datetime import datetime, timedelta

import pytest

from fleetlife.errors import DataError
from fleetlife.intake.inbox import list_inbox
from fleetlife.intake.versions.arrivals import take_in
from fleetlife.intake.versions.storage import Storage
from fleetlife.intake.versions.typed import VersionReader
from fleetlife.settings.loading import parse_settings
from tests.intake.forms import FORMS
from tests.intake.harness import NOW

HEADER = ["order_id", "asset_id", "kind", "started_at", "downtime_hours", "description", "cost"]
TEXTS = ["plain", 'a "quoted" <b>word</b> & more', "a;b,c|d", "ação 更换 Łożysko", None]
MUTATIONS = int(os.environ.get("FLEETLIFE_MUTATIONS", "12"))


def simulated_log(rng, label):
    return [
        (
            f"{label}-{number}",
            rng.choice(["007", "Bomba São João", "PT101H"]),
            rng.choice(["corrective", "inspection"]),
            datetime(2023, 1, 1) + timedelta(days=9 * number, minutes=rng.randrange(1440)),
            rng.randrange(200) / 4,
            rng.choice(TEXTS),
            rng.randrange(-10_000, 900_000) / 100,
        )
        for number in range(10)
    ]


def test_every_form_gives_the_same_orders(intake):
    expected = {}
    for seed in range(2):
        for name, write in FORMS.items():
            log = expected[f"{seed}{name}"] = simulated_log(random.Random(seed), f"{seed}{name}")
            intake.put(f"{seed}{name}", write([HEADER, *log]))
    rows = intake.run().rows(f"select {', '.join(HEADER)} from input_work_orders order by 1")
    for name, log in expected.items():
        assert [row for row in rows if row[0].rpartition("-")[0] == name] == log, name
    assert len(rows) == 10 * len(expected)
    assert intake.rows("from rejected_rows") == []
    assert set(intake.column("code", "warnings")) <= {"negative_cost"}


def mutated(rng, content):
    content = bytearray(content)
    for _ in range(rng.choice([1, 1, 3, 20])):
        start = rng.randrange(len(content) + 1)
        end = start + rng.choice([1, 1, 4, 60])
        signs = rng.choice(
            [b'"', b"<", b"{", b"]", b"\0", b"\xff", b"\n", b"9" * 25, b"&#0;", b"\\"]
        )
        own = content[rng.randrange(len(content) + 1) :][:40]
        content[start:end] = rng.choice([b"", signs, own, rng.randbytes(end - start)])
    return bytes(content[: rng.randrange(len(content) + 1)] if rng.random() < 0.1 else content)


@pytest.mark.parametrize("name", FORMS)
def test_a_damaged_file_is_read_or_refused_by_name(intake, tmp_path, name):
    rng, settings = random.Random(name), parse_settings("")
    whole = FORMS[name]([HEADER, *simulated_log(rng, "1")])
    storage = Storage(intake.folder, tmp_path)
    for _ in range(MUTATIONS):
        intake.put(name, mutated(rng, whole))
        os.utime(intake.folder.inbox / name, (0, 0))
        for file in list_inbox(intake.folder.inbox):
            try:
                version = take_in(file, None, (), storage, 1, NOW).version
                VersionReader(storage, settings).read(version, is_latest=True)
            except DataError as refusal:
                assert name in str(refusal)
