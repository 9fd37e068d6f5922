#pragma once

#include "ruta/io/input/text.hpp"

namespace ruta::io {

/// Turns a cost for each hour into one for each unit of the problem's time.
double hours_in_unit_of_time(const Problem& problem);

/// Whether one of them limits or prices time, so that distances alone will not do.
bool needs_times(const DayOptions& it);

/// All but the matrices and the plans. The problem's unit of time must be settled.
void apply_day_options(Problem& problem, const ReadOptions& options, const Text& file);

/// Warns of the terms of a day that can have no effect on this one.
void warn_of_idle_terms(const Instance& instance, const Text& file);

/// A number, or a time of day with or without a date, as a time of the problem.
std::optional<double> time_in(const Problem& problem, std::string_view text);

/// Whether it is a bare number among times of day, or has no date where there are several.
bool is_vague_time(const Problem& problem, std::string_view text);

}  // namespace ruta::io
