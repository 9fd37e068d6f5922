"""Benchmark problems as the other solvers are given them."""

import math
import re
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import numpy as np
import vrplib

Array = Any  # A NumPy array.
Routes = list[list[int]]
Pairs = list[tuple[int, int]]
Amounts = list[list[float]]  # By route, what each of its visits delivers.

TOLERANCE = 1e-6
SCALES = {"nearest": 1, "dimacs": 10, "exact": 1000}


@dataclass(frozen=True)
class Vehicle:
    capacity: float
    depot: int = 0
    fixed_cost: float = 0
    cost_per_distance: float = 1
    max_duration: float = math.inf
    allowed: frozenset[int] | None = None  # If set, it may serve no other customers.
    reloads_at: frozenset[int] = frozenset()


@dataclass(frozen=True)
class Traffic:
    periods: Array  # When each begins and ends.
    speeds: Array  # By class of road, then by period.
    classes: Array  # By leg.


@dataclass(frozen=True)
class Prices:
    """For a unit of time. Service may begin late, but a vehicle is back when its depot closes."""

    late_cost: int
    overtime_after: int
    overtime_cost: int


@dataclass
class Problem:
    """Stops are numbered by position, and the depots come first."""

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
    weights: Array | None = None  # Distances, if the points do not give them.
    depots: int = 1
    fleet: list[Vehicle] = field(default_factory=list)  # If given, route k is vehicle k's.
    backhauls: Array | None = None  # Collected after a route's last delivery.
    releases: Array | None = None
    prizes: Array | None = None
    groups: list[list[int]] = field(default_factory=list)  # One stop of each is served.
    file: Path | None = None
    traffic: Traffic | None = None  # With it, a route costs its duration.
    prices: Prices | None = None
    max_duration: float | None = None  # Only with a longest ride.
    max_ride: float | None = None
    may_split: bool = False
    costs_longest_route: bool = False

    @property
    def customers(self) -> int:
        return len(self.points) - self.depots

    @property
    def is_rich(self) -> bool:
        """Whether it has more than points, and like vehicles that deliver to all from one depot."""
        extras = self.weights, self.backhauls, self.releases, self.prizes
        return bool(self.fleet or self.groups) or any(extra is not None for extra in extras)

    def distances(self, origins: Array, destinations: Array) -> Array:
        """Between the stops of two index arrays, which are broadcast against each other."""
        if self.weights is not None:
            return self.weights[origins, destinations]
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


def read_routes(solution: str) -> Routes:
    """Of a solution in CVRPLIB's format, each in the place that its number gives."""
    routes: Routes = []
    for number, stops in re.findall(r"^Route *#? *(\d+) *:(.*)", solution, re.MULTILINE):
        routes += [[] for _ in range(int(number) - len(routes))]
        routes[int(number) - 1] = list(map(int, stops.split()))
    return routes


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


def read_fleet(data: dict[str, Any]) -> list[Vehicle]:
    """Empty if the file says nothing of single vehicles."""
    if np.isscalar(data["capacity"]) and not any(key.startswith("vehicles_") for key in data):
        return []

    def vehicle(index: int) -> Vehicle:
        def value(key: str, default: float) -> float:
            stated = data.get(key, default)
            return float(stated if np.ndim(stated) == 0 else stated[index])

        def stops(key: str) -> frozenset[int]:
            return frozenset(int(node) - 1 for node in np.atleast_1d(data[key][index]))

        allowed, reloads = "vehicles_allowed_clients", "vehicles_reload_depot"
        return Vehicle(
            capacity=value("capacity", math.inf),
            depot=int(value("vehicles_depot", 1)) - 1,
            fixed_cost=value("vehicles_fixed_cost", 0),
            cost_per_distance=value("vehicles_unit_distance_cost", 1),
            max_duration=value("vehicles_max_duration", math.inf),
            allowed=stops(allowed) if allowed in data else None,
            reloads_at=stops(reloads) if reloads in data else frozenset(),
        )

    return [vehicle(index) for index in range(data["vehicles"])]


def read_problem(path: Path, rounding: str) -> Problem:
    """Reads a VRPLIB or Solomon file with coordinates, or one of Li and Lim's."""
    text = path.read_text(encoding="latin-1")
    if text.lstrip()[0].isdigit():
        return read_li_lim(path, rounding)
    layout = "vrplib" if "DIMENSION" in text else "solomon"
    data = vrplib.read_instance(path, instance_format=layout, compute_edge_weights=False)
    if "demand" not in data:  # A travelling salesman's.
        data |= {"demand": np.zeros(data["dimension"], dtype=int), "capacity": 1}
    service = np.full(len(data["demand"]), data.get("service_time", 0), dtype=float)
    depots = len(data.get("depot", [0]))
    service[:depots] = 0
    groups = data.get("mutually_exclusive_group", [])
    return Problem(
        points=data["node_coord"].astype(float),
        demands=data["demand"],
        capacity=np.max(data["capacity"]),
        service=service,
        rounding=rounding,
        geographic=data.get("edge_weight_type") == "GEO",
        windows=data.get("time_window"),
        max_length=data.get("distance"),
        vehicles=data.get("vehicles"),
        weights=data.get("edge_weight"),
        depots=depots,
        fleet=read_fleet(data),
        backhauls=data.get("backhaul"),
        releases=data.get("release_time"),
        prizes=data.get("prize"),
        groups=[[int(node) - 1 for node in np.atleast_1d(group)] for group in groups],
        file=path.resolve(),
    )
