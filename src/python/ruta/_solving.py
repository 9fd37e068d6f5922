"""solve()."""

import sys
from typing import Unpack

import ruta._core as _core
from ruta._keywords import FilePath, SolveOptions
from ruta._plan import Plan
from ruta._problem import Problem
from ruta._request import Request
from ruta._watching import Callback, warn_of, watch
from ruta.errors import NoSolutionError, OutputError


def solve(
    problem: Problem | FilePath,
    *,
    progress: Callback | None = None,
    **options: Unpack[SolveOptions],
) -> Plan:
    """Finds routes. Other threads run meanwhile, and Ctrl-C returns the best plan so far.

    `progress` gets a Progress some ten times a second, on the calling thread. If it returns True,
    the search ends. An option that states the problem has it read again with that option. Nothing
    is printed, unless `quiet` is False.

    Raises InputError, InfeasibleError, or NoSolutionError.
    """
    control = _core.Control()
    request = Request.of(options)
    problem = Problem._for(problem, request, control, progress)
    arguments = problem._loaded, request.of_search().submission(), control
    found = watch(lambda: _core.Plan(*arguments), control, progress, lambda it: not it.failure)
    if found.failure:
        raise NoSolutionError(found.failure)
    plan = Plan(found)
    warn_of(found.warnings, stacklevel=2)
    if options.get("quiet") is False:
        print(repr(problem), found.summary(), sep="\n", file=sys.stderr)
    if found.unwritten:
        raise OutputError("; ".join(found.unwritten), plan)
    return plan
