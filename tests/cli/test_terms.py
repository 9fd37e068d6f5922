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
    assert [row["late"] for row in rows] == ["0", "16", "0"]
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


def test_a_van_on_its_way_is_not_put_back_at_its_last_stop(ruta):
    stops = "id,x,y,window\ndepot,0,0,08:00-18:00\nA,5,0,08:00-08:10\nB,100,0,\n"
    write(stops)
    day = "solve stops.csv --speed 60 --vehicles 1"
    ruta(f"{day} -o morning.json")
    write(stops + "new,6,0,\n")
    ruta(f"{day} --initial morning.json --now 09:30 -o plan.json")
    assert begins()["1"][1:4] == [("A", 485), ("B", 580), ("new", 674)]
    assert [it["id"] for it in record()["routes"][0]["visits"] if "done" in it] == ["A"]
    # On its way home, it has 20 minutes to drive back to B.
    ruta(f"{day} --initial morning.json --now 10:00 -o plan.json")
    assert ("new", 600 + 20 + 94) in begins()["1"]


@pytest.mark.parametrize("plan", ["morning.json", "morning.csv", "morning.xlsx"])
@pytest.mark.parametrize(
    "terms",
    [
        "--rest 0:45@4:30 --traffic 10:00-11:15=2",
        "--break 0:30@10:00-11:00 --traffic 10:00-10:30=3",
        "--break 0:30@10:30-12:00",
    ],
)
@pytest.mark.parametrize("now", ["10:50", "11:55", "13:30"])
def test_planning_again_with_no_news_changes_no_time(ruta, plan, terms, now):
    write("id,x,y,window,service\nd,0,0,06:00-23:00,0\nA,270,0,11:15-11:35,15\nB,330,0,,15\n")
    day = f"solve stops.csv --depot d --speed 60 {terms}"
    ruta(f"{day} -o {plan} -o first.json")
    ruta(f"{day} --initial {plan} --now {now} -o plan.json")
    assert dict(begins()["1"]) == pytest.approx(dict(begins("first.json")["1"]))


def test_a_key_and_goods_pass_through_two_breakdowns(ruta):
    stops = "id,x,y,demand,after\ndepot,0,0,0,\nkey,30,0,0,\ndoor,200,0,1,key\n"
    vans = "id,capacity,shift,speed,cost_per_hour,available,at\n"
    van = "{},9,08:00-23:00,60,6,{},{}\n".format
    Path("0.csv").write_text("vehicle,id\nc,key\nc,door\n")
    broken = {"c": '"40,0"'}
    for step, now in enumerate(["08:40", "10:00", "10:30", "11:00"], start=1):
        rows = (van(it, "no" if it in broken else "yes", broken.get(it, "")) for it in "abc")
        write(stops, vans + "".join(rows))
        result = ruta(
            f"solve {DAY} --initial {step - 1}.csv --now {now} -o {step}.csv -o plan.json"
        )
        assert "cancelled" not in result.stderr
        (last,) = set(begins()) - set(broken)
        calls = [stop for stop, _ in begins()[last]]
        assert calls[-2] == "door"
        assert sum(it.endswith(f"(from {list(broken)[-1]})") for it in calls) == 2
        assert record()["cost_parts"]["distance"] == 40 + 400 + (80 if step > 1 else 0)
        assert begins()["c"][-1] == ("c (position)", 520)
        broken.setdefault(last if step == 1 else "c", '"80,0"')


@pytest.mark.parametrize("words", ["--traffic 7-9=2", "--rest 0.5@4.5", "--now 930"])
def test_bare_hours_among_times_of_day_get_a_warning(ruta, words):
    write("id,x,y,window\ndepot,0,0,08:00-18:00\nA,1,0,\n")
    assert "is taken" in ruta(f"solve stops.csv --speed 60 -q {words}").stderr


def test_what_a_locked_stop_collects_is_unloaded(ruta):
    bins = "".join(f"bin{at},{at},{at % 7},,0,5\n" for at in range(1, 21))
    write(
        f"id,x,y,role,demand,collect\nyard,0,0,depot,,\ntip,9,9,depot,,\n{bins}",
        "id,count,capacity,reload\nlorry,3,40,tip\n",
    )
    Path("lock.csv").write_text("vehicle,id\nlorry-1,bin3\n")
    ruta(f"solve {DAY} --lock lock.csv --return-empty --allow-unserved {QUICK} -o plan.json")
    (stops,) = (it["stops"] for it in record()["routes"] if it["vehicle"] == "lorry-1")
    assert (stops[0], stops[-1]) == ("bin3", "tip")


@pytest.mark.parametrize("kind", ["json", "csv"])
def test_cancelled_goods_keep_their_room(ruta, kind):
    stops = "id,x,y,demand,collect\ndepot,0,0,0,\nA,30,0,1,\n{}C,90,0,1,{}\n".format
    vans = "id,capacity,shift,speed,fixed_cost\nred,9,08:00-20:00,60,0\nblue,9,08:00-20:00,60,50\n"
    write(stops("B,60,0,6,\n", ""), vans)
    Path("0.csv").write_text("vehicle,id\nred,A\nred,B\nred,C\n")
    ruta(f"solve {DAY} --lock 0.csv -o 1.{kind}")
    # Without B's six, red would have room for the four of D.
    write(stops("D,80,0,0,4\n", "3"), vans)
    for step, now in enumerate(["08:35", "08:40"], start=1):
        again = f"{DAY} --initial {step}.{kind} --now {now}"
        result = ruta(f"solve {again} -o {step + 1}.{kind} -o plan.json -o plan.html")
        assert ("taken as cancelled" in result.stderr) == (step == 1)
        assert "no room" not in result.stderr
        routes = {it["vehicle"]: it for it in record()["routes"]}
        assert routes["red"]["stops"] == ["red (cancelled goods)", "A", "C"]
        assert routes["red"]["load"] == 9
        assert routes["blue"]["stops"] == ["D"]
        assert f"</b>now, {now}" in Path("plan.html").read_text()
        ruta(f"check {again} plan.json")


@pytest.mark.parametrize("now", ["08:10", "08:45", "09:20"])
def test_a_split_plan_that_is_being_driven_passes_its_own_check(ruta, now):
    write("id,x,y,demand\ndepot,0,0,0\nA,30,0,12\nB,60,0,5\n", VANS.format("yes"))
    ruta(f"solve {DAY} --split {QUICK} -o plan.json")
    checked = ruta(f"check {DAY} plan.json --split --initial plan.json --now {now}")
    assert f"Cost {record()['cost']}" in checked.stdout


def again(ruta, step, now, options, kind="json"):
    """Plans from the plan of the step before, checks the result, and returns its routes."""
    words = f"{DAY} --speed 60 {options} --initial {step - 1}.{kind} --now {now}"
    result = ruta(f"solve {words} {QUICK} -o {step}.{kind} -o plan.json")
    assert "cancelled" not in result.stderr
    ruta(f"check {words} {step}.{kind}")
    return {it["vehicle"]: it["stops"] for it in record()["routes"]}


MORNING = (
    "id,x,y,demand,collect,window\ndepot,0,0,0,,08:00-18:00\nA,10,0,2,,08:00-08:30\nB,-20,0,8,,\n"
)


@pytest.mark.parametrize("kind", ["json", "csv"])
def test_goods_that_ride_past_a_reload_stay_on_their_van(ruta, kind):
    write(MORNING, "id,capacity\nred,10\n")
    ruta(f"solve {DAY} --speed 60 --reload -o 0.{kind}")
    write(MORNING + "N,-21,0,2,,\n", 'id,capacity,at\nred,10,"5,0"\n')
    assert again(ruta, 1, "08:05", "--reload", kind)["red"][1:3] == ["A", "depot"]
    write(MORNING + "N,-21,0,2,,\n", "id,capacity,available\nred,10,no\nblue,10,yes\n")
    routes = again(ruta, 2, "08:15", "--reload", kind)
    assert routes["red"] == ["A"]
    assert set(routes["blue"]) == {"B (from red)", "B", "N"}


def test_a_van_that_turned_back_at_once_passes_its_check(ruta):
    stops = "id,x,y,demand,window\ndepot,0,0,0,08:00-18:00\nA,30,0,2,\n"
    write(stops, "id,capacity\nred,10\n")
    ruta(f"solve {DAY} --speed 60 --reload -o 0.json")
    write(stops + "N,31,0,2,\n", 'id,capacity,at\nred,10,"-3,0"\n')
    again(ruta, 1, "08:05", "--reload")
    write(stops + "N,31,0,2,\n", "id,capacity\nred,10\n")
    for step in (2, 3):
        assert again(ruta, step, "08:20", "--reload")["red"] == ["depot", "A", "N"]


@pytest.mark.parametrize("kind", ["json", "csv"])
@pytest.mark.parametrize("times", [("09:05", "10:30", "11:40"), ("10:35", "10:40", "12:00")])
def test_a_split_order_outlives_a_breakdown(ruta, times, kind):
    stops = "id,x,y,demand,window\ndepot,0,0,0,08:00-18:00\n"
    stops += "Big,20,0,15,\nA,40,0,2,\nB,0,60,1,\nC,0,-30,1,\n"
    vans = "id,capacity,available\none,12,\ntwo,12,{}\nthree,12,\n".format
    write(stops, vans(""))
    Path("0.csv").write_text(
        "vehicle,id,demand\none,Big,12\ntwo,B,1\ntwo,A,2\ntwo,Big,3\ntwo,C,1\n"
    )
    ruta(f"solve {DAY} --speed 60 --split --lock 0.csv -o 1.{kind}")
    write(stops, vans("no"))
    costs = []
    for step, now in enumerate(times, start=2):
        again(ruta, step, now, "--split", kind)
        visits = [
            it
            for route in record()["routes"]
            for it in zip(route["stops"], route["amounts"], strict=True)
        ]
        assert (
            sum(amount for stop, [amount] in visits if stop in ("Big", "Big (2)", "Big (3)")) == 15
        )
        costs.append(record()["cost"])
    assert costs == pytest.approx([costs[0]] * 3)


def test_a_break_waits_for_a_passenger_who_has_boarded(ruta):
    write(
        "id,x,y,demand,deliver_to,window\ndepot,0,0,0,,08:00-18:00\nA,5,0,1,,08:00-08:05\n"
        "P,10,0,1,D,08:00-08:10\nD,50,0,,,\nE,120,0,1,,\n",
        "id,capacity\nred,10\n",
    )
    terms = "--max-ride 0:45 --break 0:30@08:20-09:30"
    ruta(f"solve {DAY} --speed 60 {terms} -o 0.json")
    assert again(ruta, 1, "08:07", terms) == {"red": ["A", "P", "D", "E"]}
