"""What `solve` prints and what `check` says of it."""

import contextlib
import os
import pty
import re
import subprocess
import sys
from pathlib import Path

import pytest

QUICK = "--iterations 2000 --threads 1"


def test_standard_output_holds_the_solution_alone(ruta):
    result = ruta(f"solve clean.vrp {QUICK} -o plan.sol")
    assert re.fullmatch(r"(Route #\d+:( \d+)+\n)+Cost 527\n", result.stdout)
    assert Path("plan.sol").read_text() == result.stdout
    assert "7 customers" in result.stderr
    assert "Cost 527 with 3 routes" in result.stderr
    assert "\x1b" not in result.stderr


def test_quiet_is_silent(ruta):
    assert ruta(f"solve clean.vrp {QUICK} --quiet").stderr == ""


def test_a_problem_may_come_through_a_pipe(ruta):
    process = ruta.start(f"solve /dev/stdin {QUICK}", stdin=subprocess.PIPE)
    assert process.communicate(Path("clean.vrp").read_text())[0].endswith("Cost 527\n")


def test_the_seed_decides_the_routes(ruta):
    def routes(seeds):
        solve = "solve town.vrp --iterations 1000 --threads 2 --seed"
        return {ruta(f"{solve} {seed}").stdout for seed in seeds}

    assert len(routes([1, 1, 1])) == 1
    assert len(routes([1, 2, 3, 4])) > 1


def test_a_terminal_gets_a_live_line_that_is_wiped_before_the_summary(ruta):
    screen, terminal = pty.openpty()
    process = ruta.start(f"solve town.vrp {QUICK}", stderr=terminal, env={"TERM": "xterm"})
    os.close(terminal)
    shown = b""
    with contextlib.suppress(OSError):  # Linux ends a terminal's output with an error.
        while chunk := os.read(screen, 4096):
            shown += chunk
    os.close(screen)
    assert ruta.finish(process).stdout.startswith("Route #1:")
    assert re.search(rb"\r +\d+%  [\d.]+ s  cost \d+, \d+ routes[^\n]*\r\x1b\[KBy id:", shown)
    assert shown.startswith(b"town: 60 customers")
    assert re.search(rb"\n  route 1: \d+ > \d+", shown)


@pytest.mark.parametrize("extension", ["sol", "json", "csv"])
def test_check_accepts_what_solve_writes(ruta, extension):
    ruta(f"solve stops.csv --capacity 20 {QUICK} -o plan.{extension}")
    assert ruta(f"check stops.csv plan.{extension} --capacity 20").stdout.endswith("Cost 526.926\n")


def test_check_names_each_violation(ruta):
    Path("plan.sol").write_text("Route #1: 1 2 3 4\nRoute #2: 4 5 99\nCost 1\n")
    result = ruta("check clean.vrp plan.sol --vehicles 1", status=1)
    assert result.stdout == ""
    for violation in [r"\b28\b", r"\b99\b", "stated cost is 1,", "vehicle", r"\b8\b"]:
        assert re.search(violation, result.stderr)


def test_check_takes_rules(ruta):
    Path("plan.sol").write_text("Route #1: 1 2\nRoute #2: 3 4\nRoute #3: 5 6\nRoute #4: 7\n")
    Path("rules.txt").write_text("apart S1 S2\n")
    check = "check stops.csv plan.sol --capacity 20"
    ruta(check)
    assert "rules.txt:1" in ruta(f"{check} --rules rules.txt", status=1).stderr


def test_check_takes_a_plugins_constraint(ruta):
    Path("uneven.sol").write_text("Route #1: 1 2\nRoute #2: 3 4\nRoute #3: 5 6\nRoute #4: 7\n")
    Path("even.sol").write_text("Route #1: 1 2\nRoute #2: 3 4 7\nRoute #3: 5 6\n")
    plugin = ["--plugin", ruta.plugins / "load_spread.so"]
    ruta("check clean.vrp even.sol", *plugin)
    ruta("check clean.vrp uneven.sol")
    assert "plug-in" in ruta("check clean.vrp uneven.sol", *plugin, status=1).stderr


@pytest.mark.parametrize(
    ("file", "problem", "method"),
    [
        ("paper/A-n32-k5.vrp", "--vehicles 5", "--preset paper --iterations 2"),
        ("x/X-n101-k25.vrp", "", QUICK),
        ("cmt/CMT6.vrp", "--rounding exact", QUICK),
        ("solomon/C101.txt", "--rounding dimacs", QUICK),
        ("lilim/lc101.txt", "--rounding exact", QUICK),
    ],
)
def test_an_independent_checker_accepts_the_solution(ruta, instances, file, problem, method):
    ruta(f"solve {problem} {method} -o plan.sol", instances / file)
    verify = [sys.executable, instances / "../tools/verify.py", instances / file, "plan.sol"]
    verdict = subprocess.run([*verify, *problem.split()], capture_output=True, text=True)
    assert verdict.returncode == 0, verdict.stdout + verdict.stderr
