"""Help, flags and --config."""

import json
import re
from pathlib import Path

import pytest


def effective_options(ruta, words):
    ruta(f"solve {words} -o run.json")
    return json.loads(Path("run.json").read_text())["options"]


def flags_in_help(ruta, command):
    return set(re.findall(r"^  (?:-. \[ )?--([a-z-]+)", ruta(f"{command} --help").stdout, re.M))


def test_version_and_overview(ruta):
    assert re.fullmatch(r"ruta \d+\.\d+\.\d+\n", ruta("--version").stdout)
    assert "ruta experiment" in ruta("--help").stdout


@pytest.mark.parametrize("command", ["solve", "check", "list", "experiment", "vroom"])
def test_the_manual_has_every_flag(ruta, command):
    manual = (Path(__file__).parents[2] / "docs/command-line.md").read_text()
    flags = flags_in_help(ruta, command)
    assert "help" in flags
    assert flags <= set(re.findall(r"--([a-z-]+)", manual))


@pytest.mark.parametrize(
    ("option", "own", "other"),
    [
        ("--shakes 3", "paper", "fast"),
        ("--first-descent off", "paper", "fast"),
        ("--without descent", "fast", "paper"),
    ],
)
def test_an_option_of_the_other_preset_gets_a_warning(ruta, option, own, other):
    command = f"solve clean.vrp -q --iterations 1 {option} --preset"
    assert f"has no effect without --preset {own}" in ruta(f"{command} {other}").stderr
    assert ruta(f"{command} {own}").stderr == ""


def test_list_names_what_solve_accepts(ruta):
    sections = {
        title: [line.split()[0] for line in lines]
        for title, *lines in map(str.splitlines, ruta("list").stdout.split("\n\n"))
    }
    assert "ejection-chain" in sections.pop("Neighbourhoods:")
    flags = {"Presets:": "preset", "Propagations:": "propagation", "Branchers:": "brancher"}
    assert sections.keys() == flags.keys()
    for title, flag in flags.items():
        for name in sections[title]:
            assert (
                effective_options(ruta, f"clean.vrp --iterations 2 --{flag} {name}")[flag] == name
            )


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        ("", "command is missing"),
        ("slove", "'slove' is not a command"),
        ("solve", "FILE is missing"),
        ("check clean.vrp", "SOLUTION is missing"),
        ("check clean.vrp a.sol --seed 1", "--seed"),
        ("experiment walk spec.toml", "run, plan or report"),
        ("solve absent.vrp", "absent.vrp"),
        ("solve clean.vrp town.vrp", "unexpected argument 'town.vrp'"),
        ("solve clean.vrp --time 1", "--time"),
        ("solve clean.vrp --seed", "--seed"),
        ("solve clean.vrp --seed 1 --seed 2", "--seed is given more than once"),
        ("solve clean.vrp --seed -1", "--seed must be a whole number"),
        ("solve clean.vrp --iterations 1.5", "--iterations must be a whole number"),
        ("solve clean.vrp --iterations 99999999999999999999", "--iterations must be"),
        ("solve clean.vrp --threads 100000", "--threads must be"),
        ("solve clean.vrp --time-limit nan", "--time-limit must be"),
        ("solve clean.vrp --time-limit 5m", "not '5m'"),
        ("solve clean.vrp --vehicles 0", "or min"),
        ("solve clean.vrp --preset slow", "fast or paper"),
        ("solve clean.vrp --lr-rho 2", "at most 1"),
        ("solve clean.vrp --brancher psychic", "psychic"),
        ("solve clean.vrp --plugin absent.so", "absent.so"),
        ("solve clean.vrp --config absent.cfg", "absent.cfg"),
        ("solve stops.csv --capacity 20,", "--capacity must be"),
    ],
)
def test_bad_usage_gets_one_line(ruta, words, cause):
    assert cause in ruta.refusal(words)


def test_an_empty_value_is_not_taken_for_no_value(ruta):
    assert "--rules" in ruta.refusal("solve clean.vrp --rules", "")


def test_control_characters_do_not_reach_the_terminal(ruta):
    assert "\x1b" not in ruta.refusal("solve", "\x1b[2Jabsent.vrp")


def test_the_record_has_every_flag_that_bears_on_the_routes(ruta):
    recorded = effective_options(ruta, "clean.vrp --iterations 1")
    others = {"help", "config", "output", "quiet", "save-matrices", "export-model", "export-tree"}
    others |= {"geocoder-rate"}
    assert flags_in_help(ruta, "solve") - recorded.keys() <= others


def test_flags_override_the_preset_wherever_they_stand(ruta):
    given = {
        "iterations": 3,
        "seed": 7,
        "threads": 1,
        "vehicles": 4,
        "rounding": "dimacs",
        "propagation": "channel",
        "propagation-level": "dom",
        "cp-check": "accepted",
        "cp-scope": "full",
        "cp-failures": 99,
        "lr-delta": 1.5,
        "lr-rho": 0.75,
        "lr-alpha": 0.5,
        "lr-xi": 4,
        "lr-iterations": 50,
        "lr-nodes": 60,
        "shakes": 2,
        "preset": "paper",
    }
    flags = " ".join(f"--{name} {value}" for name, value in given.items())
    assert given.items() <= effective_options(ruta, f"clean.vrp {flags}").items()


def test_levers_that_are_left_out_are_recorded(ruta):
    flags = "--iterations 3 --without swap-star --without descent"
    assert effective_options(ruta, f"clean.vrp {flags}")["without"] == ["swap-star", "descent"]


def test_a_number_of_vehicles_turns_off_the_papers_fewest(ruta):
    solve = "solve fleet-only-in-name.vrp --preset paper"
    assert ruta(solve).stdout.endswith("Cost 682\n")
    assert ruta(f"{solve} --vehicles 9").stdout.endswith("Cost 601\n")


def test_the_command_line_overrides_the_config_file(ruta):
    Path("run.cfg").write_bytes(
        b'\xef\xbb\xbf# Mondays\r\nseed = 5\r\n\r\nrounding = "exact" # km\r\n'
        b"iterations=9 # few\r\nopen-routes = true\r\noutput = plan#1.sol\r\n"
    )
    ruta("solve clean.vrp --config run.cfg")
    ruta("check clean.vrp plan#1.sol --config run.cfg")
    ruta("check clean.vrp plan#1.sol", status=1)
    recorded = effective_options(ruta, "clean.vrp --seed 6 --config run.cfg")
    expected = {"seed": 6, "rounding": "exact", "iterations": 9, "open-routes": True}
    assert expected.items() <= recorded.items()


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("sead = 1", "sead is not an option"),
        ("seed = one", "seed must be a whole number"),
        ("seed 1", "expected name = value"),
        ('preset = "fast', "a quoted value"),
    ],
)
def test_a_bad_config_file_is_refused_by_line(ruta, line, cause):
    Path("run.cfg").write_text(f"threads = 1\n{line}\n")
    assert f"run.cfg:2: {cause}" in ruta.refusal("solve clean.vrp --config run.cfg")
