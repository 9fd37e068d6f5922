"""Problems, from files or from data in memory."""

import copy
import os
from collections.abc import Mapping
from typing import Any, Unpack

import ruta._core as _core
from ruta._keywords import FilePath, ProblemOptions, Table
from ruta._request import Request
from ruta._tables import numbered, typed_columns
from ruta._values import is_path, json_of, text_of
from ruta._watching import Callback, warn_of, watch
from ruta.errors import InputError


def is_whole_problem(given: object) -> bool:
    """Whether it is ruta's JSON or VROOM's, and not a dict of columns."""
    if not isinstance(given, Mapping):
        return False
    lists = [given.get(name) for name in ("stops", "jobs", "shipments")]
    return isinstance(given.get("resolved"), Mapping) or any(
        isinstance(it, list) and all(isinstance(row, Mapping) for row in it) for it in lists
    )


class Problem:
    """A routing problem that has been read and validated.

    `stops` is a data frame, a dict of columns, a list of dicts or a structured array, with columns
    named as in a file. Bare rows are x, y and perhaps demand, with the depot first. With a `matrix`
    there need be no stops. `vehicles` is a table likewise, or their number. A `matrix` and
    `travel_times` follow the order of the stops, unless they are frames labelled by ids.
    `stops` may also be a whole problem as a dict, in ruta's JSON or in VROOM's.

    It can be pickled and copied. Raises InputError, and warns with InputWarning.
    """

    def __init__(
        self,
        stops: Table | None = None,
        *,
        progress: Callback | None = None,
        **options: Unpack[ProblemOptions],
    ) -> None:
        request = Request.of(options)
        for option in request.options:
            if not request.states_problem(option):
                raise TypeError(f"{option} is an option of solve()")
        self._take_stops(stops, request)
        self._load(request, _core.Control(), progress)

    def _take_stops(self, stops: Table | None, request: Request) -> None:
        # Rows that have no names begin with the depot, unless an option says where that is.
        marks_depot = not request.options.keys() & {"depot", "depot_at"}
        if stops is None:
            if not request.matrices:
                raise InputError("a problem needs stops, or a matrix in memory")
            values, ids, _ = next(iter(request.matrices.values()))
            stops = dict(numbered(ids or list(range(len(values))), marks_depot))
        if is_path(stops):
            self._file = text_of(stops)
        elif is_whole_problem(stops):
            self._file = "<problem>"
            request.files[self._file] = json_of(stops, "the problem")
        else:
            self._file = "<stops>"
            request.tables[self._file] = typed_columns(stops, "stops", marks_depot)

    def _load(self, request: Request, control: _core.Control, progress: Callback | None) -> None:
        submission = request.submission(self._file)
        self._loaded = watch(lambda: _core.Problem(submission, control), control, progress)
        self._request = request.of_problem()
        warn_of(self._loaded.warnings, stacklevel=4)

    @classmethod
    def _for(
        cls,
        source: "Problem | Table",
        request: Request,
        control: _core.Control,
        progress: Callback | None = None,
    ) -> "Problem":
        """The source itself, unless it has yet to be read or the request changes it."""
        if not isinstance(source, Problem):
            problem = cls.__new__(cls)
            problem._take_stops(source, request)
            problem._load(request, control, progress)
            return problem
        is_driven = "initial" in request.options and source._loaded.is_planned_again
        if not request.of_problem().options and not is_driven:
            return source
        problem = copy.copy(source)
        problem._load(source._request | request, control, progress)
        return problem

    @property
    def ids(self) -> list[str]:
        """Of all stops, depots too, by their positions."""
        return self._loaded.ids()

    @property
    def warnings(self) -> list[str]:
        """The readers' guesses, and what looks like a mistake."""
        return self._loaded.warnings

    @property
    def notes(self) -> list[str]:
        """The readers' other remarks."""
        return self._loaded.notes

    def to_json(self) -> str:
        """The whole problem in one text, which reads back unchanged."""
        return self._loaded.json()

    def __copy__(self) -> "Problem":
        twin = type(self).__new__(type(self))
        vars(twin).update(vars(self))
        return twin

    def __setstate__(self, state: dict[str, Any]) -> None:
        """Where a pickle is opened, its files may be missing, or be other files."""
        vars(self).update(state)
        if self._request.names_files() or not self._file.startswith("<"):
            self._file = "<problem>"
            self._request = self._request.beside_resolved(self._file, self.to_json())

    def __repr__(self) -> str:
        """What was understood: the size, the depot, each column's role and the units."""
        return self._loaded.summary()


def read(
    file: FilePath, *, progress: Callback | None = None, **options: Unpack[ProblemOptions]
) -> Problem:
    """Reads a table, a workbook, JSON, or a VRPLIB, TSPLIB, Solomon, Li & Lim or VROOM file.

    Raises InputError, naming the file, the line and the cause.
    """
    return Problem(os.fspath(file), progress=progress, **options)
