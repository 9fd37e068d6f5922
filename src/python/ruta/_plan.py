"""The result of a search."""

import json
import threading
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Any, NamedTuple

import ruta._core as _core
from ruta._keywords import FilePath
from ruta._watching import warn_of, watch
from ruta.errors import InputError

if TYPE_CHECKING:
    import pandas

MAP_FORMATS = ".html", ".svg", ".geojson"


class Unserved(NamedTuple):
    """A stop that is left out."""

    id: str
    reason: str


@dataclass(frozen=True, repr=False)
class Map:
    """A picture of the routes, which a notebook shows."""

    svg: str

    def _repr_svg_(self) -> str:
        return self.svg


class Plan:
    """Routes that have passed the checker. In a notebook it shows as a map.

    It can be pickled and copied.
    """

    def __init__(self, found: _core.Plan) -> None:
        self._found = found
        self._fetching = threading.Lock()
        self.record: dict[str, Any] = json.loads(found.output("plan.json"))
        """All that the .json output has."""
        routes = self.record["routes"]
        self.cost: float = self.record["cost"]
        """The whole objective."""
        self.cost_parts: dict[str, float] = self.record["cost_parts"]
        """What that is the sum of: distance, time, late and so on."""
        self.routes: list[list[str]] = [route["stops"] for route in routes]
        """The ids of each used vehicle's stops, without its start and its end."""
        self.positions: list[list[int]] = [route["positions"] for route in routes]
        """The same as positions among the stops, as a .sol file has them."""
        self.vehicles: list[str] = [route["vehicle"] for route in routes]
        """The id of each route's vehicle."""
        self.unserved = [Unserved(it["id"], it["reason"]) for it in self.record["unserved"]]
        self.lower_bound: float | None = self.record["lower_bound"]
        """No plan costs less. None unless `gap` was given."""
        self.proved_optimal: bool = self.record["proved_optimal"]
        self.interrupted: bool = self.record["interrupted"]
        """Whether Ctrl-C or the callback ended the search early."""

    def to_frame(self) -> "pandas.DataFrame":
        """A row for each visit and each stop left out, with the columns of the .csv output."""
        import pandas

        header, *rows = self._found.table()
        # A stop that is left out has no route, and that column stays one of numbers.
        rows = [[None if row[0] == "unserved" else row[0], *row[1:]] for row in rows]
        frame = pandas.DataFrame(rows, columns=header)
        return frame.astype(dict.fromkeys(["route", "sequence"], "Int64"))

    def write(self, file: FilePath) -> None:
        """Writes .sol, .json, .csv, .xlsx, .html, .svg or .geojson, by the extension."""
        with self._fetching:
            if Path(file).suffix.lower() in MAP_FORMATS:
                self._fetch_shapes()
            self._found.write(file)

    def output(self, extension: str) -> bytes:
        """What write() would put in a file with this extension, such as "xlsx"."""
        suffix = "." + extension.lower().lstrip(".")
        with self._fetching:
            if suffix in MAP_FORMATS:
                self._fetch_shapes()
            return self._found.output("plan" + suffix)

    def map(self) -> Map:
        """Along the roads, if the problem has a routing server. Every stop needs coordinates."""
        with self._fetching:
            self._fetch_shapes()
            return Map(self._found.output("plan.svg").decode())

    def _fetch_shapes(self) -> None:
        control = _core.Control()
        warn_of(watch(lambda: self._found.fetch_shapes(control), control), stacklevel=3)

    def __reduce__(self) -> tuple[type["Plan"], tuple[_core.Plan]]:
        return type(self), (self._found,)

    def _repr_html_(self) -> str | None:
        try:
            return f'<div style="max-width:50em">{self.map().svg}</div>'
        except InputError:
            return None

    def __str__(self) -> str:
        """The solution as the command line prints it."""
        return self._found.output("plan.sol").decode()

    def __repr__(self) -> str:
        left_out = f", {len(self.unserved)} unserved" if self.unserved else ""
        return f"<Plan: cost {self.cost:.10g}, {len(self.routes)} routes{left_out}>"
