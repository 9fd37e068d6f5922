"""Benchmark problems as the other solvers are given them, and the check of any solver's routes."""

import math
from dataclasses import dataclass, field
from itertools import pairwise
from pathlib import Path
from typing import Any

import numpy as np
import vrplib

Array = Any  # A NumPy array.
Routes = list[list[int]]
Pairs = list[tuple[int, int]]

TOLERANCE = 1e-6
SCALES = {"nearest": 1, "dimacs": 10, "exact": 1000}


class ViolationError(Exception):
    """The routes are no solution of the problem."""


@dataclass
class Problem:
    """Stops are numbered by position, and the depot is 0."""

    points: Array
    demands: Array  # A shipment's amount at its pickup, and the negative at its delivery.
    capacity: float
    service: Array
    rounding: str
    geographic: bool = False
    windows: Array | None = None
    max_length: float | None = None  # Service times count toward it.
    vehicles: int | None = None
    fewest_vehicles: bool = False
    shipments: Pairs = field(default_factory=list)
    together: Pairs = field(default_factory=list)
    apart: Pairs = field(default_factory=list)

    @property
    def customers(self) -> int:
        return len(self.points) - 1

    def distances(self, origins: Array, destinations: Array) -> Array:
        """Between the stops of two index arrays, which are broadcast against each other."""
        start, end = self.points[origins], self.points[destinations]
        if self.geographic:
            return np.where(origins == destinations, 0, tsplib_geo(start, end))
        length = np.hypot(start[..., 0] - end[..., 0], start[..., 1] - end[..., 1])
        if self.rounding == "nearest":
            return np.floor(length + 0.5)
        return np.floor(length * 10 + 1e-9) / 10 if self.rounding == "dimacs" else length

    def matrix(self) -> Array:
        stops = np.arange(len(self.points))
        return self.distances(stops[:, None], stops[None, :])

    def whole(self, values: Array) -> Array:
        """Scaled and rounded, for solvers that take integers."""
        return np.rint(np.multiply(values, SCALES[self.rounding])).astype(np.int64)

    def whole_durations(self) -> Array:
        """The matrix, scaled and rounded up, so that no route seems shorter than it is."""
        return np.ceil(self.matrix() * SCALES[self.rounding] - TOLERANCE).astype(np.int64)

    def vehicle_cost(self) -> int:
        """Scaled. Where fleets rank first, it outweighs any distance that a vehicle could save."""
        return int(self.whole(100 * np.ptp(self.points))) if self.fewest_vehicles else 0


def tsplib_geo(start: Array, end: Array) -> Array:
    """Kilometres between points given as latitude and longitude in degrees.minutes."""
    one, other = (3.141592 / 180 * (np.trunc(p) + np.fmod(p, 1) * 5 / 3) for p in (start, end))
    cosine = np.sin(one[..., 0]) * np.sin(other[..., 0]) + np.cos(one[..., 0]) * np.cos(
        other[..., 0]
    ) * np.cos(one[..., 1] - other[..., 1])
    return np.floor(6378.388 * np.arccos(np.clip(cosine, -1, 1)) + 1)


def read_li_lim(path: Path, rounding: str) -> Problem:
    vehicles, capacity, _ = np.loadtxt(path, max_rows=1)
    rows = np.loadtxt(path, skiprows=1)
    return Problem(
        points=rows[:, 1:3],
        demands=rows[:, 3],
        capacity=capacity,
        service=rows[:, 6],
        rounding=rounding,
        windows=rows[:, 4:6],
        vehicles=int(vehicles),
        shipments=[(stop, int(row[8])) for stop, row in enumerate(rows) if row[8]],
    )


def read_problem(path: Path, rounding: str) -> Problem:
    """Reads a VRPLIB or Solomon file with coordinates, or one of Li and Lim's."""
    text = path.read_text(encoding="latin-1")
    if text.lstrip()[0].isdigit():
        return read_li_lim(path, rounding)
    layout = "vrplib" if "DIMENSION" in text else "solomon"
    data = vrplib.read_instance(path, instance_format=layout, compute_edge_weights=False)
    service = np.full(len(data["demand"]), data.get("service_time", 0), dtype=float)
    service[0] = 0
    return Problem(
        points=data["node_coord"].astype(float),
        demands=data["demand"],
        capacity=data["capacity"],
        service=service,
        rounding=rounding,
        geographic=data.get("edge_weight_type") == "GEO",
        windows=data.get("time_window"),
        max_length=data.get("distance"),
        vehicles=data.get("vehicles"),
    )


def route_length(problem: Problem, route: list[int]) -> float:
    tour = np.array([0, *route, 0])
    legs = problem.distances(tour[:-1], tour[1:])
    if np.cumsum(problem.demands[route]).max() > problem.capacity + TOLERANCE:
        raise ViolationError(f"the route of stop {route[0]} is overloaded")
    if legs.sum() + problem.service[route].sum() > (problem.max_length or math.inf) + TOLERANCE:
        raise ViolationError(f"the route of stop {route[0]} is too long")
    if problem.windows is not None:
        time = problem.windows[0][0]
        for (here, there), leg in zip(pairwise(tour), legs, strict=True):
            time = max(time + problem.service[here] + leg, problem.windows[there][0])
            if time > problem.windows[there][1] + TOLERANCE:
                raise ViolationError(f"stop {there} is reached too late")
    return float(legs.sum())


def checked_cost(problem: Problem, routes: Routes) -> float:
    """The routes' total length. Raises ViolationError unless they meet every constraint."""
    if sorted(stop for route in routes for stop in route) != list(range(1, problem.customers + 1)):
        raise ViolationError("the routes do not visit each customer once")
    if len(routes) > (problem.vehicles or math.inf):
        raise ViolationError(f"{len(routes)} routes for {problem.vehicles} vehicles")
    route_of = {stop: route for route in routes for stop in route}
    for one, other in problem.together + problem.shipments:
        if route_of[one] is not route_of[other]:
            raise ViolationError(f"stops {one} and {other} do not ride together")
    for one, other in problem.apart:
        if route_of[one] is route_of[other]:
            raise ViolationError(f"stops {one} and {other} ride together")
    for pickup, delivery in problem.shipments:
        if route_of[pickup].index(pickup) > route_of[pickup].index(delivery):
            raise ViolationError(f"stop {delivery} comes before its pickup")
    return sum(route_length(problem, route) for route in routes)
