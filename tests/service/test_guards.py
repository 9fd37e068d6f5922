"""What the server refuses."""

import contextlib
import json
import socket
import subprocess
import time
from pathlib import Path

import pytest

TOKEN = "a-token-for-these-tests"


def test_another_address_takes_a_token(serve):
    # It is an address for documentation, which no machine has, so nothing could listen on it.
    command = [serve.binary, "serve", "--port", "0", "--host", "192.0.2.1"]
    result = subprocess.run(command, capture_output=True, text=True, timeout=60)
    assert result.returncode == 2 and "--token-file" in result.stderr


def test_a_token_guards_all_but_health(serve):
    Path("token").write_text(TOKEN + "\n")
    server = serve("--token-file token")
    assert server.get("/health").status == 200
    for wrong in "", "Bearer", f"Bearer {TOKEN}x", f"Bearer {TOKEN[:-1]}x", f"Basic  {TOKEN}":
        assert server.get("/v1/jobs", Authorization=wrong).error(401)
    assert server.get("/v1/jobs", Authorization=f"Bearer {TOKEN}").json() == {"jobs": []}
    assert TOKEN not in server.log.read_text()


def test_pages_elsewhere_are_kept_out(serve):
    server = serve("--allow-host routes.example")
    for host in "localhost", f"localhost:{server.port}", "ROUTES.example:443":
        assert server.get("/v1/jobs", Host=host).status == 200
    for host in "other.example", "localhost.other.example", "localhost:1@other.example", "":
        assert server.get("/v1/jobs", Host=host).error(403)["code"] == "forbidden_host"
    assert server.get("/v1/jobs", Origin=server.url).status == 200
    for origin in "http://other.example", "null", "http://127.0.0.1:1":
        assert server.post("/v1/jobs", "{}", Origin=origin).error(403)["code"] == "forbidden_origin"
    assert server.get("/v1/jobs", Sec_Fetch_Site="cross-site", Sec_Fetch_Dest="script").error(403)


@pytest.mark.parametrize(
    "option",
    [
        "plugin",
        "constraints",
        "plugin_option",
        "osrm",
        "output",
        "save_matrices",
        "export_model",
        "export_tree",
        "config",
        "matrix",
        "travel_times",
        "fleet",
        "rules",
        "initial",
        "lock",
    ],
)
def test_a_request_names_no_file_or_server(server, town, option):
    Path("secret.csv").write_text("id,capacity\nhidden,5\n")
    in_options = server.post("/v1/solve", town(**{option: "secret.csv"})).error()
    assert in_options["path"] == f"options.{option}"
    beside = server.post("/v1/solve", town() | {option: "secret.csv"}).error()
    problem = ("file", "town.json", json.dumps(town()).encode())
    in_form = server.form("/v1/solve", problem, (option, "secret.csv")).error()
    assert "hidden" not in beside["message"] + in_form["message"]
    assert Path("secret.csv").read_text().startswith("id,capacity")


def test_a_vehicles_matrix_is_not_read_from_the_disk(server, town):
    Path("legs.csv").write_text("id,depot,c0\ndepot,0,1\nc0,1,0\n")
    for name in "legs.csv", str(Path("legs.csv").resolve()):
        problem = town(1) | {"vehicles": [{"id": "van", "matrix": name}]}
        assert "not among the files" in server.post("/v1/solve", problem).error()["message"]


def test_size_nesting_and_stops_have_limits(serve, town):
    server = serve("--limit-body 0.1 --limit-stops 20")
    assert server.post("/v1/solve", Content_Length=str(10**12)).error(413)["code"] == "too_large"
    assert server.post("/v1/solve", b" " * 5_000_000).error(413)
    assert server.post("/v1/solve", iter([b" " * 50_000] * 3)).error(413)
    assert server.post("/", b" " * 200_000).json(413)["code"] == 4
    nested = '{"stops": ' + "[" * 40_000 + "]" * 40_000 + "}"
    assert "nests" in server.post("/v1/solve", nested).error()["message"]
    assert "nests" in server.post("/", nested).json(400)["error"]
    assert "21 stops" in server.post("/v1/jobs", town(21)).error(413)["message"]
    assert server.ask("GET", "/health", b" " * 5000).error()
    assert server.post("/v1/solve?max_stops=1", town(5)).error()
    assert server.post("/v1/jobs", "x", Content_Type="multipart/form-data").error()


@pytest.mark.parametrize(
    "start",
    [
        b"GET /health HTTP/1.1\r\nSlow: ",
        b"POST /v1/solve HTTP/1.1\r\nHost: localhost\r\nContent-Length: 99999\r\n\r\n",
    ],
)
def test_a_slow_client_is_cut_off(serve, start):
    server = serve("--limit-client 0.3")
    with socket.create_connection(("127.0.0.1", server.port)) as slow, pytest.raises(OSError):
        slow.sendall(start)
        for _ in range(3000):
            slow.sendall(b"x")
            time.sleep(0.02)
    with contextlib.closing(server.connect()) as connection:
        connection.request("GET", "/health")
        assert connection.getresponse().status == 200


def test_a_search_may_outlast_the_limit_on_clients(serve, town):
    server = serve("--limit-client 0.5")
    assert server.post("/v1/solve", town(300, time_limit=1.2)).json()["routes"]
    job = server.submit(town(300, time_limit=1.2))
    assert b"event: done" in server.get(f"/v1/jobs/{job}/events").body
