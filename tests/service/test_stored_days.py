"""The routes for a program in which people edit their day."""

import contextlib
import json
import sqlite3
import subprocess

import pytest

DAY = "/v1/days/" + "ab" * 16
TABLE = b"Orders of Monday\n\nShop;x;y;Kisten;Cage limit;Tint\n"
TABLE += b"depot;0;0;0;;\nA;3,5;4;%s;1;red\nB;1;1;1;2;red\n"


def read(server, load, *fields):
    return server.form("/v1/read", ("file", "day.csv", TABLE % load), *fields).json()


def test_a_faulty_table_comes_back_with_its_roles_and_its_rows(server):
    found = read(server, b"lots", ("column", "Cage limit=note"), ("capacity", "9"))
    table = found["tables"]["stops"]
    assert [it["role"] for it in table["columns"]] == ["id", "x", "y", "demand", "note", "note"]
    assert table["columns"][5]["idle"] and table["separator"] == ";"
    assert table["rows"][1] == ["A", "3,5", "4", "lots", "1", "red"]
    error = found["findings"][0]
    assert (error["level"], error["table"], error["row"]) == ("error", "stops", 1)
    assert "day.csv" not in error["message"] and found["problem"] is None
    columns = read(server, b"2", ("capacity", "9"))["tables"]["stops"]["columns"]
    assert columns[4]["doubt"] == "looks like a constraint"


def test_a_role_can_be_given_in_one_table_alone(server):
    fleet = ("fleet", "vans.csv", b"Shop,id,Kisten\nNorth,van,9\n")
    roles = ("column", "stops:#5=note"), ("column", "vehicles:Shop=ignore")
    found = read(server, b"2", fleet, *roles)
    assert found["tables"]["vehicles"]["columns"][0]["role"] == "ignore"
    stop = found["problem"]["stops"][1]
    assert (stop["id"], stop["row"], stop["position"]) == ("A", 1, [3.5, 4])
    assert found["problem"]["vehicles"][0]["capacity"] == [9]


def test_a_given_plan_is_written_with_the_limits_that_it_breaks(server, town):
    problem = town(20) | {"plan": [[f"c{stop}" for stop in range(20)]]}
    rows = server.post("/v1/plan.csv", problem).body.decode().splitlines()
    assert [it.split(",")[2] for it in rows[2:-1]] == problem["plan"][0]
    assert b"This plan breaks a limit: route 1" in server.post("/v1/plan.html", problem).body
    assert server.post("/v1/plan.csv", town()).error()["path"] == "plan"
    assert server.post("/v1/plan.doc", problem).error(404)


def test_a_day_is_stored_only_over_the_revision_that_was_seen(server):
    assert server.ask("PUT", f"{DAY}?name=Mon%20%22day%22", {"a": 1}).json()["revision"] == 1
    assert server.ask("PUT", DAY, {"a": 2}).error(409)
    assert server.ask("PUT", f"{DAY}?revision=1", b'{"a":').error()
    assert server.get("/v1/days").json()["days"][0]["name"] == 'Mon "day"'
    assert server.ask("PUT", f"{DAY}?revision=1", {"a": 3}).json()["revision"] == 2
    server.kill()
    server.start()
    assert server.get(DAY).json()["day"] == {"a": 3}
    assert server.ask("DELETE", DAY).status == 204
    assert server.get(DAY).error(404)


def test_a_file_of_jobs_from_before_there_were_days_is_kept(serve, town):
    server = serve("--data kept")
    job = server.await_job(server.submit(town()))
    server.kill()
    with contextlib.closing(sqlite3.connect("kept/jobs.sqlite")) as database:
        database.executescript("DROP TABLE days; PRAGMA user_version = 1")
    server.start()
    assert server.job(job["id"]) == job
    assert server.ask("PUT", DAY, json.dumps({})).status == 200


def test_the_page_may_load_only_its_own_files_and_the_tiles(serve):
    server = serve("--tiles https://{s}.tiles.example/{z}/{x}/{y}.png")
    policy = server.get("/").headers["Content-Security-Policy"]
    assert "default-src 'none'" in policy and "unsafe" not in policy
    assert "img-src 'self' data: https://*.tiles.example;" in policy
    assert server.get("/page/viewer.html").headers["Content-Security-Policy"].startswith("sandbox")
    assert server.get("/page/../CMakeLists.txt").error(404)


@pytest.mark.parametrize(
    "tiles", ["tiles.example/{z}/{x}/{y}", "https://a;b/{z}/{x}/{y}", "https://a/"]
)
def test_a_faulty_address_of_tiles_is_refused(serve, tiles):
    command = [serve.binary, "serve", "--port", "0", "--tiles", tiles]
    result = subprocess.run(command, capture_output=True, text=True, timeout=60)
    assert result.returncode == 2 and "--tiles must be like" in result.stderr
