#pragma once

#include <cstddef>
#include <span>
#include <vector>

#include "ruta/problem/instance.hpp"

namespace ruta {

/// A leg, as traffic finds it.
struct Drive {
  static constexpr std::size_t no_cell = ~std::size_t{0};

  /// For a vehicle of this kind. A leg that is closed takes no time.
  static Drive of(const Instance& instance, int kind, int from, int to);

  double time = 0;             ///< Without congestion; where matrices apply, the least in any.
  std::size_t cell = no_cell;  ///< In Problem::travel_times_from, if those apply to it.
};

/// A problem's factors and matrices, as one list of periods. A leg that takes T in some period
/// advances by 1/T in each unit of that period's time (Ichoua, Gendreau and Potvin 2003).
class Traffic {
 public:
  struct Period {
    double ends = unlimited;
    double factor = 1;
    const double* times = nullptr;

    [[nodiscard]] double time_of(const Drive& drive) const {
      return factor * (drive.cell == Drive::no_cell ? drive.time : times[drive.cell]);
    }
  };

  /// The problem must be an Instance's, and outlive this.
  explicit Traffic(const Problem& problem);

  [[nodiscard]] bool any() const { return periods_.size() > 1; }
  [[nodiscard]] std::span<const Period> periods() const { return periods_; }

  /// `left` is the share of the leg that is still to be driven.
  [[nodiscard]] double arrival(const Drive& drive, double departure, double left = 1) const {
    const Period* period = periods_.data();
    while (period->ends <= departure) ++period;
    for (;; departure = period++->ends) {
      const double whole = period->time_of(drive);
      if (departure + left * whole <= period->ends) return departure + left * whole;
      left -= (period->ends - departure) / whole;
    }
  }

  /// Of a leg that is under way all through this time.
  [[nodiscard]] double share_driven(const Drive& drive, Window time) const;

  /// The latest, for a vehicle that is to arrive by then.
  [[nodiscard]] double departure(const Drive& drive, double arrival) const {
    const Period* period = periods_.data();
    while (period->ends < arrival) ++period;
    for (double left = 1;; arrival = (--period)->ends) {
      const double whole = period->time_of(drive);
      if (period == periods_.data() || arrival - left * whole >= period[-1].ends)
        return arrival - left * whole;
      left -= (arrival - period[-1].ends) / whole;
    }
  }

 private:
  std::vector<Period> periods_;
};

}  // namespace ruta
