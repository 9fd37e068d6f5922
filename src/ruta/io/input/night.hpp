#pragma once

#include "ruta/io/input/text.hpp"

// Times of day say nothing of the date. Where work runs through midnight, these settle it, and
// warn.
namespace ruta::io {

/// Moves each window, release and break that the vehicles' hours miss by a day into those hours.
void fit_into_working_hours(Problem& problem, const Text& file);

/// Gives each further day of work the periods of traffic that are stated as times of day.
void repeat_traffic_daily(Problem& problem);

/// The time of day, or else the same on the morrow, if only then the vehicles are at work.
double within_working_hours(const Problem& problem, double time);

/// For a night on which nothing gives the vehicles hours.
void put_mornings_after_midnight(Problem& problem, const Text& file);

}  // namespace ruta::io
