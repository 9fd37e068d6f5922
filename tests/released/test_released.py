"""What was written with, or against, release 0.1.0 (commit b733504) still works.

Nothing in files/, plugin/ or program/ may be changed or written anew.
"""

import json
import os
import shutil
import subprocess
from pathlib import Path

import pytest

HERE = Path(__file__).resolve().parent
BINARY = Path(os.environ.get("RUTA_BINARY", HERE.parents[1] / "build/ruta")).resolve()
DAY = ["deliveries-timed.csv", "--config", "day.ini"]


@pytest.fixture
def ruta(tmp_path, monkeypatch):
    shutil.copytree(HERE / "files", tmp_path, dirs_exist_ok=True)
    monkeypatch.chdir(tmp_path)

    def run(*words):
        result = subprocess.run([BINARY, *words], capture_output=True, text=True)
        assert result.returncode == 0, result.stderr
        return result

    return run


@pytest.mark.parametrize("plan", ["day.sol", "day.json", "day.csv"])
def test_a_plan_is_checked_and_resumed(ruta, plan):
    assert ruta("check", *DAY, plan).stdout.endswith("Cost 50.694\n")
    resumed = ruta("solve", *DAY, "--initial", plan, "--iterations", "0")
    assert "repaired" not in resumed.stderr
    assert float(resumed.stdout.split()[-1]) <= 50.694


def test_a_campaign_reports_on_its_records(ruta, tmp_path):
    ruta("experiment", "report", "study.toml")
    records = [json.loads(path.read_text()) for path in tmp_path.glob("reports/study/runs/*.json")]
    assert len(records) == 2
    report = (tmp_path / "reports/study/report.md").read_text()
    assert str(min(record["cost"] for record in records)) in report


def test_a_plugin_built_with_its_header_still_constrains(ruta):
    def spread(*plugin):
        ruta("solve", "small.vrp", "--iterations", "3000", "-o", "plan.json", *plugin)
        loads = [route["load"] for route in json.loads(Path("plan.json").read_text())["routes"]]
        return max(loads) - min(loads)

    assert spread("--plugin", BINARY.parent / "plugins/released_spread.so") <= 5 < spread()


def test_a_program_written_against_its_headers_still_runs():
    program = BINARY.parent / "tests/released/released_program"
    *routes, cost = subprocess.check_output([program], text=True, timeout=60).splitlines()
    assert sorted(sorted(route.split()) for route in routes) == [["bakery", "school"], ["clinic"]]
    assert cost == "cost 34"
