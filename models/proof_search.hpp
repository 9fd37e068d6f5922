#pragma once

#include <bitset>
#include <memory>
#include <optional>
#include <vector>

#include "ruta/problem/instance.hpp"
#include "ruta/problem/record.hpp"

// How a lower bound takes part in Gecode's search, without knowing Gecode.
namespace ruta {

/// The vehicles that R still allows each customer.
class VehicleChoices {
 public:
  static constexpr int most_vehicles = 256;
  using Vehicles = std::bitset<most_vehicles>;

  /// What a vehicle that is still unused may carry of the first load, if anything at all.
  struct LoadRange {
    Load least = 0;
    Load most = no_limit;
  };

  /// `domains` is by stop, and `kinds` by vehicle.
  VehicleChoices(const Instance& instance, std::vector<Vehicles> domains,
                 const std::vector<int>& kinds, LoadRange loads);

  /// Whether some vehicle of this kind could have just these stops.
  [[nodiscard]] bool allow(const Route& stops, int kind) const;

 private:
  const Instance& instance_;
  LoadRange loads_;
  std::vector<Vehicles> domains_;
  std::vector<int> placed_on_;  ///< By stop; -1 if it is open.
  std::vector<int> riders_;     ///< By vehicle: how many are placed on it.
  std::vector<Vehicles> of_kind_;
  Vehicles unused_;
};

/// A set of plans, with a bound on their cost. Its functions may throw.
class ProofNode {
 public:
  enum class Prospect { split, exhausted, stuck };

  /// What one side of a split means for the allocation.
  struct Consequence {
    std::optional<int> most_routes;
    Route route;  ///< If any, all that one vehicle serves.
    int kind = 0;
  };

  virtual ~ProofNode() = default;

  /// Only then can it make use of choices.
  [[nodiscard]] virtual bool knows_all_routes() const = 0;
  /// False if it has no plan of interest. `choices` may be null.
  virtual bool tighten(const VehicleChoices* choices) = 0;
  /// Chooses how it would split itself in two.
  virtual Prospect prepare_split() = 0;
  /// On the cost of its plans; `unlimited` once none of them is of interest.
  [[nodiscard]] virtual double bound() const = 0;
  /// Likewise for the other parts that were open when it was made.
  [[nodiscard]] virtual double elsewhere() const = 0;
  /// A copy, to become one of its two parts.
  [[nodiscard]] virtual std::unique_ptr<ProofNode> part(double elsewhere) const = 0;
  virtual Consequence follow_split(bool is_first) = 0;
};

/// Splits the part with the least bound first, so that the bound on all plans keeps rising. It is
/// for proofs that need no model of the allocation. False if it gets stuck.
bool search_best_first(std::unique_ptr<ProofNode> root, Statistics& statistics);

}  // namespace ruta
