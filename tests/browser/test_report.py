"""The HTML report, as a browser shows it. RUTA_SCREENSHOTS names a folder for pictures of it."""

import base64
import json
import math
import os
import random
import shlex
import shutil
import subprocess
from pathlib import Path

import pytest

RUTA = os.environ.get("RUTA_BINARY", Path(__file__).parents[2] / "build/ruta")
MARKUP = "</title></svg><b>bold</b><script>window.ran = 1</script>"
DAY = shlex.split(
    "--capacity 500 --speed 20 --service 6min --break 0:30@12:00-13:00 --allow-unserved"
)
SPANS = """[...document.querySelectorAll("#hours %s")]
    .map(e => e.getBoundingClientRect()).map(box => [box.left, box.right])"""


@pytest.fixture
def show(browser, tmp_path):
    """Solves a problem, opens its report and returns its record."""

    def solve_and_open(problem, *options, screen=(1400, 1000)):
        file, report, record = (tmp_path / name for name in ("stops", "plan.html", "plan.json"))
        file.write_text(problem)
        run = ["--iterations", "200", "--threads", "1", "-o", report, "-o", record]
        subprocess.run([RUTA, "solve", file, *run, *options], check=True, capture_output=True)
        browser.resize(*screen)
        browser.open(report)
        return json.loads(record.read_text())

    yield solve_and_open
    assert browser.seen("Runtime.exceptionThrown") == []


def photograph(browser, name):
    if folder := os.environ.get("RUTA_SCREENSHOTS"):
        size = browser.call("Page.getLayoutMetrics")["cssContentSize"]
        clip = {**size, "height": min(size["height"], 3600), "scale": 1}
        shot = browser.call("Page.captureScreenshot", clip=clip, captureBeyondViewport=True)
        Path(folder, name).write_bytes(base64.b64decode(shot["data"]))


def planners_day():
    draw = random.Random(1)
    rows = ["Customer,Address,Phone,Notes,Lat,Lon,Weight (kg),Time slot"]
    rows.append("Depot,Quay 1,,,41.39,2.17,0,7am-6pm")
    for stop in range(60):
        place = f"{draw.uniform(41.36, 41.43):.4f},{draw.uniform(2.11, 2.22):.4f}"
        slot = draw.choice(["any", "8-10am", "9am to 12pm", "2:00-4:00 PM"])
        remarks = f"555 01{stop:02},{draw.choice(['', '', 'Ring at the side door'])}"
        rows.append(
            f"Shop {stop},{stop + 1} Long Street,{remarks},{place},{draw.randint(5, 30)},{slot}"
        )
    return "\n".join([*rows, "Piano store,2 Hill Road,,,41.4,2.2,900,any"])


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
    photograph(browser, f"report-{stops}.png")


def test_the_map_has_numbers_directions_and_a_true_scale(browser, show):
    stops = show("id,x,y\ndepot,0,0\nA,600,0\nB,600,400\n")["routes"][0]["stops"]
    for _ in range(2):
        assert browser.texts(".map .route text") == ["1", "2"]
        leg = math.dist(*(browser.centre(f".map circle[data-tip^={stop}]") for stop in stops))
        bar = browser.evaluate(
            "document.querySelector('.map .scale path').getBoundingClientRect().width"
        )
        assert float(browser.texts(".map .scale text")[0]) == pytest.approx(
            400 * bar / leg, rel=0.03
        )
        browser.click("#zoom-in")
    heading = browser.evaluate("document.querySelectorAll('.map .arrow')[1].getScreenCTM().b")
    assert (heading < 0) == (stops == ["A", "B"])


@pytest.mark.parametrize("screen", [(375, 740), (1400, 1000)], ids=["phone", "desktop"])
def test_a_planners_day_fits_the_screen(browser, show, screen):
    record = show(planners_day(), *DAY, screen=screen)
    assert browser.evaluate("document.documentElement.scrollWidth") <= screen[0]
    pin = browser.evaluate("document.querySelector('.map circle').getBoundingClientRect().width")
    assert pin >= 14
    assert browser.texts("#unserved td:last-child") == ["too heavy for any vehicle"]
    visits = [visit for route in record["routes"] for visit in route["visits"]]
    assert len(browser.texts("#hours rect.break")) == sum("breaks" in it for it in visits) > 0
    assert len(browser.texts("#hours rect.waiting")) == sum(it["wait"] > 0 for it in visits) > 0
    marks, windows = (browser.evaluate(SPANS % part) for part in (".begins", "rect.window"))
    assert len(marks) > 20
    assert all(a - 2 <= at <= b + 2 for (at, _), (a, b) in zip(marks, windows, strict=True))
    photograph(browser, f"day-{screen[0]}.png")


def test_each_driver_gets_one_printed_page(browser, show, tmp_path):
    if not shutil.which("pdftotext"):
        pytest.skip("pdftotext is not installed")
    routes = show(planners_day(), *DAY)["routes"]
    pdf = Path(os.environ.get("RUTA_SCREENSHOTS", tmp_path), "day.pdf")
    pdf.write_bytes(base64.b64decode(browser.call("Page.printToPDF")["data"]))
    pages = subprocess.check_output(["pdftotext", "-raw", pdf, "-"], text=True).split("\f")[:-1]
    assert max(len(route["stops"]) for route in routes) >= 20
    for page, route in zip(pages[-len(routes) :], routes, strict=True):
        assert page.startswith(f"Route {route['number']}")
        for visit in route["visits"]:
            assert all(text in " ".join(page.split()) for text in visit["details"].values())
    assert b"destination=41.39%2C2.17" in pdf.read_bytes()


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
    assert MARKUP in browser.texts(".driver strong")
    assert browser.texts("b") == []
    assert browser.evaluate("window.ran") is None


def test_without_coordinates_there_is_no_map(browser, show):
    show(f"NAME: {MARKUP}\nDIMENSION: 2\nEDGE_WEIGHT_SECTION\n0 4\n5 0\n")
    assert browser.texts("h1") == [MARKUP]
    assert browser.texts("#map") == []
    assert browser.texts("#routes td:nth-child(3)") == ["9"]
