"""Keywords and data in memory, as the core takes them."""

import datetime
import difflib
import numbers
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from ruta._core import Submission, options, plan_from_json, rules_from_json
from ruta._keywords import Table
from ruta._tables import Column, Labelled, labelled_matrix, typed_columns
from ruta._values import is_path, json_of, plan_json, scalar_of, text_of
from ruta.errors import InputError


class Option(NamedTuple):
    is_switch: bool
    states_problem: bool


OPTIONS = {keyword: Option(*facts) for keyword, facts in options().items()}
SYNONYMS = {"break": "breaks", "break_": "breaks", "columns": "column", "distances": "matrix"}
MATRICES = "matrix", "travel_times"
DATA = "fleet", "rules", "initial", "lock", "familiar", *MATRICES


def option_of(keyword: str, value: object) -> str:
    name = keyword.replace("-", "_")
    if name == "vehicles" and value is not None and not isinstance(value, numbers.Real):
        is_size = isinstance(value, str) and (value in ("min", "") or value.isdigit())
        return name if is_size else "fleet"
    if (name := SYNONYMS.get(name, name)) in OPTIONS:
        return name
    hint = "".join(f"; is {it} meant?" for it in difflib.get_close_matches(name, OPTIONS, 1))
    raise TypeError(f"{keyword} is not an option{hint}")


def argument_of(option: str, value: object) -> Any:  # noqa: ANN401
    """One value, a list of them, or a list of names with values."""
    if OPTIONS[option].is_switch:
        if text_of(value) not in ("yes", "no", "1", "0"):
            raise InputError(f"{option} must be True or False, not {value!r}")
        return text_of(value) in ("yes", "1")
    if isinstance(value, Mapping):
        return [(str(key), scalar_of(item)) for key, item in value.items()]
    if isinstance(value, datetime.timedelta) and option == "time_limit":
        return value.total_seconds()
    if is_path(value) or not isinstance(value, Iterable):
        return scalar_of(value)
    return list(map(scalar_of, value))


@dataclass
class Request:
    """It can be pickled. Data in memory go by a name in angle brackets, in place of a file's."""

    options: dict[str, Any] = field(default_factory=dict)
    tables: dict[str, list[Column]] = field(default_factory=dict)
    matrices: dict[str, Labelled] = field(default_factory=dict)
    texts: dict[str, str] = field(default_factory=dict)  # Plans and rules.
    files: dict[str, str] = field(default_factory=dict)

    @classmethod
    def of(cls, keywords: Mapping[str, Any]) -> "Request":
        request = cls()
        for keyword, value in keywords.items():
            option = option_of(keyword, value)
            if value is None:
                continue
            if option in request.options:
                raise TypeError(f"{keyword} repeats another option")
            if option == "travel_times_from":
                request.options[option] = request.keep_timed_matrices(keyword, value)
            elif option in DATA:
                request.options[option] = request.keep(option, keyword, value)
            else:
                request.options[option] = argument_of(option, value)
        return request

    def keep(self, option: str, label: str, value: object) -> str:
        """Returns the name of the file, or that under which the data are kept."""
        if is_path(value):
            return text_of(value)
        name = f"<{label}>"
        if option in MATRICES:
            self.matrices[name] = labelled_matrix(value, label)
        elif option == "fleet":
            self.keep_vehicles(label, value)
        elif option == "rules":
            self.texts[name] = rules_from_json(json_of(value, label))
        else:
            self.texts[name] = plan_from_json(plan_json(value, label), label)
        return name

    def keep_timed_matrices(self, label: str, by_time: object) -> list[tuple[str, str]]:
        if not isinstance(by_time, Mapping):
            raise InputError(f"{label} must be a dict with a matrix for each time")
        pairs = [(text_of(time), matrix) for time, matrix in by_time.items()]
        return [(time, self.keep("matrix", f"{label}[{time}]", it)) for time, it in pairs]

    def keep_vehicles(self, label: str, table: Table) -> None:
        names: dict[int, str] = {}  # Vehicles that are given one matrix share it.

        def keep_matrix(row: int, column: str, cell: object) -> object:
            if column not in MATRICES or cell is None or is_path(cell):
                return cell
            if id(cell) not in names:
                names[id(cell)] = self.keep(column, f"{label}[{row}].{column}", cell)
            return names[id(cell)]

        self.tables[f"<{label}>"] = typed_columns(table, label, replace=keep_matrix)

    def __or__(self, other: "Request") -> "Request":
        pairs = zip(vars(self).values(), vars(other).values(), strict=True)
        return Request(*(own | new for own, new in pairs))

    def states_problem(self, option: str) -> bool:
        """With `now`, the initial plan is the one that is being driven."""
        return OPTIONS[option].states_problem or (option == "initial" and "now" in self.options)

    def of_problem(self) -> "Request":
        options = {name: it for name, it in self.options.items() if self.states_problem(name)}
        return Request(options, self.tables, self.matrices, self.texts, self.files)

    def names_files(self) -> bool:
        named = [self.options.get(option, "<") for option in (*DATA, "config")]
        named += [name for _, name in self.options.get("travel_times_from", [])]
        return not all(name.startswith("<") for name in named)

    def beside_resolved(self, name: str, problem: str) -> "Request":
        """With the options that a resolved problem does not hold."""
        kept = (
            "constraints",
            "plugin",
            "plugin_option",
            "vehicles",
            "osrm",
            "valhalla",
            "ors",
            "road_profile",
        )
        options = {option: self.options[option] for option in kept if option in self.options}
        return Request(options, files={name: problem})

    def of_search(self) -> "Request":
        return Request(self.options, texts=self.texts)

    def submission(self, file: str = "") -> Submission:
        """Its matrices last only as long as this does."""
        submission = Submission()
        submission.file = file
        for option, value in self.options.items():
            if option != "config":
                submission.set_option(option, value)
        if "config" in self.options:
            submission.set_config(self.options["config"])
        for name, columns in self.tables.items():
            for column in columns:
                column.add_to(submission, name)
        for name, matrix in self.matrices.items():
            submission.add_matrix(name, *matrix)
        for name, text in self.texts.items():
            submission.add_text(name, text)
        for name, text in self.files.items():
            submission.add_file(name, text)
        return submission
