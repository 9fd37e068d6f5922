"""Workbooks as openpyxl and LibreOffice save and open them."""

import csv
import datetime as dt
import json
import os
import shutil
import subprocess
import zipfile
from pathlib import Path

import openpyxl
import pytest
from openpyxl.utils.datetime import CALENDAR_MAC_1904

RUTA = Path(os.environ.get("RUTA_BINARY", Path(__file__).parents[2] / "build/ruta"))
HEADER = ["Order No", "Address", "Lat", "Lon", "Weight (kg)", "From", "Until", "Unload time"]
ROWS = [
    ["Depot", "Quay 1", 48.1, 16.35, 0, dt.time(8), dt.time(18), None],
    [101, "Alder Row, 2", 48.2, 16.3, 4.125, dt.time(9), dt.time(9, 30), dt.timedelta(minutes=10)],
    [102, "Björk Lane", 48.1, 16.55, 3, dt.time(9), dt.time(9, 35), dt.timedelta(minutes=5)],
    [103, "Cedar & Sons", 48.0, 16.3, 5, dt.time(13), dt.time(14), dt.timedelta(minutes=5)],
]
VEHICLES = [["id", "count", "capacity", "speed"], ["van", 3, 10, 30]]


@pytest.fixture
def solve(tmp_path):
    def run(*words, status=0):
        command = [RUTA, "solve", *words, "--iterations", "200", "--threads", "1"]
        result = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, check=False)
        assert result.returncode == status, result.stderr
        return result

    return run


@pytest.fixture(scope="module")
def convert(tmp_path_factory):
    """Has LibreOffice open a file and save it in a format."""
    if not shutil.which("soffice"):
        pytest.skip("LibreOffice is not installed")
    profile = tmp_path_factory.mktemp("office").as_uri()

    def run(file, to):
        folder = file.parent / "converted"
        command = ["soffice", f"-env:UserInstallation={profile}", "--headless", "--convert-to", to]
        subprocess.run([*command, "--outdir", folder, file], check=True, capture_output=True)
        return folder

    return run


def save(file, epoch=None, **sheets):
    book = openpyxl.Workbook()
    book.epoch = epoch or book.epoch
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    book.save(file)
    return file


def save_day(file, rows=ROWS):
    stops = [
        ["Deliveries for Monday"],
        [],
        HEADER,
        *rows,
        ["Total", None, None, None, "=SUM(E4:E7)"],
    ]
    return save(file, Readme=[["Ask the office"]], Monday=stops, Vehicles=VEHICLES)


@pytest.fixture
def plan_of_csv(solve, tmp_path):
    for name, rows in {"stops.csv": [HEADER, *ROWS], "fleet.csv": VEHICLES}.items():
        with (tmp_path / name).open("w", newline="") as table:
            csv.writer(table).writerows(rows)
    solve("stops.csv", "--fleet", "fleet.csv", "-o", "want.csv")
    return (tmp_path / "want.csv").read_text()


def test_openpyxls_workbook_gives_the_plan_that_its_tables_do(solve, tmp_path, plan_of_csv):
    result = solve(save_day(tmp_path / "day.xlsx"), "-o", "got.csv")
    assert (tmp_path / "got.csv").read_text() == plan_of_csv
    assert 'sheets not read: "Readme"' in result.stderr


def test_a_formula_needs_its_stored_value(solve, convert, tmp_path, plan_of_csv):
    rows = [*ROWS[:3], [*ROWS[3][:4], "=E6+2", *ROWS[3][5:]]]
    file = save_day(tmp_path / "day.xlsx", rows)
    refusal = solve(file, status=2).stderr
    assert 'day.xlsx[Monday]:7: "Weight (kg)" is a formula with no stored value' in refusal
    solve(convert(file, "xlsx") / "day.xlsx", "-o", "got.csv")
    assert (tmp_path / "got.csv").read_text() == plan_of_csv


@pytest.mark.parametrize("epoch", [None, CALENDAR_MAC_1904])
def test_dates_keep_their_days(solve, tmp_path, epoch):
    start = dt.datetime.fromisoformat("2026-03-02 08:00")
    rows = [["id", "x", "y", "opens"], ["depot", 0, 0, start], ["A", 3, 4, start.replace(day=3)]]
    solve(save(tmp_path / "a.xlsx", epoch, Stops=rows), "--speed", "30", "-o", "plan.xlsx")
    header, _, visit, _ = openpyxl.load_workbook(tmp_path / "plan.xlsx")["Route 1"].values
    assert visit[header.index("arrival")] == start.replace(day=3)


def test_the_sheet_is_chosen_aloud_or_by_name(solve, tmp_path):
    days = {
        day: [["id", "x", "y"], ["depot", 0, 0], ["A", x, 0]] for day, x in [("Mon", 1), ("Tue", 2)]
    }
    file = save(tmp_path / "week.xlsx", **days, Distances=[[None, "depot", "A"], ["A", 7]])
    assert 'not from "Tue"; give --sheet' in solve(file, "--quiet").stderr
    assert "Cost 4\n" in solve(file, "--sheet", "tue").stdout
    assert "Cost 14\n" in solve(file, "--sheet", "Tue", "--matrix", file).stdout
    assert 'the sheets are "Mon", "Tue"' in solve(file, "--sheet", "Wed", status=2).stderr


def test_what_unpacks_to_too_much_is_refused(solve, tmp_path):
    good = zipfile.ZipFile(save_day(tmp_path / "day.xlsx"))
    with zipfile.ZipFile(
        tmp_path / "bomb.xlsx", "w", zipfile.ZIP_DEFLATED, compresslevel=1
    ) as bomb:
        for name in good.namelist():
            with bomb.open(name, "w") as part:
                if name.endswith("styles.xml"):
                    part.writelines([b"<a>", *[b" " * 2**20] * 1025, b"</a>"])
                else:
                    part.write(good.read(name))
    assert "unpacks to over 1 GiB" in solve("bomb.xlsx", status=2).stderr


def test_the_output_has_a_summary_and_a_sheet_for_each_vehicle(solve, convert, tmp_path):
    rows = [*ROWS, ["+1+1", "@SUM(A1)", 48.11, 16.36, 1], ["Piano", "", 48.1, 16.4, 99]]
    vehicles = [VEHICLES[0], ["a/very:long*name'" * 3, 3, 10, 30]]
    file = save(tmp_path / "day.xlsx", Stops=[HEADER, *rows], Vehicles=vehicles)
    solve(file, "--allow-unserved", "-o", "plan.xlsx", "-o", "plan.json")
    routes = json.loads((tmp_path / "plan.json").read_text())["routes"]
    for plan in (tmp_path / "plan.xlsx", convert(tmp_path / "plan.xlsx", "xlsx") / "plan.xlsx"):
        summary, *sheets = openpyxl.load_workbook(plan).worksheets
        assert ("Piano", "too heavy for any vehicle") in [row[:2] for row in summary.values]
        for sheet, route in zip(sheets, routes, strict=True):
            header, *visits = sheet.values
            assert [row[header.index("id")] for row in visits[1:-1]] == route["stops"]
            arrivals = [row[header.index("arrival")] / dt.timedelta(minutes=1) for row in visits]
            assert arrivals == pytest.approx([it["arrival"] for it in route["visits"]], abs=0.51)
            assert all(cell.data_type != "f" for row in sheet for cell in row)
        check = [RUTA, "check", file, plan, "--allow-unserved"]
        assert subprocess.run(check, capture_output=True, check=False).returncode == 0
