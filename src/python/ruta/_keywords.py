"""The options as keywords. `ruta schema python` writes this file."""

import datetime
from collections.abc import Mapping, Sequence
from os import PathLike
from typing import Any, Literal, TypedDict

FilePath = str | PathLike[str]
Time = float | str | datetime.time | datetime.timedelta
Table = Any  # A file, a data frame, a dict of columns, a list of dicts, or a structured array.
Matrix = Any  # A file, an array, a list of lists, or a data frame labelled by ids.
Routes = Any  # A file, a Plan, a list of lists of ids, or a dict of such lists by vehicle.
Rules = FilePath | Sequence[Mapping[str, Any]]


class ProblemOptions(TypedDict, total=False):
    """What states a problem. None means not given."""

    initial: Routes | None
    vehicles: int | Literal["min"] | Table | None
    rounding: Literal["nearest", "exact", "dimacs"] | None
    capacity: float | Sequence[float] | Mapping[str, Any] | None
    open_routes: bool | None
    max_stops: int | None
    max_length: float | None
    rules: Rules | None
    constraints: FilePath | Sequence[FilePath] | None
    plugin: FilePath | Sequence[FilePath] | None
    plugin_option: str | Sequence[str] | Mapping[str, Any] | None
    fleet: Table | None
    max_duration: Time | None
    breaks: str | Sequence[str] | None
    reload: bool | None
    collections_last: bool | None
    allow_unserved: bool | None
    lock: Routes | None
    late_cost: float | None
    max_late: Time | None
    overtime_after: Time | None
    overtime_cost: float | None
    traffic: str | Sequence[str] | Mapping[str, Any] | None
    travel_times_from: Mapping[Any, Matrix] | None
    rest: str | None
    max_ride: Time | None
    now: Time | None
    split: bool | None
    return_empty: bool | None
    balance: str | Mapping[str, Any] | None
    familiar: Routes | None
    change_cost: float | None
    column: str | Sequence[str] | Mapping[str, Any] | None
    sheet: str | None
    depot: str | int | None
    depot_at: str | tuple[float, float] | None
    depot_hours: str | tuple[Time, Time] | None
    service: Time | None
    matrix: Matrix | None
    travel_times: Matrix | None
    speed: float | None
    encoding: str | None
    decimal_mark: Literal[".", ","] | None
    osrm: str | None
    valhalla: str | None
    ors: str | None
    road_profile: str | None
    departures: Time | Sequence[Time] | None
    save_matrices: FilePath | None
    geocoder: str | None
    geocoder_cache: FilePath | None
    geocoder_rate: float | None
    config: FilePath | None


class SolveOptions(ProblemOptions, total=False):
    """Those, and what steers a search."""

    preset: Literal["fast", "paper"] | None
    time_limit: float | datetime.timedelta | None
    iterations: int | None
    seed: int | None
    threads: int | None
    gap: float | None
    output: FilePath | Sequence[FilePath] | None
    quiet: bool | None
    propagation: str | None
    propagation_level: Literal["val", "bnd", "dom"] | None
    cp_check: Literal["moves", "accepted", "incumbent"] | None
    cp_scope: Literal["routes", "full"] | None
    cp_failures: int | None
    cp_restarts: Literal["none", "luby", "geometric"] | None
    cp_no_goods: bool | None
    export_model: FilePath | None
    export_tree: FilePath | None
    brancher: str | None
    lr_delta: float | None
    lr_rho: float | None
    lr_alpha: float | None
    lr_xi: float | None
    lr_iterations: int | None
    lr_nodes: int | None
    lr_plain: bool | None
    trace_bounds: bool | None
    without: str | Sequence[str] | None
    first_descent: bool | None
    shakes: int | None
    neighbourhoods: str | Sequence[str] | None
    region_stops: int | None
