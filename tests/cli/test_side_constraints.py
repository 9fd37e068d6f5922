"""MiniZinc models, from the user's files to plans and messages."""

import csv
import json
import os
import random
import signal
import subprocess
import time
from collections import defaultdict
from pathlib import Path

import pytest

HEAD = 'include "ruta.mzn";\n'
ZONES = """array[STOP] of string: zone;
int: most;
constraint forall(v in VEHICLE)(
  sum(z in ["north", "east", "south", "west"])(
    exists(s in STOP where zone[s] = z)(vehicle_of[s] = v)) <= most);
"""
LAYERS = """array[STOP] of int: layer;
constraint forall(a, b in STOP where layer[a] > layer[b] /\\ layer[b] > 0)(
  vehicle_of[a] = vehicle_of[b] -> position[a] < position[b]);
"""
# Flattening it takes minutes.
ENDLESS = "constraint sum(i, j in 1..100000 where i * j mod 999983 = 7)(1) >= position[1];\n"
DAY = "day.csv --capacity 40 --constraints side.mzn"
QUICK = "--iterations 3000 --threads 1"
UNWARNED = f"{DAY} --column zone=note --column layer=note --column marked=note"


def write_day(customers=40):
    draw = random.Random(1)
    rows = [["id", "x", "y", "demand", "zone", "layer", "marked"], ["depot", 50, 50, 0, "", "", ""]]
    for stop in range(customers):
        zone = draw.choice(["north", "east", "south", "west"])
        place = [draw.randint(0, 100), draw.randint(0, 100)]
        marked = "yes" if stop % 6 == 0 else "no"
        rows.append([f"c{stop}", *place, draw.randint(1, 9), zone, stop % 3, marked])
    with open("day.csv", "w", newline="") as file:
        csv.writer(file).writerows(rows)


def model(text):
    Path("side.mzn").write_text(HEAD + text)


def routes_in(file):
    """By route, the rows of its customers in the day's table."""
    stops = {row["id"]: row for row in csv.DictReader(Path("day.csv").read_text().splitlines())}
    routes = defaultdict(list)
    for visit in csv.DictReader(Path(file).read_text(encoding="utf-8-sig").splitlines()):
        if visit["id"] != "depot" and visit["route"].isdigit():
            routes[visit["route"]].append(stops[visit["id"]] | {"vehicle": visit.get("vehicle")})
    assert routes
    return list(routes.values())


@pytest.fixture(autouse=True)
def day(ruta):
    write_day()


@pytest.mark.parametrize(
    "more", [QUICK, "--iterations 2000 --threads 2", "--preset paper --iterations 1"]
)
def test_a_column_and_an_option_fill_the_parameters(ruta, more):
    model(ZONES)
    ruta(f"solve {DAY} --plugin-option most=2 {more} -o plan.csv")
    routes = routes_in("plan.csv")
    assert sum(map(len, routes)) == 40
    assert max(len({stop["zone"] for stop in route}) for route in routes) == 2
    ruta("check day.csv plan.csv --capacity 40 --constraints side.mzn --plugin-option most=2")
    refusal = ruta(
        "check day.csv plan.csv --capacity 40 --constraints side.mzn --plugin-option most=1",
        status=1,
    )
    assert "breaks the constraints of side.mzn" in refusal.stderr


def test_two_models_hold_together_where_stops_are_left_out(ruta):
    model(ZONES)
    Path("layers.mzn").write_text(HEAD + LAYERS)
    fleet = "--vehicles 3 --allow-unserved"
    ruta(f"solve {DAY} --constraints layers.mzn --plugin-option most=2 {fleet} {QUICK} -o plan.csv")
    routes = routes_in("plan.csv")
    assert 24 <= sum(map(len, routes)) < 40
    for route in routes:
        layers = [stop["layer"] for stop in route if stop["layer"] != "0"]
        assert layers == sorted(layers, reverse=True)
        assert len({stop["zone"] for stop in route}) <= 2


def test_a_large_problem_is_solved_in_parts(ruta):
    write_day(1600)
    model("""array[STOP] of bool: marked;
constraint forall(s in STOP where marked[s])(position[s] <= 3);""")
    ruta(f"solve {DAY} --iterations 20000 --threads 2 -o plan.csv")
    assert all(stop["marked"] == "no" for route in routes_in("plan.csv") for stop in route[3:])


def test_vehicles_have_columns_too(ruta):
    Path("vans.csv").write_text("id,count,capacity,cooled\nvan,6,40,no\nreefer,1,45,yes\n")
    model("""array[STOP] of bool: marked;
array[VEHICLE] of bool: cooled;
constraint forall(s in STOP where marked[s])(cooled[vehicle_of[s]]);""")
    ruta(f"solve day.csv --fleet vans.csv --constraints side.mzn {QUICK} -o plan.csv")
    stops = [stop for route in routes_in("plan.csv") for stop in route]
    assert {stop["vehicle"] for stop in stops if stop["marked"] == "yes"} == {"reefer"}


def test_a_model_that_tells_vehicles_apart_needs_their_table(ruta):
    model("constraint vehicle_of[1] = 3 /\\ vehicle_of[2] = 1;")
    assert "tell vehicles apart" in ruta.refusal(f"solve {UNWARNED} {QUICK}")
    Path("vans.csv").write_text("id,capacity\n" + "".join(f"v{n},40\n" for n in range(1, 8)))
    ruta(f"solve day.csv --fleet vans.csv --constraints side.mzn {QUICK} -o plan.csv")
    vehicles = {stop["id"]: stop["vehicle"] for route in routes_in("plan.csv") for stop in route}
    assert (vehicles["c0"], vehicles["c1"]) == ("v3", "v1")


def test_the_cost_is_in_the_record_and_in_check(ruta):
    model("solve minimize 7 * (position[1] + position[2]);")
    solved = ruta(f"solve {DAY} {QUICK} -o plan.json -o plan.csv -o plan.sol")
    record = json.loads(Path("plan.json").read_text())
    places = {stop["id"]: at for it in routes_in("plan.csv") for at, stop in enumerate(it, 1)}
    assert record["side_cost"] == 7 * (places["c0"] + places["c1"])
    checked = ruta("check day.csv plan.sol --capacity 40 --constraints side.mzn")
    assert checked.stdout.splitlines()[-1] == solved.stdout.splitlines()[-1]


def test_a_variable_with_no_range_may_be_the_cost(ruta):
    model("var int: last; constraint forall(s in STOP)(position[s] <= last); solve minimize last;")
    ruta(f"solve {DAY} {QUICK} -o plan.json")
    record = json.loads(Path("plan.json").read_text())
    assert record["side_cost"] == max(len(route["stops"]) for route in record["routes"])


@pytest.mark.parametrize("works", ["load[v, 1] > 0", "exists(s in STOP)(vehicle_of[s] = v)"])
def test_every_driver_gets_work(ruta, works):
    model(f"constraint forall(v in VEHICLE)({works});")
    ruta(f"solve {DAY} --vehicles 10 {QUICK} -o plan.csv")
    assert len(routes_in("plan.csv")) == 10


def test_a_plan_that_gecode_cannot_judge_leaves_no_proof(ruta):
    write_day(6)
    # A Golomb ruler takes some search to find, and is needed only where two stops ride together.
    model("""array[1..8] of var 0..34: mark;
constraint forall(i in 1..7)(mark[i] < mark[i + 1]);
constraint forall(i, j, k, l in 1..8 where i < j /\\ k < l /\\ 8 * i + j < 8 * k + l)(
  vehicle_of[1] = vehicle_of[2] -> mark[j] - mark[i] != mark[l] - mark[k]);""")
    day = "day.csv --capacity 100 --constraints side.mzn --threads 1"
    ruta(f"solve {day} --gap 0 --iterations 100 --cp-failures 5 -o hasty.json")
    ruta("solve day.csv --capacity 100 -o free.json")
    hasty, free = (json.loads(Path(it).read_text()) for it in ("hasty.json", "free.json"))
    assert hasty["lower_bound"] <= free["cost"] + 1e-6


def test_times_on_a_matrix_and_numbers_too_large_for_gecode(ruta):
    Path("few.csv").write_text("id,account\ndepot,\na,4000000001\nb,4000000002\nc,1\n")
    rows = ["id,depot,a,b,c", "depot,0,1,1,1", "a,1,0,50,50", "b,1,50,0,50", "c,1,50,50,0"]
    Path("legs.csv").write_text("\n".join(rows))
    few = "solve few.csv --matrix legs.csv --vehicles 1 --constraints side.mzn"
    model("constraint begins[3] < begins[2] /\\ begins[2] < begins[1];")
    assert ruta(f"{few} --column account=note").stdout.startswith("Route #1: 3 2 1")
    model("array[STOP] of int: account;")
    assert "too large for Gecode" in ruta.refusal(f"{few} -q")


def test_an_annotation_is_a_brancher(ruta):
    def first_stop_rides_with(order):
        model(f"solve :: int_search({order}, input_order, indomain_min) satisfy;")
        start = "--preset paper --first-descent off --iterations 0"
        ruta(f"solve {DAY} {start} --brancher minizinc -o plan.csv")
        return [{stop["id"] for stop in route} for route in routes_in("plan.csv")]

    assert any({"c0", "c1", "c2", "c3"} <= it for it in first_stop_rides_with("vehicle_of"))
    odd = "[vehicle_of[s] | s in STOP where s mod 10 = 1] ++ vehicle_of"
    assert any({"c0", "c10", "c20", "c30"} <= it for it in first_stop_rides_with(odd))
    model("constraint true;")
    assert "annotation" in ruta.refusal(f"solve {UNWARNED} --preset paper --brancher minizinc")


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("\nconstraint vehicle_of[1] = = 2;", "side.mzn:3: syntax error"),
        ("\n\nconstraint vehicle[1] = 2;", "side.mzn:4: type error: undefined identifier"),
        ("array[STOP] of int: floor;", "add a column floor to the stops"),
        ("int: most;", "--plugin-option most=VALUE"),
        ("array[STOP] of int: zone;", "declare a column of words as an array of string"),
        ("constraint position[50] = 1;", "side.mzn:2: an array's index is out of range"),
        ("var int: k; solve maximize k;", "a gain with no limit"),
        ("constraint forall(v in VEHICLE)(load[v, 1] > 0);", "vehicles that are not used"),
        ("solve minimize sum(v in VEHICLE)(40 - load[v, 1]);", "vehicles that are not used"),
        ("solve minimize 0.5 * position[1];", "its cost is a float"),
    ],
)
def test_a_faulty_model_is_refused(ruta, text, cause):
    model(text)
    assert cause in ruta.refusal(f"solve {UNWARNED} -q")


def test_a_missing_file_line_or_program_is_named(ruta):
    assert "side.mzn: no such file" in ruta.refusal(f"solve {DAY}")
    Path("side.mzn").write_text("constraint true;")
    assert HEAD.strip() in ruta.refusal(f"solve {DAY}")
    model("constraint true;")
    assert "package minizinc" in ruta.refusal(f"solve {DAY}", env={"PATH": os.getcwd()})


@pytest.mark.parametrize(
    "text",
    [
        "constraint position[1] < position[2] /\\ position[2] < position[1];",
        "constraint forall(s in 1..20)(vehicle_of[s] = vehicle_of[21]);",
    ],
)
def test_a_model_that_no_plan_meets_is_named(ruta, text):
    model(text)
    result = ruta.finish(ruta.start(f"solve {DAY} {QUICK}"))
    assert result.returncode in (3, 4)
    assert "the constraints of side.mzn" in result.stderr


def test_the_paper_preset_refuses_order(ruta):
    model(LAYERS)
    assert "side constraint" in ruta.refusal(f"solve {UNWARNED} --preset paper -q")


def test_flattening_ends_with_the_time_limit_or_on_request(ruta):
    model(ENDLESS)
    Path("tmp").mkdir()
    environment = os.environ | {"TMPDIR": str(Path("tmp").resolve())}
    assert "being flattened" in ruta.refusal(f"solve {UNWARNED} -q --time-limit 1", env=environment)
    process = ruta.start(f"solve {DAY}", env=environment)
    while not list(Path("tmp").glob("*/data.json")):
        assert process.poll() is None
        time.sleep(0.02)
    process.send_signal(signal.SIGINT)
    assert "being flattened" in ruta.finish(process).stderr
    assert not list(Path("tmp").iterdir())


def test_the_exported_model_has_the_problems_allocations(ruta):
    write_day(6)
    demands = [int(row["demand"]) for row in csv.DictReader(Path("day.csv").read_text().split())]
    exports = "--export-model model.mzn --export-tree tree.dot"
    ruta(f"solve day.csv --capacity {sum(demands) - 1} --vehicles 2 {exports}")
    command = ["minizinc", "--solver", "gecode", "-G", "std", "--all-solutions", "model.mzn"]
    solved = subprocess.run(command, capture_output=True, text=True, check=True)
    assert solved.stdout.count("----------") == 2**6 - 2
    tree = Path("tree.dot").read_text()
    assert tree.startswith("digraph") and "->" in tree


def test_options_that_would_do_nothing_get_a_warning(ruta):
    warned = ruta(f"solve town.vrp {QUICK} --brancher sweep --cp-no-goods --region-stops 5").stderr
    for flag in ("--brancher", "--cp-no-goods", "--region-stops"):
        assert flag in warned


def test_no_advice_that_would_be_refused(ruta):
    failing = f"solve town.vrp --vehicles 2 {QUICK}"
    assert "--allow-unserved" in ruta(failing, status=3).stderr
    assert "--allow-unserved" not in ruta(f"{failing} --preset paper", status=3).stderr
    plugin = ruta.plugins / "load_spread.so"
    assert "--allow-unserved" not in ruta(f"{failing} --plugin", plugin, status=3).stderr


def test_algorithm_1_alone(ruta):
    def stages(more):
        ruta(f"solve town.vrp --preset paper --iterations 1 --trace-bounds -o plan.json {more}")
        routes = json.loads(Path("plan.json").read_text())["routes"]
        return {step["stage"] for route in routes for step in route["trace"]}

    assert "guided" in stages("--lr-iterations 5")
    assert "guided" not in stages("--lr-iterations 5 --lr-plain")
