"""Each awkward input in tests/cases gets its enumerated optimum, or the right refusal."""

import csv
import re
from pathlib import Path

import pytest

with (Path(__file__).parents[1] / "cases/expected.csv").open(newline="") as table:
    CASES = list(csv.DictReader(table))


@pytest.mark.parametrize("case", CASES, ids=lambda case: f"{case['file']} {case['arguments']}")
def test_case(ruta, case):
    limit = "" if re.search("paper|--iterations", case["arguments"]) else "--iterations 5000"
    words = f"{case['file']} {case['arguments']}"
    result = ruta(f"solve {words} {limit} --threads 1", status=int(case["exit"]))
    if case["cost"]:
        assert float(result.stdout.split()[-1]) == pytest.approx(float(case["cost"]), abs=0.011)
    assert (result.stdout == "") == (case["exit"] != "0")
    assert re.search(case["message"], result.stderr.replace(case["file"], ""), re.IGNORECASE)
