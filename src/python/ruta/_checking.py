"""check() and suggest()."""

import json
from dataclasses import dataclass, field
from typing import Any, NamedTuple, Unpack

from ruta._core import Control, Submission
from ruta._keywords import FilePath, ProblemOptions, Routes
from ruta._plan import Unserved
from ruta._problem import Problem
from ruta._request import Request
from ruta._values import text_of


class Violation(NamedTuple):
    """One limit that is broken. `amount` is by how much, in the problem's units."""

    code: str
    message: str
    stop: str | None = None
    vehicle: str | None = None
    amount: float | None = None


@dataclass(frozen=True)
class Verdict:
    """What check() finds. It is true if the plan is feasible."""

    cost: float
    violations: list[str]
    unserved: list[Unserved]
    record: dict[str, Any] = field(default_factory=dict, repr=False, compare=False)
    """All that `ruta check -o` writes, such as each route's cost and times."""

    @property
    def feasible(self) -> bool:
        return not self.violations

    @property
    def details(self) -> list[Violation]:
        """The violations as data."""
        return [Violation(**it) for it in self.record.get("violations", [])]

    def __bool__(self) -> bool:
        return self.feasible


class Offer(NamedTuple):
    """What one vehicle would make of a stop: its best place, or else what prevents it."""

    vehicle: str
    feasible: bool
    extra_cost: float
    position: int
    after: str | None
    before: str | None
    stops: list[str]
    violations: list[Violation]


def submission_of(plan: Routes) -> Submission:
    request = Request()
    return request.submission(request.keep("initial", "plan", plan))


def cost_of(stated: float | None) -> float:
    """JSON has no infinity, which is what a closed leg costs."""
    return float("inf") if stated is None else float(stated)


def check(problem: Problem | FilePath, plan: Routes, **options: Unpack[ProblemOptions]) -> Verdict:
    """Checks a Plan, a file, a list of routes by stops' ids, or a dict of such routes by vehicle.

    In a list, where vehicles differ, route k is vehicle k's.
    """
    problem = Problem._for(problem, Request.of(options), Control())
    record = json.loads(problem._loaded.check(submission_of(plan)))
    return Verdict(
        cost_of(record["cost"]),
        [it["message"] for it in record["violations"]],
        [Unserved(**it) for it in record["unserved"]],
        record,
    )


def suggest(
    problem: Problem | FilePath, plan: Routes, stop: str | int, **options: Unpack[ProblemOptions]
) -> list[Offer]:
    """Where the stop could go in the plan. The feasible offers come first, from the cheapest."""
    problem = Problem._for(problem, Request.of(options), Control())
    offers = json.loads(problem._loaded.suggest(submission_of(plan), text_of(stop)))["offers"]
    return [
        Offer(**it)._replace(
            extra_cost=cost_of(it["extra_cost"]),
            violations=[Violation(**each) for each in it["violations"]],
        )
        for it in offers
    ]
