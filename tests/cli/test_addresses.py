"""Addresses, from a mock of Nominatim and, if RUTA_TEST_NOMINATIM=1, from a real one."""

import csv
import json
import os
import subprocess
import sys
from itertools import pairwise
from pathlib import Path

import pytest
from mock_servers import MockServer, free_port, listening

SOLVE = "solve stops.csv --iterations 100 --threads 1"
CACHE = Path("addresses.cache.csv")


def result(lat, lon, rank=30):
    return {
        "lat": str(lat),
        "lon": str(lon),
        "place_rank": rank,
        "display_name": "=Somewhere, Town",
    }


def write_stops(*streets):
    rows = [f"s{number},Town,{street}\n" for number, street in enumerate(streets)]
    Path("stops.csv").write_text("id,Ciudad,Dirección\ndepot,Town,Quay 1\n" + "".join(rows))


@pytest.fixture
def server(ruta):
    with MockServer() as mock:
        mock.option = f"--geocoder {mock.url} --geocoder-rate 1000"
        mock.places = {
            "Quay 1, Town": [result(60, 24)],
            "Mall & Café 2, Town": [result(60.1, 24), result(60.1001, 24), result(61, 24, 16)],
            "Long Road 9, Town": [result(60.2, 24, 26), result(60.205, 24, 26)],
            "High Street 3, Town": [result(60.3, 24), result(60.5, 24)],
            "Lost Lane, Town": [result(60.4, 24, 16)],
        }
        yield mock


def test_each_address_is_asked_once_and_a_street_is_warned_of(ruta, server):
    write_stops("Mall & Café 2", "Long Road 9", "Mall & Café 2")
    first = ruta(f"{SOLVE} {server.option} -q -o plan.html")
    assert float(first.stdout.split()[-1]) == pytest.approx(0.4 * 111.195, abs=0.01)
    assert 'not the house, of "s1"' in first.stderr
    assert "OpenStreetMap contributors" in Path("plan.html").read_text()
    assert ruta(f"{SOLVE} {server.option}").stdout == first.stdout
    assert ruta(f"{SOLVE} --geocoder-cache {CACHE}").stdout == first.stdout
    assert [it.headers["User-Agent"][:5] for it in server.requests] == ["ruta/"] * 3
    assert "overwrite" in ruta.refusal(f"{SOLVE} {server.option} -o {CACHE}")


def test_doubtful_addresses_are_named_together_and_can_be_corrected(ruta, server):
    write_stops("High Street 3", "Lost Lane", "Nowhere 5")
    error = ruta.refusal(f"{SOLVE} {server.option}")
    for words in ('not found: "s2"', 'ambiguous: "s0"', 'district: "s1"', str(CACHE)):
        assert words in error
    rows = list(csv.reader(CACHE.read_text("utf-8-sig").splitlines()))
    assert rows[2][4].startswith("'=Somewhere")
    assert "[60.5, 24]" in rows[2][4]
    for row in rows[2:]:
        row[1:3] = "60,5", "24"
    with CACHE.open("w", newline="") as saved_by_a_spreadsheet:
        csv.writer(saved_by_a_spreadsheet, delimiter=";").writerows(rows)
    write_stops("High Street 3", "Lost Lane", "Nowhere 5", "Mall & Café 2")
    for _ in range(2):
        cost = ruta(f"{SOLVE} {server.option}").stdout.split()[-1]
        assert float(cost) == pytest.approx(111.195, abs=0.01)
    assert len(server.requests) == 5


def test_answers_are_kept_when_the_server_fails(ruta, server):
    write_stops("Mall & Café 2")
    server.fault = lambda _, number: (403, "") if number == 2 else None
    assert "usage policy" in ruta.refusal(f"{SOLVE} {server.option}")
    ruta(f"{SOLVE} {server.option}")
    assert len(server.requests) == 3


def test_requests_are_a_second_apart_even_after_a_failure(ruta, server):
    write_stops("Mall & Café 2")
    server.fault = lambda _, number: (503, "") if number == 1 else None
    ruta(f"{SOLVE} --geocoder {server.url}")
    assert [later.time - it.time >= 1 for it, later in pairwise(server.requests)] == [True] * 2


def test_there_is_no_default_server_and_coordinates_are_not_asked_for(ruta, server):
    write_stops("Mall & Café 2")
    assert "--geocoder" in ruta.refusal(SOLVE)
    Path("stops.csv").write_text('id,lat,lon,address\ndepot,60,24,Elsewhere\nA,,,"Quay 1, Town"\n')
    ruta(f"{SOLVE} {server.option}")
    assert len(server.requests) == 1


def test_a_bare_number_after_the_street_is_the_houses(ruta, server):
    Path("stops.csv").write_text(
        "Client;Rue;N°;Commune\ndepot;Rue Haute;2;Lyon\nA;Quai Bas;7;Lyon\n"
    )
    assert '"A" at "Quai Bas 7, Lyon"' in ruta.refusal(f"{SOLVE} {server.option}")


@pytest.fixture
def nominatim(instances, tmp_path):
    """On a temporary PostgreSQL, which pg_virtualenv starts on loopback."""
    if os.environ.get("RUTA_TEST_NOMINATIM") != "1":
        pytest.skip("set RUTA_TEST_NOMINATIM=1 to import a map into a real Nominatim")
    tools = Path(sys.executable).parent
    project = tmp_path / "nominatim"
    project.mkdir()
    port = free_port()
    script = f"""createuser www-data
        {tools}/nominatim import --offline --osm-file {instances}/maps/Helsinki.osm.pbf
        timeout 60 {tools}/nominatim serve --server 127.0.0.1:{port} & echo $! > pid; wait"""
    command = ["pg_virtualenv", "sh", "-ec", script]
    # It removes its database only if it is left to end by itself.
    with listening(command, port, end=subprocess.Popen.wait, cwd=project) as url:
        yield url
        subprocess.run(["kill", (project / "pid").read_text().strip()], check=True)


def test_addresses_in_helsinki(ruta, nominatim):
    header = "name,street,house number,city\ndepot,Aleksanterinkatu,15,Helsinki\n"
    Path("stops.csv").write_text(header + "shop,Mikonkatu,9,Helsinki\nlane,Kluuvikatu,,Helsinki\n")
    option = f"--geocoder {nominatim} --geocoder-rate 50"
    assert 'not the house, of "lane"' in ruta(f"{SOLVE} {option} -o plan.geojson").stderr
    features = json.loads(Path("plan.geojson").read_text())["features"]
    (depot,) = (it["geometry"] for it in features if it["properties"]["kind"] == "depot")
    assert depot["coordinates"] == pytest.approx([24.946, 60.169], abs=0.002)
    Path("stops.csv").write_text(header + "lost,Olematonkatu,1,Helsinki\ntown,,,Helsinki\n")
    error = ruta.refusal(f"{SOLVE} {option}")
    assert 'not found: "lost"' in error
    assert 'district: "town"' in error
