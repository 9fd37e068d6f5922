"""States a problem to ruta in tables and options, where its own file cannot."""

from pathlib import Path

import numpy as np
from days.tables import write_rows, write_table

from comparison.problem import Array, Problem, Traffic

HOUR = 60  # Units of time, for the prices that ruta takes by the hour.
LONGEST_ROUTE_WEIGHT = 1000


def write_matrix(file: Path, legs: Array) -> str:
    rows = ([stop, *row] for stop, row in enumerate(np.round(legs, 9).tolist()))
    return write_rows(file, [["", *range(len(legs))], *rows])


def write_stops(problem: Problem, file: Path) -> str:
    columns = {"id": np.arange(len(problem.points))}
    if problem.weights is None:
        columns["x"], columns["y"] = problem.points.T
    if problem.demands.any():
        columns["demand"] = problem.demands
    if problem.windows is not None:
        columns["opens"], columns["closes"] = problem.windows.T
        columns["service"] = problem.service
    if problem.shipments:
        delivery_of = dict(problem.shipments)
        columns["deliver_to"] = np.array([delivery_of.get(stop, "") for stop in columns["id"]])
    return write_rows(file, [columns, *zip(*columns.values(), strict=True)])


def traffic_options(problem: Problem, traffic: Traffic, folder: Path) -> list[str]:
    """Only time costs anything."""
    van = {"capacity": problem.capacity, "cost_per_distance": 0, "cost_per_hour": HOUR}
    words = ["--fleet", write_table(folder / "fleet.csv", [{**van, "count": problem.vehicles}])]
    lengths = problem.matrix()
    if problem.weights is not None:
        words += ["--matrix", write_matrix(folder / "lengths.csv", lengths)]
    for period, begins in enumerate(traffic.periods[:, 0]):
        times = lengths / traffic.speeds[traffic.classes, period]
        words += [f"--travel-times-from={begins}={write_matrix(folder / f'{period}.csv', times)}"]
    return words


def as_tables(problem: Problem, folder: Path) -> list[str]:
    """The arguments of `ruta solve`."""
    words = [write_stops(problem, folder / "stops.csv"), "--depot=0"]
    if problem.traffic:
        return words + traffic_options(problem, problem.traffic, folder)
    if problem.costs_longest_route:
        return [*words, f"--balance=distance={LONGEST_ROUTE_WEIGHT}"]
    words += [f"--capacity={problem.capacity}"]
    if problem.may_split:
        return [*words, "--split"]
    return [*words, f"--max-duration={problem.max_duration}", f"--max-ride={problem.max_ride}"]


def price_options(problem: Problem) -> dict[str, object]:
    if not problem.prices:
        return {}
    return {
        "late-cost": HOUR * problem.prices.late_cost,
        "overtime-after": problem.prices.overtime_after,
        "overtime-cost": HOUR * problem.prices.overtime_cost,
    }
