#pragma once

#include <Eigen/Core>
#include <array>
#include <bit>
#include <cstdint>
#include <functional>

#include "ruta/bound/master/master.hpp"
#include "ruta/bound/pricing/memories.hpp"

namespace ruta::bound {

/// A set of small numbers: nodes, or cuts.
class SmallSet {
 public:
  static constexpr int room = 256;

  void insert(int member) { words_[member / 64] |= std::uint64_t{1} << (member % 64); }
  [[nodiscard]] bool has(int member) const {
    return (words_[member / 64] >> (member % 64) & 1U) != 0;
  }
  SmallSet operator&(const SmallSet& other) const { return combined(other, std::bit_and()); }
  SmallSet operator^(const SmallSet& other) const { return combined(other, std::bit_xor()); }
  SmallSet operator-(const SmallSet& other) const {
    return combined(other, [](std::uint64_t a, std::uint64_t b) { return a & ~b; });
  }
  bool operator==(const SmallSet&) const = default;

  /// The sum of the members' values, or some part of it that is over `enough`.
  [[nodiscard]] double sum(const std::vector<double>& values, double enough = unlimited) const {
    double total = 0;
    for (std::size_t index = 0; index < words_.size(); ++index) {
      for (std::uint64_t word = words_[index]; word != 0 && total <= enough; word &= word - 1)
        total += values[64 * index + std::countr_zero(word)];
    }
    return total;
  }

  [[nodiscard]] std::size_t hash() const {
    std::uint64_t mixed = 0;
    for (const std::uint64_t word : words_)
      mixed = std::rotl((mixed ^ word) * 0x9E3779B97F4A7C15U, 29);
    return mixed;
  }

 private:
  [[nodiscard]] SmallSet combined(SmallSet other, const auto& operation) const {
    for (std::size_t index = 0; index < words_.size(); ++index)
      other.words_[index] = operation(words_[index], other.words_[index]);
    return other;
  }

  std::array<std::uint64_t, room / 64> words_{};
};

/// The master's duals, spread over nodes and arcs. Only subset rows cannot be: a path pays for one
/// each time that it meets a second member.
class ReducedCosts {
 public:
  /// The master has SmallSet::room subset rows at most.
  ReducedCosts(const Relaxation& relaxation, const RuleMemory& rules, const Master& master);

  [[nodiscard]] const Duals& duals() const { return duals_; }
  /// What the duals add to an arc's cost. The same both ways.
  [[nodiscard]] double of_arc(int vehicle_class, int from, int to) const {
    const auto price = [&](int node) {
      return node == depot ? duals_.classes[vehicle_class] : prices_[node];
    };
    return within_(from, to) - (price(from) + price(to)) / 2;
  }
  /// Or something over `enough`.
  [[nodiscard]] double of(const Column& column, double enough = unlimited) const;

  /// Takes a path to the node, and returns what it pays there. `half_met` are the subset rows of
  /// which it has met one member.
  double pay_at(int node, SmallSet& half_met) const {
    const SmallSet met = half_met & members_[node];
    half_met = (half_met & covers_[node]) ^ members_[node];
    return met.sum(penalties_);
  }
  [[nodiscard]] const std::vector<double>& penalties() const { return penalties_; }

 private:
  const Relaxation& relaxation_;
  Duals duals_;
  std::vector<double> prices_;  ///< By node, with its prize.
  Eigen::MatrixXd within_;      ///< What an arc gives back because it enters no set.
  std::vector<double> penalties_;
  std::vector<SmallSet> members_;  ///< By node, the subset rows that have it.
  std::vector<SmallSet> covers_;
};

/// What a search for routes of negative reduced cost found.
struct Priced {
  std::vector<Column> columns;
  bool is_exact = true;    ///< Only then are the next two lower bounds.
  double least = 0;        ///< Of any route's reduced cost.
  double least_ratio = 0;  ///< Of that for each unit of its weight.
};

}  // namespace ruta::bound
