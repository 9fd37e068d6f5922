"""What the routes answer."""

import io
import json
import subprocess
import sys
from pathlib import Path

import openpyxl
import pytest


def routes_of(record):
    return [route["stops"] for route in record["routes"]]


def test_solve_gives_what_the_command_line_does(server, town):
    problem = town(threads=1)
    record = server.post("/v1/solve", problem).json()
    Path("town.json").write_text(json.dumps(problem))
    subprocess.run([server.binary, "solve", "town.json", "-qo", "plan.json"], check=True)
    assert routes_of(record) == routes_of(json.loads(Path("plan.json").read_text()))
    assert sorted(sum(routes_of(record), [])) == sorted(f"c{stop}" for stop in range(30))


def test_a_job_streams_its_progress_and_gives_every_output(server, town):
    job = server.submit(town(200, time_limit=1))
    events = server.get(f"/v1/jobs/{job}/events")
    assert events.headers["Content-Type"] == "text/event-stream"
    blocks = [
        it.splitlines() for it in events.body.decode().split("\n\n") if it.startswith("event")
    ]
    assert [it[0] for it in blocks[-2:]] == ["event: progress", "event: done"]
    record = server.job(job)["record"]
    costs = [json.loads(it[1].removeprefix("data: "))["progress"] for it in blocks]
    assert all(it["cost"] >= record["cost"] - 1e-6 for it in costs if it and it["cost"])
    outputs = {it: server.get(f"/v1/jobs/{job}/plan.{it}") for it in ("sol", "csv", "xlsx", "html")}
    assert outputs["sol"].body.decode().endswith(f"Cost {record['cost']:.3f}\n")
    assert outputs["csv"].body.count(b",c199,") == 1
    assert "Summary" in openpyxl.load_workbook(io.BytesIO(outputs["xlsx"].body)).sheetnames
    assert outputs["html"].headers["Content-Security-Policy"].startswith("sandbox")
    assert server.get(f"/v1/jobs/{job}/plan.svg").body.startswith(b"<svg")
    assert server.get(f"/v1/jobs/{job}/plan.geojson").json()["type"] == "FeatureCollection"
    assert server.get(f"/v1/jobs/{job}/plan.json").json() == record
    assert server.get(f"/v1/jobs/{job}/plan.exe").error(404)


def test_jobs_are_stopped_listed_and_forgotten(serve, town):
    server = serve("--workers 1")
    running, waiting = (server.submit(town(300, time_limit=500)) for _ in range(2))
    server.await_job(running, lambda it: it["record"])
    listed = server.get("/v1/jobs").json()["jobs"]
    assert [(it["id"], it["status"]) for it in listed] == [
        (waiting, "queued"),
        (running, "running"),
    ]
    assert len(server.get("/v1/jobs?limit=1").json()["jobs"]) == 1
    assert server.get(f"/v1/jobs/{waiting}/plan.csv").error(409)["code"] == "no_plan"
    assert server.post(f"/v1/jobs/{waiting}/stop").json()["status"] == "cancelled"
    stopped = server.post(f"/v1/jobs/{running}/stop").json()
    assert stopped["status"] == "done" and stopped["record"]["interrupted"]
    doomed = server.submit(town(300, time_limit=500))
    server.await_job(doomed, lambda it: it["record"])
    assert server.ask("DELETE", f"/v1/jobs/{doomed}").status == 204
    server.eventually(lambda: not server.searching_workers())
    assert server.get(f"/v1/jobs/{doomed}").error(404)


def test_files_come_as_a_form(server):
    stops = b"id,x,y,Kilos\ndepot,0,0,0\na,3,4,5\nb,6,8,5\n"
    fleet = b"id,capacity,matrix\nvan,10,legs.csv\n"
    legs = b"id,depot,a,b\ndepot,0,1,9\na,9,0,1\nb,1,9,0\n"
    fields = [("file", "day.csv", stops), ("fleet", "vans.csv", fleet), ("column", "Kilos=demand")]
    Path("legs.csv").write_bytes(legs)
    assert "not among the files" in server.form("/v1/jobs", *fields).error()["message"]
    job = server.form("/v1/jobs", *fields, ("files", "legs.csv", legs), ("options", '{"seed": 3}'))
    record = server.await_job(job.json(202)["id"])["record"]
    assert (record["cost"], record["options"]["seed"], record["problem"]["name"]) == (3, 3, "day")


def test_check_and_suggest(server):
    places = {"depot": 0, "a": 10, "b": 20, "c": -10}
    stops = [{"id": it, "x": x, "y": 0, "demand": 4 * (x != 0)} for it, x in places.items()]
    problem = {"stops": stops, "vehicles": [{"id": "van", "count": 3, "capacity": 8}]}
    found = server.post("/v1/check", problem | {"plan": {"van-2": ["a", "b", "c"]}}).json()
    assert (found["feasible"], found["cost"], found["routes"][0]["length"]) == (False, 60, 60)
    [violation] = found["violations"]
    assert (violation["code"], violation["vehicle"], violation["amount"]) == (
        "capacity",
        "van-2",
        4,
    )
    asked = problem | {"plan": [["a", "b"], ["c"]], "stop": "a"}
    offers = server.post("/v1/suggest", asked).json()["offers"]
    assert {it["vehicle"]: it["extra_cost"] for it in offers} == {
        "van-1": 0,
        "van-2": 20,
        "van-3": 20,
    }
    assert server.post("/v1/suggest", asked | {"stop": "z"}).error()["path"] == "stop"
    assert server.post("/v1/check", problem).error()["path"] == "plan"


def test_errors_have_a_code_and_a_path(server, town):
    problem = town()
    problem["stops"][3]["demand"] = -1
    for route in "/v1/solve", "/v1/jobs":
        error = server.post(route, problem).error()
        assert (error["code"], error["path"], error["stop"]) == (
            "bad_value",
            "stops[3].demand",
            "c2",
        )
    assert (
        server.post("/v1/solve", town(seed=2) | {"options": {"gap": -1}}).error()["path"]
        == "options.gap"
    )
    assert "--" not in server.post("/v1/solve", town() | {"options": {}}).error()["message"]
    heavy = server.post("/v1/solve", town(capacity=8)).error(422)
    assert (heavy["code"], heavy["amount"]) == ("stop_too_heavy", 1)
    assert server.await_job(server.submit(town(capacity=8)))["error"] == heavy
    assert server.post("/v1/solve", "{").error()["code"] == "bad_file"
    assert server.get("/v1/solve").headers["Allow"] == "POST"
    assert server.get("/v2").error(404)


def test_it_stands_in_for_vroom_express(serve):
    server = serve("--limit-stops 50")
    day = json.loads((serve.root / "data/vroom-day.json").read_text())
    answer = server.post("/", day | {"options": {"x": 1, "t": 1, "g": False}}).json()
    assert answer["code"] == 0 and answer["routes"]
    steps = {it["vehicle"]: it["steps"] for it in answer["routes"]}
    for vehicle in day["vehicles"]:
        kept = steps.get(vehicle["id"], [])
        vehicle["steps"] = [{key: it[key] for key in ("type", "id") if key in it} for it in kept]
    checked = server.post("/", day | {"options": {"c": True}}).json()
    assert (checked["summary"]["cost"], checked["summary"]["violations"]) == (
        answer["summary"]["cost"],
        [],
    )
    assert server.post("/", {"jobs": []}).json(400)["code"] == 2
    lacking = {
        "vehicles": [{"id": 1, "start": [8, 47]}],
        "jobs": [{"id": 1, "location": [8, 47.1]}],
    }
    assert server.post("/", lacking).json(500)["code"] == 3
    many = [{"id": job, "location": [8, 47]} for job in range(51)]
    assert server.post("/", lacking | {"jobs": many}).json(413)["code"] == 4
    assert server.get("/health")[::2] == (200, b"")


def test_the_operators_model_holds_for_every_problem(serve, town):
    Path("few.mzn").write_text(
        'include "ruta.mzn"; int: most; constraint forall(s in STOP)(position[s] <= most);'
    )
    server = serve("--constraints few.mzn --plugin-option most=3")
    assert max(map(len, routes_of(server.post("/v1/solve", town(14)).json()))) == 3
    plan = [[f"c{stop}" for stop in range(4)]]
    [violation] = server.post("/v1/check", town(4) | {"plan": plan}).json()["violations"]
    assert violation["code"] == "side_constraint"


def test_metrics_and_one_line_a_request(server, town):
    job = server.submit(town())
    server.get(f"/v1/jobs/{job}")
    server.get("/nothing%0Aforged")
    lines = server.eventually(lambda: (it := server.log.read_text().splitlines()[1:])[2:] and it)
    assert sorted(line.split()[2:5] for line in lines) == [
        ["GET", "/nothing?forged", "404"],
        ["GET", f"/v1/jobs/{job[:8]}", "200"],
        ["POST", "/v1/jobs", "202"],
    ]
    metrics = server.get("/metrics").body.decode()
    assert 'ruta_requests_total{route="submitJob",status="202"} 1\n' in metrics
    assert 'ruta_request_seconds_bucket{route="other",le="+Inf"} 1\n' in metrics


def test_schemathesis_finds_nothing_against_the_description(serve, town):
    pytest.importorskip("schemathesis", reason="schemathesis is not installed")
    server = serve("--limit-time 0.3 --limit-stops 50")
    # A problem that fits the schema may still make no sense, and a number may be given as text.
    excluded = "positive_data_acceptance,negative_data_rejection"
    command = [sys.executable, "-m", "schemathesis.cli", "run", f"{server.url}/openapi.json"]
    flags = ["--checks=all", f"--exclude-checks={excluded}", "--max-examples=15", "--seed=1"]
    flags += ["--phases=examples,fuzzing,stateful", "--suppress-health-check=all"]
    result = subprocess.run([*command, *flags], capture_output=True, text=True, timeout=400)
    assert result.returncode == 0, result.stdout + result.stderr
    assert "POST /v1/solve 200" in server.log.read_text()


def test_the_terms_of_a_day_are_members_and_options(server):
    stops = [{"id": "depot", "x": 0, "y": 0, "window": "08:00-18:00"}]
    stops += [{"id": "A", "x": 60, "y": 0, "window": "08:00-09:00", "late_cost": 10}]
    problem = {"stops": stops, "travel_times_from": {"08:00": [[0, 60], [60, 0]]}}
    problem["options"] = {"traffic": {"08:00-09:00": 2}}
    record = server.post("/v1/solve", problem).json()
    assert (record["cost"], record["cost_parts"]["late"]) == (125, 5)
    problem["options"]["max_late"] = "0:29"
    found = server.post("/v1/check", problem | {"plan": record}).json()
    assert [it["code"] for it in found["violations"]] == ["late_stop"]
