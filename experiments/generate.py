#!/usr/bin/env python3
"""Prints a random capacitated problem in VRPLIB's format, with the depot in the middle.

Half the customers are spread evenly and half live in towns. The density does not change with the
size, and the same arguments give the same file.
"""

import argparse
import math
import random
import sys
from collections.abc import Iterator

SPACING = 30
CUSTOMERS_PER_TOWN = 500
TOWN_RADIUS = 200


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


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("customers", type=int)
    parser.add_argument("--demands", type=int, nargs=2, default=[1, 10], metavar=("LEAST", "MOST"))
    parser.add_argument("--capacity", type=int, default=100)
    parser.add_argument("--seed", type=int, default=1)
    arguments = parser.parse_args()
    if arguments.customers < 1:
        parser.error("there must be a customer")
    if not 0 <= arguments.demands[0] <= arguments.demands[1] <= arguments.capacity:
        parser.error("the demands must rise from 0 or more to at most the capacity")
    sys.stdout.writelines(f"{line}\n" for line in lines(**vars(arguments)))


if __name__ == "__main__":
    main()
