"""Running, resuming and refusing campaigns."""

import hashlib
import json
import os
import signal
import subprocess
import time
from pathlib import Path

import pytest

TWO_CONFIGURATIONS = (
    "configurations.on.first-descent = true\nconfigurations.off.first-descent = false"
)


def searching_child(process):
    """Waits until the campaign's run has saved a solution, as long runs do while they go on."""
    deadline = time.monotonic() + 60
    while time.monotonic() < deadline:
        for status in Path("/proc").glob("[0-9]*/status"):
            try:
                if f"PPid:\t{process.pid}\n" in status.read_text():
                    output = status.with_name("cmdline").read_text().split("\0")[-2]
                    if output.endswith(".json") and Path(output).exists():
                        return int(status.parent.name)
            except (OSError, IndexError):
                continue
        time.sleep(0.05)
    process.terminate()
    pytest.fail("no run began")


def test_each_combination_gets_a_record(lab):
    lab.spec(f"seeds = [3, 7]\n{TWO_CONFIGURATIONS}")
    assert "[8/8, 0:00:00 left]" in lab("run", "--jobs", "2")
    runs = {
        (
            Path(options["file"]).stem,
            options["seed"],
            options["threads"],
            str(options["first-descent"]),
        )
        for options in (record["options"] for record in lab.records())
    }
    assert len(runs) == 8
    assert {run[:3] for run in runs} == {(name, seed, 1) for name in "ab" for seed in (3, 7)}
    digests = {hashlib.sha256(path.read_bytes()).hexdigest() for path in lab.folder.glob("*.vrp")}
    assert {d for run in lab.records() for d in run["experiment"]["sha256"].values()} == digests


def test_only_what_is_missing_is_run_again(lab):
    lab.spec("seeds = 2")
    lab("run")
    before = lab.records()
    assert "4 recorded, 0 to do" in lab("run")
    assert lab.records() == before

    removed, cut, copied, kept = sorted(lab.out.glob("runs/*.json"))
    removed.unlink()
    cut.write_text(cut.read_text()[:200])
    copied.write_text(kept.read_text())
    assert "1 recorded, 3 to do" in lab("run")
    assert [run["cost"] for run in lab.records()] == [run["cost"] for run in before]


def test_a_record_belongs_to_its_options_and_bytes(lab):
    options = "preset = 'paper'\nrules = 'rules.txt'\niterations = "
    (lab.folder / "rules.txt").write_text("apart 2 3\n")
    lab.spec(options=options + "1")
    lab("run")
    lab.instance("a.vrp", seed=3)
    assert "1 recorded, 1 to do" in lab("run")
    (lab.folder / "rules.txt").write_text("apart 2 4\n")
    assert "0 recorded, 2 to do" in lab("run")
    lab.spec(options=options + "2")
    assert "0 recorded, 2 to do" in lab("run")
    (lab.folder / "a.vrp").rename(lab.folder / "renamed.vrp")
    assert "2 recorded, 0 to do" in lab("run")


def test_records_of_another_build_are_named_and_redone_on_request(lab):
    lab.spec("seeds = 2")
    assert "another build" not in lab("run")
    build = hashlib.sha256(lab.binary.read_bytes()).hexdigest()[:8]
    assert {run["experiment"]["build"] for run in lab.records()} == {build}

    rebuilt = lab.folder / "rebuilt"
    rebuilt.write_bytes(lab.binary.read_bytes() + b"changed")
    rebuilt.chmod(0o755)
    words = ["experiment", "run", "study.toml", "--redo", "--only-instance", "a"]
    subprocess.run([rebuilt, *words], cwd=lab.folder, check=True)
    log = lab("run")
    assert "4 recorded, 0 to do" in log
    assert f"another build than this one, {build}: 2; `run --redo`" in log
    assert "mixes the runs of different builds" in lab.report()

    commands = lab("plan", "--redo").splitlines()
    assert len(commands) == 2
    subprocess.run(commands[0], shell=True, check=True)
    assert "3 recorded, 1 to do" in lab("run", "--redo")
    assert f"Build: {build}." in lab.report()


def test_a_record_that_names_no_build_still_counts(lab):
    lab.spec(instances="a.vrp")
    lab("run")
    [path] = lab.out.glob("runs/*.json")
    record = json.loads(path.read_text())
    del record["experiment"]["build"]
    path.write_text(json.dumps(record))
    assert "1 recorded, 0 to do" in lab("run")
    assert "Build: unknown." in lab.report()
    assert "0 recorded, 1 to do" in lab("run", "--redo")


def test_a_slice_shares_the_records_and_leaves_the_whole_report(lab):
    (lab.folder / "best.csv").write_text("file,best_known\nabsent.vrp,1\n")
    lab.spec(f"catalogue = 'best.csv'\n{TWO_CONFIGURATIONS}")
    assert "1 runs: 0 recorded" in lab("run", "--only-instance", "b", "--only-configuration", "of*")
    assert [(row["instance"], row["configuration"]) for row in lab.table("slice/runs")] == [
        ("b", "off")
    ]
    assert not (lab.out / "report.md").exists()
    assert "the instance 'c*'" in lab("run", "--only-instance", "c*", status=2)
    assert "the configuration 'x'" in lab("run", "--only-configuration", "x", status=2)
    [command] = lab("plan", "--only-instance", "b").splitlines()
    subprocess.run(command, shell=True, check=True)
    lab.spec(TWO_CONFIGURATIONS)
    assert "4 runs: 2 recorded" in lab("run")


def test_a_slice_has_the_gaps_of_the_whole(lab):
    lab.spec("configurations = { free = {}, short.max-stops = 2 }")
    lab("run")
    whole = [row["gap"] for row in lab.table("runs") if row["configuration"] == "short"]
    assert all(float(gap) > 0 for gap in whole)
    lab("report", "--only-configuration", "short")
    assert [row["gap"] for row in lab.table("slice/runs")] == whole


def test_a_slice_needs_no_file_of_another_configuration(lab):
    lab.spec("configurations = { plain = {}, ruled.rules = 'absent.txt' }")
    assert "2 runs" in lab("run", "--only-configuration", "plain")


def test_options_of_the_other_preset_get_one_warning(lab):
    lab.spec("configurations = { a.shakes = 1, b.shakes = 2 }", options="iterations = 1")
    assert lab("run").count("--shakes has no effect without --preset paper") == 1


def test_a_failed_run_is_reported_and_the_rest_go_on(lab):
    (lab.folder / "0-broken.vrp").write_text("DIMENSION : 5\nNODE_COORD_SECTION\n1 2\n")
    lab.spec()
    assert "0-broken, default, seed 1: failed: exit status 2" in lab("run", status=1)
    assert len(lab.records()) == 2
    assert "incomplete" in lab.report()
    assert str(lab.folder.parent) not in lab.table("unsolved")[0]["Message"]
    assert "2 recorded, 1 to do" in lab("run", status=1)


def test_a_crash_leaves_no_record(lab):
    lab.spec("instance_options.a = { time-limit = 100, iterations = 1_000_000_000 }")
    process = lab.start("run", "--jobs", "1")
    os.kill(searching_child(process), signal.SIGKILL)
    assert "a, default, seed 1: failed: signal 9" in process.communicate()[1]
    assert process.returncode == 1
    assert [run["experiment"]["instance"] for run in lab.records()] == ["b"]


@pytest.mark.parametrize("target", ["group", "campaign", "run"])
def test_an_interrupted_run_is_not_taken_for_a_whole_one(lab, target):
    lab.spec(
        options="preset = 'paper'\ntime-limit = 100\niterations = 1_000_000_000", instances="a.vrp"
    )
    process = lab.start("run")
    child = searching_child(process)
    os.kill({"group": -process.pid, "campaign": process.pid, "run": child}[target], signal.SIGINT)
    process.communicate(timeout=60)
    assert process.returncode == 1
    assert not Path(f"/proc/{child}").exists()
    assert lab.records() == []
    assert len(lab("plan").splitlines()) == 1


def test_infeasible_and_none_found_are_answers(lab):
    lab.instance("b.vrp", customers=60, more="--demands 26 48 --capacity 100")
    weak = "{ vehicles = 23, brancher = 'input-order', propagation = 'paper', cp-failures = 1 }"
    lab.spec(f"instance_options.a.vehicles = 1\ninstance_options.b = {weak}")
    lab("run")
    assert [row["outcome"] for row in lab.table("runs")] == ["infeasible", "none_found"]
    assert "2 recorded, 0 to do" in lab("run")


def test_the_catalogue_and_the_size_set_options(lab):
    (lab.folder / "best.csv").write_text("file,vehicles,rounding,best_known\na.vrp,5,exact,100\n")
    lab.spec(
        "catalogue = 'best.csv'\nseconds_per_customer = 2\nconfigurations.listed = {}\n"
        "configurations.rounded.rounding = 'nearest'",
        instances="a.vrp",
    )
    lab("run")
    options = {run["experiment"]["configuration"]: run["options"] for run in lab.records()}
    assert [options["listed"][flag] for flag in ("vehicles", "rounding", "time-limit")] == [
        5,
        "exact",
        16,
    ]
    listed, rounded = lab.table("runs")
    assert float(listed["gap"]) == pytest.approx(float(listed["cost"]) - 100)
    assert rounded["reference"] != "100"


def test_missing_instances_name_the_download_command(lab):
    log = lab("run", "--instances", "here", spec=lab.root / "experiments/paper.toml", status=2)
    assert "97 of 97 instances are missing" in log
    assert "data/download.py paper --into here" in log


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("sedes = 3", "study.toml:2: unknown key 'sedes'"),
        ("[[part]]\nout = 'x'", "study.toml:3: unknown key 'out'"),
        ("seeds = 'three'", "study.toml:2: expected a number of seeds"),
        ("seeds = 0", "from 1 to"),
        ("seeds = [1, 1]", "seed 1 is negative or repeated"),
        ("seeds = = 1", "study.toml:2: "),
        ("seconds_per_customer = -1", "positive number"),
        ("measures = ['nodez']", "'nodez' is none of"),
        ("configurations = {}", "is empty"),
        ("configurations.x.seed = 4", "list them under 'seeds'"),
        ("configurations.x.time_limit = 4", "like time-limit"),
        ("configurations.x.rules = 'absent.txt'", "absent.txt"),
        ("configurations.x.time-limt = 4", "configuration 'x', on a: unrecognised option"),
        ("configurations.x.propagation = 'none'", "choose from paper, channel, binpacking"),
        ("configurations.x.encoding = 'zz'", "--encoding zz is unknown"),
        ("configurations.x.save-matrices = 'm'", "needs --osrm"),
        ("configurations.x.column = 'a=b'", 'the role "b"'),
        ("configurations.x.brancher = 'psychic'", "unknown brancher 'psychic'"),
        ("configurations.x.plugin = 'a.vrp'", "cannot be loaded"),
        ("instance_options.b.shakes = [1, 2]", "on b: --shakes is given more than once"),
        ("goal = 'win'", "'win' is none of"),
        ("instance_options.c.vehicles = 4", "'c' matches no instance"),
        ("[[part]]\ninstances = ['z*.vrp']", "no instance matches 'z*.vrp'"),
        ("out = 'a.vrp'", "cannot make"),
    ],
)
def test_a_bad_spec_is_refused_before_any_run(lab, text, cause):
    lab.spec(text)
    log = lab("run", status=2)
    assert cause in log
    assert log.count("\n") == 1
    assert not lab.out.exists()
