"""The generator of working days, and the measurement that uses it."""

import json
import os
import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[2]
BINARY = Path(os.environ.get("RUTA_BINARY", ROOT / "build/ruta")).resolve()
TRADES = ["bakery", "drinks", "waste", "care", "samples", "building", "sales", "groceries"]
TRADES += ["passengers", "freight", "fitters"]


def measure_days(folder, *words):
    script = ROOT / "experiments/measure_days.py"
    command = [sys.executable, script, "--ruta", BINARY, "--out", folder, *words]
    return subprocess.check_output(command, text=True)


@pytest.mark.parametrize("trade", TRADES)
def test_a_short_search_of_each_trade_comes_near_a_longer_one(tmp_path, trade):
    days = measure_days(tmp_path, "--write", f"{trade}-40-1", f"{trade}-30-2-terms").splitlines()
    assert len(days) == 2
    for stops, *options in map(str.split, days):
        records = []
        for shakes in ("1500", "8000"):
            record = tmp_path / "plan.json"
            limits = ["--threads", "1", "--iterations", shakes, "-q", "-o", record]
            subprocess.check_output([BINARY, "solve", stops, *options, *limits])
            subprocess.check_output([BINARY, "check", stops, record, *options])
            records.append(json.loads(record.read_text()))
        short, longer = records
        assert short["cost"] < 1.15 * longer["cost"]
        assert trade == "sales" or len(short["unserved"]) <= len(longer["unserved"]) + 2


def test_the_report_has_the_worst_day_beside_the_mean(tmp_path):
    report = measure_days(tmp_path, "drinks-6-1", "sales-6-2")
    assert "| Trade | Days | Mean | Worst |" in report
    assert "| all | 2 | 0.00% | 0.00% |" in report
