"""A folder with tiny instances, in which the real program runs campaigns."""

import csv
import json
import os
import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[2]
BINARY = Path(os.environ.get("RUTA_BINARY", ROOT / "build/ruta")).resolve()
PATIENCE = 120  # Seconds; only a hang should ever reach it.


class Lab:
    """The spec is `study.toml`, and its report goes to the default folder."""

    root = ROOT
    binary = BINARY

    def __init__(self, folder):
        self.folder = folder
        self.out = folder / "reports/study"

    def instance(self, name, customers=8, seed=1, more=""):
        command = [sys.executable, ROOT / "experiments/generate.py", str(customers)]
        options = ["--capacity", "20", "--seed", str(seed), *more.split()]
        (self.folder / name).write_bytes(subprocess.check_output(command + options))

    def spec(self, text="", options="preset = 'paper'\niterations = 1", instances="*.vrp"):
        spec = f"instances = ['{instances}']\n{text}\n[options]\n{options}\n"
        (self.folder / "study.toml").write_text(spec)

    def start(self, action, *more, spec="study.toml"):
        command = [BINARY, "experiment", action, spec, *more]
        pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE}
        return subprocess.Popen(command, cwd=self.folder, text=True, process_group=0, **pipes)

    def __call__(self, action, *more, status=0, spec="study.toml"):
        """The output of `plan`; of anything else, the log."""
        process = self.start(action, *more, spec=spec)
        output, log = process.communicate(timeout=PATIENCE)
        assert process.returncode == status, log
        return output if action == "plan" and status == 0 else log

    def records(self):
        return [json.loads(path.read_text()) for path in sorted(self.out.glob("runs/*.json"))]

    def table(self, name):
        with (self.out / f"{name}.csv").open() as lines:
            return list(csv.DictReader(lines))

    def report(self):
        return (self.out / "report.md").read_text()


@pytest.fixture
def lab(tmp_path):
    """The folder's name would upset a careless shell command."""
    folder = tmp_path / "it's a $lab; 100%"
    folder.mkdir()
    lab = Lab(folder)
    lab.instance("a.vrp", seed=1)
    lab.instance("b.vrp", seed=2)
    return lab


@pytest.fixture
def public_instances():
    if not os.environ.get("RUTA_INSTANCES"):
        pytest.skip("RUTA_INSTANCES is not set")
    return Path(os.environ["RUTA_INSTANCES"]).resolve()
