"""Each awkward input in tests/cases gets its enumerated optimum, or the right refusal."""

import csv
import re
import shlex
from pathlib import Path

import pytest

with (Path(__file__).parents[1] / "cases/expected.csv").open(newline="") as table:
    CASES = list(csv.DictReader(table))


@pytest.mark.parametrize("case", CASES, ids=lambda case: f"{case['file']} {case['arguments']}")
def test_case(ruta, case):
    limit = "" if re.search("paper|--iterations", case["arguments"]) else "--iterations 5000"
    words = shlex.split(case["arguments"])
    result = ruta.finish(ruta.start(f"solve {case['file']} {limit} --threads 1", *words))
    assert str(result.returncode) in case["exit"].split(), result.stderr
    if case["cost"]:
        assert float(result.stdout.split()[-1]) == pytest.approx(float(case["cost"]), abs=0.011)
    assert (result.stdout == "") == (result.returncode != 0)
    assert re.search(case["message"], result.stderr.replace(case["file"], ""), re.IGNORECASE)
