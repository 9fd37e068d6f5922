#pragma once

#include "ruta/evaluation/features.hpp"

namespace ruta {

/// What an algorithm makes of each feature. It is used only on problems whose features it honours
/// or relaxes, so one that it has not heard of is refused. A test asks each to name them all.
struct Support {
  Features honoured;
  /// It may ignore these without harm: its bound still holds, or its routes are checked afterwards.
  Features relaxed;
  Features refused;

  /// Those of these features that it cannot take.
  [[nodiscard]] constexpr Features obstacles_among(Features features) const {
    return features - honoured - relaxed;
  }
  [[nodiscard]] constexpr bool admits(Features features) const {
    return obstacles_among(features).empty();
  }
};

}  // namespace ruta
