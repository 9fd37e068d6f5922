"""A stand-in for OSRM, Valhalla, openrouteservice and Nominatim, which can be made to fail."""

import contextlib
import json
import math
import socket
import subprocess
import threading
import time
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from types import SimpleNamespace
from urllib.parse import parse_qs, urlsplit

EDGE = 20  # The map ends west of this longitude.
ISLAND = 60  # No road joins the places north of this latitude to the others.


def metres(one, other):
    """Longer going east, so that a transposed table shows."""
    if (one[1] > ISLAND) != (other[1] > ISLAND):
        return None
    return round(1e5 * math.dist(one, other) * (1.5 if other[0] > one[0] else 1))


def polyline(points, decimals=5):
    """With a corner in each leg."""
    corners = [it for a, b in zip(points, points[1:], strict=False) for it in (a, [b[0], a[1]])]
    text, last = "", (0, 0)
    for lon, lat in [*corners, points[-1]]:
        here = round(lat * 10**decimals), round(lon * 10**decimals)
        for step in (here[0] - last[0], here[1] - last[1]):
            bits = ~(step << 1) if step < 0 else step << 1
            while bits >= 32:
                text, bits = text + chr(63 + (32 | bits & 31)), bits >> 5
            text += chr(63 + bits)
        last = here
    return text


def tables(sources, destinations):
    distances = [[metres(one, other) for other in destinations] for one in sources]
    durations = [[leg and leg / 10 for leg in row] for row in distances]
    return {"distances": distances, "durations": durations}


def pairs(locations):
    return [[it["lon"], it["lat"]] for it in locations]


class Handler(BaseHTTPRequestHandler):
    protocol_version = "HTTP/1.1"
    disable_nagle_algorithm = True

    def do_GET(self):
        url = urlsplit(self.path)
        query = parse_qs(url.query)
        if url.path == "/search":
            return self.answer("search", lambda: (200, self.server.places.get(query["q"][0], [])))
        service, _, _, places = url.path.split("/")[-4:]
        points = [list(map(float, place.split(","))) for place in places.split(";")]
        return self.answer(service, lambda: self.osrm(service, points, query))

    def do_POST(self):
        self.body = json.loads(self.rfile.read(int(self.headers["Content-Length"])))
        service = self.path.split("/")[-2 if self.path.startswith("/ors/") else -1]
        self.answer(service, getattr(self, service))

    def answer(self, service, usual):
        self.server.requests.append(SimpleNamespace(**vars(self), time=time.monotonic()))
        reply = self.server.fault(service, len(self.server.requests))
        if reply == "hang":
            self.server.closing.wait()
        if reply in ("hang", "drop"):
            self.close_connection = True
            return
        status, body = reply or usual()
        text = (body if isinstance(body, str) else json.dumps(body)).encode()
        self.send_response(status)
        self.send_header("Content-Length", str(len(text)))
        self.end_headers()
        self.wfile.write(text)

    def osrm(self, service, points, query):
        if len(points) > self.server.most_places:
            return 400, {"code": "TooBig"}
        if lost := [index for index, point in enumerate(points) if point[0] < EDGE]:
            message = f"Could not find a matching segment for coordinate {lost[0]}"
            return 400, {"code": "NoSegment", "message": message}
        if service == "route":
            return 200, {"code": "Ok", "routes": [{"geometry": polyline(points)}]}
        ends = (
            [points[int(index)] for index in query[key][0].split(";")] if key in query else points
            for key in ("sources", "destinations")
        )
        return 200, {"code": "Ok", **tables(*ends)}

    def sources_to_targets(self):
        sources, targets = pairs(self.body["sources"]), pairs(self.body["targets"])
        if len(sources) + len(targets) > self.server.most_places:
            return 400, {"error_code": 150, "error": "Exceeded max locations"}
        if any(point[0] < EDGE for point in sources + targets):
            return 400, {"error_code": 154, "error": "Path distance exceeds the max distance limit"}
        pace = 5 if self.body.get("date_time", {}).get("value", "").endswith("T08:00") else 10
        rows = [
            [{"time": it and it / pace, "distance": it and it / 1000} for it in row]
            for row in tables(sources, targets)["distances"]
        ]
        return 200, {"sources_to_targets": rows}

    def locate(self):
        return 200, [
            {"edges": [{}] if it["lon"] >= EDGE else None} for it in self.body["locations"]
        ]

    def route(self):
        points = pairs(self.body["locations"])
        legs = [{"shape": polyline(leg, 6)} for leg in zip(points, points[1:], strict=False)]
        return 200, {"trip": {"legs": legs}}

    def matrix(self):
        points = self.body["locations"]
        if len(points) > self.server.most_places:
            return 400, {"error": {"code": 6004, "message": "Request parameters exceed the limits"}}
        ends = [[points[index] for index in self.body[key]] for key in ("sources", "destinations")]
        sources = [{"snapped_distance": 1} if it[0] >= EDGE else None for it in ends[0]]
        return 200, {**tables(*ends), "sources": sources}

    def directions(self):
        return 200, {"routes": [{"geometry": polyline(self.body["coordinates"])}]}

    def log_message(self, *_):
        pass


class MockServer(ThreadingHTTPServer):
    """`fault(service, number)` may return a status and a body, "hang" or "drop"."""

    def __init__(self, tls=None):
        super().__init__(("127.0.0.1", 0), Handler)
        if tls:
            self.socket = tls.wrap_socket(self.socket, server_side=True)
        self.url = f"{'https' if tls else 'http'}://127.0.0.1:{self.server_port}"
        self.requests = []
        self.fault = lambda _service, _number: None
        self.most_places = 1000
        self.places = {}  # What Nominatim finds, by address.
        self.closing = threading.Event()
        threading.Thread(target=self.serve_forever, args=[0.02], daemon=True).start()

    def __exit__(self, *_):
        self.closing.set()
        self.shutdown()
        self.server_close()


def free_port():
    with socket.socket() as free:
        free.bind(("127.0.0.1", 0))
        return free.getsockname()[1]


@contextlib.contextmanager
def listening(command, port, end=subprocess.Popen.kill, **settings):
    """Runs a real server, and gives its address once it takes connections."""
    with subprocess.Popen(command, **settings) as process:
        try:
            while process.poll() is None:
                with socket.socket() as probe:
                    if probe.connect_ex(("127.0.0.1", port)) == 0:
                        break
                time.sleep(0.05)
            yield f"http://127.0.0.1:{port}"
        finally:
            end(process)
