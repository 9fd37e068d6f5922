"""Other people's parsers read what ruta writes."""

import csv
import json
import os
import subprocess
from pathlib import Path
from xml.etree import ElementTree

import pytest
import vrplib

ROOT = Path(__file__).parents[2]
RUTA = os.environ.get("RUTA_BINARY", ROOT / "build/ruta")


def solve(problem, outputs, *options):
    flags = [word for output in outputs for word in ("-o", output)]
    command = [RUTA, "solve", problem, "--iterations", "100", "--threads", "1", *flags, *options]
    subprocess.run(command, check=True, capture_output=True)


def test_vrplib_reads_a_solution_and_finds_the_same_cost(tmp_path):
    problem, plan = ROOT / "data/sample.vrp", tmp_path / "plan.sol"
    solve(problem, [plan], "--rounding", "exact")
    distances = vrplib.read_instance(problem)["edge_weight"]
    solution = vrplib.read_solution(plan)
    assert sorted(sum(solution["routes"], [])) == list(range(1, len(distances)))
    cost = sum(distances[[0, *route], [*route, 0]].sum() for route in solution["routes"])
    assert solution["cost"] == pytest.approx(cost, abs=0.001)


def test_awkward_names_survive_every_format(tmp_path):
    names = ["<b>&amp;", 'say "hi", twice', "back\\slash", "]]>", "東京 🚚", "a;b", "=1+1"]
    with (tmp_path / "stops.csv").open("w", encoding="utf-8", newline="") as file:
        rows = [[name, index, index % 3] for index, name in enumerate(["depot", *names])]
        csv.writer(file).writerows([["id", "x", "y"], *rows])
    outputs = {kind: tmp_path / f"plan.{kind}" for kind in ("json", "csv", "geojson", "svg")}
    solve(tmp_path / "stops.csv", outputs.values(), "--vehicles", "1")

    (route,) = json.loads(outputs["json"].read_bytes())["routes"]
    order = route["stops"]
    assert sorted(order) == sorted(names)
    features = [f["properties"] for f in json.loads(outputs["geojson"].read_bytes())["features"]]
    assert [feature["id"] for feature in features if feature["kind"] == "stop"] == order
    titles = ElementTree.parse(outputs["svg"]).findall(".//{*}circle/{*}title")
    assert [title.text.rsplit(" (", 1)[0] for title in titles] == order
    with outputs["csv"].open(encoding="utf-8-sig", newline="") as file:
        listed = [row["id"] for row in csv.DictReader(file)]
    assert listed == ["depot", *(name.replace("=", "'=") for name in order), "depot"]
