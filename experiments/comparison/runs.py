"""One solver on one instance: doing the run, checking it and keeping its record."""

import hashlib
import json
import math
import subprocess
import tempfile
import threading
from dataclasses import asdict, dataclass, field
from pathlib import Path

from comparison.cases import Case
from comparison.check import ViolationError, checked_cost, routes_in_use
from comparison.problem import Routes
from comparison.process import describe_hardware, run_measured
from comparison.solvers import ANSWER, SOLUTION, Ruta, Solver

FORMAT_VERSION = 1
# A run that has taken this much longer than its limit is given up.
PATIENCE_FACTOR = 3
PATIENCE_SECONDS = 300


@dataclass(frozen=True)
class Budget:
    """Seconds a run, as in "10", or seconds a customer, as in "0.05/customer"."""

    text: str

    def __post_init__(self) -> None:
        if not 0 < self.seconds(1) < math.inf:
            raise ValueError(self.text)

    def seconds(self, customers: int) -> float:
        amount = self.text.removesuffix("/customer")
        return round(float(amount) * (1 if amount == self.text else customers), 6)

    def __str__(self) -> str:
        return self.text.replace("/", " s a ") if "/" in self.text else f"{self.text} s"


def digest(*parts: object) -> str:
    return hashlib.sha256(repr(parts).encode()).hexdigest()[:32]


@dataclass(frozen=True)
class Run:
    case: Case
    solver: Solver
    budget: Budget
    seed: int

    @property
    def seconds(self) -> float:
        return self.budget.seconds(self.case.problem.customers)

    def place(self) -> str:
        """Its place in the report. A later run of another build or file takes it over."""
        return digest(self.case.set, self.case.name, self.solver.name, self.budget.text, self.seed)

    def fingerprint(self) -> str:
        case, problem = self.case, self.case.problem
        terms = problem.rounding, problem.vehicles, problem.together, problem.apart
        return digest(self.solver.version, case.path.read_bytes(), case.best_known, terms)


@dataclass
class Record:
    set: str
    instance: str
    solver: str
    version: str
    budget: str
    seed: int
    limit: float
    best_known: float
    best_fleet: int | None
    fingerprint: str
    command: str
    hardware: str
    seconds: float = 0
    megabytes: float = 0
    shakes: int | None = None
    cost: float | None = None  # Only of routes that passed the checks.
    routes: Routes = field(default_factory=list)
    fault: str = ""  # A crash, or a violation.
    checked_externally: bool = False
    format_version: int = FORMAT_VERSION

    @property
    def gap(self) -> float | None:
        """In percent. Where fleets rank first, only a solution with the best fleet has one."""
        if self.cost is None or routes_in_use(self.routes) > (self.best_fleet or math.inf):
            return None
        return 100 * (self.cost - self.best_known) / self.best_known

    def __str__(self) -> str:
        outcome = self.fault or "no solution"
        if self.cost is not None:
            outcome = f"{self.cost:.10g} with {routes_in_use(self.routes)} routes"
        return f"{self.instance}, {self.solver}, {self.budget}, seed {self.seed}: {outcome}"


def load_record(path: Path) -> Record | None:
    try:
        return Record(**json.loads(path.read_text()))
    except (OSError, ValueError, TypeError):
        return None


def load_records(out: Path) -> list[Record]:
    return [record for path in (out / "runs").glob("*.json") if (record := load_record(path))]


class Bench:
    """Does runs, from any number of threads, and keeps their records in `out`/runs."""

    def __init__(self, out: Path, command: str, checker: list[str]) -> None:
        self.folder = out / "runs"
        self.folder.mkdir(parents=True, exist_ok=True)
        self.command = command
        self.checker = checker
        self.stopping = threading.Event()

    def stop(self) -> None:
        """Ends the runs under way, which leave no record."""
        self.stopping.set()

    def recorded(self, run: Run) -> Record | None:
        record = load_record(self.folder / f"{run.place()}.json")
        return (
            record
            if record and record.fingerprint == run.fingerprint() and not record.fault
            else None
        )

    def result(self, run: Run) -> Record:
        record = self.recorded(run) or self.perform(run)
        if self.checker and isinstance(run.solver, Ruta) and record.cost is not None:
            self.check_externally(run.case, record)
        if not self.stopping.is_set():
            partial = self.folder / f"{run.place()}.partial"
            partial.write_text(json.dumps(asdict(record)))
            partial.replace(partial.with_suffix(".json"))
        return record

    def perform(self, run: Run) -> Record:
        case, solver = run.case, run.solver
        record = Record(
            set=case.set,
            instance=case.name,
            solver=solver.name,
            version=solver.version,
            budget=str(run.budget),
            seed=run.seed,
            limit=run.seconds,
            best_known=case.best_known,
            best_fleet=case.best_fleet,
            fingerprint=run.fingerprint(),
            command=self.command,
            hardware=describe_hardware(),
        )
        with tempfile.TemporaryDirectory() as name:
            folder = Path(name)
            command = solver.command(case, run.seconds, run.seed, folder)
            patience = PATIENCE_FACTOR * run.seconds + PATIENCE_SECONDS
            ending = run_measured(command, patience, self.stopping)
            ended = ending.status in (0, 1) and (folder / ANSWER).exists()
            answer = solver.answer(folder) if ended else None
        if answer is None:
            last_words = ending.last_words.replace(str(case.path), case.path.name)
            record.fault = f"ended early with status {ending.status}: {last_words}"
            return record
        record.seconds = answer.seconds or ending.seconds
        record.megabytes, record.shakes, record.routes = (
            ending.megabytes,
            answer.shakes,
            answer.routes,
        )
        try:
            record.cost = (
                checked_cost(case.problem, answer.routes, answer.amounts) if answer.routes else None
            )
        except ViolationError as violation:
            record.fault = str(violation)
        return record

    def check_externally(self, case: Case, record: Record) -> None:
        lines = [
            f"Route #{number}: {' '.join(map(str, route))}"
            for number, route in enumerate(record.routes, start=1)
            if route
        ]
        options = ["--rounding", case.problem.rounding]
        options += ["--vehicles", str(case.problem.vehicles)] if case.problem.vehicles else []
        with tempfile.TemporaryDirectory() as name:
            solution = Path(name, SOLUTION)
            solution.write_text("\n".join([*lines, f"Cost {record.cost:.3f}\n"]))
            command = [*self.checker, str(case.path), str(solution), *options]
            verdict = subprocess.run(command, capture_output=True, text=True, check=False)
        record.checked_externally = verdict.returncode == 0
        if verdict.returncode:
            record.cost, record.fault = None, f"the checker says: {verdict.stderr.strip()}"
