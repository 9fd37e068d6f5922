"""The formats of the public sets that ruta is given as tables."""

import gzip
import json
from collections.abc import Callable
from pathlib import Path

import numpy as np

from comparison.problem import Problem, Traffic


def read_traffic(path: Path, rounding: str) -> Problem:
    """Dabia's files repeat the depot as their last node. The others keep their classes apart."""
    data = json.loads(path.read_text())
    if "td" in data:
        model = data["td"]
        with gzip.open(path.with_name(model["categories_path"])) as file:
            classes = [[int(it) for it in row] for row in json.load(file)["categories"]]
        size = len(classes)
        points, lengths = np.array(data["coordinates"], dtype=float), None
        periods, speeds = model["time_periods"], model["speeds"]
    else:
        size = data["end_depot"]
        legs = np.ix_(range(size), [size, *range(1, size)])
        classes, lengths = np.array(data["clusters"])[legs], np.array(data["distances"])[legs]
        np.fill_diagonal(lengths, 0)
        points = np.zeros((size, 2))
        periods, speeds = data["speed_zones"], data["cluster_speeds"]
    return Problem(
        points=points,
        demands=np.array(data["demands"][:size]),
        capacity=data.get("capacity") or data["vehicle_capacity"],
        service=np.array(data["service_times"][:size], dtype=float),
        rounding=rounding,
        windows=np.array(data["time_windows"][:size], dtype=float),
        vehicles=data.get("vehicle_count") or data["num_vehicles"],
        weights=lengths,
        traffic=Traffic(np.array(periods, dtype=float), np.array(speeds), np.array(classes)),
    )


def read_rides(path: Path, rounding: str) -> Problem:
    """Pickups come first, and then their deliveries. A last row may give the depot's closing."""
    vehicles, _, shift, seats, ride = np.loadtxt(path, max_rows=1)
    rows = np.loadtxt(path, skiprows=1)
    if len(rows) % 2 == 0:
        rows[0, 6], rows = rows[-1, 6], rows[:-1]
    passengers = len(rows) // 2
    return Problem(
        points=rows[:, 1:3],
        demands=rows[:, 4],
        capacity=seats,
        service=rows[:, 3],
        rounding=rounding,
        windows=rows[:, 5:7],
        vehicles=int(vehicles),
        shipments=[(stop, stop + passengers) for stop in range(1, passengers + 1)],
        max_duration=shift,
        max_ride=ride,
    )


def read_splits(path: Path, rounding: str) -> Problem:
    numbers = np.array(path.read_text().split(), dtype=float)
    size = int(numbers[0]) + 1
    return Problem(
        points=numbers[size + 1 :][: 2 * size].reshape(size, 2),
        demands=np.array([0, *numbers[2 : size + 1]]),
        capacity=numbers[1],
        service=np.zeros(size),
        rounding=rounding,
        may_split=True,
    )


def read_longest(path: Path, rounding: str) -> Problem:
    rows = [line.split() for line in path.read_text().splitlines()[1:]]
    points = np.array([row[1:] for row in rows if len(row) == 3], dtype=float)
    nothing = np.zeros(len(points))
    return Problem(points, nothing, 1, nothing, rounding, costs_longest_route=True)


READERS: dict[str, Callable[[Path, str], Problem]] = {
    "traffic": read_traffic,
    "rides": read_rides,
    "splits": read_splits,
    "longest": read_longest,
}
