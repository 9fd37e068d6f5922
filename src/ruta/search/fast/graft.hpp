#pragma once

#include <cstdint>
#include <optional>
#include <unordered_set>
#include <vector>

#include "ruta/search/fast/scion.hpp"
#include "ruta/search/fast/workbench.hpp"

namespace ruta {

/// Makes children of two solutions: the workbench's plan takes a few neighbouring routes of a donor
/// in place of those most like them.
class Grafter {
 public:
  explicit Grafter(Workbench& bench) : bench_(bench), plan_(bench.plan) {}

  /// Tries several scions and commits the one that costs least, perhaps with excess. Returns the
  /// seam: the nodes of the trips that neither parent has. If no scion is new and can be attached,
  /// it returns none and leaves the plan as it was.
  std::vector<int> graft(const Routes& donor, double price);
  /// False if the last graft() found the parents so alike that it had used each scion before.
  [[nodiscard]] bool saw_new_scion() const { return saw_new_scion_; }

 private:
  std::optional<Scion> choose_scion(const Routes& donor, double price);
  bool attach(const Scion& scion, const Routes& donor, double price, double limit);
  void make_way(const Scion& scion);
  [[nodiscard]] std::vector<int> seam() const;

  Workbench& bench_;
  Plan& plan_;
  std::unordered_set<std::uint64_t> used_;  ///< The signatures of the scions committed so far.
  bool saw_new_scion_ = false;
  std::vector<int> orphans_;
  // A trip with a version in this range is as the donor had it.
  std::uint64_t first_grafted_version_ = 0;
  std::uint64_t last_grafted_version_ = 0;
};

}  // namespace ruta
