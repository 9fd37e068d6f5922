"""The bound on public instances, against their published costs."""

import csv
import json
import os
import subprocess
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[2]
RUTA = os.environ.get("RUTA_BINARY", ROOT / "build/ruta")
with (ROOT / "data/catalogue.csv").open(newline="") as table:
    CATALOGUE = {row["file"]: row for row in csv.DictReader(table)}
NOT_READ_DIRECTLY = {"traffic", "rides", "splits", "longest"}
FIRST_OF_EACH_SET = {
    row["set"]: name
    for name, row in reversed(CATALOGUE.items())
    if row["set"] not in NOT_READ_DIRECTLY
}


def solve(name, tmp_path, *options):
    if "RUTA_INSTANCES" not in os.environ:
        pytest.skip("RUTA_INSTANCES is not set")
    row, record = CATALOGUE[name], tmp_path / "plan.json"
    command = [RUTA, "solve", Path(os.environ["RUTA_INSTANCES"], row["set"], name), "-o", record]
    command += ["--gap", "0", "--threads", "1", "--rounding", row["rounding"], *options]
    command += ["--vehicles", row["vehicles"]] if row["vehicles"] else []
    run = subprocess.run(command, check=False, capture_output=True, text=True)
    assert run.returncode in (0, 1), run.stderr  # A slow machine may find no plan in time.
    return json.loads(record.read_text()), float(row["best_known"]), run.stderr


@pytest.mark.parametrize("name", ["A-n45-k6.vrp", "B-n51-k7.vrp", "E-n51-k5.vrp", "P-n55-k8.vrp"])
def test_the_published_optimum_is_found_and_proved_from_a_poor_plan(name, tmp_path):
    record, optimum, summary = solve(name, tmp_path, "--iterations", "50", "--time-limit", "3600")
    assert record["cost"] == record["lower_bound"] == optimum
    assert record["proved_optimal"]
    assert "the plan is proved optimal" in summary


@pytest.mark.parametrize("name", FIRST_OF_EACH_SET.values())
def test_the_bound_never_passes_the_best_known_cost(name, tmp_path):
    record, best_known, _ = solve(name, tmp_path, "--iterations", "3000", "--time-limit", "2")
    assert (record["lower_bound"] or 0) <= best_known + 0.011
