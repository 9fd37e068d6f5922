"""The check of any solver's routes."""

import math
from collections import Counter
from itertools import pairwise

import numpy as np

from comparison.problem import TOLERANCE, Amounts, Array, Problem, Routes, Vehicle
from comparison.timetables import duration_in_traffic, keeps_rides, price_of_hours


class ViolationError(Exception):
    """The routes are no solution of the problem."""


def routes_in_use(routes: Routes) -> int:
    return sum(map(bool, routes))


def trips_of(problem: Problem, vehicle: Vehicle, route: list[int]) -> Routes:
    """A depot inside a route is a reload."""
    trips: Routes = [[]]
    for stop in route:
        if stop in vehicle.reloads_at:
            trips.append([])
        elif stop < problem.depots:
            raise ViolationError(f"the route of stop {route[0]} may not reload at {stop}")
        elif vehicle.allowed is not None and stop not in vehicle.allowed:
            raise ViolationError(f"stop {stop} is on a vehicle that may not serve it")
        else:
            trips[-1].append(stop)
    return trips


def check_loads(problem: Problem, vehicle: Vehicle, trip: list[int]) -> None:
    load = np.cumsum(problem.demands[trip]).max()
    if problem.backhauls is not None:
        collects = list(problem.backhauls[trip] > 0)
        if collects[0] or collects != sorted(collects):
            raise ViolationError(f"the route of stop {trip[0]} must deliver first and collect last")
        load = max(load, problem.backhauls[trip].sum())
    if load > vehicle.capacity + TOLERANCE:
        raise ViolationError(f"the route of stop {trip[0]} is overloaded")


def tour_windows(problem: Problem, windows: Array, tour: Array) -> Array:
    """A trip leaves its depot no sooner than its stops are released."""
    own = windows[tour].astype(float)
    if problem.releases is not None:
        for first, last in pairwise(np.flatnonzero(tour < problem.depots)):
            own[first, 0] = max(own[first, 0], problem.releases[tour[first:last]].max())
    return own


def check_times(problem: Problem, vehicle: Vehicle, tour: Array, legs: Array) -> None:
    """The vehicle leaves as late as its windows allow, which makes its shift the shortest."""
    if problem.windows is None:
        return
    opens, closes = tour_windows(problem, problem.windows, tour).T
    steps = problem.service[tour[:-1]] + legs
    time = start = max(opens[0], (closes - np.cumsum([0, *steps])).min())
    for call, step in enumerate(steps, start=1):
        time = max(time + step, opens[call])
        if time > closes[call] + TOLERANCE:
            raise ViolationError(f"stop {tour[call]} is reached too late")
    if time - start > vehicle.max_duration + TOLERANCE:
        raise ViolationError(f"the route of stop {tour[1]} lasts too long")


def timed_cost(problem: Problem, vehicle: Vehicle, tour: Array, legs: Array) -> float:
    """What the tour costs by its best timetable."""
    windows, steps = problem.windows, problem.service[tour[:-1]] + legs
    cost: float | None = vehicle.cost_per_distance * float(legs.sum())
    if windows is not None and problem.traffic:
        cost = duration_in_traffic(problem, problem.traffic, windows, tour)
    elif windows is not None and problem.prices:
        price = price_of_hours(problem.prices, windows[tour], steps)
        cost = None if price is None else price + float(legs.sum())
    elif problem.max_ride and not keeps_rides(problem, windows, tour, steps):
        cost = None
    else:
        check_times(problem, vehicle, tour, legs)
    if cost is None:
        raise ViolationError(f"the route of stop {tour[1]} has no timetable")
    return cost


def route_cost(problem: Problem, vehicle: Vehicle, route: list[int]) -> float:
    tour = np.array([vehicle.depot, *route, vehicle.depot])
    legs = problem.distances(tour[:-1], tour[1:])
    for trip in filter(None, trips_of(problem, vehicle, route)):
        check_loads(problem, vehicle, trip)
    if legs.sum() + problem.service[route].sum() > (problem.max_length or math.inf) + TOLERANCE:
        raise ViolationError(f"the route of stop {route[0]} is too long")
    return vehicle.fixed_cost + timed_cost(problem, vehicle, tour, legs)


def forgone_prizes(problem: Problem, routes: Routes) -> float:
    """Also checks that each customer with no prize, or one of its group, is visited once."""
    customers = set(range(problem.depots, len(problem.points)))
    prizes = np.zeros(len(problem.points)) if problem.prizes is None else problem.prizes
    visits = Counter(stop for route in routes for stop in route if not 0 <= stop < problem.depots)
    required = [[stop] for stop in customers.difference(*problem.groups) if not prizes[stop]]
    if any(count > 1 or stop not in customers for stop, count in visits.items()) or any(
        sum(visits[stop] for stop in group) != 1 for group in required + problem.groups
    ):
        raise ViolationError("the routes do not visit each customer once")
    return float(sum(prizes[stop] for stop in customers if not visits[stop]))


def check_pairs(problem: Problem, routes: Routes) -> None:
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


def split_cost(problem: Problem, routes: Routes, amounts: Amounts) -> float:
    delivered = np.zeros(len(problem.points))
    for route, parts in zip(routes, amounts, strict=True):
        if sum(parts) > problem.capacity + TOLERANCE or min(parts) <= 0:
            raise ViolationError(f"the route of stop {route[0]} is overloaded")
        np.add.at(delivered, route, parts)
    if not np.array_equal(delivered, problem.demands):
        raise ViolationError("the routes do not deliver each order exactly")
    tours = (np.array([0, *route, 0]) for route in routes)
    return float(sum(problem.distances(tour[:-1], tour[1:]).sum() for tour in tours))


def checked_cost(problem: Problem, routes: Routes, amounts: Amounts | None = None) -> float:
    """The whole objective. Raises ViolationError unless the routes meet every constraint."""
    if problem.may_split:
        return split_cost(problem, routes, amounts or [])
    forgone = forgone_prizes(problem, routes)
    needed = len(routes) if problem.fleet else routes_in_use(routes)
    if needed > (problem.vehicles or math.inf):
        raise ViolationError(f"{needed} routes for {problem.vehicles} vehicles")
    check_pairs(problem, routes)
    fleet = problem.fleet or [Vehicle(problem.capacity)] * len(routes)
    pairs = zip(fleet, routes, strict=False)
    costs = [route_cost(problem, vehicle, route) for vehicle, route in pairs if route]
    return max(costs) if problem.costs_longest_route else forgone + sum(costs)
