"""The other solvers, each with its default parameters. Run as a module, it does one pickled job.

Each imports its package itself, so that a run's memory holds no other solver.
"""

import json
import math
import pickle
import sys
import tempfile
import time
from collections.abc import Callable
from datetime import timedelta
from pathlib import Path
from typing import Any

import numpy as np

from comparison.problem import Problem, Routes
from comparison.vroom_problems import plain_problem

# Solves the model that was set up; gives no routes if it finds no solution.
Search = Callable[[], Routes]


def set_up_hygese(problem: Problem, seconds: float, seed: int) -> Search:
    import hygese

    x, y = (problem.points - problem.points.min(axis=0)).T  # It refuses negative coordinates.
    data = {
        "x_coordinates": x,
        "y_coordinates": y,
        "demands": problem.demands,
        "vehicle_capacity": problem.capacity,
        "service_times": problem.service,
        "duration_limit": problem.max_length,
    }
    if problem.geographic:
        data["distance_matrix"] = problem.matrix()
    if problem.vehicles:
        data["num_vehicles"] = problem.vehicles
    solver = hygese.Solver(hygese.AlgorithmParameters(timeLimit=seconds, seed=seed), verbose=False)
    return lambda: solver.solve_cvrp(data, rounding=problem.rounding == "nearest").routes


def pyvrp_data(problem: Problem) -> Any:  # noqa: ANN401
    """Loads are scaled along with distances, as PyVRP's own reader does."""
    import pyvrp

    demands, service = problem.whole(problem.demands), problem.whole(problem.service)

    def timing(stop: int, prefix: str = "") -> dict[str, int]:
        if problem.windows is None:
            return {}
        opens, closes = problem.whole(problem.windows[stop])
        return {f"{prefix}tw_early": opens, f"{prefix}tw_late": closes}

    clients = [
        pyvrp.Client(stop, [demands[stop]], service_duration=service[stop], **timing(stop))
        for stop in range(1, problem.customers + 1)
        if not problem.shipments
    ]
    shipments = [
        pyvrp.Shipment(
            pickup,
            delivery,
            amount=[demands[pickup]],
            pickup_service_duration=service[pickup],
            delivery_service_duration=service[delivery],
            **timing(pickup, "pickup_"),
            **timing(delivery, "delivery_"),
        )
        for pickup, delivery in problem.shipments
    ]
    shift = {"shift_duration": problem.whole(problem.max_length)} if problem.max_length else {}
    fleet = pyvrp.VehicleType(
        problem.vehicles or problem.customers,
        [problem.whole(problem.capacity)],
        fixed_cost=problem.vehicle_cost(),
        **timing(0),
        **shift,
    )
    return pyvrp.ProblemData(
        locations=[pyvrp.Location(x, y) for x, y in problem.points],
        clients=clients,
        depots=[pyvrp.Depot(0, **timing(0))],
        vehicle_types=[fleet],
        distance_matrices=[problem.whole(problem.matrix())],
        duration_matrices=[problem.whole_durations()],
        shipments=shipments,
    )


def pyvrp_data_from_file(problem: Problem, file: Path) -> Any:  # noqa: ANN401
    """By PyVRP's own reader, for whose dialect these files were written."""
    import pyvrp

    data = pyvrp.read(file, "round" if problem.rounding == "nearest" else problem.rounding)
    durations = problem.whole_durations()
    return data.replace(
        duration_matrices=[np.maximum(own, durations) for own in data.duration_matrices()]
    )


def pyvrp_routes(problem: Problem, data: Any, solution: Any) -> Routes:  # noqa: ANN401
    def position(visit: Any) -> int:  # noqa: ANN401
        if visit.is_shipment():
            return int(problem.shipments[visit.idx][visit.is_delivery()])
        return int(visit.idx + (0 if visit.is_depot() else problem.depots))

    def stops_of(route: Any) -> list[int]:  # noqa: ANN401
        return [position(visit) for visit in route][1:-1]

    if not problem.fleet:
        return [stops_of(route) for route in solution.routes()]
    # Its reader names each type after the vehicles that it stands for.
    unused = [map(int, kind.name.split(",")) for kind in data.vehicle_types()]
    routes: Routes = [[] for _ in problem.fleet]
    for route in solution.routes():
        routes[next(unused[route.vehicle_type()])] = stops_of(route)
    return routes


def set_up_pyvrp(problem: Problem, seconds: float, seed: int) -> Search:
    import pyvrp

    file = problem.file if problem.is_rich else None
    data = pyvrp_data_from_file(problem, file) if file else pyvrp_data(problem)

    def search() -> Routes:
        best = pyvrp.solve(data, pyvrp.stop.MaxRuntime(seconds), seed, collect_stats=False).best
        return pyvrp_routes(problem, data, best) if best.is_feasible() else []

    return search


class OrToolsModel:
    """Arcs are given as matrices, so that the search never calls back into Python."""

    def __init__(self, problem: Problem) -> None:
        from ortools.constraint_solver import pywrapcp

        # Its fleet must be finite, and each spare vehicle slows it down.
        ample = math.ceil(1.3 * problem.demands.sum() / problem.capacity) + 3
        self.vehicles = problem.vehicles or ample * (2 if problem.max_length else 1)
        self.problem = problem
        self.manager = pywrapcp.RoutingIndexManager(problem.customers + 1, self.vehicles, 0)
        self.model = pywrapcp.RoutingModel(self.manager)
        arcs = self.model.RegisterTransitMatrix(problem.whole(problem.matrix()).tolist())
        self.model.SetArcCostEvaluatorOfAllVehicles(arcs)
        self.model.SetFixedCostOfAllVehicles(problem.vehicle_cost())
        loads = self.model.RegisterUnaryTransitVector(problem.whole(problem.demands).tolist())
        self.model.AddDimension(loads, 0, int(problem.whole(problem.capacity)), True, "load")
        if problem.windows is not None or problem.max_length:
            self.add_time()
        self.add_pairs()
        if problem.costs_longest_route:
            self.model.AddDimension(arcs, 0, 2**40, True, "length")
            self.model.GetDimensionOrDie("length").SetGlobalSpanCostCoefficient(1000)

    def add_time(self) -> None:
        problem = self.problem
        windows = problem.windows
        if windows is None:
            windows = np.tile([0, problem.max_length], (problem.customers + 1, 1))
        horizon = int(problem.whole(windows[0][1]))
        times = problem.whole_durations() + problem.whole(problem.service)[:, None]
        transit = self.model.RegisterTransitMatrix(times.tolist())
        self.model.AddDimension(transit, horizon, horizon, False, "time")
        clock = self.model.GetDimensionOrDie("time")
        for stop, (opens, closes) in enumerate(problem.whole(windows).tolist()):
            index = self.manager.NodeToIndex(stop)
            clock.CumulVar(index).SetRange(opens, horizon if problem.prices else closes)
            if problem.prices and stop != 0:
                clock.SetCumulVarSoftUpperBound(index, closes, problem.prices.late_cost)
        for vehicle in range(self.vehicles):
            self.limit_shift(clock, vehicle)

    def limit_shift(self, clock: Any, vehicle: int) -> None:  # noqa: ANN401
        from ortools.constraint_solver import pywrapcp

        problem = self.problem
        if problem.max_duration:
            clock.SetSpanUpperBoundForVehicle(int(problem.whole(problem.max_duration)), vehicle)
        if prices := problem.prices:
            regular = int(problem.whole(prices.overtime_after))
            overtime = pywrapcp.BoundCost(regular, prices.overtime_cost)
            clock.SetSoftSpanUpperBoundForVehicle(overtime, vehicle)

    def add_pairs(self) -> None:
        index, vehicle, add = (
            self.manager.NodeToIndex,
            self.model.VehicleVar,
            self.model.solver().Add,
        )
        for pickup, delivery in self.problem.shipments:
            self.model.AddPickupAndDelivery(index(pickup), index(delivery))
            time = self.model.GetDimensionOrDie("time").CumulVar
            add(time(index(pickup)) <= time(index(delivery)))
            if self.problem.max_ride:
                most = self.problem.whole(self.problem.service[pickup] + self.problem.max_ride)
                add(time(index(delivery)) <= time(index(pickup)) + int(most))
        for one, other in self.problem.together + self.problem.shipments:
            add(vehicle(index(one)) == vehicle(index(other)))
        for one, other in self.problem.apart:
            add(vehicle(index(one)) != vehicle(index(other)))

    def search(self, seconds: float, start: Routes | None = None, improve: bool = True) -> Routes:
        from ortools.constraint_solver import pywrapcp
        from ortools.constraint_solver import routing_enums_pb2 as enums

        parameters = pywrapcp.DefaultRoutingSearchParameters()
        # The usual first strategy follows cheap arcs into dead ends where order matters.
        ordered = self.problem.windows is not None or self.problem.together
        first = enums.FirstSolutionStrategy
        parameters.first_solution_strategy = (
            first.PARALLEL_CHEAPEST_INSERTION if ordered else first.PATH_CHEAPEST_ARC
        )
        parameters.local_search_metaheuristic = enums.LocalSearchMetaheuristic.GUIDED_LOCAL_SEARCH
        parameters.time_limit.FromMilliseconds(max(1, round(1000 * seconds)))
        if not improve:
            parameters.solution_limit = 1
        self.model.CloseModelWithParameters(parameters)
        assignment = self.model.ReadAssignmentFromRoutes(start, True) if start else None
        solution = self.model.SolveFromAssignmentWithParameters(assignment, parameters)
        routes: Routes = []
        for vehicle in range(self.vehicles if solution else 0):
            routes.append([])
            index = self.model.Start(vehicle)
            while not self.model.IsEnd(index := solution.Value(self.model.NextVar(index))):
                routes[-1].append(self.manager.IndexToNode(index))
        return routes


def set_up_ortools(problem: Problem, seconds: float, _seed: int) -> Search:
    """Guided local search takes no seed."""
    exact = OrToolsModel(problem)
    if not problem.together:
        return lambda: exact.search(seconds)

    # It finds no first solution unless each pair is inserted as one, which it does for shipments.
    # That fixes the pair's order, so the search itself is left to the exact model.
    paired = OrToolsModel(problem)
    for pair in problem.together:
        paired.model.AddPickupAndDelivery(*map(paired.manager.NodeToIndex, pair))

    def search() -> Routes:
        deadline = time.perf_counter() + seconds
        start = paired.search(seconds, improve=False)
        return exact.search(deadline - time.perf_counter(), start) or start

    return search


def set_up_pyvroom(problem: Problem, seconds: float, _seed: int) -> Search:
    """It takes no seed, and stops before the limit if its searches end."""
    import vroom

    with tempfile.NamedTemporaryFile("w") as file:
        json.dump(plain_problem(problem), file)
        file.flush()
        model = vroom.Input.from_json(file.name)

    def search() -> Routes:
        plan = model.solve(5, 1, timeout=timedelta(seconds=seconds)).to_dict()
        routes = [[step["id"] for step in route["steps"][1:-1]] for route in plan["routes"]]
        return [] if plan["unassigned"] else routes

    return search


def set_up_kayros(problem: Problem, seconds: float, seed: int) -> Search:
    """It wants each leg's arrival as a function of the departure, which its own library builds."""
    import kayros
    from mamut_routing_lib.td import BenchmarkInstanceTDVRPTW, InstanceATFs, LoadedTDInstance
    from mamut_routing_lib.td.igp import build_arc_atf

    traffic, windows = problem.traffic, problem.windows
    if traffic is None or windows is None:
        raise ValueError("kayros needs traffic and windows")
    periods, speeds = traffic.periods.tolist(), traffic.speeds.tolist()
    horizon = periods[0][0], periods[-1][1]
    arcs = {
        leg: build_arc_atf(periods, speeds[traffic.classes[leg]], float(length), horizon)
        for leg, length in np.ndenumerate(problem.matrix())
        if leg[0] != leg[1]
    }
    instance = BenchmarkInstanceTDVRPTW.model_construct(
        instance_name="day",
        depot=0,
        num_customers=problem.customers,
        num_vehicles=problem.vehicles,
        vehicle_capacity=problem.capacity,
        demands=problem.demands.tolist(),
        service_times=problem.service.tolist(),
        time_windows=windows.tolist(),
    )
    functions = InstanceATFs("day", "day", horizon, problem.customers, arcs)
    loaded = LoadedTDInstance(instance, functions, Path(), None)
    return lambda: list(map(list, kayros.solve(loaded, time_limit=seconds, seed=seed).routes))


SET_UPS = {
    "hygese": set_up_hygese,
    "pyvrp": set_up_pyvrp,
    "ortools": set_up_ortools,
    "pyvroom": set_up_pyvroom,
    "kayros": set_up_kayros,
}


def main(job: Path, answer: Path) -> None:
    name, problem, seconds, seed = pickle.loads(job.read_bytes())
    search = SET_UPS[name](problem, seconds, seed)
    started = time.perf_counter()
    routes = [route for route in search() if route or problem.fleet]
    answer.write_text(json.dumps({"routes": routes, "seconds": time.perf_counter() - started}))


if __name__ == "__main__":
    main(*map(Path, sys.argv[1:]))
