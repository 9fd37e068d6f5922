"""Tables and matrices in memory, as the core takes them."""

import datetime
import math
import numbers
from collections.abc import Callable, Iterable, Mapping
from typing import Any, NamedTuple

from ruta._core import Submission
from ruta._keywords import Matrix, Table
from ruta._values import Scalar, is_path, plain, scalar_of, text_of
from ruta.errors import InputError

Labelled = tuple[Any, list[str], list[str]]


class Column(NamedTuple):
    name: str
    cells: Any  # A list; or an array of 64-bit numbers, in which NaN is an empty cell.

    def add_to(self, submission: Submission, table: str) -> None:
        if isinstance(self.cells, list):
            submission.add_cells(table, *self)
        elif self.cells.dtype.kind == "f":
            submission.add_floats(table, *self)
        else:
            submission.add_integers(table, *self)


def is_frame(value: object) -> bool:
    return hasattr(value, "columns") and hasattr(value, "iloc")


def item_text(value: object, column: str) -> str:
    """A pair in a tuple is a range, and any other collection a list."""
    if isinstance(value, str | bytes) or not isinstance(value, Iterable):
        text = "" if value is None else text_of(value)
        # Or the point might be taken to part thousands.
        return text + "0" if isinstance(value, numbers.Real) and text[-4:-3] == "." else text
    is_range = isinstance(value, tuple) and len(value) == 2 and "skill" not in column.lower()
    return ("-" if is_range else ";").join(item_text(item, column) for item in value)


def cell_of(value: object, column: str) -> Scalar | None:
    if value is None or type(value) is str:
        return value
    if column in ("group", "skills") and scalar_of(value) is False:
        return None
    scalar = scalar_of(value) if isinstance(value, numbers.Real) else True
    return item_text(value, column) if isinstance(scalar, bool | str) else scalar


def frame_cells(cells: Any) -> Any:  # noqa: ANN401
    """pandas marks an empty cell by NaN."""
    if str(cells.dtype) in ("float64", "int64"):
        return cells.to_numpy(copy=True)
    values = cells.tolist() if cells.dtype.kind == "O" else cells.array
    return [None if gap else it for it, gap in zip(values, cells.isna().tolist(), strict=True)]


def frame_columns(frame: Table) -> list[tuple[Any, Any]]:
    """An index of the user's own comes along."""
    if any(name is not None and name not in frame.columns for name in frame.index.names):
        frame = frame.reset_index()
    elif frame.index.dtype.kind not in "iu" and "id" not in map(str.lower, map(str, frame.columns)):
        frame = frame.rename_axis("id").reset_index()
    return [(name, frame_cells(cells)) for name, cells in frame.items()]


def numbered(ids: list[Any], marks_depot: bool) -> list[tuple[Any, list[Any]]]:
    roles = [("role", ["depot", *[None] * (len(ids) - 1)])] if marks_depot else []
    return [("id", ids), *roles]


def point_columns(rows: list[Any], name: str, marks_depot: bool) -> list[tuple[Any, list[Any]]]:
    widths = {len(row) if hasattr(row, "__len__") and not is_path(row) else 0 for row in rows}
    if name != "stops" or widths not in ({2}, {3}):
        bare = ", or rows that all are x, y or x, y, demand" if name == "stops" else ""
        raise InputError(f"{name} must have named columns{bare}")
    cells = zip(["x", "y", "demand"], map(list, zip(*rows, strict=True)), strict=False)
    return [*numbered(list(range(len(rows))), marks_depot), *cells]


def columns_of(table: Table, name: str, marks_depot: bool) -> list[tuple[Any, Any]]:
    if is_frame(table):
        return frame_columns(table)
    if names := getattr(getattr(table, "dtype", None), "names", None):
        return [(column, list(table[column])) for column in names]
    try:
        if isinstance(table, Mapping):
            return [(column, list(cells)) for column, cells in table.items()]
        rows = list(table)
    except TypeError:
        raise InputError(f"{name} must be a table: a frame, rows, or lists by column") from None
    if not all(isinstance(row, Mapping) for row in rows):
        return point_columns(rows, name, marks_depot)
    keys = dict.fromkeys(key for row in rows for key in row)
    return [(key, [row.get(key) for row in rows]) for key in keys]


def check_zones(cells: Iterable[object], name: str) -> None:
    """Times are read as the clock shows them, so all must be by one clock."""
    moments = (it for cell in cells for it in (cell if isinstance(cell, tuple) else [cell]))
    offsets = {it.utcoffset() for it in moments if isinstance(it, datetime.datetime)}
    if len(offsets - {None}) > 1:
        raise InputError(f"{name} has times in several zones; convert them to one")


def typed_cells(cells: list[Any], table: str, column: str) -> list[Scalar | None]:
    if set(map(type, cells)) <= {str, type(None)}:
        return cells
    for row, cell in enumerate(cells):
        if isinstance(cell, numbers.Real) and math.isnan(cell):
            error = InputError(f"{table}, row {row}: {column} is NaN; None is an empty cell")
            error.code, error.path = "bad_value", f"{table}[{row}].{column}"
            raise error
    return [cell_of(cell, column) for cell in cells]


def typed_columns(
    table: Table,
    name: str,
    marks_depot: bool = False,
    replace: Callable[[int, str, object], object] | None = None,
) -> list[Column]:
    """`replace` gets the row, the column and the value of each cell that is not in an array."""
    given = [(text_of(heading), cells) for heading, cells in columns_of(table, name, marks_depot)]
    if not given or not len(given[0][1]):
        raise InputError(f"{name} is empty")
    columns, others = [], []
    for heading, cells in given:
        if len(cells) != len(given[0][1]):
            lengths = f"{len(cells)} values, but {given[0][0]} has {len(given[0][1])}"
            raise InputError(f"{name}: {heading} has {lengths}")
        if isinstance(cells, list):
            if replace:
                cells = [replace(row, heading, cell) for row, cell in enumerate(cells)]
            if not set(map(type, cells)) <= {str, int, float, type(None)}:
                cells = list(map(plain, cells))
                others += cells
            cells = typed_cells(cells, name, heading)
        columns.append(Column(heading, cells))
    check_zones(others, name)
    return columns


def labelled_matrix(matrix: Matrix, name: str) -> Labelled:
    """With the ids of its rows and columns, if it is a frame that has some."""
    import numpy as np

    try:
        values = np.array(matrix, dtype=np.float64, order="C")  # A copy, as it may be read again.
    except (TypeError, ValueError) as error:
        raise InputError(f"{name} must be a square of numbers: {error}") from None
    if values.ndim != 2 or values.shape[0] != values.shape[1] or values.size == 0:
        raise InputError(f"{name} must be square, but its shape is {values.shape}")
    if np.ma.is_masked(matrix):
        raise InputError(f"{name} has masked values; inf closes a leg")
    if np.isnan(values.min()):
        row, column = np.argwhere(np.isnan(values))[0]
        raise InputError(f"{name}[{row}, {column}] is NaN; inf closes a leg")
    if not is_frame(matrix) or all(type(axis).__name__ == "RangeIndex" for axis in matrix.axes):
        return values, [], []
    rows, columns = ([text_of(label) for label in axis] for axis in matrix.axes)
    return values, columns if type(matrix.index).__name__ == "RangeIndex" else rows, columns
