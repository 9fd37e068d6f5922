#pragma once

// Random MiniZinc models, each with the same meaning in plain C++.

#include <fmt/format.h>

#include <algorithm>
#include <numeric>
#include <string>

#include "ruta/search/random.hpp"
#include "side/plans.hpp"

namespace ruta::testing {

struct Expression {
  std::string text;
  std::function<int(const SeenPlan&)> value;
};

enum class Subject { allocation, order, time };

class RandomModel {
 public:
  RandomModel(unsigned seed, int customers, Subject subject, bool has_cost)
      : random_(seed), customers_(customers) {
    for (int left = 1 + random_.below(3); left > 0; --left) {
      const Expression one = condition(subject);
      conditions_.push_back(random_.below(4) > 0 ? one : either(one, condition(subject)));
    }
    if (has_cost) cost_ = cost(subject);
  }

  [[nodiscard]] std::string text() const {
    std::string text = "include \"ruta.mzn\";\n";
    for (const Expression& it : conditions_) text += "constraint " + it.text + ";\n";
    return cost_ ? text + "solve minimize " + cost_->text + ";\n" : text;
  }

  std::optional<double> operator()(const SeenPlan& plan) const {
    for (const Expression& it : conditions_) {
      if (it.value(plan) == 0) return std::nullopt;
    }
    return cost_ ? cost_->value(plan) : 0;
  }

 private:
  static Expression either(const Expression& one, const Expression& other) {
    return {fmt::format("({}) \\/ ({})", one.text, other.text),
            [=](const SeenPlan& it) { return one.value(it) + other.value(it); }};
  }

  std::pair<int, int> two_customers() {
    const int first = random_.below(customers_);
    return {1 + first, 1 + (first + 1 + random_.below(customers_ - 1)) % customers_};
  }

  Expression condition(Subject subject) {
    if (subject == Subject::allocation || random_.below(4) == 0) return on_allocation();
    return subject == Subject::order ? on_order() : on_time();
  }

  Expression on_allocation() {
    int a = 0;
    int b = 0;
    std::tie(a, b) = two_customers();
    const int amount = 5 + random_.below(8);
    switch (random_.below(5)) {
      case 0:
        return {fmt::format("vehicle_of[{}] != vehicle_of[{}]", a, b),
                [=](const SeenPlan& it) { return it.vehicle_of[a] != it.vehicle_of[b]; }};
      case 1:
        return {fmt::format("vehicle_of[{}] = vehicle_of[{}]", a, b),
                [=](const SeenPlan& it) { return it.vehicle_of[a] == it.vehicle_of[b]; }};
      case 2:
        return {fmt::format("forall(v in VEHICLE)(load[v, 1] = 0 \\/ load[v, 1] >= {})", amount),
                [=](const SeenPlan& it) {
                  return std::ranges::all_of(it.loads, [=](int load) { return load >= amount; });
                }};
      case 3:
        return {fmt::format("sum(s in STOP)(vehicle_of[s] = vehicle_of[{}]) = 2", a),
                [=](const SeenPlan& it) {
                  return std::count(it.vehicle_of.begin() + 1, it.vehicle_of.end(),
                                    it.vehicle_of[a]) == 2;
                }};
      default:
        return on_sum_of_numbers(amount + 1);
    }
  }

  static Expression on_sum_of_numbers(int most) {
    return {
        fmt::format("forall(v in VEHICLE)(sum(s in STOP)(s * (vehicle_of[s] = v)) <= {})", most),
        [=](const SeenPlan& it) {
          std::vector<int> sums(it.loads.size() + 1);
          for (int stop = 0; const int vehicle : it.vehicle_of) sums[vehicle] += stop++;
          return std::all_of(sums.begin() + 1, sums.end(), [=](int sum) { return sum <= most; });
        }};
  }

  Expression on_order() {
    int a = 0;
    int b = 0;
    std::tie(a, b) = two_customers();
    const int place = 1 + random_.below(3);
    switch (random_.below(3)) {
      case 0:
        return {fmt::format("position[{}] = {}", a, place),
                [=](const SeenPlan& it) { return it.position[a] == place; }};
      case 1:
        return {fmt::format("position[{}] < position[{}]", a, b),
                [=](const SeenPlan& it) { return it.position[a] < it.position[b]; }};
      default:
        return {
            fmt::format("vehicle_of[{0}] = vehicle_of[{1}] -> position[{0}] < position[{1}]", a, b),
            [=](const SeenPlan& it) {
              return it.vehicle_of[a] != it.vehicle_of[b] || it.position[a] < it.position[b];
            }};
    }
  }

  Expression on_time() {
    int a = 0;
    int b = 0;
    std::tie(a, b) = two_customers();
    const int span = 10 + random_.below(60);
    if (random_.below(2) == 0) {
      return {fmt::format("begins[{}] + {} <= begins[{}]", a, span, b),
              [=](const SeenPlan& it) { return it.begins[a] + span <= it.begins[b]; }};
    }
    return {fmt::format("abs(begins[{}] - begins[{}]) <= {}", a, b, span),
            [=](const SeenPlan& it) { return std::abs(it.begins[a] - it.begins[b]) <= span; }};
  }

  Expression cost(Subject subject) {
    int a = 0;
    int b = 0;
    std::tie(a, b) = two_customers();
    const int price = random_.below(80) - 20;
    if (subject == Subject::time) {
      return {fmt::format("abs(begins[{}] - begins[{}])", a, b),
              [=](const SeenPlan& it) { return std::abs(it.begins[a] - it.begins[b]); }};
    }
    if (subject == Subject::order) {
      return {fmt::format("{} * position[{}]", price, a),
              [=](const SeenPlan& it) { return price * it.position[a]; }};
    }
    return {fmt::format("{} * (vehicle_of[{}] != vehicle_of[{}])", price, a, b),
            [=](const SeenPlan& it) { return it.vehicle_of[a] != it.vehicle_of[b] ? price : 0; }};
  }

  Random random_;
  int customers_;
  std::vector<Expression> conditions_;
  std::optional<Expression> cost_;
};

}  // namespace ruta::testing
