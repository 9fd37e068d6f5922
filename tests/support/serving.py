"""Fixtures that run the real server on loopback."""

import contextlib
import http.client
import json
import os
import random
import subprocess
import time
import uuid
from pathlib import Path
from typing import NamedTuple

import pytest

ROOT = Path(__file__).resolve().parents[2]
BINARY = Path(os.environ.get("RUTA_BINARY", ROOT / "build/ruta")).resolve()
PATIENCE = int(os.environ.get("RUTA_PATIENCE", 60))  # Seconds; only a hang should ever reach it.


class Reply(NamedTuple):
    status: int
    headers: http.client.HTTPMessage
    body: bytes

    def json(self, status=200):
        assert self.status == status, self.body
        return json.loads(self.body)

    def error(self, status=400):
        return self.json(status)["error"]


def eventually(condition):
    deadline = time.monotonic() + PATIENCE
    while not (found := condition()):
        assert time.monotonic() < deadline
        time.sleep(0.02)
    return found


class Client:
    eventually = staticmethod(eventually)

    def __init__(self, port):
        self.port = port

    def connect(self):
        return http.client.HTTPConnection("127.0.0.1", self.port, timeout=PATIENCE)

    def ask(self, method, path, body=None, **headers):
        with contextlib.closing(self.connect()) as connection:
            body = json.dumps(body) if isinstance(body, dict) else body
            named = {name.replace("_", "-"): value for name, value in headers.items()}
            connection.request(method, path, body, named)
            response = connection.getresponse()
            return Reply(response.status, response.headers, response.read())

    def get(self, path, **headers):
        return self.ask("GET", path, **headers)

    def post(self, path, body=None, **headers):
        return self.ask("POST", path, body, **headers)

    def form(self, path, *fields):
        """Each field is a name and a text, or a name, a file's name and its bytes."""
        boundary, body = uuid.uuid4().hex, b""
        for name, *file_name, content in fields:
            named = "".join(f'; filename="{it}"' for it in file_name)
            head = f'--{boundary}\r\nContent-Disposition: form-data; name="{name}"{named}\r\n\r\n'
            body += head.encode() + (content if file_name else content.encode()) + b"\r\n"
        body += f"--{boundary}--\r\n".encode()
        return self.post(path, body, Content_Type=f"multipart/form-data; boundary={boundary}")

    def submit(self, problem):
        return self.post("/v1/jobs", problem).json(202)["id"]

    def job(self, job):
        return self.get(f"/v1/jobs/{job}").json()

    def await_job(self, job, holds=lambda it: it["finished"]):
        return eventually(lambda: holds(found := self.job(job)) and found)


class Server(Client):
    binary = BINARY

    def __init__(self, folder, words):
        self.log = folder / f"{uuid.uuid4().hex}.log"
        self.command = [BINARY, "serve", "--port", "0", *words]
        self.start()

    def start(self):
        with self.log.open("a") as log:
            self.process = subprocess.Popen(self.command, stdout=subprocess.PIPE, stderr=log)
        with self.process.stdout as output:
            self.url = output.readline().decode().strip()
        assert self.url.startswith("http://127.0.0.1:"), self.log.read_text()
        self.port = int(self.url.rsplit(":", 1)[1])

    def kill(self):
        self.process.kill()
        self.process.wait()

    def searching_workers(self):
        """Those that wait for a call have one thread."""
        found = []
        for status in Path("/proc").glob("[0-9]*/status"):
            with contextlib.suppress(OSError):
                facts = dict(line.split(":", 1) for line in status.read_text().splitlines())
                if int(facts["PPid"]) == self.process.pid and int(facts["Threads"]) > 1:
                    found.append(int(facts["Pid"]))
        return found


@pytest.fixture
def serve(tmp_path, monkeypatch):
    """Starts a server with these flags, in an empty folder that is its home too."""
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("XDG_STATE_HOME", str(tmp_path / "state"))
    servers = []

    def start(words=""):
        servers.append(Server(tmp_path, words.split()))
        return servers[-1]

    start.binary, start.root, start.client = BINARY, ROOT, Client
    yield start
    for server in servers:
        server.kill()


@pytest.fixture
def server(serve):
    return serve()


@pytest.fixture
def town():
    def make(customers=30, seed=1, **options):
        draw = random.Random(seed).randint
        stops = [{"id": "depot", "x": 50, "y": 50}] + [
            {"id": f"c{stop}", "x": draw(0, 100), "y": draw(0, 100), "demand": draw(1, 9)}
            for stop in range(customers)
        ]
        limit = {} if "time_limit" in options else {"iterations": 500}
        return {"stops": stops, "options": {"capacity": 30, **limit, **options}}

    return make
