"""Runs a solver's process on one thread, and measures it."""

import contextlib
import os
import platform
import re
import subprocess
import threading
import time
from dataclasses import dataclass
from pathlib import Path

SAMPLE_SECONDS = 0.05


@dataclass
class Ending:
    status: int
    seconds: float
    megabytes: float
    last_words: str


def proc_field(file: str, name: str) -> str:
    """A value from one of Linux's files of names and values; empty if it is not there."""
    with contextlib.suppress(OSError):
        if found := re.search(rf"^{name}\s*:\s*(.+)", Path("/proc", file).read_text(), re.M):
            return found[1].removesuffix(" kB")
    return ""


def describe_hardware() -> str:
    processor = proc_field("cpuinfo", "model name") or platform.machine()
    gibibytes = int(proc_field("meminfo", "MemTotal") or 0) / 2**20
    return f"{processor}, {os.cpu_count()} cores, {gibibytes:.0f} GiB"


def run_measured(command: list[str], patience: float, stopping: threading.Event) -> Ending:
    """Kills the process after `patience` seconds, or once `stopping` is set.

    Memory is the kernel's high-water mark as last sampled. The figure that wait4 gives would be
    exact, but it counts the memory of the parent too.
    """
    environment = os.environ | {
        "OMP_NUM_THREADS": "1",
        "OPENBLAS_NUM_THREADS": "1",
        "PYTHONPATH": str(Path(__file__).resolve().parent.parent),
    }
    started = time.perf_counter()
    ended = threading.Event()
    kilobytes = [0]
    with subprocess.Popen(
        command, stdout=subprocess.DEVNULL, stderr=subprocess.PIPE, text=True, env=environment
    ) as process:

        def watch() -> None:
            while not ended.wait(SAMPLE_SECONDS):
                kilobytes.append(int(proc_field(f"{process.pid}/status", "VmHWM") or 0))
                if stopping.is_set() or time.perf_counter() - started > patience:
                    process.kill()

        threading.Thread(target=watch, daemon=True).start()
        errors = process.communicate()[1]
        seconds = time.perf_counter() - started
        ended.set()
    last_words = errors.strip().rpartition("\n")[2]
    return Ending(process.returncode, seconds, max(kilobytes) * 1024 / 1e6, last_words)
