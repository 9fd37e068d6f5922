#pragma once

#include <span>
#include <string_view>

#include <vector>
#include "ruta/io/input/tables/content.hpp"

// What columns mean, and the words by which people name them. Lists of words are parted by '|'.
// They are English; cells/words.csv turns the other languages into that.
namespace ruta::io {

/// In the order of role_name().
enum class Role {
  none,
  ignore,
  note,  ///< It rides along to the outputs.
  id,
  // Of stops.
  x,
  y,
  latitude,
  longitude,
  position,
  demand,
  collect,
  opens,
  closes,
  window,
  service,
  deliver_to,
  pickup_from,
  skills,
  priority,
  prize,
  release,
  vehicle,
  group,
  role,
  late_cost,
  max_late,
  max_ride,
  split,
  after,
  usual_vehicle,
  address,
  task,
  order,
  // Of vehicles.
  count,
  capacity,
  depot,
  start,
  end,
  shift,
  max_duration,
  max_distance,
  max_driving_time,
  max_stops,
  fixed_cost,
  cost_per_distance,
  cost_per_hour,
  speed,
  matrix,
  travel_times,
  breaks,
  reload,
  max_reloads,
  overtime_after,
  overtime_cost,
  rest,
  return_empty,
  available,
  unavailable,
  at,
  start_latitude,
  start_longitude,
  end_latitude,
  end_longitude,
  break_opens,
  break_closes,
  break_duration,
  // Of lists of pairs.
  from,
  to,
  distance,
  time,
};

/// As --column and the docs spell it.
std::string_view role_name(Role role);

/// One way to know a role.
struct Sense {
  Role role;
  /// Whole names, as column_key() gives them, which need no support from the content. Of two
  /// columns, that with the earlier name gets the role.
  std::string_view names;
  /// Or the name has a word of each of these lists, which are parted by spaces, and no others but
  /// fillers and units. The list "*" allows any others.
  std::string_view words;
  Holds holds = Holds::anything;
};

/// A word that makes a column which no sense knows look like a constraint.
struct Suspicion {
  Role role;
  std::string_view words;
  Holds holds = Holds::anything;
};

/// What the columns of one kind of table are called.
struct Vocabulary {
  std::string_view table;         ///< "stops".
  std::span<const Sense> senses;  ///< The first that fits a column counts.
  std::string_view fillers;
  std::span<const Suspicion> suspicions;
  std::string_view notes;    ///< A word that shows a column to be only a note.
  std::string_view remarks;  ///< One that shows it to be no constraint, though it may matter.
  /// Words for which a column that varies gets a warning, whatever it holds.
  std::string_view hints;
  Role hours = Role::window;  ///< Of a column of ranges of time.
};

const Vocabulary& stop_vocabulary();
const Vocabulary& vehicle_vocabulary();
const Vocabulary& pair_vocabulary();

/// Those that a column of such a table can be given.
std::vector<std::string_view> role_names_of(const Vocabulary& vocabulary);

}  // namespace ruta::io
