#pragma once

#include <map>
#include <optional>
#include <string>

namespace ruta::models {

/// The first place where the model may tell two vehicles of one kind apart, as "FILE:LINE".
///
/// A model cannot, if it only compares vehicles with each other and with 0, looks them up in
/// arrays, and sums or quantifies over all of them. Anything else is taken to, so the answer errs
/// on the safe side. `options` are the parameters that get no column.
std::optional<std::string> where_vehicles_are_named(
    const std::string& model, const std::map<std::string, std::string>& options);

}  // namespace ruta::models
