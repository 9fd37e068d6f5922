"""Writes a day as the tables that a planner would have."""

import csv
import math
import random
from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path

from days.trades import TRADES, Day, Row

MOST_STOPS_WITH_MATRICES = 700


@dataclass(frozen=True)
class Spec:
    """The seed also draws the geography, how tight the fleet is, and roads and locks."""

    trade: str
    stops: int
    seed: int
    has_terms: bool = False

    @property
    def name(self) -> str:
        return f"{self.trade}-{self.stops}-{self.seed}" + ("-terms" if self.has_terms else "")


def write_rows(file: Path, rows: Iterable[Iterable[object]]) -> str:
    with file.open("w", newline="") as out:
        csv.writer(out, lineterminator="\n").writerows(rows)
    return str(file)


def write_table(file: Path, rows: list[Row]) -> str:
    columns = list(dict.fromkeys(column for row in rows for column in row))
    return write_rows(file, [columns, *([row.get(it, "") for it in columns] for row in rows)])


def add_roads(day: Day, stem: Path) -> list[str]:
    """A river with one bridge, one-way detours, and long drives that are faster than short ones."""
    places = [(float(str(stop["x"])), float(str(stop["y"]))) for stop in day.stops]
    bridge = (day.radius / 4, day.chance.uniform(-day.radius, day.radius) / 2)
    way_out = {place: day.chance.uniform(0, 0.03 * day.radius) for place in places}

    def length(start: tuple[float, float], end: tuple[float, float]) -> float:
        if start == end:
            return 0
        crosses = (start[0] < bridge[0]) != (end[0] < bridge[0])
        direct = (
            math.dist(start, bridge) + math.dist(bridge, end) if crosses else math.dist(start, end)
        )
        return 1.15 * direct + way_out[start]

    speed = float(str(day.vehicles[0]["speed"]))
    for vehicle in day.vehicles:
        del vehicle["speed"]
    lengths = [[length(start, end) for end in places] for start in places]
    times = [[60 * (km**0.85 * day.radius**0.15) / (1.3 * speed) for km in row] for row in lengths]
    names = [stop["id"] for stop in day.stops]
    words = []
    for option, matrix in (("matrix", lengths), ("travel-times", times)):
        rows = (
            [name, *(round(it, 2) for it in row)] for name, row in zip(names, matrix, strict=True)
        )
        words += [f"--{option}", write_rows(Path(f"{stem}.{option}.csv"), [["", *names], *rows])]
    return words


def add_locks(day: Day, stem: Path) -> list[str]:
    """Some vehicles are on their way to a stop that any of them may serve at any time."""
    bonds = ("role", "window", "skills", "deliver_to", "group", "release", "after", "split")
    ends = {stop.get("deliver_to") for stop in day.stops}
    free = [it["id"] for it in day.stops if not any(map(it.get, bonds)) and it["id"] not in ends]
    vehicles = [f"{it['id']}-1" if it["count"] != 1 else it["id"] for it in day.vehicles]
    locks = list(zip(vehicles, free, strict=False))
    return (
        ["--lock", write_rows(Path(f"{stem}.lock.csv"), [("vehicle", "id"), *locks])]
        if locks
        else []
    )


def draw_terms(day: Day) -> list[str]:
    """Each of the terms that any trade may have, on two days in three."""
    measure = day.chance.choice(["duration", "duration", "distance", "stops"])
    terms = [
        ["--traffic", "07:00-09:00=1.6", "--traffic", "16:00-18:30=1.4"],
        ["--late-cost", "40", *day.chance.choice([[], ["--max-late", "0:45"]])],
        ["--overtime-after", "6:00", "--overtime-cost", "70"],
        ["--rest", day.chance.choice(["eu", "0:15@2:00"])],
        ["--balance", measure],
    ]
    if day.total("collect") and day.vehicles[0].get("reload"):
        terms.append(["--return-empty"])
    return [word for term in terms if day.chance.random() < 2 / 3 for word in term]


def write(spec: Spec, folder: Path) -> list[str]:
    """Returns the arguments of `ruta solve`."""
    chance = random.Random(spec.name)
    day = Day(chance, room=chance.choice([0.85, 1.1, 1.5, 3]))
    TRADES[spec.trade](day, spec.stops)
    folder.mkdir(parents=True, exist_ok=True)
    stem = folder / spec.name
    words = ["--allow-unserved", *day.options]
    if chance.random() < 0.3 and spec.stops <= MOST_STOPS_WITH_MATRICES:
        words += add_roads(day, stem)
    if chance.random() < 0.3:
        words += add_locks(day, stem)
    if spec.has_terms:
        words += draw_terms(day)
    stops = write_table(Path(f"{stem}.csv"), day.stops)
    return [stops, "--fleet", write_table(Path(f"{stem}.fleet.csv"), day.vehicles), *words]
