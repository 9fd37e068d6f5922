"""What was written with, or against, commit 5291ac6 still works.

Nothing in 5291ac6/ may be changed or written anew.
"""

import json
import os
import runpy
import shutil
import subprocess
from pathlib import Path

import pytest

HERE = Path(__file__).resolve().parent / "5291ac6"
BINARY = Path(os.environ.get("RUTA_BINARY", HERE.parents[2] / "build/ruta")).resolve()
DAY = ["mixed-stops.csv", "--fleet", "mixed-vehicles.csv", "--vehicles", "3", "--allow-unserved"]


@pytest.fixture(autouse=True)
def files(tmp_path, monkeypatch):
    shutil.copytree(HERE / "files", tmp_path, dirs_exist_ok=True)
    monkeypatch.chdir(tmp_path)


def output_of(*command):
    return subprocess.check_output(command, text=True, timeout=60)


@pytest.mark.parametrize("plan", ["day.sol", "day.json", "day.csv", "day.xlsx"])
def test_a_plan_is_checked(plan):
    assert output_of(BINARY, "check", *DAY, plan).endswith("Cost 305.144\n")


def test_a_plugin_built_with_its_header_still_knows_kinds():
    Path("stops.csv").write_text("id,x,y,demand\nyard,0,0,0\nfirst,9,0,6\nsecond,9,1,6\n")
    Path("fleet.csv").write_text("id,count,capacity\nvan,2,10\nlorry,1,20\n")

    def vehicles(*plugin):
        output_of(BINARY, "solve", "stops.csv", "--fleet", "fleet.csv", "-o", "plan.json", *plugin)
        routes = json.loads(Path("plan.json").read_text())["routes"]
        return [route["vehicle"] for route in routes if route["stops"]]

    assert vehicles() == ["lorry"]
    assert vehicles("--plugin", BINARY.parent / "plugins/released_by_kind.so") == ["van-1", "van-2"]


def test_a_program_written_against_its_headers_still_runs():
    assert output_of(BINARY.parent / "tests/released/released_fleet_program").splitlines() == [
        "tower: too heavy for any vehicle",
        "the load on leaving the depot is 20, over the capacity of 10",
        "cost 60",
    ]


def test_a_python_script_still_runs(capsys, monkeypatch):
    monkeypatch.syspath_prepend(BINARY.parent / "python")
    runpy.run_path(HERE / "script.py")
    assert capsys.readouterr().out == "305.144 0 True\n"
