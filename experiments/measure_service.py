#!/usr/bin/env python3
"""Measures `ruta serve` on loopback, with made-up problems: its delays, kills and memory."""

import argparse
import contextlib
import http.client
import json
import random
import subprocess
import tempfile
import threading
import time
from concurrent.futures import ThreadPoolExecutor
from statistics import median
from typing import Any


class Server:
    def __init__(self, program: str, folder: str) -> None:
        self.command = [program, "serve", "--port", "0", "--data", folder]
        self.start()

    def start(self) -> None:
        self.process = subprocess.Popen(
            self.command, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL
        )
        assert self.process.stdout
        self.port = int(self.process.stdout.readline().rsplit(b":", 1)[1])

    def kill(self) -> None:
        self.process.kill()
        self.process.wait()

    def ask(self, method: str, path: str, body: str | None = None) -> tuple[bytes, float]:
        """The answer, and the milliseconds that it took."""
        began = time.perf_counter()
        with contextlib.closing(http.client.HTTPConnection("127.0.0.1", self.port)) as connection:
            connection.request(method, path, body)
            answer = connection.getresponse().read()
        return answer, 1000 * (time.perf_counter() - began)

    def megabytes(self) -> float:
        return int(self.ask("GET", "/metrics")[0].split()[-1]) / 2**20


def town(customers: int, **options: float) -> dict[str, Any]:
    draw = random.Random(customers).randint
    stops = [
        {"id": f"c{stop}", "x": draw(0, 99), "y": draw(0, 99), "demand": draw(1, 9)}
        | {"window": [opens := draw(0, 600), opens + 400], "service": 5}
        for stop in range(customers)
    ]
    depot = {"id": "depot", "x": 50, "y": 50}
    return {"stops": [depot, *stops], "options": {"capacity": 100, **options}}


def measure_delays(server: Server) -> None:
    beyond = []
    for _ in range(200):
        answer, taken = server.ask("POST", "/v1/solve", json.dumps(town(20, iterations=2000)))
        beyond.append(taken - 1000 * json.loads(answer)["statistics"]["total_seconds"])
    print(f"20 stops, beyond the search: median {median(beyond):.1f} ms")
    problem = town(1000, time_limit=1)
    plan = json.loads(server.ask("POST", "/v1/solve", json.dumps(problem))[0])
    problem["plan"] = [route["stops"] for route in plan["routes"]]
    for route in "check", "suggest":
        bodies = [json.dumps(problem | {"stop": f"c{stop}"}) for stop in range(50)]
        times = [server.ask("POST", f"/v1/{route}", body)[1] for body in bodies]
        print(f"{route} on 1,000 stops: median {median(times):.1f} ms, most {max(times):.1f} ms")


def measure_kills(server: Server) -> None:
    def submit(_: int) -> str:
        while True:
            with contextlib.suppress(OSError, http.client.HTTPException):
                body = json.dumps(town(100, time_limit=0.2))
                return str(json.loads(server.ask("POST", "/v1/jobs", body)[0])["id"])
            time.sleep(0.05)

    def watch_health() -> None:
        while not is_over.wait(0.02):
            with contextlib.suppress(OSError, http.client.HTTPException):
                health.append(server.ask("GET", "/health")[1])

    health: list[float] = []
    is_over = threading.Event()
    with ThreadPoolExecutor(21) as clients:
        clients.submit(watch_health)
        accepted = clients.map(submit, range(200))
        for _ in range(5):
            time.sleep(random.uniform(0.3, 3))
            server.kill()
            server.start()
        jobs = list(accepted)
        ends = [server.ask("GET", f"/v1/jobs/{job}/events")[0] for job in jobs]
        is_over.set()
    done = sum(b"event: done" in end for end in ends)
    print(f"five kills: {done} of {len(jobs)} jobs done; /health took at most {max(health):.1f} ms")


def measure_memory(server: Server) -> None:
    body = json.dumps(town(20, iterations=10) | {"plan": [["c1"]]})

    def mix(_: int) -> None:
        job = json.loads(server.ask("POST", "/v1/jobs", body)[0])["id"]
        for path in "/v1/solve", "/v1/check", "/v1/nothing":
            server.ask("POST", path, body)
        for path in f"/v1/jobs/{job}/events", f"/v1/jobs/{job}", "/v1/jobs", "/health", "/metrics":
            server.ask("GET", path)
        server.ask("DELETE", f"/v1/jobs/{job}")

    sizes = []
    with ThreadPoolExecutor(4) as clients:
        for _ in range(10):
            list(clients.map(mix, range(100)))
            sizes.append(f"{server.megabytes():.1f}")
    print("MB after each 1,000 requests:", *sizes)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--ruta", default="build/ruta", help="the program")
    program = parser.parse_args().ruta
    for measure in measure_delays, measure_kills, measure_memory:
        with tempfile.TemporaryDirectory() as folder:
            server = Server(program, folder)
            try:
                measure(server)
            finally:
                server.kill()


if __name__ == "__main__":
    main()
