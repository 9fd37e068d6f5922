#pragma once

#include <algorithm>
#include <cmath>

#include "ruta/problem/problem.hpp"

// The two kinds of number in which a day is walked. Every choice of a walk is one of two
// comparisons: is_before() where either answer gives the same times on a tie, and is_over() where a
// tie must pass.
namespace ruta {

/// Times that differ by less than this share are taken for equal.
inline constexpr double walking_noise = 4e-12;

struct PlainArithmetic {
  using Number = double;

  static double value(double number) { return number; }
  static bool is_before(double one, double other) { return one < other; }
  static bool is_over(double one, double other) {
    return one > other + walking_noise * std::abs(other);
  }
};

/// A time, and by how much it changes for each unit by which the departure is put off.
struct Drift {
  Drift(double its_value = 0, double its_slope = 0)  // NOLINT(*-explicit-*): a constant is one.
      : value(its_value), slope(its_slope) {}

  friend Drift operator+(Drift one, Drift other) {
    return {one.value + other.value, one.slope + other.slope};
  }
  friend Drift operator-(Drift one, Drift other) {
    return {one.value - other.value, one.slope - other.slope};
  }
  friend Drift operator*(Drift one, double factor) {
    return {one.value * factor, one.slope * factor};
  }
  friend Drift operator/(Drift one, double factor) {
    return {one.value / factor, one.slope / factor};
  }
  Drift& operator+=(Drift other) { return *this = *this + other; }

  double value;
  double slope;
};

/// Notes by how much the departure can be put off before any comparison comes out otherwise. Until
/// then every time and cost is linear in it, so the best departure is at one of these steps.
class ParametricArithmetic {
 public:
  using Number = Drift;

  static double value(Drift number) { return number.value; }

  bool is_before(Drift one, Drift other) {
    const double gap = other.value - one.value;
    if (!std::isfinite(gap)) return one.value < other.value;
    const double closing = one.slope - other.slope;
    if (std::abs(gap) <= walking_noise * std::abs(other.value)) return closing < -least_slope;
    note(gap, closing);
    return gap > 0;
  }

  bool is_over(Drift one, Drift other) {
    const double gap = other.value - one.value;
    if (!std::isfinite(gap)) return one.value > other.value;
    const double noise = walking_noise * std::abs(other.value);
    note(std::abs(gap) <= noise ? gap + 4 * noise + 1e-300 : gap, one.slope - other.slope);
    return gap < -noise;
  }

  double reach = unlimited;

 private:
  static constexpr double least_slope = 1e-10;

  void note(double gap, double closing) {
    if (gap > 0 ? closing > least_slope : closing < -least_slope)
      reach = std::min(reach, gap / closing);
  }
};

}  // namespace ruta
