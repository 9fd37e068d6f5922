#!/usr/bin/env python3
"""Plans made-up working days at ruta's default limits, and again with ten times as long.

Reports by how much each default plan falls short of the longer run's. `ruta check` confirms both.
With --write, it only writes the tables of one day, and prints the arguments of `ruta solve`.
"""

import argparse
import csv
import json
import statistics
import subprocess
import sys
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from pathlib import Path

from comparison.process import describe_hardware
from days.tables import Spec, write
from days.trades import TRADES

ROOT = Path(__file__).resolve().parent.parent
SIZES_OF_EVERY_TRADE = [20, 24, 28, 32, 40, 48, 56, 64, 72, 88, 104, 150]
LARGER_SIZES = [200, 300, 400, 600]
SIZES_WITH_TERMS = [24, 48, 100]
TRADES_WITHOUT_TERMS = 8  # The first ones; the others always have some.
LONGER = 10


@dataclass(frozen=True)
class Score:
    priority: int
    served: int  # Of the stops that have no prize.
    cost: float
    routes: int
    seconds: float

    def shortfall(self, other: "Score") -> float:
        """In percent: of the priority served, or else of the stops, or else of the cost."""
        for ours, theirs in ((self.priority, other.priority), (self.served, other.served)):
            if ours != theirs:
                return 100 * (theirs - ours) / max(ours, theirs)
        return 100 * (self.cost / other.cost - 1)


@dataclass(frozen=True)
class Result:
    spec: Spec
    default: Score
    longer: Score

    @property
    def shortfall(self) -> float:
        return self.default.shortfall(self.longer)


def hundred_days() -> list[Spec]:
    trades = list(TRADES)[:TRADES_WITHOUT_TERMS]
    every = [(trade, stops) for stops in SIZES_OF_EVERY_TRADE for trade in trades]
    larger = list(zip(trades[::-2], LARGER_SIZES, strict=True))
    return [Spec(trade, stops, seed) for seed, (trade, stops) in enumerate(every + larger, start=1)]


def days_with_terms() -> list[Spec]:
    every = [(trade, stops) for stops in SIZES_WITH_TERMS for trade in TRADES]
    return [Spec(trade, stops, seed, True) for seed, (trade, stops) in enumerate(every, start=1)]


def plan(program: Path, day: list[str], record: Path, options: list[str]) -> Score:
    """A record that is there already is used, so an interrupted measurement can go on."""
    if not record.exists():
        unfinished = record.with_suffix(".part.json")
        solve = [str(program), "solve", *day, "--threads", "1", *options, "-o", str(unfinished)]
        subprocess.run(solve, check=True, capture_output=True)
        subprocess.run(
            [program, "check", day[0], unfinished, *day[1:]], check=True, capture_output=True
        )
        unfinished.rename(record)
    run = json.loads(record.read_text())
    routes = [route["stops"] for route in run["routes"] if route["stops"]]
    visited = {stop for route in routes for stop in route}
    with Path(day[0]).open() as table:
        served = [it for it in csv.DictReader(table) if it["id"] in visited and not it["role"]]
    priority = sum(int(stop.get("priority") or 0) for stop in served)
    due = sum(not float(stop.get("prize") or 0) for stop in served)
    return Score(priority, due, run["cost"], len(routes), run["statistics"]["total_seconds"])


def measure(program: Path, spec: Spec, folder: Path) -> Result:
    day = write(spec, folder)
    default = plan(program, day, folder / f"{spec.name}.default.json", [])
    options = ["--seed", "2", "--time-limit", f"{LONGER * default.seconds:.2f}"]
    result = Result(spec, default, plan(program, day, folder / f"{spec.name}.longer.json", options))
    print(f"{spec.name:20} {result.shortfall:+6.2f}%", file=sys.stderr, flush=True)
    return result


def report(results: list[Result]) -> Iterator[str]:
    flag = " --terms" if any(it.spec.has_terms for it in results) else ""
    yield "# Working days\n"
    yield f"Made by `python3 experiments/measure_days.py{flag}` on {describe_hardware()}."
    yield "Each figure is by how much a default plan falls short of one that had"
    yield f"{LONGER} times as long.\n"
    yield "| Trade | Days | Mean | Worst |\n| --- | --: | --: | --: |"
    for trade in [*TRADES, "all"]:
        if gaps := [it.shortfall for it in results if trade in (it.spec.trade, "all")]:
            yield f"| {trade} | {len(gaps)} | {statistics.mean(gaps):.2f}% | {max(gaps):.2f}% |"
    yield "\n| Day | Seconds | Routes | Cost | Longer: routes | Cost | Shortfall |"
    yield "| --- |" + " --: |" * 6
    for it in sorted(results, key=lambda it: -it.shortfall):
        plans = (f"{score.routes} | {score.cost:.2f}" for score in (it.default, it.longer))
        cells = it.spec.name, f"{it.default.seconds:.1f}", *plans, f"{it.shortfall:.2f}%"
        yield f"| {' | '.join(cells)} |"


def as_spec(name: str) -> Spec:
    trade, stops, seed = name.removesuffix("-terms").split("-")
    if trade not in TRADES or int(stops) < 2:
        raise ValueError(name)
    return Spec(trade, int(stops), int(seed), name.endswith("-terms"))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    names = f"such as bakery-500-1: a trade, the stops and a seed. The trades: {', '.join(TRADES)}"
    parser.add_argument("days", nargs="*", type=as_spec, help=f"{names}. Default: 100 days")
    parser.add_argument("--ruta", type=Path, default=ROOT / "build/ruta")
    parser.add_argument(
        "--out", type=Path, default=ROOT / "experiments/reports/days/runs", metavar="DIR"
    )
    parser.add_argument("--jobs", type=int, default=1)
    parser.add_argument("--terms", action="store_true", help="days with traffic and other terms")
    parser.add_argument("--write", action="store_true")
    arguments = parser.parse_args()
    # The longest go first, so that no core is left waiting at the end.
    usual = days_with_terms() if arguments.terms else hundred_days()
    specs = sorted(arguments.days or usual, key=lambda spec: -spec.stops)
    if arguments.write:
        for spec in specs:
            print(*write(spec, arguments.out))
        return
    with ThreadPoolExecutor(arguments.jobs) as pool:
        results = list(pool.map(lambda spec: measure(arguments.ruta, spec, arguments.out), specs))
    print(*report(results), sep="\n")


if __name__ == "__main__":
    main()
