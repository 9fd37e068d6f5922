"""The HTML report, as a browser shows it. RUTA_SCREENSHOTS names a folder for pictures of it."""

import base64
import json
import math
import os
import random
import shutil
import subprocess
from pathlib import Path

import pytest
from chromium import Chromium

RUTA = os.environ.get("RUTA_BINARY", Path(__file__).parents[2] / "build/ruta")
MARKUP = "</title></svg><b>bold</b><script>window.ran = 1</script>"


@pytest.fixture(scope="module")
def browser(tmp_path_factory):
    program = shutil.which("chromium") or shutil.which("chromium-browser")
    if not program:
        pytest.skip("Chromium is not installed")
    chromium = Chromium(program, tmp_path_factory.mktemp("profile"))
    yield chromium
    chromium.close()


@pytest.fixture
def show(browser, tmp_path):
    """Solves a problem, opens its report and returns its record."""

    def solve_and_open(problem, *options):
        file, report, record = (tmp_path / name for name in ("stops", "plan.html", "plan.json"))
        file.write_text(problem)
        run = ["--iterations", "200", "--threads", "1", "-o", report, "-o", record]
        subprocess.run([RUTA, "solve", file, *run, *options], check=True, capture_output=True)
        browser.open(report)
        return json.loads(record.read_text())

    yield solve_and_open
    assert browser.seen("Runtime.exceptionThrown") == []


def scattered(stops):
    draw = random.Random(stops).randint
    rows = [f"S{stop},{draw(0, 1200)},{draw(0, 900)},{draw(1, 9)}\n" for stop in range(stops)]
    return "id,x,y,demand\ndepot,500,400,0\n" + "".join(rows)


@pytest.mark.parametrize(("stops", "capacity"), [(30, "40"), (3000, "200")])
def test_shows_every_stop_and_route_and_loads_nothing_else(browser, show, stops, capacity):
    routes = show(scattered(stops), "--capacity", capacity)["routes"]
    assert len(browser.texts(".map circle")) == stops
    loads = [text.strip() for text in browser.texts("#routes td:nth-child(4)")]
    assert loads == [f"{route['load']} / {capacity}" for route in routes]
    proved = [text == "proved optimal" for text in browser.texts("#routes td:last-child")]
    assert proved == [route["order_proved_optimal"] for route in routes]
    assert browser.evaluate("document.querySelector('.plot .series').getTotalLength()") > 0
    urls = [sent["request"]["url"] for sent in browser.seen("Network.requestWillBeSent")]
    assert [Path(url).name for url in urls if not url.startswith("data:")] == ["plan.html"]
    if folder := os.environ.get("RUTA_SCREENSHOTS"):
        picture = base64.b64decode(browser.call("Page.captureScreenshot")["data"])
        Path(folder, f"report-{stops}.png").write_bytes(picture)


def test_pointing_at_a_stop_names_it_and_lights_its_route(browser, show):
    routes = show(scattered(30), "--capacity", "40")["routes"]
    browser.mouse("Moved", browser.centre(".route[data-route='2'] circle"))
    assert browser.texts("#tooltip:not([hidden])") == [f"{routes[1]['stops'][0]} (route 2, stop 1)"]
    assert browser.texts("tr.lit td:first-child") == ["2"]
    browser.mouse("Moved", browser.centre("h1"))
    assert browser.texts(".lit, #tooltip:not([hidden])") == []


def test_the_map_zooms_moves_and_fits_again(browser, show):
    show(scattered(30), "--capacity", "40")
    depot, stop = browser.centre(".depot"), browser.centre(".map circle")
    browser.mouse("Wheel", depot, deltaX=0, deltaY=-300)
    assert browser.centre(".depot") == pytest.approx(depot, abs=2)
    assert math.dist(browser.centre(".map circle"), depot) > 1.5 * math.dist(stop, depot)
    moved = (depot[0] + 50, depot[1] - 30)
    browser.drag(depot, moved)
    assert browser.centre(".depot") == pytest.approx(moved, abs=3)
    browser.click("#zoom-reset")
    assert browser.centre(".map circle") == pytest.approx(stop, abs=0.5)


def test_markup_in_a_name_stays_text(browser, show):
    show(f"id,x,y\ndepot,0,0\n{MARKUP},3,4\n")
    browser.mouse("Moved", browser.centre(".map circle"))
    assert browser.texts("#tooltip") == [f"{MARKUP} (route 1, stop 1)"]
    assert MARKUP in browser.texts("#itineraries td")
    assert browser.texts("b") == []
    assert browser.evaluate("window.ran") is None


def test_without_coordinates_there_is_no_map(browser, show):
    show(f"NAME: {MARKUP}\nDIMENSION: 2\nEDGE_WEIGHT_SECTION\n0 4\n5 0\n")
    assert browser.texts("h1") == [MARKUP]
    assert browser.texts("#map") == []
    assert browser.texts("#routes td:nth-child(3)") == ["9"]
