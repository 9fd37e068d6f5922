"""A day with a mixed fleet, from its tables to every output and back."""

import csv
import json
import shutil
import subprocess
import sys
from pathlib import Path
from xml.etree import ElementTree

import pytest

ROOT = Path(__file__).resolve().parents[2]
QUICK = "--iterations 300 --threads 1"
DAY = "stops.csv --fleet vehicles.csv"
PLANS = ["plan.sol", "plan.json", "plan.csv"]
OUTPUTS = " ".join(f"-o {name}" for name in [*PLANS, "plan.geojson", "plan.svg", "plan.html"])


def write(stops, vehicles):
    Path("stops.csv").write_text(stops)
    Path("vehicles.csv").write_text(vehicles)


def record(name="plan.json"):
    return json.loads(Path(name).read_text())


def routes(name="plan.json"):
    return {route["vehicle"]: route["stops"] for route in record(name)["routes"]}


def stop_list():
    with Path("plan.csv").open(encoding="utf-8-sig", newline="") as lines:
        return list(csv.DictReader(lines))


def features(kind):
    properties = [feature["properties"] for feature in record("plan.geojson")["features"]]
    return [it for it in properties if it["kind"] == kind]


@pytest.fixture
def sample(ruta):
    for table in ("stops", "vehicles"):
        shutil.copy(ROOT / f"data/mixed-{table}.csv", f"{table}.csv")
    return ruta(f"solve {DAY} {QUICK} {OUTPUTS}")


@pytest.mark.parametrize("plan", PLANS)
def test_each_plan_passes_the_check_and_starts_another_run(ruta, sample, plan):
    assert ruta(f"check stops.csv {plan} --fleet vehicles.csv").stdout.endswith(
        sample.stdout.splitlines()[-1] + "\n"
    )
    ruta(f"solve {DAY} --initial {plan} --iterations 0 --threads 1 -o again.json")
    assert record("again.json")["cost"] <= record()["cost"] + 1e-6
    assert record("again.json")["notes"] == record()["notes"]  # None about repairs.


@pytest.mark.parametrize("plan", PLANS)
def test_a_locked_plan_takes_a_new_order_after_what_it_has(ruta, sample, plan):
    with Path("stops.csv").open("a") as stops:
        stops.write("Late order,,41.40,2.18,5,0.1\n")
    ruta(f"solve {DAY} --lock {plan} {QUICK} -o again.json")
    later = routes("again.json")
    assert all(later[vehicle][: len(stops)] == stops for vehicle, stops in routes().items())
    assert any("Late order" in stops for stops in later.values())


def test_the_outputs_agree_on_vehicles_and_costs(sample):
    plan = record()
    prizes = {"Fruites Pera i Mitja": 2, "Botiga Gra a Gra": 25}
    forgone = sum(prizes[stop["id"]] for stop in plan["unserved"])
    assert sum(route["cost"] for route in plan["routes"]) + forgone == pytest.approx(plan["cost"])
    assert "Colmado La Formiga Roja" in routes()["lorry"]
    assert "Herbolari Fulla Menuda" in routes()["bike"]
    assert {row["vehicle"] for row in stop_list()} - {""} == set(routes())
    assert {line["vehicle"]: line["stops"] for line in features("route")} == routes()
    assert {stop["vehicle"] for stop in features("stop")} == set(routes())
    for route in plan["routes"]:
        first, *_, last = route["visits"]
        assert route["duration"] == pytest.approx(last["departure"] - first["arrival"])
        for text in (Path("plan.svg").read_text(), Path("plan.html").read_text()):
            assert f"Route {route['number']} ({route['vehicle']})" in text
    assert "lorry (1 of 1)" in sample.stderr
    assert "2 stops in 1 group" in sample.stderr


def test_the_check_names_what_a_vehicle_cannot_do(ruta, sample):
    Path("edited.csv").write_text(Path("plan.csv").read_text().replace(",bike,", ",spare,"))
    faults = ruta("check stops.csv edited.csv --fleet vehicles.csv", status=1).stderr
    assert "vehicle spare is not in the fleet" in faults
    assert "spare" in ruta.refusal(f"solve {DAY} --lock edited.csv")
    assert "spare first" in ruta(f"solve {DAY} --initial edited.csv {QUICK}").stderr
    Path("edited.csv").write_text("vehicle,id\nvan-1,Hub\nvan-1,Orxateria Xufa Fresca\n")
    faults = ruta("check stops.csv edited.csv --fleet vehicles.csv", status=1).stderr
    assert "needs the skill cold" in faults
    assert "must start at Warehouse, not at Hub" in faults


def test_a_day_that_does_not_fit_gives_each_stop_its_reason(ruta):
    write(
        "id,x,y,demand,closes,skills,priority\ndepot,0,0,0\nheavy,1,0,11\nodd,2,0,1,,crane\n"
        "late,30,0,1,20\nurgent,9,9,6,,,2\nplain,1,1,6\n",
        "id,capacity\nvan,10\n",
    )
    assert "--allow-unserved" in ruta(f"solve {DAY} {QUICK}", status=3).stderr
    summary = ruta(f"solve {DAY} {QUICK} --allow-unserved {OUTPUTS}").stderr
    reasons = {
        "heavy": "too heavy for any vehicle",
        "odd": "no vehicle has the skill",
        "late": "window out of reach",
        "plain": "fleet full",
    }
    listed = [row for row in stop_list() if row["route"] == "unserved"]
    for stops in (record()["unserved"], listed, features("unserved")):
        assert {stop["id"]: stop["reason"] for stop in stops} == reasons
    for stop, reason in reasons.items():
        assert f"{reason}: {stop}" in summary
        assert f"{stop} (not served: {reason})" in Path("plan.svg").read_text()
        assert f"{stop}</strong></td><td>{reason}</td>" in Path("plan.html").read_text()
    for plan in PLANS:
        ruta(f"check stops.csv {plan} --fleet vehicles.csv --allow-unserved")
        ruta(f"check stops.csv {plan} --fleet vehicles.csv", status=1)


def test_options_give_shifts_breaks_and_reloads_without_a_table(ruta):
    Path("stops.csv").write_text(
        "id,x,y,demand,window,service\ndepot,0,0,0,06:00-18:00,10\n"
        "A,30,0,6,10:00-10:00,0\nB,0,30,6,13:00-14:00,0\n"
    )
    terms = "--capacity 10 --speed 30 --vehicles 1 --reload --break 0:30@11:30-12:00"
    result = ruta(f"solve stops.csv {terms} {QUICK} {OUTPUTS}")
    assert result.stdout == "Route #1: 1 0 2\nCost 120\n"
    assert stop_list()[0]["departure"] == "09:00"
    assert len([row for row in stop_list() if row["break"]]) == 1
    assert len(features("reload")) == 1
    for plan in PLANS:
        ruta(f"check stops.csv {plan} {terms} --max-duration 5:30")
        faults = ruta(f"check stops.csv {plan} {terms} --max-duration 4:00", status=1).stderr
        assert "over the limit of 04:00" in faults
    outside = ruta.refusal(f"solve stops.csv {terms} --break 0:30@20:00-21:00")
    assert "outside its shift" in outside


def test_users_text_stays_text(ruta):
    name = "=<b>&{0}"
    write(
        f"id,x,y,demand\n{name}d,0,0,0\n{name}a,1,0,1\n{name}b,0,1,9\n",
        f"id,capacity,start\n{name},5,{name}d\n",
    )
    ruta(f"solve {DAY} {QUICK} --allow-unserved {OUTPUTS}")
    assert routes() == {name: [f"{name}a"]}
    assert not any(cell.startswith("=") for row in stop_list() for cell in row.values())
    assert "<b>" not in Path("plan.html").read_text()
    titles = "".join(ElementTree.parse("plan.svg").getroot().itertext())
    assert f"({name})" in titles
    assert f"{name}b (not served" in titles
    for plan in PLANS:
        ruta(f"check stops.csv {plan} --fleet vehicles.csv --allow-unserved")


def test_a_vehicles_own_matrices_are_used_and_never_overwritten(ruta):
    write("id,x,y\ndepot,0,0\nA,3,4\n", "id,matrix,travel_times\nbike,paths.csv,slow.csv\ncar\n")
    Path("paths.csv").write_text(",depot,A\ndepot,0,2\nA,1,0\n")
    Path("slow.csv").write_text(",depot,A\ndepot,0,20\nA,10,0\n")
    assert ruta(f"solve {DAY} {QUICK} -o plan.csv").stdout == "Route #1: 1\nCost 3\n"
    assert stop_list()[-1]["arrival"] == "30"
    assert "would overwrite" in ruta.refusal(f"solve {DAY} -o paths.csv")
    Path("paths.csv").write_text(",depot,A\ndepot,0,2\nA,inf,0\n")
    assert ruta(f"solve {DAY} {QUICK}").stdout == "Route #2: 1\nCost 10\n"


def test_shipments_that_share_a_place_survive_every_plan(ruta):
    ruta(f"solve pickup-at-depot.csv --capacity 10 {QUICK} {OUTPUTS}")
    for plan in PLANS:
        assert "Cost 81.364" in ruta(f"check pickup-at-depot.csv {plan} --capacity 10").stdout


def test_the_paper_preset_takes_capacities_and_names_the_rest(ruta):
    stops = "id,x,y,demand\ndepot,0,0,0\nA,3,4,9\nB,-3,4,2\n"
    write(stops, "id,capacity\nvan,2\nlorry,9\n")
    assert ruta(f"solve {DAY} --preset paper").stdout == "Route #1: 2\nRoute #2: 1\nCost 20\n"
    write(stops, "id,capacity,fixed_cost\nvan,2,5\nlorry,9,7\n")
    assert "vehicles' costs" in ruta.refusal(f"solve {DAY} --preset paper")


def test_a_generated_day_has_a_plan(ruta):
    subprocess.run([sys.executable, ROOT / "experiments/generate.py", "200", "--day=."], check=True)
    assert "200 customers, 3 depots" in ruta(f"solve {DAY} {QUICK}").stderr


def test_the_summary_states_no_speed_that_no_vehicle_has(ruta):
    Path("near.csv").write_text("id,x,y,window\ndepot,0,0,08:00-18:00\nA,3,4,09:00-17:00\n")
    command = "solve near.csv --fleet vans.csv --speed 7"
    Path("vans.csv").write_text("id,speed\nown,20\nusual,\n")
    assert "at 7 of distance per hour" in ruta(command).stderr
    Path("vans.csv").write_text("id,speed\nown,20\n")
    assert "per hour" not in ruta(command).stderr
