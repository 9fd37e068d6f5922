#pragma once

#include <map>
#include <unordered_map>

#include "ruta/models/side/plan_statement.hpp"
#include "ruta/models/side/side_library.hpp"
#include "ruta/problem/backoff.hpp"

namespace ruta::models {

/// Asks one side constraint, in roots that it builds as they are needed.
class SideQuery final : public SideConstraint {
 public:
  SideQuery(const Instance& instance, const SideLibrary& library, std::size_t shelf,
            Statistics& statistics);

  [[nodiscard]] std::string name() const override { return shelf_.source->name(); }
  [[nodiscard]] bool has_cost() const override { return shelf_.has_cost; }
  [[nodiscard]] bool sees_stops() const override { return shelf_.sees_stops; }
  SideFinding judge(const VehicleRoutes& routes, const Effort& effort) override;
  bool may_admit_allocation(const VehicleRoutes& routes) override;
  SideFinding judge(const VehicleRoute& route) override;
  std::optional<Conflict> explain(const VehicleRoute& route, bool generalises,
                                  const Effort& effort) override;

  [[nodiscard]] const SideLibrary::Shelf& shelf() const { return shelf_; }
  /// A root with a vehicle for each of these kinds. Null if it cannot be built; its space is null
  /// if it fails.
  std::shared_ptr<const SideRoot> root_for(const std::vector<int>& kinds);
  /// Likewise, and it branches as the user says.
  std::shared_ptr<const SideRoot> annotated_root_for(const std::vector<int>& kinds);
  [[nodiscard]] Statistics& statistics() const { return statistics_; }

 private:
  /// Where a route of this kind is asked about alone, and on which vehicle.
  struct Seat {
    const SideRoot* root = nullptr;
    int vehicle = 0;
  };

  [[nodiscard]] std::uint64_t key_of(const VehicleRoute& route) const;
  std::optional<PlanStatement> statement_of(const VehicleRoutes& routes);
  void try_with_spare(const VehicleRoutes& routes, double cost, const Effort& effort);
  Seat seat_in_whole(int kind);
  Seat seat_for(int kind);
  SideFinding judge_on(Seat seat, const VehicleRoute& route);
  std::optional<Conflict> conflict_on(Seat seat, const VehicleRoute& route, bool generalises,
                                      const Effort& effort);
  void remember(std::uint64_t key, const SideFinding& finding);

  const Instance& instance_;
  const SideLibrary& library_;
  std::size_t index_;
  const SideLibrary::Shelf& shelf_;
  Statistics& statistics_;
  std::shared_ptr<const SideRoot> whole_;
  std::shared_ptr<const SideRoot> annotated_;
  bool can_grow_ = true;
  bool has_tried_spare_ = false;
  int searches_ = 0;                               ///< In clones of `whole_`.
  std::map<int, std::unique_ptr<SideRoot>> lone_;  ///< By kind; null where there is none.
  Backoff lone_checks_;
  std::map<int, bool> is_sum_;  ///< By kind, once that has been sought.
  std::unordered_map<std::uint64_t, SideFinding> findings_;
};

/// For each of these kinds, a vehicle of the root that no other has; `nowhere` if it has too few.
std::vector<int> seats_of(const SideRoot& root, const std::vector<int>& kinds);

}  // namespace ruta::models
