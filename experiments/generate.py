#!/usr/bin/env python3
"""Prints a random capacitated problem in VRPLIB's format, with the depot in the middle.

Half the customers are spread evenly and half live in towns. The density does not change with the
size, and the same arguments give the same file.

With --day, it writes a delivery day as two tables instead: three depots, each with five kinds of
vehicle, and windows and breaks. The region stays the same, so that every stop is within reach.
"""

import argparse
import csv
import math
import random
import sys
from collections.abc import Iterator
from pathlib import Path

SPACING = 30
CUSTOMERS_PER_TOWN = 500
TOWN_RADIUS = 200

REGION_KM = 60
DEPOTS = {"North": (30, 47), "West": (14, 16), "East": (46, 16)}
WINDOWS = ["", "", "08:00-12:00", "12:00-16:00", "08:00-10:00 14:00-16:00"]
WINDOWS += [f"{hour:02}:00-{hour + 2:02}:00" for hour in (8, 10, 12, 14)]
TERMS = ["capacity", "fixed_cost", "cost_per_distance", "speed", "shift", "max_duration", "break"]
KINDS = {
    "car": (60, 40, 0.5, 45, "07:00-17:00", "8:00", "0:30@11:30-13:30"),
    "van": (120, 60, 0.7, 40, "07:00-17:00", "8:30", "0:30@11:30-13:30"),
    "late-van": (120, 55, 0.7, 40, "10:00-19:00", "7:00", "0:30@13:00-15:00"),
    "box-van": (180, 80, 0.9, 38, "06:30-17:30", "9:00", "0:45@11:00-13:30"),
    "lorry": (300, 110, 1.2, 35, "06:00-18:00", "10:00", "0:15@09:00-10:30 0:30@12:00-14:00"),
}
# A route has time for about thirty stops, so this leaves most vehicles to spare.
STOPS_PER_VEHICLE = 8

Row = list[object]


def place_customers(count: int, side: int, chance: random.Random) -> Iterator[tuple[int, int]]:
    def anywhere() -> tuple[float, float]:
        return chance.uniform(0, side), chance.uniform(0, side)

    towns = [anywhere() for _ in range(1 + count // CUSTOMERS_PER_TOWN)]
    for customer in range(count):
        town = chance.choice(towns)
        x, y = anywhere() if customer % 2 else (chance.gauss(at, TOWN_RADIUS) for at in town)
        yield round(x) % side, round(y) % side


def lines(customers: int, demands: list[int], capacity: int, seed: int) -> Iterator[str]:
    chance = random.Random(seed)
    side = SPACING * math.isqrt(customers)
    least, most = demands
    yield f"NAME : random-n{customers + 1}"
    options = f"--demands {least} {most} --capacity {capacity} --seed {seed}"
    yield f"COMMENT : generate.py {customers} {options}"
    yield "TYPE : CVRP"
    yield f"DIMENSION : {customers + 1}"
    yield "EDGE_WEIGHT_TYPE : EUC_2D"
    yield f"CAPACITY : {capacity}"
    yield f"NODE_COORD_SECTION\n1 {side // 2} {side // 2}"
    for number, (x, y) in enumerate(place_customers(customers, side, chance), start=2):
        yield f"{number} {x} {y}"
    yield "DEMAND_SECTION\n1 0"
    for number in range(2, customers + 2):
        yield f"{number} {chance.randint(least, most)}"
    yield "DEPOT_SECTION\n1\n-1\nEOF"


def stop_rows(customers: int, demands: list[int], seed: int) -> Iterator[Row]:
    chance = random.Random(seed)
    side = SPACING * math.isqrt(customers)
    yield ["id", "role", "x", "y", "demand", "window", "service"]
    for name, (x, y) in DEPOTS.items():
        yield [name, "depot", x, y, 0, "06:00-19:00", 15]
    for number, place in enumerate(place_customers(customers, side, chance), start=1):
        kilometres = [round(at * REGION_KM / side, 3) for at in place]
        terms = chance.randint(*demands), chance.choice(WINDOWS), chance.randint(4, 12)
        yield [f"S{number}", "", *kilometres, *terms]


def vehicle_rows(customers: int) -> Iterator[Row]:
    count = math.ceil(customers / (STOPS_PER_VEHICLE * len(DEPOTS) * len(KINDS)))
    yield ["id", "count", "start", *TERMS]
    for depot in DEPOTS:
        for kind, terms in KINDS.items():
            yield [f"{depot}-{kind}", count, depot, *terms]


def write_day(folder: Path, customers: int, demands: list[int], seed: int) -> None:
    folder.mkdir(parents=True, exist_ok=True)
    tables = {"stops": stop_rows(customers, demands, seed), "vehicles": vehicle_rows(customers)}
    for name, rows in tables.items():
        with (folder / f"{name}.csv").open("w", newline="") as file:
            csv.writer(file, lineterminator="\n").writerows(rows)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("customers", type=int)
    parser.add_argument("--demands", type=int, nargs=2, default=[1, 10], metavar=("LEAST", "MOST"))
    form = parser.add_mutually_exclusive_group()
    form.add_argument("--capacity", type=int, default=100)
    form.add_argument("--day", type=Path, metavar="DIR", help="for stops.csv and vehicles.csv")
    parser.add_argument("--seed", type=int, default=1)
    arguments = parser.parse_args()
    if arguments.customers < 1:
        parser.error("there must be a customer")
    if not 0 <= arguments.demands[0] <= arguments.demands[1] <= arguments.capacity:
        parser.error("the demands must rise from 0 or more to at most the capacity")
    customers, demands, seed = arguments.customers, arguments.demands, arguments.seed
    if arguments.day:
        write_day(arguments.day, customers, demands, seed)
        return
    sys.stdout.writelines(f"{it}\n" for it in lines(customers, demands, arguments.capacity, seed))


if __name__ == "__main__":
    main()
