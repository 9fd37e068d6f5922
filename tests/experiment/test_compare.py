"""compare.py's check of routes, and its runs. The other solvers are tried where installed."""

import csv
import dataclasses
import importlib.util
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest

EXPERIMENTS = Path(__file__).resolve().parents[2] / "experiments"
SOLVERS = ["ruta", *filter(importlib.util.find_spec, ["hygese", "ortools", "pyvrp"])]
PLOTS = [] if importlib.util.find_spec("matplotlib") else ["--no-plots"]


@pytest.fixture
def problems(monkeypatch):
    monkeypatch.syspath_prepend(EXPERIMENTS)
    return importlib.import_module("comparison.problem")


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        ({"points": np.zeros((5, 2))}, "each customer once"),
        ({"capacity": 1}, "overloaded"),
        ({"vehicles": 1}, "2 routes for 1"),
        ({"max_length": 13.5}, "too long"),
        (
            {"windows": np.array([[0, 99], [5, 99], [0, 9.5], [0, 99]])},
            "stop 2 is reached too late",
        ),
        ({"shipments": [(2, 1)]}, "before its pickup"),
        ({"together": [(1, 3)]}, "do not ride together"),
        ({"apart": [(1, 2)]}, "1 and 2 ride together"),
    ],
)
def test_the_check_names_each_violation(problems, change, cause):
    corners = np.array([[0, 0], [3, 0], [3, 4], [0, 4]])
    ones = np.array([0, 1, 1, 1])
    problem = problems.Problem(corners, demands=ones, capacity=2, service=ones, rounding="exact")
    assert problems.checked_cost(problem, [[1, 2], [3]]) == 20
    with pytest.raises(problems.ViolationError, match=cause):
        problems.checked_cost(dataclasses.replace(problem, **change), [[1, 2], [3]])


def test_published_solutions_have_their_published_costs(problems, public_instances):
    rows = csv.DictReader(
        (EXPERIMENTS.parent / "data/catalogue.csv").read_text("utf-8").splitlines()
    )
    paths = [
        (public_instances / row["set"] / row["file"], row)
        for row in rows
        if row["set"] not in ("matrix", "tsp")
    ]
    solved = [(path, row) for path, row in paths if path.with_suffix(".sol").exists()]
    assert solved
    for path, row in solved:
        solution = importlib.import_module("vrplib").read_solution(path.with_suffix(".sol"))
        cost = problems.checked_cost(
            problems.read_problem(path, row["rounding"]), solution["routes"]
        )
        assert cost == pytest.approx(solution["cost"], abs=0.011), path


@pytest.fixture
def compare(lab):
    (lab.folder / "list.csv").write_text(
        "set,file,vehicles,rounding,best_known\ncmt,a.vrp,,exact,100\n"
    )
    (lab.folder / "cmt").symlink_to(".")

    def run(*more):
        command = [
            sys.executable,
            EXPERIMENTS / "compare.py",
            "--ruta",
            lab.binary,
            "--out",
            lab.out,
        ]
        command += [
            "--sets=cmt",
            "--instances=.",
            "--catalogue=list.csv",
            "--budgets=0.05/customer",
        ]
        return subprocess.run(
            [*command, *PLOTS, *more], cwd=lab.folder, capture_output=True, text=True
        )

    return run


def test_every_solver_reaches_the_same_optimum_and_is_not_run_twice(compare, lab):
    assert compare("--solvers", *SOLVERS).returncode == 0
    rows = lab.table("runs")
    assert [row["solver"] for row in rows] == SOLVERS
    solution = subprocess.check_output(
        [lab.binary, "solve", lab.folder / "a.vrp", "--rounding=exact", "--iterations=5000"]
    )
    for row in rows:
        assert float(row["cost"]) == pytest.approx(float(solution.split()[-1]), abs=1e-3)
    assert compare("--solvers", *SOLVERS).stderr == ""
    assert lab.table("runs") == rows


def test_an_external_checker_can_refuse_a_solution(compare, lab):
    assert compare("--solvers=ruta", "--checker=true").returncode == 0
    assert "also accepted 1" in lab.report()
    assert compare("--solvers=ruta", "--checker=false").returncode == 1
    assert lab.table("runs")[0]["cost"] == ""
