"""The tutorials, followed as a reader would, and the manual's links."""

import csv
import os
import re
import subprocess
import sys
from pathlib import Path

import openpyxl
import pytest

ROOT = Path(__file__).resolve().parents[2]
BINARY = Path(os.environ.get("RUTA_BINARY", ROOT / "build/ruta")).resolve()
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").rglob("*.md"))]
BLOCK = re.compile(r"(?:Save this as `([^`]+)`:\s+)?```(\w+)\n(.*?)```", re.S)


@pytest.fixture
def checkout(tmp_path):
    """Its `./dev run` starts the program under test, which is built already."""
    for name in ("data", "experiments"):
        (tmp_path / name).symlink_to(ROOT / name)
    (tmp_path / "build").symlink_to(BINARY.parent)
    (tmp_path / "dev").write_text('#!/bin/sh\nshift\nexec build/ruta "$@"\n')
    (tmp_path / "dev").chmod(0o755)
    return tmp_path


def follow(name, checkout):
    """All that the tutorial's commands print. Installing is left to tests/package."""
    printed, program = "", ""

    def run(*command):
        environment = os.environ | {"PYTHONPATH": str(BINARY.parent / "python")}
        result = subprocess.run(
            command, cwd=checkout, env=environment, capture_output=True, text=True
        )
        assert result.returncode == 0, result.stderr
        return result.stdout + result.stderr

    for file, language, text in BLOCK.findall((ROOT / f"docs/tutorials/{name}.md").read_text()):
        if file:
            (checkout / file).write_text(text)
        elif language == "sh":
            printed += run("bash", "-ec", text)
        elif language == "python":
            program += text
    return printed + run(sys.executable, "-c", program)


def test_from_a_spreadsheet_to_drivers_sheets(checkout):
    printed = follow("spreadsheet", checkout)
    assert "Feasible with 2 routes" in printed
    assert "fleet full" in printed
    assert "Ask at the gate" in (checkout / "tutorial/plan.html").read_text()
    sheets = openpyxl.load_workbook(checkout / "tutorial/plan.xlsx").sheetnames
    assert sheets == ["Summary", "Route 1 (Large van)", "Route 2 (Small van)"]


def test_from_python(checkout):
    (checkout / "tutorial").mkdir()  # As making the virtual environment does.
    printed = follow("python", checkout)
    cost, bound = re.search(r"([\d.]+) km, and no plan is under ([\d.]+) km", printed).groups()
    assert float(bound) <= float(cost) <= 1.02 * float(bound)
    assert "\nFalse " in printed
    assert (checkout / "tutorial/plan.svg").exists()


def test_from_a_brancher_to_a_table(checkout):
    assert "the farthest customer first" in follow("brancher", checkout)
    page = (ROOT / "docs/tutorials/brancher.md").read_text()
    rows = list(
        csv.DictReader((checkout / "tutorial/reports/study/tests.csv").read_text().splitlines())
    )
    assert len(rows) == 3
    for row in rows:
        assert re.search(rf"\| {row['First']} \| {row['Second']} \|.*\| {row['Better']} \|\n", page)


def test_from_an_odd_rule_to_a_plan(checkout):
    assert "As expected" in follow("odd-rule", checkout)
    visits = csv.DictReader((checkout / "tutorial/plan.csv").read_text("utf-8-sig").splitlines())
    cellars = {"Anchor", "Bell", "Crown", "Globe", "Jester"}
    assert {visit["sequence"] for visit in visits if visit["id"] in cellars} == {"1", "2"}


def anchors(page):
    headings = re.findall(r"^#+ (.*)", page.read_text(), re.M)
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    for file, anchor in re.findall(
        r"\]\((?!http)([^)#]*)#?([^)]*)\)", BLOCK.sub("", page.read_text())
    ):
        target = page.parent / file if file else page
        assert target.exists(), file
        assert not anchor or anchor in anchors(target), f"{file}#{anchor}"
