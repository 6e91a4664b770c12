"""The manual is run, not only read."""

import re
import shutil
import tomllib
from pathlib import Path

import pytest

import fleetlife
import fleetlife.models
from docs.generate import pages

ROOT = Path(__file__).parent.parent
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def blocks(language, pages=PAGES):
    return [
        pytest.param(code, id=page.stem)
        for page in pages
        for code in re.findall(rf"```{language}\n(.*?)```", page.read_text("utf-8"), re.DOTALL)
    ]


@pytest.mark.parametrize("sql", blocks("sql"))
def test_every_query_finds_rows_in_the_demo(demo, sql):
    assert demo.rows(sql)


# Those of operations.md need a server, and are run by tests/operations/test_serve.py.
@pytest.mark.parametrize("code", blocks("python", [p for p in PAGES if p.stem != "operations"]))
def test_every_python_example_runs_and_prints(demo, tmp_path, monkeypatch, capsys, code):
    if "fleetlife-demo" in code:
        shutil.copytree(demo.root, tmp_path / "fleetlife-demo")
    monkeypatch.chdir(tmp_path)
    exec(code, {})
    assert capsys.readouterr().out


def test_the_generated_pages_are_current():
    stale = [path.name for path, text in pages().items() if path.read_text("utf-8") != text]
    assert stale == [], "run `make docs`"


def anchors(page):
    """As GitHub makes them from the headings."""
    prose = re.sub(r"```.*?```", "", page.read_text("utf-8"), flags=re.DOTALL)
    return {
        re.sub(r"]\(.*?\)|[^\w -]", "", heading).lower().replace(" ", "-")
        for heading in re.findall(r"^#+ (.+)", prose, re.MULTILINE)
    }


def test_every_link_leads_somewhere():
    broken = []
    for page in PAGES:
        for link in re.findall(r"]\((?!http)([^)]+)", page.read_text("utf-8")):
            path, _, anchor = link.partition("#")
            target = page.parent / path if path else page
            if not target.exists() or (anchor and anchor not in anchors(target)):
                broken.append((page.name, link))
    assert broken == []


def test_every_public_name_is_documented():
    page = (ROOT / "docs" / "python.md").read_text("utf-8")
    assert [name for name in fleetlife.__all__ + fleetlife.models.__all__ if name not in page] == []


def test_the_wheel_lists_every_package():
    listed = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))["tool"]["setuptools"]
    found = {
        ".".join((package, *marker.parent.relative_to(ROOT / folder).parts))
        for package, folder in listed["package-dir"].items()
        for marker in (ROOT / folder).rglob("__init__.py")
    }
    assert found == set(listed["packages"])
