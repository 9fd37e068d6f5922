"""Fixtures that run the real program in an empty folder."""

import os
import random
import shutil
import subprocess
import time
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[2]
BINARY = Path(os.environ.get("RUTA_BINARY", ROOT / "build/ruta")).resolve()
PATIENCE = 60  # Seconds; only a hang should ever reach it.


class Program:
    """Takes arguments as one string, and then any that must not be split."""

    binary = BINARY
    plugins = BINARY.parent / "plugins"

    def __init__(self):
        self.processes = []

    def start(self, words, *more, **settings):
        settings = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, **settings}
        process = subprocess.Popen([BINARY, *words.split(), *more], text=True, **settings)
        self.processes.append(process)
        return process

    def finish(self, process):
        output, errors = process.communicate(timeout=PATIENCE)
        return subprocess.CompletedProcess(process.args, process.returncode, output, errors)

    def __call__(self, words, *more, status=0, **settings):
        result = self.finish(self.start(words, *more, **settings))
        assert result.returncode == status, result.stderr
        return result

    def refusal(self, words, *more, **settings):
        """The one line of a run that must end with status 2 and no output."""
        result = self(words, *more, status=2, **settings)
        assert result.stdout == ""
        assert result.stderr.startswith("ruta: ")
        assert len(result.stderr.splitlines()) == 1, result.stderr
        return result.stderr

    def start_until_saved(self, file, more=""):
        """Starts an hour's search, and returns once it has saved a solution to the file."""
        process = self.start(f"solve town.vrp --time-limit 3600 --threads 1 -o {file} {more}")
        deadline = time.monotonic() + PATIENCE
        while not Path(file).exists():
            assert process.poll() is None, process.stderr.read()
            assert time.monotonic() < deadline
            time.sleep(0.02)
        return process


def town(customers):
    draw = random.Random(1).randint
    stops = range(1, customers + 2)
    lines = ["NAME : town", "TYPE : CVRP", f"DIMENSION : {len(stops)}", "EDGE_WEIGHT_TYPE : EUC_2D"]
    lines += ["CAPACITY : 50", "NODE_COORD_SECTION"]
    lines += [f"{stop} {draw(0, 1000)} {draw(0, 1000)}" for stop in stops]
    lines += ["DEMAND_SECTION", "1 0", *(f"{stop} {draw(1, 10)}" for stop in stops[1:])]
    return "\n".join([*lines, "DEPOT_SECTION", "1", "-1", "EOF", ""])


@pytest.fixture
def ruta(tmp_path, monkeypatch):
    """The program, in a folder that holds tests/cases and town.vrp."""
    shutil.copytree(ROOT / "tests/cases", tmp_path, dirs_exist_ok=True)
    (tmp_path / "town.vrp").write_text(town(60))
    monkeypatch.chdir(tmp_path)
    program = Program()
    yield program
    for process in program.processes:
        process.kill()
        process.wait()


@pytest.fixture
def instances():
    if not os.environ.get("RUTA_INSTANCES"):
        pytest.skip("RUTA_INSTANCES is not set")
    return Path(os.environ["RUTA_INSTANCES"])
