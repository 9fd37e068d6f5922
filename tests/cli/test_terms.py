"""The terms of a day, from tables to every output and back. The costs are worked out by hand."""

import csv
import json
import re
import shutil
from pathlib import Path

import openpyxl
import pytest

ROOT = Path(__file__).resolve().parents[2]
QUICK = "--iterations 500 --threads 1"
DAY = "stops.csv --fleet vehicles.csv"
TERMS = (
    "--late-cost 30 --overtime-after 3:00 --overtime-cost 40 --traffic 07:00-09:00=1.6 "
    "--rest 0:15@1:00 --split --balance duration"
)
LINE = "id,x,y,demand\ndepot,0,0,0\nA,30,0,1\nB,60,0,1\nC,90,0,1\n"
VANS = "id,capacity,shift,speed,available\nred,9,08:00-20:00,60,{}\nblue,9,08:00-20:00,60,yes\n"


def write(stops, vehicles=""):
    Path("stops.csv").write_text(stops)
    Path("vehicles.csv").write_text(vehicles)


def record(name="plan.json"):
    return json.loads(Path(name).read_text())


def begins(name="plan.json"):
    """By vehicle, when each call begins."""
    routes = record(name)["routes"]
    return {it["vehicle"]: [(v["id"], v["begins"]) for v in it["visits"]] for it in routes}


@pytest.fixture
def sample(ruta):
    for table in ("stops", "vehicles"):
        shutil.copy(ROOT / f"data/mixed-{table}.csv", f"{table}.csv")


@pytest.mark.parametrize("plan", ["plan.sol", "plan.json", "plan.csv", "plan.xlsx"])
def test_a_plan_under_all_terms_is_checked_and_resumed_at_its_cost(ruta, sample, plan):
    ruta(f"solve {DAY} {TERMS} {QUICK} -o {plan} -o first.json")
    first = record("first.json")
    assert sum(first["cost_parts"].values()) == pytest.approx(first["cost"])
    assert first["cost_parts"]["balance"] > 0
    checked = ruta(f"check stops.csv {plan} --fleet vehicles.csv {TERMS}")
    assert float(checked.stdout.split()[-1]) == pytest.approx(first["cost"], abs=1e-3)
    ruta(f"solve {DAY} {TERMS} --iterations 1 --threads 1 --initial {plan} -o again.json")
    assert record("again.json")["cost"] <= first["cost"] + 1e-6


def test_the_resolved_form_keeps_all_terms(ruta, sample):
    ruta(f"convert stops.csv day.json --fleet vehicles.csv {TERMS}")
    assert ruta(f"solve day.json {QUICK}").stdout == ruta(f"solve {DAY} {TERMS} {QUICK}").stdout


def test_a_late_stop_shows_in_every_output(ruta):
    write("id,x,y,window\ndepot,0,0,08:00-18:00\nA,76,0,08:00-09:00\n")
    assert "--late-cost" in ruta("solve stops.csv --speed 60", status=3).stderr
    outputs = " ".join(f"-o plan.{it}" for it in ("json", "csv", "xlsx", "geojson", "html", "svg"))
    ruta(f"solve stops.csv --speed 60 --late-cost 30 {outputs}")
    assert {key: it for key, it in record()["cost_parts"].items() if it} == {
        "distance": 152,
        "late": 8,
    }
    assert record()["routes"][0]["visits"][1]["late"] == 16
    rows = csv.DictReader(Path("plan.csv").read_text("utf-8-sig").splitlines())
    assert [row["late"] for row in rows if row["id"] == "A"] == ["16"]
    assert 16 in [it["properties"].get("late") for it in record("plan.geojson")["features"]]
    summary = openpyxl.load_workbook("plan.xlsx")["Summary"]
    assert any("Lateness" in row and 8 in row for row in summary.values)
    assert "Lateness" in Path("plan.html").read_text()
    assert "late" in Path("plan.svg").read_text()
    ruta("check stops.csv plan.csv --speed 60 --late-cost 30 --max-late 0:15", status=1)


def test_a_paid_driver_leaves_after_the_rush_hour(ruta):
    write("id,x,y\ndepot,0,0\nA,60,0\n", "shift,speed,cost_per_hour\n07:00-18:00,60,60\n")
    ruta(f"solve {DAY} --traffic 07:00-09:00=2 -o plan.json")
    assert list(begins().values()) == [[("depot", 540), ("A", 600), ("depot", 660)]]


@pytest.mark.parametrize(
    ("hours", "period", "minutes"),
    [("23:00-06:00", "00:00-06:00", 180), ("01:00-09:00", "22:00-02:00", 150)],
)
def test_traffic_holds_on_both_sides_of_midnight(ruta, hours, period, minutes):
    write(f"id,x,y,window\ndepot,0,0,{hours}\nA,60,0,\n")
    ruta(f"solve stops.csv --speed 60 --traffic {period}=2 -o plan.json")
    assert record()["routes"][0]["duration"] == pytest.approx(minutes)


def test_matrices_change_the_pace_in_the_middle_of_a_leg(ruta):
    write("id,x,y,window\ndepot,0,0,08:00-18:00\nA,1,0,before 9:30\n")
    for name, minutes in (("calm", 60), ("rush", 120)):
        Path(f"{name}.csv").write_text(f",depot,A\ndepot,0,{minutes}\nA,{minutes},0\n")
    matrices = "--travel-times-from 08:00=calm.csv --travel-times-from 08:30=rush.csv"
    ruta(f"solve stops.csv {matrices} -o plan.json")
    assert begins() == {"1": [("depot", 480), ("A", 570), ("depot", 690)]}


def test_the_parts_of_an_order_are_written_and_checked(ruta):
    write("id,x,y,pallets,weight\ndepot,0,0,0,0\nA,10,0,3,900\n")
    day = "--capacity pallets=2,weight=1000 --split"
    ruta(f"solve stops.csv {day} {QUICK} -o plan.json")
    plan = record()
    assert sorted(route["amounts"] for route in plan["routes"]) == [[[1, 300]], [[2, 600]]]
    for route in plan["routes"]:
        route["amounts"] = [[1, 300]]
    Path("plan.json").write_text(json.dumps(plan))
    ruta(f"check stops.csv plan.json {day} -o found.json", status=1)
    assert {it["code"] for it in record("found.json")["violations"]} == {"amount"}


def test_yesterdays_plan_keeps_stops_with_their_drivers(ruta):
    write(LINE, VANS.format("yes"))
    Path("before.csv").write_text("vehicle,id\nred,A\nblue,B\nblue,C\n")
    for price, cost in ((50, 230), (70, 240)):
        ruta(f"solve {DAY} --familiar before.csv --change-cost {price} -o plan.json")
        assert record()["cost"] == cost
    assert "--change-cost" in ruta.refusal(f"solve {DAY} --familiar before.csv")


def test_goods_are_fetched_from_a_van_that_breaks_down(ruta):
    write(LINE, VANS.format("no"))
    Path("morning.csv").write_text("vehicle,id\nred,A\nred,B\nred,C\n")
    again = "--initial morning.csv --now 08:45"
    ruta(f"solve {DAY} {again} {QUICK} -o plan.json")
    red, blue = begins()["red"], begins()["blue"]
    assert red[:2] == [("depot", 480), ("A", 510)]
    assert blue[0] == ("depot", 525)
    assert {("B (from red)", 555), ("C (from red)", 555)} <= set(blue)
    assert record()["cost"] == 30 + 180
    ruta(f"check stops.csv plan.json --fleet vehicles.csv {again}")
    ruta(f"solve {DAY} --initial plan.json --now 09:20 {QUICK} -o later.json")
    assert begins("later.json")["blue"][:3] == blue[:3]
    assert record("later.json")["cost"] == 210


def test_a_new_order_is_loaded_at_the_depot(ruta):
    write(LINE + "new,61,0,1\n", VANS.format("yes"))
    Path("morning.csv").write_text("vehicle,id\nred,A\nred,B\nred,C\n")
    ruta(f"solve {DAY} --initial morning.csv --now 08:45 {QUICK} -o plan.json")
    assert begins()["blue"] == [("depot", 525), ("new", 586), ("depot", 647)]


@pytest.mark.parametrize(
    ("stops", "words", "message"),
    [
        ("id,x,y,after\ndepot,0,0,\nA,1,0,B\nB,2,0,A\n", "", r"stops.csv:3: .*circle: A after B"),
        ("id,x,y,after\ndepot,0,0,\nA,1,0,Z\n", "", r"stops.csv:3.*Z"),
        ("id,x,y,max_ride\ndepot,0,0,\nA,1,0,5\n", "", r"stops.csv:3: .*no pickup"),
        (LINE, "--capacity 9 --traffic 0-60=2 --traffic 30-90=2", "0-60 and 30-90 .* overlap"),
        (LINE, "--capacity 9 --overtime-after 60", "--overtime-cost"),
        (LINE, "--capacity 9 --preset paper --balance stops", "paper.*balance"),
        (LINE, "--capacity 9 --preset paper --split", "paper.*split"),
    ],
)
def test_a_contradiction_is_refused_by_its_cause(ruta, stops, words, message):
    write(stops)
    assert re.search(message, ruta.refusal(f"solve stops.csv {words}"))
