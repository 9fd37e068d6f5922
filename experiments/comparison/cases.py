"""The named sets of instances."""

import csv
import random
import shlex
from dataclasses import dataclass
from fnmatch import fnmatchcase
from pathlib import Path

import numpy as np

from comparison.formats import READERS
from comparison.problem import Prices, Problem, read_problem

PANEL = (
    "X-n101-k25 X-n153-k22 X-n204-k19 X-n256-k16 X-n308-k13 "
    "X-n376-k94 X-n480-k70 X-n613-k62 X-n783-k48 X-n1001-k43"
)
SETS = [
    "panel",
    "other-x",
    "paper",
    "cmt",
    "solomon",
    "homberger",
    "lilim",
    "xxl",
    "tours",
    "rules",
]
SETS += ["roads", "fleets", "depots", "skills", "prizes", "backhauls", "trips", "alternatives"]
SETS += [*READERS, "never-late", "late"]
LATE_SOLOMON = ["C104", "R101", "R205", "RC102", "RC201"]
RULES_INSTANCE = "X-n204-k19"
APART_PAIRS = 20
TOGETHER_PAIRS = 10
RULES_SEED = 1


class SetupError(Exception):
    """Something that the comparison needs is missing."""


@dataclass(eq=False)
class Case:
    set: str
    path: Path
    best_known: float
    best_fleet: int | None  # Only where fleets rank first.
    problem: Problem

    @property
    def name(self) -> str:
        return self.path.stem


def belongs(row: dict[str, str], name: str) -> bool:
    stem = Path(row["file"]).stem
    if name in ("panel", "other-x"):
        return row["set"] == "x" and (stem in PANEL.split()) == (name == "panel")
    if name == "late":
        return row["set"] == "roads" or (row["set"] == "solomon" and stem in LATE_SOLOMON)
    if name == "rules":
        return stem == RULES_INSTANCE
    # A row with no cost is a file that an instance refers to.
    return row["set"] == ("solomon" if name == "never-late" else name) and bool(row["best_known"])


def prices_for(name: str, problem: Problem) -> Prices | None:
    if name not in ("late", "never-late") or problem.windows is None:
        return None
    hours = int(np.ptp(problem.windows[0]))
    return Prices(1, hours // 2, 1) if name == "late" else Prices(10_000, hours, 1)


def add_random_rules(problem: Problem) -> None:
    """No customer is in two pairs."""
    count = 2 * (APART_PAIRS + TOGETHER_PAIRS)
    stops = random.Random(RULES_SEED).sample(range(1, problem.customers + 1), count)
    pairs = list(zip(stops[::2], stops[1::2], strict=True))
    problem.apart, problem.together = pairs[:APART_PAIRS], pairs[APART_PAIRS:]


def load_case(name: str, row: dict[str, str], directory: Path) -> Case:
    path = directory / row["set"] / row["file"]
    if not path.exists():
        command = shlex.join(["python3", "data/download.py", row["set"], "--into", str(directory)])
        raise SetupError(f"{path} is missing; fetch it with: {command}")
    problem = READERS.get(name, read_problem)(path, row["rounding"])
    problem.prices = prices_for(name, problem)
    fleet = int(row["vehicles"]) if row["vehicles"] else None
    problem.fewest_vehicles = name == "lilim"
    if not problem.fewest_vehicles:
        problem.vehicles = fleet or problem.vehicles
    if name == "rules":
        add_random_rules(problem)
    best_fleet = fleet if problem.fewest_vehicles else None
    return Case(name, path, float(row["best_known"]), best_fleet, problem)


def load_cases(names: list[str], pattern: str, directory: Path, catalogue: Path) -> list[Case]:
    with catalogue.open(encoding="utf-8", newline="") as lines:
        rows = [
            row for row in csv.DictReader(lines) if fnmatchcase(Path(row["file"]).stem, pattern)
        ]
    cases = [
        load_case(name, row, directory)
        for name in dict.fromkeys(names)
        for row in rows
        if belongs(row, name)
    ]
    if not cases:
        raise SetupError(f"no instance of {', '.join(names)} is named {pattern}")
    return cases
