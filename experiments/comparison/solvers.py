"""How each solver is started, and how its answer is read."""

import hashlib
import json
import pickle
import shlex
import subprocess
import sys
from dataclasses import dataclass, replace
from importlib import metadata
from pathlib import Path

from comparison.cases import Case, SetupError
from comparison.formats import READERS
from comparison.peers import SET_UPS
from comparison.problem import Amounts, Problem, Routes, read_routes
from comparison.tables import as_tables, price_options

PEERS = list(SET_UPS)
# Each keeps a full matrix of distances, which beyond this size takes gigabytes.
MOST_PEER_CUSTOMERS = {
    "hygese": 7000,
    "pyvrp": 7000,
    "ortools": 4000,
    "pyvroom": 4000,
    "kayros": 1000,
}
ANSWER = "answer.json"
SOLUTION = "answer.sol"


@dataclass
class Answer:
    routes: Routes  # Empty if no solution was found.
    seconds: float | None = None  # If less than the whole process counts.
    shakes: int | None = None
    amounts: Amounts | None = None  # Where orders may be split.


class Ruta:
    def __init__(self, name: str, program: Path) -> None:
        if not program.is_file():
            raise SetupError(f"{program} is missing; build it with: ./dev run --version")
        self.name = name
        self.program = program.resolve()
        release = subprocess.check_output([self.program, "--version"], text=True).strip()
        self.version = f"{release}, build {hashlib.sha256(program.read_bytes()).hexdigest()[:8]}"

    def refusal(self, _problem: Problem) -> str:
        return ""

    def command(self, case: Case, seconds: float, seed: int, folder: Path) -> list[str]:
        problem = case.problem
        options = price_options(problem) | {"threads": 1, "seed": seed, "time-limit": seconds}
        options["rounding"] = problem.rounding
        if problem.fewest_vehicles or problem.vehicles:
            options["vehicles"] = "min" if problem.fewest_vehicles else problem.vehicles
        if problem.together or problem.apart:
            options["rules"] = write_rules(problem, folder / "rules.txt")
        own = shlex.split(self.name)[1:]
        overridden = {word.removeprefix("--").split("=")[0] for word in own}
        words = [f"--{flag}={value}" for flag, value in options.items() if flag not in overridden]
        outputs = ["--quiet", "-o", str(folder / ANSWER), "-o", str(folder / SOLUTION)]
        given = as_tables(problem, folder) if case.set in READERS else [str(case.path)]
        return [str(self.program), "solve", *given, *words, *own, *outputs]

    def answer(self, folder: Path) -> Answer | None:
        """None if the run did not come to its end."""
        record = json.loads((folder / ANSWER).read_text())
        if record.get("interrupted"):
            return None
        routes = read_routes((folder / SOLUTION).read_text()) if record["routes"] else []
        amounts = [
            [load for (load,) in it["amounts"]] for it in record["routes"] if "amounts" in it
        ]
        return Answer(routes, shakes=record["statistics"]["shakes"], amounts=amounts)


def write_rules(problem: Problem, path: Path) -> Path:
    """A VRPLIB file's ids begin at 1."""
    kinds = {"together": problem.together, "apart": problem.apart}
    path.write_text(
        "".join(f"{kind} {a + 1} {b + 1}\n" for kind, pairs in kinds.items() for a, b in pairs)
    )
    return path


class Peer:
    def __init__(self, name: str) -> None:
        self.name = name
        try:
            self.version = f"{name} {metadata.version(name)}"
        except metadata.PackageNotFoundError:
            raise SetupError(
                f"{name} is missing: pip install -r experiments/requirements.txt"
            ) from None

    def refusal(self, problem: Problem) -> str:
        """Why this solver cannot take the problem, or empty."""
        if problem.customers > MOST_PEER_CUSTOMERS[self.name]:
            return "its matrix would be too large"
        if problem.may_split:
            return "it does not split orders"
        if (self.name == "kayros") != bool(problem.traffic):
            return "only kayros is set up for traffic, and for nothing else"
        if problem.traffic or problem.prices or problem.max_ride or problem.costs_longest_route:
            is_set_up = self.name in ("kayros", "ortools")
            return "" if is_set_up else "only OR-Tools is set up for this kind of problem"
        if self.name == "pyvroom" and problem.max_length:
            return "it has no limit on length with service"
        has_matrix_only = self.name == "pyvroom" and not replace(problem, weights=None).is_rich
        if self.name != "pyvrp" and problem.is_rich and not has_matrix_only:
            return "only PyVRP is set up for this kind of problem"
        if self.name == "hygese" and problem.windows is not None:
            return "it has no time windows"
        if self.name != "ortools" and (problem.together or problem.apart):
            return "it has no rules on who rides with whom"
        return ""

    def command(self, case: Case, seconds: float, seed: int, folder: Path) -> list[str]:
        job = folder / "job.pickle"
        job.write_bytes(pickle.dumps((self.name, case.problem, seconds, seed)))
        return [sys.executable, "-m", "comparison.peers", str(job), str(folder / ANSWER)]

    def answer(self, folder: Path) -> Answer | None:
        return Answer(**json.loads((folder / ANSWER).read_text()))


Solver = Ruta | Peer


def make_solver(name: str, program: Path) -> Solver:
    if name in PEERS:
        return Peer(name)
    if name.split()[:1] == ["ruta"]:
        return Ruta(name, program)
    raise SetupError(f"no solver is named '{name}'; there are ruta, {', '.join(PEERS)}")
