#include <algorithm>
#include <array>
#include <utility>

#include "ruta/problem/requirements.hpp"
#include "ruta/problem/splitting.hpp"
#include "ruta/problem/validation.hpp"
#include "ruta/problem/wording.hpp"

namespace ruta {
namespace {

[[noreturn]] void refuse_stop(const Stop& stop, std::string field, std::string text) {
  throw InputError({.code = Diagnostic::Code::bad_stop,
                    .text = std::move(text),
                    .field = std::move(field),
                    .stop = stop.id});
}

bool is_limit(std::optional<double> value) {
  return value == unlimited || is_quantity(value.value_or(0));
}

void validate_terms(const Problem& problem) {
  require(is_quantity(problem.late_cost.value_or(0)), "`late_cost` must be from 0 to 10^15");
  require(is_quantity(problem.change_cost), "`change_cost` must be from 0 to 10^15");
  require(is_quantity(problem.now.value_or(0)), "`now` must be from 0 to 10^15");
  require(is_limit(problem.max_late), "`max_late` must not be negative");
  require(is_limit(problem.max_ride), "`max_ride` must not be negative");
  if (!problem.balance) return;
  require(is_quantity(problem.balance->weight.value_or(0)),
          "the weight of `balance` must be from 0 to 10^15");
  require(problem.balance->measure != Balance::Measure::load || !problem.capacity.empty(),
          "`balance` is by load, but the stops have no demand");
}

void validate_stops(const Problem& problem) {
  std::vector<bool> is_shipped(problem.stops.size());
  for (const Shipment& it : problem.shipments)
    is_shipped[it.pickup] = is_shipped[it.delivery] = true;
  for (const Stop& stop : problem.stops) {
    if (stop.max_ride && !stop.is_depot && !is_shipped[&stop - problem.stops.data()])
      refuse_stop(
          stop, "max_ride",
          fmt::format("stop {} has a longest ride, but is no pickup of a shipment", stop.id));
    if (!is_quantity(stop.late_cost.value_or(0)) || !is_limit(stop.max_late) ||
        !is_limit(stop.max_ride))
      refuse_stop(stop, "",
                  fmt::format("stop {} has a late cost or a limit that is negative", stop.id));
  }
  for (const Shipment& shipment : problem.shipments) {
    const Stop& delivery = problem.stops[shipment.delivery];
    const Stop& pickup = problem.stops[shipment.pickup];
    if (!delivery.max_ride || delivery.max_ride == pickup.max_ride) continue;
    refuse_stop(
        delivery, "max_ride",
        fmt::format("delivery {} has a longest ride, which belongs on the row of its pickup {}",
                    delivery.id, pickup.id));
  }
}

/// Names a cycle, if the stops that must come before this one lead back to it.
class CycleSearch {
 public:
  explicit CycleSearch(const Problem& problem)
      : stops_(problem.stops), pickup_of_(stops_.size(), -1), states_(stops_.size()) {
    for (const Shipment& shipment : problem.shipments)
      pickup_of_[shipment.delivery] = shipment.pickup;
  }

  void from(int first) {
    if (states_[first] != State::unseen) return;
    for (enter(first); !path_.empty();) {
      const int stop = path_.back();
      const std::array earlier{stops_[stop].after.value_or(-1), pickup_of_[stop]};
      const auto* const next = std::ranges::find_if(
          earlier, [&](int other) { return other >= 0 && states_[other] != State::cleared; });
      if (next == earlier.end()) {
        states_[stop] = State::cleared;
        path_.pop_back();
      } else {
        enter(*next);
      }
    }
  }

 private:
  enum class State : char { unseen, on_path, cleared };

  void enter(int stop) {
    if (std::exchange(states_[stop], State::on_path) == State::on_path) refuse(stop);
    path_.push_back(stop);
  }

  [[noreturn]] void refuse(int first) const {
    constexpr int most_listed = 10;
    const auto begins = std::ranges::find(path_, first);
    std::string cycle;
    for (auto stop = begins; stop != path_.end() && stop - begins <= most_listed; ++stop)
      cycle += (stop - begins < most_listed ? stops_[*stop].id : "...") + " after ";
    refuse_stop(
        stops_[first], "after",
        fmt::format("the order of stops goes round in a circle: {}{}", cycle, stops_[first].id));
  }

  const std::vector<Stop>& stops_;
  std::vector<int> pickup_of_;
  std::vector<State> states_;
  std::vector<int> path_;
};

void validate_order(const Problem& problem) {
  bool any = false;
  for (const Stop& stop : problem.stops) {
    if (!stop.after) continue;
    any = true;
    const int first = *stop.after;
    if (first < 0 || first >= std::ssize(problem.stops) || problem.stops[first].is_depot ||
        stop.is_depot)
      refuse_stop(
          stop, "after",
          fmt::format("stop {} is to come after another, but only customers can be put in order",
                      stop.id));
    if (!stop.group.empty() && stop.group == problem.stops[first].group)
      refuse_stop(stop, "after",
                  fmt::format("stop {} is to come after {}, but only one of their group is served",
                              stop.id, problem.stops[first].id));
  }
  if (!any) return;
  CycleSearch search(problem);
  for (int stop = 0; stop < std::ssize(problem.stops); ++stop) search.from(stop);
}

void validate_traffic(Problem& problem) {
  std::ranges::stable_sort(problem.traffic, {},
                           [](const Congestion& it) { return it.period.opens; });
  const auto text_of = [&](Window period) {
    return format_time(problem, period.opens) + "-" + format_time(problem, period.closes);
  };
  for (const Congestion* last = nullptr; const Congestion& it : problem.traffic) {
    require(is_quantity(it.period.opens) && it.period.opens < it.period.closes,
            "the period {} of `traffic` must end after it begins", text_of(it.period));
    require(it.factor >= 1e-3 && it.factor <= 1e3,
            "the factor of `traffic` in {} must be from 0.001 to 1000", text_of(it.period));
    if (last != nullptr)
      require(last->period.closes <= it.period.opens, "the periods {} and {} of `traffic` overlap",
              text_of(last->period), text_of(it.period));
    last = &it;
  }
}

/// What holds before the first matrix's time becomes a matrix too.
void begin_matrices_at_zero(Problem& problem) {
  std::vector<TimedMatrix>& matrices = problem.travel_times_from;
  if (matrices.front().from == 0 || problem.travel_times.empty()) {
    matrices.front().from = 0;
  } else {
    matrices.insert(matrices.begin(), {0, problem.travel_times});
  }
}

void validate_timed_matrices(Problem& problem) {
  std::vector<TimedMatrix>& matrices = problem.travel_times_from;
  if (matrices.empty()) return;
  std::ranges::stable_sort(matrices, {}, &TimedMatrix::from);
  for (double last = -1; const TimedMatrix& it : matrices) {
    require(is_quantity(it.from), "the times of `travel_times_from` must be from 0 to 10^15");
    require(std::exchange(last, it.from) < it.from, "`travel_times_from` has two matrices for {}",
            format_time(problem, it.from));
  }
  begin_matrices_at_zero(problem);
  std::vector<double>& least = problem.travel_times = matrices.front().travel_times;
  for (const TimedMatrix& it : matrices) {
    for (std::size_t cell = 0; cell < least.size(); ++cell) {
      if ((it.travel_times[cell] == unlimited) != (least[cell] == unlimited))
        throw InputError(
            fmt::format("the leg from stop {} to stop {} is closed in only some matrices of "
                        "`travel_times_from`",
                        problem.stops[cell / problem.stops.size()].id,
                        problem.stops[cell % problem.stops.size()].id));
      least[cell] = std::min(least[cell], it.travel_times[cell]);
    }
  }
}

void validate_empty_returns(const Problem& problem) {
  const auto collects = [](const Stop& stop) { return !stop.collect.empty(); };
  if (std::ranges::none_of(problem.stops, collects)) return;
  const auto has_place = [&](const Vehicle& it) {
    return it.max_reloads != 0 && (it.reloads_at ? !it.reloads_at->empty() : problem.reload);
  };
  require(
      !problem.fleet.empty() || !problem.return_empty || problem.reload,
      "`return_empty` needs a place of reloading; give `reload`, or a `fleet` with that column");
  for (const Vehicle& it : problem.fleet) {
    if (!it.return_empty.value_or(problem.return_empty) || has_place(it)) continue;
    throw InputError(
        {.code = Diagnostic::Code::bad_vehicle,
         .text = fmt::format("{}{}vehicle {} must return empty, but has no place of reloading",
                             it.source, it.source.empty() ? "" : ": ", it.id),
         .vehicle = it.id});
  }
}

void validate_underway(const Problem& problem) {
  require(problem.underway.empty() || problem.now, "vehicles are under way, but `now` is not set");
  const auto is_stop = [&](int stop) { return stop >= 0 && stop < std::ssize(problem.stops); };
  std::vector<bool> is_aboard(problem.stops.size());
  for (int number = 1; const Underway& it : problem.underway) {
    require(std::ranges::all_of(it.begins, is_quantity) && std::ranges::is_sorted(it.begins) &&
                is_quantity(it.due_there),
            "the times of route {} so far are negative or out of order", number);
    require(is_stop(it.bound_for.value_or(0)) && std::ranges::all_of(it.aboard, is_stop),
            "route {} is under way with a position that is no stop", number);
    for (const int stop : it.aboard) {
      require(!is_aboard[stop], "the goods of stop {} are on two vehicles", problem.stops[stop].id);
      is_aboard[stop] = true;
    }
    ++number;
  }
}

void validate_splits(const Problem& problem) {
  const auto asks = [](const Stop& stop) { return stop.split == true; };
  if (std::ranges::none_of(problem.stops, asks)) return;
  const std::vector<std::string_view> reasons = reasons_not_to_split(problem);
  for (std::size_t index = 0; index < reasons.size(); ++index) {
    const Stop& stop = problem.stops[index];
    if (asks(stop) && !reasons[index].empty())
      refuse_stop(stop, "split",
                  fmt::format("stop {} cannot be split, as it {}", stop.id, reasons[index]));
  }
}

}  // namespace

void validate_day(Problem& problem) {
  validate_terms(problem);
  validate_stops(problem);
  validate_order(problem);
  validate_traffic(problem);
  validate_timed_matrices(problem);
  validate_empty_returns(problem);
  validate_underway(problem);
  validate_splits(problem);
}

}  // namespace ruta
