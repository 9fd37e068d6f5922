"""Routes for a fleet of vehicles.

>>> plan = ruta.solve(ruta.read("stops.xlsx", capacity=50), time_limit=5)
>>> plan.cost, plan.routes, plan.to_frame(), plan.write("plan.html")

Every option of the command line is a keyword, with _ for -.
"""

from ruta._checking import Offer, Verdict, Violation, check, suggest
from ruta._core import version as __version__
from ruta._keywords import ProblemOptions, SolveOptions
from ruta._plan import Map, Plan, Unserved
from ruta._problem import Problem, read
from ruta._solving import solve
from ruta._watching import Progress
from ruta.errors import (
    Error,
    InfeasibleError,
    InputError,
    InputWarning,
    NoSolutionError,
    OutputError,
    RoadError,
)

__all__ = [
    "Error",
    "InfeasibleError",
    "InputError",
    "InputWarning",
    "Map",
    "NoSolutionError",
    "Offer",
    "OutputError",
    "Plan",
    "Problem",
    "ProblemOptions",
    "Progress",
    "RoadError",
    "SolveOptions",
    "Unserved",
    "Verdict",
    "Violation",
    "__version__",
    "check",
    "read",
    "solve",
    "suggest",
]
