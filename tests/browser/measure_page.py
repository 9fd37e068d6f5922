"""Measures how quickly the dispatcher's page answers, on made-up days. It is no test.

PYTHONPATH=tests/support .venv/bin/python tests/browser/measure_page.py
"""

import random
import shutil
import tempfile
import time
from pathlib import Path
from statistics import median

from chromium import Chromium
from dispatcher import Dispatcher
from serving import Server

# Resolves to the milliseconds from the next such event to the frame after the selector matches.
STOPWATCH = """window.lap = new Promise(done => addEventListener(%r, () => {
    const began = performance.now();
    const look = () => document.querySelector(%r)
        ? setTimeout(() => done(performance.now() - began)) : requestAnimationFrame(look);
    setTimeout(() => requestAnimationFrame(look));
}, {once: true, capture: true})); 0"""
FRAMES = """window.gaps = []; let last = performance.now();
(function tick(now) { gaps.push(now - last); last = now; requestAnimationFrame(tick); })(last); 0"""


def open_day(user, folder, stops):
    draw = random.Random(stops)
    towns = [(draw.gauss(51, 0.12), draw.gauss(4, 0.2)) for _ in range(12)]
    rows = ["id,name,latitude,longitude,weight,window,service", "depot,,51,4,0,06:00-18:00,0"]
    for stop in range(stops):
        north, east = draw.choice(towns)
        place = f"{draw.gauss(north, 0.015):.5f},{draw.gauss(east, 0.025):.5f}"
        window = draw.choice(["", "08:00-12:00", "12:00-16:00"])
        rows.append(f"s{stop},Shop {stop},{place},{draw.randint(5, 40)},{window},5")
    (folder / "orders.csv").write_text("\n".join(rows))
    (folder / "vans.csv").write_text(
        "id,count,capacity,speed,cost_per_hour,break\nvan,unlimited,700,40,20,0:30@11:00-13:00\n"
    )
    user.visit()
    user.open(folder / "orders.csv", folder / "vans.csv")


def timed(user, event, selector, act):
    user.evaluate(STOPWATCH % (event, selector))
    act()
    return user.evaluate("lap")


def plan_briefly(user):
    """Returns the milliseconds until the first routes are drawn."""
    first = timed(user, "click", "section.route", lambda: user.click("#plan"))
    user.click("#plan", "Stop")
    user.settle()
    return first


def summary(values):
    return f"{median(values):.0f} ms at the median, and {max(values):.0f} ms at most"


def drag(user):
    mouse = user.browser.mouse
    stops = [route[len(route) // 2] for route in user.routes().values()]
    user.click("section.route .head")
    mouse("Pressed", user.spot("li.stop"), button="left", buttons=1, clickCount=1)
    laps = []
    for at in [user.on_map(stop) for stop in stops[1:21]]:
        move = lambda at=at: mouse("Moved", at, button="left", buttons=1)  # noqa: E731
        laps.append(timed(user, "pointermove", "#verdict .change", move))
    return summary(laps)


def roam(user):
    mouse, stops = user.browser.mouse, [route[0] for route in user.routes().values()]
    x, y = user.spot("#map")
    user.evaluate(FRAMES)

    def pan():
        mouse("Pressed", (x - 400, y), button="left", buttons=1, clickCount=1)
        for step in [*range(20), *range(20, -1, -1)]:
            mouse("Moved", (x - 400 + 6 * step, y + 2 * step), button="left", buttons=1)
        mouse("Released", (x - 400, y), button="left", clickCount=1)

    def zoom():
        for step in [-100] * 6 + [100] * 6:
            mouse("Wheel", (x, y), deltaX=0, deltaY=step)
            time.sleep(0.15)

    def select():
        for stop in stops[:10]:
            user.click_at(user.on_map(stop))
            time.sleep(0.3)

    for act in (pan, zoom, select):
        user.evaluate("gaps.length = 0")
        act()
        yield act.__name__, summary(user.evaluate("gaps"))


with tempfile.TemporaryDirectory() as name:
    folder = Path(name)
    server = Server(folder, ["--data", name])
    user = Dispatcher(Chromium(shutil.which("chromium"), folder / "profile"), server)
    try:
        laps = [open_day(user, folder, 250) or plan_briefly(user) for _ in range(5)]
        print("First routes, 250 stops:", summary(laps))
        open_day(user, folder, 1000)
        plan_briefly(user)
        print("The answer to a drag, 1,000 stops:", drag(user))
        open_day(user, folder, 5000)
        plan_briefly(user)
        user.photograph("5000")
        for act, frames in roam(user):
            print(f"A frame, 5,000 stops, {act}:", frames)
    finally:
        user.browser.close()
        server.kill()
