#include "ruta/search/paper/moves.hpp"

#include <algorithm>

namespace ruta::paper {

Moves::Moves(Neighbourhood neighbourhood, const Route& first, const Route& second)
    : neighbourhood_(neighbourhood),
      routes_{&first, &second},
      first_(static_cast<int>(first.size())),
      second_(static_cast<int>(second.size())) {}

int Moves::count() const {
  switch (neighbourhood_) {
    case Neighbourhood::relocate:
      return first_ + second_;
    case Neighbourhood::swap:
      return first_ * second_;
    case Neighbourhood::chain:
      return std::max(0, first_ - 1) * std::max(0, second_ - 1);
    case Neighbourhood::ejection_chain:
      break;
  }
  return 2 * (first_ + 1) * (second_ + 1);
}

Move Moves::operator[](int number) const {
  const auto exchange = [](Stretch first, Stretch second, bool reversed = false) {
    return Move{{first, second}, reversed};
  };
  switch (neighbourhood_) {
    case Neighbourhood::relocate:
      return number < first_ ? exchange({number, 1}, {}) : exchange({}, {number - first_, 1});
    case Neighbourhood::swap:
      return exchange({number / second_, 1}, {number % second_, 1});
    case Neighbourhood::chain:
      return exchange({number / (second_ - 1), 2}, {number % (second_ - 1), 2});
    case Neighbourhood::ejection_chain:
      break;
  }
  const bool from_start = number % 2 == 1;
  const int from_first = number / 2 / (second_ + 1);
  const int from_second = number / 2 % (second_ + 1);
  return exchange({first_ - from_first, from_first},
                  {from_start ? 0 : second_ - from_second, from_second}, from_start);
}

int Moves::ejection_chain(int from_first, int from_second, bool from_start) const {
  return 2 * (from_first * (second_ + 1) + from_second) + (from_start ? 1 : 0);
}

bool Moves::changes_allocation(const Move& move) const {
  const int moved = move.leaving[0].size + move.leaving[1].size;
  return moved > 0 && moved < first_ + second_;
}

void Moves::apply(const Move& move, int side, Route& result) const {
  const Route& route = *routes_[side];
  const Stretch leaving = move.leaving[side];
  const auto arriving = move.leaving[1 - side].of(*routes_[1 - side]);
  result.resize(route.size() - leaving.size + arriving.size());
  auto out = std::copy_n(route.begin(), leaving.begin, result.begin());
  out = move.reversed ? std::reverse_copy(arriving.begin(), arriving.end(), out)
                      : std::copy(arriving.begin(), arriving.end(), out);
  std::copy(route.begin() + leaving.begin + leaving.size, route.end(), out);
}

void Moves::apply(const Move& move, RoutePair& results) const {
  apply(move, 0, results[0]);
  apply(move, 1, results[1]);
}

}  // namespace ruta::paper
