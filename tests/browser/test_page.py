"""A dispatcher's day, step by step, in a real browser and against the real server.

RUTA_SCREENSHOTS names a folder for pictures.
"""

import base64
import http.server
import math
import threading
from pathlib import Path

import openpyxl
import pytest
from dispatcher import Dispatcher
from mock_servers import MockServer, metres
from serving import ROOT, eventually

GROCER = [ROOT / f"data/grocer-{table}.csv" for table in ("stops", "vehicles")]
MARKUP = "<img src=x onerror='window.ran=1'>\"]\\"
# At 60 km/h and 1 a kilometre, red's route costs 120 and blue's 80.
STOPS = """id,Customer,x,y,demand,window
depot,,0,0,0,08:00-18:00
A,Anchor,20,0,2,
B,Bell,40,0,2,
C,Crown,60,0,2,08:00-09:10
D,Dove,0,30,3,
E,Eagle,0,40,3,08:00-08:45
"""
VANS = """id,driver,capacity,speed,cost_per_km,fixed_cost
red,Early,8,60,1,5
blue,Late,8,60,1,6
green,,8,60,1,50
"""
PIXEL = base64.b64decode("R0lGODlhAQABAIAAAOjk2AAAACH5BAAAAAAALAAAAAABAAEAAAICRAEAOw==")


@pytest.fixture
def visit(browser, serve):
    """Starts a server with these flags, and opens its page. The console must stay silent."""
    users = []
    browser.go("about:blank")
    browser.events.clear()

    def start(words="", screen=(1440, 900), expects=()):
        users.append((Dispatcher(browser, serve(f"--data kept {words}")), expects))
        users[-1][0].visit(screen)
        return users[-1][0]

    yield start
    for user, expects in users:
        assert [it for it in user.complaints() if not any(word in it for word in expects)] == []


def write(**files):
    for name, text in files.items():
        Path(f"{name}.csv").write_text(text)
    return [f"{name}.csv" for name in files]


def planned(user):
    """Returns the vehicles that go east and north."""
    user.open(*write(orders=STOPS, vans=VANS))
    user.plan()
    assert user.figure("Cost") == "211.00"
    routes = user.routes()
    return [next(it for it in routes if stop in routes[it]) for stop in "AD"]


def unfold(user, *vehicles):
    for vehicle in vehicles:
        if not user.texts(f"section[data-vehicle={vehicle}] li"):
            user.click(f"section[data-vehicle={vehicle}] .head")


def row(stop):
    return f"li[data-stop={stop}]"


def test_1_what_was_understood_can_be_corrected_and_is_remembered(visit):
    table = "Shop;Lat;Lon;Kisten;Cage limit;Slot\nDepot;51,00;3,70;0;;08:00-17:00\n"
    table += "Anchor;51,02;3,75;4;3;09:00-12:00\nBell;51,05;3,71;lots;2;\nCrown;;;2;1;\n"
    user = visit()
    user.photograph("start")
    user.open(*write(monday=table))
    roles = "[...document.querySelectorAll('th select[id]')].map(it => it.value)"
    assert user.evaluate(roles) == ["id", "latitude", "longitude", "demand", "", "window"]
    user.sees(".finding.error", "The column “Cage limit”")
    user.browser.mouse("Moved", user.on_map("Anchor"))
    user.sees("#tip", "Anchor")
    user.photograph("faults")
    user.choose("#role-4", "priority")
    user.sees("tr[data-row='2'] + .remark", "Kisten")
    user.type("[data-key='cell 2 3']", "5", "Enter")
    user.settle()
    user.click("tr[data-row='3'] + .remark button", "Place on the map")
    between = [sum(it) / 2 for it in zip(user.on_map("Anchor"), user.on_map("Bell"), strict=True)]
    user.click_at(between)
    place = [float(it.replace(",", ".")) for it in user.stored()["stops"]["rows"][3][1:3]]
    assert place == pytest.approx([51.035, 3.73], abs=0.001)
    user.press("Correct row 1 of the vehicles")
    user.type("dialog [name=capacity]", "9", "Enter")
    user.settle()
    user.type("#findings [name=speed]", "30", "Enter")
    user.settle()
    assert user.figure("Stops") == "3"

    user.click(".brand")
    user.sees("#days")
    user.open(*write(tuesday=table.replace("lots", "1").replace("Crown;;", "Crown;51,01;3,72")))
    assert user.evaluate(roles)[4] == "priority"
    assert user.texts(".finding.error") == []
    user.plan()
    assert user.figure("Routes") == "1"


def test_1_a_workbook_brings_its_vehicles_and_its_warnings(visit):
    book = openpyxl.Workbook()
    for sheet, table in ((book.active, STOPS), (book.create_sheet("Vehicles"), VANS)):
        for line in table.splitlines():
            sheet.append(line.split(","))
    book.active.row_dimensions[3].hidden = True
    book.active.merge_cells("E3:E4")
    book.save("day.xlsx")
    user = visit()
    user.open("day.xlsx")
    user.sees(".finding.warning", "Rows that are hidden")
    user.sees(".finding.warning", 'A cell of "demand" is merged')
    user.plan()
    assert user.figure("Cost") == "211.00"


def test_2_routes_improve_in_view_until_the_search_is_stopped(visit):
    user = visit()
    user.click(".sample", "A grocer's morning")
    user.settle()
    user.photograph("stops")
    user.press("Options")
    user.type("[name=time_limit]", "500", "Tab")
    user.type("[name=gap]", "0", "Enter")
    user.settle()
    user.photograph("options")
    user.click("#plan")
    user.sees("[data-figure=Cost]")
    first = user.figure("Cost")
    user.until(f"document.querySelector('[data-figure=Cost] dd').textContent !== {first!r}")
    user.until("document.querySelector('#progress').textContent.includes('proved gap')")
    user.photograph("planning")
    user.reload()
    user.click("#plan", "Stop")
    user.settle()
    assert float(user.figure("Cost").replace(",", "")) < float(first.replace(",", ""))
    assert user.figure("Proved gap").endswith("%")
    assert sum(map(len, user.routes().values())) == 120


def test_3_map_timeline_and_list_light_each_other(visit):
    user = visit()
    late = STOPS.replace("08:00-08:45", "08:00-08:30") + "F,Fox,5,5,99,\n"
    user.open(*write(orders=late, vans=VANS))
    user.press("Options")
    user.type("[name=late_cost]", "60", "Enter")
    user.plan()
    assert user.texts("#parts li") == ["Mileage 200.00", "Vehicles 11.00", "Lateness 10.00"]
    assert user.texts("#unserved small") == ["Too heavy for any vehicle."]
    north = next(it for it, stops in user.routes().items() if "E" in stops)
    user.click_at(user.on_map("E"))
    user.sees(f"{row('E')}.selected .tag", "10 min late")
    assert user.texts("#timeline .lit span") == [north]
    user.click("#card [aria-label=Close]")
    user.browser.mouse("Moved", user.spot("#timeline path.late"))
    user.sees(f"{row('E')}.lit")
    user.browser.mouse("Moved", user.spot(row("D")))
    lit = "import('./page/main.js').then(it => it.map.lights.pointed)"
    assert user.evaluate(lit) == {"stop": "D", "vehicle": north}


def test_4_a_drag_is_priced_before_it_is_let_go_and_can_be_undone(visit):
    user = visit()
    east, north = planned(user)
    before = user.routes()
    unfold(user, east, north)
    header = user.spot(f"section[data-vehicle={north}] .head")
    user.hold(user.spot(row("C")), header)
    assert "window" in " ".join(user.texts("#verdict .violation"))
    user.key("Escape")
    user.let_go(header)
    assert user.routes() == before

    end = user.spot(f"section[data-vehicle={north}] li:last-child")
    user.hold(user.spot(row("A")), end)
    last = {"D": 30, "E": 40}[before[north][-1]]
    detour = math.hypot(20, last) + 20 - last
    assert user.texts("#verdict :is(.change, p)") == [f"+{detour:.2f}", "No limit is broken."]
    user.photograph("drag")
    user.let_go(end)
    assert user.routes()[north] == [*before[north], "A"]
    assert user.figure("Cost") == f"{211 + detour:.2f}"
    user.press("Undo")
    assert user.routes() == before
    user.key("y", modifiers=2)
    assert user.routes()[north][-1] == "A"

    user.click("#card [aria-label=Close]")
    user.hold(user.on_map("B"), user.on_map("D"))
    assert "over the capacity of 8" in " ".join(user.texts("#verdict .violation"))
    user.let_go(user.on_map("D"))
    assert "B" in user.routes()[north]
    assert int(user.figure("Limits broken")) > 0


def test_4_keys_do_what_dragging_does_and_pins_hold(visit):
    user = visit()
    east, north = planned(user)
    unfold(user, east)
    user.click(row("A"))
    user.key(" ", "ArrowLeft")
    while "green" not in user.texts("#verdict strong")[0]:
        user.key("ArrowLeft")
    user.sees("#verdict .change", "+90.00")
    user.key(" ")
    assert user.routes()["green"] == ["A"]
    user.press("Pin to this vehicle")
    user.plan()
    assert "A" in user.routes()["green"]
    user.press("Unpin")

    vehicle, stops = next(it for it in user.routes().items() if "D" in it[1])
    unfold(user, vehicle)
    user.click(row(stops[0]))
    user.key(" ", "ArrowDown", "Enter")
    assert user.routes()[vehicle] == stops[::-1]
    user.click(f"section[data-vehicle={vehicle}] button", "Pin route")
    user.press("Add an order")
    for name, text in {"id": "G", "x": "0", "y": "20", "demand": "1"}.items():
        user.type(f"dialog [name={name}]", text)
    user.press("Save")
    user.plan()
    assert user.routes()[vehicle] == stops[::-1]
    assert user.figure("Not served") == "0"


def test_5_each_other_vehicle_says_its_price_or_its_obstacle(visit):
    user = visit()
    east, north = planned(user)
    unfold(user, north)
    user.click(row("D"))
    user.sees("#offers li")
    offers = user.texts("#offers li")
    assert offers[0] == "greenNot used now+110.00Move"
    assert offers[1].startswith(east) and "over the capacity of 8" in offers[1]
    user.press("Move")
    user.sees("[data-figure=Cost] dd", "321.00")


@pytest.mark.parametrize(
    ("question", "changes"),
    [("fewer", ["Routes21−1", "Not served02+2"]), ("wider", ["Late stops10−1"])],
)
def test_6_a_copy_is_planned_beside_the_day(visit, question, changes):
    user = visit()
    user.open(*write(orders=STOPS.replace("08:00-08:45", "08:00-08:30"), vans=VANS))
    user.press("Options")
    user.type("[name=late_cost]", "60", "Enter")
    user.plan()
    original = user.stored()
    user.press("What if")
    user.click(f"#{question}")
    for change in changes:
        user.sees("#comparison tr", change)
    user.sees("#basis-map")
    user.settle()
    user.press("Back to the original")
    user.sees("section.route")
    assert user.stored() == original


def test_7_at_noon_what_is_done_stays_and_the_rest_is_planned_again(visit):
    user = visit()
    east, north = planned(user)
    morning = user.routes()
    user.press("The day is under way")
    user.type("[name=now]", "08:41", "Enter")
    user.settle()
    unfold(user, east, north)
    ticked = "[...document.querySelectorAll('li.done')].map(it => it.dataset.stop)"
    assert "E" in user.evaluate(ticked) and "C" not in user.evaluate(ticked)
    if "D" in user.evaluate(ticked):
        user.click(f"{row('D')} input")
        user.settle()
    assert "D" not in user.evaluate(ticked)
    user.click(f"section[data-vehicle={north}] button", "Take out of service")
    user.settle()
    user.press("Add an order")
    for name, text in {"id": "G", "x": "0", "y": "10", "demand": "1"}.items():
        user.type(f"dialog [name={name}]", text)
    user.press("Save")
    user.plan()
    routes = user.routes()
    assert routes[north] == ["E"]
    assert set(morning[east]) <= set(routes[east])
    assert "G" in routes["green"]
    assert any({"D", f"D (from {north})"} <= set(it) for it in routes.values())
    assert user.texts("[data-figure='Limits broken']") == []
    user.photograph("noon")


def test_8_sheets_are_downloaded_and_the_day_outlives_the_server(visit, tmp_path):
    user = visit(expects=["ERR_CONNECTION_REFUSED"])
    east, north = planned(user)
    user.press("Print or download")
    user.sees("#sheets iframe")
    user.choose(
        "#sheets select", user.evaluate("document.querySelector('#sheets option:last-child').value")
    )
    sheet = user.download("Download these", tmp_path / "sheet").read_text()
    assert sheet.count('class="driver"') == 1 and "<small>Driver</small> Late" in sheet
    book = openpyxl.load_workbook(user.download("Excel workbook", tmp_path / "book"))
    assert book.sheetnames == ["Summary", "Route 1 (red)", "Route 2 (blue)"]
    user.press("Close")

    user.server.kill()
    user.press("Stops")
    user.type("[data-key='cell 1 1']", "Anchor Inn", "Enter")
    user.sees("#status.offline")
    user.browser.go("about:blank")
    user.server.command[3] = str(user.server.port)
    user.server.start()
    user.visit()
    user.click("#days a", "orders")
    assert user.stored()["stops"]["rows"][1][1] == "Anchor Inn"
    assert user.figure("Cost") == "211.00"


def test_a_failed_job_is_shown_with_its_remedy(visit):
    user = visit()
    user.open(*write(orders=STOPS.replace("08:00-08:45", "08:00-08:30"), vans=VANS))
    user.press("Options")
    user.click("[name=allow_unserved]")
    user.click("#plan")
    user.sees("#failure p", "Planning failed")
    user.type("#failure [name=late_cost]", "60", "Enter")
    user.plan()
    assert user.figure("Late stops") == "1"


def test_a_click_straight_after_typing_counts(visit):
    user = visit()
    user.open(*write(orders=STOPS, vans=VANS))
    user.press("Options")
    user.type("[name=late_cost]", "2,5", "Enter")
    user.type("[name=max_duration]", "7,5")
    at = user.spot("#plan")
    user.browser.mouse("Pressed", at, button="left", buttons=1, clickCount=1)
    user.browser.frame()
    user.browser.mouse("Released", at, button="left", clickCount=1)
    user.sees("section.route .head strong")
    options = user.stored()["options"]
    assert (options["late_cost"], options["max_duration"]) == ("2.5", "7:30")


def test_a_pinned_route_keeps_the_parts_of_a_split_order(visit):
    user = visit()
    orders = "id,x,y,demand,split\ndepot,0,0,0,\nMill,10,0,25,yes\n"
    user.open(*write(orders=orders, vans="id,capacity,reload\ntipper,10,yes\n"))
    user.plan()
    unfold(user, "tipper")
    user.press("Pin route")
    user.plan()
    assert [it[:4] for it in user.texts("li.stop span")] == ["Mill"] * 3
    assert user.figure("Distance") == "60" and user.texts(".violation, .finding.error") == []


def test_removing_a_vehicle_without_an_id_leaves_the_others_their_routes(visit):
    user = visit()
    user.open(*write(orders=STOPS, vans="driver,capacity,speed\nEarly,6,60\nLate,6,60\n"))
    user.plan()
    before = user.routes()
    user.press("Vehicles")
    user.click("[aria-label='Edit row 1']")
    user.press("Remove")
    assert user.stored()["vehicles"]["rows"] == [["Late", "6", "60", "2"]]
    user.press("Routes")
    unfold(user, "'2'")
    assert len(user.texts("section[data-vehicle='2'] li.stop")) == len(before["2"])
    assert user.figure("Not served") == str(len(before["1"]))


def test_new_names_and_a_breakdown_at_noon_leave_the_morning_and_tomorrow_whole(visit):
    user = visit()
    east, north = planned(user)
    morning = user.routes()
    for label, now in (("The day is under way", "08:41"), ("It is later now", "08:45")):
        user.press(label)
        user.type("[name=now]", now, "Enter")
        user.plan()
    unfold(user, north)
    user.click(f"section[data-vehicle={north}] button", "Take out of service")
    user.plan()
    noon = user.routes()
    user.press("Stops")
    user.type("[data-key='cell 5 0']", "D", "Enter")
    user.sees("#failure p", "Another row is called “D” already")
    user.type("[data-key='cell 5 0']", "Eyrie", "Enter")
    user.settle()
    user.press("Vehicles")
    user.type(f"[data-key='cell {int(north == 'blue')} 0']", "old", "Enter")
    user.plan()
    assert user.routes()["old"] == [it.replace("E", "Eyrie") for it in noon[north]]
    assert sum(it.count("Eyrie") for it in user.routes().values()) == 1

    today = user.evaluate("location.href")
    user.press("Vehicles")
    user.drop(*write(tomorrow=STOPS))
    user.choose("dialog select", "file")
    user.press("Go on")
    user.until(f"location.href !== {today!r}")
    assert [len(it) for it in user.stored()["vehicles"]["rows"]] == [6, 6, 6]
    user.browser.go("about:blank")
    user.browser.go(today)
    user.press("Back to the morning")
    assert user.routes() == {
        east: morning[east],
        "old": [it.replace("E", "Eyrie") for it in morning[north]],
    }
    assert user.figure("Cost") == "211.00"


def test_the_parts_of_a_split_order_are_ticked_one_by_one(visit):
    user = visit()
    orders = "id,name,x,y,demand,split,window\ndepot,Pit,0,0,0,,08:00-18:00\nM,Mill,10,0,25,yes,\n"
    user.open(*write(orders=orders, vans="id,capacity,reload,speed\ntipper,10,yes,60\n"))
    user.plan()
    user.press("The day is under way")
    user.type("[name=now]", "08:15", "Enter")
    unfold(user, "tipper")
    ticks = "[...document.querySelectorAll('li.stop input')].map(it => Number(it.checked))"
    for index, expected in ((2, [1, 1, 0]), (0, [0, 0, 0]), (4, [1, 1, 1]), (4, [1, 1, 0])):
        user.settle()
        user.click(f"li[data-index='{index}'] input")
        user.settle()
        assert user.evaluate(ticks) == expected
        assert user.texts(".violation, .finding.error") == []
    user.press("Stops")
    user.choose("#role-1", "id")
    user.plan()
    assert user.evaluate(ticks) == [1, 1, 0]
    assert user.figure("Distance") == "60"


def test_one_drivers_sheet_says_that_a_limit_is_broken(visit, tmp_path):
    user = visit()
    planned(user)
    user.press("Stops")
    user.type("[data-key='cell 1 4']", "8", "Enter")
    user.settle()
    user.press("Print or download")
    user.choose("#sheets select", "#route-1, .note")
    assert "over the capacity" in user.download("Download these", tmp_path / "one").read_text()


def test_two_windows_lose_no_edit(visit):
    user = visit(expects=["409"])
    planned(user)
    address = "/v1/days/" + user.evaluate("location.hash")[1:]
    theirs = user.server.get(address).json()
    theirs["day"]["options"]["max_stops"] = "7"
    user.server.ask(
        "PUT", f"{address}?name=orders&revision={theirs['revision']}", theirs["day"]
    ).json()
    user.type("#title input", "mine", "Enter")
    user.sees("#failure p", "This day was changed in another window")
    user.settle()
    names = {it["name"]: it["id"] for it in user.server.get("/v1/days").json()["days"]}
    assert set(names) == {"mine", "orders (from another window)"}
    kept = user.server.get("/v1/days/" + names["orders (from another window)"]).json()
    assert kept["day"]["options"]["max_stops"] == "7"


def test_markup_stays_text(visit):
    cell = '"' + MARKUP.replace('"', '""') + '"'
    user = visit()
    user.open(
        *write(orders=STOPS.replace("A,Anchor", f"{cell},{cell}"), vans=VANS.replace("red", cell))
    )
    user.plan()
    user.click_at(user.on_map(MARKUP))
    user.sees("#offers li")
    assert user.texts("#card h2") == [MARKUP]
    assert MARKUP in user.texts(".route .head strong")
    assert user.texts("#desk img") == [] and user.evaluate("window.ran") is None


def test_a_token_is_asked_for(visit):
    Path("token").write_text("a-token-for-these-tests")
    user = visit("--token-file token", expects=["401"])
    user.type("dialog input", "a-token-for-these-tests", "Enter")
    user.click(".sample", "A mixed fleet")
    user.settle()
    assert user.texts(".finding, .remark") == []
    user.plan()
    user.sees("section.route .head strong")


def test_a_benchmarks_file_can_be_planned_and_edited(visit):
    user = visit()
    user.open(ROOT / "data/sample.vrp")
    user.plan()
    vehicle, stops = next(iter(user.routes().items()))
    user.click_at(user.on_map(stops[0]))
    user.press("Leave out")
    user.sees("[data-figure='Not served'] dd", "1")
    assert user.routes()[vehicle] == stops[1:]


def test_routes_follow_the_roads_of_the_servers_router(visit):
    with MockServer() as router:
        user = visit(f"--osrm {router.url}")
        user.open(*write(orders="id,latitude,longitude\ndepot,59,24\nA,59.03,24.04\n"))
        user.plan()
        both_ways = metres([24, 59], [24.04, 59.03]) + metres([24.04, 59.03], [24, 59])
        assert user.figure("Distance") == f"{both_ways / 1000:.1f} km"
        roads = user.until("import('./page/main.js').then(it => it.map.scene.lines[0].roads)")
        assert [24.04, 59] in roads[0]


@pytest.fixture
def tiles():
    class Tiles(http.server.BaseHTTPRequestHandler):
        def do_GET(self):
            asked.append(self.path)
            self.send_response(200)
            self.send_header("Content-Type", "image/gif")
            self.end_headers()
            self.wfile.write(PIXEL)

        def log_message(self, *_):
            pass

    asked = []
    with http.server.ThreadingHTTPServer(("127.0.0.1", 0), Tiles) as server:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        yield f"http://127.0.0.1:{server.server_port}/{{z}}/{{x}}/{{y}}.gif", asked
        server.shutdown()


def test_nothing_comes_from_elsewhere_without_tiles(visit):
    user = visit()
    user.open(*GROCER)
    urls = [it["request"]["url"] for it in user.browser.seen("Network.requestWillBeSent")]
    assert all(it.startswith(user.server.url) for it in urls) and len(urls) > 10
    assert user.texts(".credit:not([hidden])") == []


def test_tiles_come_with_their_attribution(visit, tiles):
    user = visit(f"--tiles {tiles[0]} --tiles-attribution <b>Mock</b>")
    user.open(*GROCER)
    user.sees(".credit", "<b>Mock</b>")
    assert eventually(lambda: tiles[1])
    user.sees(".leaflet-tile-loaded")
    user.click("#streets")
    user.until("document.querySelector('.leaflet-tile') === null")


@pytest.mark.parametrize(
    "screen", [(1440, 900), (820, 1180), (390, 844)], ids=lambda it: str(it[0])
)
def test_each_part_fits_the_screen(visit, screen):
    user = visit(screen=screen)

    def look(name):
        user.photograph(f"{screen[0]}-{name}")
        assert user.evaluate("document.documentElement.scrollWidth") <= screen[0], name

    user.click(".sample", "A grocer's morning")
    user.settle()
    look("stops")
    user.press("Vehicles")
    user.click("[aria-label='Edit row 1']")
    look("vehicle")
    user.press("Cancel")
    user.plan()
    look("routes")
    user.click("section.route .head")
    user.click("li.stop:nth-child(4)")
    user.sees("#offers li")
    look("why")
    user.click("#card [aria-label=Close]")
    user.press("Print or download")
    user.sees("#sheets iframe")
    look("sheets")
    user.press("Close")
    user.press("What if")
    user.click("#fewer")
    user.sees("#comparison")
    user.settle()
    look("what-if")
