"""Roads from real OSRM and Valhalla servers on loopback, and their failures from a mock."""

import csv
import json
import os
import random
import shutil
import signal
import socket
import ssl
import subprocess
import sys
import time
import urllib.request
from pathlib import Path

import pytest
from mock_servers import MockServer, free_port, listening, metres

SOLVE = "solve stops.csv --capacity 30 --iterations 300 --threads 1"
DEPOT = 24.94878, 60.16597  # In Helsinki.
DIRECT = urllib.request.build_opener(urllib.request.ProxyHandler({}))


def write_stops(points):
    rows = [f"s{number},{lat},{lon},{min(number, 1)}" for number, (lon, lat) in enumerate(points)]
    Path("stops.csv").write_text("\n".join(["id,lat,lon,demand", *rows, ""]))
    return points


def scatter(count, west, south, size):
    draw = random.Random(count).uniform
    return [
        (round(draw(west, west + size), 5), round(draw(south, south + size), 5))
        for _ in range(count)
    ]


def read_matrix(file):
    rows = list(csv.reader(Path(file).read_text().splitlines()))
    return [list(map(float, row[1:])) for row in rows[1:]]


def route_lines(file):
    features = json.loads(Path(file).read_text())["features"]
    return [it["geometry"]["coordinates"] for it in features if it["properties"]["kind"] == "route"]


@pytest.fixture
def server(ruta):
    write_stops(scatter(23, 24, 59, 0.1))
    with MockServer() as mock:
        yield mock


def test_blocks_shrink_until_the_server_takes_them(ruta, server):
    server.most_places = 7
    ruta(f"{SOLVE} --osrm {server.url}/behind/proxy/ --save-matrices town -o plan.geojson")
    points = scatter(23, 24, 59, 0.1)
    expected = [[metres(one, other) / 1000 for other in points] for one in points]
    assert read_matrix("town-distances.csv") == expected
    assert [len(line) > 2 * 23 for line in route_lines("plan.geojson")] == [True]
    assert all(request.path.startswith("/behind/proxy/") for request in server.requests)


@pytest.mark.parametrize("router", ["valhalla", "ors"])
def test_every_kind_of_server_gives_the_same_plan(ruta, server, router):
    expected = ruta(f"{SOLVE} --osrm {server.url}").stdout
    server.most_places = 14
    assert ruta(f"{SOLVE} --{router} {server.url} -o plan.geojson").stdout == expected
    assert [len(line) > 2 * 23 for line in route_lines("plan.geojson")] == [True]


@pytest.mark.parametrize("router", ["osrm", "valhalla", "ors"])
def test_a_stop_off_the_map_is_named_whatever_its_block(ruta, server, router):
    server.most_places = 14
    write_stops([*scatter(17, 24, 59, 0.1), (2.35, 48.85), (24, 59)])
    error = ruta.refusal(f"{SOLVE} --{router} {server.url} --allow-unserved")
    assert "no road near s17;" in error


@pytest.mark.parametrize(
    ("router", "reply", "cause"),
    [
        ("valhalla", (400, {"error_code": 125, "error": "No costing"}), "error 125, No costing"),
        ("valhalla", (200, {"sources_to_targets": []}), "wrong length"),
        ("valhalla", (404, "<html>"), "does not answer as Valhalla does"),
        ("ors", (403, {"error": "Access disallowed"}), "Access disallowed; ORS_API_KEY"),
        ("ors", (400, {"error": {"code": 6003, "message": "No profile"}}), "refused: No profile"),
        ("ors", (200, {}), "makes no sense"),
    ],
)
def test_other_servers_failures_get_a_clear_error(ruta, server, router, reply, cause):
    server.fault = lambda *_: reply
    assert cause in ruta.refusal(f"{SOLVE} --{router} {server.url}")


def test_a_profile_and_a_key_reach_the_server(ruta, server):
    ruta(f"{SOLVE} --osrm {server.url} --road-profile truck_7t")
    assert "/v1/truck_7t/" in server.requests[-1].path
    words = f"{SOLVE} --ors {server.url} --road-profile truck -o plan.json"
    ruta(words, env=os.environ | {"ORS_API_KEY": "hush"})
    assert server.requests[-1].path == "/ors/v2/matrix/driving-hgv"
    assert server.requests[-1].headers["Authorization"] == "hush"
    assert "hush" not in Path("plan.json").read_text()


def test_valhalla_gives_the_times_of_several_hours(ruta, server):
    write_stops([(24, 59), (24, 59.18)])
    day = f"{SOLVE} --depot-hours 08:00-18:00 -o plan.json"
    saved = ruta(f"{day} --valhalla {server.url} --departures 08:00,09:00 --save-matrices town")
    assert json.loads(Path("plan.json").read_text())["routes"][0]["duration"] == 60 + 30
    offline = saved.stderr.partition("without the server, give ")[2].partition("\n")[0]
    ruta(f"{day} {offline}")
    assert json.loads(Path("plan.json").read_text())["routes"][0]["duration"] == 60 + 30
    assert "same times" in ruta(f"{day} --valhalla {server.url} --departures 10:00,11:00").stderr


@pytest.mark.parametrize("router", ["osrm", "valhalla", "ors"])
def test_vrooms_limit_is_not_the_servers_and_its_flags_are_taken(ruta, server, router):
    jobs = [{"id": it, "location": [24, 59 + it / 100], "delivery": [1]} for it in range(12)]
    vans = [{"id": it, "start": [24.1, 59], "capacity": [1]} for it in range(12)]
    server.fault = lambda *_: time.sleep(0.1)
    flags = f"-r {router} -a bike:none,car:127.0.0.1 -p car:{server.server_port} -t 2 -t 1 -f -l 0"
    problem = json.dumps({"vehicles": vans, "jobs": jobs, "options": {"g": True}}).encode()
    for geometry in ("true", "false"):
        ours, theirs = socket.socketpair()
        with ours, theirs:
            ours.sendall(problem)
            ours.shutdown(socket.SHUT_WR)
            result = ruta(f"vroom {flags} --geometry={geometry}", stdin=theirs)
        assert "means nothing" not in result.stderr
        routes = json.loads(result.stdout)["routes"]
        assert ["geometry" in it for it in routes] == [geometry == "true"] * 12


def test_a_pair_with_no_road_is_a_closed_leg(ruta, server):
    write_stops([*scatter(12, 24, 59.9, 0.09), (24, 60.01)])
    errors = ruta(f"{SOLVE} --osrm {server.url}", status=3).stderr
    assert "so those legs are closed: s12" in errors
    ruta(f"{SOLVE} --osrm {server.url} --allow-unserved -o plan.json")
    assert [it["id"] for it in json.loads(Path("plan.json").read_text())["unserved"]] == ["s12"]


def test_what_is_transient_is_tried_again(ruta, server):
    expected = ruta(f"{SOLVE} --osrm {server.url}").stdout
    faults = {2: (503, "busy"), 3: "drop", 4: (429, "")}
    server.fault = lambda _, number: faults.get(number)
    assert ruta(f"{SOLVE} --osrm {server.url}").stdout == expected


@pytest.mark.parametrize(
    ("reply", "cause"),
    [
        ((503, "busy"), "HTTP status 503 (tried 5 times)"),
        ((200, "<html>Welcome"), 'does not answer as OSRM does: HTTP status 200, "<html>Welcome"'),
        ((302, ""), "HTTP status 302"),
        ((400, {"code": "NoSegment", "message": "Lost"}), "refused: NoSegment, Lost"),
        ((400, {"code": "TooBig"}), "takes no table"),
        ((200, {"code": "Ok"}), "makes no sense"),
        ((200, {"code": "Ok", "durations": [[0]], "distances": [[0]]}), "wrong length"),
        (
            (200, {"code": "Ok", "durations": [["x"] * 23] * 23, "distances": [[0] * 23] * 23}),
            "no sense",
        ),
        (
            (200, {"code": "Ok", "durations": [[-99] * 23] * 23, "distances": [[0] * 23] * 23}),
            "of -99",
        ),
    ],
)
def test_nonsense_gets_a_clear_error(ruta, server, reply, cause):
    server.fault = lambda *_: reply
    error = ruta.refusal(f"{SOLVE} --osrm {server.url}")
    assert f"the routing server at {server.url}" in error
    assert cause in error


def test_a_server_that_is_down(ruta, server):
    with socket.socket() as unheard:
        unheard.bind(("127.0.0.1", 0))
        port = unheard.getsockname()[1]
        assert "cannot be reached" in ruta.refusal(f"{SOLVE} --osrm http://127.0.0.1:{port}")
        problem = {
            "vehicles": [{"id": 1, "start": [2, 4]}],
            "jobs": [{"id": 1, "location": [2, 5]}],
        }
        answer = ruta(f"vroom -l 1 -a car:127.0.0.1 -p car:{port}", json.dumps(problem), status=3)
    assert json.loads(answer.stdout)["code"] == 3


def test_a_slow_server_yields_to_the_time_limit_and_to_ctrl_c(ruta, server):
    server.fault = lambda *_: "hang"
    assert "within the time limit" in ruta.refusal(f"{SOLVE} --osrm {server.url} --time-limit 0.5")
    server.requests.clear()
    process = ruta.start(f"{SOLVE} --osrm {server.url}")
    while not server.requests and process.poll() is None:
        time.sleep(0.02)
    process.send_signal(signal.SIGINT)
    assert "interrupted" in ruta.finish(process).stderr


def test_a_failure_after_the_search_costs_only_the_shapes(ruta, server):
    server.fault = lambda service, _: (404, "") if service == "route" else None
    assert "straight lines" in ruta(f"{SOLVE} --osrm {server.url} -o plan.geojson").stderr
    assert [len(line) for line in route_lines("plan.geojson")] == [24]


def test_https_needs_a_trusted_certificate_and_no_output_shows_the_password(ruta, server):
    request = (
        "openssl req -x509 -newkey rsa:2048 -nodes -keyout key.pem -out own.pem -subj /CN=mock"
    )
    names = ["-addext", "subjectAltName=IP:127.0.0.1"]
    subprocess.run([*request.split(), *names], check=True, capture_output=True)
    tls = ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
    tls.load_cert_chain("own.pem", "key.pem")
    with MockServer(tls) as secure:
        command = f"{SOLVE} --osrm {secure.url.replace('//', '//planner:hush@')} -o plan.json"
        error = ruta.refusal(command)
        ruta(command, env=os.environ | {"SSL_CERT_FILE": "own.pem"})
    assert "not trusted" in error
    assert secure.requests[0].headers["Authorization"] == "Basic cGxhbm5lcjpodXNo"
    assert "hush" not in error + Path("plan.json").read_text()


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        (f"{SOLVE} --osrm 127.0.0.1", "is not a routing server's address"),
        (f"{SOLVE} --save-matrices town", "needs --osrm"),
        ("solve clean.vrp --osrm URL", "needs latitudes and longitudes"),
        (f"{SOLVE} --osrm URL --save-matrices absent/town", "absent"),
    ],
)
def test_bad_usage_is_refused_before_any_request(ruta, server, words, cause):
    assert cause in ruta.refusal(words.replace("URL", server.url))
    assert server.requests == []


@pytest.fixture(scope="module")
def helsinki(tmp_path_factory):
    """The address of osrm-routed."""
    if not os.environ.get("RUTA_INSTANCES"):
        pytest.skip("RUTA_INSTANCES is not set")
    osrm = Path(os.environ.get("RUTA_OSRM", ""))
    if not (osrm / "bin/osrm-routed").exists():
        pytest.skip("OSRM is not installed")
    folder = tmp_path_factory.mktemp("helsinki")
    extract = shutil.copy(Path(os.environ["RUTA_INSTANCES"], "maps/Helsinki.osm.pbf"), folder)
    graph, profile = folder / "Helsinki.osrm", osrm / "share/profiles/car.lua"
    subprocess.run([osrm / "bin/osrm-extract", "-p", profile, extract], check=True)
    subprocess.run([osrm / "bin/osrm-contract", graph], check=True)
    port = free_port()
    command = [osrm / "bin/osrm-routed", "-i", "127.0.0.1", "-p", str(port), "-l", "ERROR", graph]
    with listening(command, port) as url:
        yield url


@pytest.fixture(scope="module")
def valhalla(tmp_path_factory):
    """The address of valhalla_service, on the same map."""
    package = Path(os.environ.get("RUTA_VALHALLA", ""))
    if not os.environ.get("RUTA_INSTANCES") or not (package / "bin/valhalla_service").exists():
        pytest.skip("RUTA_INSTANCES is not set, or Valhalla is not installed")
    folder, port = tmp_path_factory.mktemp("valhalla"), free_port()
    words = [
        sys.executable,
        "-P",
        package / "valhalla_build_config.py",
        f"--mjolnir-tile-dir={folder}",
    ]
    words += [
        f"--httpd-service-listen=tcp://127.0.0.1:{port}",
        "--service-limits-max-timedep-distance-matrix=50000",
    ]
    words += [f"--httpd-service-{it}=ipc://{folder}/{it}" for it in ("loopback", "interrupt")]
    words += [
        f"--{it}-service-proxy=ipc://{folder}/{it}" for it in ("loki", "thor", "odin", "meili")
    ]
    settings = folder / "valhalla.json"
    settings.write_bytes(subprocess.check_output(words))
    extract = Path(os.environ["RUTA_INSTANCES"], "maps/Helsinki.osm.pbf")
    subprocess.run([package / "bin/valhalla_build_tiles", "-c", settings, extract], check=True)
    with listening([package / "bin/valhalla_service", settings, "2"], port) as url:
        yield url


def test_valhalla_in_helsinki(ruta, valhalla):
    points = write_stops([DEPOT, *scatter(59, 24.938, 60.165, 0.012)])
    solve = f"{SOLVE} --allow-unserved --valhalla {valhalla}"
    ruta(f"{solve} --save-matrices town -o plan.geojson")
    ends = [[{"lon": lon, "lat": lat}] for lon, lat in (points[55], points[0])]
    request = json.dumps({"sources": ends[0], "targets": ends[1], "costing": "auto"}).encode()
    with DIRECT.open(f"{valhalla}/sources_to_targets", request) as reply:
        [[leg]] = json.load(reply)["sources_to_targets"]
    assert read_matrix("town-distances.csv")[55][0] == pytest.approx(leg["distance"], rel=0.05)
    assert 60 * read_matrix("town-times.csv")[55][0] == pytest.approx(leg["time"], rel=0.05)
    assert sum(map(len, route_lines("plan.geojson"))) > 4 * len(points)
    write_stops(points[:9])
    assert "traffic" in ruta(f"{solve} --departures 08:00,17:00").stderr


@pytest.mark.parametrize("router", ["helsinki", "valhalla"])
def test_real_servers_never_serve_paris(ruta, request, router):
    option = f"--{router.replace('helsinki', 'osrm')} {request.getfixturevalue(router)}"
    points = write_stops([DEPOT, *scatter(110, 24.938, 60.165, 0.012), (2.35, 48.85)])
    assert "no road near s111;" in ruta.refusal(f"{SOLVE} {option} --allow-unserved")
    write_stops([point[::-1] for point in points[:5]])
    assert "swapped" in ruta.refusal(f"{SOLVE} {option}")


def ask_osrm(url, one, other):
    path = f"/table/v1/car/{one[0]},{one[1]};{other[0]},{other[1]}?annotations=distance,duration"
    with DIRECT.open(url + path) as reply:
        table = json.load(reply)
    legs = table["distances"][0][1], table["durations"][0][1]
    return tuple(float("inf") if leg is None else leg for leg in legs)


def test_300_stops_in_helsinki_and_the_same_offline(ruta, helsinki):
    points = write_stops([DEPOT, *scatter(299, 24.938, 60.165, 0.012), (24.99, 60.17)])
    solve = f"{SOLVE} --allow-unserved"  # One-way streets lead off the edge of this small map.
    online = ruta(f"{solve} --osrm {helsinki} --save-matrices town -o plan.geojson -o plan.html")
    assert "far from any road" in online.stderr
    assert "s300 (" in online.stderr
    kilometres, minutes = read_matrix("town-distances.csv"), read_matrix("town-times.csv")
    for one, other in [(0, 299), (299, 0), (101, 99), (250, 150), (7, 8)]:
        assert (1000 * kilometres[one][other], 60 * minutes[one][other]) == pytest.approx(
            ask_osrm(helsinki, points[one], points[other]), abs=0.6
        )
    assert sum(map(len, route_lines("plan.geojson"))) > 4 * len(points)
    offline = "--matrix town-distances.csv --travel-times town-times.csv"
    assert ruta(f"{solve} {offline}").stdout == online.stdout
    Path("plan.sol").write_text(online.stdout)
    ruta(f"check stops.csv plan.sol --capacity 30 --allow-unserved --osrm {helsinki}")


def decode_polyline(text):
    numbers, bits, shift = [], 0, 0
    for code in (ord(letter) - 63 for letter in text):
        bits, shift = bits | (code & 31) << shift, shift + 5
        if code < 32:
            numbers.append((~(bits >> 1) if bits & 1 else bits >> 1) / 1e5)
            bits = shift = 0
    return [
        (sum(numbers[1 : k + 2 : 2]), sum(numbers[: k + 1 : 2])) for k in range(0, len(numbers), 2)
    ]


def test_vroom_on_real_roads(ruta, helsinki):
    depot, points = DEPOT, scatter(9, 24.938, 60.165, 0.012)
    jobs = [{"id": number, "location": point} for number, point in enumerate(points)]
    problem = json.dumps({"vehicles": [{"id": 1, "start": depot, "end": depot}], "jobs": jobs})
    flags = f"-a car:127.0.0.1 -p car:{helsinki.rpartition(':')[2]} -g --save-matrices saved.json"
    [route] = json.loads(ruta(f"vroom {flags}", problem).stdout)["routes"]
    places = [step["location"] for step in route["steps"]]
    legs = [ask_osrm(helsinki, *leg) for leg in zip(places, places[1:], strict=False)]
    assert route["distance"] == pytest.approx(sum(leg[0] for leg in legs), abs=5)
    assert route["duration"] == pytest.approx(sum(leg[1] for leg in legs), abs=5)
    shape = decode_polyline(route["geometry"])
    assert len(shape) > 3 * len(places)
    assert shape[0] == pytest.approx(depot, abs=0.003)
    assert shape[-1] == pytest.approx(shape[0])
    [again] = json.loads(ruta("vroom -i saved.json").stdout)["routes"]
    assert (again["cost"], again["distance"]) == (route["cost"], route["distance"])
