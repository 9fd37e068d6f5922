"""The best timetable of a tour where the hour of leaving matters. None means that it has none."""

import numpy as np

from comparison.problem import TOLERANCE, Array, Prices, Problem, Traffic


def with_corners(starts: Array, values: Array, corners: Array) -> tuple[Array, Array]:
    """The same rising function of the start, with a point wherever it passes one of the corners."""
    more = np.union1d(starts, np.interp(corners, values, starts))
    return more, np.interp(more, starts, values)


def duration_in_traffic(
    problem: Problem, traffic: Traffic, windows: Array, tour: Array
) -> float | None:
    """The clock at each stop is a piecewise linear function of the start."""
    edges = np.append(traffic.periods[:, 0], 2 * traffic.periods[-1, 1])
    starts = clock = windows[0]
    for here, stop in zip(tour[:-1], tour[1:], strict=True):
        speeds = traffic.speeds[traffic.classes[here, stop]]
        covered = np.cumsum([0, *(speeds * np.diff(edges))])
        starts, clock = with_corners(starts, clock, edges)
        goal = np.interp(clock, edges, covered) + problem.distances(here, stop)
        starts, goal = with_corners(starts, goal, covered)
        starts, clock = with_corners(starts, np.interp(goal, covered, edges), windows[stop])
        in_time = clock <= windows[stop, 1] + 10 * TOLERANCE
        if not in_time.any():
            return None
        starts = starts[in_time]
        clock = np.maximum(clock[in_time], windows[stop, 0]) + problem.service[stop]
    return float((clock - starts).min())


def keeps_rides(problem: Problem, windows: Array, tour: Array, steps: Array) -> bool:
    """Each limit bounds the difference of two times, so they fit unless a cycle is negative."""
    calls, midnight = np.arange(len(tour)), len(tour)
    most = np.full((midnight + 1, midnight + 1), np.inf)  # The column's time less the row's.
    most[midnight, calls], most[calls, midnight] = windows[tour, 1], -windows[tour, 0]
    most[calls[1:], calls[:-1]] = -steps
    most[0, calls[-1]] = problem.max_duration or np.inf
    call_of = dict(zip(tour, calls, strict=True))
    for pickup, delivery in problem.shipments:
        if pickup in call_of:
            most[call_of[pickup], call_of[delivery]] = problem.service[pickup] + problem.max_ride
    most += TOLERANCE
    for via in range(len(most)):
        most = np.minimum(most, most[:, [via]] + most[via])
    return bool((most.diagonal() >= 0).all())


def price_of_hours(prices: Prices, windows: Array, steps: Array) -> float | None:
    """For lateness and overtime. It is convex in the start, so one of its corners is the best."""
    offsets = np.cumsum([0, *steps])
    opens, closes = (windows - offsets[:, None]).T
    starts = np.append([opens, closes], opens.max() + offsets[-1] - prices.overtime_after)
    starts = np.clip(starts, opens[0], closes[0])
    begins = np.maximum(starts[:, None], np.maximum.accumulate(opens))
    lateness = np.maximum(begins - closes, 0)
    overtime = np.maximum(begins[:, -1] + offsets[-1] - starts - prices.overtime_after, 0)
    price = prices.late_cost * lateness[:, :-1].sum(axis=1) + prices.overtime_cost * overtime
    in_time = lateness[:, -1] <= TOLERANCE
    return float(price[in_time].min()) if in_time.any() else None
