"""The Python package, as it is built beside the program."""

import datetime
import json
import locale
import os
import re
import signal
import subprocess
import sys
import threading
from pathlib import Path

import numpy as np
import openpyxl
import pandas as pd
import pytest
from mock_servers import MockServer

ROOT = Path(__file__).resolve().parents[2]
BINARY = Path(os.environ.get("RUTA_BINARY", ROOT / "build/ruta")).resolve()
sys.path.insert(0, str(BINARY.parent / "python"))

import ruta  # noqa: E402

DATA = ROOT / "data"
QUICK = {"iterations": 2000, "seed": 3, "threads": 2}
SQUARE = {"id": ["depot", "007", "=b", "Café"], "x": [0, 3, 3, 0], "y": [0, 0, 4, 4]}
SQUARE |= {"demand": [None, 1, 1, 1]}


@pytest.fixture(autouse=True)
def in_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def command_line(*words):
    flags = [f"--{name}={value}" for name, value in QUICK.items()]
    return subprocess.check_output([BINARY, "solve", "-q", *words, *flags], text=True)


@pytest.mark.parametrize(
    ("file", "words", "options"),
    [
        ("sample.vrp", ["--vehicles=min"], {"vehicles": "min"}),
        ("vroom-day.json", [], {}),
        (
            "deliveries.csv",
            ["--capacity=50", "--open-routes", "--without=descent", "--without=crossings"],
            {"capacity": 50, "open_routes": True, "without": ["descent", "crossings"]},
        ),
        (
            "deliveries.csv",
            ["--capacity=demand=50", "--speed=20", "--max-duration=1:30", "--break=0:10@0:30-1:00"],
            {"capacity": {"demand": 50}, "speed": 20, "breaks": "0:10@0:30-1:00"}
            | {"max_duration": datetime.timedelta(minutes=90)},
        ),
    ],
)
def test_the_routes_are_the_command_lines(file, words, options):
    assert str(ruta.solve(DATA / file, **options, **QUICK)) == command_line(DATA / file, *words)


def test_frames_and_lists_are_read_as_their_files_are():
    files = DATA / "mixed-stops.csv", DATA / "mixed-vehicles.csv"
    expected = command_line(files[0], "--fleet", files[1])
    frames = list(map(pd.read_csv, files))
    plain = [frame.astype(object).where(frame.notna(), None) for frame in frames]
    for stops, vehicles in [
        frames,
        [frame.convert_dtypes().set_index(frame.columns[0]) for frame in frames],
        [frame.to_dict("records") for frame in plain],
        [frame.to_dict("list") for frame in plain],
    ]:
        assert str(ruta.solve(ruta.Problem(stops=stops, vehicles=vehicles), **QUICK)) == expected


def test_every_option_is_a_typed_keyword():
    manual = subprocess.check_output([BINARY, "solve", "--help"], text=True)
    flags = set(re.findall(r"^  (?:-. \[ )?--([a-z-]+)", manual, re.M)) - {"help", "break"}
    assert {flag.replace("-", "_") for flag in flags} | {"breaks"} == set(
        ruta.SolveOptions.__annotations__
    )


def test_cells_may_be_python_values():
    stops = pd.DataFrame(SQUARE).assign(
        window=[("8:00", "18:00"), (datetime.time(9), datetime.time(10)), None, None],
        service=pd.to_timedelta([0, 5, 0, 0], unit="min"),
        skills=[None, ["cold", "lift"], None, None],
    )
    vehicles = [{"id": "bike", "capacity": 9}, {"id": "van", "capacity": 9, "skills": "cold;lift"}]
    frame = ruta.solve(ruta.Problem(stops, vehicles=vehicles, speed=60)).to_frame().set_index("id")
    assert list(frame.loc["007", ["vehicle", "arrival", "departure"]]) == ["van", "09:00", "09:05"]


def test_numbers_times_and_arrays_are_never_misread():
    van = [{"id": "van", "capacity": 3, "fixed_cost": 1.125}]
    assert ruta.solve(ruta.Problem(SQUARE, vehicles=van)).cost == 15.125
    service = np.array([0, 5, 5, 5], "m8[m]").astype("m8[ns]")
    plan = ruta.solve(ruta.Problem(SQUARE | {"service": service}, capacity=3, speed=60))
    assert plan.record["routes"][0]["duration"] == 29
    zones = [datetime.datetime.fromisoformat(f"2026-03-02 09:00+0{hour}:00") for hour in range(4)]
    with pytest.raises(ruta.InputError, match="several zones"):
        ruta.Problem(SQUARE | {"opens": zones}, capacity=3, speed=60)
    numbered = {"id": [0, 1, 2], "x": [0, 1, 2], "y": [0, 0, 0]}
    [route] = ruta.solve(ruta.Problem(numbered, vehicles=[{"id": "van", "start": 2}])).routes
    assert sorted(route) == ["0", "1"]
    matrix = np.ones((2, 2))
    problem = ruta.Problem(matrix=matrix)
    matrix *= 10
    assert ruta.solve(problem, max_stops=5).cost == 2


def test_arrays_and_matrices():
    assert ruta.solve(ruta.Problem(np.array([[0, 0], [3, 0], [3, 4], [0, 4]]))).cost == 14
    assert ruta.solve(ruta.Problem([(0, 0, 0), (3, 0, 2), (0, 4, 2)], capacity=2)).cost == 14
    one_way = np.array([[0, 9, 1], [1, 0, 9], [9, 1, 0]], dtype=np.int16)
    assert ruta.solve(ruta.Problem(matrix=one_way)).routes == [["2", "1"]]
    assert ruta.solve(ruta.Problem(matrix=one_way.T)).positions == [[1, 2]]
    labelled = pd.DataFrame(one_way, index=list("dab"), columns=list("dab")).iloc[::-1, [1, 2, 0]]
    assert ruta.solve(ruta.Problem({"id": list("dab")}, matrix=labelled)).routes == [["b", "a"]]


@pytest.mark.parametrize(
    ("stops", "options", "cause"),
    [
        (None, {}, "needs stops, or a matrix"),
        (None, {"matrix": np.ones((3, 2))}, "its shape is (3, 2)"),
        (None, {"matrix": [[0, 1], [1]]}, "a square of numbers"),
        (None, {"matrix": [[0, np.nan], [1, 0]]}, "matrix[0, 1] is NaN"),
        (None, {"matrix": [[0, -1], [1, 0]]}, "from stop 0 to stop 1 is -1"),
        (SQUARE, {"capacity": 2, "matrix": np.ones((3, 3))}, "3 rows, but there are 4 stops"),
        (SQUARE, {"capacity": 2, "matrix": pd.DataFrame({"a": [0]})}, 'no column is for "depot"'),
        (SQUARE, {"capacity": float("nan")}, "`capacity` must be a number above 0"),
        (SQUARE, {"capacity": 2, "reload": "perhaps"}, "True or False"),
        (SQUARE, {}, "`capacity`"),
        (SQUARE | {"x": [0]}, {}, "x has 1 values, but id has 4"),
        (pd.DataFrame(SQUARE | {"y": [0, 0, np.nan, 4]}), {"capacity": 2}, "stops, row 2: "),
        (np.array([[0, 0], [np.nan, 1]]), {}, "stops, row 1: x is NaN"),
        (np.zeros((3, 5)), {}, "named columns"),
        (np.zeros((3, 2, 2)), {}, "stops, row 0"),
        (7, {}, "must be a table"),
        ([], {}, "empty"),
        ("absent.csv", {}, "absent.csv"),
    ],
)
def test_bad_input_is_an_exception_that_names_the_cause(stops, options, cause):
    with pytest.raises(ruta.InputError, match=re.escape(cause)):
        ruta.Problem(stops, **options)


def test_other_failures_have_exceptions_of_their_own():
    with pytest.raises(TypeError, match="is time_limit meant"):
        ruta.solve(DATA / "sample.vrp", timelimit=1)
    with pytest.raises(TypeError, match="seed is an option of solve"):
        ruta.read(DATA / "sample.vrp", seed=1)
    with pytest.raises(ruta.InfeasibleError, match="`allow_unserved`"):
        ruta.solve(ruta.Problem(SQUARE, capacity=1, vehicles=2))
    with pytest.warns(ruta.InputWarning, match="stray-coordinate"):
        ruta.read(ROOT / "tests/cases/stray-coordinate.csv")
    with pytest.warns(ruta.InputWarning, match="shakes.* has no effect"):
        ruta.solve(ruta.Problem(SQUARE, capacity=1), shakes=3)


def test_a_plan_and_its_outputs():
    problem = ruta.Problem(SQUARE, capacity=1)
    plan = ruta.solve(problem, vehicles=2, allow_unserved=True, output="early.json")
    assert (plan.cost, sorted(plan.routes)) == (14, [["007"], ["Café"]])
    assert plan.unserved == [("=b", "fleet full")]
    frame = plan.to_frame()
    assert frame.groupby("route")["distance"].max().sum() == 14
    assert list(frame.iloc[-1][["id", "reason"]]) == ["=b", "fleet full"]
    assert plan.map()._repr_svg_() in plan._repr_html_()
    assert json.loads(Path("early.json").read_text()) == plan.record
    for file in ["plan.sol", "plan.json", "plan.csv", "plan.xlsx"]:
        plan.write(file)
        assert ruta.check(problem, file, allow_unserved=True) == ruta.Verdict(14, [], plan.unserved)
    with pytest.raises(ruta.InputError, match="extension"):
        plan.write("plan.doc")
    proved = ruta.solve(problem, gap=0)
    assert (plan.lower_bound, proved.lower_bound, proved.proved_optimal) == (None, 24, True)


def test_a_workbook_opens_whatever_the_programs_locale(tmp_path, monkeypatch):
    subprocess.run(["localedef", "-i", "de_DE", "-f", "UTF-8", tmp_path / "de_DE"], check=True)
    monkeypatch.setenv("LOCPATH", str(tmp_path))
    plan = ruta.solve(ruta.Problem(SQUARE | {"x": [0, 2.5, 2.5, 0]}, capacity=3))
    locale.setlocale(locale.LC_NUMERIC, "de_DE")
    try:
        plan.write("plan.xlsx")
        assert locale.str(2.5) == "2,5"
    finally:
        locale.setlocale(locale.LC_NUMERIC, "C")
    sheets = openpyxl.load_workbook("plan.xlsx")
    assert any(2.5 in row for sheet in sheets for row in sheet.values)


def test_plans_in_memory_can_be_checked_resumed_and_locked():
    problem = ruta.Problem(SQUARE, capacity=2)
    assert "over the capacity" in ruta.check(problem, [["007", "=b", "Café"]]).violations[0]
    assert not ruta.check(problem, [["007", "=b"], ["Café", "nowhere"]])
    assert ruta.solve(problem, lock=[["007", "Café"]]).routes == [["007", "Café"], ["=b"]]
    sample = ruta.read(DATA / "sample.vrp")
    plan = ruta.solve(sample, **QUICK)
    assert ruta.check(sample, plan).cost == plan.cost
    assert ruta.solve(sample, initial=plan, iterations=0).cost <= plan.cost


def test_the_callback_runs_during_the_search_and_may_end_it():
    threads = set()

    def enough(progress):
        threads.add(threading.current_thread())
        return progress.iterations > 0 and progress.cost > 0

    assert ruta.solve(DATA / "sample.vrp", time_limit=3600, progress=enough).interrupted
    assert threads == {threading.main_thread()}
    with pytest.raises(ZeroDivisionError):
        ruta.solve(DATA / "sample.vrp", time_limit=3600, progress=lambda _: 1 / 0)


def test_ctrl_c_keeps_the_best_plan():
    def interrupt(_):
        os.kill(os.getpid(), signal.SIGINT)

    plan = ruta.solve(DATA / "sample.vrp", time_limit=3600, progress=interrupt)
    assert plan.interrupted
    assert ruta.check(DATA / "sample.vrp", plan)


def test_a_plug_in_shares_the_packages_gecode():
    plugin = {"plugin": BINARY.parent / "plugins/far_first.so", "brancher": "far-first"}
    assert ruta.solve(ROOT / "tests/cases/clean.vrp", preset="paper", **plugin).cost == 527


def test_roads():
    stops = {"lat": [59, 59.01, 59.02], "lon": [24, 24, 24.01]}
    with MockServer() as server:
        stages = []
        plan = ruta.solve(ruta.Problem(stops, osrm=server.url, progress=stages.append))
        assert (plan.cost, stages[-1].stage) == (5.357, "roads")
        plan.map()
        assert "/route/" in server.requests[-1].path
        server.fault = lambda *_: (404, "")
        with pytest.raises(ruta.RoadError, match="404"):
            ruta.Problem(stops, osrm=server.url)


def test_the_terms_of_a_day_are_keywords():
    stops = {"id": ["depot", "A"], "x": [0, 60], "y": [0, 0], "demand": [0, 15]}
    stops["window"] = ["08:00-18:00", "08:00-09:00"]
    day = ruta.Problem(
        stops, capacity=10, travel_times_from={"08:00": np.array([[0, 60], [60, 0]])}
    )
    terms = {"split": True, "traffic": {"08:00-09:00": 2}, "late_cost": 10, "balance": "stops=7"}
    plan = ruta.solve(day, **terms, **QUICK)
    assert plan.cost == 2 * (120 + 5) + 7
    assert sum(route["amounts"][0][0] for route in plan.record["routes"]) == 15
    assert ruta.check(day, plan, **terms).cost == plan.cost
    assert not ruta.check(day, plan, max_late=datetime.timedelta(minutes=29), **terms)


def test_a_plan_is_the_start_of_the_next():
    vans = [{"id": name, "capacity": 3, "shift": "08:00-18:00"} for name in ("red", "blue")]
    day = ruta.Problem(SQUARE, vehicles=vans, speed=6)
    morning = ruta.solve(day, familiar={"blue": ["007", "=b", "Café"]}, change_cost=1)
    assert morning.vehicles == ["blue"]
    later = ruta.solve(day, initial=morning, now=datetime.time(8, 45))
    assert later.routes == morning.routes
    assert [it.get("done") for it in later.record["routes"][0]["visits"][1:3]] == [True, None]
