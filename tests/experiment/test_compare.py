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
SOLVERS = ["ruta", *filter(importlib.util.find_spec, ["hygese", "ortools", "pyvrp"]), "pyvroom"]
PLOTS = [] if importlib.util.find_spec("matplotlib") else ["--no-plots"]


@pytest.fixture
def problems(monkeypatch):
    monkeypatch.syspath_prepend(EXPERIMENTS)
    return importlib.import_module("comparison.problem")


@pytest.fixture
def check(problems):
    return importlib.import_module("comparison.check")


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
        ({"groups": [[1, 3]]}, "each customer once"),
        ({"backhauls": np.array([0, 1, 0, 0])}, "deliver first"),
        ({"backhauls": np.array([0, 0, 3, 0])}, "overloaded"),
        ({"windows": np.tile([0, 20], (4, 1)), "releases": np.array([0, 0, 7, 0])}, "too late"),
    ],
)
def test_the_check_names_each_violation(problems, check, change, cause):
    corners = np.array([[0, 0], [3, 0], [3, 4], [0, 4]])
    ones = np.array([0, 1, 1, 1])
    problem = problems.Problem(corners, demands=ones, capacity=2, service=ones, rounding="exact")
    assert check.checked_cost(problem, [[1, 2], [3]]) == 20
    with pytest.raises(check.ViolationError, match=cause):
        check.checked_cost(dataclasses.replace(problem, **change), [[1, 2], [3]])


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        ({"capacity": 0.5}, "overloaded"),
        ({"reloads_at": frozenset()}, "may not reload"),
        ({"allowed": frozenset({2})}, "stop 3 is on a vehicle that may not"),
        ({"max_duration": 13}, "lasts too long"),
    ],
)
def test_the_check_holds_each_route_to_its_own_vehicle(problems, check, change, cause):
    problem = problems.Problem(
        np.array([[9, 9], [0, 0], [3, 0], [0, 4], [7, 7]]),
        demands=np.array([0, 0, 1, 1, 1]),
        capacity=1,
        service=np.zeros(5),
        rounding="exact",
        windows=np.array([[0, 99], [0, 99], [50, 60], [0, 99], [0, 99]]),
        depots=2,
        prizes=np.array([0, 0, 0, 0, 1000]),
    )
    van = problems.Vehicle(1, 1, 100, 2, max_duration=14, reloads_at=frozenset({1}))
    problem.fleet = [problems.Vehicle(0), van]
    assert check.checked_cost(problem, [[], [2, 1, 3]]) == 1000 + 100 + 2 * 14
    problem.fleet[1] = dataclasses.replace(van, **change)
    with pytest.raises(check.ViolationError, match=cause):
        check.checked_cost(problem, [[], [2, 1, 3]])


def test_published_solutions_have_their_published_costs(problems, check, public_instances):
    rows = csv.DictReader(
        (EXPERIMENTS.parent / "data/catalogue.csv").read_text("utf-8").splitlines()
    )
    paths = [
        (public_instances / row["set"] / row["file"], row)
        for row in rows
        if row["set"] not in ("matrix", "tsp", "tours")
    ]
    solved = [(path, row) for path, row in paths if path.with_suffix(".sol").exists()]
    assert solved
    for path, row in solved:
        solution = importlib.import_module("vrplib").read_solution(path.with_suffix(".sol"))
        routes = problems.read_routes(path.with_suffix(".sol").read_text())
        cost = check.checked_cost(problems.read_problem(path, row["rounding"]), routes)
        assert cost == pytest.approx(solution["cost"], abs=0.011), path


@pytest.mark.parametrize("name", ["traffic", "rides", "longest"])
def test_published_days_have_their_best_known_costs(problems, check, public_instances, name):
    cases = importlib.import_module("comparison.cases")
    catalogue = EXPERIMENTS.parent / "data/catalogue.csv"
    for case in cases.load_cases([name], "*", public_instances, catalogue):
        routes = problems.read_routes(Path(f"{case.path}.sol").read_text())
        assert check.checked_cost(case.problem, routes) == pytest.approx(case.best_known, rel=1e-4)


def test_the_check_prices_hours_and_holds_rides_and_orders(problems, check):
    corners = np.array([[0, 0], [3, 0], [3, 4], [0, 4]])
    windows = np.array([[0, 99], [0, 5], [0, 6], [30, 99]])
    ones = np.array([0, 1, 1, 1])
    plain = problems.Problem(corners, ones, 3, 0 * ones, "exact", windows=windows)
    # Leaving at 0 is 1 late and 14 over. Each unit later saves 3, and costs 2 and from 2 on 4.
    priced = dataclasses.replace(plain, prices=problems.Prices(2, 20, 3))
    assert check.checked_cost(priced, [[1, 2, 3]]) == 14 + 2 * 3 + 3 * 12
    windows[2, 1] = 99
    ridden = dataclasses.replace(plain, shipments=[(1, 3)], max_ride=25)
    assert check.checked_cost(ridden, [[1, 2, 3]]) == pytest.approx(14)
    with pytest.raises(check.ViolationError, match="no timetable"):
        check.checked_cost(dataclasses.replace(ridden, max_ride=24), [[1, 2, 3]])
    split = dataclasses.replace(plain, demands=2 * ones, may_split=True)
    assert check.checked_cost(split, [[1, 2], [2, 3]], [[2, 1], [1, 2]]) == 24
    for amounts, cause in (([[2, 2], [1, 2]], "overloaded"), ([[2, 1], [1, 1]], "exactly")):
        with pytest.raises(check.ViolationError, match=cause):
            check.checked_cost(split, [[1, 2], [2, 3]], amounts)


@pytest.mark.parametrize(
    ("name", "instance"),
    [("traffic", "RC201_25"), ("rides", "a2-16"), ("splits", "eil22"), ("longest", "mtsp100_3")],
)
def test_ruta_is_told_each_public_day_in_tables(lab, public_instances, name, instance):
    command = [sys.executable, EXPERIMENTS / "compare.py", "--ruta", lab.binary, "--out", lab.out]
    command += ["--sets", name, "--only", instance, "--instances", public_instances, "--no-plots"]
    command += ["--budgets=600", "--solvers=ruta --iterations 20000"]
    subprocess.run(command, check=True, capture_output=True)
    (row,) = lab.table("runs")
    assert -0.01 < float(row["gap"]) < 5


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
    assert sorted(row["solver"] for row in rows) == sorted(SOLVERS)
    solution = subprocess.check_output(
        [lab.binary, "solve", lab.folder / "a.vrp", "--rounding=exact", "--iterations=5000"]
    )
    for row in rows:
        assert float(row["cost"]) == pytest.approx(float(solution.split()[-1]), abs=1e-3)
    assert compare("--solvers", *SOLVERS).stderr == ""
    assert lab.table("runs") == rows


def test_routes_keep_their_vehicles_in_a_mixed_fleet(compare, lab):
    (lab.folder / "mixed.vrp").write_text(
        "NAME: mixed\nDIMENSION: 4\nVEHICLES: 3\nEDGE_WEIGHT_TYPE: EUC_2D\n"
        "NODE_COORD_SECTION\n1 90 90\n2 0 0\n3 3 0\n4 3 4\nDEMAND_SECTION\n1 0\n2 0\n3 1\n4 1\n"
        "CAPACITY_SECTION\n1 2\n2 1\n3 2\nVEHICLES_DEPOT_SECTION\n1 1\n2 2\n3 2\n"
        "DEPOT_SECTION\n1\n2\nEOF\n"
    )
    (lab.folder / "list.csv").write_text(
        "set,file,vehicles,rounding,best_known\ncmt,mixed.vrp,,exact,12\n"
    )
    assert compare("--solvers", *SOLVERS).returncode == 0
    outcomes = [(row["solver"], float(row["cost"]), row["routes"]) for row in lab.table("runs")]
    assert outcomes == [(name, 12, "1") for name in SOLVERS if name in ("ruta", "pyvrp")]


def test_an_external_checker_can_refuse_a_solution(compare, lab):
    assert compare("--solvers=ruta", "--checker=true").returncode == 0
    assert "also accepted 1" in lab.report()
    assert compare("--solvers=ruta", "--checker=false").returncode == 1
    assert lab.table("runs")[0]["cost"] == ""
