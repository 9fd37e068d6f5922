"""Problems and plans between processes, and data that are not tables."""

import copy
import json
import os
import pickle
import subprocess
import sys
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

ROOT = Path(__file__).resolve().parents[2]
PACKAGE = Path(os.environ.get("RUTA_BINARY", ROOT / "build/ruta")).resolve().parent / "python"
sys.path.insert(0, str(PACKAGE))

import ruta  # noqa: E402

QUICK = {"iterations": 300, "threads": 1}
LINE = {"id": ["depot", "a", "b", "c"], "x": [0, 10, 20, -10], "y": [0] * 4, "demand": [0, 4, 4, 4]}


def run(program):
    environment = os.environ | {"PYTHONPATH": str(PACKAGE)}
    command = [sys.executable, "-c", program]
    result = subprocess.run(command, env=environment, capture_output=True, text=True, timeout=120)
    assert result.returncode == 0, result.stderr
    return result


def test_a_pickle_needs_none_of_the_files(tmp_path):
    file = tmp_path / "day.csv"
    file.write_bytes((ROOT / "data/deliveries.csv").read_bytes())
    problem = ruta.read(file, capacity=50)
    plan = ruta.solve(problem, **QUICK)
    kept = pickle.dumps((problem, plan))
    file.unlink()
    for again, same in pickle.loads(kept), copy.deepcopy((problem, plan)):
        assert (repr(again), again.to_json()) == (repr(problem), problem.to_json())
        assert ruta.solve(again, **QUICK).routes == same.routes == plan.routes
        assert (same.record, same.output("csv")) == (plan.record, plan.output(".csv"))
        assert len(ruta.solve(again, max_stops=1, **QUICK).routes) == len(problem.ids) - 1
    assert copy.copy(plan).map() == plan.map()


def test_a_pickled_problem_in_memory_takes_further_options():
    problem = pickle.loads(pickle.dumps(ruta.Problem(pd.DataFrame(LINE), capacity=12)))
    assert len(ruta.solve(problem, max_stops=1).routes) == 3


def test_errors_carry_their_code_and_path_through_a_pickle():
    with pytest.raises(ruta.InputError) as raised:
        ruta.Problem(LINE | {"demand": [0, 4, -4, 4]}, capacity=8)
    error = pickle.loads(pickle.dumps(raised.value))
    assert (error.code, error.path) == ("bad_value", "stops[2].demand")
    assert str(error).startswith("stops, row 2: ")


def test_many_days_in_a_process_pool():
    program = """
import ruta
from concurrent.futures import ProcessPoolExecutor
days = [ruta.Problem([(0, 0), (day, 0)]) for day in range(1, 5)]
with ProcessPoolExecutor(2) as pool:
    print([plan.cost for plan in pool.map(ruta.solve, days)])"""
    assert run(program).stdout == "[2, 4, 6, 8]\n"


def test_the_manuals_days_on_a_dask_cluster(tmp_path, monkeypatch):
    pytest.importorskip("distributed", reason="Dask is not installed")
    page = (ROOT / "docs/python.md").read_text()
    example = next(it for it in page.split("```") if "LocalCluster" in it).removeprefix("python")
    (tmp_path / "days").mkdir()
    for day in range(1, 7):
        (tmp_path / f"days/{day}.csv").write_text(f"id,x,y,demand\ndepot,0,0,0\na,{day},0,1\n")
    (tmp_path / "example.py").write_text(example)
    monkeypatch.chdir(tmp_path)
    printed = run("import runpy; runpy.run_path('example.py', run_name='__main__')").stdout
    assert printed.splitlines() == [f"{day} {2 * day}" for day in range(1, 7)]


def test_a_search_on_a_daemon_thread_does_not_hold_up_exit():
    program = """
import random, ruta, threading
begun = threading.Event()
points = [(random.random(), random.random()) for _ in range(500)]
options = dict(time_limit=3600, max_stops=9, progress=lambda _: begun.set())
threading.Thread(target=ruta.solve, args=[points], kwargs=options, daemon=True).start()
begun.wait()"""
    assert run(program).stderr == ""


def test_rules_as_lists_and_a_vehicles_matrix_as_an_array():
    rules = [{"together": ("a", "c")}, {"at_most": 1, "stops": ["a", "b"]}]
    assert sorted(map(sorted, ruta.solve(LINE, capacity=12, rules=rules).routes)) == [
        ["a", "c"],
        ["b"],
    ]
    vehicles = [{"id": "van"}, {"id": "drone", "matrix": np.ones((4, 4))}]
    for table in vehicles, pd.DataFrame(vehicles):
        plan = ruta.solve(LINE, capacity=12, vehicles=table)
        assert (plan.vehicles, plan.cost) == (["drone"], 4)


def test_whole_problems_as_dicts():
    file = ROOT / "data/vroom-day.json"
    plan = ruta.solve(file, **QUICK)
    assert ruta.solve(json.loads(file.read_text()), **QUICK).routes == plan.routes
    assert ruta.solve(json.loads(ruta.read(file).to_json()), **QUICK).routes == plan.routes
    own = ruta.Problem(
        {"stops": pd.DataFrame(LINE).to_dict("records"), "options": {"capacity": 8, "seed": 4}}
    )
    assert ruta.solve(own).record["options"]["seed"] == 4


def test_violations_and_offers_as_data():
    problem = ruta.Problem(LINE, capacity=8)
    verdict = ruta.check(problem, [["a", "b", "c"]])
    assert [(it.code, it.vehicle, it.amount) for it in verdict.details] == [("capacity", "1", 4)]
    assert verdict.record["routes"][0]["length"] == verdict.cost == 60
    spare, full = ruta.suggest(problem, [["a", "b"]], "c")
    assert (spare.feasible, spare.extra_cost, spare.stops) == (True, 20, ["c"])
    assert (full.feasible, full.violations[0].code) == (False, "capacity")


def test_keywords_override_the_data_of_a_whole_problem():
    whole = {"stops": pd.DataFrame(LINE).to_dict("records"), "vehicles": [{"id": "own"}]}
    assert ruta.solve(whole, capacity=12, vehicles=[{"id": "given"}]).vehicles == ["given"]


def test_offers_heed_locks_closed_legs_and_each_load():
    locked = ruta.Problem(LINE, capacity=12, lock=[["b"]])
    assert [it.stops for it in ruta.suggest(locked, [["b", "a", "c"]], "b") if it.feasible] == [
        ["b", "a", "c"]
    ]
    closed = ruta.Problem(matrix=[[0, 1, np.inf], [1, 0, 1], [1, 1, 0]])
    own, spare = ruta.suggest(closed, [[1, 2]], 1)
    assert (own.feasible, own.extra_cost, spare.violations[0].code) == (True, 0, "closed_leg")
    loads = {
        "id": ["depot", "a", "b"],
        "x": [0, 1, 2],
        "y": [0] * 3,
        "weight": [0, 15, 0],
        "volume": [0, 1, 3],
    }
    offers = ruta.suggest(ruta.Problem(loads, capacity=[10, 3]), [["a"]], "b")
    assert [(it.vehicle, it.feasible) for it in offers] == [("2", True), ("1", False)]


def test_side_constraints(tmp_path):
    model = tmp_path / "first.mzn"
    model.write_text(
        'include "ruta.mzn"; array[STOP] of bool: marked; int: place;'
        "constraint forall(s in STOP where marked[s])(position[s] = place);"
    )
    stops = LINE | {"marked": [None, False, False, True]}
    problem = ruta.Problem(stops, capacity=12, constraints=model, plugin_option={"place": 2})
    assert ruta.solve(pickle.loads(pickle.dumps(problem))).routes[0][1] == "c"
    assert not ruta.check(problem, [["a", "b", "c"]])
    model.write_text('include "ruta.mzn"; solve minimize 1000 + position[3];')
    best = ruta.suggest(LINE, [["a", "b", "c"]], "c", capacity=12, constraints=model)[0]
    assert (best.position, best.extra_cost) == (1, 20 - 2)
