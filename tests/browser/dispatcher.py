"""Uses the dispatcher's page as a person would: with real clicks, keys and dropped files."""

import base64
import json
import os
import time
from pathlib import Path

from serving import PATIENCE, eventually

KEYS = {"Enter": 13, "Escape": 27, "Tab": 9, " ": 32, "z": 90, "y": 89}
KEYS |= {"ArrowLeft": 37, "ArrowUp": 38, "ArrowRight": 39, "ArrowDown": 40}
FIND = """((selector, text) => [...document.querySelectorAll(selector)].find(
    e => e.checkVisibility() && (text === null || e.textContent.trim().startsWith(text))))"""


class Dispatcher:
    def __init__(self, browser, server):
        self.browser, self.server = browser, server
        self.evaluate, self.texts = browser.evaluate, browser.texts

    def visit(self, screen=(1440, 900)):
        self.browser.resize(*screen)
        self.browser.go("about:blank")
        self.browser.go(self.server.url + "/")

    def reload(self):
        address = self.evaluate("location.href")
        self.browser.go("about:blank")
        self.browser.go(address)

    def until(self, script):
        deadline = time.monotonic() + PATIENCE
        while not (found := self.evaluate(script)):
            assert time.monotonic() < deadline, self.last_words(script)
            time.sleep(0.02)
        return found

    def last_words(self, script):
        self.photograph("stuck")
        return script[-90:], self.texts("#failure, #progress"), self.complaints()

    def sees(self, selector, text=None):
        self.until(f"Boolean({FIND}({json.dumps(selector)}, {json.dumps(text)}))")

    def settle(self):
        """Until the server has judged and stored the day."""
        self.browser.frame()
        self.sees("#desk[aria-busy=false]")
        self.sees("#status", "Saved")

    def spot(self, selector, text=None):
        self.sees(selector, text)
        return self.evaluate(f"""(e => {{
            e.scrollIntoView({{block: "nearest", inline: "nearest"}});
            const box = e.getBoundingClientRect();
            return [box.x + box.width / 2, box.y + box.height / 2];
        }})({FIND}({json.dumps(selector)}, {json.dumps(text)}))""")

    def click(self, selector, text=None):
        self.click_at(self.spot(selector, text))

    def click_at(self, at):
        self.browser.drag(at, at)

    def press(self, label):
        modal = "dialog " if self.texts("dialog") else ""
        self.click(f"{modal}:is(button, a.button)", label)

    def key(self, *keys, modifiers=0):
        for key in keys:
            event = {"key": key, "windowsVirtualKeyCode": KEYS[key], "modifiers": modifiers}
            text = {"Enter": "\r", " ": " "}.get(key, "")
            self.browser.call("Input.dispatchKeyEvent", type="keyDown", text=text, **event)
            self.browser.call("Input.dispatchKeyEvent", type="keyUp", **event)
            self.browser.frame()

    def type(self, selector, text, *keys):
        self.click(selector)
        self.evaluate("document.activeElement.select()")
        self.browser.call("Input.insertText", text=text)
        self.key(*keys)

    def choose(self, selector, value):
        """A headless browser opens no menus."""
        self.sees(selector)
        self.evaluate(f"""(e => {{
            e.value = {json.dumps(value)};
            e.dispatchEvent(new Event("change", {{bubbles: true}}));
        }})(document.querySelector({json.dumps(selector)}))""")

    def drop(self, *files):
        x, y = self.spot(".drop, #panel")
        data = {"items": [], "files": [str(Path(it).resolve()) for it in files]}
        for step in ("dragEnter", "dragOver", "drop"):
            self.browser.call(
                "Input.dispatchDragEvent",
                type=step,
                x=x,
                y=y,
                data=data | {"dragOperationsMask": 1},
            )

    def open(self, *files):
        self.drop(*files)
        self.settle()

    def plan(self):
        self.click("#plan")
        self.settle()
        assert self.texts("#failure") == [""], self.texts("#failure")

    def hold(self, start, end):
        """Drags, and waits for the price."""
        self.browser.mouse("Pressed", start, button="left", buttons=1, clickCount=1)
        self.browser.mouse("Moved", end, button="left", buttons=1)
        self.sees("#verdict .change")

    def let_go(self, at):
        self.browser.mouse("Released", at, button="left", clickCount=1)
        self.settle()

    def figure(self, label):
        return self.texts(f"[data-figure='{label}'] dd")[0]

    def stored(self):
        """The open day, as the server has it."""
        self.settle()
        return self.server.get("/v1/days/" + self.evaluate("location.hash")[1:]).json()["day"]

    def routes(self):
        return {it["vehicle"]: it["stops"] for it in self.stored()["plan"]}

    def on_map(self, stop):
        """Where the stop's marker is, as the pointer finds it."""
        return self.evaluate(f"""import("./page/main.js").then(({{map}}) => {{
            const {{x, y}} = map.layout.markers.find(it => it.pin.id === {json.dumps(stop)});
            const corner = map.leaflet.getPixelBounds().min;
            const box = map.element.getBoundingClientRect();
            return [box.x + x - corner.x, box.y + y - corner.y];
        }})""")

    def download(self, label, folder):
        folder.mkdir()
        self.browser.call("Page.setDownloadBehavior", behavior="allow", downloadPath=str(folder))
        self.press(label)
        return eventually(lambda: [it for it in folder.iterdir() if it.suffix != ".crdownload"])[0]

    def complaints(self):
        """All that the console shows as an error or a warning."""
        seen = self.browser.seen
        logged = [it["entry"] for it in seen("Log.entryAdded")]
        return [
            *(it["text"] for it in logged if it["level"] in ("error", "warning")),
            *(str(it["exceptionDetails"]) for it in seen("Runtime.exceptionThrown")),
            *(str(it["args"]) for it in seen("Runtime.consoleAPICalled")),
        ]

    def photograph(self, name):
        if folder := os.environ.get("RUTA_SCREENSHOTS"):
            time.sleep(0.3)
            shot = self.browser.call("Page.captureScreenshot")
            Path(folder, f"page-{name}.png").write_bytes(base64.b64decode(shot["data"]))
