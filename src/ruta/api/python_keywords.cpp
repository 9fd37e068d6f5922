#include <fmt/format.h>
#include <fmt/ranges.h>

#include <array>

#include "ruta/api/request.hpp"
#include "ruta/api/schema.hpp"

namespace ruta::api {
namespace {

constexpr std::string_view python_module =
    R"("""The options as keywords. `ruta schema python` writes this file."""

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

{}    config: FilePath | None


class SolveOptions(ProblemOptions, total=False):
    """Those, and what steers a search."""

{})";

std::string annotation_of(const Option& option) {
  constexpr std::array by_kind{"bool",
                               "int",
                               "float",
                               "float | datetime.timedelta",
                               "Time",
                               "str",
                               "str | int",
                               "str",
                               R"(int | Literal["min"] | Table)",
                               "Table",
                               "Matrix",
                               "Routes",
                               "Rules",
                               "FilePath",
                               "str"};
  static_assert(by_kind.size() == static_cast<std::size_t>(ValueType::Kind::local_text) + 1);
  const ValueType& type = option.set.type;
  const std::string one = by_kind.at(static_cast<std::size_t>(type.kind));
  if (type.pair_mark != 0) return fmt::format("str | tuple[{0}, {0}]", one);
  if (type.is_named && type.is_data()) return fmt::format("Mapping[Any, {}]", one);
  if (type.is_named && !option.repeatable) return one + " | Mapping[str, Any]";
  if (option.repeatable)
    return fmt::format("{0} | Sequence[{0}]{1}", one, type.is_named ? " | Mapping[str, Any]" : "");
  return type.choices.empty() ? one
                              : fmt::format(R"(Literal["{}"])", fmt::join(type.choices, R"(", ")"));
}

}  // namespace

std::string python_keywords() {
  std::string of_problem;
  std::string of_search;
  for (const OptionGroup& group : all_options()) {
    for (const Option& option : group.options) {
      // With `now`, the initial plan is a part of the problem.
      (states_problem(option) || option.name == "initial" ? of_problem : of_search) +=
          fmt::format("    {}: {} | None\n", option.keyword(), annotation_of(option));
    }
  }
  return fmt::format(python_module, of_problem, of_search);
}

}  // namespace ruta::api
