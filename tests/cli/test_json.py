"""Problems in JSON, their schema, and what check writes."""

import csv
import json
import random
import subprocess
import sys
from pathlib import Path

import jsonschema
import pytest

ROOT = Path(__file__).resolve().parents[2]
CASES = list(csv.DictReader((ROOT / "tests/cases/expected.csv").read_text().splitlines()))
DAY = {
    "format_version": 1,
    "stops": [
        {"id": "depot", "x": 0, "y": 0},
        {"id": "bakery", "x": 3, "y": 4, "demand": 4, "window": ["08:00", "10:00"]},
        {"id": 7, "x": 1.125, "y": -2, "demand": 5, "skills": ["lift"], "note": 'a "b",\nc'},
        {"id": "farm", "x": -6, "y": 8, "demand": 1, "window": [["8:00", "8:10"], "10:00-11:00"]},
    ],
    "vehicles": [
        {"id": "van", "count": 2, "capacity": 10},
        {"id": "lorry", "capacity": 10, "skills": "lift", "fixed_cost": 2},
    ],
    "rules": [{"apart": ["bakery", 7]}],
    "options": {"speed": 30, "seed": 5},
}
DAY_AS_TABLES = {
    "day.csv": "id,x,y,demand,window,skills\ndepot,0,0,,,\nbakery,3,4,4,08:00-10:00,\n"
    "7,1.125,-2,5,,lift\nfarm,-6,8,1,08:00-08:10;10:00-11:00,\n",
    "vans.csv": "id,count,capacity,skills,fixed_cost\nvan,2,10,,\nlorry,,10,lift,2\n",
    "rules.txt": "apart: bakery, 7\n",
}


def save(problem):
    Path("day.json").write_text(problem if isinstance(problem, str) else json.dumps(problem))


@pytest.fixture
def validate(ruta):
    schema = json.loads(ruta("schema problem").stdout)
    jsonschema.Draft202012Validator.check_schema(schema)
    return jsonschema.Draft202012Validator(schema).validate


def test_json_states_what_tables_do(ruta, validate):
    validate(DAY)
    save(DAY)
    for name, text in DAY_AS_TABLES.items():
        Path(name).write_text(text)
    tables = ruta("solve day.csv --fleet vans.csv --rules rules.txt --speed 30")
    assert ruta("solve day.json --speed 30 --seed 9 -o plan.json").stdout == tables.stdout
    assert json.loads(Path("plan.json").read_text())["options"]["seed"] == 9
    with Path("day.json").open() as piped:
        assert ruta("solve /dev/stdin", stdin=piped).stdout == tables.stdout
    assert "day.json" in ruta.refusal("solve day.json -o day.json")


def test_matrices_of_the_problem_and_of_a_vehicle(ruta):
    stops = [{"id": "depot"}, {"id": "a"}, {"id": "b"}]
    legs = [[0, 5, None], [None, 0, 5], [5, None, 0]]
    short_cuts = [[0, 9, 1], [1, 0, 9], [9, 1, 0]]
    save({"stops": stops, "matrix": legs})
    assert ruta("solve day.json").stdout == "Route #1: 1 2\nCost 15\n"
    save(
        {
            "stops": stops,
            "matrix": legs,
            "vehicles": [{"id": "van"}, {"id": "bike", "matrix": short_cuts}],
        }
    )
    assert ruta("solve day.json").stdout == "Route #2: 2 1\nCost 3\n"


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        ({"format_version": 2}, "format_version is 2"),
        ({"vehicle": []}, "vehicle is no member"),
        ({"speed": 3}, "speed belongs among the options"),
        ({"options": {"time-limit": 1}}, "is time_limit meant?"),
        ({"options": {"plugin": "x.so"}}, "only whoever runs ruta"),
        ({"options": {"speed": True}}, "--speed is neither true nor false"),
        ({"stops": [{"id": "a", "x": 0, "y": 0, "demand": [1, 2]}]}, "stops[0].demand must be"),
        (
            {"stops": [*DAY["stops"], DAY["stops"][1]]},
            'stops, row 4: the id "bakery" is already used on row 1',
        ),
        ({"matrix": [[0, 1], [1]]}, "matrix[1] must be a list of 2 numbers"),
        ({"rules": [{"apart": ["bakery", "mill"]}]}, "rules, row 0"),
        ({"stops": [*DAY["stops"], {"id": "z", "x": 0, "y": 1, "service": "~10"}]}, "~10"),
        ({"stops": [{"id": "z", "skills": ["class C"]}]}, "a skill is one word"),
        ({"resolved": {}}, "stops or else resolved"),
        ('{"stops": [{"x": 1, "x": 2}]}', "a member twice"),
        ('{"resolved": {"stops": [{"servce": 1}]}}', 'resolved.stops[0] has no member "servce"'),
    ],
)
def test_faults_are_named_by_their_place(ruta, change, cause):
    save(change if isinstance(change, str) else DAY | change)
    assert cause in ruta.refusal("solve day.json")


def expect_round_trip(ruta, validate, words):
    ruta(f"convert {words} once.json")
    ruta("convert once.json twice.json")
    assert Path("once.json").read_text() == Path("twice.json").read_text()
    validate(json.loads(Path("once.json").read_text()))
    limits = "--iterations 100 --threads 1" + " --vehicles min" * ("--vehicles min" in words)
    first = ruta.finish(
        ruta.start(f"solve {words.replace('--vehicles min', '')} {limits} -o one.csv")
    )
    second = ruta.finish(ruta.start(f"solve once.json {limits} -o other.csv"))
    assert first.stdout == second.stdout
    assert first.returncode or Path("one.csv").read_bytes() == Path("other.csv").read_bytes()


def test_every_case_that_is_read_comes_back_unchanged(ruta, validate):
    days = [f"{case['file']} {case['arguments']}" for case in CASES]
    readable = [it for it in days if ruta.finish(ruta.start(f"convert {it}")).returncode == 0]
    assert len(readable) > len(CASES) / 2
    for words in [*readable, str(ROOT / "data/vroom-day.json")]:
        expect_round_trip(ruta, validate, words)


def test_generated_files_are_up_to_date(ruta):
    assert ruta("schema python").stdout == (ROOT / "src/python/ruta/_keywords.py").read_text()
    assert ruta("schema problem").stdout == (ROOT / "docs/problem.schema.json").read_text()


def test_check_writes_any_plans_costs_and_keeps_out_of_a_shared_config(ruta):
    save(DAY)
    Path("plan.sol").write_text("Route #1: 3 1 2\n")
    ruta("check day.json plan.sol -o found.json", status=1)
    found = json.loads(Path("found.json").read_text())
    assert {it["code"] for it in found["violations"]} == {"barred_stop", "rule"}
    assert (
        found["cost"]
        == found["routes"][0]["length"]
        == found["routes"][0]["visits"][-1]["distance"]
    )
    Path("day.ini").write_text("output = kept.json\n")
    ruta("check day.json plan.sol --config day.ini", status=1)
    assert not Path("kept.json").exists()


@pytest.mark.parametrize("seed", range(4))
def test_suggestions_are_the_best_places_that_check_finds(ruta, seed):
    generator = [
        sys.executable,
        ROOT / "experiments/generate.py",
        "12",
        "--day",
        ".",
        "--seed",
        str(seed),
    ]
    subprocess.run(generator, check=True)
    ruta("convert stops.csv --fleet vehicles.csv --speed 40 day.json")
    ruta("solve day.json --iterations 200 --threads 1 -o plan.json")
    routes = {
        it["vehicle"]: it["stops"] for it in json.loads(Path("plan.json").read_text())["routes"]
    }
    stops = json.loads(Path("day.json").read_text())["resolved"]["stops"]
    served = [
        it["id"] for it in stops if not it.get("is_depot") and it["id"] in sum(routes.values(), [])
    ]
    stop = random.Random(seed).choice(served)
    ruta(f"check day.json plan.json --suggest {stop} -o found.json")
    offers = json.loads(Path("found.json").read_text())["suggestion"]["offers"]
    rest = {vehicle: [it for it in own if it != stop] for vehicle, own in routes.items()}

    def cost_with(vehicle, route):
        plan = [{"vehicle": name, "stops": own} for name, own in (rest | {vehicle: route}).items()]
        Path("trial.json").write_text(json.dumps({"routes": plan}))
        ruta.finish(ruta.start("check day.json trial.json -o found.json"))
        found = json.loads(Path("found.json").read_text())
        return found["cost"] if found["feasible"] else None

    assert offers[0]["feasible"]
    base = cost_with(offers[0]["vehicle"], offers[0]["stops"]) - offers[0]["extra_cost"]
    for offer in offers[:4]:
        vehicle, own = offer["vehicle"], rest.get(offer["vehicle"], [])
        stated = cost_with(vehicle, offer["stops"])
        assert stated == (pytest.approx(base + offer["extra_cost"]) if offer["feasible"] else None)
        for place in range(len(own) + 1):
            cost = cost_with(vehicle, [*own[:place], stop, *own[place:]])
            assert cost is None or (stated is not None and stated <= cost + 1e-6)
