"""Jobs under kills, full queues and full disks; and replicas behind a proxy."""

import contextlib
import json
import os
import random
import resource
import shutil
import signal
import socket
import sqlite3
import subprocess
import time
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pytest


def test_every_accepted_job_outlives_kills_at_random_moments(serve, town):
    server = serve("--data jobs")
    accepted = []

    def submit(seed):
        while True:
            with contextlib.suppress(Exception):
                return accepted.append(server.submit(town(60, seed, time_limit=0.2)))
            time.sleep(0.02)

    with ThreadPoolExecutor(6) as clients:
        clients.map(submit, range(30))
        for pause in random.Random(1).sample(range(50, 600), 5):
            time.sleep(pause / 1000)
            server.kill()
            server.start()
    assert len(set(accepted)) == 30
    assert {server.await_job(job)["record"]["status"] for job in accepted} == {"feasible"}


@pytest.mark.parametrize("ending", [signal.SIGKILL, signal.SIGTERM])
def test_a_job_resumes_from_its_best_plan(serve, town, ending):
    server = serve()
    job = server.submit(town(400, time_limit=500))
    first = server.await_job(job, lambda it: it["record"])["record"]["cost"]
    server.await_job(job, lambda it: it["record"]["cost"] < first)
    time.sleep(0.5)  # For the disk.
    [worker] = server.searching_workers()
    server.process.send_signal(ending)
    assert server.process.wait() == (0 if ending == signal.SIGTERM else -ending)
    status = Path(f"/proc/{worker}/status")
    server.eventually(lambda: not status.exists() or "zombie" in status.read_text())
    server.start()
    kept = server.job(job)["record"]["cost"]
    server.await_job(job, lambda it: it["record"]["options"]["time-limit"] < 500)
    assert server.post(f"/v1/jobs/{job}/stop").json()["record"]["cost"] <= kept < first


def test_a_request_under_way_gets_its_plan_when_the_server_drains(serve, town):
    server = serve("--drain 0.5")
    with ThreadPoolExecutor() as pool:
        waiting = pool.submit(server.post, "/v1/solve", town(300, time_limit=500))
        server.eventually(server.searching_workers)
        server.process.terminate()
        assert waiting.result().json()["interrupted"]
    assert server.process.wait() == 0


def test_a_search_ends_when_its_client_leaves(server, town):
    with contextlib.closing(server.connect()) as connection:
        connection.request("POST", "/v1/solve", json.dumps(town(300, time_limit=500)))
        server.eventually(server.searching_workers)
    server.eventually(lambda: not server.searching_workers())


def test_one_bad_job_harms_no_other(serve, town):
    server = serve("--workers 2 --limit-memory 100 --limit-time 100")
    doomed = server.submit(town(300, time_limit=100))
    server.await_job(doomed, lambda it: it["record"])
    [worker] = server.searching_workers()
    sound = server.submit(town(100, time_limit=1))
    os.kill(worker, signal.SIGSEGV)
    failed = server.await_job(doomed)
    assert (failed["status"], failed["error"]["code"]) == ("failed", "crashed")
    assert failed["record"]
    greedy = {"stops": [{"x": 1, "y": 1}] * 500_000, "options": {"depot_at": [0, 0]}}
    assert server.post("/v1/jobs", greedy).status in (413, 500)
    assert server.await_job(sound)["status"] == "done"


def test_the_servers_limit_ends_a_search_that_has_none(serve, town):
    server = serve("--limit-time 0.5")
    assert server.post("/v1/solve", town(300, iterations=10**12)).json()["interrupted"]
    assert server.post("/v1/solve", town(time_limit=9)).error()["path"] == "options.time_limit"


def test_a_full_queue_says_when_to_come_back(serve, town):
    server = serve("--workers 1 --queue 0")
    job = server.submit(town(300, time_limit=500))
    server.await_job(job, lambda it: it["record"])
    for route in "/v1/jobs", "/v1/solve":
        refused = server.post(route, town())
        assert refused.error(429)["code"] == "queue_full" and refused.headers["Retry-After"]
    assert server.post("/v1/check", town(2) | {"plan": [["c0", "c1"]]}).json()["feasible"]
    server.post(f"/v1/jobs/{job}/stop")
    server.submit(town())


def test_a_full_disk_loses_nothing_that_was_accepted(serve, town):
    server = serve("--data jobs")
    job = server.submit(town(200, time_limit=500))
    unlimited = resource.RLIM_INFINITY
    resource.prlimit(server.process.pid, resource.RLIMIT_FSIZE, (4096, unlimited))
    assert server.post("/v1/jobs", town()).error(507)["code"] == "storage"
    assert server.post("/v1/solve", town()).json()["routes"]
    server.await_job(job, lambda it: it["record"])
    record = server.post(f"/v1/jobs/{job}/stop").json()["record"]
    resource.prlimit(server.process.pid, resource.RLIMIT_FSIZE, (unlimited, unlimited))
    server.process.terminate()
    server.process.wait()
    server.start()
    assert [it["status"] for it in server.get("/v1/jobs").json()["jobs"]] == ["done"]
    assert server.job(job)["record"] == record


def test_jobs_wait_while_no_worker_can_be_started(serve, town):
    server = serve("--workers 1")
    jobs = [server.submit(town(100, time_limit=0.2)) for _ in range(8)]
    limits = resource.prlimit(server.process.pid, resource.RLIMIT_NOFILE)
    resource.prlimit(server.process.pid, resource.RLIMIT_NOFILE, (4, limits[1]))
    time.sleep(1.5)
    resource.prlimit(server.process.pid, resource.RLIMIT_NOFILE, limits)
    assert {server.await_job(job)["status"] for job in jobs} == {"done"}


def test_old_jobs_expire(serve, town):
    server = serve(f"--keep {0.5 / 86400}")
    running, ended = server.submit(town(200, time_limit=500)), server.submit(town())
    server.post(f"/v1/jobs/{ended}/stop")
    server.eventually(lambda: server.get(f"/v1/jobs/{ended}").status == 404)
    assert server.job(running)["status"] == "running"


def test_a_store_is_for_one_server_of_its_version(serve):
    def refusal():
        command = [serve.binary, "serve", "--port", "0", "--data", "jobs"]
        return subprocess.run(command, capture_output=True, text=True, timeout=60).stderr

    server = serve("--data jobs")
    assert "another server" in refusal()
    server.kill()
    with contextlib.closing(sqlite3.connect("jobs/jobs.sqlite")) as database:
        assert database.execute("PRAGMA user_version").fetchone() == (2,)
        database.execute("PRAGMA user_version = 99")
    assert "version 99" in refusal()


NGINX = """daemon off; master_process off; pid nginx.pid; error_log stderr;
events {{}}
http {{
  access_log off;
  client_body_temp_path a; proxy_temp_path b; fastcgi_temp_path c; uwsgi_temp_path d;
  scgi_temp_path e;
  upstream ruta {{ server 127.0.0.1:{0}; server 127.0.0.1:{1}; }}
  server {{
    listen 127.0.0.1:{2};
    location / {{ proxy_pass http://ruta; proxy_set_header Host $http_host; }}
  }}
}}"""


def test_two_replicas_behind_nginx(serve, town):
    nginx = os.environ.get("RUTA_NGINX") or shutil.which("nginx")
    if not nginx:
        pytest.skip("nginx is not installed")
    replicas = serve(), serve()
    with socket.create_server(("127.0.0.1", 0)) as free:
        proxy = serve.client(free.getsockname()[1])
    Path("nginx.conf").write_text(NGINX.format(*(it.port for it in (*replicas, proxy))))

    def is_up():
        with contextlib.suppress(OSError):
            return proxy.get("/health").status == 200

    with subprocess.Popen(
        [nginx, "-p", os.getcwd(), "-c", "nginx.conf", "-e", "stderr"]
    ) as process:
        try:
            proxy.eventually(is_up)
            records = [proxy.post("/v1/solve", town(threads=1)).json() for _ in range(4)]
            assert len({it["cost"] for it in records}) == 1
            assert all("/v1/solve 200" in it.log.read_text() for it in replicas)
            replicas[0].kill()
            for _ in range(3):
                assert proxy.post("/v1/check", town() | {"plan": records[0]}).json()["feasible"]
        finally:
            process.kill()
