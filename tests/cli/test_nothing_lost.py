"""Signals, kills and outputs that fail."""

import json
import os
import resource
import shutil
import signal
from pathlib import Path

import pytest

QUICK = "solve clean.vrp --iterations 2000 --threads 1"
ENDLESS = "solve stops.csv --capacity 20 --time-limit 3600 --without enumeration"


def cost_of(solution):
    return float(solution.split()[-1])


@pytest.mark.parametrize(
    ("number", "method"),
    [(signal.SIGINT, ""), (signal.SIGTERM, "--preset paper --iterations 1000000000")],
)
def test_a_signal_writes_the_best_so_far(ruta, number, method):
    process = ruta.start_until_saved("plan.sol", f"-o plan.json {method}")
    process.send_signal(number)
    process.send_signal(number)  # As timeout(1) does.
    result = ruta.finish(process)
    assert result.returncode == 0
    assert "Interrupted" in result.stderr
    assert Path("plan.sol").read_text() == result.stdout
    assert json.loads(Path("plan.json").read_text())["cost"] == cost_of(result.stdout)
    ruta("check town.vrp plan.sol")


def test_a_killed_run_resumes_from_its_own_output(ruta):
    process = ruta.start_until_saved("plan.sol")
    process.kill()
    process.wait()
    saved = cost_of(ruta("check town.vrp plan.sol").stdout)
    resumed = ruta("solve town.vrp --iterations 1 --initial plan.sol -o plan.sol").stdout
    assert cost_of(resumed) <= saved
    assert Path("plan.sol").read_text() == resumed


def test_a_plan_that_no_longer_fits_is_repaired_with_notes(ruta):
    Path("old.sol").write_text("Route #1: 1 2 3 4 5 6 99\n")
    result = ruta(f"{QUICK} --initial old.sol -o plan.sol -o plan.json")
    notes = json.loads(Path("plan.json").read_text())["notes"]
    assert "99" in notes[0]
    assert len(notes) > 1
    assert all(note in result.stderr for note in notes)
    ruta("check clean.vrp plan.sol")


@pytest.mark.parametrize("output", ["absent/plan.sol", "plan.xls", "folder.sol"])
def test_a_bad_output_is_found_before_the_search(ruta, output):
    Path("folder.sol").mkdir()
    assert output in ruta.refusal(f"{ENDLESS} -o {output}")


@pytest.mark.parametrize("output", ["stops.csv", "./stops.csv", "link.csv", "options.json"])
def test_an_output_never_overwrites_an_input(ruta, output):
    Path("link.csv").symlink_to("stops.csv")
    Path("options.json").write_text("seed = 2\n")
    before = Path(output).read_bytes()
    assert output in ruta.refusal(f"{ENDLESS} --config options.json -o {output}")
    assert Path(output).read_bytes() == before


def test_an_output_that_fails_late_leaves_the_others_whole(ruta):
    Path("usb").mkdir()
    process = ruta.start_until_saved("usb/plan.sol", "-o plan.sol")
    shutil.move("usb", "unplugged")
    process.terminate()
    result = ruta.finish(process)
    assert result.returncode == 2
    assert "usb/plan.sol" in result.stderr
    assert Path("plan.sol").read_text() == result.stdout
    ruta("check town.vrp plan.sol")


def test_a_full_disk_keeps_the_old_file(ruta):
    Path("plan.sol").write_text("yesterday")
    files = sorted(os.listdir())

    def fill_disk():
        resource.setrlimit(resource.RLIMIT_FSIZE, (10, 10))

    result = ruta(f"{QUICK} -o plan.sol", status=2, preexec_fn=fill_disk)
    assert result.stdout.endswith("Cost 527\n")
    assert Path("plan.sol").read_text() == "yesterday"
    assert sorted(os.listdir()) == files


def test_a_closed_pipe_is_reported_and_the_files_are_written(ruta):
    reader, writer = os.pipe()
    os.close(reader)
    assert "standard output" in ruta(f"{QUICK} -o plan.sol", status=2, stdout=writer).stderr
    os.close(writer)
    assert cost_of(Path("plan.sol").read_text()) == 527


def test_a_solution_that_can_be_written_nowhere_goes_to_standard_error(ruta):
    with Path("/dev/full").open("w") as full:
        assert "Route #1:" in ruta(f"{QUICK} --quiet", status=2, stdout=full).stderr


def test_finding_nothing_is_status_1_and_keeps_the_old_plan(ruta):
    # One vehicle cannot drive so short a tour, but no quick argument shows it.
    Path("plan.sol").write_text("yesterday")
    problem = "town.vrp --capacity 1000 --vehicles 1 --max-length 6000"
    result = ruta(f"solve {problem} --iterations 100 -o plan.sol -o plan.json", status=1)
    assert result.stdout == ""
    assert "no feasible solution" in result.stderr
    assert Path("plan.sol").read_text() == "yesterday"
    assert json.loads(Path("plan.json").read_text())["status"] != "feasible"
